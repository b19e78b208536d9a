"""Problems on which `auto` was not tuned: three trusses and five test functions.

They are our own, and were first run after the settings of its plain search were fixed; its
safeguards were checked on them. The trusses are of steel, in N and mm, with their weights in kg.
The functions have their least value, 1, off the centre of the box and, where they are turned,
along no axis.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from structopt.core import Array, Choice, Integer, Problem, Real
from structopt.mechanics.truss import LoadCase, Truss

MODULUS, DENSITY, ALLOWABLE = 210e3, 7.85e-6, 160.0  # MPa, kg/mm³, MPa
AREA = Real(100, 8000)  # mm²
CATALOGUE = Choice(np.geomspace(100, 8000, 32).round(-1))


@dataclass(frozen=True, eq=False)
class Sizing:
    """A truss with an area per group, under limits on stress, Euler buckling and displacement.

    The bars are tubes with I = A². Any variables after the areas are the heights of the nodes
    listed in `raised`, a tuple of nodes for each.
    """

    truss: Truss
    group: Array
    displacement_limit: float
    raised: tuple[tuple[int, ...], ...] = ()

    def _layout(self, x: Array) -> tuple[Array | None, Array]:
        """Return the nodes, if any of them move, and the lengths of the bars."""
        if not self.raised:
            return None, self.truss.lengths
        nodes = self.truss.nodes.copy()
        for listed, height in zip(self.raised, x[-len(self.raised) :], strict=True):
            nodes[list(listed), -1] = height
        start, end = nodes[self.truss.members.T]
        return nodes, np.linalg.norm(end - start, axis=1)

    def weight(self, x: Array) -> float:
        """Return the weight, kg."""
        return float(DENSITY * self._layout(x)[1] @ x[self.group])

    def analyse(self, x: Array) -> tuple[float, Array]:
        """Return the weight, and the worst load case of each bar and of each displacement."""
        (nodes, lengths), areas = self._layout(x), x[self.group]
        solution = self.truss.solve(areas, nodes=nodes)
        squeezed = np.minimum(ALLOWABLE, np.pi**2 * MODULUS * areas / lengths**2)
        bars = np.maximum(solution.stress / ALLOWABLE, -solution.stress / squeezed).max(axis=0)
        moved = np.abs(solution.displacement).max(axis=0)[~self.truss.held]
        ratios = np.append(bars, moved / self.displacement_limit)
        return float(DENSITY * lengths @ areas), ratios - 1

    def problem(self, name: str, area: Real | Choice, *heights: Real) -> Problem:
        """Return the problem of choosing each group's `area`, and any `heights`."""
        variables = [area] * (self.group.max() + 1) + list(heights)
        return Problem(self.analyse, variables, self.weight, name=name, unit="kg")


def mast() -> Sizing:
    """Return a tapered mast with three legs and five storeys: 60 bars in 15 groups, two winds."""
    turns = 2 * np.pi * np.arange(3) / 3
    nodes = [
        ((2000 - 250 * k) * np.cos(a), (2000 - 250 * k) * np.sin(a), 3000 * k)
        for k in range(6)
        for a in turns
    ]
    members, group = [], []
    for storey in range(5):
        for leg in range(3):
            foot, beside = 3 * storey + leg, 3 * storey + (leg + 1) % 3
            members += [(foot, foot + 3), (foot, beside + 3), (beside, foot + 3)]
            members += [(foot + 3, beside + 3)]
            group += [3 * storey + kind for kind in (0, 1, 1, 2)]
    loads: list[LoadCase] = [
        {15: (60e3, 20e3, -80e3)},
        dict.fromkeys((9, 12, 16, 17), (0, -25e3, -40e3)),
    ]
    truss = Truss(nodes, members, dict.fromkeys(range(3), "xyz"), loads, MODULUS, warn=False)
    return Sizing(truss, np.array(group), 40.0)


def bridge(shaped: bool = False) -> Sizing:
    """Return a cross-braced bridge of six bays: 31 bars in 16 groups, with a full or a half load.

    If `shaped`, its bars form four groups, and its upper chord has four heights to choose.
    """
    nodes = [(4000 * i, y) for y in (0, 3000) for i in range(7)]
    members, group = [(i, i + 7) for i in range(7)], [min(i, 6 - i) for i in range(7)]
    for i in range(6):
        members += [(i, i + 1), (i + 7, i + 8), (i, i + 8), (i + 1, i + 7)]
        kinds = (0, 1, 2, 3) if i < 3 else (0, 1, 3, 2)
        group += [4 + 4 * min(i, 5 - i) + kind for kind in kinds]
    loads: list[LoadCase] = [
        dict.fromkeys(range(1, 6), (0, -90e3)),
        dict.fromkeys((1, 2), (15e3, -150e3)),
    ]
    truss = Truss(nodes, members, {0: "xy", 6: "y"}, loads, MODULUS, warn=False)
    if not shaped:
        return Sizing(truss, np.array(group), 30.0)
    coarse = [0] * 7 + [1, 2, 3, 3] * 6
    return Sizing(truss, np.array(coarse), 30.0, ((7, 13), (8, 12), (9, 11), (10,)))


def trusses() -> list[Problem]:
    """Return the mast and the bridge with free and with listed areas, and the shaped bridge."""
    return [
        mast().problem("mast", AREA),
        bridge().problem("bridge", AREA),
        mast().problem("listed mast", CATALOGUE),
        bridge().problem("listed bridge", CATALOGUE),
        bridge(shaped=True).problem("shaped bridge", CATALOGUE, *[Real(500, 6000)] * 4),
    ]


def _valley(y: Array) -> float:
    return float(np.logspace(0, 4, len(y)) @ y**2)


def _kinks(y: Array) -> float:
    return float(np.abs(y).max() + 0.1 * np.abs(y).sum())


def _hills(y: Array) -> float:
    return float(np.sum(0.3 * y**2 + 2 * np.sin(2 * y) ** 2))


def _turned(shape: Callable[[Array], float], x: Array) -> float:
    mirror = np.cos(1.0 + np.arange(len(x)))
    offset = x - 2 * np.sin(2.0 + np.arange(len(x)))
    return 1 + shape(offset - 2 * mirror * (mirror @ offset) / (mirror @ mirror))


def _islands(x: Array) -> tuple[float, list[float]]:
    """Return a bowl, with a constraint that leaves only islands of the box."""
    y = x - 1.3
    return 1 + float(y @ y), [0.8 - float(np.cos(3 * y).mean())]


def _shuffled(x: Array) -> float:
    """Return a bowl over whole numbers whose order says nothing."""
    y = (7 * x + 3) % 17 - 8
    return 1 + float(y @ y + np.abs(np.diff(y)).sum())


def functions() -> list[Problem]:
    """Return five functions, each hard for a local model in its own way."""
    box = Real(-5, 5)
    return [
        Problem(partial(_turned, _valley), [box] * 8, name="narrow valley"),
        Problem(partial(_turned, _kinks), [box] * 6, name="kinks"),
        Problem(partial(_turned, _hills), [box] * 5, name="hills"),
        Problem(_islands, [box] * 4, name="islands"),
        Problem(_shuffled, [Integer(0, 16)] * 5, name="shuffled"),
    ]
