import numpy as np
import pytest

from structopt.mechanics import Truss
from structopt.mechanics.warren_girder import WarrenGirder


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("pinned", [True, False])
@pytest.mark.parametrize("bays", [1, 2, 7, 20])
def test_statics_agree_with_the_stiffness_method_on_any_girder(bays, pinned):
    rng = np.random.default_rng(bays)
    girder = WarrenGirder(bays, span=3.0 * bays, modulus=200.0)
    y = girder.levels(rng.uniform(1, 6, (5, bays)))
    areas, loads = rng.uniform(1, 9, (5, 4 * bays - 1)), rng.normal(size=y.shape)
    forces, deflections = girder.solve(y, areas, loads, pinned)
    supports = {0: "xy", 2 * bays: "xy" if pinned else "y"}
    for i in range(5):
        down = {node: (0, -load) for node, load in enumerate(loads[i])}
        nodes = np.column_stack([girder.x, y[i]])
        truss = Truss(nodes, girder.members, supports, down, 200.0, warn=False)  # any proportions
        solution = truss.solve(areas[i])
        assert girder.lengths(y[i]) == pytest.approx(truss.lengths)
        assert forces[i] == pytest.approx(solution.axial_force, abs=1e-8)
        assert deflections[i] == pytest.approx(-solution.displacement[:, 1], abs=1e-8)
