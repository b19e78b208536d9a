"""Reading and checking the description of a truss or a frame."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from structopt.core import AnalysisError, Array, check_count, check_number, check_option
from structopt.core.errors import unknown

DIRECTIONS = ("x", "y", "z", "rx", "ry", "rz")
HINGES = {"start": (0, 1), "end": (1, 0), "both": (0, 0)}  # 1 where the end stays rigid
Vectors = Mapping[Any, ArrayLike] | Array
Listed = ArrayLike | Mapping[Any, Any]  # nodes or members, counted from 0 or else named
Combinations = Mapping[str, Mapping[str, float]]


@dataclass(frozen=True, eq=False)
class Load:
    """One load case of a truss or a frame, in the global axes.

    A force has as many components as a node has coordinates.

    Parameters
    ----------
    nodal : dict, optional
        A force per node: ``{4: (0, 0, -10)}``. In a frame, moments may follow it: three in
        space, and one, counterclockwise, in the plane.
    line : dict, optional
        A uniform force per unit of a member's length: ``{7: (0, 0, -20)}``.
    self_weight : float, optional
        The material's weight per volume. It acts down the last axis and follows the sections.
    point : dict, optional
        A distance from a member's start, and the force there: ``{7: (2.5, (0, 0, -10))}``.
        A list of such pairs puts several forces on one member.

    Notes
    -----
    For `nodal` and `line`, an array with a row for every node or member may stand for the dict.
    So may a DataFrame whose index lists the loaded ones, with columns such as Fx, Fy and Mz.
    """

    nodal: Vectors = field(default_factory=dict)
    line: Vectors = field(default_factory=dict)
    self_weight: float = 0.0
    point: Mapping[Any, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        check_number("self_weight", self.self_weight, least=0)


class Labels:
    """What the user calls the nodes or the members: the keys of a dict, or else 0, 1, 2, ..."""

    def __init__(self, kind: str, given: Any) -> None:
        self.kind, self.named = kind, isinstance(given, Mapping)
        self.names = tuple(given if self.named else range(len(given)))
        self._places = {name: i for i, name in enumerate(self.names)}

    def index(self, name: Any, what: str) -> int:
        """Return the position of `name`; `what` begins an error, as in "A supported node"."""
        if self.named:
            name = tuple(name) if isinstance(name, np.ndarray) else name  # as in (bay, storey)
            if name not in self._places:
                raise ValueError(f"{what}: {unknown(self.kind, name, map(str, self.names))}")
            return self._places[name]
        try:
            check_count(what, name, 0, len(self.names) - 1)
        except (TypeError, ValueError) as error:
            hint = f"The {self.kind}s are counted from 0; to name them, give them in a dict."
            raise type(error)(f"{error} {hint}") from None
        return int(name)

    def __call__(self, index: Any) -> str:
        """Word a position for a message, as in "node 3"."""
        return f"{self.kind} {self.names[index]!r}"


def read_geometry(nodes: Any, members: Any) -> tuple[Array, Array, Labels, Labels]:
    """Return the nodes' coordinates, the members' end nodes, and the labels of both."""
    points = _table(nodes, float)
    if points.ndim != 2 or points.shape[1] not in (2, 3):
        raise ValueError("nodes must all have 2 coordinates, or all have 3 coordinates.")
    node = Labels("node", nodes)
    if not (finite := np.isfinite(points).all(axis=1)).all():
        raise ValueError(f"A coordinate of {node(np.argmin(finite))} is not finite.")
    pairs = _table(members, object)
    if pairs.ndim < 2 or pairs.shape[1] != 2 or (pairs.ndim > 2 and not node.named):
        raise ValueError("members must be pairs of nodes, as in [(0, 1), (1, 2)].")
    member = Labels("member", members)
    try:
        ends = [
            [node.index(end, f"An end node of {member(m)}") for end in pair]
            for m, pair in enumerate(pairs)
        ]
    except TypeError as error:
        raise ValueError(str(error)) from None
    return points, np.array(ends), node, member


def _table(rows: Any, kind: type) -> Array:
    try:
        return np.array(list(rows.values()) if isinstance(rows, Mapping) else rows, dtype=kind)
    except (TypeError, ValueError):
        return np.empty(0)


def spans(nodes: Array, members: Array, member: Labels | None = None) -> tuple[Array, Array]:
    """Return the vector from each member's start to its end, and its length."""
    span = nodes[members[:, 1]] - nodes[members[:, 0]]
    lengths = np.linalg.norm(span, axis=1)
    if not (sound := lengths > 1e-12 * np.fmax.reduce(lengths)).all():
        name = member.names[np.argmin(sound)] if member else int(np.argmin(sound))
        raise AnalysisError(f"Member {name!r} has zero or undefined length.")
    return span, lengths


def per_member(name: str, given: ArrayLike, n_members: int) -> Array:
    """Return one positive number, or one per member."""
    values = np.asarray(given, dtype=float)
    if values.shape not in ((), (n_members,)):
        raise ValueError(
            f"Give one {name}, or one for each of the {n_members} members; "
            f"got shape {values.shape}."
        )
    if not (sound := np.isfinite(values) & (values > 0)).all():
        raise ValueError(f"Member {np.argmin(sound)} has no positive, finite {name}.")
    return values


def entries(name: str, given: Any, example: str) -> Any:
    """Return the items of a dict, or say how to write one."""
    if not hasattr(given, "items"):
        raise TypeError(f"{name} must be a dict, as in {example}, not {given!r}.")
    return given.items()


def read_supports(supports: Mapping[Any, str], node: Labels, directions: Sequence[str]) -> Array:
    """Say which of its `directions` each node holds, shape (n_nodes, n_directions)."""
    held = np.zeros((len(node.names), len(directions)), dtype=bool)
    named = {"fixed": directions, "pinned": [way for way in directions if way[0] != "r"]}
    for name, kind in entries("supports", supports, "{0: 'pinned', 1: 'y'}"):
        i = node.index(name, "A supported node")
        listed = named.get(str(kind)) or re.findall(r"r?[^ ,]", str(kind))
        if not set(listed) <= set(directions):
            raise ValueError(
                f"The support at {node(i)} is {kind!r}; use 'fixed', 'pinned', "
                f"or some of {' '.join(directions)!r}."
            )
        held[i] = [direction in listed for direction in directions]
    return held


def read_hinges(hinges: Mapping[Any, str], member: Labels) -> Array:
    """Return 1 for each rigid end and 0 for each hinged one, shape (n_members, 2)."""
    rigid = np.ones((len(member.names), 2))
    for name, where in entries("hinges", hinges, "{0: 'start', 1: 'end', 2: 'both'}"):
        m = member.index(name, "A hinged member")
        check_option(f"hinge of {member(m)}", where, HINGES)
        rigid[m] = HINGES[where]
    return rigid


def read_groups(groups: Any, member: Labels) -> tuple[tuple[Any, ...], Array]:
    """Return the groups' names, and the position of each member's group among them."""
    n_members = len(member.names)
    if groups is None:
        return member.names, np.arange(n_members)
    if isinstance(groups, str | Mapping) or np.shape(groups) != (n_members,):
        raise ValueError(f"groups must list a name or number for each of the {n_members} members.")
    labels = np.asarray(groups).tolist()
    names = list(dict.fromkeys(labels) if isinstance(labels[0], str) else sorted(set(labels)))
    position = {name: i for i, name in enumerate(names)}
    return tuple(names), np.array([position[label] for label in labels])


def read_vectors(
    what: str, given: Any, labels: Labels, default: Array, directions: Sequence[str]
) -> Array:
    """Return `default` with the given rows put in; `what` reads like "load on"."""
    rows, what = default.copy(), f"{what} {labels.kind}"
    sizes = sorted({sum(way[0] != "r" for way in directions), len(directions)})  # moments or not
    if hasattr(given, "iterrows"):
        listed = _rows_of_table(what, given, directions)
    elif hasattr(given, "items"):
        listed = given.items()
    elif (table := _table(given, float)).ndim == 2 and len(table) == len(rows):
        listed = zip(labels.names, table.tolist(), strict=True)
    else:
        raise ValueError(f"Give each {what} in a dict, or in an array of {len(rows)} rows.")
    for name, vector in listed:
        i = labels.index(name, f"In the {what} {name!r}, the {labels.kind}")
        values = _vector(f"The {what} {name!r}", vector, sizes)
        rows[i, : len(values)] = values
    return rows


def _rows_of_table(what: str, table: Any, directions: Sequence[str]) -> Any:
    """Read a DataFrame: numbered columns count in order, and named ones by their headings."""
    if not table.index.is_unique:
        raise ValueError(f"The table lists a {what} twice; add the two rows.")
    if any(isinstance(heading, str) for heading in table.columns):
        ways = [re.sub("^[fwqp]_?", "", re.sub("^m_?", "r", str(h).lower())) for h in table.columns]
        if not set(ways) <= set(directions):
            usual = [f"M{way[1]}" if way[0] == "r" else f"F{way}" for way in directions]
            raise ValueError(
                f"A table of each {what} takes the columns {usual}, not {list(table.columns)}. "
                "Its index says where the loads act: use set_index."
            )
        table = table.set_axis(ways, axis=1).reindex(columns=list(directions), fill_value=0.0)
    return zip(table.index.tolist(), table.to_numpy().tolist(), strict=True)


def _vector(what: str, given: Any, sizes: Sequence[int]) -> Array:
    values = _table([given], float)
    if values.ndim != 2 or values.size not in sizes or not np.isfinite(values).all():
        count = " or ".join(map(str, sizes))
        raise ValueError(f"{what} needs {count} finite numbers, not {given!r}.")
    return values[0]


def read_points(
    point: Mapping[Any, Any], member: Labels, lengths: Array, dimension: int
) -> list[tuple[int, float, Array]]:
    """Return each point load's member, its place as a share of the length, and its force."""
    found, example = [], f"{{0: (2.5, {(0,) * (dimension - 1) + (-10,)})}}"
    for name, given in entries("point", point, example):
        m = member.index(name, "A member with a point load")
        several = isinstance(given, list | tuple) and not any(map(np.isscalar, given))
        for pair in given if several else [given]:
            if not isinstance(pair, list | tuple) or len(pair) != 2 or np.isscalar(pair[1]):
                raise ValueError(f"Give {member(m)} a distance and a force, as in {example}.")
            what = f"point load on {member(m)}"
            check_number(f"The distance of the {what}", pair[0], 0, lengths[m] * (1 + 1e-9))
            found.append((m, pair[0] / lengths[m], _vector(f"The {what}", pair[1], [dimension])))
    return found


def read_cases(
    loads: Load | Mapping[str, Load], combinations: Combinations | None
) -> tuple[dict[str, Load], tuple[str, ...], Array]:
    """Return the cases, the combinations' names, and their factors (n_combinations, n_cases)."""
    cases = dict(loads) if isinstance(loads, Mapping) else {"load": loads}
    if not cases or not all(isinstance(case, Load) for case in cases.values()):
        raise TypeError(
            "loads must be a Load, as in Load({node: force}), or a dict with a Load for each "
            "named case."
        )
    combinations = combinations or {name: {name: 1.0} for name in cases}
    example = f"{{'ultimate': {{{next(iter(cases))!r}: 1.35}}}}"
    for name, factors in entries("combinations", combinations, example):
        for case, factor in entries(f"Each of the combinations, like {name!r},", factors, example):
            check_option("load case", case, cases)
            check_number(f"The factor of {case!r} in {name!r}", factor)
    table = [[factors.get(case, 0.0) for case in cases] for factors in combinations.values()]
    return cases, tuple(combinations), np.array(table, dtype=float)


def read_floors(
    floors: Sequence[Sequence[Any]], node: Labels, nodes: Array, held: Array
) -> list[Array]:
    """Return the nodes of each rigid floor."""
    taken: set[int] = set()
    found = []
    for number, names in enumerate(floors):
        if np.ndim(names) == 0 or len(names) < 2:
            raise ValueError(f"Floor {number} must be a list of at least two nodes.")
        floor = [node.index(name, f"A node of floor {number}") for name in names]
        for i in floor:
            if i in taken:
                raise ValueError(f"Node {node.names[i]} is listed twice in the floors.")
            if held[i, [0, 1, 5]].any():
                raise ValueError(
                    f"Node {node.names[i]} is in a floor, so x, y and rz cannot be held."
                )
            if abs(nodes[i, 2] - nodes[floor[0], 2]) > 1e-9 * np.ptp(nodes):
                raise ValueError(f"Floor {number} is not level: {node(i)} has another z.")
            taken.add(i)
        found.append(np.array(floor))
    return found
