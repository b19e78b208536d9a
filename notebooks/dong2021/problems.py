# %% [markdown]
# # The four problems
#
# The paper tests its method on three machine parts, which are given by formulas, and on one truss, which
# needs a stiffness analysis. All four are *benchmarks*: small, smooth problems that many authors have solved.
# Their optima are known, so a method's answer can be marked right or wrong.
#
# This page states each problem in full. Lengths are in inches and forces in pounds, as in the paper, and psi
# means pounds per square inch. We write each {term}`constraint` as $F_j \le 1$, where $F_j$ is demand over
# capacity. So $F_j = 1.1$ is an overload of 10 %. The package reports $g_j = F_j - 1$, which must not be positive.

# %% tags=["hide-input"]
import numpy as np

import structopt as so
from structopt import report
from structopt.chapters.dong2021 import figures

report.setup()

# %% [markdown]
# (dong2021-figure-2)=
# ## The spring (Figure 2)
#
# We want the lightest coil spring that stretches far enough under a given load.

# %% tags=["remove-input"]
coil = np.array([0.052, 0.357, 11.3])
report.figure(
    figures.spring(coil),
    "**Figure 2.** The spring and its three variables.",
    alt="A coil spring pulled at both ends, with wire diameter d, coil diameter D and N coils.",
    data={"design": coil},
)

# %% [markdown]
# | Variable | Meaning | Bounds |
# | --- | --- | --- |
# | $d$ | The diameter of the wire | 0.05 to 2 in |
# | $D$ | The mean diameter of a coil | 0.25 to 1.3 in |
# | $N$ | The number of *active* coils, those that are free to deform. It need not be whole. | 2 to 15 |
#
# Two more coils form the ends. The objective is proportional to the volume of the wire, and the paper calls it the weight:
#
# $$ F_0 = (N + 2)\,D\,d^2 . $$
#
# The spring must deflect enough, and its wire must not yield in shear. Its *surge frequency*, at which waves
# run along the coils, must be high enough. Its outer diameter must also fit a housing 1.5 in wide:
#
# \begin{equation*}
# \begin{aligned}
# F_1 &= \frac{71785\,d^4}{D^3 N} && \text{deflection,} \\
# F_2 &= \frac{4D^2 - dD}{12566\,d^3 (D - d)} + \frac{1}{5108\,d^2} && \text{shear,} \\
# F_3 &= \frac{D^2 N}{140.45\,d} && \text{surge,} \\
# F_4 &= \frac{D + d}{1.5} && \text{outer diameter.}
# \end{aligned}
# \end{equation*}
#
# The constants contain the load, the material and the limits. The paper only cites these formulas. They are the
# usual ones of the benchmark literature, and they reproduce its tables. We assume the usual bounds too. Older
# sources have 71875 for the first constant, {ref}`as Table 2 shows <dong2021-table-2>`.
#
# Try a design by hand before any optimizer does. Which limit does this one break, and what would you change?

# %%
spring = so.problems.get("spring")
check = spring.evaluate([0.06, 0.5, 6])  # d, D, N

# %% tags=["remove-input"]
ratios = dict(zip(spring.constraint_names, check.constraints + 1, strict=True))
report.show(
    "The objective and the four constraint ratios", {"objective": check.objective} | ratios, ".3g"
)

# %% tags=["remove-cell"]
report.headline(
    "The spring is too stiff, for only the deflection ratio exceeds one.",
    list(check.constraints > 0) == [True, False, False, False],
)
report.headline("Eight coils would cure that", spring.evaluate([0.06, 0.5, 8]).feasible)

# %% [markdown]
# The spring is too stiff, for only the deflection ratio exceeds one. Eight coils would cure that, but add weight. A thinner
# wire would be both softer and lighter, but it raises the shear stress. The optimum balances these two limits.
#
# (dong2021-figure-3)=
# ## The pressure vessel (Figure 3)
#
# We want the cheapest tank of a given volume. It is a cylindrical *shell*, closed by two hemispherical *heads*.

# %% tags=["remove-input"]
tank = np.array([0.78, 0.385, 40.3, 200])
report.figure(
    figures.vessel(tank),
    "**Figure 3.** The vessel in section. Its walls are drawn five times too thick.",
    alt="A cylinder of radius R and length L, closed by two hemispherical heads.",
    data={"design": tank},
)

# %% [markdown]
# | Variable | Meaning | Bounds |
# | --- | --- | --- |
# | $T_s$ | The thickness of the shell | 0.0625 to 6.1875 in |
# | $T_h$ | The thickness of the heads | 0.0625 to 6.1875 in |
# | $R$ | The inner radius | 10 to 200 in |
# | $L$ | The length of the shell | 10 to 200 in |
#
# The objective is the cost of material, forming and welding, in dollars:
#
# \begin{equation*}
# \begin{aligned}
# F_0 = {} & 0.6224\,T_s R L + 1.7781\,T_h R^2 \\
# & + 3.1661\,T_s^2 L + 19.84\,T_s^2 R .
# \end{aligned}
# \end{equation*}
#
# The pressure stresses a wall in proportion to its radius over its thickness, so a wider vessel needs thicker
# walls. The vessel must also hold 1,296,000 in³, and be at most 240 in long:
#
# \begin{equation*}
# \begin{aligned}
# F_1 &= 0.0193\,R / T_s && \text{shell thickness,} \\
# F_2 &= 0.00954\,R / T_h && \text{head thickness,} \\
# F_3 &= \frac{1{,}296{,}000}{\pi R^2 L + \tfrac43 \pi R^3} && \text{volume,} \\
# F_4 &= L / 240 && \text{length.}
# \end{aligned}
# \end{equation*}
#
# Again the paper only cites the problem, and we assume the usual bounds. The printed optimum fits them, for it has
# $L = 200$ in. With that bound, the fourth constraint can never be {term}`active <active constraint>`.
#
# (dong2021-figure-4)=
# ## The welded beam (Figure 4)
#
# We want the cheapest cantilever that carries a load $P = 6000$ lb at $L = 14$ in from its support. It is a
# rectangular bar, held by two welds along its upper and lower edges.

# %% tags=["remove-input"]
beam = np.array([0.206, 3.47, 9.04, 0.206])
report.figure(
    figures.welded_beam(beam),
    "**Figure 4.** The beam from the side and from its end. The sizes *h* and *b* are enlarged.",
    alt="A cantilever bar welded along its top and bottom edges to a plate, loaded at its tip.",
    data={"design": beam},
)

# %% [markdown]
# | Variable | Meaning | Bounds |
# | --- | --- | --- |
# | $h$ | The size of each weld | 0.1 to 2 in |
# | $l$ | The length of each weld | 0.1 to 10 in |
# | $t$ | The depth of the bar | 0.1 to 10 in |
# | $b$ | The width of the bar | 0.1 to 2 in |
#
# The objective is the cost of the welds and of the bar, in dollars:
#
# $$ F_0 = 1.10471\,h^2 l + 0.04811\,t\,b\,(L + l) . $$
#
# **The welds** carry a force and a moment. The force $P$ spreads evenly over their narrowest section, of area
# $\sqrt2\,h\,l$, and causes the shear stress $\tau'$. The moment $M$ about their centre twists them. It causes the
# shear stress $\tau''$ at their far corners, which lie at the distance $R$ from the centre. With $J$ for the welds' polar
# second moment of area,
#
# \begin{equation*}
# \begin{aligned}
# \tau' &= \frac{P}{\sqrt2\,h\,l}, \qquad \tau'' = \frac{M R}{J}, \\
# M &= P \left( L + \frac{l}{2} \right), \\
# R &= \sqrt{\frac{l^2}{4} + \frac{(h + t)^2}{4}}, \\
# J &= 2 \sqrt2\,h\,l \left( \frac{l^2}{12} + \frac{(h + t)^2}{4} \right) .
# \end{aligned}
# \end{equation*}
#
# The two stresses add as vectors, and the cosine of the angle between them is $l / (2R)$. So the largest shear stress is
#
# $$ \tau = \sqrt{\tau'^2 + 2\,\tau' \tau'' \frac{l}{2R} + \tau''^2} . $$
#
# **The bar** has the bending stress $\sigma$ at the support and the deflection $\delta$ at the tip. A deep, thin bar can also
# {term}`buckle <buckling>` sideways, which it does at the load $P_c$. With Young's modulus $E = 30 \times 10^6$ psi and the shear
# modulus $G = 12 \times 10^6$ psi,
#
# \begin{equation*}
# \begin{aligned}
# \sigma &= \frac{6 P L}{b\,t^2}, \qquad \delta = \frac{4 P L^3}{E\,b\,t^3}, \\
# P_c &= \frac{4.013\,E\,t\,b^3}{6 L^2}\left(1 - \frac{t}{2L}\sqrt{\frac{E}{4G}}\right) .
# \end{aligned}
# \end{equation*}
#
# There are seven constraints:
#
# | Ratio | What it demands |
# | --- | --- |
# | $F_1 = \tau / 13{,}600$ | The shear stress in the welds is at most 13,600 psi. |
# | $F_2 = \sigma / 30{,}000$ | The bending stress is at most 30,000 psi. |
# | $F_3 = h / b$ | A weld is no wider than the bar. |
# | $F_4 = C / 5$ | A second measure of cost, $C$, is at most 5. |
# | $F_5 = 0.125 / h$ | A weld measures at least 0.125 in. |
# | $F_6 = \delta / 0.25$ | The tip deflects by at most 0.25 in. |
# | $F_7 = P / P_c$ | The bar does not buckle. |
#
# Here $C = 0.10471\,h^2 + 0.04811\,t\,b\,(L + l)$. All of this is printed in the paper, with one exception. Its formula for
# $P_c$ has $\sqrt{E}$ in place of the first $E$, and {ref}`that cannot be meant <dong2021-unsaid>`.
#
# (dong2021-figure-5)=
# ## The ten-bar truss (Figure 5)
#
# We want the lightest truss of this shape. It is pinned to a wall at its two left nodes, and carries 100 kip at each of
# its other two lower nodes. A kip is 1000 lb, and a ksi is 1000 psi.

# %% tags=["remove-input"]
truss = so.problems.get("ten_bar_truss")
report.figure(
    figures.ten_bar_truss(),
    "**Figure 5.** The truss, with the numbers of its members.",
    alt="A two-bay cantilever truss with crossed diagonals, pinned at the left, with two loads.",
    data={"constraints with areas of 10": truss.evaluate([10] * 10).constraints},
)

# %% [markdown]
# The variables $x_1, \dots, x_{10}$ are the areas of the members, each from 0.1 to 12.7 in². Member $i$ has the length $L_i$,
# which is 360 in for members 1 to 6 and $360\sqrt2$ in for the diagonals. The density is $\rho = 0.1$ lb/in³, and the objective is
# the weight in pounds:
#
# $$ F_0 = \rho \sum_{i=1}^{10} L_i\,x_i . $$
#
# Each member $j$ has one constraint, on its stress $\sigma_j$ in tension or compression:
#
# $$ F_j = \lvert \sigma_j \rvert / \bar\sigma_j . $$
#
# The allowable stress $\bar\sigma_j$ is 25 ksi, except that member 9 may take 75 ksi.
#
# The truss is {term}`statically indeterminate`, so a thicker member attracts more force. Each design therefore needs its own
# {doc}`stiffness analysis </notebooks/course/stiffness>`. We use a Young's modulus of 10,000 ksi, on which the stresses do not depend.
# The numbering of the members is recalled from the literature, that is, taken from memory and not checked against a source.
# {ref}`The stresses of Table 10 <dong2021-table-10>` confirm it.
#
# The code of the four problems is in
# `structopt/problems/machine_parts.py` and
# `ten_bar.py`.
