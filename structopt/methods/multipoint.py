"""The multipoint approximation method and its extension (Dong et al. 2021).

Sample a small region, fit cheap models, minimize the models there, move, and repeat. Equation
numbers are the paper's. It does not give the rules that resize the region: those are ours.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import compress

import numpy as np
from scipy.optimize import minimize as scipy_minimize

from structopt.core import FEASIBLE, Array, Evaluation, Method, Problem, Real
from structopt.core.errors import check_count, check_option, check_positive
from structopt.core.run import Run, latin_hypercube
from structopt.surrogates.regressors import RegressorAssembly

FIRST_SIZE = {"relative": 0.5, "range": 0.25}
REACH = 1.5  # stored points within this many half-widths of the centre join the fit


@dataclass(frozen=True, kw_only=True)
class MAM(Method):
    """Multipoint approximation: five regressors, with the weights of Eq. 9.

    Parameters
    ----------
    taylor : bool
        Add the Taylor regressor of Eq. 7.
    weights : {"separate", "product", "equal"}
        Eq. 9, Eq. 8, or no weighting.
    region : {"relative", "range"}
        Measure the trust region against the centre's own values, or against the bounds.
    size : float, optional
        The region's first width in that measure: 0.5 or 0.25 by default.
    max_iterations : int
        Each iteration spends ``n_variables + 5`` analyses.
    trace : bool
        Keep each iteration's region, samples and move in ``details["trace"]``.
    """

    handles = (Real,)

    taylor: bool = False
    weights: str = "separate"
    region: str = "relative"
    size: float | None = None
    max_iterations: int = 100
    trace: bool = False

    def __post_init__(self) -> None:
        check_option("weights", self.weights, WEIGHTS)
        check_option("region", self.region, FIRST_SIZE)
        check_count("max_iterations", self.max_iterations)
        if self.size is not None:
            check_positive("size", self.size)

    def default_budget(self, problem: Problem) -> int:
        """Allow the start and every iteration."""
        return 1 + self.max_iterations * (len(problem.variables) + 5)

    def search(self, run: Run) -> str:
        """Follow the flowchart of the paper's Figure 1."""
        run.details["iterations"] = 0
        while (centre := run.analyse(run.sample(1)[0])).failed:
            pass  # try another start
        region = _Region(run.problem, self.region, self.size or FIRST_SIZE[self.region])
        known, penalty = [centre], 100.0  # every sound analysis; the price of a violation
        for iteration in range(1, self.max_iterations + 1):
            run.details["iterations"] = iteration
            low, high = region.box(centre.x)
            samples = low + (high - low) * latin_hypercube(run.rng, len(low) + 4, len(low))
            run.announce(samples)
            known += [found for found in map(run.analyse, samples) if not found.failed]
            model = _Model(self, region, centre, known)
            x = model.minimize(low, high, penalty)
            run.n_predictions += model.n_predictions
            run.proposal = proposal = run.analyse(x)
            if self.trace:
                step = {"low": low, "high": high, "samples": samples, "from": centre.x, "to": x}
                run.details.setdefault("trace", []).append(step)

            if proposal.failed:  # stay, and look closer
                region.size *= 0.5
            else:
                predicted = model.predict(x)
                error, gain = model.accuracy(predicted, proposal)
                interior = region.resize(centre.x, x, error, gain)
                known.append(centre := proposal)
                if interior and predicted[1:].max(initial=0) > 1 + FEASIBLE:
                    penalty = min(10 * penalty, 1e8)  # violating a constraint was worth its price
                elif interior and region.size <= 1e-3 and error < 1e-6:
                    return "converged"
            if region.size <= 1e-5:
                return "converged"
        return "max_iterations"


@dataclass(frozen=True, kw_only=True)
class EMAM(MAM):
    """Extended multipoint approximation: `MAM` with the Taylor regressor and Eq. 8's weights."""

    taylor: bool = True
    weights: str = "product"


# The weights take responses of shape (n_points, 1 + n_constraints), the objective first and
# then the ratios F = g + 1. They work in logarithms, where long products cannot underflow.


def product_weights(responses: Array, at_centre: Array) -> Array:
    """Eq. 8: one weight per point, largest where many constraints are just met."""
    ratios = np.maximum(responses[:, 1:], 0.5)
    nearly_active = np.where(ratios >= 0.9, 4 * np.log(ratios + 0.1), 0.0)
    logarithms = np.where(ratios > 1, -5 * np.log(ratios), nearly_active).sum(axis=1)
    return _normalise(np.broadcast_to(logarithms[:, None], responses.shape))


def separate_weights(responses: Array, at_centre: Array) -> Array:
    """Eq. 9: each constraint weighs the points by itself, and all favour a low objective."""
    logarithms = -4 * np.abs(np.log(np.maximum(responses, 1e-3)))
    logarithms[:, 0] = 0.0
    if (responses[:, 0] > 0).all():  # the objective's factor has no meaning otherwise
        logarithms += 1.5 * np.log(at_centre[0] / responses[:, :1])
    return _normalise(logarithms)


def equal_weights(responses: Array, at_centre: Array) -> Array:
    """Weigh all points alike, to see what the other two gain."""
    return np.ones_like(responses)


def _normalise(logarithms: Array) -> Array:
    return np.maximum(np.exp(logarithms - logarithms.max(axis=0)), 1e-12)


WEIGHTS = {"separate": separate_weights, "product": product_weights, "equal": equal_weights}


class _Region:
    """The trust region of Eq. 2."""

    def __init__(self, problem: Problem, kind: str, size: float) -> None:
        self.lower, self.upper, self.kind, self.size = problem.lower, problem.upper, kind, size
        self.span = span = self.upper - self.lower
        # This shift makes each variable positive, as the reciprocals of Eq. 4 need.
        self.offset = np.where(self.lower > 0, 0.0, np.where(span > 0, span / 2, 1.0) - self.lower)
        self.last_move: Array | None = None

    def half_widths(self, centre: Array) -> Array:
        relative = np.minimum(centre + self.offset, self.span)
        return self.size * (relative if self.kind == "relative" else self.span) / 2

    def box(self, centre: Array) -> tuple[Array, Array]:
        half = self.half_widths(centre)
        return np.maximum(centre - half, self.lower), np.minimum(centre + half, self.upper)

    def resize(self, centre: Array, proposal: Array, error: float, gain: float | None) -> bool:
        """Shrink on arrival or on turning back, grow on a straight path; say if we arrived."""
        half = self.half_widths(centre)
        move = (proposal - centre) / np.where(half > 0, half, 1.0)
        off_bounds = np.minimum(proposal - self.lower, self.upper - proposal) > 1e-6 * half
        interior = not ((np.abs(move) > 1 - 1e-6) & off_bounds).any()
        direction = move / (np.linalg.norm(move) or 1.0)
        cosine = 1.0 if self.last_move is None else direction @ self.last_move
        self.last_move = direction
        grown, halved = min(1.5 * self.size, 1.0), 0.5 * self.size
        if gain is not None:  # away from all constraints a descent zigzags by nature
            self.size = grown if gain > 0.5 else self.size if gain > 0.1 else halved
        elif interior:
            self.size *= 0.25 if error < 0.01 * self.size else 0.5
        else:
            self.size = grown if cosine > 0.8 else self.size if cosine > 0 else halved
        return interior


class _Model:
    """The approximate problem of Eq. 2, fitted to the `known` designs near a centre."""

    def __init__(
        self, settings: MAM, region: _Region, centre: Evaluation, known: list[Evaluation]
    ) -> None:
        points = np.array([found.x for found in known])
        near = (np.abs(points - centre.x) <= REACH * region.half_widths(centre.x)).all(axis=1)
        responses = _responses(list(compress(known, near)))
        # A ratio is never negative, so a negative response is in a user's own units. Such a
        # constraint is divided by how fast it changes.
        spread = np.ptp(responses, axis=0)
        self.raw = (responses < 0).any(axis=0) & (spread > region.size)
        self.raw[0] = False
        self.units = np.where(self.raw, spread / region.size, 1.0)
        responses, self.at_centre = self._scaled(responses), self._scaled(_responses([centre])[0])

        self.centre, self.offset, self.n_predictions = centre.x, region.offset, 0
        self.scale = max(abs(centre.objective), spread[0]) or 1.0  # of the objective
        weights = WEIGHTS[settings.weights](responses, self.at_centre)
        taylor = self.at_centre if settings.taylor else None
        self.assembly = RegressorAssembly(self._relative(points[near]), responses, weights, taylor)

    def _scaled(self, responses: Array) -> Array:
        return np.where(self.raw, 1 + (responses - 1) / self.units, responses)

    def _relative(self, x: Array) -> Array:
        return (x + self.offset) / (self.centre + self.offset)

    def predict(self, x: Array) -> Array:
        self.n_predictions += 1
        return self.assembly.predict(self._relative(x))

    def accuracy(self, predicted: Array, found: Evaluation) -> tuple[float, float | None]:
        """Return the error at a new design, and the share of the promised fall that came true.

        The error covers the objective and the nearly active constraints. The share, or gain,
        is None near a constraint.
        """
        before, exact = self.at_centre, self._scaled(_responses([found])[0])
        errors, promised = np.abs(predicted - exact), before[0] - predicted[0]
        error = errors[1:][exact[1:] > 0.9].max(initial=errors[0] / self.scale)
        if max(before[1:].max(initial=0), exact[1:].max(initial=0)) > 0.9:
            return error, None
        return error, (before[0] - exact[0]) / promised if promised > 0 else 0.0

    def minimize(self, low: Array, high: Array, penalty: float) -> Array:
        """Solve Eq. 2 by SQP on the unit box, with a slack that pays for any violation.

        The slack, last among the variables `v`, keeps the problem solvable when no point of the
        region is feasible. The objective is scaled to change by about one over the region.
        """
        width = high - low

        def on_unit_box(function: Callable[[Array], Array]) -> Callable[[Array], Array]:
            # SQP asks twice at each point, for the objective and for the constraints.
            once = cache(lambda key: function(low + width * np.frombuffer(key).clip(0, 1)))
            return lambda v: once(v[:-1].tobytes())

        def slopes(x: Array) -> Array:
            return self.assembly.gradient(self._relative(x)) * width / (self.centre + self.offset)

        values, jacobian = on_unit_box(self.predict), on_unit_box(slopes)
        start = np.append((self.centre - low) / np.where(width > 0, width, 1.0), 0.0)
        first = values(start)
        violation = first[1:].max(initial=1.0) - 1
        change = max(np.abs(jacobian(start)[0]).sum(), 1e-12 * self.scale)
        step = max(min(change / self.scale, 1.0), violation, 1e-6)  # a slack that matters here
        price = penalty * step * self.scale / change
        start[-1] = violation / step
        norm = max(1.0, price * start[-1])
        ones = np.ones((len(first) - 1, 1))
        limits = {
            "type": "ineq",
            "fun": lambda v: (1 - values(v)[1:]) / step + v[-1],
            "jac": lambda v: np.concatenate([jacobian(v)[1:] / -step, ones], axis=1),
        }
        solution = scipy_minimize(
            lambda v: ((values(v)[0] - first[0]) / change + price * v[-1]) / norm,
            start,
            jac=lambda v: np.concatenate([jacobian(v)[0] / change, [price]]) / norm,
            method="SLSQP",
            bounds=[(0, 1)] * len(low) + [(0, None)],
            constraints=[limits] if len(ones) else [],
            options={"maxiter": 60, "ftol": 1e-9},
        )
        return np.clip(low + width * np.nan_to_num(solution.x[:-1], nan=0.5), low, high)


def _responses(analyses: list[Evaluation]) -> Array:
    """Eq. 1: a row per design, with the objective and then the constraints as ratios F <= 1."""
    ratios = np.array([found.constraints for found in analyses]) + 1
    return np.column_stack([[found.objective for found in analyses], ratios])
