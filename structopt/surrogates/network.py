"""The sigmoid network of Papadrakakis et al. (1998), trained by back-propagation with momentum.

The weights change after every pattern, so training is a long chain of tiny steps. They are
written as plain loops, which numba compiles.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from structopt.core import Array
from structopt.core.compiled import compiled

RATE, MOMENTUM, FLAT_MOMENTUM = 0.5, 0.5, 0.99  # η and α at first, and α on a flat error curve
REVIEW = 10  # epochs between looks at the error curve
FLAT = 0.05  # the curve is flat if the error fell by less than this share since the last look


@dataclass(frozen=True, eq=False)
class Network:
    """One hidden layer of sigmoid units, and sigmoid outputs (Eqs. 12 to 14).

    Attributes
    ----------
    hidden : ndarray, shape (1 + n_inputs, n_hidden)
    output : ndarray, shape (1 + n_hidden, n_outputs)
        The weights into each layer, with the biases in the first row.
    """

    hidden: Array
    output: Array

    @classmethod
    def random(cls, rng: np.random.Generator, inputs: int, hidden: int, outputs: int) -> "Network":
        """Start with small random weights."""
        shapes = (1 + inputs, hidden), (1 + hidden, outputs)
        return cls(*(rng.uniform(-0.5, 0.5, shape) for shape in shapes))

    def predict(self, inputs: Array) -> Array:
        """Return the outputs, between 0 and 1, for inputs stacked in rows."""
        units = expit(self.hidden[0] + inputs @ self.hidden[1:])
        return expit(self.output[0] + units @ self.output[1:])

    def error(self, inputs: Array, targets: Array) -> float:
        """Return the root mean square error (Eq. 22)."""
        return float(np.sqrt(np.mean((targets - self.predict(inputs)) ** 2)))


@dataclass(frozen=True, eq=False)
class Lesson:
    """A `network` to train for some `epochs`, on `inputs` and `targets` in rows, from 0 to 1."""

    network: Network
    inputs: Array
    targets: Array
    epochs: int

    def __post_init__(self) -> None:
        """Refuse shapes that do not fit, since the compiled loops check no index."""
        shape = self.network.predict(self.inputs).shape
        if len(shape) != 2 or np.shape(self.targets) != shape:
            raise ValueError("The targets need a row per pattern and a column per output.")


def train(lessons: Sequence[Lesson]) -> list[Network]:
    """Return each lesson's trained network."""
    return [learn(lesson) for lesson in lessons]


def learn(lesson: Lesson) -> Network:
    """Train by the paper's schedule, and undo any stretch of epochs that raises the error."""
    patterns = _floats(lesson.inputs, lesson.targets)
    best, rate, momentum = lesson.network, RATE, MOMENTUM
    least, changes = best.error(*patterns), _no_changes(best)
    for done in range(0, lesson.epochs, REVIEW):
        weights, epochs = _floats(best.hidden, best.output), min(REVIEW, lesson.epochs - done)
        _present(*weights, *changes, *patterns, epochs, rate, momentum)
        error = Network(*weights).error(*patterns)
        if error > least:  # the curve oscillates
            rate, changes = rate / 2, _no_changes(best)
        else:
            momentum = FLAT_MOMENTUM if error > (1 - FLAT) * least else momentum
            best, least = Network(*weights), error
    return best


def back_propagate(lesson: Lesson, rate: float, momentum: float) -> Network:
    """Train with a fixed learning `rate` η and `momentum` α, and undo nothing."""
    start, patterns = lesson.network, _floats(lesson.inputs, lesson.targets)
    weights = _floats(start.hidden, start.output)
    _present(*weights, *_no_changes(start), *patterns, lesson.epochs, rate, momentum)
    return Network(*weights)


def _floats(*arrays: Array) -> list[Array]:
    return [np.array(array, float, order="C") for array in arrays]  # copies


def _no_changes(network: Network) -> list[Array]:
    return [np.zeros(network.hidden.shape), np.zeros(network.output.shape)]


@compiled
def _present(
    hidden: Array,
    output: Array,
    hidden_change: Array,
    output_change: Array,
    inputs: Array,
    targets: Array,
    epochs: int,
    rate: float,
    momentum: float,
) -> None:
    """Show every pattern `epochs` times, and change the weights in place after each."""
    units, hidden_delta = np.empty(hidden.shape[1]), np.empty(hidden.shape[1])
    out, delta = np.empty(output.shape[1]), np.empty(output.shape[1])
    for step in range(epochs * len(inputs)):
        x, target = inputs[step % len(inputs)], targets[step % len(inputs)]
        _respond(hidden, x, units)
        _respond(output, units, out)
        for k in range(len(out)):
            delta[k] = out[k] * (1 - out[k]) * (target[k] - out[k])  # Eqs. 15, 17 and 18
        for j in range(len(units)):
            handed_back = 0.0
            for k in range(len(out)):
                handed_back += delta[k] * output[1 + j, k]
            hidden_delta[j] = units[j] * (1 - units[j]) * handed_back  # Eq. 20
        _adjust(output, output_change, units, delta, rate, momentum)  # Eq. 19
        _adjust(hidden, hidden_change, x, hidden_delta, rate, momentum)  # Eq. 21


@compiled
def _respond(weights: Array, signals: Array, out: Array) -> None:
    """Fill `out` with a layer's answer to the `signals` (Eqs. 12 to 14)."""
    for j in range(len(out)):
        out[j] = weights[0, j]
    for i in range(len(signals)):
        for j in range(len(out)):
            out[j] += signals[i] * weights[1 + i, j]
    for j in range(len(out)):
        out[j] = 1 / (1 + np.exp(-out[j]))


@compiled
def _adjust(
    weights: Array, change: Array, signals: Array, delta: Array, rate: float, momentum: float
) -> None:
    """Apply the delta rule with momentum to a layer. The signal of a bias is 1."""
    for i in range(len(weights)):
        push = rate * (signals[i - 1] if i else 1.0)
        for j in range(len(delta)):
            change[i, j] = push * delta[j] + momentum * change[i, j]
            weights[i, j] += change[i, j]
