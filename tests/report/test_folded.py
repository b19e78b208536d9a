"""A judged table and its figure, as the reader gets them."""

import html
import re

import numpy as np
import pytest

from structopt import report
from structopt.report import against, layout, verdicts
from tests.report.made_up import printed_table


@pytest.fixture
def table():
    table = printed_table(",a,b,c,d", "r,1.0,20.0,-,7", "s,2,3,4,5")
    table.exact("r", "a", 1.12, slack=0.1)
    table.single_run("r", "b", [30.0, 31.0, 35.0], why="A cause.")
    table.quote("r", "d", "An input.")
    table.quote("s", None, "Another program.")
    return table


def lines(markup):
    rows = re.findall(r"<tr.*?</tr>", markup)
    cells = (re.findall(r"<t[dh].*?>(.*?)</t[dh]>", row) for row in rows)
    return [[html.unescape(re.sub("<.*?>", "", cell)) for cell in row] for row in cells]


def test_a_cell_has_one_line_and_only_an_exception_has_a_mark(table, monkeypatch):
    shown = {}
    monkeypatch.setattr(verdicts, "emit", lambda data, **_: shown.update(data))
    table.show("A title")
    markup = shown["text/html"]
    assert lines(markup)[1:] == [
        ["r", "printed", "1.0", "20.0", "-", "7"],
        ["", "ours", "1.12", "1\N{NO-BREAK SPACE}31.0", "", ""],
        ["", "from", "", "30.0", "", ""],
        ["", "to", "", "35.0", "", ""],
        ["s", "printed", "2", "3", "4", "5"],
    ]
    notes = [re.sub("<.*?>", "", note) for note in re.findall("<li>.*?</li>", markup)]
    assert notes == [
        "Differs. A cause.",
        "Quoted (r, d): An input.",
        "Quoted (in s): Another program.",
    ]
    assert '<details class="so-fold">' in markup


@pytest.mark.parametrize("seed", range(20))
def test_blocks_keep_every_column_in_order_and_fit_the_page(seed):
    rng = np.random.default_rng(seed)
    widths, beside = rng.integers(3, 30, rng.integers(1, 25)).tolist(), int(rng.integers(5, 30))
    blocks = layout.blocks(widths, beside)
    assert sum(blocks, []) == list(range(len(widths)))
    assert all(beside + sum(widths[i] for i in block) <= layout.PAGE for block in blocks)
    assert (len(blocks) == 1) == (beside + sum(widths) <= layout.PAGE)


def test_a_wide_table_repeats_its_labels_in_even_blocks():
    markup = layout.html_table("Wide", map(str, range(10)), {"row": ["1" * 10] * 10})
    assert [line for line in lines(markup) if line[0]] == [["row", *["1" * 10] * 5]] * 2


def test_the_figure_puts_each_value_where_the_table_has_it(table, monkeypatch):
    drawn = []
    monkeypatch.setattr(against, "figure", lambda drawing, *_: drawn.append(drawing))
    panel = report.Panel(table, "Weight", {"B": ("r", "b"), "D": ("r", "d")})
    report.printed_against_ours(panel, caption="", alt="")
    assert [(m.get_label(), m.get_xydata().tolist()) for m in drawn[0].axes[0].lines] == [
        ("printed", [[20, 0]]),
        ("ours", [[31, 0]]),
        ("range of our runs", [[30, 0], [35, 0]]),
        ("printed", [[7, 1]]),
    ]
    with pytest.raises(ValueError, match="one to three"):
        report.printed_against_ours(caption="", alt="")


@pytest.mark.parametrize(("ours", "ticks"), [(5.0, [5, 10, 20]), (0.9, [1, 10])])
def test_a_logarithmic_axis_has_enough_labels_to_be_read(monkeypatch, ours, ticks):
    drawn = []
    monkeypatch.setattr(against, "figure", lambda drawing, *_: drawn.append(drawing))
    table = printed_table(",a", "r,20.0")
    table.exact("r", "a", ours, why="A cause.")
    panel = report.Panel(table, "Analyses", {"A": ("r", "a")}, log=True)
    report.printed_against_ours(panel, caption="", alt="")
    axes = drawn[0].axes[0]
    low, high = axes.get_xlim()
    shown = [tick for tick in axes.get_xticks() if low <= tick <= high]
    assert shown == ticks
