"""The runs behind the twelve tables, by the paper's protocol, and those that test our choices."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from structopt.core import (
    FEASIBLE,
    Array,
    Method,
    Problem,
    Result,
    StagedProblem,
    check_count,
    parallel_map,
    run_seeds,
)
from structopt.core.minimize import minimize
from structopt.methods.es import ES
from structopt.methods.es_nn import ESNN
from structopt.methods.es_nn_batch import minimize_together
from structopt.methods.slsqp import SLSQP
from structopt.problems import builder, get
from structopt.report import Estimate, estimate, percent

FIRST_SEED = 100  # the readings were chosen on seeds 0 to 9, and are judged on others
CONTROL_SEEDS = 3  # the control runs take only the first seeds
NARROW = 0.25  # the share of our first bounds that the tables keep
TOLERANCE = 0.004  # ε1 and ε2 for the shapes, fitted to the four printed counts of ES
FRAMES = {"section_modulus": "printed", "outputs": "largest", "refitted": True}
SETS = {"OT": "optimum", "UT": "uniform", "GT": "gaussian"}
CORRECTIONS = {"": "none", "(c)": "tighten"}
GRADIENTS = {"MP-ESA": "semi-analytical", "MP-GFD": "differences"}


@dataclass(frozen=True)
class Case:
    """The printed settings of one problem.

    Attributes
    ----------
    title : str
    table : int
        The table of its networks; the next is that of its optimizers.
    parents, analyses : int
        μ = λ, and the analyses of the printed ES run.
    hidden : int
        The chosen size of the hidden layer, one of the `sweep`.
    patterns : dict
        The sizes of each kind of training set, largest first.
    """

    title: str
    table: int
    parents: int
    analyses: int
    hidden: int
    sweep: range
    patterns: dict[str, tuple[int, ...]]

    def label(self, kind: str, mark: str = "") -> str:
        """Name the run with the largest set of a kind, such as "GT(c) 100"."""
        return f"{kind}{mark} {self.patterns[kind][0]}"

    def sized(self, label: str, hidden: int) -> str:
        """Name the same run with another hidden layer."""
        return label if hidden == self.hidden else f"{label}, {hidden} units"


def _sets(optimum: int, *sizes: int) -> dict[str, tuple[int, ...]]:
    return {"OT": (optimum,), "UT": sizes[:2], "GT": sizes}


CASES = {
    "connecting_rod_4": Case("rod 4", 1, 4, 53, 12, range(4, 15, 2), _sets(40, 40, 32)),
    "connecting_rod_9": Case("rod 9", 3, 10, 133, 17, range(9, 20, 2), _sets(98, 90, 70)),
    "square_plate_5": Case("plate 5", 5, 5, 127, 11, range(5, 14, 2), _sets(47, 50, 40)),
    "square_plate_10": Case("plate 10", 7, 10, 874, 18, range(10, 21, 2), _sets(117, 100, 80, 60)),
    "six_storey_frame": Case("6 storeys", 9, 5, 281, 18, range(10, 21, 2), _sets(82, 100, 80, 60)),
    "twenty_storey_frame": Case(
        "20 storeys", 11, 10, 1566, 28, range(20, 31, 2), _sets(130, 220, 180, 150)
    ),
}


class Variation(NamedTuple):
    """Changes to a run of the tables: to its `method`, its share of the bounds, and its frames."""

    method: dict[str, Any]
    narrow: float | None = NARROW
    first_frames: bool = False  # with true moduli and the forces of governing members


LITERAL = {"correction": "signed", "scaled": False}
READINGS = {  # of GT(c) with the largest set
    "literal": Variation(LITERAL, None),
    "centred(c)": Variation(LITERAL),
    "signed": Variation({"correction": "signed"}),
    "common": Variation({"correction": "common"}),
    "physical": Variation({"scaled": False}),
    "strict": Variation({"tolerance": 1e-4}),
    "wider": Variation({}, 2 * NARROW),
    "wide": Variation({}, None),
    "true moduli": Variation({}, first_frames=True),
    "first": Variation(LITERAL | {"tolerance": 1e-4}, None, first_frames=True),
}


def problem_options(name: str, narrow: float | None = NARROW) -> dict[str, Any]:
    """Return the options of `problems.get` for the reading that the tables show."""
    return {"narrow": narrow} | (FRAMES if "frame" in name else {})


def study(
    names: Sequence[str], seeds: int, epochs: int, cap: int, controlled: bool = True
) -> dict[str, dict[str, Any]]:
    """Return, by problem and by the label of a run, a DataFrame with a row per seed.

    `cap` limits the analyses of an ES run and the predictions of a search on a network. A control
    run has the label of the run that it varies, then a bar and its own name. There are none unless
    the study is `controlled`.
    """
    check_count("seeds", seeds)
    calls = [
        (name, FIRST_SEED + i, epochs, cap, controlled and i < CONTROL_SEEDS)
        for name in names[::-1]  # the slowest first
        for i in range(seeds)
    ]
    rows = pd.DataFrame([row for job in parallel_map(run_case, calls) for row in job])
    return {name: dict(list(rows[rows["problem"] == name].groupby("label"))) for name in names}


def network_methods(name: str, epochs: int, cap: int) -> dict[str, ESNN]:
    """Return the ES-NN runs of a problem's two tables, by label."""
    case, methods = CASES[name], {}
    common = ESNN(
        **vars(_strategy(name)),
        pilot=min(case.analyses, cap),
        hidden=case.hidden,
        epochs=epochs,
        max_predictions=cap,
        scaled=True,
    )
    for kind, training in SETS.items():
        for size in case.patterns[kind]:
            for mark, correction in CORRECTIONS.items():
                options: dict[str, Any] = {"patterns": size, "correction": correction}
                methods[f"{kind}{mark} {size}"] = replace(common, training=training, **options)
    for hidden in sorted(set(case.sweep) - {case.hidden}):
        for label in (case.label("OT"), case.label("GT")):  # only their accuracy is printed
            few = replace(methods[label], hidden=hidden, max_predictions=1)
            methods[case.sized(label, hidden)] = few
        if name == "twenty_storey_frame" and hidden < case.hidden:  # Table 12 runs these too
            for label in (case.label("OT"), case.label("OT", "(c)")):
                methods[case.sized(label, hidden)] = replace(methods[label], hidden=hidden)
    return methods


def _strategy(name: str) -> ES:
    return ES(parents=CASES[name].parents, tolerance=1e-4 if "frame" in name else TOLERANCE)


def stopping_controls(name: str) -> dict[str, dict[str, Any]]:
    """Vary what the paper leaves open of its stopping rules: ε for shapes, and εd for frames."""
    if "frame" in name:
        return {"looser": {"agreement": 0.5}}
    return {"looser": {"tolerance": 4 * TOLERANCE}, "stricter": {"tolerance": TOLERANCE / 10}}


def controls(name: str, label: str, epochs: int) -> dict[str, Variation]:
    """Return the control runs of one ES-NN run. Each changes a setting that is not printed."""
    case, searched = CASES[name], "," not in label
    brief = {} if searched else {"max_predictions": 1}
    found = {"shorter": Variation({"epochs": max(epochs // 5, 1)} | brief)}
    if label.split(",")[0] in (case.label("OT"), case.label("GT")):  # their accuracy is printed
        found["longer"] = Variation({"epochs": 6 * epochs, "max_predictions": 1})
        found["from zero"] = Variation({"from_zero": True, "max_predictions": 1})
        found["wide network"] = Variation({"max_predictions": 1}, None)
    if searched:
        found |= {key: Variation(change) for key, change in stopping_controls(name).items()}
        if not label.startswith("OT"):  # the bounds place only the other two sets
            found |= {key: READINGS[key] for key in ("wider", "wide")}
    return found


def run_case(name: str, seed: int, epochs: int, cap: int, controlled: bool) -> list[dict[str, Any]]:
    """Make all runs of one problem for one seed. No design is analysed twice."""
    memory, methods = _Memory(name), network_methods(name, epochs, cap)
    problem = memory.problem()
    plain: dict[str, tuple[Problem, Method]] = {"ES": (problem, _strategy(name))}
    plain["adaptive"] = memory.problem(None), ESNN(adaptive=True)
    if "frame" not in name:  # SQP gets a constraint on each node of the boundary
        smooth = get(name, pointwise=True, narrow=NARROW)
        plain |= {k: (smooth, SLSQP(gradients=g, tolerance=1e-7)) for k, g in GRADIENTS.items()}
    elif controlled:
        plain["ES|true moduli"] = memory.problem(first_frames=True), _strategy(name)
    varied = {label: (method, Variation({})) for label, method in methods.items()}
    varied |= {key: (methods[CASES[name].label("GT", "(c)")], v) for key, v in READINGS.items()}
    if controlled:
        for key, change in stopping_controls(name).items():
            plain[f"ES|{key}"] = problem, replace(_strategy(name), **change)
        for label, method in methods.items():
            varied |= {
                f"{label}|{k}": (method, v) for k, v in controls(name, label, epochs).items()
            }

    rows = []
    for label, (posed, optimizer) in plain.items():
        began = time.process_time()
        result = minimize(posed, optimizer, seed=seed, max_analyses=cap)
        rows.append(_row(label, posed, result) | {"seconds": time.process_time() - began})
    calls = [
        (memory.problem(v.narrow, v.first_frames), replace(method, **v.method), seed)
        for method, v in varied.values()
    ]
    for label, call, result in zip(varied, calls, minimize_together(calls), strict=True):
        rows.append(_row(label, call[0], result))
    return [row | {"seconds_per_analysis": memory.seconds / len(memory.known)} for row in rows]


def _row(label: str, problem: Problem, result: Result) -> dict[str, Any]:
    """Describe a run by its final design, which for ES-NN is the proposal.

    The analyses that set the bounds count. A folded shape gives its signed volume.
    """
    assert problem.cost is not None
    final, setup = result.proposal or result, getattr(problem, "setup_analyses", 0)
    best = np.append(np.full(setup, np.nan), result.history["best"])
    return (
        result.details
        | {
            "problem": result.problem,
            "label": label,
            "seed": result.seed,
            "x": final.x,
            "objective": problem.cost(final.x),
            "constraints": final.constraints if result.proposal else None,
            "feasible": final.feasible,
            "violation": final.max_violation,
            "n_analyses": setup + result.n_analyses,
            "n_predictions": result.n_predictions,
            "stop_reason": result.stop_reason,
            "best": best if label == "ES" else best[-2:],  # before the proposal, and with it
            "share_feasible": np.mean(result.history["max_violation"][:-1] <= FEASIBLE),
        }
    )


class _Memory:
    """Private copies of a built-in problem that remember their analyses, and time them."""

    def __init__(self, name: str) -> None:
        self.name, self.seconds = name, 0.0
        self.known: dict[tuple[bool, bytes], Any] = {}
        self._built: dict[tuple[float | None, bool], Problem] = {}

    def problem(self, narrow: float | None = NARROW, first_frames: bool = False) -> Problem:
        first = first_frames and "frame" in self.name
        if (narrow, first) not in self._built:
            options = {"narrow": narrow} if first else problem_options(self.name, narrow)
            built = self._built[narrow, first] = builder(self.name)(**options)
            if isinstance(built, StagedProblem):
                built.outputs = self._remembering(built.outputs, first)
            else:
                built.analyse = self._remembering(built.analyse, first)
        return self._built[narrow, first]

    def _remembering(self, analyse: Callable[[Array], Any], first: bool) -> Callable[[Array], Any]:
        def remembered(x: Array) -> Any:
            if (key := (first, x.tobytes())) not in self.known:
                began = time.process_time()
                self.known[key] = analyse(x)
                self.seconds += time.process_time() - began
            return self.known[key]

        return remembered


def sqp_optimum(name: str, refine: int = 1) -> Result:
    """Optimize a shape from its initial design, with a constraint on each node of the boundary."""
    problem = get(name, refine=refine, pointwise=True)
    options: dict[str, Any] = {"gradients": "semi-analytical", "tolerance": 1e-8}
    return minimize(problem, "slsqp", start=problem.start, **options)


SCHEMES: dict[str, dict[str, Any]] = {
    **{f"(5 + 5), case {case}": {"parents": 5, "recombination": case} for case in "ABCDE"},
    "(5, 15)": {"parents": 5, "selection": "comma"},
    "two-membered": {"parents": 1},
}


def schemes(names: list[str], seeds: int) -> dict[str, dict[str, Estimate]]:
    """Return the median objective of each scheme after the printed number of analyses."""

    def median(name: str, options: dict[str, Any]) -> Estimate:
        budget = CASES[name].analyses
        runs = run_seeds(get(name), "es", seeds, max_analyses=budget, tolerance=0, **options)
        return estimate(runs["objective"])

    return {
        scheme: {
            f"{CASES[n].title}, {CASES[n].analyses} analyses": median(n, options) for n in names
        }
        for scheme, options in SCHEMES.items()
    }


def trained(
    name: str, seeds: int, posed: dict[str, Any] | None = None, **options: Any
) -> dict[str, Estimate]:
    """Sum up the networks and the proposals of ES-NN, on a problem `posed` with some options."""
    problem, method = get(name, **(posed or {})), replace(ESNN(**options), adaptive=False)
    calls = [(problem, method, FIRST_SEED + i) for i in range(seeds)]
    runs = pd.DataFrame(parallel_map(_one, calls))
    return {
        "RMS error": estimate(runs["rms_error"]),
        "testing error, %": estimate(
            100 * runs["scaled_test_error" if method.scaled else "test_error"]
        ),
        "feasible patterns, %": estimate(100 * runs["share_feasible"], np.mean),
        "objective": estimate(runs["objective"]),
        "violation, %": estimate(100 * np.minimum(runs["violation"], 10)),
        "feasible, %": percent(runs["feasible"]),
    }


def _one(problem: Problem, method: ESNN, seed: int) -> dict[str, Any]:
    return _row("", problem, minimize(problem, method, seed=seed))
