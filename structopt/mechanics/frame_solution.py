"""The response of a frame, at its nodes and inside its members."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from structopt.core import Array, check_count
from structopt.mechanics import sensitivities
from structopt.mechanics.frame_member import in_space, peak_moment

if TYPE_CHECKING:
    from structopt.mechanics.frame import Frame

Sections = Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class FrameSolution:
    """The response of a frame. With named cases, each array gains a first axis of combinations.

    In a plane frame each last axis of six has only three entries: x, y and rz, or N, Vy and Mz.
    A displacement inside a member has only x and y.

    Attributes
    ----------
    displacement, reaction : ndarray, shape (n_nodes, 6)
        Along and about the global x, y and z.
    end_forces : ndarray, shape (n_members, 2, 6)
        N, Vy, Vz, T, My and Mz inside each member at its start and end: what the part beyond a
        cut exerts on the part before it, in the local axes. So tension is positive. Mz bends
        the member about its strong axis, and is positive where a beam sags, if its local y
        points up.
    """

    frame: "Frame"
    sections: Sections
    displacement: Array
    end_forces: Array
    nodal_load: Array  # (n_nodes, 6)
    line_load: Array  # (n_members, 3), in the local axes, self-weight included
    # The factorized stiffness, the springs and the unknowns, for `derivative`.
    factored: tuple[Array, Array, Array] | None = field(default=None, repr=False, kw_only=True)

    @property
    def stress(self) -> Array:
        """The largest normal stress at each end of each member, shape (n_members, 2).

        It is ``|N| / A + |Mz| / Sx + |My| / Sy``, so the sections must give the section moduli
        "Sx" and, in space, "Sy".
        """
        forces = np.abs(self.end_forces)
        return np.sum([forces[..., k] / self._property(p) for p, k in self._resisted().items()], 0)

    def derivative(self, by: sensitivities.By) -> sensitivities.FrameDerivative:
        """Differentiate `displacement`, `end_forces` and `stress`, with no new analysis.

        Each gains a last axis for the variables. Self-weight follows the design; loads that were
        passed to `solve` count as constant.

        Parameters
        ----------
        by : {"A", "Ix", "Iy", "J", "Sx", "Sy"} or dict
            The variables are this property of each group. For other variables, such as widths
            and depths, give the properties' derivatives by them: ``{"A": ..., "Ix": ...}``,
            each of shape (n_groups, n_variables).
        """
        if self.factored is None:
            raise ValueError("Only a solution from Frame.solve has derivatives.")
        return sensitivities.of_frame(self, *self.factored, by)

    def _resisted(self) -> dict[str, int]:
        """Return the place in `end_forces` of the force that each property resists."""
        return {"A": 0, "Sx": 2} if self.frame.plane else {"A": 0, "Sx": 5, "Sy": 4}

    def _property(self, key: str) -> Array:
        if key not in self.sections:
            raise ValueError(f"A stress needs the section modulus sections[{key!r}].")
        by_group = np.broadcast_to(self.sections[key], len(self.frame.group_names))
        return by_group[self.frame.group, None]

    @cached_property
    def reaction(self) -> Array:
        """What the supports exert."""
        frame = self.frame
        on_nodes = self.end_forces.reshape(len(frame.combinations), -1) @ frame._ends_to_nodes
        return np.where(frame.held, on_nodes.reshape(self.nodal_load.shape) - self.nodal_load, 0.0)

    def forces(self, stations: int = 5) -> Array:
        """Return the forces at evenly spaced stations, shape (n_members, stations, 6).

        At a point load, they are the forces just before it.
        """
        s, n = _stations(stations)[:, 0], len(self.frame.members)
        cuts = Cuts(self.frame._points, np.repeat(np.arange(n), stations), np.tile(s, n))
        return self._shaped(cuts.forces(self._curves).reshape(6, -1, n, stations))

    def peak_forces(self) -> Array:
        """Return the largest size of each force anywhere along a member, shape (n_members, 6)."""
        points = self.frame._points
        return self._shaped(points.by_member(peak_moment(*points.segments(self._curves))))

    def deflection(self, stations: int = 5) -> Array:
        """Return the global displacements along the members, shape (n_members, stations, 3)."""
        s, frame = _stations(stations), self.frame
        rigidity = (frame.modulus * frame._properties(self.sections)[:3, frame.group]).T[:, None]
        length = frame.lengths[:, None, None]
        load = in_space(self.line_load).reshape(-1, len(length), 1, 3)
        # These moments are E I times the curvature along y and z.
        moments = self._curves[:2, [5, 4]].transpose(2, 3, 0, 1) * [1, -1]
        bent = np.hstack([(1 - s) ** 3 - (1 - s), s**3 - s]) @ moments * length**2 / 6
        bent += load[..., 1:] * length**4 * (s - 2 * s**3 + s**4) / 24
        pulled = load[..., :1] * length**2 * s * (1 - s) / 2
        local = np.concatenate([pulled, bent], -1) + frame._points.deflection(s[:, 0])
        inside = (local / rigidity @ frame.axes)[..., : frame.dimension]
        chord = np.hstack([1 - s, s]) @ self.displacement[..., frame.members, : frame.dimension]
        return chord + inside.reshape(chord.shape)

    @cached_property
    def _curves(self) -> Array:
        """The six forces as parabolas along the members, shape (3, 6, n_combinations, n_members).

        Each is given by its values at the start and the end, and by the w L² that bends it.
        """
        frame = self.frame
        shape = len(frame.combinations), len(frame.members)
        curves, line = (
            np.zeros((3, 6, *shape)),
            in_space(self.line_load) * frame.lengths[:, None] ** 2,
        )
        curves[:2, frame._kept] = self.end_forces.reshape(*shape, 2, -1).transpose(2, 3, 0, 1)
        curves[2, 4], curves[2, 5] = line[..., 2], -line[..., 1]
        return curves

    def _shaped(self, forces: Array) -> Array:
        """Arrange forces of shape (6, n_combinations, ...) as `end_forces` is."""
        forces = np.moveaxis(forces[self.frame._kept], 0, -1)
        return forces[0] if self.frame._one_case else forces


class PointLoads:
    """The forces between the ends of members, which cut the members into segments.

    Parameters
    ----------
    members, places : ndarray, shape (n_points,)
        Where they act; a place is a share of the member's length.
    forces : ndarray, shape (n_combinations, n_points, 3)
        In the local axes.
    lengths : ndarray, shape (n_members,)

    Attributes
    ----------
    on : ndarray, shape (n_segments,)
        The member of each segment.
    """

    def __init__(self, members: Array, places: Array, forces: Array, lengths: Array) -> None:
        self.members, self.places, self.forces, self.lengths = members, places, forces, lengths
        every = np.arange(len(lengths))
        cuts = np.column_stack([np.append(every, members), np.append(0 * every, places)])
        on, starts = np.unique(cuts.round(12), axis=0).T
        stops = np.where(np.roll(starts, -1) > 0, np.roll(starts, -1), 1.0)
        self.on, self._first = on.astype(int), np.flatnonzero(starts == 0)
        self._starts = Cuts(self, self.on, starts, after=True)
        self._stops, self._shares = Cuts(self, self.on, stops), stops - starts

    def segments(self, curves: Array) -> Array:
        """Turn a solution's parabolas along the members into those along the segments."""
        if not self.members.size:
            return curves
        bows = curves[2].take(self.on, axis=-1) * self._shares**2
        return np.array([self._starts.forces(curves), self._stops.forces(curves), bows])

    def by_member(self, by_segment: Array) -> Array:
        """Return each member's largest over its segments, which run along the last axis."""
        return np.maximum.reduceat(by_segment, self._first, -1) if self.members.size else by_segment

    def deflection(self, s: Array) -> Array:
        """Return E A or E I times the displacement of simply supported members at places `s`."""
        total = np.zeros((len(self.forces), len(self.lengths), len(s), 3))
        for m, a, force in zip(self.members, self.places, self.forces.swapaxes(0, 1), strict=True):
            near, far, length = np.minimum(s, a), 1 - np.maximum(s, a), self.lengths[m]
            bent = length**3 * near * far * (1 - near**2 - far**2) / 6
            total[:, m] += force[:, None] * np.column_stack([length * near * far, bent, bent])
        return total


class Cuts:
    """Places `s` along `members`, as shares of their lengths, where the forces are wanted.

    A cut at a point load lies just before it, or else `after` it.
    """

    def __init__(self, points: PointLoads, members: Array, s: Array, after: bool = False) -> None:
        self.members = members
        self._weights = np.array([1 - s, s, s * (1 - s) / 2])
        # What the point loads add to a straight line between the end forces, for any design.
        self._added = np.zeros((6, len(points.forces), len(s)))
        for k, (m, a) in enumerate(zip(points.members, points.places, strict=True)):
            on, force = np.flatnonzero(members == m), points.forces[:, k].T
            passed = s[on] > a + (-1e-12 if after else 1e-12)
            lever = points.lengths[m] * np.minimum(s[on], a) * (1 - np.maximum(s[on], a))
            self._added[:3, :, on] += force[..., None] * (s[on] - passed)
            self._added[4:, :, on] += np.array([force[2], -force[1]])[..., None] * lever

    def forces(self, curves: Array, which: slice = slice(None)) -> Array:
        """Return some of the six forces at each cut, shape (6 or fewer, n_combinations, n_cuts)."""
        at_cuts = curves[:, which].take(self.members, axis=-1)
        return np.einsum("ik,ifck->fck", self._weights, at_cuts) + self._added[which]


def _stations(count: int) -> Array:
    check_count("stations", count, 2, 10_000)
    return np.linspace(0, 1, count)[:, None]
