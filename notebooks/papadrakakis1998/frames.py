# ---
# jupyter:
#   quick:
#     seeds: 1
#     controls: false
# ---

# %% [markdown]
# # The frames: where the network pays (Tables 9 to 12)
#
# The more analyses a plain search needs, the more a network can save. This page sizes the two
# {ref}`building frames <papadrakakis1998-refitted>`, whose 10 and 22 variables come from catalogues. The experiments, the
# names of the optimizers and our reading of the paper are {ref}`those of the rod <papadrakakis1998-rows>`. Both frames are the
# refitted ones, which we calibrated to the printed weights of ES.
#
# Here the recommended GT(c) mostly ends feasible and within 5 % of ES, for a fraction of its analyses. The bounds are again
# narrow, but no knowledge of the optimum goes into them. They lie around a design that twelve steps of simple resizing find.

# %% tags=["parameters", "hide-input"]
seeds = 10
epochs = 500
cap = 2000
controls = True

# %% tags=["remove-input"]
import numpy as np

from structopt import report
from structopt.chapters.papadrakakis1998 import evidence, figures, study, tables

report.setup()
paper = report.Paper("papadrakakis1998")
six, twenty = "six_storey_frame", "twenty_storey_frame"
runs = study.study([six, twenty], seeds, epochs, cap, controls)

# %% [markdown]
# ## Six storeys

# %% [markdown]
# (papadrakakis1998-table-9)=
# ### The network's errors (Table 9)
#
# This network does not predict the constraints themselves. Its twelve outputs are the weight, the drift, and each group's largest axial
# force and moment. The stress checks are then computed from those. The Gaussian set has 100 patterns, and the paper settles on 18 hidden units.

# %% tags=["remove-input"]
table = paper.table(9)
tables.judge_networks(table, six, runs[six])
figures.show_networks(
    table, "The printed errors fall to about half with more hidden units. Ours fall little."
)

# %% [markdown]
# More hidden units halve the printed training error, but lower ours by less than a quarter. Our testing error stays near 25 %, so the
# correction will be a large one.

# %% tags=["remove-cell"]
printed_rms, our_rms = tables.gaussian_errors(table, "RMS")
printed_test, our_test = tables.gaussian_errors(table, "testing")
report.headline(
    "More hidden units halve the printed training error, but lower ours by less than a quarter.",
    printed_rms[-1] < printed_rms[0] / 2,
    0.75 < our_rms[-1] / our_rms[0] < 1,
)
report.headline("Our testing error stays near 25 %", *(abs(our_test - 25) < 3))

# %% tags=["remove-input"]
table.show("Table 9. Accuracy of the network for six storeys (testing errors in %)")

# %% [markdown]
# (papadrakakis1998-table-10)=
# ### The optimizers (Table 10)
#
# The variables are discrete, so the paper has no SQP to compare with. Compare each row of ES-NN with its twin marked (c).
# The paper labels two rows UT(c) 100, and none GT(c) 100. The second of them follows GT 100 and has its training time, so we read it as GT(c) 100.

# %% tags=["remove-input"]
table = paper.table(10)
figures.show_outcomes(table, six, runs[six])

# %% [markdown]
# Without the correction the designs weigh about as much as those of ES, and many are slightly
# overstressed. The correction adds a few per cent of weight, and makes most of them feasible. This is how it is meant to work.
# In the printed Gaussian and "optimum" rows the uncorrected designs are feasible already, and the correction *saves* weight.
# The paper's correction may also raise a limit, whereas ours only tightens.

# %% tags=["remove-cell"]
exact, plain, corrected = (
    runs[six][k]["objective"].median() for k in ("ES", "GT 100", "GT(c) 100")
)
report.headline(
    "the designs weigh about as much as those of ES, and many are slightly overstressed",
    abs(plain / exact - 1) < 0.02,
    evidence.feasible(six, runs[six], "").mean() <= 0.5,
)
report.headline(
    "The correction adds a few per cent of weight, and makes most of them feasible.",
    1.01 < corrected / plain < 1.06,
    evidence.feasible(six, runs[six], "(c)").mean() > 0.5,
)

# %% tags=["remove-input"]
tables.show_digest(six, runs[six])

# %% tags=["remove-input"]
tables.judge_optimizers(table, six, runs[six])
tables.judge_ratios(table, six, runs[six])
table.show("Table 10. The optimizers on six storeys (kN)")

# %% [markdown]
# ## Twenty storeys

# %% [markdown]
# (papadrakakis1998-table-11)=
# ### The network's errors (Table 11)
#
# The network now has 22 inputs and 24 outputs, and the Gaussian set has 220 patterns. The paper settles on 28 hidden units. In the table,
# the numbers in brackets name the networks for Table 12.

# %% tags=["remove-input"]
table = paper.table(11)
tables.judge_networks(table, twenty, runs[twenty])
figures.show_networks(
    table,
    "Our errors fall gently with the number of hidden units, and the printed ones more steeply.",
)

# %% [markdown]
# Our training error again falls only gently with the size of the hidden layer. With the Gaussian set, our median testing errors are below the printed ones at every size.

# %% tags=["remove-cell"]
printed_rms, our_rms = tables.gaussian_errors(table, "RMS")
printed_test, our_test = tables.gaussian_errors(table, "testing")
report.headline("Our training error again falls only gently", 0.75 < our_rms[-1] / our_rms[0] < 1)
report.headline("below the printed ones at every size", *(our_test < printed_test))

# %% tags=["remove-input"]
table.show("Table 11. Accuracy of the network for twenty storeys (testing errors in %)")

# %% [markdown]
# (papadrakakis1998-table-12)=
# ### The optimizers (Table 12)
#
# With 1,020 members, this is the paper's largest problem, and the one on which a network has most to save. The paper runs its
# "optimum" set with five networks, marked (1) to (5), which have 20, 22, 24, 26 and 28 hidden units.

# %% tags=["remove-input"]
table = paper.table(12)
figures.show_outcomes(table, twenty, runs[twenty])

# %% [markdown]
# GT(c) ends about 3 % heavier than ES, with less than an eighth of its analyses. None of our ES runs meets a stopping rule before the cap,
# so that ratio is the same for every seed, and the saving against a finished search would be larger still. As in the paper, the correction trades weight for feasibility.
# With the "optimum" set, though, most of our corrected runs still end infeasible, unlike the printed ones.

# %% tags=["remove-cell"]
report.headline(
    "GT(c) mostly ends feasible and within 5 % of ES, for a fraction of its analyses",
    *(evidence.good(r, study.CASES[n].label("GT", "(c)")).mean() > 0.5 for n, r in runs.items()),
    *(evidence.savings(n, r)["whole run"].low > 2 for n, r in runs.items()),
)
report.headline(
    "None of our ES runs meets a stopping rule before the cap",
    (runs[twenty]["ES"]["stop_reason"] == "budget").all(),
)
report.headline(
    "GT(c) ends about 3 % heavier than ES, with less than an eighth of its analyses.",
    round(evidence.quality(twenty, runs[twenty])["GT(c): objective / ES"].value, 2) == 1.03,
    evidence.savings(twenty, runs[twenty])["whole run"].low > 8,
)
plain, corrected = runs[twenty]["GT 220"], runs[twenty]["GT(c) 220"]
report.headline(
    "the correction trades weight for feasibility",
    *(corrected[field].mean() > plain[field].mean() for field in ("objective", "feasible")),
)

# %% tags=["remove-input"]
tables.show_digest(twenty, runs[twenty])

# %% [markdown]
# ```{dropdown} Two remarks on the printed times
# The rows UT 180 repeat the analysis and training times of GT 150. The analysis time of OT 130 would
# fit about 140 patterns.
# ```

# %% tags=["remove-input"]
tables.judge_optimizers(table, twenty, runs[twenty])
tables.judge_ratios(table, twenty, runs[twenty])
scaled = table.value("UT 220", "Analysis s") * 180 / 220
words = (
    "In Table 12, the two uniform rows of 180 patterns have the analysis time of 150. At the pace of "
    f"UT 220 they would take {scaled:.0f} s, so either the time or the label has slipped."
)
for row in ("UT 180", "UT(c) 180"):
    table.inconsistent(row, "Analysis s", report.Cause("number-of-patterns", words))
table.show("Table 12. The optimizers on twenty storeys (kN)")

# %% [markdown]
# (papadrakakis1998-figure-13)=
# ### What the search believes (Figure 13)
#
# The figure follows the best weight through each search. For ES that weight is true, and its count includes the twelve
# analyses that set the bounds. For ES-NN it is only what the network believes, and the diamonds show the truth at the end.
# The curves fall alike, because the strategy is the same. The difference is that a prediction costs almost nothing.

# %% tags=["remove-input"]
believed = {kind: runs[twenty][study.CASES[twenty].label(kind, "(c)")] for kind in study.SETS}
counts = np.array([100, 400, 1566])
report.figure(
    figures.history(twenty, runs[twenty], printed=table.value("ES", "Weight")),
    "**Figure 13.** The best weight that passes the checks, true or predicted, on twenty storeys: "
    "medians over the seeds. Our copy of the paper lacks the original figure.",
    alt="ES and the three networks fall alike. ES ends at about 5400 kN. The true weights of the "
    "proposals are within a few per cent of that.",
    data={"ES": [report.estimate(tables.best_after(runs[twenty]["ES"], n)) for n in counts]}
    | {kind: report.estimate(ours["predicted_objective"]) for kind, ours in believed.items()},
)

# %% tags=["remove-cell"]
reached = runs[twenty]["ES"]["objective"].median()
report.headline("ES ends at about 5400 kN.", abs(reached - 5400) < 100)
report.headline(
    "The true weights of the proposals are within a few per cent of that.",
    *(abs(ours["objective"].median() / reached - 1) < 0.06 for ours in believed.values()),
)
