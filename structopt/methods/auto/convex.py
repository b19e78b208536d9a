"""A descent on exact gradients, by convex approximations in the logarithms of the sizes.

It is the method of moving asymptotes with exponentials for terms: over a step t in one position,
a response with slope s changes by s (exp(a t) - 1) / a if s is positive, and by
s (1 - exp(-a t)) / a if it is negative. With a = 1 these are the linear and the reciprocal
approximation, and with a near 0 a power law. Each variable has its own curvature a.
"""

import numpy as np

from structopt.core import Array
from structopt.methods.auto.archive import Design, Memory, best_of
from structopt.methods.auto.cutting_planes import Rounding
from structopt.methods.auto.quadratic import Box
from structopt.methods.auto.scales import SLACK, Scales, log_ratio
from structopt.methods.mma import solve_dual

CURVATURE, FLATTEST, STEEPEST = 0.5, 0.05, 20.0  # a: at first, and its limits
STEEPEST_DISCRETE = 2.0  # a listed value jumps to and fro at any curvature
AFTER_TURN, AFTER_SAME = 1.5, 0.7  # factors on a, after a variable turns round or goes on
REACH, STILL = 1.5, 1e-3  # in position: the longest step, and one that ends the descent
NEAR = 0.2  # below this mean step, discrete values are chosen together and not just rounded
INSIDE, LEAST_MARGIN, LARGEST_MARGIN = 0.5, 1e-7, 3e-3  # aim inside by this share of the last error
ROUGH = 3e-3  # the accuracy of the limits in a step that will be rounded anyway
PATIENCE = 12  # steps without a better design that end the descent


def descend_convex(memory: Memory, scales: Scales, centre: Design, free: Array) -> Design:
    """Move the `free` variables, at one analysis and one gradient a step; return the best met."""
    listed = memory.problem.discrete[free]
    curvature, before = np.full(len(free), CURVATURE), np.zeros(len(free))
    multipliers, rounding = np.zeros(len(centre.g)), Rounding(memory, scales, free)
    best, misses, margin = centre, 0, 0.0
    while misses < PATIENCE and (raw := scales.gradient(centre.z, free)) is not None:
        values, jacobian = _linearize(scales, centre, raw)
        low, high = box = scales.box(centre.z, free, REACH)
        values[1:] += LEAST_MARGIN + margin
        accuracy = ROUGH if listed.all() else max(LEAST_MARGIN / 10, margin / 10)
        step, multipliers = _propose(values, jacobian, curvature, box, multipliers, accuracy)
        if listed.any():
            step = rounding.choose(centre, values, jacobian, step, np.abs(step).mean() < NEAR)
            if not listed.all():  # the real variables make up for the rounding
                box = np.where(listed, step, low), np.where(listed, step, high)
                step, _ = _propose(values, jacobian, curvature, box, multipliers, accuracy)
        if (trial := _take(memory, scales, centre, free, step)) is None:
            break
        if not listed.any():  # else the iterates would near the limits from outside for ever
            excess = trial.g.max(initial=-np.inf) + margin
            margin = float(np.clip(INSIDE * excess, 0.0, LARGEST_MARGIN))
        misses = 0 if trial.rank < best.rank else misses + 1
        centre, best = trial, best_of(best, trial)
        if trial.feasible and np.abs(step).max() < STILL:
            break
        curvature *= np.select([step * before < 0, step * before > 0], [AFTER_TURN, AFTER_SAME], 1)
        curvature = np.clip(curvature, FLATTEST, np.where(listed, STEEPEST_DISCRETE, STEEPEST))
        before = step
    return best


def _linearize(scales: Scales, design: Design, raw: Array) -> tuple[Array, Array]:
    """Put ratios into logarithms, and give the objective a mean slope of one."""
    ratios, sizes = scales.ratios(), np.abs(raw).sum(axis=1)
    units = np.where(ratios, np.maximum(1 + design.g, SLACK), np.maximum(sizes[1:], 1e-300))
    values = np.append(0.0, np.where(ratios, log_ratio(design.g), design.g / units))
    return values, raw / np.append(sizes[0] / raw.shape[1] or 1.0, units)[:, None]


def _propose(
    values: Array, jacobian: Array, a: Array, box: Box, multipliers: Array, accuracy: float
) -> tuple[Array, Array]:
    """Solve the approximate problem. A term p exp(a t) + q exp(-a t) is least at ln(q / p) / 2a."""
    return solve_dual(
        values,
        jacobian,
        lambda step: (np.expm1(a * step) / a, np.expm1(-a * step) / a),
        lambda p, q: np.log(q / p) / (2 * a),
        box,
        multipliers,
        accuracy=accuracy,
    )


def _take(memory: Memory, scales: Scales, start: Design, free: Array, step: Array) -> Design | None:
    """Analyse a step, halving it while the analysis fails; None if it leads to a known design."""
    while (z := scales.moved(start.z, step, free)) not in memory and np.abs(step).max() > STILL**2:
        if not (found := memory.analyse(z)).failed:
            return found
        step = step / 2
    return None
