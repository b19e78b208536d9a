"""The two kinds of table in Papadrakakis et al. (1998), networks and optimizers, and our own."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from structopt.chapters.papadrakakis1998.study import CASES
from structopt.core import Array
from structopt.problems import get
from structopt.report import (
    Cause,
    Comparison,
    OneRun,
    Unchecked,
    estimate,
    percent,
    published,
    ratio,
    show,
)

Runs = dict[str, Any]  # one problem's part of `study`: a DataFrame per label
PARTS = ["Analysis s", "Training s", "ES-NN s"]
FITTED = {  # the rows whose optimum our models were sized to
    "connecting_rod_4": ["MP-ESA", "MP-GFD"],
    "connecting_rod_9": ["MP-ESA", "MP-GFD"],
    "square_plate_5": ["MP-ESA", "MP-GFD", "ES"],
    "six_storey_frame": ["ES"],
    "twenty_storey_frame": ["ES"],
}
UNKNOWN = Cause("unknown", "The cause is unknown: none of our control runs reaches this value.")
_LENGTH = (
    "The length of training is not printed. With {} the epochs, ours reach or pass this value."
)
_BOUNDS = "The bounds are not printed. In bounds {} as wide, ours reach or pass this outcome."
_STOP = (
    "The tolerance of a stopping rule is not printed. With a {} one, ours reach or pass this value."
)
_SCALING = "The outputs' scaling is not printed. Scaled from zero, ours reach or pass this value."
CONTROLS = {  # the cause that each control run tests
    "wide network": Cause("width-of-bounds", _BOUNDS.format("four times"), tested=True),
    "shorter": Cause("length-of-training", _LENGTH.format("a fifth of"), tested=True),
    "longer": Cause("length-of-training", _LENGTH.format("six times"), tested=True),
    "from zero": Cause("output-scaling", _SCALING, tested=True),
    "wider": Cause("width-of-bounds", _BOUNDS.format("twice"), tested=True),
    "wide": Cause("width-of-bounds", _BOUNDS.format("four times"), tested=True),
    "looser": Cause("stopping-rule", _STOP.format("looser"), tested=True),
    "stricter": Cause("stopping-rule", _STOP.format("stricter"), tested=True),
}
TRAINING = "shorter", "longer", "from zero", "wide network"  # the controls of a network's errors
SEARCH = "wider", "wide", "looser", "stricter", "shorter"  # and those of a final design
OFFSET = Cause(
    "offset-of-es",
    "Our ES ends at another objective than the printed one. As a ratio to ES, this value agrees.",
    tested=True,
)
SMOOTH = Cause(
    "constraint-per-node",
    "The printed run ended infeasible. Ours has a smooth constraint per node.",
)
CAPPED = Cause("capped-search", "None of our runs meets a stopping rule before our cap.")
TIMES = "Seconds on the authors' computer. Ours are medians."
MISLABELLED = Cause(
    "label-printed-twice",
    "Table 10 has two rows UT(c) 100, and no GT(c) 100. The second follows GT 100 and has its "
    "training time, so we read it as GT(c) 100.",
)


def label_of(name: str, row: str) -> str:
    """Return our label for a printed row."""
    if row.startswith("UT(c) 100 "):  # the second such row of Table 10: see `MISLABELLED`
        return "GT(c) 100"
    if numbered := re.fullmatch(r"(.+)\((\d)\)", row):  # a row of Table 11
        return CASES[name].sized(numbered[1], CASES[name].sweep[int(numbered[2]) - 1])
    return row


def objectives(runs: Any) -> Array:
    """Return the true objective of each final design; a folded shape gives its signed volume."""
    return runs["objective"].to_numpy()


def cause_of(printed: float, runs: Runs, label: str, field: str, controls: Sequence[str]) -> Cause:
    """Name the first control whose runs, with those that it varies, span the `printed` value."""
    if "," in label and controls != TRAINING:  # the controls of other hidden layers do not search
        return UNKNOWN
    for key in (key for key in controls if f"{label}|{key}" in runs):
        both = np.append(runs[label][field], runs[f"{label}|{key}"][field])
        if both.min() <= printed <= both.max():
            return CONTROLS[key]
    return UNKNOWN


def judge_networks(table: Comparison, name: str, runs: Runs) -> None:
    """Judge Table 1, 3, 5, 7, 9 or 11."""
    case = CASES[name]
    errors = {"RMS error": ("rms_error", 1), "testing error": ("scaled_test_error", 100)}
    for (row, hidden), kind in product(zip(table.rows, case.sweep, strict=True), ("OT", "GT")):
        label = case.sized(case.label(kind), hidden)
        for words, (field, unit) in errors.items():
            column = f"{kind} {words}"
            why = cause_of(table.value(row, column) / unit, runs, label, field, TRAINING)
            table.single_run(row, column, unit * runs[label][field], why=why)


def gaussian_errors(table: Comparison, kind: str) -> Array:
    """Return a judged table's "RMS" or "testing" errors: a row as printed, and one of ours."""
    places = [(row, f"GT {kind} error") for row in table.rows]
    return np.transpose([(table.value(*place), table.cells[place].value) for place in places])


def judge_optimizers(table: Comparison, name: str, runs: Runs) -> None:
    """Judge Table 2, 4, 6, 8, 10 or 12. Our models are not the paper's, so none is improved."""
    steps = table.columns[0]
    for row in table.rows:
        label = label_of(name, row)
        ours = runs[label]
        _judge_design(table, name, row, runs)
        if row not in ("ES", "MP-ESA", "MP-GFD"):
            table.quote(row, "Patterns", "An input.")
            _judge_count(table, row, "Predictions", runs, label, "n_predictions")
            _judge_times(table, f"Table {CASES[name].table + 1}", row, ours)
            if label[:2] != row[:2]:
                table.inconsistent(row, "Training s", MISLABELLED)
            continue
        table.quote(row, "Total s", TIMES, Unchecked(ours["seconds"].median()))
        if row == "ES":
            _judge_count(table, row, steps, runs, label, "n_analyses")
            if "frame" not in name and table.cells[row, steps].verdict != "differs":
                table.calibrated(row, steps, "Our tolerance was fitted to the four such counts.")
        else:
            note = "We cannot run NAG's SQP. Ours are the iterations of SciPy's, by their median."
            table.quote(row, steps, note, OneRun(ours["iterations"].median()))


def as_printed(flag: str, runs: Any) -> str:
    """Judge a printed design's feasibility by the share of our runs that end likewise."""
    alike = (runs["feasible"] != bool(flag)).mean()
    return "reproduced" if alike >= 0.5 else "inconclusive" if alike else "differs"


def _judge_design(table: Comparison, name: str, row: str, runs: Runs) -> None:
    """Judge a row's objective and its flag. A feasible design has no flag to carry a verdict."""
    label, optimum, flag = label_of(name, row), table.columns[-2], table.printed(row, "Flag")
    ours, smooth = runs[label], row.startswith("MP") and flag
    why = cause_of(table.value(row, optimum), runs, label, "objective", SEARCH)
    if why is UNKNOWN and row != "ES" and "ES" in runs:
        alike = objectives(ours) * table.value("ES", optimum) / runs["ES"]["objective"].median()
        why = OFFSET if alike.min() <= table.value(row, optimum) <= alike.max() else why
    table.single_run(row, optimum, objectives(ours), why=SMOOTH if smooth else why)
    verdict = as_printed(flag, ours)
    why = SMOOTH if smooth else cause_of(not flag, runs, label, "feasible", SEARCH)
    if flag:
        table.exact(row, "Flag", OneRun("none" if verdict == "differs" else "(v)"), why=why)
    if verdict == "inconclusive":
        words = f"Only a minority of our runs ends {'infeasible' if flag else 'feasible'}."
        table.inconclusive(row, "Flag" if flag else optimum, words)
    elif verdict == "differs" and not flag:
        note = f"The printed design is feasible, and none of ours is. {why}"
        cell = table.cells[row, optimum]
        table.cells[row, optimum] = replace(cell, verdict=verdict, note=note, cause=why.key)
    if row in FITTED.get(name, ()):
        table.calibrated(row, optimum, "Our model was sized to this optimum.")


def _judge_count(
    table: Comparison, row: str, column: str, runs: Runs, label: str, field: str
) -> None:
    why = cause_of(table.value(row, column), runs, label, field, ("looser", "stricter", *SEARCH))
    if why is UNKNOWN and runs[label]["stop_reason"].isin(["budget", "max_predictions"]).all():
        why = CAPPED
    table.single_run(row, column, runs[label][field], why=why)


def judge_ratios(table: Comparison, name: str, runs: Runs) -> None:
    """Test the trends of a table of optimizers: the saving, and what the correction costs."""
    case, counted, optimum = CASES[name], table.columns[0], table.columns[-2]
    plain, corrected = case.label("GT"), case.label("GT", "(c)")
    printed = {label_of(name, row): row for row in table.rows}
    table.ratio_trend(
        f"Analyses of ES over those of {corrected}",
        table.value("ES", counted) / case.patterns["GT"][0],
        ratio(runs["ES"]["n_analyses"], runs[corrected]["n_analyses"]),
    )
    table.ratio_trend(
        f"{optimum} of {corrected} over that of {plain}",
        table.value(printed[corrected], optimum) / table.value(plain, optimum),
        ratio(objectives(runs[corrected]), objectives(runs[plain])),
    )


def _judge_times(table: Comparison, title: str, row: str, ours: Any) -> None:
    """Quote the times, and check that the printed ones add up."""
    analyses = ours["patterns"] * ours["seconds_per_analysis"]
    parts = [analyses, ours["training_seconds"], ours["search_seconds"]]
    columns = [*PARTS, "Total s"]
    for column, seconds in zip(columns, [*parts, parts[0] + parts[1] + parts[2]], strict=True):
        table.quote(row, column, TIMES, Unchecked(seconds.median()))
    *printed, total = table.values(row, columns)
    rounding = sum(published.half_digit(table.printed(row, column)) for column in columns)
    if printed[0] > total:
        rest = total - sum(printed[1:])
        words = (
            f"In {title}, the analyses of {row} take {printed[0]:g} s, but its whole run only "
            f"{total:g} s. That total, less the times of training and search, leaves {rest:g} s."
        )
        table.misprint(row, PARTS[0], Cause("part-exceeds-total", words), rest)
    elif abs(sum(printed) - total) > rounding + 1e-9:
        words = f"In {title}, the times of {row} add up to {sum(printed):g} s, not {total:g} s."
        table.inconsistent(row, "Total s", Cause("sum-of-times", words))


def best_after(runs: Any, analyses: ArrayLike) -> Array:
    """Return each ES run's best feasible objective after one or many counts; NaN before any."""
    return np.array([best[np.minimum(analyses, len(best)) - 1] for best in runs["best"]])


def show_digest(name: str, runs: Runs) -> None:
    """Set the main methods side by side, with what a finer mesh says of their final shapes."""
    case, change = CASES[name], "stress change on a finer mesh, %"
    rows: dict[str, dict[str, Any]] = {}
    labels = ["MP-ESA", "MP-GFD", "ES", case.label("GT"), case.label("GT", "(c)"), "adaptive"]
    for label in (label for label in labels if label in runs):
        ours = runs[label]
        rows[label] = {
            "analyses": estimate(ours["n_analyses"]),
            "objective": estimate(ours["objective"]),
            "feasible, %": percent(ours["feasible"]),
        }
        if "frame" not in name:
            changes = [c for x in ours["x"] if np.isfinite(c := finer_mesh(name, x))]
            rows[label][change] = estimate(changes) if changes else "folds"
    formats = dict.fromkeys(["analyses", "objective", "feasible, %"], ".0f") | {change: ".1f"}
    show(f"Ours on {case.title}: medians and shares, with 95 % intervals", rows, formats, atol=0.1)


def finer_mesh(name: str, x: Array, refine: int = 2) -> float:
    """Return the change of the peak stress on a finer mesh, in per cent; NaN if a mesh folds."""
    coarse, fine = get(name).evaluate(x), get(name, refine=refine).evaluate(x)
    if coarse.failed or fine.failed:
        return np.nan
    return 100 * ((1 + fine.constraints[0]) / (1 + coarse.constraints[0]) - 1)
