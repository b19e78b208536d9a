"""Our variant of ES-NN, which retrains its network during the search.

The idea of retraining is that of Lagaros, Charmpis and Papadrakakis (2005); the rules are ours.
Each round trains the network on the analyses nearest the best design, lets an evolution strategy
search it within a trust region, and analyses what that proposes, with a few designs round about.
"""

import numpy as np

from structopt.core import FEASIBLE, Array, Evaluation, Run
from structopt.core.run import unknown_to
from structopt.methods.es import Judge, recombine
from structopt.surrogates.torch_network import Regressor, one_torch_thread

ROUNDS, HIDDEN = 30, 24
NEAR = 4  # patterns taught per variable, besides ten more
TRIES = 3  # proposals per round, until one is feasible
MARGIN = 0.3  # after an infeasible proposal, the limits fall by this share of its violation
PARENTS, OFFSPRING = 20, 50
FIRST_RADIUS, LEAST_RADIUS = 0.3, 0.003  # of the trust region, as shares of each range
GROW, SHRINK = 1.3, 0.7  # its factors after a round that gains, and one that does not


@one_torch_thread()
def search(run: Run, patterns: int | None, hidden: int | None, max_predictions: int) -> str:
    """Run the rounds, and return the reason for stopping.

    The run's ``proposal`` is the best of the designs that the network proposed.
    """
    size = len(run.problem.variables)
    known = Patterns(run)
    count = max(min(patterns or 3 * size + 10, run.remaining // 2), 1)
    known.analyse_all(run.sample(count, latin=True))
    while len(known.analyses) < 2:  # failures teach nothing
        known.analyse(run.sample(1)[0])
    network = Regressor(run.rng, size, hidden or HIDDEN, len(known.outputs[0]))
    radius = FIRST_RADIUS
    for done in range(ROUNDS):
        before = known.best
        near = known.nearest(before, NEAR * size + 10)
        error = network.fit(np.array(known.inputs)[near], np.array(known.outputs)[near])
        run.details |= {"patterns": len(known.analyses), "rms_error": error, "rounds": done + 1}
        _propose(known, network, radius, max_predictions)
        radius = min(radius * GROW, 0.5) if known.best != before else radius * SHRINK
        if radius < LEAST_RADIUS:
            return "converged"
        spare = run.remaining // (ROUNDS - done) - TRIES
        low, high = known.region(radius / 2)
        known.analyse_all(run.rng.uniform(low, high, (min(max(spare, 0), size // 2 + 1), size)))
    return "max_iterations"


class Patterns:
    """The designs that a `run` has analysed with success.

    Each has its coordinates in `points`, its evaluation in `analyses`, and a row of the network's
    `inputs` and `outputs`: the objective, then each demand over its capacity. `best` is the place
    of the best one.
    """

    def __init__(self, run: Run) -> None:
        self.run, self.problem, self.best = run, run.problem, 0
        self.points: list[Array] = []
        self.inputs: list[Array] = []
        self.outputs: list[Array] = []
        self.analyses: list[Evaluation] = []
        self._seen: dict[bytes, Evaluation] = {}
        # Responses follow powers of sizes, which logarithms straighten. A range from 0 is shifted
        # up first: a list by one place, and a real variable by a thousandth of its range.
        shift = np.where(self.problem.discrete, 1.0, 1e-3 * self.problem.upper)
        self._shift = shift * (self.problem.lower == 0)
        self._positive = self.problem.lower + self._shift > 0
        self._low, high = self._straight(np.array([self.problem.lower, self.problem.upper]))
        self._span = np.where(high > self._low, high - self._low, 1.0)

    def analyse_all(self, points: Array) -> None:
        """Analyse designs that do not depend on each other, side by side if there are workers."""
        self.run.announce(unknown_to(self._seen, np.ndarray.tobytes, self.problem.snap(points)))
        for z in points:
            self.analyse(z)

    def analyse(self, z: Array) -> Evaluation:
        """Analyse a design, unless it is known."""
        z = self.problem.snap(z)
        if (key := z.tobytes()) not in self._seen or len(self.analyses) < 2:
            self._seen[key] = found = self.run.analyse(z)
            if not found.failed:
                self.points.append(z)
                self.analyses.append(found)
                self.inputs.append(self.units(z))
                self.outputs.append(np.append(found.objective, found.constraints + 1))
                if _rank(found) < _rank(self.analyses[self.best]):
                    self.best = len(self.points) - 1
        return self._seen[key]

    def units(self, points: Array) -> Array:
        """Return the network's inputs, from 0 to 1, for coordinates."""
        return (self._straight(points) - self._low) / self._span

    def nearest(self, place: int, count: int) -> Array:
        """Return the places of the `count` patterns nearest to one."""
        distances = ((np.array(self.inputs) - self.inputs[place]) ** 2).sum(axis=1)
        return np.argsort(distances, kind="stable")[:count]

    def region(self, radius: float) -> tuple[Array, Array]:
        """Return the corners of the box round the best pattern; a list keeps its neighbours."""
        centre, problem = self.points[self.best], self.problem
        low, high = self._straight(centre) + np.outer([-radius, radius], self._span)
        for corner in (low, high):
            np.exp(corner, out=corner, where=self._positive)
            corner -= self._shift
        low = np.minimum(low, centre - problem.discrete)
        high = np.maximum(high, centre + problem.discrete)
        return np.maximum(low, problem.lower), np.minimum(high, problem.upper)

    def _straight(self, points: Array) -> Array:
        shifted = points + self._shift
        return np.log(shifted, out=shifted, where=self._positive)


def _rank(found: Evaluation) -> tuple[float, float]:
    return 0.0 if found.feasible else found.max_violation, found.objective


def _propose(known: Patterns, network: Regressor, radius: float, max_predictions: int) -> None:
    """Analyse the network's optimum. If that is infeasible, correct the network there and retry."""
    run, anchor = known.run, known.best
    margin = np.zeros_like(known.analyses[anchor].constraints)
    low, high = known.region(radius)

    def judge(points: Array) -> tuple[Array, Array]:
        run.n_predictions += len(points)
        outputs = network.predict(known.units(points))
        excess = outputs[:, 1:] - 1 + margin
        return outputs[:, 0], np.where(excess > FEASIBLE, excess, 0.0).sum(axis=1)

    for _ in range(TRIES):
        network.pin(known.inputs[anchor], known.outputs[anchor])
        z = evolve(run, judge, known.points[anchor], low, high, max_predictions)
        count, found = len(known.analyses), known.analyse(z)
        if run.proposal is None or _rank(found) < _rank(run.proposal):
            run.proposal = found
        if found.feasible or len(known.analyses) == count:  # or it failed, or was known
            return
        anchor = count
        margin = margin + MARGIN * np.clip(found.constraints, 0, 0.1)


def evolve(run: Run, judge: Judge, first: Array, low: Array, high: Array, trials: int) -> Array:
    """Search a box by a (μ + λ) strategy, from the design `first`, and return the best found.

    `judge` gives objectives and summed violations. Designs rank by violation, then by objective.
    Each offspring takes a step of its own length in a few variables, and a step along the line
    between two parents, which lets the search slide along a limit.
    """
    rng, problem, size = run.rng, run.problem, len(first)
    parents = problem.snap(np.vstack([first, rng.uniform(low, high, (PARENTS - 1, size))]))
    objectives, violations = judge(parents)
    for _ in range((trials - PARENTS) // OFFSPRING):
        children = recombine(rng, parents, OFFSPRING, "E", problem.discrete)
        one, other = parents[rng.integers(PARENTS, size=(2, OFFSPRING))]
        children += rng.standard_normal((OFFSPRING, 1)) * (one - other)
        steps = (high - low) * 10 ** rng.uniform(-2.5, 0, (OFFSPRING, 1))
        steps = np.maximum(steps, 0.7 * problem.discrete)
        moved = rng.random(children.shape) < 2 / size
        children += moved * steps * rng.standard_normal(children.shape)
        children = problem.snap(children.clip(low, high))
        values, excesses = judge(children)
        objectives = np.concatenate([objectives, values])
        violations = np.concatenate([violations, excesses])
        kept = np.lexsort((objectives, violations))[:PARENTS]
        parents = np.concatenate([parents, children])[kept]
        objectives, violations = objectives[kept], violations[kept]
    return parents[np.lexsort((objectives, violations))[0]]
