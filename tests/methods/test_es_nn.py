"""The evolution strategy with a network: Papadrakakis et al. (1998), section 5."""

from types import SimpleNamespace

import numpy as np
import pytest

import structopt as so
from structopt.methods.es_nn import Surrogate, allowances, hidden_units
from structopt.methods.es_nn_batch import minimize_together
from structopt.surrogates.network import Network

ESNN = so.methods.ESNN
QUICK = {"epochs": 60, "patterns": 20, "max_predictions": 200}


def tie(x):
    """The lightest design is (√12, √3), which weighs 4 √3."""
    return x[0] + 2 * x[1], [6 / (x[0] * x[1]) - 1]


TIE = so.Problem(tie, [so.Real(1, 5)] * 2)
CENTRED = so.Problem(tie, [so.Real(2.5, 4.5), so.Real(1.25, 2.25)])  # as the paper supposes


def recording(seen):
    return so.Problem(lambda x: seen.append(x) or tie(x), TIE.variables)


def first_lesson(method, problem):
    """Return what a run asks its network to learn."""
    lessons, run = [], so.Run(problem, 0, 100)

    def note(lesson):
        lessons.append(lesson)
        return lesson.network

    method.surrogate(run, *method.training_set(run), note)
    return lessons[0]


def test_a_batch_gives_the_results_of_minimize():
    frame = so.problems.get("six_storey_frame")
    variants = [
        {},
        {"correction": "none", "retrain": 3},
        {"training": "uniform"},
        {"patterns": 21},
        {"training": "optimum", "hidden": 3},
        {"training": "optimum", "hidden": 3, "pilot": 30},
        {"training": "optimum", "hidden": 3, "parents": 3},
    ]
    calls = [(p, ESNN(**QUICK | options), 1) for p in (TIE, frame) for options in variants]
    calls += [(TIE, ESNN(**QUICK), 2), (TIE, ESNN(**QUICK), 1)]
    for (problem, method, seed), together in zip(calls, minimize_together(calls), strict=True):
        alone = so.minimize(problem, method, seed=seed)
        assert together.history.tobytes() == alone.history.tobytes()
        assert together.details["rms_error"] == alone.details["rms_error"]
        for field in ("n_predictions", "stop_reason"):
            assert getattr(together, field) == getattr(alone, field)


def test_a_batch_analyses_a_shared_training_set_once_and_each_run_counts_it():
    seen = []
    problem = recording(seen)
    results = minimize_together([(problem, ESNN(**QUICK, hidden=n), 0) for n in (2, 3, 4)])
    assert len(seen) == 20 + 3 and [result.n_analyses for result in results] == [21] * 3


def test_a_batch_keeps_a_budget_too_small_to_train():
    (result,) = minimize_together([(TIE, ESNN(**QUICK), 0)], max_analyses=2)
    assert (result.n_analyses, result.stop_reason) == (2, "budget")


def test_the_network_proposes_a_design_near_the_optimum_for_one_more_analysis():
    result = so.minimize(CENTRED, "es_nn", training="uniform", correction="none", parents=10)
    assert result.n_analyses == 41 < result.n_predictions
    assert result.proposal.objective == pytest.approx(4 * 3**0.5, rel=0.03)
    assert result.proposal.max_violation < 0.05


def test_tightening_adds_weight_and_retraining_ends_feasible():
    variants = [
        {"correction": "none"},
        {"correction": "tighten"},
        {"correction": "none", "retrain": 10},
    ]
    calls = [(CENTRED, ESNN(**QUICK, **options), seed) for options in variants for seed in range(6)]
    proposals = [result.proposal for result in minimize_together(calls)]
    plain, tight, retrained = (proposals[i : i + 6] for i in (0, 6, 12))
    assert sum(p.objective for p in tight) > sum(p.objective for p in plain)
    assert not all(p.feasible for p in plain) and all(p.feasible for p in retrained)


@pytest.mark.parametrize("training, deviation", [("gaussian", 4 / 6), ("uniform", 4 / 12**0.5)])
def test_training_sets_have_their_spread(training, deviation):
    seen = []
    so.minimize(
        recording(seen), "es_nn", training=training, patterns=400, epochs=1, max_predictions=1
    )
    assert (np.mean(seen), np.std(seen)) == pytest.approx((3, deviation), rel=0.07)


def test_the_optimum_set_is_the_end_of_a_plain_run():
    seen = []
    so.minimize(recording(seen), "es", max_analyses=50)
    method = ESNN(training="optimum", pilot=50, patterns=10)
    first = first_lesson(method, TIE)
    assert len(first.inputs) == 9
    assert np.abs(1 + 4 * first.inputs[:, None] - seen[-10:]).sum(axis=2).min(axis=1).max() < 1e-12


def test_the_testing_error_is_the_worst_pattern_s_mean():
    outputs = np.array([[10.0, 1.0, 2.0], [20.0, 2.0, 1.0]])
    model = Surrogate(TIE, np.ones((2, 2)), outputs)
    model.outputs = lambda _: outputs * [[1.3, 0.7, 1.3], [1.0, 1.1, 1.0]]
    error, too_low = model.test(np.ones((2, 2)), outputs)
    assert error == pytest.approx(0.3) and too_low.tolist() == [True, False]


def ramp(x):
    """The weight is 4 − x and the demand over capacity is x / 2, so the optimum is x = 2."""
    return 4 - x[0], [x[0] / 2 - 1]


RAMP = so.Problem(ramp, [so.Real(1, 3)])


def run_with_known_error(factor, on_patterns=None, **options):
    """Run on the ramp with a network that is exact, but for a `factor` on the demand."""
    run = so.Run(RAMP, 0, 100)
    method = ESNN(training="uniform", tolerance=0, max_predictions=300, **options)
    taught = first_lesson(method, RAMP).inputs
    low, high = 1 + 2 * taught.min(), 1 + 2 * taught.max()

    class Biased(Network):
        def predict(self, inputs):
            x = 1 + 2 * inputs
            felt = x * np.where(np.isin(inputs, taught), on_patterns or factor, factor)
            return 0.1 + 0.8 * np.hstack([high - x, felt - low]) / (high - low)

    method.search_from(run, *method.training_set(run), lambda lesson: Biased(None, None))
    return run


@pytest.mark.parametrize(
    "correction, factor, limit",
    [
        ("signed", 0.8, 0.9),  # the weight is exact, so the testing error is (0 + 0.2) / 2
        ("signed", 1.2, 1.1),
        ("tighten", 1.2, 0.9),
        ("none", 0.8, 1.0),
        ("signed", 2.4, 1.5),  # an error of 0.7 counts as 0.5
    ],
)
def test_the_correction_lowers_a_limit_if_predictions_are_low_and_raises_it_if_high(
    correction, factor, limit
):
    run = run_with_known_error(factor, correction=correction)
    assert factor * run.proposal.x[0] / 2 == pytest.approx(limit, abs=0.005)
    assert run.proposal.max_violation == pytest.approx(max(limit / factor - 1, 0), abs=0.01)
    assert (run.n_analyses, run.n_predictions) == (41, 300)


@pytest.mark.parametrize(
    "correction, too_low, limits",
    [
        ("signed", [True, False, False], [0.9, 1.1, 1.1]),
        ("common", [True, False, False], [1.1, 1.1, 1.1]),
        ("common", [True, True, False], [0.9, 0.9, 0.9]),
        ("tighten", [False, False, False], [0.9, 0.9, 0.9]),
    ],
)
def test_a_common_sign_follows_the_majority(correction, too_low, limits):
    assert allowances(correction, 0.1, np.array(too_low)) == pytest.approx(limits)


def test_the_scaled_testing_error_is_relative_to_the_target_or_to_a_tenth():
    """The targets are (0.5, 0.9) and (0.02, 0.1). The errors are 20 and 0 %, then 50 and 10 %."""
    model = Surrogate(TIE, np.ones((2, 2)), np.array([[10.0, 1], [30, 3]]))
    model.network = SimpleNamespace(predict=lambda _: np.array([[0.4, 0.9], [0.07, 0.11]]))
    error, too_low = model.test_scaled(np.ones((2, 2)), np.array([[20.0, 3], [8, 1]]))
    assert error == pytest.approx(0.3) and too_low.tolist() == [True, False]


def test_a_scaled_correction_lowers_the_scaled_limit_by_the_scaled_error():
    first = first_lesson(ESNN(training="uniform"), RAMP).inputs
    low, high = 1 + 2 * first.min(), 1 + 2 * first.max()
    run = run_with_known_error(0.95, correction="tighten", scaled=True)
    at_proposal, at_limit = 0.1 + 0.8 * (np.array([0.95 * run.proposal.x[0], 2]) - low) / (
        high - low
    )
    error = run.details["scaled_test_error"]
    assert error > 1.5 * run.details["test_error"]
    assert at_proposal == pytest.approx((1 - error) * at_limit, abs=1e-3)


@pytest.mark.parametrize(
    "options, adaptive",
    [
        ({}, True),
        ({"adaptive": True, "patterns": 9}, True),
        ({"adaptive": False}, False),
        ({"correction": "signed"}, False),
        ({"epochs": 500}, False),
        ({"parents": 5}, False),
    ],
)
def test_any_setting_selects_the_method_of_1998(options, adaptive):
    assert ESNN(**options).is_adaptive == adaptive


def test_the_testing_error_is_of_unseen_patterns_and_the_rms_error_of_taught_ones():
    details = run_with_known_error(0.8, on_patterns=1).details
    assert (details["test_error"], details["rms_error"]) == pytest.approx((0.1, 0), abs=1e-9)


def test_nine_tenths_of_the_analysed_patterns_are_taught():
    seen = []
    lesson = first_lesson(ESNN(patterns=50), recording(seen))
    assert len(seen) == 50 and len(lesson.inputs) == len(np.unique(lesson.inputs, axis=0)) == 45
    assert np.abs(1 + 4 * lesson.inputs[:, None] - seen).sum(axis=2).min(axis=1).max() < 1e-12


def test_patterns_are_scaled_into_the_range_of_a_sigmoid():
    outputs = np.array([[10.0, 3], [15, 1], [30, 2]])
    model = Surrogate(TIE, np.array([[1.0, 5], [2, 4], [3, 3]]), outputs)  # bounds of 1 and 5
    assert model.inputs.tolist() == [[0, 1], [0.25, 0.75], [0.5, 0.5]]
    assert model.targets == pytest.approx(np.array([[0.1, 0.9], [0.3, 0.1], [0.9, 0.5]]))


def test_the_hidden_layer_has_the_inputs_and_half_of_inputs_and_outputs():
    assert (hidden_units(9, 8), hidden_units(5, 8)) == (17, 11)  # the paper's 9-17-8 and 5-11-8
    problem = so.Problem(lambda x: (x[0], x[:2]), [so.Real(0, 1)] * 5)
    network = first_lesson(ESNN(), problem).network  # 5 + (5 + 3) / 2 = 9
    assert (network.hidden.shape, network.output.shape) == ((1 + 5, 9), (1 + 9, 3))


@pytest.mark.parametrize(
    "make, words",
    [
        (lambda: ESNN(training="gauss"), "mean 'gaussian'"),
        (lambda: ESNN(patterns=1), "patterns must be at least 2"),
        (lambda: ESNN(correction=True), "Unknown correction"),
        (lambda: ESNN(adaptive=True, epochs=9), "has no setting epochs"),
    ],
)
def test_bad_settings_name_their_cause(make, words):
    with pytest.raises((ValueError, TypeError), match=words):
        make()
