"""From the real optimum of a linear model to the listed values that suit that model best."""

from collections import deque

import numpy as np

from structopt.core import Array
from structopt.methods.auto.archive import Design, Memory
from structopt.methods.auto.scales import Scales

CHOICES, TRIES = 6, 4  # the nearest values that a variable may take; searches among them
SCATTER = 3  # all searches but the first begin at random among so many of the nearest
PENALTIES = np.array([1, 3, 10, 30, 100, 1e3, 1e5])  # each search raises its penalty by these
CUTS = 4  # the latest designs whose broken limits stay in the model
MOST = 200  # with more discrete variables than this, each is simply rounded to more material


class Rounding:
    """Chooses the discrete ones among the `free` variables, at each step of a descent.

    A limit that a recent design broke is kept, as the plane that touches it there. These
    *cutting planes* stop the model from making the same mistake twice.
    """

    def __init__(self, memory: Memory, scales: Scales, free: Array) -> None:
        self.memory, self.scales, self.free = memory, scales, free
        self.listed = np.flatnonzero(memory.problem.discrete[free])
        self.cuts: deque[tuple[Array, Array]] = deque(maxlen=CUTS)

    def choose(
        self, centre: Design, values: Array, jacobian: Array, step: Array, search: bool
    ) -> Array:
        """Return a step near `step` that ends on listed values; if possible, at a new design.

        `values` and `jacobian` are the linear model at the `centre`, with the objective first.
        """
        t, broken = self.scales.position(centre.z)[self.free], np.append(False, centre.g > 0)
        self.cuts.append((values[broken] - jacobian[broken] @ t, jacobian[broken]))
        options = np.array([self._nearest(centre.z, k, step[k]) for k in self.listed.tolist()])
        picks = [np.zeros(len(options), int)]
        if len(options) > MOST:
            more = (options - step[self.listed, None]) * jacobian[0, self.listed, None] > -1e-9
            picks = [more.argmax(axis=1)]
        elif search:
            values = np.concatenate([values, *(level + rows @ t for level, rows in self.cuts)])
            jacobian = np.vstack([jacobian, *(rows for _, rows in self.cuts)])
            picks = self._search(values, jacobian, step, options)
        step = step.copy()
        for pick in picks:
            step[self.listed] = options[np.arange(len(pick)), pick]
            if self.scales.moved(centre.z, step, self.free) not in self.memory:
                break
        return step

    def _nearest(self, z: Array, k: int, step: float) -> Array:
        """Return the steps to the k-th free variable's values that lie nearest to `step`."""
        i, scales = self.free[k], self.scales
        places = scales.listed.get(i)
        if places is None:  # an integer
            one = np.arange(len(z)) == i
            whole = scales.moved(z, step * one) + np.outer(np.arange(-CHOICES, CHOICES), one)
            places = np.unique(scales.position(self.memory.problem.snap(whole))[:, i])
        steps = places - scales.position(z)[i]
        return np.resize(steps[np.argsort(np.abs(steps - step))], CHOICES)

    def _search(self, values: Array, jacobian: Array, step: Array, options: Array) -> list[Array]:
        """Return each variable's option after a few local searches, the best outcome first."""
        rng, listed, size = self.memory.run.rng, self.listed, len(self.listed)
        values = values + np.delete(jacobian, listed, axis=1) @ np.delete(step, listed)
        effects = jacobian[:, listed, None] * options
        sizes = self.scales.size[self.free[listed], None]  # weight is linear in a size itself
        effects[0] = jacobian[0, listed, None] * np.where(sizes, np.expm1(options), options)
        near = np.append(True, (values + effects.max(axis=2).sum(axis=1))[1:] > 0)
        starts = rng.integers(SCATTER, size=(TRIES, size)) * (np.arange(TRIES) > 0)[:, None]
        firsts = len(self.free) * 10 ** rng.uniform(-2, 0, TRIES)
        ends = [
            _exchange(values[near], effects[near], pick, first * PENALTIES)
            for pick, first in zip(starts, firsts, strict=True)
        ]
        return [pick for _, pick in sorted(ends, key=lambda end: end[0])]


def _exchange(
    values: Array, effects: Array, pick: Array, penalties: Array
) -> tuple[tuple[float, float], Array]:
    """Change the one variable that gains most, until none does; then raise the penalty.

    `effects` has shape (n_responses, n_variables, n_options). Returns the model's violation and
    objective, and the option of each variable.
    """
    every = np.arange(len(pick))
    for penalty in penalties:
        while True:
            own = effects[:, every, pick, None]
            responses = (values + own.sum(axis=(1, 2)))[:, None, None] + (effects - own)
            violation = np.maximum(responses[1:], 0).sum(axis=0)
            merit = responses[0] + penalty * violation
            i, option = np.unravel_index(merit.argmin(), merit.shape)
            if merit[i, option] >= merit[i, pick[i]] - 1e-9 * (1 + abs(merit[i, option])):
                break
            pick[i] = option
    return (violation[0, pick[0]], responses[0, 0, pick[0]]), pick
