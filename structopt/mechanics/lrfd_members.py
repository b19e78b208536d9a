"""The checks of `LRFD` with each member of a space frame as a whole span, at five stations."""

from math import pi
from typing import Any

import numpy as np

from structopt.core import Array
from structopt.core.compiled import compiled
from structopt.mechanics import lrfd_formulas as formulas
from structopt.mechanics.frame import Frame, FrameSolution


class MemberChecks:
    """The members of a frame that may `sway` along x or y, where its plumb columns have K > 1."""

    def __init__(self, frame: Frame, sway: str) -> None:
        self.frame, self.unbraced = frame, frame.lengths
        self._charts = [_chart(frame, "xy".index(axis)) for axis in sway]

    def lengths(self, inertia: Any) -> Array:
        """Return K L about both axes, given Ix and Iy; both have shape (2, n_members)."""
        K = np.ones((2, len(self.unbraced)))
        for chart in self._charts:
            _raise_for_sway(K, inertia[0], inertia[1], chart)
        return K * self.unbraced

    def check(self, solution: FrameSolution, sections: Array, members: Array, Fy: float) -> Array:
        """Return the worst interaction and shear ratios, shape (2, n_members)."""
        n, group = len(members), self.frame.group
        KL, worst = self.lengths((sections["Ix"][group], sections["Iy"][group])), np.empty((2, n))
        ends, line = solution.end_forces.reshape(-1, n, 2, 6), solution.line_load.reshape(-1, n, 3)
        check_members(sections, members, KL, Fy, ends, line, worst)
        return worst


def _chart(frame: Frame, axis: int) -> tuple[Any, ...]:
    """Prepare the alignment chart for sway along one global axis; see `_raise_for_sway`."""
    # Sway bends members about the other level axis: these are the shares of Ix and Iy in that.
    shares, held = frame.axes[:, [2, 1], 1 - axis] ** 2, frame.held[frame.members]
    sways = (shares > 0.01) & (frame.vertical & ~held[..., axis].all(axis=1))[:, None]
    level = np.abs(frame.axes[:, 0, 2]) < 0.5  # a rafter counts as a beam, a steep brace not
    beam = level * frame.rigid.mean(axis=1)  # a hinge at the far end halves a beam
    counts = frame.rigid[:, :, None] * np.column_stack([frame.vertical, beam])[:, None]
    # G is 1 at a fixed base, and 10 at a pinned one or a hinge.
    given = np.select([frame.rigid == 0, held[..., 4 - axis], held[..., axis]], [10.0, 1.0, 10.0])
    per_inertia = shares * (frame.modulus / frame.lengths)[:, None]
    return frame.members, per_inertia, counts, given, sways, len(frame.nodes)


@compiled
def _raise_for_sway(K: Array, Ix: Array, Iy: Array, chart: tuple[Any, ...]) -> None:
    """Raise K to the chart's, for each member and axis that `sways`.

    Each end `counts` as so much of a column and of a beam. Its G is computed unless `given`.
    """
    nodes, per_inertia, counts, given, sways, n_nodes = chart
    columns, beams = np.zeros(n_nodes), np.zeros(n_nodes)
    for m in range(len(nodes)):
        stiffness = per_inertia[m, 0] * Ix[m] + per_inertia[m, 1] * Iy[m]
        for end in range(2):
            columns[nodes[m, end]] += counts[m, end, 0] * stiffness
            beams[nodes[m, end]] += counts[m, end, 1] * stiffness
    for m in range(len(nodes)):
        for axis in range(2):
            if sways[m, axis]:
                a, b = nodes[m, 0], nodes[m, 1]  # G is a million where no beam meets
                Ga = given[m, 0] or columns[a] / (beams[a] + 1e-6 * columns[a])
                Gb = given[m, 1] or columns[b] / (beams[b] + 1e-6 * columns[b])
                K[axis, m] = max(K[axis, m], formulas.sway_factor(Ga, Gb))


@compiled
def check_members(
    sections: Array, members: Array, KL: Array, Fy: float, ends: Array, line: Array, worst: Array
) -> None:
    """Fill `worst`, shape (2, n_members), with each member's interaction and shear ratios.

    `sections` and `members` are record arrays, and KL has shape (2, n_members). `ends` and `line`
    are a solution's end forces and line loads, with a first axis of combinations.
    """
    for m in range(len(members)):
        member = members[m]
        s, L, E = sections[member["group"]], member["length"], member["E"]
        Pn = formulas.compression_strength(s, E, Fy, KL[0, m], KL[1, m])
        Mnx, Mny = formulas.section_moments(s, E, Fy)
        lateral = Mnx
        if not member["restrained"]:
            lateral = formulas.lateral_buckling_moment(s, E, member["G"], Fy, L)
        per_pull, per_push = 1.0 / (0.9 * Fy * s["A"]), 1.0 / (0.85 * Pn)
        euler_x, euler_y = L * L / (pi * pi * E * s["Ix"]), L * L / (pi * pi * E * s["Iy"])
        used = shear = 0.0
        for c in range(len(ends)):
            a, b = ends[c, m, 0], ends[c, m, 1]  # N, Vy, Vz, T, My, Mz at the start and the end
            tension, compression = max(a[0], b[0]), -min(a[0], b[0])
            axial = max(tension * per_pull, compression * per_push)
            wy, wz = -line[c, m, 1] * L * L, line[c, m, 2] * L * L
            strong = formulas.moments_along(a[5], b[5], wy)
            weak = formulas.moments_along(a[4], b[4], wz)
            Mn = Mnx
            if lateral < Mnx:  # otherwise Cb, which is at least 1, changes nothing
                Mn = min(Mnx, formulas.moment_gradient(strong) * lateral)
            per_strong = formulas.amplifier(compression * euler_x, a[5], b[5], wy) / (0.9 * Mn)
            per_weak = formulas.amplifier(compression * euler_y, a[4], b[4], wz) / (0.9 * Mny)
            bending = strong[0] * per_strong + weak[0] * per_weak
            for i in (1, 2, 3, 4):
                bending = max(bending, strong[i] * per_strong + weak[i] * per_weak)
            used = np.maximum(used, formulas.interaction(axial, bending))  # which keeps a NaN
            shear = np.maximum(shear, max(abs(a[1]), abs(b[1])))
        worst[0, m], worst[1, m] = used, shear / (0.9 * formulas.shear_strength(s, E, Fy))
