# ---
# jupyter:
#   quick:
#     seeds: 2
# ---

# %% [markdown]
# # Many optima: the beam (Figure 6, Table 4)
#
# An optimum need not be a single design. For {ref}`the beam <rosso2021-figure-5>` a whole curve of sections is optimal, which the paper calls a
# *front*. We can find it by hand, so this problem shows exactly how accurate the swarm is.
#
# The front of optima and the concrete beam reproduce. With {ref}`one random weight per particle <rosso2021-rule>`, Table 4 reproduces
# too, and that rule was not fitted to it. Eq. 2 as printed is a little less accurate. For $\psi_E$, the load relative to the stiffness, the runs use our 0.002, since the printed 0.2 leaves
# nothing feasible.

# %% tags=["parameters", "hide-input"]
seeds = 50

# %% tags=["remove-input"]
import numpy as np

from structopt import report
from structopt.chapters.rosso2021 import designs, figures, study, tables
from structopt.problems.beam import optimal_widths

report.setup()
paper = report.Paper("rosso2021")
runs = {c: study.runs("supported_beam", seeds, c) for c in study.COLUMNS[:2]}

# %% [markdown]
# (rosso2021-figure-6)=
# ## One run (Figure 6)
#
# The variables $d_1$ and $d_2$ are the width and the depth of the section, divided by the span. A run has 50 particles and 100 generations.

# %% tags=["remove-input"]
run = study.traced_run("supported_beam")
report.figure(
    figures.generations(run, (1, 2, 50, 100), surface=True),
    "**Figure 6.** One run with piecewise linear relaxation, λ = 0.05, which is gone by generation 50. "
    f"The run ends at {run.objective:.6f}.",
    alt="The learnt region starts too wide and ends on the true boundary, where the swarm gathers.",
    data=figures.run_data(run),
)

# %% [markdown]
# This feasible region is wide, and its edge is smooth where the optima lie. So the SVM learns that part of it well, and needs little relaxation.
#
# ## A front of optima
#
# The shear limit says $d_1 d_2 \ge \frac{3\sqrt3}{4}\psi_\sigma$, where $\psi_\sigma = 0.2$ measures the load. But $d_1 d_2$ is also the objective. So every
# section on that limit is optimal, as long as it meets the other limits (Eq. 17). The front begins where the depth
# meets its bound $d_2 = 1$, at $d_1 = \frac{3\sqrt3}{4}\psi_\sigma$ (Eq. 16). It ends where bending takes over, at
# $d_1 = \frac94 \psi_\sigma$ (Eq. 15).

# %% tags=["remove-input"]
first, last = optimal_widths()
widths = tables.samples(runs["PSO-SVM"], "x1")
report.figure(
    figures.front(runs["PSO-SVM"], first, last),
    f"The front, in orange, runs from d1 = {first:.4f} to {last:.2f}, as printed. Our {seeds} runs end between "
    f"{widths.min():.4f} and {widths.max():.4f}. The grey region is infeasible.",
    alt="The runs' final designs spread along the stretch of the shear limit that Eq. 17 gives.",
    data={"ends": [first, last], "mean width": report.estimate(widths, np.mean)},
)

# %% tags=["remove-cell"]
report.headline(
    "The runs' final designs spread along the stretch of the shear limit that Eq. 17 gives.",
    first - 1e-3 < widths.min(),
    widths.max() < last + 1e-3,
    np.ptp(widths) > (last - first) / 2,
)

# %% [markdown]
# Runs that end at different designs have therefore not failed. When the designs scatter and the objective does not, suspect a front, and use the
# freedom to meet some other wish, such as a shallow beam.
#
# (rosso2021-table-4)=
# ## Fifty runs of three methods (Table 4)
#
# This table is a test of the update rule that we inferred from {doc}`the sickle <sickle>`. The telling number is the standard deviation (sd) of the
# objective function (OF) over the runs, since the others have too few digits to tell very accurate runs apart.

# %% tags=["hide-input"]
table = paper.table(4)
inferred = study.runs("supported_beam", study.fresh(seeds), per_particle=True)
tables.judge_columns(table, "supported_beam", runs)
judge = tables.column_judge("PSO-SVM", "supported_beam")
tables.explain(table, judge, {tables.UPDATE_RULE: inferred})

# %% tags=["remove-input"]
rules = {"Eq. 2 as printed": runs["PSO-SVM"], "one weight per particle": inferred}
printed = table.value("sd OF", "PSO-SVM")
rows = {f"PSO-SVM, {rule}": (own["objective"] - first, printed) for rule, own in rules.items()}
report.figure(
    figures.every_run(rows, floor=1e-12, statistic="sd"),
    "How far the runs end from the optimum, 0.2598076, and their standard deviation on the same scale. "
    "Runs closer than 10⁻¹² are drawn at that value.",
    alt="The printed deviation is close to ours with one weight per particle, and far below ours with Eq. 2.",
    data={},
)

# %% [markdown]
# Both rules solve the beam to more digits than an engineer needs. But only the runs with one weight per particle scatter about as little as the printed ones.
# This is our best evidence for that rule, because it predicts a number that played no part in finding it. Brackets hold 95 % confidence intervals.

# %% tags=["remove-input"]
rows = tables.both_rules(table, "supported_beam", rules)
title = "The objective under each rule, and how many of the four cells differ"
report.show(title, rows, {"mean": ".7f", "sd": ".1e"})

# %% tags=["remove-cell"]
literal, per_particle = (rows[rule] for rule in rules)
agrees = per_particle["differs"].value == 0
report.headline("Table 4 reproduces too", agrees)
report.headline("it also predicts the beam's table", agrees)
report.headline(
    "Eq. 2 as printed is a little less accurate.",
    literal["sd"].low > per_particle["sd"].high,
    runs["PSO-SVM"]["gap"].max() < 0.01,
)

# %% [markdown]
# The full table is judged by Eq. 2 as printed. As for {ref}`the sickle <rosso2021-table-1>`, we treat the printed penalty swarm as a single run, and can
# only quote the genetic algorithm (GA). The book usually counts a design as feasible up to a violation of $10^{-6}$. That would let the objective
# undercut the exact optimum in the seventh digit, so these runs allow no violation at all.

# %% tags=["remove-input"]
table.show("Table 4. The beam with three methods, over 50 runs")

# %% [markdown]
# ## A concrete beam that carries its own weight
#
# The paper ends this example with a practical case. A beam of 3 m span carries 15 kN/m at a stress of at most 3 MPa, and may be 40 cm wide and 45 cm deep. The
# concrete has a modulus of 25 GPa, and weighs 24 kN/m³.
#
# The beam's own weight $G$ is part of the load $q$, but depends on the section. So the paper iterates. It optimizes the width $b$ and the depth $h$, rounds the section up, and adds
# its weight to the load (Eq. 18), until the section stays the same. We assume that widths go up to even centimetres.

# %% tags=["remove-input"]
rounds = {f"round {i}": sizes for i, sizes in enumerate(designs.concrete_beam(), 1)}
formats = {"b": ".2f", "h": ".2f"}
report.show("The self-weight iteration (q and G in kN/m, sizes in cm)", rounds, formats, rtol=1e-3)
stress = 15 * 3000**2 / 8 / (166.7 * 420**2 / 6)  # MPa
report.say(
    "The paper has b = 16.67, 18.83 and 19.07 cm, and the same final section of 20 by 45 cm. Its first "
    f"depth, 42 cm, is a slip for 45: that section would carry {stress:.2f} MPa.",
    {"stress": stress},
)

# %% tags=["remove-cell"]
report.headline(
    "The front of optima and the concrete beam reproduce.",
    round(first, 4) == 0.2598,
    round(last, 2) == 0.45,
    [round(sizes["b"], 2) for sizes in rounds.values()] == [16.67, 18.83, 19.07],
)
