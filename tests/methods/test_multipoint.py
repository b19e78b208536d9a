import numpy as np
import pytest

import structopt as so
from structopt.methods.multipoint import product_weights, separate_weights
from structopt.problems.machine_parts import vessel_cost, vessel_printed_form

KNOWN = {  # the optima of the benchmark literature, and the most analyses we allow
    "spring": (0.01266523279, 200),
    "pressure_vessel": (5885.332774, 200),
    "welded_beam": (1.724852309, 150),
    "ten_bar_truss": (1497.6, 450),
}


@pytest.mark.parametrize("name", KNOWN)
def test_emam_finds_the_known_optimum_from_random_starts(name):
    optimum, analyses = KNOWN[name]
    runs = so.run_seeds(so.problems.get(name), "emam", 10)
    assert (runs["feasible"] & (abs(runs["objective"] / optimum - 1) <= 1e-4)).sum() >= 9
    assert runs["n_analyses"].median() <= analyses


@pytest.mark.parametrize("method", ["mam", "emam", "slsqp"])
@pytest.mark.parametrize(
    "analyse, bounds, optimum",
    [
        (lambda x: (x[0] - 1) ** 2 + (x[1] + 2) ** 2 - 5, [(-5, 5), (-5, 5)], -5),
        (lambda x: (-x[0] - x[1], [x @ x - 1]), [(-2, 2), (0, 3)], -np.sqrt(2)),
        (lambda x: x @ x, [(-3, 0), (0, 2), (-1, 1)], 0),
        (lambda x: (x[0] + x[1], [1000.5 - x[0]]), [(1000, 1001), (2, 2)], 1002.5),
        (lambda x: (x[0], [1e-4 * (1 - x[0])]), [(0.5, 3)], 0.99),
    ],
)
def test_problems_of_a_user(method, analyse, bounds, optimum):
    """The last has a tiny constraint, feasible to 1e-6 down to 0.99 and exactly from 1."""
    result = so.minimize(so.Problem(analyse, [so.Real(*b) for b in bounds]), method)
    assert result.feasible
    assert result.objective == pytest.approx(optimum, abs=0.011 if optimum == 0.99 else 1e-4)


def test_constraints_may_come_in_their_own_units():
    variables = so.problems.get("pressure_vessel").variables
    problem = so.Problem(lambda x: (vessel_cost(x), vessel_printed_form(x)), variables)
    runs = so.run_seeds(problem, "emam", 5)
    assert runs["feasible"].all()
    assert runs["objective"].median() == pytest.approx(KNOWN["pressure_vessel"][0], rel=1e-4)


def test_an_iteration_costs_five_more_analyses_than_variables():
    result = so.minimize(so.problems.get("ten_bar_truss"), "mam", max_iterations=3)
    assert (result.n_analyses, result.stop_reason) == (1 + 3 * 15, "max_iterations")


def test_weights_follow_equations_8_and_9():
    responses = np.array([[4.0, 0.5, 0.8], [1.0, 1.0, 0.95], [4.0, 2.0, 0.5]])
    product = product_weights(responses, responses[0])[:, 0]
    assert product / product[0] == pytest.approx([1, 1.1**4 * 1.05**4, 2.0**-5])
    separate = separate_weights(responses, responses[0])
    assert separate[:, 0] == pytest.approx([1 / 8, 1, 1 / 8])
    assert separate[:, 1] == pytest.approx([0.5**4 / 8, 1, 2.0**-4 / 8])
