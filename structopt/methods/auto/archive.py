"""Every design analysed so far, so that none is analysed twice."""

import math
from collections.abc import Iterable, Iterator
from copy import deepcopy
from typing import NamedTuple

import numpy as np

from structopt.core import FEASIBLE, AnalysisError, Array, Run, StopRun
from structopt.core.run import unknown_to

HUGE = 1e60  # larger responses are cut to this, so that the models cannot overflow
LISTABLE = 50_000  # a space of at most this many designs can be searched to its end
REPEATS = 1000  # a larger one counts as exhausted after this many known designs in a row
COSTS_KEPT = 10_000  # cheap costs remembered at a time


class Design(NamedTuple):
    """An analysed design: coordinates `z`, objective `f` and constraints `g`.

    `rank` is (summed violation, objective), so that the better of two designs has the lower rank.
    """

    z: Array
    f: float
    g: Array
    rank: tuple[float, float]

    @property
    def failed(self) -> bool:
        """Whether the analysis gave no numbers."""
        return math.isnan(self.f)

    @property
    def feasible(self) -> bool:
        """Whether every constraint is met."""
        return self.rank[0] == 0


def best_of(*designs: Design) -> Design:
    """Return the first design of the lowest rank."""
    return min(designs, key=lambda design: design.rank)


def _is_rounded(printed: float, exact: float) -> bool:
    """Say whether a number is another one, rounded to three digits or more."""
    if printed == exact or not math.isclose(printed, exact, rel_tol=5e-3):
        return False
    return any(printed == float(f"{exact:.{digits}g}") for digits in range(3, 13))


class Memory:
    """Stands between `auto` and its run, and learns what kind of numbers the problem returns.

    Attributes
    ----------
    designs : list of Design
        Those that did not fail, oldest first.
    best : Design
        The first of the lowest rank; `designs` must not be empty.
    has_cost : bool
        Whether there is a cheap cost, and it has agreed with the analysis of each best design.
    safeguards : bool
        The setting of `Auto`.
    noise : float
        The scatter of the responses over their slope, as last measured; zero if they are smooth.
    landings : int
        The analyses spent on going back inside the limits.
    least_f, least_g : float, ndarray
        The lowest objective, and the lowest value of each constraint.
    """

    best: Design

    def __init__(self, run: Run, safeguards: bool = True) -> None:
        self.run, self.problem, self.safeguards = run, run.problem, safeguards
        self.noise, self.landings = 0.0, 0
        self.designs: list[Design] = []
        self.has_cost = self.problem.cost is not None
        self.least_f, self.least_g = math.inf, np.empty(0)
        self._known: dict[bytes, Design] = {}
        self._costs: dict[bytes, float] = {}
        self._starts = self._random_designs()

    def __contains__(self, z: Array) -> bool:
        return (z + 0.0).tobytes() in self._known

    def analyse(self, z: Array) -> Design:
        """Return the design at `z`, from memory if it is there."""
        z = self.problem.snap(z) + 0.0  # -0.0 and 0.0 are one design
        if (known := self._known.get(z.tobytes())) is not None:
            self.run.n_memory_hits += 1
            return known
        found = self.run.analyse(z)
        f, g = min(max(found.objective, -HUGE), HUGE), found.constraints.clip(-HUGE, HUGE)
        if self.safeguards and self.has_cost and _is_rounded(f, cost := self.cost(z)):
            f = cost
        excess = 0.0 if found.max_violation <= FEASIBLE else float(np.maximum(g, 0).sum())
        rank = (math.inf, math.inf) if found.failed else (excess, f)
        design = self._known[z.tobytes()] = Design(z, f, g, rank)
        if not found.failed:
            self._learn(design)
        return design

    def responses(self, z: Array) -> Array | None:
        """Return the objective and the constraints at `z` in one array; None for a failure."""
        design = self.analyse(z)
        return None if design.failed else np.append(design.f, design.g)

    def announce(self, points: Iterable[Array | None]) -> None:
        """Let workers share those `points` that are not in memory; see `Run.announce`."""
        self.run.announce(unknown_to(self._known, lambda z: (z + 0.0).tobytes(), points))

    def announce_fresh(self, count: int) -> None:
        """Let workers share the next `count` designs of `fresh`, if those are plain draws."""
        if count > 0 and not self._listable():
            unit = deepcopy(self.run.rng).random((count, len(self.problem.variables)))
            self.announce(self.problem.from_unit(unit))

    def _learn(self, design: Design) -> None:
        if not self.designs:
            self.best, self.least_g = design, design.g
        self.designs.append(design)
        self.least_f = min(self.least_f, design.f)
        self.least_g = np.minimum(self.least_g, design.g)
        if design.rank < self.best.rank or design is self.best:
            self.best = design
            if self.has_cost:
                self.has_cost = math.isclose(self.cost(design.z), design.f, rel_tol=1e-6)

    def cost(self, z: Array) -> float:
        """Return the cheap cost of a design; infinite if it has none."""
        return self._costs.get(z.tobytes()) or float(self.costs(z[None])[0])

    def costs(self, points: Array) -> Array:
        """Return the cheap cost of each row of `points`."""
        if len(self._costs) > COSTS_KEPT:
            self._costs.clear()
        keys = [z.tobytes() for z in points]
        for key, x in zip(keys, self.problem.decode(points), strict=True):
            if key not in self._costs:
                try:
                    cost = float(self.problem.cost(x))  # type: ignore[misc]
                except AnalysisError:
                    cost = math.inf
                self._costs[key] = cost if math.isfinite(cost) else math.inf
        return np.array([self._costs[key] for key in keys])

    def too_heavy(self, z: Array, rival: Design) -> bool:
        """Apply the upper-bound rule: say, without an analysis, that `z` cannot beat `rival`."""
        heavy = self.beaten(z, rival)
        self.run.n_skipped += heavy
        return heavy

    def beaten(self, z: Array, rival: Design) -> bool:
        """Say what `too_heavy` would, without counting a skip."""
        return self.has_cost and rival.feasible and self.cost(z) >= rival.f

    def fresh(self) -> Design:
        """Analyse a random new design; end the run if none is left that could be the best."""
        for z in self._starts:
            if z not in self and not (design := self.analyse(z)).failed:
                return design
        raise StopRun("exhausted")

    def _listable(self) -> list[int]:
        """Return each variable's number of values, if the designs are few enough to list."""
        span = self.problem.upper - self.problem.lower
        counts = [int(width) + 1 for width in span]
        return [] if span[~self.problem.discrete].any() or math.prod(counts) > LISTABLE else counts

    def _random_designs(self) -> Iterator[Array]:
        problem, run = self.problem, self.run
        yield run.sample(1)[0]
        if not (counts := self._listable()):
            repeats = 0
            while repeats < REPEATS:
                z = run.sample(1)[0]
                repeats = repeats + 1 if z in self else 0
                yield z
            return
        strides = np.cumprod([1, *counts[:-1]])
        for number in run.rng.permutation(math.prod(counts)):
            z = problem.lower + number // strides % counts
            if z not in self and not (self.designs and self.too_heavy(z, self.best)):
                yield z
