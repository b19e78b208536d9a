# %% [markdown]
# # The lattice shell: Tables 1 and 2
#
# The paper tests its method on a thin composite cylinder, which is to be made as light as possible. Some of the
# {term}`design variables <design variable>` are discrete and some are continuous, and that mix is what the method is made for.
# This page states the problem in full. It then finds the true optimum by trying every stack of plies, so that we can
# later tell whether a search has succeeded.
#
# The paper prints its materials, its bounds and its formula for the mass. For the four {term}`constraints <constraint>` it refers to
# earlier work by Bunakov, which was not available to us. So **the constraints here are our own**. Our optimum resembles the printed one, but
# the printed design carries only two thirds of the load in our model. This shows that the two models differ. It
# does not show that the authors' design is unsafe.

# %% tags=["remove-cell"]
import numpy as np

from structopt import problems, report
from structopt.chapters.gantovnik2003 import enumeration, figures, tables
from structopt.mechanics.lattice import mass
from structopt.problems.shell import FEWEST_PLIES, GENES, PLY, SHELL

report.setup()
paper = report.Paper("gantovnik2003")
shell = problems.get("lattice_shell")

# %% [markdown]
# ## The structure
#
# The cylinder has the radius $R = 1$ m and the length $L = 1.5$ m. It carries an axial compression of $P = 1$ MN for each
# metre of its circumference. Its wall is a sandwich of two graphite-epoxy *skins*, with a lattice of glass-epoxy *ribs* between
# them. The ribs wind around the cylinder in both senses, at the angles $\pm\varphi$ to its axis. They have the height $H$, the
# width $\delta$ and the spacing $a$.
#
# Each skin is a {term}`laminate`: a stack of thin *plies*, each stiff along its fibres and soft across them. The two skins
# mirror each other. Higher ribs hold them further apart, which makes the wall much stiffer in bending for little extra mass.

# %% tags=["remove-input"]
trial = np.array([2, 1, 2, 3, 3, 1, 2, 45, 0.01])
report.figure(
    figures.shell(trial),
    "The shell with the laminate 2123312 and ribs at 45°, reconstructed from the paper's text. The "
    "rib spacing and the section are not to scale.",
    alt="A cylinder with two families of helical ribs under axial load, and a section through its "
    "wall with ribs between two mirrored skins of seven plies.",
    data={"design": trial},
)

# %% [markdown]
# (gantovnik2003-table-2)=
# ## The design variables: Table 2
#
# | Variable | Meaning | Kind | Values |
# | --- | --- | --- | --- |
# | $v = (v_1, \dots, v_7)$ | The plies of a skin, from the outside in | Discrete | Each is 0, 1, 2 or 3 |
# | $x_1 = \varphi$ | The angle of the ribs to the axis | Continuous | 5° to 85° |
# | $x_2 = H$ | The height of the ribs | Continuous | 0.001 to 0.1 m |
#
# Each $v_k$ is called a *gene*, and gives the angle $\theta_k$ between the fibres of a ply and the axis. The gene 1 means 0°,
# 2 means a balanced layer of ±45°, 3 means 90°, and 0 means no ply. So the laminate 1113000 has three axial plies and then, next to the ribs, one
# hoop ply, whose fibres run around the cylinder. The number of plies $n$ is the number of genes that are not zero, and must be at least two. We move empty genes to
# the end, and fill up a skin that is too thin with 0° plies.
#
# Table 2 allows up to twenty plies, but seven genes can code only seven. We take the twenty for a slip, for reasons that are given
# at the end of this page. Click on the table to compare the printed ranges with those in our code.

# %% tags=["remove-input"]
most_plies = int(np.count_nonzero(enumeration.laminates(), axis=1).max())
ranges, (angle, height) = paper.table(2), shell.variables[GENES:]
used = {
    ("H, m", "from"): height.low,
    ("H, m", "to"): height.high,
    ("φ, degrees", "from"): angle.low,
    ("φ, degrees", "to"): angle.high,
    ("θk", "values"): ", ".join(
        figures.PLIES[code][0] for code in range(1, shell.variables[0].high + 1)
    ),
    ("n", "from"): FEWEST_PLIES,
}
tables.judge_inputs(ranges, used)
too_many = report.Cause(
    "twenty-plies",
    "Table 2 lets a skin have up to 20 plies. But each ply is coded by one variable, a gene, and "
    "Tables 3, 4 and 6 show only seven genes. So a skin can have at most seven plies.",
)
ranges.misprint("n", "to", too_many, most_plies)
ranges.show("Table 2. Ranges of the design variables")

# %% [markdown]
# ## The objective
#
# We minimize the mass of the two skins and the two families of ribs,
#
# $$ M = 4 \pi \rho L \left[ h \left(R + h + \frac H2\right) + H \frac{\delta}{a} (R + h) \right] . \tag{1} $$
#
# The density is $\rho = 2100$ kg/m³, and a skin of $n$ plies has the thickness $h = n h_0$. The paper prints neither the
# thickness $h_0$ of a ply nor the ratio $\delta / a$. We take $h_0 = 0.125$ mm, which we *recall* as the usual value: it comes
# from memory, and is not checked against a source. We then **calibrate** $\delta / a = 0.0923$, so that the paper's best design has its
# printed mass. The mass depends on the number of plies and on $H$, but on none of the angles.
#
# (gantovnik2003-table-1)=
# ## The materials: Table 1
#
# The plies are of the graphite-epoxy T300/5208.
#
# | Property | Ply, along the fibres | Ply, across them | Ply, in shear | Rib |
# | --- | --- | --- | --- | --- |
# | Young's modulus, GPa | $E_1 = 181$ | $E_2 = 10.3$ | | $E = 45$ |
# | Shear modulus, GPa | | | $G_{12} = 7.17$ | $G = 1$ |
# | Poisson's ratio | $\nu_{12} = 0.28$ | | | |
# | Tensile strength, MPa | $X_t = 1500$ | $Y_t = 57$ | | |
# | Compressive strength, MPa | $X_c = 1340$ | $Y_c = 212$ | | $\bar\sigma = 240$ |
# | Shear strength, MPa | | | $S = 68$ | |

# %% tags=["remove-input"]
plies = paper.table(1)
in_printed_units = np.array(PLY[:9]) / ([1e9] * 3 + [1] + [1e6] * 5)
tables.judge_inputs(
    plies, {("T300/5208", c): v for c, v in zip(plies.columns, in_printed_units, strict=True)}
)
plies.show("Table 1. Stiffness and strength of the skin plies")

# %% [markdown]
# ## The constraints
#
# The shell can fail in four ways. The ribs can break, the skins can break, a rib can buckle between two crossings, or the whole
# wall can buckle. The paper names these four. Our formulas for them are textbook mechanics, also recalled. You can follow
# the rest of the chapter without them, so on a first reading you may go on to the worked design below. The method uses some of
# this page's letters for other things, and defines them anew.
#
# ### The stiffness of the wall
#
# A stiffness has four entries here, which we list in the order 11, 22, 12, 66. They belong to stretching in direction 1, stretching
# in direction 2, the coupling of the two, and shear. With direction 1 along its fibres, a ply has the stiffness
#
# $$ (Q_{11}, Q_{22}, Q_{12}) = \frac{(E_1,\; E_2,\; \nu_{12} E_2)}{1 - \nu_{12}^2 E_2 / E_1} , \qquad Q_{66} = G_{12} . $$
#
# For the wall, direction 1 is the axis and direction 2 is the hoop. The next table gives a ply's stiffness $\bar Q$ in those
# directions, with $U = (Q_{11} + Q_{22} + 2 Q_{12}) / 4$. Its last column turns the wall's axial and hoop strains, $\varepsilon_x$
# and $\varepsilon_y$, into the ply's strains along the fibres, across them, and in shear. There
# $\varepsilon_m = (\varepsilon_x + \varepsilon_y) / 2$.
#
# | Ply | $\bar Q$ | $(\varepsilon_1, \varepsilon_2, \gamma)$ |
# | --- | --- | --- |
# | 0° | $(Q_{11}, Q_{22}, Q_{12}, Q_{66})$ | $(\varepsilon_x, \varepsilon_y, 0)$ |
# | ±45° | $(U + Q_{66}, U + Q_{66}, U - Q_{66}, U - Q_{12})$ | $(\varepsilon_m, \varepsilon_m, \varepsilon_y - \varepsilon_x)$ |
# | 90° | $(Q_{22}, Q_{11}, Q_{12}, Q_{66})$ | $(\varepsilon_y, \varepsilon_x, 0)$ |
#
# We *smear* the ribs, that is, we replace them by a uniform layer that is equally stiff. With $c = \cos\varphi$ and
# $s = \sin\varphi$, that layer has
#
# $$ \bar Q_\text{ribs} = 2 E\, \frac{\delta}{a}\, (c^4,\; s^4,\; c^2 s^2,\; c^2 s^2) . $$
#
# Summing over the layers gives the wall's stiffness $A$ against stretching and $D$ against bending:
#
# \begin{equation*}
# \begin{aligned}
# A &= H\, \bar Q_\text{ribs} + 2 h_0 \sum_{k=1}^n \bar Q_k , \\
# D &= \frac{H^3}{12}\, \bar Q_\text{ribs} + \frac23 \sum_{k=1}^n \bar Q_k \left(z_k^3 - (z_k - h_0)^3\right) .
# \end{aligned}
# \end{equation*}
#
# Here $z_k = H/2 + (n - k + 1)\, h_0$ is the distance from the middle of the wall to the outer face of ply $k$.
#
# ### Strains and stresses
#
# The load shortens the cylinder, and nothing keeps it from widening. With $\Delta = A_{11} A_{22} - A_{12}^2$, the strains are
#
# $$ \varepsilon_x = -P A_{22} / \Delta , \qquad \varepsilon_y = P A_{12} / \Delta . $$
#
# They give the stress $\sigma$ in a rib. They also give a ply's stresses $\sigma_1$ along its fibres, $\sigma_2$ across them, and $\tau$ in shear:
#
# \begin{equation*}
# \begin{aligned}
# \sigma &= E\, (\varepsilon_x c^2 + \varepsilon_y s^2) , & \tau &= Q_{66}\, \gamma , \\
# \sigma_1 &= Q_{11} \varepsilon_1 + Q_{12} \varepsilon_2 , & \sigma_2 &= Q_{12} \varepsilon_1 + Q_{22} \varepsilon_2 .
# \end{aligned}
# \end{equation*}
#
# ### The four limits
#
# Each constraint is a demand over a capacity, less one, and is met if $g_i \le 0$. The paper uses the margins $C_i = -g_i$.
#
# **Rib strength.** We use the ribs' compressive strength for either sign of the stress:
#
# $$ g_1 = \lvert\sigma\rvert / \bar\sigma - 1 . $$
#
# **Skin strength.** No stress in any ply may exceed the strength that belongs to it:
#
# $$ g_2 = \max_\text{plies}\, \max\left( \frac{\sigma_1}{X_t}, \frac{-\sigma_1}{X_c}, \frac{\sigma_2}{Y_t}, \frac{-\sigma_2}{Y_c}, \frac{\lvert\tau\rvert}{S} \right) - 1 . $$
#
# **Rib buckling.** Between two crossings a rib is a clamped column, whose Euler stress is $\sigma_e$. The term with $G$ allows for
# its deformation in shear:
#
# \begin{equation*}
# \begin{gathered}
# g_3 = \max(-\sigma, 0) \left( \frac{1}{\sigma_e} + \frac{1.2}{G} \right) - 1 , \\
# \sigma_e = \frac{\pi^2 E}{3} \left( \frac{\delta}{a} \sin 2\varphi \right)^2 .
# \end{gathered}
# \end{equation*}
#
# **General buckling.** At the critical load $P_{cr}$ the wall {term}`buckles <buckling>` into rings, like a bellows. Such a mode is
# called *axisymmetric*:
#
# $$ g_4 = \frac{P}{P_{cr}} - 1 , \qquad P_{cr} = \frac2R \sqrt{\frac{D_{11}\, \Delta}{A_{11}}} . $$
#
# ```{admonition} Buckling in all modes
# :class: dropdown
#
# A real shell can also buckle with waves around its circumference. The option `buckling="all"` allows for these by Donnell's
# theory of shallow shells. If $t$ is the squared ratio of the wave numbers around and along the cylinder, then
#
# $$ P_{cr} = \frac2R\, \min_{t \ge 0} \sqrt{ \frac{\Delta \left( D_{11} + (2 D_{12} + 4 D_{66})\, t + D_{22}\, t^2 \right)}{A_{11} + (\Delta / A_{66} - 2 A_{12})\, t + A_{22}\, t^2} } . $$
#
# The axisymmetric mode is the case $t = 0$.
# ```
#
# ## One design, with numbers
#
# One {term}`analysis` computes the mass and the four constraints. Here is that of the design in the drawing, with ribs 10 mm high.
# Which limit does it break, and what would you change?

# %%
import structopt as so

shell = so.problems.get("lattice_shell")
check = shell.evaluate([2, 1, 2, 3, 3, 1, 2, 45, 0.01])  # v, φ in degrees, H in metres

# %% tags=["remove-input"]
limits = dict(zip(shell.constraint_names, check.constraints, strict=True))
report.show("The mass and the four constraints g", {"mass, kg": check.objective} | limits, ".4g")

# The formulas and data of this page, written out apart from the package.
h0, ribs, H, c2 = 0.125e-3, 0.0923, 0.01, 0.5
q11, q22, q12 = np.array([181e9, 10.3e9, 0.28 * 10.3e9]) / (1 - 0.28**2 * 10.3 / 181)
q66, u = 7.17e9, (q11 + q22 + 2 * q12) / 4
turned = [(q11, q22, q12, q66), (u + q66, u + q66, u - q66, u - q12), (q22, q11, q12, q66)]
stack, z = np.array(turned)[trial[:GENES].astype(int) - 1], H / 2 + h0 * np.arange(7, 0, -1)
smeared = 2 * 45e9 * ribs * np.full(4, c2**2)
A = H * smeared + 2 * h0 * stack.sum(axis=0)
D = H**3 / 12 * smeared + 2 / 3 * (z**3 - (z - h0) ** 3) @ stack
det = A[0] * A[1] - A[2] ** 2
ex, ey = -1e6 * A[1] / det, 1e6 * A[2] / det
e1, e2, gamma = np.transpose([(ex, ey, 0), ((ex + ey) / 2, (ex + ey) / 2, ey - ex), (ey, ex, 0)])
s1, s2, tau = (q11 * e1 + q12 * e2) / 1e6, (q12 * e1 + q22 * e2) / 1e6, q66 * gamma / 1e6
skin = np.max([s1 / 1500, -s1 / 1340, s2 / 57, -s2 / 212, abs(tau) / 68], axis=0)
rib, critical = 45e9 * c2 * (ex + ey), 2 * np.sqrt(D[0] * det / A[0])
column = -rib * (3 / (np.pi**2 * 45e9 * ribs**2) + 1.2 / 1e9)
report.say(
    f"The wall shortens by {-100 * ex:.2f} %. The ribs then carry {-rib / 1e6:.0f} MPa of the 240 MPa "
    f"that they may, and the wall would buckle only at {critical / 1e6:.2f} MN/m. But the ±45° plies "
    f"carry {tau[1]:.0f} MPa in shear, against a strength of 68 MPa. So the design is just infeasible. "
    "Turning one of those plies to 0° cures that at no cost in mass, since the wall then shortens less.",
    {"strain": ex, "rib stress": rib, "critical load": critical, "shear stress": tau[1]},
)

# %% tags=["remove-cell"]
every_mode = so.problems.get("lattice_shell", buckling="all")
t = np.r_[0, np.geomspace(1e-3, 1e9, 20_000)]
waves = np.polyval([D[1], 2 * D[2] + 4 * D[3], D[0]], t)
waves *= det / np.polyval([A[1], det / A[3] - 2 * A[2], A[0]], t)
report.headline(
    "So the design is just infeasible.",
    np.allclose([abs(rib) / 240e6, skin.max(), column, 1e6 / critical], 1 + check.constraints),
    np.isclose(1e6 / (2 * np.sqrt(waves.min())), 1 + every_mode.evaluate(trial).constraints[3]),
    1 < tau[1] / 68 == skin.max() < 1.05,
)
cures = [shell.evaluate(np.where(np.arange(9) == k, 1, trial)) for k in (0, 2, 6)]
report.headline(
    "Turning one of those plies to 0° cures that at no cost in mass",
    *(cure.feasible and cure.objective == check.objective for cure in cures),
)

# %% [markdown]
# ## The true optimum
#
# There are only 3,276 laminates. That is few enough to try them all. The mass grows with $H$, so for each laminate we look for the
# lowest ribs that meet the constraints at some angle, by bisection. We do this twice: for the axisymmetric model above, which is our
# default, and for buckling in all modes.

# %% tags=["remove-input"]
rankings = {"axisymmetric": enumeration.ranking(), "all modes": enumeration.ranking(buckling="all")}
drawing, axes = report.subplots(size=(7.0, 3.2))
for (model, ranking), marker in zip(rankings.items(), "os", strict=True):
    excess = 100 * (ranking[:300, -1] / ranking[0, -1] - 1)
    axes.semilogx(np.arange(1, 301), excess, marker, ms=3.5, label=model)
axes.set(xlabel="Rank of the laminate", ylabel="Mass above the optimum (%)")
axes.xaxis.set_major_formatter("{x:g}")
axes.legend(title="Model of buckling")
report.figure(
    drawing,
    "The 300 best laminates under either model, each with its own best ribs.",
    alt="With axisymmetric buckling the mass rises soon after the best few laminates. With all "
    "modes it stays almost level for hundreds of them.",
    data={model: ranking[[0, 9, 99, 299], -1] for model, ranking in rankings.items()},
    rtol=1e-5,
)

# %% [markdown]
# The default is the better test of a search: its optimum stands alone, whereas with all modes
# hundreds of laminates nearly tie. The second-best laminate, which we call the *runner-up*, has one ply more and lower ribs.
# It will trap many of our runs.
#
# Our optimum is like the printed one in that it has mostly axial plies and its angle on the bound. We chose the default model for
# that likeness, so the likeness proves nothing.

# %% tags=["remove-input"]
optima = {}
for model, problem in zip(rankings, (shell, every_mode), strict=True):
    best, masses = rankings[model][0, :-1], rankings[model][:, -1]
    active = np.compress(problem.evaluate(best).constraints > -1e-3, problem.constraint_names)
    optima[model] = {
        "laminate": enumeration.name_of(best),
        "φ, °": best[GENES],
        "H, mm": 1000 * best[-1],
        "mass, kg": masses[0],
        "active constraints": ", ".join(active),
        "runner-up, kg": masses[1],
        "laminates within 1 %": np.sum(masses <= 1.01 * masses[0]),
    }
report.show(
    "The optimum under either model of buckling", optima, {"φ, °": ".1f", "H, mm": ".3f"}, rtol=1e-5
)

# %% tags=["remove-cell"]
one, every = optima.values()
report.headline(
    "its optimum stands alone, whereas with all modes hundreds of laminates nearly tie",
    one["runner-up, kg"] > 1.004 * one["mass, kg"],
    one["laminates within 1 %"] < 10,
    every["laminates within 1 %"] >= 200,
)
report.headline(
    "it has mostly axial plies and its angle on the bound",
    one["laminate"].count("1") > len(one["laminate"].strip("0")) / 2,
    np.isclose(one["φ, °"], angle.high),
)
report.headline("There are only 3,276 laminates.", len(rankings["axisymmetric"]) == 3276)
first, second = rankings["axisymmetric"][:2]
report.headline(
    "has one ply more and lower ribs",
    np.count_nonzero(second[:GENES]) == np.count_nonzero(first[:GENES]) + 1,
    second[-2] < first[-2],
)

# %% [markdown]
# ```{warning}
# The default model is a test problem and **no safe design model**. Its optimum exploits the modes
# that it ignores. Neither model allows for imperfections, or for shear of the rib layer.
# ```
#
# ## How our model differs from the paper's
#
# The rest of this page is for readers who want to check the paper. Others can go on to {doc}`the method <method>`.
#
# ### The printed optimum in our model
#
# Table 4 prints the laminate 1111100 with $x_1 = 1$ and $x_2 = 0.0052$. We read these as the upper bound of the angle and a height
# in metres. The next table gives the share of the load that this design can carry, beside that of our two optima. A share below one
# means failure. The last column is a rough, recalled bound for buckling by shear of the rib layer, which neither model checks. That
# bound is the layer's shear stiffness, $2 G H c^2 \delta / a$.

# %% tags=["remove-input"]
designs = {"printed optimum": np.array([1, 1, 1, 1, 1, 0, 0, 85, 0.0052])}
designs |= {f"our optimum, {model}": ranking[0, :-1] for model, ranking in rankings.items()}
capacities = {}
for name, x in designs.items():
    shear = (
        2 * SHELL.rib_share * SHELL.rib_shear_modulus * x[-1] * np.cos(np.radians(x[GENES])) ** 2
    )
    capacities[name] = {
        "mass, kg": shell.cost(x),
        "axisymmetric": 1 / (1 + shell.evaluate(x).constraints.max()),
        "all modes": 1 / (1 + every_mode.evaluate(x).constraints.max()),
        "shear of the ribs": shear / 1e6,
    }
report.show("Mass, and capacity over load", capacities, ".3g", rtol=1e-5)

# %% tags=["remove-cell"]
report.headline(
    "the printed design carries only two thirds of the load in our model",
    abs(capacities["printed optimum"]["axisymmetric"] - 2 / 3) < 0.02,
)

# %% [markdown]
# ### Seven plies or twenty?
#
# Section 6 of the paper gives each ply its own angle, so a skin cannot have more plies than genes. Three tables agree on seven
# genes, against Table 2's twenty plies. The slip does not affect the printed optimum, which has five.

# %% tags=["remove-input"]
lengths = {
    "genes in Table 3": int(paper.table(3).value("Laminate chromosome length", "value")),
    "genes of the design in Table 4": len(paper.table(4).printed("standard GA", "v")),
    "genes of the design in Table 6": len(paper.table(6).printed("with approximation", "v")),
    "most plies that those genes can code": most_plies,
    "most plies in Table 2": int(paper.table(2).value("n", "to")),
}
report.show("How many plies can a skin have?", lengths)

# %% tags=["remove-cell"]
report.headline("Three tables agree on seven", list(lengths.values()) == [7, 7, 7, 7, 20])

# %% [markdown]
# ### The printed masses
#
# The paper says that the mass ranges from about 31.12 to 303.74 kg, and Table 4 prints 43.8228 kg for the optimum. As we read it,
# Eq. 1 has only two unknown constants, $h_0$ and $\delta / a$. So we can fit them to the range, and see whether the third mass follows.

# %% tags=["remove-input"]
from scipy.optimize import fsolve


def weigh(constants, most):
    """The least, the greatest and the optimum's mass, for h0 in mm and δ/a."""
    model = SHELL._replace(ply=PLY._replace(thickness=constants[0] / 1000), rib_share=constants[1])
    return [mass.py_func(model, n, h) for n, h in ((2, 0.001), (most, 0.1), (5, 0.0052))]


readings = {"ours": ([1000 * PLY.thickness, SHELL.rib_share], GENES)}
for most in (20, GENES):
    fitted = fsolve(lambda u, n=most: np.subtract(weigh(u, n)[:2], [31.12, 303.74]), [0.3, 0.05])
    readings[f"fitted to the range, up to {most} plies"] = fitted, most
columns = ["h0, mm", "δ/a", "least, kg", "greatest, kg", "printed design, kg"]
rows = {
    name: dict(zip(columns, [*u, *weigh(u, n)], strict=True)) for name, (u, n) in readings.items()
}
report.show("Three readings of Eq. 1", rows, ".4g")

# %% tags=["remove-cell"]
_, twenty, seven = rows.values()
report.headline(
    "With Table 2's twenty plies the ribs would need a negative width.", twenty["δ/a"] < 0
)
report.headline(
    "With seven, the printed design would weigh nearly twice its printed mass.",
    1.8 < seven["printed design, kg"] / 43.8228 < 2,
)

# %% [markdown]
# The third mass does not follow. With Table 2's twenty plies the ribs would need a negative width. With seven, the printed design
# would weigh nearly twice its printed mass. The fault may lie in our reading: for example, we hold $\delta / a$ constant, and
# the authors' rib spacing may vary with the angle. We keep the optimum's mass, and use 303.74 kg only to
# scale the {term}`fitness`. Table 4 implies that scale, since it prints a fitness of −0.1443, and 43.8228 / 303.74 = 0.1443.
