"""Runs on the lattice shell under the paper's protocol, and what its tables count in them."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from structopt import problems
from structopt.core import Array, Result, Run, parallel_map
from structopt.methods.ga.operators import ANALYSED, Brood, Rule, judge
from structopt.methods.ga.standard import GA
from structopt.methods.ga.with_memory import GAMemory
from structopt.problems.shell import GENES

SCALE = 303.74  # kg: the printed mass of the optimum over its printed fitness
RULE = Rule(penalty=2.0, bonus=0.001, scale=SCALE, feasible_first=False)  # p and q are assumed
STANDARD = GA(
    real_mutation=0.01, generations=25_000, penalty=RULE.penalty, bonus=RULE.bonus, scale=SCALE
)
MEMORY = GAMemory(**vars(STANDARD))
SUCCESS = 1e-5  # a run succeeds with a feasible design this near the optimum's mass, relatively
LENIENT = 3e-4  # another reading: the rounding of the printed fitness, 0.00005 in 0.1443


def responses(designs: Array) -> Array:
    """Return a row of the mass and the four constraints for each design, outside any run."""
    problem: Any = problems.get("lattice_shell")
    return np.column_stack(problem.analyse_many(designs))


def fitness_from(rows: Array) -> Array:
    """Return Φ of Eq. 4 for `rows` of responses."""
    brood = Brood.blank(len(rows), 0, rows.shape[1])
    brood.responses[:] = rows
    judge(RULE, -np.inf, brood, 0, len(rows))
    return brood.fitness


def fitness(designs: Array) -> Array:
    """Return the exact Φ of each design."""
    return fitness_from(responses(designs))


def from_unit_square(genes: Array, points: Array) -> Array:
    """Return the designs of one laminate at `points` of the unit square of angle and height."""
    problem = problems.get("lattice_shell")
    reals = problem.lower[GENES:] + points * (problem.upper - problem.lower)[GENES:]
    return np.column_stack([np.tile(genes, (len(points), 1)), reals])


def to_unit_square(design: Array) -> Array:
    """Return a design's angle and height, each scaled from 0 to 1."""
    problem = problems.get("lattice_shell")
    low, high = problem.lower[GENES:], problem.upper[GENES:]
    return (design[GENES : GENES + 2] - low) / (high - low)


def runs(method: GA, seeds: int, optimum: float, stop: bool = True, **changes: Any) -> pd.DataFrame:
    """Return a row of `measure` for each seed; runs `stop` at their first success, or go on.

    With a `target` above the usual goal, a run succeeds on reaching that.
    """
    goal = float(optimum * (1 + SUCCESS))
    changes.setdefault("target", goal if stop else None)
    method = replace(method, **changes)
    table = pd.DataFrame(parallel_map(measure, [(method, seed) for seed in range(seeds)]))
    return table.assign(success=table["mass"] <= max(goal, method.target or goal))


def lenient_runs(method: GA, seeds: int, optimum: float, **changes: Any) -> pd.DataFrame:
    """Return `runs` that succeed within `LENIENT`. Only those that came so near are made again."""
    rows, goal = runs(method, seeds, optimum, **changes).to_dict("records"), optimum * (1 + LENIENT)
    near = [seed for seed, row in enumerate(rows) if row["mass"] <= goal]
    method = replace(method, **changes, target=float(goal))
    for seed, row in zip(near, parallel_map(measure, [(method, s) for s in near]), strict=True):
        rows[seed] = row | {"success": True}
    return pd.DataFrame(rows)


def measure(method: GA, seed: int) -> dict[str, Any]:
    """Make one run, and return what the paper counts.

    ``ni`` designs were rated and ``ne`` of them analysed; ``saved`` is ξ of Eq. 5, of which
    ``repeats`` are exact ones. With `trace`, the row goes on with `_audit` and ``progress``.
    """
    run = Run(problems.get("lattice_shell"), seed, method.population * (method.generations or 1))
    reason = method.search(run)  # `minimize` would also tabulate half a million analyses
    best: Any = run.best
    spared = run.n_memory_hits + run.n_predictions
    rated = run.n_analyses + spared
    row = {
        "x": best.x,
        "mass": best.objective if best.feasible else np.inf,
        "ni": rated,
        "ne": run.n_analyses,
        "saved": 100 * spared / rated,
        "repeats": 100 * run.n_memory_hits / rated,
    }
    if "memory" in run.details:
        row |= _audit(run.details, spared)
        row["progress"] = _progress(run.result(method.name, reason), method)
    return row


def _audit(details: dict[str, Any], spared: int) -> dict[str, Any]:
    """Analyse the designs that a run has estimated; its memory `spared` so many analyses in all.

    ``error`` is Eq. 6. The highest estimate ``S`` is of a design with the exact fitness ``Φ``,
    and that design's laminate ends with the range ``r``.
    """
    memory, designs, s = (
        details["memory"],
        details["estimates"][:, :-1],
        details["estimates"][:, -1],
    )
    exact, analysed = fitness(designs), max(branch["fitness"].max() for branch in memory)
    row = {"error": np.abs(exact - s).sum() / max(spared, 1)}
    if len(s):
        top = s.argmax()
        (branch,) = (b for b in memory if np.array_equal(b["key"], designs[top, :GENES]))
        row |= {"S": s[top], "Φ": exact[top], "r": np.ptp(branch["fitness"])}
    return row | {"false elite": bool(details["elite_fitness"] > analysed)}


def _progress(result: Result, method: GA) -> dict[int, tuple[float, float]]:
    """Return the mass and ξ every 1,000 generations; a run that has stopped keeps its last."""
    analysed = result.details["sources"] == ANALYSED  # of the second generation and later
    progress = {}
    for generation in range(1000, (method.generations or 0) + 1, 1000):
        rated = min(generation, result.details["generations"]) * method.population
        count = result.n_analyses - np.count_nonzero(analysed[rated - method.population :])
        progress[generation] = float(result.history["best"][count - 1]), 100 * (1 - count / rated)
    return progress
