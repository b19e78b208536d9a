"""The classic plane truss of 200 bars, in kip, inch and pound."""

from itertools import pairwise

import numpy as np

from structopt.core import Array, Choice, Problem, Real
from structopt.mechanics import Load, Truss

MODULUS, DENSITY, ALLOWABLE = 30_000.0, 0.283, 10.0  # ksi, lb/in³, ksi
AREAS = (  # in²
    *(0.1, 0.347, 0.44, 0.539, 0.954, 1.081, 1.174, 1.333, 1.488, 1.764, 2.142, 2.697, 2.8),
    *(3.131, 3.565, 3.813, 4.805, 5.952, 6.572, 7.192, 8.525, 9.3, 10.85, 13.33, 14.29, 17.17),
    *(19.18, 23.68, 28.08, 33.7),
)
Joint = tuple[int, int]  # half bays from the left, and half storeys from the top


def truss_200(catalogue: bool = False, gradients: bool = False) -> Problem:
    """Minimize the weight of a plane truss of 200 bars in 29 groups, under three load cases.

    The truss is 960 in wide and 1,800 in tall: four bays by five storeys, on two pinned legs.
    The first case is 1 kip to the right on each left node, the second 10 kip downwards on each
    node of the five vertical lines, and the third both together. Stresses are limited to 10 ksi.
    E is 30,000 ksi, and the density 0.283 lb/in³.

    All these data are recalled from the literature, where the optimum is about 25,445 lb.

    Parameters
    ----------
    catalogue : bool
        Choose each area from 30 values, and not freely between 0.1 and 20 in².
    gradients : bool
        Whether the problem offers its derivatives.
    """
    truss, latest = structure(), {}
    per_area = DENSITY * truss.group_lengths

    def weight(x: Array) -> float:
        return float(per_area @ x)

    def analyse(x: Array) -> tuple[float, Array]:
        latest["solution"] = solution = truss.solve(x)
        return weight(x), np.abs(solution.stress).ravel() / ALLOWABLE - 1

    def gradient(x: Array) -> tuple[Array, Array]:
        solution = latest["solution"]  # of `x`, the design analysed last
        jacobian = np.sign(solution.stress)[..., None] * solution.derivative("A").stress
        return per_area, np.ascontiguousarray(jacobian).reshape(-1, len(x)) / ALLOWABLE

    labels = [f"A{group}" for group in range(1, 30)]
    return Problem(
        analyse,
        [Choice(AREAS, a, "in²") if catalogue else Real(0.1, 20, a, "in²") for a in labels],
        weight,
        name="truss_200",
        unit="lb",
        constraint_names=[f"stress in bar {i}, case {c}" for c in (1, 2, 3) for i in range(1, 201)],
        gradient=gradient if gradients else None,
    )


def structure() -> Truss:
    """Return the truss, with its groups numbered from the top."""
    bars: dict[tuple[Joint, Joint], int] = {}
    lines = range(0, 9, 2)
    for storey in range(5):
        top, middle, bottom = range(2 * storey, 2 * storey + 3)
        chord, upper, inner = (0, 1, 2) if storey == 0 else range(5 * storey + 1, 5 * storey + 4)
        lower, diagonals = 5 * storey + 4, 5 * storey + 5
        bars |= {((a, top), (b, top)): chord for a, b in pairwise(lines)}
        bars |= {((a, middle), (a + 1, middle)): 3 if a in (0, 7) else inner for a in range(8)}
        for level, group in ((top, upper), (bottom, lower)):
            bars |= {((a, level), (a, middle)): group for a in lines}
            slants = ((a + side, a) for a in range(1, 8, 2) for side in (-1, 1))
            bars |= {((a, level), (b, middle)): diagonals for a, b in slants}
    bars |= {((a, 10), (b, 10)): 26 for a, b in pairwise(lines)}
    bars |= {((a + s, 10), (a, 11)): 27 if s else 28 for a in (2, 6) for s in (-2, 0, 2)}

    joints = sorted({joint for bar in bars for joint in bar}, key=lambda joint: joint[::-1])
    number = {joint: n for n, joint in enumerate(joints)}
    wind = np.array([(float(a == 0), 0.0) for a, _ in joints])
    gravity = np.array([(0.0, -10.0 * (a in lines and level < 11)) for a, level in joints])
    return Truss(
        nodes=[(120 * a, 1800 - 144 * level if level < 11 else 0) for a, level in joints],
        members=[(number[start], number[end]) for start, end in bars],
        supports={number[2, 11]: "xy", number[6, 11]: "xy"},
        loads={"wind": Load(wind), "gravity": Load(gravity), "both": Load(wind + gravity)},
        modulus=MODULUS,
        groups=np.array(list(bars.values())),
        warn=False,
    )
