# %% [markdown]
# # The method
#
# A {term}`genetic algorithm` (GA) improves a population of designs by repeatedly combining the better ones into new designs, as a
# breeder would. Many of the new designs have been seen before, or nearly. A memory of past
# analyses can answer for exact repeats. But with continuous variables most repeats are not exact. The idea of
# {cite:t}`gantovnik2003` is to answer for near repeats too, by interpolating between stored analyses, and to learn
# from experience where the interpolation can be trusted.
#
# After this page you will be able to
#
# - write a GA for a mix of discrete and continuous variables;
# - interpolate scattered data by Shepard's method;
# - give the GA a memory in about forty lines, and explain how one bad estimate can stall it.
#
# Numbered equations and algorithms have the same numbers in the paper. Equations with a letter spell out what it gives in
# words or in pseudocode, or leaves to other works. Several letters, such as $n$, $P$, $R$, $a$ and $\delta$, mean something else
# here than on the problem page, where they described the shell.

# %%
import numpy as np
from scipy.optimize import brentq

import structopt as so
from structopt import report
from structopt.chapters.gantovnik2003 import figures, study

report.setup()
shell = so.problems.get("lattice_shell")

# %% [markdown]
# ## The idea in one run
#
# A design of the {doc}`lattice shell <problem>` has a discrete part $v$, the {term}`laminate` of its skins, and a
# continuous part $x$, the angle and the height of its ribs. The GA scores each design by its {term}`fitness`, a number that is
# higher for a better design. The memory keeps a separate table of analysed designs for each laminate. So a fitness can come from
# three sources. It is *recalled* if the very same design is in the table, *interpolated* if the table's designs nearby give a
# trusted estimate, and *analysed* otherwise. (Elsewhere in the book, {term}`recalled` marks a fact that we have not checked against a
# source. Here it refers to the GA's memory.) We count the three in a run of the package's GA with memory.

# %%
options = dict(generations=2000, max_analyses=40_000, trace=True)
run = so.minimize(shell, study.MEMORY, **options)

# %% tags=["remove-input"]
from structopt.chapters.gantovnik2003 import enumeration, tables
from structopt.problems.shell import GENES

counts = {
    "analysed": run.n_analyses,
    "recalled": run.n_memory_hits,
    "interpolated": run.n_predictions,
}
report.show("The 40,000 designs of one run", {k: report.OneRun(n) for k, n in counts.items()})

# %% tags=["remove-input"]
branch = max(run.details["memory"], key=lambda branch: len(branch["points"]))
report.figure(
    figures.memory_map(branch),
    "What that run remembers of its most analysed laminate, whose plies have the code "
    f"{enumeration.name_of(branch['key'])}. Each of the {len(branch['points'])} dots and crosses is an "
    "analysis, and a circle marks where the interpolation has proved good. The shading is the true "
    "fitness. The black curve is the edge of the feasible set; below it the ribs are too low.",
    alt="Analysed points crowd along a ridge of the fitness at low rib heights, where their "
    "trust circles are small; the few points elsewhere have large circles or none.",
    data={"points": report.OneRun(len(branch["points"])), "designs": sum(counts.values())},
)

# %% tags=["remove-cell"]
report.headline(
    "Analysed points crowd along a ridge of the fitness at low rib heights",
    sum(point[1] < 0.15 for point in branch["points"]) > len(branch["points"]) / 2,
)

# %% [markdown]
# A new design that falls inside a circle is usually not analysed, and gets an interpolated fitness instead. The rest of this
# page explains the fitness, the GA, the interpolation and the circles, in that order.
#
# ## The standard algorithm
#
# We want the least mass $M$ ({doc}`Eq. 1 <problem>`), subject to four limits on strength and buckling. The paper
# writes each limit as a margin $C_i$, which is this book's $-g_i$:
#
# $$ \min_{v,\, x} M \quad \text{with all } C_i \ge 0 . \tag{2} $$
#
# A GA needs a single number for each design, its fitness $\Phi$. The fitness combines the
# mass with the smallest margin, that of the *critical constraint*:
#
# $$ C_{cr} = \min_i C_i , \tag{3} $$
#
# \begin{equation*}
# \Phi = \begin{cases} -\bar M + q\, C_{cr} & C_{cr} \ge 0 \\ -\bar M\, (1 - C_{cr})^p & C_{cr} < 0 . \end{cases} \tag{4}
# \end{equation*}
#
# The mass has a minus sign because a GA *maximizes*: a fitness of −0.16 is better than one of −0.30. It is scaled by the paper's
# largest mass, $\bar M = M / 303.74$ kg, as the numbers of its Table 4 imply. The small bonus $q$ prefers the
# safer of two equally heavy designs, and the exponent $p$ sets the {term}`penalty`. The paper prints neither, and **we
# assume** $p = 2$ and $q = 0.001$. A design that is 10 % overloaded then counts as $1.1^2 = 1.21$ times its mass. That is about the penalty of
# {doc}`the chapter on constraints </notebooks/course/constraints>` with $c = 2$, applied to the worst limit alone.
#
# The GA keeps a *population* of $n = 20$ designs, random at first. A laminate is a string of *genes*, one for each ply:
# 1 is 0°, 2 is ±45°, 3 is 90°, and 0 is no ply. The GA treats 0 like any other symbol. Afterwards we move a child's zeros to the end of
# its string, and fill a skin of fewer than two plies with 0° plies.
# Each *generation* replaces the population by its children, in four steps.
# The paper takes these from an earlier program and does not describe them, so **their details are our reading**.
#
# **1. Selection** draws two different parents, and favours the fit. The $i$-th best design is drawn with the probability
#
# $$ P_i = \frac{2\,(n - i + 1)}{n\,(n + 1)} , \tag{A} $$
#
# which is 9.5 % for the best of twenty and 0.5 % for the worst. Only the rank counts, so the scale of $\Phi$ does not matter.
#
# **2. Crossover** makes two children from the parents $a$ and $b$. The strings of genes are cut at two random places, and
# the parts between the cuts are swapped: 1|11|3 and 2|32|2 give 1323 and 2112. Each continuous variable of a child is a
# random number centred between those of its parents, a *blend*:
#
# $$ x = \frac{x_a + x_b}{2} + z\, \frac{x_b - x_a}{2} , \tag{B} $$
#
# where $z$ is a standard normal random number, drawn anew for each variable of each child. In about a third of the draws
# $\lvert z \rvert > 1$, and the child lies beyond its parents. That lets the population move, and not only contract. A value beyond a bound is put on that bound.
#
# **3. Mutation** brings in what the parents lack. Each gene changes to another symbol with the probability 0.05. Each
# continuous variable is drawn anew from its whole range with the probability 0.01.
#
# **4. Elitism** keeps what has been won. The best design of the old generation, the *elite*, replaces the worst child.
#
# (gantovnik2003-table-3)=
# ## The settings of the GA (Table 3)
#
# The paper lists its settings in Table 3. It calls the genes the *laminate chromosome*, and the continuous variables the
# *geometry chromosome*. We use these settings, except that we cross the continuous variables by the blend of Eq. B. The
# paper names *one-point* crossover for them, which usually means cutting both parents at one place and swapping the ends.
# We infer from {doc}`the paper's Table 5 <reliability>` that its program does more than that.

# %% tags=["remove-input"]
window = 1e-4 / (shell.upper[-1] - shell.lower[-1])
settings, standard = report.Paper("gantovnik2003").table(3), study.STANDARD
used = [standard.generations, standard.population, GENES, standard.crossover, standard.crossover]
used += [standard.gene_mutation, standard.real_mutation, "two-point", "blend"]
tables.judge_inputs(
    settings,
    {(row, "value"): value for row, value in zip(settings.rows, used, strict=True)},
    why=report.Cause(
        "blended-reals",
        "We chose to blend the parents' real variables. A plain swap makes no new values, and so "
        "could hardly give the 96 % of successes that Table 5 reports without mutation.",
    ),
)
settings.show("Table 3. Settings of the genetic algorithm")
report.say(
    "Swapping creates no new rib height. Without mutation, a population of 100 would have to "
    "contain the optimum's height from the start, to the printed 0.1 mm. The chance of that is only "
    f"{100 * (1 - (1 - window) ** 100):.0f} %, yet the paper reports that 96 % of such runs succeed."
)

# %% [markdown]
# ## The memory
#
# **Exact memory** (Algorithm 1) looks each design up, and analyses only new ones. The paper keeps the designs in a binary
# tree for a quick search; a Python dictionary does the same job.
#
# **Approximate memory** (Algorithm 2) looks up the laminate $v$ first. It finds there a table of the points $x_i$ analysed
# so far, each with its fitness $\Phi_i$ and a *trust radius* $d_i$. We scale both continuous variables to run from 0 to 1,
# so that a distance $\lVert x - x_i \rVert$ weighs them alike. If $x$ is one of the stored points, we recall its fitness as in
# Algorithm 1. Everything below concerns a new point.
#
# ### Interpolating
#
# Once a table has twenty points, the fitness at a new point $x$ is estimated by the *modified quadratic Shepard method*.
# Each stored point carries a quadratic $Q_i$ that passes through it. If $u_1$ and $u_2$ are the two components of $x - x_i$,
#
# \begin{equation*}
# \begin{aligned}
# Q_i(x) = \Phi_i &+ a_1 u_1 + a_2 u_2 \\ &+ a_3 u_1^2 + a_4 u_2^2 + a_5 u_1 u_2 .
# \end{aligned} \tag{C}
# \end{equation*}
#
# A quadratic is good only near its own point. So the estimate $S$ is a weighted mean of them all, in which the near ones
# count most:
#
# $$ S(x) = \frac{\sum_i W_i(x)\, Q_i(x)}{\sum_i W_i(x)} , \tag{D} $$
#
# $$ W_i(x) = \max\left( \frac{1}{\lVert x - x_i \rVert} - \frac{1}{R_i},\; 0 \right)^2 . \tag{E} $$
#
# The weight $W_i$ grows with one over the distance, and is infinite at $x_i$, so $S$ passes through all the data. It is zero beyond
# the *radius of influence* $R_i$, so a new point changes $S$ only nearby. ($R_i$ belongs to the interpolation, and has nothing to do
# with the trust radius $d_i$.) If every weight is zero, there is no estimate, and the design is analysed.


# %% tags=["remove-input"]
def kinked(x):
    return np.minimum(3 * (x - 0.45), -0.4 * (x - 0.45))


points, line = np.linspace(0, 1, 7), np.linspace(0.001, 0.999, 300)
parabolas, weights = [], []
for point in points:
    u = points - point
    near = np.argsort(abs(u))[1:5]
    root = 1 / abs(u[near]) - 1 / (1.2 * abs(u[near]).max())
    columns = root[:, None] * np.c_[u, u**2][near]
    slope, bend = np.linalg.lstsq(columns, root * (kinked(points[near]) - kinked(point)))[0]
    parabolas.append(kinked(point) + slope * (line - point) + bend * (line - point) ** 2)
    weights.append(np.maximum(1 / abs(line - point) - 1 / 0.3, 0) ** 2)
shares = np.array(weights) / np.sum(weights, axis=0)
blend = (shares * parabolas).sum(axis=0)

drawing, (top, bottom) = report.subplots(2, 1, size=(6.4, 4.4), sharex=True, height_ratios=(3, 1))
top.plot(line, kinked(line), color="0.8", lw=4, label="true")
for i, name in ((2, "blue"), (3, "green"), (4, "orange")):
    colour, reach = report.COLOURS[name], shares[i] > 0
    top.plot(line[reach], parabolas[i][reach], "--", color=colour, label=f"$Q_{i + 1}$")
    top.plot(points[i], kinked(points[i]), "o", color=colour, zorder=3)
    bottom.plot(line, shares[i], color=colour)
top.plot(line, blend, "k", lw=1.2, label="$S$")
top.plot(points, kinked(points), "k.")
top.set(ylabel="Fitness", xlim=(0.15, 0.85), ylim=(-0.75, 0.2))
bottom.set(xlabel="$x$", ylabel="Share of\nthe weight")
drawing.legend(loc="outside upper center", ncols=5)
report.figure(
    drawing,
    "Shepard's method in one variable, for a made-up fitness with a kink. Three of the points are shown "
    "with their quadratics and their weights. The estimate follows each quadratic near its own point. "
    "It rounds the kink off, and overshoots beside it.",
    alt="Three parabolas through neighbouring points blend into a smooth curve that misses a sharp peak.",
    data={"overshoot": (blend - kinked(line)).max()},
)

# %% tags=["remove-cell"]
report.headline("overshoots beside it", blend.max() > kinked(line).max())

# %% [markdown]
# Two counts complete the method. The paper does not print them, so we take the ones usually recommended for two variables.
#
# - **Each point influences 19 neighbours.** So $R_i$ is the distance from $x_i$ to the 20th.
# - **Each quadratic is fitted to 13 neighbours,** by {term}`weighted least squares`. The weights are those of Eq. E, with the
#   distance to the 14th neighbour in place of $R_i$.
#
# ### Deciding whether to trust the estimate
#
# An interpolant gives a number almost anywhere, good or bad. The trust radii record where it has proved good. Picture a circle
# of radius $d_i$ around each stored point, and find the point $k$ in whose circle $x$ lies deepest:
#
# $$ k = \arg\max_i \big( d_i - \lVert x - x_i \rVert \big) , \qquad d^* = d_k - \lVert x - x_k \rVert . \tag{F} $$
#
# So $d^*$ is the depth of $x$ in that circle. If it is negative, $x$ lies outside every circle, and $k$ is the point whose circle's
# *edge* is nearest. That need not be the nearest point: a centre 0.3 away with a radius of 0.25 beats one 0.1 away with none. The estimate replaces an analysis only if
#
# $$ d^* \ge 0 \quad \text{and} \quad \lvert \Phi_k - S(x) \rvert < \delta\, r , \tag{G} $$
#
# where $r$ is the range of the fitness values in the table, and $\delta$ is a fraction.
# The second test refuses an estimate that is suspiciously far from the fitness of point $k$.
#
# Otherwise the design is analysed and stored, with a radius of zero. That analysis also tests the estimate. If it was right
# to within a tolerance $\varepsilon$, we take $S$ to be good over the distance between $x$ and $x_k$. Both points get that
# distance as their radius, up to a limit $d_0$:
#
# \begin{equation*}
# \begin{gathered}
# \text{if } \lvert \Phi(x) - S(x) \rvert \le \varepsilon : \\
# d_\text{new} = d_k = \min\big(d_0,\, \lVert x - x_k \rVert\big) .
# \end{gathered} \tag{H}
# \end{equation*}
#
# Eq. H overwrites $d_k$, just as the paper's Algorithm 2 does. So a *success* close to $x_k$ makes a large circle smaller, while a
# *failure* leaves it as it is.
#
# The paper uses $\varepsilon = 0.01$, $\delta = 0.1$ and $d_0 = 0.5$. These are generous. A fitness of 0.01 stands for 3 kg, on a
# shell whose optimum weighs under 50 kg, and $d_0$ is half the range of a variable.
#
# **We add one test,** which we call the *guard*: a design
# is also analysed if its estimate is at least the elite's fitness. The end of this page shows why.

# %% tags=["remove-input"]
report.figure(
    figures.memory_flowchart(),
    "Algorithm 2, with the recall of Algorithm 1 in its first box. The fifth box is not in the paper: "
    "it is a guard that we add for our shell.",
    alt="A design takes the interpolated fitness if it passes four tests, and is analysed and "
    "stored if it fails any.",
    data={},
)

# %% [markdown]
# The paper's section 5 goes further, with **local improvement**: a child takes the peak of its laminate's $S$ in place of the
# continuous variables of its parents. That option has {doc}`a page of its own <improvement>`, and we leave it out here.
#
# ## The method from scratch
#
# We use a small version of the shell. Its skins have exactly four plies, which makes $3^4 = 81$ laminates. The rib angle runs
# from 5° to 85°, and the rib height from 1 to 20 mm. A design is an array of four genes and the two scaled variables.


# %%
def analyse(design):
    angle, height = 5 + 80 * design[4], 0.001 + 0.019 * design[5]
    return shell.analyse(np.r_[design[:4], 0, 0, 0, angle, height])


def fitness(design):  # Eqs. 3 and 4
    mass, g = analyse(design)
    M, C = mass / 303.74, -g.max()
    return -M + 0.001 * C if C >= 0 else -M * (1 - C) ** 2


# %% [markdown]
# ### The memory in code
#
# The memory is the paper's contribution, so it comes first. `X` has a row for each stored point, and `f` holds their fitness.
# Each fit measures distances in units of the distance to its 14th neighbour, which multiplies all its weights by one factor and
# changes nothing. The tiny term added to the least-squares equations keeps them solvable when the points lie on a line. With
# only twenty points there is no 20th neighbour, so we put $R_i$ about 5 % beyond the 19th, as the package does.


# %%
def terms(u):  # of Eq. C
    return np.stack([*u.T, *u.T**2, u.T[0] * u.T[1]], axis=-1)


def weights_and_quadratics(X, f, x):  # Eqs. E and C, at x
    apart = np.linalg.norm(X[:, None] - X, axis=2)
    ranked = np.sort(apart)  # column j: the distance to the j-th neighbour
    R = ranked[:, 20] if len(X) > 20 else np.sqrt(1.1) * ranked[:, 19]
    W = np.maximum(1 / np.linalg.norm(x - X, axis=1) - 1 / R, 0) ** 2
    Q = np.zeros(len(X))
    for i in np.flatnonzero(W):
        near, unit = np.argsort(apart[i])[1:14], ranked[i, 14]
        A = terms((X[near] - X[i]) / unit)
        weighted = A.T * (unit / apart[i, near] - 1) ** 2
        matrix = weighted @ A + 1e-12 * np.eye(5)
        a = np.linalg.solve(matrix, weighted @ (f[near] - f[i]))
        Q[i] = f[i] + terms((x - X[i]) / unit) @ a
    return W, Q


def shepard(X, f, x):  # Eq. D
    W, Q = weights_and_quadratics(X, f, x)
    return W @ Q / W.sum() if W.any() else np.nan


def rate(design, memory, f_elite, epsilon=0.01, delta=0.1, d0=0.5):
    """Return a design's fitness, and where it came from."""
    v, x = tuple(design[:4]), design[4:]
    table = memory.get(v, np.empty((0, 4)))  # rows: x1, x2, fitness, radius
    X, f, d = table[:, :2], table[:, 2], table[:, 3]
    distance = np.linalg.norm(x - X, axis=1)
    if (distance <= 1e-9).any():
        return f[distance.argmin()], "recalled"
    S, radius = np.nan, 0.0  # any comparison with NaN is false
    if len(table) >= 20:
        S, k = shepard(X, f, x), np.argmax(d - distance)  # Eq. F
        close = abs(f[k] - S) < delta * np.ptp(f)
        if d[k] >= distance[k] and close and S < f_elite:  # Eq. G, the guard
            return S, "interpolated"
    exact = fitness(design)
    if abs(exact - S) <= epsilon:  # Eq. H
        radius = table[k, 3] = min(d0, distance[k])
    memory[v] = np.vstack([table, [*x, exact, radius]])
    return exact, "analysed"


# %% [markdown]
# ### The GA in code
#
# `breed` makes a new generation by selection, crossover and mutation.


# %%
def select(rng, f):  # two different parents
    n, best_first = len(f), np.argsort(-f)
    P = 2 * (n - np.arange(n)) / (n * (n + 1))  # Eq. A
    return rng.choice(best_first, 2, replace=False, p=P)


def cross(rng, a, b):
    start, stop = np.sort(rng.choice([1, 2, 3], 2, replace=False))  # the cuts
    children = np.array([a, b])
    children[:, start:stop] = b[start:stop], a[start:stop]
    z = rng.standard_normal((2, 2))
    blends = (a[4:] + b[4:]) / 2 + z * (b[4:] - a[4:]) / 2  # Eq. B
    children[:, 4:] = blends.clip(0, 1)
    return children


def breed(rng, designs, f):
    children = np.vstack([cross(rng, *designs[select(rng, f)]) for _ in range(10)])
    genes, reals = children[:, :4], children[:, 4:]
    other = (genes + rng.integers(2, size=genes.shape)) % 3 + 1  # another symbol
    genes = np.where(rng.random(genes.shape) < 0.05, other, genes)
    reals = np.where(rng.random(reals.shape) < 0.01, rng.random(reals.shape), reals)
    return np.hstack([genes, reals])


# %% [markdown]
# The main loop gets each child's fitness through the memory, and applies elitism. To switch the guard off, it tells `rate` that
# the elite's fitness is infinite, which no estimate reaches. It yields each generation's designs with their fitness and its source.


# %%
def ga(rate, memory, generations, guard=True, seed=0, breed=breed):
    rng = np.random.default_rng(seed)
    designs = rng.random((20, 6))
    designs[:, :4] = 1 + np.floor(3 * designs[:, :4])
    elite, f_elite = None, -np.inf
    for _ in range(generations):
        rated = [rate(one, memory, f_elite if guard else np.inf) for one in designs]
        f, sources = map(np.array, zip(*rated, strict=True))
        yield designs.copy(), f.copy(), sources
        if elite is not None:
            designs[f.argmin()], f[f.argmin()] = elite, f_elite
        elite, f_elite = designs[f.argmax()], f.max()
        designs = breed(rng, designs, f)


# %% [markdown]
# ## One generation, with numbers
#
# To watch the memory, we hold the laminate at 1113, the best one. That leaves a search in two variables, and a single table. The
# GA still breeds genes, but `rate_1113` ignores them. It also keeps a copy of the table that each design meets.

# %%
met = []


def rate_1113(design, memory, f_elite):
    met.append(memory.get((1, 1, 1, 3), np.empty((0, 4))).copy())
    return rate(np.r_[1, 1, 1, 3, design[4:]], memory, f_elite)


history = list(ga(rate_1113, {}, generations=30))

# %% tags=["remove-input"]
designs, values, sources = (np.concatenate(part) for part in zip(*history, strict=True))


def look(t):
    """Return what Algorithm 2 computes for design t."""
    table, x = met[t], designs[t, 4:]
    distance = np.linalg.norm(x - table[:, :2], axis=1)
    k = np.argmax(table[:, 3] - distance)
    return {
        "scaled angle": x[0],
        "scaled height": x[1],
        "estimate S": shepard(table[:, :2], table[:, 2], x),
        "distance to point k": distance[k],
        "radius of point k": table[k, 3],
        "fitness of point k": table[k, 2],
        "δ r": 0.1 * np.ptp(table[:, 2]),
        "fitness of the elite": values[:20].max(),
        "true fitness": fitness(np.r_[1, 1, 1, 3, x]),
        "outcome": str(sources[t]),
    }


second = {t: look(t) for t in range(20, 40)}
miss = {t: abs(row["true fitness"] - row["estimate S"]) for t, row in second.items()}
outside = [t for t, row in second.items() if row["distance to point k"] > row["radius of point k"]]
chosen = [
    max((t for t in outside if miss[t] <= 0.01), key=miss.get),
    next(t for t in outside if miss[t] > 0.01),
    next(t for t in second if sources[t] == "interpolated"),
]
rng = np.random.default_rng(0)  # draw the first pair of parents again
rng.random((20, 6))
pair = select(rng, values[:20])
ranks = [1 + int((values[:20] > values[i]).sum()) for i in pair]
(x_a, x_b), x = designs[pair, 5], designs[20, 5]
report.say(
    "The first generation is analysed in full, and fills the table with twenty points whose radii are "
    f"zero. Selection then draws the designs of ranks {ranks[0]} and {ranks[1]} as the first parents. Their "
    f"scaled heights are {x_a:.4f} and {x_b:.4f}. With the random number *z* = "
    f"{(2 * x - x_a - x_b) / (x_b - x_a):.2f}, Eq. B gives child 1 the height {x:.4f}. When all twenty "
    "children have been bred, they go through the memory one by one. Here are three of them, each of which takes "
    "another way through Algorithm 2."
)
report.show(
    "Three children in generation 2",
    {name: {f"child {t - 19}": second[t][name] for t in sorted(chosen)} for name in second[20]},
    ".4f",
    rtol=1e-4,
)
(a, b, c), (earns, fails, saved) = (t - 19 for t in chosen), (second[t] for t in chosen)
stored = met[chosen[2]]
k = np.argmax(stored[:, 3] - np.linalg.norm(designs[chosen[2], 4:] - stored[:, :2], axis=1))
giver = max(t for t in range(20, chosen[2]) if k >= len(met[t]) or met[t][k, 3] != stored[k, 3])
stories = {
    a: f"- **Child {a} earns trust.** It lies outside every circle, so it is analysed. The estimate was "
    f"wrong by only {miss[chosen[0]]:.4f}, which is within ε = 0.01. By Eq. H, the child and point *k* "
    f"both get the radius {earns['distance to point k']:.4f}.",
    b: f"- **Child {b} earns no trust.** It lies outside every circle and is analysed, but the estimate was "
    f"wrong by {miss[chosen[1]]:.4f}. It is stored with a radius of zero, and improves later estimates.",
    c: f"- **Child {c} saves an analysis.** It lies inside a circle that child {giver - 19} has earned. Its "
    f"estimate differs from the fitness of point *k* by "
    f"{abs(saved['estimate S'] - saved['fitness of point k']):.4f}, less than δ *r*, and is below the "
    f"elite's. So the GA uses the estimate, and never learns that it is wrong by {miss[chosen[2]]:.4f}. "
    "The child is not stored.",
}
table, place = met[chosen[0]], designs[chosen[0], 4:]
W, Q = weights_and_quadratics(table[:, :2], table[:, 2], place)
report.say(
    "\n".join(stories[child] for child in sorted(stories))
    + "\n\nNotice that δ *r* is as large as the fitness values themselves, so that test refuses little. "
    f"To see where an estimate comes from, take child {a}. The table lists the points that weigh most "
    f"there. Multiplying each *Q* by its share and adding up gives *S* = {W @ Q / W.sum():.4f}."
)
order = np.argsort(-W)
rows = {
    f"point {i + 1}": {
        "distance": np.linalg.norm(place - table[i, :2]),
        "weight W": W[i],
        "share of all weights": W[i] / W.sum(),
        "quadratic Q": Q[i],
    }
    for i in order[:3]
}
rest = order[3:]
rows["all others"] = {
    "distance": "",
    "weight W": W[rest].sum(),
    "share of all weights": W[rest].sum() / W.sum(),
    "quadratic Q": W[rest] @ Q[rest] / W[rest].sum(),
}
formats = dict(zip(rows["all others"], [".3f", ".1f", ".3f", ".4f"], strict=True))
report.show(f"The terms of Eq. D for child {a}", rows, formats, rtol=1e-4)

# %% tags=["remove-cell"]
bred = cross(rng, *designs[pair])[0]
report.headline("as large as the fitness values themselves", saved["δ r"] > -values[:20].max())
report.headline("Eq. B gives child 1 the height", bred[5] == x, 0 < x < 1)

# %% [markdown]
# ## A whole run, step by step
#
# Move the slider, or use the arrow keys. Each step shows the table at the start of a generation, and the twenty designs that
# then go through it. Watch the circles spread over the part of the square that the population visits. Some shrink again,
# because Eq. H overwrites a radius. A design inside a circle
# may still be analysed, because of the second test of Eq. G or the guard. One outside may be interpolated, in a circle that was
# earned earlier in the same generation.

# %% tags=["remove-input"]
ticks = np.linspace(0, 1, 50)
grid = [[1, 1, 1, 3, 0, 0, 0, 5 + 80 * x1, 0.001 + 0.019 * x2] for x2 in ticks for x1 in ticks]
responses = study.responses(np.array(grid))
field, worst = np.reshape(
    [study.fitness_from(responses), responses[:, 1:].max(axis=1)], (2, 50, 50)
)
edge = brentq(lambda x2: analyse(np.r_[1, 1, 1, 3, 1, x2])[1].max() + 1e-9, 0, 1)
optimum = fitness(np.r_[1, 1, 1, 3, 1, edge])  # at the largest angle, as on the problem page


def picture(g):
    children, _, kinds = history[g - 1]
    table = met[20 * (g - 1)]
    text = (
        f"Generation {g}. The table holds {len(table)} points, {(table[:, 3] > 0).sum()} of them with a "
        f"trust radius. We analyse {(kinds == 'analysed').sum()} of the 20 new designs. So far, "
        f"{(sources[: 20 * g] != 'analysed').sum()} of {20 * g} designs have needed no analysis."
    )
    return figures.memory_growing(field, worst, (1, edge), table, children[:, 4:], kinds), text


report.player(
    map(picture, [1, 2, 3, 4, 5, 7, 10, 15, 30]),
    "The memory of laminate 1113, over the contours of the true fitness. The grey designs are "
    "infeasible. Contours below −0.6 are left out, because they would crowd.",
    alt="The population gathers on a ridge of the fitness, and trust circles come to cover it.",
    data={"analysed": report.OneRun(int((sources == "analysed").sum()))},
)

# %% tags=["remove-input"]
found = designs[values.argmax(), 4:]
report.say(
    f"After 30 generations the best design has a scaled angle of {found[0]:.2f} and a fitness of "
    f"{values.max():.4f}. The optimum, at an angle of 1, has {optimum:.4f}. The population has "
    "gathered before reaching it, and from here it can only creep along the edge of the feasible set.",
    {"optimum": optimum},
)

# %% tags=["remove-cell"]
shrunk = [(met[t + 1][: len(met[t]), 3] < met[t][:, 3]).any() for t in range(len(met) - 1)]
report.headline("Some shrink again", any(shrunk))
report.headline("The population has gathered before reaching it", found[0] < 0.95)
report.headline("The optimum, at an angle of 1", optimum >= max(field.max(), values.max()))

# %% [markdown]
# ### What the memory saves
#
# The paper measures the gain by the *savings* $\xi$. If a run needs the fitness of $n_i$ individual designs and analyses $n_e$ of them exactly,
#
# $$ \xi = \left( 1 - \frac{n_e}{n_i} \right) \times 100\ \% . \tag{5} $$

# %% tags=["remove-input"]
spent = (sources == "analysed").sum()
report.say(
    f"The run above analysed {spent} of its 600 designs, so its savings are {100 - spent / 6:.0f} %."
)

# %% [markdown]
# ## The same in the package
#
# The package's `"ga_memory"` is the same method, and `study.MEMORY` holds the settings of this page. But two programs agree design
# by design only if they draw their random numbers in the same way, and the package draws fewer, for speed. The folded cell
# therefore rewrites `breed` with the package's draws. Its children have the same probabilities as ours, and you can skip it.


# %% tags=["hide-input"]
def draw_parent(rng, f):  # the better of a random pair has the probabilities of Eq. A
    a, b = (rng.random(2) * [len(f), len(f) + 1]).astype(int)
    return a if b == len(f) or f[a] >= f[b] else b


def draw_children(rng, a, b):
    one, other = 1 + (rng.random(2) * [3, 2]).astype(int)
    start, stop = sorted([one, other + (other >= one)])  # two of three gaps
    for own, mate in ((a, b), (b, a)):
        child = own.copy()
        child[start:stop] = mate[start:stop]
        z = rng.standard_normal(2)
        child[4:] += (mate[4:] - own[4:]) / 2 * (1 + z)  # Eq. B
        child[4:] = child[4:].clip(0, 1)
        yield child


def hits(rng, block, chance):  # jump from one mutation to the next
    place = -1
    while True:
        place += 1 + int(np.log(1 - rng.random()) / np.log(1 - chance))
        if place >= block.size:
            return
        yield divmod(place, block.shape[1])


def breed_as_package(rng, parents, f):
    children = []
    while len(children) < len(parents):
        a = b = draw_parent(rng, f)
        while b == a:
            b = draw_parent(rng, f)
        children += draw_children(rng, parents[a], parents[b])
    genes, reals = np.hsplit(np.array(children), [4])
    for at in hits(rng, genes, 0.05):
        genes[at] = np.setdiff1d([1, 2, 3], genes[at])[int(2 * rng.random())]
    for at in hits(rng, reals, 0.01):
        reals[at] = rng.random()
    return np.hstack([genes, reals])


# %% tags=["remove-cell"]
# Both ways of breeding must give each gene and variable of a child the same distribution.
rng = np.random.default_rng(0)
parents = np.c_[np.tile([1.0, 1, 1, 1], (20, 1)), np.linspace([0.3, 0.7], [0.7, 0.3], 20)]
parents[10:, :4] = 2
samples = []
for way in (breed, breed_as_package):
    brood = np.array([way(rng, parents, np.arange(20.0)) for _ in range(300)])
    genes, reals = brood[..., :4], brood[..., 4:]
    traits = [genes == 2, genes == 3, genes != np.roll(genes, 1, axis=2), reals, (reals - 0.5) ** 2]
    samples.append(np.concatenate(traits, axis=2).mean(axis=1))
gap = np.abs(samples[0].mean(axis=0) - samples[1].mean(axis=0))
error = np.sqrt(np.var(samples, axis=1).sum(axis=0) / 300)
report.headline("Its children have the same probabilities as ours", (gap < 4 * error).all())

# %% [markdown]
# Now we set the laminate free again, and compare every estimate, every stored point and every trust radius after 50 generations.

# %%
memory = {}
ours = list(ga(rate, memory, generations=50, breed=breed_as_package))
estimates = np.concatenate([f[s == "interpolated"] for _, f, s in ours])

variables = [so.Integer(1, 3)] * 4 + [so.Real(0, 1)] * 2
small = so.Problem(analyse, variables)
package = so.minimize(small, study.MEMORY, generations=50, trace=True)

theirs = package.details["estimates"][:, -1]
assert np.allclose(estimates, theirs)
for node in package.details["memory"]:
    table = np.c_[node["points"], node["fitness"], node["trust"]]
    assert np.allclose(memory[tuple(node["key"])], table)

# %% tags=["remove-input"]
stored = sum(map(len, memory.values()))
report.say(
    f"They agree. Both analyse {stored} of the 1,000 designs and interpolate {len(estimates)}, so the "
    f"savings are {100 * (1 - stored / 1000):.0f} %."
)

# %% tags=["remove-cell"]
report.headline("They agree.", stored == package.n_analyses, len(estimates) > 100)

# The comparison above would miss a dropped cap d0, so we repeat it with a cap that binds.
capped = {}
list(ga(lambda *given: rate(*given, d0=0.01), capped, generations=25, breed=breed_as_package))
nodes = so.minimize(small, study.MEMORY, generations=25, radius=0.01, trace=True).details["memory"]
for node in nodes:
    table = np.c_[node["points"], node["fitness"], node["trust"]]
    assert np.allclose(capped[tuple(node["key"])], table)
assert any((node["trust"] == 0.01).any() for node in nodes)

# %% [markdown]
# The package's version is compiled for speed, and takes any number of variables. Its source begins in
# <a href="../../_modules/structopt/methods/ga/standard.html">structopt/methods/ga/standard.py</a> for the GA, and in
# <a href="../../_modules/structopt/methods/ga/with_memory.html">with_memory.py</a> for the memory.
#
# ## Where it fails, and why
#
# The GA selects high values of the fitness, and cannot tell a true one from an overestimate. If an overestimate becomes the
# elite, elitism passes it on without ever checking it. We run the small shell with and without the guard, and then analyse
# the design that each run believes to be its best.


# %%
def believed_and_true(guard, seed):  # of the elite, in each generation
    pairs = [(-np.inf, -np.inf)]
    for designs, f, _ in ga(rate, {}, 35, guard, seed):
        pairs.append(max(pairs[-1], (f.max(), fitness(designs[f.argmax()]))))
    return np.array(pairs[1:])


courses = {}
for guard in (False, True):
    courses[guard] = np.array([believed_and_true(guard, seed) for seed in range(5)])

# %% tags=["remove-input"]
elites = {guard: runs[:, -1] for guard, runs in courses.items()}
fooled = int((elites[False] @ [1, -1]).argmax())
drawing, axes = report.subplots(size=(6.4, 3.2))
generations, (belief, truth) = np.arange(1, 36), courses[False][fooled].T
axes.plot(generations, belief, "--", color=report.COLOURS["red"], label="no guard, believed")
axes.plot(generations, truth, color=report.COLOURS["red"], label="no guard, true")
axes.plot(generations, courses[True][fooled, :, 1], color=report.COLOURS["blue"], label="guard")
axes.axhline(optimum, color="black", ls=":", label="optimum")
axes.set(xlabel="Generation", ylabel="Fitness of the elite")
drawing.legend(loc="outside upper center", ncols=4)
report.figure(
    drawing,
    f"Seed {fooled}, the most misled of five runs. The true optimum has a fitness of {optimum:.4f}.",
    alt="Without the guard, the believed fitness of the elite parts from its true fitness.",
    data={"believed": report.OneRun(belief[-1])},
)

# %% tags=["remove-input"]
columns = ["no guard, believed", "no guard, true", "guard, believed", "guard, true"]
rows = {
    f"seed {seed}": dict(zip(columns, map(report.OneRun, row), strict=True))
    for seed, row in enumerate(np.hstack([elites[False], elites[True]]))
}
report.show("The fitness of the elite after 35 generations", rows, ".4f")

# %% tags=["remove-cell"]
report.headline(
    "Without the guard, most of these runs believe in a fitness that their elite does not have.",
    sum(believed > true + 1e-3 for believed, true in elites[False]) >= 3,
)
report.headline(
    "The run in the figure believes in more than the true optimum",
    belief[-1] > optimum > truth[-1],
    np.ptp(belief[-10:]) == 0,
)
report.headline(
    "With the guard, the elite is always an analysed design",
    all(abs(believed - true) < 1e-9 for believed, true in elites[True]),
)

# %% [markdown]
# Without the guard, most of these runs believe in a fitness that their elite does not have. A small overestimate only
# delays the search, until a truly better design turns up. The run in the figure believes in more than the true optimum, so no
# analysed design can ever displace its elite, and it has stalled. With the guard, the elite is always an analysed design, though runs
# as short as these need not reach the optimum. The authors report no such
# trouble on their shell, which differs from ours; {doc}`the page on the savings <savings>` looks into that.
#
# Why does Eq. G let such an estimate pass? A circle is not withdrawn when an estimate in it proves wrong. One design with very low ribs gets a huge penalty, and makes the range $r$ so large that
# the test with $\delta\, r$ accepts nearly anything. And the estimates are poor just where the GA searches. The edge of the feasible
# set is a ridge of the fitness: above it the mass grows slowly, and below it the penalty grows fast. Smooth quadratics cannot follow
# such a kink, and that decides {doc}`how well the interpolant can work <improvement>`.
#
# The memory also needs laminates to recur. Each must collect twenty analyses before the first estimate, so a problem with very many
# discrete designs will save less, as the authors point out.
#
# ## On a problem of your own
#
# `so.minimize(problem, "ga")` and `so.minimize(problem, "ga_memory")` take any mix of variables. A
# fixed penalty suits only some problems, so by default they rank every feasible design above every
# infeasible one, and the memory interpolates the objective and each constraint. The paper's settings
# are `study.STANDARD` and `study.MEMORY`. The latter includes {doc}`our guard <savings>`, and
# `guard=False` gives Algorithm 2 as printed. Whatever the settings, the design that a run returns
# has been analysed exactly.
#
# ## Summary
#
# - A GA improves a population by selection, crossover and mutation, and it meets many designs that are nearly alike.
# - The memory files the analyses by their discrete part, and interpolates over the continuous part.
# - An estimate is used only inside a trust circle. A circle is earned by an estimate that an analysis confirmed.
# - An optimizer seeks out the errors of an estimate that are in its favour. Analyse a design before you accept it as the best.
#
# ## Further reading
#
# - The introduction to NCAR's interpolation package Shgrid {cite:p}`shgrid` describes the settings of Shepard's method, and leads to
#   Renka's articles of 1988, on which it is based.
# - {cite:t}`gantovnik_separate` is a later work of the same group. According to its abstract, it approximates each constraint separately.
# - {cite:t}`goldberg1989` is a textbook that {cite:t}`dong2021` cite for genetic algorithms.
