"""A small frame's analysis as one compiled loop, for studies that repeat it a million times.

With a few hundred unknowns, `Frame.solve` spends most of its time on calling NumPy and on the
zeros inside its band. The loop takes the same steps with the same matrices, but factorizes
K = L D Lᵀ by visiting only the entries that are not zero.
"""

from typing import Any

import numpy as np

from structopt.core import Array
from structopt.core.compiled import compiled, inlined, numba
from structopt.mechanics.banded import SMALLEST_PIVOT
from structopt.mechanics.frame import Frame, FrameSolution, Sections

INDEX = np.uint32  # unsigned, so that numba need not look for an index that counts from the end


class CompiledFrame:
    """A `frame` with its factorization planned. Without numba it is solved as usual."""

    def __init__(self, frame: Frame) -> None:
        self.frame, stretch = frame, frame._system.stretch
        pivots, below = _elimination((abs(stretch).T @ abs(stretch)).toarray() > 0)
        counts = [len(rows) for rows in below]
        # The entries of L are kept column by column, and those of D after them.
        rows = np.concatenate([*below, pivots]).astype(INDEX)
        columns = np.append(np.repeat(pivots, counts), pivots).astype(INDEX)
        slots = np.zeros((len(pivots), len(pivots)), INDEX)
        slots[rows, columns] = slots[columns, rows] = np.arange(len(rows))
        self._plan = np.cumsum([0, *counts]).astype(INDEX), rows, columns, slots
        assembly = stretch[:, rows].multiply(stretch[:, columns]).T
        matrices = assembly, frame._weight_per_area, frame._to_unknowns, stretch, frame._to_ends
        self._matrices = tuple(_listed(m.tocsc().tocoo()) for m in (*matrices, frame._spread))
        self._cases = (0,) * len(frame.cases)  # numba unrolls a loop as long as a tuple

    def solve(self, sections: Sections, loads: Any) -> FrameSolution:
        """Answer as `Frame.solve` does, but for rounding. The solution has no derivatives."""
        frame = self.frame
        if numba is None or frame._spins is not None:
            return frame.solve(sections, loads=loads)
        if not frame._system.known_stable:
            frame.solve(sections, loads=loads)  # which looks for mechanisms
        properties, applied = frame._properties(sections), frame._loads.copy()
        design = frame._springs(properties), properties[0], frame._added(loads).ravel()
        sound, moved, ends = _respond(self._plan, self._matrices, self._cases, design, applied)
        if not sound:
            return frame.solve(sections, loads=loads)  # which names the weak place
        return frame._solution(sections, moved, ends, applied)


def _elimination(linked: Array) -> tuple[list[int], list[Array]]:
    """Return the unknowns in the order of their elimination, and the rows below each pivot.

    Eliminating an unknown links all its neighbours, so the one with the fewest goes first.
    """
    pivots, below, left = [], [], list(range(len(linked)))
    while left:
        pivots.append(left.pop(linked[left].sum(axis=1).argmin()))
        linked[:, pivots[-1]] = False
        below.append(np.flatnonzero(linked[pivots[-1]]))
        linked[np.ix_(below[-1], below[-1])] = True
    return pivots, below


def _listed(matrix: Any) -> tuple[Array, Array, Array, int]:
    return matrix.row.astype(INDEX), matrix.col.astype(INDEX), matrix.data, int(matrix.shape[0])


@compiled
def _respond(plan: Any, matrices: Any, cases: Any, design: Any, applied: Array) -> Any:
    """Return whether all pivots were sound, and the displacements and end forces by case.

    The self-weight and the `added` nodal loads are added to `applied`.
    """
    assembly, weight, to_unknowns, stretch, to_ends, spread = matrices
    springs, areas, added = design
    _add_product(applied.ravel(), weight, areas)
    size = len(added) // len(cases)
    for i in range(size):
        for c in range(len(cases)):
            applied[i, c] += added[c * size + i]
    factor = np.zeros(assembly[3])
    _add_product(factor, assembly, springs)
    sound = _factorize(factor, plan)
    unknowns = _product(to_unknowns, applied, cases)
    _substitute(factor, plan, unknowns, cases)

    strains = _product(stretch, unknowns, cases)
    forces = np.zeros((len(springs) + len(applied), len(cases)))  # in the springs, then the loads
    for i in range(len(forces)):
        for c in range(len(cases)):
            j = i - len(springs)
            forces[i, c] = springs[i] * strains[i, c] if j < 0 else applied[j, c]
    return sound, _product(spread, unknowns, cases), _product(to_ends, forces, cases)


@inlined
def _factorize(entries: Array, plan: Any) -> bool:
    """Overwrite the `entries` of K with those of L and D, and say if all pivots are sound."""
    starts, rows, _, slots = plan
    given = entries.copy()
    for j in range(len(slots)):
        pivot, stop = starts[-1] + j, starts[j + 1]
        if not entries[pivot] > SMALLEST_PIVOT * given[pivot]:
            return False
        inverse = 1.0 / entries[pivot]
        for a in range(starts[j], stop):
            row, multiplier = rows[a], entries[a] * inverse
            for b in range(a, stop):
                entries[slots[row, rows[b]]] -= multiplier * entries[b]
            entries[a] = multiplier
    return True


@inlined
def _substitute(factor: Array, plan: Any, u: Array, cases: Any) -> None:
    """Overwrite the loads `u` with the displacements: go forwards through L, then D, then Lᵀ."""
    starts, rows, columns, _ = plan
    for k in range(starts[-1]):
        _add_row(u, rows[k], -factor[k], u, columns[k], cases)
    for k in range(starts[-1], len(rows)):
        for c in range(len(cases)):
            u[rows[k], c] /= factor[k]
    for k in range(starts[-1] - 1, -1, -1):
        _add_row(u, columns[k], -factor[k], u, rows[k], cases)


@inlined
def _add_product(total: Array, matrix: Any, vector: Array) -> None:
    rows, columns, values, _ = matrix
    for k in range(len(rows)):
        total[rows[k]] += values[k] * vector[columns[k]]


@inlined
def _product(matrix: Any, by_case: Array, cases: Any) -> Array:
    rows, columns, values, size = matrix
    product = np.zeros((size, len(cases)))
    for k in range(len(rows)):
        _add_row(product, rows[k], values[k], by_case, columns[k], cases)
    return product


@inlined
def _add_row(total: Array, i: int, factor: float, other: Array, j: int, cases: Any) -> None:
    for c in range(len(cases)):
        total[i, c] += factor * other[j, c]
