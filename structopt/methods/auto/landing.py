"""Feasible designs for a search that nears its limits from outside, and may be stopped any time."""

import numpy as np

from structopt.core import Array
from structopt.methods.auto.archive import Design, Memory
from structopt.methods.auto.scales import Scales, log_ratio

TRIES = 3  # analyses in one landing
OVERSHOOT, FURTHEST = 1.2, 4  # the factor on each estimate of the distance; its largest growth
THICKER = 0.5  # the step in position by which material is added on the model
FIRST, LATEST = 4, 200  # the oldest and the newest designs are searched for a feasible one


def try_sturdy(memory: Memory, scales: Scales, start: Design) -> None:
    """Try up to three designs that an engineer would expect to be feasible, until one is.

    The first has the most material; a variable that does not look like an amount of material is
    at the middle of its range. The second has every real variable there, in case they set the
    shape. The third is the problem's reference design, if it has one.
    """
    problem = memory.problem
    places = np.array([scales.lowest, (scales.lowest + scales.highest) / 2, scales.highest])
    low, middle, high = scales.moved(start.z, places - scales.position(start.z))
    middle = np.where(problem.discrete, middle, (problem.lower + problem.upper) / 2)
    grows, shrinks = np.ones(len(low), bool), np.zeros(len(low), bool)
    if memory.has_cost:  # it also tells a hole, which adds material as it shrinks
        one = np.eye(len(low), dtype=bool)
        a, b, c = (memory.costs(np.where(one, z, middle)) for z in (low, middle, high))
        grows, shrinks = (a <= b) & (b <= c) & (a < c), (a >= b) & (b >= c) & (a > c)
    sturdy = np.select([problem.lower < 0, grows, shrinks], [middle, high, low], middle)
    guesses, least = [sturdy, np.where(problem.discrete, sturdy, middle)], memory.least_g
    for z in guesses if problem.start is None else [*guesses, problem.encode(problem.start)]:
        if not memory.best.feasible:
            memory.analyse(z)
    memory.least_g = least  # a far corner must not cost a constraint its logarithm


def land(
    memory: Memory, scales: Scales, centre: Design, free: Array, jacobian: Array, worth: float
) -> None:
    """Go from an infeasible `centre` along one line, to just inside the limits.

    The line leads to a known feasible design, or adds material everywhere, whichever promises the
    lower objective. It must promise to beat the best design by the share `worth`. `jacobian` holds
    the derivatives by the positions of the `free` variables, shape (1 + m, n_free).
    """
    ratios, best, (low, high) = scales.ratios(), memory.best, scales.box(centre.z)

    def values(*designs: Design) -> Array:
        f, g = np.array([d.f for d in designs]), np.array([d.g for d in designs])
        return np.column_stack([f, np.where(ratios, log_ratio(g), g)])

    jacobian = jacobian / np.append(1.0, np.where(ratios, np.maximum(1 + centre.g, 1), 1))[:, None]
    held = np.delete(np.arange(len(low)), free)
    known = memory.designs[:FIRST] + memory.designs[-LATEST:]
    ends = [centre, *(d for d in known if d.feasible and (d.z == centre.z)[held].all())]
    # A line is a step, and the change that it makes. The first adds material.
    (here,), t = values(centre), scales.position(np.array([d.z for d in ends]))
    steps, changes = t - t[0], values(*ends) - here
    steps[0, free] = np.clip(THICKER * np.sign(jacobian[0]), low[free], high[free])
    changes[0] = jacobian @ steps[0, free]
    # Aim so far inside each broken limit that noise cannot put the design outside again.
    g = here[1:] + (centre.g > 0) * 2 * memory.noise * np.abs(jacobian[1:]).sum(axis=1)
    lines = zip(_crossings(g, changes[:, 1:]), steps, changes[:, 0], strict=True)
    hopes = [(centre.f + s * change, s, step) for s, step, change in lines if s < np.inf]
    hope, share, step = min(hopes, key=lambda line: line[0], default=(np.inf, 0.0, low))
    if hope >= (best.f - worth * abs(best.f) if best.feasible else np.inf):
        return
    for _ in range(TRIES):
        share *= OVERSHOOT
        z = scales.moved(centre.z, np.clip(share * step, low, high))
        if memory.too_heavy(z, best) or (found := memory.analyse(z)).failed or found.feasible:
            return
        (secant,) = _crossings(g, (values(found) - here)[:, 1:])
        if secant == np.inf and found.rank[0] > centre.rank[0]:
            return
        share *= min(secant, FURTHEST)


def _crossings(g: Array, changes: Array) -> Array:
    """Return the least s >= 0 with g + s × change <= 0, for each row; infinite if there is none."""
    broken, shares = g > 0, np.full(len(changes), np.inf)
    mending = np.flatnonzero((changes[:, broken] < 0).all(axis=1))
    least = np.max(g[broken] / -changes[mending][:, broken], axis=1, initial=0.0)
    others = (g + least[:, None] * changes[mending])[:, ~broken]
    shares[mending] = np.where((others <= 0).all(axis=1), least, np.inf)
    return shares
