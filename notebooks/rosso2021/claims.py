# ---
# jupyter:
#   quick:
#     seeds: 1
#     few: 1
#     generations: 10
# ---

# %% [markdown]
# # Does the SVM help? The paper's claims
#
# A method with several parts may work well without every part being needed. To find out, we take one part away and run the method again. This page does so
# for the SVM and for the relaxation, and ends with a {ref}`summary of the chapter <rosso2021-summary>`.
#
# PSO-SVM keeps up with the paper's penalty swarm, and relaxation does help it. Trained on every
# design, the SVM makes the swarm more accurate on both test functions under either update rule. With one random
# weight per particle it wins more often on the sickle, and the gain extends to the beam. On the truss, where we cap the
# training set, we find no clear gain.

# %% tags=["parameters", "hide-input"]
seeds = 50
few = 5
generations = 200

# %% tags=["remove-input"]
from functools import partial
from itertools import product

import numpy as np

from structopt import report
from structopt.chapters.rosso2021 import figures, study, tables

report.setup()
paper = report.Paper("rosso2021")
runs = partial(study.runs, generations=generations)  # the small problems have 100
fresh = study.fresh(seeds, 0.4)
swarms = {
    name: {
        "penalty swarm": runs(name, seeds, "PSO-Penalty"),
        "Eq. 2, SVM": runs(name, seeds),
        "Eq. 2, no SVM": runs(name, seeds, "no SVM"),
        "per particle, SVM": runs(name, fresh, per_particle=True),
        "per particle, no SVM": runs(name, fresh, "no SVM", per_particle=True),
        "Eq. 2, perfect classifier": runs(name, few, "perfect classifier", relaxation="none"),
    }
    for name in study.CASES
}
rules = {"Eq. 2": ("printed", "literal"), "per particle": ("inferred", "allowed")}

# %% [markdown]
# ## Six swarms on four problems
#
# Every run has the settings and the {term}`budget` given on its problem's page, and Himmelblau's problem has constant relaxation. A run's *gap* is how far its final objective lies above the
# optimum, in per cent. We compare these swarms:
#
# - The **penalty swarm** is the paper's rival, which adds a {term}`penalty` for each violated constraint.
# - **SVM** is PSO-SVM. It trains on every design, except on the truss.
# - **No SVM** is the same swarm, free to land anywhere. The paper does not try this. It still prefers feasible designs as its bests, which is a way of handling
#   constraints by itself.
# - The **perfect classifier** consults the true constraints for free, and has no relaxation. It is an experiment, and cannot be used in practice.
#
# We run two update rules: Eq. 2 as printed, and {ref}`one weight per particle <rosso2021-rule>`. We inferred the second from {doc}`Table 1 <sickle>`, and run it here with new seeds.
# Each rule runs with and without the SVM, and the perfect classifier with Eq. 2 only. With the penalty swarm, that makes six.
# On each problem we make 20 runs of the swarms with one weight per particle, 5 with the perfect classifier, and 50 of the others.

# %% tags=["remove-input"]
report.figure(
    figures.gaps(swarms),
    "Each dot is a run, and each bar a median. Gaps under 0.00001 % are drawn at that value.",
    alt="For four problems, the final gaps of the penalty swarm, and of both update rules with "
    "and without the SVM.",
    data={label: list(row.values()) for label, row in tables.median_gaps(swarms).items()},
    atol=1e-4,  # per cent: the tolerance on feasibility
)

# %% [markdown]
# The scales are logarithmic, and further left is better. One weight per particle lowers the median gap on the three small problems, but raises it on the truss.
# The sections below put numbers on the other differences. Brackets hold 95 % confidence intervals.
#
# ## Is it as good as a penalty swarm and a genetic algorithm?
#
# The paper makes this comparison on its three small problems. PSO-SVM's *lead* is the rival's gap less its own, so a positive lead favours PSO-SVM. We call it as good
# where, with 95 % confidence, it trails by at most 0.1 percentage points. Against our rebuilt penalty swarm we compare medians,
# since a few stray runs would dominate the means. We cannot run the paper's genetic algorithm (GA), so we compare our mean with
# its printed mean.

# %% tags=["remove-input"]
small = {"sickle": 1, "himmelblau": 3, "supported_beam": 4}  # with their tables
rows, tests = {}, {rule: [] for rule in rules}
for rule, (name, number) in product(rules, small.items()):
    ours, rival = (swarms[name][swarm]["gap"] for swarm in (f"{rule}, SVM", "penalty swarm"))
    ga = study.gap(name, paper.table(number).value("mean OF", "GA"))
    leads = {
        "over the penalty swarm": report.difference(rival, ours, np.median),
        "over the printed GA": report.estimate(ga - ours, np.mean),
    }
    rows[f"{rule}, {study.CASES[name].title}"] = leads
    tests[rule] += [lead.above(-0.1) for lead in leads.values()]
report.show("PSO-SVM's lead in gap, percentage points", rows, ".2g")
behind = {rule: rows[f"{rule}, sickle"]["over the printed GA"] for rule in rules}
paper.claim(
    "PSO-SVM finds designs as good as those of a swarm with a penalty, and of a genetic algorithm.",
    "It is as good as the penalty swarm on the three small problems, under the printed update rule and the one that "
    "we inferred. It matches the printed results of the genetic algorithm too, except under the printed rule on the "
    "sickle, where its mean objective is "
    f"{-behind['Eq. 2'].value:.2f} % worse.",
    [
        report.Reading(
            f"{rule}: lead over the GA on the sickle", basis, behind[rule], tests[rule], role
        )
        for rule, (basis, role) in rules.items()
    ],
)

# %% tags=["remove-cell"]
keeps_up = [row["over the penalty swarm"].low > -0.1 for row in rows.values()]
report.headline("PSO-SVM keeps up with the paper's penalty swarm", *keeps_up)
report.headline("The method works, and keeps up with the paper's penalty swarm", *keeps_up)
report.headline(
    "It matches the printed results of the genetic algorithm too, except under the printed rule on the sickle",
    [at for at, row in rows.items() if row["over the printed GA"].low <= -0.1] == ["Eq. 2, sickle"],
)

# %% [markdown]
# ## Does the SVM help at all?
#
# The gaps differ by many powers of ten from one problem to the next, so we ask a question that needs no
# scale. Take one run with the SVM and one without: how often does the first end lower? A half means that
# the SVM makes no difference. Our runs on the truss have a {doc}`capped training set <training>`, so they do not count
# towards the verdict.

# %% tags=["remove-input"]
readings, chances = [], {}
for rule, name in product(rules, study.CASES):
    basis, role = rules[rule] if name in small else ("ours", "variant")
    chance = tables.chance_to_win(swarms[name][f"{rule}, SVM"], swarms[name][f"{rule}, no SVM"])
    label = f"{rule}, {study.CASES[name].title}" + ("" if name in small else ", capped")
    readings.append(report.Reading(label, basis, chance, [chance.above(0.5)], role))
    chances[rule, name] = chance
paper.show_readings(
    readings,
    "Chance that a run with the SVM beats a run without it",
    "What the value of the SVM depends on. The SVM helps where the whole 95 % confidence interval lies to the right of one half.",
    bar=0.5,
)

# %% tags=["remove-input"]
gaps = tables.median_gaps(swarms)
with_svm, without = (
    {rule: gaps[f"{rule}, {swarm}"]["sickle"].value for rule in rules}
    for swarm in ("SVM", "no SVM")
)
paper.claim(
    "The SVM helps the swarm to find better designs.",
    "Trained on every design, it does so on both test functions. On the beam it does so with the update rule that "
    "we inferred. On the beam with the printed rule, and on the truss with our capped training set, our runs "
    "cannot tell.",
    readings,
)
report.say(
    f"On the sickle the SVM takes the median gap from {without['Eq. 2']:.2f} to {with_svm['Eq. 2']:.2f} % under "
    f"Eq. 2 as printed. With one weight per particle it takes it from {without['per particle']:.2g} to "
    f"{with_svm['per particle']:.2g} %."
)

# %% tags=["remove-cell"]
helps = {at: chance.above(0.5) for at, chance in chances.items()}
on_both = [helps[at] for at in product(rules, ("sickle", "himmelblau"))]
on_truss = [helps[rule, "warren_truss"] is None for rule in rules]
report.headline("the SVM makes the swarm more accurate on both test functions", *on_both)
report.headline(
    "With one random weight per particle it wins more often on the sickle, and the gain extends to the beam.",
    *(chances["per particle", name].value > chances["Eq. 2", name].value for name in small),
    helps["per particle", "supported_beam"],
    helps["Eq. 2", "supported_beam"] is None,
)
report.headline("we find no clear gain", *on_truss)
report.headline(
    "the swarm without the SVM already ends within 0.001 % of the optimum",
    *(
        gaps[f"{rule}, no SVM"][name].high < 0.001
        for rule in rules
        for name in ("Himmelblau", "beam")
    ),
)

# %% [markdown]
# A clear gain need not be a large one. On Himmelblau's problem and the beam, the swarm without the SVM
# already ends within 0.001 % of the optimum in a typical run, so the SVM wins digits that no engineer needs.
# It matters on the sickle, whose feasible region is so thin that a free swarm seldom lands in it.
#
# ## Does relaxation help on a narrow region?
#
# We take the relaxation away, and make five runs of PSO-SVM on the sickle with Eq. 2 as printed.

# %% tags=["remove-input"]
bare, relaxed = runs("sickle", few, relaxation="none"), swarms["sickle"]["Eq. 2, SVM"]
medians = {"without": report.estimate(bare["gap"]), "with": report.estimate(relaxed["gap"])}
paper.claim(
    "Relaxing the constraints that the SVM learns helps where the feasible region is narrow.",
    f"On the sickle a typical run ends {medians['without'].value:.1f} % above the optimum without relaxation, and "
    f"{medians['with'].value:.2f} % above it with relaxation.",
    [report.difference(bare["gap"], relaxed["gap"], np.median).low > 0],
)
report.show(
    "Median gap on the sickle, %", {f"{key} relaxation": gap for key, gap in medians.items()}, ".2f"
)

# %% tags=["remove-cell"]
report.headline("relaxation does help it", medians["with"].high < medians["without"].low)
report.headline(
    "A perfect classifier does better on the sickle without it",
    swarms["sickle"]["Eq. 2, perfect classifier"]["gap"].median()
    < runs("sickle", few, "perfect classifier")["gap"].median(),
)

# %% [markdown]
# Relaxation makes up for the errors of the SVM, by keeping its rounded {term}`decision boundary` away from the optimum. A perfect classifier does better on the
# sickle without it, as {doc}`the sickle's page <sickle>` shows.
#
# (rosso2021-unsaid)=
# ## What the paper leaves unsaid
#
# This section is for readers who want to check the paper, or to program it. Two open choices could matter most.
#
# **The kernel's sharpness** $\kappa$ is not given. We scale the variables to their bounds and take $\kappa = 12/n$
# for $n$ variables. A variable drawn uniformly from 0 to 1 has the variance $1/12$, so this is one over the summed variances of a random design.
#
# **A particle's personal best.** The global best must be truly feasible, but of a personal best the paper says
# nothing. We ask the same of it, because the other reading does not come near {ref}`Figure 8 <rosso2021-figure-8>`. Until there is a feasible design, the least violating one stands in.
#
# The table changes these two choices, under Eq. 2 as printed.

# %% tags=["remove-input"]
changes = {
    "as in this chapter": {},
    "κ a quarter": {"sharpness": 3.0},
    "κ four times": {"sharpness": 48.0},
    "personal best by the relaxed constraints": {"relaxed_memory": True},
}
varied = {
    name: {
        label: runs(name, few, **change) if change else swarms[name]["Eq. 2, SVM"]
        for label, change in changes.items()
    }
    for name in ("sickle", "warren_truss")
}
report.show("Median gap, %, over fewer runs for each change", tables.median_gaps(varied), ".2g")

# %% tags=["remove-cell"]
sickle, truss = ({label: r["gap"].median() for label, r in own.items()} for own in varied.values())
report.headline("No change brings the sickle near Table 1.", min(sickle.values()) > 0.1)
report.headline(
    "What a particle remembers matters most on the truss",
    max(truss, key=truss.get) == "personal best by the relaxed constraints",
    max(truss.values()) > 5 * truss["as in this chapter"],
)

# %% [markdown]
# No change brings the sickle near Table 1. What a particle remembers matters most on the
# truss, where the relaxation factor $\lambda = 3$ admits badly overloaded designs. There the swarm succeeds only because
# each particle remembers a truly feasible design.
#
# ```{dropdown} How we rebuilt the penalty swarm
# The paper uses the code of {cite:t}`alam2016`, and prints no settings for it. We read
# public copies of that code, not the original, and wrote our own with the same behaviour. It adds 10,000
# to the objective for each violated constraint, rounds its starting points to whole numbers, and starts
# with a velocity of a tenth of the position. It has no speed limit, and clips positions to the bounds.
# We assume that it had as many particles as PSO-SVM.
# ```
#
# ```{dropdown} Smaller choices, all assumed
# {doc}`The sickle's page <sickle>` varies some of them.
#
# - The deviation $\sigma_j$ is taken over the truly infeasible designs, and old designs are labelled again in each
#   generation. While only one label occurs, every position is accepted.
# - A step is halved at most 12 times, and the particle keeps the halved velocity. Resampling gives up
#   after 2,000 candidates. A resampled particle keeps its personal best, and is next analysed after its move.
# - The paper's "last generations", with the lowest speed limit, are the last third. The first generation counts
#   towards $k_{\max}$.
# - A bar's buckling length is its own length, and the tubes have sharp corners, which gives the areas
#   of Table 6. The rest of the truss is {ref}`calibrated <rosso2021-model>`.
# ```
#
# ```{dropdown} Slips in the text and the equations
# Some of these may come from the conversion of our copy of the paper to text.
#
# | Where | Printed | We read |
# | --- | --- | --- |
# | Piecewise constant and piecewise parabolic relaxation | $k \le k_{\max}/20$, $k \le 20$ | $k \le k_{\max}/2$, and 0 after; the parabola reaches zero there |
# | Eq. A.1, second circle | $(x_2 - 5)^2$ | $(x_2 - 6)^2$; otherwise nothing is feasible |
# | The sickle's optimum | (14.095, 0.84296) | The reverse, which lies in the stated box |
# | Eqs. 14 and 15 | $d_1 d_2$ in every limit | $d_1 d_2^2$ for bending and $d_1 d_2^3$ for deflection, as in Eqs. 9 and 10 |
# | The beam | $\psi_E = 0.2$ | 0.002; otherwise nothing is feasible |
# | The concrete beam | $h = 42$ cm | 45 cm |
# | The truss | Simply supported | Pinned at both ends |
# ```
#
# (rosso2021-summary)=
# ## What to take away
#
# - A swarm needs no penalty if it prefers feasible designs as its bests. PSO-SVM keeps up with the paper's penalty swarm, and has no penalty coefficient to choose.
# - The SVM saves no analyses. It makes the result more accurate, which matters where the feasible region is thin.
# - A learnt boundary rounds off the corner that holds the optimum. Relax the constraints that it learns, and choose the bests by the true ones.
# - A small detail of a program can outweigh the main idea. On the sickle, drawing one random weight per particle gains more than the SVM does.
# - A few stray runs can decide a mean. Draw every run, and compare medians.
# - Rounding an optimum to stock sizes costs little, but the rounded design must be analysed again.

# %% tags=["remove-cell"]
report.headline(
    "On the sickle, drawing one random weight per particle gains more than the SVM does.",
    gaps["per particle, no SVM"]["sickle"].high < gaps["Eq. 2, SVM"]["sickle"].low,
)
