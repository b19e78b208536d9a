"""Which rule judges which cell of Papadrakakis et al. (1998), on made-up tables and runs."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from structopt.chapters.papadrakakis1998 import tables
from tests.report.made_up import printed_table, verdicts_of

HEADER = "Method,Steps,Patterns,Predictions,Analysis s,Training s,ES-NN s,Total s,Volume,Flag"
RUNS = {  # two runs that end at volumes of 300 and 310
    "problem": "made up",
    "objective": [300.0, 310.0],
    "feasible": True,
    "stop_reason": "converged",
    "n_analyses": [50, 60],
    "n_predictions": [70, 80],
    "iterations": [5, 7],
    "patterns": 40,
    "seconds": 1.0,
    "seconds_per_analysis": 0.5,
    "training_seconds": 2.0,
    "search_seconds": 1.0,
}


@pytest.fixture
def judged():
    def judge(line, name="square_plate_10", label=None, controls=(), **changes):
        table = printed_table(HEADER, line)
        runs = {label or table.rows[0]: pd.DataFrame(RUNS | changes)}
        for key, control in dict(controls).items():
            runs[f"{table.rows[0]}|{key}"] = pd.DataFrame(RUNS | control)
        tables.judge_optimizers(table, name, runs)
        return {column: cell for (_, column), cell in table.cells.items()}

    return judge


@pytest.mark.parametrize(
    "volume, feasible, name, verdict",
    [
        (305, True, "square_plate_10", "reproduced"),
        (290, True, "square_plate_10", "differs"),
        (320, True, "square_plate_10", "differs"),
        (320, False, "square_plate_10", "differs"),
        (305, True, "square_plate_5", "calibrated"),
    ],
)
def test_an_optimum_of_another_model_never_improves_and_is_no_evidence_if_fitted(
    judged, volume, feasible, name, verdict
):
    cells = judged(f"ES,55,-,-,-,-,-,99,{volume},", name, feasible=[True, feasible])
    found = {column: cell.verdict for column, cell in cells.items()}
    assert found == {"Volume": verdict, "Steps": "calibrated", "Total s": "quoted"}


@pytest.mark.parametrize("feasible, verdict", [(True, "differs"), (False, "reproduced")])
def test_a_printed_violation_is_reproduced_by_half_of_our_runs(judged, feasible, verdict):
    cells = judged("MP-ESA,55,-,-,-,-,-,99,290,(v)", feasible=[True, feasible])
    assert cells["Flag"].verdict == verdict
    assert "ended infeasible" in cells["Volume"].note
    assert (cells["Steps"].verdict, cells["Steps"].value) == ("quoted", 6)


@pytest.mark.parametrize(
    "controls, cause",
    [
        ({}, "unknown"),
        ({"wider": {"objective": [295.0, 320]}}, "unknown"),
        ({"wider": {"objective": [280.0, 285]}}, "width-of-bounds"),
        ({"wider": {}, "stricter": {"objective": [289.0, 300]}}, "stopping-rule"),
        ({"longer": {"objective": [280.0, 300]}}, "unknown"),
    ],
)
def test_a_cause_is_named_only_if_its_control_reaches_the_printed_value(judged, controls, cause):
    assert (
        judged("GT 40,-,40,75,80.0,15.0,5.0,100,290,", controls=controls)["Volume"].cause == cause
    )


@pytest.mark.parametrize(
    "feasible, verdict", [(2, "reproduced"), (1, "inconclusive"), (0, "differs")]
)
def test_a_design_printed_as_feasible_agrees_only_if_ours_are_feasible(feasible, verdict):
    table = printed_table(HEADER, "GT 40,-,40,75,80.0,15.0,5.0,100,305,")
    runs = pd.concat([pd.DataFrame(RUNS)] * 2).assign(feasible=np.arange(4) < feasible)
    tables.judge_optimizers(table, "square_plate_5", {"GT 40": runs})
    assert table.cells["GT 40", "Volume"].verdict == verdict


@pytest.mark.parametrize(
    "stops, cause",
    [(["budget", "max_predictions"], "our cap"), (["budget", "converged"], "unknown")],
)
def test_the_cap_is_blamed_for_a_count_only_if_it_stopped_every_run(judged, stops, cause):
    cell = judged("GT 40,-,40,99,80.0,15.0,5.0,100,305,", stop_reason=stops)["Predictions"]
    assert (cell.verdict, cell.value) == ("differs", 75) and cause in cell.note


@pytest.mark.parametrize(
    "times, misprints, cause",
    [
        ("80.0,15.0,5.6,100", {}, ""),
        ("80.0,15.0,5.7,100", {}, "inconsistent-sum-of-times"),
        ("80.0,15.0,4.3,100", {}, "inconsistent-sum-of-times"),
        ("800.0,15.0,5.0,100", {"Analysis s": 80}, ""),
    ],
)
def test_only_a_time_above_its_total_is_a_misprint(judged, times, misprints, cause):
    """Rounding explains up to 3 × 0.05 + 0.5 s. Ours are 40 × 0.5, 2, 1 and their sum."""
    cells = judged(f"GT 40,-,40,75,{times},305,")
    ours = {"Patterns": None, "Analysis s": 20, "Training s": 2, "ES-NN s": 1, "Total s": 23}
    assert {c: cells[c].value for c in ours} == pytest.approx(ours | misprints)
    assert cells["Total s"].cause == cause
    for column in ours:
        assert cells[column].verdict == ("misprint" if column in misprints else "quoted")


def test_a_control_that_did_not_search_explains_no_count():
    runs = {"OT 9, 4 units": {"n": [80]}, "OT 9, 4 units|shorter": {"n": [1]}}
    assert tables.cause_of(50, runs, "OT 9, 4 units", "n", tables.SEARCH).key == "unknown"


@pytest.mark.parametrize("row", ["UT(c) 100 read as GT(c)", "UT(c) 100 again"])
def test_a_row_that_we_relabel_says_so(judged, row):
    """The second name is that in a copy of the book made with the release."""
    times = "-,40,75,80.0,15.0,5.0,100,305,"
    cell = judged(f"{row},{times}", label="GT(c) 100")["Training s"]
    assert "as GT(c)" in cell.note and cell.cause.startswith("inconsistent-")
    assert judged(f"UT(c) 100,{times}")["Training s"].cause == ""


@pytest.mark.parametrize(
    "row, label", [("OT 130(1)", "OT 130, 20 units"), ("OT(c) 130(5)", "OT(c) 130")]
)
def test_a_numbered_row_counts_the_hidden_layers_from_one(row, label):
    """They have 20, 22, ... units, and the fifth is the chosen one."""
    assert tables.label_of("twenty_storey_frame", row) == label


def test_each_network_meets_the_runs_of_its_size_with_testing_errors_in_per_cent():
    sizes = range(4, 15, 2)
    header = "Units,OT RMS error,OT testing error,GT RMS error,GT testing error"
    table = printed_table(header, *(f"{n},{n}.0,{n}.0,{n}.0,{n}.0" for n in sizes))
    runs = {
        f"{kind} 40" + f", {n} units" * (n != 12): pd.DataFrame(
            {"rms_error": [n * scale], "scaled_test_error": [n * scale / 100]}
        )
        for kind, scale in (("OT", 1.0), ("GT", 0.5))
        for n in sizes
    }
    tables.judge_networks(table, "connecting_rod_4", runs)
    assert verdicts_of(table) == ["reproduced", "reproduced", "differs", "differs"] * 6
    for kind in ("RMS", "testing"):
        printed, ours = tables.gaussian_errors(table, kind)
        assert printed.tolist() == list(sizes)
        assert ours == pytest.approx(printed / 2)


def test_a_run_that_has_stopped_keeps_its_last_best():
    runs = {"best": [np.array([9.0, 8, 7, 6]), np.array([5.0, 4])]}
    assert tables.best_after(runs, [1, 3]).tolist() == [[9, 7], [5, 4]]


@pytest.mark.parametrize("folds, change", [((), 50), ((1,), np.nan), ((2,), np.nan)])
def test_a_finer_mesh_is_compared_by_its_peak_stress(folds, change, monkeypatch):
    """The stress rises from 0.8 to 1.2 times the limit."""

    def get(_, refine=1):
        found = SimpleNamespace(failed=refine in folds, constraints=[{1: -0.2, 2: 0.2}[refine]])
        return SimpleNamespace(evaluate=lambda _: found)

    monkeypatch.setattr(tables, "get", get)
    assert tables.finer_mesh("made up", np.zeros(1)) == pytest.approx(change, nan_ok=True)
