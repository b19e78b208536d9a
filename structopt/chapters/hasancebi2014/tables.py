"""Table 1 of Hasançebi and Kazemzadeh Azad (2014): its designs, weights and counts."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from structopt import problems
from structopt.chapters.hasancebi2014.study import ANALYSES, BIG_BANG, WEIGHT, weights_after
from structopt.core import Array
from structopt.mechanics import w_shapes
from structopt.problems.braced_frame import DENSITY, LEVELS, building
from structopt.report import Cause, Comparison, Estimate, ratio

ORDER = Cause(
    "order-of-sections",
    "The paper does not give the order of its list. Sorted by area, our runs include this value.",
    tested=True,
)
UNKNOWN = Cause("unknown", "The cause is unknown: our runs miss this value in both orders.")


class Fit(NamedTuple):
    """A geometry fitted to the printed weights."""

    error: float  # the largest in a weight, t
    columns: tuple[int, ...]  # per storey in groups 1 to 4
    beam: float  # the mean length, m
    braces: Array  # the lengths that were fitted, m


def printed_designs(table: Comparison) -> dict[str, list[str]]:
    """Return the ten sections of each column."""
    return {name: [table.printed(row, name) for row in table.rows[:10]] for name in table.columns}


def fit_geometry(table: Comparison, alike: Sequence[Sequence[int]]) -> list[Fit]:
    """Fit lengths to the five weights for every split of the 15 columns; the best comes first.

    The storeys in each list of `alike`, counted from 0, share one length of brace.
    """
    per_metre = DENSITY * np.array(
        [w_shapes().pick(x)["A"] for x in printed_designs(table).values()]
    )
    columns, beams, braces = np.split(per_metre, [4, 7], axis=1)
    by_length = [22 * beams.sum(axis=1), *(8 * braces[:, list(s)].sum(axis=1) for s in alike)]
    matrix, fits = np.column_stack(by_length), []
    for cuts in combinations(range(1, 15), 3):
        split = np.diff([0, *cuts, 15])
        rest = table.values(WEIGHT) - LEVELS[-1] * columns @ split
        lengths = np.linalg.lstsq(matrix, rest)[0]
        error = float(np.abs(matrix @ lengths - rest).max())
        fits.append(Fit(error, tuple(split.tolist()), lengths[0], lengths[1:]))
    return sorted(fits, key=lambda fit: fit.error)


def largest_ratios(x: Sequence[str], **variant: Any) -> dict[str, float]:
    """Return a design's largest demand over capacity for each kind of limit."""
    return {kind: each.max() for kind, each in building(**variant).ratios(np.array(x)).items()}


def brace_ratios(x: Sequence[str]) -> list[float]:
    """Return the largest interaction ratio among the braces of each storey."""
    used, groups = building().ratios(np.array(x))["interaction"], building().frame.group
    return [used[groups == group].max() for group in (7, 8, 9)]


def lightest_of_each_depth() -> set[str]:
    """Return the lightest shape of each series, such as W21X44 of the W21."""
    return set({name.split("X")[0]: name for name in reversed(w_shapes().names)}.values())


def judge_designs(table: Comparison) -> None:
    """Judge Table 1 without any run, which makes no cell evidence; `judge_runs` goes on."""
    problem = problems.get("frame_135")
    table.quote(table.rows[:10], None, "The outcome of one random run, which we re-analyse.")
    table.quote(ANALYSES, None, "No stopping rule is printed, so our runs take this as a budget.")
    for name, x in printed_designs(table).items():
        note = "The paper gives no dimensions, so ours were fitted to the five printed weights."
        if not (check := problem.evaluate(x)).feasible:
            worst = problem.constraint_names[np.argmax(check.constraints)]
            excess = f"{100 * check.max_violation:.0f} %"
            note += f" In our model of the printed design, the {worst} is {excess} over its limit."
        table.calibrated(WEIGHT, name, note, check.objective)


def judge_runs(table: Comparison, runs: Mapping[str, Any], by_area: Mapping[str, Any]) -> None:
    """Judge the weights, and the counts that have a stopping rule, by `runs` in catalogue order."""
    judge_designs(table)
    searched = "We test whether our searches end at the weight that is printed for a method."
    counted = "We count the distinct designs analysed in 350 iterations, a recalled stopping rule."
    cells = [(WEIGHT, n, "objective", f"{searched} {table.cells[WEIGHT, n].note}") for n in runs]
    for row, name, field, note in cells + [(ANALYSES, n, "n_analyses", counted) for n in BIG_BANG]:
        control = by_area[name][field]
        why = ORDER if min(control) <= table.value(row, name) <= max(control) else UNKNOWN
        table.single_run(row, name, runs[name][field], why=why, note=note)


def against(table: Comparison, esass: Any, rivals: Mapping[str, Any]) -> Estimate:
    """Return the mean weight of ESASS over that of the `rivals`, which share their seeds.

    Each pair is stopped at the smaller of its two printed counts of analyses.
    """
    counts = {name: int(table.values(ANALYSES, [name, "ESASS"]).min()) for name in rivals}
    ours = np.mean([weights_after(esass, count) for count in counts.values()], axis=0)
    return ratio(ours, np.mean([weights_after(rivals[n], c) for n, c in counts.items()], axis=0))
