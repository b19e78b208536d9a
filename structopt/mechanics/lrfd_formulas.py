"""The formulas behind `LRFD`, for one member at a time. For teaching and research only.

They are plain Python, and numba compiles them into loops over the members. `s` holds one section's
row of a `Catalogue`, E and G are the moduli, and Fy is the yield stress. Strengths are nominal:
the loops apply the resistance factors.
"""

from math import pi, sqrt
from typing import Any

import numpy as np

from structopt.core import Array
from structopt.core.compiled import compiled, inlined

RESIDUAL_STRAIN = 10 / 29_000  # of rolled shapes: 10 ksi, or 69 MPa, over E
Stations = tuple[float, float, float, float, float]  # at the ends and the quarter points


@inlined
def sway_factor(Ga: Any, Gb: Any) -> Any:
    """Return K of a sway column; G is ΣI/L of the columns over that of the beams at each end."""
    total = Ga + Gb
    return np.sqrt((1.6 * Ga * Gb + 4.0 * total + 7.5) / (total + 7.5))


@inlined
def compression_strength(s: Any, E: float, Fy: float, strong: float, weak: float) -> float:
    """Return Pn, given the effective lengths K L about the `strong` and the `weak` axis."""
    slenderness = (
        max(strong * strong / s["Ix"], weak * weak / s["Iy"]) * s["A"] * Fy / (pi * pi * E)
    )
    stress = critical_stress(Fy, slenderness, 1.0)
    web = s["h/tw"] * sqrt(0.85 * stress / E)
    if web >= 1.49:  # only part of a slender web is effective at that stress
        lost = max(1.0 - 1.91 / web * (1.0 - 0.34 / web), 0.0) * s["h/tw"] * s["tw"] * s["tw"]
        stress = critical_stress(Fy, slenderness, 1.0 - lost / s["A"])
    return s["A"] * stress


@inlined
def critical_stress(Fy: float, slenderness: float, Q: float) -> float:
    """Return Fcr; `slenderness` is λc², and Q the effective share of the area."""
    if Q * slenderness <= 2.25:
        return Q * Fy * 0.658 ** (Q * slenderness)
    return 0.877 * Fy / slenderness


@inlined
def section_moments(s: Any, E: float, Fy: float) -> tuple[float, float]:
    """Return Mn about both axes without lateral buckling: Mp, less if the flanges buckle."""
    FL, flange = Fy - RESIDUAL_STRAIN * E, s["bf"] / (2.0 * s["tf"])
    compact, slender = 0.38 * sqrt(E / Fy), 0.83 * sqrt(E / FL)
    Mpx, Mpy = Fy * min(s["Zx"], 1.5 * s["Sx"]), Fy * min(s["Zy"], 1.5 * s["Sy"])
    Mrx, Mry = FL * s["Sx"], Fy * s["Sy"]
    if flange > slender:
        elastic = (slender / flange) ** 2.0
        return elastic * Mrx, elastic * Mry
    lost = max(flange - compact, 0.0) / (slender - compact)
    return Mpx - lost * (Mpx - Mrx), Mpy - lost * (Mpy - Mry)


@inlined
def lateral_buckling_moment(s: Any, E: float, G: float, Fy: float, length: float) -> float:
    """Return Mn of an unbraced `length` under uniform strong-axis moment, at most Mp."""
    FL, GJ, ry = Fy - RESIDUAL_STRAIN * E, G * s["J"], sqrt(s["Iy"] / s["A"])
    Mp, Mr = Fy * min(s["Zx"], 1.5 * s["Sx"]), FL * s["Sx"]
    X1 = pi / s["Sx"] * sqrt(E * GJ * s["A"] / 2.0)
    X2 = 4.0 * s["Cw"] / s["Iy"] * (s["Sx"] / GJ) ** 2.0
    Lp, Lr = 1.76 * ry * sqrt(E / Fy), ry * X1 / FL * sqrt(1.0 + sqrt(1.0 + X2 * FL * FL))
    if length <= Lr:
        return Mp - (Mp - Mr) * max(length - Lp, 0.0) / (Lr - Lp)
    return pi / length * sqrt(E * s["Iy"] * (GJ + (pi / length) ** 2.0 * E * s["Cw"]))


@inlined
def moments_along(first: float, second: float, load: float) -> Stations:
    """Return the sizes of the moments between two end moments; `load` is w L²."""
    middle, tilt, quarter = (first + second) / 2.0, (second - first) / 4.0, 3.0 * load / 32.0
    before, after = middle - tilt + quarter, middle + tilt + quarter
    return abs(first), abs(before), abs(middle + load / 8.0), abs(after), abs(second)


@inlined
def moment_gradient(M: Stations) -> float:
    """Return Cb, by which an uneven moment raises the resistance to lateral buckling."""
    largest = max(M[0], M[1], M[2], M[3], M[4])
    if largest == 0.0:
        return 1.0
    return 12.5 * largest / (2.5 * largest + 3.0 * M[1] + 4.0 * M[2] + 3.0 * M[3])


@inlined
def amplifier(euler: float, first: float, second: float, load: float) -> float:
    """Return B1 = Cm / (1 - P / Pe), from 1 to 100; `euler` is P / Pe.

    Cm is 1 under a `load` between the ends. Otherwise it follows the end moments, from 1 in
    single curvature to 0.2 in double curvature.
    """
    if euler <= 0.0:
        return 1.0
    Cm, larger = 1.0, max(first * first, second * second)
    if load == 0.0 and larger > 0.0:
        Cm = 0.6 + 0.4 * first * second / larger
    return max(Cm / max(1.0 - euler, 0.01), 1.0)


@inlined
def shear_strength(s: Any, E: float, Fy: float) -> float:
    """Return Vn in the plane of the web: it yields, or buckles inelastically or elastically."""
    web = s["h/tw"] * sqrt(Fy / E)
    return 0.6 * Fy * s["d"] * s["tw"] * min(1.0, 2.45 / web, 2.45 * 3.07 / (web * web))


@inlined
def interaction(axial: float, bending: float) -> float:
    """Combine the utilisation by axial force with the sum of those by the two moments."""
    return axial + 8.0 / 9.0 * bending if axial >= 0.2 else axial / 2.0 + bending


@compiled
def design_strengths(
    sections: Array, members: Array, lengths: Array, Fy: float, out: Array
) -> None:
    """Fill `out`, shape (7, n_members), with the strengths times their resistance factors.

    `lengths` holds K L about both axes and the unbraced length, shape (3, n_members).
    """
    for m in range(len(members)):
        member = members[m]
        s, E = sections[member["group"]], member["E"]
        Mnx, Mny = section_moments(s, E, Fy)
        out[0, m] = 0.85 * compression_strength(s, E, Fy, lengths[0, m], 0.0)
        out[1, m] = 0.85 * compression_strength(s, E, Fy, 0.0, lengths[1, m])
        out[2, m], out[3, m], out[4, m] = 0.9 * Fy * s["A"], 0.9 * Mnx, 0.9 * Mny
        out[5, m] = 0.9 * lateral_buckling_moment(s, E, member["G"], Fy, lengths[2, m])
        out[6, m] = 0.9 * shear_strength(s, E, Fy)
