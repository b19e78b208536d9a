"""The checks of `LRFD` over whole spans, so that they do not depend on how members are divided.

Arrays run over the strong and the weak axis, then over the combinations, and then over members.
"""

from collections.abc import Sequence

import numpy as np

from structopt.core import Array
from structopt.mechanics.effective_length import EffectiveLengths
from structopt.mechanics.frame import Frame, FrameSolution
from structopt.mechanics.frame_member import peak_moment
from structopt.mechanics.frame_solution import Cuts
from structopt.mechanics.lrfd_formulas import design_strengths
from structopt.mechanics.model_checks import first_time, warn
from structopt.mechanics.spans import Joints, Spans

QUARTERS = np.linspace(0, 1, 5)
STRAIGHT = np.column_stack([1 - QUARTERS, QUARTERS])  # from the ends to the quarter points
MOMENTS = slice(5, 3, -1)  # Mz and My, among the six forces


class SpanChecks:
    """The spans of a frame, with the `braced` nodes and `stated` lengths of `LRFD`.

    Attributes
    ----------
    unbraced : ndarray, shape (n_members,)
        The lateral-torsional length: that of the span about the weak axis.
    """

    def __init__(self, frame: Frame, sway: str, braced: Sequence[int], stated: Array) -> None:
        joints = Joints(frame, np.isin(np.arange(len(frame.nodes)), braced))
        self.frame, self.spans, self.stated = frame, Spans(joints), stated
        self._effective = EffectiveLengths(joints, self.spans, sway)
        by_span = np.array([self.spans.length, self.spans.hinged])
        length, hinged = self.spans.blend(by_span).swapaxes(0, 1)
        self.unbraced = np.where(stated[2], stated[2], length[1])
        self._hinged = (hinged > 0.5) & (stated[:2] == 0) & frame._warns
        piece, s = np.concatenate([self.spans.locate(share) for share in QUARTERS], axis=1)
        piece = piece.astype(int)
        self._quarters = Cuts(frame._points, self.spans.member[piece], s)
        self._weak = self.spans.strip[piece] >= len(frame.members)
        self._sign = self.spans.sign[piece]

    def lengths(self, inertia: Array) -> Array:
        """Return K L about both axes, given Ix and Iy; both have shape (2, n_members)."""
        return np.where(self.stated[:2], self.stated[:2], self._effective(inertia)[0])

    def check(self, solution: FrameSolution, sections: Array, members: Array, Fy: float) -> Array:
        """Return the worst interaction and shear ratios, shape (2, n_members)."""
        frame, points = self.frame, self.frame._points
        inertia = np.array([sections["Ix"], sections["Iy"]])[:, frame.group]
        effective, braced = np.where(self.stated[:2], self.stated[:2], self._effective(inertia))
        strengths = np.empty((7, len(members)))
        design_strengths(sections, members, np.vstack([effective, self.unbraced]), Fy, strengths)
        Pn, (Tn, Mnx, Mny, lateral, Vn) = strengths[:2, None], strengths[2:]

        curves = points.segments(solution._curves)
        (N, V), moments = curves[:2, :2].swapaxes(0, 1), curves[:, MOMENTS]
        pushed = self._along_spans(points.by_member(-np.minimum(*N)))
        pulled = self._along_spans(points.by_member(np.maximum(*N)) / Tn)
        axial = np.maximum(np.maximum(*(pushed / Pn)), np.minimum(*pulled))
        if self._hinged.any():
            self._doubt_hinges((self._hinged[:, None] & (pushed > 0.2 * Pn)).any(axis=(0, 1)))

        Cm, Cb = self._moment_factors(solution, points.by_member(peak_moment(*moments)))
        euler = pushed * (braced**2 / (np.pi**2 * frame.modulus * inertia))[:, None]
        B1 = np.maximum(Cm / np.maximum(1 - euler, 0.01), 1)
        weakened = self._along_spans((Mnx / lateral)[None])[1]  # as much as the weakest piece
        weakened = np.where(self.stated[2], Mnx / lateral, weakened)
        kept = np.where(members["restrained"], 1, np.minimum(Cb / weakened, 1))
        strong = moments[:, 0] * (B1[0] / (kept * Mnx)).take(points.on, axis=1)
        weak = moments[:, 1] * (B1[1] / Mny).take(points.on, axis=1)

        # The sum of two sizes peaks where the sum or the difference of the two moments does.
        both = peak_moment(*np.stack([strong + weak, strong - weak], axis=1))
        bending = points.by_member(np.maximum(*both))
        ratios = np.where(axial >= 0.2, axial + 8 / 9 * bending, axial / 2 + bending)
        return np.array([ratios.max(axis=0), points.by_member(np.abs(V).max(axis=(0, 1))) / Vn])

    def _doubt_hinges(self, struts: Array) -> None:
        if struts.any() and first_time(self):
            warn(
                f"The strut through {self.frame._member(struts.argmax())} has a hinge that nothing "
                "holds sideways, and may be far weaker than is checked. State its buckling_lengths."
            )

    def _moment_factors(self, solution: FrameSolution, peaks: Array) -> tuple[Array, Array]:
        """Return Cm for both axes, and Cb, from the moments at the spans' quarter points."""
        Mz, My = self._quarters.forces(solution._curves, MOMENTS)
        own = (np.where(self._weak, My, Mz) * self._sign).reshape(len(Mz), 5, -1)
        other = np.abs(np.where(self._weak, Mz, My)).reshape(own.shape)
        largest, largest_other = (self.spans.largest(*p) + 1e-300 for p in (peaks, peaks[::-1]))
        # A straight diagram has Cm = 0.6 - 0.4 M1 / M2; it rises to 1 as loads bend the diagram.
        straight = STRAIGHT @ own[:, ::4]
        bowed = np.abs(own - straight).max(axis=1)
        Cm = np.minimum(0.2 + (0.8 * np.abs(straight[:, 2]) + 4 * bowed) / largest, 1)
        Cb = 12.5 / (2.5 + np.array([0.0, 3, 4, 3, 0]) @ other / largest_other)
        Cb += self._effective.cantilever * (1 - Cb)  # 1 for a cantilever
        Cm, Cb = self.spans.blend(Cm), self.spans.blend(Cb)[1]
        return np.where(self.stated[:2, None], 1, Cm), np.where(self.stated[2], 1, Cb)

    def _along_spans(self, by_member: Array) -> Array:
        """Return the largest in each member's span, for both axes."""
        return self.spans.blend(self.spans.largest(by_member, by_member))
