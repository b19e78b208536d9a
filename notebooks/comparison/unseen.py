# ---
# jupyter:
#   quick:
#     seeds: 1
#     truss_budget: 20
#     function_budget: 20
# ---

# %% [markdown]
# # Ten more problems
#
# A method tends to look good on the problems that it was developed on. So we wrote ten more, and ran them
# only once the plain search of `auto` was finished. Its safeguards came later and were
# {ref}`checked on these problems <comparison-seen>`, so this page is no blind test of those.
#
# `auto` does well on most of the ten. It has the highest score on eight, mostly by a clear margin, the five trusses among them. On a
# function with many local optima it loses to CMA-ES, and on one with kinks SLSQP is quicker.

# %% tags=["parameters", "hide-input"]
seeds = 10
truss_budget = 400
function_budget = 1000

# %% tags=["hide-input"]
import numpy as np

from structopt import report
from structopt.problems import unseen
from structopt.race import compare, figures, tables
from structopt.race.scores import SCORE_ATOL

report.setup()

# %% [markdown]
# The problems are our own, and are coded in `structopt/problems/unseen.py`. The rivals were also
# chosen before any run: local methods, and metaheuristics from the papers and from other packages. Those
# that need real variables, `slsqp` and `emam`, do not run on a problem with discrete ones. The
# measures are those of {doc}`head_to_head`, with gaps taken from the best design that any run found.
#
# ## Trusses
#
# Each truss is to be as light as possible under two load cases, with limits on stress, buckling and displacement.
#
# | Problem | Structure | Variables |
# |---|---|---|
# | mast | a tapered space truss of 60 bars | 15 real areas |
# | bridge | a cross-braced plane truss of 31 bars | 16 real areas |
# | listed mast, listed bridge | the same | each area one of 32 |
# | shaped bridge | the bridge, with its upper chord free to move | 4 listed areas and 4 real heights |
#
# ```{dropdown} The trusses in full
# The steel has Young's modulus $E = 210$ GPa and a density of 7,850 kg/m³. A bar of area $A$ and length $L$ is
# a tube with the second moment of area $A^2$. Its stress may be 160 MPa in tension, and in compression the lesser of that
# and Euler's $\pi^2 E A / L^2$. A real area lies between 100 and 8,000 mm². The 32 listed areas
# span that range in equal ratios, rounded to 10 mm².
#
# **The mast** has three pinned legs and five storeys of 3 m. The nodes of level $k = 0, \dots, 5$ lie on a
# circle of radius $2 - 0.25\,k$ m, 120° apart, the first on the $x$ axis. Each storey has three groups: its
# legs, the crossed diagonals of its faces, and the ring at its top. The first load case puts the force
# $(60, 20, -80)$ kN on the first node of the top. The second puts $(0, -25, -40)$ kN on the other two nodes of the top,
# and on the first nodes of levels 3 and 4. No node may move by more than 40 mm along any axis.
#
# **The bridge** has six bays, each 4 m long and 3 m deep, with posts and crossed diagonals. It rests on a pin at its left
# end and a roller at its right. Bars that mirror each other about midspan share an area. The first load case
# puts 90 kN downwards on each of the five inner nodes of the lower chord. The second puts $(15, -150)$ kN on the two of
# them at the left. No node may move by more than 30 mm along either axis.
#
# **The shaped bridge** has one area each for its posts, lower chord, upper chord and diagonals. It stays symmetric, and
# the nodes of its upper chord may stand 0.5 to 6 m high.
# ```

# %%
rivals = ["auto", "slsqp", "emam", "ebbbc", "es", "cmaes", "de"]
trusses = compare(rivals, unseen.trusses(), seeds, max_analyses=truss_budget)
tables.show_duels(f"Trusses, {truss_budget} analyses", trusses, list(trusses.runs))

# %% tags=["hide-input"]
groups = {
    "continuous": ["mast", "bridge"],
    "discrete": ["listed mast", "listed bridge"],
    "mixed": ["shaped bridge"],
}
report.figure(
    figures.profiles(trusses, groups),
    "Data profiles on the new trusses. A curve that cannot be seen lies on the horizontal axis.",
    alt="Three panels of rising curves, for continuous, discrete and mixed trusses.",
    data=figures.profile_data(trusses, groups),
    atol=SCORE_ATOL,
)

# %% [markdown]
# The lead carries over. Sizing a truss under separate, smooth limits is just what the logarithms
# suit. With listed areas no rival comes near in this budget, so there the best design is one of
# `auto`'s own, and its small gap shows only that its runs agree. An outside check is the best
# design with real areas, which listed areas should not be able to beat:

# %% tags=["hide-input"]
rows = {}
for name in groups["continuous"]:
    listed = [run["objective"] for run in trusses.runs[f"listed {name}"]["auto"]]
    rows[name] = {
        "best with real areas": report.OneRun(trusses.references[name]),
        "median of auto with listed areas": report.OneRun(np.median(listed)),
    }
report.show("Weights, kg", rows, ".0f")

# %% tags=["remove-cell"]
report.headline(
    "With listed areas no rival comes near in this budget",
    *(
        np.median(trusses.gaps(p, m)) > 0.1
        for p in groups["discrete"]
        for m in trusses.runs[p]
        if m != "auto"
    ),
)
report.headline(
    "which listed areas should not be able to beat",
    *(trusses.references[f"listed {p}"] > trusses.references[p] for p in groups["continuous"]),
)
report.headline(
    "| 10 to 16, real | 40 to 200 |",
    *(40 <= trusses.expected(p, "auto", 0.01) <= 200 for p in groups["continuous"]),
)

# %% [markdown]
# With listed areas `auto` ends within a few per cent of that bound, so little is left to gain.
#
# ## Test functions
#
# These are not structures. Each is meant to defeat something that `auto` relies on.
#
# | Problem | Variables | The difficulty |
# |---|---|---|
# | narrow valley | 8 real | curvatures 10,000 times apart, along no axis |
# | kinks | 6 real | no gradient at the optimum, nor along the creases that lead to it |
# | hills | 5 real | thousands of local optima in a shallow bowl |
# | islands | 4 real | a feasible region in many separate pieces |
# | shuffled | 5 integers | the order of the values is scrambled |
#
# ```{dropdown} The functions in full
# Each is to be minimized, and has the least value 1. The $n$ real variables $x_i$ lie between $-5$ and $5$. The first
# three functions are written in coordinates $\mathbf{y}$ that are shifted and reflected, so that neither the centre nor
# the axes are of any help. With $d_i = x_i - 2 \sin(i + 1)$ and $m_i = \cos i$ for $i = 1, \dots, n$, these are
# $\mathbf{y} = \mathbf{d} - 2\,\mathbf{m}\,(\mathbf{m}^\top \mathbf{d}) / (\mathbf{m}^\top \mathbf{m})$.
#
# | Problem | Objective |
# |---|---|
# | narrow valley | $1 + \sum_i 10^{4 (i - 1) / 7} \, y_i^2$ |
# | kinks | $1 + \max_i \lvert y_i \rvert + 0.1 \sum_i \lvert y_i \rvert$ |
# | hills | $1 + \sum_i (0.3\, y_i^2 + 2 \sin^2 2 y_i)$ |
# | islands | $1 + \sum_i y_i^2$ with $y_i = x_i - 1.3$, subject to $\frac14 \sum_i \cos 3 y_i \ge 0.8$ |
# | shuffled | $1 + \sum_i y_i^2 + \sum_{i < 5} \lvert y_{i+1} - y_i \rvert$ with $y_i = \big((7 x_i + 3) \bmod 17\big) - 8$ and $x_i = 0, \dots, 16$ |
# ```

# %%
rivals = ["auto", "slsqp", "ebbbc", "pso", "cmaes", "de"]
functions = compare(rivals, unseen.functions(), seeds, max_analyses=function_budget)
tables.show_duels(f"Functions, {function_budget:,} analyses", functions, list(functions.runs))

# %% tags=["hide-input"]
groups = {name: [name] for name in functions.runs}
report.figure(
    figures.profiles(functions, groups),
    "Data profiles on the new test functions.",
    alt="Five panels of rising curves, one for each function.",
    data=figures.profile_data(functions, groups),
    atol=SCORE_ATOL,
)

# %% tags=["remove-cell"]
both = trusses | functions
first = [p for p in both.runs if both.ranked([p])[0] == "auto"]
clear = [p for p in first if both.score([p], "auto").low > both.score([p], both.rival(p)).high]
report.headline(
    "It has the highest score on eight, mostly by a clear margin, the five trusses among them.",
    len(first) == 8,
    len(clear) >= 5,
    set(trusses.runs) <= set(clear),
)
report.headline("on eight of ten further problems", len(first) == 8, len(both.runs) == 10)
report.headline("on one with kinks SLSQP is quicker", functions.ranked(["kinks"])[0] == "slsqp")
loses = functions.score(["hills"], "auto").high < functions.score(["hills"], "cmaes").low
report.headline("function with many local optima it loses to CMA-ES", loses)
report.headline("it loses to CMA-ES on a function with many local optima", loses)
report.headline(
    "| Many local optima, and cheap analyses | `cmaes` |", functions.ranked(["hills"])[0] == "cmaes"
)
report.headline(
    "On the hills the median run of `auto` ends at more than twice the least value.",
    np.median(functions.gaps("hills", "auto")) > 1,
)
report.headline(
    "finds its bottom in some of its runs",
    1 < np.sum(functions.gaps("hills", "cmaes") <= 0.01) < seeds,
)
report.headline(
    "On the kinks the median runs of both `auto` and SLSQP end at the optimum",
    *(np.median(functions.gaps("kinks", m)) < 1e-4 for m in ("auto", "slsqp")),
)

# %% [markdown]
# On the hills the median run of `auto` ends at more than twice the least value. The likely reason is that it
# descends exactly into one hollow after another. CMA-ES averages over the hollows, sees the bowl, and
# finds its bottom in some of its runs, although its median run misses it too.
#
# On the kinks the median runs of both `auto` and SLSQP end at the optimum, and SLSQP gets there sooner. Kinks in a
# constraint are another matter: they hold both methods back on {ref}`the shapes <comparison-losses>`.
