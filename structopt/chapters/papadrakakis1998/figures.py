"""The shapes, frames and runs of the chapter on Papadrakakis et al. (1998)."""

from typing import Any

import numpy as np
from matplotlib.collections import LineCollection

from structopt.chapters.papadrakakis1998.study import CASES
from structopt.chapters.papadrakakis1998.tables import Runs, best_after, label_of, objectives
from structopt.core import Array
from structopt.mechanics import draw_frame
from structopt.mechanics.plane_stress import von_mises
from structopt.problems.connecting_rod import rod_key_points
from structopt.problems.shapes import ShapeProblem
from structopt.problems.square_plate import plate_key_points
from structopt.problems.storey_frames import FrameProblem, sections
from structopt.report import COLOURS, Comparison, figure, share, subplots
from structopt.report.against import Panel, printed_against_ours
from structopt.report.drawing import arrow, sketch
from structopt.report.progress import convergence

OUR_ROWS = ["signed", "wider", "adaptive"]
QUARTERS = [(0, 3, 5), (3, 1, 4), (5, 4, 2), (3, 4, 5)]  # a six-node triangle as four plain ones


def shapes(problem: ShapeProblem, final: Array) -> Any:
    """Draw the initial shape with its mesh, key points and load, and the final shape."""
    rod = "rod" in problem.name
    drawing, panels = subplots(*((2, 1) if rod else (1, 2)), size=(7.0, 4.6 if rod else 3.4))
    assert problem.start is not None
    for axes, x, title in zip(panels, (problem.start, final), ("(a)", "(b)"), strict=True):
        solution = problem.solve(x)
        stress = von_mises(problem.model.nodal_stress(solution))
        triangles = problem.mesh.elements[:, QUARTERS].reshape(-1, 3)
        levels = np.linspace(0, problem.limit, 13 if rod else 15)
        shown = np.minimum(stress, problem.limit)
        field = axes.tricontourf(*solution.nodes.T, triangles, shown, levels, cmap="YlOrRd")
        sides = solution.nodes[problem.mesh.boundary]
        axes.add_collection(LineCollection(sides, colors="black", linewidths=1))
        _number(axes, rod_key_points(x) if rod else plate_key_points(x), solution.nodes)
        summary = f"{solution.volume:.1f} mm³, peak stress {stress.max():.4g} N/mm²"
        axes.set_title(f"{title} {summary}", pad=14)
        sketch(axes)
        if title == "(a)":
            cells = solution.nodes[problem.mesh.elements[:, [0, 3, 1, 4, 2, 5, 0]]]
            axes.add_collection(LineCollection(cells, colors="0.3", linewidths=0.2))
            _load_arrows(axes, problem, inward=rod)
    panels[1].set(xlim=panels[0].get_xlim(), ylim=panels[0].get_ylim())
    drawing.colorbar(field, ax=panels, label="von Mises stress (N/mm²)", shrink=0.8)
    return drawing


def _number(axes: Any, points: Array, nodes: Array) -> None:
    """Mark the key points, each with its number on the side away from the material."""
    axes.plot(*points.T, "o", color="black", markerfacecolor="white", markersize=4, clip_on=False)
    for number, point in enumerate(points, start=1):
        away = point - nodes[np.linalg.norm(nodes - point, axis=1) < 3].mean(axis=0)
        at = 9 * away / np.linalg.norm(away)
        style = {"ha": "center", "va": "center", "fontsize": 8}
        axes.annotate(str(number), point, at, textcoords="offset points", **style)


def _load_arrows(axes: Any, problem: ShapeProblem, inward: bool) -> None:
    """Draw the load at the middle of every other loaded side."""
    start, middle, end = problem.mesh.boundary.T
    nodes = problem.mesh.nodes
    load = problem.loads[middle] / np.linalg.norm(nodes[end] - nodes[start], axis=1)[:, None]
    size = np.linalg.norm(load, axis=1)
    for i in np.flatnonzero(size > 0.1 * size.max())[::2]:
        tail = nodes[middle[i]]
        arrow(axes, tail, tail + (5 if inward else 2.5) * load[i] / size.max(), COLOURS["blue"])


def low_frame(problem: FrameProblem, x: list[int]) -> Any:
    """Draw the six-storey frame's groups, and how the design `x` sways."""
    drawing, (left, right) = subplots(1, 2, size=(7.0, 4.2))
    draw_frame(problem.frame, left, view=(35, 15))
    left.set_title("Groups")
    draw_frame(problem.frame.solve(sections(np.array(x, dtype=float))), right, view=(70, 10))
    _name_sway(right)
    return drawing


def tall_frame(problem: FrameProblem, x: list[int]) -> Any:
    """Draw the twenty-storey frame, a floor with its groups, and how the design `x` sways."""
    drawing, (whole, plan, side) = subplots(1, 3, size=(7.5, 5.0), width_ratios=[1.2, 1.2, 1])
    frame = problem.frame
    draw_frame(frame, whole, view=(35, 15))
    whole.collections[0].set(color="0.25", linewidth=0.4)
    whole.get_legend().remove()
    kinds = {
        0: ("outer columns: groups 1, 3, 5", "s", "blue"),
        1: ("inner columns: groups 2, 4, 6", "o", "red"),
        6: ("beams along y: groups 7 to 10", "-", "green"),
        10: ("beams along x: group 11", "-", "grey"),
    }
    for group, (text, style, colour) in reversed(kinds.items()):
        ends = frame.nodes[frame.members[frame.group == group], :2]
        plan.plot(*ends.T, style, color=COLOURS[colour])[0].set_label(text)
    plan.legend(loc="upper center", bbox_to_anchor=(0.5, 0), reverse=True)
    plan.set_title("Plan")
    sketch(plan)
    draw_frame(frame.solve(sections(np.array(x, dtype=float))), side, view=(90, 0))
    _name_sway(side)
    return drawing


def _name_sway(axes: Any) -> None:
    """Put "Sway" in place of the load's name, above the scale of the displacements."""
    axes.set_title("\n".join(["Sway", *axes.get_title().splitlines()[1:]]))


def show_networks(table: Comparison, alt: str) -> None:
    """Show the Gaussian set's two errors in a judged table of networks, printed against ours."""
    units = {row: f"{row.partition('(')[0]} hidden units" for row in table.rows}
    measures = {"GT RMS error": "RMS training error", "GT testing error": "Testing error, %"}
    printed_against_ours(
        *(Panel(table, m, {units[row]: (row, c) for row in units}) for c, m in measures.items()),
        caption="The network's errors with the Gaussian training set, in scaled units. Our dot is "
        'the median of the runs. The table adds the "optimum" set.',
        alt=alt,
    )


def show_outcomes(table: Comparison, name: str, runs: Runs) -> None:
    """Show the final design of every run beside the printed one, row by row."""
    rows = table.rows + OUR_ROWS
    labels = [label_of(name, row) for row in rows]
    drawing, axes = subplots(size=(7.0, 1.1 + 0.23 * len(rows)))
    for place, (row, label) in enumerate(zip(rows, labels, strict=True)):
        values, feasible = objectives(runs[label]), runs[label]["feasible"].to_numpy()
        for kept, marker, colour, text in (
            (feasible, "o", "blue", "ours, feasible"),
            (~feasible, "x", "red", "ours, infeasible"),
        ):
            style = {"color": COLOURS[colour], "markersize": 4.5, "alpha": 0.8}
            style["label"] = None if place else text
            axes.plot(values[kept], np.full(kept.sum(), place), marker, **style)
        if row in table.rows:
            face = "none" if table.printed(row, "Flag") == "(v)" else "black"
            axes.plot(table.value(row, table.columns[-2]), place, "kD", markersize=5, mfc=face)
    for face, text in (("black", "printed, feasible"), ("none", "printed, infeasible")):
        axes.plot([], [], "kD", markersize=5, mfc=face, label=text)
    axes.axhline(len(table.rows) - 0.5, color="0.6", linewidth=0.8)
    axes.set_yticks(range(len(rows)), rows)
    axes.set(ylim=(len(rows) - 0.4, -0.6), xlabel=_quantity(name))
    axes.grid(axis="y", color="0.93")
    shares = [f"{100 * (1 - runs[label]['feasible'].mean()):.0f} %" for label in labels]
    right = axes.secondary_yaxis("right", ylabel="Our runs that end infeasible")
    right.set_yticks(range(len(rows)), shares)
    drawing.legend(loc="outside upper center", ncols=4, columnspacing=1)
    figure(
        drawing,
        "The final design of every run, analysed exactly. A good one is feasible and lies far to "
        "the left. The rows below the line are not in the paper.",
        alt="A strip of points for each row of the table, with infeasible designs as crosses.",
        data={label: share(~runs[label]["feasible"]) for label in labels},
    )


def history(name: str, runs: Runs, printed: float) -> Any:
    """Draw the best weight against trials: analysed for ES, and only predicted for ES-NN."""
    drawing, axes = subplots(size=(7.0, 3.8))
    case, counts = CASES[name], np.arange(1, runs["ES"]["n_analyses"].max() + 1)
    beyond = float(counts[-1])
    curves = {"ES": np.nan_to_num(best_after(runs["ES"], counts), nan=np.inf)}
    for kind in ("GT", "UT", "OT"):
        label = case.label(kind, "(c)")
        curves[label] = convergence(runs[label]["predicted_improvements"], counts)
    for (label, curve), style in zip(curves.items(), ("-", "--", "-.", ":"), strict=True):
        middle = np.quantile(curve, 0.5, axis=0, method="higher")
        (line,) = axes.plot(counts, middle, style, label=label)
        if label != "ES":
            beyond *= 1.025  # side by side, past the end of the curves
            axes.plot(beyond, np.median(objectives(runs[label])), "D", color=line.get_color())
    axes.plot([], [], "D", color="grey", label="true weight of the proposal")
    axes.plot(case.analyses, printed, "k*", markersize=10, label="printed ES")
    axes.set(xlabel="Designs tried: analyses for ES, predictions otherwise", ylabel=_quantity(name))
    drawing.legend(loc="outside upper center", ncols=3)
    return drawing


def hidden_layers(studies: dict[str, Runs], rules: dict[str, int]) -> Any:
    """Draw the training error of the Gaussian set against the hidden units, per problem."""
    drawing, panels = subplots(2, 3, size=(7.0, 4.2), sharey=True)
    for axes, (name, runs) in zip(panels.flat, studies.items(), strict=True):
        case = CASES[name]
        errors = [runs[case.sized(case.label("GT"), n)]["rms_error"] for n in case.sweep]
        low, middle, high = np.quantile(errors, [0.25, 0.5, 0.75], axis=1)
        axes.plot(case.sweep, middle, "o-", markersize=4, label="median and quartiles")
        axes.fill_between(case.sweep, low, high, alpha=0.15)
        axes.axvline(case.hidden, color="black", linewidth=1, label="the paper's choice")
        axes.axvline(rules[name], color=COLOURS["red"], linestyle="--", label="its rule")
        axes.set_title(case.title)
        axes.locator_params(axis="x", integer=True, nbins=5)
    axes.set_ylim(bottom=0)
    drawing.supxlabel("Hidden units", fontsize=10)
    drawing.supylabel("RMS error", fontsize=10)
    drawing.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return drawing


def _quantity(name: str) -> str:
    return "Weight (kN)" if "frame" in name else "Volume (mm³)"
