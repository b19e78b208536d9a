"""What a run costs beside its analyses, and what workers gain; see book/speed_runs.md."""

import time
import tracemalloc

import numpy as np
import pytest

import structopt as so
from structopt.race.runs import overhead

SMALL = so.Problem(lambda x: (x[0] + 2 * x[1], [6 / x.prod() - 1]), [so.Real(1, 5)] * 2)
TRUSS = so.problems.get("ten_bar_truss")
KINDS = {"real": so.Real(0.2, 20), "listed": so.Choice(np.geomspace(0.2, 20, 60))}


def on_the_clock(function):
    began = time.perf_counter()
    function()
    return time.perf_counter() - began


def test_two_workers_share_the_seeds(bench):
    def study(jobs):
        return on_the_clock(lambda: so.run_seeds(TRUSS, "emam", 40, jobs=jobs))

    one, two = np.min([(study(1), study(2)) for _ in range(3)], axis=0)  # the first starts workers
    bench.compare(
        "40 runs of `emam` on the ten-bar truss, two workers", two, "One worker", one, 0.75
    )


def waiting_analysis(x):
    time.sleep(0.2)
    return TRUSS.analyse(x)


def test_four_workers_share_the_analyses_of_one_run(bench):
    problem = so.Problem(waiting_analysis, TRUSS.variables)
    so.minimize(problem, max_analyses=12, jobs=4)  # starts the workers
    one, four = (
        on_the_clock(lambda jobs=jobs: so.minimize(problem, max_analyses=100, jobs=jobs))
        for jobs in (1, 4)
    )
    bench.compare(
        "One run of `auto` with a slow analysis, four workers", four, "One worker", one, 0.7
    )


@pytest.mark.parametrize(
    ("kind", "size", "budget", "limit"),
    [
        ("real", 10, 500, 1 / 3),
        ("real", 10, 50_000, 1 / 3),
        ("real", 100, 2000, 1 / 3),
        ("listed", 10, 500, 2),
        ("listed", 10, 5000, 2.5),
        ("listed", 100, 1000, 3),
    ],
)
def test_the_own_time_of_auto(bench, kind, size, budget, limit):
    """Bars in series, with a limit on each stress and one on their total stretch."""
    forces = np.linspace(1, 30, size)

    def analyse(x):
        stresses = forces / x
        return x.sum(), np.append(stresses / 4, stresses.mean() / 3) - 1

    bars = so.Problem(analyse, [KINDS[kind]] * size, np.sum)
    what = f"`auto`, per analysis: {size} {kind} variables, {budget:,} analyses"
    bench.against_yardstick(what, lambda: overhead(bars, so.methods.Auto(), budget) / 1000, limit)


def time_and_memory(bench, method, budget):
    """Return a run's processor seconds, and the peak bytes allocated by Python and NumPy."""
    seconds = bench.seconds(lambda: so.minimize(SMALL, method, max_analyses=budget))
    tracemalloc.start()  # it slows the run, which is why that is timed apart
    so.minimize(SMALL, method, max_analyses=budget)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak


def test_time_and_memory_grow_in_step_with_the_budget(bench):
    short, long = {}, {}
    for method in so.methods.names():
        so.minimize(SMALL, method, max_analyses=200)  # imports and compiles
        short[method], long[method] = (time_and_memory(bench, method, n) for n in (500, 5000))
    for i, (name, unit) in enumerate([("Time", "s"), ("Memory", "B")]):
        worst = max(short, key=lambda method: long[method][i] / short[method][i])
        what = f"{name} for 5,000 analyses, by the method in which it grows most (`{worst}`)"
        bench.compare(what, long[worst][i], "500 analyses", short[worst][i], 25, unit)
