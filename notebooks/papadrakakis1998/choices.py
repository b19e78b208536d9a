# ---
# jupyter:
#   quick:
#     seeds: 2
# ---

# %% [markdown]
# (papadrakakis1998-unsaid)=
# # What the paper leaves unsaid
#
# No paper can print every detail, so whoever rebuilds a method must fill some gaps. This page lists each gap with our
# reading of it, and each place where we depart from the text. It is for readers who want to check our work against the
# paper. The symbols and equations are those of {doc}`the method <method>` and {doc}`the problems <problems>`.
#
# The bounds decide the outcome, and the correction and the tolerance of the stopping rule affect it, as {doc}`the claims <claims>` show. Of the other choices, the section
# modulus matters a great deal and the scheme of the evolution strategy hardly at all.

# %% tags=["parameters", "hide-input"]
seeds = 10

# %% tags=["remove-input"]
import structopt as so
from structopt import report
from structopt.chapters.papadrakakis1998 import study

report.setup()

# %% [markdown]
# ## The structures
#
# The geometry, supports, bounds and groups are {doc}`reconstructed <problems>`. The bounds matter
# most, since they place the Gaussian set; {doc}`the claims <claims>` test that. We count the stress at
# the boundary's nodes in the global constraint, besides that at the elements' integration points, because the edge is
# where an optimized shape is most stressed.
#
# **The section modulus** is printed as $W = 0.256\,A^{3/2}$, and we apply it to the larger of the two
# bending moments. With it and the default layout, the six-storey frame comes out far above the printed
# 867 kN. That layout was calibrated with the true moduli, so this does not show the formula to be a
# misprint. It is why the tables use {ref}`refitted frames <papadrakakis1998-refitted>`.

# %% tags=["remove-input"]
weights = {}
for modulus in ("true", "printed"):
    runs = so.run_seeds(
        so.problems.get("six_storey_frame", section_modulus=modulus),
        "es",
        seeds,
        parents=5,
        max_analyses=1000,
    )
    weights[modulus] = {
        "weight, kN": report.estimate(runs["objective"]),
        "share feasible": report.share(runs["feasible"]),
    }
report.show(
    "ES on six storeys with either modulus", weights, {"weight, kN": ".0f", "share feasible": ".2f"}
)

# %% tags=["remove-cell"]
report.headline(
    "the six-storey frame comes out far above the printed 867 kN",
    weights["printed"]["weight, kN"].low > 1.5 * 867,
)
report.headline(
    "the section modulus matters a great deal",
    weights["printed"]["weight, kN"].low > 1.5 * weights["true"]["weight, kN"].high,
)

# %% [markdown]
# ## The evolution strategy
#
# | Gap | Our reading |
# | --- | --- |
# | What a "step" is in Tables 2 to 8 | An analysis: the time of a step is about that of a training pattern. Rejected and initial designs count. |
# | How a parent "is modified until it becomes feasible" | A shape moves halfway to the initial one. A frame's overstressed groups grow by two sizes. |
# | The step size with several parents | All share one $\sigma$, which starts at a tenth of each range and follows the 1/5 rule. A success is feasible and beats the mean of the best $\mu$ designs so far. |
# | The $l$ variables that Eq. 9 changes | A fifth of them, rounded: two on six storeys and four on twenty. The paper draws them "in every generation", and we draw them anew for each offspring. |
# | $\gamma$ in Eq. 10 | 0.5; the paper's 0.001 and 0.05 are illustrations. |
# | The tolerance $\varepsilon$ of the two stopping rules for shapes | 0.004, relative. We fitted it so that ES takes about the printed analyses over the four shapes. |
# | The share of parents whose tie stops a discrete search | 0.8, the end of the printed range. |
# | The case of recombination | D for shapes, E for frames. |
#
# The last choice matters little. Within the printed number of analyses, the intervals of all five cases
# overlap, and so do those of comma selection and of the two-membered strategy. (*Comma selection* is the
# $(\mu, \lambda)$ strategy, here with 5 parents and 15 offspring.) These runs use the wide bounds and the default frame,
# so their results are not those of Tables 6 and 10.

# %% tags=["remove-input"]
schemes = study.schemes(["square_plate_5", "six_storey_frame"], seeds)
report.show("Median volume (mm³) and weight (kN) after the printed analyses", schemes, ".0f")

# %% tags=["remove-cell"]
columns = list(zip(*(row.values() for row in schemes.values()), strict=True))
report.headline(
    "the scheme of the evolution strategy hardly at all",
    *(max(e.value for e in c) < 1.05 * min(e.value for e in c) for c in columns),
)
report.headline(
    "the intervals of all five cases overlap, and so do those of comma selection and of the two-membered strategy",
    *(max(e.low for e in c) <= min(e.high for e in c) for c in columns),
)

# %% [markdown]
# ## The network
#
# | Gap | Our reading |
# | --- | --- |
# | Scaling | Inputs from 0 to 1 over the bounds, outputs from 0.1 to 0.9 over the training patterns. These are the *scaled units*. |
# | When the error "oscillates" or is "flat" | We look every ten epochs. It is flat if it fell by under 5 %. If it rose we also undo those epochs, since the jump to $\alpha = 0.99$ can saturate the sigmoids, that is, drive them to where they are flat. |
# | The length of training | 500 epochs. This and the row above were chosen by the training error and its cost. |
# | The Gaussian set | A standard deviation of a sixth of the range, clipped to the bounds. Infeasible patterns stay; shapes whose mesh folds are replaced. |
# | The "optimum" set | The last $M$ distinct designs of an ES run of at most the printed length, or all if it has fewer. |
# | The slenderness in Eq. 4 | That of a group's longest member, about its strong axis. |
# | The testing error | Relative, in scaled units as in Eq. 15, and against a target of at least 0.1. |
# | The correction | It multiplies each scaled limit by $1 - e$, with $e$ at most 50 %. For a frame it divides the predicted forces and drift by $1 - e$. |
#
# ## Where we depart from the text
#
# - **The correction only tightens.** The paper also raises a limit where its network predicts too
#   much, but we could not recover its rule for the sign. {doc}`The claims <claims>` try two such rules.
# - **Training lasts a fixed number of epochs.** The paper trains until "the desired level of error",
#   which it does not give. The tables' control runs vary the number.
# - **Epochs that raise the error are undone.** The paper only halves $\eta$.
# - **Our SQP has a constraint at each boundary node**, in place of the paper's seven. The claim on SQP
#   uses the seven.
# - **On mixed problems half the offspring skip the discrete mutation**, so that their real variables can
#   settle. None of the paper's six problems is mixed.
# - **The default frames** use the true moduli, add the bending stresses about both axes, and teach the
#   network the forces of each group's most stressed member. The tables do not use them.
#
# ## Slips in the text and equations
#
# Some may be faults of our copy of the paper, and not of the original. Slips in the tables are marked there.
#
# - Eq. 9 has no sign, so variables could only grow. We give each move a random sign.
# - In Eq. 10, $\gamma$ is the mean and the variance, not the standard deviation. In Eq. 7,
#   $\sigma_i$ belongs outside the root. In Eq. 6 the constraints should run to $m$.
# - Eq. 12 should sum the *outputs* of the source layer, and "FMS" in Eq. 22 is RMS.
# - Both stopping rules on the mean have a double negative. We stop when it has improved by less
#   than $\varepsilon$.
# - Training is called off-line, which means one update for all patterns together, but the weights are said to change after each pattern. We do the latter.
# - The first rod has twelve key points, but a constraint at point 13. We read 12.
# - The drift limit is given as 2.2 in, or 55.9 mm, and as 1.5 % of a storey, or 54.9 mm. We take the
#   second.
# - The text calls the extra time of ES-NN in Table 10 slight; in the table it takes 2.8 to 4.8 times as long as ES.
# - $\mu = \lambda = n$ is recommended, but the frames use 5 for $n = 10$ and 10 for $n = 22$.
# - The numbers of sections 4 to 4.3 are used twice, and the six-storey groups are referred to Fig. 10
#   in place of Fig. 11.
