import numpy as np
import pytest

import structopt as so
from structopt.mechanics import Truss
from structopt.problems import warren
from structopt.problems.beam import optimal_widths

INDUSTRIAL = np.array([95, 105, 130, 110, 4, 26, 4, 19, 410, 4145.0])
TRIVIAL = np.array([95, 130, 130, 135, 4, 20, 4, 15, 410, 4145.0])


def random_designs(problem, count):
    return problem.from_unit(np.random.default_rng(0).random((count, len(problem.variables))))


@pytest.mark.parametrize("name, theirs, step", [("sickle", "g6", -1), ("himmelblau", "g4", 1)])
def test_the_test_functions_are_those_of_pymoo(name, theirs, step):
    from pymoo.problems import get_problem

    problem = so.problems.get(name)
    x = random_designs(problem, 50)
    f, g = problem.analyse_many(x)
    outside = get_problem(theirs).evaluate(x[:, ::step], return_as_dictionary=True)
    assert f == pytest.approx(outside["F"][:, 0])
    assert np.array_equal(np.sort(g) > 0, np.sort(outside["G"]) > 0)


@pytest.mark.parametrize(
    "name, x, objective",
    [
        ("sickle", [0.84296079, 14.095], -6961.8139),
        ("himmelblau", [78, 33, 29.995256025682, 45, 36.775812905788], -30665.539),
    ],
)
def test_two_constraints_are_active_at_the_known_optima(name, x, objective):
    check = so.problems.get(name).evaluate(x)
    assert check.feasible and check.objective == pytest.approx(objective, abs=5e-4)
    assert (np.abs(check.constraints) < 1e-6).sum() == 2


def test_the_beams_front_runs_from_the_bound_to_the_bending_limit():
    beam, (first, last) = so.problems.get("supported_beam"), optimal_widths()
    assert (first, last) == pytest.approx((0.2598076, 0.45))
    for d1 in np.linspace(first, last, 9):
        assert beam.evaluate([d1, first / d1]).feasible
        assert not beam.evaluate([d1, 0.999 * first / d1]).feasible
    assert beam.evaluate([0.451, first / 0.451]).constraints[0] > 0
    assert beam.evaluate([0, 1]).failed


def test_the_beams_ratios_are_those_of_beam_theory():
    q, span, stress, modulus, b, h = 15, 3000, 3, 25e3, 180, 450
    beam = so.problems.get("supported_beam", psi_sigma=q / span / stress, psi_e=q / span / modulus)
    sag = 5 * q * span**4 / (384 * modulus * b * h**3 / 12)
    bending, shear = q * span**2 / 8 / (b * h**2 / 6), 1.5 * q * span / 2 / (b * h)
    assert beam.evaluate([b / span, h / span]).constraints + 1 == pytest.approx(
        [bending / stress, 3**0.5 * shear / stress, sag / (span / 250)]
    )


def test_the_industrial_trusses_have_the_printed_weights_and_deflection():
    """The model was calibrated to these numbers, so this guards it and does not verify it."""
    truss = so.problems.get("warren_truss")
    for x, weight in [(TRIVIAL, 3.189), (INDUSTRIAL, 3.092)]:
        check = truss.evaluate(x)
        assert check.feasible and check.objective == pytest.approx(weight, abs=5e-4)
    deflections = warren.respond(INDUSTRIAL).deflections
    assert deflections.max() == pytest.approx(39.8, abs=0.05)
    assert deflections[[12, 28]] == pytest.approx(deflections.max())  # lower nodes 7 and 15


def test_the_web_that_the_paper_rejects_buckles():
    truss, x = so.problems.get("warren_truss"), INDUSTRIAL.copy()
    x[[2, 6]] = 105, 5
    worst = truss.evaluate(x).constraints.argmax()
    assert truss.constraint_names[worst] == "buckling in the inner diagonals"


@pytest.mark.parametrize("supports, far_end", [("pinned", "xy"), ("roller", "y")])
def test_the_truss_agrees_with_the_general_solver(supports, far_end):
    girder = warren.GIRDER
    for x in random_designs(so.problems.get("warren_truss"), 10):
        response = warren.respond(x, supports)
        assert response.loads.sum() == pytest.approx(19e5 + 9810 * response.weight)
        nodes = np.column_stack([girder.x, warren.levels(x)])
        loads = {node: (0, -load) for node, load in enumerate(response.loads)}
        truss = Truss(nodes, girder.members, {0: "xy", 40: far_end}, loads, 210e3)
        solution = truss.solve(warren.tubes(x, warren.GROUP_OF).area)
        assert response.forces == pytest.approx(solution.axial_force, rel=1e-6, abs=1e-2)
        assert response.deflections == pytest.approx(-solution.displacement[:, 1], rel=1e-6)


def test_impossible_trusses_fail_and_bad_options_are_named():
    truss = so.problems.get("warren_truss")
    assert truss.evaluate([*INDUSTRIAL[:8], 0, 4000]).failed
    assert truss.evaluate([5, *INDUSTRIAL[1:]]).failed
    with pytest.raises(ValueError, match="Did you mean 'roller'"):
        so.problems.get("warren_truss", supports="rollers")
    with pytest.raises(ValueError, match="psi_e must be above zero"):
        so.problems.get("supported_beam", psi_e=0)
