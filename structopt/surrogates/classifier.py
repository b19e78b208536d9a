"""A support vector machine that tells feasible designs from infeasible ones."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from structopt.core import Array
from structopt.surrogates.kernel import kernel_sums, left_factor, right_factor
from structopt.surrogates.smo import SMO


@dataclass(frozen=True, eq=False)
class FeasibilityClassifier:
    """The score bias + Σ weight × exp(-gamma |point - support vector|²), positive if feasible.

    Attributes
    ----------
    support_vectors : ndarray, shape (n_support, n_variables)
    weights : ndarray, shape (n_support,)
    bias, gamma : float

    Examples
    --------
    >>> points = np.array([[0.0], [0.4], [0.6], [1.0]])
    >>> machine = FeasibilityClassifier.train(points, points[:, 0] > 0.5, 100, gamma=12)
    >>> machine.accepts(np.array([[0.45], [0.55]]))
    array([False,  True])
    """

    support_vectors: Array
    weights: Array
    bias: float
    gamma: float

    @classmethod
    def train(cls, points: Array, feasible: Array, regularization: float, gamma: float) -> Self:
        """Find the widest soft margin between the two classes.

        Parameters
        ----------
        points : ndarray, shape (n_points, n_variables)
            Scaled to the unit box.
        feasible : ndarray of bool, shape (n_points,)
            With one class only there is no boundary to learn, and every point is accepted.
        regularization, gamma : float
            The price C of a point on the wrong side of the margin, and the kernel's sharpness.
        """
        return cls.retrain(SMO(regularization, gamma), points, feasible)

    @classmethod
    def retrain(cls, solver: SMO, points: Array, feasible: Array) -> Self:
        """Train as `train` does, but start where the `solver` stopped.

        The `points` must begin with those that it has seen. Their labels may have changed.
        """
        if feasible.all() or not feasible.any():
            return cls(points[:0], np.empty(0), 1.0, solver.gamma)
        weights, bias = solver.fit(points, np.where(feasible, 1.0, -1.0))
        support = np.flatnonzero(weights != 0)
        return cls(points[support], weights[support], bias, solver.gamma)

    @cached_property
    def _right(self) -> Array:
        return right_factor(self.support_vectors)

    def score(self, points: Array) -> Array:
        """Return the score of each point; the margin runs from -1 to 1."""
        return kernel_sums(left_factor(points, self.gamma), self._right, self.weights) + self.bias

    def accepts(self, points: Array) -> Array:
        """Say which points are taken to be feasible."""
        return self.score(points) >= 0
