"""Sequential quadratic programming: SciPy's SLSQP, with its finite differences counted."""

from dataclasses import dataclass
from functools import partial
from typing import cast

import numpy as np
from scipy.optimize import minimize as scipy_minimize

from structopt.core import Array, Method, Problem, Real, Run, SensitiveProblem
from structopt.core.errors import AnalysisError, check_count, check_option, check_positive
from structopt.methods.adapters import UnitBox
from structopt.methods.differences import Probes, differences, planned


@dataclass(frozen=True, kw_only=True)
class SLSQP(Method):
    """SciPy's SQP. A gradient costs one analysis per variable, unless the problem supplies it.

    Parameters
    ----------
    step : float
        The difference step, as a share of each variable's range.
    tolerance : float
        SLSQP's stopping tolerance, on the objective divided by its size at the start.
    max_iterations : int
    gradients : {"exact", "differences", "semi-analytical"}
        The first uses the problem's gradient if it has one, and else forward differences.
        The last takes each difference with the factorized stiffness of the design itself,
        where the problem offers that, as the shape problems do. Such a difference is no
        analysis: ``details["sensitivities"]`` counts them.
    """

    handles = (Real,)

    step: float = 1e-7
    tolerance: float = 1e-9
    max_iterations: int = 200
    gradients: str = "exact"

    def __post_init__(self) -> None:
        check_positive("step", self.step)
        check_positive("tolerance", self.tolerance)
        check_count("max_iterations", self.max_iterations)
        kinds = "exact", "differences", "semi-analytical"
        check_option("kind of gradients", self.gradients, kinds)

    def check(self, problem: Problem) -> None:
        """Refuse discrete variables, and sensitivities that the problem does not offer."""
        super().check(problem)
        if self.gradients == "semi-analytical" and not isinstance(problem, SensitiveProblem):
            raise ValueError(f"{problem.name} offers no semi-analytical sensitivities.")

    def search(self, run: Run) -> str:
        """Descend from the start to a local optimum."""
        box = _Differences(run, self.step, self.gradients)
        run.details["iterations"] = 0

        def count(_: Array) -> None:
            run.details["iterations"] += 1

        limits = {
            "type": "ineq",
            "fun": lambda u: -box.constraints(u),
            "jac": lambda u: -box.jacobian(u)[1:],
        }
        solution = scipy_minimize(
            box.objective,
            box.start,
            jac=lambda u: box.jacobian(u)[0].copy(),
            method="SLSQP",
            bounds=box.bounds,
            constraints=[limits] if box.n_constraints else [],
            callback=count,
            options={"maxiter": self.max_iterations, "ftol": self.tolerance},
        )
        # SLSQP can claim success at an infeasible point, so the run's own record decides.
        if solution.success and run.best is not None and run.best.feasible:
            return "converged"
        return "max_iterations" if solution.nit >= self.max_iterations else "stalled"


class _Differences(UnitBox):
    """The unit box with gradients. A cut would flatten them, so responses of any size are kept."""

    largest = np.inf

    def __init__(self, run: Run, step: float, kind: str) -> None:
        self.step, self.kind = step, kind
        if kind == "semi-analytical":
            run.details["sensitivities"] = 0
        super().__init__(run)
        self._latest = b"", np.empty(0)  # a point and its Jacobian, which SciPy asks for twice

    def _design(self, u: Array) -> Array:
        return super()._design(np.nan_to_num(u, nan=0.5))

    def _key(self, u: Array) -> bytes:
        return u.tobytes()

    def responses(self, u: Array) -> Array:
        """Return the responses; a failed design looks so bad that the line search retreats."""
        found = self._analyse(u)
        return np.abs(self._first) + 10 if found is None else found

    def jacobian(self, u: Array) -> Array:
        """Return the derivatives of the responses, shape (1 + m, n); zero at a failed design."""
        if self._latest[0] != u.tobytes():
            self._latest = u.tobytes(), self._differentiate(u)
        return self._latest[1]

    def _differentiate(self, u: Array) -> Array:
        here, flat = self._analyse(u), np.zeros((len(self._first), len(u)))
        if here is None:
            return flat
        span = self.run.problem.upper - self.run.problem.lower
        z = self.start_design if np.array_equal(u, self.start) else self._design(u)
        if self.kind == "exact" and (rows := self.run.gradient(z)) is not None:
            return np.vstack([rows[0] / self._scale, rows[1:]]) * span
        probes: Probes = [[] for _ in u]
        for step in (self.step, -self.step):
            points = u + step * np.eye(len(u))
            for i in np.flatnonzero((span > 0) & (0 <= u + step) & (u + step <= 1)):
                probes[i].append((step, points[i]))
        if self.kind == "semi-analytical":
            return differences(here, probes, partial(self._nearby, u), flat)
        self.announce(planned(probes))
        return differences(here, probes, self._analyse, flat)

    def _nearby(self, u: Array, moved: Array) -> Array | None:
        """Return the responses one step from `u`, from the factorisation at `u`."""
        problem = cast(SensitiveProblem, self.run.problem)
        self.run.details["sensitivities"] += 1
        try:
            return self._scaled(*problem.nearby(self._design(u), self._design(moved)))
        except AnalysisError:
            return None
