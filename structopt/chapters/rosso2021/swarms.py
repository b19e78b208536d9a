"""The swarms that PSO-SVM is measured against: the paper's baseline, and our controls."""

from dataclasses import dataclass

import numpy as np

from structopt.core import FEASIBLE, Array, Method, Run, check_option
from structopt.methods.pso_svm import PSOSVM, Archive, Classifier, move_by_bisection, resample
from structopt.methods.swarm import Swarm

CHANGES = ("σ of violations", "one σ", "one speed limit", "no resampling", "velocity kept")


@dataclass(frozen=True, kw_only=True)
class PenaltySwarm(Method):
    """The paper's PSO-Penalty, which behaves as public copies of the code of Alam (2016) do.

    It starts on whole numbers with a velocity of a tenth of the position, has no speed limit,
    and is clipped at the bounds. Each violated constraint adds `penalty` to the objective,
    however small the violation. The number of `particles` is assumed to be PSO-SVM's.
    """

    particles: int = 50
    penalty: float = 10_000.0

    def search(self, run: Run) -> None:
        """Fly the swarm until the budget is spent."""
        swarm = Swarm(run, run.sample(self.particles).round())
        swarm.velocities = 0.1 * swarm.positions
        while True:
            objectives, constraints = run.analyse_many(swarm.positions)
            penalised = objectives + self.penalty * (constraints > FEASIBLE).sum(axis=1)
            penalised = np.nan_to_num(penalised, nan=np.inf, posinf=np.inf)  # a failed analysis
            swarm.remember(np.column_stack([np.zeros(self.particles), penalised]))
            swarm.accelerate(0.9 - 0.5 * run.n_analyses / run.max_analyses, 2, 2, limit=np.inf)
            swarm.positions = (swarm.positions + swarm.velocities).clip(swarm.lower, swarm.upper)


@dataclass(frozen=True, kw_only=True)
class WithoutSVM(PSOSVM):
    """The swarm of PSO-SVM, free to land anywhere."""

    def train(self, run: Run, archive: Archive, slack: Array) -> Classifier:
        """Accept every position."""
        return lambda positions: np.ones(len(positions), dtype=bool)


@dataclass(frozen=True, kw_only=True)
class PerfectClassifier(PSOSVM):
    """The swarm of PSO-SVM with the true constraints in the SVM's place.

    It consults them behind the budget's back, so it is an experiment and no method. A `change`
    is one of the `CHANGES`: another reading of a step, or that step left out.
    """

    change: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.change is not None:
            check_option("change", self.change, CHANGES)

    def train(self, run: Run, archive: Archive, slack: Array) -> Classifier:
        """Accept the positions that meet the relaxed constraints."""
        analyse = run.problem.analyse_many
        if analyse is None:
            raise ValueError(f"A perfect classifier needs analyse_many: {run.problem} has none.")
        return lambda positions: (analyse(positions)[1] - slack).max(axis=1) <= FEASIBLE

    def sigma(self, archive: Archive) -> Array:
        """Take σ over each constraint's violations alone, or as one number for all constraints."""
        g = archive.constraints
        if self.change == "σ of violations":
            return np.array([own[own > 0].std() if (own > 0).any() else 0.0 for own in g.T])
        if self.change == "one σ" and (infeasible := (g > FEASIBLE).any(axis=1)).any():
            return np.full(g.shape[1], g[infeasible].std())
        return super().sigma(archive)

    def fastest(self, t: float) -> float:
        """Keep the first speed limit throughout."""
        return super().fastest(0.0 if self.change == "one speed limit" else t)

    def fly(self, run: Run, swarm: Swarm, accepts: Classifier, hypercube: Array, t: float) -> None:
        """Leave the particles that are shut out where they are, or halve steps but no velocity."""
        if self.change != "no resampling":
            run.details["resampled"] += resample(swarm, accepts, hypercube)
        self.accelerate(run, swarm, t)
        whole = swarm.velocities.copy()
        move_by_bisection(swarm, accepts)
        if self.change == "velocity kept":
            swarm.velocities = whole
