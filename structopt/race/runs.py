"""The runs of the comparison."""

import time
from collections.abc import Sequence
from typing import Any

import numpy as np

from structopt.core import FEASIBLE, Array, Method, Problem, Result, configure, parallel_map
from structopt.core.minimize import minimize
from structopt.core.study import summarise
from structopt.problems import get


def handles(method: Method, problem: Problem) -> bool:
    """Say whether a method takes every kind of variable in a problem."""
    return all(isinstance(variable, method.handles) for variable in problem.variables)


def play(problem: Problem, method: Method, seeds: int, budget: int) -> list[dict[str, Any]]:
    """Run one method on one problem from each seed."""
    return [_summary(minimize(problem, method, seed=s, max_analyses=budget)) for s in range(seeds)]


def races(
    problem: Problem, seeds: int, budget: int, target: float, method: str = "auto"
) -> list[dict[str, Any]]:
    """Run a method until a feasible design meets the `target`, or the budget is spent."""
    chosen = configure(method)
    return parallel_map(_race, [(problem, chosen, seed, budget, target) for seed in range(seeds)])


def _race(
    problem: Problem, method: Method, seed: int, budget: int, target: float
) -> dict[str, Any]:
    def done(best: Any) -> bool:
        return best.max_violation <= FEASIBLE and best.objective <= target

    began = time.process_time()
    result = minimize(problem, method, seed=seed, max_analyses=budget, callback=done)
    counts = {"n_gradients": result.n_gradients, "seconds": time.process_time() - began}
    return _summary(result) | counts


def _summary(result: Result) -> dict[str, Any]:
    """Keep what the scores need; a run that ends infeasible has an infinite objective."""
    row = summarise(result, objective=result.objective if result.feasible else np.inf)
    return {name: row[name] for name in ("improvements", "n_analyses", "objective", "x")}


def overheads(methods: Sequence[str], names: Sequence[str], budget: int) -> dict[Any, float]:
    """Return the `overhead` by method and problem, where the method handles the problem."""
    pairs = [(m, name) for m in methods for name in names if handles(configure(m), get(name))]
    times = parallel_map(overhead, [(get(name), configure(m), budget) for m, name in pairs])
    return dict(zip(pairs, times, strict=True))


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
