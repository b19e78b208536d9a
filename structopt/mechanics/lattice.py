"""A cylinder of two laminated skins on smeared helical ribs, under axial compression.

Direction 1 is axial and 2 runs around the hoop. The wall has no transverse shear deformation.
Any consistent units serve.
"""

import math
from typing import NamedTuple

import numpy as np

from structopt.core import Array
from structopt.core.compiled import in_place, inlined
from structopt.mechanics.laminate import EMPTY, Ply, Stiffness, add, ply_usage, skin_stiffness


class Shell(NamedTuple):
    """All that a design leaves unchanged; `rib_share` is a rib's width over the rib spacing."""

    radius: float
    length: float
    density: float
    rib_modulus: float
    rib_shear_modulus: float
    rib_strength: float
    rib_share: float
    ply: Ply
    layers: Array


@in_place
def mass(shell: Shell, plies: int, height: float) -> float:
    """Return the mass with `plies` in each skin and ribs of this `height` (Gantovnik's Eq. 1)."""
    skin = plies * shell.ply.thickness
    skins = skin * (shell.radius + skin + height / 2)
    ribs = height * shell.rib_share * (shell.radius + skin)
    return 4 * math.pi * shell.density * shell.length * (skins + ribs)


@inlined
def buckling_load(a: Stiffness, d: Stiffness, radius: float, all_modes: bool) -> float:
    """Return the critical axial load per unit of circumference, by Donnell's theory.

    A mode is known by t, the squared ratio of its hoop and axial wave numbers, which we take as
    continuous. The load is (2/R) √F(t), where F is a ratio of quadratics. t = 0 is axisymmetric.
    """
    determinant = a[0] * a[1] - a[2] ** 2
    least = d[0] * determinant / a[0]
    if all_modes:
        d0, d1, d2 = d[0], 2 * d[2] + 4 * d[3], d[1]
        a0, a1, a2 = a[0] / determinant, 1 / a[3] - 2 * a[2] / determinant, a[1] / determinant
        least = min(least, d2 / a2)
        # F is stationary where p t² + 2 q t + r = 0. This form of the roots survives p = 0.
        p, q, r = d2 * a1 - d1 * a2, d2 * a0 - d0 * a2, d1 * a0 - d0 * a1
        s = -q - np.copysign(np.sqrt(max(q * q - p * r, 0.0)), q)
        for t in (s / p, r / s):
            if 0 < t < 1e100:
                least = min(least, (d0 + t * (d1 + t * d2)) / (a0 + t * (a1 + t * a2)))
    return 2 / radius * np.sqrt(least)


@inlined
def usages(
    shell: Shell, codes: Array, angle: float, height: float, load: float, all_modes: bool
) -> tuple[float, float, float, float]:
    """Return demand over capacity for rib strength, skin strength, rib buckling, shell buckling.

    Parameters
    ----------
    shell : Shell
    codes : ndarray, shape (n_places,)
        The plies of one skin, as `skin_stiffness` takes them.
    angle, height : float
        The ribs' angle to the axis in radians, and their height.
    load : float
        The compression per unit of circumference.
    all_modes : bool
        Whether the shell may buckle in any mode, or axisymmetrically only.
    """
    c2 = np.cos(angle) ** 2
    s2 = 1 - c2
    ribs, smeared = (c2 * c2, s2 * s2, c2 * s2, c2 * s2), 2 * shell.rib_modulus * shell.rib_share
    a, d = skin_stiffness(codes, shell.layers, shell.ply.thickness, height)
    a, d = add(a, smeared * height, ribs), add(d, smeared * height**3 / 12, ribs)

    compliance = load / (a[0] * a[1] - a[2] ** 2)
    axial, hoop = -compliance * a[1], compliance * a[2]
    rib_stress = shell.rib_modulus * (axial * c2 + hoop * s2)
    present, skin = 0, 0.0  # the first has a bit for each ply code
    for k in range(len(codes)):
        present |= 1 << int(codes[k])
    for code in range(EMPTY + 1, 4):
        if present >> code & 1:
            skin = max(skin, ply_usage(shell.ply, shell.layers, code, axial, hoop))

    # Between crossings a rib is a clamped column, of length spacing / sin 2φ, that also shears.
    euler = math.pi**2 / 3 * shell.rib_modulus * shell.rib_share**2 * 4 * c2 * s2
    column = max(-rib_stress, 0.0) * (1 / euler + 1.2 / shell.rib_shear_modulus)
    general = load / buckling_load(a, d, shell.radius, all_modes)
    return abs(rib_stress) / shell.rib_strength, skin, column, general
