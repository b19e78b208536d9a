"""The upper-bound rule: do not analyse a design that is too heavy to win.

A penalty can only add to a weight. So a candidate whose bare weight exceeds the penalised weight
of its rival has lost already, and weighing it takes no analysis (Hasançebi and Kazemzadeh Azad
2014, section IV).
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import repeat

import numpy as np

from structopt.core import Array, Evaluation, Method, Run, StopRun, check_count, check_positive
from structopt.core.run import unknown_to

Merit = tuple[float, float]  # a row of `ranking.merits`; as tuples they compare with <
WORST: Merit = (np.inf, np.inf)
PATIENCE = 10_000  # candidates in a row without an analysis that end a run


@dataclass(frozen=True, kw_only=True)
class Screened(Method):
    """The settings of every method that can apply the rule.

    Parameters
    ----------
    penalty : float, optional
        Rank designs by W (1 + penalty × summed violation). By default any feasible design
        beats any infeasible one.
    upper_bound : bool
        Apply the rule, if the problem has a `cost`. The result's ``n_skipped`` counts its uses.
    max_candidates : int, optional
        Stop after this many designs, analysed or not.
    """

    penalty: float | None = None
    upper_bound: bool = True
    max_candidates: int | None = None

    def __post_init__(self) -> None:
        if self.penalty is not None:
            check_positive("penalty", self.penalty)
        if self.max_candidates is not None:
            check_count("max_candidates", self.max_candidates)


class Screen:
    """Stands between a method and its run, and passes on only the designs that could win."""

    def __init__(self, run: Run, settings: Screened, memory: bool = False) -> None:
        self.run, self.settings = run, settings
        self.active = settings.upper_bound and run.problem.cost is not None
        self._memory: dict[tuple[float, ...], Merit] | None = {} if memory else None
        self._candidates = self._skips_in_a_row = 0

    def announce(self, points: Array, rivals: Iterable[Merit] | None = None) -> None:
        """Let workers share those `points` that `merit` will analyse against their `rivals`."""
        most, memory = self.settings.max_candidates, self._memory
        pairs = zip(
            points[: most and most - self._candidates], rivals or repeat(WORST), strict=False
        )
        light = (z for z, rival in pairs if not self._too_heavy(z, rival))
        self.run.announce(light if memory is None else unknown_to(memory, tuple, light))

    def merit(self, z: Array, rival: Merit = WORST, values: Array | None = None) -> Merit:
        """Return the merit of the design at `z`, or `WORST` if it cannot beat that of `rival`.

        Decoding takes longer than weighing, so pass the design's `values` if they are at hand.
        """
        run = self.run
        if run.remaining == 0:
            raise StopRun("budget")
        if self._candidates == self.settings.max_candidates:
            raise StopRun("candidates")
        self._candidates += 1
        known = self._memory.get(tuple(z.tolist())) if self._memory else None
        if known or self._too_heavy(z, rival, values):
            run.n_memory_hits += known is not None
            run.n_skipped += known is None
            self._skips_in_a_row += 1
            if self._skips_in_a_row == PATIENCE:
                raise StopRun("stalled")
            return known or WORST
        self._skips_in_a_row = 0
        merit = self._rank(run.analyse(z))
        if self._memory is not None:
            self._memory[tuple(z.tolist())] = merit
        return merit

    def _too_heavy(self, z: Array, rival: Merit, values: Array | None = None) -> bool:
        cost = self.run.problem.cost
        if not (cost and self.active and rival[0] == 0):
            return False
        return (self.run.cost(z) if values is None else float(cost(values))) > rival[1]

    def _rank(self, found: Evaluation) -> Merit:
        """Do for one design what `ranking.merits` does for many, in a fifth of the time."""
        if found.failed:
            return WORST
        weight, penalty = found.objective, self.settings.penalty
        violation = 0.0 if found.feasible else float(np.maximum(found.constraints, 0.0).sum())
        return (0.0, weight + penalty * abs(weight) * violation) if penalty else (violation, weight)
