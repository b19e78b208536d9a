"""The drawings of the chapter on Hasançebi and Kazemzadeh Azad (2014)."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.patches import Rectangle

from structopt.core import FEASIBLE, Array, Problem, Result
from structopt.mechanics import draw_frame
from structopt.problems.braced_frame import building
from structopt.report import COLOURS, subplots
from structopt.report.drawing import draw_convergence, draw_dots, flowchart

VIEW = 32.0, 14.0
LINES = ["-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1))]


def frame() -> Any:
    """Draw the frame with its ten groups."""
    _, axes = subplots(size=(8.0, 4.4))
    return draw_frame(building().frame, axes, view=VIEW)


def response(x: Sequence[str], combination: str) -> Any:
    """Draw a design's utilisation, and its deflected shape from the short side."""
    drawing, (left, right) = subplots(1, 2, size=(8.4, 3.6), width_ratios=[2.1, 1])
    model, design = building(), np.array(x)
    draw_frame(model.frame, left, utilisation=model.ratios(design)["interaction"], view=VIEW)
    draw_frame(model.solve(design), right, combination=combination, view=(90, 0))
    return drawing


def method_flowchart() -> Any:
    """Draw the steps of ESASS."""
    drawing, axes = subplots(size=(6.2, 5.6))
    steps = [
        "Analyse m random particles",
        "Take the next particle",
        "Size the step by two random particles (Eq. 5)",
        "Step from this particle (Eq. 8) or the best (Eq. 10)",
        "Is the candidate light enough to beat its parent?",
        "Yes: analyse it (Eq. 2); if better, it replaces the particle",
        "If this turn ends a cycle, adapt Rs (Eq. 11)",
        "Is the budget spent?",
        "Yes: report the lightest feasible design",
    ]
    flowchart(axes, steps, [(4, 6, "No"), (7, 1, "No")])
    return drawing


def candidates(weights: Sequence[float], analysed: Sequence[bool], result: Result) -> Any:
    """Draw the weight of every candidate of one run, and what became of it."""
    drawing, axes = subplots(size=(7.0, 3.8))
    number, weight, seen = np.arange(len(weights)) + 1, np.array(weights), np.array(analysed)
    feasible = seen.copy()
    feasible[seen] = result.history["max_violation"] <= FEASIBLE
    for label, chosen, marker, colour in (
        ("skipped", ~seen, ".", "0.7"),
        ("analysed, infeasible", seen & ~feasible, "x", COLOURS["red"]),
        ("analysed, feasible", feasible, "o", COLOURS["blue"]),
    ):
        axes.plot(number[chosen], weight[chosen], marker, color=colour, ms=3, label=label)
    axes.step(number[seen], result.history["best"], "k", where="post", label="lightest feasible")
    axes.set(xlabel="Candidate", ylabel="Weight, t", yscale="log")
    axes.set_yticks(ticks := [30, 50, 100, 200, 400], map(str, ticks))
    axes.minorticks_off()
    drawing.legend(loc="outside upper center", ncols=4)
    return drawing


def one_turn(problem: Problem, turn: Mapping[str, Any], sizes: Callable[[Array], Array]) -> Any:
    """Draw a `turn` of the method page's run; `sizes` maps list positions to `problem`'s axes."""
    drawing, axes = subplots(size=(5.6, 4.4))
    v, child, half, red = turn["v"], turn["new"], turn["S"], COLOURS["red"]
    parent, bound = v[turn["parent"]], turn["f"][turn["parent"]]
    low, high = np.percentile([*v, child], [0, 100], axis=0) + [[-4], [4]]
    grid = np.stack(np.meshgrid(*np.linspace(np.maximum(low, -1), high, 90).T))
    weight, limits = problem.analyse(sizes(grid.reshape(2, -1).T))
    weight, worst = np.reshape(weight, (90, 90)), np.max(limits, axis=1).reshape(90, 90)
    axes.contourf(*grid, worst, [0, np.inf], colors=["0.88"])
    axes.clabel(axes.contour(*grid, weight, 6, colors="0.5", linewidths=0.6), fontsize=8)
    axes.autoscale(False)
    axes.contour(*grid, weight, [bound], colors=COLOURS["green"], linestyles="--")
    axes.plot([], [], "--", color=COLOURS["green"], label="upper bound")
    box = Rectangle(parent - half, *(2 * half), fill=False, ec=red)
    axes.add_patch(box).set_label("largest step")
    axes.plot(*v.T, "o", color=COLOURS["blue"], ms=5, label="particles")
    for place in np.unique(v, axis=0):
        numbers = ",".join(map(str, np.flatnonzero((v == place).all(axis=1))))
        label = axes.annotate(numbers, place, (7, 6), textcoords="offset points")
        label.set(color=COLOURS["blue"], bbox={"color": "white", "alpha": 0.8, "pad": 0.5})
    axes.plot(*v[turn["pair"]].T, "ko", mfc="none", ms=10, label="k and l")
    axes.plot(*parent, "D", color=red, mfc="none", ms=11, label="parent")
    axes.plot(*np.transpose([parent, child]), color=red, lw=1, zorder=4)  # over the numbers
    axes.plot(*child, "*", color=red, ms=10, zorder=4, label="candidate")
    axes.set(xlabel="Position of the diameter", ylabel="Position of the height")
    axes.locator_params(integer=True)
    drawing.legend(loc="outside upper center", ncols=3)
    return drawing


def distributions(runs: Mapping[str, Any], printed: Mapping[str, float] | None = None) -> Any:
    """Draw every run's weight in a row per method, with the median and any printed weight."""
    drawing, axes = subplots(size=(7.0, 1.0 + 0.45 * len(runs)))
    weights = {name: table["objective"] for name, table in runs.items()}
    draw_dots(axes, weights, "Lightest feasible weight, t")
    axes.lines[0].set_label("one run")
    axes.plot([], [], "k|", markersize=14, markeredgewidth=1.5, label="median")
    if printed:
        values = [printed[name] for name in runs]
        axes.plot(values, range(len(runs)), "D", color=COLOURS["red"], ms=7, label="printed")
    drawing.legend(loc="outside upper center", ncols=3, markerscale=0.8)
    return drawing


def convergence(runs: Mapping[str, Any], top: float) -> Any:
    """Draw each method's median weight against its analyses, up to `top` tonnes."""
    drawing, axes = subplots(size=(7.0, 4.0))
    for (name, table), line in zip(runs.items(), LINES, strict=True):
        draw_convergence(axes, table, name, linestyle=line)
    axes.set(ylabel="Lightest feasible weight, t", ylim=(30, top))
    axes.legend()
    return drawing
