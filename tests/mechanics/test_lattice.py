import numpy as np
import pytest

from structopt.mechanics.laminate import Ply, layer_stiffnesses, ply_usage, skin_stiffness
from structopt.mechanics.lattice import buckling_load, mass, usages
from structopt.problems.shell import PLY, SHELL

# Called from Python, the formulas tell of the infinities that they rely on.
pytestmark = pytest.mark.filterwarnings("ignore:(divide by zero|invalid value):RuntimeWarning")
E, NU = 70e9, 0.3
METAL = Ply(E, E, E / (2 + 2 * NU), NU, 1, 1, 1, 1, 1, 1e-3)
LAYERS = layer_stiffnesses(PLY)


def matrix(s):
    return np.array([[s[0], s[2], 0], [s[2], s[1], 0], [0, 0, s[3]]])


def rotated(degrees):
    """Invert the ply's compliance, and turn it as a tensor."""
    compliance = matrix([1 / PLY.e1, 1 / PLY.e2, -PLY.nu12 / PLY.e1, 1 / PLY.g12])
    c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    turn = np.array(
        [[c * c, s * s, c * s], [s * s, c * c, -c * s], [-2 * c * s, 2 * c * s, c * c - s * s]]
    )
    return turn.T @ np.linalg.inv(compliance) @ turn


BY_CODE = {1: rotated(0), 2: (rotated(45) + rotated(-45)) / 2, 3: rotated(90)}


@pytest.mark.parametrize("code", BY_CODE)
def test_layer_stiffness_is_the_rotated_tensor(code):
    assert matrix(LAYERS[code]) == pytest.approx(BY_CODE[code], abs=1)


@pytest.mark.parametrize("core", [0.0, 0.02])
def test_isotropic_skins_match_the_plate_formulas(core):
    a, d = skin_stiffness(np.array([1.0, 2, 3, 0]), layer_stiffnesses(METAL), 1e-3, core)
    plane = E / (1 - NU**2) * np.array([1, 1, NU, (1 - NU) / 2])
    assert a == pytest.approx(plane * 6e-3)
    assert d == pytest.approx(plane * ((core + 6e-3) ** 3 - core**3) / 12)


def test_a_quasi_isotropic_laminate_is_isotropic_in_its_plane():
    a, _ = skin_stiffness(np.array([1.0, 2, 2, 3]), LAYERS, PLY.thickness, 0.0)
    assert a[0] == pytest.approx(a[1])
    assert a[3] == pytest.approx((a[0] - a[2]) / 2)


def test_bending_stiffness_is_the_integral_through_the_wall():
    codes, h, core = [3, 1, 2, 1], PLY.thickness, 1e-3
    z = core / 2 + (np.arange(4000) + 0.5) * h / 1000
    integral = 2 * sum(BY_CODE[codes[3 - k // 1000]] * z[k] ** 2 for k in range(4000)) * h / 1000
    _, d = skin_stiffness(np.array(codes, dtype=float), LAYERS, h, core)
    assert matrix(d) == pytest.approx(integral, rel=1e-6, abs=1e-9)


@pytest.mark.parametrize(
    "stress, strength",
    [([1, 0], 1500e6), ([-1, 0], 1340e6), ([0, 1], 57e6), ([0, -1], 212e6)],
)
def test_a_ply_is_used_up_at_each_of_its_strengths(stress, strength):
    along, across, _ = np.linalg.solve(rotated(0), [*stress, 0]) * strength
    assert ply_usage(PLY, LAYERS, 1, along, across) == pytest.approx(1)
    assert ply_usage(PLY, LAYERS, 3, across, along) == pytest.approx(1)


def test_opposite_strains_shear_a_diagonal_ply():
    half = 68e6 / 7.17e9 / 2
    assert ply_usage(PLY, LAYERS, 2, -half, half) == pytest.approx(1)


@pytest.mark.parametrize("all_modes", [False, True])
def test_an_isotropic_cylinder_buckles_at_the_classical_load(all_modes):
    a, d = skin_stiffness(np.ones(2), layer_stiffnesses(METAL), 1e-3, 0.0)
    classical = E * 4e-3**2 / (2.0 * np.sqrt(3 * (1 - NU**2)))
    assert buckling_load(a, d, 2.0, all_modes) == pytest.approx(classical)


def test_the_lowest_mode_is_that_of_a_search_over_wave_numbers():
    rng = np.random.default_rng(0)
    m, n = np.meshgrid(np.geomspace(0.02, 300, 500), np.append(0, np.geomspace(0.1, 300, 400)))
    for _ in range(12):
        a, d = skin_stiffness(rng.integers(1, 4, 5) * 1.0, LAYERS, PLY.thickness, rng.random() / 99)
        c = np.linalg.inv(matrix(a))
        bending = d[0] * m**4 + (2 * d[2] + 4 * d[3]) * m**2 * n**2 + d[1] * n**4
        stretching = c[1, 1] * m**4 + (2 * c[0, 1] + c[2, 2]) * m**2 * n**2 + c[0, 0] * n**4
        loads = bending / m**2 + m**2 / stretching
        assert 1 <= loads.min() / buckling_load(a, d, 1.0, True) < 1.002
        assert 1 <= loads[0].min() / buckling_load(a, d, 1.0, False) < 1.002


def test_the_skins_weigh_as_much_as_two_tubes():
    h, core = 4 * PLY.thickness, 0.03
    tubes = (1 + h) ** 2 - 1 + (1 + 2 * h + core) ** 2 - (1 + h + core) ** 2
    assert mass(SHELL._replace(rib_share=0.0), 4, core) == pytest.approx(2100 * 1.5 * np.pi * tubes)


def test_axial_ribs_share_the_load_with_axial_plies_like_parallel_springs():
    stiffness = 2 * 0.0923 * 0.01 * 45e9 + 2 * 3 * PLY.thickness * 181e9
    rib, skin, *_ = usages(SHELL, np.ones(3), 0.0, 0.01, 1e6, False)
    assert rib == pytest.approx(1e6 / stiffness * 45e9 / 240e6)
    assert skin == pytest.approx(1e6 / stiffness * 181e9 / 1340e6)
