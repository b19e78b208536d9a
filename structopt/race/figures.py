"""Figures of the comparison."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from structopt import problems as built_in
from structopt.core import Array
from structopt.problems.truss_18 import GROUP_18, cantilever_18
from structopt.race.records import records
from structopt.race.scores import Contest
from structopt.report import COLOURS, subplots
from structopt.report.drawing import draw_truss, flowchart

HIGHLIGHTS = 5  # the rivals that a profile names
# A method looks the same in every figure: its family has a colour, and each member a line style.
FAMILIES = {
    "red": ("auto",),
    "blue": ("slsqp", "mma", "cobyqa"),
    "green": ("emam", "mam", "esass", "sass"),
    "orange": ("ebbbc", "mbbbc", "bbbc"),
    "purple": ("cmaes", "es", "es_nn"),
    "sky": ("pso", "de", "pso_svm", "firefly"),
    "black": ("ga_memory", "ga", "pymoo_ga"),
}
LINES = ("-", "--", ":", "-.")


def style_of(method: str) -> dict[str, Any]:
    """Return the colour and line style of a method; for a user's own, by its name."""
    for colour, family in FAMILIES.items():
        if method in family:
            return {"color": COLOURS[colour], "linestyle": LINES[family.index(method)]}
    return {"color": "#8C510A", "linestyle": LINES[sum(method.encode()) % len(LINES)]}


def profiles(contest: Contest, groups: Mapping[str, Sequence[str]]) -> Any:
    """Draw a data profile per group: `auto` and its five best rivals in colour, the rest grey."""
    columns = min(len(groups), 2)
    rows = -(-len(groups) // columns)
    drawing, panels = subplots(rows, columns, size=(8, 3.3 * rows), squeeze=False)
    for axes, (title, problems) in zip(panels.flat, groups.items(), strict=False):
        ranked = contest.ranked(problems)
        named = ["auto", *[method for method in ranked if method != "auto"][:HIGHLIGHTS]]
        for method in ranked:
            curve = np.mean([contest.profile(p, method) for p in problems], axis=(0, 1))
            style: dict[str, Any] = {"color": "0.8", "linewidth": 0.8, "zorder": 1}
            if method in named:
                style = style_of(method) | {"label": method, "linewidth": 1.5}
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


def nearness(contest: Contest, problems: Sequence[str]) -> Any:
    """Draw a grid of each method's median gap at the end of the budget, in per cent."""
    methods = list(dict.fromkeys(m for p in (problems, *zip(problems)) for m in contest.ranked(p)))
    cells = np.full((len(methods), len(problems)), np.nan)
    texts = np.full(cells.shape, "", dtype=object)
    for row, column in np.ndindex(cells.shape):
        if methods[row] in contest.runs[problems[column]]:
            gap = cells[row, column] = contest.median_gap([problems[column]], methods[row])
            digits = f"{gap:.0f}" if gap >= 10 else f"{gap:.2g}" if gap >= 0.01 else "0"
            texts[row, column] = digits if np.isfinite(gap) else "none"
    shades = np.log10(np.where(np.isinf(cells), np.nan, cells).clip(0.01))
    return _grid(methods, problems, texts, shades, (-4, 2.3), 0.25)


def expected_analyses(
    contest: Contest, problems: Sequence[str], target: float, leaders: int | None = None
) -> Any:
    """Draw a grid of expected analyses and counts of hits, for all methods or some `leaders`."""
    methods = contest.ranked(problems)[:leaders]
    cells = np.array([[contest.expected(p, m, target) for p in problems] for m in methods])
    hits = np.array([[np.sum(contest.gaps(p, m) <= target) for p in problems] for m in methods])
    texts = np.vectorize(lambda value, n: f"{value:,.0f}\n({n})" if n else "none")(cells, hits)
    behind = np.log10(cells / np.minimum(cells.min(axis=0), 1e300))
    return _grid(methods, problems, texts, behind, (-2, 2.5), 0.34)


def _grid(
    methods: Sequence[str],
    problems: Sequence[str],
    texts: Array,
    shades: Array,
    limits: tuple[float, float],
    row_height: float,
) -> Any:
    """Write `texts` on a ground that is darker for lower `shades`; a column's lowest is bold."""
    size = (max(4.5, 1.2 + 0.62 * len(problems)), 1.3 + row_height * len(methods))
    drawing, axes = subplots(size=size)
    shades = np.ma.masked_invalid(shades)
    axes.imshow(shades, cmap="Blues_r", aspect="auto").set_clim(*limits)
    best = (shades == shades.min(axis=0)).filled(False)
    for (row, column), text in np.ndenumerate(texts):
        font = {"size": 7.5 if "\n" in text else 9, "weight": "bold" if best[row, column] else 400}
        axes.text(column, row, text, ha="center", va="center", **font)
    axes.set_xticks(range(len(problems)))
    axes.set_yticks(range(len(methods)), methods)
    axes.tick_params(length=0, labeltop=True, labelbottom=False, labelsize=9)
    axes.set_xticklabels(problems, rotation=35, ha="left", rotation_mode="anchor")
    axes.spines[:].set_visible(False)
    return drawing


def growth(studies: Mapping[tuple[str, bool], Mapping[int, Any]]) -> Any:
    """Draw median analyses and seconds against the variables, by method and use of gradients."""
    drawing, panels = subplots(1, 2, size=(7.5, 3.9))
    for (method, exact), by_size in studies.items():
        style = style_of(method) | {"marker": "o", "mfc": None if exact else "white"}
        name = f"{method}, {'gradients' if exact else 'differences'}"
        for axes, column in zip(panels, ("n_analyses", "seconds"), strict=True):
            medians = [np.median([run[column] for run in runs]) for runs in by_size.values()]
            axes.loglog(list(by_size), medians, label=name, **style)
    panels[0].set(xlabel="Variables", ylabel="Analyses")
    panels[1].set(xlabel="Variables", ylabel="Seconds of processor time")
    drawing.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return drawing


def plan() -> Any:
    """Draw the steps of `auto`."""
    drawing, axes = subplots(size=(7, 4.4))
    steps = [
        "Analyse a start; seek a feasible design; measure the noise",
        "SQP on all ordered variables, rounding the listed ones",
        "SQP on the real variables",
        "Search on the models of the constraints",
        "Did a discrete variable move?",
        "Next tactic: resume, hop, restart, blur or breed",
    ]
    flowchart(axes, steps, [(4, 2, "yes"), (5, 1, "until the budget ends")])
    return drawing


def shaped_truss() -> Any:
    """Draw the record of `truss_18`."""
    x = np.array(records()["truss_18"].x)
    drawing, axes = subplots(size=(7, 2.4))
    draw_truss(axes, cantilever_18(x[4:]), x[GROUP_18])
    return drawing


def logarithms() -> tuple[Any, dict[str, Any]]:
    """Draw the welded beam's limits against the bar's depth, on plain and on logarithmic axes."""
    problem, x = built_in.get("welded_beam"), records()["welded_beam"].x
    depths = np.geomspace(2.5, 10, 13)
    ratios = np.array([problem.evaluate([*x[:2], t, x[3]]).constraints + 1 for t in depths]).T
    shown = {problem.constraint_names[j]: ratios[j] for j in (5, 1, 6, 0)}
    drawing, panels = subplots(1, 2, size=(7.5, 3))
    for axes, scale in zip(panels, ("linear", "log"), strict=True):
        for name, curve in shown.items():
            axes.plot(depths, curve, label=name)
        axes.axhline(1, color="black", linewidth=0.8, linestyle=":")
        axes.set(xscale=scale, yscale=scale, xlabel="Depth of the bar, in")
        axes.set_xticks([2.5, 5, 10], ["2.5", "5", "10"])
        axes.set_xticks([], minor=True)
    panels[0].set_ylabel("Demand over capacity")
    panels[0].legend()
    return drawing, shown


def catalogue() -> tuple[Any, dict[str, Any]]:
    """Draw the worst limit of `frame_135` as its second-floor beams go through the catalogue."""
    problem, x = built_in.get("frame_135"), records()["frame_135"].x
    names = problem.decode(np.repeat(np.arange(20.0, 91)[:, None], len(x), axis=1))[:, 5]
    checks = [problem.evaluate([*x[:5], name, *x[6:]]) for name in names]
    weights = np.array([check.objective for check in checks])
    worst = np.array([check.constraints.max() + 1 for check in checks])
    drawing, axes = subplots(size=(7, 3))
    axes.plot(weights, worst, "o-", markersize=3, linewidth=0.7)
    best = list(names).index(x[5])
    axes.plot(weights[best], worst[best], "o", color=COLOURS["red"], label=f"the record, {x[5]}")
    axes.axhline(1, color="black", linewidth=0.8, linestyle=":")
    axes.set(xlabel="Weight of the frame, t", ylabel="Largest demand over capacity")
    axes.legend()
    return drawing, {"weight": weights, "worst": worst}
