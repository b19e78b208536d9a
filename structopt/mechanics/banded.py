"""Assembly and solution of stiffness equations in banded storage."""

from collections.abc import Callable

import numpy as np
from scipy.linalg.lapack import dpbtrf, dpbtrs
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import reverse_cuthill_mckee

from structopt.core.arrays import Array
from structopt.core.errors import AnalysisError

SMALLEST_PIVOT = 1e-11  # relative to the diagonal; below it, the stiffness is round-off
MAX_BAND_ENTRIES = 250_000_000  # 2 GB


class MechanismError(AnalysisError):
    """The structure can move without straining; the message names a free motion."""


class BandedSystem:
    """The pattern of a stiffness matrix, ordered once for a narrow band.

    Parameters
    ----------
    element_unknowns : ndarray of int, shape (n_elements, k)
        The unknown behind each row of each element matrix; -1 where it is held.
    size : int
        The number of unknowns.
    describe : callable
        ``describe(i)`` words unknown `i` for an error, as in "node 3 can move along y".
    """

    def __init__(self, element_unknowns: Array, size: int, describe: Callable[[int], str]) -> None:
        k = element_unknowns.shape[1]
        rows = np.repeat(element_unknowns, k, axis=1).ravel()
        columns = np.tile(element_unknowns, k).ravel()
        free = np.flatnonzero((rows >= 0) & (columns >= 0))
        self.size, self.describe = size, describe
        self.order = _narrow_order(rows[free], columns[free], size)
        self.position = np.argsort(self.order)
        rows, columns = self.position[rows[free]], self.position[columns[free]]
        lower = rows >= columns
        self.bandwidth = int((rows - columns).max(initial=0))
        if size * (self.bandwidth + 1) > MAX_BAND_ENTRIES:
            raise ValueError(
                f"The model is too large: {size:,} unknowns with a half-bandwidth of "
                f"{self.bandwidth:,} exceed the limit of {MAX_BAND_ENTRIES:,} stored entries."
            )
        self._source = free[lower]
        self._target = (columns * (self.bandwidth + 1) + rows - columns)[lower]

    def factor(self, element_matrices: Array) -> Array:
        """Assemble matrices of shape (n_elements, k, k) and return the Cholesky factor."""
        entries = element_matrices.ravel()[self._source]
        band = np.bincount(self._target, entries, self.size * (self.bandwidth + 1))
        band = band.reshape(self.size, self.bandwidth + 1).T  # LAPACK's column order
        diagonal = band[0].copy()
        factor, failed_at = dpbtrf(band, lower=1, overwrite_ab=1)
        sound = factor[0] ** 2 > SMALLEST_PIVOT * diagonal
        if failed_at > 0:
            sound[failed_at - 1] = False
        if not sound.all():
            motion = self.describe(int(self.order[np.argmin(sound)]))
            raise MechanismError(f"The structure is a mechanism: {motion} without resistance.")
        return factor

    def solve(self, factor: Array, loads: Array) -> Array:
        """Return the displacements under `loads`, both of shape (n_cases, size)."""
        solution, _ = dpbtrs(factor, loads[:, self.order].T, lower=1)
        return solution.T[:, self.position]


def _narrow_order(rows: Array, columns: Array, size: int) -> Array:
    """Return the given order or the reverse Cuthill-McKee one, whichever has less bandwidth."""
    graph = csr_matrix((np.ones(len(rows)), (rows, columns)), shape=(size, size))

    def bandwidth(order: Array) -> int:
        position = np.argsort(order)
        return int((position[rows] - position[columns]).max(initial=0))

    return min(np.arange(size), reverse_cuthill_mckee(graph, symmetric_mode=True), key=bandwidth)
