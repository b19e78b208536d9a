"""What notebooks show: tables, figures, estimates, and verdicts on printed values.

Notebooks write no files. Each output carries its numbers, with their tolerances, in its
metadata. nbval compares those, and the result files are collected from them.
"""

from structopt.report.estimates import Estimate, difference, estimate, percent, ratio, share
from structopt.report.figures import COLOURS, figure, setup, subplots
from structopt.report.outputs import Unchecked, say, show
from structopt.report.papers import Paper

__all__ = [
    "COLOURS",
    "Estimate",
    "Paper",
    "Unchecked",
    "difference",
    "estimate",
    "figure",
    "percent",
    "ratio",
    "say",
    "setup",
    "share",
    "show",
    "subplots",
]
