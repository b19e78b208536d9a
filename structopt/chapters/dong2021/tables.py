"""The three kinds of table in Dong et al. (2021): designs, their constraints, and runs."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from structopt.chapters.dong2021.study import OWN
from structopt.core import Array, Problem
from structopt.report import Cause, Comparison, Estimate, OneRun, published
from structopt.report.estimates import from_draws, resample
from structopt.report.verdicts import NO_GAIN, STOPPING

QUOTED = "A design quoted from other authors. We re-analyse it, but do not rerun their method."
FITTED = "Our rules for the trust region were chosen for matching these iteration counts."
WHOLE_POUNDS = Cause("whole-pounds", "Probably rounded to whole pounds, then padded with a zero.")


def judge_runs(
    table: Comparison,
    problem: Problem,
    runs: dict[str, Any],
    fitted: bool,
    why: Mapping[str, Cause] | None = None,
) -> None:
    """Judge Table 3, 6 or 8. Its deviations divide by the number of starts, and so do ours.

    No cell counts as improved: where a run stops depends on rules that the paper does not print.
    `why` holds the causes for the columns of "value" and of "iterations".
    """
    starts = table.rows[:-2]
    table.quote(starts, problem.variable_names, "The start is an input.")
    for method, frame in runs.items():
        for field, title in (("objective", "value"), ("iterations", "iterations")):
            column, given = f"{method.upper()} {title}", (why or {}).get(title, "")
            values = frame[field].to_numpy().reshape(len(starts), -1)  # a row per start
            samples = [*values, values.mean(axis=0), values.std(axis=0)]
            for row, sample in zip(table.rows, samples, strict=True):
                cause = _cause(table.value(row, column), sample, given, np.median(values))
                table.single_run(row, column, sample, why=cause if field == "objective" else given)
                if fitted and field == "iterations":
                    table.calibrated(row, column, FITTED)


def judge_designs(table: Comparison, problem: Problem, runs: dict[str, Any], why: str = "") -> None:
    """Judge Table 1, 4 or 7: re-analyse each design, and set the authors' own beside our runs."""
    *names, total = table.columns

    def objective(x: Array) -> float:
        return problem.evaluate(x).objective

    for row in table.rows:
        if table.printed(row, names[0]) == "N.A.":
            table.quote(row, total, "No design is printed, so there is nothing to re-analyse.")
            continue
        x, steps = table.values(row, names), _rounding([table.printed(row, n) for n in names])
        table.exact(row, total, objective(x), float(_slack(objective, x, steps)))
        if row in OWN:
            for name, sample in zip(names, np.stack(runs[OWN[row]]["x"]).T, strict=True):
                table.single_run(row, name, sample, why=_cause(table.value(row, name), sample, why))
        else:
            table.quote(row, names, QUOTED)


def _cause(printed: float, sample: Array, otherwise: str, scale: float | None = None) -> str:
    """Put a gap down to the stopping rule if it is tiny beside `scale`, by default the value."""
    return (
        NO_GAIN if abs(printed - np.median(sample)) < STOPPING * (scale or printed) else otherwise
    )


def _rounding(design: list[str]) -> Array:
    """Return how far each number may be rounded. Zeros that pad all of them are no digits."""
    decimals = max(len(text.partition(".")[2].rstrip("0")) for text in design)
    return np.maximum([published.half_digit(text) for text in design], 0.5 * 10.0**-decimals)


def _slack(function: Callable[[Array], Any], x: Array, steps: Array) -> Array:
    return np.sum([np.abs(function(x + h) - function(x)) for h in np.diag(steps)], axis=0)


def judge_constraints(
    table: Comparison,
    designs: Comparison,
    constraints: Callable[[Array], Array],
    rows: Iterable[str] | None = None,
) -> None:
    """Judge Table 2 or 5, or some `rows`, by re-analysing the designs of the table before it."""
    names = designs.columns[:-1]
    for row in rows or table.rows:
        values = constraints(designs.values(row, names))
        slacks = designs.rounding(constraints, row, names)
        for column, value, slack in zip(table.columns, values, slacks, strict=True):
            table.exact(row, column, value, slack)


def judge_truss_designs(
    table: Comparison,
    problem: Problem,
    runs: dict[str, Any],
    causes: Mapping[str, Cause] | None = None,
) -> None:
    """Judge Table 9, given our `runs` for each of its columns but Haftka's, and their `causes`.

    The rivals' areas weigh just what the mean of five runs does, so we take them for means too.
    """
    areas, (weight, iterations, analyses) = table.rows[:10], table.rows[10:]
    for column in table.columns[:2]:
        table.quote(areas, column, QUOTED)
        # HyperStudy's areas are rounded to two decimals; Table 10 takes Haftka's as exact.
        slack = problem.evaluate(np.full(10, 0.005)).objective * (column != "Haftka [60]")
        ours = problem.evaluate(table.values(areas, column)).objective
        table.exact(weight, column, ours, slack, why=WHOLE_POUNDS)
    stand_in = "We cannot run HyperStudy. Ours is SciPy's SLSQP."
    for row, field in ((iterations, "iterations"), (analyses, "n_analyses")):
        median = OneRun(runs["HyperStudy [59]"][field].median())
        table.quote(row, "HyperStudy [59]", stand_in, median)

    for column in table.columns[2:]:
        frame, why = runs[column], (causes or {}).get(column, "")
        for row, sample in zip(areas, np.stack(frame["x"]).T, strict=True):
            if column in OWN:
                cause = _cause(table.value(row, column), sample, why)
                table.single_run(row, column, sample, why=cause)
            else:
                table.statistic(row, column, sample, np.mean, 5, why=why)
        table.statistic(weight, column, frame["objective"], np.mean, 5, why=why)
        for row, field in ((iterations, "iterations"), (analyses, "n_analyses")):
            if column in OWN:
                table.statistic(row, column, frame[field], np.mean, 5)
                table.calibrated(row, column, FITTED)
            else:
                table.quote(row, column, "An input: our runs get the same budget.")


def judge_truss_constraints(
    table: Comparison,
    designs: Comparison,
    constraints: Callable[[Array], Array],
    causes: Mapping[str, Cause] | None = None,
) -> None:
    """Judge Table 10 by re-analysing the designs of Table 9; `causes` are by column.

    Table 9 drops trailing zeros, so each area is taken to have the decimals of the longest in
    its column. The two-decimal designs get no slack: Haftka's column shows that the paper
    analysed them as printed.
    """
    areas = designs.rows[:10]
    for column in table.columns:
        x = designs.values(areas, column)
        decimals = max(len(designs.printed(row, column).split(".")[1]) for row in areas)
        slacks = _slack(constraints, x, np.full(10, 0.5 * 10.0**-decimals * (decimals > 2)))
        for row, value, slack in zip(table.rows, constraints(x), slacks, strict=True):
            table.exact(row, column, value, slack, why=(causes or {}).get(column, ""))


def pooled_ratio(pairs: Iterable[Mapping[str, Any]]) -> Estimate:
    """Estimate EMAM's mean iterations over MAM's, as the geometric mean over several problems."""
    counts = [pair[method]["iterations"] for pair in pairs for method in ("emam", "mam")]
    means = np.log([[np.mean(c), *resample(c, np.mean, stream=i)] for i, c in enumerate(counts)])
    value, *draws = np.exp((means[::2] - means[1::2]).mean(axis=0))
    return from_draws(value, None, np.array(draws))


def listed(ratios: Mapping[str, Estimate | float]) -> str:
    """Word one ratio per problem."""
    return ", ".join(f"{ratio:.2f} on the {name.split('_')[-1]}" for name, ratio in ratios.items())
