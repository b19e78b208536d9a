"""What notebooks show: tables, figures, estimates, and verdicts on printed values.

Notebooks write no files. Each output carries its numbers, with their tolerances, in its
metadata. nbval compares those, and the result files are collected from them.
"""

# ruff: noqa: F401  this file only gathers names
from functools import partial

from structopt.core.moves import moved
from structopt.report.against import Panel, printed_against_ours
from structopt.report.causes import Cause
from structopt.report.claims import Reading
from structopt.report.estimates import Estimate, difference, estimate, percent, ratio, share
from structopt.report.figures import COLOURS, figure, setup, subplots
from structopt.report.outputs import OneRun, Unchecked, headline, say, show
from structopt.report.papers import Paper
from structopt.report.player import player
from structopt.report.verdicts import Comparison

__getattr__ = partial(moved, __name__)
