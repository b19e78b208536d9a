# ---
# jupyter:
#   quick:
#     seeds: 1
#     largest: 10
# ---

# %% [markdown]
# # What gradients buy
#
# The methods of the five papers save analyses without exact derivatives. Where the analysis can supply them, the saving
# is far larger. With finite differences the count of analyses grows at least in proportion to the number
# of variables. With gradients it grows slowly, if at all: `auto` needs about fifteen analyses, whether
# a beam has ten variables or a thousand.

# %% tags=["parameters", "hide-input"]
seeds = 10
largest = 1000  # the most variables that a problem on this page may have

# %% tags=["hide-input"]
import numpy as np

import structopt as so
from structopt import report
from structopt.problems.truss_200 import structure
from structopt.race import figures, tables
from structopt.race.records import records
from structopt.race.runs import races
from structopt.report.drawing import draw_truss

report.setup()

# %% [markdown]
# (comparison-truss-200)=
# ## A problem with a gradient
#
# Our example is a classic plane truss of 200 bars in 29 groups. Each bar's stress is limited to 10 ksi in each of
# three load cases, which makes 600 constraints. {doc}`Its page </book/reference/problems/truss_200>` has all the data.

# %% tags=["hide-input"]
truss = structure()
drawing, axes = report.subplots(size=(3.6, 5.4))
draw_truss(axes, truss, np.array(records()["truss_200"].x)[truss.group])
report.figure(
    drawing,
    "The best known design of `truss_200`, with the first of its three load cases. "
    "The width of a line shows the bar's area.",
    alt="A tall braced truss on two legs, whose posts grow thicker downwards.",
    data={},
)

# %% [markdown]
# An analysis solves $\mathbf{K} \mathbf{u} = \mathbf{p}$ for the displacements $\mathbf{u}$ under the loads $\mathbf{p}$, and nearly all its cost lies in factorizing the
# stiffness matrix $\mathbf{K}$. Differentiating that equation with respect to an area $A_i$ gives
#
# $$ \mathbf{K} \, \frac{\partial \mathbf{u}}{\partial A_i} = - \frac{\partial \mathbf{K}}{\partial A_i} \, \mathbf{u} , $$
#
# which has the same matrix. So a derivative needs no new factorization, only one more right-hand side.
# {doc}`/notebooks/course/optimality` derives this *direct method*. The solution of a `Truss` or a `Frame`
# applies it in `derivative`.
#
# To hand the result to an optimizer, give the problem a second function, `gradient`. It returns the
# derivatives of the objective, and a matrix with a row for each constraint and a column for each
# variable. It is called only for the design that was analysed last, so it may reuse that solution.

# %%
per_area = 0.283 * truss.group_lengths  # the weight of each group, lb per in²
latest = {}


def analyse(areas):
    latest["solution"] = solution = truss.solve(areas)
    return per_area @ areas, np.abs(solution.stress).ravel() / 10 - 1


def gradient(areas):
    solution = latest["solution"]
    d_stress = solution.derivative("A").stress  # case, bar, variable
    d_size = np.sign(solution.stress)[..., None] * d_stress
    return per_area, d_size.reshape(-1, len(areas)) / 10


problem = so.Problem(analyse, [so.Real(0.1, 20)] * 29, gradient=gradient)
so.check_gradient(problem)
result = so.minimize(problem, max_analyses=25)

# %% tags=["hide-input"]
found = {"weight, lb": result.objective, "analyses": result.n_analyses}
found["gradients"] = result.n_gradients
report.show("auto from a random start", {k: report.OneRun(v) for k, v in found.items()}, ",.0f")

# %% [markdown]
# A hand-written gradient is easy to get wrong, so call `so.check_gradient` once. It compares every entry
# with finite differences, and raises an error that names the wrong ones. A wrong gradient slows a search
# or stops it at a poor design. It cannot make an unsafe design pass, because only the analysis decides
# what is feasible.
#
# The built-in trusses, the two storey frames and the stepped cantilever have gradients of their own, as
# in `so.problems.get("truss_200", gradients=True)`. Without that option they offer none, so that the
# papers' methods meet their rivals on equal terms in the rest of this book.
#
# (comparison-cantilever)=
# ## From ten variables to a thousand
#
# The {doc}`stepped cantilever </book/reference/problems/stepped_cantilever>` has a width and a depth for each of its segments, so we can give it as many
# variables as we like. It has a single optimum, which we find once for each size, by a run of `auto` with gradients.

# %% tags=["hide-input"]
sizes = [n for n in (10, 30, 100, 300, 1000) if n <= largest]
beams = {
    (n, exact): so.problems.get("stepped_cantilever", segments=n // 2, gradients=exact)
    for n in sizes
    for exact in (True, False)
}
best = {n: so.run_seeds(beams[n, True], seeds=1, max_analyses=30).iloc[0] for n in sizes}
drawing, axes = report.subplots(size=(7, 1.9))
for n, colour in ((sizes[0], "blue"), (sizes[-1], "red")):
    depth, edges = best[n].x[n // 2 :], np.linspace(0, 500, n // 2 + 1)
    style = {"color": report.COLOURS[colour], "label": f"{n // 2} segments"}
    axes.stairs(depth / 2, edges, baseline=-depth / 2, **style)
    axes.stairs(-depth / 2, edges, baseline=None, color=style["color"])
axes.set(xlabel="Distance from the wall, cm", ylabel="Height, cm", aspect="equal", ylim=(-45, 45))
axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
report.figure(
    drawing,
    "The lightest stepped cantilevers, seen from the side. The load acts at the right end.",
    alt="Two outlines of a beam that tapers to its tip, one in steps and one nearly smooth.",
    data={str(n): run.objective for n, run in best.items()},
    rtol=1e-4,
)

# %% [markdown]
# We run the three methods that can use a gradient, each with it and without it, from random starts. A run
# stops at its first feasible design within 1 % of the optimum. `slsqp` is SciPy's sequential quadratic
# programming (SQP), and `mma` is the method of moving asymptotes. SQP solves a dense quadratic problem at
# each step, at a cost that grows with the cube of the size, so we run it only up to 100 variables. The same holds
# for `auto` without gradients. Up to 100 variables a point of the figure is the median of five runs, and beyond that of
# three.

# %% tags=["hide-input"]
studies = {}
for method in ("auto", "mma", "slsqp"):
    for exact in (True, False):
        dense = method == "slsqp" or (method == "auto" and not exact)
        studies[method, exact] = {
            n: races(
                beams[n, exact],
                min(seeds, 5 if n <= 100 else 3),
                300 * (1 if exact else n),
                1.01 * best[n].objective,
                method,
            )
            for n in sizes
            if n <= 100 or not dense
        }
needed = {
    key: {n: np.median([run["n_analyses"] for run in runs]) for n, runs in study.items()}
    for key, study in studies.items()
}
report.figure(
    figures.growth(studies),
    "The cost of coming within 1 % of the cantilever's optimum: on the left in analyses, and on "
    "the right in processor time. Filled markers are runs with gradients, and open ones with "
    "finite differences. The dashed lines are those of `mma`. All axes are logarithmic.",
    alt="With differences the analyses rise with the variables; with gradients, far less.",
    data={},
)

# %% tags=["hide-input"]
names = {key: f"{key[0]}, {'gradients' if key[1] else 'differences'}" for key in studies}
rows = {names[key]: {n: report.OneRun(c) for n, c in row.items()} for key, row in needed.items()}
report.show("Median analyses, by the number of variables", rows, ",.0f")
seconds = {
    key: {n: np.median([run["seconds"] for run in runs]) for n, runs in study.items()}
    for key, study in studies.items()
}
rows = {
    names[key]: {n: report.Unchecked(s) for n, s in row.items()} for key, row in seconds.items()
}
report.show("Median seconds, the analyses included", rows, ".2f")

# %% tags=["remove-cell"]
report.headline(
    "A run stops at its first feasible design within 1 % of the optimum.",
    *(
        run["objective"] <= 1.01 * best[n].objective
        for study in studies.values()
        for n, runs in study.items()
        for run in runs
    ),
)
report.headline(
    "`auto` needs about fifteen analyses",
    *(11 <= count <= 19 for count in needed["auto", True].values()),
)
report.headline(
    "With finite differences the count of analyses grows at least in proportion to the number of variables.",
    *(
        row[max(row)] / row[10] >= 0.9 * max(row) / 10
        for (_, exact), row in needed.items()
        if not exact
    ),
)
report.headline(
    "| 10 to 1,000, real, with gradients | 10 to 20 |",
    *(10 <= count <= 20 for count in needed["auto", True].values()),
)
report.headline(
    "| 30 to 100, real | about 10 per variable |",
    *(8 <= count / n <= 12 for n, count in needed["auto", False].items() if n >= 30),
    needed["auto", False][10] >= 40,
)

# %% [markdown]
# In the figure, the left panel is the one that carries over to a costly analysis. A gradient by finite differences costs
# one analysis per variable, and an exact one removes that factor. This beam suits `auto` especially well,
# since its stresses are exact power laws. Those of the 200-bar truss are not, so it is tested too.
#
# The right panel shows much less gain, because this beam is analysed in microseconds and nearly all the
# time is the optimizer's own. It tells you that overhead, which you must add to the time of your own
# analyses and gradients. Remember that a gradient is not free: the direct method makes one substitution
# for each variable and load case. The count of gradients is at most that of the analyses, and
# `result.n_gradients` reports it.
#
# ## The goals for `auto`
#
# We set four goals before we wrote the part of `auto` that uses gradients, and developed it on these
# problems, from other seeds. The goal is 1 % above the best design known, and 1.5 % where the 200-bar truss
# takes its areas from a catalogue.

# %% tags=["hide-input"]
problems = {
    "200 bars, real areas": so.problems.get("truss_200", gradients=True),
    "200 bars, catalogue": so.problems.get("truss_200", catalogue=True, gradients=True),
}
listed = problems["200 bars, catalogue"].evaluate(records(catalogue=True)["truss_200"].x)
report.say(f"The best design known from that catalogue weighs {listed.objective:,.2f} lb.")
goals = {
    "200 bars, real areas": (25, 1.01 * records()["truss_200"].objective),
    "200 bars, catalogue": (60, 1.015 * listed.objective),
}
for n, budget in ((100, 40), (1000, 60)):
    if n <= largest:
        problems[f"cantilever, {n:,} variables"] = beams[n, True]
        goals[f"cantilever, {n:,} variables"] = budget, 1.01 * best[n].objective
rows = tables.show_goals(goals, seeds, problems)

# %% tags=["remove-cell"]
report.headline("It meets all four.", listed.feasible, *(row["met"] for row in rows.values()))
report.headline(
    "| 29, listed numbers, with gradients | 10 to 20 bring it within 1.5 % |",
    10 <= rows["200 bars, catalogue"]["median analyses needed"].value <= 20,
)

# %% [markdown]
# It meets all four. With its slightly looser goal, the catalogue costs only a few analyses more than real areas, although every design that
# is analysed has listed areas. {doc}`The page on auto <auto>` explains how it does so.
#
# Gradients do not make a local search global. Like any descent, these methods end at the optimum nearest
# to their path, and a constraint with kinks still slows them. Nor is there a derivative with respect to a section's name,
# or from a program that does not offer one. That is where the methods of the five papers belong.
