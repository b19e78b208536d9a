import numpy as np
import pytest

import structopt as so

ROOT = np.sqrt(2)
OPTIMA = {  # design, objective and active constraints, from the benchmark literature
    "spring": ([0.051689061, 0.356717741, 11.288965], 0.01266523, [0, 1]),
    "pressure_vessel": ([0.77816864, 0.38464916, 40.319619, 200], 5885.3328, [0, 1, 2]),
    "welded_beam": ([0.20572964, 3.4704887, 9.0366239, 0.20572964], 1.7248523, [0, 1, 2, 6]),
    "ten_bar_truss": (
        [7.9, 0.1, 8.1, 3.9, 0.1, 0.1, 4.1 * ROOT, 3.9 * ROOT, 2.6 * ROOT, 0.1 * ROOT],
        1497.6,
        [0, 1, 2, 3, 5, 6, 7, 9],
    ),
}


@pytest.mark.parametrize("name", OPTIMA)
def test_the_known_optimum_is_feasible_and_on_its_limits(name):
    x, objective, active = OPTIMA[name]
    check = so.problems.get(name).evaluate(x)
    assert check.feasible
    assert check.objective == pytest.approx(objective, rel=1e-6)
    assert np.flatnonzero(check.constraints > -1e-6).tolist() == active


def test_a_spring_without_a_bore_fails_instead_of_dividing_by_zero():
    assert so.problems.get("spring").evaluate([0.5, 0.5, 5]).failed
