"""Evolution strategies, as Papadrakakis et al. (1998) state them in their section 4."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from math import ceil

import numpy as np

from structopt.core import FEASIBLE, Array, Method, Problem, Run, StagedProblem
from structopt.core.errors import check_count, check_number, check_option, check_positive

Judge = Callable[[Array], tuple[Array, Array]]  # designs in rows -> objectives, constraints
SHRINK = 0.85  # the factor of the 1/5 rule
MAX_REPAIRS = 12  # per parent, before it searches for itself


@dataclass(frozen=True, kw_only=True)
class ES(Method):
    """A (μ + λ) or (μ, λ) evolution strategy that keeps only feasible designs.

    With one parent and one offspring it is the two-membered strategy. Real variables mutate by
    normal steps under the 1/5 rule, and discrete ones by Poisson steps along their lists.

    Parameters
    ----------
    parents, offspring : int, optional
        μ and λ. By default μ is the number of variables, but from 4 to 10; λ is μ for "plus"
        and 3 μ for "comma".
    selection : {"plus", "comma"}
        Whether parents compete with their offspring, or live for one generation.
    recombination : {"A", "B", "C", "D", "E"}, optional
        The case of Eqs. 8 and 11. By default E if all variables are discrete, and D otherwise.
    step : float
        The first standard deviation σ of a real variable, as a share of its range.
    poisson : float
        γ of Eq. 10: a discrete variable moves by 1 + γ places on average.
    changed : float
        The share of the discrete variables that one mutation moves (Eq. 9).
    tolerance : float
        The relative ε of the stopping rules. With 0 the run goes on to its budget.
    agreement : float
        εd: a discrete search stops once this share of the parents ties with the best.
    """

    parents: int | None = None
    offspring: int | None = None
    selection: str = "plus"
    recombination: str | None = None
    step: float = 0.1
    poisson: float = 0.5
    changed: float = 0.2
    tolerance: float = 1e-4
    agreement: float = 0.8

    def __post_init__(self) -> None:
        for name in ("parents", "offspring"):
            if getattr(self, name) is not None:
                check_count(name, getattr(self, name), most=1_000_000)
        check_option("selection", self.selection, ("plus", "comma"))
        if self.recombination is not None:
            check_option("recombination", self.recombination, "ABCDE")
        check_positive("step", self.step)
        check_number("poisson", self.poisson, 0, 1e6)
        check_number("changed", self.changed, 0, 1)
        check_number("tolerance", self.tolerance, least=0)
        check_number("agreement", self.agreement, 0, 1)
        self.sizes(1)

    def sizes(self, n_variables: int) -> tuple[int, int]:
        """Return μ and λ for a problem of this size."""
        parents = self.parents or min(max(n_variables, 4), 10)
        offspring = self.offspring or parents * (3 if self.selection == "comma" else 1)
        if self.selection == "comma" and offspring < parents:
            raise ValueError(f"Comma selection needs at least {parents} offspring, one per parent.")
        return parents, offspring

    def check(self, problem: Problem) -> None:
        """Refuse too few offspring for the parents that this problem gets."""
        self.sizes(len(problem.variables))

    def search(self, run: Run) -> str:
        """Evolve until a stopping rule holds, or the budget is spent."""
        return Evolution(self, run, run.analyse_many, details=run.details).search()


class _OutOfTrials(Exception):
    pass


class Evolution:
    """One search by an `ES`, in which an analysis or a surrogate may judge the designs.

    Parameters
    ----------
    settings : ES
    run : Run
    judge : callable
        Takes coordinates in rows. Returns their objectives and constraints, NaN for a failure.
    max_trials : int, optional
        The most designs to judge; by default the judge itself must end a search that goes on.
    details : dict, optional
        Keeps the count of ``generations``.

    Attributes
    ----------
    trials : int
        The designs judged so far.
    best : ndarray
        The best feasible of them, or else the least violating.
    improvements : list of (int, float)
        The count of trials and the objective at each new best feasible design.
    """

    def __init__(
        self,
        settings: ES,
        run: Run,
        judge: Judge,
        max_trials: int = 2**62,
        details: dict | None = None,
    ) -> None:
        self.settings, self.problem, self.rng = settings, run.problem, run.rng
        self.judge, self.max_trials, self.trials = judge, max_trials, 0
        self.details = {} if details is None else details
        self.size, self.discrete = len(self.problem.variables), self.problem.discrete
        self.n_parents, self.n_offspring = settings.sizes(self.size)
        self.n_discrete = int(self.discrete.sum())
        self.case = settings.recombination or ("E" if self.n_discrete == self.size else "D")
        self.span = self.problem.upper - self.problem.lower
        self.step, self.successes = settings.step, deque[bool](maxlen=10 * self.size)
        self.mutations = 0
        self.first = run.sample(self.n_parents)
        if run.start is not None:
            self.first[0] = run.start
        self.best, self._best_rank = self.first[0], (np.inf, np.inf)
        self.improvements: list[tuple[int, float]] = []

    def search(self) -> str:
        """Run the steps of section 4.3, and return the reason for stopping."""
        self.details["generations"] = 0
        try:
            parents, values = self._select(*self._feasible_parents())
            record, elite = [values], values  # the μ best so far: the parents, if "plus"
            while not (reason := stopping_rule(self.settings, self.discrete, record)):
                children, their_values = self._feasible_offspring(parents, elite.mean())
                elite = np.sort(np.concatenate([elite, their_values]))[: self.n_parents]
                if self.settings.selection == "plus":  # children first: they win ties (Eq. 6)
                    children = np.concatenate([children, parents])
                    their_values = np.concatenate([their_values, values])
                parents, values = self._select(children, their_values)
                record.append(values)
                self.details["generations"] += 1
        except _OutOfTrials:
            return "max_trials"
        return reason

    def _select(self, points: Array, values: Array) -> tuple[Array, Array]:
        kept = np.argsort(values, kind="stable")[: self.n_parents]
        return points[kept], values[kept]

    def _feasible_offspring(self, parents: Array, mean: float) -> tuple[Array, Array]:
        """Draw offspring, and draw again for each that is infeasible (steps 4 to 6).

        For the 1/5 rule, a mutation succeeds if it is feasible and its objective is below `mean`.
        """
        children, values, missing = [], [], self.n_offspring
        while missing:
            drawn = self._mutate(recombine(self.rng, parents, missing, self.case, self.discrete))
            objectives, _, violations = self._try(drawn)
            feasible = violations == 0
            children.append(drawn[feasible])
            values.append(objectives[feasible])
            missing -= len(values[-1])
            if self.n_discrete < self.size:  # only real variables have a step size
                self._adapt_step(feasible & (objectives < mean))
        return np.concatenate(children), np.concatenate(values)

    def _mutate(self, points: Array, step: float | None = None) -> Array:
        moves = (step or self.step) * self.span * self.rng.standard_normal(points.shape)  # Eq. 7
        if listed := self.n_discrete:
            moves[:, self.discrete] = poisson_moves(self.rng, (len(points), listed), self.settings)
            if listed < self.size:  # half keep their discrete values, so the real ones can settle
                moves[:, self.discrete] *= self.rng.random((len(points), 1)) < 0.5
        return self.problem.snap(points + moves)  # Eq. 5

    def _adapt_step(self, successes: Array) -> None:
        """Apply the 1/5 rule every n mutations, looking back over the last 10 n."""
        for success in successes.tolist():
            self.successes.append(success)
            self.mutations += 1
            if self.mutations % self.size == 0:
                surplus = 5 * sum(self.successes) - len(self.successes)
                if surplus:
                    self.step *= 1 / SHRINK if surplus > 0 else SHRINK
                    self.step = min(max(self.step, 1e-12), 1.0)

    def _feasible_parents(self) -> tuple[Array, Array]:
        """Draw the parents, and change each until it is feasible (steps 1 to 3)."""
        problem = self.problem
        anchor = None if problem.start is None else problem.encode(problem.start)
        found = []
        for z in self.first:
            found.append(self._repair(z, anchor))
            anchor = found[0][0] if anchor is None else anchor
        points, values = zip(*found, strict=True)
        return np.array(points), np.array(values)

    def _repair(self, z: Array, anchor: Array | None) -> tuple[Array, float]:
        """Use the problem's own rule if it has one, or else move halfway to the `anchor`."""
        rule = self.problem.repair if isinstance(self.problem, StagedProblem) else None
        for _ in range(MAX_REPAIRS):
            (objective,), (constraints,), (violation,) = self._try(z[None])
            if violation == 0:
                return z, objective
            if rule and np.isfinite(violation):
                z = self.problem.snap(rule(z, constraints))
            elif anchor is not None:
                half = (z - anchor) / 2
                z = anchor + np.where(self.discrete, np.trunc(half), half)
            else:
                break
        return self._reduce_violation(z, violation)

    def _reduce_violation(self, z: Array, least: float) -> tuple[Array, float]:
        """Mutate by steps of all lengths and keep what violates less; start afresh if stuck."""
        failures = 0
        while True:
            moved = self._mutate(z[None], 10 ** self.rng.uniform(-3, 0))
            if failures > 20 * self.size or np.isinf(least):
                moved, least = self.problem.from_unit(self.rng.random((1, self.size))), np.inf
            (objective,), _, (violation,) = self._try(moved)
            if violation == 0:
                return moved[0], objective
            failures = 0 if violation < least else failures + 1
            if violation <= least:
                z, least = moved[0], violation

    def _try(self, points: Array) -> tuple[Array, Array, Array]:
        """Judge designs and keep the best. The summed violation is 0 only if feasible."""
        allowed = points[: self.max_trials - self.trials]
        if len(allowed) == 0:
            raise _OutOfTrials
        objectives, constraints = self.judge(allowed)
        violations = np.where(constraints > FEASIBLE, constraints, 0.0).sum(axis=1)
        violations[np.isnan(objectives)] = np.inf
        i = np.lexsort((objectives, violations))[0]
        if (rank := (violations[i], objectives[i])) < self._best_rank:
            self.best, self._best_rank = allowed[i], rank
            if violations[i] == 0:
                self.improvements.append((self.trials + int(i) + 1, float(objectives[i])))
        self.trials += len(allowed)
        if len(allowed) < len(points):
            raise _OutOfTrials
        return objectives, constraints, violations


def recombine(
    rng: np.random.Generator, parents: Array, count: int, case: str, discrete: Array
) -> Array:
    """Build `count` temporary parents from `parents`, best first (Eq. 8 if real, 11 if discrete).

    Each mixes a random parent with a mate. The mate is one other random parent in cases A and B,
    and is drawn anew for each variable in C, D and E. B and E average real variables; for
    discrete ones they put the best parent in place of the random one.
    """
    size = parents.shape[1]
    draws = rng.random((count, 2 * size + 1))
    picks = (draws[:, : size + 1] * len(parents)).astype(int)
    one = parents.take(picks[:, 0], axis=0)
    mate = parents[picks[:, 1:2] if case in "AB" else picks[:, 1:], np.arange(size)]
    heads = draws[:, size + 1 :] < 0.5
    if case in "BE":
        return np.where(discrete, np.where(heads, parents[0], mate), (one + mate) / 2)
    return mate if case == "C" else np.where(heads, one, mate)


def poisson_moves(rng: np.random.Generator, shape: tuple[int, int], settings: ES) -> Array:
    """Move l variables of each row by κ + 1 places (Eqs. 9 and 10), with a random sign."""
    order, sign = rng.random((2, *shape))
    chosen = order.argsort(axis=1) < max(round(settings.changed * shape[1]), 1)
    return chosen * np.copysign(rng.poisson(settings.poisson, shape) + 1, sign - 0.5)


def stopping_rule(settings: ES, discrete: Array, record: list[Array]) -> str:
    """Name the rule that ends the search, if any, from each generation's sorted objectives.

    Real and mixed problems take the two rules of section 4.1.2, and discrete ones the four of
    section 4.2. A lone parent has no spread, and is given ten times as many generations.
    """
    values, size, listed = record[-1], len(discrete), discrete.all()
    if settings.tolerance == 0 or len(record) == 1:
        return ""
    parents, offspring = settings.sizes(size)
    mean, small = values.mean(), settings.tolerance * abs(values[0])
    patience = size * (10 if parents == 1 else 1) * (parents / offspring if listed else 1)
    short, long = ceil(2 * patience), ceil(4 * patience)
    if listed and len(record) > long and record[-1 - long][0] == values[0]:
        return "best unchanged"
    if len(record) > short and record[-1 - short].mean() - mean <= small:
        return "mean unchanged"
    if parents > 1 and (mean if listed else values[-1]) - values[0] <= small:
        return "parents alike"
    if listed and np.count_nonzero(values == values[0]) >= max(settings.agreement * parents, 2):
        return "parents tie"
    return ""
