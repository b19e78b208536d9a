"""The verdicts on Table 1 of Hasançebi and Kazemzadeh Azad (2014), and the fit behind them."""

from types import SimpleNamespace

import numpy as np
import pytest

import structopt as so
from structopt.chapters.hasancebi2014 import study, tables
from structopt.mechanics import w_shapes
from structopt.problems.braced_frame import DENSITY, LEVELS
from structopt.report import Paper
from tests.report.made_up import printed_table, verdicts_of


def test_no_cell_is_evidence_and_an_infeasible_design_names_its_worst_limit(monkeypatch):
    problem = SimpleNamespace(
        constraint_names=["stress", "drift"],
        evaluate=lambda x: SimpleNamespace(
            objective=50.0, constraints=[-0.5, 0.25], max_violation=0.25, feasible=x[0] == "heavy"
        ),
    )
    monkeypatch.setattr(so.problems, "get", lambda _: problem)
    sections = [f"{group},heavy,light" for group in range(10)]
    table = printed_table(",A,B", *sections, "Weight (ton),50.0,40.0", "Analyses,900,800")
    tables.judge_designs(table)
    assert verdicts_of(table) == ["quoted"] * 20 + ["calibrated"] * 2 + ["quoted"] * 2
    sound, failing = (table.cells["Weight (ton)", column] for column in "AB")
    assert "over its limit" not in sound.note
    assert failing.value == 50 and "the drift is 25 % over its limit" in failing.note


def test_the_fit_recovers_the_geometry_that_made_the_weights():
    """Columns split 2, 3, 4 and 6; each storey has 22 beams of 5 m and 8 braces of 7 m."""
    table = Paper("hasancebi2014").table(1)
    metres = np.r_[LEVELS[-1] * np.array([2, 3, 4, 6]), [22 * 5] * 3, [8 * 7] * 3]
    for column, sections in tables.printed_designs(table).items():
        table.text["Weight (ton)"][column] = str(DENSITY * w_shapes().pick(sections)["A"] @ metres)
    best = tables.fit_geometry(table, [[0, 1, 2]])[0]
    assert best.columns == (2, 3, 4, 6)
    assert (best.error, best.beam, *best.braces) == pytest.approx((0, 5, 7), abs=1e-8)


def test_runs_judge_weights_and_three_counts_and_blame_the_order_only_if_it_closes_the_gap():
    table = Paper("hasancebi2014").table(1)

    def around(name, weights=(0.9, 1, 1.1), counts=(0.9, 1, 1.1)):
        weight, count = table.values([study.WEIGHT, study.ANALYSES], name)
        return {"objective": weight * np.array(weights), "n_analyses": count * np.array(counts)}

    runs = {name: around(name) for name in table.columns}
    by_area, low = dict(runs), (0.7, 0.8, 0.9)
    runs["UPSO"] = around("UPSO", low)
    runs["ESASS"] = by_area["ESASS"] = around("ESASS", low)
    runs["UBB-BC"] = around("UBB-BC", counts=(0.2, 0.5, 2))
    tables.judge_runs(table, runs, by_area)
    assert verdicts_of(table, study.WEIGHT) == ["differs", *["reproduced"] * 3, "differs"]
    counts = ["quoted", "inconclusive", "reproduced", "reproduced", "quoted"]
    assert verdicts_of(table, study.ANALYSES) == counts
    swarm, esass = (table.cells[study.WEIGHT, name] for name in ("UPSO", "ESASS"))
    assert (swarm.cause, esass.cause) == ("order-of-sections", "unknown")
    assert "over its limit" in esass.note


def test_each_pair_is_compared_at_the_smaller_of_its_printed_counts():
    """ESASS has 60 t at 100 analyses and 40 t at 200; its rivals have 50 t and 30 t there."""
    table = printed_table(",A,B,ESASS", "Analyses,100,300,200")

    def run(*steps):
        return {"improvements": [np.array(steps)]}

    esass = run((1, 60), (150, 40), (250, 1))
    rivals = {"A": run((1, 50), (150, 1)), "B": run((1, 90), (200, 30), (250, 1))}
    assert tables.against(table, esass, rivals).value == pytest.approx(100 / 80)
    assert tables.against(table, esass, {"A": rivals["A"]}).value == pytest.approx(60 / 50)


def test_only_the_big_bang_methods_run_to_a_stopping_rule_and_all_on_fresh_seeds(monkeypatch):
    monkeypatch.setattr(study, "CANDIDATES", 120)
    for name, runs in study.columns(1, "catalogue", budget=130).items():
        stop = "candidates" if name in study.BIG_BANG else "budget"
        assert runs[["seed", "stop_reason"]].values.tolist() == [[100, stop]]


@pytest.mark.parametrize("lossless", [False, True])
def test_a_run_that_is_cut_short_afterwards_is_the_run_that_stopped_there(lossless):
    cut = study.stopped_at(study.rerun("ESASS", 2, 70, particles=5, lossless=lossless), 60)
    stopped = study.rerun("ESASS", 2, 70, particles=5, lossless=lossless, max_candidates=60)
    assert cut.equals(stopped[cut.columns]) and cut["n_skipped"].min() > 0


def test_the_traced_candidates_are_those_of_a_plain_run():
    weights, analysed, _ = study.trace_candidates(80)
    plain = so.minimize(so.problems.get("frame_135"), "esass", penalty=1, max_candidates=80)
    assert np.compress(analysed, weights).tolist() == plain.history["objective"].tolist()
    assert (len(weights), analysed.count(False)) == (80, plain.n_skipped)


def test_an_oversized_brace_is_idle_and_each_depth_has_one_lightest_shape():
    light, heavy = (["W24X84"] * 7 + ["W8X31", brace, "W8X31"] for brace in ("W6X9", "W40X149"))
    assert np.argmax(tables.brace_ratios(light)) == np.argmin(tables.brace_ratios(heavy)) == 1
    lightest = tables.lightest_of_each_depth()
    assert len(lightest) == 17 and {"W4X13", "W6X8.5", "W21X44", "W44X230"} <= lightest
