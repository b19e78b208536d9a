"""The ten-bar truss of Dong et al. (2021), in kip, inch and pound."""

import numpy as np

from structopt.core import Array, Problem, Real
from structopt.mechanics import Truss
from structopt.problems.chain_rule import Chain

DENSITY = 0.1  # lb/in³
ALLOWABLE = np.array([25.0] * 8 + [75.0, 25.0])  # ksi
TRUSS = Truss(
    nodes=[(720, 360), (720, 0), (360, 360), (360, 0), (0, 360), (0, 0)],
    members=[(4, 2), (2, 0), (5, 3), (3, 1), (2, 3), (0, 1), (4, 3), (5, 2), (2, 1), (3, 0)],
    supports={4: "xy", 5: "xy"},
    loads={1: (0, -100), 3: (0, -100)},
    modulus=10_000,  # ksi; the stresses do not depend on it
    warn=False,  # the thinnest designs stretch absurdly
)
PER_AREA = DENSITY * TRUSS.lengths  # lb/in²


def ten_bar_truss(gradients: bool = False) -> Problem:
    """Minimize the weight of a two-bay cantilever truss (Dong et al. 2021, section 4.4).

    The variables are the ten areas. Stresses are limited to 25 ksi, and to 75 ksi in
    member 9. Loads, limits and bounds are printed. The numbering of the members is recalled,
    and confirmed by the Haftka column of the paper's Table 10.

    Parameters
    ----------
    gradients : bool
        Whether the problem offers its derivatives.
    """
    chain = Chain(
        lambda x: {"A": x},
        TRUSS.solve,
        ["stress"],
        lambda x, stress: (truss_weight(x), np.abs(stress) / ALLOWABLE - 1),
    )
    return Problem(
        chain.analyse,
        [Real(0.1, 12.7, f"x{i}", "in²") for i in range(1, 11)],
        truss_weight,
        name="ten_bar_truss",
        unit="lb",
        constraint_names=[f"stress in member {i}" for i in range(1, 11)],
        gradient=chain.gradient if gradients else None,
    )


def truss_weight(x: Array) -> float:
    """Return the weight, lb."""
    return float(PER_AREA @ x)


def truss_printed_form(x: Array) -> Array:
    """Return g1 to g10 as Table 10 lists them: stress less its limit, ksi."""
    return np.abs(TRUSS.solve(x).stress) - ALLOWABLE
