"""Checks of rolled I sections after AISC-LRFD (1994), and storey drifts, in consistent units.

**For teaching and research, not for the design of real buildings.** The formulas are recalled
from a superseded edition. They leave out the sway amplifier B2, torsion, weak-axis shear,
connections, webs that are not compact in bending, and flanges that are slender in compression.

In the functions, `s` holds the columns of a `Catalogue`, E and G are the moduli, and Fy is the
yield stress. Strengths are nominal: `LRFD` applies the resistance factors.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from structopt.core.arrays import Array
from structopt.core.errors import check_count, check_option, check_positive
from structopt.mechanics.frame import Frame, FrameSolution, Sections

COLUMNS = ("A", "Ix", "Iy", "J", "Sx", "Sy", "Zx", "Zy", "Cw", "d", "bf", "tw", "tf")
RESIDUAL_STRAIN = 10 / 29_000  # of rolled shapes: 10 ksi, or 69 MPa, over E
STATIONS = np.linspace(0, 1, 5)[:, None]
SHAPES = np.hstack([1 - STATIONS, STATIONS, STATIONS * (1 - STATIONS) / 2])  # of M₁, M₂ and w L²


class Utilisation(NamedTuple):
    """Demand over capacity in each member, shape (n_members,), in its worst combination."""

    interaction: Array
    shear: Array


class LRFD:
    """The member checks of a frame, prepared once. For teaching and research only.

    Moments are checked at five stations. Each member buckles over its own length, so model a
    column with one member per storey.

    Parameters
    ----------
    frame : Frame
    yield_stress : float
    restrained : iterable of int, optional
        The members that a slab keeps from lateral-torsional buckling.
    sway : {"xy", "x", "y", ""}
        The directions without bracing. There a vertical member gets the effective length of a
        sway frame; elsewhere K = 1.

    Examples
    --------
    A W14X90 of 120 in, fixed at its base, under 300 kip:

    >>> from structopt.mechanics import Frame, Load, w_shapes
    >>> load = Load({1: (0, 0, -300)})
    >>> post = Frame([(0, 0, 0), (0, 0, 120)], [(0, 1)], {0: "fixed"}, load, 29_000)
    >>> solution = post.solve(w_shapes("in").pick("W14X90"))
    >>> LRFD(post, yield_stress=50).check(solution).interaction.round(2)
    array([0.41])
    """

    def __init__(
        self, frame: Frame, yield_stress: float, *, restrained: Iterable[int] = (), sway: str = "xy"
    ) -> None:
        check_positive("yield_stress", yield_stress)
        check_option("sway", sway, ("xy", "x", "y", ""))
        if (
            not (RESIDUAL_STRAIN < (strain := yield_stress / frame.modulus)).all()
            or max(strain) > 0.01
        ):
            raise ValueError(
                f"yield_stress is {strain[0]:.2g} times the modulus, which is no structural "
                "steel. Give both in the same unit."
            )
        self.frame, self.yield_stress = frame, yield_stress
        self._restrained = np.zeros(len(frame.members), dtype=bool)
        for member in restrained:
            check_count("A restrained member", member, 0, len(frame.members) - 1)
            self._restrained[member] = True
        self._sways = [_SwayFrame(frame, "xy".index(axis)) for axis in sway]

    def check(self, solution: FrameSolution) -> Utilisation:
        """Check every member under every combination."""
        if solution.frame is not self.frame:
            raise ValueError("This solution belongs to another frame than the checks.")
        s, length = self._member_sections(solution.sections), self.frame.lengths
        E, G, Fy = self.frame.modulus, self.frame.shear_modulus, self.yield_stress
        # Each force has shape (2 ends, n_combinations, n_members), each load (n_combinations, ...).
        ends = solution.end_forces.reshape(-1, len(length), 2, 6)
        N, Vy, _, _, My, Mz = np.ascontiguousarray(ends.transpose(3, 2, 0, 1))
        _, wy, wz = solution.line_load.reshape(-1, len(length), 3).transpose(2, 0, 1)

        tension, compression = np.maximum(N[0], N[1]), -np.minimum(N[0], N[1])
        Pn = compression_strength(s, E, Fy, *(self.effective_length_factors(s) * length))
        axial = np.maximum(tension / (0.9 * Fy * s["A"]), compression / (0.85 * Pn))

        strong, weak = _along(Mz, -wy * length**2), _along(My, wz * length**2)
        Mnx, Mny = section_moments(s, E, Fy)
        buckling = moment_gradient(strong) * lateral_buckling_moment(s, E, G, Fy, length)
        Mnx = np.minimum(Mnx, np.where(self._restrained, np.inf, buckling))
        load = compression / (np.pi**2 * E / length**2)  # over Euler's load, times I
        strong *= amplifier(load / s["Ix"], Mz, wy != 0) / Mnx
        weak *= amplifier(load / s["Iy"], My, wz != 0) / Mny
        bending = (strong + weak).max(axis=0) / 0.9

        shear = np.abs(Vy).max(axis=(0, 1)) / (0.9 * shear_strength(s, E, Fy))
        return Utilisation(interaction(axial, bending).max(axis=0), shear)

    def effective_length_factors(self, s: Sections) -> Array:
        """Return K about the strong and the weak axis, shape (2, n_members); `s` is per member."""
        factors = np.ones((2, len(self.frame.members)))
        for sway in self._sways:
            factors = np.maximum(factors, sway.factors(s))
        return factors

    def _member_sections(self, sections: Sections) -> dict[str, Array]:
        keys = (*COLUMNS, "h/tw") if "h/tw" in sections else COLUMNS
        table = np.empty((len(keys), len(self.frame.group_names)))
        for i, key in enumerate(keys):
            if key not in sections:
                raise ValueError(
                    f"The checks need the sections' {key}, among {', '.join(COLUMNS)}."
                )
            table[i] = sections[key]
        s = dict(zip(keys, table.take(self.frame.group, axis=1), strict=True))
        return s if "h/tw" in s else s | {"h/tw": (s["d"] - 2 * s["tf"]) / s["tw"]}


class _SwayFrame:
    """How the beams restrain the columns against sway along one global axis."""

    def __init__(self, frame: Frame, axis: int) -> None:
        along, *across = frame.axes[:, :, axis].T ** 2
        level = np.abs(frame.axes[:, 0, 2]) < 0.5  # a rafter counts as a beam, a steep brace not
        self.ends, self.rigid = frame.members.T.copy(), frame.rigid.T.copy()
        self.sways = frame.vertical & (np.array(across) > 0.01)
        self.column = frame.vertical * np.array(across) * frame.modulus / frame.lengths
        self.beam = level * along * frame.modulus / frame.lengths
        # G is 1 at a fixed base, and 10 at a pinned one or a hinge; else it is computed.
        held = frame.held[self.ends]
        self.given = np.select([self.rigid == 0, held[..., 4 - axis], held[..., axis]], [10, 1, 10])

    def factors(self, s: Sections) -> Array:
        columns = self._at_joints(self.column[0] * s["Ix"] + self.column[1] * s["Iy"])
        beams = self._at_joints(self.beam * s["Ix"])
        ratio = columns / (beams + 1e-6 * columns + 1e-300)  # a million where no beam meets
        Ga, Gb = np.where(self.given, self.given, ratio[self.ends])
        return np.where(self.sways, sway_factor(Ga, Gb), 1.0)

    def _at_joints(self, stiffness: Array) -> Array:
        return np.bincount(self.ends.ravel(), (self.rigid * stiffness).ravel())


def sway_factor(Ga: Any, Gb: Any) -> Array:
    """Return K of a sway column; G is ΣI/L of the columns over that of the beams at each end."""
    total = Ga + Gb
    return np.sqrt((1.6 * Ga * Gb + 4 * total + 7.5) / (total + 7.5))


def compression_strength(s: Sections, E: Any, Fy: float, strong: Any, weak: Any) -> Array:
    """Return Pn, given the effective lengths K L about the `strong` and the `weak` axis."""
    slenderness = np.maximum(strong**2 / s["Ix"], weak**2 / s["Iy"]) * s["A"] * Fy / (np.pi**2 * E)

    def critical_stress(Q: Any) -> Array:  # slenderness is λc²
        reduced = Q * slenderness
        return Q * Fy * np.where(reduced <= 2.25, 0.658**reduced, 0.877 / reduced)

    # Only part of a slender web is effective at the stress that the column would reach.
    web = s["h/tw"] * np.sqrt(0.85 * critical_stress(1.0) / E)
    effective = np.where(web < 1.49, 1.0, np.minimum(1.91 / web * (1 - 0.34 / web), 1.0))
    return s["A"] * critical_stress(1 - (1 - effective) * s["h/tw"] * s["tw"] ** 2 / s["A"])


def section_moments(s: Sections, E: Any, Fy: float) -> tuple[Array, Array]:
    """Return Mn about both axes without lateral buckling: Mp, less if the flanges buckle."""
    FL, flange = Fy - RESIDUAL_STRAIN * E, s["bf"] / (2 * s["tf"])
    compact, slender = 0.38 * np.sqrt(E / Fy), 0.83 * np.sqrt(E / FL)
    lost = np.minimum(np.maximum((flange - compact) / (slender - compact), 0.0), 1.0)
    elastic = np.minimum(slender / flange, 1.0) ** 2

    def moment(Z: Array, S: Array, stress: Any) -> Array:
        Mp = Fy * np.minimum(Z, 1.5 * S)
        return (Mp - lost * (Mp - stress * S)) * elastic

    return moment(s["Zx"], s["Sx"], FL), moment(s["Zy"], s["Sy"], Fy)


def lateral_buckling_moment(s: Sections, E: Any, G: Any, Fy: float, length: Any) -> Array:
    """Return Mn of an unbraced `length` under uniform strong-axis moment, at most Mp."""
    FL, GJ, ry = Fy - RESIDUAL_STRAIN * E, G * s["J"], np.sqrt(s["Iy"] / s["A"])
    Mp, Mr = Fy * np.minimum(s["Zx"], 1.5 * s["Sx"]), FL * s["Sx"]
    X1 = np.pi / s["Sx"] * np.sqrt(E * GJ * s["A"] / 2)
    X2 = 4 * s["Cw"] / s["Iy"] * (s["Sx"] / GJ) ** 2
    Lp, Lr = 1.76 * ry * np.sqrt(E / Fy), ry * X1 / FL * np.sqrt(1 + np.sqrt(1 + X2 * FL**2))
    inelastic = Mp - (Mp - Mr) * np.maximum(length - Lp, 0.0) / (Lr - Lp)
    wave = np.pi / length
    elastic = wave * np.sqrt(E * s["Iy"] * (GJ + wave**2 * E * s["Cw"]))
    return np.where(length <= Lr, inelastic, elastic)


def moment_gradient(moments: Array) -> Array:
    """Return Cb from the sizes of the moments at the ends and quarter points, shape (5, ...)."""
    largest = moments.max(axis=0) + 1e-300
    return 12.5 * largest / (2.5 * largest + 3 * (moments[1] + moments[3]) + 4 * moments[2])


def amplifier(load: Array, end_moments: Array, loaded: Array) -> Array:
    """Return B1 = Cm / (1 - P / Pe), from 1 to 100; `load` is P / Pe.

    Cm is 1 where the member is `loaded` between its ends. Otherwise it runs from 1 in single
    curvature to 0.2 in double curvature.
    """
    first, second = end_moments
    smaller_over_larger = first * second / (np.maximum(first**2, second**2) + 1e-300)
    Cm = np.where(loaded, 1.0, 0.6 + 0.4 * smaller_over_larger)
    return np.maximum(Cm / np.maximum(1 - load, 0.01), 1.0)


def shear_strength(s: Sections, E: Any, Fy: float) -> Array:
    """Return Vn in the plane of the web: it yields, or buckles inelastically or elastically."""
    web = s["h/tw"] * np.sqrt(Fy / E)
    share = np.minimum(np.minimum(2.45 / web, 2.45 * 3.07 / web**2), 1.0)
    return 0.6 * Fy * s["d"] * s["tw"] * share


def interaction(axial: Any, bending: Any) -> Array:
    """Combine the utilisation by axial force with the sum of those by the two moments."""
    return np.where(axial >= 0.2, axial + 8 / 9 * bending, axial / 2 + bending)


def storey_drifts(solution: FrameSolution, nodes: Sequence[int]) -> Array:
    """Return the worst drift over height along x and y, shape (n_storeys, 2).

    `nodes` lists one node per level, from the ground up.
    """
    levels = solution.frame.nodes[list(nodes), 2]
    heights = levels[1:] - levels[:-1]
    if len(heights) == 0 or heights.min() <= 0:
        raise ValueError("Drifts need two or more nodes, each higher than the one before.")
    moved = solution.displacement[..., list(nodes), :2].reshape(-1, len(levels), 2)
    return np.abs(moved[:, 1:] - moved[:, :-1]).max(axis=0) / heights[:, None]


def _along(end_moments: Array, load: Array) -> Array:
    """Return the sizes of the moments at the stations; `load` is w L²."""
    moments = SHAPES @ np.concatenate([end_moments, load[None]]).reshape(3, -1)
    return np.abs(moments, out=moments).reshape(len(SHAPES), *load.shape)
