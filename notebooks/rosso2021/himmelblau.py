# ---
# jupyter:
#   quick:
#     seeds: 1
# ---

# %% [markdown]
# # Which relaxation? Himmelblau's problem (Figure 4, Tables 2 and 3)
#
# Should the relaxation of the constraints fade, and how fast? The paper tries its six relaxation functions, and none at all, on
# {doc}`Himmelblau's problem <problems>`. This page also shows how a few bad runs can decide a comparison of means.
#
# Every relaxation gets within about 0.1 % of the optimum on average, as printed. The printed *ranking* of
# the relaxations does not reproduce: it is set by a few *stray* runs, which end far from the optimum. In our runs, the relaxations that last to the
# end are clearly best. With {ref}`one random weight per particle <rosso2021-rule>` and a swarm of half the size that we
# assumed, our runs stray much as the printed ones do. We chose that size to fit them.

# %% tags=["parameters", "hide-input"]
seeds = 50

# %% tags=["remove-input"]
import numpy as np

import structopt as so
from structopt import report
from structopt.chapters.rosso2021 import figures, study, tables
from structopt.methods.pso_svm import RELAXATIONS

report.setup()
paper = report.Paper("rosso2021")
by_relaxation, by_method = paper.table(2), paper.table(3)
relaxations = dict(zip(by_relaxation.columns, RELAXATIONS, strict=True))
runs = {}
for label, relaxation in relaxations.items():
    runs[label] = study.runs("himmelblau", seeds, relaxation=relaxation)
penalty = study.runs("himmelblau", seeds, "PSO-Penalty")
optimum = study.CASES["himmelblau"].optimum

# %% [markdown]
# (rosso2021-figure-4)=
# ## One run with each relaxation (Figure 4)
#
# A run has 100 generations. The paper gives neither the size of the swarm nor the relaxation factor $\lambda$ for this problem. We assume the sickle's:
# 50 particles and $\lambda = 0.5$.

# %% tags=["remove-input"]
single = {name: runs[label].iloc[0] for label, name in relaxations.items()}
report.figure(
    figures.histories(single),
    "**Figure 4.** One run each, from the same seed. The logarithmic scale separates runs that differ only in their last digits. "
    f"With this seed, the curve that ends lowest is “{min(single, key=lambda name: single[name].objective).replace('_', ' ')}”.",
    alt="Seven falling curves; the one without relaxation ends highest.",
    data={name: report.OneRun(run.objective) for name, run in single.items()},
)

# %% tags=["remove-cell"]
report.headline(
    "the one without relaxation ends highest",
    max(single, key=lambda name: single[name].objective) == "none",
)

# %% [markdown]
# The optimum is a sharp corner, and the SVM rounds corners off. While the constraints are relaxed, the corner stays inside the
# {term}`decision boundary`. A piecewise relaxation ends half-way, so we expect it to lose that benefit in the second half. One run need not show this,
# because single runs scatter too much to rank the relaxations. The next section therefore makes fifty with each.
#
# (rosso2021-table-2)=
# ## Fifty runs with each relaxation (Table 2)
#
# The paper prints the mean of 50 runs for each relaxation. We make as many, with Eq. 2 as printed, and draw every one. The last two rows are the
# rival methods of Table 3.

# %% tags=["hide-input"]
inferred, halved, lenient = (
    {
        label: study.runs(
            "himmelblau", study.fresh(seeds, share), relaxation=r, per_particle=True, **changes
        )
        for label, r in relaxations.items()
    }
    for share, changes in [
        (0.4, {}),
        (1.0, {"particles": 25}),
        (0.2, {"particles": 25, "relaxed_memory": True}),
    ]
)
size = report.Cause(
    "rule-and-swarm-size",
    "The paper gives no size for this swarm. Runs with one weight per particle and 25 particles, "
    "where we assumed 50, remove this gap or at least halve it.",
    tested=True,
)
memory = report.Cause(
    "rule-size-and-own-best",
    "Runs with one weight per particle, 25 particles, and a personal best that need meet only the "
    "relaxed constraints remove this gap or at least halve it.",
    tested=True,
)
judges = {label: tables.column_judge(label, "himmelblau") for label in runs}
for label, judge in judges.items():
    judge(by_relaxation, runs[label])
    controls = {tables.UPDATE_RULE: inferred[label], size: halved[label], memory: lenient[label]}
    tables.explain(by_relaxation, judge, controls)
tables.leave_unchecked(by_relaxation)  # one stray run can move these; the medians below are checked


# %% tags=["remove-input"]
def distances(sets):
    return {
        label: (own["objective"] - optimum, by_relaxation.value("mean OF", label) - optimum)
        for label, own in sets.items()
    }


rivals = {
    "Penalty swarm": (
        penalty["objective"] - optimum,
        by_method.value("mean OF", "PSO-Penalty") - optimum,
    ),
    "GA": (np.array([]), by_method.value("mean OF", "GA") - optimum),
}
report.figure(
    figures.every_run(distances(runs) | rivals, floor=0.001),
    "How far the runs end from the optimum, -30665.539. The printed means are rounded to whole numbers. "
    "Runs closer than 0.001 are drawn at that value.",
    alt="For each relaxation, most of our runs end much closer to the optimum than the printed mean.",
    data={},
)

# %% [markdown]
# Look first at the seven rows of PSO-SVM. Our runs with constant, linear and parabolic relaxation end closest, and those without relaxation furthest off. The printed means are larger than ours,
# and follow another order. Most have a large deviation and a worst run far off, so a few runs dominate them. One run that ends 480 above the
# optimum adds almost 10 to a mean of 50 runs. The median is not moved by such a run, so we rank by that. Brackets hold 95 % confidence intervals.

# %% tags=["remove-input"]
rows = {
    label: {
        "median": report.estimate(r["objective"] - optimum),
        "share of runs within 1": report.share(r["objective"] < optimum + 1),
        "printed mean": by_relaxation.value("mean OF", label) - optimum,
    }
    for label, r in runs.items()
}
formats = {"median": ".3f", "share of runs within 1": ".2f", "printed mean": ".0f"}
report.show("Distance of the objective from the optimum, -30665.539", rows, formats)

# %% tags=["remove-cell"]
lasting = {"constant", "linear", "parabolic"}
report.headline(
    "Every relaxation gets within about 0.1 % of the optimum on average",
    *(r["gap"].mean() < 0.1 for r in runs.values()),
)
report.headline(
    "The printed means are larger than ours",
    *(own.mean() < printed for own, printed in distances(runs).values()),
)
report.headline(
    "those without relaxation furthest off",
    max(rows, key=lambda n: rows[n]["median"].value) == "No relax",
)
ours, theirs = (
    sorted(runs, key=key)
    for key in (lambda n: runs[n]["gap"].mean(), lambda n: rows[n]["printed mean"])
)
report.headline(
    "The printed *ranking* of the relaxations does not reproduce", set(ours[:3]) != set(theirs[:3])
)
report.headline(
    "In our runs, the relaxations that last to the end are clearly best.",
    max(rows[n]["median"].high for n, r in relaxations.items() if r in lasting)
    < min(rows[n]["median"].low for n, r in relaxations.items() if r not in lasting),
)

# %% [markdown]
# Most cells of the full table differ, since our runs stray less often than
# the paper's. We count that as a difference and not as an improvement: the table describes a method, and
# a faithful copy would stray too. In the table, OF is the objective function and sd the standard deviation over the runs.

# %% tags=["remove-input"]
by_relaxation.show("Table 2. Himmelblau's problem with each relaxation, over 50 runs")

# %% [markdown]
# (rosso2021-table-3)=
# ## Against a penalty swarm and a genetic algorithm (Table 3)
#
# The paper sets its runs without relaxation beside a swarm with a {term}`penalty` and a {term}`genetic algorithm` (GA). The figure above shows both. As for
# {ref}`the sickle <rosso2021-table-1>`, we treat the printed penalty swarm as a single run, and can only quote the GA.

# %% tags=["remove-input"]
by_method.quote(
    None, "PSO-SVM", "It repeats the column 'No relax' of Table 2, and is judged there."
)
tables.judge_repeated_run(by_method, "PSO-Penalty", penalty)
by_method.quote(None, "GA", tables.MATLAB_GA)
tables.leave_unchecked(by_method)
median = report.estimate(penalty["objective"] - optimum)
report.say(
    f"Our penalty swarm ends a median {median.value:.2f} above the optimum, and the printed result lies within the range "
    "of our runs. So a typical run of it is better than PSO-SVM without relaxation, and worse than PSO-SVM with a "
    "relaxation that lasts. The printed mean of the GA is the furthest off.",
    {"PSO-Penalty": median},
)
by_method.show("Table 3. Himmelblau's problem with three methods, over 50 runs")

# %% tags=["remove-cell"]
report.headline(
    "a typical run of it is better than PSO-SVM without relaxation, and worse than PSO-SVM with a relaxation that lasts",
    median.high < rows["No relax"]["median"].low,
    *(rows[n]["median"].high < median.low for n, r in relaxations.items() if r in lasting),
)
report.headline(
    "the printed result lies within the range of our runs",
    by_method.cells["mean OF", "PSO-Penalty"].verdict == "reproduced",
)

# %% [markdown]
# ## Why do the printed runs stray?
#
# This section is for readers who want to check the paper. We can guess what happened in its two worst runs.

# %% tags=["remove-input"]
problem = so.problems.get("himmelblau")
stuck = so.Problem(problem.analyse, [*problem.variables[:3], so.Real(27, 27), problem.variables[4]])
objective = so.minimize(stuck, "slsqp").objective
worst = np.sort(by_relaxation.values("worst OF"))[-2:]
report.say(
    f"With x4 stuck on its lower bound, the best objective is {objective:.1f}. The two worst runs "
    f"of Table 2 end at {worst[0]:.0f} and {worst[1]:.0f}.",
    {"stuck": objective},
)

# %% [markdown]
# That would be {term}`premature convergence`: once every particle and every best lies on a bound, no pull leads away from it.
# To find what makes it likely, we make three sets of *control* runs with new seeds, each with one more change than the last:
#
# 1. One random weight per particle, the rule that we inferred from {doc}`the sickle <sickle>`.
# 2. Also 25 particles in place of the 50 that we assumed. We chose that size after trial runs with 20 and 30.
# 3. Also a personal best that need meet only the relaxed constraints, which the paper leaves open.

# %% tags=["remove-input"]
report.figure(
    figures.every_run(distances(halved), floor=0.001),
    "The second control: one weight per particle, and 25 particles. That size was chosen to fit these printed means.",
    alt="Most runs end close to the optimum, but a few end hundreds above it and raise our means to about the printed level, or beyond it.",
    data={},
)

# %% [markdown]
# We measure closeness by how many cells of a column differ, as the second table below counts them. The inferred rule was not fitted to this problem, and it
# brings the column without relaxation much closer to the printed one. It does not do so for most of the
# relaxed columns. Those need the smaller swarm too, which strays much as the paper's does: some of its runs
# also end with $x_4$ stuck on its lower bound. That size was chosen to fit this table, so it is a possible
# cause, and no evidence of what the authors used.
#
# The next two tables show all three controls. They have 20, 50 and 10 runs
# for each relaxation, so a single stray run moves their means.

# %% tags=["remove-input"]
sets = {
    "Eq. 2": runs,
    "per particle": inferred,
    "and 25 particles": halved,
    "and personal best": lenient,
}
rows = {
    label: {"printed": by_relaxation.value("mean OF", label) - optimum}
    | {name: report.OneRun(own[label]["objective"].mean() - optimum) for name, own in sets.items()}
    for label in runs
}
report.show("Mean distance of the objective from the optimum", rows, ".1f")
differing = {
    label: {name: tables.differing(by_relaxation, judge, own[label]) for name, own in sets.items()}
    for label, judge in judges.items()
}
report.show("The cells that differ, of 14 in each column of Table 2", differing)

# %% tags=["remove-cell"]
bare, *relaxed = ([count.value for count in row.values()] for row in differing.values())
report.headline(
    "it brings the column without relaxation much closer to the printed one. It does not do so for most of the relaxed columns.",
    bare[1] < bare[0] / 2,
    sum(row[1] > row[0] / 2 for row in relaxed) > len(relaxed) / 2,
)
strays = sum(row[2] for row in relaxed) < sum(row[1] for row in relaxed) / 2
report.headline("Those need the smaller swarm too", strays)
report.headline(
    "some of its runs also end with",
    any(tables.samples(r, "x4").min() < 27.01 for r in halved.values()),
)
report.headline("a smaller one strays too", strays)

# %% [markdown]
# The notes of Table 2 name a control as the cause of a difference if it passes two tests. Its value must lie outside our interval, on the side
# of the printed value. It must also agree with the printed value, or at least halve our distance from it. The first control that passes is named. The cause of the other cells stays unknown.
