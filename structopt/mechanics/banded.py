"""Assembly and solution of stiffness equations in banded storage."""

from collections.abc import Callable, Iterable

import numpy as np
from scipy.linalg.lapack import dpbtrf, dpbtrs
from scipy.sparse import csc_matrix, csr_matrix
from scipy.sparse.csgraph import reverse_cuthill_mckee

from structopt.core import AnalysisError, Array

SMALLEST_PIVOT = 1e-11  # relative to the diagonal; below it, the stiffness is round-off
SMALLEST_STRAIN = 1e-16  # a motion's energy relative to the diagonal's; likewise
MAX_BAND_ENTRIES = 250_000_000  # 2 GB


class MechanismError(AnalysisError):
    """The structure can move without straining; the message names a free motion."""


class Band:
    """The pattern of a symmetric matrix, ordered once for a narrow band.

    Parameters
    ----------
    rows, columns : ndarray of int
        The places of the entries, in both triangles; a place may be listed many times.
    size : int
        The number of unknowns.
    describe : callable
        ``describe(i)`` words unknown `i` for an error, as in "node 3 can move along y".
    orders : iterable of ndarray, optional
        Orders of the unknowns to try besides the given one and reverse Cuthill-McKee.

    Attributes
    ----------
    order : ndarray of int, shape (size,)
        The unknown in each row of the matrix. The methods take and give vectors in this order.
    """

    def __init__(
        self,
        rows: Array,
        columns: Array,
        size: int,
        describe: Callable[[int], str],
        orders: Iterable[Array] = (),
    ) -> None:
        self.size, self.describe = size, describe
        self.order = _narrow_order(rows, columns, size, orders) if size else np.arange(0)
        position = np.argsort(self.order)
        rows, columns = position[rows], position[columns]
        self.bandwidth = int((rows - columns).max(initial=0))
        if size * (self.bandwidth + 1) > MAX_BAND_ENTRIES:
            raise ValueError(
                f"The model is too large: {size:,} unknowns with a half-bandwidth of "
                f"{self.bandwidth:,} exceed the limit of {MAX_BAND_ENTRIES:,} stored entries."
            )
        self._lower = rows >= columns
        self._target = (columns * (self.bandwidth + 1) + rows - columns)[self._lower]

    def cholesky(self, band: Array) -> Array:
        """Overwrite a matrix in LAPACK's lower band storage with its Cholesky factor."""
        diagonal = band[0].copy()
        factor, failed_at = dpbtrf(band, lower=1, overwrite_ab=1)
        sound = factor[0] ** 2 > SMALLEST_PIVOT * diagonal
        if failed_at > 0:
            sound[failed_at - 1] = False
        if not sound[row := sound.argmin()]:
            raise self._mechanism(row)
        return factor

    def solve(self, factor: Array, loads: Array) -> Array:
        """Return the displacements under `loads`, both of shape (size,) or (size, n_cases)."""
        return dpbtrs(factor, loads, lower=1)[0] if self.size else loads

    def test_softest_motion(
        self, factor: Array, diagonal: Array, energy: Callable[[Array], float]
    ) -> None:
        """Catch a mechanism whose long levers magnify round-off into a pivot that looks sound.

        ``energy(u)`` is uᵀ K u, summed from the members' strains, where round-off cannot hide.
        """
        motion = np.cos(np.arange(self.size) ** 2) / np.sqrt(diagonal)  # a little of every mode
        for _ in range(3):  # inverse iteration
            motion = self.solve(factor, diagonal * motion)
            motion /= np.sqrt(diagonal @ motion**2)
        if energy(motion) < SMALLEST_STRAIN:
            raise self._mechanism(np.argmax(diagonal * motion**2))

    def _mechanism(self, row: np.integer) -> MechanismError:
        motion = self.describe(self.order[row])
        return MechanismError(f"The structure is a mechanism: {motion} without resistance.")


class BandedSystem(Band):
    """A stiffness matrix that is assembled from element matrices.

    Parameters
    ----------
    places : ndarray of int, shape (n_elements, k)
        The place in ``held.ravel()`` of each row of each element matrix.
    held : ndarray of bool, shape (n_nodes, dimension)
        The supports. The other places are the unknowns, and `free` lists them in the band's order.
    node : callable, optional
        ``node(i)`` words node `i` for an error.
    """

    def __init__(
        self, places: Array, held: Array, node: Callable[[int], str] = "node {}".format
    ) -> None:
        self._node, self._held = node, held
        free = np.flatnonzero(~held)
        unknown = np.full(held.size, -1)
        unknown[free] = np.arange(len(free))
        rows = np.repeat(unknown[places], places.shape[1], axis=1).ravel()
        columns = np.tile(unknown[places], places.shape[1]).ravel()
        kept = np.flatnonzero((rows >= 0) & (columns >= 0))
        super().__init__(rows[kept], columns[kept], len(free), self._describe)
        self.free, self._source = free[self.order], kept[self._lower]

    def factor(self, element_matrices: Array) -> Array:
        """Assemble matrices of shape (n_elements, k, k) and return the Cholesky factor."""
        entries = element_matrices.ravel()[self._source]
        band = np.bincount(self._target, entries, self.size * (self.bandwidth + 1))
        return self.cholesky(band.reshape(self.size, -1).T)  # LAPACK's column order

    def displace(self, factor: Array, loads: Array) -> Array:
        """Return the displacements under `loads`, both of shape (held.size, ...)."""
        moved = np.zeros(loads.shape)
        moved[self.free] = self.solve(factor, loads.take(self.free, axis=0))
        return moved

    def _describe(self, unknown: int) -> str:
        node, axis = np.argwhere(~self._held)[unknown]
        return f"{self._node(node)} can move along {'xyz'[axis]}"


class SpringSystem(Band):
    """The stiffness matrix Bᵀ diag(k) B of independent springs whose geometry B is fixed.

    Each entry is linear in the springs' stiffnesses k, so assembly is one sparse product.

    Parameters
    ----------
    stretch : scipy.sparse.csr_matrix, shape (n_springs, size)
        B: the deformation of each spring per unit of each unknown.
    describe, orders
        As for `Band`.

    Attributes
    ----------
    stretch : scipy.sparse.csr_matrix
        B, with its columns in the band's order.
    """

    def __init__(
        self, stretch: csr_matrix, describe: Callable[[int], str], orders: Iterable[Array] = ()
    ) -> None:
        n_springs, size = stretch.shape
        counts = np.diff(stretch.indptr).astype(int)
        spring = np.repeat(np.arange(n_springs), counts**2)  # one per pair of entries in a row
        pair = np.arange(len(spring)) - (np.cumsum(counts**2) - counts**2)[spring]
        first, second = stretch.indptr[spring] + np.array(np.divmod(pair, counts[spring]))
        super().__init__(stretch.indices[first], stretch.indices[second], size, describe, orders)
        products = (stretch.data[first] * stretch.data[second])[self._lower]
        shape = size * (self.bandwidth + 1), n_springs
        self._assembly = csc_matrix((products, (self._target, spring[self._lower])), shape)
        self.stretch, self.known_stable = stretch[:, self.order], False

    def assemble(self, stiffness: Array) -> Array:
        """Return the matrix in LAPACK's lower band storage, given k of shape (n_springs,)."""
        return (self._assembly @ stiffness).reshape(self.size, -1).T

    def factor(self, stiffness: Array) -> Array:
        """Assemble the matrix for positive k, and return its Cholesky factor."""
        if self.size == 0:
            return np.empty((1, 0))
        factor = self.cholesky(self.assemble(stiffness))
        if not self.known_stable:  # a mechanism depends on B alone, so one test serves every k
            B = self.stretch
            diagonal = B.power(2).T @ stiffness
            self.test_softest_motion(factor, diagonal, lambda u: stiffness @ (B @ u) ** 2)
            self.known_stable = True
        return factor


def _narrow_order(rows: Array, columns: Array, size: int, others: Iterable[Array]) -> Array:
    """Return the given order, reverse Cuthill-McKee or another: the first of least bandwidth."""
    graph = csr_matrix((np.ones(len(rows)), (rows, columns)), shape=(size, size))
    rows, columns = graph.nonzero()

    def bandwidth(order: Array) -> int:
        position = np.argsort(order)
        return int((position[rows] - position[columns]).max(initial=0))

    cuthill_mckee = reverse_cuthill_mckee(graph, symmetric_mode=True)
    return min(np.arange(size), cuthill_mckee, *others, key=bandwidth)
