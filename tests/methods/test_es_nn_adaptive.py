"""Our variant of ES-NN, on sizing problems whose optima are known in closed form."""

import numpy as np
import pytest

import structopt as so
from structopt.methods.es_nn_adaptive import Patterns, evolve

FORCES, LENGTHS = np.array([3.0, 11, 40]), np.array([1.0, 2, 3])


def ties(x):
    """Each tie needs the area of its force."""
    return LENGTHS @ x, FORCES / x - 1


def chain(x):
    """Bars in series with a limit on their stretch: by Lagrange, (Σ √c)² / 5 = 33.8 at best."""
    return x.sum(), [(np.array([1, 4, 100]) / x).sum() / 5 - 1]


@pytest.mark.parametrize(
    "problem, optimum",
    [
        (so.Problem(ties, [so.Choice(range(5, 1000, 5))] * 3), LENGTHS @ [5, 15, 40]),
        (so.Problem(chain, [so.Real(0.1, 1000)] * 3, np.sum), 33.8),
    ],
)
def test_the_defaults_find_an_optimum_far_from_mid_range(problem, optimum):
    result = so.minimize(problem, "es_nn", max_analyses=400)
    assert result.proposal.feasible and optimum * (1 - 1e-5) <= result.objective < 1.05 * optimum


def test_sizes_are_scaled_by_their_logarithms_and_a_region_keeps_a_list_s_neighbours():
    variables = [so.Real(1, 10_000), so.Real(-1, 1), so.Choice(list("abc"))]
    known = Patterns(so.Run(so.Problem(lambda x: x[0], variables), 0, 9))
    known.analyse(np.array([100.0, 0.5, 1]))
    assert known.inputs[0] == pytest.approx([0.5, 0.75, np.log(2) / np.log(3)])
    assert np.array(known.region(0.25)) == pytest.approx(np.array([[10, 0, 0], [1000, 1, 2]]))


def test_the_best_pattern_is_feasible_and_none_is_analysed_twice():
    run = so.Run(so.Problem(lambda x: (x[0], [2 - x[0]]), [so.Real(1, 9)]), 0, 9)
    known = Patterns(run)
    for x in (1.0, 8.0, 3.0, 8.0):
        known.analyse(np.array([x]))
    assert (run.n_analyses, known.best, known.nearest(1, 2).tolist()) == (3, 2, [1, 2])


def test_the_strategy_slides_along_a_limit_to_the_optimum():
    """The least x + 2 y with x y >= 6 lies at (√12, √3)."""

    def judge(points):
        return points @ [1, 2], np.maximum(6 / points.prod(axis=1) - 1, 0)

    problem = so.Problem(np.sum, [so.Real(1, 5)] * 2)
    best = evolve(so.Run(problem, 0, 1), judge, problem.upper, problem.lower, problem.upper, 2000)
    assert best.prod() >= 6 and best @ [1, 2] == pytest.approx(4 * 3**0.5, rel=1e-3)
