"""The warm-started solver, against scikit-learn's SVC and the conditions of optimality."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist
from sklearn.svm import SVC

from structopt.surrogates import smo
from structopt.surrogates.classifier import FeasibilityClassifier


def kernel(a, b, gamma):
    return np.exp(-gamma * cdist(a, b, "sqeuclidean"))


def generations(size, seed):
    """Yield a growing set that crowds round one place, and labels from a boundary that wanders."""
    rng, points = np.random.default_rng(seed), np.empty((0, size))
    for k in range(8):
        points = np.vstack([points, 0.5 + 0.7**k * (rng.random((60, size)) - 0.5)])
        points[-1] = points[0]  # a particle that stood still
        yield points, np.where(points.mean(axis=1) > 0.5 + 0.02 * (-1) ** k, 1.0, -1.0)


def assert_optimal(points, labels, weights, bias, price, gamma):
    """No weight: on or beyond the margin. The full price: on or inside it. Else on it."""
    alphas, margins = labels * weights, labels * (kernel(points, points, gamma) @ weights + bias)
    assert alphas.min() >= 0 and alphas.max() <= price and abs(weights.sum()) < 1e-8
    assert margins[alphas < price].min(initial=1) > 1 - 1e-3
    assert margins[alphas > 0].max() < 1 + 1e-3


@pytest.mark.parametrize("size, price", [(1, 100), (2, 100), (2, 0.1), (5, 1000), (10, 100)])
def test_each_warm_start_ends_on_the_machine_that_svc_trains_afresh(size, price):
    solver = smo.SMO(price, 12 / size)
    for points, labels in generations(size, seed=size):
        weights, bias = solver.fit(points, labels)
        assert_optimal(points, labels, weights, bias, price, 12 / size)
        svc = SVC(C=price, gamma=12 / size, tol=1e-6).fit(points, labels)
        scores = kernel(points, points, 12 / size) @ weights + bias
        assert scores == pytest.approx(svc.decision_function(points), rel=0.03, abs=0.03)


def test_a_second_fit_to_the_same_labels_has_nothing_to_do(monkeypatch):
    solver, (points, labels) = smo.SMO(100, 6), next(generations(2, 0))
    first, _ = solver.fit(points, labels)
    monkeypatch.delattr(smo, "optimize_pairs")
    assert np.array_equal(solver.fit(points, labels)[0], first)


def test_all_labels_may_flip_and_one_class_may_come_between():
    solver, (points, labels) = smo.SMO(100, 6), next(generations(2, 0))
    solver.fit(points[:30], labels[:30])
    assert FeasibilityClassifier.retrain(solver, points[:40], np.zeros(40, bool)).bias == 1
    assert_optimal(points, -labels, *solver.fit(points, -labels), 100, 6)


def test_the_working_set_stays_small_when_every_point_is_free(monkeypatch):
    sizes, optimize = [], smo.optimize_pairs
    monkeypatch.setattr(smo, "MAX_FREE", 40)
    monkeypatch.setattr(smo, "optimize_pairs", lambda *a: sizes.append(len(a[0])) or optimize(*a))
    rng = np.random.default_rng(0)
    points, labels = rng.random((300, 3)), rng.choice([-1.0, 1.0], 300)
    weights, bias = smo.SMO(100, 300).fit(points, labels)
    assert_optimal(points, labels, weights, bias, 100, 300)
    assert np.count_nonzero(weights) > 250 and max(sizes) <= 40 + 2 * smo.NEWCOMERS


@pytest.mark.parametrize("price, moved", [(100, 2), (0.5, 0.5)])
def test_one_step_goes_to_the_top_of_the_parabola_or_to_a_bound(price, moved):
    """The slope is 1 - (-1) and the curvature 2 - 2 × 0.5, so the top lies at 2."""
    weights, residuals = np.zeros(2), np.array([-1.0, 1.0])
    lower, upper = np.array([-price, 0.0]), np.array([0.0, price])
    smo.optimize_pairs(np.array([[1, 0.5], [0.5, 1]]), weights, residuals, lower, upper, 1e-3)
    assert weights.tolist() == [-moved, moved]
    assert residuals.tolist() == [-1 + moved / 2, 1 - moved / 2]


@pytest.mark.parametrize("shift", [-10.0, 0.0, 10.0])
def test_the_highest_tagged_integer_is_numpys_argmax_for_floats_of_either_sign(shift):
    for size in (2, 7, 64, smo.MAX_FREE + 2 * smo.NEWCOMERS):
        values = np.random.default_rng(size).normal(shift, 1, size)
        values[::3] = -np.inf
        assert max(map(smo._tagged, values, range(size))) & smo.TAG == values.argmax()


@pytest.mark.parametrize("size", [100, 2000])
def test_the_working_set_is_the_free_points_and_the_keenest_of_the_others(size):
    rng = np.random.default_rng(size)
    takers, givers, free = rng.normal(size=size), rng.normal(size=size), rng.random(size) < 0.1
    expected = np.flatnonzero(free).tolist()
    for rank in (takers, givers):
        expected += [k for k in rank.argsort() if k not in expected][: smo.NEWCOMERS]
    assert smo._working_set(takers, givers, free).tolist() == sorted(expected)
