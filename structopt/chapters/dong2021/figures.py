"""The drawings of the chapter on Dong et al. (2021), made from our own models."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.patches import Polygon, Rectangle, Wedge

from structopt.chapters.dong2021.study import PROBLEM_TITLES
from structopt.core import Array, Problem
from structopt.problems.machine_parts import SPAN
from structopt.problems.ten_bar import TRUSS
from structopt.report import COLOURS, Comparison, Panel, printed_against_ours, subplots
from structopt.report.drawing import (
    STEEL,
    arrow,
    dimension,
    draw_design_space,
    draw_truss,
    error_bars,
    flowchart,
    label,
    sketch,
)


def method_flowchart() -> Any:
    """Draw one iteration of the extended method."""
    drawing, axes = subplots(size=(6.0, 5.2))
    steps = [
        "Analyse the start and centre a region on it",
        "Analyse N + 4 designs spread over the region",
        "Weigh them and earlier designs nearby (Eq. 8)",
        "Fit six regressors to each response (Eqs. 3, 4, 7)",
        "Combine them into one surrogate (Eqs. 5, 6)",
        "Solve the subproblem in the region by SQP (Eq. 2)",
        "Analyse that design; move and resize the region",
        "Is the region small enough?",
        "Yes: report the best feasible design",
    ]
    flowchart(axes, steps, [(7, 1, "No")])
    return drawing


def spring(x: Array) -> Any:
    """Draw a spring from the side, to scale except for its pitch."""
    wire, coil, turns = x
    drawing, axes = subplots(size=(6.5, 2.4))
    turn = np.linspace(0, turns, 2000)
    along, across = 2.2 * wire * turn, coil / 2 * np.sin(2 * np.pi * turn)
    behind = np.cos(2 * np.pi * turn) < 0
    for hidden, colour in ((~behind, "sky"), (behind, "blue")):
        seen = np.where(hidden, np.nan, across)
        axes.plot(along, seen, color=COLOURS[colour], linewidth=9, solid_capstyle="round")
    for end, outward in ((0, -1), (along[-1], 1)):
        arrow(axes, (end + 0.05 * outward, 0), (end + 0.25 * outward, 0), COLOURS["red"])
    dimension(axes, (-0.32, -coil / 2), (-0.32, coil / 2), "D")
    dimension(axes, (0, -0.75 * coil), (along[-1], -0.75 * coil), "N active coils")
    arrow(axes, (0.2, 0.75 * coil), (along[40], 0.58 * coil), COLOURS["grey"])
    label(axes, (0.36, 0.78 * coil), "wire diameter d")
    sketch(axes)
    return drawing


def vessel(x: Array) -> Any:
    """Draw a section of the vessel, with its walls five times too thick."""
    shell, head, radius, length = x
    drawing, axes = subplots(size=(6.5, 2.6))
    for end, angle in ((0, 90), (length, -90)):
        cap = Wedge((end, 0), radius + 5 * head, angle, angle + 180, width=5 * head)
        axes.add_patch(cap).set(fc=COLOURS["orange"], ec="black")
    for bottom in (radius, -radius - 5 * shell):
        axes.add_patch(Rectangle((0, bottom), length, 5 * shell, fc=COLOURS["blue"], ec="black"))
    dimension(axes, (0, -1.4 * radius), (length, -1.4 * radius), "L")
    dimension(axes, (length / 2, 0), (length / 2, radius), "R")
    axes.plot([-1.2 * radius, length + 1.2 * radius], [0, 0], "-.", color="grey", linewidth=0.8)
    label(axes, (length / 2, 1.35 * radius), "shell, thickness Ts")
    label(axes, (length + radius, 1.25 * radius), "head, thickness Th")
    sketch(axes)
    return drawing


def welded_beam(x: Array) -> Any:
    """Draw the beam from the side and from its free end, its weld and width enlarged."""
    weld, length, depth, width = x * [3, 1, 1, 3]
    drawing, axes = subplots(size=(6.5, 3.8))
    axes.add_patch(Rectangle((-length - 2, -2.5), length + 2, depth + 5, fc="0.88", ec="black"))
    axes.add_patch(Rectangle((-length, 0), length + SPAN, depth, **STEEL))
    end = SPAN + 5
    axes.add_patch(Rectangle((end - 1, -2.5), 1, depth + 5, fc="0.88", ec="black"))
    axes.add_patch(Rectangle((end, 0), width, depth, **STEEL))
    for edge, side in ((0, -1), (depth, 1)):
        axes.add_patch(Rectangle((-length, edge), length, side * weld, fc=COLOURS["orange"]))
        corners = [(end, edge), (end + weld, edge), (end, edge + side * weld)]
        axes.add_patch(Polygon(corners, fc=COLOURS["orange"]))
    dimension(axes, (-length, -1.5), (0, -1.5), "l")
    dimension(axes, (0, -1.5), (SPAN, -1.5), "L = 14 in")
    dimension(axes, (SPAN + 1.3, 0), (SPAN + 1.3, depth), "t")
    arrow(axes, (SPAN, depth + 2.5), (SPAN, depth), COLOURS["red"])
    label(axes, (SPAN - 2.7, depth + 2), "P = 6000 lb", COLOURS["red"])
    label(axes, (end + 3.2, depth + 0.5), "weld size h")
    label(axes, (end + 2.7, depth / 2), "width b")
    sketch(axes)
    return drawing


def ten_bar_truss(areas: Array | None = None) -> Any:
    """Draw the truss with its members numbered."""
    drawing, axes = subplots(size=(6.0, 3.8))
    draw_truss(axes, TRUSS, areas, {member: str(member + 1) for member in range(10)})
    for x in (0, 360):
        dimension(axes, (x, 410), (x + 360, 410), "360 in")
        label(axes, (x + 300, -80), "100 kip", COLOURS["red"])
    dimension(axes, (790, 0), (790, 360), "360 in")
    return drawing


def moving_region(problem: Problem, trace: list[dict[str, Array]]) -> Any:
    """Draw the regions of a run over the contours of a problem in two variables."""
    drawing, axes = subplots(size=(7.0, 4.8))
    draw_design_space(axes, problem)
    for step in trace:
        box = Rectangle(tuple(step["low"]), *(step["high"] - step["low"]), fill=False)
        axes.add_patch(box).set(edgecolor=COLOURS["blue"], zorder=3)
    box.set_label("trust regions")
    samples = np.concatenate([step["samples"] for step in trace])
    axes.plot(*samples.T, ".", color=COLOURS["blue"], markersize=3, label="samples")
    path = np.array([trace[0]["from"], *(step["to"] for step in trace)])
    axes.plot(*path.T, "o-", color=COLOURS["red"], markersize=4, label="centres", zorder=4)
    moves = np.abs(np.diff(path, axis=0) / (problem.upper - problem.lower)).max(axis=1)
    for k in range(1 + np.flatnonzero(np.r_[True, moves > 0.03])[-1]):
        axes.annotate(str(k + 1) if k else "1, start", path[k], (6, 5), textcoords="offset points")
    axes.add_patch(Rectangle(tuple(path[0]), 0, 0, fc="0.88", ec="black", label="infeasible"))
    drawing.legend(loc="outside upper center", ncols=4)
    return drawing


def one_iteration(problem: Problem, steps: Sequence[Mapping[str, Any]]) -> Any:
    """Draw the last of the method page's `steps`: its trust region from afar, and enlarged.

    The problem's `analyse` must take many designs in rows.
    """
    step = steps[-1]
    drawing, (whole, close) = subplots(1, 2, size=(6.2, 3.5))
    low, high = step["low"], step["high"]
    draw_design_space(whole, problem)
    grid = np.stack(np.meshgrid(*np.linspace(1.3 * low - 0.3 * high, 1.3 * high - 0.3 * low).T))
    designs = grid.reshape(2, -1).T
    exact = np.reshape(np.max(problem.analyse(designs)[1], axis=1), grid[0].shape)
    fitted = step["model"](designs)[1:].max(axis=0).reshape(exact.shape)
    close.contourf(*grid, exact, [0, np.inf], colors=["0.88"])
    close.contour(*grid, fitted, [1], colors=COLOURS["green"], linestyles="--")
    close.plot([], [], "--", color=COLOURS["green"], label="predicted boundary")
    old, areas = -len(low) - 4, 4 + 16 * step["w"]
    close.scatter(*step["X"][old:].T, areas[old:], COLOURS["blue"], label="new")
    close.scatter(*step["X"][:old].T, areas[:old], "white", ec=COLOURS["blue"], label="reused")
    whole.plot(*np.transpose([past["x0"] for past in steps]), ".-", color=COLOURS["red"], lw=0.8)
    for axes in (whole, close):
        axes.add_patch(Rectangle(low, *(high - low), fill=False, ec=COLOURS["blue"], zorder=3))
        axes.plot(*np.transpose([step["x0"], step["x"]]), color=COLOURS["red"])
        axes.plot(*step["x"], "*", color=COLOURS["red"], ms=9, label="next centre")
    close.set(xticks=[], yticks=[], title="Enlarged: {:.3g} by {:.4g} mm".format(*(high - low)))
    drawing.legend(*close.get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return drawing


def show_iterations(table: Comparison, where: str, seeds: int, alt: str) -> None:
    """Show the printed iterations of Table 3, 6 or 8, once judged, against ours."""
    panels = [
        Panel(table, "Iterations", {r: (r, f"{m} iterations") for r in table.rows[:-1]}, title=m)
        for m in ("MAM", "EMAM")
    ]
    ours = f"we show the median and the range of {seeds} runs (in the last row, of averages)"
    caption = f"Iterations on {where}. The paper has one run from each start, and {ours}."
    printed_against_ours(*panels, caption=caption, alt=alt)


def iteration_ratios(ratios: dict[str, dict[str, Any]]) -> Any:
    """Draw each variant's iterations as a share of MAM's, problem by problem, with intervals."""
    drawing, axes = subplots(size=(7.0, 3.4))
    for i, (variant, by_problem) in enumerate(ratios.items()):
        values = [ratio.value for ratio in by_problem.values()]
        places = np.arange(len(values)) + 0.15 * (i - 1)
        axes.errorbar(places, values, error_bars(by_problem.values()), fmt="os^"[i], label=variant)
    axes.axhline(1, color="black", linewidth=0.8)
    axes.set_xticks(range(len(by_problem)), [PROBLEM_TITLES.get(name, name) for name in by_problem])
    axes.set_ylabel("Mean iterations / MAM's")
    drawing.legend(loc="outside upper center", ncols=3)
    return drawing
