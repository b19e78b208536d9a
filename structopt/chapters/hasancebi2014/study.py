"""Runs of the five methods of Hasançebi and Kazemzadeh Azad (2014) on their frame."""

from functools import cache
from typing import Any

import numpy as np

from structopt import methods, problems
from structopt.core import Array, Method, Problem, Result, run_seeds
from structopt.core.minimize import minimize
from structopt.problems.braced_frame import building
from structopt.report import Comparison
from structopt.report.progress import convergence

WEIGHT, ANALYSES = "Weight (ton)", "Analyses"
SWARM: dict[str, Any] = {"particles": 50, "inertia": 0.5, "final_inertia": 0.5, "speed_limit": 1.0}
METHODS: dict[str, Method] = {  # by column; the U in front stands for the upper-bound rule
    "UPSO": methods.PSO(penalty=1.0, upper_bound=True, **SWARM),
    "UBB-BC": methods.BBBC(penalty=1.0),
    "UMBB-BC": methods.MBBBC(penalty=1.0),
    "UEBB-BC": methods.EBBBC(penalty=1.0),
    "ESASS": methods.ESASS(penalty=1.0, trace=True),
}
BIG_BANG = ("UBB-BC", "UMBB-BC", "UEBB-BC")
CANDIDATES = 350 * 50  # their stopping rule, recalled: iterations times population
FIRST_SEED = 100  # the readings were chosen on seeds below 40, so they are tested on others


def rerun(name: str, seeds: int, budget: int = 0, order: str = "area", **changes: Any) -> Any:
    """Run a column's method with `changes` to its settings; a `budget` of 0 is the printed one."""
    budget = budget or int(Comparison("hasancebi2014", "table_1").value(ANALYSES, name))
    problem, fresh = problems.get("frame_135", order=order), range(FIRST_SEED, FIRST_SEED + seeds)
    runs = run_seeds(problem, METHODS[name], fresh, max_analyses=budget, **changes)
    if not runs["feasible"].all():
        raise ValueError(f"A run of {name} found nothing feasible, so it has no weight to compare.")
    return runs


def columns(seeds: int, order: str, budget: int = 0) -> dict[str, Any]:
    """Run all five methods: the big bang ones to their stopping rule, counting distinct designs."""
    return {
        name: rerun(
            name, seeds, budget or CANDIDATES, order, max_candidates=CANDIDATES, memory=True
        )
        if name in BIG_BANG
        else rerun(name, seeds, budget, order)
        for name in METHODS
    }


def weights_after(runs: Any, analyses: int) -> Array:
    """Return each run's lightest feasible weight after so many analyses."""
    return convergence(runs["improvements"], [analyses])[:, 0]


def skipped_share(runs: Any) -> Array:
    """Return the share of each run's candidates that was never analysed."""
    return (runs["n_skipped"] / (runs["n_skipped"] + runs["n_analyses"])).to_numpy()


def stopped_at(runs: Any, candidates: int) -> Any:
    """Return how ESASS's `runs` stood after so many candidates, as if they had stopped there."""
    spent = np.array([trace[candidates - 1] for trace in runs["trace"]])
    weights = convergence(runs["improvements"], spent).diagonal()
    return runs[["seed"]].assign(objective=weights, n_analyses=spent, n_skipped=candidates - spent)


@cache
def remembering_frame() -> Problem:
    """Return the frame with a memory of its answers, for runs that meet the same designs."""
    frame = problems.get("frame_135")
    analyse = cache(lambda *sections: frame.analyse(np.array(sections)))
    return Problem(lambda x: analyse(*x), frame.variables, frame.cost, name=frame.name, unit="t")


def trace_candidates(count: int) -> tuple[list[float], list[bool], Result]:
    """Run ESASS once; return each candidate's weight, whether it was analysed, and the result."""
    frame, weights = remembering_frame(), []

    def weigh(x: Array) -> float:
        weights.append(building().weight(x))
        return weights[-1]

    problem = Problem(frame.analyse, frame.variables, weigh)
    result = minimize(problem, METHODS["ESASS"], max_candidates=count)
    analysed = np.diff(result.details["trace"], prepend=0) > 0
    first = result.history["objective"][: len(analysed) - len(weights)]  # analysed, not weighed
    return first.tolist() + weights, analysed.tolist(), result
