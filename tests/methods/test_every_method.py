"""What every method promises, whatever it does inside."""

import numpy as np
import pytest

import structopt as so
from structopt.core.method import configure

pytestmark = pytest.mark.parametrize("method", so.methods.names())
BUDGET = 150


def weight(x):
    return float(x[0] + 2 * x[1])


def stress(x):
    return [6 / (x[0] * x[1]) - 1]


def problem_for(method, analyse, cost=weight):
    continuous = so.Real in configure(method).handles
    variables = [so.Real(1, 5) if continuous else so.Choice(np.linspace(1, 5, 41))] * 2
    return so.Problem(analyse, variables, cost)


@pytest.mark.parametrize("budget", [1, 7, BUDGET])
def test_counts_every_analysis_and_returns_the_best_feasible(method, budget, capsys):
    seen = []
    problem = problem_for(method, lambda x: seen.append(x) or (weight(x), stress(x)))
    result = so.minimize(problem, method, max_analyses=budget)
    assert result.n_analyses == len(seen) == len(result.history) <= budget
    assert np.min(seen) >= 1 and np.max(seen) <= 5
    feasible = [weight(x) for x in seen if stress(x)[0] <= 1e-6]
    assert result.feasible == bool(feasible)
    assert result.objective == weight(result.x) == min(feasible, default=result.objective)
    assert capsys.readouterr() == ("", "")


def test_one_seed_gives_one_result(method):
    problem = problem_for(method, lambda x: (round(weight(x)), stress(x)), None)  # many ties
    a, b, c = (so.minimize(problem, method, seed=s, max_analyses=BUDGET) for s in (1, 1, 2))
    assert a.history.tobytes() == b.history.tobytes()
    assert a.history.tobytes() != c.history.tobytes() or a.x.tolist() != c.x.tolist()


@pytest.mark.parametrize("failure", ["nan", "error"])
def test_a_failed_analysis_is_counted_and_the_run_goes_on(method, failure):
    calls = []

    def analyse(x):
        calls.append(x)
        if len(calls) % 5 == 1 and failure == "error":
            raise so.AnalysisError("it fell down")
        return np.nan if len(calls) % 5 == 1 else weight(x), stress(x)

    result = so.minimize(problem_for(method, analyse), method, max_analyses=BUDGET)
    assert result.n_analyses == len(calls)
    assert result.n_failed == (len(calls) + 4) // 5
    assert result.feasible


@pytest.mark.parametrize("answer", [lambda x: (weight(x), [x[0]]), lambda x: (np.nan, [0.0])])
def test_with_nothing_feasible_the_least_violating_is_flagged(method, answer):
    result = so.minimize(problem_for(method, answer), method, max_analyses=BUDGET)
    assert not result.feasible
    assert result.max_violation == result.history["max_violation"].min()


def test_runs_without_constraints_on_a_negative_objective(method):
    problem = problem_for(method, lambda x: weight(x) - 100, None)
    result = so.minimize(problem, method, max_analyses=BUDGET)
    assert result.feasible and result.objective < -91  # the middle of the box


def test_a_bug_in_the_analysis_surfaces(method):
    with pytest.raises(ZeroDivisionError):
        so.minimize(problem_for(method, lambda x: 1 / 0), method, max_analyses=BUDGET)


def test_every_setting_refuses_text_that_it_does_not_know(method):
    for setting in vars(configure(method)):
        with pytest.raises((TypeError, ValueError)):
            configure(method, **{setting: "false"})
    assert configure(method, **vars(configure(method))) == configure(method)
