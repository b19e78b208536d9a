"""Other packages' solvers, behind the same counter of analyses as our own.

Each works on the unit box with its package's default settings and its package's own handling of
constraints. Discrete variables are rounded. A design that is asked for twice is analysed once.
"""

import warnings
from collections.abc import Iterable, Iterator
from copy import deepcopy
from dataclasses import dataclass
from typing import NoReturn

import numpy as np
from scipy.optimize import Bounds, NonlinearConstraint, differential_evolution, minimize

from structopt.core import Array, Method, Real, Run, StopRun
from structopt.core.libraries import missing, optional
from structopt.core.run import unknown_to

PATIENCE = 5000  # answers from memory in a row that end a run; more with over 166 variables
HUGE = 1e60  # larger responses are cut to this, so that a solver's squares cannot overflow


class UnitBox:
    """The problem as an outside solver sees it, from a `start` whose analysis did not fail."""

    largest = HUGE

    def __init__(self, run: Run) -> None:
        self.run, problem = run, run.problem
        while (first := run.analyse(z := run.sample(1)[0])).failed:
            pass
        margin = 0.5 * problem.discrete
        span = problem.upper - problem.lower + 2 * margin
        self.start = np.clip((z - problem.lower + margin) / np.where(span > 0, span, 1.0), 0, 1)
        self.start_design = z  # to the last bit, which the way back from `start` may lose
        self.bounds = Bounds(np.zeros(len(z)), np.ones(len(z)))
        self._scale, self.n_constraints = abs(first.objective) or 1.0, len(first.constraints)
        self._first = self._scaled(first.objective, first.constraints)
        self._known: dict[bytes, Array | None] = {self._key(self.start): self._first}
        # `DE` asks for a whole population of 15 designs per variable twice over.
        self._repeats, self.patience = 0, max(PATIENCE, 30 * len(z))

    def _design(self, u: Array) -> Array:
        return self.run.problem.from_unit(u[: len(self.start)])

    def _key(self, u: Array) -> bytes:
        return self._design(u).tobytes()

    def _scaled(self, objective: float, constraints: Array) -> Array:
        return np.append(objective / self._scale, constraints).clip(-self.largest, self.largest)

    def _analyse(self, u: Array) -> Array | None:
        """Return the scaled responses, from memory if they are there; None for a failure."""
        if (key := self._key(u)) not in self._known:
            found, self._repeats = self.run.analyse(self._design(u)), 0
            scaled = self._scaled(found.objective, found.constraints)
            self._known[key] = None if found.failed else scaled
        return self._known[key]

    def announce(self, points: Iterable[Array | None]) -> None:
        """Let workers share those `points` that are not in memory; see `Run.announce`."""
        new = unknown_to(self._known, self._key, points)
        self.run.announce(None if u is None else self._design(u) for u in new)

    def responses(self, u: Array) -> Array:
        """Return the scaled objective and constraints; a failure is far worse than the start."""
        found = self._analyse(u)
        self._repeats += 1
        if self._repeats > self.patience:
            raise StopRun("stalled")
        return 10 * (abs(self._first) + 1) if found is None else found

    def objective(self, u: Array) -> float:
        """Return the objective, over its size at the start."""
        return float(self.responses(u)[0])

    def constraints(self, u: Array) -> Array:
        """Return the constraints."""
        return self.responses(u)[1:].copy()

    def for_scipy(self) -> list[NonlinearConstraint]:
        """Return the constraints in SciPy's form."""
        return [NonlinearConstraint(self.constraints, -np.inf, 0)] if self.n_constraints else []


@dataclass(frozen=True, kw_only=True)
class COBYQA(Method):
    """SciPy's COBYQA: SQP on quadratic models that interpolate the analyses, in a trust region."""

    handles = (Real,)

    def search(self, run: Run) -> str:
        """Descend from the start to a local optimum; start afresh while none is feasible."""
        box = UnitBox(run)
        # COBYQA moves a start that lies within its first radius of a bound. Its default radius
        # of 1 would send every start on the unit box to the same few points.
        options = {"initial_tr_radius": 0.1, "maxfev": 2 * run.max_analyses + 1000}
        start, limits = box.start, {"bounds": box.bounds, "constraints": box.for_scipy()}

        def first_points() -> Iterator[Array]:  # of its first model; no response steers them
            points: list[Array] = []
            dry = {"bounds": box.bounds, "options": options | {"maxfev": 2 * len(start) + 1}}
            minimize(lambda u: points.append(u.copy()) or 0.0, start, method="COBYQA", **dry)  # type: ignore[func-returns-value]
            yield from points

        while True:
            box.announce(first_points())
            solution = minimize(box.objective, start, method="COBYQA", options=options, **limits)
            if run.best is not None and run.best.feasible:
                return "converged" if solution.success else "stalled"
            start = run.rng.random(len(start))


@dataclass(frozen=True, kw_only=True)
class DE(Method):
    """SciPy's differential evolution, with 15 designs per variable and no final polish."""

    def search(self, run: Run) -> str:
        """Evolve until the budget is spent, or all designs have the same objective."""
        box = UnitBox(run)

        def first_population() -> Iterator[Array]:  # each later design depends on the one before
            drawn = {"x0": box.start, "rng": deepcopy(run.rng), "maxiter": 0, "polish": False}
            yield from differential_evolution(lambda u: 0.0, box.bounds, **drawn).population

        box.announce(first_population())
        differential_evolution(
            box.objective,
            box.bounds,
            constraints=box.for_scipy(),
            x0=box.start,
            rng=run.rng,
            maxiter=run.max_analyses + box.patience,
            tol=0,
            polish=False,
        )
        return "converged"


@dataclass(frozen=True, kw_only=True)
class CMAES(Method):
    """CMA-ES from the package `cma`, with its augmented Lagrangian for the constraints.

    The first step is 0.3 of each range. When it stops, it restarts with twice the population.
    """

    def search(self, run: Run) -> NoReturn:
        """Adapt a normal distribution to the best of its own samples."""
        from unittest.mock import patch

        import cma

        box = UnitBox(run)
        start = np.resize(box.start, max(len(box.start), 2))  # cma needs two variables
        options = {
            "bounds": [0, 1],
            "randn": lambda *shape: run.rng.standard_normal(shape),
            "seed": np.nan,  # leave NumPy's global generator alone
            "verbose": -9,
            "verb_log": 0,
            "signals_filename": "",
        }
        # The Lagrangian's loggers make a folder before it reads `logging=0`, and no option stops
        # them. A comment in cma's source suggests this way.
        silent = patch.object(cma.constraints_handler, "_Logger", cma.logger.LoggerDummy)
        with silent, warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="cma")
            while True:
                strategy = cma.CMAEvolutionStrategy(start, 0.3, options)
                fitness = box.objective
                if box.n_constraints:
                    fitness = cma.ConstrainedFitnessAL(
                        box.objective, box.constraints, logging=0, archives=()
                    )
                while not strategy.stop():
                    points = strategy.ask()
                    box.announce(points)
                    strategy.tell(points, [fitness(u) for u in points])
                    if box.n_constraints:
                        fitness.update(strategy)  # type: ignore[attr-defined]
                start = run.rng.random(len(start))
                options["popsize"] = min(2 * strategy.popsize, 1000)


@dataclass(frozen=True, kw_only=True)
class PymooGA(Method):
    """The genetic algorithm of the package `pymoo`: 100 designs, the feasible ranked first."""

    name = "pymoo_ga"

    def search(self, run: Run) -> str:
        """Breed until the budget is spent."""
        if not optional("pymoo"):
            raise missing("pymoo", self.name)
        from pymoo.algorithms.soo.nonconvex.ga import GA
        from pymoo.core.problem import Problem
        from pymoo.core.termination import NoTermination

        box = UnitBox(run)

        class Wrapped(Problem):
            def _evaluate(self, points: Array, out: dict[str, Array], **_: object) -> None:
                box.announce(points)
                responses = np.array([box.responses(u) for u in points])
                out["F"], out["G"] = responses[:, :1], responses[:, 1:]

        wrapped = Wrapped(n_var=len(box.start), n_ieq_constr=box.n_constraints, xl=0.0, xu=1.0)
        algorithm = GA()
        algorithm.setup(wrapped, termination=NoTermination(), seed=int(run.rng.integers(2**31)))
        while algorithm.has_next():
            algorithm.next()
        return "stalled"
