"""Checks of rolled I sections after AISC-LRFD (1994), and storey drifts, in consistent units.

**For teaching and research, not for the design of real buildings.** The formulas are recalled
from a superseded edition. They leave out the sway amplifier B2, torsion, weak-axis shear,
connections, webs that are not compact in bending, and flanges that are slender in compression.
They stand in `lrfd_formulas`; book/reference/mechanics.md says what each was checked against.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from structopt.core import Array, check_option, check_positive
from structopt.core.errors import check_flag
from structopt.mechanics.frame import Frame, FrameSolution, Sections
from structopt.mechanics.model_input import entries
from structopt.mechanics.section_limits import warn_unless_i_shaped

COLUMNS = ("A", "Ix", "Iy", "J", "Sx", "Sy", "Zx", "Zy", "Cw", "d", "bf", "tw", "tf")
SECTION = np.dtype([(column, float) for column in (*COLUMNS, "h/tw")])
MEMBER = [("group", int), ("length", float), ("E", float), ("G", float), ("restrained", bool)]


class Utilisation(NamedTuple):
    """Demand over capacity in each member, shape (n_members,), in its worst combination."""

    interaction: Array
    shear: Array


class LRFD:
    """The member checks of a frame, prepared once. For teaching and research only.

    A member buckles over its span between the nodes that hold it sideways, however it is divided,
    and is checked at its true peak moment. `lengths` shows the buckling lengths that are used.

    Parameters
    ----------
    frame : Frame
    yield_stress : float
    restrained : iterable, optional
        The members that a slab keeps from lateral-torsional buckling.
    sway : {"xy", "x", "y", ""}
        The directions without bracing; in a plane frame only x counts. There a column gets the
        effective length of a sway frame, unless supports hold both its ends. A cantilever always
        does; elsewhere K = 1.
    braced : iterable, optional
        The nodes at which something outside the model, such as a purlin, keeps the members from
        buckling about their weak axis and from twisting.
    buckling_lengths : dict, optional
        Per member, or per named group, the effective length K L for both axes, or a pair for the
        strong and the weak axis: ``{0: 8.0, "rafters": (None, 1.5)}``. None leaves one computed.
    unbraced_lengths : dict, optional
        Likewise, the length for lateral-torsional buckling. A stated length gains nothing from
        the shape of the moment diagram: Cb = 1 for these, and Cm = 1 for the former.
    spans : bool
        If False, each member of a space frame is taken as a whole span and is checked at five
        stations. That is faster, but can pass an unsafe member that is split or leans.

    Examples
    --------
    A W14X90 of 120 in, fixed at its base, under 300 kip:

    >>> from structopt.mechanics import Frame, Load, w_shapes
    >>> load = Load({1: (0, 0, -300)})
    >>> nodes = [(0, 0, 0), (0, 0, 120)]
    >>> post = Frame(nodes, [(0, 1)], {0: "fixed"}, load, 29_000)
    >>> solution = post.solve(w_shapes("in").pick("W14X90"))
    >>> LRFD(post, yield_stress=50).check(solution).interaction.round(2)
    array([0.41])
    """

    def __init__(
        self,
        frame: Frame,
        yield_stress: float,
        *,
        restrained: Iterable[Any] = (),
        sway: str = "xy",
        braced: Iterable[Any] = (),
        buckling_lengths: Mapping[Any, Any] | None = None,
        unbraced_lengths: Mapping[Any, float] | None = None,
        spans: bool = True,
    ) -> None:
        from structopt.mechanics.lrfd_members import MemberChecks  # numba is slow to import
        from structopt.mechanics.lrfd_spans import SpanChecks

        if not isinstance(frame, Frame):
            raise TypeError("LRFD checks a Frame. For a truss, give a Frame hinges at both ends.")
        check_flag("spans", spans)
        check_positive("yield_stress", yield_stress)
        check_option("sway", sway, ("xy", "x", "y", ""))
        strain = yield_stress / frame.modulus
        if strain.min() < 5e-4 or strain.max() > 1e-2:
            raise ValueError(
                f"yield_stress is {strain[0]:.2g} times the modulus, which is no structural "
                "steel. Give both in the same unit."
            )
        self.frame, self.yield_stress = frame, float(yield_stress)
        held = np.zeros(len(frame.members), dtype=bool)
        for member in restrained:
            held[frame._member.index(member, "A restrained member")] = True
        fields = frame.group, frame.lengths, frame.modulus, frame.shear_modulus, held
        self._members = np.array(list(zip(*fields, strict=True)), MEMBER)
        nodes = [frame._node.index(node, "A braced node") for node in braced]
        stated = np.vstack(
            [
                _read_lengths("buckling_lengths", buckling_lengths, frame, 2),
                _read_lengths("unbraced_lengths", unbraced_lengths, frame, 1),
            ]
        )
        if not spans and (nodes or stated.any() or frame.plane or frame._points.members.size):
            raise ValueError(
                "Plane frames, point loads, braces and stated lengths need spans=True."
            )
        self._rule = SpanChecks(frame, sway, nodes, stated) if spans else MemberChecks(frame, sway)

    def check(self, solution: FrameSolution) -> Utilisation:
        """Check every member under every combination. The first call compiles, for some seconds.

        Returns
        -------
        interaction, shear : ndarray, shape (n_members,)
            A named tuple of demand over capacity, in each member's worst combination: of axial
            force and bending together, and of shear in the web.
        """
        if solution.frame is not self.frame:
            raise ValueError("This solution belongs to another frame than the checks.")
        sections = self._records(solution.sections)
        worst = self._rule.check(solution, sections, self._members, self.yield_stress)
        return Utilisation(worst[0], worst[1])

    def lengths(self, sections: Sections) -> Array:
        """Return the buckling lengths for `sections` as in `Frame.solve`, shape (n_members, 3).

        They are K L about the strong and the weak axis, and the lateral-torsional length.
        """
        records = self._records(sections)[self.frame.group]
        buckling = self._rule.lengths(np.array([records["Ix"], records["Iy"]]))
        return np.column_stack([*buckling, self._rule.unbraced])

    def _records(self, sections: Sections) -> Any:
        """Return a record per group."""
        ready = isinstance(sections, np.ndarray) and sections.dtype == SECTION
        records = sections if ready else section_records(sections, len(self.frame.group_names))
        if self.frame._warns:
            warn_unless_i_shaped(records, self.frame.group_names)
        return records


def section_records(sections: Sections, count: int) -> Any:
    """Check `count` sections, and return them as records, which may stand for the dict."""
    records = np.empty(count, SECTION)
    for key in COLUMNS:
        if key not in sections:
            raise ValueError(f"The checks need the sections' {key}, one of {COLUMNS}.")
        records[key] = sections[key]
    if "h/tw" in sections:
        records["h/tw"] = sections["h/tw"]
    else:
        records["h/tw"] = (records["d"] - 2 * records["tf"]) / records["tw"]
    if not records.view(float).min() > 0:
        raise ValueError(f"The checks need positive values of {COLUMNS}, and d above 2 tf.")
    return records


def _read_lengths(name: str, given: Any, frame: Frame, count: int) -> Array:
    """Return `count` stated lengths per member, shape (count, n_members), with 0 for none."""
    lengths = np.zeros((count, len(frame.members)))
    for key, value in entries(name, {} if given is None else given, "{0: 6.0}"):
        if isinstance(key, str) and key in frame.group_names:
            members: Any = frame.group == frame.group_names.index(key)
        else:
            members = frame._member.index(key, f"A member in {name}")
        values = [value] * count if np.ndim(value) == 0 else value
        if len(values) != count:
            raise ValueError(f"{name}[{key!r}] must be one length{' or a pair' * (count - 1)}.")
        for row, length in zip(lengths, values, strict=True):
            if length is not None:
                check_positive(f"{name}[{key!r}]", length)
                row[members] = length
    return lengths


def storey_drifts(solution: FrameSolution, nodes: Sequence[Any]) -> Array:
    """Return the worst drift over height along x and y, shape (n_storeys, 2).

    `nodes` lists one node per level, from the ground up. A plane frame has only the column for x.
    """
    frame, up = solution.frame, solution.frame.dimension - 1
    rows = [frame.node(node) for node in nodes] if frame._node.named else list(nodes)
    levels = frame.nodes[:, up].take(rows)
    heights = levels[1:] - levels[:-1]
    if len(heights) == 0 or heights.min() <= 0:
        raise ValueError("Drifts need two or more nodes, each higher than the one before.")
    moved = solution.displacement.take(rows, axis=-2)[..., :up].reshape(-1, len(levels), up)
    return np.abs(moved[:, 1:] - moved[:, :-1]).max(axis=0) / heights[:, None]
