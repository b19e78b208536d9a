"""Verdicts that several tables of Gantovnik et al. (2003) share."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from structopt.chapters.gantovnik2003.enumeration import name_of
from structopt.chapters.gantovnik2003.study import fitness, responses, to_unit_square
from structopt.core import Array
from structopt.problems.shell import GENES
from structopt.report import Cause, Comparison, Estimate, OneRun, Reading, estimate, ratio, share
from structopt.report.estimates import RESAMPLES, from_draws
from structopt.report.verdicts import AGREEING

OTHER_SHELL = Cause(
    "other-shell",
    "The paper takes its shell model and operators from earlier works. Our own stand "
    "in for them, so the values need not agree.",
)
FEWEST = 3  # successes, below which their mean is not compared
COUNTS = {"ni": "ni", "ne": "ne", "ξ, %": "saved"}  # the tables' columns, and those of a study
LIMITS: dict[str, Any] = dict.fromkeys(("ni", "ne"), (0, 500_000))  # a run may rate so many designs
LIMITS |= {"ξ, %": (0, 100), "ζ, %": (None, 100), "mean error": (0, None)}
FORMATS = {"successes": ".2f", "analyses": ",.0f", "ξ, %": ".1f"}  # of a `summary`
FORMATS |= {"analyses per success": ",.0f", "right laminate": ".2f", "runner-up": ".2f"}


def judge_inputs(table: Comparison, used: Mapping[tuple[str, str], Any], why: str = "") -> None:
    """Quote each input that the code really `used`; one that it did not use differs."""
    for (row, column), value in used.items():
        # A whole number is compared as text, since a number may be off by one in its last digit.
        table.exact(row, column, str(value) if isinstance(value, int) else value, why=why)
        if table.cells[row, column].verdict in AGREEING:
            table.quote(row, column, "An input; ours is read from the code.", value)


def judge_counts(table: Comparison, row: str, runs: Any) -> None:
    """Judge a row's means of ten runs. A run that fails is charged all that it spent."""
    for column in COUNTS.keys() & set(table.columns):
        table.statistic(row, column, runs[COUNTS[column]], np.mean, 10, why=OTHER_SHELL)


def judge_saving(table: Comparison, row: str, runs: Any, standard: Any) -> None:
    """Judge ζ of Eq. 7, the saving against the mean of the `standard` GA's runs."""
    at = row, "ζ, %"
    table.statistic(*at, 100 * (1 - runs["ne"] / standard["ni"].mean()), np.mean, 10)
    table.cells[at] = replace(table.cells[at], samples=None)  # no outcome of one seed alone


def judge_design(table: Comparison, row: str, runs: Any) -> None:
    """Judge a printed best design against the best of our `runs`."""
    x = runs["x"][runs["mass"].idxmin()]
    mass, *constraints = responses(x[None])[0]
    ours = {
        "x1": to_unit_square(x)[0],
        "x2": x[GENES + 1],
        "v": name_of(x),
        "Ccr": round(-max(constraints), 4) + 0.0,
        "M": mass,
        "Φ": fitness(x[None])[0],
    }
    for column, value in ours.items():
        table.exact(row, column, OneRun(value), why=OTHER_SHELL)
    table.calibrated(row, "x1", "We chose the buckling model whose optimum has this angle.")


def set_apart(table: Comparison) -> None:
    """Declare a judged table not comparable, but for its quoted and calibrated cells.

    A bootstrap interval can reach past what a column can hold, so it is cut off there.
    """
    kept = {at: c for at, c in table.cells.items() if c.verdict in ("quoted", "calibrated")}
    table.not_comparable(None, OTHER_SHELL)
    table.cells |= kept
    for (row, column), cell in table.cells.items():
        if cell.spread and column in LIMITS:
            spread = tuple(np.clip(cell.spread, *LIMITS[column]))
            table.cells[row, column] = replace(cell, spread=spread)


def _rates(runs: Any, stream: int = 0) -> Array:
    """Draw the successes per analysis by the Bayesian bootstrap.

    Half a success and half a failure are added at the mean cost, as in Jeffreys' prior, so that
    a study without a success still has an interval.
    """
    shapes = np.append(np.ones(len(runs)), [0.5, 0.5])
    weights = np.random.default_rng(stream).gamma(shapes, size=(RESAMPLES, len(shapes)))
    costs = np.append(runs["ne"], [runs["ne"].mean()] * 2)
    return weights @ np.append(runs["success"], [1, 0]) / (weights @ costs)


def per_success(runs: Any) -> Estimate | str:
    """Return the analyses of all runs, failed ones too, over the number of successes."""
    if not runs["success"].any():
        return "no success"
    return from_draws(runs["ne"].sum() / runs["success"].sum(), None, 1 / _rates(runs))


def gain(runs: Any, baseline: Any) -> Estimate:
    """Return successes per analysis, as a multiple of a `baseline` that has at least half a one."""
    cost = baseline["ne"].sum() / max(baseline["success"].sum(), 0.5)
    value = cost * runs["success"].sum() / runs["ne"].sum()
    found = from_draws(value, None, _rates(runs) / _rates(baseline, stream=1))
    return replace(found, low=min(found.low, found.value))


def saving(name: str, basis: str, role: str, runs: Any, baseline: Any) -> Reading:
    """Test that `runs` need fewer analyses than the `baseline`, both per run and per success."""
    outcome = gain(runs, baseline)
    tests = [ratio(runs["ne"], baseline["ne"]).below(1), outcome.above(1)]
    return Reading(name, basis, outcome, tests, role)


def speed(runs: Any, baseline: Any, count: str) -> Estimate | None:
    """Return the ratio of a mean `count` over successful runs alone; None if they are too few."""
    ours, theirs = (study[count][study["success"]] for study in (runs, baseline))
    return ratio(ours, theirs) if min(len(ours), len(theirs)) >= FEWEST else None


def endings(runs: Any, ranking: Array) -> dict[str, Estimate]:
    """Return the shares of runs whose best design has the first or second laminate of `ranking`."""
    names = np.array([name_of(x) for x in runs["x"]])
    places = {"right laminate": ranking[0], "runner-up": ranking[1]}
    return {place: share(names == name_of(design)) for place, design in places.items()}


def summary(studies: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """Return each study's share of successes, mean analyses, cost of a success and savings."""
    return {
        name: {
            "runs": len(runs),
            "successes": share(runs["success"]),
            "analyses": estimate(runs["ne"], np.mean),
            "analyses per success": per_success(runs),
            "ξ, %": estimate(runs["saved"], np.mean),
        }
        for name, runs in studies.items()
    }
