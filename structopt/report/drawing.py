"""Pieces of drawings that the chapters share."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from structopt.core import Array, Problem
from structopt.mechanics import Truss
from structopt.report.estimates import Estimate
from structopt.report.figures import COLOURS
from structopt.report.progress import convergence

Point = tuple[float, float] | Array
STEEL: dict[str, Any] = {"facecolor": COLOURS["sky"] + "55", "edgecolor": "black"}


def sketch(axes: Any) -> None:
    """Make `axes` a blank sheet with equal scales."""
    axes.set_aspect("equal")
    axes.set_axis_off()


def arrow(axes: Any, tail: Point, tip: Point, colour: str = "black", heads: str = "-|>") -> None:
    """Draw an arrow that the axes make room for."""
    style = {"arrowstyle": heads, "color": colour, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", tip, tail, arrowprops=style, annotation_clip=False)
    axes.plot(*np.transpose([tail, tip]), alpha=0)


def label(axes: Any, at: Point, text: str, colour: str = "black") -> None:
    """Write centred text on a white ground."""
    ground = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    axes.text(*at, text, color=colour, ha="center", va="center", bbox=ground)


def dimension(axes: Any, start: Point, end: Point, text: str, offset: Point = (0, 0)) -> None:
    """Draw a dimension line, with its text at the middle plus `offset`."""
    arrow(axes, start, end, COLOURS["grey"], "<|-|>")
    label(axes, np.add(start, end) / 2 + offset, text)


def flowchart(axes: Any, steps: Sequence[str], loops: Sequence[tuple[int, int, str]] = ()) -> None:
    """Draw `steps` from top to bottom; a question is tinted apart.

    Each of the `loops` is (from step, to step, label), and is drawn down the right side.
    """
    boxes = []
    for row, step in enumerate(steps):
        tint = COLOURS["orange" if step.endswith("?") else "sky"] + "40"
        frame = {"boxstyle": "round,pad=0.45", "facecolor": tint, "edgecolor": "black"}
        boxes.append(axes.text(0, -row, step, ha="center", va="center", bbox=frame))
    style = {"arrowstyle": "-|>", "color": "black", "shrinkA": 5, "shrinkB": 5}
    for above, below in pairwise(boxes):
        axes.annotate("", (0.5, 1), (0.5, 0), below, above, arrowprops=style)
    for lane, (source, target, text) in enumerate(loops):
        x = 0.9 + 0.15 * lane
        for row, head in ((source, "-"), (target, "-|>")):
            branch = style | {"arrowstyle": head, "shrinkA": 0}
            axes.annotate("", (1, 0.5), (x, -row), boxes[row], "data", arrowprops=branch)
        axes.plot([x, x], [-source, -target], color="black", linewidth=1)
        axes.text(x - 0.02, -source + 0.08, text, ha="right")
    axes.set(xlim=(-0.9, 1.0 + 0.15 * len(loops)), ylim=(0.5 - len(steps), 0.5))
    axes.set_axis_off()


def draw_truss(
    axes: Any,
    truss: Truss,
    areas: ArrayLike | None = None,
    labels: Mapping[int, str] | None = None,
) -> None:
    """Draw a plane truss with its supports and its first load case; widths follow `areas`."""
    if truss.nodes.shape[1] != 2:
        raise ValueError("Only a plane truss can be drawn.")
    sizes = np.broadcast_to(0.25 if areas is None else areas / np.max(areas), len(truss.members))
    for member, (a, b) in enumerate(truss.nodes[truss.members]):
        axes.plot(*np.transpose([a, b]), color=COLOURS["blue"], linewidth=0.6 + 6 * sizes[member])
        if labels and member in labels:
            label(axes, a + (0.3 if np.all(a != b) else 0.5) * (b - a), labels[member])
    for held, face in ((truss.held.all(axis=1), "black"), (truss.held.sum(axis=1) == 1, "white")):
        axes.plot(*truss.nodes[held].T, "^", color="black", markerfacecolor=face, markersize=14)
    axes.plot(*truss.nodes.T, "o", color="black", markerfacecolor="white", markersize=5)
    scale = 0.14 * np.ptp(truss.nodes, axis=0).max() / (np.abs(truss.loads[0]).max() or 1.0)
    for node, force in zip(truss.nodes, truss.loads[0], strict=True):
        if force.any():
            arrow(axes, node, node + scale * force, COLOURS["red"])
    sketch(axes)


def survey(problem: Problem, points: int = 90) -> tuple[Array, Array, Array]:
    """Analyse a grid over two variables; return the grid, the objective and the constraints."""
    grid = np.stack(np.meshgrid(*np.linspace(problem.lower, problem.upper, points).T))
    checks = [problem.evaluate_at(point) for point in grid.reshape(2, -1).T]
    objective = np.reshape([c.objective for c in checks], (points, points))
    return grid, objective, np.reshape([c.constraints for c in checks], (points, points, -1))


def name_axes(axes: Any, problem: Problem) -> None:
    """Label the axes with the two variables of a problem, and any units."""
    first, second = (f"{v.name} ({v.unit})" if v.unit else v.name for v in problem.variables)
    axes.set(xlabel=first, ylabel=second)


def draw_design_space(axes: Any, problem: Problem) -> None:
    """Draw the contours of the objective over two variables, and shade what is infeasible."""
    grid, objective, constraints = survey(problem)
    worst = constraints.max(axis=2)
    axes.contourf(*grid, worst, [0, np.inf], colors=["0.88"])
    axes.contour(*grid, worst, [0], colors="black", linewidths=1)
    axes.clabel(axes.contour(*grid, objective, 8, colors="0.5", linewidths=0.6), fontsize=8)
    name_axes(axes, problem)


def draw_dots(axes: Any, samples: Mapping[str, ArrayLike], name: str = "") -> None:
    """Draw a row of dots for each sample of the quantity `name`, with a stroke at its median."""
    for row, values in enumerate(map(np.asarray, samples.values())):
        heights = row + np.linspace(-0.22, 0.22, len(values))
        axes.plot(values, heights, "o", color=COLOURS["blue"], markersize=4, alpha=0.6)
        axes.plot([np.median(values)] * 2, [row - 0.36, row + 0.36], color="black")
    axes.set_yticks(range(len(samples)), list(samples))
    axes.set(xlabel=name, ylim=(len(samples) - 0.5, -0.5))


def error_bars(estimates: Iterable[Estimate]) -> Array:
    """Return how far each interval reaches below and above its value, shape (2, n)."""
    return np.abs([(e.value - e.low, e.high - e.value) for e in estimates]).T


def draw_convergence(axes: Any, runs: Any, name: str, **style: Any) -> None:
    """Draw the median best feasible objective of `runs` against analyses, with its quartiles.

    Each lies on a run, since some runs may have no feasible design yet. So of an even number of
    runs, the median is the higher of the middle two.
    """
    counts = np.unique(np.linspace(1, runs["n_analyses"].max(), 400).astype(int))
    curves = convergence(runs["improvements"], counts)
    low, middle, high = np.quantile(curves, [0.25, 0.5, 0.75], axis=0, method="higher")
    (line,) = axes.plot(counts, middle, label=name, **style)
    axes.fill_between(counts, low, high, color=line.get_color(), alpha=0.15, linewidth=0)
    axes.set_xlabel("Analyses")
