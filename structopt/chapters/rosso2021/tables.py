"""Verdicts on the tables of Rosso et al. (2021), and summaries of our runs."""

from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np

from structopt.chapters.rosso2021 import designs
from structopt.chapters.rosso2021.study import CASES, RUNS
from structopt.core import Array
from structopt.problems import warren
from structopt.report import Cause, Comparison, OneRun, causes, difference, estimate
from structopt.report.estimates import RESAMPLES, Estimate, Statistic, from_draws
from structopt.report.verdicts import AGREEING, NO_GAIN

STATISTICS: dict[str, Statistic] = {"mean": np.mean, "sd": np.std}
EXTREMES: dict[str, Statistic] = {"best": np.min, "worst": np.max}
CUT, KEPT = 3.1, 21  # Table 5 sums up the runs under 3.1 t, of which the paper has 21
MATLAB_GA = "An output of MATLAB's GA, which we cannot run; the paper prints no settings for it."
ONE_RUN = (
    "Round-off: all 50 printed runs end at one value, as if they were one run repeated. The cited "
    "code resets its random numbers whenever it starts. Our runs are independent."
)
UPDATE_RULE = Cause(
    "update-rule",
    "Runs with one random weight per particle, where Eq. 2 has one per component, remove this "
    "gap or at least halve it.",
    tested=True,
)
Judge = Callable[[Comparison, Any], None]  # judges some cells of a table by a set of runs
FITTED = "Our model of the truss was identified from the printed weights."


def samples(runs: Any, quantity: str) -> Array:
    """Return "OF", the objective, or a variable such as "x2", of each run."""
    if quantity == "OF":
        return runs["objective"].to_numpy()
    return np.stack(runs["x"])[:, int(quantity[1:]) - 1]


def judge_column(table: Comparison, column: str, problem: str, runs: Any, why: str = "") -> None:
    """Judge a column of Tables 1 to 4, whose rows are named like "mean x1" and "best OF"."""
    optimum = CASES[problem].optimum
    for row in table.rows:
        name, quantity = row.split()
        values = samples(runs, quantity)
        if name in STATISTICS:
            table.statistic(row, column, values, STATISTICS[name], RUNS, why=why)
            continue
        table.extreme(row, column, values, EXTREMES[name], RUNS, optimum, why=why)
        cell = table.cells[row, column]
        if cell.verdict == "improved" or cell.cause == NO_GAIN.key:
            # These tables describe a method, not a design: a copy that does better differs too.
            note, cause = causes.explanation(why), causes.key_of(why)
            table.cells[row, column] = replace(cell, verdict="differs", note=note, cause=cause)


def judge_repeated_run(table: Comparison, column: str, runs: Any) -> None:
    """Judge a column whose deviations are round-off as the outcome of a single run."""
    for row in table.rows:
        name, quantity = row.split()
        if name == "sd":
            table.quote(row, column, ONE_RUN)
            continue
        values = samples(runs, quantity)
        _single_run(table, row, column, values, decimals=4)
        if name in EXTREMES:
            table.inconclusive(row, column, "It repeats the mean, so it adds no evidence.")


def _single_run(
    table: Comparison, row: str, column: str, values: Array, decimals: int, why: str = ""
) -> None:
    """Judge one run, reading a bare integer to the `decimals` of the rest of its column."""
    printed = table.printed(row, column)
    if printed.isdigit():
        table.text[row][column] = f"{int(printed):.{decimals}f}"
    table.single_run(row, column, values, why=why)
    table.text[row][column] = printed


def judge_columns(table: Comparison, problem: str, runs: Mapping[str, Any], why: str = "") -> None:
    """Judge Table 1, 3 or 4; `why` is the cause where the PSO-SVM column differs."""
    judge_column(table, "PSO-SVM", problem, runs["PSO-SVM"], why)
    judge_repeated_run(table, "PSO-Penalty", runs["PSO-Penalty"])
    table.quote(None, "GA", MATLAB_GA)


def judge_beam(table: Comparison, runs: Mapping[str, Any], why: str = "") -> None:
    """Judge Table 4."""
    judge_columns(table, "supported_beam", runs, why)


def column_judge(column: str, problem: str) -> Judge:
    """Return `judge_column` for one column, to be used on several sets of runs."""
    return lambda table, runs: judge_column(table, column, problem, runs)


def rejudged(table: Comparison, judge: Judge, runs: Any) -> dict[tuple[str, str], Any]:
    """Return the cells as other `runs` would have them judged. The `table` stays as it is."""
    trial = copy(table)
    trial.cells = {}
    judge(trial, runs)
    return trial.cells


def explain(table: Comparison, judge: Judge, controls: Mapping[Cause, Any]) -> None:
    """Give each cell that differs for no known cause the first control that accounts for it.

    A control does so if its value has left our interval on the side of the printed one, and
    either agrees with that or is at most half as far from it as ours.
    """
    for cause, runs in controls.items():
        for at, control in rejudged(table, judge, runs).items():
            ours = table.cells[at]
            if ours.cause != causes.UNKNOWN or ours.spread is None:
                continue
            gap, left = (table.value(*at) - cell.value for cell in (ours, control))
            moved = control.value > ours.spread[1] if gap > 0 else control.value < ours.spread[0]
            if moved and (control.verdict in AGREEING or abs(left) <= abs(gap) / 2):
                table.cells[at] = replace(ours, note=cause, cause=cause.key)


def differing(table: Comparison, judge: Judge, runs: Any) -> OneRun:
    """Count the cells that would differ if they were judged by these `runs`."""
    return OneRun(sum(cell.verdict == "differs" for cell in rejudged(table, judge, runs).values()))


def both_rules(table: Comparison, problem: str, runs: Mapping[str, Any]) -> dict[str, Any]:
    """Set Table 1 or 4 beside the `runs` of each rule, and count the cells that differ."""
    judge = column_judge("PSO-SVM", problem)
    rows: dict[str, Any] = {"printed": {s: table.printed(f"{s} OF", "PSO-SVM") for s in STATISTICS}}
    for rule, own in runs.items():
        rows[rule] = {name: estimate(own["objective"], f) for name, f in STATISTICS.items()}
        rows[rule]["differs"] = differing(table, judge, own)
    return rows


def leave_unchecked(table: Comparison) -> None:
    """Hold a fresh run to a table's numbers only where the arithmetic matches.

    For statistics that one rare outlier can move by any number of standard errors.
    """
    for at, cell in table.cells.items():
        if cell.ours is not None:
            table.cells[at] = replace(cell, ours=OneRun(cell.value))


def good_runs(runs: Any) -> Any:
    """Return the truss runs under the cut, or the best alone if there is none."""
    return runs[(runs["objective"] < CUT) | (runs["objective"] == runs["objective"].min())]


def judge_truss_runs(table: Comparison, runs: Any, why: str = "") -> None:
    """Judge the columns of Table 5 that come from runs."""
    good = good_runs(runs)
    kept, whole = (np.column_stack([np.stack(r["x"]), r["objective"]]).T for r in (good, runs))
    for row, values, by_seed in zip(table.rows, kept, whole, strict=True):
        table.statistic(row, "mean", values, np.mean, KEPT, why=why)
        table.statistic(row, "sd", values, np.std, KEPT, why=why)
        _single_run(table, row, "Best", values, decimals=1, why=why)
        for column in ("mean", "sd", "Best"):  # a trial's first seed may not pass the cut
            table.cells[row, column] = replace(table.cells[row, column], samples=by_seed)


def judge_truss_designs(table: Comparison, best: Array, why: str) -> None:
    """Judge the designs of Table 5: the rounding of the printed `best`, and the three weights."""
    variables = table.rows[:-1]
    table.calibrated("OF", "Best", FITTED, warren.warren_weight(best))
    procedures = {"Trivial industrial": designs.rounded_up, "Best industrial": designs.refined}
    for column, procedure in procedures.items():
        for row, size in zip(variables, procedure(best), strict=True):
            table.exact(row, column, f"{size:g}", why=why)  # as text: the next size is no match
        weight = warren.warren_weight(table.values(variables, column))
        table.calibrated("OF", column, FITTED, weight)


def judge_sections(table: Comparison, best: Array) -> None:
    """Judge Table 6, given the printed `best` design as Table 5 rounds it."""
    table.quote(None, ["B exact", "s exact"], "An input: the best design of Table 5.")
    unrounded = designs.with_areas(best, table.values(None, "Requested area"))
    exact, chosen = warren.tubes(best), warren.tubes(designs.refined(unrounded))
    # Both sizes are printed to 0.1 mm, but a wall of 4 mm lies on its bound.
    slack = 0.05 * 4 * (exact.wall + (exact.wall > 4) * (exact.width - 2 * exact.wall))
    for i, row in enumerate(table.rows):
        table.exact(row, "Requested area", exact.effective_area[i], slack[i])
        table.exact(row, "B industrial", f"{chosen.width[i]:g}")
        table.exact(row, "s industrial", f"{chosen.wall[i]:g}")
        table.exact(row, "Provided area", chosen.area[i])


def truss_summary(x: Array, **model: Any) -> dict[str, float]:
    """Return a truss's weight, its deflection, and its worst bar's force over resistance."""
    response = warren.respond(x, **model)
    return {
        "weight, t": float(response.weight),
        "deflection, mm": response.deflections.max(),
        "worst bar": response.ratios.max(),
    }


def median_gaps(runs: Mapping[str, Mapping[str, Any]]) -> dict[str, dict[str, Estimate]]:
    """Turn runs by problem and method into median gaps by method and problem."""
    return {
        method: {CASES[name].title: estimate(own[method]["gap"]) for name, own in runs.items()}
        for method in next(iter(runs.values()))
    }


def leads(runs: Mapping[str, Mapping[str, Any]], ahead: str, behind: str) -> dict[str, Estimate]:
    """Return, by problem, how much smaller the median gap of `ahead` is than that of `behind`."""
    return {
        CASES[name].title: difference(own[behind]["gap"], own[ahead]["gap"], np.median)
        for name, own in runs.items()
    }


def chance_to_win(runs: Any, rivals: Any) -> Estimate:
    """Estimate how often one of the `runs` ends lower than one of the `rivals`; ties count half."""
    wins = (1 - np.sign(np.subtract.outer(samples(runs, "OF"), samples(rivals, "OF")))) / 2
    rng = np.random.default_rng(0)
    own, other = (rng.multinomial(n, np.full(n, 1 / n), RESAMPLES) / n for n in wins.shape)
    draws = ((own @ wins) * other).sum(axis=1)  # the bootstrap, as each run's share of a resample
    return from_draws(wins.mean(), max(draws.std(), 0.5 / min(wins.shape)), draws)


def beyond(values: Mapping[str, Estimate], bar: float) -> str:
    """Name the problems whose whole confidence interval lies above `bar`."""
    return ", ".join(name for name, value in values.items() if value.low > bar) or "none"
