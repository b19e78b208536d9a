# %% [markdown]
# # The welded beam: one optimum, reached with very different effort
#
# Once many methods have reached the same optimum, only the effort can tell them apart. This page shows such a benchmark,
# and what holds its optimum in place.
#
# With {ref}`the buckling formula corrected <dong2021-unsaid>`, the paper's optimum is ours, and MAM and EMAM reach it from
# all four starts. Two quoted costs do not belong to their designs; the paper itself points out one.

# %% tags=["parameters", "remove-input"]
seeds = 20

# %% tags=["hide-input"]
import structopt as so
from structopt import report
from structopt.chapters.dong2021 import figures, study, tables

report.setup()
paper = report.Paper("dong2021")
problem = so.problems.get("welded_beam")
designs, starts = paper.table(7), paper.table(8)
runs = study.runs_from_printed_starts(starts, problem, seeds)

# %% [markdown]
# (dong2021-table-7)=
# ## The cheapest beam (Table 7)
#
# The paper compares its design of {ref}`the beam <dong2021-figure-4>` with the results of eleven {term}`metaheuristics <metaheuristic>`, among them
# genetic algorithms (GA), evolution strategies (ES), particle swarms (CPSO and IAPSO), the firefly algorithm (FA) and colliding bodies
# optimization (CBO). We do not run those methods. We analyse each printed
# design again, and we run MAM and EMAM ourselves.

# %% tags=["remove-input"]
tables.judge_designs(designs, problem, runs)
mismatch = report.Cause(
    "beam-cpso",
    "The welded beam quoted for CPSO does not have the cost quoted beside it. We cannot tell which "
    "number is wrong, or whether the slip is in the source. Either cost is above the authors' own.",
)
designs.inconsistent("CPSO [40]", "Cost", mismatch)
noted = report.Cause(
    "noted-by-authors",
    "The authors quote this cost in order to correct it. Section 4.3 gives 1.724983, as we do.",
    tested=True,
)
cbo = problem.evaluate(designs.values("CBO [42]", problem.variable_names)).objective
designs.exact("CBO [42]", "Cost", cbo, why=noted)
report.printed_against_ours(
    report.Panel(designs, "Cost, dollars", {row: (row, "Cost") for row in designs.rows[1:]}),
    caption="The cost of each design of Table 7, as printed and as we compute it. Square brackets hold "
    "the paper's reference numbers. The oldest design is off the scale, at "
    f"{designs.value(designs.rows[0], 'Cost'):.2f} dollars, and no design is printed for CMA-ES.",
    alt="The costs fall towards 1.725 dollars, which the last five methods share. Only for CPSO is our cost plainly above the printed one.",
)

# %% tags=["remove-input"]
best = problem.evaluate(designs.values("Extended MAM", problem.variable_names))
active = [n for n, g in zip(problem.constraint_names, best.constraints, strict=True) if g > -1e-5]
report.say(
    f"The last five methods agree on a cost of {designs.value('Extended MAM', 'Cost')} dollars. Only "
    f"CBO is printed with a lower one, but its design really costs {cbo:.6f}, as the authors notice. "
    "The design of CPSO does not have its printed cost either."
)
designs.show("Table 7. Optimal designs of the welded beam (in, $)")

# %% [markdown]
# Open the table for all the numbers and their {doc}`verdicts </book/scoreboard>`. We allow each cost the error that the rounding
# of its design can cause. Some designs, such as that of FA, have four decimals padded with zeros, and we allow for four.
#
# Four constraints are {term}`active <active constraint>` at the optimum: the shear in the welds, the bending stress, the width of the
# welds, and buckling. With four variables, they fix the design completely. The optimum is thus a corner of the feasible set, where the
# spring's was a flat valley. That is why the best designs agree here in their dimensions as well as in their cost.
#
# The paper prints no constraints for these designs, so we compute the largest of each. Two of the quoted designs are very slightly infeasible.

# %% mystnb={"code_prompt_show": "Table: each design's largest constraint", "code_prompt_hide": "Hide"} tags=["remove-input", "hide-output"]
largest = {}
for row in designs.rows:
    if row != "CMA-ES [55]":  # it prints no design
        check = problem.evaluate(designs.values(row, problem.variable_names))
        name = problem.constraint_names[check.constraints.argmax()]
        largest[row] = {"limit": name, "g": check.constraints.max(), "feasible": check.feasible}
report.show("The largest constraint of each printed design", largest, ".1e")

# %% tags=["remove-cell"]
report.headline(
    "the paper's optimum is ours, and MAM and EMAM reach it from all four starts",
    *(
        r["feasible"].all()
        and (abs(r["objective"] / designs.value("MAM", "Cost") - 1) < study.HIT).all()
        for r in runs.values()
    ),
)
report.headline("the paper itself points out one", round(cbo, 6) == 1.724983)
report.headline(
    "Two quoted costs do not belong to their designs",
    sum(
        abs(
            problem.evaluate(designs.values(r, problem.variable_names)).objective
            - designs.value(r, "Cost")
        )
        > 1e-4
        for r in designs.rows
        if r != "CMA-ES [55]"
    )
    == 2,
)
report.headline(
    "the shear in the welds, the bending stress, the width of the welds, and buckling",
    active == ["weld shear", "bending stress", "weld within bar", "buckling"],
)
report.headline(
    "Two of the quoted designs are very slightly infeasible.",
    sum(not row["feasible"] for row in largest.values()) == 2,
    max(row["g"] for row in largest.values()) < 1e-3,
)

# %% [markdown]
# (dong2021-table-8)=
# ## Iterations from four starts (Table 8)
#
# To measure the effort, the paper runs MAM and EMAM from four starts. An iteration costs nine analyses. We use our default, the
# relative rule for the {term}`trust region`.

# %% tags=["remove-input"]
tables.judge_runs(starts, problem, runs, fitted=True)
figures.show_iterations(
    starts,
    "the beam",
    seeds,
    alt="The printed runs take 12 to 14 iterations and ours about nine, with either method and from every start.",
)

# %% tags=["remove-input"]
ours = {name: runs[name.lower()]["iterations"].mean() for name in ("MAM", "EMAM")}
stated = {name: starts.value("Average", f"{name} iterations") for name in ours}
report.say(
    f"The two methods are about equally fast here. In the paper, MAM takes {stated['MAM']:.1f} "
    f"iterations on average and EMAM {stated['EMAM']:.1f}. We find {ours['MAM']:.1f} and {ours['EMAM']:.1f}. "
    "Our rule for the region was chosen to resemble the printed counts, so they are no test of it, and "
    "the table marks them as *calibrated*. The resemblance is only rough here, for our runs are "
    "shorter from every start.\n\n"
    f"The printed count of EMAM amounts to {9 * stated['EMAM']:.0f} analyses. For the three "
    "metaheuristics that reach the same cost, the paper quotes 4,425 to 12,500 analyses. A method that "
    "exploits smoothness needs only a small share of that.",
    {name: report.estimate(frame["iterations"]) for name, frame in runs.items()},
)
starts.show("Table 8. The welded beam from four starts (values in $)")

# %% tags=["remove-cell"]
report.headline(
    "The two methods are about equally fast here.", abs(ours["EMAM"] / ours["MAM"] - 1) < 0.1
)

# %% [markdown]
# The printed costs of these runs differ from each other only in their seventh digit. That shows where a run stopped, and not how good the method is.
