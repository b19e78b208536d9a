# %% [markdown]
# # The six problems
#
# The paper tests its method on two kinds of problem. In {term}`shape optimization` the variables move the
# outline of a thin steel part: a connecting rod or a plate with a hole, each with few and with many
# variables. In {term}`sizing optimization` they choose the sections of a building's frame from a catalogue.
#
# | Problem | Variables | Constraints | Minimize |
# | --- | --- | --- | --- |
# | Connecting rod | 4 or 9, continuous | 7 stresses | Volume, mm³ |
# | Square plate | 5 or 10, continuous | 7 stresses | Volume, mm³ |
# | Six-storey frame | 10, discrete | 5 stress checks and the drift | Weight, kN |
# | Twenty-storey frame | 22, discrete | 11 stress checks and the drift | Weight, kN |
#
# Our copy of the paper has no drawings, so **all six problems are reconstructions**. We sized them so that
# their optima come near the printed ones. They can test the method, but their agreement with those optima is
# no evidence. We mark where each datum comes from: it is *printed* in the paper, *assumed* by us, *calibrated*
# to a printed result, or *recalled*, that is, from memory and not checked against a source.

# %% tags=["remove-input"]
import numpy as np

import structopt as so
from structopt import report
from structopt.chapters.papadrakakis1998 import diagrams, figures, study, tables
from structopt.core import parallel_map
from structopt.problems.storey_frames import printed_modulus, sections

report.setup()
shapes = ["connecting_rod_4", "connecting_rod_9", "square_plate_5", "square_plate_10"]
optima = {name: study.sqp_optimum(name) for name in shapes}


def show_shapes(name, number, caption, alt):
    report.figure(
        figures.shapes(so.problems.get(name), optima[name].x),
        f"**Figure {number}.** {caption} (a) The initial shape; (b) the optimum. Reconstructed.",
        alt=alt,
        data={"volume": optima[name].objective},
        rtol=1e-4,
    )
    wide, narrow = so.problems.get(name), so.problems.get(name, narrow=study.NARROW)
    rows = {
        variable: {
            "wide bounds": f"{wide.lower[i]:g} to {wide.upper[i]:g}",
            "narrow bounds": f"{narrow.lower[i]:.2f} to {narrow.upper[i]:.2f}",
            "initial shape": wide.start[i],
            "optimum": optima[name].x[i],
        }
        for i, variable in enumerate(wide.variable_names)
    }
    report.show(f"The variables of Figure {number}, in mm", rows, ".2f", atol=0.02)


# %% [markdown]
# ## The shape problems
#
# A few numbered *key points* fix the outline, and cubic splines join them into a smooth curve. Each variable
# moves a key point: $R_k$ is the distance of point $k$ from the centre of the hole, and $y_k$ its height above
# the axis. The part is 1 mm thick and is loaded in its plane, so it is in *plane stress*. Its material has
# Young's modulus $E = 210{,}000$ N/mm² and Poisson's ratio $\nu = 0.3$.
#
# An analysis by the {term}`finite element method` gives the normal stresses $\sigma_{xx}$ and $\sigma_{yy}$ and the
# shear stress $\sigma_{xy}$. The *von Mises stress* combines them into one number, to be compared with the
# allowable stress $\sigma_\max$:
#
# $$
# \sigma_\text{v} = \sqrt{\sigma_{xx}^2 - \sigma_{xx}\sigma_{yy} + \sigma_{yy}^2 + 3\sigma_{xy}^2} .
# $$
#
# We minimize the volume $V$ of the modelled part, which is its area times its thickness:
#
# $$
# \begin{aligned}
# \text{minimize} \quad & V(\mathbf{x}) \\
# \text{subject to} \quad & \max \sigma_\text{v} / \sigma_\max - 1 \le 0, \\
# & \sigma_{\text{v},k} / \sigma_\max - 1 \le 0 .
# \end{aligned}
# $$
#
# The first constraint takes the largest stress anywhere, at the elements' integration points or the nodes of the
# boundary. The second applies at each of six key points $k$. These seven stresses and the volume are what the
# network learns. A mesh of six-node triangles follows the outline. A design that turns an element inside out
# *folds* the mesh, and is infeasible.
#
# The paper prints no bounds. Our *wide bounds* are assumed, and the *narrow bounds* are
# {ref}`those of the experiments <papadrakakis1998-refitted>`. The optimal shapes on this page were found by
# {term}`sequential quadratic programming` (SQP).
#
# (papadrakakis1998-figure-6)=
# ### The rod with four variables (Figure 6)
#
# A pin in the hole pulls the rod's *head* away from its *shank*. By symmetry we model the upper half. Angles
# $\theta$ are measured at the centre of the hole, from the direction of the pull.
#
# | | The connecting rod | Source |
# | --- | --- | --- |
# | Load | $500\,(1 - \theta / 90^\circ)$ N/mm on the hole, from point 6 to point 4 | peak and linear form printed; direction and angles assumed |
# | Supports | The far end cannot move lengthways, nor the line of symmetry sideways | symmetry printed, the rest assumed |
# | Size | A hole of radius 6.4 mm, and a shank that ends 51.2 mm from its centre | calibrated |
# | Head | Points 7, 8 and 9, at 0°, 45° and 90° | assumed |
# | Shank | Points 10, 11 and 12, at 0.2, 0.4 and 1 of its length | calibrated |
# | Limit | $\sigma_\max = 1200$ N/mm², at points 2 to 6 and the last point, and everywhere | printed |
# | Mesh | 470 elements, 1 mm thick | assumed |

# %% tags=["remove-input"]
show_shapes(
    "connecting_rod_4",
    6,
    "Points 7 to 9 share one radius, and points 10 to 12 move up and down.",
    "Half a connecting rod. The optimum has a smaller head and a thinner, more highly stressed shank.",
)

# %% [markdown]
# Try it by hand. Change the four numbers, which are $R_7$, $y_{10}$, $y_{11}$ and $y_{12}$. How light can you make
# the rod before its stress passes the limit?

# %%
rod = so.problems.get("connecting_rod_4")
check = rod.evaluate([15.0, 10.0, 4.5, 2.5])
ratio = 1 + check.constraints[0]
guess = {"volume, mm³": check.objective, "stress / limit": ratio}
report.show("A guess", guess)

# %% [markdown]
# (papadrakakis1998-figure-7)=
# ### The rod with nine variables (Figure 7)
#
# Now each point of the head has a radius of its own. The shank has six points, at 0.2, 0.4, 0.55, 0.7, 0.85 and 1
# of its length. All else is as before.

# %% tags=["remove-input"]
show_shapes(
    "connecting_rod_9",
    7,
    "Points 7 to 9 move along their own radii, and points 10 to 15 up and down.",
    "The same rod with more key points. The optimum's head is flatter and its shank nearly uniform.",
)

# %% [markdown]
# (papadrakakis1998-figure-8)=
# ### The plate with five variables (Figure 8)
#
# A square plate is pulled on all four sides. We remove material by widening its central hole, until the strips
# that remain reach the allowable stress. By symmetry we model a quarter.
#
# | | The square plate | Source |
# | --- | --- | --- |
# | Load | 0.65 N/mm², as tension on both outer sides | value printed, direction assumed |
# | Supports | Each line of symmetry is held at right angles to itself | symmetry printed |
# | Size | The quarter has a side of 26.5 mm | calibrated |
# | Hole | Points 2 to 6, at equal angles from 0° to 90° | assumed |
# | Limit | $\sigma_\max = 7$ N/mm², at points 2 to 6 and 8, and everywhere | printed |
# | Mesh | 180 elements, 1 mm thick | assumed |

# %% tags=["remove-input"]
show_shapes(
    "square_plate_5",
    8,
    "Points 2 to 6 move along their radii.",
    "A quarter of a plate with a round hole, which the optimizer widens and squares off.",
)

# %% [markdown]
# (papadrakakis1998-figure-9)=
# ### The plate with ten variables (Figure 9)
#
# The hole now has ten points, again at equal angles. The key points with a constraint of their own are 2, 4, 7, 9,
# 11 and 13.

# %% tags=["remove-input"]
show_shapes(
    "square_plate_10",
    9,
    "Points 2 to 11 move along their radii.",
    "The same plate with ten key points on the hole, and nearly the same optimum.",
)

# %% [markdown]
# ### Is the mesh fine enough?
#
# The paper can refine its meshes as it goes. Ours are fixed, so we analyse each optimum again with
# nine times the elements, and optimize again with four times.


# %% tags=["remove-input"]
def on_finer_meshes(name, x):
    return {
        "change of peak stress, %": tables.finer_mesh(name, x, refine=3),
        "volume when optimized again, mm³": study.sqp_optimum(name, refine=2).objective,
    }


finer = parallel_map(on_finer_meshes, [(name, best.x) for name, best in optima.items()])
rows = {
    study.CASES[name].title: {"volume, mm³": best.objective} | row
    for (name, best), row in zip(optima.items(), finer, strict=True)
}
report.show("The optima on finer meshes", rows, ".1f", rtol=1e-4, atol=0.1)

# %% tags=["remove-cell"]
report.headline(
    "each optimum is overstressed by up to 3 %, which is worth about 1 % of its volume or less",
    *(0 < row["change of peak stress, %"] <= 3 for row in rows.values()),
    *(
        row["volume when optimized again, mm³"] < 1.015 * row["volume, mm³"]
        for row in rows.values()
    ),
)
report.headline(
    "ten key points on the hole, and nearly the same optimum",
    abs(optima["square_plate_10"].objective / optima["square_plate_5"].objective - 1) < 0.01,
)

# %% [markdown]
# On the finer mesh each optimum is overstressed by up to 3 %, which is worth about 1 % of its volume
# or less. That is small beside the errors of the network.
#
# ## The frame problems
#
# The members of a frame are sorted into *groups*, and all members of a group have the same I-section. Each group
# $i$ has two variables, the flange width $b_i$ and the depth $h_i$, which come in steps of 25 mm. With $A_i$ the area
# of the section and $L_i$ the total length of the group, the problem is
#
# $$
# \begin{aligned}
# \text{minimize} \quad & \textstyle 77 \text{ kN/m}^3 \times \sum_i A_i L_i \\
# \text{subject to} \quad & q_i - 1 \le 0 \quad \text{for each group,} \\
# & d / d_\max - 1 \le 0 .
# \end{aligned}
# $$
#
# Here $d$ is the largest {term}`drift` of any column, in either horizontal direction. Its limit $d_\max$ is 1.5 % of
# the storey's height, or 54.9 mm. Each member has an {term}`interaction ratio` $q$, and $q_i$ is the largest in group $i$. This ratio
# adds the shares of the strength that axial force and bending use up:
#
# $$ q = \frac{f_a}{F_a} + \frac{f_b}{F_b} \quad \text{if } \frac{f_a}{F_a} \le 0.15 , \tag{3} $$
#
# $$ q = \frac{f_a}{F_a} + \frac{C_m}{1 - f_a / F'_e}\, \frac{f_b}{F_b} \quad \text{otherwise.} \tag{4} $$
#
# The extra factor in Eq. 4 allows for a large axial force, which bends a deflected member further.
#
# | Symbol | Meaning |
# | --- | --- |
# | $f_a = \lvert N \rvert / A$ | The axial stress, from the axial force $N$ |
# | $f_b = \lvert M \rvert / W$ | The bending stress, from the largest moment $M$ and the section modulus $W$ |
# | $F_a$, $F_b$ | Their limits, 150 and 165 N/mm², which are 0.60 and 0.66 of the yield stress |
# | $F'_e = 12 \pi^2 E / (23 s^2)$ | Euler's buckling stress over a safety factor, with $E = 200{,}000$ N/mm² |
# | $s = L / \sqrt{I / A}$ | The slenderness, from the member's length $L$ and second moment of area $I$ |
# | $C_m = 0.85$ | A factor for the shape of the moment diagram |
#
# The paper gives neither $C_m$, the safety factor of 23/12 nor the buckling length, so these are our assumptions. We
# keep $1 - f_a / F'_e$ from falling below 0.02. With a section's true moduli, we add a bending term for each of its two axes.
# The paper's own formula for $W$, given below, is applied to the larger of the two moments.
#
# | | Six storeys | Twenty storeys | Source |
# | --- | --- | --- | --- |
# | Members | 63, in 5 groups | 1,020, in 11 groups | printed |
# | {term}`Degrees of freedom <degree of freedom>` | 180 | 2,400 | printed |
# | Gravity on each floor | 19.16 kPa | 4.788 kPa | printed |
# | Wind | 109 kN on each front joint | 0.956 kPa on the wide face | printed |
# | Bays of 7.32 m, storeys of 3.66 m | 2 × 1, set back above storey 3 | 4 × 3 | lengths printed for six storeys; layouts recalled or inferred |
# | Which member is in which group | as in Figure 11 | as in Figure 12 | recalled for six storeys, calibrated for twenty |
# | Wide bounds of $b$, mm | 300 to 600 | 100 to 600 | calibrated |
# | Wide bounds of $h$, mm | 300 to 750 | 150 to 750 | calibrated |
#
# We let gravity and wind act together, at the joints; each floor panel sends a quarter of its load to each corner. We assume
# rigid joints, fixed bases, and floors that add no stiffness. We turn the columns so that the wind bends them about their strong axis.
#
# (papadrakakis1998-figure-10)=
# ### The section (Figure 10)
#
# The flanges are $0.08\,h$ thick and the web $0.05\,h$, so the area is $A = 0.16\,b h + 0.042\,h^2$.

# %% tags=["remove-input"]
report.figure(
    diagrams.cross_section(),
    "**Figure 10.** The two variables of a group, as we recall them. The thicknesses are "
    "calibrated to the printed weights. Reconstructed.",
    alt="An I-section of width b and depth h.",
    data={},
)

# %% [markdown]
# (papadrakakis1998-figure-11)=
# ### The six-storey frame (Figure 11)

# %% tags=["remove-input"]
six, light = so.problems.get("six_storey_frame"), [350, 600, 500, 500, 300, 375, 300, 300, 300, 450]
check = six.evaluate(light)
report.figure(
    figures.low_frame(six, light),
    f"**Figure 11.** The frame, and the sway of a design of {check.objective:.2f} kN whose largest "
    f"*q* is {1 + check.constraints.max():.3f}. The wind blows along y. Reconstructed.",
    alt="A frame of two bays that narrows to one above the third floor, and leans with the wind.",
    data={"weight": check.objective, "constraints": check.constraints},
)

# %% [markdown]
# (papadrakakis1998-figure-12)=
# ### The twenty-storey frame (Figure 12)

# %% tags=["remove-input"]
twenty = so.problems.get("twenty_storey_frame")
tall = [500, 300, 375, 700, 350, 275, 350, 425, 550, 150, 125, 525]
tall += [125, 425, 175, 300, 100, 325, 150, 150, 100, 150]
check = twenty.evaluate(tall)
report.figure(
    figures.tall_frame(twenty, tall),
    "**Figure 12.** The columns change group above storeys 7 and 14, and the beams along the wind "
    "above every fifth floor. The design that sways weighs "
    f"{check.objective:.2f} kN, and its largest *q* is {1 + check.constraints.max():.3f}. Reconstructed.",
    alt="A tower of four bays by three, its plan with the groups, and its sway.",
    data={"weight": check.objective, "constraints": check.constraints},
)

# %% [markdown]
# ### The printed section modulus
#
# The paper takes $f_b = M / W$ with $W = 0.256\,A^{3/2}$ for every section. That is far below the
# strong-axis modulus of these sections, and with it the six-storey frame above is far heavier than
# printed ({ref}`by how much <papadrakakis1998-unsaid>`). So we have two versions of each frame. The
# *default frames* have the true moduli. Figures 11 and 12 show them, and the other chapters use them. The
# *refitted frames* of the next section keep the paper's formula.

# %% tags=["remove-input"]
section = sections(np.array(light, dtype=float))
as_printed = so.problems.get("six_storey_frame", section_modulus="printed").evaluate(light)
columns = {
    "printed W": printed_modulus(section["A"]) / 1e3,
    "true, strong axis": section["Sx"] / 1e3,
    "true, weak axis": section["Sy"] / 1e3,
    "q, printed": 1 + as_printed.constraints,
    "q, true": 1 + six.evaluate(light).constraints,
}
report.show(
    "Section moduli of the design of Figure 11, cm³",
    {f"group {i + 1}": {name: values[i] for name, values in columns.items()} for i in range(5)},
    {name: ".2f" if name.startswith("q") else ",.0f" for name in columns},
)

# %% tags=["remove-cell"]
report.headline(
    "That is far below the strong-axis modulus of these sections",
    *(columns["printed W"] < columns["true, strong axis"] / 2),
)

# %% [markdown]
# (papadrakakis1998-refitted)=
# ## The versions that the experiments use
#
# To judge the paper's Tables 1 to 12, we stay closer to it in two ways.
#
# **The frames are checked as printed.** They take the printed $W$, and a group's $q$ comes from its
# largest axial force and its largest moment. The paper's network predicts those two for each group,
# besides the weight and the drift, and Eqs. 3 and 4 are applied to its predictions.
#
# We then calibrated each frame again, changing only what is not printed. The taller frame gets bays of 4.9 m.
# On the lower one the wind blows along the two bays, the catalogue is that of the taller frame, and the
# groups are those drawn below. A search for the lightest grouping gave them; they are a fit to the
# printed weight, and surely not the authors' groups.
#
# **The bounds are narrow.** The authors sample around the middle of the bounds because they expect the
# optimum there. So we keep a quarter of each range, cut off where it would leave the wide bounds. For a
# shape we centre it on the optimum above, which a user would not know. A frame needs no such help.
# Starting from mid-range, we analyse it and multiply each group's $b$ and $h$ by $q^{1/3}$. The cube root
# is there because a section modulus grows with the cube of the size. Twelve such steps give a *stress-ratio
# design*, which is nearly {term}`fully stressed <fully stressed design>`, and we centre the bounds on it. Its
# twelve analyses count in every run.

# %%
refitted = so.problems.get(
    "six_storey_frame",
    section_modulus="printed",
    outputs="largest",
    refitted=True,
    narrow=0.25,
)
found = so.minimize(refitted, "es", parents=5)

# %% tags=["remove-input"]
report.figure(
    figures.low_frame(refitted, found.x),
    "The six-storey frame of Tables 9 and 10, and the sway of a design of "
    f"{found.objective:.0f} kN. The wind blows along y. Calibrated.",
    alt="The frame with its setback turned, so that the wind blows along its two bays.",
    data={"weight": report.OneRun(found.objective)},
)

# %% tags=["remove-input"]
rows = {}
for name in ("six_storey_frame", "twenty_storey_frame"):
    posed = so.problems.get(name, **study.problem_options(name))
    ends = np.transpose([posed.decode(posed.lower), posed.decode(posed.upper)])
    for i, (low, high) in enumerate(ends):
        column = f"{study.CASES[name].title}, {'bh'[i % 2]}"
        rows.setdefault(f"group {i // 2 + 1}", {})[column] = f"{low:.0f} to {high:.0f}"
report.show("The narrow bounds of the refitted frames, in mm", rows)
