"""Time and memory against the budget, and speed against the number of workers."""

import time
import tracemalloc

import pytest

import structopt as so

USUAL = 1000  # the default budget for two variables
PROBLEM = so.Problem(lambda x: (x[0] + 2 * x[1], [6 / x.prod() - 1]), [so.Real(1, 5)] * 2)


def measure(method, budget):
    """Return a run's analyses, processor seconds, and peak kB allocated by Python and NumPy."""
    began = time.process_time()
    spent = so.minimize(PROBLEM, method, max_analyses=budget).n_analyses
    seconds = time.process_time() - began
    tracemalloc.start()  # it slows the run, which is why that is timed apart
    so.minimize(PROBLEM, method, max_analyses=budget)
    peak = tracemalloc.get_traced_memory()[1] / 1000
    tracemalloc.stop()
    return spent, seconds, peak


@pytest.mark.parametrize("method", so.methods.names())
def test_time_and_memory_grow_in_step_with_the_budget(method):
    so.minimize(PROBLEM, method, max_analyses=200)  # imports and compiles
    (few, short, low), (many, long, high) = measure(method, USUAL), measure(method, 10 * USUAL)
    print(
        f"\n{method}: {few} analyses in {short:.3f} s and {low:.0f} kB, "
        f"{many} in {long:.3f} s and {high:.0f} kB"
    )
    assert long <= 20 * short + 0.1
    assert 0 < high <= 20 * low


def test_two_workers_are_nearly_twice_as_fast():
    truss, seconds = so.problems.get("ten_bar_truss"), {}
    for jobs in (1, 2):
        so.run_seeds(truss, "emam", 4, jobs=jobs)  # starts the workers
        began = time.perf_counter()
        so.run_seeds(truss, "emam", 40, jobs=jobs)
        seconds[jobs] = time.perf_counter() - began
    print(f"\none worker {seconds[1]:.1f} s, two {seconds[2]:.1f} s: {seconds[1] / seconds[2]:.2f}")
    assert seconds[1] / seconds[2] >= 1.7
