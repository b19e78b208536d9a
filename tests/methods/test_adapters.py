"""Awkward problems for the outside solvers. The usual promises are in test_every_method.py."""

import numpy as np
import pytest

import structopt as so


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", ["cobyqa", "de", "cmaes", "pymoo_ga"])
@pytest.mark.parametrize("start", [[-0.9, 0.9], [0.9, -0.9]])
def test_responses_whose_squares_overflow(method, start):
    problem = so.Problem(
        lambda x: (np.exp(700 * x[0]), [np.exp(600 * x[1]) - 2]), [so.Real(-1, 1)] * 2
    )
    assert so.minimize(problem, method, start=start, max_analyses=250).feasible


def test_a_large_population_is_not_taken_for_a_stall():
    """SciPy asks for the constraints of all 5,100 designs, and then for all their objectives."""
    problem = so.Problem(lambda x: (x.sum(), [-1.0]), [so.Real(0, 1)] * 340)
    assert so.minimize(problem, "de", max_analyses=5200).stop_reason == "budget"
