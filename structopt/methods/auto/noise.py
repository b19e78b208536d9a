"""How finely the responses can be read, for an analysis that rounds them or adds noise."""

import numpy as np

from structopt.core import Array
from structopt.methods.auto.archive import Design, Memory
from structopt.methods.auto.scales import Scales

TINY, SHORT = 1e-11, 1e-6  # two probes; all lengths are in position
LINE = 0.03 * np.array([1.0, 0.13, 0.31, 0.47, 0.71, 0.87])  # more, uneven lest rounding repeat
STEEPEST = 100  # the largest slope, over the response's own size, that passes unquestioned
CLEAN = 1e-12  # less noise than this is the round-off of any analysis


def measure_noise(memory: Memory, scales: Scales, centre: Design, free: Array) -> float:
    """Return the scatter of the responses near a design, over their slope; zero if they are smooth.

    A tiny step changes a smooth response by a tiny amount. It leaves a rounded one as it was,
    and makes a noisy one jump. So one analysis usually clears a smooth problem. Otherwise up to
    seven more follow the same line, and the noise is what a cubic through them leaves over.
    """
    level = np.append(centre.f, centre.g)
    inward = np.where(scales.position(centre.z) + LINE[0] < scales.highest, 1.0, -1.0)
    direction = inward[free] * np.linspace(1, 0.5, len(free))

    def changes(*lengths: float) -> Array:
        memory.announce(points := scales.moved(centre.z, np.outer(lengths, direction), free))
        found = map(memory.responses, points)
        return np.array([level * np.nan if row is None else row for row in found]) - level

    (tiny,) = changes(TINY)
    size = np.abs(level) + np.append(0.0, np.ones(len(centre.g)))
    rough = (tiny == 0) | (np.abs(tiny) > STEEPEST * TINY * size)
    if rough.any():
        (far,) = changes(LINE[0])
        rough &= ~_in_proportion(tiny, far * TINY / LINE[0])  # it is merely steep, or constant
    if not rough.any():
        return 0.0
    short, *others = changes(SHORT, *LINE[1:])
    rough &= (short == 0) | ~_in_proportion(tiny, short * TINY / SHORT)
    line = np.array([np.zeros(len(level)), far, *others])
    known = ~np.isnan(line[:, 0])
    if known.sum() < 5:
        return 0.0
    # No response can change by much less than its noise, unless it does not change at all.
    most = np.where(np.abs(short) > 0, 3 * np.abs(short), np.inf)
    scatter = rough * np.minimum(_scatter(np.append(0.0, LINE)[known], line[known]), most)
    slope = np.abs(line[known]).max(axis=0) / LINE[0]
    slope[1:] = np.maximum(slope[1:], np.abs(centre.g))  # noise matters little far from a limit
    noise = scatter / np.where(slope > 0, slope, 1.0)
    noise[noise < CLEAN] = 0.0
    limits = noise[1:][noise[1:] > 0]
    return float(max(noise[0], np.median(limits) if len(limits) else 0.0))


def _in_proportion(change: Array, expected: Array) -> Array:
    return np.abs(change - expected) <= np.abs(expected) / 2


def _scatter(lengths: Array, changes: Array) -> Array:
    """Return the standard deviation of each column of `changes` about its best cubic."""
    powers = np.vander(lengths / LINE[0], 4)
    left = changes - powers @ np.linalg.lstsq(powers, changes)[0]
    return np.linalg.norm(left, axis=0) / np.sqrt(len(lengths) - 4)
