"""Which rule judges which cell of Gantovnik et al. (2003), on made-up tables and runs."""

import numpy as np
import pandas as pd
import pytest

from structopt.chapters.gantovnik2003 import tables
from tests.report.made_up import normal_scores, printed_table, verdicts_of


def test_an_input_is_quoted_only_if_the_code_used_it():
    table = printed_table("parameter,value", "population,20", "genes,7")
    tables.judge_inputs(table, {("population", "value"): 20, ("genes", "value"): 6})
    assert verdicts_of(table) == ["quoted", "differs"]


@pytest.mark.parametrize("printed, verdict", [("1055", "reproduced"), ("1075", "differs")])
def test_counts_are_judged_as_means_of_ten_runs_and_fewer_is_no_improvement(printed, verdict):
    """1.96 × 100 × √(1/100 + 1/10) = 65."""
    table = printed_table('method,ne,"ξ, %",M', f"GA,{printed},60.0,43")
    runs = {"ne": 1000 + 100 * normal_scores(100), "saved": np.full(100, 60.0)}
    tables.judge_counts(table, "GA", runs)
    assert verdicts_of(table) == [verdict, "reproduced"]


def test_one_long_run_counts_in_full():
    table = printed_table("method,ni", "GA,20")
    tables.judge_counts(table, "GA", {"ni": [10] * 9 + [110]})
    assert table.cells["GA", "ni"].value == 20


def test_the_printed_design_meets_our_lightest_and_its_angle_is_no_evidence(monkeypatch):
    """The critical margin is that of the constraint nearest its limit."""
    monkeypatch.setattr(tables, "responses", lambda _: np.array([[40.0, -0.5, -0.25]]))
    monkeypatch.setattr(tables, "fitness", lambda _: np.array([-0.2]))
    table = printed_table("method,x1,x2,v,Ccr,M,Φ", "GA,1.00,0.0052,1111100,0.25,43.0,-0.2")
    designs = [np.array([2, 2, 0, 0, 0, 0, 0, 5, 0.1]), np.array([1, 1, 1, 1, 1, 0, 0, 85, 0.0052])]
    tables.judge_design(table, "GA", pd.DataFrame({"x": designs, "mass": [50, 40]}))
    assert verdicts_of(table) == ["calibrated", *["reproduced"] * 3, "differs", "reproduced"]
    assert table.cells["GA", "x1"].value == pytest.approx(1)


def test_a_summary_takes_means_over_all_runs_with_the_failures():
    runs = pd.DataFrame({"success": [True, True, False], "ne": [1, 2, 9], "saved": [0, 0, 30.0]})
    row = tables.summary({"GA": runs})["GA"]
    found = [row[column].value for column in ("successes", "analyses", "ξ, %")]
    assert found == pytest.approx([2 / 3, 4, 10])
    assert row["analyses per success"].value == 6


def study_of(successes, failures, cost, cost_of_failure=None):
    spent = [cost] * successes + [cost_of_failure or cost] * failures
    return pd.DataFrame({"success": [True] * successes + [False] * failures, "ne": spent})


def test_an_input_of_one_digit_is_quoted_though_its_rounding_is_wide():
    table = printed_table("parameter,value", "plies,1")
    tables.judge_inputs(table, {("plies", "value"): 1.0})
    assert verdicts_of(table) == ["quoted"]


def test_another_shell_neither_confirms_nor_refutes_and_declared_cells_stay():
    table = printed_table("method,a,b,c,d", "GA,10.0,10.0,10.0,0.0")
    for column, ours in {"a": 10.0, "b": 20.0, "c": 10.0}.items():
        table.exact("GA", column, ours)
    table.calibrated("GA", "c", "Fitted.")
    table.quote("GA", "d", "By definition.")
    tables.set_apart(table)
    assert verdicts_of(table) == ["not comparable"] * 2 + ["calibrated", "quoted"]
    assert (table.cells["GA", "b"].value, table.cells["GA", "b"].cause) == (20, "other-shell")


def test_an_interval_ends_where_its_column_does():
    table = printed_table('method,ni,"ζ, %"', "GA,53690,86.1")
    runs = pd.DataFrame({"ni": [2000] * 3 + [500_000] * 27, "ne": [100] * 29 + [90_000]})
    tables.judge_counts(table, "GA", runs)
    tables.judge_saving(table, "GA", runs, runs)
    before = [cell.spread for cell in table.cells.values()]
    assert before[0][1] > 500_000 and before[1][1] > 100
    tables.set_apart(table)
    after = [cell.spread for cell in table.cells.values()]
    assert after == [(before[0][0], 500_000), (before[1][0], 100)]


@pytest.mark.parametrize(
    "runs, outcome, tests",
    [
        (study_of(15, 15, 100), 5, [True, True]),
        (study_of(0, 30, 300), 0, [True, False]),
        (study_of(0, 3, 100), 0, [True, None]),  # so few cheap failures rule out no gain
        (study_of(30, 0, 2000), 0.5, [False, False]),
    ],
)
def test_a_saving_must_hold_per_run_and_per_success(runs, outcome, tests):
    reading = tables.saving("GA", "printed", "literal", runs, study_of(30, 0, 1000))
    assert (reading.outcome.value, reading.tests) == (pytest.approx(outcome), tests)
    assert reading.outcome.low <= reading.outcome.value <= reading.outcome.high


def test_studies_without_a_success_have_no_cost_per_success_and_a_finite_gain():
    failed = study_of(0, 1, 100)
    assert tables.per_success(failed) == "no success"
    for runs in (failed, study_of(1, 0, 100)):
        assert np.isfinite(list(vars(tables.gain(runs, failed)).values())).all()


def test_speed_leaves_out_the_failures_and_needs_three_successes():
    baseline = study_of(10, 0, 100)
    assert tables.speed(study_of(3, 7, 25, 9999), baseline, "ne").value == 0.25
    assert tables.speed(study_of(2, 8, 25), baseline, "ne") is None
    assert tables.speed(baseline, study_of(0, 8, 25), "ne") is None


def test_a_run_is_on_a_laminate_whatever_its_ribs():
    ranking = np.array([[gene] * 7 + [85, 0.01, 40] for gene in (1, 2, 3)])
    runs = {"x": [np.array([gene] * 7 + [5, 0.1]) for gene in (1, 2, 2, 3)]}
    found = tables.endings(runs, ranking)
    assert (found["right laminate"].value, found["runner-up"].value) == (0.25, 0.5)
