"""Sequential quadratic programming: SciPy's SLSQP, with its finite differences counted."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize as scipy_minimize

from structopt.core.arrays import Array
from structopt.core.errors import check_count, check_positive
from structopt.core.method import Method
from structopt.core.run import Run
from structopt.core.variables import Real


@dataclass(frozen=True, kw_only=True)
class SLSQP(Method):
    """SQP on the unit box, with forward differences: each gradient costs `n_variables` analyses.

    Parameters
    ----------
    step : float
        The difference step, as a share of each variable's range.
    tolerance : float
        SLSQP's stopping tolerance, on the objective divided by its size at the start.
    max_iterations : int
    """

    handles = (Real,)

    step: float = 1e-7
    tolerance: float = 1e-9
    max_iterations: int = 200

    def __post_init__(self) -> None:
        check_positive("step", self.step)
        check_positive("tolerance", self.tolerance)
        check_count("max_iterations", self.max_iterations)

    def search(self, run: Run) -> str:
        """Descend from the start to a local optimum."""
        responses = _Responses(run, self.step)
        run.details["iterations"] = 0

        def count(_: Array) -> None:
            run.details["iterations"] += 1

        limits = {
            "type": "ineq",
            "fun": lambda u: -responses.values(u)[1:],
            "jac": lambda u: -responses.slopes(u)[1:],
        }
        solution = scipy_minimize(
            lambda u: responses.values(u)[0],
            responses.start,
            jac=lambda u: responses.slopes(u)[0].copy(),
            method="SLSQP",
            bounds=[(0, 1)] * len(responses.start),
            constraints=[limits] if len(responses.first) > 1 else [],
            callback=count,
            options={"maxiter": self.max_iterations, "ftol": self.tolerance},
        )
        # SLSQP can claim success at an infeasible point, so the run's own record decides.
        if solution.success and run.best is not None and run.best.feasible:
            return "converged"
        return "max_iterations" if solution.nit >= self.max_iterations else "stalled"


class _Responses:
    """The scaled objective and the constraints on the unit box, analysed once per point."""

    def __init__(self, run: Run, step: float) -> None:
        self.run, self.step = run, step
        self.lower, self.span = run.problem.lower, run.problem.upper - run.problem.lower
        while (first := run.analyse(point := run.sample(1)[0])).failed:
            pass
        self.start = (point - self.lower) / np.where(self.span > 0, self.span, 1.0)
        self.scale = abs(first.objective) or 1.0
        self.first = np.append(first.objective / self.scale, first.constraints)
        self.known: dict[bytes, Array | None] = {self.start.tobytes(): self.first}

    def _analyse(self, u: Array) -> Array | None:
        key = u.tobytes()
        if key not in self.known:
            found = self.run.analyse(self.lower + self.span * np.nan_to_num(u, nan=0.5))
            scaled = np.append(found.objective / self.scale, found.constraints)
            self.known[key] = None if found.failed else scaled
        return self.known[key]

    def values(self, u: Array) -> Array:
        """Return the responses; a failed design looks so bad that the line search retreats."""
        found = self._analyse(u)
        return np.abs(self.first) + 10 if found is None else found

    def slopes(self, u: Array) -> Array:
        """Return the derivatives of the responses, stepping back at a bound or a failure."""
        here = self._analyse(u)
        slopes = np.zeros((len(self.first), len(u)))
        for i in np.flatnonzero(self.span > 0) if here is not None else ():
            for step in (self.step, -self.step):
                moved = u.copy()
                moved[i] += step
                if 0 <= moved[i] <= 1 and (there := self._analyse(moved)) is not None:
                    slopes[:, i] = (there - here) / step
                    break
        return slopes
