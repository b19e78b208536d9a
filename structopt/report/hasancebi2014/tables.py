"""Table I of Hasançebi and Kazemzadeh Azad (2014): its designs, its weights and its runs."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from structopt import methods, problems
from structopt.core.arrays import Array
from structopt.core.method import Method
from structopt.core.minimize import minimize
from structopt.core.problem import Problem
from structopt.core.result import Result
from structopt.core.study import run_seeds
from structopt.mechanics import w_shapes
from structopt.problems.braced_frame import DENSITY, LEVELS, building
from structopt.report.comparison import Comparison
from structopt.report.progress import convergence

WEIGHT, ANALYSES = "Weight (ton)", "Analyses"
SWARM: dict[str, Any] = {"particles": 50, "inertia": 0.5, "final_inertia": 0.5, "speed_limit": 1.0}
METHODS: dict[str, Method] = {  # by column; the U in front stands for the upper-bound rule
    "UPSO": methods.PSO(penalty=1.0, upper_bound=True, **SWARM),
    "UBB-BC": methods.BBBC(penalty=1.0),
    "UMBB-BC": methods.MBBBC(penalty=1.0),
    "UEBB-BC": methods.EBBBC(penalty=1.0),
    "ESASS": methods.ESASS(penalty=1.0),
}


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
    return {kind: ratio.max() for kind, ratio in building(**variant).ratios(np.array(x)).items()}


def judge_designs(table: Comparison) -> None:
    """Judge Table I. None of its cells is evidence, for the reasons in their notes."""
    problem = problems.get("frame_135")
    table.quote(table.rows[:10], None, "The outcome of one random run, which we re-analyse.")
    table.quote(ANALYSES, None, "No stopping rule is printed, so our runs take this as a budget.")
    for name, x in printed_designs(table).items():
        note = "The paper gives no dimensions; ours were fitted to these five weights."
        if not (check := problem.evaluate(x)).feasible:
            worst = problem.constraint_names[np.argmax(check.constraints)]
            note += f" In our model the {worst} is {check.max_violation:.0%} over its limit."
        table.calibrated(WEIGHT, name, note, check.objective)


def rerun(name: str, seeds: int, budget: int = 0, **changes: Any) -> Any:
    """Run a column's method with `changes` to its settings; a `budget` of 0 is the printed one."""
    budget = budget or int(Comparison("hasancebi2014", "table_1").value(ANALYSES, name))
    runs = run_seeds(
        problems.get("frame_135"), METHODS[name], seeds, max_analyses=budget, **changes
    )
    if not runs["feasible"].all():
        raise ValueError(f"A run of {name} found nothing feasible, so it has no weight to compare.")
    return runs


def weights_after(runs: Any, analyses: int) -> Array:
    """Return each run's lightest feasible weight after so many analyses."""
    return convergence(runs["improvements"], [analyses])[:, 0]


def skipped_share(runs: Any) -> Array:
    """Return the share of each run's candidates that was never analysed."""
    return (runs["n_skipped"] / (runs["n_skipped"] + runs["n_analyses"])).to_numpy()


def trace_candidates(count: int) -> tuple[list[float], list[bool], Result]:
    """Run ESASS once; return each candidate's weight, whether it was analysed, and the result."""
    model, method = building(), methods.ESASS(penalty=1.0, max_candidates=count)
    weights: list[float] = []
    analysed: list[bool] = []

    def weigh(x: Array) -> float:
        weights.append(model.weight(x))
        analysed.append(False)
        return weights[-1]

    def analyse(x: Array) -> tuple[float, Array]:
        if sum(analysed) < method.particles:  # the first population is not weighed beforehand
            weigh(x)
        analysed[-1] = True
        return model.analyse(x)

    problem = Problem(analyse, problems.get("frame_135").variables, weigh)
    return weights, analysed, minimize(problem, method)
