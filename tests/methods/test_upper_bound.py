"""The methods of Hasançebi 2014, and the rule that they share."""

import numpy as np
import pytest

import structopt as so
from structopt.core.run import Run
from structopt.methods.ranking import merits
from structopt.methods.upper_bound import WORST, Screen

FAMILY = ["sass", "esass", "bbbc", "mbbbc", "ebbbc", "pso"]
DEMAND = np.array([20, 35, 50, 65])


def ties(seen=None, cost=sum):
    """Four independent ties from a list: the optimum is `DEMAND`."""

    def analyse(x):
        if seen is not None:
            seen.append(x)
        return sum(x), DEMAND / x - 1

    return so.Problem(analyse, [so.Choice(range(1, 101))] * 4, cost)


@pytest.mark.parametrize("method", FAMILY)
def test_each_method_comes_near_a_known_optimum(method):
    result = so.minimize(ties(), method, max_analyses=2000)
    assert result.feasible and result.objective <= 1.03 * DEMAND.sum()


@pytest.mark.parametrize("penalty", [None, 5.0])
@pytest.mark.parametrize("method", ["sass", "bbbc", "mbbbc", "ebbbc", "pso"])
def test_the_rule_leaves_out_analyses_and_changes_nothing_else(method, penalty):
    fixed = {"final_inertia": 0.9} if method == "pso" else {}  # else it follows the analyses
    options = {"penalty": penalty, "max_candidates": 400, **fixed}
    every, some = [], []
    plain = so.minimize(ties(every), method, upper_bound=False, **options)
    ruled = so.minimize(ties(some), method, upper_bound=True, **options)
    assert plain.n_analyses == ruled.n_analyses + ruled.n_skipped == 400
    assert ruled.n_skipped > 40 and ruled.stop_reason == "candidates"
    remaining = iter(map(tuple, every))
    assert all(tuple(x) in remaining for x in some)  # the same designs, in the same order
    assert penalty or ruled.objective == plain.objective


@pytest.mark.parametrize("method", FAMILY)
def test_a_run_ends_when_everything_is_skipped(method, monkeypatch):
    monkeypatch.setattr("structopt.methods.upper_bound.PATIENCE", 200)
    problem = so.Problem(sum, [so.Real(1, 2)], cost=lambda x: 99.0)
    assert so.minimize(problem, method, upper_bound=True).stop_reason == "stalled"


def test_only_noise_moves_a_collapsed_population():
    """Two particles on two values soon agree, and from then on Eq. 5 gives steps of zero."""

    def late_designs(**options):
        seen = []
        problem = so.Problem(lambda x: seen.append(x[0]) or x[0], [so.Integer(0, 1)])
        so.minimize(problem, "sass", particles=2, start=[0], max_analyses=300, **options)
        return set(seen[200:])

    assert late_designs() == {0}
    assert late_designs(noise_rate=0.5) == {0, 1}


@pytest.mark.parametrize("start", [1e-9, 1 - 1e-9])
def test_the_sampling_share_follows_the_equation_that_succeeds(start):
    """Eq. 11: successes of Eq. 10 alone drive Rs to 0, and those of Eq. 8 alone to 1."""
    result = so.minimize(ties(), "esass", own_share=start, max_analyses=200)
    assert result.details["own_share"] == round(start)


@pytest.mark.parametrize("weight, merit", [(11, (0, 11)), (12, (0, 12)), (13, WORST)])
def test_section_iv_skips_a_net_weight_above_the_rivals_penalised_weight(weight, merit):
    """The rival weighs 4 and is 50 % over its limit: penalised, 4 (1 + 4 × 0.5) = 12."""
    run = Run(so.Problem(lambda x: (x[0], [6 / x[0] - 1]), [so.Real(1, 20)], cost=sum), 0, 9)
    screen = Screen(run, so.methods.ESASS(penalty=4.0))
    rival = screen.merit(np.array([4.0]))
    assert screen.merit(np.array([weight]), rival) == merit
    assert (run.n_analyses, run.n_skipped) == ((1, 1) if merit == WORST else (2, 0))


@pytest.mark.parametrize("penalty", [None, 3.0])
@pytest.mark.parametrize("g", [[], [-1, 1e-7], [0.5, -1, 0.25], [np.nan]])
def test_one_design_is_ranked_as_a_batch_is(g, penalty):
    run = Run(so.Problem(lambda x: (-2.0, g), [so.Real(0, 1)]), 0, 2)
    merit = Screen(run, so.methods.ESASS(penalty=penalty)).merit(np.zeros(1))
    assert [list(merit)] == merits(*run.analyse_many(np.zeros((1, 1))), penalty).tolist()


def test_without_a_penalty_an_infeasible_rival_bounds_nothing():
    screen = Screen(Run(ties(), 0, 9), so.methods.ESASS())
    assert screen.merit(np.full(4, 99), rival=screen.merit(np.zeros(4))) == (0, 400)


@pytest.mark.parametrize("option", [{"particles": 1}, {"noise_rate": 2}, {"upper_bound": "no"}])
def test_bad_settings_are_refused(option):
    with pytest.raises((ValueError, TypeError), match=next(iter(option))):
        so.methods.ESASS(**option)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("problem", [ties(), so.problems.get("frame_135")], ids=["ties", "frame"])
def test_the_lossless_rule_ends_at_exactly_the_unscreened_design(problem, seed):
    plain, lossless, printed = (
        so.minimize(problem, "esass", seed=seed, max_candidates=300, **rule)
        for rule in ({"upper_bound": False}, {"lossless": True}, {})
    )
    assert list(lossless.x) == list(plain.x) != list(printed.x)
    assert lossless.details == plain.details
    assert lossless.n_analyses < plain.n_analyses == 300


@pytest.mark.parametrize("method", ["bbbc", "mbbbc", "ebbbc"])
def test_memory_leaves_out_repeats_and_changes_nothing_else(method):
    every, once = [], []
    plain = so.minimize(ties(every), method, max_candidates=2000, max_analyses=2000)
    kept = so.minimize(ties(once), method, max_candidates=2000, max_analyses=2000, memory=True)
    assert list(map(tuple, once)) == list(dict.fromkeys(map(tuple, every)))
    assert kept.n_analyses + kept.n_skipped + kept.n_memory_hits == 2000
    assert kept.n_analyses < plain.n_analyses and list(kept.x) == list(plain.x)


def test_a_run_with_memory_ends_when_it_has_seen_every_design():
    result = so.minimize(so.Problem(sum, [so.Integer(0, 1)]), "bbbc", memory=True)
    assert (result.n_analyses, result.stop_reason) == (2, "stalled")
