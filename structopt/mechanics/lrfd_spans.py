"""The checks of `LRFD` over whole spans, so that they do not depend on how members are divided.

Arrays run over the combinations, then over the strong and the weak axis, and then over members.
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
MOMENTS = [5, 4]  # Mz and My, among the six forces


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
        self.unbraced = np.where(stated[2], stated[2], self._blend(self.spans.length)[1])
        self._hinged = (self._blend(1.0 * self.spans.hinged) > 0.5) & (stated[:2] == 0)
        piece, s = np.concatenate([self.spans.locate(share) for share in QUARTERS], axis=1)
        piece = piece.astype(int)
        self._quarters = Cuts(frame._points, self.spans.member[piece], s)
        self._weak = self.spans.strip[piece] >= len(frame.members)
        self._sign = self.spans.sign[piece]

    def lengths(self, inertia: Array) -> Array:
        """Return K L, and the length for B1, given Ix and Iy; shape (2, 2, n_members)."""
        found = np.reshape(self._effective(inertia.ravel()), (2, 2, -1))
        return np.where(self.stated[:2], self.stated[:2], found)

    def factors(self, inertia: Array) -> Array:
        """Return K about both axes, given Ix and Iy; both have shape (2, n_members)."""
        return self.lengths(inertia)[0] / self.frame.lengths

    def check(self, solution: FrameSolution, sections: Array, members: Array, Fy: float) -> Array:
        """Return the worst interaction and shear ratios, shape (2, n_members)."""
        frame, points = self.frame, self.frame._points
        inertia = np.array([sections["Ix"], sections["Iy"]])[:, frame.group]
        effective, braced = self.lengths(inertia)
        strengths = np.empty((7, len(members)))
        design_strengths(sections, members, np.vstack([effective, self.unbraced]), Fy, strengths)
        Pn, (Tn, Mnx, Mny, lateral, Vn) = strengths[:2], strengths[2:]

        def by_member(by_segment: Array) -> Array:
            return np.maximum.reduceat(by_segment, points.first_segment, axis=1)

        (first, second), bows = points.segment_forces(solution)
        peaks = by_member(peak_moment(first, second, bows))
        pushed = self._along_spans(by_member(-np.minimum(first[..., 0], second[..., 0])))
        pulled = self._along_spans(by_member(np.maximum(first[..., 0], second[..., 0])) / Tn)
        axial = np.maximum((pushed / Pn).max(axis=1), pulled.min(axis=1))
        if frame._warns and self._hinged.any():
            self._doubt_hinges((self._hinged & (pushed > 0.2 * Pn)).any(axis=(0, 1)))

        Cm, Cb = self._moment_factors(solution, peaks[..., MOMENTS].swapaxes(1, 2))
        euler = pushed * braced**2 / (np.pi**2 * frame.modulus * inertia)
        B1 = np.maximum(Cm / np.maximum(1 - euler, 0.01), 1)
        weakened = self._along_spans((Mnx / lateral)[None])[0, 1]  # as much as the weakest piece
        weakened = np.where(self.stated[2], Mnx / lateral, weakened)
        kept = np.where(members["restrained"], 1, np.minimum(Cb / weakened, 1))
        strong, weak = np.array([B1[:, 0] / (kept * Mnx), B1[:, 1] / Mny])[..., points.segments]

        # The sum of two sizes peaks where the sum or the difference of the two moments does.
        Mz, My = (np.array([first[..., k], second[..., k], bows[..., k]]) for k in MOMENTS)
        both = [peak_moment(*(Mz * strong + sign * My * weak)) for sign in (1, -1)]
        bending = by_member(np.maximum(*both))
        ratios = np.where(axial >= 0.2, axial + 8 / 9 * bending, axial / 2 + bending)
        return np.array([ratios.max(axis=0), peaks[..., 1].max(axis=0) / Vn])

    def _doubt_hinges(self, struts: Array) -> None:
        if struts.any() and first_time(self):
            warn(
                f"The strut through {self.frame._member(struts.argmax())} has a hinge that nothing "
                "holds sideways, and may be far weaker than is checked. State its buckling_lengths."
            )

    def _moment_factors(self, solution: FrameSolution, peaks: Array) -> tuple[Array, Array]:
        """Return Cm for both axes, and Cb, from the moments at the spans' quarter points."""
        count, (Mz, My) = len(peaks), (self._quarters.force(solution, k) for k in MOMENTS)
        own, other = np.where(self._weak, My, Mz), np.where(self._weak, Mz, My)
        own, other = (own * self._sign).reshape(count, 5, -1), np.abs(other).reshape(count, 5, -1)
        largest, largest_other = (
            self.spans.largest(part.reshape(count, -1)) + 1e-300 for part in (peaks, peaks[:, ::-1])
        )
        # A straight diagram has Cm = 0.6 - 0.4 M1 / M2; it rises to 1 as loads bend the diagram.
        straight = np.column_stack([1 - QUARTERS, QUARTERS]) @ own[:, [0, 4]]
        bowed = np.abs(own - straight).max(axis=1)
        Cm = np.minimum(0.2 + (0.8 * np.abs(straight[:, 2]) + 4 * bowed) / largest, 1)
        Cb = 12.5 / (2.5 + np.array([0, 3, 4, 3, 0]) @ other / largest_other)
        Cb += self._effective.free.max(axis=0) * (1 - Cb)  # 1 for a cantilever
        return (
            np.where(self.stated[:2], 1, self._blend(Cm)),
            np.where(self.stated[2], 1, self._blend(Cb)[:, 1]),
        )

    def _along_spans(self, by_member: Array) -> Array:
        """Return the largest in each member's span, for both axes."""
        return self._blend(self.spans.largest(np.tile(by_member, 2)))

    def _blend(self, by_span: Array) -> Array:
        return self.spans.blend(by_span).reshape(*by_span.shape[:-1], 2, -1)
