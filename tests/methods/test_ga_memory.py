"""The memory of Gantovnik et al. (2003): Algorithms 1 and 2, and local improvement."""

import itertools
import math

import numpy as np
import pytest

import structopt as so
from structopt.methods.ga.operators import (
    ANALYSED,
    BLANK,
    ESTIMATED,
    RECALLED,
    Brood,
    Rule,
    judge,
)
from structopt.methods.ga.recall import improve, recall, remember
from structopt.methods.ga.tree import FIRST, LAST, LEFT, RIGHT, ROWS, find, new_row
from structopt.surrogates.shepard import shepard

SHELL = so.problems.get("lattice_shell")
PAPER = {"real_mutation": 0.01, "penalty": 2, "bonus": 0.001, "scale": 303.74}
RULE = Rule(2.0, 0.0, 1.0, False)


def test_exact_memory_changes_nothing_but_the_count():
    plain = so.minimize(SHELL, "ga", generations=2000, max_analyses=40_000, **PAPER)
    kept = so.minimize(
        SHELL, "ga_memory", generations=2000, max_analyses=40_000, approximate=False, **PAPER
    )
    assert kept.x.tolist() == plain.x.tolist() and kept.n_predictions == 0
    assert kept.n_analyses + kept.n_memory_hits == plain.n_analyses > kept.n_analyses


def test_no_design_is_analysed_twice_and_an_exhausted_search_ends():
    seen = []
    problem = so.Problem(lambda x: seen.append(tuple(x)) or x.sum(), [so.Integer(0, 2)] * 2)
    result = so.minimize(problem, "ga_memory", population=4, gene_mutation=0.5)
    assert len(seen) == len(set(seen)) == 9 and result.stop_reason == "stalled"


@pytest.mark.parametrize("guard", [False, True])
def test_the_result_is_exact_even_when_an_estimate_leads_the_population(guard):
    leads = []
    for seed in range(3):
        options = PAPER | {"generations": 1500, "guard": guard, "trace": True}
        result = so.minimize(SHELL, "ga_memory", seed=seed, max_analyses=30_000, **options)
        check = SHELL.evaluate(result.x)
        assert check.feasible and check.objective == result.objective
        assert len(result.details["estimates"]) == result.n_predictions > 0
        analysed = max(branch["fitness"].max() for branch in result.details["memory"])
        leads.append(result.details["elite_fitness"] > analysed)
    assert any(leads) != guard


def test_the_tree_finds_what_a_dictionary_finds_within_the_room_it_asks_for():
    tree, _ = so.methods.GAMemory().empty_memory(SHELL, RULE, 5)
    rng, expected = np.random.default_rng(0), {}
    for label in range(400):
        tree = tree.with_room(1)
        key = (rng.random(8) < 0.15) * 1.0
        assert (find(tree, key, False) >= 0) == (tuple(key) in expected)
        tree.trust[new_row(tree, find(tree, key, True))] = label
        expected.setdefault(tuple(key), []).append(label)
        assert tree.used[ROWS] < 4 * (label + 1)
    for key, labels in expected.items():
        links = tree.links[find(tree, np.array(key), False)]
        assert tree.trust[links[FIRST] : links[LAST]].tolist() == labels


def test_smaller_keys_go_to_the_left_and_greater_ones_to_the_right():
    tree, _ = so.methods.GAMemory().empty_memory(so.Problem(sum, [so.Integer(0, 9)]), RULE, 1)
    tree = tree.with_room(5)
    for key in (5.0, 2.0, 8.0, 3.0, 7.0):  # branches 0 to 4
        find(tree, np.array([0, key]), True)
    assert tree.links[:3, [LEFT, RIGHT]].tolist() == [[1, 2], [0, 3], [4, 0]]


class Memory:
    """Feeds designs on the unit square to the compiled memory, one at a time."""

    def __init__(self, analyse, **options):
        method = so.methods.GAMemory(penalty=2, **options)
        tree, self.policy = method.empty_memory(so.Problem(analyse, [so.Real(0, 1)] * 2), RULE, 2)
        self.tree, self.analyse = tree.with_room(400), analyse

    def __call__(self, x, elite=math.inf):
        brood = Brood.blank(1, 2, 2)
        brood.designs[0] = x
        s = recall(self.tree, self.policy, elite, brood, 0)
        if brood.source[0] == BLANK:
            brood.responses[0] = self.analyse(x)
            judge(RULE, -math.inf, brood, 0, 1)
            remember(self.tree, self.policy, brood, 0, s)
        return brood.source[0], brood.fitness[0]


def test_the_memory_follows_algorithm_2_written_out_plainly():
    def f(x):
        return -np.sin(5 * x[0]) * x[1]

    memory, points, trust = (
        Memory(lambda x: (-f(x), -1), epsilon=0.004, delta=0.2, radius=0.1),
        [],
        [],
    )
    for x in np.random.default_rng(0).random((300, 2)):
        values, radius = [f(point) for point in points], 0.0
        if len(points) >= 20:
            (s,) = shepard(points, values, [x])
            distances = np.linalg.norm(np.array(points) - x, axis=1)
            k = np.argmax(trust - distances)
            if trust[k] >= distances[k] and abs(values[k] - s) < 0.2 * np.ptp(values):
                assert memory(x) == (ESTIMATED, pytest.approx(s))
                continue
            if abs(f(x) - s) <= 0.004:
                radius = trust[k] = min(0.1, distances[k])
        assert memory(x) == (ANALYSED, f(x))
        points.append(x)
        trust.append(radius)
    assert 50 < len(points) < 250
    assert memory(points[7]) == (RECALLED, f(points[7]))


def gridded(shift=lambda x: 0.0, **options):
    """Store twenty points of Φ = 1 + 2 x₁, so that S is that plane and r = 2."""
    memory = Memory(lambda x: (-1 - 2 * x[0] - shift(x), -1), **options)
    for x in itertools.product([0, 0.25, 0.5, 0.75, 1], [0, 0.3, 0.7, 1]):
        memory(x)
    return memory


def radii(memory):
    """Return the trust radii that are not zero, by their point's x₁."""
    rows = range(*memory.tree.links[0, [FIRST, LAST]])
    points, trust = memory.tree.nodes.points, memory.tree.trust
    return {points[row, 0]: trust[row] for row in rows if trust[row]}


def test_trust_is_first_earned_by_the_point_after_the_twentieth():
    memory = gridded()
    assert radii(memory) == {}  # section 7.2 has c < 20
    assert memory([0.55, 0]) == (ANALYSED, pytest.approx(2.1))
    assert radii(memory) == pytest.approx({0.5: 0.05, 0.55: 0.05})


@pytest.mark.parametrize("miss, radius", [(0.009, 0.1), (-0.009, 0.1), (0.011, 0), (-0.011, 0)])
def test_trust_needs_the_interpolant_to_be_within_epsilon_on_either_side(miss, radius):
    memory = gridded(lambda x: miss * (x[0] == 0.6))
    memory([0.6, 0])
    assert sum(radii(memory).values()) == pytest.approx(2 * radius)


def test_a_radius_is_at_most_d0_and_is_overwritten_even_by_a_smaller_one():
    memory = gridded(radius=0.08, delta=0)
    memory([0.6, 0])
    assert radii(memory) == {0.5: 0.08, 0.6: 0.08}
    memory([0.48, 0])
    assert radii(memory) == pytest.approx({0.48: 0.02, 0.5: 0.02, 0.6: 0.08})


def test_the_point_k_is_the_one_whose_region_holds_x_deepest_and_not_the_nearest():
    memory = gridded(lambda x: 0.02 * (x[0] == 0.42))
    memory([0.6, 0])  # 0.5 gets a radius of 0.1
    memory.policy = memory.policy._replace(delta=0.0)
    memory([0.42, 0])  # misses by more than ε, and gets none
    assert radii(memory) == pytest.approx({0.5: 0.1, 0.6: 0.1})
    memory.policy = memory.policy._replace(delta=0.1)
    assert memory([0.43, 0])[0] == ESTIMATED  # d* = 0.1 − 0.07


@pytest.mark.parametrize(
    "x, delta, source",
    [
        (0.46, 0.05, ESTIMATED),  # d* = 0.05 − 0.04, and |Φ(0.5) − S| = 0.08 < δ r = 0.1
        (0.46, 0.03, ANALYSED),  # δ r = 0.06
        (0.59, 0.03, ANALYSED),  # the same, with S above Φ(0.55)
        (0.44, 1.00, ANALYSED),  # d* = 0.05 − 0.06
    ],
)
def test_an_estimate_needs_a_trust_region_and_a_fitness_within_delta_r(x, delta, source):
    memory = gridded(delta=delta)
    memory([0.55, 0])
    assert memory([x, 0]) == (source, pytest.approx(1 + 2 * x))


@pytest.mark.parametrize(
    "guard, elite, source", [(True, 1.9, ANALYSED), (True, 2.0, ESTIMATED), (False, 1.9, ESTIMATED)]
)
def test_the_guard_analyses_an_estimate_that_would_beat_the_elite(guard, elite, source):
    memory = gridded(guard=guard)
    memory([0.55, 0])
    assert memory([0.46, 0], elite)[0] == source  # S = 1.92


def test_the_defaults_are_those_of_section_7_2():
    method = so.methods.GAMemory()
    assert (method.epsilon, method.delta, method.radius) == (0.01, 0.1, 0.5)


@pytest.mark.parametrize("improvement", ["never", "always"])
def test_in_a_run_each_discrete_part_is_given_the_peak_of_its_own_interpolant(improvement):
    seen, peaks = [], np.array([[0, 13, -2], [1, 17, 1]])

    def bowls(x):
        seen.append(x)
        return 1 + np.sum((x - peaks[int(x[0])]) ** 2)

    problem = so.Problem(bowls, [so.Integer(0, 1), so.Real(10, 20), so.Real(-5, 5)])
    options = {"gene_mutation": 0, "real_mutation": 0, "population": 80, "generations": 2}
    so.minimize(problem, "ga_memory", improvement=improvement, penalty=2, **options)
    misses = np.abs(np.array(seen)[:, None] - peaks).max(axis=2).min(axis=0)
    assert (misses < 1e-4).tolist() == [improvement == "always"] * 2


def test_local_improvement_finds_a_smooth_peak_and_offers_it_once():
    memory = Memory(lambda x: (np.sum((x - [0.3, 0.6]) ** 2), -1), improvement="once")
    for x in np.random.default_rng(0).random((20, 2)):
        memory(x)
    children = np.ones((2, 2))
    improve(memory.tree, memory.policy, children)
    assert children == pytest.approx(np.array([[0.3, 0.6], [1, 1]]), abs=1e-6)


@pytest.mark.parametrize("separate", [False, True])
def test_only_separate_responses_locate_a_peak_on_a_constraint(separate):
    memory = Memory(lambda x: (1 + x[0], 0.4 - x[0]), improvement="always", separate=separate)
    for x in np.random.default_rng(0).random((20, 2)):
        memory(x)
    children = np.ones((2, 2))
    improve(memory.tree, memory.policy, children)
    assert (children[0] == children[1]).all()
    assert (abs(children[0, 0] - 0.4) < 1e-6) == separate


def test_memory_copes_with_many_real_variables():
    problem = so.Problem(lambda x: np.sum(x**2), [so.Real(-1, 1)] * 12)
    result = so.minimize(problem, "ga_memory", max_analyses=500)
    assert result.n_predictions > 0 and result.objective < 0.5
