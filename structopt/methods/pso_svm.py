"""A particle swarm kept inside constraints that a classifier learns (Rosso et al. 2021)."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import ClassVar, Literal

import numpy as np

from structopt.core import FEASIBLE, Array, Method, Problem
from structopt.core.errors import check_count, check_number, check_option, check_positive
from structopt.core.run import Run, latin_hypercube
from structopt.methods.ranking import merits
from structopt.methods.swarm import Swarm
from structopt.surrogates.classifier import FeasibilityClassifier
from structopt.surrogates.smo import SMO

# Functions (i) to (vi) of section 2: the share of λσ that is left at t = k / kmax.
RELAXATIONS: dict[str, Callable[[float], float]] = {
    "none": lambda t: 0.0,
    "constant": lambda t: 1.0,
    "piecewise_constant": lambda t: float(t <= 0.5),
    "linear": lambda t: 1 - t,
    "piecewise_linear": lambda t: max(0.0, 1 - 2 * t),
    "parabolic": lambda t: 1 - t**2,
    "piecewise_parabolic": lambda t: max(0.0, 1 - 4 * t**2),
}
HALVINGS = 12  # then a particle stands still
CANDIDATES = 2000  # places tried in a generation's resampling; then a particle stays
FULL_BUDGET, CAP = 5000, 300  # of max_training="auto"
Classifier = Callable[[Array], Array]  # says which positions, stacked in rows, it accepts


class Archive:
    """Every design analysed so far, and the scatter of the constraints over the infeasible ones."""

    def __init__(self, variables: int, constraints: int) -> None:
        self.count = self._infeasible = 0
        self._rows = np.empty((0, variables + 1 + constraints))
        self._variables = variables
        self._sums = np.zeros((2, constraints))  # of g and of g²
        self.solver: SMO | None = None  # the last training on these designs

    def add(self, positions: Array, objectives: Array, constraints: Array) -> None:
        """Store a generation."""
        start, self.count = self.count, self.count + len(positions)
        if self.count > len(self._rows):
            self._rows = np.resize(self._rows, (2 * self.count, self._rows.shape[1]))
        self._rows[start : self.count] = np.column_stack([positions, objectives, constraints])
        broken = constraints[(constraints > FEASIBLE).any(axis=1)].clip(-1e100, 1e100)
        self._infeasible += len(broken)
        self._sums += broken.sum(axis=0), (broken**2).sum(axis=0)

    @property
    def constraints(self) -> Array:
        """The constraints of every design, shape (n_designs, n_constraints)."""
        return self._rows[: self.count, self._variables + 1 :]

    def deviations(self) -> Array:
        """Return σ, the standard deviation of each constraint over the infeasible designs."""
        mean, mean_square = self._sums / max(self._infeasible, 1)
        return np.sqrt(np.maximum(mean_square - mean**2, 0.0))

    def labelled(self, rows: Array, slack: Array) -> tuple[Array, Array]:
        """Return positions, and whether each meets the constraints relaxed by `slack` (Eq. 4)."""
        # NumPy is quickest along the long axis, so the copy is stored column by column.
        chosen, n = np.asfortranarray(self._rows.take(rows, axis=0)), self._variables
        met = (chosen[:, n + 1 :] <= slack + FEASIBLE).all(axis=1)
        return chosen[:, :n], met & ~np.isnan(chosen[:, n])  # a failed analysis is infeasible


@dataclass(frozen=True, kw_only=True)
class PSOSVM(Method):
    """A swarm whose particles may land only where a support vector machine expects feasibility.

    The SVM is retrained after each generation. It steers the swarm but saves no analyses:
    every particle is analysed wherever it lands. The budget sets the number of generations,
    and all schedules run over it. Discrete variables are rounded for each analysis.

    Parameters
    ----------
    particles : int
    relaxation : str
        How the widening of the constraints fades: "none", "constant", "linear", "parabolic",
        or one of the last three after ``piecewise_``, which end half-way through the run.
    relaxation_factor : float
        λ: the widening, in standard deviations of each constraint over the infeasible designs.
    regularization : float
        The SVM's price C for a misclassified design.
    sharpness : float
        The kernel is exp(-sharpness × mean squared difference), on variables scaled to their
        bounds. The paper gives no value; ours is assumed.
    max_training : int, None or "auto"
        None trains on every design, as the paper does; the time then grows with the square of
        the budget. A number trains on the first and the latest generation, and on a fresh random
        draw of the others up to that many designs in all, which blurs the boundary. "auto" is
        None for a budget of at most 5000 analyses, and 300 for a larger one.
    inertia, final_inertia, cognitive, social : float
        As for `PSO`.
    speed_limit : float
        γ: the longest step as a share of each range. It is halved after a third of the run,
        and is at most 0.1 in the last third.
    per_particle : bool
        Draw one random weight per pull, where Eq. 2 has one per component. We inferred this
        rule from Table 1: it follows a narrow valley better, and explores less.
    relaxed_memory : bool
        Let a particle's personal best be a design that meets only the relaxed constraints.
    trace : bool
        Keep each generation's positions, relaxation and SVM in ``details["trace"]``.
    """

    name: ClassVar[str] = "pso_svm"

    particles: int = 50
    relaxation: str = "constant"
    relaxation_factor: float = 0.5
    regularization: float = 100.0
    sharpness: float = 12.0
    max_training: int | Literal["auto"] | None = "auto"
    inertia: float = 0.9
    final_inertia: float = 0.4
    cognitive: float = 2.0
    social: float = 2.0
    speed_limit: float = 0.5
    per_particle: bool = False
    relaxed_memory: bool = False
    trace: bool = False

    def __post_init__(self) -> None:
        check_count("particles", self.particles, 2, 1_000_000)
        check_option("relaxation", self.relaxation, RELAXATIONS)
        for name in ("relaxation_factor", "inertia", "final_inertia", "cognitive", "social"):
            check_number(name, getattr(self, name), least=0)
        for name in ("regularization", "sharpness", "speed_limit"):
            check_positive(name, getattr(self, name))
        if self.max_training not in (None, "auto"):
            check_count("max_training", self.max_training, least=2)

    def search(self, run: Run) -> None:
        """Fly the swarm until the budget is spent (Figure 1a)."""
        run.details.update(iterations=0, resampled=0)
        swarm, objectives, constraints = self._launch(run)
        archive = Archive(swarm.positions.shape[1], constraints.shape[1])
        hypercube = run.sample(CANDIDATES, latin=True)
        while True:
            run.details["iterations"] += 1
            t = run.n_analyses / run.max_analyses
            archive.add(swarm.positions, objectives, constraints)
            slack = self.relaxation_factor * RELAXATIONS[self.relaxation](t) * self.sigma(archive)
            swarm.remember(merits(objectives, constraints - self.relaxed_memory * slack, None))
            accepts = self.train(run, archive, slack)
            if run.remaining:
                self.fly(run, swarm, accepts, hypercube, t)
            objectives, constraints = run.analyse_many(swarm.positions)

    def _launch(self, run: Run) -> tuple[Swarm, Array, Array]:
        """Draw positions and velocities from Latin hypercubes, again if every analysis fails."""
        objectives = np.array([np.nan])
        while np.isnan(objectives).all():
            swarm = Swarm(run, run.sample(self.particles, latin=True))
            objectives, constraints = run.analyse_many(swarm.positions)
        shares = 2 * latin_hypercube(run.rng, *swarm.positions.shape) - 1
        swarm.velocities = shares * self.speed_limit * (swarm.upper - swarm.lower)
        return swarm, objectives, constraints

    def sigma(self, archive: Archive) -> Array:
        """Return the σ of Eq. 4 for each constraint."""
        return archive.deviations()

    def train(self, run: Run, archive: Archive, slack: Array) -> Classifier:
        """Train the SVM on the archive, labelled by the constraints relaxed by `slack`."""
        positions, feasible = archive.labelled(self._training_rows(run, archive.count), slack)
        if archive.solver is None or len(positions) < archive.count:  # a new draw starts afresh
            archive.solver = SMO(self.regularization, self.sharpness / positions.shape[1])
        points = to_unit(run.problem, positions)
        machine = FeasibilityClassifier.retrain(archive.solver, points, feasible)
        if self.trace:
            step = {"positions": positions[-self.particles :].copy(), "slack": slack}
            run.details.setdefault("trace", []).append(step | {"machine": asdict(machine)})

        def accepts(candidates: Array) -> Array:
            run.n_predictions += len(candidates)
            return machine.accepts(to_unit(run.problem, candidates))

        return accepts

    def _training_rows(self, run: Run, count: int) -> Array:
        size, cap = self.particles, self.max_training
        if cap == "auto":
            cap = None if run.max_analyses <= FULL_BUDGET else CAP
        room = max((cap or count) - 2 * size, 0)
        if count - 2 * size <= room:
            return np.arange(count)
        drawn = size + run.rng.choice(count - 2 * size, room, replace=False)
        return np.concatenate([np.arange(size), drawn, np.arange(count - size, count)])

    def fly(self, run: Run, swarm: Swarm, accepts: Classifier, hypercube: Array, t: float) -> None:
        """Resample the rejected particles, and move all once, at the share `t` of the run."""
        run.details["resampled"] += resample(swarm, accepts, hypercube)
        self.accelerate(run, swarm, t)
        move_by_bisection(swarm, accepts)

    def fastest(self, t: float) -> float:
        """Return γ at the share `t` of the run, by the schedule that section 2 suggests."""
        limit = self.speed_limit if t < 1 / 3 else self.speed_limit / 2
        return limit if t < 2 / 3 else min(limit, 0.1)

    def accelerate(self, run: Run, swarm: Swarm, t: float) -> None:
        """Apply Eq. 2. The global best is feasible, or the least violating while none is."""
        assert run.best is not None
        swarm.accelerate(
            self.inertia + t * (self.final_inertia - self.inertia),
            self.cognitive,
            self.social,
            self.fastest(t),
            leader=run.problem.encode(run.best.x),
            per_particle=self.per_particle,
        )


def to_unit(problem: Problem, positions: Array) -> Array:
    """Round positions within the bounds as an analysis would, and scale them to the unit box."""
    span = problem.upper - problem.lower
    designs = problem.snap(positions) if problem.discrete.any() else positions
    return (designs - problem.lower) / np.where(span > 0, span, 1.0)


def resample(swarm: Swarm, accepts: Classifier, hypercube: Array) -> int:
    """Put the particles that the classifier rejects at random places that it accepts; count them.

    Shuffling each column of a Latin `hypercube` gives a new one, at less cost than drawing it.
    """
    outside = np.flatnonzero(~accepts(swarm.positions))
    if len(outside) == 0:
        return 0
    moved = 0
    for candidates in np.split(swarm.rng.permuted(hypercube, axis=0), [100, 500]):  # few first
        inside = candidates[accepts(candidates)][: len(outside) - moved]
        swarm.positions[outside[moved : moved + len(inside)]] = inside
        moved += len(inside)
        if moved == len(outside):
            break
    return moved


def move_by_bisection(swarm: Swarm, accepts: Classifier) -> None:
    """Apply Eq. 3, halving each velocity until its landing place is accepted (Figure 1b).

    The swarm's positions and velocities change in place, and a particle that is never accepted
    stays where it is. `accepts` turns positions, stacked in rows, into an array of booleans.
    """
    waiting = np.arange(len(swarm.positions))
    for _ in range(HALVINGS + 1):
        landing = swarm.positions[waiting] + swarm.velocities[waiting]
        landing = landing.clip(swarm.lower, swarm.upper)
        accepted = accepts(landing)
        swarm.positions[waiting[accepted]] = landing[accepted]
        waiting = waiting[~accepted]
        if len(waiting) == 0:
            return
        swarm.velocities[waiting] /= 2
