# ---
# jupyter:
#   quick:
#     seeds: 2
# ---

# %% [markdown]
# # A thin region: the sickle (Figures 2 and 3, Table 1)
#
# The feasible region of {doc}`the sickle <problems>` is a thin arch, and the optimum is its left tip. This page shows what a
# {term}`classifier` makes of such a region, and how much a detail of the swarm's update can matter.
#
# Without relaxation the SVM misses the sickle's tip, as the paper says. With it the swarm gets
# close, but the update rule as printed does not reach the accuracy of Table 1. With one random weight per
# particle it does. That is {ref}`a rule that we inferred <rosso2021-rule>` from this very table.

# %% tags=["parameters", "hide-input"]
seeds = 50

# %% tags=["remove-input"]
from functools import partial

import numpy as np

from structopt import report
from structopt.chapters.rosso2021 import figures, slider, study, swarms, tables
from structopt.methods import pso_svm
from structopt.surrogates.classifier import FeasibilityClassifier

report.setup()
paper = report.Paper("rosso2021")

# %% [markdown]
# (rosso2021-figure-2)=
# ## Without relaxation (Figure 2)
#
# Every run on this page has 50 particles and 100 generations. In this first one, the SVM learns the true constraints.
# Each picture of a generation shows the particles where they were analysed, and the SVM that was then trained. A particle outside its region has yet to be resampled.

# %% tags=["remove-input"]
bare = study.traced_run("sickle", relaxation="none")
report.figure(
    figures.generations(bare, (1, 2, 50, 100), surface=True),
    f"**Figure 2.** One run without relaxation. It ends at {bare.objective:.0f}.",
    alt="The learnt region stops short of the tips of the thin true sickle, and the best objective "
    "stays well above the optimum.",
    data=figures.run_data(bare),
)

# %% [markdown]
# The sickle's arms are far thinner than the {term}`kernel` is wide, and almost every design near them is
# infeasible. So the {term}`decision boundary` cuts the tips off, and keeps the swarm away from the optimum.
# A swarm that cannot go there brings no designs that would correct the mistake.
#
# (rosso2021-figure-3)=
# ## With constant relaxation (Figure 3)
#
# Now each constraint is relaxed by $\lambda = 0.5$ times its standard deviation $\sigma$ over the infeasible designs.

# %% tags=["remove-input"]
relaxed = study.traced_run("sickle")
report.figure(
    figures.generations(relaxed, (2, 50, 100), surface=False),
    f"**Figure 3.** The same seed with constant relaxation, λ = 0.5. It ends at {relaxed.objective:.0f}.",
    alt="The learnt region is a band around the sickle, and much of the swarm gathers near its left tip.",
    data=figures.run_data(relaxed),
)

# %% tags=["remove-cell"]
without, with_it = (study.gap("sickle", run.objective) for run in (bare, relaxed))
tip = pso_svm.to_unit(study.problem("sickle"), np.array([[0.843, 14.095]]))
machine = FeasibilityClassifier(**bare.details["trace"][-1]["machine"])
report.headline(
    "Without relaxation the SVM misses the sickle's tip",
    not machine.accepts(tip)[0],
    without > 10 * with_it,
)
report.headline("With it the swarm gets close", with_it < 2)

# %% [markdown]
# The widened sickle is easy to learn. It narrows again even under "constant" relaxation: as the swarm
# gathers, the infeasible designs miss by less and less, and $\sigma$ shrinks. Move the slider to watch that happen.

# %% tags=["remove-input"]
slider.show_slider(
    relaxed,
    [1, 2, 3, 4, 6, 8, 11, 15, 20, 30, 50, 100],
    "The run of Figure 3. The SVM is only ever told yes or no about single designs.",
    data={},
)

# %% [markdown]
# (rosso2021-table-1)=
# ## Fifty runs of three methods (Table 1)
#
# One run proves little, so the paper makes 50 with constant relaxation. It compares them with a swarm that uses a {term}`penalty`, and with a
# {term}`genetic algorithm` (GA). We repeat the runs of both swarms, and train the SVM on every design. The GA is MATLAB's, which we cannot run, so we
# only quote it.

# %% tags=["hide-input"]
runs = {column: study.runs("sickle", seeds, column) for column in study.COLUMNS[:2]}
inferred = study.runs("sickle", study.fresh(seeds), per_particle=True)
table = paper.table(1)
tables.judge_columns(table, "sickle", runs)
judge = tables.column_judge("PSO-SVM", "sickle")
tables.explain(table, judge, {tables.UPDATE_RULE: inferred})
best, mean = table.values(["best OF", "mean OF"], "PSO-SVM")
mean_design = table.values(["mean x1", "mean x2"], "PSO-SVM")
at_the_mean = study.problem("sickle").evaluate(mean_design).objective
too_high = (
    f"The printed best lies {best - mean:.1f} above the printed mean, which no best can. "
    f"The mean is sound, for the printed mean design gives {at_the_mean:.1f}, so the best can be no higher. "
    "The printed best would fit the worst run, so the two may have been swapped."
)
fault = report.Cause("best-above-mean", too_high)
table.misprint("best OF", "PSO-SVM", fault, f"at most {at_the_mean:.1f}")

# %% tags=["remove-input"]
optimum = study.CASES["sickle"].optimum
ours = {
    "PSO-SVM, Eq. 2 as printed": (runs["PSO-SVM"]["objective"], "PSO-SVM"),
    "PSO-SVM, one weight per particle": (inferred["objective"], "PSO-SVM"),
    "Penalty swarm": (runs["PSO-Penalty"]["objective"], "PSO-Penalty"),
    "GA": (np.array([]), "GA"),
}
rows = {
    label: (objectives - optimum, table.value("mean OF", column) - optimum)
    for label, (objectives, column) in ours.items()
}
report.figure(
    figures.every_run(rows, floor=0.001),
    "How far the runs end from the optimum, -6961.81. Both of our update rules stand beside the same printed mean. "
    "Runs closer than 0.001 are drawn at that value.",
    alt="The printed mean of PSO-SVM lies far below our runs with Eq. 2, and among those with one weight per particle.",
    data={},
)

# %% tags=["remove-input"]
excess = {label: own.mean() for label, (own, _) in rows.items() if len(own)}
report.say(
    f"The paper's PSO-SVM ends on average {mean - optimum:.1f} above the optimum. With Eq. 2 as printed, ours ends "
    f"{excess['PSO-SVM, Eq. 2 as printed']:.0f} above it. That is a small error for an engineer, but far more than "
    f"the printed one. With one weight per particle the distance is {excess['PSO-SVM, one weight per particle']:.2f}. "
    "The printed result of the penalty swarm lies within the range of our runs."
)

# %% tags=["remove-cell"]
report.headline(
    "The printed result of the penalty swarm lies within the range of our runs.",
    table.cells["mean OF", "PSO-Penalty"].verdict == "reproduced",
)

# %% [markdown]
# The full table gives our {doc}`verdict </book/scoreboard>` on each printed number, by Eq. 2 as printed. In it, OF is the objective function and sd the
# standard deviation over the runs.

# %% tags=["remove-input"]
table.show("Table 1. The sickle; the optimum is -6961.81 at (0.84296, 14.095)")

# %% [markdown]
# ```{dropdown} Two remarks on the printed table
# The penalty swarm is {ref}`rebuilt <rosso2021-unsaid>` after the code that the paper cites. Its printed
# deviations, such as $4.59 \times 10^{-12}$, are round-off: all 50 runs ended at the same point, which is not
# the optimum. So we treat that column as a single run, which should lie within the range of ours.
# The table gives the median of our runs for it.
#
# One cell of PSO-SVM is a misprint. The best run cannot lie above the mean, and the printed mean design gives the printed mean
# objective.
# ```
#
# ## Why the printed rule falls short
#
# The tip lies at the end of a thin, slanting corridor. Eq. 2 weighs each component of a pull by its own
# random number, so a particle that is pulled *along* the corridor is thrown across it. With one number
# for the whole pull it keeps its direction, as {ref}`the method page draws <rosso2021-rule>`.
#
# The paper's text is clear that each component has its own weight. That its program may have used one per
# particle is our inference, made after seeing this table. So the agreement here is no evidence for it,
# even though these runs have {term}`seeds <seed>` that played no part in finding the rule. The tests are {doc}`Table 2 <himmelblau>` and
# {doc}`Table 4 <beam>`, to which the rule was not fitted. Brackets hold 95 % confidence intervals.

# %% tags=["remove-input"]
rules = {"Eq. 2 as printed": runs["PSO-SVM"], "one weight per particle": inferred}
rows = tables.both_rules(table, "sickle", rules)
report.show("The objective under each rule, and how many of the eight cells differ", rows, ".2f")
literal, per_particle = (rows[rule]["mean"] for rule in rules)

# %% [markdown]
# With one weight per particle our runs end even closer to the tip than the printed ones, and scatter less.
# The rule therefore accounts for the level of accuracy in Table 1, but not for its digits: most cells
# would still differ, in the other direction.
#
# ## Could another choice explain the difference?
#
# The paper leaves several choices open, and each way of making them is a *reading* of it. The figure changes one choice at a time, and asks
# whether the mean comes within 1 of the optimum. Where we change a step of the swarm, a *perfect classifier* takes the SVM's place. It consults the
# relaxed constraints themselves, so no error of the SVM can hide the effect.

# %% tags=["remove-input"]
some, few = -(-2 * seeds // 5), -(-seeds // 10)
svm, exact = (partial(study.runs, "sickle", column=c) for c in ("PSO-SVM", "perfect classifier"))
choices = [
    ("Eq. 2", "printed", "literal", runs["PSO-SVM"]),
    ("κ a quarter of ours", "ours", "allowed", svm(few, sharpness=3.0)),
    ("κ four times ours", "ours", "allowed", svm(few, sharpness=48.0)),
    ("Personal best by the relaxed constraints", "ours", "allowed", svm(few, relaxed_memory=True)),
    ("One weight per particle, fitted to Table 1", "inferred", "allowed", inferred),
    ("Training on at most 300 designs", "ours", "variant", svm(-(-seeds // 5), max_training=300)),
    ("Perfect classifier", "ours", "variant", exact(some)),
    *(
        (f"Perfect classifier, {c}", "ours", "variant", exact(some, change=c))
        for c in swarms.CHANGES
    ),
    ("Perfect classifier, no relaxation", "ours", "variant", exact(some, relaxation="none")),
]
readings = []
for name, basis, role, r in choices:
    excess = (r["objective"] - study.CASES["sickle"].optimum).clip(lower=0.001)
    mean_excess = report.estimate(excess, tables.STATISTICS["mean"])
    readings.append(report.Reading(name, basis, mean_excess, [mean_excess.below(1)], role))
paper.show_readings(
    readings,
    "Mean objective above the optimum",
    "What the accuracy on the sickle depends on. Each line is a 95 % confidence interval, and runs closer than 0.001 count as that. A hollow triangle marks a change of ours to the method.",
    bar=1,
    log=True,
)

# %% [markdown]
# None of the other choices brings Eq. 2 within one unit. It gets there only with a perfect classifier of the true
# region, which no method can have without analysing.
#
# ```{dropdown} The choices in the figure
# The {ref}`page on the claims <rosso2021-unsaid>` says what we assume otherwise.
#
# - **κ** is the sharpness of the kernel.
# - **Personal best by the relaxed constraints:** a particle may remember a design that is not truly feasible.
# - **σ of violations:** each $\sigma_j$ is taken only over the designs that violate constraint $j$.
# - **One σ:** all constraints share one deviation, as the paper's symbol without an index suggests.
# - **One speed limit:** the limit stays at half of each range, since its schedule is only an example.
# - **No resampling:** a particle that the classifier rejects stays where it is.
# - **Velocity kept:** the bisection halves the step, but not the velocity that the particle carries on.
# ```

# %% tags=["remove-input"]
paper.claim(
    "On the sickle, a test function with a very thin feasible region, PSO-SVM ends on average within 1 of the optimum, -6961.81.",
    f"With the swarm's update rule as printed (Eq. 2), our mean is {literal.value:.0f}. With one random weight per "
    f"particle, a rule that we inferred from this result, it is {per_particle.value:.2f}. The paper prints {mean}.",
    readings,
)

# %% tags=["remove-cell"]
short = literal.low > mean + 1
report.headline(
    "the update rule as printed does not reach the accuracy of Table 1. With one random weight per particle it does.",
    short,
    per_particle.low <= mean,
)
report.headline("The paper's accuracy on the sickle", short, per_particle.low <= mean)
report.headline(
    "our runs end even closer to the tip than the printed ones, and scatter less",
    per_particle.high < mean,
    inferred["objective"].std() < table.value("sd OF", "PSO-SVM"),
)
report.headline(
    "None of the other choices brings Eq. 2 within one unit. It gets there only with a perfect classifier of the true region",
    [r.name for r in readings if r.verdict != "fails"] == [choices[4][0], choices[-1][0]],
    readings[-1].verdict == "holds",
)
report.headline(
    "the printed mean design gives the printed mean objective", abs(at_the_mean - mean) < 0.1
)
