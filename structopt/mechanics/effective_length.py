"""The effective lengths K L of a frame's spans, by the alignment chart and its limiting cases."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from structopt.core import Array
from structopt.mechanics.frame_member import PLUMB, SLOPING, lean, ramp
from structopt.mechanics.lrfd_formulas import sway_factor
from structopt.mechanics.spans import Joints, Spans, holds, outer, steepness

PINNED, LOOSE = 0.1, 1e-6  # 1 / G at a pin, and where nothing keeps an end from turning
LEVEL = 45.0, 60.0  # leans in degrees, over which a span comes to restrain columns as a beam
TERMS = np.arange(1, 9)  # of the series for the moment in a stepped span


class EffectiveLengths:
    """K L for any sections. A span is braced (K = 1), a sway column, or a cantilever.

    Attributes
    ----------
    free : ndarray, shape (2, n_spans)
        From 0 to 1, how far nothing holds each end sideways. Likewise, `pinned` and `clamped` say
        how far a support keeps it from moving and from turning.
    steep, sways, cantilever : ndarray, shape (n_spans,)
        From 0 to 1, how far each span is a column, a column that sways, and a cantilever.
    """

    def __init__(self, joints: Joints, spans: Spans, sway: str) -> None:
        frame, ends = joints.frame, spans.end.ravel()
        self.frame, self.spans, self.node = frame, spans, joints.node[spans.end]
        self.rigid, anchored = joints.rigid[spans.end], joints.anchored[spans.end]
        self.deflects, self.turns = spans.deflects[spans.end_strip], spans.turns[spans.end_strip]
        self.chord = np.diff(frame._places[self.node], axis=0)[0]
        self.steep = steepness(self.chord, frame)
        leans = lean(self.chord, frame.dimension - 1)
        sloping, level = ramp(leans, PLUMB, SLOPING), ramp(leans, *LEVEL)

        joined = joints.others(joints.rigid, ends)
        self.free = 1 - joints.hold(spans.end_strip.ravel(), [ends], joined).reshape(2, -1)
        self.cantilever = self.free.max(axis=0)
        supports = joints.supports[self.node] + outer(joints.along[spans.end])
        self.pinned = holds(supports, self.deflects)
        clamped = frame._held[:, [5, 5, 5] if frame.plane else [3, 4, 5]]
        self.clamped = (clamped[self.node] * self.turns**2).sum(axis=2)
        self.sways = self._sways(sway, sloping, joined.reshape(2, -1))

        self._loose = LOOSE * (PINNED / LOOSE) ** sloping  # a steep rafter is at worst pinned
        self._extended = np.ones(len(self.chord))  # a cantilever reaches as far as what it carries
        for end, i in np.argwhere(self.free * anchored):
            outward = (2 * end - 1) * self.chord[i] / spans.length[i] ** 2
            self._extended[i] += joints.reach(self.node[end, i], outward)
        # A beam restrains half as much unless a column holds its far end, and a bracket not at all.
        column = joints.others(joints.rigid * steepness(joints.along, frame), ends).reshape(2, -1)
        far = (1 + self.rigid * np.clip(column, 0, 1)) / 2 * (1 - self.free)
        restrains, meetings = anchored * far[::-1], self._meetings()
        kinds = restrains * level, np.tile(self.steep, 2), restrains  # beams, columns, all
        self._meets = sparse.vstack([meetings.multiply(kind.ravel()) for kind in kinds], "csr")
        self._stepped, self._series = _moment_series(spans)

    def __call__(self, inertia: Array) -> Array:
        """Return K L, and the same with K = 1, given Ix and Iy; shape (2, 2, n_members).

        A piece of a stepped span gets the length at which its own section buckles with the span.
        """
        spans, rigidity = self.spans, self.frame.modulus * inertia
        found = self._flexibilities(1 / rigidity.ravel())
        braced, rooted = found[0], found[1:]
        swaying = (rooted + self.free * (rooted[::-1] - rooted)).max(axis=0)  # no root is free
        in_frame, at_root = self._restraints(1 / (swaying * spans.length))
        stepped = np.sqrt(swaying / braced)
        K = (stepped * sway_factor(*1 / in_frame)) ** (self.sways * (1 - self.cantilever))
        K *= (stepped * self._extended * sway_factor(*1 / at_root)) ** self.cantilever
        whole = spans.length * np.sqrt(braced)
        return spans.blend(np.array([K * whole, whole])).swapaxes(0, 1) * np.sqrt(rigidity)

    def _sways(self, sway: str, sloping: Array, joined: Array) -> Array:
        """Say how far each span sways; `joined` counts the other rigid members at its ends."""
        unbraced = ["xyz".index(axis) for axis in sway if not self.frame.plane or axis == "x"]
        share = np.linalg.norm(self.deflects[..., unbraced], axis=2)
        sways = self.steep * ramp(share, 0.02, 0.1).mean(axis=0) * (1 - self.pinned.prod(axis=0))
        stiff_end = np.minimum(self.rigid * (self.clamped + joined), 1).max(axis=0)
        sways *= 1 - sloping * (1 - stiff_end)  # a sloping bar between pins is a brace
        if (leaning := np.flatnonzero(sways * sloping)).size:
            # So is a side of a triangle. Across its plane it is one if plumb columns take the sway.
            chord, up = self.chord[leaning], np.eye(3)[self.frame.dimension - 1]
            uphill = np.cross(chord, np.cross(up, chord))
            uphill /= np.linalg.norm(uphill, axis=1, keepdims=True)
            directions = np.vstack([self.deflects[0, leaning], uphill])
            own, in_plane = self._triangulated(np.tile(leaning, 2), directions).reshape(2, -1)
            columns = (sways * self.spans.weight * (1 - sloping)).max()
            sways[leaning] *= 1 - sloping[leaning] * np.maximum(own, in_plane * columns)
        return sways

    def _restraints(self, stiffness: Array) -> tuple[Array, Array]:
        """Return 1 / G at the ends of a column and of a cantilever, given each span's E I / L."""
        met = self._meets @ (self.rigid * stiffness).ravel()
        beams, columns, all_others = met.reshape(3, 2, -1) / stiffness
        beams /= 1 + columns
        in_frame = self.pinned * PINNED + (1 - self.pinned) * np.maximum(beams, self._loose)
        in_frame = np.where(self.rigid, self.clamped + (1 - self.clamped) * in_frame, PINNED)
        at_root = self.rigid * (self.clamped + (1 - self.clamped) * all_others)
        return in_frame, np.maximum(at_root, PINNED * (1 - self.free) + LOOSE)

    def _flexibilities(self, of_strips: Array) -> Array:
        """Return 1 / (E I) of uniform spans that buckle under the same loads as ours.

        The three rows are for a span between pins, and for one fixed at its start or at its end.
        """
        found = np.array([of_strips[self.spans.strip[self.spans.first]]] * 3)
        if self._stepped.size:
            matrices = (self._series @ of_strips).reshape(3, -1, len(TERMS), len(TERMS))
            found[:, self._stepped] = np.linalg.eigvalsh(matrices)[..., -1]
        return found

    def _meetings(self) -> Any:
        """Return the share of each span's end in resisting the turning of each other one."""
        node, turns = self.node.ravel(), self.turns.reshape(-1, 3)
        at = sparse.csr_matrix((np.ones(len(node)), (np.arange(len(node)), node)))
        i, j = (at @ at.T).nonzero()
        end, weight = self.spans.end.ravel(), np.tile(self.spans.weight, 2)
        share = (end[i] != end[j]) * weight[j] * (turns[i] * turns[j]).sum(axis=1) ** 2
        return sparse.csr_matrix((share, (i, j)), (len(node), len(node)))

    def _triangulated(self, chosen: Array, directions: Array) -> Array:
        """Say how well triangles keep the `chosen` spans from swaying in `directions`.

        The spans become unit springs between pins, and a pair of forces tries to turn each.
        """
        frame = self.frame

        def across(vectors: Array, ends: Array) -> Any:
            rows = np.tile(np.repeat(np.arange(len(vectors)), 3), 2)
            columns = (3 * ends[..., None] + np.arange(3)).ravel()
            shape = len(vectors), frame._places.size
            return sparse.csr_matrix((np.append(-vectors, vectors), (rows, columns)), shape)

        chord = self.chord / (np.linalg.norm(self.chord, axis=1, keepdims=True) + 1e-300)
        bars = across(chord * ramp(self.spans.weight, 0.5, 1)[:, None], self.node)
        ground = sparse.diags(1e3 * frame._held[:, :3].ravel() + 1e-9)
        solve = splu((bars.T @ bars + ground).tocsc()).solve
        pairs = across(directions, self.node[:, chosen])
        give = [force @ solve(force) for force in (pair.toarray()[0] for pair in pairs)]
        return ramp((np.array(give) + 1e-12) ** -0.5, 0.02, 0.1)


def _moment_series(spans: Spans) -> tuple[Array, Any]:
    """Return the spans of several pieces, and the map from 1 / (E I) to their Ritz matrices.

    A buckled span's moment M is a sum of sines. Its load is the least ∫ M'² / ∫ M² / (E I), so its
    equivalent 1 / (E I) is the largest eigenvalue of a small matrix.
    """
    stepped = np.flatnonzero(np.bincount(spans.span) > 1)
    pieces = np.flatnonzero(np.isin(spans.span, stepped))
    bounds = np.array([spans.start[pieces], spans.stop[pieces]])[..., None, None]
    blocks = []
    for waves, x in ((TERMS, bounds), (TERMS - 0.5, 1 - bounds), (TERMS - 0.5, bounds)):
        j, k = waves[:, None], waves
        integral = x * (np.sinc((j - k) * x) - np.sinc((j + k) * x))  # of 2 sin jπx sin kπx
        blocks.append((integral[1] - integral[0]) * np.sign(x[1] - x[0]) * k[0] ** 2 / (j * k))
    size = len(TERMS) ** 2
    matrix = np.arange(3)[:, None] * len(stepped) + np.searchsorted(stepped, spans.span[pieces])
    rows, columns = np.broadcast_arrays(
        matrix[..., None] * size + np.arange(size), spans.strip[pieces, None]
    )
    shape = 3 * len(stepped) * size, len(spans.turns)
    return stepped, sparse.csr_matrix((np.ravel(blocks), (rows.ravel(), columns.ravel())), shape)
