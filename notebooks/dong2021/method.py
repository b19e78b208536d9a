# %% [markdown]
# # The method
#
# A formula that imitates a structure for every possible design would take a great many analyses to
# fit. One that is right in a small box takes only a few. The **multipoint approximation method**
# (MAM) therefore fits cheap formulas, called {term}`surrogates <surrogate>`, in a box around the
# present design. It finds their optimum within that box, the {term}`trust region`, moves the box
# there, and repeats. {cite:t}`dong2021` add two things to it, and call the result the *extended*
# method, EMAM.
#
# After this page you will be able to
#
# - fit a local surrogate by weighted least squares, and say why it has the form that it has;
# - move and resize a trust region;
# - write EMAM in NumPy, and recognize the problems on which it fails.
#
# Numbered equations have the same numbers in the paper. Those with a letter are ours. The page builds on
# {doc}`the chapter on surrogates </notebooks/course/surrogates>`, which explains least squares and the Latin hypercube.

# %%
import numpy as np
from scipy.optimize import minimize
from scipy.stats import qmc

import structopt as so
from structopt import report
from structopt.chapters.dong2021 import figures
from structopt.problems.course import two_bar

report.setup()

# %% [markdown]
# ## The region on the move
#
# Here is the package's EMAM at work on the {ref}`welded beam <dong2021-figure-4>`, a steel bar that is welded to a wall
# and loaded at its tip. We look for the cheapest depth and width of the bar. To keep to these two variables, we fix the
# weld's length at 3.5 inches, and make its size equal to the bar's width.

# %% tags=["remove-input"]
beam = so.problems.get("welded_beam")


def analyse(x):
    depth, width = x
    cost, g = beam.analyse(np.array([width, 3.5, depth, width]))
    return cost, g[[0, 1, 5, 6]]  # shear, bending, sag, buckling


plane = so.Problem(analyse, [so.Real(3, 10, "depth t", "in"), so.Real(0.1, 1, "width b", "in")])
run = so.minimize(plane, "emam", start=[4.2, 0.8], size=0.25, trace=True)
report.figure(
    figures.moving_region(plane, run.details["trace"]),
    "The trust regions over the contours of the cost, with their centres numbered until they crowd. "
    f"The run ends at a cost of {run.objective:.4f} "
    f"after {run.details['iterations']} iterations and {run.n_analyses} analyses.",
    alt="Boxes step from an infeasible start along the edge of the feasible set, then shrink "
    "onto a design where two limits meet.",
    data={"cost": run.objective, "design": run.x},
    rtol=1e-4,
)

# %% tags=["remove-cell"]
report.headline(
    "Boxes step from an infeasible start along the edge of the feasible set, then shrink onto a design where two limits meet.",
    not plane.evaluate([4.2, 0.8]).feasible,
    run.feasible,
    (run.constraints > -1e-3).sum() >= 2,
)

# %% [markdown]
# The method never sees the contours or the grey area. It knows only the analyses at the dots. The
# region travels as long as the best design of the surrogates lies on its edge, and it shrinks once
# that design lies inside it.
#
# ## The problem and its approximation
#
# A design $\mathbf{x}$ has $N$ variables $x_i$, each between the bounds $A_i$ and $B_i$. One analysis
# gives $M + 1$ *responses*: the objective $F_0$ and the constraints $F_1, \dots, F_M$. The paper writes
# each constraint as demand over capacity, so its $F_j$ is this book's $g_j + 1$. (We keep the paper's letters. In the
# chapter on surrogates, the number of variables is $n$, and $M$ counts the samples.) The problem is
#
# \begin{equation*}
# \begin{aligned}
# \text{minimize} \quad & F_0(\mathbf{x}) \\
# \text{subject to} \quad & F_j(\mathbf{x}) \le 1, \\
# & A_i \le x_i \le B_i,
# \end{aligned} \tag{1}
# \end{equation*}
#
# for $j = 1, \dots, M$ and $i = 1, \dots, N$. Iteration $k$ replaces each response by a surrogate $\tilde F_j$, and the bounds by the narrower
# limits $A_i^k$ and $B_i^k$ of the trust region:
#
# \begin{equation*}
# \begin{aligned}
# \text{minimize} \quad & \tilde F_0(\mathbf{x}) \\
# \text{subject to} \quad & \tilde F_j(\mathbf{x}) \le 1, \\
# & A_i^k \le x_i \le B_i^k .
# \end{aligned} \tag{2}
# \end{equation*}
#
# This *subproblem* consists of formulas, so solving it takes no analysis. The paper solves it by
# {term}`sequential quadratic programming` (SQP), a standard optimizer that follows gradients. Its
# solution becomes the centre $\mathbf{x}^0$ of the next region.
#
# ## The surrogates
#
# Each response gets a surrogate of its own, so we drop the index $j$ and write $F$. The surrogate is
# fitted to $P$ analysed designs $\mathbf{x}_1, \dots, \mathbf{x}_P$ in and near the region, in two stages.
#
# **The first stage fits five simple formulas,** the *regressors* $\varphi_1$ to $\varphi_5$. That is the paper's word; they
# will be the columns of the second stage's regression. Each has its own coefficients $a_0, \dots, a_N$, which are found by {term}`weighted least squares`:
#
# $$ \min_{a} \sum_{p=1}^P w_p \left[ F(\mathbf{x}_p) - \varphi_l(\mathbf{x}_p) \right]^2 . \tag{3} $$
#
# The weight $w_p$ says how much an error at design $p$ matters; the next section chooses it. The
# regressors are
#
# \begin{equation*}
# \begin{aligned}
# \varphi_1 &= a_0 + \textstyle\sum_i a_i x_i, \\
# \varphi_2 &= a_0 + \textstyle\sum_i a_i x_i^2, \\
# \varphi_3 &= a_0 + \textstyle\sum_i a_i / x_i, \\
# \varphi_4 &= a_0 + \textstyle\sum_i a_i / x_i^2, \\
# \varphi_5 &= a_0 \textstyle\prod_i x_i^{a_i} .
# \end{aligned} \tag{4}
# \end{equation*}
#
# These are the shapes of mechanics. Mass is linear in an area, stress goes with its reciprocal,
# and many design formulas are products of powers.
# We fit $\varphi_5$ to $\log F$, because its logarithm is linear in $\log a_0$ and the other $a_i$. That
# is our choice, for the paper does not say how it makes this fit. Reciprocals, powers and logarithms need **positive variables
# and responses**. Sizes are positive, and so is a ratio $F_j$, whereas $g_j$ changes its sign.
#
# **The second stage combines them.** We do not know which shape suits the response, so a second fit
# to the same designs decides. It holds the regressors fixed, and finds a coefficient $b_l$ for each:
#
# $$ \min_{b} \sum_{p=1}^P w_p \left[ F(\mathbf{x}_p) - \tilde F(\mathbf{x}_p) \right]^2 , \tag{5} $$
#
# $$ \tilde F(\mathbf{x}) = \sum_l b_l\, \varphi_l(\mathbf{x}) . \tag{6} $$
#
# This is no average. The $b_l$ may be large and of either sign, because the difference of two similar
# regressors supplies a curvature that neither has alone. For example, neither $x$ nor $1/x$ has a minimum, but near $x = 1$
# the combination $x + 1/x - 2$ is close to $(x - 1)^2$. We will draw such a case once we have the code.
#
# Why two stages? A single fit of all the terms of $\varphi_1$ to $\varphi_4$ would have $4N + 1$ coefficients, and would need at
# least as many analyses. For ten variables that is 41, and a full quadratic would need 66. Here no fit has more than $N + 1$
# coefficients in the first stage, or one for each regressor in the second. The paper analyses $N + 5$ designs per iteration,
# and gives no reason for the 5. It leaves four designs to spare in the first stage. In the second, a small $N$ leaves few or
# none, so there is a risk of {term}`overfitting`.
#
# ## The two novelties
#
# **EMAM adds a sixth regressor,** the first-order Taylor expansion about the centre:
#
# $$ \varphi_6(\mathbf{x}) = F(\mathbf{x}^0) + \sum_{i=1}^N c_i\,(x_i - x_i^0) . \tag{7} $$
#
# Here $c_i$ stands for the derivative $\partial F / \partial x_i$ at the centre. The paper does not say where the
# derivatives come from. We fit them by Eq. 3, which costs no further analysis. So our $\varphi_6$ is a least-squares
# plane that is forced through the centre's true value. It fits the samples no better than the free plane $\varphi_1$. What it
# adds is a second, differently tilted plane for Eq. 5 to combine. The combination need not pass through the centre's value.
#
# **EMAM also changes the weights.** An optimum usually lies on the boundary of the feasible set, so
# that is where the surrogates should be best. Each constraint gives design $p$ a factor $w_p^j$, and
# their product is its weight in every fit. With $F_j$ taken at $\mathbf{x}_p$,
#
# \begin{equation*}
# \begin{gathered}
# w_p = \textstyle\prod_{j=1}^M w_p^j, \\
# w_p^j = \begin{cases} 1 & F_j < 0.9 \\ (F_j + 0.1)^4 & 0.9 \le F_j \le 1 \\ F_j^{-5} & F_j > 1 . \end{cases}
# \end{gathered} \tag{8}
# \end{equation*}
#
# A constraint that is just met gives the factor $1.1^4 = 1.46$, and one that is 20 % overloaded gives
# $1.2^{-5} = 0.40$. The authors chose the exponents by experience. At exactly $F_j = 1$ their formula gives 1, but their
# text puts the largest weight there, and we follow the text.

# %% tags=["remove-input"]
drawing, axes = report.subplots(size=(5.6, 2.4))
met, broken = np.linspace(0.7, 1, 61), np.linspace(1, 1.4, 41)
axes.plot(met, np.maximum(met + 0.1, 1) ** 4, broken, broken**-5, color=report.COLOURS["blue"])
axes.plot(1, 1.1**4, "o", color=report.COLOURS["blue"])
axes.axvspan(1, 1.4, color="0.88", zorder=0)
axes.set(xlabel="Constraint ratio $F_j$", ylabel="Factor $w_p^j$", xlim=(0.7, 1.4), ylim=(0, 1.6))
report.figure(
    drawing,
    "The factor of Eq. 8. It jumps at the limit, so a design that is barely overloaded counts about a "
    "third less than one that is barely safe.",
    alt="The factor is 1 up to a ratio of 0.9, rises to 1.46 at the limit, drops to 1, and then decays.",
    data={},
)

# %% [markdown]
# ## Moving the trust region
#
# The paper refers to earlier work for this step, so **these rules are ours**. The region has a size
# $s$, and reaches to either side of its centre by
#
# $$ \Delta_i = \tfrac12\, s\, \min(x_i^0,\, B_i - A_i) , \tag{A} $$
#
# but never beyond the bounds. So $s = 0.5$ lets each variable change by up to a quarter of its value, or of its range if
# that is less. We measure the region against the value because a power of $x$ bends by the same amount over the same
# *relative* change, and so we call Eq. A the *relative rule*. The cap keeps a variable with a narrow range from crossing all of it at once. The package starts with $s = 0.5$.
#
# We spread $N + 4$ new designs over the region as a {term}`Latin hypercube`, and fit to all designs
# analysed so far that lie within $1.5\,\Delta_i$ of the centre. The solution $\mathbf{x}$ of Eq. 2 is the last of the
# iteration's $N + 5$ analyses. It always becomes the next centre, even if it proves worse than the old one. To resize the region,
# we scale the move so that all variables count alike,
#
# $$ m_i = \frac{x_i - x_i^0}{\Delta_i} , \tag{B} $$
#
# and ask three questions.
#
# - **Did the region stop the move?** The solution is *on the edge* if some $\lvert m_i \rvert = 1$, and *inside* otherwise. So a
#   solution that is stopped only by a variable's bound counts as inside, since a larger region would not help it.
# - **Did the path turn?** The *turn* is the angle between this $\mathbf{m}$ and the last one. The first move counts as straight.
# - **Were the surrogates right?** The *error* is the largest $\lvert \tilde F_j / F_j - 1 \rvert$ of all $M + 1$ responses at the
#   solution. We compare it with $s$, because the responses change across the region roughly in proportion to $s$.
#
# | The solution lies | This suggests | Multiply $s$ by |
# | --- | --- | --- |
# | inside, with an error below $0.01\,s$ | We have arrived. | 0.25 |
# | inside, with a larger error | The optimum is near. | 0.5 |
# | on the edge, after a turn of 90° or more | We overshot. | 0.5 |
# | on the edge, after a turn of less than 37° (a cosine above 0.8) | There is far to go. | 1.5, up to $s = 1$ |
#
# In any other case $s$ stays as it is. On the edge the error plays no part, so a poor fit shrinks the region only once the path
# turns back. The search stops when $s$ has fallen to 0.001.
#
# (dong2021-figure-1)=
# ## Figure 1: the flowchart

# %% tags=["remove-input"]
report.figure(
    figures.method_flowchart(),
    "**Figure 1.** The steps of the extended method.",
    alt="A loop of sampling, weighing, fitting, combining, minimizing and moving the region.",
    data={},
)

# %% [markdown]
# ## EMAM from scratch
#
# We try it on the {doc}`two-bar truss </notebooks/course/design_problem>` of the first chapter. Its
# $N = 2$ variables are the diameter of the tubes (30 to 150 mm) and the height (500 to 3500 mm). $F_0$ is
# the mass in kg, and $M = 3$ constraints limit the stress, the buckling and the sag.

# %%
truss = two_bar()


def responses(x):
    mass, g = truss.analyse(x)
    return np.append(mass, g + 1)


# %% [markdown]
# First comes the surrogate of one response. `X` has a row for each design, `F` holds the response at
# those designs, and `F_centre` its value at the centre `x0`. Multiplying each row by $\sqrt{w_p}$ turns a
# weighted fit into an ordinary one. Dividing by `x0` keeps all numbers near one. The columns of the second
# stage are nearly alike, so use `lstsq`; the normal equations would lose too many digits.


# %%
def fit(columns, values, w):  # Eqs. 3 and 5
    root = np.sqrt(w)
    return np.linalg.lstsq(root[:, None] * columns, root * values)[0]


def surrogate(X, F, w, x0, F_centre):
    def terms(x, power):  # a one, then x^power; power 0 stands for log x
        z = (x / x0) ** power if power else np.log(x / x0)
        return np.insert(z, 0, 1.0, axis=-1)

    sums = {q: fit(terms(X, q), F, w) for q in (1, 2, -1, -2)}
    product = fit(terms(X, 0), np.log(F), w)
    gradient = fit(X - x0, F - F_centre, w)

    def regressors(x):
        phi = [terms(x, q) @ a for q, a in sums.items()]  # Eq. 4
        phi.append(np.exp(terms(x, 0) @ product))
        phi.append(F_centre + (x - x0) @ gradient)  # Eq. 7
        return np.stack(phi, axis=-1)

    return regressors, fit(regressors(X), F, w)  # the b of Eq. 6


# %% tags=["remove-input"]
heights = np.linspace(2200, 3500, 53)[:, None]
sag = np.array([responses([90, height])[3] for height in heights[:, 0]])
some = slice(2, None, 8)  # seven heights, with the centre in the middle
regressors, b = surrogate(heights[some], sag[some], np.ones(7), heights[26], sag[26])
drawing, axes = report.subplots(size=(6.0, 3.2))
axes.plot(heights, regressors(heights), color="0.6", lw=1)[0].set_label("the six regressors")
axes.plot(heights, sag, color=report.COLOURS["sky"], lw=4, label="true")
axes.plot(heights, regressors(heights) @ b, "k--", label="combined")
axes.plot(heights[some], sag[some], "o", color=report.COLOURS["red"], label="analysed")
axes.set(xlabel="height (mm)", ylabel="Sag over its limit")
drawing.legend(loc="outside upper center", ncols=4)
report.figure(
    drawing,
    "The two stages in one variable: the sag of the truss against its height, at a diameter of 90 mm. "
    "No regressor can have a minimum, but their combination follows the valley. The lowest grey line "
    "is the Taylor regressor, which passes through the centre.",
    alt="Six nearly straight lines miss a valley-shaped curve, on which their combination lies.",
    data={"sag": sag[some]},
)

# %% tags=["remove-cell"]
report.headline(
    "their combination follows the valley",
    abs(regressors(heights) @ b - sag).max() < 0.02 * np.ptp(sag),
)

# %% [markdown]
# Next we weigh the designs, fit all responses, and hand the subproblem to SciPy's SQP. From here on `F`
# has a column for each response. SQP works best with numbers near one, so it sees the region as a unit
# square.


# %%
def approximate(X, F, x0, F_centre):
    near = np.where(F >= 0.9, (F + 0.1) ** 4, 1.0)
    w = np.where(F > 1, F**-5, near)[:, 1:].prod(axis=1)  # Eq. 8
    fits = [surrogate(X, F[:, j], w, x0, F_centre[j]) for j in range(len(F_centre))]
    return w, lambda x: np.array([phi(x) @ b for phi, b in fits])


def solve(model, low, high):  # Eq. 2
    middle = np.full(len(low), 0.5)
    scale = model((low + high) / 2)[0]
    found = minimize(
        lambda u: model(low + u * (high - low))[0] / scale,
        middle,
        constraints={
            "type": "ineq",  # SciPy wants these values to be positive
            "fun": lambda u: 1 - model(low + u * (high - low))[1:],
        },
        bounds=[(0, 1)] * len(low),
        method="SLSQP",
        jac="3-point",
        tol=1e-10,
    )
    return low + found.x * (high - low)


# %% [markdown]
# The loop follows Figure 1. It yields a record of each iteration, so that we can look inside. Like the
# paper, it expects a feasible start, because `solve` needs a region that holds some feasible design. A centre that is slightly
# overloaded does no harm. The package can start anywhere, as in the first figure: it lets Eq. 2 violate its constraints at a
# high price, so a region with no feasible design moves towards less violation.


# %%
def emam(x, A, B, s, seed=0):
    rng, N, heading = np.random.default_rng(seed), len(x), None
    X, F = np.array([x]), np.array([responses(x)])
    while s > 0.001:
        x0, F_centre = X[-1], F[-1]
        half = s * np.minimum(x0, B - A) / 2  # Eq. A
        low, high = np.maximum(x0 - half, A), np.minimum(x0 + half, B)
        unit = qmc.LatinHypercube(N, rng=rng).random(N + 4)
        new = low + unit * (high - low)
        X, F = np.vstack([X, new]), np.vstack([F, *map(responses, new)])
        used = np.flatnonzero((abs(X - x0) <= 1.5 * half).all(axis=1))
        w, model = approximate(X[used], F[used], x0, F_centre)
        x = solve(model, low, high)
        X, F = np.vstack([X, x]), np.vstack([F, responses(x)])
        move = (x - x0) / half  # Eq. B
        record = dict(x0=x0, x=x, s=s, low=low, high=high, move=move)
        yield dict(X=X[used], F=F[used], w=w, model=model, exact=F[-1], **record)

        direction = move / (np.linalg.norm(move) or 1)
        cosine = 1 if heading is None else direction @ heading
        heading = direction
        if abs(move).max() < 1 - 1e-6:  # the solution lies inside
            error = abs(model(x) / F[-1] - 1).max()
            s *= 0.25 if error < 0.01 * s else 0.5
        elif cosine <= 0:
            s *= 0.5
        elif cosine > 0.8:
            s = min(1.5 * s, 1)


# %% [markdown]
# ## One iteration, with numbers
#
# Take a diameter of 90 mm and a height of 1600 mm as the centre, and $s = 0.5$.

# %%
A, B = truss.lower, truss.upper
step = next(emam([90.0, 1600.0], A, B, s=0.5))

# %% tags=["remove-input"]
low, high, names = step["low"], step["high"], ["mass, kg", *truss.constraint_names]
report.say(
    f"**Sample and weigh.** By Eq. A the region spans diameters from {low[0]:g} to {high[0]:g} mm, "
    f"and heights from {low[1]:g} to {high[1]:g} mm. We analyse six designs in it, besides the centre."
)
columns = ["diameter, mm", "height, mm", *names, "weight w"]
table = np.column_stack([step["X"], step["F"], step["w"]])
rows = {p or "centre": dict(zip(columns, row, strict=True)) for p, row in enumerate(table)}
formats = dict(zip(columns, [".1f", ".0f", ".1f"] + [".3f"] * 4, strict=True))
report.show("The seven designs, their responses and their weights", rows, formats)

# %% tags=["remove-input"]
p = step["w"].argmin()
ratios = step["F"][p, 1:]
factors = [f"{F:.3f}⁻⁵" if F > 1 else f"{F + 0.1:.3f}⁴" if F >= 0.9 else "1" for F in ratios]
report.say(
    f"Design {p} counts least, because it is overloaded. Eq. 8 gives it the weight "
    f"{' × '.join(factors)} = {step['w'][p]:.2f}.\n\n"
    "**Fit.** The table shows the two stages for the stress. Its last column gives the largest error "
    "of each formula at the seven designs."
)
stress = step["F"][:, 1]
regressors, b = surrogate(step["X"], stress, step["w"], step["x0"], stress[0])
fitted = np.column_stack([regressors(step["X"]), regressors(step["X"]) @ b])
errors = abs(fitted - stress[:, None]).max(axis=0)
shapes = ["1, linear", "2, squares", "3, reciprocals", "4, reciprocal squares", "5, product"]
rows = {
    shape: {"coefficient b": share, "largest error": error}
    for shape, share, error in zip(
        [*shapes, "6, Taylor", "combined, Eq. 6"], [*b, ""], errors, strict=True
    )
}
formats = {"coefficient b": ".2f", "largest error": ".5f"}
report.show("The regressors of the stress ratio", rows, formats, rtol=1e-4, atol=1e-6)
logs = np.insert(np.log(step["X"] / step["x0"]), 0, 1.0, axis=1)
_, of_diameter, of_height = fit(logs, np.log(stress), step["w"])
report.say(
    f"You can check the first stage by mechanics. The product has the exponents {of_diameter:.2f} for the "
    f"diameter and {of_height:.2f} for the height. The true stress is inversely proportional to the "
    "diameter, and falls more slowly with the height. Do not expect to match the coefficients *b* from the "
    "rounded numbers above. The regressors are so alike that only their combination is well determined."
)

# %% tags=["remove-input"]
x, predicted, exact = step["x"], step["model"](step["x"]), step["exact"]
error = abs(predicted / exact - 1).max()
report.say(
    "The combination fits far better than any one regressor. That alone proves little, since six "
    "coefficients can follow seven values closely. The real test is a new design.\n\n"
    f"**Solve, and analyse.** SQP finds the solution of Eq. 2 at a diameter of {x[0]:.1f} mm and a "
    f"height of {x[1]:.0f} mm. We analyse that design."
)
rows = {"predicted": predicted, "analysed": exact}
rows = {name: dict(zip(names, row, strict=True)) for name, row in rows.items()}
report.show("The responses at the new centre", rows, ".4f", rtol=1e-4)
report.say(
    f"**Resize.** The solution lies inside the region. The largest relative error is {error:.4f}, "
    f"against the threshold 0.01 *s* = 0.005, so *s* becomes {0.125 if error < 0.005 else 0.25}. "
    f"This one iteration took the mass from {step['F'][0, 0]:.1f} to {exact[0]:.1f} kg."
)

# %% tags=["remove-cell"]
report.headline("The combination fits far better", errors[-1] < errors[:-1].min() / 3)
report.headline("You can check the first stage", abs(of_diameter + 1) < 0.1, -1 < of_height < 0)
report.headline("The solution lies inside the region.", (low < x).all(), (x < high).all())
report.headline("counts least, because it is overloaded", ratios.max() > 1)

# %% [markdown]
# ## A whole run, step by step
#
# Now we start far from the optimum, with a smaller region. Move the slider, or use the arrow keys. Watch
# the dashed line, where the surrogates put the boundary of the feasible set, settle on the true one.

# %%
start = [130.0, 3000.0]
steps = list(emam(start, A, B, s=0.25))


# %% tags=["remove-input"]
def story(k, step):
    reach = abs(step["move"]).max()
    where = "inside" if reach < 1 - 1e-6 else "on the edge of"
    return (
        f"Iteration {k} of {len(steps)}: s = {step['s']:.2g}, and {len(step['X'])} designs are fitted. "
        f"The largest scaled move is {reach:.3f}, so the solution lies {where} the region. Its mass is "
        f"{step['exact'][0]:.3f} kg, and its largest constraint ratio is {step['exact'][1:].max():.5f}."
    )


report.player(
    ((figures.one_iteration(truss, steps[:k]), story(k, step)) for k, step in enumerate(steps, 1)),
    "EMAM on the two-bar truss. The contours give the mass in kg, and the grey designs are "
    "infeasible. A larger dot has a larger weight.",
    alt="The trust region travels to the corner of the feasible set and shrinks onto it.",
    data={"mass": report.OneRun([step["exact"][0] for step in steps])},
)

# %% [markdown]
# The centres may be slightly infeasible on the way, because the surrogates are slightly wrong. That error
# vanishes as the region shrinks.
#
# ## The same in the package
#
# The package's `"emam"` draws the same random numbers from the same seed, so it should visit the same
# centres. To see that this test would notice a missing piece, we also switch off each novelty of the package in turn.


# %%
def gap(**changes):
    options = dict(start=start, size=0.25, seed=0, trace=True) | changes
    trace = so.minimize(truss, "emam", **options).details["trace"]
    pairs = zip(steps, trace, strict=False)
    return max(abs(a["x"] / b["to"] - 1).max() for a, b in pairs)


gaps = {
    "EMAM": gap(),
    "without Eq. 7": gap(taylor=False),
    "without Eq. 8": gap(weights="equal"),
}

# %% tags=["remove-input"]
report.show(
    "The largest relative gap between our centres and the package's",
    {name: report.OneRun(value) for name, value in gaps.items()},
    ".0e",
)

# %% tags=["remove-cell"]
report.headline(
    "The two programs agree, apart from the tolerance of SQP. Without either novelty the path differs.",
    gaps["EMAM"] < 1e-5,
    so.minimize(truss, "emam", start=start, size=0.25).n_analyses == 1 + 7 * len(steps),
    min(gaps["without Eq. 7"], gaps["without Eq. 8"]) > 1e-3,
)

# %% [markdown]
# The two programs agree, apart from the tolerance of SQP. Without either novelty the path differs. That does not show which path is
# better, which is a question for {doc}`the page on the claims <claims>`.
#
# The package's version, in
# <a href="../../_modules/structopt/methods/multipoint.html">structopt/methods/multipoint.py</a>, is longer
# because it must cope with any problem. It handles failed analyses, variables and responses that are not
# positive, and regions with no feasible design. It also has
# {ref}`further rules for the region <dong2021-unsaid>`, and it returns the best feasible design that it analysed.
#
# ### One run
#
# On a problem of your own, one call is enough. Here is the whole welded beam, whose four variables are the weld's size $h$
# and length $l$, and the bar's depth $t$ and width $b$. The paper reports a cost of 1.72485.

# %%
result = so.minimize(so.problems.get("welded_beam"), "emam", seed=0)

# %% tags=["remove-input"]
summary = {"cost": result.objective, "feasible": result.feasible}
report.show(
    "EMAM on the welded beam, from a random start",
    summary | {"h, l, t, b (in)": result.x, "analyses": report.OneRun(result.n_analyses)},
    rtol=1e-4,
)

# %% [markdown]
# ### The older MAM
#
# The package's `"mam"` is the method that the paper extends. It has no Taylor regressor, and each constraint $j$ has weights
# of its own, which look at that constraint alone and favour designs with a low objective:
#
# $$ w_{pj} = \left( \frac{F_0(\mathbf{x}^0)}{F_0(\mathbf{x}_p)} \right)^{1.5} \min\left( F_j^4,\, F_j^{-4} \right) . \tag{9} $$
#
# EMAM drops the first factor because it rewards designs that are light only by being infeasible. Two details are our
# reading: the numerator belongs to the centre, and the objective's own fit is weighted by the first factor alone.
#
# ## Where it fails, and why
#
# The authors name the method's limits themselves, among them responses with many peaks and discrete
# variables. We provoke both on the truss. First we add a made-up constraint that forbids heights from
# about 1750 to 2250 mm, as a resonance might. Then we let the analysis round the diameter to a multiple
# of 5 mm, as a catalogue would. We run each problem from a tall and from a low truss, with five seeds.


# %%
def forbidden_band(x):
    mass, g = truss.analyse(x)
    resonance = 1.5 * np.exp(-(((x[1] - 2000) / 400) ** 2))
    return mass, np.append(g, resonance - 1)


def rounded_diameter(x):
    return truss.analyse([5 * np.round(x[0] / 5), x[1]])


def masses(analyse, height):
    problem = so.Problem(analyse, truss.variables)
    runs = so.run_seeds(problem, "emam", 5, start=[130, height], size=0.25)
    return sorted(runs["objective"])


# %% tags=["remove-input"]
cases = {
    "original truss": truss.analyse,
    "forbidden band": forbidden_band,
    "rounded diameter": rounded_diameter,
}
heights = {"from a height of 3000 mm": 3000, "from 1000 mm": 1000}
ends = {name: [masses(case, h) for h in heights.values()] for name, case in cases.items()}
report.show(
    "The final mass of each of five runs, in kg",
    {name: dict(zip(heights, map(report.OneRun, row), strict=True)) for name, row in ends.items()},
    ".1f",
)
mass, g = truss.analyse(np.mgrid[30:151:5, 500:3501:1].reshape(2, -1).T)
lightest = mass[g.max(axis=1) <= 0].min()
report.say(
    f"With rounded diameters the optimum is {lightest:.1f} kg, as we find by trying every diameter with "
    "every height in steps of 1 mm.",
    {"optimum": lightest},
)

# %% tags=["remove-cell"]
tall, flat = ends["forbidden band"]
banded = so.minimize(so.Problem(forbidden_band, truss.variables), "emam", start=start, size=0.25)
report.headline(
    "every run from the tall truss stops at the band's upper edge",
    abs(banded.x[1] - 2255) < 5,
    np.allclose(tall, banded.objective, rtol=1e-3),
    tall[0] > 1.2 * flat[-1],
)
report.headline(
    "the runs scatter, and some stop far from the optimum",
    np.ptp(ends["original truss"]) < 0.01,
    np.max(ends["rounded diameter"]) > 1.1 * np.min(ends["rounded diameter"]),
)

# %% [markdown]
# **The search is local.** With the band, every run from the tall truss stops at the band's upper edge. That design
# is a {term}`local optimum`: no design nearby is both lighter and feasible. The region shrinks there, and
# nothing ever tells the method about the lighter designs beyond the band. The remedy is to start from
# several designs.
#
# **The responses must be smooth.** With rounded diameters the runs scatter, and some stop far from the
# optimum. Each response is now a staircase. A small region sees either a flat step, on which the diameter
# seems not to matter, or a jump, which no regressor can follow. A smaller region
# does not help. Use a method for discrete variables instead, such as {doc}`ESASS </notebooks/hasancebi2014/method>` or a
# {doc}`genetic algorithm </notebooks/gantovnik2003/method>`.
#
# ## Summary
#
# - MAM replaces an expensive problem by a sequence of cheap ones, each valid in a trust region.
# - Each surrogate combines a few regressors with $N + 1$ coefficients, so the cost of an iteration grows
#   only linearly with the number of variables.
# - EMAM adds a Taylor regressor, and weights that favour designs on the boundary of the feasible set.
# - The method finds a local optimum of a smooth problem precisely. Whether the two novelties save
#   iterations depends on the rule for the region, as {doc}`the page on the claims <claims>` shows.
#
# ## Further reading
#
# The paper cites these works for the following points.
#
# - {cite:t}`toropov1993` for the weights of Eq. 9.
# - {cite:t}`polynkin2012` for MAM itself, and for the rules that move and resize its region.
# - {cite:t}`jones1998` for global optimization with surrogates. Our {ref}`section on kriging <course-kriging>`
#   introduces that subject.
