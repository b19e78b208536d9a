# ---
# jupyter:
#   quick:
#     seeds: 1
# ---

# %% [markdown]
# # The ten-bar truss: local methods against swarms
#
# This is the paper's largest problem, and the only one on which it runs rival methods itself. It shows how many analyses a smooth problem
# takes with each kind of method. It also shows that the lightest truss need not use all of its strength.
#
# MAM and EMAM reach the printed weight, which is the true optimum, with far fewer analyses than the
# swarm and the fireflies spend without reaching it. The stresses that Table 10 gives for MAM and EMAM
# are those of that optimum. Its column for HyperStudy repeats the one beside it.

# %% tags=["parameters", "remove-input"]
seeds = 10

# %% tags=["hide-input"]
import numpy as np

import structopt as so
from structopt import report
from structopt.chapters.dong2021 import figures, study, tables
from structopt.problems.ten_bar import ALLOWABLE, truss_printed_form, truss_weight

report.setup()
paper = report.Paper("dong2021")
problem = so.problems.get("ten_bar_truss")
designs, constraints = paper.table(9), paper.table(10)
areas = {column: designs.values(designs.rows[:10], column) for column in designs.columns}

start, budgets = [10.0] * 10, {"PSO [57]": 5200, "FA [58]": 20_000}
runs = {
    "HyperStudy [59]": so.run_seeds(problem, "slsqp", 1, start=start),  # no chance in it
    "MAM": so.run_seeds(problem, "mam", seeds, start=start),
    "Extended MAM": so.run_seeds(problem, "emam", seeds, start=start),
}
defaults = {"PSO [57]": so.methods.PSO(particles=10), "FA [58]": so.methods.Firefly(fireflies=50)}
controls = {}
for rival, budget in budgets.items():
    runs[rival] = so.run_seeds(problem, study.CITED[rival], seeds, max_analyses=budget)
    controls[rival] = so.run_seeds(problem, defaults[rival], seeds, max_analyses=budget)

# %% [markdown]
# (dong2021-table-9)=
# ## Weight and effort of five methods (Table 9)
#
# The paper solves {ref}`the truss <dong2021-figure-5>` with MAM, EMAM and three rivals. We cannot run the rivals' own programs, so each has a stand-in:
#
# - HyperStudy is a commercial program, which the authors use for {term}`sequential quadratic programming` (SQP). We use SciPy's version, SLSQP.
# - For {term}`particle swarm optimization` (PSO) and the {term}`firefly algorithm` (FA) we use our own versions, and give them the printed numbers of analyses.
#
# The paper prints no start, so we start SQP, MAM and EMAM with all areas at 10 in².

# %% tags=["remove-input"]
swarm = report.Cause(
    "other-swarm",
    "Our swarm is not the program that the authors ran, and the paper does not print its settings. "
    "Other settings move our result, but do not close the gap.",
    tested=True,
)
fireflies = report.Cause(
    "other-fireflies",
    "Our fireflies are not the program that the authors ran. That program takes a random step for each "
    "brighter firefly, and ours takes one in all, which may be why our fireflies end lighter.",
)
tables.judge_truss_designs(designs, problem, runs, {"PSO [57]": swarm, "FA [58]": fireflies})
dropped = report.Cause(
    "truss-dropped-digit",
    "MAM's area x8 of the truss has lost a digit. With 5.5154327 the design is feasible and has its "
    "printed weight; with 5.514327 it has neither property.",
    tested=True,
)
designs.misprint("x8", "MAM", dropped)
last_digits = report.Cause(
    "truss-emam-areas",
    "EMAM's areas x9 and x10 of the truss miss the optimum in their fifth decimal, while its "
    "stresses in Table 10 are those of the optimum. The difference does not matter in practice.",
    tested=True,
)
for row in ("x9", "x10"):
    designs.inconsistent(row, "Extended MAM", last_digits)
methods = dict(zip(["SQP", "PSO", "FA", "MAM", "EMAM"], designs.columns[1:], strict=True))
weight, _, analyses = designs.rows[10:]
report.printed_against_ours(
    report.Panel(designs, "Weight, lb", {m: (weight, column) for m, column in methods.items()}),
    report.Panel(
        designs, "Analyses", {m: (analyses, column) for m, column in methods.items()}, log=True
    ),
    caption="The final weight and the analyses spent. Except for SQP, the paper gives means of five "
    "runs, and our bars show where such a mean should fall. Our weight for SQP is that of its printed, rounded areas.",
    alt="SQP, MAM and EMAM end at 1,498 lb after some hundreds of analyses. The swarm and the fireflies end heavier after thousands.",
)

# %% tags=["remove-input"]
report.say(
    "The figure shows two kinds of method. SQP, MAM and EMAM build a local model of the responses, "
    f"and reach {designs.value(weight, 'Extended MAM')} lb in some hundreds of analyses. The swarm and the fireflies only "
    "compare designs. They spend thousands of analyses and still end heavier, in the paper as in our "
    "runs. The cheapest method of all is SQP, even by the paper's own count: "
    f"{designs.value(analyses, 'HyperStudy [59]'):.0f} analyses against EMAM's {designs.value(analyses, 'Extended MAM'):.0f}.\n\n"
    "Two cautions apply. Our rule for the trust region was chosen to resemble the printed counts of "
    "MAM and EMAM, so those are no test of it. And our swarm and fireflies do not end where the "
    "paper's do, as the last part of this page discusses."
)
designs.show("Table 9. Optimal designs of the ten-bar truss (areas in in²)")

# %% [markdown]
# Open the table for all the numbers and their {doc}`verdicts </book/scoreboard>`. It also quotes a design from the textbook of Haftka and Gürdal.
# The intervals are not cut off at the bound of 0.1 in², so a few reach below it where our runs scatter widely.
#
# (dong2021-table-10)=
# ## The optimal truss and its stresses (Table 10)
#
# The optimum puts its material where the bending moment is largest, near the wall.

# %% tags=["remove-input"]
best = runs["Extended MAM"].sort_values("objective").iloc[0]
report.figure(
    figures.ten_bar_truss(best["x"]),
    f"Our lightest design, {best['objective']:.1f} lb, with line widths that follow the areas. "
    "Members 2, 5 and 6 sit at their lower bound.",
    alt="The optimal truss: thick chords and diagonals near the wall, and four very thin members.",
    data={"weight": best["objective"]},
    rtol=1e-4,
)

# %% [markdown]
# For every design, Table 10 lists the magnitude of each member's stress less its allowable stress. A value of zero means that the member is used to the full. We compute
# the same from the areas of Table 9, as they are printed.

# %% tags=["remove-input"]
means = report.Cause(
    "truss-mean-areas",
    "These stresses belong to another design than the areas of Table 9. Probably the areas are "
    "means of five runs, and the stresses are those of one run.",
)
x8 = report.Cause(
    "truss-dropped-digit",
    "The printed stress is right for the optimum. Ours comes from Table 9, where x8 has lost a digit.",
    tested=True,
)
causes = {"PSO [57]": means, "FA [58]": means, "MAM": x8, "Extended MAM": last_digits}
tables.judge_truss_constraints(constraints, designs, truss_printed_form, causes)
copied = report.Cause(
    "truss-copied-column",
    "HyperStudy's stresses in the truss repeat Haftka's in all ten entries, although the two designs "
    "differ in x8. They follow from Haftka's areas, and not from HyperStudy's.",
    tested=True,
)
for member in (1, 2, 3, 4, 5, 6, 7, 8, 10):  # g9 agrees with both designs
    constraints.misprint(f"g{member}", "HyperStudy [59]", copied)
members = {f"Member {row[1:]}": (row, "Extended MAM") for row in constraints.rows}
report.printed_against_ours(
    report.Panel(constraints, "Stress less allowable stress, ksi", members),
    caption="How far each member of EMAM's design stays below its allowable stress.",
    alt="Eight members are at their limit. Member 5 is 25 ksi below it, and member 9 is 37.5 ksi below it.",
)

# %% [markdown]
# Eight members are at their limit. Member 5 carries no force, and stays only because its area may not fall below 0.1 in².
# Member 9 is the surprise: it uses only half of its 75 ksi, although it is far above the least area. Why not make it thinner? In a
# {term}`statically indeterminate` truss, a thinner member sheds force to its neighbours, and these are at their limit already.
# So the optimum is not a {term}`fully stressed design`.

# %% tags=["remove-input"]
constraints.show("Table 10. Constraints of those designs (ksi; met where not positive)")

# %% tags=["remove-cell"]
report.headline(
    "four very thin members", (best["x"] < 0.2).sum() == 4, *(best["x"][[1, 4, 5]] < 0.1001)
)

# %% tags=["remove-cell"]
stress = truss_printed_form(best["x"]) + ALLOWABLE
thinner = best["x"] * np.where(np.arange(10) == 8, 0.95, 1)
report.headline("Eight members are at their limit.", (stress > 0.999 * ALLOWABLE).sum() == 8)
report.headline("Member 5 carries no force", stress[4] < 0.01)
report.headline("it uses only half of its 75 ksi", abs(stress[8] - 37.5) < 0.01, best["x"][8] > 1)
report.headline(
    "a thinner member sheds force to its neighbours",
    (problem.evaluate(thinner).constraints[[1, 5, 9]] > 0.01).all(),
)

# %% [markdown]
# Haftka's column agrees up to its last digits, which confirms our truss and its numbering. In the swarm's column, an entry such
# as $-2.8 \times 10^{-10}$ is far smaller than the effect of rounding the areas, so agreement with it is
# inconclusive. The next part explains the other columns.
#
# ## Checking the printed numbers
#
# The rest of this page is for readers who want to check the paper. Others can go on to {doc}`the claims <claims>`.
#
# ### The swarm and the fireflies: other programs
#
# The paper cites a Matlab program for each, but prints no settings. Its counts imply 10 particles and 50 fireflies. We give our
# versions the default settings of public copies of those programs, Chen's `psomatlab` and Yang's `fa_ndim_new`. Ours still differ in details,
# such as how they treat constraints. As a control, we also run them with our own defaults.

# %% tags=["remove-input"]
weights = {
    rival: {
        "printed": designs.value("Weight (lb)", rival),
        "weight of the printed areas": truss_weight(areas[rival]),
        "ours, cited settings": report.estimate(runs[rival]["objective"], np.mean),
        "ours, our defaults": report.estimate(controls[rival]["objective"], np.mean),
    }
    for rival in budgets
}
report.show("The rivals' mean weights, lb, with 95 % confidence intervals", weights, ".1f")

# %% tags=["remove-cell"]
local, populations = [runs["MAM"], runs["Extended MAM"]], [runs["PSO [57]"], runs["FA [58]"]]
report.headline(
    "MAM and EMAM reach the printed weight, which is the true optimum",
    *(abs(r["objective"].median() - 1497.6) < 0.05 for r in [*local, runs["HyperStudy [59]"]]),
)
report.headline(
    "with far fewer analyses than the swarm and the fireflies spend without reaching it",
    *(5 * a["n_analyses"].max() < b["n_analyses"].min() for a in local for b in populations),
    *(r["objective"].min() > 1497.65 for r in [*populations, *controls.values()]),
)
ours = {rival: [w["ours, cited settings"], w["ours, our defaults"]] for rival, w in weights.items()}
report.headline(
    "With either set of settings, our swarm ends heavier than the paper's and our fireflies end lighter.",
    *(bool(mean.above(weights["PSO [57]"]["printed"])) for mean in ours["PSO [57]"]),
    *(bool(mean.below(weights["FA [58]"]["printed"])) for mean in ours["FA [58]"]),
)
report.headline(
    "The rivals' printed areas have just that mean weight",
    *(abs(w["printed"] - w["weight of the printed areas"]) < 0.05 for w in weights.values()),
)

# %% [markdown]
# With either set of settings, our swarm ends heavier than the paper's and our fireflies end lighter. So we cannot
# match these two columns, and their differences say nothing against the paper. We judge them with the cited
# settings, as the nearest to its text. What matters for its argument is that neither rival reaches the optimum.
#
# The paper says that its weights are means of five runs. The rivals' printed areas have just that mean weight, so we take them for means too.
# Their stresses seem to be something else. Members 2 and 6 meet at an unloaded node of the truss, where equilibrium makes them carry equal forces. Multiplying the
# stresses of Table 10 by the areas of Table 9 gives unequal forces, so the two tables describe different
# designs. That would be natural if one shows a mean and the other a single run, and we count it as no misprint.

# %% tags=["remove-input"]
forces = {}
for rival in budgets:
    force = (constraints.values(None, rival) + ALLOWABLE) * areas[rival]
    forces[rival] = {"member 2": force[1], "member 6": force[5]}
report.show("Printed stress times printed area, kip", forces, ".2f")

# %% tags=["remove-cell"]
report.headline(
    "gives unequal forces, so the two tables describe different designs",
    *(f["member 2"] > 1.01 * f["member 6"] for f in forces.values()),
)

# %% [markdown]
# ### MAM and EMAM: the stresses are right
#
# In Table 9, MAM's area $x_8$ has lost a digit, and EMAM's $x_9$ and $x_{10}$ miss the optimum in their fifth decimal.
# The exact optimum is known, and we can put its areas in place of the doubtful ones. Restoring the lost
# digit mends MAM's design. For EMAM, replacing the two areas removes nearly all of a gap that was
# tiny to begin with. So both columns of Table 10 are sound, and the differences come from Table 9.

# %% mystnb={"code_prompt_show": "Table: the designs as printed and mended", "code_prompt_hide": "Hide"} tags=["remove-input", "hide-output"]
exact = np.array([7.9, 0.1, 8.1, 3.9, 0.1, 0.1, *np.sqrt(2) * np.array([4.1, 3.9, 2.6, 0.1])])
mended = {}
for column, repairs in {"MAM": {7: 5.5154327}, "Extended MAM": {8: exact[8], 9: exact[9]}}.items():
    repaired = np.array([repairs.get(i, area) for i, area in enumerate(areas[column])])
    for name, x in {"as printed": areas[column], "mended": repaired, "optimum": exact}.items():
        gaps = truss_printed_form(x) - constraints.values(None, column)
        mended[column, name] = {
            "weight, lb": truss_weight(x),
            "feasible": problem.evaluate(x).feasible,
            "largest gap to Table 10, ksi": np.abs(gaps).max(),
        }
formats = {"weight, lb": ".3f", "largest gap to Table 10, ksi": ".1e"}
report.show("The authors' designs, as printed and mended", mended, formats)

# %% tags=["remove-cell"]
gap = {key: row["largest gap to Table 10, ksi"] for key, row in mended.items()}
report.headline(
    "Restoring the lost digit mends MAM's design",
    mended["MAM", "mended"]["feasible"] and not mended["MAM", "as printed"]["feasible"],
    [round(mended["MAM", name]["weight, lb"], 1) for name in ("as printed", "mended")]
    == [1497.5, 1497.6],
    gap["MAM", "mended"] < 0.05 * gap["MAM", "as printed"],
)
report.headline(
    "removes nearly all of a gap that was tiny to begin with",
    gap["Extended MAM", "mended"] < 0.05 * gap["Extended MAM", "as printed"] < 1e-4,
)
report.headline(
    "The stresses that Table 10 gives for MAM and EMAM are those of that optimum.",
    *(gap[column, "optimum"] < 3e-5 for column in study.OWN),
)

# %% [markdown]
# ### HyperStudy: the optimum, rounded
#
# The paper sets HyperStudy's design aside because Table 10 shows violated constraints, but that column is
# Haftka's. HyperStudy's own areas, as printed, do overload a member too. However, they are just the exact
# optimum rounded to two decimals, and its printed weight is that of the optimum. The tables therefore give
# no reason to think that HyperStudy's unrounded design was worse than EMAM's.

# %% tags=["remove-input"]
rounded = {
    name: {"x7 to x10": x[6:], "largest overload, ksi": truss_printed_form(x).max()}
    for name, x in {
        "Haftka": areas["Haftka [60]"],
        "HyperStudy": areas["HyperStudy [59]"],
        "the optimum, rounded": exact.round(2),
    }.items()
}
report.show("Three designs that agree in x1 to x6", rounded, ".4g")

# %% tags=["remove-cell"]
report.headline(
    "Its column for HyperStudy repeats the one beside it.",
    (constraints.values(None, "HyperStudy [59]") == constraints.values(None, "Haftka [60]")).all(),
    *(constraints.cells[row, "Haftka [60]"].verdict == "reproduced" for row in constraints.rows),
)
report.headline(
    "do overload a member too. However, they are just the exact optimum rounded to two decimals",
    rounded["HyperStudy"]["largest overload, ksi"] > 0.1,
    np.allclose(areas["HyperStudy [59]"], exact.round(2)),
    abs(designs.value("Weight (lb)", "HyperStudy [59]") - truss_weight(exact)) < 0.05,
)
