"""Self-adaptive step-size search and its elitist form (Hasançebi and Kazemzadeh Azad 2014)."""

from dataclasses import dataclass

import numpy as np

from structopt.core import Array, Run, check_count, check_number
from structopt.methods.upper_bound import WORST, Merit, Screen, Screened

REAL_NOISE = 0.01  # of a real variable's range; the paper's unit is one place in a list


@dataclass(frozen=True, kw_only=True)
class SASS(Screened):
    """Hill climbers that take their step sizes from the distances between each other.

    With the defaults this is the original method. `ESASS` changes only the defaults.

    Parameters
    ----------
    particles : int
        The population m. The paper does not print it.
    noise_rate : float
        Rp, the chance that a variable gets normal noise on top of its step. Not printed either.
    own_share : float
        Rs at the start: the chance of sampling around the particle itself, not around the best.
    adaptation : float
        How far Rs moves after a cycle that improved the best design.
    lossless : bool
        Our variant of the upper-bound rule: weigh a child against the particle that it would
        replace, not the one it was sampled around. The search then takes its unscreened path.
    trace : bool
        Keep the count of analyses after each candidate in ``details["trace"]``.
    penalty, upper_bound, max_candidates
        As for `PSO`, but the upper-bound rule weighs a candidate against the design that it was
        sampled around.
    """

    particles: int = 25
    noise_rate: float = 0.0
    own_share: float = 1.0
    adaptation: float = 0.0
    upper_bound: bool = False
    lossless: bool = False
    trace: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        check_count("particles", self.particles, 2, 1_000_000)
        for name in ("noise_rate", "own_share", "adaptation"):
            check_number(name, getattr(self, name), 0, 1)

    def search(self, run: Run) -> None:
        """Improve each particle in turn, cycle after cycle, until the budget is spent."""
        screen, own_share = Screen(run, self), self.own_share
        run.details.update(iterations=0, own_share=own_share)

        def rate(z: Array, rival: Merit = WORST) -> Merit:
            merit = screen.merit(z, rival)
            if self.trace:
                run.details.setdefault("trace", []).append(run.n_analyses)
            return merit

        points = run.sample(self.particles)  # Step 1
        screen.announce(points)
        merits = [rate(z) for z in points]  # Step 2
        best = merits.index(min(merits))
        while True:
            change = 0.0
            for i, (pair, spread, noise, choice) in enumerate(self._chances(run)):  # Step 3
                step = spread * np.abs(points[pair[0]] - points[pair[1]])  # Eqs. 5 and 7
                own = choice < own_share
                selected = i if own else best
                child = run.problem.snap(points[selected] + step + noise)  # Eq. 8 or Eq. 10
                merit = rate(child, rival=merits[i if self.lossless else selected])  # Step 6
                if merit < merits[best]:
                    best, change = i, self.adaptation if own else -self.adaptation
                if merit < merits[i]:  # Step 7
                    points[i], merits[i] = child, merit
            own_share = min(max(own_share + change, 0.0), 1.0)  # Eq. 11
            run.details.update(iterations=run.details["iterations"] + 1, own_share=own_share)

    def _chances(self, run: Run) -> "zip[tuple[Array, Array, Array, float]]":
        """Draw a cycle's random numbers: per particle k ≠ l, Eq. 7's, Eq. 9's, and u."""
        problem, rng, m = run.problem, run.rng, self.particles
        shape = m, len(problem.variables)
        first = rng.integers(m, size=m)
        pairs = np.column_stack([first, (first + rng.integers(1, m, size=m)) % m])
        unit = np.where(problem.discrete, 1.0, REAL_NOISE * (problem.upper - problem.lower))
        noise = unit * rng.standard_normal(shape) * (rng.random(shape) < self.noise_rate)
        return zip(pairs, rng.uniform(-1, 1, shape), noise, rng.random(m), strict=True)


@dataclass(frozen=True, kw_only=True)
class ESASS(SASS):
    """`SASS` with noise (Eq. 9), sampling around the best (Eqs. 10, 11) and the upper-bound rule.

    Examples
    --------
    >>> import structopt as so
    >>> result = so.minimize(so.problems.get("frame_135"), "esass", max_analyses=200)
    >>> result.feasible, result.n_skipped > 0
    (True, True)
    """

    noise_rate: float = 0.2
    own_share: float = 0.5
    adaptation: float = 0.01
    upper_bound: bool = True
