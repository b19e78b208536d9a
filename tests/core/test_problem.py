import pickle

import numpy as np
import pytest

import structopt as so


def total(x):
    return float(sum(x)), []


@pytest.mark.parametrize(
    "make, words",
    [
        (lambda: so.Real(2, 1), "reversed bounds"),
        (lambda: so.Integer(4, 1), "reversed bounds"),
        (lambda: so.Real(0, np.inf), "finite"),
        (lambda: so.Integer(0.5, 3), "whole number"),
        (lambda: so.Choice([]), "empty"),
        (lambda: so.Choice([1, 2, 1]), "twice"),
        (lambda: so.Choice("abc"), "ordered list"),
        (lambda: so.Problem(total, []), "at least one"),
        (lambda: so.Problem(total, [(0, 1)]), "Real, Integer or Choice"),
        (lambda: so.Problem(3, [so.Real(0, 1)]), "function"),
        (lambda: so.problems.get("welded_bean"), "Did you mean 'welded_beam'"),
        (lambda: so.problems.get("spring", stiff=True), "Unknown spring option"),
        (lambda: so.problems.get("spring").evaluate([1, 2]), "length 2, but spring has 3"),
        (lambda: so.problems.get("spring").evaluate([1, "a", 2]), "Variable D"),
        (lambda: so.Problem(total, [so.Integer(1, 3)]).evaluate([1.5]), "whole number"),
        (lambda: so.Problem(total, [so.Choice(["W8X28"])]).evaluate(["W8X29"]), "mean 'W8X28'"),
        (lambda: so.Problem(lambda x: None, [so.Real(0, 1)]).evaluate([0]), "must return"),
    ],
)
def test_bad_input_names_its_cause(make, words):
    with pytest.raises((ValueError, TypeError), match=words):
        make()


def test_a_design_holds_values_not_positions():
    seen = []
    variables = [so.Real(1, 9), so.Integer(1, 4), so.Choice(["thin", "thick"]), so.Choice([5, 7])]
    problem = so.Problem(lambda x: seen.append(list(x)) or 0.0, variables)
    problem.evaluate_at(np.array([2.5, 3, 1, 1]))
    problem.evaluate([2.5, 3, "thick", 7])
    assert seen == [[2.5, 3, "thick", 7]] * 2


def test_random_designs_favour_no_discrete_value():
    problem = so.Problem(total, [so.Integer(1, 4)])
    drawn = problem.from_unit((np.arange(400)[:, None] + 0.5) / 400)
    assert np.unique(drawn, return_counts=True)[1].tolist() == [100] * 4


@pytest.mark.parametrize(
    "g, feasible", [(-1, True), (1e-6, True), (1.1e-6, False), (np.nan, False)]
)
def test_feasible_means_a_violation_of_at_most_a_millionth(g, feasible):
    assert so.Problem(lambda x: (1, [g]), [so.Real(0, 1)]).evaluate([0]).feasible is feasible


def test_an_analysis_cannot_change_the_design_that_is_reported():
    def careless(x):
        x *= 0
        return 1.0

    assert so.Problem(careless, [so.Real(1, 2)]).evaluate([1.5]).x == [1.5]


@pytest.mark.parametrize("name", so.problems.names())
def test_built_in_problems_are_consistent(name):
    problem = so.problems.get(name)
    assert problem.name == name
    assert pickle.loads(pickle.dumps(problem)) is problem
    points = problem.from_unit(np.random.default_rng(0).random((6, len(problem.variables))))
    checks = [check for check in map(problem.evaluate_at, points) if not check.failed]
    assert checks
    for check in checks:
        assert len(problem.constraint_names) in (0, len(check.constraints))
        if problem.cost:
            assert problem.cost(check.x) == pytest.approx(check.objective, rel=1e-9)
        if problem.analyse_many:
            objectives, constraints = problem.analyse_many(check.x[None])
            assert objectives[0] == pytest.approx(check.objective, rel=1e-9)
            assert constraints[0] == pytest.approx(check.constraints, rel=1e-9, abs=1e-12)


@pytest.mark.parametrize("place", [-1, 2, np.nan])
def test_a_place_outside_a_list_is_refused(place):
    lists = so.Problem(sum, [so.Choice([1, 2]), so.Choice([3, 4]), so.Choice([5, 6])])
    assert lists.decode(np.array([1.0, 0, 1])).tolist() == [2, 3, 6]
    with pytest.raises(ValueError, match="Variable x2: its list has no place"):
        lists.decode(np.array([[0, 0, 0], [0, place, 0]]))


@pytest.mark.parametrize("name", ["spring", "frame_135", "sickle"])
@pytest.mark.parametrize("call, z", [("analyse", [1.0]), ("analyse_many", [[1.0]])])
def test_a_method_that_passes_too_few_coordinates_is_told(name, call, z):
    with pytest.raises(ValueError, match="must have shape"):
        getattr(so.Run(so.problems.get(name), 0, 5), call)(z)
