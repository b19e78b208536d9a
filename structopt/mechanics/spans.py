"""The spans of a frame: the stretches between the nodes that really hold a member sideways.

A member buckles in two ways, each called a *strip*. Of n members, strip m deflects along the local
y of member m and bends it about its strong axis, and strip n + m deflects along its local z. A
node may hold one and not the other. Strips that continue each other through a node that does not
hold them form a span, so dividing a member changes nothing.

A kink or a shallow brace holds a node only in part. Then the long span and the short ones all
count, each with a weight, and the weights of the spans through a strip add up to one. So results
change gradually with the geometry.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import depth_first_order

from structopt.core import Array
from structopt.mechanics.frame import Frame
from structopt.mechanics.frame_member import lean, ramp
from structopt.mechanics.model_checks import meetings

KINK = 20.0, 45.0  # degrees: up to the first a member goes on, from the second it turns a corner
STEEP = 30.0, 60.0  # degrees of lean: up to the first a column, from the second a beam
SHALLOW = np.sin(np.radians([8.0, 15.0]))  # a brace holds nothing up to one, all from the other


def steepness(span: Array, frame: Frame) -> Array:
    """Return 1 for each vector that stands like a column, and 0 for one that lies like a beam."""
    return 1 - ramp(lean(span, frame.dimension - 1), *STEEP)


def outer(vectors: Array) -> Array:
    """Return v vᵀ for each vector v: the stiffness of a unit spring along it."""
    return vectors[..., :, None] * vectors[..., None, :]


def holds(springs: Array, directions: Array) -> Array:
    """Say from 0 to 1 how well unit `springs`, shape (..., 3, 3), hold a point in `directions`."""
    give = np.linalg.solve(springs + 0.005 * np.eye(3), directions[..., None])[..., 0]
    return ramp((give * directions).sum(axis=-1) ** -0.5, *SHALLOW)


class Joints:
    """What holds each node of a frame. The ends of member m are numbered 2 m and 2 m + 1.

    Attributes
    ----------
    node, rigid, anchored : ndarray, shape (n_ends,)
        An end is anchored if its member leads on to a support. A bracket does not.
    supports : ndarray, shape (n_nodes, 3, 3)
        As unit springs.
    """

    def __init__(self, frame: Frame, braced: Array) -> None:
        self.frame, self.braced = frame, braced
        self.node, self.rigid = frame.members.ravel(), frame.rigid.ravel()
        anchored, self._hangs_from = _anchored(frame)
        self.anchored = anchored.ravel()
        self.along = np.repeat(frame.axes[:, 0], 2, axis=0)
        self.supports = frame._held[:, :3, None] * np.eye(3)
        self._fixed = self.supports.copy()
        for floor in frame.floors:
            self._fixed[floor] += np.diag([1.0, 1.0, 0.0])

    def others(self, values: Array, *ends: Array) -> Array:
        """Add up `values`, one per end, over the anchored ends that meet `ends` at their node."""
        values = (values.T * self.anchored).T
        total = np.zeros((len(self.supports), *values.shape[1:]))
        np.add.at(total, self.node, values)
        return total[self.node[ends[0]]] - sum(values[end] for end in ends)

    def reach(self, node: int, direction: Array) -> float:
        """Return how far in a `direction` the parts extend that hang from a node."""
        places, carried = self.frame._places, [node]
        for i in carried:
            carried += np.flatnonzero(self._hangs_from[: len(places)] == i).tolist()
        return ((places[carried] - places[node]) @ direction).max()

    def hold(self, strips: Array, ends: list[Array], by_bending: Array) -> Array:
        """Say how well each strip is held at `ends[0]` by all but the members of `ends`.

        Other members hold along their axes, and `by_bending` adds a spring in every direction.
        """
        frame, node = self.frame, self.node[ends[0]]
        springs = self._fixed[node] + self.others(outer(self.along), *ends)
        springs += outer(self.along[ends[0]]) + by_bending[:, None, None] * np.eye(3)
        if frame.plane:  # joints and supports are taken to be held out of the plane
            meeting = self.others(np.ones(len(self.node)), *ends)
            springs[:, 2, 2] += meeting + frame.held[node].any(axis=1)
        across, member = np.divmod(strips, len(frame.members))
        stated = self.braced[node] & (across == 1)
        return np.maximum(holds(springs, frame.axes[member, 1 + across]), stated)


class Spans:
    """The spans of a frame. Their *pieces* are listed span by span, each in its order.

    Attributes
    ----------
    strip, member, span, start, stop : ndarray, shape (n_pieces,)
        `start` and `stop` are shares of the span's length.
    forward, sign : ndarray, shape (n_pieces,)
        Whether the member runs with the span, and the sign of its moment in the span's sense.
    first, weight, length, hinged : ndarray, shape (n_spans,)
        `first` is the position of a span's first piece. `hinged` is for a hinge between its ends.
    end_strip, end : ndarray, shape (2, n_spans)
        The strip, and the member's end, at either end of a span.
    deflects, turns : ndarray, shape (n_strips, 3)
        The direction in which a strip deflects, and the axis about which it bends.
    """

    def __init__(self, joints: Joints) -> None:
        frame, n = joints.frame, len(joints.frame.members)
        y, z = frame.axes[:, 1], frame.axes[:, 2]
        self.deflects, self.turns = np.vstack([y, z]), np.vstack([z, y])
        found = [span for chain in _chains(_links(joints), n) for span in _divide(*chain)]
        self.weight = np.array([weight for _, weight in found])
        self.span = np.repeat(np.arange(len(found)), [len(entries) for entries, _ in found])
        self.first = np.searchsorted(self.span, np.arange(len(found)))
        entry = np.concatenate([entries for entries, _ in found])
        self.strip, self.member, self.forward = entry // 2, entry // 2 % n, entry % 2 == 0

        lengths = frame.lengths[self.member]
        self.length, reached = np.bincount(self.span, lengths), np.cumsum(lengths)
        self.stop = (reached - (reached - lengths)[self.first][self.span]) / self.length[self.span]
        self.start = self.stop - lengths / self.length[self.span]
        axis = self.turns[self.strip] * np.where(self.forward, 1, -1)[:, None]
        self.sign = np.cumprod(np.where((axis * np.roll(axis, 1, axis=0)).sum(axis=1) < 0, -1, 1))
        ports = np.array([entry[self.first], np.roll(entry, 1)[np.roll(self.first, -1)] ^ 1])
        self.end_strip, self.end = ports // 2, ports % (2 * n)
        hinges = np.bincount(self.span, 2 - frame.rigid[self.member].sum(axis=1))
        self.hinged = hinges > 2 - joints.rigid[self.end].sum(axis=0)
        self._blend = sparse.csr_matrix((self.weight[self.span], (self.strip, self.span)))

    def blend(self, by_span: Array) -> Array:
        """Average rows of values over each strip's spans; return shape (2, n_rows, n_members)."""
        return (self._blend @ by_span.T).reshape(2, -1, len(by_span)).swapaxes(1, 2)

    def largest(self, strong: Array, weak: Array) -> Array:
        """Return each span's largest over its strips, given rows of values for either kind."""
        by_piece = np.concatenate([strong, weak], axis=1).take(self.strip, axis=1)
        if len(self.strip) == len(self.first):  # no span has two pieces
            return by_piece
        return np.maximum.reduceat(by_piece, self.first, axis=1)

    def locate(self, share: float) -> tuple[Array, Array]:
        """Return the piece at a `share` of each span, and the place along that piece's member."""
        sought = 2 * np.arange(len(self.first)) + share
        piece = np.searchsorted(2 * self.span + self.start, sought + 1e-9) - 1
        s = np.clip((share - self.start[piece]) / (self.stop - self.start)[piece], 0, 1)
        return piece, np.where(self.forward[piece], s, 1 - s)


def _anchored(frame: Frame) -> tuple[Array, Array]:
    """Say if each member leads from each of its ends to a support, without returning there.

    Also return the node from which each node hangs, or n_nodes for the ground.
    In a depth-first search from the ground, a branch hangs from a node if none of its members
    leads back to a node that was found earlier.
    """
    ground = len(frame.nodes)
    ties = [(i, ground) for i in np.flatnonzero(frame.held.any(axis=1))]
    ties += [(i, ground + 1 + k) for k, floor in enumerate(frame.floors) for i in floor]
    edges, size = np.array(frame.members.tolist() + ties), ground + 1 + len(frame.floors)
    graph = sparse.csr_matrix((np.ones(len(edges)), tuple(edges.T)), (size, size))
    order, parent = depth_first_order(graph, ground, directed=False)
    rank = np.full(size, size)
    rank[order] = np.arange(len(order))
    earliest, hangs_from = rank.copy(), np.full(size, ground)
    np.minimum.at(earliest, edges, rank[edges[:, ::-1]])
    for i in order[:0:-1]:
        earliest[parent[i]] = min(earliest[parent[i]], earliest[i])
    for i in order[1:]:
        hangs_from[i] = parent[i] if earliest[i] >= rank[parent[i]] else hangs_from[parent[i]]
    deeper = np.where(np.diff(rank[frame.members]) > 0, frame.members[:, 1:], frame.members[:, :1])
    return frame.members != hangs_from[deeper], hangs_from


def _links(joints: Joints) -> dict[int, tuple[int, float]]:
    """Return for each end of a strip the one that continues it, and how bare the node is.

    The ends of strip s are numbered 2 s and 2 s + 1. The straightest pairs are made first.
    """
    frame, n = joints.frame, len(joints.frame.members)
    pairs, kinks = meetings(frame.members, frame.axes[:, 0])
    taken: set[int] = set()
    chosen = []
    for k in np.argsort(kinks)[: np.count_nonzero(kinks < KINK[1])]:
        if taken.isdisjoint(pair := pairs[k].tolist()):
            taken.update(pair)
            chosen.append(k)
    (a, b), straight = pairs[chosen].T, 1 - ramp(kinks[chosen], *KINK)
    alike = np.abs(frame.axes[a // 2, 1:] @ frame.axes[b // 2, 1:].swapaxes(1, 2))
    turned = alike[:, 0, 1] + alike[:, 1, 0] > alike[:, 0, 0] + alike[:, 1, 1]  # one web by 90°
    steep = steepness(joints.along, frame)  # a rigid column holds a beam in every direction
    column = joints.others(joints.rigid * steep, a, b) * (1 - steep[a]) * (1 - steep[b])
    links = {}
    for across in (0, 1):
        i, j = a + 2 * n * across, b + 2 * n * (across ^ turned)
        held = joints.hold(i // 2, [a, b], column) + joints.hold(j // 2, [b, a], column)
        for one, other, bare in zip(i.tolist(), j.tolist(), straight * (1 - held / 2), strict=True):
            if bare > 0:
                links[one], links[other] = (other, bare), (one, bare)
    return links


def _chains(links: dict[int, tuple[int, float]], n: int) -> Iterator[tuple[list[int], list[float]]]:
    """Yield each chain of linked strips: the ends by which they are entered, and the links."""
    seen = set()
    for entry in sorted(range(4 * n), key=lambda end: links.get(end, (0, 0))[1]):  # rings come last
        entries, bare = [], []
        while entry // 2 not in seen:
            seen.add(entry // 2)
            entries.append(entry)
            entry, link = links.get(entry ^ 1, (entry, 0.0))
            bare.append(link)
        if entries:
            yield entries, bare[:-1]


def _divide(entries: list[int], bare: list[float]) -> Iterator[tuple[list[int], float]]:
    """Yield a chain as a span, and then the parts between its best-held nodes, with weights."""
    waiting = [(0, len(entries), 0.0)]
    while waiting:
        first, last, counted = waiting.pop()
        level = min(bare[first : last - 1], default=1.0)
        yield entries[first:last], level - counted
        if level < 1:
            cuts = [i + 1 for i in range(first, last - 1) if bare[i] == level]
            waiting += [(i, j, level) for i, j in pairwise([first, *cuts, last])]
