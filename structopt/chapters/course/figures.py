"""The pictures of the course."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from structopt.core import Array, Problem
from structopt.mechanics import Truss
from structopt.problems.ten_bar import TRUSS
from structopt.report import COLOURS, subplots
from structopt.report.drawing import arrow, dimension, draw_truss, label, name_axes, sketch, survey
from structopt.report.drawing import draw_dots as dots  # noqa: F401  (the notebooks' name for it)


def two_bar_sketch() -> Any:
    """Draw the two-bar truss and the section of its tubes."""
    drawing, axes = subplots(size=(6.4, 2.9))
    nodes = [(-2000, 0), (2000, 0), (0, 1500)]
    draw_truss(axes, Truss(nodes, [(0, 2), (1, 2)], {0: "xy", 1: "xy"}, {}, 1.0))
    arrow(axes, (0, 2150), (0, 1560), COLOURS["red"])
    label(axes, (180, 1950), "$P$", COLOURS["red"])
    label(axes, (-1150, 950), "$L$")
    dimension(axes, (0, 0), (0, 1420), "$h$")
    dimension(axes, (-2000, -330), (0, -330), "$b$")
    dimension(axes, (0, -330), (2000, -330), "$b$")
    turn = np.linspace(0, 2 * np.pi, 100)
    axes.plot(3000 + 480 * np.cos(turn), 1200 + 480 * np.sin(turn), COLOURS["blue"], linewidth=6)
    dimension(axes, (2520, 1200), (3480, 1200), "$d$")
    label(axes, (3000, 450), "wall $t$")
    return drawing


def ten_bar_sketch() -> Any:
    """Draw the ten-bar truss, with its bars counted from 1."""
    drawing, axes = subplots(size=(5, 2.7))
    draw_truss(axes, TRUSS, labels={i: f"{i + 1}" for i in range(10)})
    return drawing


def design_space(
    problem: Problem, points: Mapping[str, ArrayLike] | None = None, path: ArrayLike | None = None
) -> Any:
    """Draw a problem in two variables: contours of its objective, its limits, named designs."""
    drawing, axes = subplots(size=(6.6, 4.6))
    grid, objective, constraints = survey(problem)
    axes.contourf(*grid, constraints.max(axis=2), [0, np.inf], colors=["0.88"])
    lines = axes.contour(*grid, objective, 10, colors="0.45", linewidths=0.6)
    axes.clabel(lines, np.asarray(lines.levels)[::2], fontsize=8)
    styles = zip(("blue", "red", "green"), ("solid", "dashed", "dashdot"), strict=True)
    for j, (name, (colour, dash)) in enumerate(zip(problem.constraint_names, styles, strict=False)):
        axes.contour(*grid, constraints[..., j], [0], colors=COLOURS[colour], linestyles=dash)
        axes.plot([], [], color=COLOURS[colour], linestyle=dash, label=name)
    axes.fill([], [], color="0.88", label="infeasible")
    if path is not None:
        axes.plot(*np.transpose(path), ".-", color="black", linewidth=0.8, label="analysed")
    for name, point in (points or {}).items():
        axes.plot(*np.asarray(point), "o", color="black", markerfacecolor="white", zorder=4)
        axes.annotate(name, point, (8, 3), textcoords="offset points", weight="bold")
    name_axes(axes, problem)
    drawing.legend(loc="outside upper center", ncols=5)
    return drawing


def landscapes(problem: Problem, merits: Mapping[str, Callable[[Array, Array], Array]]) -> Any:
    """Draw each ``merit(objective, violation)`` over two variables, and mark its lowest point."""
    drawing, panels = subplots(1, len(merits), size=(7.4, 3.1), sharey=True)
    grid, objective, constraints = survey(problem, 120)
    violation = np.maximum(constraints, 0).sum(axis=2)
    for axes, (name, merit) in zip(panels, merits.items(), strict=True):
        height = merit(objective, violation)
        shades = axes.contourf(*grid, height, np.arange(20, 85, 5), extend="both")
        axes.contour(*grid, constraints.max(axis=2), [0], colors="white", linewidths=1.2)
        lowest = grid.reshape(2, -1)[:, height.argmin()]
        axes.plot(*lowest, "*", color="white", markeredgecolor="black", markersize=14)
        name_axes(axes, problem)
        axes.set_title(name)
        axes.label_outer()
    drawing.colorbar(shades, ax=panels, label=f"penalized objective ({problem.unit})")
    return drawing


def signs() -> Any:
    """Draw the positive directions of a bar in the plane."""
    drawing, axes = subplots(size=(6.0, 2.4))
    ends, along = np.array([(3.0, 0.6), (7.0, 2.2)]), np.array([4.0, 1.6]) / np.hypot(4, 1.6)
    for origin, names in (((0, 0), ("$x$", "$y$")), (ends[0], ("$u_x$", "$u_y$"))):
        for step, name in zip(np.eye(2), names, strict=True):
            arrow(axes, origin, origin + step)
            label(axes, origin + 1.3 * step, name)
    axes.plot(*ends.T, "o-", color=COLOURS["blue"], lw=3, mfc="white", mec="black")
    for end, outwards, name in zip(ends, (-along, along), "ij", strict=True):
        arrow(axes, end + 0.12 * outwards, end + 1.2 * outwards, COLOURS["red"])
        label(axes, end + 1.0 * outwards + (0, 0.4), "$N$", COLOURS["red"])
        label(axes, end + (0, -0.4), f"node ${name}$")
    arrow(axes, (4.6, 1.6), (4.6, 1.6) + along)
    label(axes, (4.9, 2.05), r"$\mathbf{e}$")
    sketch(axes)
    return drawing
