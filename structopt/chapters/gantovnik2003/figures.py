"""The drawings of the chapter on Gantovnik et al. (2003). The paper itself has none."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.collections import PatchCollection
from matplotlib.patches import Circle, Rectangle
from matplotlib.ticker import MaxNLocator

from structopt.chapters.gantovnik2003.study import fitness_from, from_unit_square, responses
from structopt.core import Array
from structopt.problems.shell import GENES, SHELL
from structopt.report import COLOURS, Estimate, subplots
from structopt.report.drawing import arrow, dimension, error_bars, flowchart, label, sketch

PLIES = {1: ("0°", "blue"), 2: ("±45°", "green"), 3: ("90°", "orange")}


def shell(design: Array) -> Any:
    """Draw the ribs from the side, and a section of the wall that is not to scale."""
    drawing, (side, wall) = subplots(1, 2, size=(7.4, 3.6), width_ratios=(3, 2))
    radius, length, slope = SHELL.radius, SHELL.length, np.tan(np.radians(design[GENES]))
    along = np.linspace(0, length, 200)
    for start in np.linspace(0, 2 * np.pi, 16, endpoint=False):
        for hand in (1, -1):
            turn = start + hand * slope * along / radius
            front = np.where(np.cos(turn) > 0, radius * np.sin(turn), np.nan)
            side.plot(front, along, color="0.6", linewidth=1)
    side.add_patch(Rectangle((-radius, 0), 2 * radius, length, fill=False))
    side.plot([0, 0], [0, 0.8], "-.", color="black", linewidth=0.8)
    side.plot(radius * np.sin(slope * along[:90] / radius), along[:90], color="black", linewidth=2)
    side.text(0.04, 0.3, "φ", fontsize=12)
    for x in np.linspace(-radius, radius, 7):
        arrow(side, (x, length + 0.22), (x, length), COLOURS["red"])
        arrow(side, (x, -0.22), (x, 0), COLOURS["red"])
    label(side, (0, length + 0.34), "P = 1 MN/m", COLOURS["red"])
    dimension(side, (-radius, -0.38), (radius, -0.38), f"2R = {2 * radius:g} m")
    dimension(side, (-1.35, 0), (-1.35, length), f"L = {length:g} m")

    plies = [int(gene) for gene in design[:GENES] if gene]
    for depth, gene in enumerate(reversed(plies)):
        name, colour = PLIES[gene]
        for bottom in (2 + 0.6 * depth, -2.6 - 0.6 * depth):
            wall.add_patch(Rectangle((0, bottom), 7, 0.6, fc=COLOURS[colour], ec="white"))
            wall.text(7.2, bottom + 0.3, name, va="center", fontsize=8)
    for left in (1, 5):
        wall.add_patch(Rectangle((left, -2), 0.8, 4, fc="0.6"))
    dimension(wall, (-0.6, -2), (-0.6, 2), "H")
    dimension(wall, (1.4, 0), (5.4, 0), "a")
    wall.text(6, -1.3, "rib, δ wide")
    wall.set_title("Section of the wall")
    sketch(side)
    sketch(wall)
    return drawing


def memory_flowchart() -> Any:
    """Draw the path of one design through Algorithm 2."""
    drawing, axes = subplots(size=(6.4, 5.0))
    steps = [
        "Look up the laminate; if x is stored,\nrecall its fitness and stop",
        "Has it 20 stored points or more?",
        "Interpolate S; is x inside a trust radius?",
        "Is S within δ r of that point's fitness?",
        "Our guard: is S below the elite's fitness?",
        "Yes to all: the fitness is S",
        "Otherwise analyse and store x; if S was\nwithin ε, x and point k earn a radius",
    ]
    flowchart(axes, steps, [(step, 6, "No") for step in (4, 3, 2, 1)])
    axes.texts[len(steps) + 5].remove()  # an estimate is not analysed as well
    return drawing


def memory_map(branch: Mapping[str, Array]) -> Any:
    """Draw one laminate's fitness, with the points and trust radii of its `branch` of the tree."""
    drawing, panels = subplots(1, 2, size=(7.6, 3.9))
    points, trust = branch["points"], branch["trust"]
    trusted, others = points[trust > 0], points[trust == 0]
    corner = np.clip(np.median(points, axis=0) - 0.05, 0, 0.9)
    for axes, low, width in zip(panels, (np.zeros(2), corner), (1.0, 0.1), strict=True):
        grid = np.stack(np.meshgrid(*np.linspace(low, low + width, 120).T), axis=-1)
        rows = responses(from_unit_square(branch["key"], grid.reshape(-1, 2)))
        field, worst = (v.reshape(120, 120) for v in (fitness_from(rows), rows[:, 1:].max(axis=1)))
        axes.contour(*grid.T, worst.T, [0], colors="black", linewidths=0.8)
        levels = -np.geomspace(1.2, 0.15, 22)
        shading = axes.contourf(*grid.T, field.T, levels, cmap="Greys_r", extend="min", alpha=0.6)
        circles = [Circle(x, d) for x, d in zip(points, trust, strict=True) if d > 0]
        axes.add_collection(PatchCollection(circles, fc="none", ec=COLOURS["blue"], lw=0.6))
        axes.plot(*trusted.T, ".", color=COLOURS["blue"], ms=4, label="with a trust radius")
        axes.plot(*others.T, "x", color=COLOURS["red"], ms=4, label="without")
        box = np.array([low, low + width])
        ends = from_unit_square(branch["key"], box)[:, GENES:] * [1, 1000]
        for axis, scaled, real in zip((axes.xaxis, axes.yaxis), box.T, ends.T, strict=True):
            ticks = MaxNLocator(5, steps=[1, 2, 5]).tick_values(*real)
            ticks = ticks[(ticks >= real[0]) & (ticks <= real[1])]
            axis.set_ticks(np.interp(ticks, real, scaled), [f"{tick:g}" for tick in ticks])
        axes.set(xlim=box[:, 0], ylim=box[:, 1], aspect="equal")
        axes.set_xlabel("Rib angle φ (°)")
    panels[0].set(ylabel="Rib height H (mm)", title="The whole range")
    panels[0].add_patch(Rectangle(corner, 0.1, 0.1, fill=False, lw=1.5, zorder=5))
    panels[1].set_title("The square, enlarged")
    drawing.colorbar(shading, label="Fitness Φ", shrink=0.75, ticks=[-1, -0.5, -0.3, -0.2])
    drawing.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return drawing


def memory_growing(
    field: Array,
    worst: Array,
    optimum: Array,
    table: Array,
    children: Array,
    sources: Sequence[str],
) -> Any:
    """Draw the `children` of one generation over the memory that they meet.

    `field` and `worst` are the fitness and the largest constraint on a grid over the unit square.
    `table` has a row for each stored design: its two coordinates, its fitness and its trust radius.
    """
    drawing, axes = subplots(size=(5.0, 4.8))
    ticks, levels = np.linspace(0, 1, len(field)), -np.geomspace(0.6, 0.155, 12)
    lines = axes.contour(ticks, ticks, field, levels, colors="0.5", linewidths=0.6, linestyles="-")
    axes.clabel(lines, levels[7::2], fmt="%.2f", fontsize=8)  # the others lie too close
    axes.contourf(ticks, ticks, worst, [0, np.inf], colors="black", alpha=0.22)
    axes.contour(ticks, ticks, worst, [0], colors="black", linewidths=0.8)
    circles = [Circle(row[:2], row[3]) for row in table if row[3] > 0]
    axes.add_collection(PatchCollection(circles, fc="#E3F1FA", ec="none", zorder=0))
    axes.add_collection(PatchCollection(circles, fc="none", ec=COLOURS["sky"], lw=0.7))
    axes.plot(*table[:, :2].T, "k.", ms=4, label="stored")
    axes.plot([], [], "o", mfc="#E3F1FA", mec=COLOURS["sky"], ms=11, label="trust circle")
    axes.plot(*optimum, "*", color=COLOURS["green"], ms=12, clip_on=False, label="optimum")
    for source, marker, colour in (("analysed", "x", "red"), ("interpolated", "+", "blue")):
        chosen = children[np.array(sources) == source]
        axes.plot(*chosen.T, marker, color=COLOURS[colour], ms=8, mew=1.5, label=source)
    axes.set(xlim=(-0.02, 1.02), ylim=(-0.02, 1.02), aspect="equal")
    axes.set(xlabel="Scaled rib angle", ylabel="Scaled rib height")
    drawing.legend(loc="outside upper center", ncols=3)
    return drawing


def reliability_maps(
    maps: Mapping[str, Array], rates: Sequence[str], populations: Sequence[int]
) -> Any:
    """Draw shares of successful runs, each of shape (n_rates, n_populations), side by side."""
    drawing, panels = subplots(1, len(maps), size=(7.4, 3.9), sharey=True)
    for axes, (title, shares) in zip(panels, maps.items(), strict=True):
        image = axes.imshow(shares, vmin=0, vmax=1, aspect="auto")
        for (row, column), share in np.ndenumerate(shares):
            colour = "black" if share > 0.55 else "white"
            axes.text(column, row, f"{share:.2f}", ha="center", va="center", color=colour, size=8)
        axes.set_xticks(range(len(populations)), map(str, populations))
        axes.set_yticks(range(len(rates)), rates)
        axes.set(title=title, xlabel="Population")
    panels[0].set_ylabel("Mutation probability of the geometry")
    drawing.colorbar(image, label="Share of successful runs")
    return drawing


def savings_against_error(
    printed: Mapping[tuple[float, float], Array],
    ours: Mapping[tuple[float, float], Sequence[Estimate]],
) -> Any:
    """Draw (error, savings) for each pair (ε, δ), as printed and with our intervals."""
    drawing, (left, right) = subplots(1, 2, size=(7.4, 3.9), sharex=True, sharey=True)
    epsilons, deltas = (sorted(set(values)) for values in zip(*printed, strict=True))
    for (epsilon, delta), (error, saved) in ours.items():
        colour = list(COLOURS.values())[epsilons.index(epsilon)]
        style = {"color": colour, "marker": "os^"[deltas.index(delta)], "linestyle": ""}
        left.plot(*printed[epsilon, delta], label=f"ε = {epsilon:g}, δ = {delta:g}", **style)
        bars = [error_bars([e]) for e in (saved, error)]
        right.errorbar(error.value, saved.value, *bars, elinewidth=0.6, **style)
    for axes, title in ((left, "Printed"), (right, "Ours")):
        axes.set(xscale="log", title=title, xlabel="Mean error of Φ")
    left.set_ylabel("Savings ξ (%)")
    drawing.legend(loc="outside lower center", ncols=3)
    return drawing


def success_curves(studies: Mapping[str, Any]) -> Any:
    """Draw the share of each study's runs that has succeeded, against the analyses spent."""
    drawing, axes = subplots(size=(7.0, 4.0))
    counts = np.geomspace(100, 500_000, 400)
    for (name, runs), dashes in zip(studies.items(), ["-", "--", "-.", ":", "-"], strict=False):
        needed = np.where(runs["success"], runs["ne"], np.inf)
        axes.plot(counts, (needed[:, None] <= counts).mean(axis=0), dashes, label=name)
    axes.set(xscale="log", xlabel="Analyses", ylabel="Share of runs that have succeeded")
    drawing.legend(loc="outside upper center", ncols=2)
    return drawing


def kink(
    heights: Array, cuts: Mapping[str, Array], sizes: Array, errors: Mapping[str, Array]
) -> Any:
    """Draw the fitness and its interpolants across the optimum, and their errors by box size."""
    drawing, (left, right) = subplots(1, 2, size=(7.4, 3.4))
    styles = ("black", "-"), ("red", "--"), ("sky", ":")
    for (name, cut), (colour, dashes) in zip(cuts.items(), styles, strict=True):
        left.plot(1000 * heights, cut, dashes, color=COLOURS[colour], linewidth=2, label=name)
        if name in errors:
            right.loglog(sizes, errors[name], "o" + dashes, color=COLOURS[colour], linewidth=2)
    left.set(xlabel="Rib height H (mm)", ylabel="Fitness Φ")
    right.set(xlabel="Side of the sampled square", ylabel="Mean error of Φ")
    drawing.legend(loc="outside upper center", ncols=3)
    return drawing
