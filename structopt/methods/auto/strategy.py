"""The plan of `auto`: descend on local models, then look elsewhere with what is left."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NoReturn

import numpy as np

from structopt.core import Method, Problem, Run
from structopt.methods.auto.archive import Design, Memory
from structopt.methods.auto.convex import descend_convex
from structopt.methods.auto.differential import Population
from structopt.methods.auto.discrete import improve
from structopt.methods.auto.landing import try_sturdy
from structopt.methods.auto.noise import measure_noise
from structopt.methods.auto.scales import Scales
from structopt.methods.auto.sqp import SQP

MANY = 8  # a variable with this many numbers to choose from is first searched as if it were real
MANY_BESIDE_REAL = 4  # fewer will do, where real variables can make up for the rounding
LARGE = 150  # with gradients and more real variables than this, SQP is too slow to be worth it
PATIENCE, NAME_PATIENCE = 2, 4  # misses allowed per discrete variable, and more per list of names
BREED_DELAY = 50.0  # a population pays only in a long run, so it starts this far back per variable
LESS_VIOLATION, LESS_OBJECTIVE = 0.99, 1e-3  # a gain: a factor on the one, a share off the other
DISCOUNT = 0.2  # a turn that gains is charged only this share of its analyses
THROW_DISCRETE, THROW_NO_MORE = 0.8, 0.5  # chances that a hop throws only those, and no further one
SHORTEST, LONGEST, LONGEST_DISCRETE = 0.05, 1.0, 0.4  # a hop's share of the way to a random design
ALONE = 0.8  # the chance that the thrown variables of an unconstrained problem descend alone
RESUME = 0.5  # the share of the analyses for a paused descent, beside those of `tactics`
OTHER_NOISE = 10  # descend again if the noise at the optimum is so many times more, or less
BLURS = -2.5, -0.3  # the range of a blur's length in position, as powers of ten


@dataclass(frozen=True, kw_only=True)
class Auto(Method):
    """The default method, for any mix of real, integer and listed variables.

    It descends from the start to a local optimum: by SQP in the real variables, and by a search
    on a model of each constraint in the others. Then it looks for a better one until the budget
    is spent. It analyses no design twice, and stops with ``"exhausted"`` when no design is left
    that could win. The budget steers nothing, so a longer run continues a shorter one. A
    problem's own gradient takes the place of the finite differences, also for listed numbers.

    Parameters
    ----------
    safeguards : bool
        Keep a feasible design in hand, measure rounding and noise in the responses, let real
        variables make up for the rounding of listed ones, and pause a descent that gains little.
        They cost a few analyses on a smooth problem. False gives the plain search.

    Examples
    --------
    >>> import structopt as so
    >>> result = so.minimize(so.problems.get("welded_beam"), max_analyses=60)
    >>> result.method, result.feasible, round(result.objective, 4)
    ('auto', True, 1.7249)
    """

    safeguards: bool = True

    def default_budget(self, problem: Problem) -> int:
        """Allow 200 analyses for each variable; with a gradient, 200 and 200 per list of names."""
        return 200 * int(1 + problem.named.sum() if problem._gradient else len(problem.variables))

    def search(self, run: Run) -> NoReturn:
        """Descend, then give each turn to the tactic that is furthest behind its share."""
        search = Search(Memory(run, self.safeguards))
        search.first_descent()
        tactics = {search.resume: RESUME} | search.tactics()
        debts = dict.fromkeys(tactics, 0.0)
        debts[search.population.breed] = BREED_DELAY * len(search.free)
        while True:
            due = [tactic for tactic in debts if search.paused or tactic != search.resume]
            tactic = min(due, key=debts.__getitem__)
            debts[search.resume] = max(debts[search.resume], debts[tactic])  # it saves up no turns
            before, (excess, objective) = run.n_analyses, search.memory.best.rank
            tactic()
            if run.n_analyses == before:
                search.memory.fresh()
            goal = LESS_VIOLATION * excess, objective - LESS_OBJECTIVE * abs(objective)
            charge = DISCOUNT if search.memory.best.rank < goal else 1
            debts[tactic] += (run.n_analyses - before) / tactics[tactic] * charge


class Search:
    """The tactics of one run, which share its memory. It begins by analysing the start."""

    def __init__(self, memory: Memory) -> None:
        self.memory, self.rng, problem = memory, memory.run.rng, memory.problem
        self.scales, self.population = Scales(memory, memory.fresh().z), Population(memory)
        self.free = np.flatnonzero(problem.upper > problem.lower)
        self.real = self.free[~problem.discrete[self.free]]
        self.exact = memory.run.has_gradient
        self.large = self.exact and len(self.real) > LARGE
        enough = MANY_BESIDE_REAL if self.exact or (memory.safeguards and len(self.real)) else MANY
        many = problem.discrete & ~problem.named & (problem.upper - problem.lower + 1 >= enough)
        self.graded = np.flatnonzero(many)
        self.discrete = self.free[problem.discrete[self.free]]
        self.paused: SQP | None = None
        self.patience = int(PATIENCE * len(self.discrete) + NAME_PATIENCE * problem.named.sum())

    def tactics(self) -> dict[Callable[[], None], float]:
        """Return the tactics that suit the variables, each with its share of the analyses."""
        if len(self.real) == 0:
            return {self.hop: 0.8, self.restart: 0.1, self.population.breed: 0.1}
        if len(self.discrete) or self.large:
            return {self.hop: 0.7, self.restart: 0.15, self.population.breed: 0.15}
        return {self.restart: 0.25, self.hop: 0.3, self.blur: 0.1, self.population.breed: 0.35}

    def first_descent(self) -> None:
        """Descend from the start, with a feasible design in hand and the noise known."""
        memory, start = self.memory, self.memory.best
        if self.exact:  # the gradient is there only until the next analysis
            self.begin(start)
        if memory.safeguards:
            try_sturdy(memory, self.scales, start)
        if not self.exact:
            self._listen(start)
            self.begin(start)
        if self._listen(memory.best):
            self.descend(memory.best)

    def _listen(self, design: Design) -> bool:
        """Measure the noise near a design; say whether it is far from what was assumed."""
        memory, old = self.memory, self.memory.noise
        if memory.safeguards and len(self.real):
            memory.noise = measure_noise(memory, self.scales, design, self.real)
        return max(old, memory.noise) > OTHER_NOISE * min(old, memory.noise)

    def begin(self, design: Design) -> None:
        """Descend from far away, where the steps between listed numbers hardly matter."""
        free = np.union1d(self.real, self.graded)
        if self.exact and (self.scales.sizing(design, free) or len(free) > LARGE):
            design = descend_convex(self.memory, self.scales, design, free)
        elif len(self.graded):
            design = SQP(self.memory, self.scales, design, free).descend()
        self.descend(design)

    def descend(self, design: Design) -> None:
        """Improve the real and the discrete variables in turn, until neither gains."""
        while True:
            design = self._polish(design)
            if len(self.discrete) == 0:
                return
            patience = self.patience if design is self.memory.best else self.patience // 2
            moved = improve(self.memory, self.scales, design, self.free, patience)
            if len(self.real) == 0 or (moved.z == design.z)[self.discrete].all():
                return
            design = moved

    def _polish(self, design: Design) -> Design:
        if len(self.real) == 0:
            return design
        if self.large:
            return descend_convex(self.memory, self.scales, design, self.real)
        return self._follow(SQP(self.memory, self.scales, design, self.real))

    def _follow(self, descent: SQP) -> Design:
        """Descend, and keep a descent that pauses in the lead for `resume`."""
        found, best = descent.descend(), self.memory.best
        # A light but infeasible design may yet win, unless its frozen discrete sizes are too small.
        hopeful = len(self.discrete) == 0 and descent.centre.f < best.f
        if descent.paused and (found is best or hopeful):
            self.paused = descent
        return found

    def resume(self) -> None:
        """Go on with the leading descent, which paused because it gained so little."""
        descent, self.paused = self.paused, None
        if descent:
            self._follow(descent)

    def restart(self) -> None:
        """Descend from a random design."""
        self.begin(self.memory.fresh())

    def hop(self) -> None:
        """Throw a few variables of the best design elsewhere, and descend from there."""
        memory, rng, z = self.memory, self.rng, self.memory.best.z.copy()
        pool = self.discrete if len(self.discrete) and rng.random() < THROW_DISCRETE else self.free
        thrown = rng.permutation(pool)[: rng.geometric(THROW_NO_MORE)]
        reach = rng.uniform(SHORTEST, LONGEST if len(self.real) else LONGEST_DISCRETE)
        step = reach * (memory.run.sample(1)[0] - z)[thrown]
        whole = memory.problem.discrete[thrown]
        z[thrown] += np.where(whole, np.sign(step) * np.ceil(np.abs(step)), step)
        if z in memory or (design := memory.analyse(z)).failed:
            return
        if len(np.setdiff1d(self.discrete, thrown)):
            # The others adapt first, or the model would simply undo the throw.
            others = np.setdiff1d(self.free, thrown)
            design = improve(memory, self.scales, self._polish(design), others, self.patience // 2)
        elif len(self.discrete) == 0 and len(design.g) == 0 and rng.random() < ALONE:
            # With no limit to tie the variables together, try the thrown ones alone.
            design = SQP(memory, self.scales, design, thrown).descend()
            if design is not memory.best:
                return
        self.descend(design)

    def blur(self) -> None:
        """Descend from the best design with long differences, in case short ones see only noise."""
        best, length = self.memory.best, 10 ** self.rng.uniform(*BLURS)
        self.descend(SQP(self.memory, self.scales, best, self.real, length).descend())
