# ---
# jupyter:
#   quick:
#     seeds: 2
#     starts: 1
# ---

# %% [markdown]
# # From optimum to stock sizes: the Warren truss (Figures 8 and 9, Tables 5 and 6)
#
# {ref}`The truss <rosso2021-figure-7>` is the paper's one problem of practical size. It shows how much the runs of a swarm scatter, and how an
# optimum is turned into tubes that can be bought.
#
# The printed designs stand, and deflect as printed, only if the truss is pinned at *both*
# ends. So we {ref}`calibrated our model <rosso2021-model>`, that is, we fitted it to the printed weights and deflection. On that model our runs scatter much as the paper's do, the best is as light as
# theirs, and the refined rounding finds their industrial design, the one in stock sizes, from their best run. The paper's best is within 0.1 % of the
# model's optimum.

# %% tags=["parameters", "hide-input"]
seeds = 50
starts = 3

# %% tags=["remove-input"]
import numpy as np

import structopt as so
from structopt import report
from structopt.chapters.rosso2021 import designs, structure_figures, study, tables
from structopt.problems import warren

report.setup()
paper = report.Paper("rosso2021")
sizes, sections = paper.table(5), paper.table(6)
printed = {column: sizes.values(sizes.rows[:-1], column) for column in sizes.columns[2:]}
best = designs.with_areas(printed["Best"], sections.values(None, "Requested area"))
industrial = printed["Best industrial"]
fast, general = warren.respond(industrial), structure_figures.general_solution(industrial)
pinned, roller = (
    warren.respond(industrial, s).forces[warren.GROUP_OF == 0] for s in ("pinned", "roller")
)
models = {
    "our model": {},
    "with a roller": {"supports": "roller"},
    "without self-weight": {"self_weight": False},
    "buckling curve b, not a": {"curve": "b"},
}
solved = {
    name: so.run_seeds(so.problems.get("warren_truss", **model), "slsqp", starts)
    for name, model in models.items()
}
lightest = {name: own.query("feasible")["objective"].min() for name, own in solved.items()}
optimum = lightest["our model"]

# %% [markdown]
# (rosso2021-figure-8)=
# ## Fifty runs (Figure 8)
#
# Each run has 100 particles, 200 generations and constant relaxation with $\lambda = 3$. It follows
# Eq. 2 as printed. Here alone we depart from the paper and train the SVM on a sample of 300 designs;
# {doc}`a later page <training>` measures what that changes. For comparison, we find the optimum of our model with the gradient method
# {term}`SLSQP <sequential quadratic programming>`.

# %% tags=["remove-input"]
runs = study.runs("warren_truss", seeds)
good, under = tables.good_runs(runs), runs["objective"] < tables.CUT
ours = runs["x"][runs["objective"].idxmin()]
report.figure(
    structure_figures.weights(runs, tables.CUT, optimum),
    f"**Figure 8.** The weight of each run, all feasible, with a closer view below. {under.sum()} of our "
    f"{seeds} end under 3.1 t, against the paper's 21 of 50. Our best weighs "
    f"{runs['objective'].min():.4f} t.",
    alt="Most runs end between 3.07 and 3.11 tonnes, and a few far heavier.",
    data={
        "share under the cut": report.share(under),
        "mean of those": report.estimate(good["objective"], np.mean),
        "best": report.estimate(good["objective"], np.min),
    },
)

# %% tags=["remove-input"]
report.say(
    "Most runs end close to the optimum, but a few settle on a much heavier truss. One run of a swarm is "
    "therefore not to be trusted, and the paper keeps only those under 3.1 t. Each run spends 20,000 analyses. "
    f"SLSQP reaches the optimum in about {solved['our model']['n_analyses'].median():.0f}, so on this problem a "
    "gradient method is by far the cheaper choice."
)

# %% [markdown]
# (rosso2021-table-5)=
# ## What the good runs have in common (Table 5)
#
# The paper gives the mean and the standard deviation (sd) of each variable over its runs under 3.1 t. We do the same with ours.

# %% tags=["hide-input"]
inferred = study.runs("warren_truss", study.fresh(seeds, 0.4), per_particle=True)
tables.judge_truss_runs(sizes, runs)
tables.explain(sizes, tables.judge_truss_runs, {tables.UPDATE_RULE: inferred})
step = report.Cause(
    "assumed-step",
    "The paper takes 18.8 mm up to 20. With the step of 1 mm that we assumed, ours goes to 19. "
    "With a step of 5 mm for walls above 4 mm, the whole column is as printed.",
    tested=np.array_equal(designs.rounded_up(best, 5), printed["Trivial industrial"]),
)
tables.judge_truss_designs(sizes, best, step)


# %% tags=["remove-input"]
def by_group(variable, column):
    return {group: (f"{variable}{i}", column) for i, group in enumerate(warren.GROUPS, 1)}


report.printed_against_ours(
    report.Panel(sizes, "Mean width B (mm)", by_group("B", "mean")),
    report.Panel(sizes, "Its deviation (mm)", by_group("B", "sd")),
    report.Panel(sizes, "Mean wall s (mm)", by_group("s", "mean")),
    caption="The tubes of the runs under 3.1 t. A bar shows where our runs predict that the statistic of 21 runs, "
    "as many as the paper has, should fall.",
    alt="Printed and our means follow the same pattern. The inner diagonals hardly scatter, and the upper chord and end diagonals scatter widely.",
)

# %% [markdown]
# The sizes of the upper chord and the end diagonals scatter widely at almost the same weight. These bars are
# short and stocky, so their area matters and its split into width and wall hardly does. The inner
# diagonals are long, so {term}`buckling` asks for a wide tube with the thinnest wall, and every good run finds it.
# The model was not fitted to these means and deviations, so their broad agreement is the best evidence for it.
#
# In the full table, OF is the weight. The column "Best" sets the sizes of the paper's best run beside the medians of our runs under 3.1 t.
# Our weight in that column is not a median: it is the weight of the paper's design in our model. The last two columns belong to the
# next section.

# %% tags=["remove-input"]
sizes.show("Table 5. The Warren truss (mm and t)")

# %% [markdown]
# Our good runs are a little lighter than the paper's, and their heights scatter less. Their lower chord is also a little wider, with a thinner wall. We have not found
# why: the model is calibrated and the training set capped, and either could be the cause. The {ref}`update rule
# that we inferred <rosso2021-rule>` does not settle it. It meets the printed share of good
# runs, but it misses their mean weight by more than Eq. 2 does. Brackets hold 95 % confidence intervals.

# %% tags=["remove-input"]
rows = {"printed": {"share under 3.1 t": 21 / 50, "their mean, t": sizes.value("OF", "mean")}}
for rule, own in {"Eq. 2 as printed": runs, "one weight per particle": inferred}.items():
    rows[rule] = {
        "share under 3.1 t": report.share(own["objective"] < tables.CUT),
        "their mean, t": report.estimate(tables.good_runs(own)["objective"], np.mean),
    }
report.show("The truss under each rule", rows, {"share under 3.1 t": ".2f", "their mean, t": ".4f"})

# %% tags=["remove-cell"]
shares, means = zip(*(row.values() for row in rows.values()), strict=True)
report.headline(
    "Our good runs are a little lighter than the paper's, and their heights scatter less.",
    means[1].high < means[0],
    *(sizes.cells[h, "sd"].value < sizes.value(h, "sd") for h in ("Hmin", "Hmax")),
)
report.headline(
    "It meets the printed share of good runs, but it misses their mean weight by more than Eq. 2 does.",
    shares[2].low < shares[0] < shares[2].high,
    means[2].value < means[1].value < means[0],
)

# %% tags=["remove-cell"]
report.headline(
    "Most runs end between 3.07 and 3.11 tonnes", runs["objective"].between(3.07, 3.11).mean() > 0.5
)
report.headline(
    "our runs scatter much as the paper's do, the best is as light as theirs",
    abs(good["objective"].mean() - sizes.value("OF", "mean")) < sizes.value("OF", "sd"),
    2 / 3 < good["objective"].std() / sizes.value("OF", "sd") < 3 / 2,
    round(runs["objective"].min(), 3) <= sizes.value("OF", "Best"),
)
report.headline(
    "the refined rounding finds their industrial design",
    np.allclose(designs.refined(best), industrial),
)

# %% [markdown]
# (rosso2021-table-6)=
# ## Rounding to stock sizes (Table 6)
#
# Nobody makes a tube of 128.1 by 18.8 mm. The paper reaches an *industrial* design, with widths in steps of 5 mm and walls in steps of 1 mm, in two ways.
# In both, we round the two heights to the nearest 5 mm.
#
# - **Trivial rounding** reads each size to 0.1 mm, and rounds it up. We assume the steps for it, since the paper gives them only for the other procedure.
# - **Refined rounding** keeps the area, and not the sizes. Each group gets the lightest tube of {ref}`class 1 <rosso2021-figure-7>` with at least the effective area that it had,
#   or the next lightest if that one fails a check. The paper calls the result the *best industrial* design.
#
# We first apply the refined rounding to the paper's own best design.

# %% tags=["remove-input"]
tables.judge_sections(sections, printed["Best"])
groups = dict(zip(warren.GROUPS, sections.rows, strict=True))
areas = {"The best run": "Requested area", "Its stock tubes": "Provided area"}
report.printed_against_ours(
    *(
        report.Panel(
            sections, "Area (mm²)", {g: (row, column) for g, row in groups.items()}, title=title
        )
        for title, column in areas.items()
    ),
    caption="The area of each group in the paper's best run, and after the refined rounding.",
    alt="Our areas are the printed ones in all four groups, and rounding hardly changes them.",
)

# %% [markdown]
# We arrive at the paper's four tubes, and they have hardly more area than the best run asks for.
# In the table, the *requested* area is that of the best run and the *provided* area that of the stock tube. Our requested areas differ a little, because we compute them
# from sizes that are printed to 0.1 mm. The rounding starts from the printed areas. The paper's "webs" are the diagonals.

# %% tags=["remove-input"]
sections.show("Table 6. The best design and its industrial version (mm and mm²)")

# %% [markdown]
# ### What does rounding cost?
#
# We now apply both procedures to our own best run, and then to each of our runs under 3.1 t. Rounding both the width and the wall up adds area twice, so the
# refined procedure should be cheaper.

# %% tags=["remove-input"]
truss = so.problems.get("warren_truss")
procedures = {"trivial": designs.rounded_up, "refined": designs.refined}
rows = {}
for name, x in ({"our best": ours} | {name: f(ours) for name, f in procedures.items()}).items():
    check = truss.evaluate(x)
    row = {
        "B": x[:4],
        "s": x[4:8],
        "H": x[8:],
        "t": f"{check.objective:.4f}",
        "feasible": check.feasible,
    }
    rows[name] = {column: report.OneRun(value) for column, value in row.items()}
report.show("Our best truss and its industrial versions (mm and t)", rows, ".4g")

costs, passing = {}, {}
for name, procedure in procedures.items():
    checks = [truss.evaluate(procedure(x)) for x in good["x"]]
    costs[name] = report.estimate(100 * ([c.objective for c in checks] / good["objective"] - 1))
    passing[name] = report.share([c.feasible for c in checks])
rows = {name: {"median added weight, %": costs[name], "feasible": passing[name]} for name in costs}
report.show("From each of our runs under 3.1 t", rows, ".2f")
paper.claim(
    "Rounding the optimized truss to stock sizes adds little weight.",
    f"Rounding every size up adds a median {costs['trivial'].value:.1f} % to the weight of our good runs, and the paper's refined "
    f"procedure {costs['refined'].value:.1f} %; we take 5 % as little. The result is feasible in "
    f"{100 * passing['trivial'].value:.0f} % and {100 * passing['refined'].value:.0f} % of the cases, so it must "
    "be analysed again.",
    [cost.high < 5 for cost in costs.values()],
)

# %% [markdown]
# (rosso2021-figure-9)=
# ## How the truss carries its load (Figure 9)
#
# The paper analyses its industrial design once more, and describes the forces in its bars.

# %% tags=["remove-input"]
report.figure(
    structure_figures.truss_response(industrial, magnification=20),
    "**Figure 9.** The best industrial design, in our reconstructed geometry. Our general truss solver "
    "stands in for the paper's commercial program.",
    alt="The truss sags most at nodes 7 and 15. The upper chord is strongly compressed, and the lower "
    "chord is lightly loaded.",
    data={"forces, kN": general.axial_force / 1000, "deflection, mm": fast.deflections.max()},
)

# %% tags=["remove-cell"]
report.headline(
    "The truss sags most at nodes 7 and 15.",
    set(np.argsort(fast.deflections)[-2:] // 2 + 1) == {7, 15},
)

# %% [markdown]
# The upper chord works as an arch between the two pins, and leaves the lower chord little to do. All bars of a group share one tube, which the worst of them
# decides, so many others are far from their limit.

# %% tags=["remove-input"]
upper, used = fast.forces[warren.GROUP_OF == 1], fast.ratios.max(axis=0)
paper.claim(
    "In the optimized truss, the whole upper chord is in compression, and the whole lower chord in tension.",
    f"In our model {np.sum(upper < 0)} of the 19 upper bars are compressed, but so are "
    f"{np.sum(pinned < 0)} of the 20 lower ones. Between two pins the lower chord cannot grow longer, "
    "so its forces must average zero.",
    [(upper < 0).all(), (pinned > 0).all()],
)
worst = np.array([used[warren.GROUP_OF == group].max() for group in range(4)])
paper.claim(
    "The bars of the optimized truss work at 75 to 98 % of their resistance.",
    f"In the paper's final design the worst bar of each of the four groups works at {100 * worst.min():.0f} to "
    f"{100 * worst.max():.0f} %. But only {np.sum(used > 0.75)} of the 79 bars exceed 75 %, and the least "
    f"loaded works at {100 * used.min():.0f} %.",
    [(worst > 0.75).all(), (used > 0.75).all()],
)

# %% [markdown]
# (rosso2021-model)=
# ## How we rebuilt the model
#
# This section is for readers who want to check the paper. The paper takes its truss from an earlier study, and does not describe it in full. We had neither that
# study nor the paper's figures.
#
# ### Why it must be pinned at both ends
#
# The paper calls the truss simply supported. With a pin and a roller, statics alone gives the force in
# the lower chord. Under the load $q$ on the span $L$, the moment at mid-span is $qL^2/8 = 5000$ kNm. Divided by the depth of 4.145 m, that is about 1200 kN.
# The printed tube, 95 by 4 mm, resists 364 kN. No choice of ours enters that comparison. A second pin
# lets the upper chord work as an arch, and the supports take the thrust that the lower chord cannot.

# %% tags=["remove-input"]
thrust = (roller - pinned).mean() / 1000
report.figure(
    structure_figures.chord_forces(industrial),
    f"The lower chord of the best industrial design. Two pins take a thrust of {thrust:.0f} kN.",
    alt="With a roller the force is three to five times the resistance; with two pins it stays "
    "within it, and changes sign.",
    data={"pinned": pinned, "roller": roller},
)

# %% tags=["remove-cell"]
resistance = 364e3  # N
report.headline(
    "With a roller the force is three to five times the resistance",
    round(roller.min() / resistance) == 3,
    round(roller.max() / resistance) == 5,
)
report.headline(
    "with two pins it stays within it, and changes sign",
    abs(pinned).max() < resistance,
    pinned.min() < 0 < pinned.max(),
)

# %% [markdown]
# ### The printed designs, re-analysed
#
# We chose the shape of the upper chord to fit the three printed weights, the supports and the
# self-weight to fit the printed deflection of 39.8 mm, and the buckling curve to make the best design
# just feasible. All these numbers are therefore *calibrated*, and their agreement is no test. The best design is taken with the areas
# of Table 6, which have more digits than its sizes. "Worst bar" is the largest ratio of force to resistance.

# %% tags=["remove-input"]
rows = {
    name: {"printed weight, t": sizes.value("OF", name)} | tables.truss_summary(x)
    for name, x in (printed | {"Best": best}).items()
}
report.show("The three printed designs in our model; a bar fails above 1", rows)
agree = np.allclose(fast.forces, general.axial_force, rtol=0, atol=1e-3) and np.allclose(
    fast.deflections, -general.displacement[:, 1], rtol=0, atol=1e-8
)
active = np.sum(warren.respond(best).constraints > -0.002)
report.say(
    f"In the best design {active} limits are within 0.2 % of active, but that follows from the "
    "calibration. It is some support that the deflection peaks at nodes 7 and 15, as printed. "
    "We solve the truss by statics and virtual work, a whole swarm at once; the general stiffness "
    f"solver {'agrees' if agree else 'DISAGREES'} to 0.001 N and 10⁻⁸ mm.",
    {"active": active, "solvers agree": agree},
)

# %% [markdown]
# The next table changes three of the calibrated choices in turn: the supports, the self-weight and the buckling curve. It re-analyses the best industrial design, and
# finds the optimum of that model with SLSQP from a few random starts.

# %% tags=["remove-input"]
rows = {}
for name, model in models.items():
    rows[name] = tables.truss_summary(industrial, **model) | {"optimum, t": lightest[name]}
    del rows[name]["weight, t"]
report.show("The best industrial design, and the optimum, under four models", rows, rtol=1e-4)
report.say(
    f"The optimum of our model is {optimum:.4f} t, and the printed best is "
    f"{100 * (warren.warren_weight(best) / optimum - 1):.2f} % above it. On a roller the truss needs "
    f"{100 * (lightest['with a roller'] / optimum - 1):.0f} % more steel. The 2.95 t that the paper "
    "quotes from the earlier study is below all four optima."
)

# %% tags=["remove-cell"]
stands = {
    name: row["worst bar"] <= 1 and abs(row["deflection, mm"] - 39.8) < 0.05
    for name, row in rows.items()
}
report.headline(
    "The printed designs stand, and deflect as printed, only if the truss is pinned at *both* ends.",
    stands["our model"],
    rows["with a roller"]["worst bar"] > 1,
)
report.headline(
    "the truss reproduces once it is pinned at both ends",
    stands["our model"],
    not stands["with a roller"],
)
report.headline(
    "The paper's best is within 0.1 % of the model's optimum.",
    0 <= warren.warren_weight(best) / optimum - 1 < 0.001,
)
report.headline(
    "quotes from the earlier study is below all four optima",
    *(row["optimum, t"] > 2.95 for row in rows.values()),
)
