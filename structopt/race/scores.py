"""A comparison, and its measures: expected analyses, data profiles and scores."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from structopt import problems as built_in
from structopt.core import Array, Method, Problem, configure, parallel_map
from structopt.core.errors import check_count, check_option, check_positive
from structopt.core.minimize import MAX_BUDGET
from structopt.core.study import MAX_SEEDS
from structopt.race.records import records
from structopt.race.runs import handles, play
from structopt.report import Estimate, OneRun, estimate, share, show
from structopt.report.progress import analyses_to_reach, convergence

TARGETS = np.logspace(-1, -4, 7)  # gaps above the reference: 10 %, 3.2 %, 1 %, ..., 0.01 %
SCORE_ATOL = 0.1  # ten runs that score alike show no standard error, yet one in ten may differ

# The built-in problems by kind, each with its budget: the costlier the analysis, the smaller.
GROUPS = {
    "continuous, small models": (
        200,
        ("spring", "pressure_vessel", "welded_beam", "ten_bar_truss", "warren_truss")
        + ("sickle", "himmelblau", "supported_beam"),
    ),
    "continuous, meshed shapes": (
        80,
        ("connecting_rod_4", "connecting_rod_9", "square_plate_5", "square_plate_10"),
    ),
    "discrete": (200, ("six_storey_frame", "twenty_storey_frame", "frame_135")),
    "mixed": (1000, ("lattice_shell",)),
}
BUDGETS = {name: budget for budget, names in GROUPS.values() for name in names}


@dataclass(frozen=True, eq=False, repr=False)
class Contest:
    """The runs of some methods on some problems, as `compare` returns them.

    Attributes
    ----------
    runs : dict
        By problem and then by method, a dict per seed.
    budgets, references : dict
        By problem: the analyses allowed, and the objective that gaps are measured from.
    """

    runs: dict[str, dict[str, list[dict[str, Any]]]]
    budgets: dict[str, int]
    references: dict[str, float]

    def __or__(self, other: "Contest") -> "Contest":
        """Join two contests on different problems."""
        return Contest(**{name: part | vars(other)[name] for name, part in vars(self).items()})

    def _gaps(self, problem: str, objectives: Array) -> Array:
        reference = self.references[problem]
        return (objectives - reference) / (abs(reference) or 1.0)

    def gaps(self, problem: str, method: str) -> Array:
        """Return each run's final gap above the reference; infinite if it ended infeasible."""
        return self._gaps(problem, np.array([r["objective"] for r in self.runs[problem][method]]))

    def median_gap(self, problems: Iterable[str], method: str) -> float:
        """Return the median of the final gaps on all `problems`, in per cent."""
        return 100 * float(np.median([self.gaps(problem, method) for problem in problems]))

    def progress(self, problem: str, method: str) -> Array:
        """Return each run's gap after 1, 2, ... analyses, shape (n_seeds, budget)."""
        steps = [run["improvements"] for run in self.runs[problem][method]]
        return self._gaps(problem, convergence(steps, np.arange(1, self.budgets[problem] + 1)))

    def expected(self, problem: str, method: str, target: float) -> float:
        """Return the analyses of all runs, each until it met the `target` gap, per run that did."""
        progress = self.progress(problem, method)
        whole = [run["n_analyses"] for run in self.runs[problem][method]]
        hits = np.sum(progress[:, -1] <= target)
        return float(analyses_to_reach(progress, target, whole).sum() / hits) if hits else np.inf

    def profile(self, problem: str, method: str) -> Array:
        """Return the share of `TARGETS` met after 1, 2, ... analyses, shape (n_seeds, budget)."""
        return np.mean(self.progress(problem, method) <= TARGETS[:, None, None], axis=0)

    def _by_seed(self, problems: Iterable[str], method: str) -> Array:
        return np.mean([self.profile(p, method).mean(axis=1) for p in problems], axis=0)

    def score(self, problems: Iterable[str], method: str) -> Estimate:
        """Return the mean height of the profiles: 1 if the first analysis met every target."""
        return estimate(self._by_seed(problems, method), np.mean)

    def feasible(self, problems: Iterable[str], method: str) -> Estimate:
        """Return the share of runs that ended with a feasible design."""
        return share(np.concatenate([np.isfinite(self.gaps(p, method)) for p in problems]))

    def ranked(self, problems: Sequence[str]) -> list[str]:
        """List the methods that ran on all of `problems`, by score and then by median gap."""
        common = [m for m in self.runs[problems[0]] if all(m in self.runs[p] for p in problems)]
        return sorted(
            common, key=lambda m: (-self._by_seed(problems, m).mean(), self.median_gap(problems, m))
        )

    def rival(self, problem: str) -> str:
        """Return the best method on a problem other than `auto`."""
        return next(method for method in self.ranked([problem]) if method != "auto")

    def table(self, target: float = 0.01) -> pd.DataFrame:
        """Return a row per problem and method; a hit is a run that met the `target` gap."""
        check_positive("target", target)
        rows = {
            (problem, method): {
                "score": self.score([problem], method).value,
                "feasible": self.feasible([problem], method).value,
                "hits": np.mean(self.gaps(problem, method) <= target),
                "expected analyses": self.expected(problem, method, target),
                "median gap, %": self.median_gap([problem], method),
            }
            for problem, methods in self.runs.items()
            for method in methods
        }
        return pd.DataFrame.from_dict(rows, "index").rename_axis(["problem", "method"])

    def show(self, target: float = 0.01) -> None:
        """Show the `table` in a notebook, with 95 % intervals on the scores."""
        rows = {
            (problem, method): {column: or_none(value) for column, value in row.items()}
            | {"score": self.score([problem], method)}
            for (problem, method), row in self.table(target).iterrows()
        }
        formats = dict.fromkeys(("score", "feasible", "hits"), ".2f")
        formats |= {"expected analyses": ",.0f", "median gap, %": "z.3f"}
        title = f"Head to head; a hit is within {100 * target:g} % of the best design known"
        show(title, rows, formats, atol=SCORE_ATOL)

    def __repr__(self) -> str:
        return str(self.table().round(3).to_string())


def or_none(value: float) -> OneRun:
    """Put a number into a table, or "none" if too few runs succeeded to give a finite one."""
    return OneRun(value if np.isfinite(value) else "none")


def compare(
    methods: Sequence[str | Method] | Mapping[str, str | Method],
    problems: Sequence[str | Problem] | Mapping[str, str | Problem],
    seeds: int = 10,
    *,
    max_analyses: int | Mapping[str, int] | None = None,
    jobs: int | None = None,
) -> Contest:
    """Run each method on each problem whose kinds of variable it handles, at equal budgets.

    Gaps are measured from the record of a problem given by its name, and from the best design
    that any run found for any other. They are shares of that objective, or plain differences if
    it is zero. A later release may hold a better record.

    Parameters
    ----------
    methods : list or dict
        Names or `Method` objects, your own included. A dict gives them labels.
    problems : list or dict
        Names of built-in problems, or `Problem` objects. A dict gives them labels.
    seeds : int
        Runs of each method on each problem, with the seeds 0, 1, ...
    max_analyses : int or dict, optional
        The budget, or one per problem, by its label or else its name. By default that of the
        book's comparison, and 200 for a problem that is not in it.
    jobs : int, optional
        As for `run_seeds`.

    Returns
    -------
    Contest
        Print it, or call ``show(target=0.01)`` in a notebook, or ``table(target=0.01)`` for a
        DataFrame; its other attributes serve the book and may change. The table has a row per
        ``problem`` and ``method``, and these columns.

        - ``score``: the share of seven gaps, from 10 % down to 0.01 %, that a run has met,
          averaged over the budget and the runs.
        - ``feasible``, ``hits``: the shares of runs that end feasible, and within the `target` gap.
        - ``expected analyses``: those of all runs, each until its hit, per hit.
        - ``median gap, %``: at the end; an infeasible run has an infinite gap.

    Examples
    --------
    >>> import structopt as so
    >>> from structopt.race import compare
    >>> class Guess(so.Method):
    ...     def search(self, run):
    ...         while True:
    ...             run.analyse(run.sample(1)[0])
    >>> compare([Guess(), "auto"], ["welded_beam"], 3, max_analyses=60).table()["hits"].tolist()
    [0.0, 1.0]
    """
    check_count("seeds", seeds, most=MAX_SEEDS)
    entrants = {k: configure(m) for k, m in _by_name("methods", methods, configure).items()}
    asked = _by_name("problems", problems, _problem)
    tasks = {name: _problem(problem) for name, problem in asked.items()}
    given: Any = max_analyses
    if not isinstance(given, Mapping):
        given = dict.fromkeys(tasks, max_analyses)
    for name in given:
        check_option("problem in max_analyses", name, tasks)
    budgets: dict[str, Any] = {
        name: BUDGETS.get(problem.name, 200) if given.get(name) is None else given[name]
        for name, problem in tasks.items()
    }
    pairs = []
    for name, problem in tasks.items():
        check_count("max_analyses", budgets[name], most=MAX_BUDGET)
        able = [label for label, method in entrants.items() if handles(method, problem)]
        if not able:
            raise ValueError(f"None of the methods handles the kinds of variable in {name}.")
        pairs += [(name, label) for label in able]
    calls = [(tasks[name], entrants[label], seeds, budgets[name]) for name, label in pairs]
    runs: dict[str, dict[str, list[dict[str, Any]]]] = {name: {} for name in tasks}
    for (name, label), played in zip(pairs, parallel_map(play, calls, jobs), strict=True):
        runs[name][label] = played
    references = {name: _reference(problem, runs[name]) for name, problem in asked.items()}
    return Contest(runs, budgets, references)


def _problem(problem: str | Problem) -> Problem:
    if not isinstance(problem, str | Problem):
        raise TypeError(f"A problem must be a name or a Problem, not {problem!r}.")
    return built_in.get(problem) if isinstance(problem, str) else problem


def _by_name(kind: str, items: Any, build: Any) -> dict[str, Any]:
    if not isinstance(items, list | tuple | Mapping) or not items:
        raise TypeError(f"{kind} must be a list of at least one, not {items!r}.")
    if isinstance(items, Mapping):
        return dict(items)
    names = [item if isinstance(item, str) else build(item).name for item in items]
    if twice := [name for name in names if names.count(name) > 1]:
        raise ValueError(f"Two {kind} are called {twice[0]!r}; pass a dict that labels them.")
    return dict(zip(names, items, strict=True))


def _reference(problem: str | Problem, runs: dict[str, list[dict[str, Any]]]) -> float:
    """Return the record, or else the lowest objective; with none feasible, any number will do."""
    if isinstance(problem, str) and (record := records().get(problem)):
        return record.objective
    best = min(run["objective"] for played in runs.values() for run in played)
    return float(best) if np.isfinite(best) else 0.0
