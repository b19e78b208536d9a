"""Big bang-big crunch and two variants: the rivals in Hasançebi and Kazemzadeh Azad (2014).

That paper only cites them and we could not obtain its sources: formulas and defaults are recalled.
"""

from dataclasses import dataclass
from itertools import count

import numpy as np

from structopt.core import Array, Run, check_count, check_positive
from structopt.methods.upper_bound import WORST, Screen, Screened


@dataclass(frozen=True, kw_only=True)
class BBBC(Screened):
    """Scatter candidates around the best design, ever more closely.

    In iteration k each variable moves by ``spread × r × range / k``, with r standard normal.

    Parameters
    ----------
    candidates : int
        The designs drawn in each iteration.
    spread : float
        The scale of the first moves, as a share of each variable's range.
    memory : bool
        Analyse no design twice. Late in a run most steps round to zero, so repeats are common.
    penalty, upper_bound, max_candidates
        As for `PSO`, but the upper-bound rule weighs a candidate against the best design.
    """

    candidates: int = 50
    spread: float = 0.25
    memory: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        check_count("candidates", self.candidates, 1, 1_000_000)
        check_positive("spread", self.spread)

    def search(self, run: Run) -> None:
        """Alternate crunch and bang until the budget is spent."""
        screen, points = Screen(run, self, self.memory), run.sample(self.candidates)
        best, best_merit = points[0], WORST
        reach = self.spread * (run.problem.upper - run.problem.lower)
        for k in count(1):
            run.details["iterations"] = k - 1
            if not screen.active:  # or else each analysis decides whether the next is needed
                screen.announce(points)
            for z, values in zip(points, run.problem.decode(points), strict=True):  # the crunch
                if (merit := screen.merit(z, best_merit, values)) < best_merit:
                    best, best_merit = z, merit
            points = run.problem.snap(best + reach / k * self.draw(run.rng, points.shape))

    def draw(self, rng: np.random.Generator, shape: tuple[int, ...]) -> Array:
        """Return the random factors r."""
        return rng.standard_normal(shape)


@dataclass(frozen=True, kw_only=True)
class MBBBC(BBBC):
    """Modified `BBBC`: r is cubed, so most moves are tiny and a few are long."""

    def draw(self, rng: np.random.Generator, shape: tuple[int, ...]) -> Array:
        """Return cubes of standard normal numbers."""
        return rng.standard_normal(shape) ** 3


@dataclass(frozen=True, kw_only=True)
class EBBBC(BBBC):
    """Exponential `BBBC`: r has a still heavier tail."""

    def draw(self, rng: np.random.Generator, shape: tuple[int, ...]) -> Array:
        """Return cubes of unit exponential numbers, with random signs."""
        return rng.laplace(size=shape) ** 3
