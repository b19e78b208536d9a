# %% [markdown]
# # Stating a design problem
#
# An analysis answers the question "how does this structure behave?" Design asks the reverse: "of
# all structures that behave well enough, which is the lightest?" In this chapter we turn that
# question into a function that a computer can call, on a truss so small that we can draw every
# possible design.
#
# The picture holds the lesson of the chapter: **the best design lies on the edge of failure**, here
# where two limits meet. You will learn to
#
# - state a design problem by its variables, its objective and its constraints;
# - write its analysis as a Python function, and hand that to an optimizer;
# - find the feasible set and the active constraints in a drawing of the design space;
# - check an optimizer's answer by hand.
#
# You need statics and a little NumPy.
#
# ## Two bars and a load
#
# Two steel tubes lean against each other and carry a load $P$ at their apex. The half span $b$ is
# given, and so is the wall thickness $t$ of the tubes. We may choose their mean diameter $d$ and the
# height $h$ of the apex. These two are our {term}`design variables <design variable>`.

# %%
import numpy as np

import structopt as so
from structopt import report
from structopt.chapters.course import figures

report.setup()

# %% tags=["hide-input"]
report.figure(
    figures.two_bar_sketch(),
    "The two-bar truss, and the section of a tube.",
    alt="Two bars rise from supports 2b apart to an apex at height h, which carries a load P. "
    "Each is a tube of diameter d and wall t.",
    data={},
)

# %% [markdown]
# | Symbol | Meaning | Value |
# | --- | --- | --- |
# | $d$ | the mean diameter of the tubes | 30 to 150 mm |
# | $h$ | the height of the apex | 500 to 3500 mm |
# | $P$ | the load | 300 kN |
# | $b$, $t$ | the half span, and the wall thickness | 2000 mm, 4 mm |
# | $E$, $\rho$ | Young's modulus, and the density | 210,000 MPa, 7850 kg/m³ |
# | $\sigma_a$ | the allowable stress | 250 MPa |
# | $\delta_a$ | the allowable *sag*, or downward deflection of the apex | 8 mm |
#
# Each bar has the length $L = \sqrt{b^2 + h^2}$ and the area $A = \pi d t$, so the truss has the mass
#
# $$ f = 2 \rho A L . $$
#
# Vertical equilibrium of the apex gives the compressive force in a bar, $PL / (2h)$. Divided by the area,
# that is the size of the stress $\sigma$. Three things can go wrong, each when a *demand* exceeds a
# *capacity*.
#
# | What goes wrong | Demand | Capacity |
# | --- | --- | --- |
# | The steel yields | the stress, $\lvert\sigma\rvert = PL / (2hA)$ | the allowable stress $\sigma_a$ |
# | A bar {term}`buckles <buckling>` | the same stress | Euler's buckling stress, $\sigma_E = \pi^2 E / s^2$ |
# | The apex sags too far | the sag, $\delta = \lvert\sigma\rvert L^2 / (Eh)$ | the allowable sag $\delta_a$ |
#
# Here $s = L / r$ is the bar's **slenderness**, its length over the *radius of gyration* $r$ of its
# section. A thin tube has $r = d / \sqrt8$, so that $\sigma_E = \pi^2 E d^2 / (8L^2)$.
#
# A low truss has short bars but large forces. A tall one has small forces but long bars, which
# buckle. Somewhere between lies the best height.
#
# ## The analysis as a function
#
# A demand divided by its capacity is a {term}`utilisation`. We subtract one from each, and get three
# {term}`constraints <constraint>`, which we also call *limits*:
#
# $$
# g_1 = \frac{\lvert\sigma\rvert}{\sigma_a} - 1, \qquad
# g_2 = \frac{\lvert\sigma\rvert}{\sigma_E} - 1, \qquad
# g_3 = \frac{\delta}{\delta_a} - 1 .
# $$ (course-two-bar-limits)
#
# Such a $g$ has no units, is met when $g \le 0$, and is easy to read: $g = 0.1$ is an overload of 10 %.
# Our problem is to find the $d$ and $h$ of least mass $f$ that meet all three. The function below takes a
# design, and returns its mass and its three $g$.

# %%
P, b, t = 300e3, 2000.0, 4.0  # N, mm, mm
E, density = 210e3, 7.85e-6  # MPa, kg/mm³


def analyse(x, allowable=250.0, sag_limit=8.0):
    d, h = x
    length, area = np.hypot(b, h), np.pi * d * t
    stress = P * length / (2 * h * area)
    euler = np.pi**2 * E * d**2 / (8 * length**2)
    sag = stress * length**2 / (E * h)
    mass = 2 * density * area * length
    return mass, [stress / allowable - 1, stress / euler - 1, sag / sag_limit - 1]


# %% [markdown]
# A `Problem` joins the function to the variables and their {term}`bounds`.

# %%
variables = [so.Real(30, 150, "diameter", "mm"), so.Real(500, 3500, "height", "mm")]
limits = ["stress", "buckling", "sag"]
problem = so.Problem(analyse, variables, unit="kg", constraint_names=limits)

# %% [markdown]
# Before any optimizer runs, try some designs by hand. Add a fourth to these three, and see how light
# you can get with no positive $g$. Such a design is called *feasible*. (`report.show` lays out a
# dictionary as a table; in your own work, `print` will do.)

# %%
guesses = {"A": [130, 3000], "B": [60, 2500], "C": [100, 800]}
rows = {}
for name, x in guesses.items():
    check = problem.evaluate(x)
    g = dict(zip(limits, check.constraints, strict=True))
    rows[name] = {
        "d, mm": x[0],
        "h, mm": x[1],
        "mass, kg": check.objective,
        **g,
        "feasible": check.feasible,
    }
report.show("Three guesses", rows, ".3g")

# %% tags=["remove-cell"]
report.headline(
    "A is safe but wasteful, B buckles badly, and C yields and sags.",
    rows["A"]["feasible"],
    max(rows["A"][limit] for limit in limits) < -0.5,
    rows["B"]["buckling"] > 1,
    rows["C"]["stress"] > 0,
    rows["C"]["sag"] > 0,
)

# %% [markdown]
# A is safe but wasteful, B buckles badly, and C yields and sags.
#
# (course-design-space)=
# ## The design space
#
# With two variables, a design is a point in a plane, the **design space**. We can afford to analyse
# a dense grid of such points, and draw the results.

# %% tags=["hide-input"]
report.figure(
    figures.design_space(problem, guesses),
    "Every design of the two-bar truss, with three guesses. Thin lines join designs of equal mass, "
    "in kg. On each coloured line, one constraint has *g* = 0.",
    alt="The white feasible region is a wedge that opens towards large diameters. Its tip, where "
    "the stress and buckling limits cross, is its lightest design.",
    data={name: problem.evaluate(x).constraints for name, x in guesses.items()},
)

# %% [markdown]
# The white region is the {term}`feasible set`. Start at A and walk towards lower mass. You meet the
# buckling limit, slide along it, and come to rest where it crosses the stress limit. Those two
# constraints are {term}`active <active constraint>` there: they hold with equality. The sag limit is inactive, and
# dropping it would change nothing.
#
# This is the rule in structures. Material can be taken away until something is about to fail, so
# an optimizer spends its time on the boundary of the feasible set.
#
# ## The general form
#
# Every problem in this book reads
#
# $$
# \begin{aligned}
# \text{minimize} \quad & f(\mathbf{x}) \\
# \text{subject to} \quad & g_j(\mathbf{x}) \le 0, && j = 1, \dots, m, \\
# & x_i \in X_i, && i = 1, \dots, n .
# \end{aligned}
# $$ (course-problem)
#
# The **design** $\mathbf{x}$ holds the $n$ design variables $x_i$. The function $f$ is the
# {term}`objective`, and the $g_j$ are the $m$ constraints. Computing $f$ and all $g_j$ for one design is
# one {term}`analysis`. The set $X_i$ holds the values that $x_i$ may take. It is of one of three kinds,
# and the kind decides which methods can be used.
#
# | Kind | Example | In code |
# | --- | --- | --- |
# | *Continuous*: an interval | a height | `so.Real(500, 3500)` |
# | *Integer*: whole numbers | a number of bolts | `so.Integer(2, 7)` |
# | *Discrete*: a list, or *catalogue* | tubes in stock | `so.Choice([76.1, 88.9, 101.6])` |
#
# Engineers also sort problems by what the variables do. Choosing our diameter is
# {term}`sizing optimization`, and choosing our height is {term}`shape optimization`. *Topology
# optimization*, the choice of which members exist at all, is outside this book.
#
# ## Letting an optimizer walk
#
# The {term}`gradient` of a function is the vector of its derivatives with respect to all the variables.
# {term}`Sequential quadratic programming <sequential quadratic programming>` (SQP) computes the gradients
# of $f$ and the $g_j$, steps to the optimum of a simple model with those gradients, and repeats.
#
# Our function is a {term}`black box` to the optimizer: it returns values, but no derivatives. So each
# derivative is estimated by a {term}`finite difference`, from one more analysis after a tiny step in that
# variable. We start SciPy's version of SQP, called SLSQP, at A, and listen in on the designs that it asks
# for.

# %%
visited = []


def overheard(x):
    visited.append(x)
    return analyse(x)


result = so.minimize(so.Problem(overheard, variables), "slsqp", start=guesses["A"])

# %% tags=["hide-input"]
report.figure(
    figures.design_space(problem, {"A": guesses["A"], "optimum": result.x}, visited),
    f"SLSQP ends at *d* = {result.x[0]:.1f} mm and *h* = {result.x[1]:.0f} mm, with "
    f"{result.objective:.2f} kg, after {result.n_analyses} analyses. Most dots hide three: the "
    "design itself, and one tiny step in each variable for the finite differences.",
    alt="A path leaps from A into the infeasible region, and returns in shrinking steps to the "
    "tip of the feasible wedge.",
    data={},
)

# %% tags=["remove-cell"]
report.show("SLSQP from A", {"design": result.x, "mass": result.objective}, rtol=1e-4)
report.headline(
    "**the best design lies on the edge of failure**, here where two limits meet",
    *(abs(result.constraints[:2]) < 1e-5),
    result.constraints[2] < -0.01,
)
report.headline(
    "A path leaps from A into the infeasible region",
    problem.evaluate(visited[0]).feasible,
    any(max(analyse(design)[1]) > 0.1 for design in visited),
)

# %% [markdown]
# The optimizer never saw our picture. It knows only the designs that it paid for, and it is quite
# willing to pass through infeasible ones.
#
# Never take an optimizer's word if you can check it. The picture says that
# $\lvert\sigma\rvert = \sigma_a = \sigma_E$ at the optimum. The second equation fixes the slenderness $s$,
# and with it the ratio of $d$ to $L$. The length then cancels from the first equation, which gives the
# height:
#
# $$
# s = \pi \sqrt{\frac{E}{\sigma_a}}, \qquad
# d = \frac{\sqrt8\, L}{s}, \qquad
# h = \frac{P s}{2 \sqrt8\, \pi t \sigma_a} .
# $$ (course-corner)

# %%
slenderness = np.pi * np.sqrt(E / 250)
height = P * slenderness / (2 * np.sqrt(8) * np.pi * t * 250)
by_hand = [np.sqrt(8) * np.hypot(b, height) / slenderness, height]
answers = {
    name: {"d, mm": round(d, 2), "h, mm": round(h, 1), "mass, kg": round(analyse([d, h])[0], 2)}
    for name, (d, h) in {"by hand": by_hand, "SLSQP": result.x}.items()
}
report.show("The optimum, twice", answers)

# %% tags=["remove-cell"]
report.headline(
    "The two agree, and the bars have a slenderness of 91.",
    np.allclose(by_hand, result.x, rtol=1e-4),
    round(slenderness) == 91,
)

# %% [markdown]
# The two agree, and the bars have a slenderness of 91.
#
# ## What the picture hides
#
# Our picture took 8100 analyses, 90 along each axis. The same grid over ten variables would take
# $90^{10}$, more than $10^{19}$. Real problems cannot be drawn, and their analyses are not five
# lines of algebra. {doc}`The next chapter <stiffness>` shows what they are, and what they cost.
#
# ```{warning}
# An optimizer exploits whatever the model leaves out. Ours knows nothing of crooked tubes, of local
# buckling of the wall, or of the apex falling sideways. And a bar that yields and buckles at the same
# load is the most sensitive to imperfections. An optimum is only as safe as its list of constraints.
# ```
#
# ## Summary
#
# - A design problem consists of variables with their bounds, an objective, and constraints. One analysis
#   computes the objective and all constraints of one design.
# - Write each constraint as demand over capacity, less one. It then has no units, and reads as an overload.
# - The lightest design lies on the boundary of the feasible set. The constraints that are active there
#   decide it, and the others could be dropped.
# - An optimizer sees only the designs that it analyses, and only the constraints that we wrote down. Check
#   its answer.
#
# ## Further reading
#
# - Martins and Ning, [Engineering Design Optimization](https://mdobook.github.io) (2021), is a whole course
#   on optimization for engineers, free online.
# - Meyer's lecture notes, [Structural Optimization](https://github.com/meyer-nils/structural_optimization),
#   open with sizing, shape and topology optimization side by side, and go on to treat all three.
# - {doc}`Optimality and gradients <optimality>` returns to this truss, and proves without a picture that
#   the corner is its optimum.
#
# ## Exercises
#
# ```{exercise} Without buckling
# :label: course-no-buckling
#
# Suppose that only the stress were limited, to 250 MPa. Show by hand that the best truss has $h = b$,
# whatever the load. Find its diameter and its mass, and use `analyse` to see how badly it would buckle.
# ```

# %% [markdown]
# ```{solution-start} course-no-buckling
# :class: dropdown
# ```
#
# The stress limit is active, so $A = PL / (2 h \sigma_a)$ and
# $f = (\rho P / \sigma_a)\,(b^2 + h^2) / h$. The derivative $1 - b^2/h^2$ vanishes at $h = b$: the
# bars stand at 45°. This truss is only a little lighter than the true optimum, and far from safe.


# %% tags=["answer"]
def stress_only():
    """Return three numbers: the diameter in mm, the mass in kg, and the g of buckling."""
    allowable = 250
    d = P * np.sqrt(2) / (2 * np.pi * t * allowable)
    mass, g = analyse([d, b])
    return d, mass, g[1]


# %% tags=["remove-input"]
found = dict(zip(("d, mm", "mass, kg", "g of buckling"), stress_only(), strict=True))
report.show("The best truss if only stress counted", found, ".4g")

# %% tags=["remove-cell"]
report.headline(
    "only a little lighter than the true optimum, and far from safe",
    0.95 < found["mass, kg"] / result.objective < 1,
    found["g of buckling"] > 0.5,
)

# %% tags=["check", "remove-cell"]
from structopt import lab


@lab.check(points=2, prose=2, vary={("to # MPa", "allowable = #"): [250, 280, 320, 350, 300]})
def _():
    from structopt.problems.course import two_bar

    allowable = 250
    d, mass, g = stress_only()
    right = 300e3 / np.sqrt(2) / allowable / (4 * np.pi)
    mistakes = {
        "The bars are inclined, so each carries more than half the load.": right / np.sqrt(2),
        "Two bars share the load.": 2 * right,
        "That is the area. Return the diameter of the tube that has it.": 4 * np.pi * right,
    }
    lab.expect(d, right, "With this diameter the stress is not at its limit.", mistakes)
    f, limits = two_bar().analyse(np.array([right, 2000]))
    lab.expect(mass, f, "The diameter is right, but the mass is not.", {"Weigh both bars.": f / 2})
    mistakes = {"That is the utilisation, not g.": limits[1] + 1}
    lab.expect(g, limits[1], "Which of the three constraints is buckling?", mistakes, atol=2e-3)


# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise} A stiffer truss
# :label: course-stiffer
#
# The client allows only 4 mm of sag. Predict from the picture which constraints will be active, and
# whether the truss gets taller or lower, and give your reasons. Then build the problem from
# `lambda x: analyse(x, sag_limit=4)`, with the `limits` as its `constraint_names`, and solve it with SLSQP.
# You can draw it with `figures.design_space(your_problem)`.
# ```

# %% [markdown]
# ```{solution-start} course-stiffer
# :class: dropdown
# ```
#
# The sag line moves to the right and cuts off the old corner. The optimum climbs the buckling limit
# until it meets that line, so the truss gets taller, and the stress limit no longer matters.


# %% tags=["answer"]
def stiffer_truss():
    """Return the `so.Problem`, its optimum [d, h] in mm, and a list of the active limits' names."""
    stiffer = so.Problem(lambda x: analyse(x, sag_limit=4), variables, constraint_names=limits)
    best = so.minimize(stiffer, "slsqp", start=guesses["A"])
    active = [name for name, g in zip(limits, best.constraints, strict=True) if g > -1e-4]
    return stiffer, best.x, active


# %% tags=["remove-input"]
stiffer, stiff, active = stiffer_truss()
stiff = stiffer.evaluate(stiff)
report.figure(
    figures.design_space(stiffer, {"optimum": stiff.x}),
    f"With 4 mm of sag the optimum has *h* = {stiff.x[1]:.0f} mm and {stiff.objective:.2f} kg.",
    alt="The sag limit now bounds the feasible set, and the optimum is where it meets buckling.",
    data={"design": stiff.x, "mass": stiff.objective},
    rtol=1e-3,
)

# %% tags=["remove-cell"]
report.headline(
    "the truss gets taller, and the stress limit no longer matters",
    stiff.x[1] > result.x[1],
    stiff.constraints[0] < -0.01,
)
report.headline("the optimum is where it meets buckling", active == ["buckling", "sag"])


# %% tags=["check", "remove-cell"]
@lab.check(points=2, prose=1, vary={("# mm of sag", "sag_limit=#"): [4, 4.4, 4.2, 4.6, 4.3]})
def _():
    theirs, x, active = stiffer_truss()
    ours = so.Problem(lambda x: analyse(x, sag_limit=4), variables)
    hint = "Your problem's constraints are not those of the task. Which sag does it allow?"
    lab.expect(theirs.evaluate([90, 1800]).constraints, ours.evaluate([90, 1800]).constraints, hint)
    best = so.minimize(ours, "slsqp", start=[130, 3000])
    mistakes = {
        "That is the old optimum. Solve the new problem.": [78.356, 1537.0],
        "The diameter comes before the height.": best.x[::-1],
    }
    lab.expect(x, best.x, "The problem is right, but this is not its optimum.", mistakes, rtol=5e-3)
    hint = "A constraint is active if its g is zero at the optimum, apart from round-off."
    assert set(active) == {"buckling", "sag"}, hint


# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise} Tubes from stock
# :label: course-stock
#
# The yard stocks mean diameters of 56, 72, 85, 98 and 110 mm. Round the diameter of the chapter's optimum
# to the nearest of them, keep its height, and check the design; then round up. Finally find the best height
# for each stock tube, where one exists. (A variable whose two bounds are equal is fixed, and a result tells
# you whether it is `feasible`.) What goes wrong with each way of rounding?
# ```

# %% [markdown]
# ```{solution-start} course-stock
# :class: dropdown
# ```
#
# The nearest tube, 72 mm, is infeasible at any height. Rounding up is safe here, but leaves no limit
# active, and a lower truss of the same tube is lighter. Rounding is a guess, and it gets worse with
# more variables. That is why several of our papers search the catalogue itself.


# %% tags=["answer"]
def stock_masses():
    """Return the least feasible mass with each stock tube, in kg, from thinnest to thickest.

    The shape is (5,). Give `np.inf` for a tube that is infeasible at every height.
    """
    masses = []
    for d in [56, 72, 85, 98, 110]:
        one_tube = so.Problem(analyse, [so.Real(d, d), variables[1]])
        best = so.minimize(one_tube, "slsqp", start=[d, height])
        masses.append(best.objective if best.feasible else np.inf)
    return masses


# %% tags=["remove-input"]
rounded = {d: problem.evaluate([d, height]) for d in (72, 85)}
least = dict(zip((56, 72, 85, 98, 110), stock_masses(), strict=True))
masses = {f"rounded to {d}": r.objective if r.feasible else np.inf for d, r in rounded.items()}
masses |= {f"{d}, best height": mass for d, mass in least.items()}
rows = {
    name: {"feasible": mass < np.inf} | ({"kg": mass} if mass < np.inf else {})
    for name, mass in masses.items()
}
report.show("Designs from stock", rows, ".4g", rtol=1e-4)

# %% tags=["remove-cell"]
report.headline("The nearest tube, 72 mm, is infeasible at any height.", least[72] == np.inf)
report.headline(
    "Rounding up is safe here, but leaves no limit active, and a lower truss of the same tube is lighter.",
    rounded[85].constraints.max() < -0.01,
    least[85] < rounded[85].objective,
)


# %% tags=["check", "remove-cell"]
@lab.check(
    points=2,
    prose=1,
    vary={
        ("#1, #2, #3, #4 and #5 mm", "[#1, #2, #3, #4, #5]"): [
            (56, 72, 85, 98, 110),
            (60, 74, 88, 100, 115),
            (52, 75, 83, 95, 120),
            (63, 73, 90, 104, 125),
            (58, 76, 82, 93, 108),
        ]
    },
)
def _():
    from structopt.problems.course import two_bar

    masses, right, unmoved = stock_masses(), [], []
    for d in [56, 72, 85, 98, 110]:
        f, g = two_bar().analyse_many(np.linspace([d, 500], [d, 3500], 15_001))
        right.append(f[g.max(axis=1) <= 0].min(initial=np.inf))
        at = two_bar().evaluate([d, 1537.04])
        unmoved.append(at.objective if at.feasible else np.inf)
    hint = "An optimizer returns a design even if it has found no feasible one. Ask it which."
    assert np.shape(masses) != (5,) or not np.isfinite(masses).all(), hint
    mistakes = {"These trusses keep the old height. Optimize it for each tube.": unmoved}
    lab.expect(masses, right, "Fix the diameter, and let only the height vary.", mistakes)


# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise} Is stronger steel worth it?
# :label: course-stronger
#
# With 8 mm of sag allowed, plot the optimal mass against the allowable stress, from 150 to 500 MPa. Beyond
# what strength does better steel save nothing, and why? Does the corner of {eq}`course-corner` stay the
# optimum throughout?
# ```

# %% [markdown]
# ```{solution-start} course-stronger
# :class: dropdown
# ```
#
# Buckling and sag depend on $E$, which is the same for all steels. As the strength rises, the corner
# slides down the buckling limit until it meets the sag limit. From there on the stress is inactive and
# the curve is flat. The corner fails for weak steel too: when {eq}`course-corner` gives $h > b$, the 45°
# truss of the first exercise does not buckle, and is lighter.


# %% tags=["answer"]
def optimal_mass(allowable):
    """Return the mass of the lightest truss in kg, for one allowable stress in MPa."""
    steel = so.Problem(lambda x: analyse(x, allowable, sag_limit=8), variables)
    return so.minimize(steel, "slsqp", start=guesses["A"]).objective


# %%
strengths = np.arange(150, 501, 10)
masses = np.array([optimal_mass(allowable) for allowable in strengths])

# %% tags=["remove-input"]
enough = strengths[np.argmax(masses < masses[-1] + 1e-3)]
drawing, axes = report.subplots(size=(6, 3))
axes.plot(strengths, masses, ".-")
axes.set(xlabel="allowable stress (MPa)", ylabel="optimal mass (kg)")
report.figure(
    drawing,
    f"From {enough} MPa on, the stress limit is inactive and the mass stays {masses[-1]:.1f} kg.",
    alt="The optimal mass falls with the strength of the steel, and then stays constant.",
    data={"masses": masses, "enough": enough},
    rtol=1e-4,
)

# %% tags=["remove-cell"]
report.headline(
    "The optimal mass falls with the strength of the steel, and then stays constant.",
    (np.diff(masses[strengths <= enough]) < 0).all(),
    np.ptp(masses[strengths >= enough]) < 0.01,
)


# %% tags=["check", "remove-cell"]
@lab.check(points=2, prose=2, vary={("# mm of sag", "sag_limit=#"): [8, 6, 7, 6.5, 5.5]})
def _():
    def corner(allowable):
        s = np.pi * np.sqrt(210e3 / (8 * allowable))
        h = 300e3 * s / (8 * np.pi * allowable)
        return analyse([np.hypot(2000, h) / s, h])[0]

    def optimum(allowable):
        steel = so.Problem(lambda x: analyse(x, allowable, sag_limit=8), variables)
        return so.minimize(steel, "slsqp", start=[130, 3000]).objective

    strengths = [150, 250, 500]
    found = [optimal_mass(allowable) for allowable in strengths]
    mistakes = {
        "The mass does not change. Does `allowable` reach the analysis?": [optimum(250)] * 3,
        "The corner is not always the optimum. Let SLSQP search.": list(map(corner, strengths)),
    }
    hint = "Give `analyse` both the allowable stress and the allowed sag of the task."
    lab.expect(found, list(map(optimum, strengths)), hint, mistakes)


# %% [markdown]
# ```{solution-end}
# ```
