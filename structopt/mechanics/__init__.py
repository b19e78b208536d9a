"""Structural analysis. The solvers know no optimizer and take any consistent units."""

from structopt.mechanics.banded import MechanismError
from structopt.mechanics.frame import Frame, FrameSolution
from structopt.mechanics.frame_input import Load
from structopt.mechanics.truss import Truss, TrussSolution

__all__ = ["Frame", "FrameSolution", "Load", "MechanismError", "Truss", "TrussSolution"]
