"""Time and memory against the budget, and speed against the number of workers."""

import multiprocessing
import resource
import time
from concurrent.futures import ProcessPoolExecutor

import pytest

import structopt as so

USUAL = 1000  # the default budget for two variables


def measure(method):
    """Return the analyses, processor seconds and peak kB after the usual and a tenfold budget."""
    problem = so.Problem(lambda x: (x[0] + 2 * x[1], [6 / x.prod() - 1]), [so.Real(1, 5)] * 2)
    so.minimize(problem, method, max_analyses=200)  # imports and compiles
    rows = []
    for budget in (USUAL, 10 * USUAL):
        began = time.process_time()
        spent = so.minimize(problem, method, max_analyses=budget).n_analyses
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        rows.append((spent, time.process_time() - began, peak))
    return rows


@pytest.mark.parametrize("method", so.methods.names())
def test_time_and_memory_grow_in_step_with_the_budget(method):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        code = f"__import__('runpy').run_path({__file__!r})['measure']({method!r})"
        (few, short, low), (many, long, high) = fresh.submit(eval, code).result()
    print(f"\n{method}: {few} analyses in {short:.3f} s, {many} in {long:.3f} s, +{high - low} kB")
    assert long <= 20 * short + 0.1
    assert high - low <= 5 * 10 * USUAL  # 5 kB an analysis


def test_two_workers_are_nearly_twice_as_fast():
    truss, seconds = so.problems.get("ten_bar_truss"), {}
    for jobs in (1, 2):
        so.run_seeds(truss, "emam", 4, jobs=jobs)  # starts the workers
        began = time.perf_counter()
        so.run_seeds(truss, "emam", 40, jobs=jobs)
        seconds[jobs] = time.perf_counter() - began
    print(f"\none worker {seconds[1]:.1f} s, two {seconds[2]:.1f} s: {seconds[1] / seconds[2]:.2f}")
    assert seconds[1] / seconds[2] >= 1.7
