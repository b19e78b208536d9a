"""The one place that counts analyses, holds the budget and keeps the best design."""

import warnings
from array import array
from collections.abc import Callable, Container, Iterable, Iterator
from itertools import dropwhile
from typing import Any, NamedTuple

import numpy as np

from structopt.core.arrays import Array
from structopt.core.gradients import jacobian
from structopt.core.problem import FEASIBLE, Evaluation, Problem, rank
from structopt.core.result import HISTORY, Designs, Result, stack
from structopt.core.slips import BOOLEANS, has_booleans


class StopRun(BaseException):
    """Ends a run from inside `Run.analyse`; no ``except Exception`` can swallow it."""


class Progress(NamedTuple):
    """What a callback is told: the count so far, and the best design so far."""

    n_analyses: int
    x: Array
    objective: float
    max_violation: float


class Run:
    """A method's only way to the problem's analysis.

    Methods pass *coordinates* ``z``: the value of a real or integer variable, the position
    of a listed one. They are rounded and clipped to the bounds before each analysis. Asking
    for an analysis past the budget ends the run, so a method may loop without end.

    Attributes
    ----------
    problem : Problem
        Its ``lower``, ``upper`` and ``discrete`` arrays describe the coordinates.
    rng : numpy.random.Generator
        The run's only source of chance.
    max_analyses : int
    start : ndarray or None
        The coordinates of the user's start.
    best : Evaluation or None
        The best feasible design so far, or else the least violating.
    n_predictions, n_memory_hits, n_skipped : int
        Counters that the method raises itself.
    proposal : Evaluation or None
        Where a surrogate method leaves the analysis of its own final answer.
    details : dict
        Numbers, text, lists and arrays that the method wants in its result.
    """

    def __init__(
        self,
        problem: Problem,
        seed: int,
        max_analyses: int,
        start: Array | None = None,
        callback: Callable[[Progress], bool | None] | None = None,
    ) -> None:
        self.problem, self.seed, self.max_analyses = problem, seed, max_analyses
        self.start, self.callback = start, callback
        self.rng = np.random.default_rng(seed)
        self.best: Evaluation | None = None
        self.proposal: Evaluation | None = None
        self.n_predictions = self.n_memory_hits = self.n_skipped = self.n_gradients = 0
        self.details: dict[str, Any] = {}
        self._objectives, self._violations = array("d"), array("d")
        self._n_constraints: int | None = None
        self._latest: tuple[Array, Evaluation] | None = None
        self._warned: set[str] = set()
        self._announced: list[Array | None] = []
        # `minimize` sets these: the `Analyst` of a store or workers, and what records the run.
        self.analyst: Any = None
        self.designs: Designs | None = None
        self.bar: Any = None

    @property
    def n_analyses(self) -> int:
        """The analyses spent so far."""
        return len(self._objectives)

    @property
    def remaining(self) -> int:
        """The analyses left."""
        return self.max_analyses - self.n_analyses

    def sample(self, count: int, latin: bool = False) -> Array:
        """Draw `count` random designs as coordinates; the first is the user's start, if any."""
        shape = (count, len(self.problem.variables))
        unit = latin_hypercube(self.rng, *shape) if latin else self.rng.random(shape)
        points = self.problem.from_unit(unit)
        if self.start is not None and self.n_analyses == 0:
            points[0] = self.start
        return points

    def _snap(self, z: Array, rows: bool = False) -> Array:
        """Round and clip the coordinates of one design, or of several in `rows`."""
        z, size = np.asarray(z, dtype=float), len(self.problem.variables)
        if z.ndim != 1 + rows or z.shape[-1] != size:
            expected = f"(n_points, {size})" if rows else f"({size},)"
            raise ValueError(f"The coordinates must have shape {expected}, not {z.shape}.")
        return self.problem.snap(z)

    def cost(self, z: Array) -> float:
        """Return the objective without an analysis; the problem must have a `cost`."""
        if self.problem.cost is None:
            raise ValueError(f"This method needs a cheap cost, and {self.problem.name} has none.")
        return float(self.problem.cost(self.problem.decode(self._snap(z))))

    def analyse(self, z: Array) -> Evaluation:
        """Spend one analysis on the design at coordinates `z`."""
        if self.remaining <= 0:
            raise StopRun("budget")
        z = self._snap(z)
        if self._announced:
            self._hand_out(z)
        evaluation = self.analyst.analyse(z) if self.analyst else self.problem.evaluate_at(z)
        self._latest = z, evaluation
        if self.designs:
            if evaluation.failure:
                self.designs.failures[self.n_analyses] = evaluation.failure
            self._keep(z, evaluation.constraints)
        self._objectives.append(evaluation.objective)
        self._violations.append(evaluation.max_violation)
        if evaluation.booleans:
            self._warn(BOOLEANS)
        self._consider(evaluation)
        return evaluation

    @property
    def has_gradient(self) -> bool:
        """Whether the problem was given a gradient."""
        return self.problem._gradient is not None

    def gradient(self, z: Array) -> Array | None:
        """Return the derivatives of the objective and the constraints by the values of a design.

        The shape is (1 + n_constraints, n_variables); the answer is None if the problem has no
        gradient, or it fails. Unless `z` is the design analysed last, this spends an analysis.
        """
        if not self.has_gradient:
            return None
        z = self._snap(z)
        known = self._latest and np.array_equal(self._latest[0], z)
        found = self._latest[1] if self._latest and known else self.analyse(z)
        if found.failed:
            return None
        self.n_gradients += 1
        if self.analyst:
            rows = self.analyst.gradient(z, len(found.constraints))
        else:
            rows = jacobian(self.problem, found.x, len(found.constraints))
        if rows is None:
            self._warn("The gradient failed or was not finite; differences stand in for it there.")
        return rows

    def announce(self, points: Iterable[Array | None]) -> None:
        """Name the designs that `analyse` will be asked for next, so that workers can share them.

        This changes no result, and without workers `points` is not even read. Name only designs
        that are sure to be analysed, in their order. Put None where another analysis may come
        between them, such as a second try after a failure: the budget must allow for it.
        """
        if self.analyst and self.analyst.parcel:
            self._announced = [None if z is None else self._snap(z) for z in points]

    def _hand_out(self, z: Array) -> None:
        """If the announced designs begin with `z`, give the workers all that the budget reaches."""
        waiting = list(dropwhile(lambda point: point is None, self._announced))
        if waiting and np.array_equal(waiting[0], z):  # type: ignore[arg-type]
            self._announced = waiting[self.remaining :]
            self.analyst.announce([p for p in waiting[: self.remaining] if p is not None])

    @property
    def one_by_one(self) -> bool:
        """Whether each analysis must pass through `analyse`, and none through a faster batch."""
        return bool(self.callback or self.analyst)

    def analyse_many(self, points: Array) -> tuple[Array, Array]:
        """Spend one analysis on each row of `points`, side by side or in one call if possible.

        Returns
        -------
        objectives : ndarray, shape (n_points,)
        constraints : ndarray, shape (n_points, n_constraints)
            A failed analysis has NaN throughout.
        """
        if self.problem.analyse_many is None or self.one_by_one or len(points) > self.remaining:
            self.announce(points)
            responses = stack([self.analyse(z) for z in points], self._n_constraints or 0)
            return responses[:, 0].copy(), responses[:, 1:].copy()
        points = self._snap(points, rows=True)
        x = self.problem.decode(points)
        answer = self.problem.analyse_many(x.copy())
        if not self.problem._recipe and has_booleans(answer):
            self._warn(BOOLEANS)
        f, g = (np.array(part, dtype=float) for part in answer)
        failed = ~(np.isfinite(f) & np.isfinite(g).all(axis=1))
        f[failed], g[failed] = np.nan, np.nan
        violations = np.where(failed, np.inf, g.max(axis=1, initial=0.0))
        self.record(
            f,
            violations,
            lambda i: Evaluation.of(x[i].copy(), f[i], g[i].copy()),
            lambda: (points, g),
        )
        return f, g

    def record(
        self,
        objectives: Array,
        violations: Array,
        evaluation: Callable[[int], Evaluation],
        rows: Callable[[], tuple[Array, Array]] | None = None,
    ) -> None:
        """Count analyses made in a batch or a compiled loop.

        ``evaluation(i)`` gives the i-th, and ``rows()`` the coordinates and constraints of all.
        Without `rows`, the result has no table of designs.
        """
        if len(objectives) > self.remaining:
            raise RuntimeError("A batch of analyses overran the budget.")
        if len(objectives) == 0:
            return
        self._latest = None
        if self.designs and rows:
            points, constraints = rows()
            self._keep(points, constraints[~np.isnan(objectives)])
        else:
            self.designs = None
        self._objectives.frombytes(np.asarray(objectives, dtype=float).tobytes())
        self._violations.frombytes(np.asarray(violations, dtype=float).tobytes())
        feasible = violations <= FEASIBLE
        ranks = np.where(feasible, objectives, np.inf) if feasible.any() else violations
        self._consider(evaluation(int(np.argmin(ranks))))

    def _keep(self, points: Array, constraints: Array) -> None:
        if self.designs and not self.designs.add(points, constraints):
            self.designs = None

    def _consider(self, new: Evaluation) -> None:
        """Keep `new` if it is the best so far, then tell the progress bar and the callback."""
        if len(new.constraints) != self._n_constraints and not new.failed:
            self._count_constraints(len(new.constraints))
        if self.best is None or rank(new) < rank(self.best):
            self.best = new
        best = self.best
        if self.bar is not None:
            state = "best {0:.6g}" if best.feasible else "none feasible, violation {1:.3g}"
            self.bar.set_postfix_str(state.format(best.objective, best.max_violation), False)
            self.bar.update(self.n_analyses - self.bar.n)
        if self.callback and (
            answer := self.callback(
                Progress(self.n_analyses, best.x.copy(), best.objective, best.max_violation)
            )
        ):
            if not isinstance(answer, bool | np.bool_):
                self._warn(
                    f"The callback returned {answer!r}, which counts as True and stops the run at "
                    f"analysis {self.n_analyses}. Return None or False to go on."
                )
            raise StopRun("callback")

    def _count_constraints(self, count: int) -> None:
        if self._n_constraints is not None:
            raise ValueError(
                f"analyse returned {self._n_constraints} constraints for one design and "
                f"{count} for another; their number must not change."
            )
        self._n_constraints, names = count, len(self.problem.constraint_names)
        if names not in (0, count) and not self.problem._recipe:
            self._warn(
                f"There are {names} constraint_names, but analyse returned {count} constraints. "
                "One may be missing, or reported under the wrong name."
            )

    def _warn(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            warnings.warn(message, stacklevel=2)

    def result(self, method: str, stop_reason: str) -> Result:
        """Sum the run up."""
        if self.best is None:
            raise RuntimeError(f"The method {method} ended without analysing any design.")
        history = np.empty(self.n_analyses, dtype=HISTORY)
        history["objective"], history["max_violation"] = self._objectives, self._violations
        feasible = history["max_violation"] <= FEASIBLE
        history["best"] = np.fmin.accumulate(np.where(feasible, history["objective"], np.nan))
        return Result(
            problem=self.problem.name,
            method=method,
            seed=self.seed,
            x=self.best.x,
            objective=self.best.objective,
            constraints=self.best.constraints,
            max_violation=self.best.max_violation,
            feasible=self.best.feasible,
            worst_constraint=_worst_constraint(self.best, self.problem.constraint_names),
            n_analyses=self.n_analyses,
            n_failed=int(np.isinf(history["max_violation"]).sum()),
            n_predictions=self.n_predictions,
            n_memory_hits=self.n_memory_hits,
            n_skipped=self.n_skipped,
            stop_reason=stop_reason,
            history=history,
            proposal=self.proposal,
            details=self.details,
            n_gradients=self.n_gradients,
            _kept=self.designs,
        )


def unknown_to(
    memory: Container[Any], key: Callable[[Array], Any], points: Iterable[Array | None]
) -> Iterator[Array | None]:
    """Yield the points to announce for a method that analyses no `key` in its `memory` twice."""
    seen = set()
    for z in points:
        if z is None:
            yield None
        elif (name := key(z)) not in memory and name not in seen:
            seen.add(name)
            yield z


def latin_hypercube(rng: np.random.Generator, count: int, size: int) -> Array:
    """Draw points of the unit box, shape (count, size), one in each of `count` slices per axis."""
    own = rng.spawn(1)[0]  # these are the draws of SciPy's sampler, which is slow to import
    within = own.random((count, size))
    slices = own.permuted(np.tile(np.arange(1, count + 1), (size, 1)), axis=1)
    return (slices.T - within) / count


def _worst_constraint(evaluation: Evaluation, names: tuple[str, ...]) -> str:
    if len(evaluation.constraints) == 0:
        return evaluation.failure
    worst = int(np.argmax(evaluation.constraints))
    return names[worst] if worst < len(names) else f"g{worst + 1}"
