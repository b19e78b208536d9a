"""A beam with as many variables as one likes, in newton and centimetre."""

import numpy as np

from structopt.core import Array, Problem, Real, check_count

LENGTH, LOAD, MODULUS = 500.0, 50_000.0, 2e7
ALLOWABLE, SLENDEREST, DEFLECTION_LIMIT = 14_000.0, 20.0, 2.5


def stepped_cantilever(segments: int = 5, gradients: bool = False) -> Problem:
    """Minimize the volume of a cantilever of equal segments, each with its own rectangular section.

    The beam is 500 cm long and carries 50 kN at its tip, with E = 200 GPa. The variables are the
    widths b (1 to 100 cm) from the wall outwards, and then the depths h (5 to 100 cm). In each
    segment the bending stress is limited to 140 MPa, and h / b to 20. The tip may deflect by
    2.5 cm. The problem is Vanderplaats's, and its data are recalled. It is convex in the
    logarithms of the variables, so it has one optimum: 63,704.47 cm³ with 50 segments.

    Parameters
    ----------
    segments : int
        There are twice as many variables.
    gradients : bool
        Whether the problem offers its derivatives.
    """
    check_count("segments", segments, most=2500)
    length = LENGTH / segments
    arm = LENGTH - length * np.arange(segments)  # from the tip to each segment's inner end
    flexibility = 4 * LOAD * (arm**3 - (arm - length) ** 3) / MODULUS  # by virtual work

    def volume(x: Array) -> float:
        return float(length * x[:segments] @ x[segments:])

    def ratios(b: Array, h: Array) -> tuple[Array, Array, Array]:
        """Return each segment's stress, slenderness and share of the deflection, over the limit."""
        stress, deflection = 6 * LOAD * arm / (b * h**2), flexibility / (b * h**3)
        return stress / ALLOWABLE, h / b / SLENDEREST, deflection / DEFLECTION_LIMIT

    def analyse(x: Array) -> tuple[float, Array]:
        stress, slenderness, deflection = ratios(x[:segments], x[segments:])
        return volume(x), np.concatenate([stress, slenderness, [deflection.sum()]]) - 1

    def gradient(x: Array) -> tuple[Array, Array]:
        b, h = np.split(x, 2)
        i, slopes = np.arange(segments), np.zeros((2 * segments + 1, 2 * segments))
        # Each ratio is proportional to 1 / b, and to a power of h.
        places = i, segments + i, np.full(segments, -1)  # the deflection has one row, the last
        for rows, ratio, power in zip(places, ratios(b, h), (-2, 1, -3), strict=True):
            slopes[rows, i], slopes[rows, segments + i] = -ratio / b, power * ratio / h
        return length * np.append(h, b), slopes

    numbers = range(1, segments + 1)
    variables = [Real(1, 100, f"b{i}", "cm") for i in numbers]
    variables += [Real(5, 100, f"h{i}", "cm") for i in numbers]
    names = [f"{kind} of segment {i}" for kind in ("stress", "slenderness") for i in numbers]
    return Problem(
        analyse,
        variables,
        volume,
        name="stepped_cantilever",
        unit="cm³",
        constraint_names=[*names, "deflection"],
        gradient=gradient if gradients else None,
    )
