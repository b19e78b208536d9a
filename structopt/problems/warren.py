"""The Warren truss of Rosso et al. (2021), in newton, millimetre and tonne."""

from dataclasses import dataclass

import numpy as np

from structopt.core import AnalysisError, Array, Problem, Real, check_option
from structopt.mechanics import Load, Truss, TrussSolution
from structopt.mechanics.eurocode3 import IMPERFECTION, SquareTube, axial_resistances
from structopt.mechanics.warren_girder import WarrenGirder
from structopt.problems.chain_rule import Chain

SPAN, BAYS = 20_000.0, 20
MODULUS, YIELD_STRESS = 210_000.0, 275.0  # MPa
DENSITY = 7.85e-9  # t/mm³
GRAVITY = 9810.0  # N/t
NODE_LOAD = 100_000.0  # N: 100 kN/m over a bay
PARTIAL_FACTOR = 1.1
DEFLECTION_LIMIT = SPAN / 500

GIRDER = WarrenGirder(BAYS, SPAN, MODULUS)
GROUPS = ("lower chord", "upper chord", "inner diagonals", "end diagonals")
CHECKS = ("tension", "compression", "buckling")
GROUP_OF = np.array([0, 1] * (BAYS - 1) + [0, 3] + [2] * (2 * BAYS - 2) + [3])  # by member
_BY_GROUP = np.argsort(GROUP_OF, kind="stable")
_GROUP_STARTS = np.searchsorted(GROUP_OF[_BY_GROUP], range(len(GROUPS)))
_FALL = (np.abs(np.arange(BAYS) - (BAYS - 1) / 2) - 0.5) / (BAYS / 2 - 1)  # 0 mid-span, 1 at ends
LIVE_LOADS = np.array([0.0] + [0.0, NODE_LOAD] * (BAYS - 1) + [0.0, 0.0])


@dataclass(frozen=True, eq=False)
class WarrenResponse:
    """The analysis of a design; designs stacked in rows give each array a first axis.

    Attributes
    ----------
    weight : ndarray, shape ()
        Tonnes.
    loads, deflections : ndarray, shape (41,)
        Downward, in N and mm, by node of `GIRDER`.
    forces : ndarray, shape (79,)
        N, by member of `GIRDER`; tension is positive.
    ratios : ndarray, shape (3, 79)
        Force over resistance in each of the `CHECKS`; negative where the force is reversed.
    """

    weight: Array
    loads: Array
    deflections: Array
    forces: Array
    ratios: Array

    @property
    def constraints(self) -> Array:
        """Eq. 21: each check on the worst bar of each group, then the deflection; shape (13,)."""
        worst = np.maximum.reduceat(self.ratios[..., _BY_GROUP], _GROUP_STARTS, axis=-1)
        sag = np.abs(self.deflections).max(axis=-1, keepdims=True) / DEFLECTION_LIMIT
        return np.concatenate([worst.reshape(*sag.shape[:-1], -1), sag], axis=-1) - 1


def warren_truss(
    supports: str = "pinned", self_weight: bool = True, curve: str = "a", gradients: bool = False
) -> Problem:
    """Minimize the weight of a 79-bar bridge truss of 20 m span (Rosso et al. 2021, section 6).

    The variables (Eq. 19) are the widths and the wall thicknesses of the square tubes of the
    lower chord, the upper chord, the inner diagonals and the two end diagonals, then the
    heights of the upper chord at its ends and at mid-span. Each group is checked to Eurocode 3
    for tension, compression and buckling, and the deflection is limited to 40 mm.

    Span, load, steel, limits and bounds are printed. The code's formulas are recalled, and the
    buckling length is assumed to be the bar's. The upper chord's shape, straight on each side,
    and the default supports, self-weight and buckling curve are calibrated to the printed weights
    and deflection.

    Parameters
    ----------
    supports : {"pinned", "roller"}
        A pin at each end, or a pin and a roller.
    self_weight : bool
        Whether the bars' weight is added to the load.
    curve : {"a0", "a", "b", "c", "d"}
        The buckling curve.
    gradients : bool
        Whether the problem offers its derivatives. It is then solved by the stiffness method.
    """
    check_option("kind of supports", supports, ("pinned", "roller"))
    check_option("buckling curve", curve, IMPERFECTION)
    chain = _by_stiffness(supports, self_weight, curve) if gradients else None

    def analyse_many(x: Array) -> tuple[Array, Array]:
        response = respond(x, supports, self_weight, curve)
        return response.weight, response.constraints

    def analyse(x: Array) -> tuple[Array, Array]:
        if x.min() <= 0 or (x[:4] < 2 * x[4:8]).any():
            raise AnalysisError("Every size must be positive, and every tube two walls wide.")
        return chain.analyse(x) if chain else analyse_many(x)

    return Problem(
        analyse,
        [Real(60, 360, f"B{i}", "mm") for i in range(1, 5)]
        + [Real(4, 30, f"s{i}", "mm") for i in range(1, 5)]
        + [Real(50, SPAN, name, "mm") for name in ("Hmin", "Hmax")],
        warren_weight,
        name="warren_truss",
        unit="t",
        constraint_names=[f"{c} in the {group}" for c in CHECKS for group in GROUPS]
        + ["deflection"],
        analyse_many=None if chain else analyse_many,
        gradient=chain.gradient if chain else None,
    )


def _by_stiffness(supports: str, self_weight: bool, curve: str) -> Chain:
    """State the same problem with the general `Truss`, which has sensitivities."""

    def inputs(x: Array) -> dict[str, Array]:
        return {"A": tubes(x).area, "nodes": np.column_stack([GIRDER.x, levels(x)])}

    def checks(x: Array, forces: Array, displacement: Array) -> tuple[float, Array]:
        ratios = _ratios(forces, tubes(x, GROUP_OF), GIRDER.lengths(levels(x)), curve)
        weight = np.array(warren_weight(x))
        return float(weight), WarrenResponse(
            weight, LIVE_LOADS, -displacement[:, 1], forces, ratios
        ).constraints

    truss = Truss(
        np.column_stack([GIRDER.x, GIRDER.levels(np.full(BAYS, SPAN / 10))]),
        GIRDER.members,
        {0: "xy", 2 * BAYS: "xy" if supports == "pinned" else "y"},
        Load(np.outer(LIVE_LOADS, [0, -1]), self_weight=self_weight * GRAVITY * DENSITY),
        MODULUS,
        groups=GROUP_OF,
        warn=False,
    )

    def solve(x: Array) -> TrussSolution:
        return truss.solve(inputs(x)["A"], nodes=inputs(x)["nodes"])

    return Chain(inputs, solve, ["axial_force", "displacement"], checks)


def tubes(x: Array, groups: Array | slice = slice(None)) -> SquareTube:
    """Return the sections of the four groups, or of the listed ones."""
    return SquareTube(x[..., :4][..., groups], x[..., 4:8][..., groups], YIELD_STRESS)


def levels(x: Array) -> Array:
    """Return the height of every node, mm."""
    low, high = x[..., 8:9], x[..., 9:10]
    return GIRDER.levels(high - (high - low) * _FALL)


def warren_weight(x: Array) -> float:
    """Return the weight, t (Eq. 20)."""
    return float(DENSITY * tubes(x).area[GROUP_OF] @ GIRDER.lengths(levels(x)))


def respond(
    x: Array, supports: str = "pinned", self_weight: bool = True, curve: str = "a"
) -> WarrenResponse:
    """Analyse one design, shape (10,), or many, shape (n_designs, 10)."""
    y, bars = levels(x), tubes(x, GROUP_OF)
    lengths, areas = GIRDER.lengths(y), bars.area
    masses = DENSITY * areas * lengths
    loads = LIVE_LOADS + self_weight * GRAVITY * GIRDER.lump(masses)
    forces, deflections = GIRDER.solve(y, areas, loads, pinned=supports == "pinned")
    ratios = _ratios(forces, bars, lengths, curve)
    return WarrenResponse(masses.sum(axis=-1), loads, deflections, forces, ratios)


def _ratios(forces: Array, bars: SquareTube, lengths: Array, curve: str) -> Array:
    tension, squash, buckling = axial_resistances(bars, lengths, MODULUS, curve, PARTIAL_FACTOR)
    return np.stack([forces / tension, -forces / squash, -forces / buckling], axis=-2)
