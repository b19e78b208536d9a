"""The swarm and its learnt boundary in two variables, and the charts of many runs."""

from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from structopt import problems
from structopt.chapters.rosso2021.study import CASES, gap
from structopt.chapters.rosso2021.tables import STATISTICS
from structopt.core import Array, Problem, Result
from structopt.core.study import summarise
from structopt.methods.pso_svm import RELAXATIONS, to_unit
from structopt.report import COLOURS, OneRun, subplots
from structopt.report.drawing import draw_dots, flowchart, name_axes
from structopt.report.progress import convergence
from structopt.surrogates.classifier import FeasibilityClassifier

ACCEPTED = COLOURS["sky"] + "55"
TRUE: dict[str, Any] = {"color": COLOURS["red"], "linestyle": "--", "linewidth": 1.2}
PARTICLES: dict[str, Any] = {"color": COLOURS["blue"], "marker": "o", "ms": 3, "linestyle": ""}
SUPPORTS: dict[str, Any] = PARTICLES | {"color": "0.55", "ms": 1.8, "mew": 0, "zorder": 1.5}
FLOOR = 1e-5  # per cent; smaller gaps are drawn here


class Plane:
    """A problem in two variables, analysed on a grid. A built-in one may be given by name."""

    def __init__(self, name: str | Problem) -> None:
        self.problem = problem = problems.get(name) if isinstance(name, str) else name
        assert problem.analyse_many is not None
        self.analyse = problem.analyse_many
        self.grid = np.stack(np.meshgrid(*np.linspace(problem.lower, problem.upper, 160).T))
        self.points = self.grid.reshape(2, -1).T
        self.objective, constraints = self.analyse(self.points)
        self.constraints = constraints.clip(max=1e6)  # the beam's are infinite on two edges

    def on_grid(self, values: Array) -> Array:
        """Arrange a value per point as the grid."""
        return values.reshape(self.grid[0].shape)

    def scores(self, step: dict[str, Any]) -> Array:
        """Return, per point, the score of the SVM of one traced generation."""
        return FeasibilityClassifier(**step["machine"]).score(to_unit(self.problem, self.points))

    def draw_true_boundary(self, axes: Any) -> None:
        """Draw the edge of the feasible region, and name the axes."""
        for i, g in enumerate(self.constraints.T):  # one by one, which keeps a sharp tip sharp
            line = axes.contour(*self.grid, self.on_grid(g), [0])
            line.remove()
            for path in filter(len, line.allsegs[0]):
                others = np.delete(self.analyse(path)[1], i, axis=1).max(axis=1)
                axes.plot(*np.where(others <= 0, path.T, np.nan), **TRUE)
        name_axes(axes, self.problem)

    def draw_generation(self, axes: Any, step: dict[str, Any]) -> list[Any]:
        """Draw what the SVM accepts, its support vectors and the swarm; return the artists."""
        scores, low, high = self.on_grid(self.scores(step)), self.problem.lower, self.problem.upper
        supports = low + (high - low) * step["machine"]["support_vectors"]
        return [
            axes.contourf(*self.grid, scores, [0, np.inf], colors=[ACCEPTED]),
            axes.contour(*self.grid, scores, [0], colors="black", linewidths=1),
            *axes.plot(*supports.T, **SUPPORTS),
            *axes.plot(*step["positions"].T, **PARTICLES),
        ]

    def draw_surface(self, axes: Any) -> None:
        """Draw the objective in three dimensions, with its feasible part in colour."""
        heights = self.on_grid(self.objective)
        axes.plot_wireframe(*self.grid, heights, rcount=10, ccount=10, color="0.6", linewidth=0.5)
        feasible = (self.constraints <= 0).all(axis=1)
        spots = *self.points[feasible].T, self.objective[feasible]
        axes.plot(*spots, ".", color=COLOURS["red"], markersize=1.5)
        name_axes(axes, self.problem)
        axes.locator_params(nbins=3)
        axes.tick_params(labelsize=8, pad=1)
        axes.tick_params(axis="z", pad=7)
        axes.view_init(25, -115)


def legend(drawing: Any) -> None:
    """Explain the marks of `Plane.draw_generation` above a figure."""
    marks = [
        Line2D([], [], label="particles", **PARTICLES),
        Line2D([], [], label="support vectors", **SUPPORTS),
        Patch(facecolor=ACCEPTED, edgecolor="black", label="accepted by the SVM"),
        Line2D([], [], label="true boundary", **TRUE),
    ]
    drawing.legend(handles=marks, loc="outside upper center", ncols=4, columnspacing=1.2)


def generations(run: Result, shown: tuple[int, ...], surface: bool) -> Any:
    """Draw Figure 2, 3 or 6 from a traced run: the surface, some generations, the history."""
    plane, trace = Plane(run.problem), run.details["trace"]
    rows = (surface + len(shown) + 2) // 2
    drawing, grid = subplots(rows, 2, size=(7.0, 2.6 * rows + 0.3))
    panels = list(grid.flat)
    if surface:
        panels[0].remove()
        panels[0] = drawing.add_subplot(rows, 2, 1, projection="3d")
        plane.draw_surface(panels[0])
    for axes, k in zip(panels[surface:], shown, strict=False):
        plane.draw_generation(axes, trace[k - 1])
        plane.draw_true_boundary(axes)
    panels[-1].plot(*_history(run))
    panels[-1].axhline(CASES[run.problem].optimum, color="0.4", linestyle=":", label="optimum")
    panels[-1].set(xlabel="Generation", ylabel="Best feasible objective")
    panels[-1].legend()
    titles = ["Objective; feasible in red"] * surface + [f"Generation {k}" for k in shown]
    for letter, axes, title in zip("abcdef", panels, [*titles, "History"], strict=False):
        axes.set_title(f"({letter}) {title}")
    legend(drawing)
    return drawing


def run_data(run: Result) -> dict[str, Any]:
    """Return what is checked of a traced run: its start, which is the same on any processor."""
    first = run.details["trace"][0]
    return {
        "first objectives": np.nanmean(run.history["objective"][: len(first["positions"])]),
        "first relaxation": first["slack"],
        "feasible": run.feasible,
        "objective": OneRun(run.objective),
    }


def _history(run: Any) -> tuple[Array, Array]:
    """Return the generations of a result or a row of runs, and the best objective after each."""
    size = CASES[run.problem].particles
    counts = np.arange(size, run.n_analyses + 1, size)
    steps = summarise(run)["improvements"] if isinstance(run, Result) else run.improvements
    return counts // size, convergence([steps], counts)[0]


def _line(relaxation: str) -> dict[str, Any]:
    """Style the curve of a relaxation: a colour for its shape, and dashes if piecewise."""
    piecewise, _, shape = relaxation.rpartition("_")
    colour = {"none": "black", "constant": "blue", "linear": "red", "parabolic": "green"}[shape]
    name = relaxation.replace("_", " ")
    return {"color": COLOURS[colour], "linestyle": "--" if piecewise else "-", "label": name}


def histories(runs: dict[str, Any]) -> Any:
    """Draw Figure 4: one run's distance from the optimum for each relaxation."""
    drawing, axes = subplots()
    for name, run in runs.items():
        count, best = _history(run)
        axes.semilogy(count, np.maximum(gap(run.problem, best), FLOOR), **_line(name))
    axes.set(xlabel="Generation", ylabel="Best feasible objective, % above the optimum")
    axes.legend(ncols=2, loc="lower left")
    return drawing


def relaxations() -> Any:
    """Draw the six relaxation functions."""
    drawing, axes = subplots(size=(7.0, 2.6))
    t = np.linspace(0, 1, 401)
    for name in list(RELAXATIONS)[1:]:
        axes.plot(t, [RELAXATIONS[name](share) for share in t], **_line(name))
    axes.set(xlabel="Share of the run, t", ylabel="η(t)")
    drawing.legend(loc="outside right center")
    return drawing


def flowcharts() -> Any:
    """Draw Figure 1: a generation, and the move of one particle."""
    drawing, (left, right) = subplots(1, 2, size=(8.4, 5.2), width_ratios=(6, 5))
    generation = [
        "Draw positions and velocities",
        "Analyse every particle",
        "Update the bests",
        "Label all designs (Eq. 4)",
        "Train the SVM",
        "Resample the particles outside",
        "Update, limit velocities (Eq. 2)",
        "Move each particle: see (b)",
        "Budget spent?",
        "Yes: report the best feasible",
    ]
    flowchart(left, generation, [(8, 1, "No")])
    move = [
        "Set p = 1",
        "Try x + v / p (Eq. 3)",
        "Clip it to the bounds",
        "Does the SVM\naccept it?",
        "Yes: move there",
    ]
    flowchart(right, move, [(3, 1, "No:\n2p")])
    left.set_title("(a) The method")
    right.set_title("(b) One move, by bisection")
    return drawing


def gaps(runs: dict[str, dict[str, Any]]) -> Any:
    """Draw every run's distance from the optimum: a panel per problem, a row per method."""
    rows = len(next(iter(runs.values())))
    drawing, panels = subplots(2, 2, size=(7.0, 1.8 + 0.6 * rows), sharey=True)
    for axes, (name, by_method) in zip(panels.flat, runs.items(), strict=True):
        samples = {method: np.maximum(table["gap"], FLOOR) for method, table in by_method.items()}
        axes.set_xscale("log")
        draw_dots(axes, samples)
        low, high = np.log10(axes.dataLim.intervalx)  # widened to whole decades, for the ticks
        axes.set_xlim(10 ** np.floor(low) / 1.3, 10 ** np.ceil(high) * 1.3)
        axes.minorticks_off()
        axes.set_title(CASES[name].title)
    drawing.supxlabel("Final objective, % above the optimum", fontsize=10)
    return drawing


def every_run(rows: dict[str, tuple[Array, float]], floor: float, statistic: str = "mean") -> Any:
    """Draw each run's distance from the optimum, which shows the strays behind a `statistic`.

    A row holds our distances and the printed "mean" or "sd". Those under `floor` are drawn there.
    """
    drawing, axes = subplots(size=(7.4, 1.2 + 0.42 * len(rows)))
    for row, (ours, printed) in enumerate(rows.values()):
        heights = row + np.linspace(-0.22, 0.22, len(ours))
        axes.plot(np.maximum(ours, floor), heights, alpha=0.5, label="our runs", **PARTICLES)
        if len(ours):
            axes.plot(STATISTICS[statistic](ours), row, "k|", ms=20, label=f"our {statistic}")
        axes.plot(printed, row, "D", color=COLOURS["red"], mfc="none", label=f"printed {statistic}")
    axes.set_yticks(range(len(rows)), list(rows))
    axes.set(xscale="log", xlabel="Final objective above the optimum", ylim=(len(rows) - 0.5, -0.5))
    drawing.legend(handles=axes.lines[:3], loc="outside upper center", ncols=3)
    return drawing


def front(runs: Any, first: float, last: float) -> Any:
    """Draw the beam's limits, its front of optima from d1 = `first` to `last`, and our designs."""
    plane = Plane("supported_beam")
    drawing, axes = subplots(size=(6.0, 3.8))
    worst = plane.on_grid(plane.constraints.max(axis=1))
    axes.contourf(*plane.grid, worst, [0, np.inf], colors=["0.9"])
    limits = zip(plane.problem.constraint_names, plane.constraints.T, strict=True)
    for (name, g), style in zip(limits, ("--", "-", ":"), strict=True):
        axes.contour(*plane.grid, plane.on_grid(g), [0], colors="0.3", linestyles=style)
        axes.plot([], [], style, color="0.3", label=name)
    d1 = np.linspace(first, last)
    axes.plot(d1, first / d1, color=COLOURS["orange"], linewidth=7, zorder=1, label="Eq. 17")
    axes.plot(*np.stack(runs["x"]).T, label="our runs", **PARTICLES)
    axes.set(xlabel="d1", ylabel="d2", xlim=(0, 1.0), ylim=(0.35, 1.0))
    axes.legend(loc="upper right")
    return drawing
