"""The method of moving asymptotes (Svanberg 1987).

At each design, every response is replaced by a sum of one convex term per variable,

    r + Σ p_i / (U_i - x_i) + q_i / (x_i - L_i),

which has the response's value and gradient there. The *asymptotes* L and U set the curvature.
They close in on a variable that oscillates, and retreat from one that keeps its direction.
The approximate problem is convex and separable, so it is solved through its dual.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import Bounds, minimize
from scipy.sparse import csr_array

from structopt.core import Array, Evaluation, Method, Problem, Real, Run
from structopt.core.errors import check_count, check_number, check_positive

NEAREST, FARTHEST = 1e-6, 10.0  # the limits of an asymptote's distance, as shares of the range
CLEARANCE = 0.1  # a step leaves this share of the distance to an asymptote
BOTH_SIDES, FLOOR = 1e-3, 1e-9  # keep p and q above zero, so that each term is strictly convex
PRICE = 1e4  # of a unit of violation, where the approximate limits cannot all be met
MARGIN = 1e-7  # aim this far inside each limit
DIFFERENCE = 1e-7  # of the range, where the problem has no gradient
SPARSE = 10  # a large matrix is kept sparse if at most one entry in so many is not zero
RETREATS = 10  # halvings of a step whose analysis fails


@dataclass(frozen=True, kw_only=True)
class MMA(Method):
    """Svanberg's method of moving asymptotes, for real variables.

    An iteration costs one analysis and one gradient. Without a gradient, it costs one more
    analysis per variable. The formulas and the default factors are those of Svanberg's own program
    of 2007. Unlike it, we scale the responses, let the asymptotes come nearer, and solve the dual
    by a quasi-Newton method.

    Parameters
    ----------
    reach : float
        The first distance of the asymptotes, as a share of each variable's range.
    shrink, grow : float
        The factors on that distance after a variable has turned round, or kept its direction.
    tolerance : float
        The run ends when no variable moves by this share of its range.
    max_iterations : int

    Examples
    --------
    >>> import structopt as so
    >>> result = so.minimize(so.problems.get("ten_bar_truss", gradients=True), "mma")
    >>> result.feasible, round(result.objective, 1)
    (True, 1497.6)
    """

    handles = (Real,)

    reach: float = 0.5
    shrink: float = 0.7
    grow: float = 1.2
    tolerance: float = 1e-7
    max_iterations: int = 300

    def __post_init__(self) -> None:
        check_positive("reach", self.reach)
        check_number("shrink", self.shrink, 0.01, 1)
        check_number("grow", self.grow, 1, 100)
        check_positive("tolerance", self.tolerance)
        check_count("max_iterations", self.max_iterations)

    def default_budget(self, problem: Problem) -> int:
        """Allow for every iteration, with differences."""
        return self.max_iterations * (len(problem.variables) + 1)

    def search(self, run: Run) -> str:
        """Solve one approximate problem after another, until the design stands still."""
        low, high = run.problem.lower, run.problem.upper
        span = np.where(high > low, high - low, 1.0)
        while (found := run.analyse(run.sample(1)[0])).failed:
            pass
        distance, step = np.full(len(span), self.reach), np.zeros(len(span))
        multipliers = np.zeros(len(found.constraints))
        for iteration in range(1, self.max_iterations + 1):
            x, run.details["iterations"] = found.x, iteration
            values, jacobian = _scaled(found, _derivatives(run, found) * span)
            box = (low - x) / span, (high - x) / span
            before = step
            step, multipliers = propose(values, jacobian, distance, box, multipliers)
            if np.abs(step).max() < self.tolerance and (found.feasible or not step.any()):
                return "converged" if found.feasible else "stalled"
            for _ in range(RETREATS):
                if not (found := run.analyse(x + step * span)).failed:
                    break
                step, distance = step / 2, distance / 2
            else:
                return "stalled"
            distance = self.move_asymptotes(distance, step, before)
        return "max_iterations"

    def move_asymptotes(self, distance: Array, step: Array, before: Array) -> Array:
        """Return the asymptotes' next distance from the design, given its last two steps."""
        factor = np.select([step * before < 0, step * before > 0], [self.shrink, self.grow], 1.0)
        return np.clip(factor * distance, NEAREST, FARTHEST)


def propose(
    values: Array, jacobian: Array, distance: Array, box: tuple[Array, Array], multipliers: Array
) -> tuple[Array, Array]:
    """Return the step that solves the approximate problem, and its Lagrange multipliers.

    Parameters
    ----------
    values : ndarray, shape (1 + m,)
        The objective and the constraints at the design.
    jacobian : ndarray, shape (1 + m, n)
        Their derivatives.
    distance : ndarray, shape (n,)
        From the design to either asymptote.
    box : pair of ndarray, shape (n,)
        The least and the greatest step that the bounds allow.
    multipliers : ndarray, shape (m,)
        A first guess.

    Returns
    -------
    step : ndarray, shape (n,)
    multipliers : ndarray, shape (m,)
    """
    reach = np.minimum((1 - CLEARANCE) * distance, 0.5)
    low, high = np.maximum(box[0], -reach), np.minimum(box[1], reach)

    def terms(step: Array) -> tuple[Array, Array]:
        """Return the changes of d² / (U - x) and d² / (x - L), whose derivatives are +1 and -1."""
        return distance * step / (distance - step), -distance * step / (distance + step)

    def least(p: Array, q: Array) -> Array:
        """Minimize p / (U - x) + q / (x - L): its derivative vanishes here."""
        p, q = np.sqrt(p), np.sqrt(q)
        return distance * (q - p) / (q + p)

    return solve_dual(values, jacobian, terms, least, (low, high), multipliers, BOTH_SIDES)


def solve_dual(
    values: Array,
    jacobian: Array,
    terms: Callable[[Array], tuple[Array, Array]],
    least: Callable[[Array, Array], Array],
    box: tuple[Array, Array],
    multipliers: Array,
    both_sides: float = 0.0,
    accuracy: float = 1e-9,
) -> tuple[Array, Array]:
    """Solve a problem whose responses are ``values + p @ rising + q @ falling``.

    p holds the positive derivatives, q the negative ones; ``terms(step)`` gives the rising and
    the falling term of each variable. For given multipliers the Lagrangian splits into one
    function per variable, whose minimum is ``least(p, q)``. The multipliers that make this
    minimum greatest give the step, and the gradient by them is the approximate constraints.
    """
    pq = _coefficients(jacobian, both_sides)
    reachable = values + pq @ np.concatenate([terms(box[1])[0], terms(box[0])[1]]) > 0
    near = np.append(True, reachable[1:])  # the objective, and the limits that a step can reach
    values, pq = values[near], pq[near]
    if not pq.shape[0] * pq.shape[1] > SPARSE * pq.nnz > 10_000:
        pq = pq.toarray()  # a sparse matrix pays only where most limits concern few variables
    transposed = pq.T

    def step_for(prices: Array) -> Array:
        sums = transposed @ np.concatenate([[1.0], prices])
        return least(*sums.reshape(2, -1)).clip(*box)

    def negative_dual(prices: Array) -> tuple[float, Array]:
        responses = values + pq @ np.concatenate(terms(step_for(prices)))
        return -(responses[0] + prices @ responses[1:]), -responses[1:]

    prices, multipliers = multipliers[near[1:]], np.zeros(len(multipliers))
    if len(prices):
        options = {"ftol": 1e-15, "gtol": accuracy, "maxiter": 200}
        settings = {"method": "L-BFGS-B", "bounds": Bounds(0, PRICE), "options": options}
        prices = multipliers[near[1:]] = minimize(negative_dual, prices, jac=True, **settings).x
    return step_for(prices), multipliers


def _coefficients(jacobian: Array, both_sides: float) -> csr_array:
    """Return p and q side by side, shape (1 + m, 2 n); the objective's are at least `FLOOR`."""
    moving = jacobian != 0
    moving[0] = True
    rows, columns = np.divmod(np.flatnonzero(moving), size := jacobian.shape[1])
    slopes = jacobian[rows, columns]
    extra = both_sides * np.abs(slopes) + FLOOR * (rows == 0)
    entries = np.maximum([slopes, -slopes], 0) + extra
    places = np.tile(rows, 2), np.append(columns, size + columns)
    pq = csr_array((entries.ravel(), places), shape=(len(jacobian), 2 * size))
    pq.eliminate_zeros()
    return pq


def _scaled(found: Evaluation, jacobian: Array) -> tuple[Array, Array]:
    """Give every response a gradient of length one, so that one `PRICE` suits them all."""
    lengths = np.linalg.norm(jacobian, axis=1)
    lengths[lengths == 0] = 1.0
    return np.append(0.0, found.constraints + MARGIN) / lengths, jacobian / lengths[:, None]


def _derivatives(run: Run, found: Evaluation) -> Array:
    """Return the problem's own gradient, or else differences in one batch; shape (1 + m, n)."""
    if (exact := run.gradient(found.x)) is not None:
        return exact
    x, low, high = found.x, run.problem.lower, run.problem.upper
    free = np.flatnonzero(high > low)
    steps = DIFFERENCE * (high - low) * np.where(high - x > x - low, 1, -1)
    objectives, constraints = run.analyse_many((x + np.diag(steps))[free])
    changes = np.column_stack([objectives - found.objective, constraints - found.constraints])
    jacobian = np.zeros((changes.shape[1], len(x)))
    jacobian[:, free] = np.nan_to_num(changes).T / steps[free]  # a failed difference counts as flat
    return jacobian
