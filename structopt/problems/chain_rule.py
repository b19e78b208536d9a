"""Gradients of a problem: the structure's exact sensitivities, chained with cheap formulas.

Only the analysis is costly. The formulas before it (sections from sizes) and after it (checks
from forces) take microseconds, so central differences serve for those, to about nine digits.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from structopt.core import Array

STEP = 1e-6  # as a share of each variable, or of one if that is more


class Chain:
    """An analysis in three links, which keeps its latest solution for the `gradient`.

    Parameters
    ----------
    inputs : callable
        ``inputs(x)`` gives what the solution is differentiated by, such as ``{"A": areas}``.
    solve : callable
        ``solve(x)`` gives the solution of a `Truss` or a `Frame`.
    responses : sequence of str
        The arrays of that solution which the checks need.
    checks : callable
        ``checks(x, *arrays)`` gives the objective and the constraints.
    """

    def __init__(
        self,
        inputs: Callable[[Array], Mapping[str, Array]],
        solve: Callable[[Array], Any],
        responses: Sequence[str],
        checks: Callable[..., tuple[Any, Array]],
    ) -> None:
        self.inputs, self._solve, self.responses, self.checks = inputs, solve, responses, checks
        self._latest: tuple[bytes, Any] = (b"", None)

    def solve(self, x: Array) -> Any:
        """Analyse the structure."""
        solution = self._solve(x)
        self._latest = x.tobytes(), solution
        return solution

    def analyse(self, x: Array) -> tuple[Any, Array]:
        """Return the objective and the constraints."""
        x = np.asarray(x, dtype=float)
        solution = self.solve(x)
        return self.checks(x, *[getattr(solution, name) for name in self.responses])

    def gradient(self, x: Array) -> tuple[Array, Array]:
        """Return their derivatives, shapes (n,) and (m, n)."""
        x, (key, solution) = np.asarray(x, dtype=float), self._latest
        solution = solution if key == x.tobytes() else self.solve(x)
        steps = STEP * np.maximum(np.abs(x), 1.0)
        pairs = [(self.inputs(x + h), self.inputs(x - h)) for h in np.diag(steps)]
        rates = {
            k: np.stack([a[k] - b[k] for a, b in pairs], -1) / (2 * steps) for k in pairs[0][0]
        }
        derivative = solution.derivative(rates)
        arrays = [(getattr(solution, name), getattr(derivative, name)) for name in self.responses]

        def moved(i: int, h: float) -> Array:
            design = x + h * (np.arange(len(x)) == i)
            return np.append(*self.checks(design, *(a + h * da[..., i] for a, da in arrays)))

        rows = np.array([(moved(i, h) - moved(i, -h)) / (2 * h) for i, h in enumerate(steps)]).T
        return rows[0], rows[1:]
