# %% [markdown]
# # The method
#
# An {term}`evolution strategy` (ES) improves a design by trial and error. It needs no gradients, but it
# tries hundreds of designs, and each costs an {term}`analysis`. {cite:t}`papadrakakis1998` analyse a few
# dozen designs once, train a {term}`neural network` (NN) on the results, and let the strategy ask the
# network from then on. They call the combination **ES-NN**.
#
# After this page you will be able to
#
# - write an evolution strategy, with recombination, mutation, selection and the 1/5 rule;
# - derive back-propagation, and train a network with PyTorch;
# - join the two, correct for the network's error, and say when the result cannot be trusted.
#
# The network is a {term}`surrogate`, so we build on {doc}`the chapter on surrogates
# </notebooks/course/surrogates>`. Figures and equations keep the paper's numbers, so they do not come in order.
# Equations with a Roman numeral have no number in the paper, or are ours.

# %%
from copy import deepcopy

import numpy as np
import torch
from torch import nn

import structopt as so
from structopt import report
from structopt.chapters.papadrakakis1998 import diagrams
from structopt.problems.course import two_bar

report.setup()
torch.set_num_threads(1)  # our network is too small to share between cores

# %% [markdown]
# ## The idea in a picture
#
# Our example is the {doc}`two-bar truss </notebooks/course/design_problem>` of the first chapter. Its
# variables are the diameter of the tubes and the height, so we can draw every design. We minimize the mass,
# with limits on the stress, the buckling and the sag. For now the bounds are fairly narrow, and we know one
# heavy design that is safe.

# %%
analyse = two_bar().analyse
variables = [so.Real(60, 110, "diameter", "mm"), so.Real(1000, 2200, "height", "mm")]
safe = np.array([110.0, 1800.0])
truss = so.Problem(analyse, variables, start=safe, analyse_many=analyse)

# %% tags=["remove-input"]
from structopt.core import Run
from structopt.methods.es_nn import ESNN, allowances
from structopt.report.drawing import draw_design_space

BLUE, RED, GREEN = (report.COLOURS[name] for name in ("blue", "red", "green"))
small = dict(patterns=20, scaled=True, tolerance=0.004)


def draw_boundary(axes, problem, predict):
    """Draw where the largest predicted utilisation is one."""
    grid = np.stack(np.meshgrid(*np.linspace(problem.lower, problem.upper, 120).T))
    worst = predict(grid.reshape(2, -1).T).max(axis=1).reshape(grid[0].shape)
    return axes.contour(*grid, worst, [1], colors=GREEN, linestyles="--", linewidths=2)


def package_network(problem, seed):
    """Return the training patterns of a run of the package, and its trained network."""
    method, run = ESNN(correction="none", **small), Run(problem, seed, 100)
    model = method.surrogate(run, *method.training_set(run))
    return problem.lower + model.inputs * (problem.upper - problem.lower), model


def draw_proposal(axes, problem, seed):
    """Draw the package's uncorrected run: its patterns, its network's boundary and its proposal."""
    X, model = package_network(problem, seed)
    proposal = so.minimize(problem, "es_nn", seed=seed, correction="none", **small).proposal
    draw_design_space(axes, problem)
    draw_boundary(axes, problem, lambda designs: model.predict(designs)[1])
    axes.plot(*X.T, "o", color=BLUE, ms=4, label="analysed, to train the network")
    axes.plot([], [], "--", color=GREEN, lw=2, label="the network's boundary")
    axes.plot(*proposal.x, "*", color=RED, ms=13, label="the proposal", clip_on=False)
    axes.figure.legend(loc="outside upper center", ncols=3, columnspacing=1)
    return proposal


optimum = so.minimize(truss, "slsqp", start=safe)
drawing, axes = report.subplots(size=(6.6, 3.9))
first = draw_proposal(axes, truss, seed=0)
report.figure(
    drawing,
    "ES-NN on the two-bar truss. The contours give the mass in kg, and the grey designs are infeasible. "
    "From the analyses at the 18 dots, a network learns where the feasible set ends. An evolution strategy "
    f"then searches the network alone, and proposes a design of {first.objective:.1f} kg. The true "
    f"optimum has {optimum.objective:.1f} kg.",
    alt="A dashed predicted boundary follows the true boundary of the feasible wedge. The proposal lies "
    "near the tip of the wedge.",
    data={"proposal": report.OneRun(first.objective), "optimum": optimum.objective},
    rtol=1e-4,
)

# %% [markdown]
# The strategy never sees the grey area, and takes the dashed line for the truth. So the proposal can miss the
# optimum for two reasons: the line may be wrong, and the search may stop short of its tip. We first build the
# strategy, then the network, and then join them.
#
# ## The evolution strategy
#
# A design $\mathbf{x}$ has $n$ variables (the paper calls it $\mathbf{s}$). With an objective $f$ and $m$
# constraints $g_j$, the problem is
#
# \begin{equation*}
# \begin{aligned}
# \text{minimize} \quad & f(\mathbf{x}) \\
# \text{subject to} \quad & g_j(\mathbf{x}) \le 0, && j = 1, \dots, m, \\
# & x_i^\text{lower} \le x_i \le x_i^\text{upper}, && i = 1, \dots, n .
# \end{aligned} \tag{1}
# \end{equation*}
#
# We work with the {term}`utilisations <utilisation>` $1 + g_j$, each a demand over a capacity, which may not
# exceed one.
#
# The strategy holds $\mu$ feasible designs, the *parents*. In each {term}`generation` they produce $\lambda$
# feasible *offspring*, and the best designs become the next parents. The paper recommends
# $\mu = \lambda = n$. The first parents are drawn at random, and each is changed until it is feasible. We do
# that by moving it halfway to the safe design, as often as needed.
#
# ### Recombination
#
# Each offspring starts as a *temporary parent* $\tilde{\mathbf{x}}$, which mixes the variables of several
# parents. One parent may have a good diameter and another a good height, and mixing can bring the two
# together. Let $a$ and $b$ be two parents that are drawn at random, and let $c_i$ be a parent that is drawn
# anew for each variable $i$. The paper offers five rules, its Cases A to E:
#
# \begin{equation*}
# \tilde x_i = \begin{cases}
# x_{a,i} \text{ or } x_{b,i} & \text{Case A} \\
# \tfrac12 (x_{a,i} + x_{b,i}) & \text{Case B} \\
# x_{c_i,i} & \text{Case C} \\
# x_{a,i} \text{ or } x_{c_i,i} & \text{Case D} \\
# \tfrac12 (x_{a,i} + x_{c_i,i}) & \text{Case E}
# \end{cases} \tag{8}
# \end{equation*}
#
# Here $x_{a,i}$ is variable $i$ of parent $a$, and each "or" is the toss of a coin. So Cases A and B mix two
# parents, while the others draw on all of them. The paper does not say which case its examples use. We take Case D
# for continuous variables. Another case gives another run, but over many runs
# {ref}`the choice matters little <papadrakakis1998-unsaid>`.
#
# ### Mutation
#
# Recombination only reuses what the parents have. New values come from {term}`mutation`, which adds a random
# step $\Delta\mathbf{x}$:
#
# $$ \mathbf{x}_\text{offspring} = \tilde{\mathbf{x}} + \Delta\mathbf{x} . \tag{5} $$
#
# Small steps should be common and large ones rare. So each component is normally distributed, with a mean of
# zero and the standard deviation $\sigma_i$, the *step size*:
#
# $$ p(\Delta x_i) = \frac{1}{\sqrt{2\pi}\,\sigma_i} \exp\left( -\frac{\Delta x_i^2}{2\sigma_i^2} \right) . \tag{7} $$
#
# We make each $\sigma_i$ the same share $\sigma$ of its variable's range, start with $\sigma = 0.1$, and clip
# the offspring to the bounds. Then the offspring is analysed. If it is infeasible it is discarded and another
# is drawn, so the method needs no {term}`penalty`.
#
# ### Selection
#
# The simplest strategy is the *two-membered* one, with one parent and one offspring. Its next parent is
#
# \begin{equation*}
# \begin{cases}
# \mathbf{x}_\text{offspring} & \text{if it is feasible and its } f \text{ is no higher,} \\
# \mathbf{x}_\text{parent} & \text{otherwise.}
# \end{cases} \tag{6}
# \end{equation*}
#
# A $(\mu + \lambda)$ strategy likewise keeps the best $\mu$ of parents and offspring together, so it never loses
# its best design. A $(\mu, \lambda)$ strategy chooses among the offspring alone, which helps when the
# objective is noisy. All the paper's examples use the first kind.
#
# ### The 1/5 rule, and when to stop
#
# No fixed step size suits a whole search. Steps that are too short often succeed but gain little, and steps
# that are too long nearly always fail. Rechenberg's *1/5 rule* steers between the two. After every $n$
# mutations, find the share $\psi$ of successes among the last $10\,n$ (or among all, while there are fewer), and set
#
# \begin{equation*}
# \sigma \leftarrow \begin{cases}
# \sigma / 0.85 & \psi > 1/5 \\
# \sigma & \psi = 1/5 \\
# 0.85\,\sigma & \psi < 1/5 .
# \end{cases} \tag{I}
# \end{equation*}
#
# The paper states this rule for one parent. With several, we call a mutation a success if it is feasible and
# its objective is below the parents' mean.
#
# The search stops when the best and the worst parent differ in their objective by less than a share
# $\varepsilon$ of the best. It also stops when the parents' mean has improved by less than that over $2n$ generations. We
# take $\varepsilon = 0.004$, as in our runs of the paper's shape problems.
#
# ### The strategy from scratch
#
# The strategy learns about designs only through a function `evaluate`. This takes designs in rows, and returns a
# row of *responses* for each: the objective, and then the utilisations. For now that function is the analysis.

# %%
lower, upper, n = truss.lower, truss.upper, 2


def responses(X):
    mass, g = analyse(X)
    return np.column_stack([mass, 1 + g])


def first_parent(evaluate, x):
    for _ in range(12):
        y = evaluate(x[None])[0]
        if y[1:].max() <= 1:
            return x, y[0]
        x = (x + safe) / 2
    raise ValueError("Not even the safe design is found feasible.")


def recombine(parents, count, rng):  # Eq. 8, Case D
    u = rng.random((count, 1 + 2 * n))
    a = (len(parents) * u[:, :1]).astype(int)  # one parent for each offspring
    c = (len(parents) * u[:, 1 : 1 + n]).astype(int)  # and another for each of its variables
    chosen = np.where(u[:, 1 + n :] < 0.5, a, c)  # the toss of a coin
    return parents[chosen, range(n)]


def select(pairs, mu):  # the best μ of some (design, objective) pairs
    best = sorted(pairs, key=lambda pair: pair[1])[:mu]
    return np.array([x for x, _ in best]), np.array([f for _, f in best])


def one_fifth_rule(sigma, successes):  # Eq. I
    psi = np.mean(successes[-10 * n :])
    return sigma / 0.85 if psi > 0.2 else 0.85 * sigma if psi < 0.2 else sigma


# %% [markdown]
# The paper's $\mu = n$ would give us two parents, which leaves little to mix, so we take $\mu = \lambda = 4$. The loop is then:
#
# 1. Draw $\mu$ designs, and make each feasible.
# 2. Recombine, mutate and evaluate, until $\lambda$ offspring are feasible. Apply the 1/5 rule along the way.
# 3. Keep the best $\mu$ of parents and offspring.
# 4. Stop if they are nearly alike or have stopped improving. Otherwise go back to step 2.
#
# The function also yields a `record` of each generation, so that we can look inside.


# %%
def evolve(evaluate, rng, mu=4, sigma=0.1, epsilon=0.004):
    starts = lower + (upper - lower) * rng.random((mu, n))
    X, f = select([first_parent(evaluate, x) for x in starts], mu)  # step 1
    successes, means = [], [f.mean()]
    while True:
        record = dict(parents=X, f=f, sigma=sigma, tried=[])
        kept = []
        while len(kept) < mu:  # step 2
            mixed = recombine(X, mu - len(kept), rng)
            steps = sigma * (upper - lower) * rng.standard_normal(mixed.shape)  # Eq. 7
            offspring = np.clip(mixed + steps, lower, upper)  # Eq. 5
            for origin, x, y in zip(mixed, offspring, evaluate(offspring), strict=True):
                record["tried"].append((origin, x, y))
                feasible = y[1:].max() <= 1
                if feasible:
                    kept.append((x, y[0]))
                successes.append(feasible and y[0] < f.mean())
                if len(successes) % n == 0:
                    sigma = one_fifth_rule(sigma, successes)
        X, f = select(kept + list(zip(X, f, strict=True)), mu)  # step 3
        means.append(f.mean())
        record.update(best=X[0], survivors=f)
        yield record
        gain = means[-1 - 2 * n] - means[-1] if len(means) > 2 * n else np.inf
        if min(f[-1] - f[0], gain) <= epsilon * f[0]:  # step 4
            return


generations = list(evolve(responses, np.random.default_rng(0)))

# %% [markdown]
# ### One generation, with numbers


# %% tags=["remove-input"]
def listed(values, spec=".1f"):
    *most, last = (format(value, spec) for value in values)
    return f"{', '.join(most)} and {last}"


def pair(x):
    return f"({x[0]:.1f}, {x[1]:.0f})"


step = generations[0]
mixed, offspring, Y = map(np.array, zip(*step["tried"], strict=True))
passed = Y[:, 1:].max(axis=1) <= 1
won = passed & (Y[:, 0] < step["f"].mean())
sources = [1 + np.flatnonzero(step["parents"][:, i] == mixed[0, i])[0] for i in range(n)]
report.say(
    "We write a design as (diameter, height), in mm. The four first parents are "
    f"{listed(map(pair, step['parents']), '')}. Their masses are {listed(step['f'])} kg, with a mean of "
    f"{step['f'].mean():.1f} kg. With σ = 0.1, the step sizes are 5 mm for the diameter and 120 mm for the "
    f"height.\n\nThe first temporary parent takes its diameter from parent {sources[0]} and its height from "
    f"parent {sources[1]}. Mutation then adds the step {pair(offspring[0] - mixed[0])}. The table lists "
    "every offspring of this generation."
)
rows = {
    k + 1: {
        "temporary parent": pair(mixed[k]),
        "offspring": pair(offspring[k]),
        "mass, kg": Y[k, 0],
        "largest utilisation": Y[k, 1:].max(),
        "outcome": "success" if won[k] else "feasible" if passed[k] else "discarded",
    }
    for k in range(len(Y))
}
report.show("The first generation", rows, {"mass, kg": ".1f", "largest utilisation": ".2f"})
report.say(
    f"Selection keeps the four lightest of the eight feasible designs, with {listed(step['survivors'])} kg. "
    f"Equation I is applied after every second mutation. It finds ψ = {won[:2].sum()}/2 and then ψ = {won[:4].sum()}/4. "
    f"Both exceed 1/5, so σ grows from 0.1 to 0.1 / 0.85² = {generations[1]['sigma']:.3f}."
)

# %% [markdown]
# ### A whole search, step by step
#
# Move the slider, or use the arrow keys. At first more than a fifth of the mutations succeed, so the steps grow. Then the parents slide
# into the tip of the feasible set, and more offspring fall outside it. The 1/5 rule answers late, because it looks
# back over twenty mutations. So $\sigma$ can grow even in a generation with many failures, but in the end the rule shortens the steps.


# %% tags=["remove-input"]
def stage(**labels):
    """Return a figure of the design space, with an empty set of marks for each label."""
    drawing, axes = report.subplots(size=(6.2, 3.9))
    draw_design_space(axes, truss)
    axes.set_autoscale_on(False)
    styles = dict(dots=("o", BLUE), rings=("o", "black"), crosses=("x", RED), dashes=("--", GREEN))
    marks = {}
    for key, label in labels.items():
        shape, colour = styles[key]
        face = "none" if key == "rings" else colour
        (marks[key],) = axes.plot([], [], shape, color=colour, mfc=face, ms=5, label=label)
    drawing.legend(loc="outside upper center", ncols=4, columnspacing=1)
    return drawing, axes, marks


def place(marks, step):
    """Mark a generation's parents and offspring, and describe it."""
    _, tried, Y = map(np.array, zip(*step["tried"], strict=True))
    passed = Y[:, 1:].max(axis=1) <= 1
    marks["dots"].set_data(*step["parents"].T)
    marks["rings"].set_data(*tried[passed].T)
    marks["crosses"].set_data(*tried[~passed].T)
    return f"σ = {step['sigma']:.3f}. It takes {len(tried)} trials to find four feasible offspring."


def search_frames():
    drawing, _, marks = stage(dots="parents", rings="feasible offspring", crosses="discarded")
    for k, step in enumerate(generations, 1):
        words = f"Generation {k} of {len(generations)}: {place(marks, step)}"
        yield drawing, f"{words} The best design then has {step['survivors'][0]:.2f} kg."


plain = so.minimize(truss, "es", parents=4, tolerance=0.004, seed=0)
report.player(
    search_frames(),
    f"The evolution strategy with exact analyses. It spends {plain.n_analyses} of them, and ends at "
    f"{generations[-1]['survivors'][0]:.2f} kg. The optimum has {optimum.objective:.2f} kg.",
    alt="A cloud of designs moves into the tip of the feasible wedge and contracts there.",
    data={"mass": report.OneRun([step["survivors"][0] for step in generations])},
)

# %% tags=["remove-input"]
log = [
    (k, y[1:].max() <= 1 and y[0] < step["f"].mean())
    for k, step in enumerate(generations, 1)
    for _, _, y in step["tried"]
]
wins = {end: sum(ok for _, ok in log[end - 20 : end]) for end in range(20, len(log) + 1, n)}
turn = next(end for end, count in wins.items() if count < 4)
report.say(
    f"The steps first shrink in generation {log[turn - 1][0]}, after mutation {turn}. Only {wins[turn]} of the last "
    f"twenty have then succeeded, so ψ = {wins[turn] / 20:.2f}, and σ is multiplied by 0.85."
)

# %% tags=["remove-cell"]
sizes = [step["sigma"] for step in generations]
trials = [len(step["tried"]) for step in generations]
report.headline("Both exceed 1/5", len(won) == 4, won[:2].mean() > 0.2, won.mean() > 0.2)
report.headline(
    "At first more than a fifth of the mutations succeed, so the steps grow.",
    np.mean([ok for _, ok in log[:10]]) > 0.2,
    max(sizes) > 2 * sizes[0],
)
report.headline("more offspring fall outside it", np.mean(trials[3:]) > 1.5 * np.mean(trials[:3]))
report.headline(
    "can grow even in a generation with many failures",
    any(sizes[k + 1] > sizes[k] and trials[k] > 8 for k in range(len(sizes) - 1)),
)
report.headline("in the end the rule shortens the steps", sizes[-1] < sizes[0] / 2)
report.headline(
    "The steps first shrink",
    *(np.mean([ok for _, ok in log[:end]]) >= 0.2 for end in range(n, 20, n)),
)

# %% [markdown]
# ### Discrete variables
#
# Only the frames need this section, so you may skip to the network on a first reading.
#
# The paper's frames take their sections from a catalogue, so each variable must come from a list (its Eq. 2).
# Even the smallest move in a list is fairly large. A mutation therefore changes only $l$ of the variables,
# about a fifth of them, and moves each by a whole number of places:
#
# \begin{equation*}
# \Delta x_i = \begin{cases}
# \pm(\kappa + 1)\,\delta x_i & \text{for } l \text{ random variables} \\
# 0 & \text{for the others.}
# \end{cases} \tag{9}
# \end{equation*}
#
# Here $\delta x_i$ is the gap between neighbours in the list. The random sign is our addition, since without it
# a variable could only grow. The whole number $\kappa$ follows a Poisson distribution with the mean $\gamma$:
#
# $$ p(\kappa) = \frac{\gamma^\kappa}{\kappa!}\, e^{-\gamma} . \tag{10} $$
#
# With our $\gamma = 0.5$, a move is by one place in 61 % of cases and by two in 30 %. For example, $\kappa = 1$
# and a minus sign turn the seventh entry of a list into the fifth. A move stops at the end of the list. There is
# no step size, so the 1/5 rule plays no part.
#
# The mean of two entries is seldom in the list, so Cases B and E change too. In place of averaging, they toss a
# coin between a random parent and the *best* one. Cases A, C and D stay as in Eq. 8. We use Case E for the frames.
#
# \begin{equation*}
# \tilde x_i = \begin{cases}
# x_{\text{best},i} \text{ or } x_{b,i} & \text{Case B} \\
# x_{\text{best},i} \text{ or } x_{c_i,i} & \text{Case E}
# \end{cases} \tag{11}
# \end{equation*}
#
# With $\mu = \lambda$, a discrete search stops as soon as one of four things holds:
#
# - the best objective has not changed for $4n$ generations;
# - the parents' mean has improved by less than 0.01 % over $2n$ generations;
# - that mean is within 0.01 % of the best;
# - 80 % of the parents tie with the best (the paper allows 50 to 80 %).
#
# ## The neural network
#
# A polynomial surrogate adds up basis functions that we choose in advance. A neural network also adds up simple
# functions, but it *learns* their position and steepness from the data. The price is that no single linear
# solve can fit it.
#
# (papadrakakis1998-figure-2)=
# ### One unit (Figure 2)
#
# A network is made of *units*, or neurons. Unit $j$ receives the signals $\text{out}_i$, and multiplies each by
# a *weight* $w_{ij}$:
#
# $$ \text{net}_j = \sum_i w_{ij}\, \text{out}_i . \tag{12} $$
#
# It adds a *bias* $b_j$, and passes the sum through an *activation function* $F$. The paper uses the *sigmoid*,
# a smooth step from 0 to 1:
#
# $$ \text{out}_j = F(\text{net}_j) = \frac{1}{1 + e^{-(\text{net}_j + b_j)}} . \tag{13, 14} $$
#
# The weights set the direction and the steepness of the step, and the bias sets its position. Without $F$,
# any network of such units would be merely a linear function.

# %% tags=["remove-input"]
report.figure(
    diagrams.processing_element(),
    "**Figure 2.** One unit and its sigmoid. Here the signals that it receives are the variables.",
    alt="Weighted inputs enter a sum and then a sigmoid, which rises from zero to one.",
    data={},
)

# %% [markdown]
# (papadrakakis1998-figure-3)=
# ### The layers (Figure 3)
#
# The units stand in *layers*, and each receives the signals of the whole layer before it. The *inputs* are the
# design variables. One *hidden layer* makes smooth steps of them, and the *output layer* combines those steps
# into one prediction for each response. The paper's rule of thumb for the size of the hidden layer is
#
# $$ n_\text{hidden} = n + \tfrac12\,(n + n_\text{out}) , \tag{II} $$
#
# where $n_\text{out}$ is the number of outputs, and we round down. Our truss has two variables and four responses, so it gets five
# hidden units. The rule is only a first guess. For the network below it gives ten, but the paper tries several sizes and takes twelve.

# %% tags=["remove-input"]
report.figure(
    diagrams.full_network([4, 12, 8]),
    "**Figure 3.** The paper's network for its connecting rod, which predicts a volume and seven stresses. "
    "Each line is a weight.",
    alt="Four inputs, twelve hidden units and eight outputs, each layer joined to all of the next.",
    data={},
)

# %% [markdown]
# In PyTorch, `nn.Linear` computes Eq. 12 for a whole layer and adds the biases. The weights start at random
# between −0.5 and 0.5, because units that started alike could stay alike.


# %%
def new_network(inputs, outputs, rng):
    hidden = inputs + (inputs + outputs) // 2  # Eq. II
    first, second = nn.Linear(inputs, hidden), nn.Linear(hidden, outputs)
    for layer in (first, second):
        w = torch.tensor(rng.uniform(-0.5, 0.5, (1 + layer.in_features, layer.out_features)))
        layer.bias.data, layer.weight.data = w[0], w[1:].T
    return nn.Sequential(first, nn.Sigmoid(), second, nn.Sigmoid())


# %% [markdown]
# (papadrakakis1998-figure-5)=
# ### The training set (Figure 5)
#
# We analyse $M$ designs, and call each design with its responses a *pattern*. The network learns from nine tenths of them, the
# *training patterns*. The rest are held back as *test patterns*. The paper calls all $M$ the *training set*, and
# compares three {doc}`sampling plans </notebooks/course/surrogates>`.
#
# - The **uniform set (UT)** is spread evenly between the bounds.
# - The **Gaussian set (GT)** is drawn around the middle of the bounds, where the authors expect the optimum.
#   They recommend this one.
# - The **"optimum" set (OT)** takes designs near the optimum from a finished ES run. It is only a yardstick, since
#   it needs the answer in advance.

# %% tags=["remove-input"]
report.figure(
    diagrams.training_densities(),
    "**Figure 5.** How the Gaussian and the uniform set cover one variable. We assume a standard deviation "
    "of a sixth of the range.",
    alt="A bell curve over the middle of a variable's range, and a flat line over all of it.",
    data={},
)

# %% [markdown]
# A sigmoid is nearly flat far from zero, and its value lies between 0 and 1. So both the inputs and the responses of a pattern must be
# scaled. The inputs $z_i$ run from 0 to 1 over the bounds. Each response $y$ becomes a *target*, which we let run
# from 0.1 to 0.9 between its least and its greatest value in the training patterns:
#
# $$ \text{tar} = 0.1 + 0.8\, \frac{y - y_\min}{y_\max - y_\min} . \tag{III} $$
#
# We call these the *scaled units*. Our truss gets $M = 20$, so there are 18 training patterns and two test patterns.

# %%
rng = np.random.default_rng(0)
Z = np.clip(rng.normal(0.5, 1 / 6, (20, n)), 0, 1)  # a Gaussian set of M = 20
Y = responses(lower + Z * (upper - lower))  # the only analyses before the search
testing, training = np.split(rng.permutation(20), [2])

least, spread = Y[training].min(axis=0), np.ptp(Y[training], axis=0)
Z, T = torch.tensor(Z), torch.tensor(0.1 + 0.8 * (Y - least) / spread)  # Eq. III
net = new_network(n, 4, rng)

# %% [markdown]
# (papadrakakis1998-figure-4)=
# ### Training by back-propagation (Figure 4)
#
# Training is itself an optimization, whose variables are the weights and the biases. For one pattern, output $k$
# misses its target by
#
# $$ \text{err}_k = \text{tar}_k - \text{out}_k , \tag{15} $$
#
# and we want to lower the *loss* $E = \tfrac12 \sum_k \text{err}_k^2$. We do so by {term}`gradient descent`: each
# weight moves by $\Delta w = -\eta\, \partial E / \partial w$. The *learning rate* $\eta$ sets the length of the step.
#
# **The output layer.** The weight $w_{jk}$ from hidden unit $j$ to output $k$ acts on the loss only through
# $\text{net}_k$, and by Eq. 12, $\partial\,\text{net}_k / \partial w_{jk} = \text{out}_j$. Write $\delta_k$ for
# $-\partial E / \partial\,\text{net}_k$. The chain rule then gives
#
# $$ \Delta w_{jk} = \eta\, \delta_k\, \text{out}_j , \tag{16} $$
#
# $$ \delta_k = F'(\text{net}_k)\, \text{err}_k . \tag{17} $$
#
# The derivative of the sigmoid follows from its own value:
#
# $$ F'(\text{net}_k) = \text{out}_k\, (1 - \text{out}_k) . \tag{18} $$
#
# **The hidden layer.** A hidden unit has no target. But it acts on every output $k$ through the weight $w_{jk}$,
# and by Eqs. 12 and 13, $\partial\,\text{net}_k / \partial\,\text{net}_j = w_{jk}\, F'(\text{net}_j)$. The chain rule adds up these paths:
#
# $$ \frac{\partial E}{\partial\,\text{net}_j} = \sum_k \frac{\partial E}{\partial\,\text{net}_k}\, w_{jk}\, F'(\text{net}_j) . $$
#
# Each derivative of $E$ here is minus a $\delta$, so
#
# $$ \delta_j = F'(\text{net}_j) \sum_k \delta_k\, w_{jk} . \tag{20} $$
#
# So the signals flow forwards through the network, and the errors flow backwards. This is
# {term}`back-propagation`. It gives the derivatives with respect to *all* the weights in one backward pass, just as the
# {term}`adjoint method` does for a structure.

# %% tags=["remove-input"]
report.figure(
    diagrams.two_layers(),
    "**Figure 4.** The weight from unit *i* of one layer to unit *j* of the next. Its change is the learning "
    "rate, times the signal at its tail, times the δ at its tip. The paper also indexes the layers, by *q* and *p*.",
    alt="Two layers of units with one connection picked out.",
    data={},
)

# %% [markdown]
# **Momentum.** Plain gradient descent zigzags across a narrow valley of the loss, and creeps along it. So each
# step also repeats a share $\alpha$ of the previous one, the *momentum*. Moves that alternate then cancel, and
# moves that agree add up, to as much as $1 / (1 - \alpha)$ times their length. For the two layers,
#
# $$ \Delta w_{jk} \leftarrow \eta\, \delta_k\, \text{out}_j + \alpha\, \Delta w_{jk} , \tag{19} $$
#
# $$ \Delta w_{ij} \leftarrow \eta\, \delta_j\, z_i + \alpha\, \Delta w_{ij} . \tag{21} $$
#
# A bias is trained like a weight whose signal is always 1.
#
# ### One training step, with numbers
#
# We show the untrained network its first pattern, and work out the gradient by the equations above. Then we let
# PyTorch do it: `backward()` applies the same chain rule, and leaves each derivative in `.grad`.

# %%
z, target = Z[training[0]], T[training[0]]
hidden, out = net[:2](z), net(z)  # the forward pass, Eqs. 12 to 14
delta_out = out * (1 - out) * (target - out)  # Eqs. 15, 17 and 18
handed_back = delta_out @ net[2].weight
delta_hidden = hidden * (1 - hidden) * handed_back  # Eq. 20
by_hand = -torch.outer(delta_hidden, z), -torch.outer(delta_out, hidden)

loss = ((target - out) ** 2).sum() / 2
loss.backward()
by_torch = net[0].weight.grad, net[2].weight.grad

# %% tags=["remove-input"]
o, t, h, back = (v[0].item() for v in (out, target, hidden, handed_back))
d_out, d_hidden, z1 = (v[0].item() for v in (delta_out, delta_hidden, z))
weight, bias = net[0].weight[0].tolist(), net[0].bias[0].item()
total = weight[0] * z1 + weight[1] * z[1].item()
deltas, onward = delta_out.tolist(), net[2].weight[:, 0].tolist()
report.say(
    f"1. **Forwards.** The inputs are {z1:.3f} and {z[1]:.3f}. The first hidden unit has the weights "
    f"{weight[0]:.3f} and {weight[1]:.3f}, and the bias {bias:.3f}. Its weighted sum is {total:.3f}. With the bias that makes {total + bias:.3f}, whose sigmoid "
    f"is {h:.3f}. From all five hidden units, the output for the mass comes to {o:.3f}. Its target is {t:.3f}.\n"
    f"2. **The output's δ** is {o:.3f} × {1 - o:.3f} × ({t:.3f} − {o:.3f}) = {d_out:.4f}.\n"
    f"3. **Backwards.** The four outputs have δ = {listed(deltas, '.4f')}. The weights from the first hidden unit to them "
    f"are {listed(onward, '.4f')}. The four products add up to {back:.4f}, so that unit's δ is "
    f"{h:.3f} × {1 - h:.3f} × ({back:.4f}) = {d_hidden:.5f}.\n"
    "4. **The step.** We take η = 0.5, and there is no previous step to repeat. The weight from that unit to the "
    f"mass changes by 0.5 × ({d_out:.4f}) × {h:.3f} = {0.5 * d_out * h:.4f}. The weight from the diameter to that "
    f"unit changes by 0.5 × ({d_hidden:.5f}) × {z1:.3f} = {0.5 * d_hidden * z1:.5f}.\n\n"
    "For all 30 weights, PyTorch's derivatives agree with ours to round-off."
)

# %% tags=["remove-cell"]
report.headline(
    "For all 30 weights, PyTorch's derivatives agree with ours to round-off.",
    sum(gradient.numel() for gradient in by_torch) == 30,
    *(torch.allclose(a, b, rtol=1e-12, atol=0) for a, b in zip(by_hand, by_torch, strict=True)),
)

# %% [markdown]
# ### The training from scratch
#
# The paper changes the weights after every pattern, which today is called *stochastic gradient descent* (SGD).
# One pass through all the training patterns is an *epoch*. Progress is measured by the root-mean-square error over
# those $N_p$ patterns and all outputs,
#
# $$ e_\text{RMS} = \sqrt{ \frac{1}{N_p\, n_\text{out}} \sum_\text{patterns} \sum_k \text{err}_k^2 } . \tag{22} $$
#
# Both $\eta$ and $\alpha$ start at 0.5. The paper halves $\eta$ when this error oscillates, and raises $\alpha$ to
# 0.99 when its curve is flat. The details are ours. We look every ten epochs, and call the curve flat if the error
# fell by less than 5 %. If the error rose, we also undo those ten epochs and forget the previous step. Once raised,
# $\alpha$ stays at 0.99. We stop after 500 epochs.


# %%
def rms(net, Z, T):  # Eq. 22
    return ((T - net(Z)) ** 2).mean().sqrt().item()


def train(net, Z, T, epochs=500):
    sgd = torch.optim.SGD(net.parameters(), lr=0.5, momentum=0.5)
    settings, history = sgd.param_groups[0], [deepcopy(net)]
    for _ in range(epochs // 10):
        for z, target in 10 * list(zip(Z, T, strict=True)):
            sgd.zero_grad()
            loss = ((target - net(z)) ** 2).sum() / 2
            loss.backward()  # Eqs. 17, 18 and 20
            sgd.step()  # Eqs. 19 and 21
        before, after = rms(history[-1], Z, T), rms(net, Z, T)
        if after > before:  # go back, forget the last step, and take shorter ones
            net.load_state_dict(history[-1].state_dict())
            sgd.state.clear()
            settings["lr"] /= 2
        elif after > 0.95 * before:
            settings["momentum"] = 0.99
        history.append(deepcopy(net))
    return history  # the network after every ten epochs


history = train(net, Z[training], T[training])

# %% [markdown]
# ## The two together
#
# ### Testing, and the correction
#
# An optimum lies on the boundary of the feasible set, where a small error in a stress decides between safe and
# unsafe. The paper therefore moves the limits by the network's error. For each pattern that was held back, take the
# mean relative error of the outputs. The worst of these means is the *maximum testing error*,
#
# $$ e = \max_\text{test patterns}\; \frac{1}{n_\text{out}} \sum_k \frac{|\text{err}_k|}{\max(\text{tar}_k,\, 0.1)} . \tag{IV} $$
#
# The target of a test pattern can lie near zero, so we never divide by less than 0.1. The *correction* then lowers each
# limit by the share $e$, in scaled units. A design passes if, for every output $k$ that is a utilisation,
#
# $$ \text{out}_k \le (1 - e)\, \text{tar}_k^\text{limit} , \tag{V} $$
#
# where $\text{tar}_k^\text{limit}$ is a utilisation of one, scaled by Eq. III.
#
# ```{note}
# Equation V is **our reading** of a rule that the paper gives in words. The paper lowers a limit where the network predicts too
# little, and raises it where it predicts too much. It does not say how to tell which, or in what units $e$ is measured. Most
# literally, one would use physical units, and take each limit's direction from the mean error on the test patterns. We chose Eq. V after that
# reading had failed; {doc}`the page on the claims <claims>` compares them.
# ```
#
# ### ES-NN from scratch
#
# The whole method has five steps, of which we have taken the first two.
#
# 1. Analyse $M$ designs, and scale the patterns.
# 2. Train the network on nine tenths of them.
# 3. Find the error $e$ on the others, and correct the limits.
# 4. Run the evolution strategy on the network's predictions.
# 5. Analyse its best design, which until then is only a *proposal*.
#
# The strategy itself does not change, for we only hand it another function to evaluate designs. This one asks the network, divides the
# utilisations' outputs by $1 - e$, which is the same as Eq. V, and undoes the scaling.

# %%
errors = (T[testing] - net(Z[testing])).abs() / T[testing].clamp(min=0.1)
e = errors.mean(dim=1).max().item()  # Eq. IV


def predictor(net, e):
    def evaluate(X):
        out = net(torch.tensor((X - lower) / (upper - lower))).detach().numpy()
        out[:, 1:] /= 1 - e  # Eq. V
        return least + spread * (out - 0.1) / 0.8  # Eq. III, backwards

    return evaluate


predictors = {"uncorrected": predictor(net, 0), "corrected": predictor(net, e)}
searches = {name: list(evolve(evaluate, deepcopy(rng))) for name, evaluate in predictors.items()}
proposals = {name: search[-1]["best"] for name, search in searches.items()}
checked = {name: responses(x[None])[0] for name, x in proposals.items()}

# %% tags=["remove-input"]
limit = 0.1 + 0.8 * (1 - least) / spread
allowed = least + spread * ((1 - e) * limit - 0.1) / 0.8
report.say(
    f"Our two test patterns give e = {e:.3f}. In scaled units the stress limit is {limit[1]:.3f}, and the correction "
    f"lowers it to (1 − {e:.3f}) × {limit[1]:.3f} = {(1 - e) * limit[1]:.3f}. By Eq. III that is a utilisation of "
    f"{allowed[1]:.3f}. Buckling has another scale, and its limit becomes {allowed[2]:.3f}. So e is not the share by which "
    "the physical limits fall. Since it rests on only two patterns, it also varies widely from run to run."
)

# %% [markdown]
# The slider first shows the network learning, then the correction, and then the search. Watch the dashed line, which
# is where the network puts the boundary of the feasible set.


# %% tags=["remove-input"]
def whole_frames():
    drawing, axes, marks = stage(
        dots="patterns, then parents", rings="offspring", crosses="discarded", dashes="network"
    )
    marks["dots"].set_data(*(lower + Z[training].numpy() * (upper - lower)).T)

    def boundary(evaluate):
        return draw_boundary(axes, truss, lambda X: evaluate(X)[:, 1:])

    for epoch in (30, 50, 100, 200, 500):
        then = history[epoch // 10]
        line, error = boundary(predictor(then, 0)), rms(then, Z[training], T[training])
        yield drawing, f"Training: after {epoch} epochs the RMS error is {error:.3f}."
        line.remove()
    boundary(predictors["corrected"])
    yield drawing, f"Testing: e = {e:.3f}. The correction moves the network's boundary inwards."
    search = searches["corrected"]
    for k in sorted({*range(0, len(search), 2), len(search) - 1}):
        words = f"Searching the network, generation {k + 1} of {len(search)}: "
        yield drawing, f"{words}{place(marks, search[k])} None of them costs an analysis."


report.player(
    whole_frames(),
    "ES-NN on the two-bar truss, with every second generation of the search.",
    alt="The predicted boundary bends into the shape of the true one, and is moved inwards. The parents "
    "then gather a little short of its tip.",
    data={"testing error": report.OneRun(e)},
)

# %% tags=["remove-input"]
ends = {"ES": (plain.n_analyses, responses(generations[-1]["best"][None])[0])}
ends |= {f"ES-NN, {name}": (len(Y) + 1, y) for name, y in checked.items()}
columns = {"analyses": "d", "mass, kg": ".1f", "largest utilisation": ".3f"}
rows = {
    name: dict(zip(columns, map(report.OneRun, (count, y[0], y[1:].max())), strict=True))
    for name, (count, y) in ends.items()
}
report.show("The final designs, analysed exactly", rows, columns)

# %% tags=["remove-cell"]
report.headline(
    "Here the network comes within 2 % of the optimal mass, for less than a fifth of the analyses.",
    checked["uncorrected"][0] < 1.02 * optimum.objective,
    5 * (len(Y) + 1) < plain.n_analyses,
)
report.headline(
    "Its proposal happens to be feasible already, so the correction only adds mass and reserve.",
    checked["corrected"][1:].max() < checked["uncorrected"][1:].max() <= 1,
    checked["corrected"][0] > checked["uncorrected"][0],
)

# %% [markdown]
# Here the network comes within 2 % of the optimal mass, for less than a fifth of the analyses. Its proposal happens to
# be feasible already, so the correction only adds mass and reserve. It is an insurance, which we pay for in every run.

# %% tags=["remove-input"]
grid = np.stack(np.meshgrid(*np.linspace(lower, upper, 300).T)).reshape(2, -1).T
tips = {}
for name, evaluate in predictors.items():
    predicted = evaluate(grid)
    tip = np.where(predicted[:, 1:].max(axis=1) <= 1, predicted[:, 0], np.inf).argmin()
    tips[name] = responses(grid[[tip]])[0, 0]
report.say(
    "Not all the extra mass is due to the network, for both searches stop short of the tip. On a fine grid, the "
    f"uncorrected network's best design has {tips['uncorrected']:.1f} kg, and the corrected one's has {tips['corrected']:.1f} kg."
)

# %% tags=["remove-cell"]
report.headline("both searches stop short", *(checked[k][0] > tips[k] + 0.2 for k in tips))

# %% [markdown]
# ### The same in the package
#
# The package has the strategy as `"es"`, and ES-NN as `"es_nn"`. **A setting such as `patterns` makes `"es_nn"` the method of 1998.** With no settings it runs
# {ref}`a variant of ours <papadrakakis1998-adaptive>`. Here `scaled=True` measures $e$ in scaled units, and `correction="tighten"` only
# lowers the limits. Together they give Eq. V.
#
# The package draws the same random numbers from the same seed. So it should end at our design, with our errors $e_\text{RMS}$ and $e$,
# although its network uses plain loops in place of PyTorch. To see that this comparison is a sharp test, we also change one setting at a time.


# %%
def gap(**changes):
    options = dict(parents=4, tolerance=0.004, patterns=20, scaled=True, correction="tighten")
    run = so.minimize(truss, "es_nn", seed=0, **options | changes)
    theirs = np.r_[run.proposal.x, run.details["rms_error"], run.details["scaled_test_error"]]
    ours = np.r_[proposals["corrected"], rms(net, Z[training], T[training]), e]
    return abs(theirs / ours - 1).max()


plain = so.minimize(truss, "es", seed=0, parents=4, tolerance=0.004)
gaps = {
    "ES": abs(plain.x / generations[-1]["best"] - 1).max(),
    "ES-NN": gap(),
    "ES-NN with Case C": gap(recombination="C"),
    "ES-NN with 400 epochs": gap(epochs=400),
    "ES-NN, uncorrected": gap(correction="none"),
}

# %% tags=["remove-input"]
report.show(
    "The largest relative gap between our results and the package's",
    {name: report.OneRun(value) for name, value in gaps.items()},
    ".0e",
)

# %% tags=["remove-cell"]
theirs = so.minimize(truss, "es_nn", correction="tighten", **small).details
patterns, model = package_network(truss, 0)
model.allowances[1:] = allowances("tighten", theirs["scaled_test_error"], np.zeros(3, bool))
report.headline(
    "The programs agree to round-off, and each change shows at once.",
    max(list(gaps.values())[:2]) < 1e-9,
    np.allclose(model.outputs(patterns), predictors["corrected"](patterns), rtol=1e-9, atol=0),
    plain.details["generations"] == len(generations),
    theirs["generations"] == len(searches["corrected"]),
    min(list(gaps.values())[2:]) > 1e-4,
)
report.headline(
    "a move is by one place in 61 % of cases and by two in 30 %",
    np.allclose(np.exp(-ESNN().poisson) * ESNN().poisson ** np.arange(2), [0.61, 0.3], atol=0.005),
)

# %% [markdown]
# The programs agree to round-off, and each change shows at once.
#
# The package's versions are longer, because they also handle discrete variables, failed analyses and problems with no
# safe design. They are in
# <a href="../../_modules/structopt/methods/es.html">structopt/methods/es.py</a> and
# <a href="../../_modules/structopt/methods/es_nn.html">es_nn.py</a>, and the network is in
# `structopt/surrogates/network.py`.
#
# ## Where it fails, and why
#
# Our bounds were kind to the network, for they kept all the patterns near the optimum. Now we give the truss its original
# bounds, diameters from 30 to 150 mm and heights from 500 to 3500 mm. We make ten runs, each of which draws twenty new patterns.
# The median mass is that of all ten, feasible or not.

# %% tags=["remove-input"]
wide = so.Problem(analyse, two_bar().variables, start=[150, 1800], analyse_many=analyse)
finals, misfits, rows = {}, {}, {}
for bounds, problem in (("narrow", truss), ("wide", wide)):
    for name, correction in (("uncorrected", "none"), ("corrected", "tighten")):
        runs = [
            so.minimize(problem, "es_nn", seed=seed, correction=correction, **small)
            for seed in range(10)
        ]
        finals[bounds, name] = found = [run.proposal for run in runs]
        misfits[bounds] = np.array([run.details["rms_error"] for run in runs])
        rows[f"{bounds} bounds, {name}"] = {
            "feasible runs": report.OneRun(sum(p.feasible for p in found)),
            "median mass, kg": report.OneRun(np.median([p.objective for p in found])),
            "worst utilisation": report.OneRun(max(1 + p.constraints.max() for p in found)),
        }
report.show(
    "Ten runs of ES-NN on the truss", rows, {"median mass, kg": ".1f", "worst utilisation": ".2f"}
)

# %% tags=["remove-input"]
worst = int(np.argmax([p.max_violation for p in finals["wide", "uncorrected"]]))
drawing, axes = report.subplots(size=(6.6, 3.9))
misled = draw_proposal(axes, wide, worst)
report.figure(
    drawing,
    "The worst of the ten uncorrected runs in the wide bounds. Its training stalled at an RMS error of "
    f"{misfits['wide'][worst]:.3f}, where the median run reaches {np.median(misfits['wide']):.3f}. The network takes its "
    f"proposal for feasible, but the true utilisation there is {1 + misled.constraints.max():.2f}.",
    alt="The predicted boundary is nearly straight, and misses the bend of the true one. The proposal lies "
    "far from the patterns, deep among the infeasible designs.",
    data={"design": report.OneRun(misled.x)},
)

# %% tags=["remove-cell"]
count = {key: sum(p.feasible for p in found) for key, found in finals.items()}
report.headline(
    "The correction rescues the near misses, but not the worst run.",
    count["narrow", "uncorrected"] > count["wide", "uncorrected"],
    count["wide", "corrected"] > count["wide", "uncorrected"],
    finals["wide", "corrected"][worst].max_violation > 0.5,
)
fitted = misfits["wide"] < 0.02
report.headline("Training can stall.", misfits["wide"][worst] > 5 * np.median(misfits["wide"]))
report.headline(
    "Even a well-trained network often proposes a design that is a little unsafe.",
    np.mean([not p.feasible for p in finals["wide", "uncorrected"]], where=fitted) > 0.4,
    np.array([p.max_violation for p in finals["wide", "uncorrected"]])[fitted].max() < 0.15,
)

# %% [markdown]
# **Training can stall.** That is what the figure shows. The network is wrong even at its own patterns, which is called
# *underfitting*. The RMS error reveals it at no cost, so look at that error before you search, and train again if it is high.
#
# **The search finds the network's errors.** Even a well-trained network often proposes a design that is a little unsafe.
# Where a network overrates a stress, the design looks unsafe and the
# strategy leaves. Where it underrates one, material can be saved and the strategy stays. So an optimizer seeks out the
# places where the network is wrong in its favour, as it does {ref}`with any surrogate <course-model-errors>`.
#
# **The test looks elsewhere.** The correction rescues the near misses, but not the worst run. The error $e$ is measured
# at two random designs near the middle of the bounds, and says little about the one design that the search selects.
#
# **The network cannot extrapolate.** Its outputs lie between 0 and 1, and the training targets already fill 0.1 to 0.9. So a prediction
# can pass the range of the patterns by only 0.1 / 0.8, an eighth of that range. This matters with many variables. A light design needs
# most of them to be small at once, which a random draw seldom achieves. All patterns may then be far heavier than the optimum, and the
# network cannot even express the optimal mass.
#
# (papadrakakis1998-adaptive)=
# ## Our variant: a network that keeps learning
#
# A network that is trained once must be accurate everywhere, although only the neighbourhood of the optimum matters.
# {cite:t}`lagaros2005` therefore retrain theirs during the search. Our variant takes up that idea, with rules of our own.
#
# | | The method of 1998 | Our variant |
# | --- | --- | --- |
# | Training | Once, on all patterns | In every round, on the analysed designs nearest to the best one |
# | Inputs and outputs | Scaled linearly | Their logarithms, since a stress is nearly a power of the sizes |
# | Model | Sigmoid units, also as outputs | A linear fit, plus a `torch.nn` layer of tanh units for what the fit leaves over; its outputs are unbounded |
# | Fitted by | Gradient descent with momentum | L-BFGS, a gradient method that also estimates the curvature of the loss |
# | Search | Within the bounds | Within a {term}`trust region`, a box around the best design |
# | Guard against errors | One correction, in advance | An analysis of every proposal |
#
# In outline, it analyses a {term}`Latin hypercube` of $3n + 10$ designs, and then repeats these steps up to 30 times.
#
# 1. **Train** the network on the $4n + 10$ analysed designs that are nearest to the best one.
# 2. **Search** it with an evolution strategy, within the trust region.
# 3. **Analyse** the proposal. If it is infeasible, shift the predictions so that they are exact there, lower the broken
#    limits by 30 % of the violation (at most by 3 %), and search again, up to twice.
# 4. **Resize** the region, by a factor of 1.3 if the round found a better design, and of 0.7 otherwise. About $n/2$ random designs
#    within it are analysed for the next training.
#
# The remaining details are in `structopt/methods/es_nn_adaptive.py`.
#
# (papadrakakis1998-figure-1)=
# ## On a real structure (Figure 1)
#
# In the paper's {doc}`shape problems <problems>` the variables move a few *key points* on the outline of a part. Each analysis must
# draw the outline as smooth curves (*splines*) through those points, mesh it with finite elements, and solve for the stresses. The network stands in for all three steps.

# %% tags=["remove-input"]
report.figure(
    diagrams.shape_flowchart(),
    "**Figure 1.** The loop of shape optimization, as we implement it. Only a gradient method, such as "
    "sequential quadratic programming (SQP), needs the sensitivities. An evolution strategy skips them.",
    alt="A loop of splines, mesh, analysis, sensitivities and optimizer.",
    data={},
)

# %% [markdown]
# Here is one run of each method on {ref}`the paper's square plate <papadrakakis1998-figure-8>`. Five variables shape a hole in its
# middle, and we minimize the volume under a limit on the stress. The bounds are ours, and they are wide.
# The strategy takes its default tolerance, $\varepsilon = 0.0001$, so it searches for longer than on the next pages.

# %%
plate = so.problems.get("square_plate_5")
results = {
    "ES": so.minimize(plate, "es"),
    "ES-NN, corrected": so.minimize(plate, "es_nn", patterns=50, scaled=True, correction="tighten"),
    "our variant": so.minimize(plate, "es_nn"),
}

# %% tags=["remove-input"]
rows = {}
for name, result in results.items():
    final = result.proposal or result
    values = {
        "analyses": result.n_analyses,
        "predictions": result.n_predictions,
        "volume, mm³": final.objective,
        "stress / limit": 1 + final.constraints.max(),
    }
    rows[name] = {column: report.OneRun(value) for column, value in values.items()}
report.show(
    "The five-variable plate, seed 0", rows, {"volume, mm³": ".0f", "stress / limit": ".3f"}
)

# %% tags=["remove-cell"]
exact, once, ours = results.values()
report.headline(
    "an optimizer seeks out the places where the network is wrong in its favour",
    once.proposal.objective < exact.objective,
    once.proposal.max_violation > 0.1,
)
report.headline(
    "Our variant matches the plain strategy with less than half of its analyses.",
    ours.proposal.feasible,
    ours.proposal.objective < 1.01 * exact.objective,
    ours.n_analyses < exact.n_analyses / 2,
)

# %% [markdown]
# The network that is trained once proposes the lightest plate, but that plate is badly overstressed, in spite of the correction. Our variant matches
# the plain strategy with less than half of its analyses. One run proves little, so the next pages repeat such runs on all
# six problems.
#
# The table shows `result.proposal`, the exact analysis of the design that the network proposed; for our variant it is the
# best of its proposals. `result.x` is, as always, the best feasible design that was analysed, which may be a mere training
# pattern.
#
# ## Summary
#
# - An evolution strategy recombines and mutates its parents, discards infeasible offspring, and keeps the best. The 1/5
#   rule adapts its step size.
# - A neural network is trained by gradient descent with momentum. Back-propagation supplies the gradient.
# - ES-NN spends its analyses on a training set, and then searches on predictions alone.
# - The search is drawn to the network's errors. The correction covers small ones at a cost in mass, but large ones need
#   narrow bounds or retraining. Always analyse the proposal.
#
# ## Further reading
#
# - {cite:t}`beyer2002` give a long introduction to evolution strategies, with their history and theory.
# - {cite:t}`lagaros2005` retrain the network during the search.
# - The paper takes its rules for the step size from {cite:t}`schwefel1981`, and back-propagation from
#   {cite:t}`rumelhart1986`. We have not read these two books.
