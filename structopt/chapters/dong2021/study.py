"""The runs behind the tables of Dong et al. (2021), and when a run has found the optimum."""

from typing import Any

import numpy as np
import pandas as pd

from structopt.core import Array, Problem, run_seeds
from structopt.methods import PSO, Firefly
from structopt.report import Comparison
from structopt.report.progress import analyses_to_reach, convergence

PROBLEMS = ("spring", "pressure_vessel", "welded_beam", "ten_bar_truss")
PROBLEM_TITLES = {name: name.replace("ten_", "ten-").replace("_", " ") for name in PROBLEMS}
OWN = {"MAM": "mam", "Extended MAM": "emam"}  # the authors' own rows, and our methods for them
HIT = 1e-4  # a run this near the optimum, relatively, has found it
# The populations follow from Table 9. The rest are the defaults of the two programs that the
# paper cites, as far as our methods have them; Yang's absorption is in the truss's own units.
CITED = {
    "PSO [57]": PSO(particles=10, final_inertia=0.5, cognitive=0.5, social=1.25, speed_limit=1),
    "FA [58]": Firefly(fireflies=50, absorption=0.01 * 12.6**2, noise=1, final_noise=0.97**400),
}


def runs_from_printed_starts(
    table: Comparison, problem: Problem, seeds: int, first: int = 0, **options: Any
) -> dict[str, Any]:
    """Run MAM and EMAM from each start of Table 3, 6 or 8, which take the seeds in turn."""
    starts = [table.values(row, problem.variable_names) for row in table.rows[:-2]]
    pool = range(first, first + seeds * len(starts))
    return {
        method: pd.concat(
            run_seeds(problem, method, pool[i :: len(starts)], start=start, **options)
            for i, start in enumerate(starts)
        )
        for method in OWN.values()
    }


def hits(runs: Any, optimum: float) -> Array:
    """Say which runs end feasible and within `HIT` of the optimum."""
    return (runs["feasible"] & (runs["objective"] <= optimum * (1 + HIT))).to_numpy()


def analyses_to_hit(runs: Any, optimum: float, within: float = HIT) -> Array:
    """Return each run's analyses until its first hit, or all that it spent."""
    curves = convergence(runs["improvements"], np.arange(1, runs["n_analyses"].max() + 1))
    return analyses_to_reach(curves, optimum * (1 + within), runs["n_analyses"])
