"""The standard genetic algorithm of Gantovnik et al. (2003): operators, fitness and loop."""

import math

import numpy as np
import pytest

import structopt as so
from structopt.methods.ga.operators import (
    Genome,
    Rule,
    cross,
    fitness_of,
    mutate,
    select,
    succeed,
    worst_constraint,
)

SHELL = so.problems.get("lattice_shell")
PAPER = {"real_mutation": 0.01, "penalty": 2, "bonus": 0.001, "scale": 303.74}


def genome(genes, reals, crossover=1.0, gene_mutation=0.0, real_mutation=0.0):
    kinds = np.arange(genes), genes + np.arange(reals)
    upper = np.array([3.0] * genes + [1.0] * reals)
    return Genome(*kinds, 0 * upper, upper, crossover, gene_mutation, real_mutation)


def test_selection_has_the_odds_of_a_roulette_on_rank():
    rng, fitness = np.random.default_rng(0), np.array([-3.0, 7, -math.inf, 0])
    drawn = np.bincount([select(rng, fitness) for _ in range(8000)]) / 8000
    assert drawn == pytest.approx([0.2, 0.4, 0.1, 0.3], abs=0.02)


def test_crossover_swaps_one_inner_stretch_and_draws_reals_about_the_middle():
    parents, children = np.array([[1.0] * 7 + [0.45], [2.0] * 7 + [0.55]]), np.zeros((6001, 8))
    cross(np.random.default_rng(0), genome(7, 1), parents, np.zeros(2), children)
    genes = children[:-1, :7]
    assert (genes[::2] + genes[1::2] == 3).all()
    assert (np.count_nonzero(np.diff(genes), axis=1) == 2).all()
    _, counts = np.unique(np.diff(genes[::2]) != 0, axis=0, return_counts=True)
    assert counts == pytest.approx([200] * 15, abs=55)  # each pair of the six gaps
    assert (children[:, 7].mean(), children[:, 7].std()) == pytest.approx((0.5, 0.05), abs=0.003)


def test_each_pair_of_children_has_two_distinct_parents_drawn_by_rank():
    # With odds of 1/6, 2/6 and 3/6, the pair (i, j) has p_i p_j (1 / (1 − p_i) + 1 / (1 − p_j)).
    parents, children = np.array([[0.0], [1], [2]]), np.zeros((8000, 1))
    cross(np.random.default_rng(0), genome(1, 0, 0.0), parents, np.array([-5.0, -2, -1]), children)
    assert (children[::2] != children[1::2]).all()
    pairs = np.bincount((children[::2] + children[1::2]).ravel().astype(int))[1:] / 4000
    assert pairs == pytest.approx([9 / 60, 16 / 60, 35 / 60], abs=0.025)


def test_without_crossover_children_copy_their_parents():
    parents, children = np.array([[1.0, 1, 1, 0.2], [2.0, 2, 2, 0.9]]), np.zeros((2, 4))
    cross(np.random.default_rng(0), genome(3, 1, 0.0), parents, np.zeros(2), children)
    assert sorted(children.tolist()) == parents.tolist()


@pytest.mark.parametrize("odds", [(0.05, 0.3), (0.0, 1.0), (1.0, 0.0)])
def test_mutation_has_its_rates_in_every_place(odds):
    children = np.tile([0.0, 1, 3, 0.5, 0.5], (20_000, 1))
    before = children.copy()
    mutate(np.random.default_rng(0), genome(3, 2, 1.0, *odds), children)
    assert (children != before).mean(axis=0) == pytest.approx(np.repeat(odds, [3, 2]), abs=0.012)
    others = [(children[:, 1] == value).mean() for value in (0, 2, 3)]
    assert others == pytest.approx([odds[0] / 3] * 3, abs=0.012)


def test_the_best_parent_replaces_the_worst_child():
    parents, fitness = np.array([[1.0], [2], [3]]), np.array([0.0, 9, 1])
    succeed(parents, fitness, np.array([[4.0], [5], [6]]), np.array([-1.0, 2, 3]))
    assert (parents.ravel().tolist(), fitness.tolist()) == ([2, 5, 6], [9, 2, 3])


def test_the_critical_constraint_is_the_one_with_the_least_margin():
    # Eq. 3 with C = −g: min(0.5, 0.1, 0.3) = 0.1, and min(0.5, −0.2, −0.4) = −0.4.
    responses = np.array([[9, -0.5, -0.1, -0.3], [9, -0.5, 0.2, 0.4], [9, -0.5, math.nan, 0]])
    assert [-worst_constraint(row) for row in responses] == [0.1, -0.4, -math.inf]


def test_a_run_rates_designs_by_equation_4_with_its_own_settings():
    def rated(mass, margin, **options):
        problem = so.Problem(lambda x: (mass, [-margin, -1]), [so.Integer(0, 1)])
        return so.methods.GA(**options).begin(so.Run(problem, 0, 20))[0].fitness[0]

    assert rated(43.8228, 0, **PAPER) == pytest.approx(-0.1443, abs=5e-5)  # Table 4
    assert rated(30, 0.2, penalty=2, bonus=0.5, scale=10) == pytest.approx(-3 + 0.5 * 0.2)
    assert rated(30, -0.2, penalty=2, bonus=0.5, scale=10) == pytest.approx(-3 * 1.44)
    assert rated(30, -0.2, penalty=3, bonus=0.5, scale=10) == pytest.approx(-3 * 1.728)


def test_the_defaults_are_those_of_table_3():
    method = so.methods.GA()
    assert (method.population, method.crossover, method.gene_mutation) == (20, 1, 0.05)


@pytest.mark.parametrize(
    "operator, novel",
    [
        ("crossover", [False, True]),
        ("gene_mutation", [True, False]),
        ("real_mutation", [False, True]),
    ],
)
def test_in_a_run_each_operator_makes_new_values_of_its_own_kind(operator, novel):
    seen = []
    problem = so.Problem(lambda x: seen.append(x) or 1.0, [so.Integer(0, 9999), so.Real(0, 1)])
    rates = {"crossover": 0, "gene_mutation": 0, "real_mutation": 0} | {operator: 1}
    so.minimize(problem, "ga", generations=2, **rates)
    parents, children = np.split(np.array(seen), 2)
    assert [not np.isin(children[:, j], parents[:, j]).all() for j in (0, 1)] == novel


def test_in_a_run_the_children_breed_next_and_the_lightest_design_takes_over():
    seen = []
    problem = so.Problem(lambda x: seen.append(x[0]) or x[0], [so.Real(1, 2)])
    so.minimize(problem, "ga", generations=30, crossover=0, real_mutation=0)
    assert set(seen[-20:]) == {min(seen[:20])}


def test_the_fitness_is_equation_4_and_punishes_negative_objectives_too():
    rule = Rule(3.0, 0.1, 10.0, False)
    assert fitness_of(rule, 20.0, -0.5) == pytest.approx(-2 + 0.05)
    assert fitness_of(rule, 20.0, 0.5) == pytest.approx(-2 * 1.5**3)
    assert fitness_of(rule, -20.0, 0.5) < fitness_of(rule, -20.0, 0.0)
    assert fitness_of(rule, math.nan, math.inf) == -math.inf
    strict = rule._replace(feasible_first=True)
    ranks = [fitness_of(strict, f, g) for f, g in [(1e9, 0.0), (0.0, 1e-5), (-1e9, 2.0)]]
    assert ranks == sorted(ranks, reverse=True)


@pytest.mark.parametrize(
    "method, options",
    [
        ("ga", {"population": 7}),
        ("ga", PAPER | {"target": 49}),
        ("ga_memory", PAPER | {"generations": 450}),
        ("ga_memory", {"improvement": "once"}),
        ("ga_memory", {"approximate": False}),
    ],
)
def test_the_compiled_loop_and_the_python_loop_give_the_same_run(method, options):
    fast, slow = (
        so.minimize(SHELL, method, seed=3, max_analyses=1503, callback=callback, **options)
        for callback in (None, lambda _: False)
    )
    assert fast.to_dict() == slow.to_dict()
    assert fast.n_analyses > 100


@pytest.mark.parametrize("method", ["ga", "ga_memory"])
def test_each_limit_ends_the_run_and_is_named(method):
    result = so.minimize(SHELL, method, generations=9)
    assert result.stop_reason == "generations"
    assert result.n_analyses + result.n_memory_hits + result.n_predictions == 180
    result = so.minimize(SHELL, method, target=60)
    assert result.stop_reason == "target" and not (result.history["best"][:-20] <= 60).any()
    result = so.minimize(SHELL, method, callback=lambda progress: progress.n_analyses == 77)
    assert (result.stop_reason, result.n_analyses) == ("callback", 77)
    start = [1, 1, 1, 3, 0, 0, 0, 85, 0.0074]
    assert so.minimize(SHELL, method, start=start, max_analyses=30).x.tolist() == start


@pytest.mark.parametrize("method", ["ga", "ga_memory"])
def test_solves_a_mixed_problem_with_a_negative_objective(method):
    def analyse(x):
        return (x[0] - 1) ** 2 + abs(x[1] - 3) + (x[2] != "oak") - 50 * x[3], [2 - x[0]]

    variables = [so.Real(-5, 5), so.Integer(0, 9), so.Choice(["ash", "oak", "elm"]), so.Real(1, 1)]
    result = so.minimize(so.Problem(analyse, variables), method, max_analyses=1000, target=-48.99)
    assert result.x.tolist() == [pytest.approx(2, abs=0.01), 3, "oak", 1]


@pytest.mark.parametrize(
    "options, words",
    [
        ({"population": 1}, "population must be at least 2"),
        ({"real_mutation": 5}, "real_mutation must be at most 1"),
        ({"penalty": 0}, "penalty must be above zero"),
        ({"generations": 2.5}, "generations must be a whole number"),
        ({"epsilon": -1}, "epsilon must be above zero"),
        ({"improvement": "onse"}, "Did you mean 'once'"),
        ({"improvement": "once", "approximate": False}, "needs the interpolant"),
    ],
)
def test_bad_settings_name_their_cause(options, words):
    with pytest.raises((ValueError, TypeError), match=words):
        so.methods.GAMemory(**options)
