"""The book's one figure style."""

import base64
import io
import os
import sys
from collections.abc import Mapping
from typing import Any

from structopt.core.parallel import JOBS_VARIABLE
from structopt.core.threads import one_thread
from structopt.report.outputs import ATOL, RTOL, emit, record, say

# The palette of Okabe and Ito, which readers with colour blindness can tell apart.
COLOURS = {
    "blue": "#0072B2",
    "red": "#D55E00",
    "green": "#009E73",
    "orange": "#E69F00",
    "purple": "#CC79A7",
    "sky": "#56B4E9",
    "black": "#000000",
    "grey": "#808080",
}
STYLE: dict[Any, Any] = {
    "figure.figsize": (7.0, 4.0),
    "figure.dpi": 110,
    "figure.constrained_layout.use": True,
    "font.size": 10,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "image.cmap": "viridis",
}
RAW = {"compress_level": 0}  # for a picture that is read again at once


def setup() -> None:
    """Prepare a notebook: the figure style, every core for its runs, and one BLAS thread."""
    os.environ.setdefault(JOBS_VARIABLE, "-1")
    one_thread()  # for good: on a busy machine, threads that wait for each other cost minutes
    _use_style()


def _use_style() -> None:
    from matplotlib import rcParams, rcsetup

    rcParams.update(STYLE)
    rcParams["axes.prop_cycle"] = rcsetup.cycler(color=list(COLOURS.values()))
    if "IPython" in sys.modules and (shell := sys.modules["IPython"].get_ipython()):
        from IPython.core.pylabtools import select_figure_formats

        select_figure_formats(shell, {"png"})  # so a figure on a cell's last line is drawn


def subplots(*shape: int, size: tuple[float, float] | None = None, **options: Any) -> Any:
    """Return a figure and its axes in the book's style; `size` is in inches."""
    from matplotlib.figure import Figure

    _use_style()
    drawing = Figure(figsize=size)
    return drawing, drawing.subplots(*shape, **options)


def png(drawing: Any, colours: int, **options: Any) -> str:
    """Return a figure as a PNG in base 64. A palette of `colours` makes it a third of the size."""
    from PIL import Image

    full, small = io.BytesIO(), io.BytesIO()
    drawing.savefig(full, format="png", facecolor="white", pil_kwargs=RAW, **options)
    refine = int(colours < 256)  # by k-means, or a small palette would tint the grey areas
    palette = Image.open(full).convert("RGB").quantize(colours, Image.Quantize.MAXCOVERAGE, refine)
    palette.save(small, format="png", optimize=True)
    return base64.b64encode(small.getvalue()).decode()


def figure(
    drawing: Any,
    caption: str,
    alt: str,
    data: Mapping[str, Any],
    *,
    rtol: float = RTOL,
    atol: float = ATOL,
) -> None:
    """Show a matplotlib figure, one to a cell.

    Parameters
    ----------
    drawing : matplotlib.figure.Figure
    caption : str
        Markdown, shown below the figure.
    alt : str
        What the figure shows, for a reader who cannot see it.
    data : dict
        The numbers behind the figure, checked as `show` checks a table. Empty for a diagram.
    rtol, atol : float
    """
    image = {"image/png": png(drawing, 256, bbox_inches="tight"), "text/plain": alt}
    if pyplot := sys.modules.get("matplotlib.pyplot"):  # it would show its own figures again
        pyplot.close(drawing)
    emit(image, {"image/png": {"alt": alt}}, name="figure", numbers=record(data, rtol, atol))
    say(caption)
