"""Sequential quadratic programming in a trust region, on exact or differenced gradients."""

from collections import deque
from typing import NamedTuple

import numpy as np

from structopt.core import Array
from structopt.methods.auto.archive import Design, Memory, best_of
from structopt.methods.auto.landing import land
from structopt.methods.auto.quadratic import Box, bfgs, solve_model
from structopt.methods.auto.rounding import round_in_turn
from structopt.methods.auto.scales import SLACK, Scales, log_ratio
from structopt.methods.differences import Probes, differences, planned

# Lengths are in position, and gains in merit on the scales of `_choose_scales`.
DIFFERENCE = 1e-7  # the step of a finite difference
SIZING_RADIUS, OTHER_RADIUS, LARGEST_RADIUS = 2.0, 1.0, 4.0  # the trust region: at first, at most
SIZING_PATH, OTHER_PATH = 7, 40  # the latest designs that the curvature is learnt from
STEPS, STEPS_PER_VARIABLE, ROUGH_STEPS = 50, 10, 6  # limits of a descent; rough: blurred or rounded
POOR, GOOD = 0.2, 0.6  # a step is poor below, and good above, this share of its promised gain
AFTER_LOSS, AFTER_POOR, AFTER_GOOD = 0.3, 0.5, 2.5  # the next radius, over the step's length
LEAP, AFTER_LEAP = 0.1, 0.7  # the least mean move of a rounded step, and its factor on the radius
FINEST = 30  # a blurred descent ends when the radius is this many times below the blur
PENALTY, LEAST_PENALTY, LARGEST_PENALTY, RAISE = 2.0, 0.01, 1e4, 4  # on violation; and its growth
BEND, LEAST_BEND = 0.3, 1e-3  # the guess of a size's curvature: per slope, and per mean guess
CORRECTIONS, WORTH = 3, 0.1  # tries to pull a step onto the limits; the share each must promise
NEAR_END, TOLERANCE = 1e-4, 1e-8  # promised gains below which to insist on feasibility, and stop
CATCH_UP = 1e-3  # a step must also promise this share of the gap to the best design
CATCH_UP_GUARDED = 1e-2  # the same, with the safeguards
LONGEST_DIFFERENCE, LEAST_SHARE = 0.3, 1e-3  # under noise; the least effect assumed
CENTRAL = 30  # noisy differences become central when the radius is down to so many of them
MOST_ROUNDED = 40  # more discrete variables than this are rounded all at once, which is quicker
CRAWL, GAIN, LESS = 3, 1e-3, 0.7  # so many steps must gain this share, or cut the violation to this
LANDING_SHARE, LANDING_GAIN = 0.1, 0.01  # of the analyses, at most; of the objective, at least


class Derivatives(NamedTuple):
    """A design with the derivatives of its objective and constraints, shape (1 + m, n_free)."""

    design: Design
    position: Array
    raw: Array


class SQP:
    """One descent from a `start`, in the `free` variables. Discrete ones are rounded.

    With a `blur`, derivatives are central differences of that length in position. They see through
    noise, steps and ripples, but cannot place the optimum more finely than a share of it.

    Attributes
    ----------
    leaps : bool
        Whether each step is rounded as a whole and taken on trust. With the safeguards, and real
        variables to make up for the rounding, steps are rounded in turn and tested like any other.
    paused : bool
        Whether `descend` stopped because it gained too little. Calling it again goes on from there.
    """

    def __init__(
        self, memory: Memory, scales: Scales, start: Design, free: Array, blur: float = 0.0
    ) -> None:
        self.memory, self.scales, self.centre = memory, scales, start
        self.free, self.blur = free, blur
        self.discrete = np.flatnonzero(memory.problem.discrete[free])
        self.rounded = len(self.discrete) > 0
        self.sizing = scales.sizing(start, free)  # then the responses go into logarithms too
        self.path: deque[Derivatives] = deque(maxlen=SIZING_PATH if self.sizing else OTHER_PATH)
        self.radius, self.penalty = SIZING_RADIUS if self.sizing else OTHER_RADIUS, PENALTY
        self.multipliers = np.zeros(len(start.g))
        mixed = len(self.discrete) < len(free) and len(self.discrete) <= MOST_ROUNDED
        self.leaps, self.paused = self.rounded and not (mixed and memory.safeguards), False

    def descend(self) -> Design:
        """Return the best design met on the way to a local optimum, or to a pause."""
        first, start = len(self.memory.designs), self.centre
        rough, trail = self.blur or self.leaps, [start]
        for _ in range(ROUGH_STEPS if rough else STEPS + STEPS_PER_VARIABLE * len(self.free)):
            self.path.append(self._derivatives())
            moved = self._step()
            trail.append(self.centre)
            if self.memory.safeguards:
                self.paused = moved and len(trail) > CRAWL and _crawls(trail[-1 - CRAWL], trail[-1])
                self._land(last=self.paused or not moved)
            if self.paused or not moved:
                break
        if self.rounded:  # a light design that rounding has left just infeasible is a fine start
            return self.centre
        return best_of(start, self.centre, *self.memory.designs[first:])

    def _land(self, last: bool) -> None:
        """Secure a feasible design near the centre, if that is urgent or has cost little so far."""
        memory, before = self.memory, self.memory.run.n_analyses
        due = last or not memory.best.feasible or memory.landings < LANDING_SHARE * before
        if due and not self.centre.feasible:
            worth = 0.0 if last else LANDING_GAIN
            land(memory, self.scales, self.centre, self.free, self.path[-1].raw, worth)
            memory.landings += memory.run.n_analyses - before

    def _try(self, step: Array) -> Design:
        return self.memory.analyse(self.scales.moved(self.centre.z, step, self.free))

    def _position(self, design: Design) -> Array:
        return self.scales.position(design.z)[self.free]

    def _derivatives(self) -> Derivatives:
        """Return the Jacobian at the centre: the problem's own if it has any, unless blurred."""
        exact = None if self.blur else self.scales.gradient(self.centre.z, self.free)
        raw = self._differences() if exact is None else exact
        return Derivatives(self.centre, self._position(self.centre), raw)

    def _differences(self) -> Array:
        """Spend one analysis on each variable, or two where the differences are central."""
        memory, here, lengths = (
            self.memory,
            np.append(self.centre.f, self.centre.g),
            self._lengths(),
        )
        fine = memory.noise and not self.sizing and self.radius < CENTRAL * lengths.max()
        probes, central = self._probes(lengths), bool(self.blur or fine)
        fallback = np.zeros((len(here), len(self.free)))
        if memory.safeguards and self.path:  # where both sides fail, the old derivative must do
            fallback = self.path[-1].raw
        memory.announce(planned(probes, central))
        return differences(here, probes, memory.responses, fallback, central)

    def _probes(self, least: Array) -> Probes:
        """Step to each side of the centre, as far as bounds allow; in a list, to the next value."""
        scales, z = self.scales, self.centre.z
        probes: Probes = [[] for _ in self.free]
        for sign in (1, -1):
            lengths = np.maximum(least, [scales.gap(z, i, sign) for i in self.free])
            points = scales.moved(z, np.diag(sign * lengths), self.free)
            steps = (scales.position(points) - scales.position(z))[:, self.free].diagonal()
            for k in np.flatnonzero(np.abs(steps) > lengths / 10):
                probes[k].append((steps[k], points[k]))
        return probes

    def _lengths(self) -> Array:
        """Return each variable's difference: long enough that noise errs no more than curvature."""
        share = np.ones(len(self.free))
        if self.memory.noise and self.sizing and self.path:
            effects = np.append(1.0, self.multipliers) @ np.abs(self._jacobian(self.path[-1]))
            share = np.maximum(effects / (effects.sum() or 1.0), LEAST_SHARE)
        lengths = np.clip(2 * np.sqrt(self.memory.noise / share), DIFFERENCE, LONGEST_DIFFERENCE)
        return np.maximum(lengths, self.blur)

    def _choose_scales(self) -> None:
        """Decide which responses go into logarithms, and give each a gradient near one."""
        self.log_f = self.sizing and self.memory.least_f > 0
        self.log_g = self.scales.ratios() & self.sizing
        self.units = np.ones(1 + len(self.log_g))
        latest = [self._jacobian(at) for at in list(self.path)[-2:]]
        norms = np.max([np.abs(jacobian).sum(axis=1) for jacobian in latest], axis=0)
        self.units = np.where(norms > 0, norms, 1.0)

    def _values(self, design: Design) -> Array:
        """Return the objective and the constraints on the chosen scales."""
        f = np.log(max(design.f, 1e-300)) if self.log_f else design.f
        return np.append(f, np.where(self.log_g, log_ratio(design.g), design.g)) / self.units

    def _jacobian(self, at: Derivatives) -> Array:
        ratios = np.where(self.log_g, np.maximum(1 + at.design.g, SLACK), 1.0)
        divisors = np.append(at.design.f if self.log_f else 1.0, ratios) * self.units
        return at.raw / divisors[:, None]

    def _hessian(self) -> Array:
        """Return the curvature of the Lagrangian: a diagonal guess, then damped BFGS updates."""
        weights = np.append(1.0, self.multipliers)
        jacobians = [self._jacobian(at) for at in self.path]
        steps = np.diff([at.position for at in self.path], axis=0)
        changes = np.diff([weights @ s for s in jacobians], axis=0)
        if self.sizing:  # a sum of powers curves in each logarithm as much as it rises
            diagonal = BEND * (weights @ np.abs(jacobians[-1]))
            diagonal += LEAST_BEND * diagonal.mean() + 1e-8
        else:
            diagonal = np.full(len(self.free), 1 / len(self.free))
            if len(steps) and steps[-1] @ changes[-1] > 0:
                latest = np.linalg.norm(changes[-1]) / np.linalg.norm(steps[-1])
                diagonal[:] = np.clip(latest, 1e-6, 1e8)
        return bfgs(diagonal, steps, changes, damped=len(self.multipliers) > 0)

    def _merit(self, values: Array) -> float:
        """Return the objective plus a penalty on the largest violation."""
        return float(values[0] + self.penalty * values[1:].max(initial=0.0))

    def _step(self) -> bool:
        """Move the centre, shrinking the region until a step pays; say whether to go on."""
        self._choose_scales()
        values, jacobian = self._values(self.centre), self._jacobian(self.path[-1])
        self.hessian = self._hessian()
        if not (np.isfinite(jacobian).all() and np.isfinite(self.hessian).all()):
            return False
        while self.radius > max(TOLERANCE, self.blur / FINEST, self.memory.noise):
            box = self.scales.box(self.centre.z, self.free, self.radius)
            step = self._propose(jacobian, values, box)
            if self.rounded and not self.leaps:
                box = self._round(jacobian, values, box)
                step = self._propose(jacobian, values, box)
            promised = self._merit(values) - self._merit(values + jacobian @ step)
            promised -= step @ self.hessian @ step / 2
            if not promised > (self._enough() if self.centre.feasible else 1e-13):
                return False
            if self.leaps and len(values) > 1:
                return self._leap(step)
            trial = self._correct(step, jacobian, box, promised)
            reached = np.inf if trial.failed else self._merit(self._values(trial))
            gained = self._merit(values) - reached
            length = np.abs(step).max()
            if not gained >= POOR * promised:
                self.radius = length * (AFTER_POOR if gained > 0 else AFTER_LOSS)
            elif gained > GOOD * promised:
                self.radius = min(max(self.radius, AFTER_GOOD * length), LARGEST_RADIUS)
            if gained > 0:
                self.centre = trial
                return True
        return False

    def _round(self, jacobian: Array, values: Array, box: Box) -> Box:
        """Hold the discrete variables at listed values, first those whose rounding costs most."""
        penalty, z = RAISE * self.penalty, self.centre.z

        def model(box: Box) -> tuple[float, Array]:
            step, _ = solve_model(self.hessian, jacobian, values, box, penalty)
            reached = values + jacobian @ step
            bend = step @ self.hessian @ step / 2
            return reached[0] + bend + penalty * reached[1:].max(initial=0.0), step

        def stake(k: int) -> float:
            return abs(jacobian[0, k]) * max(self.scales.gap(z, self.free[k], s) for s in (1, -1))

        order = sorted(self.discrete.tolist(), key=stake, reverse=True)
        allowed = {k: self.scales.steps(z, self.free[k], self.radius) for k in order}
        return round_in_turn(model, box, allowed)

    def _leap(self, step: Array) -> bool:
        """Take a rounded step on trust, since rounding would swamp a test of its merit."""
        before, trial = self.centre, self._try(step)
        self.centre = before if trial.failed else trial
        self.radius *= AFTER_LEAP
        moves = np.abs(self._position(trial) - self._position(before))
        return bool(trial.failed or moves.mean() > LEAP)

    def _enough(self) -> float:
        """Return the least gain worth a step: more, far behind the best design."""
        best = self.memory.best
        behind = self._values(self.centre)[0] - self._values(best)[0] if best.feasible else 0.0
        share = CATCH_UP_GUARDED if self.memory.safeguards else CATCH_UP
        return max(TOLERANCE, self.memory.noise / 10, share * behind)

    def _propose(self, jacobian: Array, values: Array, box: Box) -> Array:
        """Solve the quadratic model, raising the penalty until the violation falls."""
        violation = values[1:].max(initial=0.0)
        while True:
            step, multipliers = solve_model(self.hessian, jacobian, values, box, self.penalty)
            left = (values + jacobian @ step)[1:].max(initial=0.0)
            if left <= violation / 2 + 1e-10 or self.penalty > LARGEST_PENALTY:
                break
            bolder, _ = solve_model(self.hessian, jacobian, values, box, LARGEST_PENALTY)
            least = (values + jacobian @ bolder)[1:].max(initial=0.0)
            if left - least <= (violation - least) / 2 + 1e-10:
                break
            self.penalty *= RAISE
        self.multipliers = multipliers
        if left <= 1e-10:
            self.penalty = max(2 * multipliers.sum(), self.penalty / 2, LEAST_PENALTY)
        return step

    def _correct(self, step: Array, jacobian: Array, box: Box, promised: float) -> Design:
        """Analyse a step, then pull it back onto the limits, at one analysis a time."""
        trial, jacobian = self._try(step), jacobian.copy()
        for _ in range(CORRECTIONS):
            if trial.failed:
                break
            found, step = self._values(trial), self._position(trial) - self.path[-1].position
            shifted = found - jacobian @ step
            again, _ = solve_model(self.hessian, jacobian, shifted, box, self.penalty)
            hope = self._merit(found) - self._merit(shifted + jacobian @ again)
            last = promised < NEAR_END and not trial.feasible
            if hope <= (0.0 if last else WORTH * promised):
                break
            other = self._try(again)
            if other.failed or self._merit(self._values(other)) >= self._merit(found):
                break
            move = self._position(other) - self._position(trial)
            if move.any():
                error = self._values(other) - found - jacobian @ move
                jacobian[1:] += np.outer(error[1:], move) / (move @ move)  # Broyden's update
            trial = other
        return trial


def _crawls(old: Design, new: Design) -> bool:
    """Say whether some steps have gained little, both in the objective and in the violation."""
    return new.f > old.f - GAIN * abs(old.f) and new.rank[0] >= LESS * old.rank[0]
