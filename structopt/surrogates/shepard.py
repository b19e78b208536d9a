"""The modified quadratic Shepard interpolant, for any number of variables and responses.

Each data point, or node, carries a quadratic that passes through it and fits its neighbours. The
interpolant blends these, with weights that fall to zero at a distance from the node called its
reach. The method and its constants in two variables are Renka's (ACM Algorithm 660). Where that
adds neighbours or refuses the data, as on a line, we put a small ridge on the fit.

Each node keeps a list of its neighbours, and is fitted only when a query needs it. So adding data
is cheap.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from structopt.core import Array
from structopt.core.compiled import copy, in_place, inlined

SPARE_FIT = 8  # a quadratic fits this many more neighbours than it has terms: 13 in two variables
SPARE_REACH = 14  # and its weight covers this many more: 19
SAME = 1e-9  # points closer than this are one point
RIDGE = 1e-12


class Nodes(NamedTuple):
    """The data and the quadratics of the interpolant.

    Attributes
    ----------
    points : ndarray, shape (n_nodes, n_variables)
    values : ndarray, shape (n_nodes, n_responses)
    coefficients : ndarray, shape (n_nodes, n_responses, n_terms)
        Of the linear terms, the squares, and the products if there is room for them.
    neighbours, squares : ndarray, shape (n_nodes, n_neighbours)
        The nearest nodes in order, and their squared distances; infinite where one is missing.
    reach, fitted : ndarray, shape (n_nodes,)
    apart, near : ndarray, shape (n_nodes,)
        The squared distances from the latest query or new node, and room for a list of nodes.
    work : ndarray, shape (n_terms + 1, n_terms + n_responses)
        Room for the normal equations of a fit, and for one more row.
    """

    points: Array
    values: Array
    coefficients: Array
    neighbours: Array
    squares: Array
    reach: Array
    fitted: Array
    apart: Array
    near: Array
    work: Array

    @classmethod
    def blank(cls, count: int, variables: int, responses: int, products: bool = True) -> "Nodes":
        """Make room for `count` nodes, whose quadratics may lack the `products` of variables."""
        terms = 2 * variables + products * math.comb(variables, 2)
        lists = count, terms + SPARE_REACH + 1
        return cls(
            points=np.zeros((count, variables)),
            values=np.zeros((count, responses)),
            coefficients=np.zeros((count, responses, terms)),
            neighbours=np.zeros(lists, np.uint32),
            squares=np.zeros(lists),
            reach=np.zeros(count),
            fitted=np.zeros(count, bool),
            apart=np.zeros(count),
            near=np.zeros(count, np.uint32),
            work=np.zeros((terms + 1, terms + responses)),
        )


@inlined
def part(nodes: Nodes, first: int, last: int) -> Nodes:
    """Return a view of some rows, so that several interpolants can share one set of arrays."""
    at = slice(first, last)
    data = nodes.points[at], nodes.values[at], nodes.coefficients[at]
    states = nodes.reach[at], nodes.fitted[at], nodes.apart[at], nodes.near[at]
    return Nodes(*data, nodes.neighbours[at], nodes.squares[at], *states, nodes.work)


@inlined
def _measure(nodes: Nodes, x: Array) -> None:
    """Write the squared distances from `x` into ``nodes.apart``."""
    points, apart = nodes.points, nodes.apart
    if points.shape[1] == 2:  # written out, this common case compiles to vector instructions
        x0, x1 = x[0], x[1]
        for i in range(len(points)):
            apart[i] = (points[i, 0] - x0) ** 2 + (points[i, 1] - x1) ** 2
        return
    for i in range(len(points)):
        total = 0.0
        for j in range(len(x)):
            total += (points[i, j] - x[j]) ** 2
        apart[i] = total


@in_place
def nearby(nodes: Nodes, x: Array, radii: Array) -> np.int64:
    """List in ``nodes.near`` the nodes whose reach, or whose entry of `radii`, covers `x`.

    Return how many they are.
    """
    _measure(nodes, x)
    near, count = nodes.near, np.uint64(0)
    for i in range(len(near)):
        near[i] = nodes.apart[i] <= (max(nodes.reach[i], radii[i]) + SAME) ** 2
    for i in range(len(near)):  # this needs no `if`, whose outcome the processor cannot foresee
        covers, near[count] = near[i], i
        count += covers
    return np.int64(count)


@inlined
def _radius(squares: Array, k: int) -> float:
    """Return the distance to neighbour k; if that is missing, 5 % more than to the last one."""
    for last in range(k, -1, -1):
        if squares[last] < math.inf:
            return math.sqrt(squares[last] * (1.0 if last == k else 1.1))
    return 0.0


@inlined
def _enlist(nodes: Nodes, node: int, other: int, square: float) -> None:
    """Put `other` among a node's neighbours. Of two equally near ones, the later comes first."""
    neighbours, squares = nodes.neighbours[node], nodes.squares[node]
    k = len(squares)
    while k > 0 and (squares[k - 1] > square or (squares[k - 1] == square and other > node)):
        k -= 1
        if k + 1 < len(squares):
            neighbours[k + 1], squares[k + 1] = neighbours[k], squares[k]
    if k < len(squares):
        neighbours[k], squares[k] = other, square
        nodes.reach[node] = _radius(squares, len(squares) - 1)
        nodes.fitted[node] &= k > nodes.coefficients.shape[2] + SPARE_FIT


@in_place
def admit(nodes: Nodes) -> None:
    """Introduce the last node, which is new, to the others."""
    new = len(nodes.points) - 1
    _measure(nodes, nodes.points[new])
    nodes.squares[new] = math.inf
    for i in range(new - 1, -1, -1):  # a search's latest points tend to be the nearest
        for node, other in ((i, new), (new, i)):
            if SAME**2 < nodes.apart[i] <= nodes.squares[node, -1]:
                _enlist(nodes, node, other, nodes.apart[i])


@inlined
def _terms(row: Array, count: int, terms: int) -> None:
    """Extend the `count` entries that begin `row` by their squares, then their products."""
    term = 2 * count
    for a in range(count):
        row[count + a] = row[a] ** 2
        for b in range(a if terms > 2 * count else 0):
            row[term] = row[a] * row[b]
            term += 1


@inlined
def _fit(nodes: Nodes, node: int) -> None:
    """Find a node's quadratic by weighted least squares."""
    (_, responses, terms), variables = nodes.coefficients.shape, nodes.points.shape[1]
    points, values, system, row = nodes.points, nodes.values, nodes.work, nodes.work[terms]
    neighbours, squares = nodes.neighbours[node], nodes.squares[node]
    radius, width = _radius(squares, terms + SPARE_FIT), terms + responses
    for a in range(terms):
        for b in range(width):
            system[a, b] = RIDGE * (a == b)
    for k in range(terms + SPARE_FIT):
        if squares[k] == math.inf:
            break
        for j in range(variables):
            row[j] = (points[neighbours[k], j] - points[node, j]) / radius
        _terms(row, variables, terms)
        for j in range(responses):
            row[terms + j] = values[neighbours[k], j] - values[node, j]
        weight = (radius / math.sqrt(squares[k]) - 1) ** 2
        for a in range(terms):
            factor = weight * row[a]
            for b in range(width):
                system[a, b] += factor * row[b]
    for pivot in range(terms):  # Gauss and Jordan; the last columns are the right sides
        for a in range(terms):
            if a != pivot:
                factor = system[a, pivot] / system[pivot, pivot]
                for b in range(pivot + 1, width):
                    system[a, b] -= factor * system[pivot, b]
    for a in range(terms):
        unit = radius if a < variables else radius**2
        for j in range(responses):
            nodes.coefficients[node, j, a] = system[a, terms + j] / system[a, a] / unit
    nodes.fitted[node] = True


@in_place
def interpolate(nodes: Nodes, count: np.int64, x: Array, answer: Array) -> bool:
    """Write the responses at `x` into `answer`; return False if no node reaches that far.

    `count` is what `nearby` has just returned for `x`.
    """
    points, values, coefficients, _, _, reach, fitted, apart, near, work = nodes
    terms, row, total = coefficients.shape[2], work[-1], 0.0
    answer[:] = 0.0
    for i in near[:count]:
        if apart[i] <= SAME**2:
            copy(values[i], answer)
            return True
        if apart[i] >= reach[i] ** 2:
            continue
        if not fitted[i]:
            _fit(nodes, i)
        weight = (1 / math.sqrt(apart[i]) - 1 / reach[i]) ** 2
        total += weight
        if terms == 5:  # two variables, written out for speed
            u, v = x[0] - points[i, 0], x[1] - points[i, 1]
            for j in range(len(answer)):
                a = coefficients[i, j]
                linear = values[i, j] + a[0] * u + a[1] * v
                answer[j] += weight * (linear + a[2] * u**2 + a[3] * v**2 + a[4] * (u * v))
            continue
        for j in range(len(x)):
            row[j] = x[j] - points[i, j]
        _terms(row, len(x), terms)
        for j in range(len(answer)):
            quadratic = values[i, j]
            for term in range(terms):
                quadratic += coefficients[i, j, term] * row[term]
            answer[j] += weight * quadratic
    for j in range(len(answer)):
        answer[j] /= total
    return total > 0


def shepard(points: ArrayLike, values: ArrayLike, queries: ArrayLike) -> Array:
    """Interpolate scattered data. Distances are Euclidean, so scale the variables to about one.

    Parameters
    ----------
    points : array_like, shape (n_points, n_variables)
    values : array_like, shape (n_points,) or (n_points, n_responses)
        Of a point that is given twice, the first value counts.
    queries : array_like, shape (n_queries, n_variables)

    Returns
    -------
    ndarray, shape (n_queries,) or (n_queries, n_responses)
        NaN where a query lies beyond the reach of every point.

    Examples
    --------
    >>> shepard([[0], [1], [2], [3]], [0, 1, 4, 9], [[1.5], [50]]).round(6).tolist()
    [2.25, nan]
    """
    x, y, at = (np.array(part, dtype=float, order="C") for part in (points, values, queries))
    if x.ndim != 2 or x.size == 0 or at.shape[1:] != x.shape[1:]:
        raise ValueError(
            f"points and queries need a row each and the same columns, not shapes {x.shape} "
            f"and {at.shape}."
        )
    if y.ndim not in (1, 2) or len(y) != len(x):
        raise ValueError(f"values needs a row for each of {len(x)} points, not shape {y.shape}.")
    if not all(np.isfinite(part).all() for part in (x, y, at)):
        raise ValueError("points, values and queries must be finite.")
    x, distinct = np.unique(x, axis=0, return_index=True)
    y = y[distinct]
    nodes = Nodes.blank(len(x), x.shape[1], y[0].size)
    nodes.points[:], nodes.values[:] = x, y.reshape(len(x), -1)
    for count in range(len(x)):
        admit(part(nodes, 0, count + 1))
    answers = np.empty((len(at), y[0].size))
    for query, answer in zip(at, answers, strict=True):
        interpolate(nodes, nearby(nodes, query, nodes.reach), query, answer)
    return answers.reshape(len(at), *y.shape[1:])
