"""The figure that opens an experiment: what the paper prints against what we find."""

from collections.abc import Mapping
from dataclasses import dataclass
from textwrap import fill
from typing import Any

import numpy as np

from structopt.report.figures import COLOURS, figure, subplots
from structopt.report.verdicts import Comparison

OURS, PRINTED = COLOURS["blue"], COLOURS["red"]


@dataclass(frozen=True)
class Panel:
    """Some judged cells of one table, which share an axis.

    Attributes
    ----------
    table : Comparison
    measure : str
        The axis label, with its unit.
    cells : dict
        ``{label: (row, column)}``, from the top down.
    log : bool
    title : str
    """

    table: Comparison
    measure: str
    cells: Mapping[str, tuple[str, str]]
    log: bool = False
    title: str = ""


def printed_against_ours(*panels: Panel, caption: str, alt: str) -> None:
    """Show up to three panels side by side. Panels with one `measure` share their scale."""
    if not 1 <= len(panels) <= 3:
        raise ValueError(f"The figure takes one to three panels, not {len(panels)}.")
    height = 1.4 + 0.34 * max(len(panel.cells) for panel in panels)
    shared = {
        "sharex": len({panel.measure for panel in panels}) == 1,
        "sharey": len({tuple(panel.cells) for panel in panels}) == 1,
    }
    drawing, grid = subplots(1, len(panels), size=(7.4, height), squeeze=False, **shared)
    legend: dict[str, Any] = {}
    for axes, panel in zip(grid[0], panels, strict=True):
        _draw(axes, panel)
        handles, names = axes.get_legend_handles_labels()
        legend |= dict(zip(names, handles, strict=True))
    drawing.legend(legend.values(), legend, loc="outside upper center", ncols=4)
    figure(drawing, caption, alt, {})  # the tables check these numbers


def _draw(axes: Any, panel: Panel) -> None:
    for line, place in enumerate(panel.cells.values()):
        printed, cell = panel.table.value(*place), panel.table.cells[place]
        axes.plot(printed, line, "D", color=PRINTED, mfc="none", ms=7, label="printed", zorder=4)
        if cell.value is not None:
            axes.plot(cell.value, line, "o", color=OURS, ms=5, label="ours", zorder=3)
        if cell.spread:
            whole = cell.spread == (np.min(cell.samples), np.max(cell.samples))
            name = "range of our runs" if whole else "our 95 % prediction interval"
            style = {"lw": 6 if whole else 2.5, "alpha": 0.3, "solid_capstyle": "butt"}
            axes.plot(cell.spread, [line, line], color=OURS, label=name, **style)
    axes.set_yticks(range(len(panel.cells)), [fill(label, 28) for label in panel.cells], fontsize=9)
    axes.set(title=panel.title, xlabel=panel.measure, ylim=(len(panel.cells) - 0.5, -0.5))
    axes.grid(axis="y", color="0.92")
    if panel.log:
        _log_scale(axes)
    else:
        axes.locator_params(axis="x", nbins=4)


def _log_scale(axes: Any) -> None:
    """Label the powers of ten, and more ticks if fewer than two of those are in view."""
    from matplotlib.ticker import LogFormatterSciNotation

    axes.set_xscale("log")
    axes.tick_params(axis="x", which="minor", labelbottom=False)
    low, high = axes.get_xlim()
    if np.floor(np.log10(high)) <= np.ceil(np.log10(low)):
        axes.locator_params(axis="x", subs=(1, 2, 5))
        axes.xaxis.set_major_formatter(LogFormatterSciNotation(minor_thresholds=(np.inf, np.inf)))
