"""The work that the comparison sends to its workers."""

import time
from typing import Any

import numpy as np

from structopt.core.arrays import Array
from structopt.core.method import Method
from structopt.core.minimize import minimize
from structopt.core.problem import FEASIBLE, Problem
from structopt.core.result import Result
from structopt.core.run import Progress
from structopt.core.study import improvements
from structopt.methods.es_nn import ESNN
from structopt.methods.es_nn_batch import minimize_together


def play(problem: Problem, method: Method, seeds: int, budget: int) -> list[dict[str, Any]]:
    """Run one method on one problem from each seed."""
    if type(method) is ESNN:  # the same runs, but with their networks trained as one batch
        results = minimize_together([(problem, method, seed) for seed in range(seeds)], budget)
    else:
        results = [minimize(problem, method, seed=s, max_analyses=budget) for s in range(seeds)]
    return [_summary(result) for result in results]


def race(problem: Problem, seed: int, budget: int, target: float) -> dict[str, Any]:
    """Run the default method until a feasible design meets the `target`, or the budget is spent."""

    def done(best: Progress) -> bool:
        return best.max_violation <= FEASIBLE and best.objective <= target

    return _summary(minimize(problem, seed=seed, max_analyses=budget, callback=done))


def _summary(result: Result) -> dict[str, Any]:
    return {
        "improvements": improvements(result.history),
        "n_analyses": result.n_analyses,
        "objective": result.objective if result.feasible else np.inf,
        "x": result.x,
    }


def overhead(problem: Problem, method: Method, budget: int) -> float:
    """Return the processor time that a method spends outside the analysis, ms per analysis."""
    inside = 0.0

    def timed(x: Array) -> Any:
        nonlocal inside
        began = time.process_time()
        try:
            return problem.analyse(x)
        finally:
            inside += time.process_time() - began

    plain = Problem(timed, problem.variables, problem.cost)
    for seed in (1, 0):  # the first run loads libraries and compiles
        inside, began = 0.0, time.process_time()
        result = minimize(plain, method, seed=seed, max_analyses=budget)
    return 1000 * (time.process_time() - began - inside) / result.n_analyses
