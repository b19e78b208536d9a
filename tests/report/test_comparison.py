import numpy as np
import pytest
from scipy import stats

from structopt import report
from structopt.report import comparison

CELL = ("Start 1", "MAM value")  # printed as 0.01311


@pytest.fixture
def table():
    return report.Paper("dong2021").table(3)


@pytest.mark.parametrize(
    "ours, options, verdict",
    [
        (0.013114, {}, "reproduced"),
        (0.013104, {}, "differs"),
        (0.013104, {"slack": 2e-6}, "reproduced"),
        (0.0127, {"better": "lower"}, "improved"),
        (0.0140, {"better": "lower"}, "differs"),
        (np.nan, {"better": "higher"}, "differs"),
    ],
)
def test_a_deterministic_value_is_judged_by_its_printed_digits(table, ours, options, verdict):
    table.exact(*CELL, ours, **options)
    assert table.cells[CELL].verdict == verdict
    assert bool(table.cells[CELL].note) == (verdict == "differs")


@pytest.mark.parametrize("top, verdict", [(0.0132, "reproduced"), (0.0130, "differs")])
def test_one_run_is_judged_by_our_range(table, top, verdict):
    table.single_run(*CELL, [0.0100, 0.0127, top])
    assert table.cells[CELL].verdict == verdict


def test_a_printed_mean_gets_the_textbook_prediction_interval(table):
    sample = np.random.default_rng(0).normal(size=200)
    table.statistic(*CELL, sample, np.mean, runs=50)
    half = 1.96 * sample.std() * np.sqrt(1 / 200 + 1 / 50)
    assert table.cells[CELL].spread == pytest.approx(
        sample.mean() + np.array([-half, half]), abs=0.03
    )


def test_declared_verdicts_need_a_reason_and_a_computation(table):
    with pytest.raises(ValueError, match="needs a note"):
        table.quote(*CELL, " ")
    with pytest.raises(ValueError, match="compute our value first"):
        table.misprint(*CELL, "a slip")
    with pytest.raises(ValueError, match="no misprint"):
        table.misprint(*CELL, "a slip", ours=0.01311)
    with pytest.raises(ValueError, match="no verdict yet"):
        table.show("Table 3")


def test_notes_stay_text(table, monkeypatch):
    shown = []
    monkeypatch.setattr(comparison, "emit", lambda data, **_: shown.append(data["text/html"]))
    table.quote(None, None, "<script>")
    table.show("a < b")
    assert "<script>" not in shown[0] and "a &lt; b" in shown[0]


def test_estimates_agree_with_textbook_intervals():
    sample = np.random.default_rng(1).normal(size=400)
    assert report.estimate(sample, np.mean).error == pytest.approx(stats.sem(sample), rel=0.06)
    assert report.difference(sample + 1, sample).high == pytest.approx(
        1 + 2.77 * stats.sem(sample), abs=0.02
    )
    ours, theirs = (
        report.share([True] * 9 + [False]),
        stats.binomtest(9, 10).proportion_ci(method="wilson"),
    )
    assert (ours.low, ours.high) == pytest.approx(theirs, abs=1e-4)
