"""Structural analysis. The solvers know no optimizer and take any consistent units."""

from structopt.mechanics.banded import MechanismError
from structopt.mechanics.truss import Truss, TrussSolution

__all__ = ["MechanismError", "Truss", "TrussSolution"]
