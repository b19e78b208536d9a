# ---
# jupyter:
#   quick:
#     seeds: 1
#     budget_percent: 10
# ---

# %% [markdown]
# # The default method, `auto`
#
# Each of the five papers contributes an idea for saving analyses. `auto` puts such ideas together, and
# is what `minimize` runs when you name no method. It meets all nine goals that we set for it, most of
# them in a small part of the analyses allowed. It was developed on those same problems, though, so read
# {doc}`head_to_head` and {doc}`unseen` before you trust it.
#
# Here it is at work on the welded beam of {doc}`Dong 2021 </book/dong2021>`, whose optimum costs 1.724852.
#
# ```python
# import structopt as so
#
# result = so.minimize(so.problems.get("welded_beam"), max_analyses=60)
# ```

# %% tags=["parameters", "hide-input"]
seeds = 20
budget_percent = 100

# %% tags=["remove-input"]
import numpy as np

import structopt as so
from structopt import report
from structopt.race import compare, figures, tables
from structopt.race.records import records
from structopt.race.scores import GROUPS, or_none

report.setup()
result = so.minimize(so.problems.get("welded_beam"), max_analyses=60)
report.show("The welded beam after 60 analyses", {"cost, $": result.objective}, ".7g", rtol=1e-5)

# %% [markdown]
# It needs no tuning. It sees the kinds of variable, their bounds and listed values, and the analyses that it
# pays for. It also uses three things that a problem may offer. One is its `cost`, a function that gives the objective
# without an analysis, which we call the *cheap cost*. Another is a *reference design*, towards which an infeasible
# design can be repaired, and the third is a `gradient`. The budget only stops the search, so a longer run continues a shorter one.
#
# `auto` first makes a *descent*, a local search from the start to a nearby optimum. It spends the rest of the budget on
# looking for a better one.

# %% tags=["remove-input"]
report.figure(
    figures.plan(),
    "The plan of `auto`. A step is skipped if the problem has no variable of its kind. *Ordered* "
    "variables are those whose values are numbers, and not names.",
    alt="A flowchart: two kinds of SQP, a search on models, and then tactics that start again.",
    data={},
)

# %% [markdown]
# This page builds on the foundation chapters {doc}`/notebooks/course/optimality`, for SQP, and
# {doc}`/notebooks/course/surrogates`, for Gaussian processes. The code is in `structopt/methods/auto/`, which the {doc}`code map </book/reference/code_map>` links.
# Begin with `strategy.py`; each section below names its own files.
#
# ## Never pay twice, and never for a loser
#
# *`archive.py`.* Every analysis is kept, and a design that comes up again is answered from memory, as
# in {doc}`Gantovnik 2003 </book/gantovnik2003>`. A candidate whose cheap cost is no lower than that of
# the feasible design that it must beat is skipped, which is the upper-bound rule of {doc}`Hasançebi 2014
# </book/hasancebi2014>`. In a space of up to 50,000 designs the two rules can prove a design optimal:
# the run stops with `"exhausted"` when every other design is either known or too heavy.
#
# ## Work in logarithms
#
# *`scales.py`.* A stress is a force over an area, and the deflection of a beam is a constant over its width
# and the cube of its depth. In logarithms such a ratio of demand to capacity is linear, so that its graph is a *plane*. With $g$ the constraint, $x_i$ the sizes,
# $a_i$ their powers and $c$ a constant,
#
# $$ \ln (1 + g) = \ln c + \sum_i a_i \ln x_i . $$
#
# This is the product regressor of {doc}`Dong 2021 </book/dong2021>`. A plane that holds over most of
# the design space allows very long steps.

# %% tags=["remove-input"]
drawing, curves = figures.logarithms()
report.figure(
    drawing,
    "Four limits of the welded beam, through its optimum. On the right both axes are logarithmic.",
    alt="Steep curves on plain axes become straight or nearly straight lines on logarithmic axes.",
    data=curves,
)

# %% tags=["remove-cell"]
report.headline(
    "Steep curves on plain axes become straight or nearly straight lines on logarithmic axes.",
    *(np.corrcoef(np.arange(len(c)), np.log(c))[0, 1] < -0.99 for c in curves.values()),
)

# %% [markdown]
# `auto` is not told what is a size or a ratio. It takes the logarithm of a variable whose values are
# all positive, and uses $\ln(1 + g)$ for a constraint that has never been below $-1$. A named section such as W21X44 is placed on this scale by
# the logarithm of what it adds to the cheap cost, so a list of names need not be sorted.
#
# ## Real variables: SQP
#
# *`sqp.py`, `quadratic.py`, `../differences.py`.* Forward differences give the {term}`gradient` $\nabla f$ of the objective and the
# {term}`Jacobian` $\mathbf{J}$, whose rows are here the gradients of all constraints, for one analysis per variable. The responses go into logarithms only if the problem has
# constraints and at least half of the variables being searched are sizes. The step $\Delta\mathbf{x}$ solves
#
# $$ \min_{\Delta\mathbf{x},\; s \ge 0} \; \nabla f^\mathsf{T} \Delta\mathbf{x} + \tfrac12\, \Delta\mathbf{x}^\mathsf{T} \mathbf{W} \Delta\mathbf{x} + \rho s
#    \quad \text{subject to} \quad \mathbf{y} + \mathbf{J} \Delta\mathbf{x} \le s, \quad |\Delta x_i| \le \delta , $$
#
# where $\mathbf{y}$ holds the constraints on their new scale. The slack variable $s$ lets the linearized constraints be
# violated, at a penalty of $\rho$ per unit, so that the model has an answer even from a hopeless start. The radius
# $\delta$ of the {term}`trust region` grows when a step gains about what the model predicted, and shrinks when it does not.
#
# $\mathbf{W}$ estimates the Hessian of the Lagrangian. It begins as a diagonal guess, because in logarithms the second
# derivative of a sum of powers is about as large as the first, and BFGS updates refine it. If a step ends off its
# active constraints, up to three single analyses pull it back. This *second-order correction* is far cheaper
# than new gradients.
#
# Integers and listed numbers with eight or more values get a few such steps too. Their finite difference moves by one place in
# the list, and each step is rounded.
#
# ## Keep a feasible design in hand
#
# *`landing.py`.* SQP usually approaches the limits from the infeasible side: each design is a little too light, and only the
# last is feasible. If the budget ends sooner, the run has nothing to show. This is likeliest when a
# constraint is the largest of many stresses, because a step that relieves one place overloads another.
#
# So if the start is infeasible, `auto` first tries what an engineer would: the design with the most
# material. The cheap cost tells which end of each range that is, since a hole adds material as it shrinks.
# If that design fails too, it tries the middle of the real ranges, and then the problem's reference design.
# The descent still begins at the start.
#
# A heavy design is a poor answer, so after a step that ends outside the limits the search *lands*. It
# goes along one straight line, either towards a known feasible design or adding material everywhere,
# whichever promises the lower objective. If a constraint has the value $y_0 > 0$ here and $y_1 < y_0$ at
# the other end of the line, the secant rule expects it to be met after the share
#
# $$ \alpha = \frac{y_0}{y_0 - y_1} $$
#
# of the way. For example, with $y_0 = 0.02$ and $y_1 = -0.38$ a twentieth of the way is enough. `auto` takes
# the largest $\alpha$ of all the violated constraints and goes a fifth further. If that design is still
# infeasible, it supplies a better $y_1$, for three tries in all.
#
# A landing does not move the descent, so it is pure insurance, and is rationed. Once a feasible design is
# known, a landing in mid-descent must promise to beat it by 1 %, and is made only while landings have
# taken less than a tenth of the analyses.
#
# ## Notice rounding and noise
#
# *`noise.py`.* A difference over a step of $10^{-7}$ works well with sixteen digits. But if the analysis is
# another program that prints six, such a step changes nothing, and every derivative seems to be zero. If the
# responses are noisy, the differences are all noise.
#
# One analysis usually settles the matter. A step of $10^{-11}$ changes a smooth response by a tiny amount,
# leaves a rounded one exactly as it was, and makes a noisy one jump. If any response is suspect, up to seven
# more designs along the same line are analysed. The scatter of the response about a cubic through them, divided by
# its derivative, is the noise $\varepsilon$. The test does not count digits, so it also works when a printed
# stress has since been divided by its limit.
#
# A forward difference with the step $\tau$ then has two relative errors. Noise causes about $2 \varepsilon / \tau$,
# and curvature about $\tau / 2$, since in logarithms the second derivative is about as large as the first. Their sum
# is least at
#
# $$ \tau = 2 \sqrt{\varepsilon} . $$
#
# With $\varepsilon = 10^{-6}$ a size changes by 0.2 %, and its derivative is good to about 0.2 %. A size with
# little effect gets a longer step. Landings aim further inside the limits, and where the variables are
# not sizes, the differences become central as the steps grow short. The noise is measured once more at the
# end of the first descent, because it may be quite different near the optimum.
#
# ## Catalogue sizes together with a shape
#
# *`rounding.py`.* The truss below has four areas from a catalogue, and eight real coordinates;
# {doc}`its page </book/reference/problems/truss_18>` has all the data.

# %% tags=["remove-input"]
report.figure(
    figures.shaped_truss(),
    "The best known design of `truss_18`. The width of a line shows the bar's area.",
    alt="A cantilever truss with a level upper chord, and a lower chord that rises to the tip.",
    data={},
)

# %% [markdown]
# Rounding all four areas to their nearest values leaves some too small, and it may be that no change of shape can
# repair that. So where there are real variables too, `auto` rounds *inside* the quadratic model, which
# costs no analysis. It takes the area whose rounding matters most to the weight, and solves the model
# twice: with that area rounded up, and with it rounded down. Each time, the other variables make up for
# the change. It keeps the better side and goes on to the next area. The result is a step to listed values
# that suits the shape, and it is tested like any other step. Lists of four numbers are enough to take
# part. With more than 40 such variables, they are rounded all at once to save time.
#
# ## With a gradient: convex approximations
#
# *`convex.py`, `cutting_planes.py`.* If the problem has a gradient, a step costs one analysis whatever the
# number of variables. `auto` then begins with a relative of the method of moving asymptotes, which
# {doc}`/notebooks/course/optimality` teaches. Let $t_i$ be the step in the logarithm of size $i$, and
# $s_i$ the derivative of a response with respect to that logarithm. The response is taken to change by
#
# $$ \sum_{i \,:\, s_i > 0} s_i \, \frac{e^{a_i t_i} - 1}{a_i}
#    + \sum_{i \,:\, s_i < 0} s_i \, \frac{1 - e^{-a_i t_i}}{a_i} . $$
#
# With the curvature $a_i = 1$, the first kind of term is linear in the size and the second is linear in its
# reciprocal. As $a_i$ goes to zero, both become a plane in the logarithms. Each $a_i$ starts at 0.5.
# It grows when its variable turns round, which damps an oscillation, and shrinks when the variable keeps
# its direction. Every term is convex and has one variable, so the approximate problem is solved through
# its Lagrange multipliers, even with a thousand variables. Each step aims inside the limits by half of the
# last step's error, so that feasible designs turn up early. Up to 150 variables, SQP then adds the last
# digits.
#
# Listed numbers take part too. After each step, a local search on the linear model chooses among the six
# values nearest to each variable's target. If the chosen design turns out to break a limit, the tangent
# plane of that limit stays in the model for the next four steps. Such a *cutting plane* keeps the search
# from repeating its mistake. {doc}`gradients` measures what all this saves.
#
# ## Discrete variables: a search on models
#
# *`move_model.py`, `discrete.py`.* Rounding seldom gives the lightest design, and a catalogue of sections has no
# gradient at all. Sorted by area, it jumps between deep, stiff sections and squat, weak ones.

# %% tags=["remove-input"]
drawing, curves = figures.catalogue()
report.figure(
    drawing,
    "What happens to the best known design of `frame_135` as the beams of its second floor take "
    "71 successive sections of the catalogue. A design above the dotted line is infeasible.",
    alt="The largest ratio zigzags up and down from one shape to the next while the weight grows.",
    data=curves,
)

# %% tags=["remove-cell"]
report.headline(
    "The largest ratio zigzags up and down from one shape to the next while the weight grows.",
    (np.diff(curves["weight"]) >= 0).all(),
    0.3 < np.mean(np.diff(curves["worst"]) > 0) < 0.7,
)

# %% [markdown]
# So `auto` learns what each *value* does. It fits a Gaussian process, that is a {term}`kriging` model, to each constraint that matters,
# from the 160 nearest designs in memory. Like the network of {doc}`Papadrakakis 1998
# </book/papadrakakis1998>` this predicts a response without an analysis, but it is refitted as the
# search goes, unlike the paper's, and it estimates its own error. Let two designs $\mathbf{x}$ and $\mathbf{x}'$ have the
# logarithmic positions $\mathbf{t}$ and $\mathbf{t}'$, counted from the current design. The {term}`kernel`, which is the covariance of their responses, is
#
# $$ k = 0.3\, \mathbf{t}^\mathsf{T} \mathbf{t}' + \exp \Big( -0.1\, \lVert \mathbf{t} - \mathbf{t}' \rVert^2 - \sum_{i \,:\, x_i \ne x'_i} r_i \Big) . $$
#
# The first term is the plane. The second lets it bend, and lets each listed value depart from that trend by
# itself: $r_i$ is 0.03 for names and 0.002 for numbers.
#
# The model gives a mean and a standard deviation for about 240 moves of one variable each. Moves are chained,
# each time by the one that most raises
#
# $$ \text{weight saved} \times \text{chance of being feasible} , $$
#
# and only the best chain is analysed. That is how it finds a trade, such as lighter beams paid for by
# a stiffer column, which no single move would reveal. The chance plays the part of the classifier in
# {doc}`Rosso 2021 </book/rosso2021>`, but here a hopeless design costs no analysis.
#
# ## The rest of the budget
#
# *`strategy.py`, `differential.py`.* A descent can crawl along a kink for hundreds of analyses, while a
# better optimum lies elsewhere. So it *pauses* when three steps together have gained less than 0.1 % in the
# objective and less than 30 % in the violation. It is dropped when its next step promises less than a
# hundredth of what it lags behind the best design.
#
# When the first descent has ended or paused, five tactics take turns, each with a share of the analyses.
# A turn that improves the best design counts only a fifth of its analyses against that share, so a successful tactic gets more turns.
#
# | Tactic | What it does | Good against |
# |---|---|---|
# | resume | Goes on with a paused descent, if it is in the lead | a long, narrow valley |
# | hop | Throws a few variables of the best design elsewhere, and descends | a better optimum nearby |
# | restart | Descends from a random design | a better optimum far away |
# | blur | Descends with long differences, if all variables are real | noise, steps and ripples |
# | breed | Makes a generation of differential evolution, but not early in a run | kinks and many optima |
#
# The tries for a feasible design, the landings, the test for noise, the rounding inside the quadratic model and the pauses
# are the *safeguards*. They cost a few analyses on a smooth problem. What remains without them is the *plain search*,
# which `so.minimize(problem, safeguards=False)` runs.
#
# ## Does it meet its goals?
#
# The goals were set before the method was written. For the three frames and the Warren truss they ask
# for a design about as light as the paper's best or lighter, in no more analyses. For the shell the goal
# is 0.5 % above the optimum, which is known from an enumeration of the laminates. For the last four it is 0.01 % above the optimum, in the analyses
# that SLSQP needed in an early trial. A run stops at its first feasible design that reaches
# the goal. We count a goal as met if the median run reaches it within the analyses allowed.

# %% tags=["hide-input"]
best = {name: record.objective for name, record in records().items()}
goals = {
    "frame_135": (1235, 36.5),
    "six_storey_frame": (281, 810.0),
    "twenty_storey_frame": (1566, 5200.0),
    "warren_truss": (2000, 3.075),
    "lattice_shell": (5000, 1.005 * best["lattice_shell"]),
    "spring": (127, 1.0001 * best["spring"]),
    "pressure_vessel": (48, 1.0001 * best["pressure_vessel"]),
    "welded_beam": (60, 1.0001 * best["welded_beam"]),
    "ten_bar_truss": (110, 1.0001 * best["ten_bar_truss"]),
}
goals = {name: (max(n * budget_percent // 100, 1), goal) for name, (n, goal) in goals.items()}
rows = tables.show_goals(goals, seeds)

# %% tags=["remove-cell"]
report.headline(
    "It meets all nine goals that we set for it, most of them in a small part of the analyses allowed.",
    sum(row["met"] for row in rows.values()) == 9,
    sum(r["median analyses needed"].value < r["analyses allowed"] / 4 for r in rows.values()) >= 5,
)
report.headline(
    "The closest calls are the ten-bar truss and `frame_135`. On both, some runs miss.",
    {n for n, row in rows.items() if row["share of runs in time"].value < 1}
    == {"ten_bar_truss", "frame_135"},
)
report.headline(
    "about 600 bring it within 5 %",
    goals["frame_135"][1] <= 1.05 * best["frame_135"],
    500 < rows["frame_135"]["median analyses needed"].value < 700,
)

# %% [markdown]
# The closest calls are the ten-bar truss and `frame_135`. On both, some runs miss. On the truss the interval of the
# share of runs in time includes one half, so other seeds could reverse that verdict.
#
# ## What the safeguards buy
#
# These six cases are those for which the safeguards were written. The ten-bar truss here returns only six
# digits of its weight and of each stress ratio, as a program's printed output would. A run's {term}`gap` is the share by
# which it ends above the {term}`record`, the best design known.

# %% tags=["hide-input"]
ten_bar = so.problems.get("ten_bar_truss")


def six_digits(x):
    weight, g = ten_bar.analyse(x)
    return float(f"{weight:.6g}"), [float(f"{1 + v:.6g}") - 1 for v in g]


shapes = GROUPS["continuous, meshed shapes"][1]
cases = {"rounded ten_bar_truss": so.Problem(six_digits, ten_bar.variables), "truss_18": "truss_18"}
budgets = dict(zip(cases, (200, 600), strict=True)) | dict.fromkeys(shapes, 80)
budgets = {name: max(n * budget_percent // 100, 2) for name, n in budgets.items()}
variants = {"with": so.methods.Auto(), "without": so.methods.Auto(safeguards=False)}
trial = compare(variants, cases | {s: s for s in shapes}, min(seeds, 10), max_analyses=budgets)
trial.references["rounded ten_bar_truss"] = best["ten_bar_truss"]
gaps = {(name, v): trial.gaps(name, v) for name in budgets for v in variants}
rows = {
    f"{name}, {v}": {
        "analyses": budgets[name],
        "feasible": report.OneRun(np.isfinite(gap).sum()),
        "within 1 %": report.OneRun(np.sum(gap <= 0.01)),
        "median gap, %": or_none(100 * np.median(gap)),
    }
    for (name, v), gap in gaps.items()
}
report.show(f"Of {min(seeds, 10)} runs, with and without the safeguards", rows, "z.2f")

# %% tags=["remove-cell"]
report.headline(
    "With the safeguards every run ends feasible.",
    *(np.isfinite(gaps[name, "with"]).all() for name in budgets),
)
report.headline(
    "On the two trusses the median run is within 1 % of the record",
    np.mean(gaps["rounded ten_bar_truss", "with"] <= 0.01) >= 0.9,
    np.median(gaps["truss_18", "with"]) <= 0.01,
)

# %% [markdown]
# With the safeguards every run ends feasible. On the two trusses the median run is within 1 % of the record;
# a gap of *none* means that at least half of the runs found nothing feasible. On `connecting_rod_4` the safeguards
# bring no gain.
#
# (comparison-seen)=
# ## What it has seen
#
# Both tables report on problems that `auto` was developed on, so they flatter it, as a training error flatters a model. We divided the problems
# before the first run.
#
# - **Seen:** the nine problems above, from other seeds. Also the vessel, the spring and the ten-bar truss
#   with constraints in raw units, the vessel with listed plates, the ten-bar truss with displacement
#   limits and listed areas, a stepped cantilever of 8 to 100 variables, the functions of Rosenbrock and
#   Rastrigin, bowls with noise, steps or whole numbers, and the small problems of the unit tests.
# - **Unseen by the plain search:** `sickle`, `himmelblau`, `supported_beam`, both rods and both plates, in
#   {doc}`head_to_head`; and the ten new problems of {doc}`unseen`. We knew their statements, but ran the
#   plain search on them only once it was finished.
# - **Seen by the safeguards:** nearly all of these. The safeguards were written because the plain search
#   failed on the rods, the plates, `truss_18` and rounded responses, and we checked on the other problems
#   that they do little harm. So no problem of this chapter is a blind test of them.
