# %% [markdown]
# # The method
#
# A particle swarm is a search method that knows nothing of constraints. The usual remedy adds a
# {term}`penalty` to the objective of an infeasible design, and someone must choose its size.
# {cite:t}`rosso2021` need no penalty. They *learn where the feasible designs lie*, from the designs analysed so
# far, and let the swarm land only in the region that they have learnt. The learning is done by a support vector machine (SVM), and the
# search by particle swarm optimization (PSO), so the method is called **PSO-SVM**.
#
# After this page you will be able to
#
# - move a particle of a swarm by hand;
# - explain the margin, the kernel and the decision boundary of an SVM;
# - say why the constraints must be relaxed before they are learnt;
# - write PSO-SVM in about fifty lines, and say where it fails.
#
# Numbered equations have the same numbers in the paper, though we simplify its notation. Those with a letter
# spell out what the paper says in words, or takes as known. The exception is Eq. H, a rule that we inferred.

# %%
import numpy as np
from scipy.stats.qmc import LatinHypercube
from sklearn.svm import SVC

import structopt as so
from structopt import report
from structopt.chapters.rosso2021 import figures
from structopt.problems.course import two_bar

report.setup()
truss = two_bar()

# %% [markdown]
# ## The idea
#
# We look for the design $\mathbf{x}$, a vector of $n$ variables, that solves
#
# $$ \min f(\mathbf{x}) \quad \text{subject to} \quad g_j(\mathbf{x}) \le 0, \qquad \mathbf{x}^l \le \mathbf{x} \le \mathbf{x}^u . \tag{1} $$
#
# Here $f$ is the objective, the $g_j$ are the constraints, and $\mathbf{x}^l$ and $\mathbf{x}^u$ are the lower and
# upper {term}`bounds`. One {term}`analysis` gives $f$ and all $g_j$ for one design. Our example is the
# {doc}`two-bar truss </notebooks/course/design_problem>` of the first chapter. Its variables are the diameter of the
# tubes and the height, its objective is the mass, and its constraints limit stress, buckling and sag.
#
# Every analysis also answers a simple question: is this design feasible? A {term}`classifier` learns from such
# answers, and predicts the answer for a new design without an analysis. The line on which its prediction changes
# is the {term}`decision boundary`. A step of the search that would end beyond that line is shortened.

# %% tags=["remove-input"]
BLUE, RED, GREEN, ORANGE = (report.COLOURS[name] for name in ("blue", "red", "green", "orange"))
plane, box = figures.Plane(truss), truss.upper - truss.lower


def draw_labels(axes, X, good, size=4):
    axes.plot(*X[good].T, "o", color=BLUE, ms=size, label="labelled feasible")
    axes.plot(*X[~good].T, "x", color="0.3", ms=size + 1, label="labelled infeasible")


def draw_boundaries(axes, plane, scores):
    scores = plane.on_grid(scores)
    axes.contourf(*plane.grid, scores, [0, np.inf], colors=[figures.ACCEPTED])
    axes.contour(*plane.grid, scores, [0], colors="black", linewidths=1)
    axes.fill([], [], facecolor=figures.ACCEPTED, edgecolor="black", label="accepted by the SVM")
    plane.draw_true_boundary(axes)
    axes.plot([], [], label="true boundary", **figures.TRUE)


def draw_step(axes, start, end, colour="black", style="-"):
    pen = dict(arrowstyle="-|>", color=colour, ls=style, shrinkA=0, shrinkB=0, lw=1.3)
    axes.annotate("", end, start, arrowprops=pen, annotation_clip=False)


def add_legend(drawing, axes, columns=4):
    drawing.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=columns)


unit = LatinHypercube(2, rng=0).random(60)
examples = truss.from_unit(unit)
safe = truss.analyse_many(examples)[1].max(axis=1) <= 0
unit_grid = (plane.points - truss.lower) / box
learnt = SVC(C=100, gamma=6).fit(unit, safe)
start, wanted = np.array([120, 2500]), np.array([-56, -1400])

drawing, axes = report.subplots(size=(7.0, 4.0))
draw_labels(axes, examples, safe)
draw_boundaries(axes, plane, learnt.decision_function(unit_grid))
draw_step(axes, start, start + wanted, "0.4", ":")
draw_step(axes, start, start + wanted / 2)
for place, words in [(start + (1, 30), "a particle"), (start + wanted - (12, 170), "step refused")]:
    axes.text(*place, words, bbox=dict(color="white", alpha=0.8, pad=1))
add_legend(drawing, axes)
report.figure(
    drawing,
    "The idea of PSO-SVM, on a truss with two variables. From sixty designs labelled feasible or infeasible, "
    "a support vector machine (SVM) learns the blue region. A particle of the swarm wants to take the dotted "
    "step, which ends outside that region, so it takes half of it.",
    alt="Feasible and infeasible designs, a learnt boundary close to the true one, and a step that is halved.",
    data={"feasible": safe.sum()},
)

# %% tags=["remove-cell"]
ends = (start + np.outer([1, 0.5], wanted) - truss.lower) / box
report.headline(
    "which ends outside that region, so it takes half of it",
    learnt.predict(ends).tolist() == [False, True],
)

# %% [markdown]
# ## Particle swarm optimization
#
# A {term}`swarm <particle swarm optimization>` holds $N$ designs, called *particles*. Particle $i$ has a position
# $\mathbf{x}_i$ and a *velocity* $\mathbf{v}_i$, which is the step that it last tried. It remembers the best design that it
# has visited, its *personal best* $\mathbf{x}_i^{Pb}$. The best of all these is the *global best*
# $\mathbf{x}^{Gb}$. In each {term}`generation`, every particle is pulled towards both, and then moves:
#
# $$ \mathbf{v}_i \leftarrow w\,\mathbf{v}_i + c_1\,\mathbf{r}_1 * (\mathbf{x}_i^{Pb} - \mathbf{x}_i) + c_2\,\mathbf{r}_2 * (\mathbf{x}^{Gb} - \mathbf{x}_i) , \tag{2} $$
#
# $$ \mathbf{x}_i \leftarrow \mathbf{x}_i + \mathbf{v}_i . \tag{3} $$
#
# - The *inertia weight* $w$ keeps a share of the last step, which carries the particle into new ground. The paper
#   adds it to Eq. 2 in its text.
# - The vectors $\mathbf{r}_1$ and $\mathbf{r}_2$ hold random numbers, drawn uniformly between 0 and 1 for every
#   particle in every generation. The sign $*$ multiplies component by component, so each variable has its own
#   random weight.
# - The *acceleration coefficients* are $c_1 = c_2 = 2$. So a pull reaches its target on average, and overshoots it
#   as often as it falls short.
#
# The swarm should {term}`explore first and exploit later <exploration and exploitation>`. In generation $k$ of
# $k_{\max}$, the share $t = k / k_{\max}$ of the run has passed. The inertia weight falls with $t$, and each
# component of the velocity is clipped to a *speed limit*:
#
# $$ w = 0.9 - 0.5\,t , \qquad \lvert \mathbf{v}_i \rvert \le \gamma\,(\mathbf{x}^u - \mathbf{x}^l) . \tag{A} $$
#
# The factor $\gamma$ is 0.5 in the first third of the run, 0.25 in the second, and 0.1 in the last. The paper offers
# such a schedule as an example, and we adopt it. The first positions and velocities are drawn from
# {term}`Latin hypercubes <Latin hypercube>`, which spread them evenly: the positions within the bounds, and the velocities
# within the first speed limit. That first swarm is generation $k = 1$.
#
# Which of two designs is better? The paper chooses the global best among the feasible designs. **We assume** the same of a
# personal best, and let the least infeasible design stand in until a feasible one is known. These are Deb's
# {term}`feasibility rules`: the design with the smaller {term}`violation` $\sum_j \max(0, g_j)$ wins, and of
# two feasible designs the one with the smaller $f$.
#
# It is this ranking that makes a penalty needless, and the swarm could run with it alone. The SVM's task is to steer the
# particles away from places where an analysis would be wasted. We {ref}`test below <rosso2021-gain>` what that gains.
#
# ## The support vector machine
#
# Suppose that $M$ designs have been analysed. We scale each to $\mathbf{z} = (\mathbf{x} - \mathbf{x}^l) / (\mathbf{x}^u - \mathbf{x}^l)$,
# so that every variable runs from 0 to 1 and units do not matter. Design $\mathbf{z}_m$ gets the *label*
# $y_m = +1$ if it is feasible, and $y_m = -1$ if not. These pairs are the *training set*. From them a
# {term}`support vector machine` builds a *score* $s(\mathbf{z})$, and it *accepts* a design if $s \ge 0$. The decision
# boundary is where $s = 0$.
#
# ### The margin
#
# The simplest score is linear, with a vector of coefficients $\mathbf{a}$ and a constant $b$:
#
# $$ s(\mathbf{z}) = \mathbf{a} \cdot \mathbf{z} + b . \tag{B} $$
#
# Its decision boundary is a straight line, and many such lines may separate the two classes. The SVM takes the one
# that stays furthest from both, because a new design is then least likely to fall on the wrong side. To find it, we ask
# for $s \ge 1$ at the feasible designs and $s \le -1$ at the others, or $y_m\, s(\mathbf{z}_m) \ge 1$ for both. The empty
# strip between $s = -1$ and $s = 1$ is the *margin*. Across it the score changes by 2, at the rate $\lVert \mathbf{a} \rVert$ per unit of
# distance. So its width is $2 / \lVert \mathbf{a} \rVert$, and the widest margin has the shortest $\mathbf{a}$.
#
# Take one variable, with an infeasible design at $z = 0.4$ and a feasible one at $z = 0.6$. The score must rise from $-1$
# to $1$ between them, so the flattest one is $s = 10\,z - 5$. The boundary lies half-way, at $z = 0.5$. Another
# feasible design at $z = 0.9$ would change nothing. The designs that do fix the boundary are the *support vectors*.
#
# Often no line separates the classes. A *soft margin* therefore lets design $m$ fall short of its side by a *slack* $\xi_m$, at a price $C$
# for each unit. *Training* means choosing $\mathbf{a}$, $b$ and the slacks to solve
#
# $$ \min\; \tfrac12 \lVert \mathbf{a} \rVert^2 + C \sum_{m=1}^{M} \xi_m \quad \text{subject to} \quad y_m\, s(\mathbf{z}_m) \ge 1 - \xi_m , \quad \xi_m \ge 0 . \tag{C} $$
#
# A small *regularization parameter* $C$ gives a wide margin and forgives errors. A large one tries to get every label
# right. The paper uses $C = 100$.

# %% tags=["remove-input"]
toy = np.array([[1, 2], [2, 5], [3, 1], [4, 3.5], [1, 7], [6, 0.8]]) / 10
toy = np.vstack([toy, np.array([[4.5, 8], [6, 5.5], [7, 8.5], [9, 4], [9, 7]]) / 10])
classes, square = np.arange(len(toy)) >= 6, np.stack(np.meshgrid(*2 * [np.linspace(0, 1, 3)]))
cases = {
    "(a) The widest margin": (toy, classes),
    "(b) A soft margin forgives one design": (np.r_[toy, [[0.2, 0.3]]], np.r_[classes, True]),
}
drawing, panels = report.subplots(1, 2, size=(7.0, 3.7), sharey=True)
for axes, (title, (Z, y)) in zip(panels, cases.items(), strict=True):
    line = SVC(C=100, kernel="linear").fit(Z, y)
    scores = line.decision_function(square.reshape(2, -1).T).reshape(3, 3)
    axes.contourf(*square, scores, [-1, 1], colors=["0.92"])
    edges = axes.contour(*square, scores, [-1, 0, 1], colors="black", linestyles=[":", "-", ":"])
    axes.clabel(edges, fmt="s = %d", fontsize=9, manual=[(0.2, 0.58), (0.7, 0.2), (0.85, 0.25)])
    draw_labels(axes, Z, y, size=5)
    axes.plot(*line.support_vectors_.T, "o", ms=12, mfc="none", color=RED, label="support vector")
    axes.set(title=title, xlabel="$z_1$", aspect="equal")
panels[0].set_ylabel("$z_2$")
add_legend(drawing, panels[0])
report.figure(
    drawing,
    "A linear SVM on made-up designs. The solid line is the decision boundary, and the grey strip is the margin. "
    "The support vectors lie on the edge of the margin, inside it, or on the wrong side.",
    alt="Two classes of points with a strip between them. On the right, one feasible point lies among the infeasible ones.",
    data={},
)

# %% [markdown]
# ### The kernel
#
# The {term}`feasible region <feasible set>` is seldom bounded by one straight line. To bend the boundary, we first rewrite Eq. B with the
# {doc}`optimality conditions </notebooks/course/optimality>` of Eq. C. Give the constraint $y_m\, s(\mathbf{z}_m) \ge 1 - \xi_m$ the
# {term}`Lagrange multiplier` $\alpha_m$. The terms of the Lagrangian that contain $\mathbf{a}$ are then
# $\tfrac12 \lVert \mathbf{a} \rVert^2 - \sum_m \alpha_m\, y_m\, \mathbf{a} \cdot \mathbf{z}_m$. Their gradient must vanish, so
# $\mathbf{a} = \sum_m \alpha_m\, y_m\, \mathbf{z}_m$.
#
# A design that lies safely outside the margin has an inactive constraint and $\alpha_m = 0$, so only the support vectors count. In our example with one variable
# both have $\alpha = 50$, which gives $a = 50 \times 0.6 - 50 \times 0.4 = 10$. With this sum for $\mathbf{a}$, the score becomes
#
# $$ s(\mathbf{z}) = b + \sum_{m=1}^{M} \alpha_m\, y_m\, K(\mathbf{z}, \mathbf{z}_m) , \tag{D} $$
#
# with $K(\mathbf{z}, \mathbf{z}') = \mathbf{z} \cdot \mathbf{z}'$. The multipliers solve the *dual* of Eq. C, a
# {term}`convex problem` that we state without proof:
#
# $$ \max\; \sum_m \alpha_m - \tfrac12 \sum_m \sum_{m'} \alpha_m \alpha_{m'}\, y_m y_{m'}\, K(\mathbf{z}_m, \mathbf{z}_{m'}) , \tag{E} $$
#
# subject to $0 \le \alpha_m \le C$ and $\sum_m \alpha_m y_m = 0$. The constant $b$ then follows from any design with $0 < \alpha_m < C$, for it lies on the edge of the margin, where $s = y_m$.
#
# The designs enter Eqs. D and E only through $K$. So we may replace the dot product by another measure of how alike two
# designs are, a {term}`kernel`. This is the *kernel trick*. It amounts to drawing the straight boundary in a space of many
# non-linear functions of $\mathbf{z}$, without ever computing them. The paper uses the *Gaussian kernel*, also called the radial basis
# function (RBF) kernel,
#
# $$ K(\mathbf{z}, \mathbf{z}') = \exp\bigl(-\kappa\, \lVert \mathbf{z} - \mathbf{z}' \rVert^2\bigr) . \tag{F} $$
#
# Eq. D is now easy to picture. Each feasible support vector raises a bell-shaped hill, each infeasible one digs a hollow, and
# the decision boundary is the shoreline. The *sharpness* $\kappa$ says how narrow the hills are: their width, or *length scale*, is
# $1 / \sqrt{2 \kappa}$. The paper gives no value, and **we assume** $\kappa = 12 / n$. Two random designs have a mean squared distance of $n / 6$, so their
# exponent is then about $-2$ for any number of variables.
#
# Take the two designs at $z = 0.4$ and $0.6$ alone, with $\kappa = 12$. They have $K = e^{-12 \times 0.2^2} = 0.619$ between them. By symmetry $b = 0$, and they share one $\alpha$. The score at the
# feasible one is $\alpha\,(1 - 0.619)$ and must be 1, so $\alpha = 2.62$. A new design at $z = 0.55$ scores
# $2.62\,(e^{-12 \times 0.05^2} - e^{-12 \times 0.15^2}) = 0.54$, and is accepted.

# %% tags=["remove-input"]
drawing, panels = report.subplots(1, 3, size=(7.6, 3.0), sharey=True)
errors, truly = {}, plane.constraints.max(axis=1) <= 0
for axes, kappa in zip(panels, (0.1, 6, 300), strict=True):
    scores = SVC(C=100, gamma=kappa).fit(unit, safe).decision_function(unit_grid)
    errors[f"κ = {kappa}"] = wrong = np.mean((scores >= 0) != truly)
    draw_labels(axes, examples, safe, size=2.5)
    draw_boundaries(axes, plane, scores)
    axes.set_title(f"κ = {kappa}: {100 * wrong:.0f} % wrong")
    axes.label_outer()
add_legend(drawing, panels[0])
report.figure(
    drawing,
    "The same sixty trusses with three kernels. Each title gives the share of the box that is misclassified. The wide "
    "kernel on the left cannot follow the corner. The narrow one on the right bends around single examples, which is overfitting. Our "
    "value, in the middle, does best of the three.",
    alt="An almost straight boundary, a boundary close to the true one, and a ragged one.",
    data=errors,
    atol=0.002,
)

# %% tags=["remove-cell"]
report.headline("in the middle, does best of the three", min(errors, key=errors.get) == "κ = 6")

# %% [markdown]
# ## Relaxing the constraints
#
# The optimum usually lies on the edge of the feasible region, often in a corner, and a smooth decision boundary cuts corners
# off. A thin feasible region is worse still, since few designs fall into it and the SVM may overlook it. So the labels
# come from *relaxed* constraints. A design is labelled feasible if, for every $j$,
#
# $$ g_j(\mathbf{x}) \le \psi_j , \tag{4} $$
#
# $$ \psi_j = \lambda\, \sigma_j\, \eta(t) . \tag{G} $$
#
# Here $\sigma_j$ is the standard deviation of $g_j$ over all infeasible designs so far, whichever constraint they violate. It gives the *relaxation*
# $\psi_j$ the scale of its constraint. The user chooses the factor $\lambda$, which is 0.5 in the paper's first example. Despite its
# letter, it is not a Lagrange multiplier.
#
# A wide region helps the swarm to explore, but late in the run it wastes analyses on infeasible designs. So the function $\eta$ can let the
# relaxation fade. It is $1$ (constant), $1 - t$ (linear) or $1 - t^2$ (parabolic). Each has a *piecewise* form, which is $\eta(2t)$ up to
# $t = 1/2$ and zero after that. The printed piecewise constant and parabolic forms end at other generations, which we
# {ref}`read as a slip <rosso2021-unsaid>`.

# %% tags=["remove-input"]
report.figure(
    figures.relaxations(),
    "The paper's six relaxation functions. The piecewise ones end half-way.",
    alt="Constant, linear and parabolic curves from one, each with a twin that is zero from t = 0.5.",
    data={name: [eta(0.25), eta(0.75)] for name, eta in figures.RELAXATIONS.items()},
)

# %% [markdown]
# The relaxation changes only where the particles may land. The bests are still chosen by the true constraints, so
# the answer is feasible, provided that the swarm has met any feasible design. Even with a constant $\eta$, the relaxation tends to shrink. The
# infeasible designs gather near the boundary, so $\sigma_j$ falls, and an old design can lose its label $+1$.
#
# (rosso2021-figure-1)=
# ## How the two work together (Figure 1)
#
# The swarm supplies the SVM with examples, and the SVM tells the swarm where it may go. Each generation has five steps.
#
# 1. **Analyse** every particle, and update the personal bests and the global best.
# 2. **Label** all designs so far by Eq. 4, and **train** the SVM on them.
# 3. **Resample.** The boundary has moved, so the SVM may now reject the place where a particle stands. Such a particle is put at
#    a random place that the SVM accepts.
# 4. **Update** the velocities by Eqs. 2 and A.
# 5. **Move** by Eq. 3, and clip the position to the bounds. If the SVM rejects the landing place, halve the velocity and
#    try again. The paper calls this *bisection*.

# %% tags=["remove-input"]
report.figure(
    figures.flowcharts(),
    "**Figure 1.** PSO-SVM as we implement it. The paper writes the halving as a division by p, which doubles after "
    "each refusal. After twelve halvings we leave the particle where it is.",
    alt="A loop of analysing, labelling, training, resampling and moving; beside it, a loop that "
    "halves a step until the SVM accepts it.",
    data={},
)

# %% [markdown]
# The paper {ref}`leaves several details open <rosso2021-unsaid>`. **We assume** that
#
# - every design is accepted as long as only one label occurs;
# - resampling tries the 2,000 places of a Latin hypercube, and a particle stays if none is accepted;
# - a resampled particle keeps its velocity and its personal best;
# - clipping to the bounds changes the position, but not the velocity;
# - there is no relaxation until an infeasible design is known;
# - a particle keeps its halved velocity, and stands still if twelve halvings do not help.
#
# ## PSO-SVM from scratch
#
# We leave Eq. E to scikit-learn, whose `SVC` has the Gaussian kernel by default and calls its sharpness `gamma`. That
# is our $\kappa$, and not the $\gamma$ of the speed limit. Three small functions then do steps 2, 3 and 5. Designs are stacked in the
# rows of an array, and `spare` holds the 2,000 places for resampling.


# %%
def train(X, labels, lower, upper):  # returns the score s, as a function of designs
    if labels.all() or not labels.any():
        return lambda x: np.ones(len(x))
    svm = SVC(C=100, gamma=12 / len(lower)).fit((X - lower) / (upper - lower), labels)
    return lambda x: svm.decision_function((x - lower) / (upper - lower))  # Eq. D


def resample(x, score, spare, rng):
    x, rejected = x.copy(), np.flatnonzero(score(x) < 0)
    if len(rejected):
        places = rng.permuted(spare, axis=0)  # shuffling the columns gives a new Latin hypercube
        places = places[score(places) >= 0][: len(rejected)]
        x[rejected[: len(places)]] = places
    return x


def bisect(x, v, score, lower, upper):
    for _ in range(13):  # the whole step, and twelve halvings
        landing = np.clip(x + v, lower, upper)  # Eq. 3
        rejected = score(landing)[:, None] < 0
        if not rejected.any():
            break
        v = np.where(rejected, v / 2, v)
    return np.where(rejected, x, landing), v


# %% [markdown]
# The search itself uses constant relaxation, $\eta = 1$. Python compares two pairs by their first entries, and by the second
# in a tie, so the pair (violation, $f$) applies the feasibility rules. After each generation the function yields its variables, which `locals()` collects
# by name, so that we can look inside. Ignore `per_particle` until {ref}`a later section <rosso2021-rule>`.


# %%
def pso_svm(problem, N, k_max, lam=0.5, per_particle=False, seed=0):
    lower, upper, rng = problem.lower, problem.upper, np.random.default_rng(seed)
    n, span = len(lower), upper - lower
    x = lower + span * LatinHypercube(n, rng=rng).random(N)
    v = span * (LatinHypercube(n, rng=rng).random(N) - 0.5)
    spare = lower + span * LatinHypercube(n, rng=rng).random(2000)
    personal, ranks, designs, limits = x.copy(), [(np.inf, np.inf)] * N, [], []
    for k in range(1, k_max + 1):
        f, g = problem.analyse_many(x)  # step 1
        for i, rank in enumerate(zip(np.maximum(g, 0).sum(axis=1), f, strict=True)):
            if rank < ranks[i]:
                personal[i], ranks[i] = x[i], rank
        best = personal[ranks.index(min(ranks))].copy()

        designs, limits = [*designs, x], [*limits, g]  # step 2
        X, G = np.vstack(designs), np.vstack(limits)
        infeasible = G[G.max(axis=1) > 0]
        psi = lam * infeasible.std(axis=0) if len(infeasible) else 0  # Eq. G
        labels = (G <= psi).all(axis=1)  # Eq. 4
        score = train(X, labels, lower, upper)

        start = resample(x, score, spare, rng)  # step 3

        t = k / k_max  # step 4
        w, gamma = 0.9 - 0.5 * t, 0.5 if t < 1 / 3 else 0.25 if t < 2 / 3 else 0.1  # Eq. A
        r1, r2 = rng.random((2, N, 1 if per_particle else n))
        terms = w * v, 2 * r1 * (personal - start), 2 * r2 * (best - start)  # Eq. 2
        wanted = np.clip(sum(terms), -gamma * span, gamma * span)

        landing, taken = bisect(start, wanted, score, lower, upper)  # step 5
        yield dict(locals(), personal=personal.copy())
        x, v = landing, taken


run = list(pso_svm(truss, N=8, k_max=30))

# %% [markdown]
# ## One generation, with numbers

# %% tags=["remove-input"]
from types import SimpleNamespace


def vector(values, spec=".0f"):
    return "(" + ",\N{NO-BREAK SPACE}".join(format(value + 0.0, spec) for value in values) + ")"


def moved(step):
    return (step.start != step.x).any(axis=1)


def halvings(step):
    return np.log2(abs(step.wanted).sum(axis=1) / abs(step.taken).sum(axis=1)).round().astype(int)


steps = [SimpleNamespace(**step) for step in run]
now = next(s for s in steps if moved(s).any() and (halvings(s) * ~moved(s)).any())
report.say(
    f"We follow generation {now.k} of that run, the first in which a particle is resampled and another's "
    "step is halved. A design is written as (diameter, height), in mm. **Step 1** analyses the eight "
    "particles, which gives the mass f and the three constraints in the table."
)
rows = {
    f"particle {i}": {"design": vector(now.x[i]), "f (kg)": f"{now.f[i]:.1f}"}
    | dict(zip(("g, stress", "g, buckling", "g, sag"), now.g[i], strict=True))
    | {"feasible": now.g[i].max() <= 0, "label": "+1" if now.labels[i - 8] else "-1"}
    | {"score": f"{now.score(now.x)[i]:.1f}"}
    for i in range(8)
}
report.show(f"The swarm in generation {now.k}", rows, ".2f")

# %% tags=["remove-input"]
lenient = np.flatnonzero(now.labels[-8:] & (now.g.max(axis=1) > 0))[0]
i = np.argmax(halvings(now) * ~moved(now))
out = [f"particle {j} goes to {vector(now.start[j])}" for j in np.flatnonzero(moved(now))]
tries = [
    np.clip(now.start[i] + now.wanted[i] / 2**h, truss.lower, truss.upper)
    for h in range(halvings(now)[i] + 1)
]
scored = [f"{vector(x)}, with the score {now.score(x[None])[0]:.1f}" for x in tries]
inertia, own_pull, shared_pull = (term[i] for term in now.terms)
outlier, fast = np.argmax(now.G[:, 1]), np.argmax(abs(sum(now.terms) / box).max(axis=1))
report.say(
    f"**Step 2.** Of the {len(now.X)} designs so far, {len(now.infeasible)} are infeasible. Their constraints "
    f"have the standard deviations σ = {vector(2 * now.psi, '.2f')}, so with λ = 0.5 the relaxation is "
    f"ψ = {vector(now.psi, '.2f')}. Particle {lenient} is infeasible, but each of its constraints is below ψ, so "
    f"its label is +1. The relaxation of buckling is very generous: a bar may carry {1 + now.psi[1]:.1f} times its "
    f"buckling load. That is mostly due to one earlier design, {vector(now.X[outlier])}, with "
    f"g = {now.G[outlier, 1]:.1f}. The SVM is trained on all the labels, and Eq. D gives the scores in the last "
    "column.\n\n"
    f"**Step 3.** The particles with a negative score are resampled: {', and '.join(out)}.\n\n"
    f"**Step 4.** Take particle {i}, at {vector(now.start[i])}. Its personal best is {vector(now.personal[i])}, "
    f"and the global best, from an earlier generation, is {vector(now.best)}. The inertia weight is "
    f"0.9 − 0.5 × {now.k}/{now.k_max} = {now.w:.4f}. Eq. 2 has three terms.\n\n"
    f"- Inertia: {now.w:.4f} × {vector(now.v[i])} = {vector(inertia)}.\n"
    f"- The pull to the personal best: 2 × {vector(now.r1[i], '.2f')} ∗ "
    f"{vector(now.personal[i] - now.start[i])} = {vector(own_pull)}.\n"
    f"- The pull to the global best: 2 × {vector(now.r2[i], '.2f')} ∗ "
    f"{vector(now.best - now.start[i])} = {vector(shared_pull)}.\n\n"
    f"Their sum is {vector(inertia + own_pull + shared_pull)}. The speed limit is "
    f"{vector(now.gamma * box)}, so the new velocity is {vector(now.wanted[i])}. Particle {fast}, in contrast, is far "
    f"from its personal best, which pulls it by 2 × {vector(now.r1[fast], '.2f')} ∗ "
    f"{vector(now.personal[fast] - now.start[fast])} = {vector(now.terms[1][fast])}. Its three terms add up to "
    f"{vector(sum(now.terms)[fast])}, and the speed limit cuts that to {vector(now.wanted[fast])}.\n\n"
    f"**Step 5.** The whole step of particle {i} leads to {vector(now.start[i] + now.wanted[i])}. Clipped to the "
    f"bounds, it ends at {scored[0]}. "
    + "".join(
        f"The SVM rejects it, so the velocity is halved to {vector(now.wanted[i] / 2**h)}, and the step "
        f"ends at {words}. "
        for h, words in enumerate(scored[1:], 1)
    )
    + "This score is positive, so the particle moves there, and is analysed in the next generation."
)

# %% [markdown]
# ## A whole run, step by step
#
# Move the slider, or use the arrow keys. The first four pictures show the generation above, and later ones skip ahead. Watch
# the blue region. Near the optimum it is wider than the feasible one, because of the relaxation, and the swarm gathers inside it.
# Where the swarm seldom goes, the SVM has few examples and can be wrong.

# %% tags=["remove-input"]
optimum = so.minimize(truss, "slsqp")


def picture(step, stage):
    """Draw a generation up to one of four stages: analysed, trained, resampled, moved."""
    drawing, axes = report.subplots(size=(6.4, 4.1))
    shown = step if stage else steps[step.k - 2]
    draw_labels(axes, shown.X, shown.labels, size=2)
    draw_boundaries(axes, plane, shown.score(plane.points))
    places = step.x if stage < 2 else step.start
    axes.plot(*places.T, "o", color=ORANGE, mec="black", label="particles", clip_on=False)
    axes.plot(*step.best, "*", color=GREEN, mec="black", ms=13, label="global best", zorder=1.9)
    for number, place in enumerate(places if step is now else []):
        axes.annotate(number, place, xytext=(5, 4), textcoords="offset points")
    for j in np.flatnonzero(moved(step) & (stage == 2)):
        draw_step(axes, step.x[j], step.start[j], RED)
    for j in range(8 * (stage == 3)):
        whole = np.clip(step.start[j] + step.wanted[j], truss.lower, truss.upper)
        draw_step(axes, step.start[j], whole, "0.5", ":")
        draw_step(axes, step.start[j], step.landing[j])
    add_legend(drawing, axes, columns=3)
    return drawing


stages = [
    "step 1. The eight particles are analysed. The blue region is still that of the last generation.",
    "step 2. All designs are labelled again, and the SVM is trained on them.",
    "step 3. A particle that the SVM rejects is put at a random place in the blue region, as the arrows show.",
    "steps 4 and 5. The particles move. A dotted step would end outside, and is halved until it ends inside. Clipping to the bounds can turn a step.",
]
frames = [(picture(now, s), f"Generation {now.k}, {words}") for s, words in enumerate(stages)]
later = [step for step in steps if step.k in (6, 10, 15, 20, 30)]
weights = [truss.evaluate(step.best).objective for step in later]
for step, weight in zip(later, weights, strict=True):
    words = (
        f"Generation {step.k}. The best truss weighs {weight:.2f} kg. The inertia weight is {step.w:.2f}, "
        f"and the relaxation of the stress limit is {step.psi[0]:.2f}."
    )
    frames.append((picture(step, 3), words))
report.player(
    frames,
    f"PSO-SVM on the two-bar truss. After {len(steps[-1].X)} analyses its best design weighs {weights[-1]:.2f} kg. "
    f"From a random start, the gradient method SLSQP finds the optimum, {optimum.objective:.2f} kg, in {optimum.n_analyses} analyses.",
    alt="Eight particles inside a learnt region gather at the corner of the feasible set.",
    data={"weights": report.OneRun(weights), "optimum": optimum.objective},
)

# %% [markdown]
# ## The same in the package
#
# The package's `"pso_svm"`, in <a href="../../_modules/structopt/methods/pso_svm.html">structopt/methods/pso_svm.py</a>,
# draws the same random numbers from the same seed. So it should analyse the same designs in the same order, and a single different
# decision would send the two runs apart. We test that on the truss, and on {doc}`Himmelblau's problem <problems>`, a test function with five variables. The
# second run sets `per_particle`, so that the test covers that option too.

# %%
for problem, per_particle in [(truss, False), (so.problems.get("himmelblau"), True)]:
    ours = np.concatenate([step["f"] for step in pso_svm(problem, 8, 15, 0.5, per_particle)])
    package = so.minimize(
        problem, "pso_svm", particles=8, max_analyses=8 * 15, per_particle=per_particle
    )
    assert np.allclose(ours, package.history["objective"])

# %% [markdown]
# All 120 objectives agree on both problems, although the package does not train with scikit-learn. It has a solver of its own for Eq. E, in
# `structopt/surrogates/smo.py`. That starts from the multipliers of the last
# generation, and adjusts two at a time, which is called *sequential minimal optimization*. Both solvers stop at a
# tolerance, so in a long run they will eventually disagree on a design that lies almost on the boundary.
#
# The package also offers the other relaxation functions, as in `relaxation="linear"`, and its name for $\lambda$ is
# `relaxation_factor`. Until it has met a feasible design, it picks the global best by the largest violation, where our code takes their sum.
#
# ## Where it fails, and why
#
# ### The SVM can hide the optimum
#
# The paper's first problem, {doc}`the sickle <problems>`, has a thin feasible region between two circles, and the optimum at
# its left tip. We run our code on it with and without relaxation.

# %%
sickle = so.problems.get("sickle")


def last_generations(**options):  # of five runs
    return [list(pso_svm(sickle, N=20, k_max=30, seed=seed, **options))[-1] for seed in range(5)]


bare, relaxed = last_generations(lam=0), last_generations()

# %% tags=["remove-input"]
thin, tip = figures.Plane(sickle), np.array([0.84296, 14.095])
drawing, panels = report.subplots(1, 2, size=(7.6, 3.5), sharey=True)
for axes, last, title in zip(panels, (bare[0], relaxed[0]), ("λ = 0", "λ = 0.5"), strict=True):
    draw_labels(axes, last["X"], last["labels"], size=1.2)
    draw_boundaries(axes, thin, last["score"](thin.points))
    axes.plot(*last["x"].T, "o", color=ORANGE, mec="black", ms=4, label="particles")
    axes.plot(*tip, "*", color="black", ms=9, label="optimum")
    axes.set_title(title)
    axes.label_outer()
add_legend(drawing, panels[0], columns=3)
report.figure(
    drawing,
    "The last generation of the first run on the sickle, without and with relaxation. In this run, even the "
    "relaxed region stops just short of the optimum.",
    alt="Without relaxation the learnt region stops well short of the sickle's tip. With it, the region reaches almost to the tip.",
    data={},
)

# %% tags=["remove-input"]
along = np.linspace(tip[0], 5, 200)
arm = np.column_stack([along, 5 + np.sqrt(100 - (along - 5) ** 2)])
reach = [
    [along[last["score"](arm) >= 0].min(initial=5) for last in lasts] for lasts in (bare, relaxed)
]
report.say(
    f"The tip lies at x1 = {tip[0]:.2f}. Follow the sickle's lower edge towards it. Without relaxation, none of the "
    f"five SVMs accepts that edge below x1 = {min(reach[0]):.2f}. With it, each gets to {max(reach[1]):.2f} or closer."
)

# %% tags=["remove-cell"]
report.headline(
    "even the relaxed region stops just short of the optimum",
    relaxed[0]["score"](tip[None])[0] < 0,
)
report.headline(
    "In all five runs without relaxation, the SVM cuts off more of the tip than in any run with it.",
    min(reach[0]) > max(reach[1]),
)

# %% [markdown]
# In all five runs without relaxation, the SVM cuts off more of the tip than in any run with it. Near the tip almost every design is
# infeasible, so giving up the few feasible ones is the cheapest answer to Eq. C. The error then preserves itself: a swarm that may
# not go there brings no designs that would correct it.
#
# (rosso2021-gain)=
# ### It may gain little
#
# What does the SVM add to the swarm? An infinite relaxation labels every design feasible, which switches the SVM off.

# %%
free = last_generations(lam=np.inf)

# %% tags=["remove-input"]
least = sickle.evaluate(tip).objective


def show_excess(title, sets):
    rows = {}
    for name, lasts in sets.items():
        excess = sorted(sickle.evaluate(last["best"]).objective - least for last in lasts)
        places = {"best run": excess[0], "median": excess[2], "worst run": excess[4]}
        rows[name] = {column: report.OneRun(value) for column, value in places.items()}
    report.show(f"{title}: how far the final f lies above the optimal f", rows, ".0f")
    return [row["median"].value for row in rows.values()]


sets = {"SVM, no relaxation": bare, "no SVM": free, "SVM, constant relaxation": relaxed}
medians = show_excess("Five short runs on the sickle", sets)

# %% tags=["remove-cell"]
report.headline(
    "Without relaxation, the SVM does more harm than good in these runs. With it, the median is somewhat better",
    medians[0] > medians[1] > medians[2],
)

# %% [markdown]
# Without relaxation, the SVM does more harm than good in these runs. With it, the median is somewhat better than with no SVM, but five short
# runs cannot establish so small a gain. {doc}`A later page <claims>` does so with many long ones. It also finds that the swarm alone is accurate
# enough where the feasible region is wide.
#
# ### It saves no analyses
#
# Every particle is analysed wherever it lands, so a run costs $N k_{\max}$ analyses, with or without the SVM. The SVM only
# changes where they are spent. It is told nothing but "yes" or "no", although each analysis says by how much a constraint is met. A
# {doc}`surrogate </notebooks/course/surrogates>` of the $g_j$ would use that. A classifier is the natural choice where the
# analysis gives no such number, for example because it crashes on a bad design.
#
# ### Training grows expensive
#
# A run that is twice as long trains twice as often, on twice as many designs. So its total training time grows roughly with the square of the
# budget. For a budget above 5,000 analyses the package therefore trains on only 300 designs, unless you pass `max_training=None`. They are the first
# generation, the latest, and a random draw of the others. This cap is ours, and not the paper's. In this chapter it
# concerns only the paper's largest problem, a bridge truss, and {doc}`a later page <training>` measures what it changes.
#
# (rosso2021-rule)=
# ## An update rule that we inferred
#
# ```{note}
# This section is not in the paper. Its text says clearly that each component has its own random weight, and we judge its tables by that rule.
# ```
#
# The last weakness lies in Eq. 2. It scales each component of a pull by its own random number, which changes the pull's *direction*. In a thin,
# slanting region, a particle that is pulled along the region is thrown across it. The direction is kept if $r_1$ and $r_2$ are single numbers:
#
# $$ \mathbf{v}_i \leftarrow w\,\mathbf{v}_i + c_1\, r_1\, (\mathbf{x}_i^{Pb} - \mathbf{x}_i) + c_2\, r_2\, (\mathbf{x}^{Gb} - \mathbf{x}_i) . \tag{H} $$
#
# We call this rule *one weight per particle*, since each pull on a particle has one random weight for all its components. The other is
# *Eq. 2 as printed*. In our code they differ only in the shape of the array of
# random numbers, which `per_particle=True` changes.

# %% tags=["remove-input"]
here, leader = np.array([2.0, 14.565]), np.array([1.5, 14.384])
draws, shares = np.random.default_rng(0).random((2000, 2)), {}
rules = {"Eq. 2 as printed": draws, "One weight per particle": draws[:, :1]}
drawing, panels = report.subplots(1, 2, size=(7.6, 3.2), sharey=True)
for axes, (name, r2) in zip(panels, rules.items(), strict=True):
    places = here + 2 * r2 * (leader - here)
    shares[name] = np.mean(sickle.analyse_many(places)[1].max(axis=1) <= 0)
    axes.plot(*places[:300].T, ".", color=BLUE, ms=2.5, label="landing places")
    thin.draw_true_boundary(axes)
    axes.plot([], [], label="true boundary", **figures.TRUE)
    axes.plot(*here, "o", color=ORANGE, mec="black", label="particle")
    axes.plot(*leader, "*", color=GREEN, mec="black", ms=13, label="global best")
    axes.set(
        title=f"{name}: {100 * shares[name]:.0f} % feasible", xlim=(0.7, 2.3), ylim=(14.05, 14.7)
    )
    axes.label_outer()
add_legend(drawing, panels[0])
report.figure(
    drawing,
    "Where a particle may land in the left arm of the sickle. It starts at rest and at its personal best, so that only "
    "the global best pulls it.",
    alt="Under Eq. 2 the landing places fill a rectangle. With one weight they lie on a line along the arm.",
    data=shares,
)

# %%
inferred = last_generations(per_particle=True)

# %% tags=["remove-input"]
sets = {"Eq. 2 as printed": relaxed, "one weight per particle": inferred}
medians = show_excess("The two rules, with relaxation", sets)

# %% tags=["remove-cell"]
report.headline(
    "One weight per particle brings these short runs much closer to the optimum.",
    medians[0] > 2 * medians[1],
)

# %% [markdown]
# One weight per particle brings these short runs much closer to the optimum. That has a price. If the particles and their bests ever lie on one line or
# plane, and move along it, Eq. H cannot lead them out of it. So the swarm tries fewer directions, which matters more with many variables.
#
# Our short runs have 600 analyses. The paper's have 5,000, and end on average 0.4 above the optimal $f$. {doc}`With that budget <sickle>`, our runs with
# Eq. 2 still end tens of units above it, while those with Eq. H come within one unit. We infer that the authors' program may have used it. We have not seen that program, and we found the rule after seeing their
# table. So the following pages run both rules, and test Eq. H on tables to which it was not fitted.
#
# ## Summary
#
# - A particle keeps part of its last step, and is pulled at random towards its personal best and the global best.
# - An SVM puts its decision boundary in the middle of the widest margin, and a kernel lets that boundary curve.
# - PSO-SVM trains the SVM on all designs so far, resamples the particles that it rejects, and halves the steps that would leave its region.
# - The labels come from relaxed constraints, so that the SVM cuts less off the corner that holds the optimum.
# - The method needs no penalty coefficient, but it does need $\lambda$, $\kappa$ and $C$, and it saves no analyses.
#
# ## Further reading
#
# The chapter on {doc}`surrogates </notebooks/course/surrogates>` uses a kernel to predict numbers instead of labels. The paper cites
# the following works for the points named.
#
# - {cite:t}`kennedy1995` for particle swarm optimization, and {cite:t}`shi1998` for the inertia weight.
# - {cite:t}`jordehi2015` for a review of the ways in which a swarm can handle constraints.
# - {cite:t}`bishop2006` for support vector machines and the kernel trick.
