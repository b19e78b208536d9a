"""Warnings about models that can be solved, but are probably not what their author meant.

A message holds no measured value, so Python shows it once even if each analysis builds a model.
"""

import inspect
import warnings
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any
from weakref import WeakSet

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from structopt.core import Array
from structopt.mechanics.model_input import Labels, spans

NEAR = 0.02  # a gap below this share of the members' lengths is a near miss
STOCKY = 6  # a length over a section's size, below which it is no bar or beam
SLENDER = {True: 600, False: 5000}  # and above which: for a frame, and for a truss
STRAINS = 2e-6, 0.1  # about a thousandth of steel's yield strain, and far beyond it
NAMED = 5  # places in one warning
_SEEN: WeakSet[Any] = WeakSet()


class ModelWarning(UserWarning):
    """A truss or frame has doubtful geometry or units; the message names the place."""


def warn(message: str) -> None:
    """Warn at the line that called into this folder."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ModelWarning, stacklevel=level)


def first_time(owner: Any) -> bool:
    """Say True once for each `owner`, without changing the pickle by which a store knows it."""
    new = owner not in _SEEN
    _SEEN.add(owner)
    return new


def warn_of(places: Iterator[str], advice: str) -> None:
    """Give one warning for the first few `places`, if there are any."""
    if first := list(islice(places, NAMED + 1)):
        text = "; ".join(first[:NAMED] + ["and more"] * (len(first) > NAMED))
        warn(f"{text[0].upper()}{text[1:]}. {advice}")


def parts(pairs: Array, size: int) -> Array:
    """Return the connected part that each of `size` things is in, given the linked `pairs`."""
    graph = sparse.coo_matrix((np.ones(len(pairs)), tuple(pairs.T)), (size, size))
    return connected_components(graph, directed=False)[1]


def meetings(members: Array, along: Array) -> tuple[Array, Array]:
    """Return the pairs of ends that share a node, and the kink of each pair in degrees.

    The ends of member m are numbered 2 m and 2 m + 1, and `along` holds its unit vector.
    """
    at = sparse.csr_matrix((np.ones(members.size), (np.arange(members.size), members.ravel())))
    pairs = np.column_stack(sparse.triu(at @ at.T, 1).nonzero())
    inward = np.stack([along, -along], axis=1).reshape(members.size, -1)
    half_sine = np.linalg.norm(inward[pairs].sum(axis=1), axis=1) / 2
    return pairs, np.degrees(2 * np.arcsin(np.minimum(half_sine, 1)))


def check_units(runs: Array, size: Array, strain: Array, bending: bool, member: Labels) -> bool:
    """Warn if the sections or the strains are absurd, and say whether they were.

    A section's `size` is its radius of gyration if it is `bending`, and else the root of its area.
    """
    slenderness = runs / size
    what = "radius of gyration" if bending else "thickness, the root of its area"
    advice = "Are the sections in the same unit of length as the nodes?"
    if np.median(slenderness) < STOCKY or size.max() > runs.max():
        place = member(np.argmin(slenderness))
        warn(f"The length of {place} is less than {STOCKY} times its {what}. {advice}")
    elif slenderness.min() > SLENDER[bending]:
        place = member(np.argmax(slenderness))
        warn(f"The length of {place} is over {SLENDER[bending]} times its {what}. {advice}")
    elif strain.any() and not STRAINS[0] < strain.max() < STRAINS[1]:
        warn(
            f"The strain in {member(np.argmax(strain))}, the largest, is not between {STRAINS[0]} "
            f"and {STRAINS[1]}. Are the modulus, the sections and the loads in consistent units?"
        )
    else:
        return False
    return True


class Layout:
    """The nodes and members of a model, searched for joints that were forgotten.

    Attributes
    ----------
    runs : ndarray, shape (n_members,)
        The length of the nearly straight run, between joints, that each member is a piece of.
    """

    def __init__(
        self, nodes: Array, members: Array, held: Array, node: Labels, member: Labels
    ) -> None:
        self.nodes, self.members, self.node, self.member = nodes, members, node, member
        self.supported = np.asarray(held.any(axis=1))
        self.span, self.lengths = spans(nodes, members)
        self.starts, self.middles = nodes[members[:, 0]], nodes[members].mean(axis=1)
        pairs, kinks = meetings(members, self.span / self.lengths[:, None])
        at = members.ravel()[pairs[:, 0]]
        bare = (np.bincount(members.ravel())[at] == 2) & (kinks < 20)
        self.in_line = at[bare & (kinks < 5) & ~self.supported[at]]
        self.run = parts(pairs[bare] // 2, len(members))
        self.runs = np.bincount(self.run, self.lengths)[self.run]

    def check(self, floors: Sequence[Array], pinned: bool) -> None:
        """Warn of each kind of doubt; a `pinned` model is a truss."""
        warn_of(
            chain(self._touching(), self._crossing()),
            "Members are joined only at a node that they share, so no force passes there. "
            "To join them, end them all at one node, and split a member that runs past it.",
        )
        warn_of(self._doubled(), "Each of them carries load and adds weight.")
        warn_of(self._apart(floors), "Is a member missing, or a node listed twice?")
        if pinned:
            warn_of(
                (f"{self.node(i)} joins only two bars, nearly in line" for i in self.in_line),
                "Every node of a truss is a pin, so the pair folds under load. Make it one bar, "
                "brace the node, or use a Frame, whose members may be split.",
            )

    def _nearby(self, points: Array, reach: Array) -> Iterator[tuple[Array, Array]]:
        """Yield members, and the points within `reach` of their middles, a batch at a time."""
        from scipy.spatial import KDTree

        tree = KDTree(points)
        for batch in np.array_split(np.arange(len(reach)), 1 + len(reach) // 256):
            found = tree.query_ball_point(self.middles[batch], reach[batch])
            yield np.repeat(batch, list(map(len, found))), np.fromiter(chain(*found), int)

    def _touching(self) -> Iterator[str]:
        shortest = np.full(len(self.nodes), self.lengths.max())
        np.minimum.at(shortest, self.members, self.lengths[:, None])
        seen = set()
        for m, i in self._nearby(self.nodes, (0.5 + 3 * NEAR) * self.lengths):
            offset, near = self.nodes[i] - self.starts[m], NEAR * shortest[i]
            near = np.minimum(near, 3 * NEAR * self.lengths[m])
            place = np.clip(np.vecdot(offset, self.span[m]) / self.lengths[m] ** 2, 0, 1)
            gap = np.linalg.norm(offset - place[:, None] * self.span[m], axis=1)
            for k in np.flatnonzero((gap < near) & (self.members[m] != i[:, None]).all(axis=1)):
                end = self.members[m[k], round(place[k])]
                if np.linalg.norm(self.nodes[end] - self.nodes[i[k]]) >= near[k]:
                    yield f"{self.node(i[k])} lies on {self.member(m[k])}, or nearly so"
                elif (pair := (min(end, i[k]), max(end, i[k]))) not in seen:
                    seen.add(pair)
                    yield f"{self.node(pair[0])} and {self.node(pair[1])} coincide, or nearly so"

    def _crossing(self) -> Iterator[str]:
        rank = np.argsort(np.argsort(self.lengths))
        runs_at: list[set[int]] = [set() for _ in self.nodes]
        for i, run in zip(self.members.ravel(), np.repeat(self.run, 2), strict=True):
            runs_at[i].add(run)
        for a, b in self._nearby(self.middles, self.lengths):  # the longer one finds the shorter
            apart = (self.members[a, :, None] != self.members[b, None]).all(axis=(1, 2))
            a, b = np.compress(apart & (rank[a] > rank[b]), [a, b], axis=1)
            u, v, w = self.span[a], self.span[b], self.starts[b] - self.starts[a]
            uu, uv, vv, uw, vw = np.vecdot([u, u, v, u, v], [u, v, v, w, w])
            skew = np.maximum(uu * vv - uv**2, 1e-6 * uu * vv)
            places = np.array([vv * uw - uv * vw, uv * uw - uu * vw]) / skew  # of least distance
            gap = np.linalg.norm(w + places[1, :, None] * v - places[0, :, None] * u, axis=1)
            inside = (np.abs(places - 0.5) < 0.5 - 1e-6).all(axis=0)
            for k in np.flatnonzero(inside & (gap < NEAR / 2 * self.lengths[b])):
                if not self._braces_a_panel(self.members[a[k]], self.members[b[k]], runs_at):
                    yield " crosses ".join(map(self.member, sorted([a[k], b[k]])))

    def _braces_a_panel(self, first: Array, second: Array, runs_at: list[set[int]]) -> bool:
        """Say if two diagonals have opposite sides: two members, or one and the ground."""

        def side(i: int, j: int) -> int:
            return 2 if runs_at[i] & runs_at[j] else int(self.supported[i] and self.supported[j])

        return any(sum(map(side, first, ends)) >= 3 for ends in (second, second[::-1]))

    def _doubled(self) -> Iterator[str]:
        first: dict[frozenset[int], int] = {}
        for m, ends in enumerate(self.members.tolist()):
            if (twin := first.setdefault(frozenset(ends), m)) != m:
                yield f"{self.member(twin)} and {self.member(m)} join the same two nodes"

    def _apart(self, floors: Sequence[Array]) -> Iterator[str]:
        ties = [np.column_stack([floor[1:], floor[:-1]]) for floor in floors]
        part = parts(np.vstack([self.members, *ties]), len(self.nodes))
        _, firsts, sizes = np.unique(part, return_index=True, return_counts=True)
        main = firsts[np.argmax(sizes)]
        for i in firsts[firsts != main]:
            yield f"no chain of members leads from {self.node(i)} to {self.node(main)}"
