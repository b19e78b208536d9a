"""Training a support vector machine by sequential minimal optimization (SMO), warm-started.

A point has a label y = ±1 and a *weight* w = y α, with 0 ≤ α ≤ C. The weights sum to zero. Its
*residual* is y less the weighted sum of kernels at the point, which is the bias that would put
it exactly on its margin. Training maximizes Σ y w - ½ Σ Σ w w' kernel, whose gradient is the
residuals. So it pays to move weight from a point of low residual to one of high residual, and
training ends when the bounds allow no such move.
"""

from typing import Any

import numpy as np

from structopt.core import Array
from structopt.core.compiled import compiled, inlined
from structopt.surrogates.kernel import KernelRows, kernel_sums

TOLERANCE = 1e-3  # on the residuals, as in scikit-learn's SVC
NEWCOMERS, MAX_FREE = 32, 1000  # of a working set; see `_working_set`
MAX_STEPS, MAX_ROUNDS = 100_000, 10_000  # so that round-off cannot keep a loop going
TAG, LOWEST = 4095, -(2**63)  # the bits that hold an index, and the lowest integer; see `_tagged`


class SMO:
    """The training of one SVM on a growing set of points, whose labels may change.

    Each `fit` starts from the weights of the last. Few of them have to move, so it costs a small
    part of a fresh training. The memory needed grows in step with the number of points.

    Parameters
    ----------
    regularization, gamma : float
        The price C of a point on the wrong side of the margin, and the kernel's sharpness.
    """

    def __init__(self, regularization: float, gamma: float) -> None:
        self.regularization, self.gamma = float(regularization), float(gamma)
        self.weights = np.empty(0)
        self._sums = np.empty(0)  # the weighted sum of kernels at each point
        self._kernel = KernelRows(self.gamma)

    def fit(self, points: Array, labels: Array) -> tuple[Array, float]:
        """Return the weight of each point, and the bias.

        Each round optimizes the weights of a small working set, and then looks at all points.

        Parameters
        ----------
        points : ndarray, shape (n_points, n_variables)
            Those of the last call, in their order, and then any new ones.
        labels : ndarray, shape (n_points,)
            +1 or -1. Both must occur.
        """
        self._add(points)
        self._release(labels)
        lower = np.minimum(self.regularization * labels, 0.0)
        upper = np.maximum(self.regularization * labels, 0.0)
        for _ in range(MAX_ROUNDS):
            residuals = labels - self._sums
            takers, givers, free = _ranks(self.weights, residuals, lower, upper)
            highest, lowest = residuals[takers.argmin()], residuals[givers.argmin()]
            if highest - lowest < TOLERANCE:
                break
            rows = _working_set(takers, givers, free)
            kernel, weights = self._kernel.block(rows, rows), self.weights[rows]
            enough = max(0.9 * TOLERANCE, 0.03 * (highest - lowest))  # early rounds may be rough
            optimize_pairs(kernel, weights, residuals[rows], lower[rows], upper[rows], enough)
            self._move(rows, weights)
        return self.weights.copy(), float(highest + lowest) / 2

    def _add(self, points: Array) -> None:
        """Give the new points no weight, which leaves the SVM as it is."""
        kernel, support = self._kernel, self.weights != 0
        kernel.extend(points, wanted=support & (abs(self.weights) < self.regularization))
        new = kernel.left[len(self.weights) :]
        sums = kernel_sums(new, kernel.right.compress(support, axis=1), self.weights[support])
        self._sums = np.append(self._sums, sums)
        self.weights = np.append(self.weights, np.zeros(len(new)))

    def _release(self, labels: Array) -> None:
        """Take the weight off the relabelled points, and as much off others as balances it."""
        relabelled = np.flatnonzero(self.weights * labels < 0)
        if len(relabelled) == 0:
            return
        margins, excess = labels * self._sums, -self.weights[relabelled].sum()
        self._move(relabelled, np.zeros(len(relabelled)))
        heavy = np.flatnonzero(self.weights * excess > 0)
        heavy = heavy[np.argsort(-margins[heavy], kind="stable")]  # the safest give first
        sizes = np.abs(self.weights[heavy])
        self._move(heavy, labels[heavy] * np.clip(sizes.cumsum() - abs(excess), 0.0, sizes))

    def _move(self, rows: Array, weights: Array) -> None:
        """Give some points new weights, and bring the sums at all points up to date."""
        change = weights - self.weights[rows]
        moved = change != 0
        self._kernel.add_to(self._sums, rows[moved], change[moved])
        self.weights[rows] = weights


@compiled
def _ranks(weights: Array, residuals: Array, lower: Array, upper: Array) -> tuple[Array, ...]:
    """Rank the points as takers and as givers, the keenest lowest, and say which are *free*.

    A weight on a bound can move one way only, and ranks last for the other. A free one is on none.
    """
    takers, givers = np.empty(len(weights)), np.empty(len(weights))
    free = np.empty(len(weights), np.bool_)
    for k in range(len(weights)):
        takers[k] = (0.0 if weights[k] < upper[k] else np.inf) - residuals[k]
        givers[k] = (0.0 if weights[k] > lower[k] else np.inf) + residuals[k]
        free[k] = (weights[k] < upper[k]) & (weights[k] > lower[k])
    return takers, givers, free


def _working_set(takers: Array, givers: Array, free: Array) -> Array:
    """Choose the free points, and the keenest takers and givers among the others."""
    chosen, count = free, min(NEWCOMERS, len(free) - 1)
    if np.count_nonzero(free) > MAX_FREE:  # their kernel matrix would be too large
        chosen, count = np.zeros_like(free), MAX_FREE // 2
    for rank in (takers, givers):
        if len(rank) > 20 * count:
            _choose_few(chosen, rank, count)
        else:
            chosen[np.where(chosen, np.inf, rank).argpartition(count)[:count]] = True
    return chosen.nonzero()[0]


@compiled
def _choose_few(chosen: Array, rank: Array, count: int) -> None:
    """Add the `count` others of lowest `rank` to the `chosen`; quick if they are few among many."""
    best, bar = np.zeros(count, np.int64), np.full(count, np.inf)  # a list in rising order
    for k in range(len(rank) - 1, -1, -1):  # the latest points are the likeliest
        if rank[k] < bar[-1] and not chosen[k]:
            place = count - 1
            while place > 0 and bar[place - 1] > rank[k]:
                best[place], bar[place] = best[place - 1], bar[place - 1]
                place -= 1
            best[place], bar[place] = k, rank[k]
    for point in best:
        chosen[point] = True


@compiled
def optimize_pairs(
    kernel: Array, weights: Array, residuals: Array, lower: Array, upper: Array, enough: float
) -> None:
    """Move weight from a giver j to a taker i, pair after pair, until no slope exceeds `enough`.

    Along such a move the objective is a parabola, whose slope is the difference of the two
    residuals. A step goes to its top, or to a bound. `weights` and `residuals` change in place.
    """
    size, i, j, step = len(weights), 0, 0, 0.0
    flatness = 1 / np.maximum(2 - 2 * kernel, 1e-12)  # two points in one place have no curvature
    for _ in range(MAX_STEPS):
        top = LOWEST
        for k in range(size):  # the taker has the highest residual, among weights that can rise
            residuals[k] -= step * (kernel[i, k] - kernel[j, k])  # by the last step
            if weights[k] < upper[k]:
                top = max(top, _tagged(residuals[k], k))
        i = top & TAG
        top, steep, highest = LOWEST, 0, residuals[i]
        for k in range(size):  # the giver is the one whose parabola has the highest top
            slope = (highest - residuals[k]) * (weights[k] > lower[k])
            if slope > 0:
                top = max(top, _tagged(slope * slope * flatness[i, k], k))
            steep += slope > enough
        if steep == 0:
            return
        j = top & TAG
        room_i, room_j = upper[i] - weights[i], weights[j] - lower[j]
        step = min((highest - residuals[j]) * flatness[i, j], room_i, room_j)
        weights[i] = upper[i] if step == room_i else weights[i] + step
        weights[j] = lower[j] if step == room_j else weights[j] - step


@inlined
def _tagged(value: float, index: int) -> int:
    """Return an integer that ranks as `value` does, to twelve digits, and ends in its `index`.

    The compiler compares many integers at once, but floats one by one. Floats rank as their bits
    do, once those of a negative one are flipped. The last twelve bits give way to the index.
    """
    bits: Any = np.float64(value).view(np.int64)
    return (bits ^ ((bits >> 63) & ~LOWEST)) & ~TAG | index
