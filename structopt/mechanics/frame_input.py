"""Reading and checking the description of a frame."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from structopt.core.arrays import Array
from structopt.core.errors import AnalysisError, check_count, check_number, check_option

DIRECTIONS = ("x", "y", "z", "rx", "ry", "rz")
SUPPORTS = {"fixed": "x y z rx ry rz", "pinned": "x y z"}
HINGES = {"start": (0, 1), "end": (1, 0), "both": (0, 0)}  # 1 where the end stays rigid
Vectors = Mapping[int, ArrayLike] | Array


@dataclass(frozen=True, eq=False)
class Load:
    """One load case of a frame, in the global axes.

    Parameters
    ----------
    nodal : dict, optional
        Three forces, or three forces and three moments, per node: ``{4: (0, 0, -10)}``.
    line : dict, optional
        A uniform force per unit of a member's length: ``{7: (0, 0, -20)}``.
    self_weight : float, optional
        The material's weight per volume. It acts along -z and follows the sections.

    An array with a row for every node, or for every member, may stand for a dict.
    """

    nodal: Vectors = field(default_factory=dict)
    line: Vectors = field(default_factory=dict)
    self_weight: float = 0.0

    def __post_init__(self) -> None:
        check_number("self_weight", self.self_weight, least=0)


def read_geometry(nodes: ArrayLike, members: ArrayLike) -> tuple[Array, Array, Array]:
    """Return the nodes, the members and their lengths."""
    points, ends = np.array(nodes, dtype=float), np.array(members)
    if points.ndim != 2 or points.shape[1] != 3:
        raise ValueError("nodes must have three coordinates each.")
    if not (finite := np.isfinite(points).all(axis=1)).all():
        raise ValueError(f"Node {np.argmin(finite)} has a coordinate that is not finite.")
    if ends.ndim != 2 or ends.shape[1] != 2 or ends.dtype.kind not in "iu":
        raise ValueError("members must be pairs of node numbers.")
    for member, end in np.argwhere((ends < 0) | (ends >= len(points))):
        check_count(f"An end node of member {member}", ends[member, end], 0, len(points) - 1)
    lengths = np.linalg.norm(points[ends[:, 1]] - points[ends[:, 0]], axis=1)
    if not (sound := lengths > 1e-12 * lengths.max()).all():
        raise AnalysisError(f"Member {np.argmin(sound)} has zero length.")
    return points, ends.astype(int), lengths


def read_supports(supports: Mapping[int, str], n_nodes: int) -> Array:
    """Say which directions are held, shape (n_nodes, 6)."""
    held = np.zeros((n_nodes, 6), dtype=bool)
    for node, kind in supports.items():
        check_count("A supported node", node, 0, n_nodes - 1)
        text = SUPPORTS.get(kind, kind) if isinstance(kind, str) else "?"
        if not re.fullmatch(r"(r?[xyz][ ,]*)+", text):
            raise ValueError(
                f"The support at node {node} is {kind!r}; use 'fixed', 'pinned', "
                f"or some of {' '.join(DIRECTIONS)!r}."
            )
        held[node] = np.isin(DIRECTIONS, re.findall(r"r?[xyz]", text))
    return held


def read_hinges(hinges: Mapping[int, str], n_members: int) -> Array:
    """Return 1 for each rigid end and 0 for each hinged one, shape (n_members, 2)."""
    rigid = np.ones((n_members, 2))
    for member, where in hinges.items():
        check_count("A hinged member", member, 0, n_members - 1)
        check_option(f"hinge of member {member}", where, HINGES)
        rigid[member] = HINGES[where]
    return rigid


def read_groups(groups: Any, n_members: int) -> tuple[tuple[Any, ...], Array]:
    """Return the groups' names, and the position of each member's group among them."""
    if groups is None:
        return tuple(range(n_members)), np.arange(n_members)
    if isinstance(groups, str | Mapping) or np.shape(groups) != (n_members,):
        raise ValueError(f"groups must list a name or number for each of the {n_members} members.")
    labels = np.asarray(groups).tolist()
    names = list(dict.fromkeys(labels) if isinstance(labels[0], str) else sorted(set(labels)))
    position = {name: i for i, name in enumerate(names)}
    return tuple(names), np.array([position[label] for label in labels])


def read_vectors(what: str, given: Vectors, default: Array) -> Array:
    """Return `default` with the given rows put in; `what` reads like "load on node"."""
    rows = default.copy()
    if not isinstance(given, Mapping):
        if np.ndim(given) != 2 or len(given) != len(rows):
            raise ValueError(f"The {what}s need a dict, or an array of {len(rows)} rows.")
        given = dict(enumerate(given))
    for i, vector in given.items():
        check_count(f"In the {what} {i!r}, the number", i, 0, len(rows) - 1)
        values = np.asarray(vector, dtype=float)
        if values.shape not in ((3,), rows[i].shape) or not np.isfinite(values).all():
            count = "3" if rows.shape[1] == 3 else "3 or 6"
            raise ValueError(f"The {what} {i} needs {count} finite numbers, not {vector!r}.")
        rows[i, : len(values)] = values
    return rows


def read_cases(
    loads: Load | Mapping[str, Load], combinations: Mapping[str, Mapping[str, float]] | None
) -> tuple[dict[str, Load], tuple[str, ...], Array]:
    """Return the cases, the combinations' names, and their factors (n_combinations, n_cases)."""
    cases = dict(loads) if isinstance(loads, Mapping) else {"load": loads}
    if not cases or not all(isinstance(case, Load) for case in cases.values()):
        raise TypeError("loads must be a Load, or a dict with a Load for each named case.")
    combinations = combinations or {name: {name: 1.0} for name in cases}
    for name, factors in combinations.items():
        for case, factor in factors.items():
            check_option("load case", case, cases)
            check_number(f"The factor of {case!r} in {name!r}", factor)
    table = [[factors.get(case, 0.0) for case in cases] for factors in combinations.values()]
    return cases, tuple(combinations), np.array(table, dtype=float)


def read_floors(floors: Sequence[Sequence[int]], nodes: Array, held: Array) -> list[Array]:
    """Return the nodes of each rigid floor."""
    taken: set[int] = set()
    for number, floor in enumerate(floors):
        if np.ndim(floor) != 1 or len(floor) < 2:
            raise ValueError(f"Floor {number} must be a list of at least two nodes.")
        for node in floor:
            check_count(f"A node of floor {number}", node, 0, len(nodes) - 1)
            if node in taken:
                raise ValueError(f"Node {node} is listed twice in the floors.")
            if held[node, [0, 1, 5]].any():
                raise ValueError(f"Node {node} is in a floor, so x, y and rz cannot be held.")
            if abs(nodes[node, 2] - nodes[floor[0], 2]) > 1e-9 * np.ptp(nodes):
                raise ValueError(f"Floor {number} is not level: node {node} has another z.")
            taken.add(node)
    return [np.array(floor) for floor in floors]
