"""Figures and tables of the comparison."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from structopt.report.contest.scores import SCORE_ATOL, Contest
from structopt.report.drawing import flowchart
from structopt.report.figures import COLOURS, subplots
from structopt.report.outputs import Unchecked, show

HIGHLIGHTS = ("blue", "green", "orange", "purple", "sky")


def profiles(contest: Contest, groups: Mapping[str, Sequence[str]]) -> Any:
    """Draw a data profile per group: `auto` and its five best rivals in colour, the rest grey."""
    columns = min(len(groups), 2)
    rows = -(-len(groups) // columns)
    drawing, panels = subplots(rows, columns, size=(8, 3.3 * rows), squeeze=False)
    for axes, (title, problems) in zip(panels.flat, groups.items(), strict=False):
        colours = iter(HIGHLIGHTS)
        for method in contest.ranked(problems):
            curve = np.mean([contest.profile(p, method) for p in problems], axis=(0, 1))
            colour = "red" if method == "auto" else next(colours, None)
            style: dict[str, Any] = {"color": "0.8", "linewidth": 0.8, "zorder": 1}
            if colour:
                style = {"color": COLOURS[colour], "label": method, "linewidth": 1.5}
            axes.step(np.arange(1, len(curve) + 1), curve, where="post", **style)
        axes.set(title=title.capitalize(), xlabel="Analyses", ylabel="Share of targets met")
        axes.set(xlim=(0, len(curve)), ylim=(0, 1.02))
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2), ncols=3, columnspacing=1)
    for axes in panels.flat[len(groups) :]:
        axes.set_axis_off()
    return drawing


def profile_data(contest: Contest, groups: Mapping[str, Sequence[str]]) -> dict[str, Any]:
    """Return the mean height of each curve of `profiles`."""
    return {
        f"{title}, {method}": contest.score(problems, method)
        for title, problems in groups.items()
        for method in contest.ranked(problems)
    }


def expected_analyses(contest: Contest, problems: Sequence[str], target: float) -> Any:
    """Draw a grid of expected analyses, with the count of hits; the best of a column is bold."""
    methods = contest.ranked(problems)
    cells = np.array([[contest.expected(p, m, target) for p in problems] for m in methods])
    size = (max(4.5, 1.2 + 0.62 * len(problems)), 1.3 + 0.34 * len(methods))
    drawing, axes = subplots(size=size)
    behind = np.log10(cells / np.minimum(cells.min(axis=0), 1e300))
    axes.imshow(np.ma.masked_invalid(behind), cmap="Blues_r", vmin=-2, vmax=2.5, aspect="auto")
    for (row, column), value in np.ndenumerate(cells):
        hits = np.sum(contest.gaps(problems[column], methods[row]) <= target)
        text = f"{value:,.0f}\n({hits})" if hits else "–"
        weight = "bold" if behind[row, column] == 0 else "normal"
        axes.text(column, row, text, ha="center", va="center", size=7.5, weight=weight)
    axes.set_xticks(range(len(problems)), problems, rotation=35, ha="left", rotation_mode="anchor")
    axes.set_yticks(range(len(methods)), methods)
    axes.tick_params(length=0, labeltop=True, labelbottom=False, labelsize=9)
    axes.set_xticklabels(problems, rotation=35, ha="left", rotation_mode="anchor")
    axes.spines[:].set_visible(False)
    return drawing


def show_scores(title: str, contest: Contest, problems: Sequence[str]) -> None:
    """Show each method's score, its share of feasible endings and its median gap."""
    rows = {}
    for method in contest.ranked(problems):
        gaps = [contest.gaps(problem, method) for problem in problems]
        rows[method] = {
            "score": contest.score(problems, method),
            "feasible endings": contest.feasible(problems, method),
            "median gap, %": Unchecked(100 * np.median(gaps)),
        }
    formats = {"score": ".2f", "feasible endings": ".2f", "median gap, %": "z.2f"}
    show(title, rows, formats, atol=SCORE_ATOL)


def show_duels(title: str, contest: Contest, problems: Sequence[str]) -> None:
    """Show `auto` beside its best rival on each problem, with a verdict from the two scores."""
    rows = {}
    for problem in problems:
        rival = next(method for method in contest.ranked([problem]) if method != "auto")
        ours, theirs = (contest.score([problem], method) for method in ("auto", rival))
        verdict = (
            "wins" if ours.low > theirs.high else "loses" if ours.high < theirs.low else "ties"
        )
        rows[problem] = {
            "score of auto": ours,
            "its gap, %": Unchecked(100 * np.median(contest.gaps(problem, "auto"))),
            "best rival": Unchecked(rival),
            "rival's score": theirs,
            "rival's gap, %": Unchecked(100 * np.median(contest.gaps(problem, rival))),
            "auto": Unchecked(verdict),
        }
    show(title, rows, dict.fromkeys(next(iter(rows.values())), "z.2f"), atol=SCORE_ATOL)


def plan() -> Any:
    """Draw the steps of `auto`."""
    drawing, axes = subplots(size=(7, 4.4))
    steps = [
        "Analyse a start",
        "SQP on all ordered variables, rounding the listed ones",
        "SQP on the real variables",
        "Search on the models of the constraints",
        "Did a discrete variable move?",
        "Next tactic: hop, restart, blur or breed",
    ]
    flowchart(axes, steps, [(4, 2, "yes"), (5, 1, "until the budget ends")])
    return drawing
