"""Classical lamination theory for balanced, symmetric laminates of 0°, ±45° and 90° plies.

A ply is coded 1, 2 or 3 in that order, and 0 is an empty place. A ±45° ply is one balanced layer.
A stiffness lists its entries 11, 22, 12 and 66; the others vanish. Any consistent units serve.
"""

from typing import NamedTuple

import numpy as np

from structopt.core import Array
from structopt.core.compiled import compiled, inlined

EMPTY, AXIAL, DIAGONAL, HOOP = range(4)
Stiffness = tuple[float, float, float, float]


class Ply(NamedTuple):
    """A unidirectional ply: moduli, Poisson's ratio, and strengths along (x) and across (y) it."""

    e1: float
    e2: float
    g12: float
    nu12: float
    x_tension: float
    y_tension: float
    x_compression: float
    y_compression: float
    shear: float
    thickness: float


def layer_stiffnesses(ply: Ply) -> Array:
    """Return the plane-stress stiffness of each ply code in the laminate's axes, shape (4, 4)."""
    d = 1 - ply.nu12**2 * ply.e2 / ply.e1
    q11, q22, q12, q66 = ply.e1 / d, ply.e2 / d, ply.nu12 * ply.e2 / d, ply.g12
    u = (q11 + q22 + 2 * q12) / 4
    diagonal = (u + q66, u + q66, u - q66, (q11 + q22 - 2 * q12) / 4)
    return np.array([(0, 0, 0, 0), (q11, q22, q12, q66), diagonal, (q22, q11, q12, q66)])


@compiled
def add(a: Stiffness, factor: float, b: Stiffness) -> Stiffness:
    """Return a + factor × b."""
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2], a[3] + factor * b[3]


@inlined
def skin_stiffness(
    codes: Array, layers: Array, thickness: float, core: float
) -> tuple[Stiffness, Stiffness]:
    """Return the membrane and bending stiffness, A and D, of two skins that mirror each other.

    Parameters
    ----------
    codes : ndarray, shape (n_places,)
        The plies of one skin from the outside in, with any empty places last.
    layers : ndarray, shape (4, 4)
        From `layer_stiffnesses`.
    thickness, core : float
        Of one ply, and of the gap between the skins.
    """
    a = d = (0.0, 0.0, 0.0, 0.0)
    inner = core / 2
    for k in range(len(codes) - 1, -1, -1):
        code = int(codes[k])
        if code != EMPTY:
            outer = inner + thickness
            q = layers[code, 0], layers[code, 1], layers[code, 2], layers[code, 3]
            a, d = add(a, 2 * thickness, q), add(d, 2 / 3 * (outer**3 - inner**3), q)
            inner = outer
    return a, d


@inlined
def ply_usage(ply: Ply, layers: Array, code: int, axial: float, hoop: float) -> float:
    """Return a ply's largest ratio of stress to strength, under the laminate's normal strains."""
    along, across, shear = axial, hoop, 0.0
    if code == HOOP:
        along, across = hoop, axial
    elif code == DIAGONAL:
        along, across, shear = (axial + hoop) / 2, (axial + hoop) / 2, hoop - axial
    s1 = layers[AXIAL, 0] * along + layers[AXIAL, 2] * across
    s2 = layers[AXIAL, 2] * along + layers[AXIAL, 1] * across
    fibre = abs(s1) / (ply.x_tension if s1 > 0 else ply.x_compression)
    matrix = abs(s2) / (ply.y_tension if s2 > 0 else ply.y_compression)
    return max(fibre, matrix, abs(ply.g12 * shear) / ply.shear)
