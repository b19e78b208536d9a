# ---
# jupyter:
#   quick:
#     seeds: 1
# ---

# %% [markdown]
# # The rod: a first test (Tables 1 to 4)
#
# Can a network that has seen a few dozen shapes lead a search to a good one? This page tries it on
# {ref}`the connecting rod <papadrakakis1998-figure-6>`, first with four variables and then with nine.
#
# We judge the method by its largest training sets. In narrow bounds the network leads to designs within a few per cent of the optimum's volume, and the
# correction makes more of them feasible. With nine variables, few are both feasible and light. A problem
# this small and smooth hardly needs a network: with cheap gradients, SQP needs fewer analyses than the
# training set holds.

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
four, nine = "connecting_rod_4", "connecting_rod_9"
runs = study.study([four, nine], seeds, epochs, cap, controls)

# %% [markdown]
# (papadrakakis1998-rows)=
# ## The experiments
#
# The paper makes the same two experiments on each of its six problems. The first varies the size of the hidden
# layer, and measures the network's errors. The second runs several optimizers, and compares their final
# designs. It names them as follows; {doc}`the method page <method>` explains the training sets and the correction.
#
# | Name | Meaning |
# | --- | --- |
# | ES | The evolution strategy with exact analyses. |
# | GT 40, UT 40, OT 40 | ES-NN, trained on a Gaussian, a uniform or the "optimum" set, here of 40 patterns. |
# | (c) | With the correction of the limits. GT(c) is what the paper recommends. |
# | (v) | The final design violates a true constraint. |
# | MP-GFD, MP-ESA | {term}`SQP <sequential quadratic programming>`, which the paper calls mathematical programming, with either of the two kinds of gradient below. Ours has a constraint at each boundary node. |
# | signed (ours) | GT(c) with the largest set, where the correction may also raise a limit. |
# | wider (ours) | GT(c) with the largest set, in bounds twice as wide. |
# | adaptive (ours) | {ref}`Our variant <papadrakakis1998-adaptive>`, which retrains its network, in the wide bounds. |
#
# SQP needs the {term}`sensitivity` of each stress to each variable. *Global finite differences* (GFD) move one variable
# and analyse again. The *semi-analytical* method (ESA) is cheaper. It forms the moved shape's stiffness matrix $\mathbf{K}'$
# and loads $\mathbf{p}'$, and finds the change of the displacements $\mathbf{u}$ from
# $\mathbf{K}\,\Delta\mathbf{u} = \mathbf{p}' - \mathbf{K}'\mathbf{u}$. The old matrix $\mathbf{K}$ is already factorized, so we do
# not count this as an analysis.

# %% tags=["remove-input"]
report.say(
    f"The paper prints one run of each optimizer. We make {seeds}, from random starts. A search ends by the "
    f"paper's stopping rules, or at a cap of {cap:,} designs."
)

# %% [markdown]
# All twelve tables rest on **one reading of the paper, which we chose after a more literal one had failed**. It uses
# {ref}`the narrow bounds and the refitted frames <papadrakakis1998-refitted>`, measures the testing error in scaled units, and
# lets the correction only tighten the limits. We chose it on seeds 0 to 9, and report it on seeds from 100.
#
# ```{dropdown} How the folded tables are judged
# Each table has a line as printed, and a line with the median of our runs. Only the exceptions are marked;
# {doc}`the scoreboard </book/scoreboard>` explains the verdicts. Under each table of optimizers stand its two trends: the
# saving in analyses, as a ratio of means, and the volume or weight that the correction adds.
#
# **The columns** follow the paper. *Steps* are the iterations of SQP, which the authors take from the NAG library; for ES we read
# them as analyses. The times are in seconds: those of the patterns' analyses, of the training, of the search on the network, and their total.
#
# **Feasibility** is judged in both directions. A printed (v) is reproduced if at least half of our runs
# end infeasible, inconclusive if only some do, and differs if none does. A design without the flag was
# feasible, and by the same rule its volume can agree only if our runs are.
#
# **Where a value differs**, control runs look for the cause. On the first three seeds, each changes one
# setting that the paper does not print: the length of training, the scaling of the outputs, the width of
# the bounds, or the tolerance of the stopping rule. A note names the first control that reaches or passes
# the printed value. That shows that the setting can explain the gap, and not that the authors chose so.
# ```
#
# ## The rod with four variables

# %% [markdown]
# (papadrakakis1998-table-1)=
# ### How many hidden units? (Table 1)
#
# Too few hidden units cannot follow the responses, and too many only cost time. So we train networks of six sizes on 40
# patterns. The *RMS error* is that on the 36 training patterns. The *testing error* is the worst on the four that were held back.

# %% tags=["remove-input"]
table = paper.table(1)
tables.judge_networks(table, four, runs[four])
figures.show_networks(
    table, "Printed and our errors both fall as hidden units are added, and then level off."
)

# %% [markdown]
# The training error falls and then levels off, as in the paper, which settles on twelve units. Our median testing errors are less than
# half of the printed ones. (That is for the Gaussian set; with the "optimum" set the gap is smaller.) The errors also scatter widely from run to run, since each rests on only four designs. That matters,
# because the testing error sets the size of the correction.

# %% tags=["remove-cell"]
printed_rms, our_rms = tables.gaussian_errors(table, "RMS")
printed_test, our_test = tables.gaussian_errors(table, "testing")
report.headline(
    "The training error falls and then levels off",
    our_rms[0] > 1.4 * our_rms[-1],
    our_rms[-3] < 1.2 * our_rms[-1],
)
report.headline(
    "Our median testing errors are less than half of the printed ones.",
    *(our_test < printed_test / 2),
)

# %% tags=["remove-input"]
table.show("Table 1. Accuracy of the network for four variables (testing errors in %)")

# %% [markdown]
# (papadrakakis1998-table-2)=
# ### Which optimizer finds the lightest rod? (Table 2)
#
# Now each optimizer searches for the lightest rod. In the figure, each of our runs is a dot or a cross, and the paper's run is a diamond.

# %% tags=["remove-input"]
table = paper.table(2)
figures.show_outcomes(table, four, runs[four])

# %% [markdown]
# In the paper, every uncorrected design is a little too light and is infeasible. With 40 patterns the correction cures that.
# Our runs show the same danger, but less tidily: about half of the GT runs end feasible, with or without the correction. ES-NN takes
# about half as many analyses as ES.
#
# The next table counts the analyses. Its last column checks that no optimizer has profited from our coarse mesh: it gives the change
# of the peak stress when the final shape is analysed with four times the elements.

# %% tags=["remove-cell"]
ours = runs[four]
report.headline(
    "about half of the GT runs end feasible, with or without the correction",
    *(0.4 <= ours[label]["feasible"].mean() <= 0.6 for label in ("GT 40", "GT(c) 40")),
)
report.headline(
    "ES-NN takes about half as many analyses as ES.",
    round(evidence.savings(four, ours)["whole run"].value) == 2,
)

# %% tags=["remove-input"]
tables.show_digest(four, runs[four])

# %% tags=["remove-input"]
tables.judge_optimizers(table, four, runs[four])
tables.judge_ratios(table, four, runs[four])
table.show("Table 2. The optimizers on four variables (mm³)")

# %% [markdown]
# ## The rod with nine variables

# %% [markdown]
# (papadrakakis1998-table-3)=
# ### The network's errors (Table 3)
#
# More variables need more data, so the Gaussian set grows to 90 patterns. The paper settles on 17 hidden units.

# %% tags=["remove-input"]
table = paper.table(3)
tables.judge_networks(table, nine, runs[nine])
figures.show_networks(
    table, "Our training errors lie above the printed ones, and our testing errors below."
)

# %% [markdown]
# Our networks fit their training patterns less closely than the paper's, yet their testing errors are smaller. Beyond the first few
# sizes, more hidden units hardly help. Keep in mind that the testing error is a mean over all eight outputs. It need not be the error
# of the one stress that decides whether a design is feasible.

# %% tags=["remove-cell"]
printed_rms, our_rms = tables.gaussian_errors(table, "RMS")
printed_test, our_test = tables.gaussian_errors(table, "testing")
report.headline(
    "Our networks fit their training patterns less closely than the paper's, yet their testing errors are smaller.",
    *(our_rms > printed_rms),
    *(our_test < printed_test),
)
report.headline("more hidden units hardly help", our_rms[2] < 1.1 * our_rms[-1])

# %% tags=["remove-input"]
table.show("Table 3. Accuracy of the network for nine variables (testing errors in %)")

# %% [markdown]
# (papadrakakis1998-table-4)=
# ### The optimizers (Table 4)
#
# With nine variables the head and the shank can be shaped more freely, so the optimum is lighter than before.

# %% tags=["remove-input"]
table = paper.table(4)
figures.show_outcomes(table, nine, runs[nine])

# %% [markdown]
# The network now saves more analyses, but its designs are less often feasible. Without the correction, most GT runs end overstressed,
# as the printed ones do. With it and 90 patterns, about half are feasible, but most of those are more than 5 % heavier than the designs of ES.
# Our corrected runs with only 70 patterns do better, but ten runs are too few to rank the two sizes.
# The uncorrected designs of the paper are lighter than ours, and none of our control runs explains that.

# %% tags=["remove-cell"]
gaussian = {name: runs[name][study.CASES[name].label("GT")] for name in runs}
report.headline(
    "In narrow bounds the network leads to designs within a few per cent of the optimum's volume",
    *(
        abs(gaussian[n]["objective"].median() / r["MP-ESA"]["objective"].median() - 1) < 0.05
        for n, r in runs.items()
    ),
)
report.headline(
    "the correction makes more of them feasible",
    *(
        evidence.feasible(n, r, "(c)").mean() > evidence.feasible(n, r, "").mean()
        for n, r in runs.items()
    ),
)
report.headline(
    "With nine variables, few are both feasible and light.",
    evidence.good(runs[nine], "GT(c) 90").mean() < 0.3,
)
report.headline(
    "SQP needs fewer analyses than the training set holds",
    *(r["MP-ESA"]["n_analyses"].median() < gaussian[n]["patterns"].min() for n, r in runs.items()),
)
ours = runs[nine]
report.headline(
    "The network now saves more analyses, but its designs are less often feasible.",
    evidence.savings(nine, ours)["whole run"].low
    > evidence.savings(four, runs[four])["whole run"].high,
    ours["GT 90"]["feasible"].mean() < min(runs[four]["GT 40"]["feasible"].mean(), 0.5),
)
report.headline(
    "about half are feasible, but most of those are more than 5 % heavier",
    0.4 <= ours["GT(c) 90"]["feasible"].mean() <= 0.6,
    evidence.good(ours, "GT(c) 90").sum() <= ours["GT(c) 90"]["feasible"].sum() / 3,
)

# %% tags=["remove-input"]
tables.show_digest(nine, runs[nine])

# %% tags=["remove-input"]
tables.judge_optimizers(table, nine, runs[nine])
tables.judge_ratios(table, nine, runs[nine])
table.show("Table 4. The optimizers on nine variables (mm³)")

# %% tags=["remove-cell"]
report.headline(
    "none of our control runs explains that",
    *(
        table.cells[row, "Volume"].cause == "unknown"
        for row in table.rows
        if row[:3] in ("OT ", "UT ", "GT ")
    ),
)
