# ---
# jupyter:
#   quick:
#     seeds: 1
#     controls: false
# ---

# %% [markdown]
# # The square plate: when the network fails (Tables 5 to 8)
#
# A network can pass its test and still mislead the search. This page shows that on {ref}`the plate with a hole
# <papadrakakis1998-figure-8>`. The experiments and the names of the optimizers are {ref}`those of the rod <papadrakakis1998-rows>`,
# and so is our reading of the paper, with its narrow bounds around the known optimum.
#
# With five variables most GT(c) runs end feasible and near the optimum. With ten the method fails, even
# in narrow bounds. The last section traces this to the one output that matters, the largest stress. Its lesson
# is to teach a network smooth responses, and to take their maximum afterwards.

# %% tags=["parameters", "hide-input"]
seeds = 10
epochs = 500
cap = 2000
controls = True

# %% tags=["remove-input"]
from structopt import report
from structopt.chapters.papadrakakis1998 import evidence, figures, study, tables

report.setup()
paper = report.Paper("papadrakakis1998")
five, ten = "square_plate_5", "square_plate_10"
runs = study.study([five, ten], seeds, epochs, cap, controls)

# %% [markdown]
# ## The plate with five variables

# %% [markdown]
# (papadrakakis1998-table-5)=
# ### The network's errors (Table 5)
#
# The Gaussian set has 50 patterns. The paper tries five sizes of hidden layer, and settles on eleven units.

# %% tags=["remove-input"]
table = paper.table(5)
tables.judge_networks(table, five, runs[five])
figures.show_networks(table, "Printed and our errors fall alike with the number of hidden units.")

# %% [markdown]
# Here our networks behave much like the paper's. From the smallest hidden layer to the largest, both errors fall to about half. The
# testing error ends near 10 %.

# %% tags=["remove-cell"]
printed_rms, our_rms = tables.gaussian_errors(table, "RMS")
printed_test, our_test = tables.gaussian_errors(table, "testing")
report.headline(
    "both errors fall to about half",
    *(0.4 < e[-1] / e[0] < 0.6 for e in (printed_rms, our_rms, printed_test, our_test)),
)
report.headline(
    "The testing error ends near 10 %.", round(our_test[-1]) == round(printed_test[-1]) == 10
)

# %% tags=["remove-input"]
table.show("Table 5. Accuracy of the network for five variables (testing errors in %)")

# %% [markdown]
# (papadrakakis1998-table-6)=
# ### The optimizers (Table 6)
#
# Each optimizer widens the hole as far as the stresses allow, or as far as its network believes that they do.

# %% tags=["remove-input"]
table = paper.table(6)
figures.show_outcomes(table, five, runs[five])

# %% [markdown]
# This is the shape on which ES-NN does best, given the full set of 50 patterns. GT(c) ends feasible in nine runs of ten, with less than half the analyses of ES. Its designs
# are about 4 % heavier. Unlike the printed ones, most of our GT runs are feasible even without the correction. With only 40 patterns, most
# of them are not.

# %% tags=["remove-cell"]
ours = runs[five]
report.headline(
    "GT(c) ends feasible in nine runs of ten, with less than half the analyses of ES.",
    ours["GT(c) 50"]["feasible"].mean() >= 0.9,
    evidence.savings(five, ours)["whole run"].low > 2,
)
report.headline(
    "Its designs are about 4 % heavier.",
    round(evidence.quality(five, ours)["GT(c): objective / ES"].value, 2) == 1.04,
)
report.headline(
    "most of our GT runs are feasible even without", ours["GT 50"]["feasible"].mean() > 0.5
)
five_test = our_test[3]

# %% tags=["remove-input"]
tables.show_digest(five, runs[five])

# %% tags=["remove-input"]
tables.judge_optimizers(table, five, runs[five])
tables.judge_ratios(table, five, runs[five])
table.show("Table 6. The optimizers on five variables (mm³)")

# %% [markdown]
# ## The plate with ten variables

# %% [markdown]
# (papadrakakis1998-table-7)=
# ### The network's errors (Table 7)
#
# The hole now has ten radii, and the Gaussian set has 100 patterns. The paper settles on 18 hidden units.

# %% tags=["remove-input"]
table = paper.table(7)
tables.judge_networks(table, ten, runs[ten])
figures.show_networks(
    table, "The printed errors fall with the number of hidden units, while ours stay level."
)

# %% [markdown]
# Our errors hardly depend on the size of the hidden layer. At the chosen size, our testing error is about the same as with five variables.
# So the test gives no warning of what comes next.

# %% tags=["remove-cell"]
printed_rms, our_rms = tables.gaussian_errors(table, "RMS")
printed_test, our_test = tables.gaussian_errors(table, "testing")
report.headline(
    "Our errors hardly depend on the size of the hidden layer.",
    *(e.max() < 1.25 * e.min() for e in (our_rms, our_test)),
)
report.headline("about the same as with five variables", abs(our_test[4] / five_test - 1) < 0.1)

# %% tags=["remove-input"]
table.show("Table 7. Accuracy of the network for ten variables (testing errors in %)")

# %% [markdown]
# (papadrakakis1998-table-8)=
# ### The optimizers (Table 8)
#
# The optimum is nearly the same as with five variables, so any loss of quality is due to the optimizer.

# %% tags=["remove-input"]
table = paper.table(8)
figures.show_outcomes(table, ten, runs[ten])

# %% [markdown]
# In the paper, GT(c) with the full set of 100 patterns is feasible, and close to its ES. Our runs with that set end otherwise.
# Most of the network's proposals are now infeasible, and the correction does not help the Gaussian set. Many are lighter than the true optimum, which is
# a sure sign that the search has found the network's errors.
#
# In some other rows the correction rescues a few runs. In the wider bounds most runs end feasible, but they are heavy. Our variant always ends feasible, although it is heavier than ES.
#
# Both printed runs of SQP end infeasible, and none of ours does. But ours has a smooth constraint at each boundary node.
# {doc}`The page on the claims <claims>` tests SQP with the paper's seven constraints.

# %% tags=["remove-cell"]
report.headline(
    "With five variables most GT(c) runs end feasible and near the optimum.",
    evidence.good(runs[five], "GT(c) 50").mean() > 0.5,
)
report.headline(
    "With ten the method fails, even in narrow bounds.",
    evidence.good(runs[ten], "GT(c) 100").mean() <= 0.2,
)
ours = runs[ten]
report.headline(
    "Most of the network's proposals are now infeasible, and the correction does not help the Gaussian set.",
    evidence.feasible(ten, ours, "(c)").mean() < 0.5,
    ours["GT(c) 100"]["feasible"].mean() <= ours["GT 100"]["feasible"].mean() < 0.5,
)
report.headline(
    "Many are lighter than the true optimum",
    ours["GT(c) 100"]["objective"].median() < ours["MP-ESA"]["objective"].min(),
)
report.headline(
    "Our variant always ends feasible, although it is heavier than ES.",
    ours["adaptive"]["feasible"].all(),
    evidence.retraining(ten, ours)["objective / ES"].low > 1,
)

# %% tags=["remove-input"]
tables.show_digest(ten, runs[ten])

# %% [markdown]
# ```{dropdown} Two remarks on the printed volumes
# Ten radii can describe nearly every hole that five can. So the printed 320 mm³ of ES, against 279 mm³ with
# five variables, suggests a search that stalled. We did not calibrate to it.
#
# The 374 mm³ of UT 100 has no flag. It is the only uncorrected shape that is printed as feasible, and may be a slip for 274(v).
# ```

# %% tags=["remove-input"]
tables.judge_optimizers(table, ten, runs[ten])
tables.judge_ratios(table, ten, runs[ten])
table.show("Table 8. The optimizers on ten variables (mm³)")

# %% [markdown]
# (papadrakakis1998-plate-10)=
# ## Why ten variables fail
#
# Ten radii drawn independently make a wavy hole, and each wave concentrates the stress. The largest
# stress is then the highest of many peaks, and has a kink wherever another peak takes over.
#
# To see what the network lacks, we start from GT(c) and change one thing at a time. In the last two rows the
# network learns the stress at each node of the boundary, in place of their maximum. Those outputs are smooth, and
# the feasible set is the same as before. The *violation* is the share by which the proposal's stress exceeds the limit.

# %% tags=["remove-input"]
usual = vars(study.network_methods(ten, epochs, cap)["GT(c) 100"])
per_node = {"pointwise": True}
changes = {
    "GT(c) 100": ({}, {}),
    "ten times the epochs": ({}, {"epochs": 10 * epochs}),
    "five times the patterns": ({}, {"patterns": 500}),
    "bounds a quarter as wide": ({"narrow": study.NARROW / 4}, {}),
    "a stress per node": (per_node, {}),
    "the same, uncorrected": (per_node, {"correction": "none"}),
}
trials = {
    title: study.trained(ten, seeds, study.problem_options(ten) | posed, **usual | method)
    for title, (posed, method) in changes.items()
}
columns = ["feasible patterns, %", "objective", "violation, %", "feasible, %"]
report.show(
    "The ten-variable plate: medians and shares, with 95 % intervals",
    {title: {c: row[c] for c in columns} for title, row in trials.items()},
    ".0f",
)

# %% tags=["remove-cell"]
base, longer, larger, narrower, smooth, bare = (row["feasible, %"] for row in trials.values())
report.headline(
    "Hardly any pattern is feasible",
    *(row["feasible patterns, %"].value < 1 for row in trials.values()),
)
report.headline(
    "Longer training and more patterns help in part, and narrower bounds only make the violation smaller.",
    base.value < min(longer.value, larger.value) <= max(longer.value, larger.value) < smooth.value,
    narrower.value <= base.value,
    trials["bounds a quarter as wide"]["violation, %"].high
    < trials["GT(c) 100"]["violation, %"].low,
)
report.headline("nine runs in ten end feasible", smooth.value >= 90, bare.value >= 90)

# %% [markdown]
# Hardly any pattern is feasible, so the network must guess where the limit lies from overstressed shapes
# alone. Longer training and more patterns help in part, and narrower bounds only make the violation
# smaller. But with a stress per node, from the same hundred analyses, nine runs in ten end feasible, even
# without the correction. This points to the kinked maximum as the main obstacle, for a small smooth network
# learns it badly. Ten runs are too few, though, to rank this remedy above longer training. The feasible designs are still heavier than those of ES.
