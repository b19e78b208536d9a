"""The verdicts in the tables of the comparison, on made-up runs."""

from types import SimpleNamespace

import numpy as np
import pytest

from structopt.race import tables
from tests.race.made_up import contest_of, exact_at, run


@pytest.fixture
def rows(monkeypatch):
    shown = {}
    monkeypatch.setattr(tables, "show", lambda title, table, *_, **__: shown.update(table))
    return shown


@pytest.mark.parametrize(
    "ours, theirs, verdict",
    [
        ((1, 2), (3, 4), "wins"),
        ((3, 4), (1, 2), "loses"),
        ((1, 4), (3, 6), "ties"),
        ((3, 6), (1, 4), "ties"),
        ((1, 1), (1, 1), "ties"),
    ],
)
def test_a_duel_is_decided_only_by_intervals_that_do_not_meet(ours, theirs, verdict, rows):
    """With two seeds, the interval of a score runs from one seed's to the other's."""
    runs = {"weak": exact_at(9, 10), "auto": exact_at(*ours), "strong": exact_at(*theirs)}
    tables.show_duels("Duels", contest_of(p=runs), ["p"])
    assert (rows["p"]["best rival"].value, rows["p"]["auto"].value) == ("strong", verdict)


def test_a_duel_shows_median_gaps_in_per_cent(rows):
    runs = {
        name: [run([(1, f)]) for f in (1, middle, 9)]
        for name, middle in (("auto", 1.2), ("m", 1.5))
    }
    tables.show_duels("Duels", contest_of(p=runs), ["p"])
    gaps = [rows["p"][column].value for column in ("its gap, %", "rival's gap, %")]
    assert gaps == pytest.approx([20, 50])


def test_a_median_run_that_ends_infeasible_shows_as_none(rows):
    contest = contest_of(p={"auto": exact_at(1, 1), "m": [run([]), run([(1, 2.0)])]})
    tables.show_duels("Duels", contest, ["p"])
    tables.show_scores("Scores", contest, ["p"])
    assert rows["p"]["rival's gap, %"].value == rows["m"]["median gap, %"].value == "none"


def test_the_scores_are_listed_best_first_with_gaps_in_per_cent(rows):
    runs = {"poor": [run([(1, 1.5)]), run([(1, 1.2)]), run([])], "good": exact_at(1, 2, 3)}
    tables.show_scores("Scores", contest_of(p=runs), ["p"])
    found = [[cell.value for cell in row.values()] for row in rows.values()]
    assert list(rows) == ["good", "poor"]
    assert found == [pytest.approx([0.9, 1, 0]), pytest.approx([0, 2 / 3, 50])]


@pytest.mark.parametrize(
    "endings, median, share, met",
    [
        ([(4, 1.0), (10, 2.0), (3, 2.1)], 10, 2 / 3, True),  # on the goal at the last analysis
        ([(4, 1.0), (3, 2.1), (3, np.inf)], 11, 1 / 3, False),  # giving up early is no saving
        ([(3, 1.0), (10, 2.1)], 7, 1 / 2, False),  # half is not most
    ],
)
def test_a_goal_is_met_if_most_runs_reach_it_in_time(
    endings, median, share, met, rows, monkeypatch
):
    monkeypatch.setattr(tables, "races", lambda *_: [run([end], end[0]) for end in endings])
    tables.show_goals({"spring": (10, 2.0)}, len(endings))
    row = rows["spring"]
    assert (row["median analyses needed"].value, row["met"]) == (median, met)
    assert row["share of runs in time"].value == pytest.approx(share)


@pytest.mark.parametrize("objective, printed, change", [(2, "4", -50), (-2, "-4", 50)])
def test_a_record_is_analysed_again_and_is_negative_if_it_beats_the_paper(
    objective, printed, change, rows, monkeypatch
):
    found = SimpleNamespace(objective=objective, feasible=False)
    problem = SimpleNamespace(unit="kg", evaluate=lambda _: found)
    monkeypatch.setattr(tables, "built_in", {"p": problem})
    monkeypatch.setattr(tables, "records", lambda: {"p": SimpleNamespace(x=[], printed=printed)})
    tables.show_records()
    assert (rows["p"]["record less printed, %"], rows["p"]["feasible"]) == (change, False)
