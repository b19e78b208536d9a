"""The time to rate one design of the lattice shell; see book/speed_genetic.md."""

import os
import subprocess
import sys
import time
from dataclasses import replace

import numpy as np
import pytest
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import Problem
from pymoo.optimize import minimize

import structopt as so
from structopt.chapters.gantovnik2003.study import MEMORY, STANDARD

SHELL = so.problems.get("lattice_shell")


def per_design(run):
    """Return the median over three seeds of the processor time for each design that a run rates."""
    run(0)
    times = []
    for seed in (1, 2, 3):
        began, designs = time.process_time(), run(seed)
        times.append((time.process_time() - began) / designs)
    return np.median(times)


def ours(method, designs, problem=SHELL):
    method = replace(method, generations=designs // method.population)

    def run(seed):
        result = so.minimize(problem, method, seed=seed, max_analyses=designs)
        return result.n_analyses + result.n_memory_hits + result.n_predictions

    return per_design(run)


class ShellForPymoo(Problem):
    """The same compiled analysis, a generation at a time, with the genes rounded."""

    def __init__(self):
        super().__init__(n_var=9, n_obj=1, n_ieq_constr=4, xl=SHELL.lower, xu=SHELL.upper)

    def _evaluate(self, x, out):
        out["F"], out["G"] = SHELL.analyse_many(SHELL.snap(x))


@pytest.mark.parametrize(
    "population, limits", [(20, (1 / 7, 1 / 150, 1 / 22)), (100, (1 / 15, 1 / 100, 1 / 18))]
)
def test_the_loops_against_pymoo(bench, population, limits):
    def pymoo(seed):
        algorithm = GA(pop_size=population, eliminate_duplicates=False)
        result = minimize(ShellForPymoo(), algorithm, ("n_eval", 5000), seed=seed)
        return result.algorithm.evaluator.n_eval

    method, theirs = replace(STANDARD, population=population), per_design(pymoo)
    plain = so.Problem(SHELL.analyse, SHELL.variables, analyse_many=SHELL.analyse_many)
    times = {
        "`ga`, Python loop": ours(method, 50_000, plain),
        "`ga`, compiled loop": ours(method, 500_000),
        "`ga_memory`, compiled loop": ours(replace(MEMORY, population=population), 200_000),
    }
    for (name, seconds), limit in zip(times.items(), limits, strict=True):
        bench.compare(f"{name}, population {population}", seconds, "pymoo", theirs, limit)


@pytest.mark.parametrize("method", ["ga", "ga_memory"])
def test_a_second_process_need_not_compile(bench, method, tmp_path):
    script = (
        "import time, structopt as so; "
        f"so.minimize(so.problems.get('lattice_shell'), '{method}', max_analyses=100); "
        "print(time.process_time())"
    )
    environment = os.environ | {"XDG_CACHE_HOME": str(tmp_path)}
    cold, warm = (
        float(subprocess.check_output([sys.executable, "-c", script], env=environment))
        for _ in range(2)
    )
    bench.compare(f"A later process that runs `{method}` once", warm, "The first", cold, 1 / 2)
