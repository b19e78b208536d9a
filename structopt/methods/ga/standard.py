"""The standard genetic algorithm of Gantovnik et al. (2003), for any mix of variables.

One loop serves every problem, with or without a memory. It runs compiled if the problem offers a
compiled analysis, and otherwise as Python that calls the same operators. Both give the same run.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from structopt.core import Array, CompiledProblem, Evaluation, Method, Run
from structopt.core.compiled import compiled
from structopt.core.errors import check_count, check_number, check_positive
from structopt.methods.ga.operators import (
    ANALYSED,
    BLANK,
    ESTIMATED,
    RECALLED,
    Brood,
    Genome,
    Rule,
    columns,
    cross,
    judge,
    mutate,
    succeed,
)
from structopt.methods.ga.recall import Memory, improve, recall, remember

BATCH = 8000  # designs bred between two returns to Python


class Breeder(NamedTuple):
    """All that a run carries from one generation to the next."""

    genome: Genome
    rule: Rule
    constants: Array  # of a compiled problem
    target: float
    parents: Array
    fitness: Array


@compiled
def evolve(
    analyse: Callable[..., None],
    tidy: Callable[..., None],
    rng: np.random.Generator,
    breeder: Breeder,
    brood: Brood,
    budget: int,
    memory: Memory | None,
) -> None:
    """Fill `brood` with generations, until the `budget` is spent or the target is met.

    The standard algorithm has no `memory`, and analyses a whole generation at once. With one, the
    children are analysed singly, since each analysis may spare the next.
    """
    genome, rule, constants, target, parents, fitness = breeder
    size = len(parents)
    if memory is None:
        together = size
    else:
        together, (tree, policy) = 1, memory
    for start in range(0, len(brood.designs), size):
        children = brood.designs[start : start + size]
        cross(rng, genome, parents, fitness, children)
        tidy(children)
        if memory is not None and policy.offers > 0:
            improve(tree, policy, children)
        mutate(rng, genome, children)
        tidy(children)
        elite, met = max(fitness), False
        for i in range(start, start + size, together):
            if memory is not None:
                s = recall(tree, policy, elite, brood, i)
                if brood.source[i] != BLANK:
                    continue
            stop = i + min(together, budget)
            analyse(constants, brood.designs[i:stop], brood.responses[i:stop])
            met |= judge(rule, target, brood, i, stop)
            if memory is not None:
                remember(tree, policy, brood, i, s)
            budget -= stop - i
            if budget == 0:
                return
        if met:
            return
        succeed(parents, fitness, children, brood.fitness[start : start + size])


@dataclass(frozen=True, kw_only=True)
class GA(Method):
    """A generational genetic algorithm with selection by rank and one elite.

    Discrete variables are crossed at two points, and mutate to any other value. A child's real
    variables are drawn about the middle of its parents', and mutate to anywhere in their range.
    The defaults are those of the paper's Table 3, but for `real_mutation`: it uses 0.01, and
    we take the rate that its Table 5 finds best for this population.

    Parameters
    ----------
    population : int
    crossover : float
        The probability that two parents are crossed, and not copied.
    gene_mutation, real_mutation : float
        The probability that a discrete or a real variable mutates.
    penalty : float, optional
        The exponent p of Eq. 4: an infeasible weight W counts as W (1 + largest violation)^p.
        By default any feasible design beats any infeasible one.
    bonus : float
        The reward q of Eq. 4 for the margin of a feasible design.
    scale : float, optional
        The objective is divided by this; by default, by its median size in the first generation.
    generations : int, optional
        Stop after so many, the random first one included.
    target : float, optional
        Stop after the generation that analyses a feasible design with at most this objective.
    """

    population: int = 20
    crossover: float = 1.0
    gene_mutation: float = 0.05
    real_mutation: float = 0.1
    penalty: float | None = None
    bonus: float = 0.0
    scale: float | None = None
    generations: int | None = None
    target: float | None = None

    def __post_init__(self) -> None:
        check_count("population", self.population, 2, 1_000_000)
        for name in ("crossover", "gene_mutation", "real_mutation"):
            check_number(name, getattr(self, name), 0, 1)
        check_number("bonus", self.bonus, least=0)
        checks = check_positive, check_positive, check_count, check_number
        for name, check in zip(("penalty", "scale", "generations", "target"), checks, strict=True):
            if getattr(self, name) is not None:
                check(name, getattr(self, name))

    def search(self, run: Run) -> str:
        """Breed until the budget, the generations or the target ends the run."""
        breeder, first = self.begin(run)
        room = self.room(run, first)
        while not (reason := self.reason_to_stop(run)):
            self.advance(run, breeder, room)
        return reason

    def begin(self, run: Run) -> tuple[Breeder, Brood]:
        """Analyse a random generation, or several if every analysis of the first one fails."""
        problem = run.problem
        run.details["generations"] = 0
        objectives = np.array([np.nan])
        while np.isnan(objectives).all():
            designs = run.sample(self.population)
            _tidy_of(run)(designs)
            run.details["generations"] += 1
            objectives, constraints = self.analyse_first(run, designs)
            if run.details["generations"] == self.generations:
                break
        first = Brood.blank(self.population, len(problem.variables), 1 + constraints.shape[1])
        first.designs[:], first.responses[:] = designs, np.column_stack([objectives, constraints])
        sizes = np.abs(objectives[np.abs(objectives) > 0])
        scale = self.scale or (np.median(sizes) if len(sizes) else 1.0)
        rule = Rule(float(self.penalty or 2), float(self.bonus), float(scale), not self.penalty)
        target = -math.inf if self.target is None else float(self.target)
        judge(rule, target, first, 0, self.population)
        kinds = columns(problem.discrete), columns(~problem.discrete)
        odds = float(self.crossover), float(self.gene_mutation), float(self.real_mutation)
        bounds = problem.lower.copy(), problem.upper.copy()  # read-only ones would compile anew
        genome = Genome(*kinds, *bounds, *odds)
        constants = problem.constants if isinstance(problem, CompiledProblem) else np.empty(0)
        return Breeder(genome, rule, constants, target, designs, first.fitness.copy()), first

    def analyse_first(self, run: Run, designs: Array) -> tuple[Array, Array]:
        """Return the objectives and constraints of a random generation."""
        return run.analyse_many(designs)

    def room(self, run: Run, first: Brood) -> Brood:
        """Make room for a batch of whole generations."""
        count = self.population * max(BATCH // self.population, 1)
        return Brood.blank(count, len(run.problem.variables), first.responses.shape[1])

    def advance(
        self, run: Run, breeder: Breeder, room: Brood, memory: Memory | None = None
    ) -> Brood:
        """Breed one batch in `room`, count it, and return it."""
        problem = run.problem
        left = (self.generations or math.inf) - run.details["generations"]
        brood = room.first(int(min(len(room.designs), left * self.population)))
        brood.source[:] = BLANK
        arguments = run.rng, breeder, brood, run.remaining, memory

        def analyse(_: Array, designs: Array, responses: Array) -> None:
            responses[:, 0], responses[:, 1:] = run.analyse_many(designs)

        try:
            if isinstance(problem, CompiledProblem) and not run.one_by_one:
                evolve(*problem.pointers(), *arguments)
                _record(run, brood)
            else:
                evolve.py_func(analyse, _tidy_of(run), *arguments)
        finally:  # a callback may have ended the run
            bred = int(np.count_nonzero(brood.source))
            run.details["generations"] += math.ceil(bred / self.population)
            run.n_memory_hits += int(np.count_nonzero(brood.source == RECALLED))
            run.n_predictions += int(np.count_nonzero(brood.source == ESTIMATED))
        return brood.first(bred)

    def reason_to_stop(self, run: Run) -> str:
        """Return why the run is over, or nothing if it is not."""
        if self.target is not None and run.best and run.best.feasible:
            if run.best.objective <= self.target:
                return "target"
        if run.remaining == 0:
            return "budget"
        return "generations" if run.details["generations"] == self.generations else ""


def _tidy_of(run: Run) -> Callable[[Array], None]:
    return run.problem.tidy if isinstance(run.problem, CompiledProblem) else lambda designs: None


def _record(run: Run, brood: Brood) -> None:
    """Count the analyses that a compiled loop made."""
    analysed = brood.source == ANALYSED
    designs, responses, worst = (part if analysed.all() else part[analysed] for part in brood[:3])
    objectives, constraints = np.where(np.isinf(worst), np.nan, responses[:, 0]), responses[:, 1:]

    def evaluation(i: int) -> Evaluation:
        return Evaluation.of(designs[i].copy(), responses[i, 0], constraints[i].copy())

    run.record(objectives, np.maximum(worst, 0.0), evaluation, lambda: (designs, constraints))
