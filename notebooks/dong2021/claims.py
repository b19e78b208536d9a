# ---
# jupyter:
#   quick:
#     seeds: 1
# ---

# %% [markdown]
# # The claims, and what the paper leaves unsaid
#
# This page tests four of the paper's claims for EMAM, each with many runs. (We do not run the rival surrogate methods that the paper also
# claims to beat, but {ref}`we analyse their designs again <dong2021-table-4>`.) Along the way the page shows how to
# compare methods when a paper leaves a choice open, and why every comparison needs a plain baseline.
#
# The method is accurate, and far cheaper than a swarm, as claimed. Whether its two novelties save
# iterations depends on something that the paper does not print, the rule for the {term}`trust region`. They do
# under one of our two rules, and make no clear difference under the other. Plain SQP with finite
# differences needs fewer analyses on these smooth problems.

# %% tags=["parameters", "remove-input"]
seeds = 20

# %% tags=["hide-input"]
import numpy as np

import structopt as so
from structopt import report
from structopt.chapters.dong2021 import figures, study, tables
from structopt.problems.machine_parts import beam_buckling_load

report.setup()
paper = report.Paper("dong2021")
problems = {name: so.problems.get(name) for name in study.PROBLEMS}
title = study.PROBLEM_TITLES
fresh, rules = range(2000, 2000 + seeds), ("relative", "range")
at_random = {
    rule: {
        name: {m: so.run_seeds(problem, m, fresh, region=rule) for m in ("mam", "emam")}
        for name, problem in problems.items()
    }
    for rule in rules
}
runs = at_random["relative"]
sqp = {name: so.run_seeds(problem, "slsqp", fresh) for name, problem in problems.items()}
optimum = {name: r.query("feasible")["objective"].min() for name, r in sqp.items()}

# %% [markdown]
# ## Does it find the optimum?
#
# Unless we say otherwise, a run starts from a random design and uses our default rule for the trust region, Eq. A of {doc}`the method <method>`.
# A run *hits* when it has analysed a feasible design within 0.01 % of the optimum. For the optimum we take the
# best run of SLSQP, which is SciPy's {term}`sequential quadratic programming` (SQP). Brackets in the tables hold 95 %
# {term}`confidence intervals <confidence interval>`.

# %% tags=["remove-input"]
found, by_range = (
    {name: study.hits(at_random[rule][name]["emam"], optimum[name]) for name in problems}
    for rule in rules
)
rows = {
    title[name]: {
        "optimum": optimum[name],
        "share of hits": report.share(found[name]),
        "median analyses": report.estimate(runs[name]["emam"]["n_analyses"]),
    }
    for name in problems
}
formats = {"optimum": ".6g", "share of hits": ".2f", "median analyses": ".0f"}
report.show("EMAM from random starts", rows, formats, rtol=1e-5)
paper.claim(
    "EMAM finds the optimum of all four problems.",
    f"{np.sum(list(found.values()))} of {4 * seeds} runs from random starts end feasible and "
    f"within 0.01 % of it. With our other rule for the trust region, {np.sum(list(by_range.values()))} do.",
    [hits.mean() >= 0.9 for hits in found.values()],
    where="section 4",
)

# %% tags=["remove-cell"]
report.headline(
    "The optima reproduce, and the method finds them reliably in a few hundred analyses or fewer.",
    *(hits.mean() >= 0.9 for hits in found.values()),
    *(row["median analyses"].value < 500 for row in rows.values()),
)

# %% [markdown]
# (dong2021-readings)=
# ## Does EMAM need fewer iterations than MAM?
#
# This is the paper's central claim. Both methods spend $N + 5$ analyses on an iteration, where $N$ is the
# number of variables, so fewer iterations mean fewer analyses.
#
# The paper does not say how its trust region is sized, and we try two rules. The *relative* rule makes the
# region a share of each variable's present value. The *range* rule makes it a share of the distance between
# the variable's bounds. The text allows both equally. We saw that the range rule favours EMAM only after
# trying it, so all runs on this page use fresh seeds, from 2000 on.
#
# We run both methods under each rule, from the paper's starts and from random ones. (It prints no start for the truss, so on this page the truss always starts at random.)
# That makes four *readings* of the paper. For each problem we divide EMAM's mean iterations by MAM's, and then we take the geometric mean of the four
# ratios. The claim holds under a reading if the whole interval of that mean lies below one. In the figure, *literal* marks the readings closest to the
# paper's text, and the *basis* says whose choice a reading is.

# %% tags=["remove-input"]
starts = dict(zip(problems, map(paper.table, (3, 6, 8)), strict=False))
printed = {
    name: t.values("Average", ["MAM iterations", "EMAM iterations"]) for name, t in starts.items()
}
printed["ten_bar_truss"] = paper.table(9).values("No. of iterations", study.OWN)
from_printed = {
    rule: at_random[rule]
    | {
        name: study.runs_from_printed_starts(t, problems[name], (seeds + 3) // 4, 2000, region=rule)
        for name, t in starts.items()
    }
    for rule in rules
}
counts, ratios = {}, {rule: {} for rule in rules}
for name, (mam, emam) in printed.items():
    counts[name, "printed"] = {"MAM": mam, "EMAM": emam, "EMAM / MAM": emam / mam}
    for rule in rules:
        mam, emam = (from_printed[rule][name][m]["iterations"] for m in ("mam", "emam"))
        ratios[rule][name] = report.ratio(emam, mam)
        counts[name, rule] = {
            "MAM": report.estimate(mam, np.mean),
            "EMAM": report.estimate(emam, np.mean),
            "EMAM / MAM": ratios[rule][name],
        }
readings = []
for name, basis, role, by_problem in [
    ("Relative region, printed starts", "ours", "literal", from_printed["relative"]),
    ("Region by range, printed starts", "ours", "literal", from_printed["range"]),
    ("Relative region, random starts", "ours", "allowed", at_random["relative"]),
    ("Region by range, random starts", "ours", "allowed", at_random["range"]),
]:
    pooled = tables.pooled_ratio(by_problem.values())
    readings.append(report.Reading(name, basis, pooled, [pooled.below(1)], role))
theirs = np.prod([emam / mam for mam, emam in printed.values()]) ** 0.25
paper.show_readings(
    readings,
    "EMAM's iterations over MAM's, geometric mean of four problems",
    f"What the central claim depends on. The paper's own counts give {theirs:.2f}. The rule for the "
    "region decides the verdict, and the starts do not.",
    bar=1,
)

# %% tags=["remove-input"]
relative, ranged = (reading.outcome for reading in readings[:2])
paper.claim(
    "EMAM needs fewer iterations than MAM.",
    f"It does if the trust region is a share of the variables' ranges. Over the four problems it "
    f"then needs {ranged.value:.2f} times MAM's iterations, against {theirs:.2f} in the paper. If the "
    f"region is relative to the design, the ratio is {relative.value:.2f}. The paper does not print its rule.",
    readings,
    where="sections 4 and 5",
)

# %% [markdown]
# Neither rule can be exactly the authors'. The range rule resembles their counts on the spring, but needs far
# too many iterations on the vessel, where the relative rule comes close. The means in the table come from this page's own runs, so they
# differ a little from those on the pages of the four problems.

# %% mystnb={"code_prompt_show": "Table: the iterations on each problem", "code_prompt_hide": "Hide"} tags=["remove-input", "hide-output"]
named = {(title[name], rule): row for (name, rule), row in counts.items()}
report.show(
    "Mean iterations from the printed starts",
    named,
    {"MAM": ".1f", "EMAM": ".1f", "EMAM / MAM": ".2f"},
)

# %% tags=["remove-cell"]
for words in (
    "They do under one of our two rules, and make no clear difference under the other.",
    "The rule for the region decides the verdict, and the starts do not.",
    "It does if the trust region is a share of the variables' ranges.",
):
    report.headline(words, [r.verdict for r in readings] == ["inconclusive", "holds"] * 2)
vessel, spring = (
    {r: counts[name, r]["MAM"].value / printed[name][0] for r in rules}
    for name in ("pressure_vessel", "spring")
)
report.headline(
    "The range rule resembles their counts on the spring, but needs far too many iterations on the vessel, where the relative rule comes close.",
    abs(spring["range"] - 1) < 0.25,
    abs(vessel["relative"] - 1) < 0.25,
    vessel["range"] > 1.5,
)

# %% [markdown]
# ### Which novelty helps?
#
# Under the range rule there is a gain to explain. EMAM differs from MAM in its Taylor regressor (Eq. 7) and in its weights (Eq. 8). We add
# each to MAM alone, and then both. Such a test of one part at a time is called an *ablation study*.

# %% tags=["remove-input"]
alone = {"Taylor regressor only": {"taylor": True}, "Eq. 8 weights only": {"weights": "product"}}
gains = {label: {} for label in (*alone, "EMAM")}
for name, pair in at_random["range"].items():
    variants = {
        label: so.run_seeds(problems[name], "mam", fresh, region="range", **option)
        for label, option in alone.items()
    }
    for label, r in (variants | {"EMAM": pair["emam"]}).items():
        gains[label][name] = report.ratio(r["iterations"], pair["mam"]["iterations"])
report.figure(
    figures.iteration_ratios(gains),
    "Iterations from random starts under the range rule, relative to MAM. The bars are 95 % confidence intervals.",
    alt="For four problems, the ratios of three variants to MAM lie below one, most clearly on the spring.",
    data={label: list(by_problem.values()) for label, by_problem in gains.items()},
)

# %% [markdown]
# The new weights alone give a clear saving on the spring and the truss. The Taylor regressor alone leans the
# same way, but our runs are too few to show a saving from it on any one problem. With both novelties, only the spring shows a clear
# saving from these starts; the verdict above rests on the four problems together. Several intervals end close to one,
# so other runs could divide the problems differently.

# %% tags=["remove-cell"]
report.headline(
    "the ratios of three variants to MAM lie below one",
    *(r.value < 1 for by_problem in gains.values() for r in by_problem.values()),
)
report.headline(
    "The new weights alone give a clear saving on the spring and the truss.",
    *(bool(gains["Eq. 8 weights only"][name].below(1)) for name in ("spring", "ten_bar_truss")),
)
report.headline(
    "our runs are too few to show a saving from it on any one problem",
    *(r.below(1) is None for r in gains["Taylor regressor only"].values()),
)
report.headline("by about as much as the paper reports", ranged.low < theirs < ranged.high)

# %% [markdown]
# ## Is it cheaper than SQP?
#
# EMAM uses SQP on its surrogates, so the obvious baseline is SQP on the problem itself. It gets its gradients by
# {term}`finite differences <finite difference>`, and we count the analyses that these take.
#
# We count until a run first comes near the optimum, so that neither method pays for its
# stopping rule. A run that misses is charged all that it spent. An engineer may be content with 1 %, so we try that target beside 0.01 %.

# %% tags=["remove-input"]
spent, against_sqp = {}, {study.HIT: {}, 0.01: {}}
for name in problems:
    for target, by_problem in against_sqp.items():
        emam, plain = (
            study.analyses_to_hit(r, optimum[name], target) for r in (runs[name]["emam"], sqp[name])
        )
        by_problem[name] = report.ratio(emam, plain)
        spent[name, f"{100 * target:g} %"] = {
            "EMAM": report.estimate(emam, np.mean),
            "SLSQP": report.estimate(plain, np.mean),
            "ratio": by_problem[name],
        }
by_target = {f"to within {100 * t:g} %": by_problem for t, by_problem in against_sqp.items()}
drawing = figures.iteration_ratios(by_target)
drawing.axes[0].set(ylabel="EMAM's mean analyses / SLSQP's", ylim=(0, None))
report.figure(
    drawing,
    "The analyses that EMAM needs to come near the optimum, relative to SLSQP. Above the line, SLSQP "
    "is cheaper. The bars are 95 % confidence intervals.",
    alt="All ratios lie above one: slightly on the spring and the beam, and above three on the truss.",
    data={},
)

# %% tags=["remove-input"]
sqp_hits = np.concatenate([study.hits(sqp[name], optimum[name]) for name in problems])
factors = {name: ratio.value for name, ratio in against_sqp[study.HIT].items()}
paper.claim(
    "EMAM needs fewer analyses than SQP.",
    "To come within 0.01 % of the optimum, the ratio of its analyses to those of SciPy's SLSQP "
    f"is {tables.listed(factors)}. "
    f"SLSQP gets there in {sqp_hits.sum()} of {sqp_hits.size} runs. "
    "All four problems are smooth, which suits its finite differences.",
    [ratio.below(1) for ratio in against_sqp[study.HIT].values()],
    where="section 5",
)

# %% mystnb={"code_prompt_show": "Table: the analyses on each problem", "code_prompt_hide": "Hide"} tags=["remove-input", "hide-output"]
named = {(title[name], target): row for (name, target), row in spent.items()}
formats = {"EMAM": ".0f", "SLSQP": ".0f", "ratio": ".2f"}
report.show("Mean analyses until a run is within the target", named, formats)

# %% [markdown]
# With the looser target the gap all but closes on the spring and the beam, but EMAM is clearly ahead on no problem.
# Nor does the verdict come from a slow reconstruction of EMAM, for the paper's own counts point the same way. Here they stand beside
# whole runs of SLSQP from the same starts, or from our random ones for the truss.

# %% tags=["remove-input"]
whole = {}
for name, problem in problems.items():
    plain = sqp[name]["n_analyses"]
    if name in starts:
        points = [
            starts[name].values(row, problem.variable_names) for row in starts[name].rows[:-2]
        ]
        plain = [so.minimize(problem, "slsqp", start=x).n_analyses for x in points]
    whole[title[name]] = {
        "the paper's EMAM": printed[name][1] * (len(problem.variables) + 5),
        "SLSQP, median": report.OneRun(np.median(plain)),
        "SLSQP, longest": report.OneRun(np.max(plain)),
    }
report.show("Analyses of a whole run", whole, ".0f")

# %% tags=["remove-cell"]
close = against_sqp[study.HIT].values()
report.headline(
    "Plain SQP with finite differences needs fewer analyses on these smooth problems.",
    *(bool(r.above(1)) for r in close),
)
report.headline(
    "The optima reproduce. EMAM needs fewer iterations than its parent under one of two trust-region rules, but plain SQP needs fewer analyses.",
    *(hits.mean() >= 0.9 for hits in found.values()),
    *(bool(r.above(1)) for r in close),
    [r.verdict for r in readings[:2]] == ["inconclusive", "holds"],
)
report.headline(
    "plain SQP needs fewer analyses than either",
    *(
        study.analyses_to_hit(r, optimum[name]).mean() > spent[name, "0.01 %"]["SLSQP"].value
        for rule in rules
        for name, pair in at_random[rule].items()
        for r in pair.values()
    ),
)
report.headline(
    "With the looser target the gap all but closes on the spring and the beam, but EMAM is clearly ahead on no problem.",
    *(against_sqp[0.01][name].above(1) is None for name in ("spring", "welded_beam")),
    not any(r.below(1) for r in against_sqp[0.01].values()),
)
report.headline(
    "the paper's own counts point the same way",
    *(row["SLSQP, median"].value < row["the paper's EMAM"] for row in whole.values()),
)
first = starts["spring"].values("Start 1", problems["spring"].variable_names)
slow = so.run_seeds(problems["spring"], "slsqp", 1, start=first)
report.headline(
    "The long run on the spring hits early and then fails to stop.",
    study.analyses_to_hit(slow, optimum["spring"])[0] < 100 < slow["n_analyses"][0] / 5,
)

# %% [markdown]
# The long run on the spring hits early and then fails to stop. The paper itself runs SQP only on the truss,
# where Table 9 gives it 144 analyses against EMAM's 420. Section 4.4 prefers EMAM because SQP's design seems
# to violate constraints, and that rests on {ref}`a copied column <dong2021-table-10>`.
#
# The method is meant for simulations, whose results are often noisy. A {term}`regression` can smooth over noise that
# ruins a finite difference, and the four test problems cannot show this strength.
# {ref}`An exercise <dong2021-noise>` adds some noise, and there EMAM does beat SLSQP with its default step.
#
# ## Is it cheaper than the metaheuristics?
#
# We give a {term}`particle swarm <particle swarm optimization>` (PSO) and the {term}`firefly algorithm` (FA) several times the analyses that
# EMAM needs on the truss, and compare the weights. Both are our own versions with their default settings, and not the programs that the authors ran.
# At the budgets of {ref}`Table 9 <dong2021-table-9>`, our swarm ends heavier than theirs and our fireflies end lighter.

# %% tags=["remove-input"]
truss, emam, budget = problems["ten_bar_truss"], runs["ten_bar_truss"]["emam"], 2000
methods = {"PSO [57]": "pso", "FA [58]": "firefly"}
rivals = {name: so.run_seeds(truss, m, fresh, max_analyses=budget) for name, m in methods.items()}
excess = {m: report.difference(r["objective"], emam["objective"]) for m, r in rivals.items()}
report.show(f"Weight above EMAM's after {budget:,} analyses, lb", excess, ".0f")
table_9 = paper.table(9)
theirs = table_9.values("Weight (lb)", rivals) - table_9.value("Weight (lb)", "Extended MAM")
paper.claim(
    "EMAM is more efficient than particle swarms and fireflies.",
    f"On the truss it stops after at most {emam['n_analyses'].max()} analyses. Given {budget:,}, "
    f"our swarm is {excess['PSO [57]'].value:.0f} lb heavier and our fireflies are {excess['FA [58]'].value:.0f} lb "
    f"heavier. Our swarm is weaker than the paper's, but even the paper's is {theirs[0]:.0f} lb heavier after 5,200 analyses.",
    [gap.above(0) for gap in excess.values()] + [emam["n_analyses"].max() < budget],
    where="sections 4.4 and 5",
)

# %% tags=["remove-cell"]
report.headline(
    "The method is accurate, and far cheaper than a swarm, as claimed.",
    *(hits.mean() >= 0.9 for hits in found.values()),
    bool(excess["PSO [57]"].above(0)),
    2 * emam["n_analyses"].max() < budget,
)

# %% [markdown]
# (dong2021-unsaid)=
# ## What the paper leaves unsaid
#
# A program must settle every detail that a paper leaves open. These are our choices, for readers who want to check or change them.
#
# **The rules for the trust region.** The paper refers to {cite:t}`polynkin2012` for them. Ours are assumed, and not taken from that work.
# They were chosen among about ten variants for resembling the iteration counts of Tables 6,
# 8 and 9, so those counts are marked *calibrated*. As on {doc}`the method's page <method>`, $s$ is the size of the region.
#
# - Under the relative rule the region spans $x_i (1 \pm s/2)$, from $s = 0.5$, and never more than $s$
#   times the range. A variable that can be zero or negative is first shifted to be positive.
# - Under the range rule (`region="range"`) its width is $s$ times the range, from $s = 0.25$. The rules
#   below are the same for both.
# - Each iteration analyses $N + 4$ designs of a {term}`Latin hypercube` and then the surrogates' optimum, which is the
#   next centre. Table 9 implies $N + 5$ in all. Earlier designs within 1.5 half-widths join the fit.
# - If that optimum is inside the region, $s$ is halved, or quartered if the surrogates were accurate. If
#   it is on the edge, $s$ is halved when the path turns back and grows by half when it runs straight.
#   Away from all constraints, $s$ follows how much of the predicted gain came true.
# - A run stops when $s \le 10^{-3}$ with accurate surrogates, or when $s \le 10^{-5}$.
#
# **The Taylor regressor's derivatives.** Finite differences would cost $N$ more analyses per
# iteration, for which Table 9 leaves no room. We assume a plane through the centre's true value,
# whose gradient comes from the same weighted fit as the other regressors.
#
# **The product regressor** is fitted in logarithms, which makes its fit linear. That departs from Eq. 3,
# which minimizes the errors of the response itself. The paper does not say how it solves that non-linear
# fit. Where a response is zero or negative at any fitted design, it has no logarithm, and we drop this
# regressor for that response.
#
# **The start.** The paper's description begins from a feasible design, but some of
# {ref}`its own starts <dong2021-table-6>` are infeasible. We accept any start whose analysis succeeds. If the surrogates have no
# feasible design in the region, we minimize their objective plus a {term}`penalty` on the largest violation.
#
# **The design in the numerator of Eq. 9** is called $\mathbf{x}_1$ in the paper, and is not defined. We take the centre.
#
# **Eq. 8 at $F_j = 1$.** The printed formula gives a weight of 1 there, but the text puts the largest weight there.
# We follow the text.
#
# **The buckling load of the welded beam** is printed with Young's modulus under a square root. That has the wrong
# units, and leaves no design within the bounds feasible. It is a slip in the text only, for the authors' optimum
# meets the corrected formula exactly.

# %% tags=["remove-input"]
sturdiest, best = np.array([2, 10, 10, 2.0]), paper.table(7).values("MAM", list("hltb"))
loads = {
    name: {"as printed": beam_buckling_load(x, as_printed=True), "corrected": beam_buckling_load(x)}
    for name, x in {"the largest bar allowed": sturdiest, "the printed optimum": best}.items()
}
report.show("Buckling load, lb; 6000 are needed", loads, ",.1f")

# %% tags=["remove-cell"]
report.headline(
    "meets the corrected formula exactly",
    abs(loads["the printed optimum"]["corrected"] - 6000) < 0.1,
)
report.headline(
    "leaves no design within the bounds feasible",
    loads["the largest bar allowed"]["as printed"] < 6000,
)

# %% [markdown]
# ## What to take away
#
# - Local surrogates in a moving trust region solve small, smooth problems precisely, in some hundreds of analyses at most. Metaheuristics need far more.
# - The rule that sizes the region can matter more than the form of the surrogates. When you publish a method, state that rule too.
# - A few single runs cannot rank two random methods. Repeat them with many seeds, and give an interval.
# - Try plain SQP first. Fitted surrogates can earn their extra analyses when noise spoils finite differences.
# - Before you compare optima from different papers, analyse their designs again. Check that they are feasible, and that they solve the same problem.
