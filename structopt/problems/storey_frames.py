"""The two space frames of Papadrakakis et al. (1998), in N and mm, with z pointing up.

Our copy of the paper lacks its drawings, so the frames are reconstructions. The counts of members
and unknowns, the material, the loads per area and the limits are printed. The plate thicknesses,
the catalogues and the groups of the taller frame are calibrated to the printed weights. Rigid
joints, fixed bases, floors without diaphragms and wind on the columns' strong axis are assumed.
"""

from collections.abc import Callable

import numpy as np

from structopt.core import Array, Choice, StagedProblem, check_option
from structopt.core.errors import check_positive
from structopt.mechanics import Frame, Load
from structopt.mechanics.allowable_stress import amplification, i_section, stress_ratio
from structopt.problems.chain_rule import Chain

MODULUS, YIELD = 200_000.0, 250.0  # N/mm²
BAY, STOREY = 7320.0, 3660.0
# The lower frame's groups by storey, from the windward side: column, beam, column, beam, column.
REFITTED_GROUPS = ("13142", "23132", "23322", "333", "222", "444")
REFITTED_BAY = 4900.0  # of the taller frame, whose bays are not printed
RESIZINGS = 12  # of the stress-ratio design
STEP = 25  # between the sizes of a catalogue
DRIFT_LIMIT = 0.015 * STOREY
UNIT_WEIGHT = 77e-9  # kN/mm³
FLANGE, WEB = 0.08, 0.05  # thicknesses, as shares of the depth
Joint = tuple[int, int, int]  # bays along x, bays along y (with the wind), and storeys up


def six_storey_frame(
    section_modulus: str = "true",
    outputs: str = "governing",
    refitted: bool = False,
    narrow: float | None = None,
    gradients: bool = False,
) -> "FrameProblem":
    """Minimize the weight of a six-storey frame with a setback (Papadrakakis 1998, 6.2.1).

    The 63 members form five groups, each with a flange width b and a depth h from a catalogue.
    In each group the stress ratio q of the paper's Eqs. 3 and 4 must not exceed one, and no storey
    may drift by more than 1.5 % of its height. The layout and groups are recalled; the catalogue
    is calibrated to the printed 867 kN.

    Parameters
    ----------
    section_modulus : {"true", "printed"}
        The section's own moduli about both axes, or the paper's W = 0.256 A^1.5 for the larger
        of the two bending stresses.
    outputs : {"governing", "largest"}
        Check a group by its most stressed member, or by its largest axial force together with
        its largest moment, which are what the paper's network learns. "largest" needs the
        printed modulus.
    refitted : bool
        Take the layout that is calibrated to the printed weight under the printed modulus and
        the largest forces. On six storeys the wind then blows along the two bays, and the groups
        and the catalogue differ.
    narrow : float, optional
        Keep only this share of each catalogue, round a stress-ratio design. Finding that design
        takes 12 analyses, which no run counts; the problem's ``setup_analyses`` holds them.
    gradients : bool
        Whether the problem offers its derivatives by the widths and depths.
    """

    def group(start: Joint, end: Joint) -> int:
        column, row, level = end
        if refitted:  # the beams across the wind carry little, and form group 5
            return 5 if column > start[0] else int(REFITTED_GROUPS[level - 1][row + start[1]])
        if level > start[2]:
            return 3 if level > 3 else 2 if column == 1 else 1
        return 4 if column > start[0] else 1 if column == 1 and level <= 3 else 5

    bays = [(i, level) for level in range(1, 7) for i in range(2 if level <= 3 else 1)]
    panels = [(0, i, level) if refitted else (i, 0, level) for i, level in bays]
    frame = _building(panels, group, 19.16e-3, lambda joint: 109e3, BAY)
    sizes = ((100, 600), (150, 750)) if refitted else ((300, 600), (300, 750))
    return FrameProblem(
        "six_storey_frame", frame, *sizes, section_modulus, outputs, narrow, gradients
    )


def twenty_storey_frame(
    section_modulus: str = "true",
    outputs: str = "governing",
    refitted: bool = False,
    narrow: float | None = None,
    gradients: bool = False,
) -> "FrameProblem":
    """Minimize the weight of a twenty-storey frame (Papadrakakis 1998, 6.2.2).

    The 1,020 members form eleven groups. The variables, the limits on the stress ratio q and on
    the drift, and the options are those of `six_storey_frame`. The plan of four bays by three is
    inferred from the printed counts. The groups and the catalogue are calibrated to the printed
    5430 kN. If `refitted`, the bays are shorter.
    """
    bay = REFITTED_BAY if refitted else BAY

    def group(start: Joint, end: Joint) -> int:
        column, row, level = end
        if level > start[2]:
            return 1 + 2 * ((level - 1) // 7) + (0 < column < 4 and 0 < row < 3)
        return 11 if column > start[0] else 7 + (level - 1) // 5

    def wind(joint: Joint) -> float:
        return 0.956e-3 * bay * STOREY / (1 + (joint[0] in (0, 4))) / (1 + (joint[2] == 20))

    panels = [(i, j, level) for level in range(1, 21) for i in range(4) for j in range(3)]
    frame = _building(panels, group, 4.788e-3, wind, bay)
    widths, depths, options = (100, 600), (150, 750), (section_modulus, outputs, narrow, gradients)
    return FrameProblem("twenty_storey_frame", frame, widths, depths, *options, symmetric=True)


def _building(
    panels: list[Joint],
    group: Callable[[Joint, Joint], int],
    gravity: float,
    wind: Callable[[Joint], float],
    bay: float,
) -> Frame:
    """Frame some floor panels. Each sends its `gravity` (N/mm²) to its four corners."""
    corners = [(i + a, j + b, k) for i, j, k in panels for a in (0, 1) for b in (0, 1)]
    joints = sorted({*corners, *((i, j, 0) for i, j, _ in corners)}, key=lambda p: p[::-1])
    number = {joint: n for n, joint in enumerate(joints)}
    pairs = [
        (start, (i, j, k))
        for i, j, k in joints
        for start in ((i, j, k - 1), (i - 1, j, k), (i, j - 1, k))
        if k > 0 and start in number
    ]
    loads = np.array([(0, wind(p) if p[1] == 0 < p[2] else 0.0, 0) for p in joints])
    np.subtract.at(loads[:, 2], [number[corner] for corner in corners], gravity * bay**2 / 4)
    return Frame(
        np.multiply(joints, [bay, bay, STOREY]),
        [(number[start], number[end]) for start, end in pairs],
        {number[joint]: "fixed" for joint in joints if joint[2] == 0},
        Load(loads),
        MODULUS,
        groups=[group(*pair) for pair in pairs],
    )


def sections(x: Array) -> dict[str, Array]:
    """Return the properties of each group's section from b1, h1, b2, h2, ..., in mm."""
    width, depth = x[..., 0::2], x[..., 1::2]
    return i_section(width, depth, FLANGE * depth, WEB * depth)


def printed_modulus(area: Array) -> Array:
    """Return the section modulus that the paper gives for rolled shapes."""
    return 0.256 * area**1.5


class FrameProblem(StagedProblem):
    """Size a `frame` from catalogues of `widths` and `depths` in steps of 25 mm.

    The outputs of an analysis are the weight, the largest drift, and an axial force and a bending
    moment per group. The "largest" are those of any member, about either axis, and Eq. 4 is applied
    to them afterwards, with the strong axis's slenderness. The "governing" ones belong to the most
    stressed member; that moment stands for both axes and includes the amplification of Eq. 4.
    A frame that is `symmetric` across x, with its loads, is solved for half of its unknowns.
    """

    def __init__(
        self,
        name: str,
        frame: Frame,
        widths: tuple[int, int],
        depths: tuple[int, int],
        section_modulus: str,
        outputs: str = "governing",
        narrow: float | None = None,
        gradients: bool = False,
        symmetric: bool = False,
    ) -> None:
        check_option("section modulus", section_modulus, ("true", "printed"))
        check_option("outputs", outputs, ("governing", "largest"))
        self.frame, self.printed = frame, section_modulus == "printed"
        self.largest = outputs == "largest"
        if self.largest and not self.printed:
            raise ValueError("outputs='largest' has one moment, so it needs the printed modulus.")
        self._columns = frame.members[frame.vertical].T
        self._in_group = frame.group == np.arange(len(frame.group_names))[:, None]
        self._longest = (self._in_group * frame.lengths).max(axis=1)
        solved, responses = frame._folded() if symmetric else frame, ["end_forces", "displacement"]
        self._chain = Chain(sections, lambda x: solved.solve(sections(x)), responses, self._checks)
        low, high = np.tile(np.transpose([widths, depths]), len(frame.group_names))
        self.setup_analyses = 0 if narrow is None else RESIZINGS
        if narrow is not None:
            check_positive("narrow", narrow)
            centre, reach = self.stress_ratio_design(low, high), narrow * (high - low) / 2
            ends = np.clip([centre - reach, centre + reach], low, high)
            low, high = STEP * np.rint(ends / STEP).astype(int)
        labels = [f"{letter}{group}" for group in frame.group_names for letter in "bh"]
        variables = [
            Choice(range(least, most + 1, STEP), label, "mm")
            for least, most, label in zip(low, high, labels, strict=True)
        ]
        names = [*(f"stress in group {group}" for group in frame.group_names), "drift"]
        super().__init__(
            self._outputs,
            self._constraints,
            variables,
            lambda x: self._weight(sections(np.asarray(x, dtype=float))),
            self._strengthen,
            name=name,
            unit="kN",
            constraint_names=names,
            gradient=self._chain.gradient if gradients else None,
        )

    def stress_ratio_design(self, low: Array, high: Array) -> Array:
        """Resize each group from mid-range towards q = 1, with one analysis per step.

        A section modulus grows with the cube of the size, so b and h are multiplied by ∛q.
        """
        x = (low + high) / 2
        for _ in range(RESIZINGS):
            q = 1 + self._constraints(x, self._outputs(x))[:-1]
            x = np.clip(x * np.repeat(np.cbrt(q), 2), low, high)
        return x

    def _strengthen(self, z: Array, constraints: Array) -> Array:
        """Enlarge each overstressed group by two sizes, or else every group by one."""
        enlarged = self.snap(z + 2 * np.repeat(constraints[:-1] > 0, 2))
        return enlarged if (enlarged != z).any() else self.snap(z + 1)

    def _weight(self, section: dict[str, Array]) -> float:
        return float(UNIT_WEIGHT * self.frame.group_lengths @ section["A"])

    def _modulus(self, section: dict[str, Array]) -> Array:
        return printed_modulus(section["A"]) if self.printed else section["Sx"]

    def _outputs(self, x: Array) -> Array:
        solution = self._chain.solve(x)
        return self._summarise(solution.sections, solution.end_forces, solution.displacement)

    def _checks(self, x: Array, end_forces: Array, displacement: Array) -> tuple[float, Array]:
        outputs = self._summarise(sections(x), end_forces, displacement)
        return outputs[0], self._constraints(x, outputs)

    def _summarise(self, section: dict[str, Array], ends: Array, displacement: Array) -> Array:
        frame, forces = self.frame, np.abs(ends)
        foot, head = displacement[self._columns, :2]
        totals = self._weight(section), np.abs(head - foot).max()
        if self.largest:
            by_member = forces[:, 0, 0], forces[:, :, 4:].max(axis=(1, 2))
            return np.concatenate([totals, *((self._in_group * f).max(axis=1) for f in by_member)])
        axial = forces[:, 0, 0] / section["A"][frame.group]
        by_axis = []
        for moment, inertia, modulus in ((5, "Ix", "Sx"), (4, "Iy", "Sy")):
            slenderness = frame.lengths * np.sqrt(section["A"] / section[inertia])[frame.group]
            resistance = self._modulus(section) if self.printed else section[modulus]
            larger = np.maximum(forces[:, 0, moment], forces[:, 1, moment])
            stress = larger / resistance[frame.group]
            by_axis.append(stress * amplification(axial, slenderness, MODULUS, YIELD))
        bending = np.maximum(*by_axis) if self.printed else np.add(*by_axis)
        governing = (self._in_group * stress_ratio(axial, bending, YIELD)).argmax(axis=1)
        moments = bending[governing] * self._modulus(section)
        return np.concatenate([totals, forces[governing, 0, 0], moments])

    def _constraints(self, x: Array, outputs: Array) -> Array:
        section, groups = sections(x), x.shape[-1] // 2
        drift, axial, moment = outputs[..., 1:2], outputs[..., 2:-groups], outputs[..., -groups:]
        axial, bending = axial / section["A"], moment / self._modulus(section)
        if self.largest:
            slenderness = self._longest * np.sqrt(section["A"] / section["Ix"])
            bending = bending * amplification(axial, slenderness, MODULUS, YIELD)
        q = stress_ratio(axial, bending, YIELD)
        return np.concatenate([q, drift / DRIFT_LIMIT], axis=-1) - 1
