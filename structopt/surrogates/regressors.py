"""The bank of regressors of Dong et al. (2021), and their assembly into one model."""

import numpy as np

from structopt.core import Array

POWERS = np.array([1.0, 2.0, -1.0, -2.0])[:, None]  # Eq. 4: phi_1 to phi_4
CUTOFF = 1e-12  # the regressors are nearly alike in a small region, so their assembly needs it


class RegressorAssembly:
    """Models of several responses, each a fitted sum of five or six fitted regressors.

    Parameters
    ----------
    points : ndarray, shape (n_points, n_variables)
        Positive, and divided by the centre of the region, which thus lies at all ones.
    responses, weights : ndarray, shape (n_points, n_responses)
    centre : ndarray, shape (n_responses,), optional
        The true responses at the centre. They add the Taylor regressor of Eq. 7: a plane
        through these values, with a gradient from the same weighted fit.
    """

    def __init__(
        self, points: Array, responses: Array, weights: Array, centre: Array | None = None
    ) -> None:
        values, root = responses.T, np.sqrt(weights.T)
        if (root == root[0]).all():  # as in Eq. 8; one decomposition then serves every response
            root = root[:1]
        self.positive = values.min(axis=1) > 0  # the product is fitted in logarithms
        logarithms = np.log(np.where(self.positive[:, None], values, 1.0))

        # Eq. 3, for the five regressors at once. Each term is zero at the centre, for conditioning.
        columns = np.ones((5, 1, len(points), 1 + points.shape[1]))
        columns[:, 0, :, 1:] = [points**power - 1 for power in POWERS] + [np.log(points)]
        fitted = _fit(columns, np.array([values] * 4 + [logarithms]), root)
        self.sums, self.product = fitted[:4].swapaxes(0, 1).copy(), fitted[4]
        self.plane = np.zeros_like(self.product)
        if centre is not None:
            self.plane = np.column_stack([centre, _fit(points - 1, values - centre[:, None], root)])

        # Eqs. 5 and 6: the regressors become the columns of a second fit.
        self.shares = _fit(self._regressors(points).swapaxes(0, 1), values, root)

    def predict(self, x: Array) -> Array:
        """Return the responses at `x`, shape (n_responses,)."""
        return (self.shares * self._regressors(x)).sum(axis=1)

    def gradient(self, x: Array) -> Array:
        """Return the derivatives at `x`, shape (n_responses, n_variables)."""
        slopes = self.sums[:, :, 1:] * POWERS * x ** (POWERS - 1)
        return (
            np.einsum("rl,rln->rn", self.shares[:, :4], slopes)
            + (self.shares[:, 4] * self._product(x))[:, None] * self.product[:, 1:] / x
            + self.shares[:, 5:] * self.plane[:, 1:]
        )

    def _product(self, x: Array) -> Array:
        return self.positive * np.exp(np.minimum(_linear(self.product, np.log(x)), 200.0))

    def _regressors(self, x: Array) -> Array:
        """Return their values at one design or at many, shape (..., n_responses, 6)."""
        terms = x[..., None, None, :] ** POWERS - 1
        values = np.empty((*x.shape[:-1], len(self.sums), 6))
        values[..., :4] = self.sums[:, :, 0] + (self.sums[:, :, 1:] * terms).sum(axis=-1)
        values[..., 4] = self._product(x)
        values[..., 5] = _linear(self.plane, x - 1)
        return values


def _linear(coefficients: Array, terms: Array) -> Array:
    return coefficients[:, 0] + (coefficients[:, 1:] @ terms[..., None])[..., 0]


def _fit(columns: Array, values: Array, root_weights: Array) -> Array:
    """Solve one weighted least-squares problem per row of `values`, by singular values."""
    matrices = root_weights[:, :, None] * columns
    norms = np.linalg.norm(matrices, axis=-2)
    norms[norms == 0] = 1.0
    left, singular, right = np.linalg.svd(matrices / norms[..., None, :], full_matrices=False)
    kept = singular > CUTOFF * singular[..., :1]
    projected = np.einsum("...pk,...p->...k", left, root_weights * values)
    solved = projected * kept / np.where(kept, singular, 1)
    return np.einsum("...kn,...k->...n", right, solved) / norms
