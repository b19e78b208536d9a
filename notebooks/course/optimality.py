# %% [markdown]
# # Optimality and gradients
#
# In {doc}`the first chapter <design_problem>` we recognized the best truss by looking at a picture. With
# ten variables there is no picture. How can we tell that a design is optimal, and if it is not, which
# way should we go? Gradients answer both questions.
#
# The lesson of this chapter is that **at an optimum the gradients balance, like forces at a joint**. A
# structure gives us those gradients for little more than the cost of its analysis, and the fastest
# methods for smooth problems are ways to reach that balance. You will learn to
#
# - test a design with the Karush–Kuhn–Tucker conditions, and read its Lagrange multipliers;
# - say when convexity makes a local optimum the global one;
# - explain why a fully stressed design need not be the lightest;
# - compute gradients by finite differences, and by the direct and the adjoint method;
# - write the method of moving asymptotes, and take a step of sequential quadratic programming.
#
# You need partial derivatives, Taylor's formula and {doc}`the stiffness method <stiffness>`. All variables
# in this chapter are real numbers, and all functions are smooth. The chapter takes two sittings; a good
# place to break is before {ref}`course-sensitivities`.

# %%
import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.optimize import minimize, nnls

import structopt as so
from structopt import report
from structopt.chapters.course import figures
from structopt.mechanics import Truss
from structopt.problems.course import two_bar
from structopt.problems.ten_bar import ALLOWABLE, TRUSS
from structopt.report.drawing import arrow, draw_truss, label

report.setup()

# %% [markdown]
# (course-kkt)=
# ## When is a design optimal?
#
# A feasible design is a {term}`local optimum` if no feasible design near it has a lower objective $f$. It is
# the **global optimum** if none at all has. The first can be tested on the spot, with derivatives.
#
# The {term}`gradient` $\nabla f$ is the column of the partial derivatives $\partial f / \partial x_i$. It
# points uphill, at right angles to the contours of $f$. By Taylor's formula, a small step
# $\Delta\mathbf{x}$ changes $f$ by $\nabla f^\mathsf{T} \Delta\mathbf{x}$, and each constraint $g_j$
# likewise. A constraint with $g_j < 0$ survives any small step, so only the {term}`active <active constraint>` ones, with
# $g_j = 0$, can be in our way. A step thus improves the design if
#
# $$
# \begin{aligned}
# \nabla f^\mathsf{T} \Delta\mathbf{x} &< 0, \\
# \nabla g_j^\mathsf{T} \Delta\mathbf{x} &\le 0 \quad \text{for each active } j .
# \end{aligned}
# $$ (course-improving)
#
# To find such a step, think of the design as a ball. The objective pulls it downhill with the force
# $-\nabla f$. Each active constraint is a smooth wall, which pushes back with a force
# $-\lambda_j \nabla g_j$. The number $\lambda_j$ is the constraint's {term}`Lagrange multiplier`. A wall cannot
# pull, so $\lambda_j \ge 0$. The force that is left over is the **residual**
#
# $$ \mathbf{r} = -\nabla f - \sum_{j \text{ active}} \lambda_j \nabla g_j . $$ (course-residual)
#
# The figure of the two-bar truss below shows these forces. Choose the multipliers that make $\mathbf{r}$ as
# short as possible. Its squared length changes with each of them at the rate
#
# $$ \frac{\partial (\mathbf{r}^\mathsf{T} \mathbf{r})}{\partial \lambda_j} = -2\, \nabla g_j^\mathsf{T} \mathbf{r} . $$
#
# At the shortest $\mathbf{r}$ this rate is not negative, or we would raise $\lambda_j$. So
# $\nabla g_j^\mathsf{T} \mathbf{r} \le 0$ for each active $j$. Where $\lambda_j > 0$ the rate is not positive
# either, or we would lower $\lambda_j$. So each product $\lambda_j \nabla g_j^\mathsf{T} \mathbf{r}$ is zero.
# Now multiply {eq}`course-residual` by $\mathbf{r}^\mathsf{T}$:
#
# $$
# \mathbf{r}^\mathsf{T} \mathbf{r}
# = -\nabla f^\mathsf{T} \mathbf{r} - \sum_{j \text{ active}} \lambda_j \nabla g_j^\mathsf{T} \mathbf{r}
# = -\nabla f^\mathsf{T} \mathbf{r} .
# $$
#
# Unless $\mathbf{r}$ is zero, $\nabla f^\mathsf{T} \mathbf{r}$ is thus negative. A small step along
# $\mathbf{r}$ satisfies both lines of {eq}`course-improving`: the ball rolls that way.
#
# At an optimum, then, the residual must vanish. If we give the inactive constraints the multiplier zero,
# we can write this for all $m$ constraints at once, as the **Karush–Kuhn–Tucker** or {term}`KKT conditions`:
#
# $$
# \begin{gathered}
# \nabla f + \sum_{j=1}^{m} \lambda_j \nabla g_j = \mathbf{0}, \\
# g_j \le 0, \quad \lambda_j \ge 0, \quad \lambda_j\, g_j = 0 .
# \end{gathered}
# $$ (course-kkt-conditions)
#
# The first line is called **stationarity**. The last condition, **complementary slackness**, says that a
# wall pushes only if the ball touches it. A bound counts as one more constraint, such as
# $x_i^\text{lower} - x_i \le 0$. The sum
#
# $$ \mathcal{L}(\mathbf{x}, \boldsymbol{\lambda}) = f(\mathbf{x}) + \sum_{j=1}^{m} \lambda_j\, g_j(\mathbf{x}) $$ (course-lagrangian)
#
# is the **Lagrangian**, and stationarity says that its gradient with respect to $\mathbf{x}$ is zero.
#
# ```{note}
# We have replaced curved walls by their tangents. That is safe if the gradients of the active constraints
# are linearly independent. Such an assumption is called a *constraint qualification*. Without one, an
# optimum may have no multipliers, as where two walls meet in a horn-shaped tip with one common tangent:
# neither can push along that tangent.
# ```
#
# ### The two-bar truss
#
# The truss has the variables $d$ and $h$, the half span $b$, and bars of length $L = \sqrt{b^2 + h^2}$. Its
# mass and its three {term}`utilisations <utilisation>` $1 + g_j$ are products of powers, so the gradients are simplest in
# logarithms. We minimize $\ln f$ subject to $\ln(1 + g_j) \le 0$, with the variables $\ln d$ and $\ln h$. That
# is the same problem, and it has no units. In this section, $\nabla f$ and $\nabla g_j$ mean the gradients of those
# logarithms; a logarithm is zero just where its $g_j$ is, so the same constraints are active. The derivative of $\ln L$ with respect to $\ln h$ is
# $S = h^2 / L^2$, the squared sine of the bars' angle to the horizontal, which gives this table.
#
# | Quantity | Proportional to | Derivative of its logarithm with respect to $\ln d$ | With respect to $\ln h$ |
# | --- | --- | --- | --- |
# | mass | $d L$ | $1$ | $S$ |
# | stress | $L / (d h)$ | $-1$ | $S - 1$ |
# | buckling | $L^3 / (d^3 h)$ | $-3$ | $3S - 1$ |
# | sag | $L^3 / (d h^2)$ | $-1$ | $3S - 2$ |
#
# Finding the shortest residual is a least-squares problem in unknowns that may not be negative, which
# SciPy's `nnls` solves. In all our code, `df` is the gradient of the objective, and `dg` has the gradient
# of one constraint in each row. We test two designs: the corner {eq}`course-corner`, and a taller truss
# on the buckling limit.


# %%
def balance(g, df, dg):
    """Return the multipliers that balance df best, and the residual."""
    active = g > -1e-4
    multipliers = np.zeros(len(g))
    if active.any():
        multipliers[active] = nnls(dg[active].T, -df)[0]
    return multipliers, -df - multipliers @ dg


def log_gradients(h):
    S = h**2 / (2000**2 + h**2)
    dg = [[-1, S - 1], [-3, 3 * S - 1], [-1, 3 * S - 2]]
    return np.array([1, S]), np.array(dg)


truss = two_bar()
designs = {"tall": [83.6512, 2400], "corner": [78.3555, 1537.04]}
rows = {}
for name, (d, h) in designs.items():
    g = truss.evaluate([d, h]).constraints
    multipliers, residual = balance(g, *log_gradients(h))
    rows[name] = dict(zip(truss.constraint_names, multipliers, strict=True))
    rows[name]["length of r"] = np.linalg.norm(residual)
report.show("The three multipliers, and the residual", rows, ".3f")

# %% tags=["hide-input"]
BLUE, RED, GREEN = (report.COLOURS[c] for c in ("blue", "red", "green"))
drawing, panels = report.subplots(1, 2, size=(6.4, 3.7), sharey=True)
offsets = np.stack(np.meshgrid(*[np.linspace(-0.3, 0.3, 61)] * 2))
for axes, (name, x) in zip(panels, designs.items(), strict=True):
    f, G = truss.analyse_many(x * np.exp(offsets.reshape(2, -1).T))
    f, G = f.reshape(61, 61), G.T.reshape(3, 61, 61)
    axes.contourf(*offsets, G.max(axis=0), [0, np.inf], colors=["0.9"])
    axes.contour(*offsets, np.log(f), 8, colors="0.6", linewidths=0.5)
    df, dg = log_gradients(x[1])
    multipliers, residual = balance(truss.evaluate(x).constraints, df, dg)
    forces = [(-df, r"$-\nabla f$", "black")]
    for j, (colour, dash) in enumerate([(BLUE, "-"), (RED, "--")]):
        style = {"colors": colour, "linestyles": dash, "linewidths": 1}
        axes.contour(*offsets, G[j], [0], **style)
        if name == "corner":
            limit = truss.constraint_names[j]
            axes.plot([], [], dash, color=colour, label=limit)
        text = rf"$-\lambda_{j + 1} \nabla g_{j + 1}$"
        forces.append((-multipliers[j] * dg[j], text, colour))
    for force, text, colour in [*forces, (residual, "$r$", GREEN)]:
        if (size := np.linalg.norm(force)) > 0.01:
            axes.arrow(0, 0, *(0.17 * force), width=0.004, color=colour)
            place = 0.17 * force + [0.085, 0.05] * force / size
            label(axes, place, text, colour)
    axes.plot(0, 0, "o", color="black", markerfacecolor="white")
    axes.set(title=name, xlabel=r"change of $\ln d$", aspect=1)
panels[0].set_ylabel(r"change of $\ln h$")
axes.fill([], [], color="0.9", label="infeasible")
drawing.legend(loc="outside upper center", ncols=3)
report.figure(
    drawing,
    "The forces on two designs, in logarithms. Thin lines join designs of "
    "equal mass. On the left one wall cannot balance the pull of the mass, "
    "and the residual *r* points along it. On the right two walls can.",
    alt="At the tall design, the pull of the mass and the push of the buckling "
    "limit leave a residual that points down along the limit. At the corner, "
    "the pushes of the stress and buckling limits cancel the pull.",
    data={"multipliers": multipliers},
)

# %% [markdown]
# The tall truss fails the test, and its residual tells us what to do: make it lower and a little thinner.
# At the corner the gradients balance. We can confirm that by hand. With the stress as constraint 1 and
# buckling as constraint 2, stationarity reads $1 = \lambda_1 + 3\lambda_2$ and
# $S = (1 - S)\,\lambda_1 + (1 - 3S)\,\lambda_2$. The solution is
#
# $$ \lambda_1 = 3S - \tfrac12, \qquad \lambda_2 = \tfrac12 - S , $$ (course-corner-multipliers)
#
# and $S = 0.3713$ gives the numbers in the table.
#
# These are the prices that we measured in {doc}`the chapter on constraints <constraints>`, by relaxing each
# limit and optimizing again. To see why, relax constraint $j$ to $g_j \le \varepsilon$. The optimum moves by
# some $\Delta\mathbf{x}$, which raises $g_j$ by $\varepsilon$ and keeps the other active constraints at zero.
# Multiply stationarity by that step:
#
# $$ \Delta f = \nabla f^\mathsf{T} \Delta\mathbf{x} = -\lambda_j\, \varepsilon . $$ (course-shadow-price)
#
# A multiplier thus has the unit of the objective. Here the objective is $\ln f$, whose change is the
# *relative* change of the mass, so we get the relative prices of {eq}`course-price`. One percent more
# allowable stress saves 0.61 % of the mass, and we know it without another optimization.

# %% tags=["remove-cell"]
tall, corner = (truss.evaluate(x) for x in designs.values())
found = np.array(list(rows["corner"].values()))
S = log_gradients(corner.x[1])[0][1]
report.headline(
    "At the corner the gradients balance.",
    found[3] < 1e-9,
    *(abs(corner.constraints[:2]) < 1e-4),
)
report.headline(
    "gives the numbers in the table",
    round(S, 4) == 0.3713,
    np.allclose(found[:3], [3 * S - 0.5, 0.5 - S, 0]),
)
residual = balance(tall.constraints, *log_gradients(2400))[1]
report.headline(
    "make it lower and a little thinner",
    abs(tall.constraints[1]) < 1e-4,
    residual[1] < 3 * residual[0] < 0,
)
saved = []
for slack in 1e-3 * np.eye(3):
    eased = so.Problem(
        lambda x, s=slack: (truss.analyse(x)[0], truss.analyse(x)[1] - s), truss.variables
    )
    saved.append(1 - so.minimize(eased, "slsqp", start=corner.x).objective / corner.objective)
report.headline(
    "These are the prices that we measured",
    np.allclose(1e3 * np.array(saved), found[:3], atol=0.01),
)
report.headline("saves 0.61 % of the mass", round(found[0], 2) == 0.61)

# %% [markdown]
# (course-convexity)=
# ## Convexity
#
# The KKT conditions are necessary, but they are not sufficient. A ball also rests on top of a hill, or in
# a shallow dip beside a deep one. Neither can happen on a surface that never curves downwards.
# A function is **convex** if the chord between any two points of its graph lies on or above the graph.
# Every tangent then lies on or below it: for any two designs $\mathbf{x}$ and $\mathbf{x}^*$,
#
# $$ f(\mathbf{x}) \ge f(\mathbf{x}^*) + \nabla f(\mathbf{x}^*)^\mathsf{T} (\mathbf{x} - \mathbf{x}^*) . $$ (course-convex)

# %% tags=["hide-input"]
drawing, (left, right) = report.subplots(1, 2, size=(6.4, 2.7))
t = np.linspace(0.3, 3, 100)
left.plot(t, 1 / t)
left.plot([0.4, 2.5], [2.5, 0.4], "o--", label="a chord")
left.plot(t[:58], 2 - t[:58], "-.", label="a tangent")
left.set(title="convex", xlabel="$x$", ylabel="$f$", xticks=[], yticks=[])
left.legend()
wavy = np.polynomial.Polynomial([0, 0.3, -2, 0, 1])
t, flat = np.linspace(-1.6, 1.5, 100), wavy.deriv().roots()
right.plot(t, wavy(t))
right.plot(flat, wavy(flat), "o", color="black")
for place, text in zip(flat, ("global", "maximum", "local"), strict=True):
    right.text(place, wavy(place) - 0.5, text, ha="center")
right.set(title="not convex", xlabel="$x$", xticks=[], yticks=[])
right.set_ylim(-2.1, 1.1)
report.figure(
    drawing,
    "Left: the convex function 1/*x*. Right: a function whose gradient is "
    "zero at three points, of which only one is the global minimum.",
    alt="The curve 1/x lies below its chord and above its tangent. A curve "
    "with two valleys is level at the bottom of each and on the hill between.",
    data={},
)

# %% [markdown]
# The usual test is on the **Hessian** $\nabla^2 f$, the matrix of second derivatives. The function is
# convex if that matrix is *positive semidefinite* everywhere, that is, has no negative eigenvalue. Linear
# functions are convex, and so is $1/x$ for $x > 0$. So is any sum of convex functions with positive factors,
# and any convex function of a linear function, such as $1 / (x_1 + x_2)$ for positive $x_i$.
#
# We have a {term}`convex problem` if $f$ and all $g_j$ are convex. **In a convex problem, every KKT point is a global
# optimum.** The proof is short. Let $\mathbf{x}^*$ be a KKT point with the multipliers
# $\boldsymbol{\lambda}$, and let $\mathbf{x}$ be any feasible design. Then
#
# $$
# \begin{aligned}
# f(\mathbf{x}) &\ge \mathcal{L}(\mathbf{x}, \boldsymbol{\lambda}) \\
# &\ge \mathcal{L}(\mathbf{x}^*, \boldsymbol{\lambda}) = f(\mathbf{x}^*) .
# \end{aligned}
# $$ (course-sufficient)
#
# The first step holds because no $\lambda_j g_j(\mathbf{x})$ is positive. The second is {eq}`course-convex`
# for the Lagrangian, which is convex and whose gradient is zero at $\mathbf{x}^*$. The last is complementary
# slackness.
#
# Convexity depends on the variables that we choose. In $\ln d$ and $\ln h$, each of our four logarithms is
# a linear function plus a positive multiple of $\ln L$. And $\ln L$ is convex, since its derivative $S$ rises
# with $\ln h$. So we have proved, without a picture, that the corner is the lightest two-bar truss.
#
# Most {term}`statically indeterminate` structures allow no such proof. There a method that follows gradients finds
# a local optimum, and we should run it from several starts. The last exercise has an example.
#
# (course-stress-ratio)=
# ## Fully stressed design
#
# Engineers had a test of optimality long before KKT: no material should be idle. In a
# {term}`fully stressed design`, each member reaches its allowable stress in at least one load case, or else has the smallest
# area allowed. The **stress-ratio method** looks for one by scaling each area $x_i$ with its own
# utilisation $1 + g_i$, and analysing again:
#
# $$ x_i \leftarrow \max\big(x_i^\text{lower},\; x_i\,(1 + g_i)\big) . $$ (course-resize)
#
# In a statically determinate truss the forces do not depend on the areas. Each stress limit is then just a
# lower bound on one area, and a single step gives the optimum. In an indeterminate truss,
# {ref}`an earlier exercise <course-fully-stressed>` saw the rule fail with bars of different strengths. It
# can also fail with a single material, and the KKT conditions show why.
#
# We take a new three-bar truss, with other angles and loads than in the chapter on stiffness. Its bars hang
# from a ceiling at the height $H$ above their joint, the outer ones at 45°. A load $P$ pulls
# along the line of one outer bar or, in a second load case, along the other. By symmetry, both outer bars
# get the area $x_1$ and the middle one $x_2$. We measure areas in units of $P / \sigma_a$, where $\sigma_a$
# is the allowable stress, lengths in units of $H$ and forces in units of $P$. A stress then comes out in
# units of $\sigma_a$, and so is its own utilisation. Both areas must lie between 0.1 and 2.
#
# By {eq}`course-bar`, a bar at the angle $\alpha$ to a direction adds $(EA / L) \cos^2\alpha$ to the joint's
# stiffness in that direction. Each outer bar has $L = \sqrt2$ and $\cos^2\alpha = 1/2$, and the middle bar acts
# only downwards. So the stiffnesses sideways and downwards are
#
# $$
# k_\text{side} = \frac{E x_1}{\sqrt2}, \qquad
# k_\text{down} = \frac{E x_1}{\sqrt2} + E x_2 = \frac{E s}{\sqrt2}, \qquad s = x_1 + \sqrt2\, x_2 .
# $$
#
# The load has the component $1/\sqrt2$ in each direction, so the joint moves by $u_\text{side} = 1 / (E x_1)$
# and $u_\text{down} = 1 / (E s)$. A stress is $E$ times the elongation over the length. The middle bar has the
# length 1 and lengthens by $u_\text{down}$, so its stress is $1/s$. The outer bar in line with the load has the
# length $\sqrt2$ and lengthens by $(u_\text{side} + u_\text{down}) / \sqrt2$, so its stress is
# $(1/x_1 + 1/s) / 2$. The other outer bar has the difference in the place of the sum, and never governs. The
# volume and the two stress limits are thus
#
# $$
# \begin{gathered}
# f = 2\sqrt2\, x_1 + x_2, \\
# g_1 = \frac{1}{2 x_1} + \frac{1}{2 s} - 1, \\
# g_2 = \frac{1}{s} - 1 .
# \end{gathered}
# $$ (course-three-bar-problem)

# %%
ds = np.array([1, np.sqrt(2)])  # the gradient of s


def three_bar(x):
    s = ds @ x
    g = np.array([0.5 / x[0] + 0.5 / s, 1 / s]) - 1
    return np.sqrt(8) * x[0] + x[1], g


def three_bar_gradient(x):
    middle = -ds / (ds @ x) ** 2
    outer = (middle - [1 / x[0] ** 2, 0]) / 2
    return np.array([np.sqrt(8), 1]), np.array([outer, middle])


start = np.array([1.0, 0.5])
resized = [start]
for _ in range(40):
    x = resized[-1]
    resized.append(np.maximum(0.1, x * (1 + three_bar(x)[1])))

# %% [markdown]
# For comparison we solve the KKT conditions by hand. The limit $g_2$ is never active, since
# $g_2 < g_1$. Suppose that no bound is active either. The two components of stationarity are then
# $2\sqrt2 = \lambda_1 (x_1^{-2} + s^{-2}) / 2$ and $1 = \lambda_1 s^{-2} / \sqrt2$. Their ratio gives
# $s = \sqrt3\, x_1$, and $g_1 = 0$ then gives
#
# $$ x_1^* = \frac{3 + \sqrt3}{6}, \qquad x_2^* = \frac{1}{\sqrt6} . $$ (course-three-bar-optimum)
#
# The multiplier is positive and the bounds are met, so this is a KKT point. This truss is an exception among
# indeterminate ones, for we can prove it convex: its constraints are sums of reciprocals of positive linear
# functions. So we have the global optimum.

# %%
best = np.array([(3 + np.sqrt(3)) / 6, 1 / np.sqrt(6)])
rows = {}
for name, x in {"fully stressed": resized[-1], "optimal": best}.items():
    f, g = three_bar(x)
    rows[name] = {"x₁": x[0], "x₂": x[1], "volume": f}
    rows[name] |= {"1 + g₁": 1 + g[0], "1 + g₂": 1 + g[1]}
report.show("Two designs of the three-bar truss", rows, ".3f")

# %% tags=["hide-input"]
plane = np.stack(np.meshgrid(*np.linspace([0.6, 0], [1.1, 0.7], 60).T))


def draw_limit(axes):
    g = 0.5 / plane[0] + 0.5 / np.tensordot(ds, plane, 1) - 1
    axes.contourf(*plane, g, [0, np.inf], colors=["0.9"])
    axes.fill([], [], color="0.9", label="infeasible")
    axes.contour(*plane, g, [0], colors=BLUE)
    axes.plot(*best, "*", color="black", markersize=11, label="optimum")
    axes.set(xlabel="outer area $x_1$", ylabel="middle area $x_2$")


joints = [(-1, 1), (0, 1), (1, 1), (0, 0)]
ceiling, pull = dict.fromkeys(range(3), "xy"), {3: (0.5**0.5, -(0.5**0.5))}
hanger = Truss(joints, [(0, 3), (1, 3), (2, 3)], ceiling, pull, 1e4, warn=False)
drawing, (left, right) = report.subplots(1, 2, size=(6.4, 3.5))
draw_truss(left, hanger, labels={0: "$x_1$", 1: "$x_2$", 2: "$x_1$"})
arrow(left, (0, 0), (-0.2, -0.2), "0.5")
label(left, (0.4, -0.33), "case 1", RED)
label(left, (-0.4, -0.33), "case 2", "0.4")
draw_limit(right)
volume = np.sqrt(8) * plane[0] + plane[1]
levels = three_bar(best)[0] + 0.2 * np.arange(-4, 6)
right.contour(*plane, volume, levels, colors="0.5", linewidths=0.5)
right.axhline(0.1, color="black", linestyle=":", label="lower bound")
right.plot(*np.transpose(resized), ".-", color=RED, label="stress ratio")
label(right, start + [0.03, 0.05], "start", RED)
drawing.legend(loc="outside upper center", ncols=4, columnspacing=1)
report.figure(
    drawing,
    "The three-bar truss and its design space. The blue line is the stress "
    "limit of the outer bars, and thin lines join designs of equal volume. "
    "From its start, the stress-ratio method passes the optimum and walks on, "
    "just on the infeasible side of the limit.",
    alt="The optimum lies where a contour of volume touches the curved stress "
    "limit. The resized designs pass close to it, and slide down the limit to "
    "the lower bound of the middle area.",
    data={"resized": resized[-1]},
)

# %% [markdown]
# The rule sees an understressed middle bar, and thins it down to the bound. But that bar also *relieves
# the outer ones*: $\partial g_1 / \partial x_2$ is negative. The rule ignores all such cross-derivatives,
# and ends 4 % too heavy. The optimum keeps the middle bar at 73 % of its strength. It lies not in a corner,
# but where a contour touches a single curved limit.
#
# The KKT conditions notice the mistake. At the fully stressed design, $g_1$ and the bound
# $0.1 - x_2 \le 0$ are active. We solve stationarity for their multipliers, and allow either sign.

# %%
df, dg = three_bar_gradient(resized[-1])
walls = np.array([dg[0], [0, -1]])
stress_price, bound_price = np.linalg.solve(walls.T, -df)
found = {"stress limit": stress_price, "lower bound": bound_price}
report.show("Multipliers at the fully stressed design", found, ".2f")

# %% tags=["remove-cell"]
report.headline(
    "ends 4 % too heavy",
    resized[-1][1] == 0.1,
    round(rows["fully stressed"]["volume"] / rows["optimal"]["volume"], 2) == 1.04,
)
report.headline(
    "The optimum keeps the middle bar at 73 % of its strength.",
    round(rows["optimal"]["1 + g₂"], 2) == 0.73,
    np.allclose(balance(three_bar(best)[1], *three_bar_gradient(best))[1], 0),
)
report.headline(
    "The volume and the two stress limits are thus",
    np.allclose(hanger.solve(start[[0, 1, 0]]).stress[:2], 1 + three_bar(start)[1]),
    np.isclose(hanger.lengths @ start[[0, 1, 0]], three_bar(start)[0]),
    so.check_gradient(so.Problem(three_bar, [so.Real(0.1, 2)] * 2, gradient=three_bar_gradient))
    < 1e-6,
)
report.headline(
    "just on the infeasible side of the limit",
    *(-1e-12 < three_bar(x)[1][0] < 0.05 for x in resized[1:]),
)
report.headline("The bound's multiplier is negative.", bound_price < 0 < stress_price)

# %% [markdown]
# The bound's multiplier is negative. That wall would have to pull, so the truss gets lighter if we leave
# it. The stress-ratio method remains a good way to find a start, since it needs no gradients and often
# comes close. To do better we need the cross-derivatives.
#
# (course-sensitivities)=
# ## Computing gradients
#
# A **response** $y$ is any number that an analysis returns, and its derivatives with respect to the design
# are its {term}`sensitivities <sensitivity>`. A real structure has no formula to differentiate. Our example is the
# {doc}`ten-bar truss </book/reference/problems/ten_bar_truss>`, a cantilever of two square bays, each 360 inches
# wide. This classic keeps its American units: a kip is 1000 lb of force, and a ksi is a kip per square inch.
# Each free lower node carries 100 kip. Young's modulus is $E = 10{,}000$ ksi, and the density 0.1 lb/in³. We
# minimize the weight. The variables $x_i$ are the ten areas, from 0.1 to 12.7 in². The absolute stresses are
# limited to 25 ksi, and in the ninth bar to 75 ksi.

# %% tags=["hide-input"]
drawing = figures.ten_bar_sketch()
for node, (x, y) in enumerate(TRUSS.nodes):
    label(drawing.axes[0], (x + 70, y + (35 if y else -35)), f"node {node}", "0.35")
report.figure(
    drawing,
    "The ten-bar truss. The text counts its bars from 1, and the code from 0. "
    "Node *k* moves by `u[2 * k]` to the right and by `u[2 * k + 1]` upwards.",
    alt="Two square bays, each with both diagonals, are pinned at the left. "
    "Loads hang from the two free lower joints.",
    data={},
)

# %% [markdown]
# We analyse the truss as in {doc}`the chapter on stiffness <stiffness>`. Bar $i$ has the length $L_i$, and
# lengthens by $\mathbf{b}_i^\mathsf{T} \mathbf{u}$, where we fill up its vector $\mathbf{b}_i$ with zeros to
# the size of the displacements $\mathbf{u}$. The stiffness matrix and the stresses are
#
# $$
# \begin{aligned}
# \mathbf{K} &= \sum_{i=1}^{n} \frac{E x_i}{L_i}\, \mathbf{b}_i \mathbf{b}_i^\mathsf{T}, \\
# \sigma_i &= \frac{E}{L_i}\, \mathbf{b}_i^\mathsf{T} \mathbf{u} .
# \end{aligned}
# $$ (course-truss-matrices)
#
# The costly part of solving $\mathbf{K} \mathbf{u} = \mathbf{p}$ is to factor $\mathbf{K}$, so we keep the
# factor.

# %%
E, lengths = 10_000, TRUSS.lengths  # ksi, in
B = np.zeros((10, 6, 2))  # bar, node, direction
for i, (a, b) in enumerate(TRUSS.members):
    along = (TRUSS.nodes[b] - TRUSS.nodes[a]) / lengths[i]
    B[i, a], B[i, b] = -along, along
B = B[:, :4].reshape(10, 8)  # row i is b_i; nodes 4 and 5 are held
to_stress = (E / lengths)[:, None] * B
load = np.array([0, 0, 0, -100, 0, 0, 0, -100])  # kip
TIP = 3  # the vertical displacement of the loaded tip


def solve(x):
    factor = cho_factor(B.T @ (x[:, None] * to_stress))
    u = cho_solve(factor, load)
    return factor, u, to_stress @ u


# %% [markdown]
# ### Finite differences
#
# The simplest way needs nothing but analyses. Change one variable by a small step $\tau$, and keep the
# others. The **forward difference** and the **central difference** are
#
# $$
# \begin{aligned}
# \frac{\partial y}{\partial x_i} &\approx \frac{y(x_i + \tau) - y(x_i)}{\tau}, \\
# \frac{\partial y}{\partial x_i} &\approx \frac{y(x_i + \tau) - y(x_i - \tau)}{2\tau} .
# \end{aligned}
# $$ (course-differences)
#
# A whole gradient costs $n$ further analyses by the first, and $2n$ by the second. How small should $\tau$
# be? Taylor's formula, $y(x_i + \tau) = y + \tau y' + \tau^2 y'' / 2 + \dots$, shows that the forward
# difference is off by about $\tau y'' / 2$, where primes are derivatives with respect to $x_i$. This **truncation error**
# asks for a small step. But each analysis also has a **round-off error** of some size $e$, which we divide
# by $\tau$. The total is about
#
# $$
# \begin{gathered}
# \frac{\tau\, \lvert y'' \rvert}{2} + \frac{2 e}{\tau}, \\
# \text{least at } \tau = 2 \sqrt{e / \lvert y'' \rvert} .
# \end{gathered}
# $$ (course-step-dilemma)
#
# That least error is $2 \sqrt{e\, \lvert y'' \rvert}$. The square root turns an $e$ of $10^{-16}$ into $10^{-8}$,
# so a forward difference keeps at best half of the digits of the analysis. In the central difference the
# terms in $y''$ cancel, and the truncation error falls as $\tau^2$. We try both on the displacement of the
# tip. We also imitate a program that prints its results with only six digits.

# %%
areas = np.linspace(8, 3, 10)
steps = np.geomspace(1e-13, 1, 53)


def tip(change):
    """Return the tip's displacement when the first area is changed."""
    return solve(areas + change * np.eye(10)[0])[1][TIP]


def printed(change):
    return float(f"{tip(change):.6g}")


differences = {
    "forward": [(tip(t) - tip(0)) / t for t in steps],
    "central": [(tip(t) - tip(-t)) / (2 * t) for t in steps],
    "forward, six digits": [(printed(t) - printed(0)) / t for t in steps],
}

# %% tags=["hide-input"]
package = TRUSS.solve(areas).derivative("A")
exact = package.displacement[1, 1, 0]
errors = {k: abs(np.divide(v, exact) - 1) for k, v in differences.items()}
drawing, axes = report.subplots(size=(6, 3.3))
for (name, error), dash in zip(errors.items(), ("-", "--", "-."), strict=True):
    axes.loglog(steps, error, dash, label=name)
axes.set(xlabel=r"step $\tau$ (in²)", ylabel="relative error of the derivative")
drawing.legend(loc="outside upper center", ncols=3)
report.figure(
    drawing,
    "The error of three finite differences, for an area of 8 in². Truncation "
    "rules on the right, and round-off on the left.",
    alt="The errors fall as the step shrinks, and then rise again. The central "
    "difference gets lowest. With six digits the error is 100 % for all small "
    "steps.",
    data={"exact": exact, "forward": errors["forward"][-8:]},
)

# %% tags=["remove-cell"]
report.headline(
    "With full precision, a forward step near $10^{-6}$ gives about seven digits.",
    np.median(errors["forward"][26:31]) < 5e-7,
    errors["forward"][:4].max() > 1e-4,
    errors["central"].min() < 1e-9,
)
report.headline(
    "the same step gives a derivative of zero", differences["forward, six digits"][28] == 0
)

# %% [markdown]
# With full precision, a forward step near $10^{-6}$ gives about seven digits. With the printed results,
# the same step gives a derivative of zero, and an optimizer would be blind. If your analysis rounds its
# output, iterates to a tolerance or makes a new mesh, draw this plot before you choose a step.
#
# ### The direct method
#
# If we can reach inside the solver, we need no step at all. Differentiate
# $\mathbf{K} \mathbf{u} = \mathbf{p}$ with the product rule, as
# {ref}`an earlier exercise <course-slopes>` did for one bar:
#
# $$ \mathbf{K}\, \frac{\partial \mathbf{u}}{\partial x_i} = \frac{\partial \mathbf{p}}{\partial x_i} - \frac{\partial \mathbf{K}}{\partial x_i}\, \mathbf{u} = \mathbf{p}_i^\text{ps} . $$ (course-direct)
#
# The right side is the **pseudo-load** of variable $i$. The matrix is the one that we have already
# factored, so each variable costs only one more load case. This is the **direct method**.
#
# Our loads do not depend on the design, and only one term of $\mathbf{K}$ in {eq}`course-truss-matrices`
# holds $x_i$. So $\mathbf{p}_i^\text{ps} = -\sigma_i \mathbf{b}_i$. It has a plain meaning: an added unit
# of area carries the stress $\sigma_i$, and pulls the bar's ends together with that force.


# %%
def direct(factor, stress):
    """Return du/dx, with a column for each variable."""
    return cho_solve(factor, -B.T * stress)


# %% [markdown]
# ### The adjoint method
#
# With a million variables, even one load case for each is too much. Often we want only a few responses, and
# then we can turn the work round. Let the response be $y = \mathbf{c}^\mathsf{T} \mathbf{u}$, with a constant
# vector $\mathbf{c}$. For a displacement, $\mathbf{c}$ is zero but for a single 1, and for the stress in
# bar $k$ it is $E\, \mathbf{b}_k / L_k$. By {eq}`course-direct`,
# $\partial y / \partial x_i = \mathbf{c}^\mathsf{T} \mathbf{K}^{-1} \mathbf{p}_i^\text{ps}$. The direct method
# works out this product from the right. The {term}`adjoint method` works it out from the left. Since
# $\mathbf{K}$ is symmetric, $\mathbf{c}^\mathsf{T} \mathbf{K}^{-1}$ is the transpose of a vector $\mathbf{v}$
# that depends on the response, but not on the variable $x_i$:
#
# $$ \mathbf{K} \mathbf{v} = \mathbf{c}, \qquad \frac{\partial y}{\partial x_i} = \mathbf{v}^\mathsf{T} \mathbf{p}_i^\text{ps} . $$ (course-adjoint)
#
# One load case now gives the derivatives of one response with respect to *all* variables. You may know the **adjoint
# vector** $\mathbf{v}$ from statics: for a displacement, it is the deflection under the dummy load of the
# unit-load method. If $\mathbf{c}$ depends on the design, add
# $\mathbf{u}^\mathsf{T} \partial \mathbf{c} / \partial x_i$ in either method.


# %%
def adjoint(factor, stress, c):
    """Return the gradient of the response c @ u."""
    v = cho_solve(factor, c)
    return -(B @ v) * stress


factor, u, stress = solve(areas)
nudged = [solve(areas + step)[1][TIP] for step in 1e-5 * np.eye(10)]
ways = {
    "forward difference": (np.array(nudged) - u[TIP]) / 1e-5,
    "direct": direct(factor, stress)[TIP],
    "adjoint": adjoint(factor, stress, np.eye(8)[TIP]),
    "the package": TRUSS.solve(areas).derivative("A").displacement[1, 1],
}
rows = {k: {"∂/∂x₁": v[0], "∂/∂x₃": v[2], "∂/∂x₉": v[8]} for k, v in ways.items()}
report.show("Sensitivities of the tip's displacement (in/in²)", rows, ".8f")

# %% tags=["remove-cell"]
report.headline(
    "The three exact ways agree to round-off",
    np.allclose(ways["direct"], ways["adjoint"], rtol=1e-9, atol=1e-12),
    np.allclose(ways["direct"], ways["the package"], rtol=1e-9, atol=1e-12),
    np.allclose(ways["direct"], ways["forward difference"], rtol=1e-5, atol=1e-7),
    np.allclose(to_stress @ direct(factor, stress), package.stress),
)

# %% [markdown]
# The three exact ways agree to round-off; the package's `derivative` uses the direct method. The signs are
# positive because the displacement is negative, and more area lifts the tip. The ways differ in their cost.
#
# | Method | New factorizations | Solves, per load case | Choose it when |
# | --- | --- | --- | --- |
# | Forward differences | $n$ | $n$ | the solver is a {term}`black box` |
# | Direct | none | $n$ | there are more responses than variables |
# | Adjoint | none | one for each response | there are more variables than responses |
#
# A `Problem` takes a `gradient` beside its analysis. That function is called only for the design that was
# analysed last, so it can reuse the factor. A stress limit holds $\lvert\sigma\rvert$, whose derivative is that
# of $\sigma$ times its sign. The kink at zero stress does no harm, since the limit is far from active there.
#
# A wrong gradient silently misleads the optimizer. So
# always call `so.check_gradient`, which compares it with finite differences and names any wrong entry.

# %%
last = {}


def ten_bar(x):
    last["factor"], _, last["stress"] = solve(x)
    return 0.1 * lengths @ x, abs(last["stress"]) / ALLOWABLE - 1  # 0.1 lb/in³


def ten_bar_gradient(x):
    d_stress = to_stress @ direct(last["factor"], last["stress"])
    signs = np.sign(last["stress"])
    return 0.1 * lengths, (signs / ALLOWABLE)[:, None] * d_stress


variables = [so.Real(0.1, 12.7)] * 10
with_gradient = so.Problem(ten_bar, variables, gradient=ten_bar_gradient)
error = so.check_gradient(with_gradient)  # raises ValueError if it is wrong

# %% [markdown]
# (course-mma)=
# ## Approximating a structure
#
# An analysis and its gradient tell us how the structure behaves near the present design $\mathbf{x}^0$. The
# methods in the rest of this chapter all use that in the same way. They replace each response by a simple
# formula $\hat y$ with the right value and gradient at $\mathbf{x}^0$. They solve this **subproblem**, which
# costs no analysis. Then they analyse its solution, and repeat. The better the formula, the fewer the analyses.
#
# ### The reciprocal approximation
#
# Write $y^0$ for the response at $\mathbf{x}^0$, and $y_i'$ for its derivative with respect to $x_i$ there. The obvious
# formula is the tangent, or **linear approximation**,
#
# $$ \hat y = y^0 + \sum_{i=1}^{n} y_i'\, (x_i - x_i^0) . $$ (course-linear-approximation)
#
# But a stress is a force over an area, so it is more nearly linear in $1 / x_i$. By the chain rule, the
# derivative with respect to $1 / x_i$ is $-(x_i^0)^2\, y_i'$. Multiply that by the change $1/x_i - 1/x_i^0$, and we have the
# **reciprocal approximation**,
#
# $$ \hat y = y^0 + \sum_{i=1}^{n} y_i'\, (x_i - x_i^0)\, \frac{x_i^0}{x_i} . $$ (course-reciprocal)
#
# It costs the same, and it is exact for the stresses and displacements of a statically determinate truss.
# We try both on the outer bar of the three-bar truss, which is indeterminate.

# %%
y0, dy = 1 + three_bar(start)[1][0], three_bar_gradient(start)[1][0]


def approximations(x):
    return {
        "truth": 1 + three_bar(x)[1][0],
        "linear": y0 + dy @ (x - start),
        "reciprocal": y0 + dy @ ((x - start) * start / x),
    }


# %% tags=["hide-input"]
scale = np.linspace(0.2, 2.2, 101)
cuts = {"both areas": [1, 1], "the middle area": [0, 1]}
styles = {"truth": {"color": "0.8", "linewidth": 6}}
styles |= {"linear": {"linestyle": "--"}, "reciprocal": {}}
drawing, panels = report.subplots(1, 2, size=(6.4, 3.1))
curves = {}
for axes, (cut, moved) in zip(panels, cuts.items(), strict=True):
    along = [approximations(start * k ** np.array(moved)) for k in scale]
    for name, style in styles.items():
        curves[cut, name] = np.array([point[name] for point in along])
        axes.plot(scale, curves[cut, name], label=name, **style)
    axes.plot(1, y0, "o", color="black", markersize=4)
    axes.set_xlabel(f"factor on {cut}")
panels[0].set(ylabel="utilisation of the outer bar", ylim=(0, 2.5))
panels[1].set_ylim(0.6, 1.1)
entries = axes.get_legend_handles_labels()
drawing.legend(*entries, loc="outside upper center", ncols=3)
report.figure(
    drawing,
    "Two approximations made at the dot, the design (1, 0.5), along two lines "
    "through the design space.",
    alt="When both areas are scaled, the reciprocal approximation lies on the "
    "truth and the linear one far below. When only the middle area changes, "
    "the truth lies between the two.",
    data={", ".join(key): curve[::20] for key, curve in curves.items()},
)

# %% tags=["remove-cell"]
report.headline(
    "When all areas grow together, the forces stay as they are, and the reciprocal approximation is exact.",
    np.allclose(curves["both areas", "truth"], curves["both areas", "reciprocal"]),
)
report.headline(
    "the truth lies between the two",
    *(
        np.diff([curves["the middle area", k] for k in ("linear", "truth", "reciprocal")], axis=0)
        > -1e-12
    ).all(axis=1),
)

# %% [markdown]
# When all areas grow together, the forces stay as they are, and the reciprocal approximation is exact. The
# linear one is too hopeful on both sides. When only the middle bar shrinks, its force moves to its
# neighbours, and now the reciprocal approximation curves too much. It goes to infinity at $x_2 = 0$. The
# true stress, by {eq}`course-three-bar-problem`, has that vertical **asymptote** at $x_2 = -x_1 / \sqrt2$. The
# shape is right, but the asymptote is in the wrong place.
#
# ### The method of moving asymptotes
#
# Svanberg's {term}`method of moving asymptotes` (MMA) makes that place adjustable. Each variable gets a lower
# asymptote $L_i = x_i^0 - D_i$ and an upper one $U_i = x_i^0 + D_i$, at a distance $D_i$. (We keep the customary
# letters of MMA: in this section $L_i$ is not a length, $p_i$ and $P_i$ are not loads, and the number $r$ is not the
# residual $\mathbf{r}$.) Every response, the objective too, is replaced by
#
# $$ \hat y = r + \sum_{i=1}^{n} \Big( \frac{p_i}{U_i - x_i} + \frac{q_i}{x_i - L_i} \Big) . $$ (course-mma-model)
#
# Between the asymptotes the first term rises and the second falls, and both are convex if the coefficients
# $p_i$ and $q_i$ are not negative. At $\mathbf{x}^0$ their derivatives add up to $(p_i - q_i) / D_i^2$. To match
# $y_i'$, we use the first term for a positive derivative and the second for a negative one:
#
# $$
# \begin{aligned}
# p_i &= D_i^2\, \big(\max(y_i', 0) + 0.001\, \lvert y_i' \rvert\big), \\
# q_i &= D_i^2\, \big(\max(-y_i', 0) + 0.001\, \lvert y_i' \rvert\big) .
# \end{aligned}
# $$ (course-mma-coefficients)
#
# The small addition to both leaves the derivative alone. It makes the model rise towards both asymptotes, so that
# its minimum lies between them and never on one. The code adds a further $10^{-9}$, for a derivative of zero.
# The constant $r$ makes $\hat y = y^0$ at $\mathbf{x}^0$. With $L_i = 0$, a falling response gets the
# reciprocal approximation. Distant asymptotes give the linear one. Near asymptotes give a strongly curved,
# cautious model, and hence short steps.


# %%
def mma_model(f, g, df, dg, D):
    """Return r, p and q. Row 0 is the objective, and row j constraint j."""
    dy = np.vstack([df, dg])
    both = 0.001 * abs(dy) + 1e-9  # above zero even if the derivative is zero
    p = D**2 * (np.maximum(dy, 0) + both)
    q = D**2 * (np.maximum(-dy, 0) + both)
    return np.append(f, g) - (p + q) @ (1 / D), p, q


# %% tags=["hide-input"]
middle = np.linspace(0.02, 0.98, 97)
along = np.column_stack([np.ones(97), middle])
exact_g = np.array([three_bar(x)[1][0] for x in along])
drawing, axes = report.subplots(size=(6, 3.2))
axes.plot(middle, exact_g, color="0.8", linewidth=6, label="truth")
models = {}
for distance, dash in {0.5: "-", 5.0: "--"}.items():
    r, p, q = mma_model(*three_bar(start), *three_bar_gradient(start), np.full(2, distance))
    to_upper, to_lower = start + distance - along, along - start + distance
    models[distance] = r[1] + (1 / to_upper) @ p[1] + (1 / to_lower) @ q[1]
    axes.plot(middle, models[distance], dash, label=f"$D$ = {distance:g}")
axes.vlines([0, 1], -0.4, 0.4, color=BLUE, linestyle="-.", linewidth=1, label="asymptotes")
axes.vlines([0.05, 0.95], -0.4, 0.4, color=BLUE, linestyle=":", label="move limits")
axes.plot(0.5, three_bar(start)[1][0], "o", color="black", markersize=4)
axes.set(xlabel="middle area $x_2$", ylabel="$g_1$", ylim=(-0.4, 0.4))
axes.set_xticks([0, 0.25, 0.5, 0.75, 1], ["$L_2$ = 0", "0.25", "0.5", "0.75", "$U_2$ = 1"])
drawing.legend(loc="outside upper center", ncols=5, columnspacing=1)
report.figure(
    drawing,
    "Two MMA models of the three-bar truss's *g*₁, made at the dot. With near asymptotes, the "
    "vertical lines, the model curves more than the truth. With far ones it is almost the tangent. "
    "The move limits, explained below, keep a step clear of the asymptotes.",
    alt="Two curves touch the true constraint at the dot. The one with near asymptotes lies above "
    "it and soars at the left. The other is nearly straight and lies below it.",
    data={f"D = {distance}": model[::24] for distance, model in models.items()},
)

# %% tags=["remove-cell"]
report.headline(
    "the model curves more than the truth",
    (models[0.5] > exact_g - 1e-12).all(),
    (models[5.0] < exact_g + 1e-12).all(),
)


# %% [markdown]
# The subproblem is convex. It is also **separable**: each function is a sum of terms in one variable each.
# That makes it easy to solve, even with very many variables, by searching for its $m$ multipliers in the place
# of its $n$ variables. This is called **duality**.
#
# Take any multipliers $\boldsymbol{\lambda} \ge 0$, and minimize the subproblem's Lagrangian over $\mathbf{x}$.
# By the first step of {eq}`course-sufficient`, no feasible design has an objective below that minimum. So
# each choice of multipliers gives a lower bound on the optimum. We seek the highest such bound, and in a
# convex problem it is the optimum itself.
#
# Minimizing over $\mathbf{x}$ takes only a formula. The
# Lagrangian again has the form {eq}`course-mma-model`, with the coefficients
# $P_i = p_{0i} + \sum_j \lambda_j p_{ji}$ and $Q_i = q_{0i} + \sum_j \lambda_j q_{ji}$, where the index 0
# marks the objective and $j$ a constraint. Its derivative with respect to $x_i$ vanishes where
# $P_i / (U_i - x_i)^2 = Q_i / (x_i - L_i)^2$, that is, at
#
# $$ x_i(\boldsymbol{\lambda}) = \frac{\sqrt{P_i}\, L_i + \sqrt{Q_i}\, U_i}{\sqrt{P_i} + \sqrt{Q_i}} . $$ (course-mma-primal)
#
# We cut this off at the bounds, and at **move limits** of $0.9\, D_i$ to either side of $x_i^0$, which keep
# the step clear of the asymptotes. The least value of the Lagrangian over
# $\mathbf{x}$, our lower bound on the optimum, is the **dual function**,
#
# $$ \Theta(\boldsymbol{\lambda}) = \hat f\big(\mathbf{x}(\boldsymbol{\lambda})\big) + \sum_{j=1}^{m} \lambda_j\, \hat g_j\big(\mathbf{x}(\boldsymbol{\lambda})\big) . $$ (course-dual)
#
# Its derivative with respect to $\lambda_j$ is simply $\hat g_j$. The change of $\mathbf{x}$ adds nothing, since each
# $x_i$ either sits at a minimum or is held at a limit. So at the *maximum* of $\Theta$ over
# $\boldsymbol{\lambda} \ge 0$, each constraint has either $\hat g_j = 0$, or $\hat g_j < 0$ and
# $\lambda_j = 0$. Those are the remaining KKT conditions. In words: raise the price of each violated
# constraint until it is met. The dual function is *concave*, a single hill, so any method that climbs
# finds its top. We leave this to SciPy, and cap the multipliers at 1000 in case the approximate constraints
# cannot all be met. As an example we take one step on the three-bar truss from $(1, 0.5)$, with the round
# distances $D_i = 0.5$.


# %%
def mma_step(x0, D, r, p, q, lower, upper):
    """Return the solution of the subproblem, and its multipliers."""
    L, U = x0 - D, x0 + D
    low, high = np.maximum(lower, x0 - 0.9 * D), np.minimum(upper, x0 + 0.9 * D)

    def design(multipliers):
        weights = np.append(1, multipliers)
        root_P, root_Q = np.sqrt(weights @ p), np.sqrt(weights @ q)
        return np.clip((root_P * L + root_Q * U) / (root_P + root_Q), low, high)

    def negative_dual(multipliers):  # and its gradient
        x = design(multipliers)
        y = r + p @ (1 / (U - x)) + q @ (1 / (x - L))
        return -y[0] - multipliers @ y[1:], -y[1:]

    guess, caps = np.ones(len(r) - 1), [(0, 1000)] * (len(r) - 1)
    dual = minimize(negative_dual, guess, jac=True, bounds=caps, tol=1e-12)
    return design(dual.x), dual.x


D = np.array([0.5, 0.5])
r, p, q = mma_model(*three_bar(start), *three_bar_gradient(start), D)
proposal, multipliers = mma_step(start, D, r, p, q, lower=0.1, upper=2)

# %% tags=["hide-input"]
rows = {}
for j, name in enumerate(("volume", "g₁", "g₂")):
    rows[name] = {"r": r[j], "p₁": p[j, 0], "p₂": p[j, 1]}
    rows[name] |= {"q₁": q[j, 0], "q₂": q[j, 1]}
title = "One iteration on the three-bar truss, from (1, 0.5) with D = 0.5"
report.show(title, rows, ".4f")
P, Q = p[0] + multipliers @ p[1:], q[0] + multipliers @ q[1:]
f, g = three_bar(proposal)
report.say(
    f"The dual is greatest at λ₁ = {multipliers[0]:.3f} and λ₂ = 0. For the "
    f"first variable that gives *P*₁ = {P[0]:.3f} and *Q*₁ = {Q[0]:.3f}. With "
    f"its asymptotes at 0.5 and 1.5, it moves to *x*₁ = {proposal[0]:.3f}. "
    f"Likewise *x*₂ = {proposal[1]:.3f}. The volume falls from "
    f"{three_bar(start)[0]:.3f} to {f:.3f}, on its way to "
    f"{three_bar(best)[0]:.3f}. The model predicts *g*₁ = 0 there, and the "
    f"analysis gives {g[0]:.3f}: this model was on the safe side.",
    {"design": proposal.round(3)},
)

# %% tags=["hide-input"]
tried, theta = np.linspace(0, 4, 201), []
for price in tried:
    root_P, root_Q = np.sqrt(p[0] + price * p[1]), np.sqrt(q[0] + price * q[1])
    x = (root_P * (start - D) + root_Q * (start + D)) / (root_P + root_Q)
    x = np.clip(x, np.maximum(0.1, start - 0.9 * D), start + 0.9 * D)
    theta.append([1, price, 0] @ (r + p @ (1 / (start + D - x)) + q @ (1 / (x - start + D))))
drawing, axes = report.subplots(size=(5.4, 2.6))
axes.plot(tried, theta)
axes.axvline(multipliers[0], color="0.5", linestyle=":")
axes.set(xlabel=r"multiplier $\lambda_1$", ylabel=r"dual function $\Theta$")
report.figure(
    drawing,
    "The dual function of this step, with λ₂ = 0. Left of the top the design violates the "
    "approximate *g*₁, and right of it the design has a margin. The height of the top is the "
    "model's volume at the new design. That exceeds the true volume, because the model is curved "
    "and the volume is linear.",
    alt="A single hill, with its top at the multiplier that the step has found.",
    data={"theta": theta[::50]},
)

# %% tags=["remove-cell"]
from structopt.methods.mma import propose

report.headline(
    "A single hill, with its top at the multiplier",
    abs(tried[np.argmax(theta)] - multipliers[0]) < 0.02,
    (np.diff(theta, 2) < 1e-12).all(),
)

theirs = propose(
    np.append(*three_bar(start)),
    np.vstack(three_bar_gradient(start)),
    D,
    (0.1 - start, 2 - start),
    np.zeros(2),
)
report.headline("this model was on the safe side", g[0] < 0, multipliers[1] == 0)
report.headline(
    "The package's `mma` uses the same formulas",
    np.allclose(start + theirs[0], proposal, atol=1e-3),
)

# %% [markdown]
# It remains to move the asymptotes. If a variable has turned round in its last two steps, the model was too
# bold, and we bring them closer. If it has kept its direction, the model was too timid. Here is the whole
# method.
#
# 1. Choose a start, and set each distance $D_i$ to half of its variable's range.
# 2. Analyse the design, and compute the gradients. Divide the objective by its value at the start, so that
#    the multipliers are of the order of one.
# 3. Build the model {eq}`course-mma-model` of the objective and of each constraint.
# 4. Maximize the dual function {eq}`course-dual`, and move to the design {eq}`course-mma-primal`.
# 5. Multiply $D_i$ by 0.7 if $x_i$ has turned round, and by 1.2 if it has kept its direction.
# 6. Stop if the design is feasible and the residual {eq}`course-residual` is small. Otherwise return to step 2.
#
# To keep the code short, we replace the last test by a fixed 15 iterations. We run it on the ten-bar truss,
# from areas of 10 in².


# %%
def mma(analyse, gradient, x, lower, upper, shrink=0.7, grow=1.2):
    """Return the start and the designs of 15 iterations, in rows."""
    D = np.full(len(x), (upper - lower) / 2)
    path, before = [x], np.zeros(len(x))
    for k in range(15):
        (f, g), (df, dg) = analyse(x), gradient(x)
        if k == 0:
            first = abs(f)
        model = mma_model(f / first, g, df / first, dg, D)
        step = mma_step(x, D, *model, lower, upper)[0] - x
        trend = step * before  # negative if the variable has turned round
        D = D * np.select([trend < 0, trend > 0], [shrink, grow], 1)
        x, before = x + step, step
        path.append(x)
    return np.array(path)


path = mma(ten_bar, ten_bar_gradient, np.full(10, 10.0), 0.1, 12.7)
theirs = so.minimize(with_gradient, "mma", start=path[0])

# %% tags=["hide-input"]
weights, limits = zip(*map(ten_bar, path), strict=True)
largest = 1 + np.max(limits, axis=1)
drawing, (left, right) = report.subplots(1, 2, size=(6.4, 2.7))
left.plot(weights, "o-", markersize=4)
left.set(xlabel="iteration", ylabel="weight (lb)", xticks=range(0, 16, 5))
right.axhline(1, color="0.6", linestyle="--")
right.plot(largest, "o-", markersize=4)
right.set(xlabel="iteration", ylabel="largest utilisation")
right.set_xticks(range(0, 16, 5))
report.figure(
    drawing,
    f"Our MMA on the ten-bar truss. It ends at {weights[-1]:.1f} lb, and the "
    f"package's at {theirs.objective:.1f} lb.",
    alt="The weight falls steeply for three iterations and is level after "
    "nine. The utilisation overshoots 1 in the second, and then settles at 1.",
    data={"weight": round(weights[-1], 1)},
)

# %% tags=["remove-cell"]
report.headline(
    "Both reach 1497.6 lb",
    abs(weights[-1] - 1497.6) < 0.05,
    abs(theirs.objective / weights[-1] - 1) < 1e-3,
    largest[-1] < 1 + 1e-4,
    error < 1e-6,
)
report.headline("The second step overloads the truss", largest[2] > 1.1)

# %% [markdown]
# The package's `mma` uses the same formulas, with other scales and a test for convergence. Both reach
# 1497.6 lb, the weight that {doc}`Dong 2021 </notebooks/dong2021/ten_bar_truss>` prints for this truss.
# The second step overloads the truss, so a convex model is not always a safe one. Nor is plain MMA sure to
# converge: it can keep oscillating, and a separable model cannot learn how two variables interact.
#
# (course-sqp)=
# ## One step of SQP
#
# MMA takes its curvature from mechanics. {term}`Sequential quadratic programming <sequential quadratic programming>`
# (SQP) assumes nothing about
# the problem, and attacks the KKT conditions themselves. Suppose that we know which constraints are active
# *at the optimum*; at the present design they need not be zero. Collect their values in $\mathbf{g}$, and their gradients in the rows of the **Jacobian** $\mathbf{J}$. The
# conditions are then the equations $\nabla f + \mathbf{J}^\mathsf{T} \boldsymbol{\lambda} = \mathbf{0}$ and
# $\mathbf{g} = \mathbf{0}$.
#
# *Newton's method* solves equations by replacing them with their tangents, again and again. A step
# $\Delta\mathbf{x}$ changes $\mathbf{g}$ by $\mathbf{J} \Delta\mathbf{x}$, and the first equation by
# $\mathbf{W} \Delta\mathbf{x}$, where $\mathbf{W} = \nabla^2 f + \sum_j \lambda_j \nabla^2 g_j$ is the Hessian
# of the Lagrangian. The multipliers are unknown too, and change by $\Delta\boldsymbol{\lambda}$. The tangents of
# the two equations are thus
#
# $$
# \nabla f + \mathbf{J}^\mathsf{T} \boldsymbol{\lambda} + \mathbf{W} \Delta\mathbf{x} + \mathbf{J}^\mathsf{T} \Delta\boldsymbol{\lambda} = \mathbf{0},
# \qquad \mathbf{g} + \mathbf{J} \Delta\mathbf{x} = \mathbf{0} .
# $$
#
# With the new multipliers $\boldsymbol{\lambda}^+ = \boldsymbol{\lambda} + \Delta\boldsymbol{\lambda}$, that is
#
# $$
# \begin{pmatrix} \mathbf{W} & \mathbf{J}^\mathsf{T} \\ \mathbf{J} & \mathbf{0} \end{pmatrix}
# \begin{pmatrix} \Delta\mathbf{x} \\ \boldsymbol{\lambda}^+ \end{pmatrix}
# = - \begin{pmatrix} \nabla f \\ \mathbf{g} \end{pmatrix} .
# $$ (course-newton)
#
# These are themselves the KKT conditions of a **quadratic program**, a problem with a quadratic objective and
# linear constraints:
#
# $$
# \begin{aligned}
# \text{minimize} \quad & \nabla f^\mathsf{T} \Delta\mathbf{x} + \tfrac12\, \Delta\mathbf{x}^\mathsf{T} \mathbf{W} \Delta\mathbf{x} \\
# \text{subject to} \quad & g_j + \nabla g_j^\mathsf{T} \Delta\mathbf{x} \le 0 .
# \end{aligned}
# $$ (course-qp)
#
# Its active constraints hold with equality, and give the second row of {eq}`course-newton`.
# In this form we can include all constraints, and let the subproblem find out which are active. Note that
# $\mathbf{W}$ carries the curvature of the *constraints* into the objective. The volume of the three-bar truss
# is linear, so without that the model would slide along the tangent of $g_1$ until it hit a bound.
#
# We take one step on that truss, from $(1, 0.5)$ and the guess $\lambda_1 = 2$. Only $g_1$ is active at the
# optimum, so we leave out $g_2$ and the bounds. By
# {eq}`course-three-bar-problem` its Hessian is $\nabla s\, \nabla s^\mathsf{T} / s^3$, plus $1 / x_1^3$ in the
# first entry.


# %%
def hessian(x):
    return np.diag([1 / x[0] ** 3, 0]) + np.outer(ds, ds) / (ds @ x) ** 3


def sqp_step(x, W):
    """Return the step and the new multiplier, with only g_1 active."""
    g, (df, dg) = three_bar(x)[1], three_bar_gradient(x)
    J = dg[:1]
    matrix = np.block([[W, J.T], [J, 0]])
    answer = np.linalg.solve(matrix, -np.append(df, g[0]))
    return answer[:2], answer[2]


W = 2 * hessian(start)
step, multiplier = sqp_step(start, W)

# %% tags=["hide-input"]
(f, g), (df, dg) = three_bar(start), three_bar_gradient(start)
moves = plane - start[:, None, None]
model = np.tensordot(df, moves, 1)
model += np.einsum("iab,ij,jab->ab", moves, W, moves) / 2
levels = df @ step + step @ W @ step / 2 + 0.15 * np.arange(-4, 9)
drawing, axes = report.subplots(size=(5.4, 3.9))
draw_limit(axes)
axes.contour(*plane, model, levels, colors="0.5", linewidths=0.5, linestyles="-")
tangent = g[0] + np.tensordot(dg[0], moves, 1)
axes.contour(*plane, tangent, [0], colors=BLUE, linestyles="--")
axes.plot([], [], color=BLUE, label="$g_1 = 0$")
axes.plot([], [], "--", color=BLUE, label="linearized")
axes.plot(*np.transpose([start, start + step]), "o-", color=RED, label="step")
label(axes, start + [0.03, 0.03], "start")
drawing.legend(loc="outside upper center", ncols=3, columnspacing=1)
report.figure(
    drawing,
    "One step of SQP. Thin lines are the contours of the quadratic model. "
    f"At the start, *g*₁ = {g[0]:.3f} and **J** = ({dg[0, 0]:.3f}, "
    f"{dg[0, 1]:.3f}), and **W** has the rows ({W[0, 0]:.3f}, {W[0, 1]:.3f}) "
    f"and ({W[1, 0]:.3f}, {W[1, 1]:.3f}). The step is ({step[0]:.3f}, "
    f"{step[1]:.3f}), and the new multiplier {multiplier:.3f}.",
    alt="The step ends where a curved contour of the model touches the "
    "linearized limit, a little on the infeasible side of the true limit and "
    "close to the optimum.",
    data={"step": step, "multiplier": multiplier},
)

# %% [markdown]
# The step ends on the linearized limit. That is outside the true one, because a convex function lies above its
# tangent. We repeat the step, and measure the distance to the optimum {eq}`course-three-bar-optimum`.

# %%
x, multiplier, rows = start, 2.0, {}
for k in range(1, 5):
    step, multiplier = sqp_step(x, multiplier * hessian(x))
    x = x + step
    distance, g = np.linalg.norm(x - best), three_bar(x)[1]
    rows[f"step {k}"] = {"distance": distance, "g₁": g[0], "λ₁": multiplier}
report.show("Four steps of SQP", rows, {"distance": ".1e", "g₁": ".1e", "λ₁": ".3f"})

# %% tags=["remove-cell"]
gaps = np.array([row["distance"] for row in rows.values()])
report.headline(
    "Near the optimum each step roughly doubles the number of correct digits",
    *(gaps[1:] < 6 * gaps[:-1] ** 2),
    gaps[-1] < 1e-6,
)
report.headline(
    "The multiplier tends to 2.639, which is also the optimal volume.",
    round(multiplier, 3) == round(three_bar(best)[0], 3) == 2.639,
)
report.headline("That is outside the true one", all(row["g₁"] > 0 for row in rows.values()))
report.headline(
    "its Hessian is",
    np.allclose(
        hessian(start),
        [(three_bar_gradient(start + e)[1][0] - dy) / 1e-6 for e in 1e-6 * np.eye(2)],
        atol=1e-4,
    ),
)

# %% [markdown]
# Near the optimum each step roughly doubles the number of correct digits, which is called **quadratic
# convergence**. The multiplier tends to 2.639, which is also the optimal volume. That is a check, and no
# coincidence: 1 % more allowable stress saves 1 % of every area, so the relative price is 1. The other values
# of $\lambda_1$ that we met on the way, MMA's among them, belong to their subproblems.
#
# A practical code such as SLSQP adds two things.
#
# First, far from the optimum a full step may do harm. A **line search** shortens it until a **merit
# function** falls. That is a penalized objective much like {eq}`course-penalty`, whose coefficient must
# exceed the multipliers. The alternative is a {term}`trust region`, a limit on the step within the subproblem.
#
# Second, we seldom have second derivatives. A **quasi-Newton** method starts from a guess of $\mathbf{W}$, and
# learns from each step. Let $\boldsymbol{\gamma}$ be the change of $\nabla \mathcal{L}$ over the step, with the
# new multipliers at both ends. The true Hessian has $\mathbf{W} \Delta\mathbf{x} \approx \boldsymbol{\gamma}$.
# The **BFGS update**, after Broyden, Fletcher, Goldfarb and Shanno, takes out the old curvature along the step
# and puts in the observed one:
#
# $$
# \begin{aligned}
# \mathbf{W}^+ = \mathbf{W}
# &- \frac{\mathbf{W} \Delta\mathbf{x}\, \Delta\mathbf{x}^\mathsf{T} \mathbf{W}}{\Delta\mathbf{x}^\mathsf{T} \mathbf{W} \Delta\mathbf{x}} \\
# &+ \frac{\boldsymbol{\gamma} \boldsymbol{\gamma}^\mathsf{T}}{\boldsymbol{\gamma}^\mathsf{T} \Delta\mathbf{x}} .
# \end{aligned}
# $$ (course-bfgs)
#
# Multiply by $\Delta\mathbf{x}$ to check that $\mathbf{W}^+ \Delta\mathbf{x} = \boldsymbol{\gamma}$. If
# $\boldsymbol{\gamma}^\mathsf{T} \Delta\mathbf{x} > 0$, the update keeps the subproblem convex; otherwise a
# code skips it, or first blends $\boldsymbol{\gamma}$ with $\mathbf{W} \Delta\mathbf{x}$ until that product is positive.
#
# Finally, what are exact gradients worth? We run both of the package's methods on the ten-bar truss, once
# with finite differences and once with our direct sensitivities.

# %%
black_box = so.Problem(ten_bar, variables)
runs = {}
for method in ("slsqp", "mma"):
    for problem in (black_box, with_gradient):
        run = so.minimize(problem, method, start=[10] * 10)
        runs.setdefault(method, []).append(run)

# %% tags=["hide-input"]
lines = [
    f"{method.upper()} takes {without.n_analyses} analyses with differences, and ends at "
    f"{without.objective:.1f} lb. With exact gradients it takes {given.n_analyses} analyses and "
    f"{given.n_gradients} gradients, and ends at {given.objective:.1f} lb."
    for method, (without, given) in runs.items()
]
report.say(" ".join(lines))

# %% tags=["remove-cell"]
report.headline(
    "All four runs reach the optimum.",
    *(r.feasible and abs(r.objective / 1497.6 - 1) < 1e-3 for pair in runs.values() for r in pair),
)
report.headline(
    "With differences, most of the analyses go into the gradients",
    *(without.n_analyses > 2 * given.n_analyses for without, given in runs.values()),
)

# %% [markdown]
# All four runs reach the optimum. With differences, most of the analyses go into the gradients, and that
# share grows with the number of variables. An exact gradient is not free, so a result counts it apart, as
# `n_gradients`.
#
# ```{warning}
# Everything here needs smooth responses of real variables. A catalogue of sections has no gradient. The
# largest of several stresses has a kink wherever another one takes over, so give the optimizer each stress
# as a constraint of its own.
# ```
#
# ## Summary
#
# - At an optimum the gradient of the objective is balanced by those of the active constraints, with
#   multipliers that are not negative. Each multiplier is the price of its constraint.
# - A KKT point of a convex problem is the global optimum. Otherwise, try several starts.
# - A fully stressed design is optimal in a determinate truss with only stress limits. In an indeterminate
#   one it can be too heavy, because it ignores how members relieve each other.
# - Finite differences cost an analysis for each variable, and need a well-chosen step. The direct method
#   costs a load case for each variable, and the adjoint method one for each response.
# - MMA solves a sequence of convex, separable subproblems that are shaped like $1/x$. SQP is Newton's method
#   on the KKT conditions, and learns its curvature as it goes.
#
# The rest of the book uses these ideas, or does without them, as follows.
#
# | Method | What it takes from this chapter |
# | --- | --- |
# | {doc}`Papadrakakis 1998 </notebooks/papadrakakis1998/method>` | Its baseline is SQP, with finite differences or with *semi-analytical* sensitivities: {eq}`course-direct`, with a finite difference for the pseudo-load. |
# | {doc}`Dong 2021 </notebooks/dong2021/method>` | It also solves a sequence of subproblems, with linear and reciprocal terms among others. But it fits them to several analyses in a trust region. |
# | {doc}`Gantovnik 2003 </notebooks/gantovnik2003/method>`, {doc}`Hasançebi 2014 </notebooks/hasancebi2014/method>` | They have discrete variables, for which there are no KKT conditions. They search without gradients, and use penalties. |
# | {doc}`Rosso 2021 </notebooks/rosso2021/method>` | Its swarm uses no gradients. Training its classifier is a convex quadratic program. |
# | {doc}`auto </notebooks/comparison/auto>`, the package's default method | It runs SQP with BFGS in a trust region, in logarithms like our two-bar truss. Given exact gradients, it also uses a relative of MMA, solved through the same dual. |
#
# The formulas of this chapter are built from the value and the gradient at one design.
# {doc}`The next chapter <surrogates>` builds them from the values at many.
#
# ## Further reading
#
# - Martins and Ning, [Engineering Design Optimization](https://mdobook.github.io) (2021), is a whole course,
#   free online. Its chapters 4 and 5 treat line searches, trust regions and constrained gradient-based methods.
# - Meyer's lecture notes, [Structural Optimization](https://github.com/meyer-nils/structural_optimization),
#   lead from linear approximations to MMA, and go on to shape and topology optimization.
# - MMA is from Svanberg's [paper of 1987](https://doi.org/10.1002/nme.1620240207). We checked our coefficients and
#   factors against his program `mmasub` of 2007, not against the paper.
#   [GCMMA-MMA-Python](https://github.com/arjendeetman/GCMMA-MMA-Python) is a translation of his programs.
#
# ## Exercises
#
# ```{exercise} When is the corner optimal?
# :label: course-corner-range
#
# For which ratios $h / b$ are both multipliers of {eq}`course-corner-multipliers` positive? With an allowable
# stress of 150 MPa, the corner of the stress and buckling limits is at $h = 3307$ mm; recall that
# $b = 2000$ mm. What are the two multipliers there, if we allow either sign? Is that corner optimal? If not,
# which limit should the design leave, and in which direction? Answer by hand. You can test your answer with
# `balance` and `log_gradients`.
# ```

# %% [markdown]
# ```{solution-start} course-corner-range
# :class: dropdown
# ```
#
# We need $1/6 < S < 1/2$. Since $h^2 / b^2 = S / (1 - S)$, that is $1/\sqrt5 < h/b < 1$. The weak steel has
# $S = 0.732$, so $\lambda_2 = -0.232$, and the corner is not optimal. The design should leave the buckling
# limit, and slide along the stress limit to a lower truss. It comes to rest where $\lambda_2 = 0$ balances
# the gradients, at $S = 1/2$: the 45° truss of {ref}`the first chapter's exercise <course-no-buckling>`.


# %% tags=["answer"]
def optimal_ratios():
    """Return two numbers: the h / b above which, and that below which, both are positive."""
    S = np.array([1 / 6, 1 / 2])
    return np.sqrt(S / (1 - S))


def weak_corner():
    """Return two numbers: the multipliers of stress and of buckling at the task's corner."""
    h = 3307
    S = h**2 / (2000**2 + h**2)
    return 3 * S - 0.5, 0.5 - S


# %%
rows = {}
for h, g in {3307: [0, 0, -1], 2000: [0, -1, -1]}.items():  # 0 marks active
    multipliers, residual = balance(np.array(g), *log_gradients(h))
    rows[f"h = {h}"] = {"λ₁": multipliers[0], "λ₂": multipliers[1]}
    rows[f"h = {h}"] |= {"r in ln d": residual[0], "r in ln h": residual[1]}
report.show("The best balance on the stress limit, with no negative multiplier", rows, "z.3f")

# %% tags=["remove-cell"]
report.headline(
    "slide along the stress limit to a lower truss",
    round(300e3 / (2 * np.pi * 4 * 150 * np.sqrt(8 * 150 / (np.pi**2 * 210e3)))) == 3307,
    round(weak_corner()[1], 3) == -0.232,
    rows["h = 3307"]["λ₂"] == 0,
    rows["h = 3307"]["r in ln h"] < -0.1,
    abs(rows["h = 2000"]["r in ln h"]) < 1e-9,
)

# %% tags=["check", "remove-cell"]
from structopt import lab


@lab.check(
    points=2,
    prose=2,
    vary={("#1 MPa", "h = #2"): [(150, 3307), (170, 2741), (160, 3002), (190, 2320), (180, 2516)]},
)
def _():
    mistakes = {
        "These are the limits of S. Turn them into ratios h / b.": [1 / 6, 1 / 2],
        "These are the squares of the ratios.": [1 / 5, 1],
        "These are the ratios h / L.": np.sqrt([1 / 6, 1 / 2]),
    }
    hint = "Find the S at which each multiplier is zero, and write S with h and b."
    lab.expect(optimal_ratios(), [5**-0.5, 1], hint, mistakes, atol=1e-3)
    h = 3307
    df, dg = log_gradients(h)
    mistakes = {
        "`balance` allows no negative multiplier. Solve stationarity itself.": (
            balance(np.array([0, 0, -1]), df, dg)[0][:2]
        )
    }
    hint = "Compute S at the height of the task, and put it into both formulas."
    lab.expect(weak_corner(), np.linalg.solve(dg[:2].T, -df), hint, mistakes, atol=2e-3)


# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise} A gradient for free
# :label: course-compliance
#
# The **compliance** $y = \mathbf{p}^\mathsf{T} \mathbf{u}$ measures how flexible a structure is under its
# load. Show that its adjoint vector needs no solve, and that
# $\partial y / \partial x_i = -\sigma_i^2 L_i / E$. You can test that with `direct`. At the design `areas` of
# the ten-bar truss, we may add 200 in³ of material to one bar. By the linear approximation, which bar should
# get it, and how does the compliance change? What do the KKT conditions say about the stresses in the stiffest
# truss of a given volume?
# ```

# %% [markdown]
# ```{solution-start} course-compliance
# :class: dropdown
# ```
#
# Here $\mathbf{c} = \mathbf{p}$, so $\mathbf{v} = \mathbf{u}$. By {eq}`course-adjoint` the derivative is
# $-\sigma_i \mathbf{b}_i^\mathsf{T} \mathbf{u}$, and the bar lengthens by $\sigma_i L_i / E$. An added volume $V$
# adds the area $V / L_i$, and so changes the compliance by $-\sigma_i^2 V / E$. It belongs in the bar with the
# largest absolute stress.
#
# In the stiffest truss the volume is the constraint, with the multiplier $\lambda$ and the derivatives $L_i$. So
# stationarity gives $\sigma_i^2 = \lambda E$ for every bar that is not at a bound. All those
# bars have the same absolute stress. For stiffness under a single load case, the engineer's instinct is right.


# %% tags=["answer"]
def compliance_gradient(x):
    """Return the gradient at the areas `x`, shape (10,), in kip in per in²."""
    stress = solve(x)[2]
    return -(stress**2) * lengths / E


def best_bar():
    """Return the bar's number, counted from 1, and the change of the compliance in kip in."""
    volume = 200
    changes = compliance_gradient(areas) * volume / lengths
    return changes.argmin() + 1, changes.min()


# %% tags=["remove-input"]
factor, u, stress = solve(areas)
both = {"formula": compliance_gradient(areas), "direct": load @ direct(factor, stress)}
firsts = {name: gradient[:3] for name, gradient in both.items()}
report.show("The first three derivatives of the compliance", firsts, ".4f")
bar, change = best_bar()
report.say(f"Bar {bar} should get the material, for a change of {change:.2f} kip in.")

# %% tags=["remove-cell"]
report.headline("Show that its adjoint vector needs no solve", np.allclose(*both.values()))
report.headline("the bar with the largest absolute stress", bar == abs(stress).argmax() + 1)


# %% tags=["check", "remove-cell"]
@lab.check(points=2, prose=3, vary={("# in³", "volume = #"): [200, 100, 150, 250, 120]})
def _():
    def exact(x):
        factor, _, stress = solve(x)
        return load @ direct(factor, stress)

    volume = 200
    x = np.linspace(2, 9, 10)
    mistakes = {
        "More area makes a truss stiffer, so look at the signs.": -exact(x),
        "The compliance here has no factor of one half.": exact(x) / 2,
        "Analyse the `x` that the function is given.": exact(np.linspace(8, 3, 10)),
    }
    hint = "`solve` returns the stresses last. Compare your formula with `direct`."
    lab.expect(compliance_gradient(x), exact(x), hint, mistakes)
    bar, change = best_bar()
    gradient = exact(np.linspace(8, 3, 10))
    changes = gradient * volume / TRUSS.lengths
    hint = "The same volume adds less area to a long bar than to a short one."
    lab.expect(bar, changes.argmin() + 1, hint, {"Count the bars from 1.": changes.argmin()})
    mistakes = {
        "The gradient is by the area, but the task gives a volume.": (
            gradient[changes.argmin()] * volume
        ),
        "Does the compliance rise or fall?": -changes.min(),
    }
    lab.expect(change, changes.min(), "How much area does the task's volume add?", mistakes)


# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise} Why the asymptotes move
# :label: course-cantilever
#
# A classic test of MMA is a cantilever of five square tubes with the widths $x_i$, between 1 and 10. Its
# weight is $f = 0.0624 \sum_i x_i$, and its deflection is limited by $\sum_i a_i / x_i^3 \le 1$, with
# $\mathbf{a} = (61, 37, 19, 7, 1)$. Solve the KKT conditions by hand. Is the result the global optimum? Then run
# our `mma` from $x_i = 5$, once as it is and once with `shrink=1, grow=1`. Plot $x_5$ against the iteration, and
# explain the difference.
# ```

# %% [markdown]
# ```{solution-start} course-cantilever
# :class: dropdown
# ```
#
# Stationarity reads $0.0624 = 3 \lambda a_i / x_i^4$, so $x_i = k\, a_i^{1/4}$ with one constant $k$. The active
# limit gives $k^3 = \sum_i a_i^{1/4}$, and the weight is 1.340. The problem is convex, so this is the global
# optimum. With fixed distances the model curves too little in the thin tube at the tip, and its width overshoots
# again and again. Moving asymptotes notice the oscillation and damp it.


# %% tags=["answer"]
def cantilever_by_hand():
    """Return the five optimal widths from your formula, shape (5,)."""
    limit = 1
    a = np.array([61, 37, 19, 7, 1])
    return a**0.25 * (np.sum(a**0.25) / limit) ** (1 / 3)


def cantilever_path(shrink, grow):
    """Return what `mma` returns with these two factors: the designs in rows, shape (16, 5)."""
    limit = 1
    a = np.array([61, 37, 19, 7, 1])

    def analyse(x):
        return 0.0624 * x.sum(), [a @ x**-3 / limit - 1]

    def gradient(x):
        return np.full(5, 0.0624), [-3 * a / x**4 / limit]

    return mma(analyse, gradient, np.full(5, 5.0), 1, 10, shrink, grow)


# %% tags=["remove-input"]
by_hand = cantilever_by_hand()
paths = {"moving": cantilever_path(0.7, 1.2), "fixed": cantilever_path(1, 1)}
drawing, axes = report.subplots(size=(6, 2.8))
axes.axhline(by_hand[4], color="0.8", linewidth=4, label="by hand")
for name, style in {"moving": ".-", "fixed": ".--"}.items():
    axes.plot(range(1, 16), paths[name][1:, 4], style, label=name)
axes.set(xlabel="iteration", ylabel="width $x_5$")
drawing.legend(loc="outside upper center", ncols=3)
report.figure(
    drawing,
    "The width of the last tube, with moving and with fixed distances "
    f"of the asymptotes. By hand it is {by_hand[4]:.3f}.",
    alt="With moving asymptotes the width soon settles. With fixed "
    "distances it zigzags about the optimum throughout.",
    data={"by hand": by_hand},
)

# %% tags=["remove-cell"]
misses = paths["fixed"][5:, 4] - by_hand[4]
report.headline(
    "its width overshoots again and again",
    (misses[1:] * misses[:-1] < 0).all(),
    abs(misses[-1]) > 0.01,
)
report.headline(
    "Moving asymptotes notice the oscillation and damp it.",
    np.allclose(paths["moving"][-1], by_hand, atol=1e-3),
    round(0.0624 * by_hand.sum(), 3) == 1.340,
)


# %% tags=["check", "remove-cell"]
@lab.check(points=3, prose=2, vary={(r"\le #$", "limit = #"): [1, 1.2, 0.9, 1.5, 1.1]})
def _():
    limit = 1
    a = np.array([61, 37, 19, 7, 1])
    found = np.asarray(cantilever_by_hand(), dtype=float)
    right = a**0.25 * (np.sum(a**0.25) / limit) ** (1 / 3)
    if found.shape == (5,):
        hint = "The proportions of the widths are wrong. Differentiate 1 / x³ once more."
        lab.expect(found / found[4], right / right[4], hint, rtol=2e-3)
    lab.expect(found, right, "The proportions are right. Scale them to meet the limit exactly.")
    moving, fixed = cantilever_path(0.7, 1.2), cantilever_path(1, 1)
    assert np.shape(moving) == np.shape(fixed) == (16, 5), "Return all the rows that `mma` gives."
    lab.expect(moving[0], np.full(5, 5), "The first row is not the start of the task.")
    hint = "MMA misses the optimum. Check the constraint, and the sign and power in its gradient."
    lab.expect(moving[-1], right, hint, rtol=0.01)
    assert not np.allclose(moving, fixed), (
        "The two paths are the same. Pass on `shrink` and `grow`."
    )


# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise} SQP without second derivatives
# :label: course-quasi-newton
#
# Repeat the SQP steps on the three-bar truss from `start`, with `sqp_step` but without `hessian`. Begin with
# $\mathbf{W} = 5\,\mathbf{I}$, where $\mathbf{I}$ is the identity matrix, and update it by {eq}`course-bfgs`
# after each step. How many steps bring the distance to `best` below $10^{-6}$? How many does it take if you
# never update $\mathbf{W}$? Describe how the distance falls in each case.
# ```

# %% [markdown]
# ```{solution-start} course-quasi-newton
# :class: dropdown
# ```
#
# The objective is linear, so $\boldsymbol{\gamma}$ is the new multiplier times the change of $\nabla g_1$. BFGS
# needs a few steps more than the four of the exact Hessian. With a fixed $\mathbf{W}$ the distance shrinks only by
# a constant factor in each step, which is called *linear convergence*, and takes several times as long.


# %% tags=["answer"]
def bfgs(W, step, gamma):
    """Return the updated W, shape (n, n). `step` and `gamma` have the shape (n,)."""
    old = W @ step
    return W - np.outer(old, old) / (step @ old) + np.outer(gamma, gamma) / (step @ gamma)


def count_steps(update):
    """Return the number of steps, with BFGS if `update` is true and else with W fixed."""
    x, W = start, 5 * np.eye(2)
    for count in range(1, 200):
        step, multiplier = sqp_step(x, W)
        before, x = three_bar_gradient(x)[1][0], x + step
        if np.linalg.norm(x - best) < 1e-6:
            return count
        if update:
            W = bfgs(W, step, multiplier * (three_bar_gradient(x)[1][0] - before))
    return np.inf


# %%
counts = {"BFGS": count_steps(True), "fixed W": count_steps(False)}
report.show("Steps to a distance of one millionth", counts)

# %% tags=["remove-cell"]
report.headline(
    "needs a few steps more than the four of the exact Hessian", 4 < counts["BFGS"] < 10
)
report.headline("takes several times as long", 3 * counts["BFGS"] <= counts["fixed W"] < np.inf)


# %% tags=["check", "remove-cell"]
@lab.check(points=3, prose=1, vary={(r"#\,\mathbf{I}", "# * np.eye(2)"): [5, 8, 10, 7, 12]})
def _():
    def updated(W, s, y):
        return W - np.outer(W @ s, W @ s) / (s @ W @ s) + np.outer(y, y) / (s @ y)

    def steps(update):
        x, W, count = np.array([1.0, 0.5]), 5 * np.eye(2), 0
        while np.linalg.norm(x - [(3 + 3**0.5) / 6, 6**-0.5]) >= 1e-6:
            s, multiplier = sqp_step(x, W)
            y = multiplier * (three_bar_gradient(x + s)[1][0] - three_bar_gradient(x)[1][0])
            x, W, count = x + s, updated(W, s, y) if update else W, count + 1
        return count

    W, s, y = np.array([[3.0, 1], [1, 2]]), np.array([1.0, -2]), np.array([2.0, -1])
    hint = "Test whether your new W times the step is gamma. For γ γᵀ, NumPy needs `np.outer`."
    mistakes = {"Take out the old curvature too.": W + np.outer(y, y) / (s @ y)}
    lab.expect(bfgs(W.copy(), s, y), updated(W, s, y), hint, mistakes)
    hints = {
        False: "With W fixed, the count is wrong. Do you begin with the task's W, at `start`?",
        True: "With BFGS, the count is wrong. Take γ from the Lagrangian, with the new multiplier.",
    }
    for update, hint in hints.items():
        found, right = count_steps(update), steps(update)
        lab.expect(found, right, hint, {"Count the last step too.": right - 1})


# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise} Two optima
# :label: course-two-optima
#
# Change the ten-bar truss: allow areas from 0.1 to 40 in² and 25 ksi in every bar, and let nodes 0 and 1, at the
# tip, sink by at most 2 in. Their vertical displacements are `u[1]` and `u[3]`, positive upwards.
#
# 1. Write the analysis and its gradient, and test the gradient with `so.check_gradient`.
# 2. Write a test of the KKT conditions with `balance`, and do not forget the bounds.
# 3. Run SLSQP with the seeds 0 to 9, which give it random starts, and test the lightest and the heaviest
#    result. An optimizer stops a little short of the optimum, so accept a residual of up to 1 % of the
#    objective's gradient. If all ten runs agree, try more seeds.
#
# Is the problem convex? Analyse the design halfway between the two results.
# ```

# %% [markdown]
# ```{solution-start} course-two-optima
# :class: dropdown
# ```
#
# The runs end at two different weights, and both designs satisfy the KKT conditions. In a convex problem both
# would be global optima, and so would weigh the same. The design halfway between them confirms it: it is
# infeasible, whereas a convex constraint that is met at both ends of a line is met all along it. Nothing in the
# gradients at the heavier design tells us that a lighter one exists.


# %% tags=["answer"]
def stiff_truss():
    """Return the `so.Problem`, with its `gradient`, and with the weight in lb as its objective.

    Its 12 constraints are demand over capacity, less one: the ten stresses, then `u[1]` and `u[3]`.
    """
    sink = 2
    last = {}

    def analyse(x):
        last["factor"], u, last["stress"] = solve(x)
        return 0.1 * lengths @ x, np.append(abs(last["stress"]) / 25, -u[[1, 3]] / sink) - 1

    def gradient(x):
        du = direct(last["factor"], last["stress"])
        d_stress = np.sign(last["stress"])[:, None] * (to_stress @ du)
        return 0.1 * lengths, np.vstack([d_stress / 25, -du[[1, 3]] / sink])

    return so.Problem(analyse, [so.Real(0.1, 40)] * 10, gradient=gradient)


def relative_residual(problem, x):
    """Return the length of the residual over that of the objective's gradient, at the design `x`.

    Any `problem` must do. Use its `analyse`, then its `gradient`, and its `lower` and `upper`.
    """
    g, (df, dg) = problem.analyse(x)[1], problem.gradient(x)
    g = np.concatenate([g, problem.lower - x, x - problem.upper])
    residual = balance(g, df, np.vstack([dg, -np.eye(len(x)), np.eye(len(x))]))[1]
    return np.linalg.norm(residual) / np.linalg.norm(df)


# %%
stiff = stiff_truss()
so.check_gradient(stiff)
ends = [so.minimize(stiff, "slsqp", seed=seed) for seed in range(10)]
ends.sort(key=lambda run: run.objective)
rows = {
    name: {"weight, lb": round(run.objective), "KKT point": relative_residual(stiff, run.x) < 0.01}
    for name, run in {"lightest": ends[0], "heaviest": ends[-1]}.items()
}
report.show("Two results of SLSQP", rows)
halfway = stiff.evaluate((ends[0].x + ends[-1].x) / 2)
report.say(f"Halfway, the violation is {halfway.max_violation:.4f}.")

# %% tags=["remove-cell"]
report.headline(
    "The runs end at two different weights, and both designs satisfy the KKT conditions.",
    {round(run.objective) for run in ends} == {5061, 5077},
    *(run.feasible for run in ends),
    *(row["KKT point"] for row in rows.values()),
)
report.headline("it is infeasible", halfway.max_violation > 1e-4)


# %% tags=["check", "remove-cell"]
@lab.check(points=4, prose=2, vary={("at most # in", "sink = #"): [2, 1.9, 2.1, 1.8, 2.2]})
def _():
    sink = 2
    x = np.linspace(20, 4, 10)
    theirs, exact = stiff_truss(), TRUSS.solve(x)
    hint = "The areas do not have the bounds of the task."
    lab.expect([theirs.lower, theirs.upper], np.tile([[0.1], [40]], 10), hint)
    found = theirs.evaluate(x)
    lab.expect(found.objective, 0.1 * TRUSS.lengths @ x, "The weight is as in the chapter.")
    assert len(found.constraints) == 12, "There is a constraint for each bar and each tip joint."
    mistakes = {
        "A bar can fail in compression too.": exact.stress / 25 - 1,
        "The ninth bar is no stronger than the others here.": abs(exact.stress) / ALLOWABLE - 1,
    }
    hint = "The first ten constraints are not the stresses over their limit, less one."
    lab.expect(found.constraints[:10], abs(exact.stress) / 25 - 1, hint, mistakes)
    down = -exact.displacement[:2, 1]
    mistakes = {"A joint that sinks has a negative displacement.": -down / sink - 1}
    hint = "The last two constraints are not the sinking over the task's limit, less one."
    lab.expect(found.constraints[10:], down / sink - 1, hint, mistakes)
    assert theirs.gradient, "Give the problem its `gradient`."
    try:
        so.check_gradient(theirs)
    except ValueError as error:
        raise AssertionError(f"The analysis is right, but its gradient is not. {error}") from None

    def plane(df):  # its one constraint is never active
        gradient = np.array(df, dtype=float), np.array([[1.0, 1.0]])
        box = [so.Real(1, 2)] * 2
        return so.Problem(lambda x: (x @ df, [x.sum() - 9]), box, gradient=lambda x: gradient)

    cases = [([3, 4], [1, 1.5]), ([3, -4], [1.5, 2]), ([3, 4], [2, 1])]
    found = [relative_residual(plane(df), np.array(x, dtype=float)) for df, x in cases]
    mistakes = {
        "An active bound pushes back too, like any constraint.": [1, 1, 1],
        "You have the lower bounds, but not the upper ones.": [0.8, 1, 0.6],
        "Divide by the length of the objective's gradient.": [4, 3, 3],
    }
    hint = "Add each bound as a constraint g ≤ 0, and mind the sign of its gradient."
    lab.expect(found, [0.8, 0.6, 0.6], hint, mistakes)


# %% [markdown]
# ```{solution-end}
# ```
