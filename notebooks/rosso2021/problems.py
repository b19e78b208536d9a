# %% [markdown]
# # The four problems
#
# The paper tests its method on two mathematical functions, a beam and a truss. Each poses a different difficulty.
#
# | Problem | Variables | Constraints | What makes it hard |
# | --- | --- | --- | --- |
# | The sickle | 2 | 2 | The feasible region is very thin. |
# | Himmelblau's problem | 5 | 6 | The optimum is a sharp corner. |
# | The beam | 2 | 3 | A whole curve of designs is optimal. |
# | The Warren truss | 10 | 13 | Sizes and shape are chosen together. |
#
# This page states all four in full. The objective $f$ is minimized, and a {term}`constraint` is met where $g \le 0$.
# Equations have the paper's numbers. The sickle and the beam have no feasible point as printed, and each is put right
# by changing one number. The truss is described only in part, so we say what we had to add.

# %% tags=["remove-input"]
import numpy as np

import structopt as so
from structopt import report
from structopt.chapters.rosso2021 import figures, structure_figures
from structopt.problems.analytic import sickle_responses

report.setup()
optima = {"sickle": [0.84296079, 14.095], "himmelblau": [78, 33, 29.995256026, 45, 36.775812906]}
himmelblau = so.problems.get("himmelblau")


def chart(problem, optimum, label_height):
    """Draw a problem in two variables: its feasible region, its objective and its optimum."""
    plane = figures.Plane(problem)
    drawing, axes = report.subplots(size=(6.4, 3.3))
    worst = plane.on_grid(plane.constraints.max(axis=1))
    axes.contourf(*plane.grid, worst, [-np.inf, 0], colors=[report.COLOURS["green"] + "44"])
    levels = axes.contour(
        *plane.grid, plane.on_grid(plane.objective), 6, colors="0.5", linestyles="-", linewidths=0.6
    )
    lines = [path.vertices for path in levels.get_paths() if len(path.vertices)]
    places = [line[np.abs(line[:, 1] - label_height).argmin()] for line in lines]
    axes.clabel(levels, fmt="%d", fontsize=8, manual=places)
    plane.draw_true_boundary(axes)
    axes.plot(*optimum, "*", color="black", ms=11)
    return drawing


# %% [markdown]
# ## The sickle
#
# The two variables have no units, and their bounds are $0 \le x_1 \le 10$ and $14 \le x_2 \le 15.5$. A design must lie outside
# a circle of radius 10, and inside one of radius 9.1:
#
# \begin{equation*}
# \begin{aligned}
# f &= (x_1 - 20)^3 + (x_2 - 10)^3 , \\
# g_1 &= 10^2 - (x_1 - 5)^2 - (x_2 - 5)^2 , \\
# g_2 &= (x_1 - 5)^2 + (x_2 - 6)^2 - 9.1^2 .
# \end{aligned} \tag{A.1}
# \end{equation*}
#
# The optimum is $f = -6961.81$ at $(0.84296,\ 14.095)$, where the circles cross.

# %% tags=["remove-input"]
report.figure(
    chart(so.problems.get("sickle"), optima["sickle"], label_height=15.3),
    "The sickle. The feasible region is green, the grey lines are contours of the objective, and the star is the "
    "optimum. The vertical axis is stretched.",
    alt="A thin arch between two circles, with the optimum at its left tip.",
    data={},
)

# %% [markdown]
# The paper prints 5 for the 6 in $g_2$. The circles would then share their centre, and no point is both
# more than 10 and less than 9.1 from it. With the 6 the problem can be solved, and it has the optimum that the paper states. Apart from the order of its
# variables, it is then problem g06 of the CEC 2006 benchmarks, a standard set of test functions.
#
# ## Himmelblau's problem
#
# The five variables have no units. Their bounds are $78 \le x_1 \le 102$, $33 \le x_2 \le 45$ and $27 \le x_3, x_4, x_5 \le 45$.
# The objective and three further functions, which we call $u$, $v$ and $w$, are quadratic:
#
# \begin{equation*}
# \begin{aligned}
# f &= 5.3578547\,x_3^2 + 0.8356891\,x_1 x_5 + 37.293239\,x_1 - 40792.141 , \\
# u &= 85.334407 + 0.0056858\,x_2 x_5 + 0.0006262\,x_1 x_4 - 0.0022053\,x_3 x_5 , \\
# v &= 80.51249 + 0.0071317\,x_2 x_5 + 0.0029955\,x_1 x_2 + 0.0021813\,x_3^2 , \\
# w &= 9.300961 + 0.0047026\,x_3 x_5 + 0.0012547\,x_1 x_3 + 0.0019085\,x_3 x_4 .
# \end{aligned} \tag{A.2}
# \end{equation*}
#
# Each of the three must stay between two limits, which gives six constraints:
#
# $$ (g_1, \dots, g_6) = (u - 92,\; -u,\; v - 110,\; 90 - v,\; w - 25,\; 20 - w) . $$
#
# The problem is correct as printed, and is g04 of the same benchmarks. Its optimum is $f = -30665.539$ at
# $(78,\ 33,\ 29.995,\ 45,\ 36.776)$. There three variables lie on bounds and two constraints are active, that is, met with
# nothing to spare.


# %% tags=["remove-input"]
def sliced(x):
    whole = np.tile(optima["himmelblau"], (len(x), 1))
    whole[:, [2, 4]] = x
    return himmelblau.analyse_many(whole)


section = so.Problem(
    lambda x: [part[0] for part in sliced(x[None])], himmelblau.variables[2::2], analyse_many=sliced
)
report.figure(
    chart(section, optima["himmelblau"][2::2], label_height=33),
    "A slice through Himmelblau's problem, with x1, x2 and x4 at their optimal values. The feasible region is green, "
    "and the optimum is its corner.",
    alt="A feasible region whose leftmost corner is the optimum.",
    data={},
)

# %% [markdown]
# We analyse both stated optima again. The last column is the share of 100,000 random designs that are feasible, with its 95 %
# {term}`confidence interval`.

# %% tags=["remove-input"]
rows = {}
for name, x in optima.items():
    problem = so.problems.get(name)
    check = problem.evaluate(x)
    points = problem.from_unit(np.random.default_rng(0).random((100_000, len(x))))
    rows[name] = {
        "objective": check.objective,
        "feasible": check.feasible,
        "active constraints": (check.constraints > -1e-6).sum(),
        "feasible share of the box": report.share(problem.analyse_many(points)[1].max(axis=1) <= 0),
    }
formats = {"objective": ".4f", "feasible share of the box": ".3f"}
report.show("The stated optima, re-analysed", rows, formats)
broken = sickle_responses(np.array(optima["sickle"]), centre=5)[1].max()
report.say(
    f"With the printed 5, the sickle's stated optimum breaks the second constraint by {broken:.2f}.",
    {"violation": broken},
)

# %% tags=["remove-cell"]
report.headline(
    "it has the optimum that the paper states",
    rows["sickle"]["feasible"],
    round(rows["sickle"]["objective"], 1) == -6961.8,
)
report.headline(
    "three variables lie on bounds and two constraints are active",
    sum((optima["himmelblau"] == himmelblau.lower) | (optima["himmelblau"] == himmelblau.upper))
    == 3,
    rows["himmelblau"]["active constraints"] == 2,
)

# %% [markdown]
# (rosso2021-figure-5)=
# ## The beam (Figure 5)
#
# A simply supported beam of span $L$ carries a uniform load $q$, a force per length. We choose the width $b$ and the depth $h$ of its
# rectangular section, to minimize the area $b h$ and with it the weight.

# %% tags=["remove-input"]
report.figure(
    structure_figures.beam(),
    "**Figure 5.** The beam and its section.",
    alt="A simply supported beam of span L under a uniform load q, with a section b by h.",
    data={},
)

# %% [markdown]
# The material has Young's modulus $E$ and the allowable stress $\sigma_{id}$. Three things are limited: the bending stress at mid-span,
# the shear stress at the supports, and the deflection at mid-span. By the yield criterion of von Mises, the allowable shear stress is
# $\sigma_{id} / \sqrt3$. So
#
# $$ \frac34 \frac{q L^2}{b h^2} \le \sigma_{id} , \qquad \frac34 \frac{q L}{b h} \le \frac{\sigma_{id}}{\sqrt3} , \qquad \frac{5}{32} \frac{q L^4}{E\, b h^3} \le \frac{L}{250} . \tag{9, 10} $$
#
# The paper removes the units. Its variables are $d_1 = b/L$ and $d_2 = h/L$, with the bounds $0 \le d_1 \le 1.5$ and $0 \le d_2 \le 1$, and
# its objective is $f = d_1 d_2$. All the data then enter through two numbers,
#
# $$ \psi_\sigma = \frac{q}{L\,\sigma_{id}} , \qquad \psi_E = \frac{q}{L E} , \tag{13} $$
#
# and each constraint is a demand over its capacity, less one:
#
# $$ g_1 = \frac34 \frac{\psi_\sigma}{d_1 d_2^2} - 1, \qquad g_2 = \frac{3\sqrt3}{4} \frac{\psi_\sigma}{d_1 d_2} - 1, \qquad g_3 = \frac{625}{16} \frac{\psi_E}{d_1 d_2^3} - 1 . \tag{12} $$
#
# The paper sets $\psi_\sigma = \psi_E = 0.2$, which is a material whose strength equals its modulus.
# Even the largest section allowed then sags five times too far. The paper's results need the deflection limit
# to be inactive, so we keep $\psi_\sigma = 0.2$ and take $\psi_E = 0.002$. That value is *calibrated*, which means chosen to fit the printed
# results. Any smaller one gives the same optima, with $f = 0.2598076$.

# %% tags=["remove-input"]
rows = {}
for psi_e in (0.2, 0.002):
    beam = so.problems.get("supported_beam", psi_e=psi_e)
    ratios = beam.evaluate([1.5, 1]).constraints + 1
    rows[f"ψE = {psi_e}"] = dict(zip(beam.constraint_names, ratios, strict=True))
report.show("Demand over capacity of the largest section", rows, ".3f")

# %% tags=["remove-cell"]
sag = max(rows["ψE = 0.2"].values())
report.headline("Even the largest section allowed then sags five times too far.", round(sag) == 5)
report.headline(
    "Two of the four problems need a number corrected before they have a feasible point.",
    broken > 0,
    max(rows["ψE = 0.002"].values()) < 1 < sag,
)

# %% [markdown]
# (rosso2021-figure-7)=
# ## The Warren truss (Figure 7)
#
# A Warren truss has a lower and an upper *chord*, joined by a zigzag of diagonals. This one is a bridge of 20 bays of 1 m, with 79 bars.
# The bars are square steel tubes in four groups: 20 in the lower chord, 19 in the upper chord, 38 inner diagonals and 2 end diagonals.

# %% tags=["remove-input"]
drawn = np.array([95, 105, 130, 110, 4, 26, 4, 19, 410, 4145.0])
report.figure(
    structure_figures.truss(drawn),
    "**Figure 7.** The truss and its tube. The geometry is reconstructed: the straight sides of the "
    "upper chord, the two pins and the self-weight are calibrated to the printed results.",
    alt="A triangular truss of 20 bays on two pins, loaded at its lower nodes, and a square tube.",
    data={"design": drawn},
)

# %% [markdown]
# ### Variables and data
#
# Eight of the ten variables (Eq. 19) are {term}`sizes <sizing optimization>`, and two set the {term}`shape <shape optimization>`.
#
# | Variable | Meaning | Bounds, mm |
# | --- | --- | --- |
# | $B_1, \dots, B_4$ | The outer width of each group's tube | 60 to 360 |
# | $s_1, \dots, s_4$ | The thickness of its wall | 4 to 30 |
# | $H_{\min}$, $H_{\max}$ | The height of the two outermost upper nodes, and of the two middle ones | 50 to 20,000 |
#
# | Data | Value | Source |
# | --- | --- | --- |
# | Span $L$ | 20 m | Printed |
# | Load | 100 kN/m, as 100 kN at each of the 19 inner nodes of the lower chord | Printed |
# | Steel S275 | Yield stress $f_y$ = 275 MPa, modulus $E$ = 210 GPa, density $\rho$ = 7.85 t/m³ | Printed |
# | Partial safety factor $\gamma_M$ | 1.1 | Printed |
# | Upper nodes | One above the middle of each bay, on a straight line from $H_{\min}$ to $H_{\max}$ | Calibrated |
# | Supports | A pin at each end | Calibrated |
# | Self-weight | Included; half of a bar's weight acts at each of its ends | Calibrated |
# | Imperfection factor $\alpha$ | 0.21, for buckling curve a of the steel code, Eurocode 3 | Calibrated |
# | Corners and buckling length | Sharp corners; the bar's own length | Assumed |
#
# The {ref}`page on the truss <rosso2021-model>` gives the evidence for the calibrated choices.
#
# ### Objective and constraints
#
# A tube has the area $A = 4 s (B - s)$. With $l_i$ the length of bar $i$, the objective is the weight in tonnes,
#
# $$ W = \rho \sum_{i=1}^{79} l_i A_i . \tag{20} $$
#
# A {doc}`linear analysis </notebooks/course/stiffness>` gives each bar's axial force $N$, positive in tension, and the largest vertical
# deflection $u_{\max}$ of any node. The deflection is limited to $L/500 = 40$ mm. Every bar must pass three checks of Eurocode 3, the
# European steel code, for tension, compression and {term}`buckling`:
#
# $$ \frac{N}{A f_y / \gamma_M} \le 1, \qquad \frac{-N}{A_\text{eff} f_y / \gamma_M} \le 1, \qquad \frac{-N}{\chi A_\text{eff} f_y / \gamma_M} \le 1, \qquad \frac{u_{\max}}{L / 500} \le 1 . \tag{21} $$
#
# Each constraint $g$ is one of these ratios, less one. The worst bar of each group gives twelve constraints, and the deflection a thirteenth.
#
# **The effective area** $A_\text{eff}$ allows for a thin wall, which buckles before it yields. The code sorts tubes into four *classes* by the
# slenderness of the wall, $\beta = (B/s - 2) \sqrt{f_y / 235\ \text{MPa}}$. Class 1, the stockiest, has $\beta \le 33$. Up to $\beta = 42$ the whole area counts, and
# $A_\text{eff} = A$. Beyond that the tube is of class 4, and its effective area follows from the plate slenderness $\bar\lambda_p$:
#
# $$ A_\text{eff} = A - 4 s\,(B - 2s) \left( 1 - \frac{\bar\lambda_p - 0.22}{\bar\lambda_p^2} \right) , \qquad \bar\lambda_p = \frac{\beta}{56.8} . $$
#
# **The reduction factor** $\chi$ allows for buckling of the whole bar. It falls as the bar's slenderness $\bar\lambda$ grows:
#
# $$ \chi = \min\left( 1,\; \frac{1}{\Phi + \sqrt{\Phi^2 - \bar\lambda^2}} \right) , \qquad \Phi = \frac{1 + \alpha\,(\bar\lambda - 0.2) + \bar\lambda^2}{2} , $$
#
# $$ \bar\lambda = \sqrt{\frac{A_\text{eff} f_y}{N_{cr}}} , \qquad N_{cr} = \frac{\pi^2 E I}{l^2} , \qquad I = \frac{B^4 - (B - 2s)^4}{12} . $$
#
# Here $\Phi$ is an auxiliary value, $N_{cr}$ is Euler's buckling load, and $I$ is the second moment of area. The paper does not print these formulas, and we have not seen the
# code's text. We wrote them from memory, and they agree with an independent program and two worked examples. They are meant for this benchmark, and must not be
# used for a real design. The source is `structopt/mechanics/eurocode3.py`.
#
# ### Try a design
#
# Try a design by hand before any optimizer does. Which limits does this one break, and would you
# add steel or height?

# %%
truss = so.problems.get("warren_truss")
check = truss.evaluate([120, 150, 120, 150, 5, 14, 5, 14, 500, 3000])  # B, s, Hmin, Hmax
limits = zip(truss.constraint_names, check.constraints + 1, strict=True)
near = {name: ratio for name, ratio in limits if ratio > 0.8}
report.show("A first guess, and its ratios above 0.8", {"weight, t": check.objective} | near, ".3f")
