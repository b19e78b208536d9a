import numpy as np
import pytest

import structopt as so
from structopt.methods.ranking import best_first, merits


@pytest.mark.parametrize("method", ["pso", "firefly"])
def test_finds_a_mixed_optimum_that_lies_on_a_bound(method):
    """Least a + n + t with a n t >= 4: (4, 2, 0.5) costs 6.5, and (8/3, 3, 0.5) costs 37/6."""
    variables = [so.Real(1, 9), so.Integer(1, 3), so.Choice([0.1, 0.2, 0.5])]
    problem = so.Problem(lambda x: (x.sum(), [4 / x.prod() - 1]), variables)
    result = so.minimize(problem, method, max_analyses=2000)
    assert result.x == pytest.approx([8 / 3, 3, 0.5], rel=1e-3)


def test_ranking_with_and_without_a_penalty():
    objectives, constraints = np.array([5, 1, np.nan, 4.0]), np.array([[-1], [0.5], [np.nan], [0]])
    assert best_first(merits(objectives, constraints, None)).tolist() == [3, 0, 1, 2]
    assert merits(objectives, constraints, 2.0)[:, 1].tolist() == [5, 2, np.inf, 4]


def test_slsqp_does_not_claim_convergence_at_an_infeasible_point():
    problem = so.Problem(lambda x: (x[0], [1.0]), [so.Real(0, 1)])
    assert so.minimize(problem, "slsqp").stop_reason == "stalled"
