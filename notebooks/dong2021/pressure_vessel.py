# %% [markdown]
# # The pressure vessel: is it the same problem?
#
# A table of optima from several papers is a fair contest only if all of them solved the same problem. This page shows how to
# check that, and how much a bound or a rounded coefficient can matter.
#
# The paper's design is the known optimum, and our runs find it. Its printed cost is a little lower
# than the standard formula gives for it. So the paper matches the best earlier result, but its
# claimed gain of 0.0009 % over that result disappears. The result in question is a cost of 5885.33 dollars, which the paper cites in its text
# and does not list in Table 4.

# %% tags=["parameters", "remove-input"]
seeds = 20

# %% tags=["hide-input"]
import structopt as so
from structopt import report
from structopt.chapters.dong2021 import figures, study, tables
from structopt.problems.machine_parts import vessel_cost, vessel_printed_form

report.setup()
paper = report.Paper("dong2021")
problem = so.problems.get("pressure_vessel")
designs, constraints, starts = paper.table(4), paper.table(5), paper.table(6)
runs = study.runs_from_printed_starts(starts, problem, seeds)

# %% [markdown]
# (dong2021-table-4)=
# ## The cheapest vessel (Table 4)
#
# The paper compares its design of {ref}`the vessel <dong2021-figure-3>` with those of five other methods that use
# {term}`surrogates <surrogate>`. We do not run those methods. We put each printed design into the cost formula, and
# we run MAM and EMAM ourselves.

# %% tags=["remove-input"]
tables.judge_designs(designs, problem, runs)
too_low = report.Cause(
    "vessel-cost",
    "The authors' vessel costs 5885.333, not 5885.268, by the formula that fits every other row of "
    "Table 4, and we find no feasible design as cheap as printed. A shortened coefficient, 1.778 for "
    "1.7781, would explain nearly all of the gap.",
    tested=True,
)
for row in study.OWN:
    designs.misprint(row, "Cost", too_low)
report.printed_against_ours(
    report.Panel(designs, "Cost, dollars", {row: (row, "Cost") for row in designs.rows}),
    caption="The cost of each design of Table 4, as printed and as we compute it. Square brackets hold the paper's reference numbers.",
    alt="Printed and computed costs coincide. Three designs cost about 5,885 dollars, and the four from reference 53 over 7,000.",
)

# %% [markdown]
# The designs fall into two groups, and it looks as if four methods had failed badly. But all four come from reference [53], and
# their walls have strikingly round thicknesses: 1.0 or 1.1 in for the shell, and 0.625 in for the heads. A variable that ends at a round number has
# usually met a {term}`bound <bounds>`. So we optimize again, with those thicknesses as lower bounds.

# %% tags=["remove-input"]
tighter = {}
for shell in (1.0, 1.1):
    walls = [so.Real(shell, 6.1875), so.Real(0.625, 6.1875)]
    variant = so.Problem(problem.analyse, [*walls, *problem.variables[2:]])
    tighter[f"Ts ≥ {shell}, Th ≥ 0.625"] = so.minimize(variant, "slsqp").objective
report.show("The least cost within tighter bounds, dollars", tighter, ".2f", rtol=1e-5)

# %% [markdown]
# These are the costs in the figure. So the four designs are not poor answers to this problem. They are good answers to
# another, with thicker walls as lower bounds. The gap between the groups says nothing about the methods.
#
# Open the table for all the numbers and their {doc}`verdicts </book/scoreboard>`.

# %% tags=["remove-input"]
designs.show("Table 4. Optimal designs of the vessel (in, $)")

# %% tags=["remove-cell"]
report.headline(
    "They are good answers to another, with thicker walls as lower bounds",
    *(
        any(abs(designs.value(r, "Cost") / cost - 1) < 1e-3 for cost in tighter.values())
        for r in designs.rows
        if "[53]" in r
    ),
)

# %% [markdown]
# (dong2021-table-6)=
# ## Iterations from four starts (Table 6)
#
# A local method might end at different designs from different starts, so the paper tries four. All four are
# infeasible, although its description of the method begins from a feasible design. The authors' program must accept such starts,
# and ours does too. We use our default, the relative rule for the {term}`trust region`.

# %% tags=["remove-input"]
assert not any(
    problem.evaluate(starts.values(row, problem.variable_names)).feasible for row in starts.rows[:4]
)
tables.judge_runs(starts, problem, runs, fitted=True)
copied = report.Cause(
    "vessel-deviation",
    "The standard deviation of the vessel's cost repeats the mean. Four equal values deviate by zero.",
    tested=True,
)
for column in ("MAM value", "EMAM value"):
    for row in starts.rows[:-1]:
        starts.misprint(row, column, too_low)
    starts.misprint("S.D.", column, copied, starts.values(starts.rows[:4], column).std())
figures.show_iterations(
    starts,
    "the vessel",
    seeds,
    alt="Our runs take about ten iterations, as do most printed ones. From the third start the printed runs take about twice as many.",
)

# %% tags=["remove-input"]
ours = {name: runs[name.lower()]["iterations"].mean() for name in ("MAM", "EMAM")}
stated = {name: starts.value("Average", f"{name} iterations") for name in ours}
report.say(
    "The start makes no difference to the cost at which a run ends, in the paper or here. In the "
    f"paper, MAM takes {stated['MAM']:.1f} iterations on average and EMAM {stated['EMAM']:.1f}. We find "
    f"{ours['MAM']:.1f} and {ours['EMAM']:.1f}. Runs from one start differ by several iterations, so "
    "four single runs cannot establish a gain of one.\n\n"
    "Our rule for the region was chosen to resemble the printed counts, so they are no test of it. "
    "The table marks them all as *calibrated*, even those that our runs miss, as from the third start.",
    {name: report.estimate(frame["iterations"]) for name, frame in runs.items()},
)
starts.show("Table 6. The vessel from four starts (values in $)")

# %% tags=["remove-cell"]
report.headline(
    "The start makes no difference to the cost at which a run ends",
    *(r["objective"].max() < r["objective"].min() * (1 + study.HIT) for r in runs.values()),
)
report.headline(
    "Runs from one start differ by several iterations",
    *(r["iterations"].to_numpy().reshape(4, -1).std(axis=1).mean() > 1 for r in runs.values()),
)

# %% [markdown]
# ## Checking the printed numbers
#
# The rest of this page is for readers who want to check the paper. Others can go on to {doc}`the beam <welded_beam>`.
#
# ### The authors' cost
#
# The paper prints a cost of 5885.268 for its design, where the formula gives 5885.333. The same low cost stands in Table 6 for every run,
# so it is hardly a typing slip. More likely the authors' program had a slightly different formula. Shortening the coefficient 1.7781 to 1.778 closes
# nearly all of the gap, but it would lower the rivals' costs just as much.

# %% tags=["remove-input"]
costs = {}
for row in ("Extended MAM", "SCGOSR [52]"):
    x = designs.values(row, problem.variable_names)
    costs[row] = {
        "printed": designs.value(row, "Cost"),
        "with 1.7781": vessel_cost(x),
        "with 1.778": vessel_cost(x) - 0.0001 * x[1] * x[2] ** 2,
    }
report.show("Two designs, costed with either coefficient", costs, ".3f")

# %% [markdown]
# With either coefficient the authors' design remains the cheapest in the table.

# %% tags=["remove-cell"]
own, rival = costs.values()
report.headline(
    "Shortening the coefficient 1.7781 to 1.778 closes nearly all of the gap",
    abs(own["with 1.778"] - own["printed"]) < 0.1 * (own["with 1.7781"] - own["printed"]),
)
report.headline(
    "With either coefficient the authors' design remains the cheapest in the table.",
    *(own[formula] < rival[formula] for formula in ("with 1.7781", "with 1.778")),
)
report.headline(
    "So the paper matches the best earlier result", round(own["with 1.7781"], 2) == 5885.33
)
theirs = problem.evaluate(designs.values("MAM", problem.variable_names)).objective
report.headline(
    "The paper's design is the known optimum, and our runs find it.",
    *(study.hits(r, theirs).mean() >= 0.9 for r in runs.values()),
    *(r.query("feasible")["objective"].min() > theirs * (1 - 1e-5) for r in runs.values()),
)
report.headline(
    "Its printed cost is a little lower than the standard formula gives for it.",
    0 < theirs - designs.value("MAM", "Cost") < 0.1,
)

# %% [markdown]
# (dong2021-table-5)=
# ### The constraints of the seven designs (Table 5)
#
# The paper lists each constraint as demand less capacity, such as $g_1 = 0.0193\,R - T_s$. A positive value is a violation.

# %% tags=["remove-input"]
tables.judge_constraints(constraints, designs, vessel_printed_form)
cut = report.Cause(
    "vessel-sixteenths",
    "These violations of the vessel's constraints belong to thicknesses cut to sixteenths of an "
    "inch, not to the thicknesses of Table 4.",
    tested=True,
)
active = report.Cause(
    "vessel-g2",
    "The authors' vessel has Th = 0.00954 R to seven decimals, so its g2 is zero to that accuracy. "
    "The design is feasible either way.",
    tested=True,
)
for row, column in [("SCGOSR [52]", "g1"), ("SCGOSR [52]", "g2"), ("CiMPS [53]", "g1")]:
    constraints.misprint(row, column, cut)
for row in study.OWN:
    constraints.misprint(row, "g2", active)
constraints.show("Table 5. Constraints of those designs (in, in, in³, in; met where not positive)")

# %% [markdown]
# The paper rejects the design of SCGOSR for breaking two constraints. With its thicknesses as printed
# it meets them, up to rounding. The printed violations appear once they are cut to sixteenths of an inch.
# As we recall it (from memory, not checked against a source), the original problem allows only such plates. That may be how the cut came in. The
# authors' own design is continuous and was not cut.
#
# The first column below is the largest violation at the printed thicknesses, as a share of the capacity. The other two are in inches, as in Table 5.

# %% tags=["remove-input"]
sixteenths = {}
for row in ("SCGOSR [52]", "CiMPS [53]"):
    x = designs.values(row, problem.variable_names)
    violation = problem.evaluate(x).max_violation
    x[:2] = x[:2] // 0.0625 * 0.0625
    g1, g2 = vessel_printed_form(x)[:2]
    sixteenths[row] = {"violation as printed": violation, "g1 when cut": g1, "g2 when cut": g2}
report.show("Thicknesses cut to sixteenths", sixteenths, ".1e")

# %% tags=["remove-cell"]
rejected = sixteenths["SCGOSR [52]"]
report.headline(
    "The authors' own design is continuous and was not cut.",
    *(constraints.cells[row, "g1"].verdict != "differs" for row in study.OWN),
)
report.headline(
    "With its thicknesses as printed it meets them, up to rounding.",
    rejected["violation as printed"] < 1e-5,
)
report.headline(
    "The printed violations appear once they are cut to sixteenths of an inch",
    *(
        abs(cells[f"{g} when cut"] - constraints.value(row, g)) < 1e-3
        for row, cells in sixteenths.items()
        for g in ("g1", "g2")
    ),
)
