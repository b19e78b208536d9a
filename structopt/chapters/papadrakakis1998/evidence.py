"""The measures behind the claims of Papadrakakis et al. (1998), each for one problem."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from structopt.chapters.papadrakakis1998.study import CASES, READINGS, SETS
from structopt.chapters.papadrakakis1998.tables import (
    Runs,
    as_printed,
    best_after,
    label_of,
    objectives,
)
from structopt.core import Array
from structopt.report import (
    Comparison,
    Estimate,
    OneRun,
    Reading,
    Unchecked,
    estimate,
    percent,
    ratio,
)
from structopt.report.progress import analyses_to_reach

NEAR = 1.05  # every printed GT(c) run with the largest set is within this factor of its ES run
WORST = 10.0  # the violation that stands for a folded shape, and caps all others
LADDER = {  # by the label of their runs; the empty one is the GT(c) of the tables
    "literal": ("1. Wide bounds, a sign per limit", "ours", "literal"),
    "centred(c)": ("2. As 1, in narrow bounds", "inferred", "allowed"),
    "signed": ("3. As 2, in scaled units", "inferred", "allowed"),
    "": ("4. As 3, tightening only: the tables", "inferred", "allowed"),
    "common": ("As 4, with one sign for all", "inferred", "allowed"),
    "physical": ("As 4, in physical units", "ours", "allowed"),
    "strict": ("As 4, with ε = 0.0001 for shapes", "ours", "allowed"),
    "wider": ("As 4, in bounds twice as wide", "ours", "allowed"),
    "wide": ("As 4, in the wide bounds", "ours", "allowed"),
    "true moduli": ("As 4, on the default frames", "ours", "variant"),
    "first": ("As 1, on the default frames, ε = 0.0001", "ours", "variant"),
    "pattern": ("No network: the best pattern of 4", "ours", "variant"),
    "adaptive": ("Retraining, in the wide bounds", "ours", "variant"),
}


def by_problem(measure: Callable[[str, Runs], Any], studies: dict[str, Runs]) -> dict[str, Any]:
    """Apply a measure to every problem, and key the answers by their short titles."""
    return {CASES[name].title: measure(name, runs) for name, runs in studies.items()}


def reference(runs: Runs, label: str = "") -> float:
    """Return the median objective of ES in the narrow bounds, on the model that `label` uses."""
    other = label in READINGS and READINGS[label].first_frames
    plain = runs["ES|true moduli" if other and "ES|true moduli" in runs else "ES"]
    return float(plain["objective"].median())


def good(runs: Runs, label: str) -> Array:
    """Say which runs end feasible and within 5 % of the median of ES."""
    near = objectives(runs[label]) <= NEAR * reference(runs, label)
    return near & runs[label]["feasible"].to_numpy()


def best_patterns(name: str, runs: Runs) -> Array:
    """Return the lightest feasible pattern of each largest Gaussian set; infinite if none is."""
    found = [best[0] for best in runs[CASES[name].label("GT")]["best"]]
    return np.nan_to_num(found, nan=np.inf)


def repaired(runs: Any) -> Array:
    """Return each objective times 1 + violation: the volume of a sheet thickened until safe."""
    return objectives(runs) * (1 + np.minimum(runs["violation"].to_numpy(), WORST))


def quality(name: str, runs: Runs) -> dict[str, Estimate]:
    """Compare the recommended variant, GT(c), with ES and with its own best pattern."""
    label = CASES[name].label("GT", "(c)")
    ours, patterns = runs[label], best_patterns(name, runs)
    return {
        "GT(c): objective / ES": ratio(objectives(ours), objectives(runs["ES"]), np.median),
        "GT(c): good, %": percent(good(runs, label)),
        "best pattern: good, %": percent(patterns <= NEAR * reference(runs)),
        "GT(c) beats it, %": percent(ours["feasible"] & (objectives(ours) < patterns)),
    }


def good_runs(studies: dict[str, Runs]) -> dict[str, dict[str, Array]]:
    """Say which runs are `good`, by the title of a reading and then by problem."""

    def hits(label: str, name: str, runs: Runs) -> Array:
        if label == "pattern":
            return best_patterns(name, runs) <= NEAR * reference(runs)
        return good(runs, label or CASES[name].label("GT", "(c)"))

    return {row[0]: by_problem(partial(hits, label), studies) for label, row in LADDER.items()}


def readings(studies: dict[str, Runs]) -> list[Reading]:
    """Test, under each reading, whether at least half of the runs on a problem are `good`."""
    found = []
    for (title, basis, role), row in zip(LADDER.values(), good_runs(studies).values(), strict=True):
        hits = list(row.values())
        tests = [hit.mean() >= 0.5 for hit in hits]
        found.append(Reading(title, basis, percent(np.concatenate(hits)), tests, role))
    return found


def relaxed(runs: Runs) -> Array:
    """Say, for each infeasible run of reading 2, whether its worst limit had been raised."""
    ours = runs["centred(c)"].query("not feasible")
    pairs = zip(ours["limits"], ours["constraints"], strict=True)
    return np.array([limits[np.argmax(g)] > 1 for limits, g in pairs if len(g)], dtype=bool)


def printed_pairs(table: Comparison, name: str) -> list[bool]:
    """Say, for each printed pair, whether (c) adds weight exactly if the other is infeasible."""
    rows, optimum = {label_of(name, row): row for row in table.rows}, table.columns[-2]
    pairs = [(rows[label.replace("(c)", "")], row) for label, row in rows.items() if "(c)" in label]
    return [
        (table.value(corrected, optimum) > table.value(plain, optimum))
        == bool(table.printed(plain, "Flag"))
        for plain, corrected in pairs
    ]


def flags(tables: dict[str, Comparison], studies: dict[str, Runs]) -> dict[str, dict[str, OneRun]]:
    """Count the verdicts on the feasibility of the printed ES-NN rows, in both directions."""
    counts = Counter(
        (bool(flag := table.printed(row, "Flag")), as_printed(flag, studies[n][label_of(n, row)]))
        for n, table in tables.items()
        for row in table.rows
        if row[:2] in SETS
    )
    return {
        words: {v: OneRun(counts[flag, v]) for v in ("reproduced", "inconclusive", "differs")}
        for flag, words in ((False, "printed as feasible"), (True, "printed with (v)"))
    }


def training_sets(name: str, runs: Runs) -> dict[str, Estimate]:
    """Compare the Gaussian set with the other two, by the repaired objective."""
    case = CASES[name]
    pairs = {f"GT / {k}": (case.label("GT", "(c)"), case.label(k, "(c)")) for k in ("UT", "OT")}
    smaller = case.patterns["UT"][1]
    pairs["GT / UT, smaller sets"] = f"GT(c) {smaller}", f"UT(c) {smaller}"
    return {
        title: ratio(repaired(runs[ours]), repaired(runs[rival]), np.median)
        for title, (ours, rival) in pairs.items()
    }


def feasible(name: str, runs: Runs, mark: str) -> Array:
    """Say which runs end feasible, over the largest set of each of the three kinds."""
    return np.concatenate([runs[CASES[name].label(kind, mark)]["feasible"] for kind in SETS])


def corrections(name: str, runs: Runs) -> dict[str, Estimate]:
    """Give the share of feasible final designs under each correction, with the Gaussian set."""
    case = CASES[name]
    labels = case.label("GT"), "signed", "common", case.label("GT", "(c)")
    titles = "none", "a sign per output", "one sign for all", "tighten only"
    return {t: percent(runs[label]["feasible"]) for t, label in zip(titles, labels, strict=True)}


def plateau(name: str, runs: Runs) -> dict[str, Estimate]:
    """Compare the Gaussian set's RMS error at the chosen hidden layer with that at the smallest."""
    case = CASES[name]
    chosen, smallest = (
        runs[case.sized(case.label("GT"), hidden)]["rms_error"]
        for hidden in (case.hidden, case.sweep[0])
    )
    return {"chosen / smallest": ratio(chosen, smallest, np.median)}


def retraining(name: str, runs: Runs) -> dict[str, Estimate]:
    """Give what our adaptive variant costs, and what it gains."""
    ours = runs["adaptive"]
    return {
        "feasible, %": percent(ours["feasible"]),
        "objective / ES": ratio(objectives(ours), objectives(runs["ES"]), np.median),
        "analyses": estimate(ours["n_analyses"]),
        "analyses of ES": estimate(runs["ES"]["n_analyses"]),
    }


def savings(name: str, runs: Runs) -> dict[str, Any]:
    """Divide the analyses of ES by those of GT(c): as printed, for a run, for an equal design."""
    case = CASES[name]
    ours, plain = runs[case.label("GT", "(c)")], runs["ES"]
    curves = best_after(plain, np.arange(1, plain["n_analyses"].max() + 1))
    needed = analyses_to_reach(curves, repaired(ours), plain["n_analyses"])
    printed, each = case.analyses / case.patterns["GT"][0], plain["n_analyses"].to_numpy()
    each = each / ours["n_analyses"].to_numpy()
    return {
        "printed": printed,
        "whole run": ratio(plain["n_analyses"], ours["n_analyses"]),
        "printed is within our range": OneRun(bool(each.min() <= printed <= each.max())),
        "equal design": ratio(needed, ours["n_analyses"]),
    }


def _costs(runs: Runs) -> tuple[float, float, float]:
    """Return the analyses of a GT(c) run, its other seconds, and the seconds of one analysis."""
    ours = runs[CASES[runs["ES"]["problem"].iloc[0]].label("GT", "(c)")]
    overhead = (ours["training_seconds"] + ours["search_seconds"]).median()
    return ours["n_analyses"].mean(), overhead, ours["seconds_per_analysis"].mean()


def break_even(name: str, runs: Runs) -> dict[str, Unchecked]:
    """Find the time of one analysis at which a GT(c) run takes as long as a whole ES run."""
    analyses, overhead, each = _costs(runs)
    saved = runs["ES"]["n_analyses"].mean() - analyses
    row = {
        "training and search, s": overhead,
        "analyses saved": round(saved),
        "break-even, ms": 1e3 * overhead / saved if saved > 0 else np.nan,
        "our analysis, ms": 1e3 * each,
    }
    return {k: (OneRun if k == "analyses saved" else Unchecked)(v) for k, v in row.items()}


def speed_up(runs: Runs) -> float:
    """Divide the time of a whole ES run by that of a GT(c) run."""
    analyses, overhead, each = _costs(runs)
    return float(each * runs["ES"]["n_analyses"].mean() / (each * analyses + overhead))
