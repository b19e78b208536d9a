"""The verdict on a claim, from its tests or from the readings that the paper leaves open."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from textwrap import fill
from typing import Any

from structopt.core import check_option
from structopt.report.estimates import Estimate
from structopt.report.figures import COLOURS, subplots

Tests = Iterable[bool | None]  # None: the runs cannot tell
FINDINGS = {  # each verdict, as "We find ..." goes on
    "holds": "that this holds",
    "partly": "that this holds only in part",
    "fails": "that this does not hold",
    "inconclusive": "that our runs cannot settle this",
    "untestable": "no way to test this",
}
BASES = ("printed", "sourced", "inferred", "ours")
ROLES = {"literal": "o", "allowed": "s", "variant": "^"}  # with their markers


def verdict_of(tests: Tests) -> str:
    """Say that a claim holds if all its tests pass, partly if some do, and fails if all fail."""
    passed = {None if test is None else bool(test) for test in tests}
    if not passed:
        raise ValueError("A claim needs at least one test, or None if it is untestable.")
    if True in passed:
        return "holds" if passed == {True} else "partly"
    return "fails" if passed == {False} else "inconclusive"


@dataclass(frozen=True)
class Reading:
    """A claim, tested under one way of filling the gaps in its paper.

    Attributes
    ----------
    name : str
    basis : {"printed", "sourced", "inferred", "ours"}
        Where the choice comes from: the paper, a work that it cites, its own numbers, or us.
    outcome : Estimate
        The measure that the claim is about.
    tests : list of bool or None
    role : {"literal", "allowed", "variant"}
        Closest to the text; another that the text allows; or a change of ours to the method.
    """

    name: str
    basis: str
    outcome: Estimate
    tests: Sequence[bool | None]
    role: str = "allowed"

    def __post_init__(self) -> None:
        check_option("basis", self.basis, BASES)
        check_option("role", self.role, ROLES)

    @property
    def verdict(self) -> str:
        """The claim's verdict under this reading alone."""
        return verdict_of(self.tests)

    @property
    def label(self) -> str:
        """The name, with the role where that limits what the reading shows."""
        return self.name + {"literal": " (literal)", "variant": " (our variant)"}.get(self.role, "")


def verdict_over(readings: Sequence[Reading]) -> str:
    """Say that a claim holds if it does so literally, and fails only if it does so however read."""
    literal = {reading.verdict for reading in readings if reading.role == "literal"}
    if not literal:
        raise ValueError("Mark the reading closest to the paper's text with role='literal'.")
    allowed = {reading.verdict for reading in readings if reading.role != "variant"}
    if literal == {"holds"}:
        return "holds"
    return allowed.pop() if len(allowed) == 1 else "partly"  # all fail, or none can tell


def draw_readings(readings: Sequence[Reading], measure: str, bar: float | None, log: bool) -> Any:
    """Draw each reading's outcome with its interval; `bar` is the value that decides the claim."""
    drawing, axes = subplots(size=(7.4, 0.9 + 0.42 * len(readings)))
    colours = {"holds": "green", "partly": "orange", "fails": "red", "inconclusive": "grey"}
    for row, reading in enumerate(readings):
        at, colour = reading.outcome, COLOURS[colours[reading.verdict]]
        axes.plot([at.low, at.high], [row, row], color=colour)
        face = "white" if reading.role == "variant" else colour
        axes.plot(at.value, row, ROLES[reading.role], color=colour, markerfacecolor=face)
    if bar is not None:
        axes.axvline(bar, color="black", linewidth=0.8, linestyle=":")
    rows = range(len(readings))
    axes.set_yticks(rows, [fill(reading.label, 42) for reading in readings], fontsize=9)
    axes.set(xlabel=measure, xscale="log" if log else "linear", ylim=(len(rows) - 0.5, -0.5))
    if log:
        axes.xaxis.set_major_formatter("{x:g}")
        axes.tick_params(axis="x", which="minor", labelbottom=False)
    verdicts = axes.secondary_yaxis("right")
    verdicts.set_yticks(rows, [f"{r.verdict}\nbasis: {r.basis}" for r in readings], fontsize=8)
    verdicts.tick_params(length=0)
    return drawing
