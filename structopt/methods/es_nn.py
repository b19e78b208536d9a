"""An evolution strategy that asks a neural network (Papadrakakis et al. 1998, section 5)."""

from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np

from structopt.core import Array, Evaluation, Problem, Run, check_count, check_option
from structopt.core.errors import check_flag
from structopt.core.problem_kinds import analyse_outputs, constraints_from
from structopt.core.result import stack
from structopt.methods.es import ES, Evolution
from structopt.surrogates.network import Lesson, Network, learn

Trainer = Callable[[Lesson], Network]
EPOCHS = 500
ADAPTIVE_SETTINGS = {"adaptive", "patterns", "hidden", "max_predictions"}
TESTED = 0.1  # the share of the patterns that is held back from training
MAX_CORRECTION = 0.5  # an error near 100 % would otherwise leave no design feasible
RETREAT = 0.95  # the factor on all limits after a proposal that cannot be analysed


@dataclass(frozen=True, kw_only=True)
class ESNN(ES):
    """Analyse a training set, teach it to a network, and evolve on the network's predictions.

    With no settings this is our adaptive variant, which retrains its network as it searches. Any
    change of a setting without ``adaptive=True`` selects the method of 1998, which trains once.
    The design that its network likes best is analysed exactly and kept as the result's
    ``proposal``. It may well be infeasible. The settings of `ES` apply to that method too.

    Parameters
    ----------
    training : {"gaussian", "uniform", "optimum"}, optional
        Draw the patterns round the middle of the bounds (the default), draw them evenly, or take
        the last designs of a plain `ES` run, whose analyses count.
    patterns : int, optional
        Their number M, by default ten per variable and at least 40. Nine tenths train the
        network and the rest test it. A smaller budget cuts them down.
    pilot : int, optional
        The most analyses for the run behind the "optimum" set; by default 3 M.
    hidden : int, optional
        Hidden units; by default the paper's rule, inputs + (inputs + outputs) / 2.
    epochs : int, optional
        Passes over the training patterns; by default 500.
    correction : {"signed", "common", "tighten", "none"}, optional
        Move the limits by the largest testing error: each against the network's bias in it (the
        default), all against the bias in most of them, or all to the safe side.
    max_predictions : int
        The most designs that one search on the network may try.
    retrain : int, optional
        Not in the paper. Up to this many times, add an infeasible proposal to the patterns,
        train for a tenth of the epochs more, and search again.
    scaled : bool
        Measure that testing error, and move the limits, in the network's scaled units (Eq. 15)
        and not in the problem's.
    from_zero : bool
        Scale each output from zero to its largest value in the patterns, not from its least.
    adaptive : bool, optional
        Choose the variant outright. The adaptive one takes `patterns` (its first set, by default
        three per variable and ten more), `hidden` (24) and `max_predictions`, and nothing else.
    """

    name = "es_nn"

    training: str | None = None
    patterns: int | None = None
    pilot: int | None = None
    hidden: int | None = None
    epochs: int | None = None
    correction: str | None = None
    max_predictions: int = 2000
    retrain: int | None = None
    scaled: bool = False
    from_zero: bool = False
    adaptive: bool | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.training is not None:
            check_option("training set", self.training, ("gaussian", "uniform", "optimum"))
        if self.correction is not None:
            check_option("correction", self.correction, ("signed", "common", "tighten", "none"))
        for name, least in (("patterns", 2), ("pilot", 2), ("hidden", 1), ("epochs", 1)):
            if getattr(self, name) is not None:
                check_count(name, getattr(self, name), least, 1_000_000)
        check_count("max_predictions", self.max_predictions)
        if self.retrain is not None:
            check_count("retrain", self.retrain, least=0)
        if self.adaptive is not None:
            check_flag("adaptive", self.adaptive)
        if self.adaptive and (unused := sorted(self._settings() - ADAPTIVE_SETTINGS)):
            raise ValueError(f"The adaptive variant of es_nn has no setting {unused[0]}.")

    @property
    def is_adaptive(self) -> bool:
        """Whether this is our variant, and not the method of 1998."""
        return self.adaptive or not self._settings()

    def _settings(self) -> set[str]:
        """Name the settings that are not at their defaults."""
        return {f.name for f in fields(ESNN) if getattr(self, f.name) != f.default}

    def search(self, run: Run) -> str:
        """Run the adaptive variant, or the two phases of section 5."""
        if self.is_adaptive:
            from structopt.methods.es_nn_adaptive import search  # torch is slow to import

            return search(run, self.patterns, self.hidden, self.max_predictions)
        return self.search_from(run, *self.training_set(run))

    def training_set(self, run: Run) -> tuple[Array, Array]:
        """Return M designs and their outputs. Failures are drawn again; one analysis is spared."""
        problem, size = run.problem, len(run.problem.variables)
        count = self.patterns or max(10 * size, 40)
        found: list[tuple[Array, Array]] = []

        def analyse(points: Array) -> tuple[Array, Array]:
            run.announce(points)
            evaluations = []
            for z in points:
                evaluation, outputs = analyse_outputs(run, z)
                evaluations.append(evaluation)
                if not evaluation.failed:
                    found.append((z, outputs))
            responses = stack(evaluations)
            return responses[:, 0].copy(), responses[:, 1:].copy()

        if self.training == "optimum":
            Evolution(self, run, analyse, min(self.pilot or 3 * count, run.remaining - 1)).search()
            found = list({z.tobytes(): (z, outputs) for z, outputs in found}.values())[-count:]
        elif run.start is not None:
            analyse(run.start[None])
        while len(found) < count and run.remaining > 1 and self.training != "optimum":
            gaussian = self.training != "uniform"
            shape = min(count - len(found), run.remaining - 1), size
            unit = run.rng.normal(0.5, 1 / 6, shape) if gaussian else run.rng.random(shape)
            analyse(problem.from_unit(unit))
        return np.array([z for z, _ in found]), np.array([outputs for _, outputs in found])

    def surrogate(
        self, run: Run, points: Array, outputs: Array, train: Trainer = learn
    ) -> "Surrogate":
        """Let `train` teach a training set to a network, test that, and correct the limits."""
        held = max(round(TESTED * len(points)), 1)
        tested, taught = np.split(run.rng.permutation(len(points)), [held])
        model = Surrogate(run.problem, points[taught], outputs[taught], self.from_zero)
        n_inputs, n_outputs = points.shape[1], outputs.shape[1]
        hidden = self.hidden or hidden_units(n_inputs, n_outputs)
        untrained = Network.random(run.rng, n_inputs, hidden, n_outputs)
        model.network = train(Lesson(untrained, model.inputs, model.targets, self.epochs or EPOCHS))

        error, too_low = model.test(points[tested], outputs[tested])
        scaled_error, outputs_too_low = model.test_scaled(points[tested], outputs[tested])
        correction = self.correction or "signed"
        model.limits = allowances("none" if self.scaled else correction, error, too_low)
        if self.scaled:  # dividing an output by its allowance is multiplying its limit by it
            model.allowances[1:] = allowances(correction, scaled_error, outputs_too_low[1:])
        run.details |= {
            "test_error": error,
            "scaled_test_error": scaled_error,
            "limits": model.limits,
            "patterns": len(points),
            "rms_error": model.network.error(model.inputs, model.targets),
        }
        return model

    def search_from(self, run: Run, points: Array, outputs: Array, train: Trainer = learn) -> str:
        """Search on the `surrogate` of a training set, and analyse what it proposes."""
        while len(points) < 2:  # too few to train and test, so the rest of the budget samples
            run.analyse(run.sample(1)[0])
        model, retrain = self.surrogate(run, points, outputs, train), self.retrain or 0
        for rounds in range(retrain + 1):
            run.details["rounds"] = rounds
            z, reason = self._evolve(run, model)
            run.proposal, answer = analyse_outputs(run, z)
            if run.proposal.feasible or rounds == retrain or run.remaining == 0:
                break
            if not run.proposal.failed:
                model.add(z, answer)
                more = max((self.epochs or EPOCHS) // 10, 1)
                model.network = train(Lesson(model.network, model.inputs, model.targets, more))
            model.limits = _excluding(run.proposal, model.predict(z[None])[1][0], model.limits)
        return reason

    def _evolve(self, run: Run, model: "Surrogate") -> tuple[Array, str]:
        """Search on the network, where each demand over its capacity may reach its limit."""

        def judge(points: Array) -> tuple[Array, Array]:
            run.n_predictions += len(points)
            objectives, ratios = model.predict(points)
            return objectives, ratios - model.limits

        evolution = Evolution(self, run, judge, self.max_predictions, run.details)
        reason = evolution.search()
        run.details["predicted_improvements"] = np.reshape(evolution.improvements, (-1, 2))
        run.details["predicted_objective"] = float(model.predict(evolution.best[None])[0][0])
        return evolution.best, "max_predictions" if reason == "max_trials" else reason


def allowances(correction: str, error: float, too_low: Array) -> Array:
    """Return the factor on each limit, given which responses are predicted `too_low`."""
    shift = 0.0 if correction == "none" else min(error, MAX_CORRECTION)
    if correction != "signed":
        lower = correction == "tighten" or 2 * too_low.sum() >= len(too_low)
        too_low = np.full(len(too_low), lower)
    return np.where(too_low, 1 - shift, 1 + shift)


def hidden_units(inputs: int, outputs: int) -> int:
    """Apply the paper's rule for the size of the hidden layer, rounding down."""
    return inputs + (inputs + outputs) // 2


def _excluding(proposal: Evaluation, predicted: Array, limits: Array) -> Array:
    """Lower each limit that the proposal broke, by as much as the network still underrates it."""
    if proposal.failed:
        return RETREAT * limits
    broken = proposal.constraints > 0
    share = predicted / np.where(broken, proposal.constraints + 1, 1.0)
    return np.where(broken, np.minimum(limits, share), limits)


class Surrogate:
    """A network in a problem's own units, with the patterns that it learns from.

    Inputs run from 0 to 1 over the bounds, and targets from 0.1 to 0.9 over the first patterns.
    """

    network: Network
    limits: Array  # on each predicted demand over its capacity

    def __init__(
        self, problem: Problem, points: Array, outputs: Array, from_zero: bool = False
    ) -> None:
        self.problem = problem
        self.span = np.maximum(problem.upper - problem.lower, np.finfo(float).tiny)
        self.least = outputs.min(axis=0, initial=0.0 if from_zero else np.inf)
        self.scale = (outputs.max(axis=0) - self.least) / 0.8
        self.allowances = np.ones(outputs.shape[1])  # of a correction in scaled units
        self.typical = np.abs(outputs).mean(axis=0)
        self.inputs, self.targets = self._inputs(points), self._targets(outputs)

    def add(self, z: Array, outputs: Array) -> None:
        """Take one more pattern, cut to what a sigmoid can reach."""
        self.inputs = np.vstack([self.inputs, self._inputs(z)])
        self.targets = np.vstack([self.targets, np.clip(self._targets(outputs), 0.01, 0.99)])

    def outputs(self, points: Array) -> Array:
        """Predict the outputs of the analysis at coordinates in rows."""
        scaled = self.network.predict(self._inputs(points)) / self.allowances
        return self.least + self.scale * (scaled - 0.1)

    def predict(self, points: Array) -> tuple[Array, Array]:
        """Predict the objectives, and each demand over its capacity."""
        outputs = self.outputs(points)
        return outputs[:, 0], constraints_from(self.problem, points, outputs) + 1

    def test(self, points: Array, outputs: Array) -> tuple[float, Array]:
        """Return the maximum testing error, and which constraints come out too low on average.

        A pattern's error is the mean relative error of its outputs. An output near zero is
        measured against a tenth of its typical size instead.
        """
        size = np.maximum(np.abs(outputs), 0.1 * self.typical + np.finfo(float).tiny)
        errors = (np.abs(self.outputs(points) - outputs) / size).mean(axis=1)
        bias = self.predict(points)[1] - 1 - constraints_from(self.problem, points, outputs)
        return float(errors.max()), bias.mean(axis=0) <= 0

    def test_scaled(self, points: Array, outputs: Array) -> tuple[float, Array]:
        """Return the same in the network's own units (Eq. 15), and which outputs are too low.

        A target below 0.1, the least that was taught, is measured against 0.1.
        """
        targets = self._targets(outputs)
        errors = targets - self.network.predict(self._inputs(points))
        relative = np.abs(errors) / np.maximum(targets, 0.1)
        return float(relative.mean(axis=1).max()), errors.mean(axis=0) >= 0

    def _inputs(self, points: Array) -> Array:
        return (points - self.problem.lower) / self.span

    def _targets(self, outputs: Array) -> Array:
        return 0.1 + (outputs - self.least) / np.where(self.scale > 0, self.scale, 1.0)
