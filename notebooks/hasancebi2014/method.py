# %% [markdown]
# # The method
#
# The weight of a frame is a sum of areas times lengths, and needs no analysis. A candidate that is
# heavier than a feasible design that it must beat has lost before anyone asks whether it stands up. That is the idea of the
# **upper-bound rule**, which the paper calls the upper bound strategy (UBS). {cite:t}`hasancebi2014` join
# it to a simple random search, **self-adaptive step-size search** (SASS). They also change that search in
# two ways, and call the result *elitist* SASS, or ESASS.
#
# After this page you will be able to
#
# - decide, without an analysis, that a candidate cannot win;
# - explain how a population can set its own step size;
# - write ESASS in about forty lines, and say when its rule loses something.
#
# Numbered equations have the same numbers in the paper, though we simplify its notation. Those with a letter are ours.

# %%
import numpy as np

import structopt as so
from structopt import report
from structopt.chapters.hasancebi2014 import figures, study
from structopt.problems.course import two_bar

report.setup()

# %% [markdown]
# ## The rule
#
# The members of a frame are collected in $n$ groups, and all members of a group get the same section from a
# {ref}`list <hasancebi2014-list>`. We sort the list by area, so that neighbours in it weigh about the same. A design is
# therefore a vector of whole numbers, the positions of its sections in that list:
#
# $$ \mathbf{v} = (v_1, \dots, v_n) . \tag{1} $$
#
# The search minimizes the *penalized weight* $f$, which is the weight $W$ plus a {term}`penalty` $\phi$ for
# any violated constraints:
#
# $$ f(\mathbf{v}) = W(\mathbf{v}) + \phi(\mathbf{v}) , \tag{2} $$
#
# $$ W(\mathbf{v}) = \sum_{j=1}^{n} \rho\, A(v_j)\, L_j . \tag{3} $$
#
# Here $\rho$ is the density of steel, $A(v_j)$ is the area of the section at position $v_j$, and $L_j$ is
# the total length of the members in group $j$. The paper does not print its penalty. We assume the one of
# {doc}`the chapter on constraints </notebooks/course/constraints>`,
#
# $$ \phi = c\, W \sum_q \max(0, g_q) , \tag{A} $$
#
# where each constraint $g_q$ is a demand over its capacity, less one, and the penalty coefficient is $c = 1$.
# Take care with the letters, which follow the paper. In that chapter $f$ is the bare weight, $\phi$ is the
# penalized one, and $v$ is a violation.
#
# Only $\phi$ needs an analysis, and whatever its form, it is never negative. So $f \ge W$. Suppose that a
# *candidate* $\mathbf{v}'$ was made by changing a *parent* $\mathbf{v}$, whose $f$ we know. Then
#
# $$ W(\mathbf{v}') > f(\mathbf{v}) \;\Rightarrow\; f(\mathbf{v}') > f(\mathbf{v}) . \tag{B} $$
#
# The parent's penalized weight is thus an upper bound on the weight of any candidate that could beat it. The
# rule skips all heavier candidates, and it spares about half of the analyses in the run below. That run chooses
# ten sections for {doc}`the paper's steel frame <frame>` of 135 members, by the search that this page goes on to explain.

# %% tags=["remove-input"]
weights, analysed, run = study.trace_candidates(1200)
report.figure(
    figures.candidates(weights, analysed, run),
    f"One run of ESASS on the paper's frame. Of {len(weights):,} candidates, {run.n_skipped} are skipped. "
    "The black line is not the bound. Each candidate's bound is the f of its own parent, which is not "
    "drawn, so a heavy candidate is still analysed if its parent is worse.",
    alt="A cloud of weights falls towards a staircase of the best so far. Skipped candidates lie "
    "above it, and most of the analysed ones near it are infeasible.",
    data={
        "first population": weights[:25],
        "skipped": report.share([not a for a in analysed[::12]]),
    },
)

# %% tags=["remove-cell"]
report.headline(
    "it spares about half of the analyses in the run below",
    0.4 < run.n_skipped / len(weights) < 0.6,
)

# %% [markdown]
# The rule can only reject heavy candidates. A light one may be unsafe, and it takes an analysis to find out.
#
# ## SASS
#
# A {term}`hill climber <hill climbing>` changes its design at random, and keeps the change if it is an
# improvement. Its difficulty is the size of the step: long steps are needed at first, and short ones near the
# optimum. SASS runs $m$ hill climbers, called *particles*, and reads the step size from how far apart they are.
#
# The particles start at random, and take turns. One turn for each makes a *cycle*. Write $v_{ij}$ for variable
# $j$ of particle $i$. On the turn of particle $i$, we draw two different particles $k$ and $l$ at random, one of
# which may be $i$ itself. Their distance in each variable is the largest step allowed in that variable:
#
# $$ \mathbf{S}_i = (S_{i1}, \dots, S_{in}) , \tag{4} $$
#
# $$ S_{ij} = \lvert v_{kj} - v_{lj} \rvert . \tag{5} $$
#
# The candidate lies a random step away from the particle,
#
# $$ v'_{ij} = v_{ij} + \text{step}_{ij} , \tag{6} $$
#
# $$ \text{step}_{ij} = r_{ij}\, S_{ij} , \tag{7} $$
#
# where each $r_{ij}$ is drawn uniformly between $-1$ and $1$. The candidate replaces particle $i$ if its $f$ is
# lower. Steps are long while the particles are spread out, and shrink as they gather, with no schedule to tune.
#
# ## ESASS
#
# The elitist form changes the search in two ways, and adds the rule.
#
# **It adds noise.** Once all particles agree on a variable, Eq. 5 gives zero, and that variable can never change
# again. So each variable also gets, with the probability $R_p$, a random number from the standard normal
# distribution $N(0, 1)$. We call it the noise:
#
# $$ v'_{ij} = v_{ij} + \text{step}_{ij} + \text{rand}_{ij} , \tag{8} $$
#
# \begin{equation*}
# \text{rand}_{ij} = \begin{cases} N(0, 1) & u_{ij} < R_p \\ 0 & \text{otherwise,} \end{cases} \tag{9}
# \end{equation*}
#
# where $u_{ij}$ is drawn uniformly between 0 and 1. The noise is gentle. Rounded to whole positions, $N(0, 1)$ gives
# no move in 38 % of draws, and a move of one place in 48 %. With $R_p = 0.2$, a frozen variable thus moves in only 12 % of turns.
#
# **It searches around the best design.** Improving a poor particle explores the design space, but rarely gives
# a new best design. So a particle takes its *own step*, Eq. 8, only with the probability $R_s$. Otherwise it takes an
# *elitist step*, whose parent is the best particle (the *elite*). This gives the method its name:
#
# $$ v'_{ij} = v^\text{best}_j + \text{step}_{ij} + \text{rand}_{ij} . \tag{10} $$
#
# Which kind of step pays depends on the problem and on the stage of the search, so $R_s$ is learned. It starts at 0.5, and is kept between 0 and 1. After
# each cycle it moves towards the kind that last improved the best design, and it stays as it is if neither did:
#
# \begin{equation*}
# R_s \leftarrow \begin{cases} R_s + 0.01 & \text{after an own step} \\ R_s - 0.01 & \text{after an elitist step.} \end{cases} \tag{11}
# \end{equation*}
#
# **It applies the upper-bound rule,** Eq. B. The bound comes from the *parent*, but a candidate that passes competes with
# *particle $i$*. In an own step these are the same design, and in an elitist step they usually are not.

# %% tags=["remove-input"]
report.figure(
    figures.method_flowchart(),
    "The steps of ESASS. The long loop is one turn.",
    alt="A loop of stepping, weighing, analysing and replacing, with a short cut for heavy candidates.",
    data={},
)

# %% [markdown]
# The paper is short, and {ref}`leaves several details open <hasancebi2014-unsaid>`. **We assume** that
#
# - $R_p = 0.2$, and $m = 25$ on the frame;
# - a candidate is rounded to whole positions, and clipped to the ends of the list;
# - the candidate of an elitist step competes with particle $i$, as every candidate of SASS does;
# - a new best design counts at once, within the cycle, and the cycle's last improvement decides Eq. 11;
# - the search stops after a fixed number of cycles or analyses;
# - its answer is the lightest *feasible* design analysed, since the best particle may be slightly overloaded.
#
# ## ESASS from scratch
#
# To see the search, we need a problem with two variables. Take the
# {doc}`two-bar truss </notebooks/course/design_problem>` of the first chapter, which must meet limits on stress,
# buckling and sag. Let its tubes come in 61 diameters from 30 to 150 mm, and its height in 61 values from 500 to
# 3500 mm. Positions count from 0.
#
# On this truss we use $c = 2$. With $c = 1$, a thinner tube that is overstressed pays in penalty exactly what it saves in
# weight. Many designs would then tie, and round-off would decide between them.

# %%
truss = two_bar()


def sizes(v):  # the diameter and the height, in mm
    return np.array([30, 500]) + np.array([2, 50]) * v


def weight(v):  # in kg: two tubes with a wall of 4 mm, and no analysis
    diameter, height = sizes(v)
    return 2 * 7.85e-6 * np.pi * diameter * 4 * np.hypot(2000, height)


def limits(v):  # the analysis, which gives the constraints g
    return truss.analyse(sizes(v))[1]


# %% [markdown]
# The search needs `weight`, `limits` and the number of choices for each variable. It draws a cycle's random numbers
# at once. The line with `yield` is no part of the method: it hands out a record of each turn, so that we can look inside.


# %%
def esass(weight, limits, choices, m, cycles, c, R_p=0.2, seed=0):
    def penalized(v):  # Eqs. 2 and A; it also keeps the answer
        nonlocal answer, lightest
        W, violation = weight(v), np.maximum(limits(v), 0).sum()
        if violation == 0 and W < lightest:
            answer, lightest = v.copy(), W
        return W * (1 + c * violation)

    answer, lightest = None, np.inf
    rng, shape = np.random.default_rng(seed), (m, len(choices))
    v = np.floor(rng.random(shape) * choices)
    f = np.array([penalized(particle) for particle in v])
    best, R_s = f.argmin(), 0.5
    for _ in range(cycles):
        k = rng.integers(m, size=m)
        shift = rng.integers(1, m, size=m)  # never 0, so that l differs from k
        pairs = np.column_stack([k, (k + shift) % m])
        rand = rng.standard_normal(shape) * (rng.random(shape) < R_p)  # Eq. 9
        r = rng.uniform(-1, 1, shape)
        own = rng.random(m) < R_s  # an own step where true, else an elitist one
        change = 0
        for i, pair in enumerate(pairs):
            S = abs(v[pair[0]] - v[pair[1]])  # Eq. 5
            parent = i if own[i] else best
            new = np.rint(v[parent] + r[i] * S + rand[i])  # Eqs. 7, 8, 10
            new = np.clip(new, 0, np.array(choices) - 1)
            skipped = weight(new) > f[parent]  # Eq. B
            f_new = np.inf if skipped else penalized(new)

            state = dict(v=v.copy(), f=f.copy(), R_s=R_s, answer=answer)
            step = dict(i=i, pair=pair, parent=parent, S=S, r=r[i], rand=rand[i])
            yield dict(new=new, f_new=f_new, skipped=skipped, **state, **step)

            new_best = f_new < f[best]
            if f_new < f[i]:
                v[i], f[i] = new, f_new
            if new_best:
                best = i
                change = 0.01 if own[i] else -0.01
        R_s = np.clip(R_s + change, 0, 1)  # Eq. 11


turns = list(esass(weight, limits, [61, 61], m=5, cycles=30, c=2))
answer = turns[-1]["answer"]

# %% [markdown]
# ## One cycle, with numbers
#
# These are the five random particles with which that run starts. An infeasible one has an $f$ above its $W$.

# %% tags=["remove-input"]
first = turns[0]
rows = {
    f"particle {i}": {"positions": v.astype(int), "diameter, height (mm)": sizes(v)}
    | {"W (kg)": weight(v), "f (kg)": first["f"][i]}
    for i, v in enumerate(first["v"])
}
report.show("The first population", rows, {"W (kg)": ".1f", "f (kg)": ".1f"})


# %% tags=["remove-input"]
def vector(values, spec=".0f"):
    return "(" + ",\N{NO-BREAK SPACE}".join(format(value + 0.0, spec) for value in values) + ")"


def origin(turn):
    i, parent = turn["i"], turn["parent"]
    return f"Particle {i} steps from " + (
        "itself" if parent == i else f"the best, particle {parent}"
    )


def outcome(turn):
    i, bound, W = turn["i"], turn["f"][turn["parent"]], weight(turn["new"])
    if turn["skipped"]:
        return f"The candidate weighs {W:.1f} kg, above its parent's f of {bound:.1f} kg, and is skipped."
    verdict = "replaces" if turn["f_new"] < turn["f"][i] else "does not replace"
    return (
        f"The candidate weighs {W:.1f} kg, within its parent's f of {bound:.1f} kg, so it is "
        f"analysed. With f = {turn['f_new']:.1f} kg, it {verdict} particle {i}, whose f was "
        f"{turn['f'][i]:.1f} kg."
    )


def in_full(turn):
    step, parent = turn["r"] * turn["S"], turn["v"][turn["parent"]]
    return (
        f"- **{origin(turn)}.** Particles {turn['pair'][0]} and {turn['pair'][1]} are "
        f"**S** = {vector(turn['S'])} positions apart. With **r** = {vector(turn['r'], '.2f')} the step is "
        f"{vector(step, '.1f')}, and the noise is {vector(turn['rand'], '.2g')}. Adding both to "
        f"{vector(parent)}, rounding and clipping gives {vector(turn['new'])}. {outcome(turn)}"
    )


report.say("\n\n".join(map(in_full, turns[:5])))

# %% [markdown]
# ## A whole run, step by step
#
# Move the slider, or use the arrow keys. The first five steps are the turns above, and later ones skip ahead. The
# axes count positions in the two lists, and the view closes in as the particles gather. The box around the parent holds
# every step that Eq. 7 allows, and may be larger than the view. The dashed line joins the designs that weigh as much as the parent's $f$, and a candidate
# above it or to its right is skipped. Where there is no such line, everything in view is light enough.


# %% tags=["remove-input"]
def remark(turn):
    move = turn["new"] - turn["v"][turn["parent"]]
    if (abs(move) > turn["S"]).any():
        return " Only the noise could take it outside the box."
    return "" if move.any() else " It is a copy of its parent, so the analysis is wasted."


noisy = next(t for t in range(31, 149) if "noise" in remark(turns[t]))
last_copy = max(t for t, turn in enumerate(turns) if "copy" in remark(turn))
shown = [0, 1, 2, 3, 4, 10, 19, 30, noisy, last_copy]
report.player(
    (
        (
            figures.one_turn(truss, turns[t], sizes),
            f"Cycle {t // 5 + 1}. {origin(turns[t])}, with S = {vector(turns[t]['S'])}. "
            + outcome(turns[t])
            + remark(turns[t]),
        )
        for t in shown
    ),
    "ESASS on the two-bar truss. The contours give the weight in kg, and the grey designs are infeasible.",
    alt="Five particles gather at the corner of the feasible set, and their steps shrink.",
    data={"f": report.OneRun([turns[t]["f"].min() for t in shown])},
)

# %% tags=["remove-input"]
grid = np.stack(np.meshgrid(range(61), range(61)), axis=-1).reshape(-1, 2)
optimum = min(weight(v) for v in grid[limits(grid).max(axis=1) <= 0])
report.say(
    f"The answer is the design {vector(answer)}, with a diameter of {sizes(answer)[0]:.0f} mm and a "
    f"height of {sizes(answer)[1]:.0f} mm. It weighs {weight(answer):.2f} kg. Trying all {len(grid):,} "
    f"designs shows that the lightest feasible one weighs {optimum:.2f} kg.",
    {"optimum": optimum},
)

# %% [markdown]
# ## The same in the package
#
# The package's `"esass"`, in <a href="../../_modules/structopt/methods/sass.html">structopt/methods/sass.py</a>,
# draws the same random numbers from the same seed. So it should analyse the same designs in the same order. We
# test that on the harder problem, the {doc}`paper's frame <frame>`, with ten groups and 283 sections. A single
# different decision would send the two runs apart.
#
# The runs on this page meet the same designs several times. To save you the wait, we use a copy of
# `so.problems.get("frame_135")` that remembers its answers. The methods still count every analysis.

# %%
frame = study.remembering_frame()
ours = []  # the weight of each design that our code analyses


def frame_weight(v):
    return frame.cost(frame.decode(v))


def frame_limits(v):
    ours.append(frame_weight(v))
    return frame.evaluate_at(v).constraints


on_frame = list(esass(frame_weight, frame_limits, [283] * 10, 25, 40, c=1))
package = so.minimize(frame, "esass", penalty=1, max_candidates=25 + 40 * 25)
assert np.allclose(ours, package.history["objective"])

# %% tags=["remove-input"]
shares = [turn["R_s"] for turn in on_frame]
report.say(
    "The first 25 particles and 40 cycles make 1,025 designs, which are the start of the run in the "
    f"first figure. Both programs analyse {len(ours)} of them, and the weights agree one by one. Both "
    f"skip the other {package.n_skipped}. Eq. 11 acts slowly: in this run the probability of an own "
    f"step stays between {min(shares):.2f} and {max(shares):.2f}."
)

# %% tags=["remove-cell"]
report.headline(
    "which are the start of the run in the first figure",
    np.allclose(ours, run.history["objective"][: len(ours)]),
)

# %% [markdown]
# ## Where it fails, and why
#
# ### The particles can gather too soon
#
# Small steps are taken as a sign that the optimum is near, but they only show that the particles agree. This is
# {term}`premature convergence`. We repeat the run on the truss with 50 seeds, with and without noise. We also try
# a penalty coefficient below {doc}`its threshold </notebooks/course/constraints>`.


# %%
def after_30_and_100_cycles(seed, c=2, R_p=0.2):
    run = list(esass(weight, limits, [61, 61], 5, 100, c, R_p, seed))
    return run[5 * 30 - 1], run[-1]


cases = {"as above": {}, "no noise": {"R_p": 0}, "weak penalty": {"c": 0.2}}
ends = {
    name: [after_30_and_100_cycles(seed, **case) for seed in range(50)]
    for name, case in cases.items()
}


# %% tags=["remove-input"]
def optimal(turn):
    return turn["answer"] is not None and bool(np.isclose(weight(turn["answer"]), optimum))


early, late, unsafe = "optimal, 30 cycles", "optimal, 100 cycles", "best particle infeasible"
rows = {
    name: {
        early: report.percent([optimal(turn) for turn, _ in pairs]),
        late: report.percent([optimal(turn) for _, turn in pairs]),
        unsafe: report.percent([limits(t["v"][t["f"].argmin()]).max() > 0 for _, t in pairs]),
    }
    for name, pairs in ends.items()
}
report.show(
    "The percentage of runs whose answer is optimal, or that end infeasible, with 95 % intervals",
    rows,
    ".0f",
)

# %% tags=["remove-cell"]
report.headline(
    "Without noise, more cycles hardly help",
    rows["no noise"][late].value - rows["no noise"][early].value < 5,
)
report.headline(
    "With noise, the runs go on improving",
    rows["as above"][late].low > max(rows["as above"][early].value, rows["no noise"][late].value),
)
report.headline(
    "With the weak penalty, $c = 0.2$, the particles gather at an infeasible design",
    rows["weak penalty"][unsafe].low > 90,
)
stuck = [t["answer"] for _, t in ends["as above"] if not optimal(t)]
report.headline(
    "a thinner tube and a taller truss at once",
    all(v[0] > answer[0] and v[1] < answer[1] for v in stuck),
    optimal(turns[-1]),
)

# %% [markdown]
# Without noise, more cycles hardly help. A variable on which all five particles agree is frozen, whether its value is good
# or not. With noise, the runs go on improving, but slowly. Those that are stuck lie near the boundary of the feasible set, and
# need a thinner tube and a taller truss at once. The noise seldom moves two variables in the same turn.
#
# With the weak penalty, $c = 0.2$, the particles gather at an infeasible design, because that design has the lowest $f$.
# The search is only as good as the function that it minimizes.
#
# ### It analyses the same design again and again

# %% tags=["remove-input"]
seen = [tuple(v) for v in first["v"]] + [tuple(t["new"]) for t in turns if not t["skipped"]]
repeats = len(seen) - len(set(seen))
report.say(
    f"In our first run on the truss, the rule skips {sum(t['skipped'] for t in turns)} of the "
    f"{len(turns)} candidates. But {repeats} of the {len(seen) - 5} that are analysed had been analysed "
    "before. Once the particles have gathered, a candidate is often a copy of its parent, and a copy is "
    "never heavier than its bound. A dictionary of past analyses would spare them all. Our run on the "
    "frame, with more particles and variables, is too short to suffer from this."
)

# %% tags=["remove-cell"]
report.headline(
    "It analyses the same design again and again",
    repeats > len(seen) / 2,
    len(set(ours)) > 0.99 * len(ours),
)

# %% [markdown]
# ### The order of the list matters
#
# A short step is useful only if neighbours in the list are similar sections. The search suffers when they are not, as in
# {ref}`catalogue order <hasancebi2014-list>`, which sorts them by depth first.
#
# ### The rule can skip a useful candidate
#
# Take a particle of 60 t, while the best design weighs 45 t, and let both be feasible. The candidate of an elitist
# step weighs 50 t. The rule compares 50 t with 45 t and skips it, although it might have replaced the particle of 60 t.
# Eq. B is still true, but it compares the candidate with its parent, and not with the particle that it would replace. To see how often a useful candidate is lost, we go back to the run on the
# frame and analyse the skipped candidates after all. By Eq. B, only those that are lighter than their particle's $f$ need it.

# %%
skipped = [turn for turn in on_frame if turn["skipped"]]
useful = 0
for turn in skipped:
    W, to_beat = frame_weight(turn["new"]), turn["f"][turn["i"]]
    if W < to_beat:
        g = frame.evaluate_at(turn["new"]).constraints
        useful += W * (1 + np.maximum(g, 0).sum()) < to_beat

# %% tags=["remove-input"]
report.say(
    f"Of the {len(skipped)} skipped candidates, {useful} would have replaced their particle.",
    {"useful": report.OneRun(useful)},
)

# %% tags=["remove-cell"]
report.headline("The rule can skip a useful candidate", useful > 0)

# %% [markdown]
# This loss rests on our assumption that such a candidate competes with particle $i$. With `lossless=True`, which is
# our variant and not the paper's, the package takes the bound from the particle that the candidate would replace.
# {doc}`The page on the claims <claims>` measures the difference.
#
# ## One run
#
# The package's SASS and ESASS take `upper_bound=True` or `False`, as do the rivals at the end of this page. The rule needs a problem with a `cost`, the
# function that gives the objective without an analysis. The argument `penalty` is $c$. If you omit it, any feasible design beats
# any infeasible one, which is safer on a problem whose scale is unknown. An infeasible parent then sets no bound.

# %%
result = so.minimize(frame, "esass", max_analyses=1000, penalty=1.0)

# %% tags=["remove-input"]
found = {"weight, t": result.objective, "skipped": result.n_skipped}
report.show(
    "ESASS from a random start",
    {"feasible": result.feasible, "analyses": result.n_analyses}
    | {name: report.OneRun(value) for name, value in found.items()},
    ".4g",
)
printed = report.Comparison("hasancebi2014", "table_1")
report.say(
    f"Its ten sections are {', '.join(result.x)}. This run was stopped after 1,000 analyses. For "
    f"comparison, the paper's ESASS reaches {printed.value(study.WEIGHT, 'ESASS'):g} t after "
    f"{printed.value(study.ANALYSES, 'ESASS'):,.0f} analyses, and its best rival reaches "
    f"{printed.value(study.WEIGHT, 'UEBB-BC'):g} t."
)

# %% [markdown]
# ## Summary
#
# - If the objective is cheap and only the constraints are expensive, weigh a candidate before you analyse it.
# - The rule leaves the path of a search unchanged if its bound comes from the design that the candidate would replace.
# - SASS takes its step size from the distance between two random particles, so the steps shrink as they gather.
# - ESASS adds noise, which keeps the search alive, and elitist steps, which concentrate it near the best design.
#
# ## Further reading
#
# The paper cites these works for the following points.
#
# - {cite:t}`nolle2012` for SASS and its use in engineering design.
# - {cite:t}`kazemzadeh2013` for the upper-bound rule, the frame, and the three big bang methods.
# - {cite:t}`kazemzadeh2014` for ESASS itself.
#
# ## Appendix: the rivals
#
# You need this section only for {doc}`the results <results>`, where the paper's Table 1 compares ESASS with four methods from
# the authors' earlier articles. The paper does not describe them. The formulas and settings here are *recalled*, that is, taken
# from memory and not checked against a source. Each method uses 50 designs per iteration. In the names, U stands for the
# upper-bound rule, M for *modified* and E for *exponential*.
#
# *Big bang-big crunch* (BB-BC) scatters its candidates around the best design, more closely in each iteration $t$.
# With $n_s$ sections in the list and a random number $r$ for each variable,
#
# $$ v'_j = v^\text{best}_j + \operatorname{round}\left( \frac{r\,(n_s - 1)}{4\,t} \right) . \tag{C} $$
#
# The 4 is a tuning constant: with $r = 1$, a step of the first iteration spans a quarter of the list.
#
# | The paper's name | Our name | Random step | The rule compares with |
# | --- | --- | --- | --- |
# | UBB-BC | `bbbc` | $r$ is standard normal | the best design |
# | UMBB-BC | `mbbbc` | $r$ is the cube of a standard normal | the best design |
# | UEBB-BC | `ebbbc` | $r$ is the cube of a unit exponential, of either sign | the best design |
# | UPSO | `pso` | a {term}`particle swarm <particle swarm optimization>` with inertia 0.5 and acceleration coefficients of 1.5 | the particle's own best |
#
# Cubing makes most moves tiny and a few very long, so a candidate tends to change a few groups and keep
# the rest. Late in a run most steps round to zero, so that the same design is drawn again and again;
# with `memory=True` it is analysed only once.
#
# The swarm's equations are in {doc}`the chapter on Rosso et al. </notebooks/rosso2021/method>`
# We assume that its velocities start at zero, and that a particle rebounds from an end of the list at half speed. The source of the three big bang methods is
# <a href="../../_modules/structopt/methods/big_bang.html">structopt/methods/big_bang.py</a>.
