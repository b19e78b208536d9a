"""The protocol of Rosso et al. (2021): its cases, and the runs behind each column."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from structopt import problems
from structopt.chapters.rosso2021.swarms import PenaltySwarm, PerfectClassifier, WithoutSVM
from structopt.core import Array, Method, Problem, Result, run_seeds
from structopt.core.minimize import minimize
from structopt.methods.ga.standard import GA
from structopt.methods.pso_svm import PSOSVM
from structopt.problems.beam import optimal_widths

RUNS = 50  # behind each printed column
COLUMNS = ("PSO-SVM", "PSO-Penalty", "GA")
SWARMS = {"PSO-SVM": PSOSVM, "no SVM": WithoutSVM, "perfect classifier": PerfectClassifier}
SWARMS |= {"no fence": WithoutSVM, "exact fence": PerfectClassifier}  # as released notebooks ask
FRESH = 1000  # the first of the seeds that had no part in choosing a reading or a control


class Case(NamedTuple):
    """The paper's settings for a problem, and the problem's least objective."""

    title: str
    particles: int
    generations: int
    relaxation: str
    relaxation_factor: float
    optimum: float
    max_training: int | None = None


CASES = {
    "sickle": Case("sickle", 50, 100, "constant", 0.5, -6961.81388),
    # The particles and λ are assumed to be the sickle's.
    "himmelblau": Case("Himmelblau", 50, 100, "constant", 0.5, -30665.53867),
    "supported_beam": Case("beam", 50, 100, "piecewise_linear", 0.05, optimal_widths()[0]),
    # The optimum is that of our model, by SLSQP. The cap on the training set is ours, for time.
    "warren_truss": Case("truss", 100, 200, "constant", 3.0, 3.072038, max_training=300),
}


def problem(name: str) -> Problem:
    """Return one of the `CASES`; the beam allows no tolerance, which would show in Table 4."""
    return problems.get(name, strict=True) if name == "supported_beam" else problems.get(name)


def method(name: str, column: str = "PSO-SVM", **changes: Any) -> Method:
    """Return one of the `COLUMNS` or `SWARMS`, set for a problem as the paper does.

    "GA" is our own `ga`. It is not the paper's, so no printed value is judged by it.
    """
    case = CASES[name]
    if column == "GA":
        return GA(population=case.particles, **changes)
    if column == "PSO-Penalty":
        return PenaltySwarm(particles=case.particles, **changes)
    settings = ("particles", "relaxation", "relaxation_factor", "max_training")
    return SWARMS[column](**{key: getattr(case, key) for key in settings} | changes)


def runs(
    name: str,
    seeds: int | Iterable[int],
    column: str = "PSO-SVM",
    generations: int = 200,
    **changes: Any,
) -> Any:
    """Run a column over `seeds`; the table gains ``gap``, the per cent above the optimum.

    A run has the paper's number of generations, or `generations` if that is less.
    """
    case = CASES[name]
    budget = changes.get("particles", case.particles) * min(generations, case.generations)
    chosen = method(name, column, **changes)
    table = run_seeds(problem(name), chosen, seeds, max_analyses=budget)
    if not table["feasible"].all():
        raise RuntimeError(f"A run of {column} on {name} found no feasible design.")
    return table.assign(gap=gap(name, table["objective"]))


def fresh(seeds: int, share: float = 1.0) -> range:
    """Return a `share` of so many seeds, for a reading or a control found after seeing results."""
    return range(FRESH, FRESH + max(1, round(share * seeds)))


def traced_run(name: str, **changes: Any) -> Result:
    """Make the run of seed 0, keeping every generation."""
    case, chosen = CASES[name], method(name, trace=True, **changes)
    return minimize(problem(name), chosen, max_analyses=case.particles * case.generations)


def gap(name: str, objectives: Array) -> Array:
    """Return how far objectives lie above a problem's optimum, in per cent of its size."""
    optimum = CASES[name].optimum
    return 100 * (objectives - optimum) / abs(optimum)
