"""What a truss and a frame share: nodes, members, supports, groups and load cases."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from structopt.core import AnalysisError, Array, check_option
from structopt.core.errors import check_flag
from structopt.mechanics import model_checks, model_input
from structopt.mechanics.model_input import Combinations, Listed, Load, read_vectors

ANY_AREA, NO_AREA = (0.0, np.inf), (np.inf, 0.0)


class Structure:
    """The description behind `Truss` and `Frame`, which document its parameters.

    Attributes
    ----------
    directions : tuple of str
        The ways in which a node can move, and so the components of a nodal load.
    """

    def __init__(
        self,
        nodes: Listed,
        members: Listed,
        supports: Mapping[Any, str],
        groups: Any,
        rotations: Mapping[int, Sequence[str]],
        warn: bool,
    ) -> None:
        check_flag("warn", warn)
        self._warns = warn
        self.nodes, self.members, self._node, self._member = model_input.read_geometry(
            nodes, members
        )
        self.dimension = self.nodes.shape[1]
        self.directions = (*"xyz"[: self.dimension], *rotations.get(self.dimension, ()))
        _, self.lengths = model_input.spans(self.nodes, self.members, self._member)
        self.held = model_input.read_supports(supports, self._node, self.directions)
        self.group_names, self.group = model_input.read_groups(groups, self._member)
        self.group_lengths = np.bincount(self.group, self.lengths)
        self._plausible = ANY_AREA  # a largest area in this range needs no check of the units

    def __getstate__(self) -> dict[str, Any]:
        """Forget which sections were checked: a store recognises a model by its pickle."""
        return vars(self) | {"_plausible": NO_AREA if self._warns else ANY_AREA}

    def node(self, name: Any) -> int:
        """Return the row of a named node in `nodes` and in a solution's arrays."""
        return self._node.index(name, "The node")

    def member(self, name: Any) -> int:
        """Return the row of a named member in `members` and in a solution's arrays."""
        return self._member.index(name, "The member")

    def largest(self, values: Array) -> Array:
        """Return each group's largest of `values`, which has shape (n_members,)."""
        largest = np.full(len(self.group_names), -np.inf)
        np.maximum.at(largest, self.group, values)
        return largest

    def _read_loads(
        self, loads: Load | Mapping[str, Load], combinations: Combinations | None
    ) -> tuple[Array, Array, list[tuple[int, int, float, Array]]]:
        """Return the nodal and line loads by case, and (case, member, place, force) of the rest."""
        self._one_case = isinstance(loads, Load) and not combinations
        self._factored = bool(combinations)
        self.cases, self.combinations, self._factors = model_input.read_cases(loads, combinations)
        nodal = np.array([self._read_nodal(case.nodal) for case in self.cases.values()])
        line, points = np.zeros((len(nodal), len(self.members), self.dimension)), []
        along = self.directions[: self.dimension]
        for c, case in enumerate(self.cases.values()):
            line[c] = read_vectors("load on", case.line, self._member, line[c], along)
            listed = model_input.read_points(case.point, self._member, self.lengths, len(along))
            for m, place, force in listed:
                if 1e-9 < place < 1 - 1e-9:
                    points.append((c, m, place, force))
                else:
                    nodal[c, self.members[m, round(place)], : len(along)] += force
        weighs = any(case.self_weight for case in self.cases.values())
        self._only_weight = weighs and not (nodal.any() or line.any() or points)
        return nodal, line, points

    def _read_nodal(self, given: Any) -> Array:
        """Return nodal loads, shape (n_nodes, n_directions)."""
        unloaded = np.zeros(self.held.shape)
        return read_vectors("load on", given, self._node, unloaded, self.directions)

    def _added(self, loads: Any) -> Array:
        """Return the nodal loads given to `solve`, shape (n_cases, n_nodes, n_directions)."""
        names, shape = list(self.cases), (len(self.cases), *self.held.shape)
        if isinstance(loads, np.ndarray) and loads.shape == shape:
            return loads
        by_case = isinstance(loads, Mapping) and (
            (loads.keys() <= self.cases.keys() and not self._node.named)
            or all(map(is_case, loads.values()))
        )
        if not by_case and (self._factored or isinstance(loads, Load)):
            raise ValueError(
                f"Give solve the added loads by case, as in {{{names[0]!r}: {{node: force}}}}."
            )
        added = np.zeros(shape)
        for name, load in (loads if by_case else dict.fromkeys(names, loads)).items():
            if name not in self.cases:
                check_option("load case", name, names)
            # Reading is slow beside an analysis, so an array of the right shape is taken as it is.
            ready = isinstance(load, np.ndarray) and load.shape == self.held.shape
            added[names.index(name)] = load if ready else self._read_nodal(load)
        return added

    def _refuse_section(self, values: Array, names: Sequence[str]) -> AnalysisError:
        """Word the first bad one among properties of shape (len(names), n_members)."""
        kind, m = np.argwhere(~(np.isfinite(values) & (values > 0)))[0]
        group = f" (group {self.group_names[self.group[m]]!r})"
        return AnalysisError(
            f"Member {self._member.names[m]!r}{group * (self.group_names != self._member.names)} "
            f"has no positive, finite {names[kind]}."
        )

    def _check_geometry(self, floors: Sequence[Array], pinned: bool) -> None:
        """Warn of doubtful geometry, and have the first analysis check the units."""
        layout = model_checks.Layout(self.nodes, self.members, self.held, self._node, self._member)
        layout.check(floors, pinned)
        self._runs, self._plausible = layout.runs, NO_AREA

    def _check_units(self, area: float, size: Array, strain: Array, bending: bool) -> None:
        """Warn of absurd sizes or strains. Look again only if the largest `area` is far off."""
        if self._only_weight:  # which rightly strains a small structure very little
            strain = strain * (strain.max() > model_checks.STRAINS[0])
        doubted = model_checks.check_units(self._runs, size, strain, bending, self._member)
        low, high = self._plausible
        self._plausible = ANY_AREA if doubted else (min(low, area / 30), max(high, area * 30))


def is_case(loads: Any) -> bool:
    """Tell the loads of a whole case from the force on one node."""
    return np.ndim(loads) == 2 or isinstance(loads, Load | Mapping)
