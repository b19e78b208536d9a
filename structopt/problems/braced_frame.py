"""The 135-member steel frame of Hasançebi and Kazemzadeh Azad (2014), in kN, m and t.

The paper prints the counts of members, groups and load combinations, and the kind of bracing.
The dimensions are calibrated to its five weights, and the place of the braces to the feasibility
of its designs. Material, loads and limits are recalled from related work, and were not tuned.
"""

from functools import cache
from itertools import pairwise, product

import numpy as np

from structopt.core import Array, Choice, Problem, check_option
from structopt.mechanics import LRFD, Frame, FrameSolution, Load, w_shapes
from structopt.mechanics.lrfd import section_records

XS, YS, LEVELS = (0.0, 5.0, 10.0, 15.0, 20.0), (0.0, 5.0, 10.0), (0.0, 5.0, 8.5, 12.0)
GROUPS = (
    *(f"{place} columns" for place in ("corner", "long-side", "short-side", "inner")),
    *(f"beams of floor {floor}" for floor in (1, 2, 3)),
    *(f"braces of storey {storey}" for storey in (1, 2, 3)),
)
BRACED_BAYS = {  # each by its two corners in plan
    "end bays": [((x, y), (x + 5, y)) for x in (0, 15) for y in (0, 10)],
    "middle bays": [((x, y), (x + 5, y)) for x in (5, 10) for y in (0, 10)],
    "short sides": [((x, y), (x, y + 5)) for x in (0, 20) for y in (0, 5)],
}
MODULUS, YIELD_STRESS, DENSITY, GRAVITY = 200e6, 248.2e3, 7.85, 9.81  # kPa, kPa, t/m³, m/s²
DEAD, LIVE = (20.0, 20.0, 15.0), (12.0, 12.0, 7.0)  # kN/m on every beam, by floor
BASE_SHEAR, EXPONENT = 0.15, 1.025  # the share of the dead load; the power of the height
QUAKES = {  # per kN of level force; the eccentric ones act 5 % of the plan off centre
    "Ex": (1, 0, 0, 0, 0, 0),
    "Eex": (1, 0, 0, 0, 0, -0.5),
    "Ey": (0, 1, 0, 0, 0, 0),
    "Eey": (0, 1, 0, 0, 0, 1.0),
}
COMBINATIONS = {
    "1.4D": {"D": 1.4},
    "1.2D + 1.6L": {"D": 1.2, "L": 1.6},
    **{f"1.2D + 0.5L + {quake}": {"D": 1.2, "L": 0.5, quake: 1.0} for quake in QUAKES},
    **{f"0.9D + {quake}": {"D": 0.9, quake: 1.0} for quake in QUAKES},
}
DRIFT_LIMIT, ROOF_LIMIT = 1 / 400, 0.03  # of the storey's height; m


def frame_135(bracing: str = "end bays", hinged: bool = True, order: str = "area") -> Problem:
    """Minimize the weight of a three-storey braced frame (Hasançebi and Kazemzadeh Azad 2014).

    The variables are the W shapes of ten groups of members. Under ten load combinations, each
    element meets the AISC-LRFD limits on interaction and shear, each storey drifts at most
    1/400 of its height, and the roof moves at most 30 mm. An element is a member, or half of a
    beam that braces meet at midspan, so the 135 members make 147 elements.

    The model is our reconstruction. The counts and the kind of bracing are printed. The dimensions
    are calibrated to the five printed weights, and the place of the braces to the feasibility of
    the printed designs. The material, the loads and the limits are recalled from related work.

    Parameters
    ----------
    bracing : {"end bays", "middle bays", "short sides"}
        Where the braces stand. The columns turn their strong axis to the unbraced direction.
    hinged : bool
        Whether the braces are hinged, or else rigidly joined.
    order : {"area", "catalogue"}
        How the shapes are listed: by area, or as in AISC's tables, by depth and then by weight.
        The designs are the same, but a search that steps through the list meets other neighbours.
    """
    check_option("order", order, ("area", "catalogue"))
    model = building(bracing, hinged)
    names = list(model.shapes)
    if order == "catalogue":
        names.sort(key=lambda name: [float(number) for number in name[1:].split("X")])
    elements = [f"element {i} ({GROUPS[group]})" for i, group in enumerate(model.frame.group)]
    return Problem(
        model.analyse,
        [Choice(names, group) for group in GROUPS],
        model.weight,
        name="frame_135",
        unit="t",
        constraint_names=[
            *(f"{check} in {name}" for check in ("interaction", "shear") for name in elements),
            *(f"drift of storey {storey} along {axis}" for storey in (1, 2, 3) for axis in "xy"),
            *(f"roof displacement along {axis}" for axis in "xy"),
        ],
    )


class Building:
    """The frame with its loads and checks. A design `x` names a W shape for each group."""

    def __init__(self, bracing: str, hinged: bool) -> None:
        from structopt.mechanics.compiled_frame import CompiledFrame  # numba is slow to import

        check_option("bracing", bracing, BRACED_BAYS)
        sway = "x" if bracing == "short sides" else "y"
        self.frame = frame = _frame(bracing, hinged, sway)
        self.shapes = w_shapes("m")
        beams = np.flatnonzero((frame.group >= 4) & (frame.group < 7))
        # The problem is defined by checks of each element on its own, at five stations.
        self.checks = LRFD(frame, YIELD_STRESS, restrained=beams, sway=sway, spans=False)
        centres = np.flatnonzero((frame.nodes[:, :2] == (10, 5)).all(axis=1))
        # A storey drifts by the difference of two centres, and the roof moves against the ground.
        roof = frame.floors[-1]
        self._upper = np.append(centres[1:], roof)
        self._lower = np.append(centres[:-1], np.full(len(roof), centres[0]))
        self._limits = np.append(DRIFT_LIMIT * np.diff(LEVELS), ROOF_LIMIT)[:, None]
        self._firsts = np.arange(len(self._limits))  # the last limit takes all the roof's nodes

        # Half of each member's dead load goes to the level of either end.
        at_level = (frame.nodes[frame.members, 2, None] == LEVELS).mean(axis=1).T * frame.lengths
        self._imposed = at_level[:, beams] @ np.take(DEAD, frame.group[beams] - 4)
        self._per_area = DENSITY * GRAVITY * at_level @ np.eye(len(GROUPS))[frame.group]
        self._heights = np.power(LEVELS, EXPONENT)
        self._quakes = np.zeros((len(LEVELS), len(frame.cases), *frame.held.shape))
        for level, centre in enumerate(centres):  # the loads of all cases per kN on each level
            self._quakes[level, -len(QUAKES) :, centre] = list(QUAKES.values())
        self._areas, self._compiled = self.shapes["A"], CompiledFrame(frame)
        self._records = section_records(self.shapes.pick(self.shapes), len(self.shapes))

    def weight(self, x: Array) -> float:
        """Return the weight, t (Eq. 3)."""
        return self._weigh(self._areas.take(list(map(_row, x))))

    def level_forces(self, areas: Array) -> Array:
        """Return the earthquake force on each level from the ground up, kN."""
        weights = self._imposed + self._per_area.dot(areas)
        return weights * self._heights * (BASE_SHEAR * sum(weights) / weights.dot(self._heights))

    def solve(self, x: Array) -> FrameSolution:
        """Return the response to the ten combinations."""
        sections = self.shapes.pick(x)
        return self.frame.solve(sections, loads=self._earthquakes(sections["A"]))

    def ratios(self, x: Array) -> dict[str, Array]:
        """Return demand over capacity, by kind of limit."""
        return self._ratios(self.solve(x))

    def analyse(self, x: Array) -> tuple[float, Array]:
        """Return the weight and the constraints: the `ratios` less one, by the faster solver."""
        rows = list(map(_row, x))
        areas, sections = self._areas.take(rows), self._records.take(rows)
        solution = self._compiled.solve(sections, self._earthquakes(areas))
        return self._weigh(areas), np.concatenate(list(self._ratios(solution).values())) - 1

    def _earthquakes(self, areas: Array) -> Array:
        loads = self.level_forces(areas).dot(self._quakes.reshape(len(LEVELS), -1))
        return loads.reshape(self._quakes.shape[1:])

    def _weigh(self, areas: Array) -> float:
        return DENSITY * float(self.frame.group_lengths.dot(areas))

    def _ratios(self, solution: FrameSolution) -> dict[str, Array]:
        interaction, shear = self.checks.check(solution)
        moved = solution.displacement
        apart = np.abs(moved.take(self._upper, axis=1) - moved.take(self._lower, axis=1))
        sway = np.maximum.reduceat(apart.max(axis=0), self._firsts)[:, :2] / self._limits
        drift, roof = sway[:-1].ravel(), sway[-1]
        return {"interaction": interaction, "shear": shear, "drift": drift, "roof": roof}


@cache
def building(bracing: str = "end bays", hinged: bool = True) -> Building:
    """Return the model behind `frame_135`, for its forces, displacements and drawings."""
    return Building(bracing, hinged)


@cache
def _row(name: str) -> int:
    return w_shapes("m").rows(name)[0]


def _elements(bracing: str) -> list[tuple[tuple[float, ...], tuple[float, ...], int]]:
    """List each element's two ends and its group; a beam is split where braces meet it."""
    bays = [((a, y), (b, y)) for a, b in pairwise(XS) for y in YS]
    bays += [((x, a), (x, b)) for x in XS for a, b in pairwise(YS)]
    elements: list[tuple[tuple[float, ...], tuple[float, ...], int]] = []
    for storey, (low, high) in enumerate(pairwise(LEVELS)):
        for x, y in product(XS, YS):
            group = (x not in (XS[0], XS[-1])) + 2 * (y not in (YS[0], YS[-1]))
            elements.append(((x, y, low), (x, y, high), group))
        for a, b in bays:
            path = [(*a, high), (*b, high)]
            if (a, b) in BRACED_BAYS[bracing]:
                path.insert(1, ((a[0] + b[0]) / 2, (a[1] + b[1]) / 2, high))
                elements += [((*corner, low), path[1], 7 + storey) for corner in (a, b)]
            elements += [(start, end, 4 + storey) for start, end in pairwise(path)]
    return sorted(elements, key=lambda element: element[2])


def _frame(bracing: str, hinged: bool, sway: str) -> Frame:
    starts, ends, groups = zip(*_elements(bracing), strict=True)
    nodes = sorted({*starts, *ends}, key=lambda point: point[::-1])
    levels = [[i for i, point in enumerate(nodes) if point[2] == z] for z in LEVELS]

    def on_beams(by_floor: tuple[float, ...]) -> dict[int, tuple[float, ...]]:
        return {i: (0, 0, -by_floor[g - 4]) for i, g in enumerate(groups) if 4 <= g < 7}

    gravity = {
        "D": Load(line=on_beams(DEAD), self_weight=DENSITY * GRAVITY),
        "L": Load(line=on_beams(LIVE)),
    }
    return Frame(
        nodes,
        [(nodes.index(a), nodes.index(b)) for a, b in zip(starts, ends, strict=True)],
        dict.fromkeys(levels[0], "fixed"),
        gravity | dict.fromkeys(QUAKES, Load()),  # the earthquake depends on the design's weight
        MODULUS,
        groups=[GROUPS[group] for group in groups],
        webs={i: (sway == "x", sway == "y", 0) for i, group in enumerate(groups) if group < 4},
        hinges={i: "both" for i, group in enumerate(groups) if group >= 7 and hinged},
        floors=levels[1:],
        combinations=COMBINATIONS,
        warn=False,  # a search also tries absurd designs
    )
