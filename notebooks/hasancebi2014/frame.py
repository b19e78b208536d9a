# %% [markdown]
# # The frame, and the five printed designs
#
# The paper has one problem: to choose the sections of a three-storey steel building so that it weighs as little as possible.
# This page states that problem in full, and shows how a design code turns an analysis into constraints. It then
# looks at the paper's five designs.
#
# The paper gives little more than the numbers of members, and refers to {cite:t}`kazemzadeh2013` for the rest. Its five printed weights are enough to recover the lengths.
# **The frame here is our reconstruction**, and is not checked against that article. The loads and limits are
# *recalled*: they come from our memory of related work, and are not checked against a source.
#
# ```{warning}
# The member checks here are for teaching and research, not for the design of real buildings. They
# follow a superseded code and leave out much that a real design needs.
# ```

# %% tags=["hide-input"]
import numpy as np

import structopt as so
from structopt import report
from structopt.chapters.hasancebi2014 import figures, study, tables
from structopt.problems.braced_frame import LEVELS, building

report.setup()
problem = so.problems.get("frame_135")
table = report.Paper("hasancebi2014").table(1)
designs = tables.printed_designs(table)

# %% [markdown]
# (hasancebi2014-figure-1)=
# ## The frame (Figure 1)
#
# The frame has 45 columns, 66 beams and 24 braces. Along $x$, braces in the shape of an inverted V resist sideways loads. Along
# $y$ there are none, and the frame relies on the rigid joints between its beams and columns.

# %% tags=["remove-input"]
report.figure(
    figures.frame(),
    "**Figure 1.** The 135-member frame, reconstructed from the paper's text and not from its drawing. "
    "Bays are 5 m, and the storeys 5, 3.5 and 3.5 m. The legend lists groups 1 to 10.",
    alt="Three storeys on five by three columns, with inverted-V braces in the end bays of both "
    "long sides.",
    data={},
)

# %% [markdown]
# The columns are fixed at their bases and have their webs along $y$. The braces are hinged at both ends, and each floor is rigid in its own plane. The
# steel has Young's modulus $E = 200$ GPa, the shear modulus $G = E / 2.6$, the yield stress $F_y = 248.2$ MPa and the density $\rho = 7.85$ t/m³. The
# {doc}`stiffness analysis </notebooks/course/stiffness>` is linear, and leaves out shear deformation.
#
# ## Variables and objective
#
# A building with 135 different sections would be costly to make, so the members form ten *groups* that each share one section. The variable
# $v_j$ is the position of group $j$'s section in a list of 283 *W shapes*. These are the rolled I sections of the American Institute of Steel
# Construction (AISC). W21X44, for example, is about 21 in deep and weighs 44 lb per foot.
#
# | Group $j$ | Members | Number in a group | Total length $L_j$ of a group, m |
# | --- | --- | --- | --- |
# | 1 | Corner columns | 12 | 48 |
# | 2 | Other columns on the long sides | 18 | 72 |
# | 3 | Other columns on the short sides | 6 | 24 |
# | 4 | Inner columns | 9 | 36 |
# | 5, 6, 7 | Beams of floors 1, 2 and 3 (the roof) | 22 | 110 |
# | 8 | Braces of storey 1 | 8 | 44.7 |
# | 9, 10 | Braces of storeys 2 and 3 | 8 | 34.4 |
#
# With $A(v_j)$ for the area of the chosen section, the objective is the weight in tonnes (the paper's Eq. 3):
#
# $$ W = \sum_{j=1}^{10} \rho\, A(v_j)\, L_j . $$
#
# There are $283^{10} \approx 3 \times 10^{24}$ designs, far too many to try. The variables are discrete, so there is no gradient to follow.
#
# ## Loads
#
# - The **dead load** D is the weight of the building. It is 20 kN/m on every floor beam and 15 kN/m on every roof beam, plus the frame's own weight.
# - The **live load** L stands for people and contents. It is 12 kN/m on every floor beam and 7 kN/m on every roof beam.
# - The **earthquake** E is represented by horizontal forces on the floors, which add up to 15 % of the dead load.
#
# Higher floors sway more, and so get a larger share of the earthquake. Let level $k$ lie at the height $z_k$, and let $w_k$ be its dead load, to which
# each member gives half at either end. The force on that level is
#
# $$ H_k = 0.15 \, \frac{w_k\, z_k^{1.025}}{\sum_i w_i\, z_i^{1.025}} \sum_i w_i . $$
#
# It acts along $x$ or along $y$, in the positive direction only. It acts either at the centre of the floor, or off centre by 5 % of the floor's width, which also twists the building.
# That makes four earthquake {term}`load cases <load case>`.
#
# The design code multiplies each load by a factor that reflects how uncertain it is. A design must withstand ten such *combinations*. The paper takes them from the American standard ASCE 7-98 without listing them, and we recall these:
#
# | Combination | Number | Situation |
# | --- | --- | --- |
# | 1.4 D | 1 | The empty building |
# | 1.2 D + 1.6 L | 1 | The building in full use |
# | 1.2 D + 0.5 L + E | 4 | An earthquake during normal use |
# | 0.9 D + E | 4 | An earthquake with little weight to hold the building down |
#
# ## Constraints
#
# Each constraint is a {term}`utilisation`, demand over capacity, which must be at most one in every combination.
#
# ### Strength
#
# We check the members by AISC's *load and resistance factor design* (LRFD) of 1994. It compares a *required* strength, with the index $u$, to a
# *nominal* strength, with the index $n$. The first comes from the analysis, and the second from the member's section and length.
#
# | Required | Nominal | Meaning |
# | --- | --- | --- |
# | $P_u$ | $P_n$ | The axial force, and the force at which the member would yield in tension or {term}`buckle <buckling>` in compression |
# | $M_{ux}$ | $M_{nx}$ | The bending moment about the section's strong axis, and the moment at which it would yield or buckle |
# | $M_{uy}$ | $M_{ny}$ | The same about the section's weak axis |
# | $V_u$ | $V_n$ | The shear force in the web, and the force at which the web would yield or buckle |
#
# The indices $x$ and $y$ here name the axes of the section, and not those of the building. For safety, each nominal strength is reduced by a *resistance
# factor*. It is 0.9, except that the axial factor $\phi_a$ is 0.85 in compression. The shares of the strength that the axial force and the bending use up are
#
# $$ r_a = \frac{P_u}{\phi_a P_n} , $$
#
# $$ r_b = \frac{M_{ux}}{0.9\, M_{nx}} + \frac{M_{uy}}{0.9\, M_{ny}} . $$
#
# Both draw on the same material, so the design code adds them, with weights. The sum is the **interaction ratio**, and it must not exceed one:
#
# $$ 1 \ge \begin{cases} r_a + \tfrac89\, r_b & \text{if } r_a \ge 0.2 \\ \tfrac12\, r_a + r_b & \text{if } r_a < 0.2 . \end{cases} $$
#
# For example, a column with $r_a = 0.4$ and $r_b = 0.72$ could carry either action alone. Together they give $0.4 + 0.64 = 1.04$, and it fails.
# We check this ratio at the ends, the quarter points and the middle of each *element*. An element is a member, or half of a beam that braces meet at midspan.
# Each element must also resist **shear**:
#
# $$ \frac{V_u}{0.9\, V_n} \le 1 . $$
#
# ````{dropdown} The formulas for the nominal strengths
# The catalogue gives a section's area $A$, depth $d$, flange width $b_f$, flange thickness $t_f$, web height $h$ and web thickness $t_w$. For either axis it gives the second
# moment of area $I$, the elastic section modulus $S$ and the plastic one $Z$. It also gives the torsion constant $J$ and the warping constant $C_w$. The radius of gyration is
# $r = \sqrt{I/A}$, and $\ell$ is the element's length.
#
# **Axial force.** In tension $P_n = A F_y$. In compression $P_n = A F_{cr}$, where the critical stress $F_{cr}$ falls with the slenderness $\lambda$. We take the axis with the larger $\lambda$:
#
# $$ \lambda = \frac{K \ell}{\pi r} \sqrt{\frac{F_y}{E}} , $$
#
# $$ F_{cr} = \begin{cases} 0.658^{Q \lambda^2}\, Q F_y & \text{if } Q \lambda^2 \le 2.25 \\ 0.877\, F_y / \lambda^2 & \text{otherwise.} \end{cases} $$
#
# The *effective length factor* $K$ is one, except for a column that sways in the unbraced direction. There
#
# $$ K = \sqrt{\frac{1.6\, G_a G_b + 4\,(G_a + G_b) + 7.5}{G_a + G_b + 7.5}} . $$
#
# At each of the column's ends $a$ and $b$, the ratio $G_a$ or $G_b$ is the sum of $I/\ell$ over the columns, divided by that over the beams. It is one at a fixed base.
#
# $Q$ is the effective share of the area. We first compute $F_{cr}$ with $Q = 1$, and from it $\omega = (h/t_w) \sqrt{0.85\, F_{cr}/E}$. If $\omega \ge 1.49$, the web is so slender that part of it buckles, and
#
# $$ Q = 1 - \frac{h\, t_w}{A} \left[ 1 - \frac{1.91}{\omega} \left( 1 - \frac{0.34}{\omega} \right) \right] . $$
#
# **Bending.** About either axis, a stocky section reaches its plastic moment $M_p = F_y \min(Z,\, 1.5\, S)$. Yielding begins at $M_r$, which is $F_y S_y$ about the weak axis and $F_L S_x$ about the strong one.
# Here $F_L$ is $F_y$ less a residual stress of 69 MPa. Thin flanges buckle early: as $b_f / (2 t_f)$ grows from $0.38 \sqrt{E/F_y}$ to $0.83 \sqrt{E/F_L}$, $M_n$ falls linearly from $M_p$ to $M_r$. Beyond that it falls with the inverse square.
#
# The floors hold the beams sideways. A column or a brace, however, can twist and deflect sideways when bent about its strong axis. This *lateral-torsional buckling* limits $M_{nx}$ to $C_b M_\ell$.
# The moment $M_\ell$ is $M_p$ up to the length $\ell_p$, and falls linearly to $M_r$ at the length $\ell_r$. Beyond that it is
#
# $$ M_\ell = \frac{\pi}{\ell} \sqrt{E I_y \left( G J + \frac{\pi^2 E C_w}{\ell^2} \right)} . $$
#
# Here $\ell_p = 1.76\, r_y \sqrt{E/F_y}$, and $\ell_r$ is the length at which this formula gives $M_r$. The factor $C_b$ gives credit for a moment that varies along the element. With $M_1$, $M_2$ and $M_3$ for the sizes of the moment at the
# three inner checkpoints, and $M_{\max}$ for the largest of all five,
#
# $$ C_b = \frac{12.5\, M_{\max}}{2.5\, M_{\max} + 3 M_1 + 4 M_2 + 3 M_3} . $$
#
# **Amplified moments.** Compression adds to the bending of a bowed member. So each $M_u$ is the moment from the analysis times
#
# $$ B_1 = \max\left( 1,\ \frac{C_m}{1 - P_u / P_e} \right) , $$
#
# where $P_e = \pi^2 E I / \ell^2$ is Euler's buckling load, and the denominator is kept above 0.01. $C_m$ is one if a load acts between the ends. Otherwise it is 0.6 plus 0.4 times the smaller end moment over the larger, a ratio that is negative in double
# curvature. We leave out the code's second amplifier, for the sway of a whole storey.
#
# **Shear.** With the web's slenderness $\mu = (h/t_w) \sqrt{F_y/E}$,
#
# $$ V_n = 0.6\, F_y\, d\, t_w \min\left( 1,\ \frac{2.45}{\mu},\ \frac{7.52}{\mu^2} \right) . $$
# ````
#
# ### Stiffness
#
# A frame that is strong enough may still sway so much that walls and windows crack. The {term}`drift` $\delta_k$ of storey $k$ is the sideways movement of its top
# relative to its bottom, at the centre of the floor. It is limited to 1/400 of the storey's height $h_k$. The largest sideways movement $\Delta$ of the roof is limited too. Along both $x$ and $y$,
#
# $$ \frac{\delta_k}{h_k / 400} \le 1, \qquad \frac{\Delta}{30 \text{ mm}} \le 1 . $$
#
# The 147 elements have two constraints each. With six for the drifts and two for the roof, that makes 302.
#
# ## Try it by hand
#
# Here is a first guess, with one section for the columns, one for the beams and one for the braces. Change the names: can you stay feasible below 45 t?

# %%
guess = problem.evaluate(["W24X84"] * 4 + ["W21X44"] * 3 + ["W8X31"] * 3)

# %% tags=["remove-input"]
worst = problem.constraint_names[guess.constraints.argmax()]
report.show(
    "A first guess",
    {"weight, t": guess.objective, "feasible": guess.feasible}
    | {"largest demand over capacity": guess.constraints.max() + 1, "where": worst},
    ".4g",
)

# %% tags=["remove-cell"]
report.headline(
    "With six for the drifts and two for the roof, that makes 302.", len(guess.constraints) == 302
)
report.headline(
    "Total length $L_j$ of a group, m",
    np.allclose(
        building().frame.group_lengths, [48, 72, 24, 36, 110, 110, 110, 44.7, 34.4, 34.4], atol=0.05
    ),
)

# %% [markdown]
# ## The five printed designs
#
# The paper's {ref}`Table 1 <hasancebi2014-table-1>` gives the sections that five methods found. ESASS is the paper's own method, and the other four are
# {doc}`its rivals <method>`. We analyse each design in our frame, to see which limits hold it.

# %% tags=["remove-input"]
rows = {
    name: {"printed, t": table.value(study.WEIGHT, name), "ours, t": problem.cost(x)}
    | tables.largest_ratios(x)
    for name, x in designs.items()
}
drawing, axes = report.subplots(size=(7.0, 3.2))
for i, kind in enumerate(["interaction", "shear", "drift", "roof"]):
    heights = [row[kind] for row in rows.values()]
    axes.bar(np.arange(5) + 0.2 * (i - 1.5), heights, 0.18, label=kind)
axes.axhline(1, color="black", lw=0.8)
axes.set_xticks(range(5), [f"{name}\n{row['printed, t']} t" for name, row in rows.items()])
axes.set_ylabel("Largest utilisation")
drawing.legend(loc="outside upper center", ncols=4)
report.figure(
    drawing,
    "How close each printed design comes to each kind of limit: the interaction ratio, shear, the "
    "drift of a storey and the sway of the roof. A bar above the line is a violation.",
    alt="The drift bars of the three big bang designs touch the limit, that of UPSO stays below it, and that of ESASS exceeds it.",
    data={},
)

# %% [markdown]
# In our frame, four printed designs are feasible, three of them within 0.3 % of the drift limit. So stiffness holds these three more tightly than strength does.
# That speaks for our reconstruction. An optimizer stops just short of whatever limit binds, and three designs found by different methods
# stop just short of ours. No load or limit was tuned for that, although we did choose the place of
# the braces, and to leave out shear deformation, with these designs in view.
#
# The design of ESASS is strong enough, but it drifts 13 % too far. It is infeasible *in our reconstruction*, whose limit may not be the one that it was designed for.
# We cannot tell whether the difference lies in the model or in the table. It is also the only design
# that was computed for this paper, as the other four are quoted from earlier ones.

# %% mystnb={"code_prompt_show": "Table: the weights and utilisations", "code_prompt_hide": "Hide"} tags=["remove-input", "hide-output"]
formats = dict.fromkeys(rows["ESASS"], ".3f") | {"printed, t": ".2f", "ours, t": ".2f"}
report.show("Weights, and the largest demand over capacity of each kind", rows, formats)

# %% tags=["remove-cell"]
safe = {name: problem.evaluate(x).feasible for name, x in designs.items()}
report.headline(
    "four printed designs are feasible, three of them within 0.3 % of the drift limit",
    sum(safe.values()) == 4,
    sum(0.997 <= round(row["drift"], 3) <= 1 for row in rows.values()) == 3,
)
report.headline("drifts 13 % too far", round(rows["ESASS"]["drift"], 2) == 1.13)
report.headline(
    "four printed designs are feasible, and that of ESASS exceeds a drift limit that we had to recall",
    sum(safe.values()) == 4,
    rows["ESASS"]["interaction"] < 1 < rows["ESASS"]["drift"],
)

# %% tags=["remove-input"]
report.figure(
    figures.response(designs["UEBB-BC"], "1.2D + 0.5L + Ey"),
    "The lightest printed design, that of UEBB-BC. Left: the interaction ratio of each member in its "
    "worst combination. Right: its sway in the unbraced direction.",
    alt="Members coloured by utilisation, and the frame leaning along y with bent beams and columns.",
    data=tables.largest_ratios(designs["UEBB-BC"]),
)

# %% [markdown]
# (hasancebi2014-list)=
# ## In which order are the sections listed?
#
# The methods do not see sections, only their positions in a list, and they search by small
# steps from one position to another. So the order of the list is part of the problem, and the paper does not state it. There are two
# natural orders:
#
# - **By area.** A step down the list always gives a slightly lighter section. This is our default.
# - **In catalogue order**, as in AISC's tables: first by nominal depth, then by weight. W21X44 is the lightest of the W21 series, and the
#   step down from it leads to W18X311, which is seven times as heavy.

# %% tags=["remove-input"]
drawing, axes = report.subplots(size=(7.0, 3.0))
for order, label in {"catalogue": "catalogue order", "area": "by area"}.items():
    listed = so.problems.get("frame_135", order=order)
    names = [listed.decode(np.full(10, position))[0] for position in range(283)]
    axes.plot([float(name.split("X")[1]) for name in names], lw=1.2, label=label)
axes.set(xlabel="Position in the list", ylabel="Weight, lb per foot", yscale="log")
axes.yaxis.set_major_formatter("{x:g}")
drawing.legend(loc="outside upper center", ncols=2)
report.figure(
    drawing,
    "The same 283 sections in two orders.",
    alt="By area the weight rises steadily. In catalogue order it is a sawtooth, which drops at the start of each series.",
    data={},
)

# %% [markdown]
# In catalogue order, the lightest shape of each series is a trap, because both of its neighbours are heavier. A search can get stuck
# there even if the member is far stronger than it needs to be. The printed designs show such members.

# %% tags=["remove-input"]
lightest = tables.lightest_of_each_depth()
idle = {
    f"{name}, storey {storey}": {
        "section": section,
        "interaction ratio": used,
        "lightest of its series": section in lightest,
    }
    for name, x in designs.items()
    for storey, section, used in zip((1, 2, 3), x[7:], tables.brace_ratios(x), strict=True)
    if used < 0.25
}
report.show("Printed braces that use less than a quarter of their strength", idle, ".2f")
report.say(
    f"Only {len(lightest)} of the 283 shapes are the lightest of their series, yet all four oversized "
    "braces of the rivals are among them. This suggests that the rivals searched in catalogue order. "
    "The one oversized brace of ESASS is not, so for ESASS we have no such hint. We run every method "
    'in both orders; `so.problems.get("frame_135", order="catalogue")` gives the second.'
)

# %% tags=["remove-cell"]
trapped = {place: row["lightest of its series"] for place, row in idle.items()}
report.headline(
    "all four oversized braces of the rivals are among them",
    [yes for place, yes in trapped.items() if "ESASS" not in place] == [True] * 4,
)
report.headline(
    "The one oversized brace of ESASS is not",
    [yes for place, yes in trapped.items() if "ESASS" in place] == [False],
)

# %% [markdown]
# ## How we reconstructed the frame
#
# The rest of this page is for readers who want to check our model. Others can go on to {doc}`the method <method>`.
#
# | Part | Where it comes from |
# | --- | --- |
# | The numbers of members, groups and combinations; rigid joints; inverted Vs along $x$ | Printed in the paper |
# | The lengths, and the columns in each group | Calibrated: fitted to the five printed weights |
# | The place of the braces; no shear deformation | Calibrated to the feasibility of the printed designs |
# | Fixed bases, hinged braces and a linear analysis | Assumed |
# | The total height, the order of the groups, rigid floors, the direction of the webs, the steel, the loads, their combinations and the limits on sway | Recalled |
# | The strength checks | Recalled, and {doc}`tested on published examples </book/reference/mechanics>` |
#
# The model is in `structopt/problems/braced_frame.py`.
#
# ### The lengths follow from the weights
#
# The counts leave little choice. Fifteen columns and 22 beams per storey make a grid of five by
# three, and eight braces make four braced bays. With $A_j$ for the area of group $j$, a design's weight is then linear in the lengths:
#
# \begin{equation*}
# \begin{aligned}
# W / \rho = {} & H \textstyle\sum_{j=1}^{4} n_j A_j \\
# & + 22\, b\, (A_5 + A_6 + A_7) \\
# & + 8\, (l_1 A_8 + l_2 A_9 + l_3 A_{10}).
# \end{aligned}
# \end{equation*}
#
# We recall the total height $H = 12$ m and the order of the groups. Unknown are the width $b$ of a bay, the
# length $l_k$ of a brace in storey $k$, and how many columns $n_j$ of a storey belong to each group. For each of the 364 ways
# to split 15 columns into four groups, we fit the lengths to the five weights by least squares. We first take all three storeys to be equal, and then let the first one differ.
# With three lengths and a split to choose, five numbers are easy to fit. So a good fit counts only if it is far better than the next.

# %% tags=["remove-input"]
gap = max(abs(row["ours, t"] - row["printed, t"]) for row in rows.values())
esass = rows["ESASS"]
equal = tables.fit_geometry(table, alike=[[0, 1, 2]])
best, second, *_ = tables.fit_geometry(table, alike=[[0], [1, 2]])
fits = {
    "equal storeys, best split": equal[0],
    "first storey free, best split": best,
    "first storey free, next best": second,
}
rows = {
    name: {
        "columns per group": fit.columns,
        "bay, m": fit.beam,
        "braces, m": fit.braces,
        "largest error, t": fit.error,
    }
    for name, fit in fits.items()
}
report.show("Geometries fitted to the five weights", rows, ".3f")
low, high = np.sqrt(best.braces**2 - (best.beam / 2) ** 2)
report.say(
    f"One split fits {second.error / best.error:.0f} times better than any other, and it is the "
    "natural one: 4 corners, 6 columns on the long sides, 2 on the short sides and 3 inside. A brace "
    f"spans half a bay, so the storeys are {low:.2f}, {high:.2f} and {high:.2f} m high. They add up "
    f"to {low + 2 * high:.2f} m, close to the 12 m that the fit used only for the columns. We round "
    "to bays of 5 m and storeys of 5, 3.5 and 3.5 m. Our weights then agree with the printed ones "
    f"within {gap:.3f} t, which is no evidence, since we fitted them.",
    {"storeys": [low, high]},
)

# %% tags=["remove-cell"]
report.headline(
    "Its five printed weights are enough to recover the lengths.",
    best.error < 0.01,
    second.error > 10 * best.error,
    tuple(best.columns) == (4, 6, 2, 3),
)

# %% [markdown]
# ### The place of the braces
#
# The weights tell us how long the braces are, but not where they stand. So we move the braces, and ask which layout the printed designs
# suit. Each cell gives the largest interaction ratio, and then the largest drift over its limit.

# %% tags=["remove-input"]
layouts = {
    "end bays (ours)": {},
    "end bays, rigid joints": {"hinged": False},
    "middle bays": {"bracing": "middle bays"},
    "short sides": {"bracing": "short sides"},
}
rows = {}
for layout, variant in layouts.items():
    ratios = {name: tables.largest_ratios(x, **variant) for name, x in designs.items()}
    rows[layout] = {name: (r["interaction"], r["drift"]) for name, r in ratios.items()}
report.show("The printed designs with other bracing", rows, ".3f")

# %% tags=["remove-cell"]
report.headline(
    "Rigid brace joints change little.",
    *(
        np.allclose(rows["end bays, rigid joints"][n], rows["end bays (ours)"][n], atol=0.05)
        for n in designs
    ),
)
report.headline(
    "Braces in the middle bays overload two designs.",
    sum(r[0] > 1 for r in rows["middle bays"].values()) == 2,
)
report.headline(
    "four designs are feasible there too",
    sum(max(r) <= 1 for r in rows["short sides"].values()) == 4,
)
report.headline(
    "The ESASS design fails in every layout.", *(max(row["ESASS"]) > 1 for row in rows.values())
)

# %% [markdown]
# Rigid brace joints change little. Braces in the middle bays overload two designs. Braces on the
# short sides, with the columns turned, are a real alternative: four designs are feasible there too, and we
# set it aside only because they sit less sharply on a limit. The ESASS design fails in every layout.
# `so.problems.get("frame_135", bracing="short sides")` gives the alternative.
#
# ### The drift of the ESASS design

# %% tags=["remove-input"]
drifts = building().ratios(np.array(designs["ESASS"]))["drift"][1::2] * np.diff(LEVELS) / 400 * 1000
report.say(
    f"Its storeys drift by {drifts[0]:.2f}, {drifts[1]:.2f} and {drifts[2]:.2f} mm, where we allow "
    f"12.5, 8.75 and 8.75 mm. Its interaction ratio is {esass['interaction']:.3f} and its roof "
    f"ratio {esass['roof']:.3f}, so it looks like a properly optimized design. A single limit "
    "of 10 mm, which is 1/400 of the mean storey height, would make it just feasible. That is only a "
    "guess, made after seeing these numbers, and we do not use it.",
    {"drifts, mm": drifts},
)

# %% tags=["remove-cell"]
report.headline(
    "would make it just feasible",
    9.8 < drifts.max() < 10,
    *(0.98 < esass[kind] < 1 for kind in ("interaction", "roof")),
)
