"""Tables of the comparison."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from structopt import problems as built_in
from structopt.core import Problem
from structopt.race.records import records
from structopt.race.runs import overheads, races
from structopt.race.scores import SCORE_ATOL, Contest, or_none
from structopt.report import OneRun, Unchecked, estimate, share, show


def show_scores(title: str, contest: Contest, problems: Sequence[str]) -> None:
    """Show each method's score, its share of feasible endings and its median gap."""
    rows = {
        method: {
            "score": contest.score(problems, method),
            "feasible endings": contest.feasible(problems, method),
            "median gap, %": or_none(contest.median_gap(problems, method)),
        }
        for method in contest.ranked(problems)
    }
    formats = {"score": ".2f", "feasible endings": ".2f", "median gap, %": "z.2f"}
    show(title, rows, formats, atol=SCORE_ATOL)


def show_duels(title: str, contest: Contest, problems: Sequence[str]) -> None:
    """Show `auto` beside its best rival on each problem, with a verdict from the two scores."""
    rows = {}
    for problem in problems:
        rival = contest.rival(problem)
        ours, theirs = (contest.score([problem], method) for method in ("auto", rival))
        verdict = (
            "wins" if ours.low > theirs.high else "loses" if ours.high < theirs.low else "ties"
        )
        rows[problem] = {
            "score of auto": ours,
            "its gap, %": or_none(contest.median_gap([problem], "auto")),
            "best rival": OneRun(rival),
            "rival's score": theirs,
            "rival's gap, %": or_none(contest.median_gap([problem], rival)),
            "auto": OneRun(verdict),
        }
    show(title, rows, "z.2f", atol=SCORE_ATOL)


def show_goals(
    goals: Mapping[str, tuple[int, float]],
    seeds: int,
    problems: Mapping[str, Problem] | None = None,
) -> dict[str, dict[str, Any]]:
    """Run `auto` towards each problem's goal, given as (analyses, objective), and show the median.

    A run that misses counts as one analysis over the budget, so the median is within the budget
    only if most runs have met the goal. A name is that of a built-in problem, unless `problems`
    has it. The table's rows are returned.
    """
    rows = {}
    for name, (budget, target) in goals.items():
        problem = problems[name] if problems and name in problems else built_in.get(name)
        runs = races(problem, seeds, budget, target)
        met = np.array([run["objective"] <= target for run in runs])
        spent = estimate(np.where(met, [run["n_analyses"] for run in runs], budget + 1))
        rows[name] = {
            "goal": f"{target:.5g} {problem.unit}",
            "analyses allowed": budget,
            "median analyses needed": spent,
            "share of runs in time": share(met),
            "met": bool(met.mean() > 0.5),
        }
    formats = {"median analyses needed": ".0f", "share of runs in time": ".2f"}
    show(f"auto from {seeds} random starts", rows, formats)
    return rows


def show_overheads(methods: Sequence[str], problems: Sequence[str], budget: int) -> None:
    """Show what each method spends outside the analysis, in one run on each problem."""
    rows: dict[str, dict[str, Unchecked]] = {method: {} for method in methods}
    for (method, problem), milliseconds in overheads(methods, problems, budget).items():
        rows[method][problem] = Unchecked(milliseconds)
    show(f"The method's own time per analysis in a run of {budget}, ms", rows, ".2f")


def show_records() -> None:
    """Re-analyse each record, and show it beside the best printed value."""
    rows = {}
    for name, record in records().items():
        problem = built_in.get(name)
        found = problem.evaluate(record.x)
        rows[name] = {"record": found.objective, "unit": problem.unit, "feasible": found.feasible}
        if record.printed:
            gap = (found.objective - float(record.printed)) / abs(float(record.printed))
            rows[name] |= {"printed": record.printed, "record less printed, %": 100 * gap}
    formats = {"record": ".7g", "record less printed, %": "+z.3f"}
    show("The best feasible designs known", rows, formats, atol=1e-6)
