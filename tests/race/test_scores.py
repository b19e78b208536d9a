"""The measures of a contest, on made-up runs."""

import numpy as np
import pytest

import structopt as so
from structopt.race import scores
from structopt.race.scores import Contest
from tests.race.made_up import contest_of, exact_at, run


def test_the_measures_keep_failed_runs_in():
    """Against -10, one run is exact at analysis 6, one 5 % off from 1 and one never feasible."""
    runs = [run([(2, -5), (6, -10)], 10), run([(1, -9.5)], 7), run([], 10)]
    contest = Contest({"p": {"m": runs}}, {"p": 10}, {"p": -10.0})
    assert contest.expected("p", "m", 0.01) == 6 + 7 + 10
    assert contest.expected("p", "m", 0.1) == (6 + 1 + 10) / 2
    assert contest.expected("p", "m", -0.1) == np.inf
    row = contest.table().loc["p", "m"]
    assert row["score"] == pytest.approx((5 / 10 + 1 / 7 + 0) / 3)
    assert row[["feasible", "hits", "median gap, %"]].tolist() == pytest.approx([2 / 3, 1 / 3, 5])


@pytest.mark.parametrize("reference, objective, gap", [(4, 5, 0.25), (-4, -3, 0.25), (0, 3, 3)])
def test_a_gap_is_a_share_of_the_reference_or_a_difference_from_zero(reference, objective, gap):
    contest = contest_of(reference, p={"m": [run([(1, objective)])]})
    assert contest.gaps("p", "m").tolist() == [gap]


@pytest.mark.parametrize("met", range(8))
def test_the_seven_targets_fall_from_ten_per_cent_by_half_decades(met):
    edges = [1, 0.1, 0.0316, 0.01, 0.00316, 0.001, 0.000316, 0.0001, 0]
    runs = [run([(1, 1 + gap)]) for gap in (0.99 * edges[met], 1.01 * edges[met + 1])]
    assert contest_of(p={"m": runs}).profile("p", "m") == pytest.approx(np.full((2, 10), met / 7))


def test_a_gap_on_the_target_is_a_hit():
    row = contest_of(p={"m": [run([(3, 1.25)])]}).table(target=0.25).loc["p", "m"]
    assert (row["hits"], row["expected analyses"]) == (1, 3)


def test_a_score_is_the_mean_over_problems_and_its_error_is_that_over_seeds():
    """The seeds score 1 and 0.2 on one problem, and 0.2 and 1 on the other: 0.6 each."""
    contest = contest_of(p={"m": exact_at(1, 9)}, q={"m": exact_at(9, 1)})
    one, both = contest.score(["p"], "m"), contest.score(["p", "q"], "m")
    assert (one.value, one.low, one.high) == pytest.approx((0.6, 0.2, 1))
    assert (both.value, both.error) == pytest.approx((0.6, 0))


def test_one_bad_problem_lowers_a_score_in_proportion():
    good = {"m": exact_at(1)}
    contest = contest_of(p=good, q=good, r={"m": [run([])]})
    assert contest.score(["p", "q", "r"], "m").value == pytest.approx(2 / 3)


def test_feasible_endings_are_pooled_over_problems():
    contest = contest_of(p={"m": exact_at(1, 1)}, q={"m": [run([]), run([(1, 99)])]})
    assert contest.feasible(["p", "q"], "m").value == 0.75


def test_joined_contests_keep_the_runs_and_the_reference_of_each_problem():
    both = contest_of(1.0, p={"m": [run([(1, 3.0)])]}) | contest_of(2.0, q={"m": [run([(1, 3.0)])]})
    assert [both.median_gap([problem], "m") for problem in both.budgets] == [200, 50]


def test_methods_rank_by_score_then_by_median_gap_and_only_if_they_ran_everywhere():
    everywhere = {
        "far": [run([(1, 3.0)])] * 3,
        "near": [run([(1, 2.0)]), run([(1, 2.0)]), run([(1, 99.0)])],
        "late": exact_at(10, 10, 10),  # scores 0.1
        "early": [run([(1, 1.05)])] * 3,  # scores 1/7, although it ends further off
    }
    contest = contest_of(p=everywhere | {"absent": exact_at(1, 1, 1)}, q=everywhere)
    assert contest.ranked(["p", "q"]) == ["early", "late", "near", "far"]


@pytest.mark.parametrize("found, reference", [([[(1, 7)], [(1, 3)], []], 3), ([[], [], []], 0)])
def test_without_a_record_gaps_are_measured_from_the_best_run(found, reference, monkeypatch):
    played = [[run(steps)] for steps in found]
    monkeypatch.setattr(scores, "parallel_map", lambda *_: played)
    problem = so.Problem(lambda x: x[0], [so.Real(0, 9)], name="p")
    contest = scores.compare(dict.fromkeys("abc", "pso"), [problem], 1)
    assert contest.references == {"p": reference}
