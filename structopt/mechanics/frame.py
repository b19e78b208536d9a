"""Linear analysis of plane and space frames, prepared once and solved for any sections."""

from collections.abc import Mapping, Sequence
from copy import copy
from itertools import permutations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from structopt.core import Array
from structopt.mechanics import frame_member, model_checks, model_input
from structopt.mechanics.banded import MechanismError, SpringSystem
from structopt.mechanics.frame_solution import FrameSolution, PointLoads, Sections
from structopt.mechanics.model_input import (
    DIRECTIONS,
    Combinations,
    Listed,
    Load,
    Vectors,
    per_member,
)
from structopt.mechanics.structure import Structure

PROPERTIES = {"A": "area A", "Ix": "inertia Ix", "Iy": "inertia Iy", "J": "torsion constant J"}
IN_LINE = np.radians(0.5)  # members this close to one direction can spin about it together


class Frame(Structure):
    """A plane or space frame in any consistent units. The last axis points up.

    A plane frame has two coordinates. Its nodes move along x and y and turn about z, and its
    members bend about their strong axis. It needs no supports out of its plane.

    Parameters
    ----------
    nodes : array_like, shape (n_nodes, 2 or 3), or dict
        They are counted from 0, or named by the keys of a dict: ``{"eave": (0, 4), ...}``.
    members : array_like, shape (n_members, 2), or dict
        The start and end nodes. A dict names the members too.
    supports : dict
        Per node "fixed", "pinned", or the held directions, as in ``{0: "x y z rz"}``. In the
        plane the directions are x, y and rz.
    loads : Load or dict of Load
        One case, or named cases.
    modulus : float or array_like, shape (n_members,)
        Young's modulus.
    shear_modulus : float or array_like, optional
        By default ``modulus / 2.6``, as for steel.
    groups : sequence of str or int, shape (n_members,), optional
        Members with the same label share a section. Names are ordered as they first appear,
        numbers by size. By default each member has its own section.
    webs : dict or ndarray, optional
        In space, a direction in the plane of a member's web, as in ``{3: (1, 0, 0)}``. By default
        webs stand in a vertical plane, and those of columns within 5° of plumb lie along y. From
        5° to 20° of lean the web turns from one rule to the other, with a warning.
    hinges : dict, optional
        Per member "start", "end" or "both". A hinge passes neither bending nor torsion. A joint
        whose members are all hinged takes no moment, and its rotation is given as zero.
    floors : list of list, optional
        In space, the nodes of each level floor that is rigid in its own plane.
    combinations : dict of dict, optional
        Factors on named cases, as in ``{"gravity": {"dead": 1.2, "live": 1.6}}``. By default
        each case is solved alone.
    warn : bool
        Whether doubtful geometry and absurd proportions give a `ModelWarning`.

    Attributes
    ----------
    lengths, group : ndarray, shape (n_members,)
        `group` holds positions in `group_names`.
    group_names, combinations : tuple
    group_lengths : ndarray, shape (n_groups,)
        The volume of a design is ``group_lengths @ areas``.
    axes : ndarray, shape (n_members, 3, 3)
        The local axes as rows: x from start to end, y in the web, z = x × y. In the
        plane, y is x turned counterclockwise.

    Examples
    --------
    A cantilever sags by P L³ / (3 E I):

    >>> load = Load({1: (0, -3)})
    >>> arm = Frame([(0, 0), (2, 0)], [(0, 1)], {0: "fixed"}, load, 200e6)
    >>> solution = arm.solve({"A": 1e-3, "Ix": 2e-6})
    >>> sag, moment = solution.displacement[1, 1], solution.end_forces[0, 0, 2]
    >>> print(sag.round(6), moment.round(6))
    -0.02 -6.0
    """

    def __init__(
        self,
        nodes: Listed,
        members: Listed,
        supports: Mapping[Any, str],
        loads: Load | Mapping[str, Load],
        modulus: ArrayLike,
        *,
        shear_modulus: ArrayLike | None = None,
        groups: Sequence[str] | Sequence[int] | Array | None = None,
        webs: Vectors | None = None,
        hinges: Mapping[Any, str] | None = None,
        floors: Sequence[Sequence[Any]] = (),
        combinations: Combinations | None = None,
        warn: bool = True,
    ) -> None:
        super().__init__(nodes, members, supports, groups, {2: ["rz"], 3: DIRECTIONS[3:]}, warn)
        # A plane frame is analysed in space, with only these of each node's six directions.
        self.plane, self._kept = self.dimension == 2, list(map(DIRECTIONS.index, self.directions))
        if self.plane and (webs is not None or len(floors)):
            raise ValueError("webs and floors belong to a space frame: give 3 coordinates.")
        self._places, self._held = frame_member.in_space(self.nodes), self._all_six(self.held)
        self.floors = model_input.read_floors(floors, self._node, self._places, self._held)
        self.rigid = model_input.read_hinges(hinges or {}, self._member)
        n = len(self.members)
        self.modulus = np.full(n, per_member("modulus", modulus, n))
        given = self.modulus / 2.6 if shear_modulus is None else shear_modulus
        self.shear_modulus = np.full(n, per_member("shear modulus", given, n))

        self._orient(webs)
        self._prepare_matrices(self._prepare_loads(loads, combinations))
        if warn:
            self._check_geometry(self.floors, pinned=False)

    def solve(self, sections: Sections, *, loads: Any = None) -> FrameSolution:
        """Factor the stiffness once and solve every combination.

        Parameters
        ----------
        sections : dict
            The area "A", the inertias "Ix" for bending in the plane of the web and "Iy" across
            it, and the torsion constant "J": each a number, or an array with one per group.
            A plane frame needs only "A" and "Ix".
        loads : dict, optional
            Nodal loads that depend on the design, added to named cases: ``{"wind": nodal}``, with
            `nodal` as in `Load`. Without combinations, `nodal` alone is added to every case.
            An array of shape (n_cases, n_nodes, n_directions) may stand for the dict.

        Raises
        ------
        MechanismError
            If the frame can move without straining, or a moment acts where it can turn freely.
        AnalysisError
            If a property of a section is not positive.
        """
        properties = self._properties(sections)
        springs, applied = self._springs(properties), self._loads + self._weight(properties[0])
        if loads is not None:
            applied[self._nodal_rows] += self._added(loads).reshape(len(self.cases), -1).T
        if self._spins is not None:
            self._refuse_spinning(applied[self._nodal_rows])

        try:
            factor = self._system.factor(springs)
        except MechanismError as error:
            if self.plane or np.ptp(self.nodes, axis=0).all():
                raise
            hint = "If it is meant as a plane frame, give its nodes two coordinates."
            raise MechanismError(f"{error} {hint}") from None
        unknowns = self._system.solve(factor, self._to_unknowns @ applied)
        in_springs = springs[:, None] * (self._system.stretch @ unknowns)
        end_forces = self._to_ends @ np.concatenate([in_springs, applied])
        factored = factor, springs, unknowns
        solution = self._solution(sections, self._spread @ unknowns, end_forces, applied, factored)
        if not self._plausible[0] <= properties[0, properties[0].argmax()] <= self._plausible[1]:
            self._check_sections(properties[:, self.group], solution)
        return solution

    def stiffness_band(self, sections: Sections) -> Array:
        """Return the renumbered stiffness matrix, shape (half-bandwidth + 1, n_unknowns)."""
        return self._system.assemble(self._springs(self._properties(sections)))

    def _folded(self) -> "Frame":
        """Return a copy with half the unknowns, of a space frame that is symmetric across x.

        Each node moves as the mirror image of its twin. That is exact for any sections if the
        members, groups, supports and loads are symmetric too, which the caller must ensure.
        """
        image = self.nodes * [-1, 1, 1] + [self.nodes[:, 0].min() + self.nodes[:, 0].max(), 0, 0]
        twin = np.linalg.norm(image[:, None] - self.nodes, axis=2).argmin(axis=1)
        mirror = sparse.kron(_pick(twin, len(twin)), sparse.diags([-1.0, 1, 1, 1, -1, -1]))
        spread, owners = self._spread + mirror @ self._spread, self._owners[self._system.order]
        kept = (twin[owners // 6] >= owners // 6) & (abs(spread).sum(axis=0).A1 > 0)
        half = copy(self)
        half._prepare_system(spread.tocsr()[:, kept], owners[kept], self.nodes[owners[kept] // 6])
        return half

    def _all_six(self, values: Array) -> Array:
        """Fill in the components that a plane frame lacks, with zeros, along the last axis."""
        if not self.plane:
            return values
        six = np.zeros((*values.shape[:-1], 6), values.dtype)
        six[..., self._kept] = values
        return six

    def _orient(self, webs: Vectors | None) -> None:
        span, _ = model_input.spans(self._places, self.members)
        self.vertical = frame_member.lean(span, self.dimension - 1) <= frame_member.PLUMB
        if self.plane:
            self.axes = frame_member.local_axes(span, np.cross([0, 0, 1], span))
            return
        usual, doubtful = frame_member.usual_webs(span)
        given = np.full_like(usual, np.nan)
        if webs is not None:
            given = model_input.read_vectors("web of", webs, self._member, given, "xyz")
        self.axes = frame_member.local_axes(span, np.where(np.isnan(given), usual, given))
        doubts = np.flatnonzero(doubtful & np.isnan(given[:, 0]) & self._warns)
        model_checks.warn_of(
            (f"{self._member(m)} leans by 5° to 20°" for m in doubts),
            "There the default web is skew: neither along y, as in a column, nor in a vertical "
            "plane, as in a rafter. State it, as in webs={member: (1, 0, 0)}.",
        )

    # Inside, a quantity is a matrix with a column per load case, so that each step of an
    # analysis is one product with a sparse matrix that does not depend on the design. The rows of
    # the loads are the nodal forces, then the line loads and the point loads in the local axes.

    def _prepare_loads(self, loads: Any, combinations: Combinations | None) -> Any:
        """Stack the loads, and return the matrix from them to the members' fixed-end forces."""
        nodal, line, points = self._read_loads(loads, combinations)
        n, dimension, n_cases = len(self.members), self.dimension, len(nodal)
        axes = self.axes[:, :dimension, :dimension]
        on, places = np.array([p[1] for p in points], int), np.array([p[2] for p in points])
        forces = np.zeros((n_cases, len(points), 3))
        for k, (case, m, _, force) in enumerate(points):
            forces[case, k, :dimension] = axes[m] @ force
        self._points = PointLoads(on, places, np.tensordot(self._factors, forces, 1), self.lengths)
        parts = nodal, np.einsum("mij,cmj->cmi", axes, line), forces
        self._loads = np.hstack([part.reshape(n_cases, -1) for part in parts]).T.copy()
        first, last = self.held.size, self.held.size + n * dimension
        self._nodal_rows, self._line_rows = slice(first), slice(first, last)
        shapes = self.held.shape, (n, 2, -1), self.held.shape, (n, -1)  # of a solution's arrays
        self._shapes = [s if self._one_case else (len(self.combinations), *s) for s in shapes]

        weight = np.zeros(self._loads.shape)  # per unit of a member's area
        weight[first:last] = np.outer(-axes[..., -1], [c.self_weight for c in self.cases.values()])
        (entries,) = weight.ravel().nonzero()
        group = self.group[(entries // n_cases - first) // dimension]
        shape = weight.size, len(self.group_names)
        self._weight_per_area = sparse.csc_matrix((weight.flat[entries], (entries, group)), shape)

        of_line = frame_member.fixed_end_forces(self.lengths, self.rigid)[..., :dimension]
        of_points = frame_member.point_end_forces(self.lengths[on], self.rigid[on], places)
        of_points = _pick(on, n, 12).T.tocsr() @ _diagonal(of_points)
        none = sparse.csr_matrix((12 * n, first))
        fixed = sparse.hstack([none, _diagonal(of_line), of_points], "csr")
        fixed.data *= np.hstack([self._loads, weight])[fixed.indices].any(axis=1)
        fixed.eliminate_zeros()  # those of the loads that are always zero
        return fixed

    def _prepare_matrices(self, fixed: Any) -> None:
        """Link nodes, springs and end forces. The latter follow from the springs and the loads."""
        held = ~self._all_six(~self.held) | self._hold_spins()
        spread, owners, places = _unknowns(self._places, held, self.floors)
        n, n_nodes = len(self.members), len(self.nodes)
        at_nodes, inward = (_pick(self._kept, 6, times=count) for count in (n_nodes, 2 * n))
        rotate = _diagonal(np.repeat(self.axes, 4, axis=0))
        to_local = rotate @ _pick(self.members.ravel(), n_nodes, 6) @ at_nodes.T
        deform = _diagonal(frame_member.deformations(self.lengths, self.rigid))
        inward.data[inward.indices % 12 < 6] = -1  # from forces on the ends to forces inside them
        self._to_ends = inward @ sparse.hstack([deform.T.tocsr(), fixed], "csr")
        self._ends_to_nodes = inward @ to_local
        self._loads_to_nodes = sparse.eye(self.held.size, len(self._loads)) - to_local.T @ fixed
        self._deform = deform @ to_local
        self._unit_springs = frame_member.springs(self.lengths, self.modulus, self.shear_modulus)
        kinds = len(self.group_names) * np.array(frame_member.SPRING_PROPERTIES)
        self._spring_property = self.group[:, None] + kinds
        self._prepare_system(at_nodes @ spread, owners, places)

    def _prepare_system(self, spread: Any, owners: Array, places: Array) -> None:
        """Order the unknowns; `spread` takes them to the nodal displacements."""
        stretch = self._deform @ spread  # a floor cancels some entries, but only to round-off
        real = abs(stretch) > 1e-13 * (abs(self._deform) @ abs(spread))
        # Floor by floor, or bay by bay, is often narrower than reverse Cuthill-McKee.
        sweeps = [np.lexsort(places.T[list(axes)]) for axes in permutations(range(3))]
        self._system = SpringSystem(stretch.multiply(real).tocsr(), self._describe, sweeps)
        self._owners, self._spread = owners, spread[:, self._system.order]
        self._to_unknowns = (self._spread.T @ self._loads_to_nodes).tocsr()

    def _hold_spins(self) -> Array:
        """Find the rotations that hinges leave free and that move no node, and hold them.

        Such a spin belongs to a joint with only hinges, or to a straight bar that is hinged at
        its ends. Holding it at one node changes no force, unless a moment drives it.
        """
        held = np.zeros(self._held.shape, dtype=bool)
        self._spins: Any = None
        if self.rigid.all():
            return held
        body = model_checks.parts(self.members[self.rigid.all(axis=1)], len(self.nodes))
        stopped = ~self._all_six(~self.held)[:, 3:]
        for floor in self.floors:
            stopped[floor, 2] = True
        resisted = np.zeros((body.max() + 1, 3, 3))  # about which axes each body resists turning
        np.add.at(resisted, body, stopped[:, None] * np.eye(3))
        m, end = np.nonzero(self.rigid)
        across = np.einsum("mki,mkj->mij", self.axes[m, 1:], self.axes[m, 1:])
        np.add.at(resisted, body[self.members[m, end]], across)
        ends = np.bincount(body[self.members[m, end]], minlength=len(resisted))
        spins = []
        for b in np.unique(body[self.members[~self.rigid.all(axis=1)]]):
            sizes, axes = np.linalg.eigh(resisted[b])
            for k in np.flatnonzero(sizes < min(IN_LINE**2 * max(ends[b], 1), 0.01)):
                spin = np.zeros(held.shape)
                spin[body == b, 3:] = axes[:, k]
                place = np.unravel_index(np.abs(spin).argmax(), spin.shape)
                held[place] = True
                spins.append((sparse.csr_matrix(spin.ravel()), place, 1e-9 + abs(sizes[k]) ** 0.5))
        if spins:
            rows, places, slack = zip(*spins, strict=True)
            self._spins = sparse.vstack(rows), places, np.array(slack)[:, None]
        return held

    def _refuse_spinning(self, nodal: Array) -> None:
        spins, places, slack = self._spins
        loads = self._all_six((self._factors @ nodal.T).reshape(-1, *self.held.shape))
        largest = np.abs(loads[..., 3:]).max(axis=(1, 2))
        moments = spins @ loads.reshape(len(loads), -1).T
        if (driven := (np.abs(moments) > slack * largest).any(axis=1)).any():
            node, direction = places[np.argmax(driven)]
            raise MechanismError(
                f"The structure is a mechanism: hinges let {self._node(node)} turn about "
                f"{DIRECTIONS[direction][-1]} without resistance, and a moment acts on it. "
                "Leave the end of one member rigid there."
            )

    def _springs(self, properties: Array) -> Array:
        return (self._unit_springs * properties.take(self._spring_property)).ravel()

    def _weight(self, areas: Array) -> Array:
        return (self._weight_per_area @ areas).reshape(self._loads.shape)

    def _solution(
        self, sections: Sections, moved: Array, ends: Array, applied: Array, factored: Any = None
    ) -> FrameSolution:
        parts = self._combined(moved, ends, applied[self._nodal_rows], applied[self._line_rows])
        return FrameSolution(self, sections, *parts, factored=factored)

    def _combined(self, *by_case: Array) -> list[Array]:
        """Combine the cases of the first few arrays of a `FrameSolution`, and shape them."""
        pairs = zip(by_case, self._shapes, strict=False)
        return [self._factors.dot(part.T).reshape(shape) for part, shape in pairs]

    def _properties(self, sections: Sections) -> Array:
        """Return A, Ix, Iy and J of each group, shape (4, n_groups)."""
        values = np.empty((4, len(self.group_names)))
        keys = ("A", "Ix", "Ix", "Ix") if self.plane else PROPERTIES  # Iy and J do no work there
        for row, key in zip(values, keys, strict=True):
            try:
                row[:] = sections[key]
            except (KeyError, IndexError, TypeError, ValueError):
                raise ValueError(
                    f"sections[{key!r}] must give the {PROPERTIES[key]}: one number, or one for "
                    f"each of the {len(row)} groups."
                ) from None
        if not (values.flat[values.argmin()] > 0 and values.flat[values.argmax()] < np.inf):
            raise self._refuse_section(values[:, self.group], list(PROPERTIES.values()))
        return values

    def _check_sections(self, properties: Array, solution: FrameSolution) -> None:
        area, strong, weak, _ = properties
        peaks = self._all_six(solution.peak_forces()).reshape(-1, len(area), 6).max(axis=0)
        resisting = np.column_stack([area, np.sqrt(area * weak), np.sqrt(area * strong)])
        strain = (peaks[:, [0, 4, 5]] / resisting).max(axis=1) / self.modulus
        size = np.sqrt(np.maximum(strong, weak) / area)
        self._check_units(area.max(), size, strain, bending=True)

    def _describe(self, unknown: int) -> str:
        node, direction = divmod(int(self._owners[unknown]), 6)
        in_floor = direction in (0, 1, 5) and any(node in floor for floor in self.floors)
        motion = "move along" if direction < 3 else "turn about"
        place = "the floor of " * in_floor + self._node(node)
        return f"{place} can {motion} {DIRECTIONS[direction][-1]}"


def _diagonal(blocks: Array) -> Any:
    """Return the sparse matrix that has `blocks`, shape (n, rows, columns), on its diagonal."""
    n, rows, columns = blocks.shape
    layout = blocks, np.arange(n), np.arange(n + 1)
    matrix = sparse.bsr_matrix(layout, (n * rows, n * columns)).tocsr()
    matrix.eliminate_zeros()
    return matrix


def _pick(chosen: Any, count: int, size: int = 1, times: int = 1) -> Any:
    """Return the matrix that picks some of `count` runs of `size` entries, `times` in a row."""
    rows = np.arange(times * count * size).reshape(times, count, size)[:, chosen]
    layout = np.ones(rows.size), rows.ravel(), np.arange(rows.size + 1)
    return sparse.csr_matrix(layout, (rows.size, times * count * size))


def _unknowns(nodes: Array, held: Array, floors: list[Array]) -> tuple[Any, Array, Array]:
    """Return the matrix from unknowns to nodal displacements, and their directions and places.

    A floor's x, y and rz are taken at its centre, and numbered as those of its first node.
    """
    own = np.arange(held.size).reshape(-1, 6)
    leader, turn = own.copy(), own.copy()
    lever, places = np.zeros(held.shape), np.repeat(nodes, 6, axis=0)
    for floor in floors:
        x, y, rz = own[floor[0], [0, 1, 5]]
        places[[x, y, rz], :2] = centre = nodes[floor, :2].mean(axis=0)
        leader[floor[:, None], [0, 1, 5]], turn[floor] = (x, y, rz), rz
        lever[floor, :2] = (nodes[floor, :2] - centre)[:, ::-1] * [-1, 1]
    free = np.flatnonzero(~held & (leader == own))
    turning = _pick(turn, held.size)
    turning.data = lever.ravel()
    spread = _pick(leader, held.size) + turning
    return spread[:, free], free, places[free]
