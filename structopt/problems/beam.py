"""The simply supported beam of Rosso et al. (2021), without dimensions."""

import numpy as np

from structopt.core import FEASIBLE, AnalysisError, Array, Problem, Real, check_positive
from structopt.core.errors import check_flag

PSI_SIGMA, PSI_E = 0.2, 0.002


def supported_beam(
    psi_sigma: float = PSI_SIGMA,
    psi_e: float = PSI_E,
    width: float = 1.5,
    depth: float = 1.0,
    strict: bool = False,
) -> Problem:
    """Minimize the section of a rectangular beam under uniform load (Rosso et al. 2021, Eq. 14).

    The variables are the width and the depth over the span: d1 = b / L and d2 = h / L. The bending
    and the shear stress are limited, and so is the deflection, to L / 250. The exponents that
    Eq. 14 omits are those of Eqs. 9 and 10.
    With the defaults, every design on the shear limit from d1 = 0.2598 to 0.45 is optimal, at
    0.2598076. A section with no width or no depth counts as a failed analysis.

    Parameters
    ----------
    psi_sigma : float
        q / (L σ), for the load q per length and the allowable stress σ (Eq. 13), as printed.
    psi_e : float
        q / (L E), for Young's modulus E. The default is calibrated to Table 4: with the
        printed 0.2 no design within the bounds is feasible.
    width, depth : float
        The upper bounds of the variables.
    strict : bool
        Add the tolerance on feasibility, 1e-6, to each constraint, so that no design counts as
        feasible beyond a limit. Table 4 has more digits than the tolerance would leave.
    """
    check_flag("strict", strict)
    for name, value in dict(psi_sigma=psi_sigma, psi_e=psi_e, width=width, depth=depth).items():
        check_positive(name, value)

    def analyse_many(x: Array) -> tuple[Array, Array]:
        d1, d2 = x.T
        with np.errstate(divide="ignore", over="ignore"):
            bending = 3 / 4 * psi_sigma / (d1 * d2**2)
            shear = 3 * 3**0.5 / 4 * psi_sigma / (d1 * d2)
            deflection = 625 / 16 * psi_e / (d1 * d2**3)
        return d1 * d2, np.array([bending, shear, deflection]).T - 1 + strict * FEASIBLE

    def analyse(x: Array) -> tuple[Array, Array]:
        if x.min() <= 0:
            raise AnalysisError("The section needs a positive width and depth.")
        return analyse_many(x)

    return Problem(
        analyse,
        [Real(0, width, "d1"), Real(0, depth, "d2")],
        lambda x: x[0] * x[1],
        name="supported_beam",
        constraint_names=["bending", "shear", "deflection"],
        analyse_many=analyse_many,
    )


def optimal_widths(psi_sigma: float = PSI_SIGMA) -> tuple[float, float]:
    """Return the two ends of the front of optima, on which d1 d2 equals the first (Eq. 17).

    The shear limit meets the bound d2 = 1 at the first (Eq. 16), and the bending limit at the
    second (Eq. 15). The deflection limit is taken to be inactive.
    """
    return 3 * 3**0.5 / 4 * psi_sigma, 9 / 4 * psi_sigma
