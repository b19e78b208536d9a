"""Linear analysis of plane and space trusses by the stiffness method."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from structopt.core import Array
from structopt.mechanics import model_input, sensitivities
from structopt.mechanics.banded import BandedSystem
from structopt.mechanics.model_input import Combinations, Listed, Load, per_member
from structopt.mechanics.structure import Structure, is_case

LoadCase = Mapping[Any, Sequence[float]]


@dataclass(frozen=True, eq=False)
class TrussSolution:
    """The response of a truss. With listed or named cases, each array gains a first axis.

    Attributes
    ----------
    displacement, reaction : ndarray, shape (n_nodes, dimension)
    axial_force, stress : ndarray, shape (n_members,)
        Tension is positive.
    """

    displacement: Array
    reaction: Array
    axial_force: Array
    stress: Array
    model: "tuple[Truss, Array] | None" = field(default=None, repr=False)  # and its nodes' places
    factored: tuple[Array, Array] | None = field(default=None, repr=False)  # the areas, and K

    def derivative(self, by: sensitivities.By = "A") -> sensitivities.TrussDerivative:
        """Differentiate `displacement`, `axial_force` and `stress`, with no new analysis.

        Each gains a last axis for the variables. Self-weight follows the design; loads that were
        passed to `solve` count as constant.

        Parameters
        ----------
        by : {"A", "nodes"} or dict
            The variables are the area of each group, or each coordinate of each node. For other
            variables, give the derivatives of those by them: ``{"A": ..., "nodes": ...}`` with
            shapes (n_groups, n_variables) and (n_nodes, dimension, n_variables).
        """
        if not (self.model and self.factored):
            raise ValueError("Only a solution from Truss.solve has derivatives.")
        return sensitivities.of_truss(self, *self.model, *self.factored, by)


class Truss(Structure):
    """A pin-jointed structure, prepared once and solved for any areas. The last axis points up.

    Parameters
    ----------
    nodes : array_like, shape (n_nodes, 2 or 3), or dict
        They are counted from 0, or named by the keys of a dict: ``{"apex": (4, 3), ...}``.
    members : array_like, shape (n_members, 2), or dict
        The end nodes. A dict names the members too.
    supports : dict
        Per node "pinned", or the held directions, as in ``{0: "xy", 4: "y"}``.
    loads : Load or dict of Load
        One case, or named cases. A load between a bar's ends goes to them as from a simple beam.
        Nodal forces alone need no `Load`: give ``{2: (0, -10)}``, an array with a row for each
        node, or a list of either for several cases.
    modulus : float or array_like, shape (n_members,)
        Young's modulus.
    groups, combinations, warn : optional
        As for `Frame`.

    Attributes
    ----------
    nodes, members : ndarray
    lengths, group, group_names, group_lengths, combinations
        As for `Frame`.

    Examples
    --------
    >>> truss = Truss([(0, 0), (8, 0), (4, 3)], [(0, 2), (1, 2)], {0: "xy", 1: "xy"},
    ...               {2: (0, -60)}, modulus=200e6)
    >>> truss.solve(areas=0.002).axial_force.round(6)
    array([-50., -50.])
    """

    def __init__(
        self,
        nodes: Listed,
        members: Listed,
        supports: Mapping[Any, str],
        loads: Load | Mapping[str, Load] | LoadCase | Sequence[LoadCase] | Array,
        modulus: ArrayLike,
        *,
        groups: Sequence[str] | Sequence[int] | Array | None = None,
        combinations: Combinations | None = None,
        warn: bool = True,
    ) -> None:
        super().__init__(nodes, members, supports, groups, rotations={}, warn=warn)
        self._sized = "members" if groups is None else "groups"
        self._prepare_loads(_as_cases(loads), combinations)
        self.modulus = per_member("modulus", modulus, len(self.members))
        _, self._stretch = self._geometry(self.nodes)

        if self.held.all():
            raise ValueError("A truss needs at least one free direction.")
        ends = self.members[:, :, None] * self.dimension + np.arange(self.dimension)
        self._ends = ends.reshape(len(self.members), -1)
        # The place of each end's force among those of all combinations, for the reactions.
        starts = np.arange(0, self.loads.size, self.held.size)
        self._end_places = np.add.outer(starts, ends).ravel()
        self._system = BandedSystem(self._ends, self.held, self._node)
        self._known_stable = False
        if warn:
            self._check_geometry(floors=(), pinned=True)

    def solve(self, areas: Any, *, nodes: Listed | None = None, loads: Any = None) -> TrussSolution:
        """Factor the stiffness once and solve every combination.

        Parameters
        ----------
        areas : float, array_like of shape (n_groups,), or dict
            Without groups, one per member. A dict of sections gives them as its "A".
        nodes : array_like, shape (n_nodes, dimension), or dict, optional
            Other positions for the same nodes, when the shape is designed too. A dict may list
            only those that move.
        loads : dict or array_like, shape (n_nodes, dimension), optional
            Nodal forces that depend on the design, as for `Frame.solve`.

        Raises
        ------
        MechanismError
            If the truss can move without straining.
        AnalysisError
            If an area is not positive, or a member has no length.
        """
        area, largest = self._areas(areas)
        places, lengths, stretch = self.nodes, self.lengths, self._stretch
        if nodes is not None:
            places = self._moved(nodes)
            lengths, stretch = self._geometry(places)
        applied = self.loads
        if loads is not None or self._on_bars:
            applied = self._applied(area, lengths, loads)

        stiffness = self.modulus * area / lengths
        matrices = (stiffness[:, None] * stretch)[:, :, None] * stretch[:, None, :]
        factor = self._system.factor(matrices)
        if nodes is not None or not self._known_stable:  # a mechanism depends on the shape alone
            self._test_stability(factor, stiffness, stretch)
            self._known_stable |= nodes is None
        moved = self._system.displace(factor, applied.reshape(len(applied), -1).T).T
        axial = stiffness * np.add.reduce(moved.take(self._ends, axis=1) * stretch, axis=2)
        on_ends = (axial[:, :, None] * stretch).ravel()
        inner = np.bincount(self._end_places, on_ends, applied.size).reshape(applied.shape)
        reaction = np.where(self.held, inner - applied, 0.0)

        if not self._plausible[0] <= largest <= self._plausible[1]:
            strain = np.abs(axial).max(axis=0) / (self.modulus * area)
            self._check_units(largest, np.sqrt(area), strain, bending=False)
        cases = 0 if self._one_case else slice(None)
        parts = moved.reshape(applied.shape)[cases], reaction[cases], axial[cases]
        return TrussSolution(*parts, parts[2] / area, (self, places), (area, factor))

    def _prepare_loads(self, loads: Any, combinations: Combinations | None) -> None:
        nodal, line, points = self._read_loads(loads, combinations)
        for case, m, place, force in points:
            nodal[case, self.members[m]] += np.outer([1 - place, place], force)
        self.loads, self._line = (np.tensordot(self._factors, part, 1) for part in (nodal, line))
        self._weight = self._factors @ [case.self_weight for case in self.cases.values()]
        self._on_bars = bool(self._line.any() or self._weight.any())

    def _applied(self, area: Array, lengths: Array, loads: Any) -> Array:
        """Return the nodal forces in each combination, with those that depend on the design."""
        applied = self.loads.copy()
        if loads is not None:
            applied += np.einsum("kc,cnd->knd", self._factors, self._added(loads))
        if self._on_bars:
            line = self._line.copy()
            line[..., -1] -= np.outer(self._weight, area)
            halves = line * lengths[:, None] / 2
            np.add.at(applied.swapaxes(0, 1), self.members, halves.swapaxes(0, 1)[:, None])
        return applied

    def _areas(self, given: Any) -> tuple[Array, float]:
        """Return the area of each member, and the largest."""
        if not isinstance(given, np.ndarray) and isinstance(given, Mapping):
            if "A" not in given:
                raise ValueError("A dict of sections must give the areas as its 'A'.")
            given = given["A"]
        area, n = np.asarray(given, dtype=float), len(self.group_names)
        if area.shape != (n,):
            if area.ndim:
                raise ValueError(
                    f"Give one area, or one for each of the {n} {self._sized}; "
                    f"got shape {area.shape}."
                )
            area = np.full(n, area)
        area = area[self.group]
        largest = area[area.argmax()]  # NaN if any is
        if not (area[area.argmin()] > 0 and largest < np.inf):
            raise self._refuse_section(area[None], ["area"])
        return area, largest

    def _test_stability(self, factor: Array, stiffness: Array, stretch: Array) -> None:
        def energy(motion: Array) -> float:
            moved = np.zeros(self.nodes.size)
            moved[self._system.free] = motion
            return stiffness @ (moved[self._ends] * stretch).sum(axis=1) ** 2

        diagonal = np.bincount(self._ends.ravel(), (stiffness[:, None] * stretch**2).ravel())
        self._system.test_softest_motion(factor, diagonal[self._system.free], energy)

    def _geometry(self, nodes: Array) -> tuple[Array, Array]:
        """Return the lengths, and each member's elongation per unit end displacement."""
        span, lengths = model_input.spans(nodes, self.members, self._member)
        direction = span / lengths[:, None]
        return lengths, np.hstack([-direction, direction])

    def _moved(self, nodes: Any) -> Array:
        if isinstance(nodes, Mapping):
            return model_input.read_vectors(
                "place of", nodes, self._node, self.nodes, self.directions
            )
        places = np.array(nodes, dtype=float)
        if places.shape != self.nodes.shape:
            raise ValueError(f"nodes must have shape {self.nodes.shape}, not {places.shape}.")
        return places


def _as_cases(loads: Any) -> Load | Mapping[str, Load]:
    """Wrap plain nodal forces in `Load`, and number the cases of a list."""

    def wrapped(case: Any) -> Load:
        return case if isinstance(case, Load) else Load(case)

    if isinstance(loads, Mapping) and any(map(is_case, loads.values())):
        return {name: wrapped(case) for name, case in loads.items()}
    if isinstance(loads, Load) or hasattr(loads, "items") or not np.iterable(loads):
        return wrapped(loads)
    if not (listed := list(loads)):
        raise ValueError("A truss needs at least one load case.")
    if not any(map(is_case, listed)):
        return Load(np.array(listed))
    return {f"case {i}": wrapped(case) for i, case in enumerate(listed)}
