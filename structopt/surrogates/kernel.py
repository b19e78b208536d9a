"""The Gaussian kernel exp(-γ |a - b|²) between many points, which are stacked in rows.

The exponents are the product of two matrices, one made of the points a and one of the points b.
"""

import numpy as np

from structopt.core import Array
from structopt.core.compiled import compiled

BLOCK = 32_768  # kernel values computed at once; so many fit into the processor's cache
KEPT_ROWS = 600  # of a kernel matrix; at 20,000 points they take 100 to 200 MB


def left_factor(a: Array, gamma: float) -> Array:
    """Return the rows γ (2a, -|a|², -1)."""
    factor = np.empty((len(a), a.shape[1] + 2), order="F")
    factor[:, :-2], factor[:, -2], factor[:, -1] = 2 * a, -np.einsum("ij,ij->i", a, a), -1
    return gamma * factor


def right_factor(b: Array) -> Array:
    """Return the columns (b, 1, |b|²)."""
    factor = np.empty((b.shape[1] + 2, len(b)))
    factor[:-2], factor[-2], factor[-1] = b.T, 1, np.einsum("ij,ij->i", b, b)
    return factor


def kernel_sums(left: Array, right: Array, weights: Array) -> Array:
    """Return Σ weight × kernel over the points of the `right` factor, at each of the `left`."""
    sums, rows = np.empty(len(left)), BLOCK // max(len(weights), 1) + 1
    for start in range(0, len(left), rows):
        block = left[start : start + rows] @ right
        sums[start : start + rows] = np.exp(block, out=block) @ weights
    return sums


class KernelRows:
    """The kernel matrix of a growing set of points, of which only a few rows are ever stored.

    A training asks for the same rows again and again, so each is kept once it is computed.
    """

    def __init__(self, gamma: float) -> None:
        self.gamma, self._store = gamma, np.empty((0, 0))
        self._places = np.empty(0, dtype=int)  # of each point's row in the store, or -1

    def extend(self, points: Array, wanted: Array) -> None:
        """Take on more `points`, and drop the rows of the old ones that are not `wanted`."""
        self.left, self.right = left_factor(points, self.gamma), right_factor(points)
        old, size = len(self._places), len(points)
        kept = np.flatnonzero(wanted & (self._places >= 0))
        if size > self._store.shape[1]:
            self._store, kept = np.empty((min(KEPT_ROWS, size), size + old)), kept[:0]
        places, self._places = self._places[kept], np.full(size, -1)
        self._places[kept], self._vacant = places, np.delete(np.arange(len(self._store)), places)
        self._store[places, old:size] = self.block(kept, slice(old, size))

    def block(self, rows: Array, columns: Array | slice) -> Array:
        """Compute a part of the matrix."""
        exponents = self.left[rows] @ self.right[:, columns]
        return np.exp(exponents, out=exponents)

    def add_to(self, total: Array, rows: Array, weights: Array) -> None:
        """Add a weighted sum of some `rows` to the `total`, shape (n_points,)."""
        new = rows[self._places[rows] < 0]
        if len(new) > len(self._vacant):
            total += kernel_sums(self.left, self.right[:, rows], weights)
            return
        if len(new):
            self._places[new], self._vacant = self._vacant[: len(new)], self._vacant[len(new) :]
            self._store[self._places[new], : len(total)] = self.block(new, slice(None))
        _add_rows(total, self._store, self._places[rows], weights)


@compiled
def _add_rows(total: Array, matrix: Array, rows: Array, weights: Array) -> None:
    """Add ``weights @ matrix[rows]`` to the `total`, without the copy that NumPy would make."""
    for i in range(len(rows)):
        row, weight = matrix[rows[i]], weights[i]
        for k in range(len(total)):
            total[k] += weight * row[k]
