"""The composite lattice shell of Gantovnik et al. (2003), in newtons, metres and kilograms."""

import math

import numpy as np

from structopt.core import Array, CompiledProblem, Integer, Real, check_option, check_positive
from structopt.core.compiled import in_place
from structopt.mechanics.laminate import AXIAL, EMPTY, HOOP, Ply, layer_stiffnesses
from structopt.mechanics.lattice import Shell, mass, usages

GENES, FEWEST_PLIES = 7, 2
# T300/5208. The paper's Table 1 gives all but the thickness, which is recalled as the usual one.
PLY = Ply(181e9, 10.3e9, 7.17e9, 0.28, 1500e6, 57e6, 1340e6, 212e6, 68e6, thickness=0.125e-3)
SHELL = Shell(
    radius=1.0,
    length=1.5,
    density=2100.0,
    rib_modulus=45e9,
    rib_shear_modulus=1e9,
    rib_strength=240e6,
    rib_share=0.0923,  # calibrated: it gives the printed design its printed mass
    ply=PLY,
    layers=layer_stiffnesses(PLY),
)


def lattice_shell(buckling: str = "axisymmetric", load: float = 1e6) -> CompiledProblem:
    """Minimize the mass of a rib-stiffened composite cylinder (Gantovnik et al. 2003, section 6).

    Seven genes give the plies of each skin from the outside in: 1 is 0°, 2 is ±45°, 3 is 90°, and
    0 is no ply. A skin of fewer than two plies is filled up with 0° plies. Then come the ribs'
    angle in degrees and their height in metres. Materials, sizes and bounds are printed. The paper
    omits its structural model, so the four constraints are ours.

    This is a test problem and no safe design model. By default it checks axisymmetric buckling
    only, and it never allows for imperfections or for transverse shear of the rib layer.

    Parameters
    ----------
    buckling : {"axisymmetric", "all"}
        The modes of general buckling that count.
    load : float
        The axial compression, N/m.
    """
    check_option("buckling", buckling, ("axisymmetric", "all"))
    check_positive("load", load)
    genes = [Integer(EMPTY, HOOP, f"v{k + 1}") for k in range(GENES)]
    return CompiledProblem(
        analyse_shells,
        close_gaps,
        [load, buckling == "all"],
        [*genes, Real(5, 85, "phi", "°"), Real(0.001, 0.1, "H", "m")],
        ["rib strength", "skin strength", "rib buckling", "general buckling"],
        cost=shell_mass,
        name="lattice_shell",
        unit="kg",
    )


def shell_mass(x: Array) -> float:
    """Return the mass, kg."""
    plies = max(int(np.count_nonzero(x[:GENES])), FEWEST_PLIES)
    return mass.py_func(SHELL, plies, float(x[GENES + 1]))


@in_place
def close_gaps(designs: Array) -> None:
    """Move each design's empty genes to the right, and fill a skin that is too thin."""
    for i in range(len(designs)):
        plies = 0
        for k in range(GENES):
            gene, designs[i, k] = designs[i, k], EMPTY
            designs[i, plies] = gene
            plies += gene != EMPTY
        for k in range(plies, FEWEST_PLIES):
            designs[i, k] = AXIAL


@in_place
def analyse_shells(constants: Array, designs: Array, responses: Array) -> None:
    """Write the mass and the four constraints of each design; `constants` hold the options."""
    load, all_modes = constants[0], constants[1] != 0
    for i in range(len(designs)):
        angle, height = math.radians(designs[i, GENES]), designs[i, GENES + 1]
        plies = 0
        for k in range(GENES):
            plies += designs[i, k] != EMPTY
        responses[i, 0] = mass(SHELL, plies, height) if height >= 0 else math.nan
        used = usages(SHELL, designs[i, :GENES], angle, height, load, all_modes)
        for j in range(4):
            responses[i, 1 + j] = used[j] - 1
