"""The scales on which a structure is nearly linear: logarithms of sizes and of ratios.

A stress is a load over an area, and a deflection a constant over b h³. In logarithms both are
planes, so a linear model holds far from where it was made. Whatever cannot be a size or a ratio,
because it takes the wrong sign, stays on its own scale.
"""

from typing import cast

import numpy as np

from structopt.core import Array, Choice
from structopt.methods.auto.archive import Design, Memory
from structopt.methods.auto.quadratic import Box

WIDTH = 3.0  # the range of a variable that is not a size, on the new scale
SPREAD = 1.1, 1000.0  # sizes are shifted, to bring their largest over their smallest within this
MOST_STEPS = 1000  # an integer with more values in reach is offered an even sample of them
SLACK = 0.05  # below this demand over capacity, the logarithm goes on as a straight line
EVERY = slice(None)  # of the variables


class Scales:
    """Maps coordinates ``z`` to positions ``t``, and responses to the scale of the models.

    Attributes
    ----------
    size : ndarray of bool, shape (n_variables,)
        The variables whose position is a logarithm.
    listed : dict
        For each `Choice`, the position of each of its values.
    lowest, highest : ndarray, shape (n_variables,)
        The bounds of each position.
    """

    def __init__(self, memory: Memory, z: Array) -> None:
        self.memory, problem = memory, memory.problem
        self.low, self.high = problem.lower, problem.upper
        self.size = (0 < self.low) & (self.low < self.high)
        self._shift = _shift(np.where(self.size, self.low, 1), np.where(self.size, self.high, 2))
        self._unit = np.where(self.high > self.low, self.high - self.low, 1.0) / WIDTH
        self.listed = {
            i: self._place(i, variable, z)
            for i, variable in enumerate(problem.variables)
            if isinstance(variable, Choice)
        }
        # The positions of all lists in one array, and where each variable's own begin.
        self._columns = np.array(list(self.listed), dtype=int)
        self._places = np.concatenate([[], *self.listed.values()])
        self._offsets = np.cumsum([0, *map(len, self.listed.values())])[:-1]
        self.lowest, self.highest = self.position(self.low), self.position(self.high)
        for i, places in self.listed.items():
            self.lowest[i], self.highest[i] = places.min(), places.max()

    def _place(self, i: int, choice: Choice, z: Array) -> Array:
        """Place numbers by their value, and names by what they add to the cheap cost."""
        order = np.arange(len(choice.values), dtype=float)
        values = order
        if not self.memory.problem.named[i]:
            values = np.array(choice.values, dtype=float)
        elif self.memory.has_cost:
            costs = self.memory.costs(np.where(np.arange(len(z)) == i, order[:, None], z))
            if np.isfinite(costs).all() and np.ptp(costs) > 0:
                extra = costs - costs.min()  # the lightest's own share is unknown
                values = extra + np.median(extra[extra > 0]) / 10
        if not np.isfinite(values).all():
            values = order
        self.size[i] = 0 < values.min() < values.max()
        if self.size[i]:
            return np.log(values + _shift(values.min(), values.max()))
        return WIDTH * (values - values.min()) / (np.ptp(values) or 1.0)

    def position(self, z: Array) -> Array:
        """Return the positions of coordinates of shape (..., n_variables)."""
        logarithm = np.log(np.where(self.size & (z > 0), z + self._shift, 1.0))
        t = np.where(self.size, logarithm, (z - self.low) / self._unit)
        if self.listed:
            t[..., self._columns] = self._places[z[..., self._columns].astype(int) + self._offsets]
        return t

    def gradient(self, z: Array, free: Array) -> Array | None:
        """Return the problem's own gradient by the `free` positions; None if it has none there."""
        if (rows := self.memory.run.gradient(z)) is None:
            return None
        rates = np.where(self.size, z + self._shift, self._unit)  # of each value, by its position
        for i in self.listed.keys() & set(free):
            spread = np.ptp(cast(Choice, self.memory.problem.variables[i]).values) / WIDTH
            rates[i] = np.exp(self.listed[i][int(z[i])]) if self.size[i] else spread
        return rows[:, free] * rates[free]

    def box(self, z: Array, free: Array | slice = EVERY, radius: float = np.inf) -> Box:
        """Return the least and the greatest step from `z` in each `free` position."""
        t = self.position(z)
        low, high = (self.lowest - t)[free], (self.highest - t)[free]
        return np.maximum(low, -radius), np.minimum(high, radius)

    def moved(self, z: Array, move: Array, free: Array | slice = EVERY) -> Array:
        """Return the design nearest to `z` after a `move` of the `free` positions, or one a row."""
        step = np.zeros((*move.shape[:-1], len(z)))
        step[..., free] = move
        new = z + np.where(self.size, (z + self._shift) * np.expm1(step), self._unit * step)
        near = 1e-11 * self._unit * (step != 0)  # round-off must not leave a size off its bound
        new = np.where(new <= self.low + near, self.low, new)
        new = np.where(new >= self.high - near, self.high, new)
        for i in self.listed.keys() & set(np.nonzero(step)[-1].tolist()):
            places = self.listed[i]
            nearest = np.abs(places - places[int(z[i])] - step[..., i, None]).argmin(axis=-1)
            new[..., i] = np.where(step[..., i] == 0, z[i], nearest)
        return self.memory.problem.snap(new)

    def steps(self, z: Array, i: int, radius: float) -> Array:
        """Return the steps in position, within a `radius`, that a discrete variable can take."""
        ends = self.moved(z, np.array([[-radius], [radius]]), np.array([i]))[:, i]
        first, last = (self.low[i], self.high[i]) if i in self.listed else ends
        count = int(last - first + 1 if i in self.listed else min(last - first + 1, MOST_STEPS))
        points = np.tile(z, (count + 1, 1))
        points[1:, i] = np.linspace(first, last, count).round()
        t = self.position(points)[:, i]
        return (t - t[0])[np.abs(t - t[0]) <= radius]

    def gap(self, z: Array, i: int, sign: int) -> float:
        """Return the distance in position to the next value up or down; zero if there is none."""
        if i in self.listed:
            ahead = sign * (self.listed[i] - self.listed[i][int(z[i])])
            return float(ahead[ahead > 0].min()) if ahead.max() > 0 else 0.0
        if not self.memory.problem.discrete[i] or not self.low[i] <= z[i] + sign <= self.high[i]:
            return 0.0
        return abs(np.log1p(sign / (z[i] + self._shift[i])) if self.size[i] else 1 / self._unit[i])

    def sizing(self, design: Design, free: Array) -> bool:
        """Say whether there are limits, and at least half of the `free` variables are sizes."""
        return len(design.g) > 0 and len(free) > 0 and bool(self.size[free].mean() >= 0.5)

    def ratios(self) -> Array:
        """Say which constraints could be a demand over a capacity, less one."""
        return self.memory.least_g >= -1


def _shift(low: Array, high: Array) -> Array:
    """Return what to add to sizes from `low` to `high`; zero, unless their spread is extreme."""
    spread = np.clip(high / low, *SPREAD)
    return np.where(spread == high / low, 0.0, (high - low) / (spread - 1) - low)


def log_ratio(g: Array) -> Array:
    """Return ln(1 + g), continued as a straight line where a limit is far from reached."""
    ratio = 1 + g
    return np.log(np.maximum(ratio, SLACK)) + np.minimum(ratio / SLACK - 1, 0.0)
