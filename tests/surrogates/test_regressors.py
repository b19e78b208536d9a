import numpy as np
import pytest
from scipy.optimize import approx_fprime

from structopt.surrogates.regressors import RegressorAssembly

SHAPES = [
    lambda x: 2 + x @ [1, -3, 2],
    lambda x: 2 + x**2 @ [1, -3, 2],
    lambda x: 2 + (1 / x) @ [1, -3, 2],
    lambda x: 2 + x**-2 @ [1, -3, 2],
    lambda x: 2 * np.prod(x ** np.array([1.5, -3, 0.5]), axis=-1),
]


def fit(functions, taylor, seed=0):
    rng = np.random.default_rng(seed)
    points = rng.uniform(0.7, 1.3, (12, 3))
    responses = np.column_stack([f(points) for f in functions])
    centre = np.array([f(np.ones(3)) for f in functions]) if taylor else None
    return RegressorAssembly(points, responses, rng.uniform(0.1, 1, responses.shape), centre)


@pytest.mark.parametrize("taylor", [False, True])
def test_each_shape_of_the_bank_is_recovered_exactly(taylor):
    x = np.array([0.8, 1.2, 1.1])
    assert fit(SHAPES, taylor).predict(x) == pytest.approx([f(x) for f in SHAPES], rel=1e-8)


@pytest.mark.parametrize("seed", range(3))
def test_the_gradient_is_that_of_the_prediction(seed):
    model = fit([lambda x: np.exp(np.sin(3 * x).sum(axis=-1))], True, seed)
    x = np.array([0.9, 1.1, 1.05])
    slopes = approx_fprime(x, lambda x: model.predict(x)[0], 1e-7)
    assert model.gradient(x)[0] == pytest.approx(slopes, rel=1e-3, abs=1e-3)
