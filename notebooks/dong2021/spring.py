# ---
# jupyter:
#   quick:
#     seeds: 1
# ---

# %% [markdown]
# # The spring: a flat optimum, and the cost of finding it
#
# This page teaches two things. Quite different designs can be almost equally good, so we should compare optimizers by
# their objective and not by their designs. And a detail that a paper leaves out can decide which of two methods is faster.
#
# The printed optimum is right, and our runs reach it from every printed start. The spring is also where the
# paper reports EMAM's largest saving of iterations over MAM. We find the same advantage under
# one of our two rules for the trust region, and none under the other.

# %% tags=["parameters", "remove-input"]
seeds = 20

# %% tags=["hide-input"]
from collections import Counter
from functools import partial

import numpy as np

import structopt as so
from structopt import report
from structopt.chapters.dong2021 import figures, study, tables
from structopt.problems.machine_parts import spring_printed_form, spring_ratios, spring_weight
from structopt.report.progress import convergence

report.setup()
paper = report.Paper("dong2021")
problem = so.problems.get("spring")
designs, constraints, starts = paper.table(1), paper.table(2), paper.table(3)
runs = {
    rule: study.runs_from_printed_starts(starts, problem, seeds, first=1000, region=rule)
    for rule in ("relative", "range")
}

# %% [markdown]
# (dong2021-table-1)=
# ## The lightest spring (Table 1)
#
# The paper sets its own two designs of {ref}`the spring <dong2021-figure-2>` beside six from the literature. We analyse all
# eight again. To see how good they are, we also fix the number of coils at a series of values, and optimize the two diameters
# for each. For that we use SLSQP, which is SciPy's {term}`sequential quadratic programming`.

# %% tags=["remove-input"]
flat = report.Cause(
    "flat-valley",
    "The optimum lies in a flat valley. The printed design is another point on its floor.",
    tested=True,
)
tables.judge_designs(designs, problem, runs["relative"], why=flat)
optimum = so.minimize(problem, "slsqp", start=[0.06, 0.5, 11]).objective


def with_coils(turns):
    fixed = so.Problem(lambda x: problem.analyse(np.append(x, turns)), problem.variables[:2])
    return so.minimize(fixed, "slsqp", start=[0.06, 0.5])


def excess(weight):
    return 100 * (np.asarray(weight) / optimum - 1)


coils = np.linspace(9, 14.5, 23)
least = excess([with_coils(turns).objective for turns in coils])
published, stated = designs.values(None, "N"), excess(designs.values(None, "Weight"))
again = excess([designs.cells[row, "Weight"].value for row in designs.rows])
drawing, axes = report.subplots(size=(7.0, 3.8))
axes.fill_between(coils, -0.35, least, color="0.88", label="infeasible")
axes.plot(coils, least, color="black", lw=1, label="least weight")
axes.plot(published, stated, "D", color=report.COLOURS["red"], mfc="none", ms=7, label="printed")
axes.plot(published, again, "o", color=report.COLOURS["blue"], ms=4, label="analysed again")
names = ["[34]", "[50]", "GA [37]", "GA [38]", "ES [39]", "CSS [41]", "MAM, EMAM"]
for name, *point in zip(names, published, stated, strict=False):
    shift = (7, -11) if "MAM" in name else (7, -3) if "CSS" in name else (-6, 7)
    axes.annotate(
        name,
        point,
        shift,
        textcoords="offset points",
        fontsize=9,
        ha="right" if name in ("[34]", "ES [39]") else "left",
    )
axes.set(xlabel="Active coils N", ylabel="Weight above the optimum, %", ylim=(-0.35, 1.5))
drawing.legend(loc="outside upper center", ncols=4)
report.figure(
    drawing,
    "The eight designs of Table 1. Square brackets hold the paper's reference numbers. Designs [34] "
    "and [50] come from mathematical programming, GA from genetic algorithms, ES from an evolution "
    "strategy, and CSS from charged system search, another metaheuristic.",
    alt="The least weight is a shallow valley over the number of coils. MAM and EMAM lie at its "
    "bottom, five other designs above it, and that of CSS below it.",
    data={"least": least},
    atol=1e-3,
)

# %% tags=["remove-input"]
css = problem.evaluate(designs.values("CSS [41]", problem.variable_names))
report.say(
    f"The optimum is {optimum:.7f} in³, and it lies in a flat valley. With any number of coils from "
    f"9 to 14, a spring can come within {least[coils <= 14].max():.1f} % of it. Beyond that the wire "
    "meets its lower bound, and the weight rises steeply. The designs of MAM and EMAM "
    "lie at the bottom, and are the lightest feasible ones in the table. The design of CSS is "
    f"lighter still, but only because it exceeds the allowable shear stress by {100 * css.constraints[1]:.2f} %. "
    "The paper points this out too. A weight means little until we know that its design is feasible."
)
designs.show("Table 1. Optimal designs of the spring (in, in, coils, in³)")

# %% [markdown]
# Open the table for all the numbers and their {doc}`verdicts </book/scoreboard>`. In the rows of MAM and EMAM, our dimensions are
# the medians of our own runs, with the default trust region. They differ from the printed ones, because two good runs can stop at different
# points of so flat a valley. If we fix the number of coils at its printed value and optimize the two diameters, we get the printed ones.

# %% mystnb={"code_prompt_show": "Table: the printed diameters and ours", "code_prompt_hide": "Hide"} tags=["remove-input", "hide-output"]
valley = {}
for row in study.OWN:
    *diameters, turns = designs.values(row, problem.variable_names)
    floor = with_coils(turns)
    valley[row] = {"printed d, D": diameters, "our d, D": floor.x, "our weight": floor.objective}
report.show(f"With N as printed; the least weight is {optimum:.7f}", valley, ".6g", rtol=1e-5)

# %% tags=["remove-cell"]
report.headline(
    "The printed optimum is right, and our runs reach it from every printed start",
    abs(designs.value("Extended MAM", "Weight") / optimum - 1) < study.HIT,
    *(
        study.hits(r, optimum).reshape(-1, seeds).mean(axis=1).min() >= 0.9
        for r in runs["relative"].values()
    ),
)
report.headline(
    "optimize the two diameters, we get the printed ones",
    *(np.allclose(r["printed d, D"], r["our d, D"], rtol=1e-5) for r in valley.values()),
    *(r["our weight"] < optimum * (1 + study.HIT) for r in valley.values()),
)
report.headline(
    "lie at the bottom, and are the lightest feasible ones in the table",
    abs(again[-2:]).max() < 0.01 < again[:5].min(),
    again[5] < 0 < css.constraints[1],
)
report.headline(
    "Beyond that the wire meets its lower bound",
    with_coils(14.25).x[0] < 0.050001 < with_coils(13.75).x[0],
)

# %% [markdown]
# (dong2021-table-3)=
# ## Iterations from five starts (Table 3)
#
# Does the extension make the method faster? The paper runs MAM and EMAM once from each of five starts, and counts their
# iterations. An iteration costs both methods eight analyses. The samples are random, so we repeat each run with many {term}`seeds <seed>`.
#
# The count depends on how the {term}`trust region` is sized, and the paper leaves that to an earlier work. We try
# {ref}`two rules <dong2021-unsaid>`:
#
# - The **relative rule** makes the region a share of each variable's present value. It is Eq. A of {doc}`the method <method>`, and our default.
# - The **range rule** makes the region a share of the distance between each variable's bounds.
#
# On the spring they differ greatly, because the wire diameter ends near 0.05 in while its bounds are almost 2 in apart.

# %% tags=["remove-input"]
unprinted = {
    "iterations": report.Cause(
        "region-rule",
        "The count depends on the rules for the trust region, which the paper does not print.",
        tested=True,
    ),
    "value": report.Cause(
        "unknown",
        "The cause is unknown. Most printed runs stop short of the optimum, and ours rarely do. "
        "The authors' rules for the region, which they do not print, may be the reason.",
    ),
}
other = paper.table(3)
tables.judge_runs(other, problem, runs["relative"], fitted=False, why=unprinted)
tables.judge_runs(starts, problem, runs["range"], fitted=False, why=unprinted)
ratios = {
    rule: report.ratio(pair["emam"]["iterations"], pair["mam"]["iterations"])
    for rule, pair in runs.items()
}
mam, emam = (starts.values(starts.rows[:5], f"{name} iterations") for name in ("MAM", "EMAM"))
starts.ratio_trend("EMAM's mean iterations over MAM's", emam.mean() / mam.mean(), ratios["range"])
figures.show_iterations(
    starts,
    "the spring under the range rule",
    seeds,
    alt="The printed counts lie within our wide ranges, except for MAM's 71 iterations from the first start.",
)

# %% tags=["remove-input"]
report.say(
    f"In the paper, EMAM needs {emam.mean() / mam.mean():.2f} times the iterations of MAM. "
    f"The printed advantage rests on one run of {mam[0]:.0f} iterations. Over the other four starts, "
    f"MAM is the faster, with {mam[1:].mean():.2f} iterations against {emam[1:].mean():.2f}. "
    "Single runs scatter so widely that five of them cannot settle the matter.\n\n"
    f"Our {5 * seeds} runs of each method under the range rule point the same way as the paper, with "
    f"a ratio of {ratios['range'].value:.2f}. Under the relative rule the ratio is "
    f"{ratios['relative'].value:.2f}, and the advantage is gone. The table shows why the rule "
    "deserves attention: it changes the counts more than the extension does. A run *hits* if it "
    "ends feasible and within 0.01 % of the optimum.",
    {f"ratio, {rule}": ratio for rule, ratio in ratios.items()},
)
both, hit = {}, {}
for method in ("mam", "emam"):
    name = method.upper()
    counts, values = (
        starts.values(starts.rows[:5], f"{name} {c}") for c in ("iterations", "value")
    )
    hits = values < optimum * (1 + study.HIT)
    both[name, "printed"] = {"iterations": counts.mean(), "hits, %": 100 * hits.mean()}
    for rule, pair in runs.items():
        hit[name, rule] = study.hits(pair[method], optimum)
        both[name, rule] = {
            "iterations": report.estimate(pair[method]["iterations"], np.mean),
            "hits, %": report.percent(hit[name, rule]),
        }
report.show("Means over all five starts, with 95 % confidence intervals", both, ".1f")

# %% [markdown]
# Under the range rule our mean counts are close to the printed ones, for both methods. Under the relative rule
# they are far lower, so a comparison would say more about that rule than about the paper. We therefore judge
# Table 3 under the range rule.
#
# **We made this choice after seeing the table.** The runs here use fresh seeds, from 1000 on, which played no
# part in it. Agreement then shows that the method can behave as printed. It does not show that the authors
# used this rule, which {ref}`fits the vessel's counts badly <dong2021-readings>`.

# %% tags=["remove-input"]
starts.show("Table 3. The spring from five starts, under the range rule (values in in³)")
tally = {
    rule: Counter(cell.verdict for cell in table.cells.values() if cell.verdict != "quoted")
    for rule, table in {"range": starts, "relative": other}.items()
}
report.say(
    f"Of the table's {tally['range'].total()} results, {tally['range']['differs']} lie outside our runs under "
    f"the range rule. Another {tally['range']['inconclusive']} lie within ranges too wide to mean much, which more "
    f"seeds would only widen. Under the relative rule, {tally['relative']['differs']} would lie outside."
)

# %% mystnb={"code_prompt_show": "Table: our iterations from each start", "code_prompt_hide": "Hide"} tags=["remove-input", "hide-output"]
by_start = {}
for method in ("mam", "emam"):
    for rule, pair in runs.items():
        means = pair[method]["iterations"].to_numpy().reshape(5, -1).mean(axis=1)
        by_start[method.upper(), rule] = dict(
            zip(starts.rows, map(report.OneRun, means), strict=False)
        )
report.show("Our mean iterations from each start", by_start, ".1f")

# %% tags=["remove-cell"]
report.headline(
    "We find the same advantage under one of our two rules for the trust region, and none under the other.",
    bool(ratios["range"].below(1)),
    not ratios["relative"].below(1),
)
report.headline(
    "Under the range rule our mean counts are close to the printed ones, for both methods.",
    *(
        abs(both[m, "range"]["iterations"].value / both[m, "printed"]["iterations"] - 1) < 0.1
        for m in ("MAM", "EMAM")
    ),
)
report.headline(
    "Under the relative rule they are far lower",
    *(
        both[m, "relative"]["iterations"].high < 0.6 * both[m, "printed"]["iterations"]
        for m in ("MAM", "EMAM")
    ),
)
report.headline(
    "under the range rule point the same way as the paper", bool(ratios["range"].below(1))
)
report.headline("The printed advantage rests on one run", mam[1:].mean() < emam[1:].mean())
mean = {key: both[key]["iterations"].value for key in hit}
report.headline(
    "it changes the counts more than the extension does",
    mean["EMAM", "range"] / mean["EMAM", "relative"] > mean["MAM", "range"] / mean["EMAM", "range"],
)

# %% [markdown]
# ## Checking the printed numbers
#
# The rest of this page is for readers who want to check the paper. Others can go on to {doc}`the vessel <pressure_vessel>`.
#
# ### Why do the printed runs stop short?
#
# The final weights of Table 3 agree less well than its counts. Most of the printed runs stop short of the optimum, and ours rarely do under
# either rule. We do not count this as an improvement, since the paper's best runs reach the same optimum as ours.
# Perhaps the authors' runs simply stopped earlier. To test that, we take each printed run that stops short. We cut off our runs from the same start, under the range rule, after as many iterations, and look at those that
# have a feasible design by then.

# %% mystnb={"code_prompt_show": "Table: the runs that were cut off", "code_prompt_hide": "Hide"} tags=["remove-input", "hide-output"]
cut = {}
for method, frame in runs["range"].items():
    for i, row in enumerate(starts.rows[:5]):
        value, iterations = starts.values(
            row, [f"{method.upper()} {c}" for c in ("value", "iterations")]
        )
        if value > optimum * (1 + study.HIT):
            ends = convergence(
                frame["improvements"].iloc[i * seeds : (i + 1) * seeds], [1 + 8 * iterations]
            )
            ends = ends[np.isfinite(ends)] if np.isfinite(ends).any() else ends
            cut[method.upper(), row] = {
                "printed": 100 * (value / optimum - 1),
                "our best": report.OneRun(100 * (ends.min() / optimum - 1)),
                "our worst": report.OneRun(100 * (ends.max() / optimum - 1)),
            }
# The optimum comes from a search, which is accurate to a millionth, or 0.0001 %.
report.show("Weight above the optimum after the printed iterations, %", cut, "z.3f", atol=1e-4)

# %% tags=["remove-input"]
covered = sum(r["our best"].value <= r["printed"] <= r["our worst"].value for r in cut.values())
report.say(
    f"Of these {len(cut)} printed values, {covered} then lie within the range of ours. An earlier stop "
    "thus explains only a small part of the difference. The rest remains open."
)

# %% tags=["remove-cell"]
report.headline(
    "Most of the printed runs stop short of the optimum, and ours rarely do under either rule.",
    len(cut) > 5,
    *(hit[m, rule].mean() >= 0.9 for m in ("MAM", "EMAM") for rule in runs),
)
report.headline(
    "An earlier stop thus explains only a small part of the difference.", 0 < covered < len(cut) / 2
)

# %% [markdown]
# (dong2021-table-2)=
# ### The constraints of the eight designs (Table 2)
#
# The paper lists each constraint as a number $g_j$ that must not be positive. In terms of our ratios, its $g_2$ and $g_4$ are
# $F_j - 1$, and its $g_1$ and $g_3$ are $1 - 1/F_j$. We use its forms here.
#
# The literature has two values for the constant in the first constraint, and the table quotes sources of both kinds.
# The first four rows follow from 71875, and the last four from 71785.

# %% mystnb={"code_prompt_show": "Table: the constraint with either constant", "code_prompt_hide": "Hide"} tags=["remove-input", "hide-output"]
first = {}
for row in constraints.rows:
    x = designs.values(row, problem.variable_names)
    ours = {f"with {constant}": spring_printed_form(x, constant)[0] for constant in (71875, 71785)}
    first[row] = {"printed": constraints.value(row, "g1")} | ours
report.show("The first constraint with either constant", first, ".6f")

# %% [markdown]
# So we judge each row with its own constant. That leaves four cells with a slip of the pen, none of
# which changes whether a design is feasible.

# %% tags=["remove-input"]
older = constraints.rows[:4]
tables.judge_constraints(constraints, designs, spring_printed_form)
physical = partial(spring_printed_form, stiffness_constant=71875)
tables.judge_constraints(constraints, designs, physical, rows=older)
slips = {
    ("GA-based [37]", "g4"): report.Cause(
        "spring-g4-copied", "The spring's g4 repeats the g3 beside it.", tested=True
    ),
    ("ES-based [39]", "g2"): report.Cause(
        "spring-extra-zero", "The spring's g2 has one zero too many after the point.", tested=True
    ),
}
tenfold = report.Cause(
    "spring-g4-tenfold",
    "The spring's g4 is ten times too large; (D + d)/1.5 - 1 cannot fall below -1.",
    tested=True,
)
slips |= {(row, "g4"): tenfold for row in study.OWN}
for cell, fault in slips.items():
    constraints.misprint(*cell, fault)
constraints.show("Table 2. Constraints of those designs (met where not positive)")

# %% [markdown]
# The value 71875 is the physical one. With a shear modulus $G = 1.15 \times 10^7$ psi, a load $P = 10$ lb and a least
# deflection $\Delta = 0.5$ in, the constant is $G \Delta / (8P) = 71875$. These data are {term}`recalled` from Arora's textbook: we give them
# from memory, and have not checked them against it. The value 71785 has two digits swapped, but it is widely used, and our spring uses it too.
#
# The larger constant makes the problem slightly harder, so the rows of Table 1 do not all compete on
# equal terms. This does not change the paper's ranking: the optimum of the harder problem is still
# lighter than the four designs that were made for it.

# %% tags=["remove-input"]
harder = so.Problem(lambda x: (spring_weight(x), spring_ratios(x, 71875) - 1), problem.variables)
weights = {
    "EMAM with 71875": so.minimize(harder, "emam", start=[0.06, 0.5, 11]).objective,
    "lightest of the first four rows": designs.values(older, "Weight").min(),
}
report.show("Weights with the physical constant", weights, ".7f", rtol=1e-4)

# %% tags=["remove-cell"]
report.headline(
    "The first four rows follow from 71875, and the last four from 71785",
    *(
        abs(r["printed"] - r[f"with {71875 if row in older else 71785}"]) < 5e-5
        for row, r in first.items()
    ),
)
report.headline(
    "That leaves four cells with a slip of the pen, none of which changes whether a design is feasible.",
    sum(c.verdict in ("misprint", "differs") for c in constraints.cells.values()) == 4,
    *(constraints.value(*cell) < 0 and constraints.cells[cell].value < 0 for cell in slips),
)
report.headline(
    "the optimum of the harder problem is still lighter than the four designs",
    optimum < weights["EMAM with 71875"] < weights["lightest of the first four rows"],
)
