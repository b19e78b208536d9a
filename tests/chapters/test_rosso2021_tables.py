"""Which rule judges which cell of Rosso et al. (2021), on made-up tables and runs."""

import numpy as np
import pandas as pd
import pytest

from structopt.chapters.rosso2021 import tables
from structopt.report import Cause
from structopt.report.estimates import Estimate
from structopt.report.outputs import OneRun
from tests.report.made_up import normal_scores, printed_table, verdicts_of

SCORES = normal_scores(50)
TRUSS = np.array([100, 100, 100, 100, 4, 10, 4, 10, 400, 4000.0])


def runs_of(objectives):
    """Return runs whose first variable is 7, and whose second equals the objective."""
    return pd.DataFrame({"objective": objectives, "x": [np.array([7, f]) for f in objectives]})


def judged_column(*lines):
    """Judge against runs with a mean of 10 and a deviation of 1, on a problem of optimum 3.07."""
    table = printed_table("Statistic,GA", *lines)
    tables.judge_column(table, "GA", "warren_truss", runs_of(10 + SCORES), "A cause.")
    return table


@pytest.mark.parametrize(
    "mean, expected",
    [
        ("10.47", ["differs", "differs"]),
        ("10.32", ["reproduced", "differs"]),
        ("9.68", ["reproduced", "differs"]),
        ("9.53", ["differs", "differs"]),
    ],
)
def test_a_mean_differs_on_either_side(mean, expected):
    """Two means of 50 runs lie within 1.96 √(2 / 50) = 0.39 of each other."""
    assert verdicts_of(judged_column(f"mean OF,{mean}", "sd OF,5.0")) == expected


def test_a_variable_is_counted_from_one_and_never_improved():
    table = judged_column("mean x1,7.0", "mean x2,20.0", "sd x2,5.0", "mean OF,20.0")
    assert verdicts_of(table) == ["reproduced", "differs", "differs", "differs"]


def test_the_best_run_is_the_lowest_and_the_worst_the_highest():
    table = judged_column("mean OF,10.0", "best OF,7.7", "worst OF,12.3")
    ours = [table.cells[row, "GA"].value for row in ("best OF", "worst OF")]
    assert ours == pytest.approx(10 + SCORES[[0, -1]])
    assert verdicts_of(table) == ["reproduced"] * 3


def test_a_better_worst_run_is_no_improvement_and_needs_a_cause():
    cell = judged_column("worst OF,90.0").cells["worst OF", "GA"]
    assert (cell.verdict, cell.cause) == ("differs", "a-cause")


def test_the_penalty_column_is_one_run_and_matlabs_ga_is_quoted():
    table = printed_table(
        "Statistic,PSO-SVM,PSO-Penalty,GA",
        "mean OF,12.0,12.0,12.0",
        "sd OF,1.0,1e-15,1.0",
        "best OF,7.7,12.0,7.7",
    )
    tables.judge_beam(table, dict.fromkeys(table.columns[:2], runs_of(10 + SCORES)))
    assert verdicts_of(table, None, "PSO-SVM") == ["differs", "inconclusive", "reproduced"]
    assert verdicts_of(table, None, "PSO-Penalty") == ["reproduced", "quoted", "inconclusive"]
    assert verdicts_of(table, None, "GA") == ["quoted"] * 3


@pytest.mark.parametrize("ours, verdict", [(78.00004, "reproduced"), (78.01, "differs")])
def test_a_bare_integer_has_the_digits_of_its_column(ours, verdict):
    table = printed_table("Statistic,PSO-Penalty", "mean x2,78")
    tables.judge_repeated_run(table, "PSO-Penalty", runs_of([ours] * 3))
    assert verdicts_of(table) == [verdict] and table.printed("mean x2", "PSO-Penalty") == "78"


@pytest.mark.parametrize(
    "control, cause",
    [
        (20 + SCORES, "first"),  # it removes the gap
        (16 + SCORES, "first"),  # it halves it
        (13 + SCORES, "second"),
        (40 + SCORES, "second"),  # it overshoots
        (10 + 100 * SCORES, "second"),  # it agrees only because it scatters
    ],
)
def test_a_cause_needs_a_control_that_moves_our_value_to_the_printed_one(control, cause):
    table = printed_table("Statistic,GA", "mean OF,20.0", "mean x1,9.0", "mean x2,10.0")
    judge = tables.column_judge("GA", "warren_truss")
    judge(table, runs_of(10 + SCORES))
    controls = {Cause("first", "A."): runs_of(control), Cause("second", "B."): runs_of(20 + SCORES)}
    tables.explain(table, judge, controls)
    assert [cell.cause for cell in table.cells.values()] == [cause, "unknown", ""]
    assert verdicts_of(table) == ["differs", "differs", "reproduced"]
    assert table.cells["mean OF", "GA"].value == pytest.approx(10)


def test_counting_what_other_runs_would_miss_leaves_the_table_alone():
    table = judged_column("mean OF,20.0", "mean x1,7.0", "sd OF,5.0")
    count = tables.differing(table, tables.column_judge("GA", "warren_truss"), runs_of(20 + SCORES))
    assert count.value == 1
    assert verdicts_of(table) == ["differs", "reproduced", "differs"]


def test_leaving_a_table_unchecked_changes_no_verdict_or_value():
    table = judged_column("mean OF,20.0")
    tables.leave_unchecked(table)
    cell = table.cells["mean OF", "GA"]
    assert isinstance(cell.ours, OneRun)
    assert (cell.verdict, cell.value) == ("differs", pytest.approx(10))


@pytest.mark.parametrize("weights, kept", [([3.09, 3.1, 3.08], [3.09, 3.08]), ([3.3, 3.2], [3.2])])
def test_good_runs_lie_under_the_cut_or_else_are_the_best(weights, kept):
    assert tables.good_runs(runs_of(weights))["objective"].tolist() == kept


def test_only_the_good_trusses_are_judged():
    table = printed_table(
        "Variable,mean,sd,Best", "a,7.0,0.0,7.0", "b,3.5,0.5,3.5", "OF,3.5,0.5,3.5"
    )
    tables.judge_truss_runs(table, runs_of([3.08, 3.09, 9.0]), "A cause.")
    assert verdicts_of(table) == [
        *["reproduced", "inconclusive", "reproduced"],
        *["differs"] * 3,
        *["differs"] * 3,
    ]


def test_the_mean_of_the_good_trusses_is_one_of_21_runs():
    table = printed_table("Variable,mean,sd,Best", "a,7,0,7", "b,3,0,3", "OF,3,0,3")
    tables.judge_truss_runs(table, runs_of(3 + 0.01 * normal_scores(200)), "A cause.")
    half = 1.96 * 0.01 * np.sqrt(1 / 200 + 1 / 21)
    assert np.ptp(table.cells["OF", "mean"].spread) == pytest.approx(2 * half, rel=0.1)


def test_industrial_sizes_are_judged_and_their_weights_are_no_evidence(monkeypatch):
    monkeypatch.setattr(tables.designs, "rounded_up", np.ceil)
    monkeypatch.setattr(tables.designs, "refined", np.floor)
    monkeypatch.setattr(tables.warren, "warren_weight", np.sum)
    table = printed_table(
        "Variable,Best,Trivial industrial,Best industrial", "B,1.5,2,7", "OF,1,1,1"
    )
    tables.judge_truss_designs(table, np.array([1.5]), "A cause.")
    assert verdicts_of(table) == ["reproduced", "differs", *["calibrated"] * 3]
    assert [table.cells["OF", column].value for column in table.columns] == [1.5, 2, 7]


def test_a_requested_area_gets_the_slack_of_the_sizes_that_were_rounded(monkeypatch):
    """A = 4 s (B − s) moves by 0.05 × 4 s with B, and by 0.05 × 4 (B − 2 s) with s.

    For B = 100 that is 1536 ± 0.8 at s = 4, which is exact, and 3600 ± 18 at s = 10.
    """
    monkeypatch.setattr(tables.designs, "refined", lambda _: TRUSS)
    table = printed_table(
        "Group,B exact,s exact,Requested area,B industrial,s industrial,Provided area",
        "a,100,4,1536.70,100,4,1536",
        "b,100,10,3617.90,100,10,3600",
        "c,100,4,1536.90,105,5,2000",
        "d,100,10,3618.10,100,10,3600",
    )
    tables.judge_sections(table, TRUSS)
    assert verdicts_of(table, None, "Requested area") == ["reproduced"] * 2 + ["differs"] * 2
    assert verdicts_of(table, "a") == ["quoted"] * 2 + ["reproduced"] * 4
    assert verdicts_of(table, "c") == ["quoted"] * 2 + ["differs"] * 4


def test_a_lead_is_positive_for_the_smaller_median_gap():
    runs = {"sickle": {"good": {"gap": [1.0, 2.0, 90.0]}, "poor": {"gap": [4.0, 5.0, 6.0]}}}
    assert tables.leads(runs, "good", "poor")["sickle"].value == 3
    assert tables.median_gaps(runs)["good"]["sickle"].value == 2


def test_the_chance_to_win_counts_all_pairs_and_halves_ties():
    assert tables.chance_to_win(runs_of([1, 3]), runs_of([2, 3, 4])).value == 4.5 / 6
    alike = tables.chance_to_win(runs_of(SCORES), runs_of(SCORES))
    assert alike.error == pytest.approx((101 / (12 * 50 * 50)) ** 0.5, rel=0.1)  # Mann and Whitney


def test_a_problem_is_beyond_a_bar_only_with_its_whole_interval():
    values = {"clear": Estimate(3, 1, 2, 4), "touching": Estimate(3, 1, 1, 5)}
    assert [tables.beyond(values, bar) for bar in (0, 1, 2)] == ["clear, touching", "clear", "none"]
