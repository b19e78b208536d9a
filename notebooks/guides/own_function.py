# %% [markdown]
# # Your own function
#
# Anything that you can analyse from Python, you can optimize. It takes a function and a list of
# variables. Here we choose the joists of a timber floor, with a count, a grade, a width from stock and
# a depth that is sawn to order. Then we check the answer, and see what to do when an analysis fails
# or takes minutes.
#
# ## Write the analysis
#
# The floor spans 4.5 m, is 6 m wide and carries 3 kN/m². The grades and prices are made up. We limit the
# bending stress, the deflection, the spacing of the joists, and their depth over their width.
#
# The function
# takes one design and returns the {term}`objective` and a list of {term}`constraints <constraint>`. One call of it is an
# {term}`analysis`. Write each constraint as
# **demand over capacity, less one**: the methods, and the tolerance of feasibility, expect that scale.
# A test such as `stress <= allowable` will not do, because True counts as 1, which means violated.
# And return each constraint by itself, {ref}`not their maximum <comparison-losses>`.

# %%
import structopt as so

SPAN, WIDTH, LOAD = 4500, 6000, 3e-3  # mm, mm, N/mm²
GRADES = {  # allowable stress and modulus in MPa, price per m³
    "standard": (10, 8_000, 380),
    "select": (15, 11_000, 450),
    "laminated": (17, 12_500, 800),
}


def price(count, grade, width, depth):
    volume = width * depth * SPAN / 1e9
    return count * (GRADES[grade][2] * volume + 12)  # 12 to fit each joist


def analyse(count, grade, width, depth):
    allowable, modulus, _ = GRADES[grade]
    spacing = WIDTH / (count - 1)
    stress = LOAD * spacing * SPAN**2 / 8 / (width * depth**2 / 6)
    stiffness = modulus * width * depth**3 / 12
    deflection = 5 * LOAD * spacing * SPAN**4 / (384 * stiffness)
    ratios = [stress / allowable, deflection / (SPAN / 300)]
    ratios += [spacing / 625, depth / (4 * width)]
    return price(count, grade, width, depth), [r - 1 for r in ratios]


# %% [markdown]
# ## List the variables
#
# With `by_name=True`, your functions receive each variable under its name and with its own type: `count`
# is an `int`, and `grade` is `"select"`, never a position in the list. Without it they receive one array,
# `x`, in which whole numbers are floats. Methods take neighbours in a `Choice` for similar designs, so list
# the values in order of size.
#
# `cost` is optional. It tells the methods that the objective can be had without an analysis, and some use
# that to skip designs that are too expensive to win.

# %%
variables = [
    so.Integer(7, 25, "count"),
    so.Choice(list(GRADES), "grade"),
    so.Choice([45, 60, 75, 100], "width", "mm"),
    so.Real(120, 320, "depth", "mm"),
]
limits = ["bending", "deflection", "spacing", "depth to width"]
options = {"name": "floor", "constraint_names": limits, "by_name": True}
floor = so.Problem(analyse, variables, cost=price, **options)

# %% [markdown]
# Try a design whose answer you know before you optimize. Most failed optimizations are wrong analyses.
# One plus a constraint is its {term}`utilisation`, which must not exceed one.

# %%
check = floor.evaluate([13, "select", 60, 200])
utilisations = dict(zip(limits, 1 + check.constraints, strict=True))

# %% tags=["remove-input"]
from structopt import report

report.show("Utilisations of a trial design", utilisations, ".2f")

# %% [markdown]
# ## Optimize
#
# Set the {term}`budget`, the number of analyses that you can afford. The run never spends more, and one {term}`seed` always gives one result.
# With no method named, you get `auto`, which takes any mix of variables. To try
# {doc}`another </book/choosing>`, name it, as in `so.minimize(floor, "pso")`.

# %%
result = so.minimize(floor, seed=0, max_analyses=150)

# %% tags=["remove-input"]
fields = "x objective feasible worst_constraint n_analyses stop_reason".split()
shown = {name: report.OneRun(getattr(result, name)) for name in fields}
report.show("The result", shown)

# %% [markdown]
# **Look at `feasible` first.** If the run met no feasible design, `x` is the least violating one, and
# `worst_constraint` names the limit that it breaks most. `result.to_frame()` gives a pandas
# DataFrame with a row for every analysis: the design, its objective and each constraint.
#
# ## Check the answer
#
# A search proves nothing, so repeat it. If other seeds agree, more analyses will probably not help.
# This small problem also allows a proof: for each count, grade and width, the stress falls as
# $1/\text{depth}^2$ and the deflection as $1/\text{depth}^3$, so one analysis gives the least depth.

# %%
from itertools import product

runs = so.run_seeds(floor, seeds=10, max_analyses=150)

candidates = []
for choice in product(range(7, 26), GRADES, (45, 60, 75, 100)):
    bending, deflection, *_ = 1 + floor.evaluate([*choice, 200]).constraints
    depth = 200 * max(bending ** (1 / 2), deflection ** (1 / 3))
    candidates.append(floor.evaluate([*choice, depth]))
best = min((c for c in candidates if c.feasible), key=lambda c: c.objective)

close = runs["feasible"] & (runs["objective"] < 1.001 * best.objective)

# %% tags=["remove-input"]
found = {
    "optimum": best.x,
    "price": best.objective,
    "share of runs within 0.1 %": report.share(close),
}
report.show("The search against the proof", found, ".3g")

# %% tags=["remove-cell"]
report.headline(
    "so one analysis gives the least depth",
    abs(best.constraints[:2].max()) < 1e-9,
    abs(runs["objective"].min() / best.objective - 1) < 1e-3,
)

# %% [markdown]
# The two numbers in brackets are a 95 % confidence interval of the share, which ten runs leave wide.
#
# ## When an analysis fails
#
# Real solvers fail for some designs: a mesh folds, or an iteration does not converge. Raise
# `so.AnalysisError` then, or return NaN. The analysis is counted, the design ranks last, and the run goes
# on. Never return a large made-up number, which would spoil the methods that fit a {term}`surrogate`. Any other
# exception is taken for a bug, and stops the run with its traceback. The result's `n_failed` counts the
# failed analyses.


# %%
def fragile(**design):
    if design["depth"] > 260:
        raise so.AnalysisError("The solver did not converge.")
    return analyse(**design)


problem = so.Problem(fragile, variables, **options)
survivor = so.minimize(problem, max_analyses=50, start=[9, "select", 60, 300])

# %% tags=["remove-input"]
failed = report.OneRun(survivor.n_failed)
outcome = {"feasible": survivor.feasible, "n_failed": failed}
report.show("A run that starts where the solver fails", outcome)

# %% tags=["remove-cell"]
report.headline(
    "the design ranks last, and the run goes on", survivor.n_failed > 0, survivor.feasible
)

# %% [markdown]
# ## When an analysis takes minutes
#
# To use another program, let `analyse` write its input, call it with `subprocess.run`, and read its
# output. Such a run may last for days, so pass `store=`, a folder that keeps each analysis as it ends.
# Here we imitate a Ctrl-C during the 41st analysis. The folder is a temporary one; yours would be a
# name such as `"runs"`.

# %%
from tempfile import TemporaryDirectory

folder, calls = TemporaryDirectory(), []


def slow(**design):
    calls.append(design)
    if len(calls) == 41:
        raise KeyboardInterrupt
    return analyse(**design)


costly = so.Problem(slow, variables, cost=price, **options)
try:
    so.minimize(costly, max_analyses=150, store=folder.name)
except KeyboardInterrupt:
    table = so.read_store(folder.name)
    so_far = so.best_so_far(folder.name)

# %% [markdown]
# Nothing is lost. `read_store` gives every design with its objective and constraints, and `best_so_far` the best of them.
# Both also work from another process while the run goes on.

# %% tags=["remove-input"]
columns = [*floor.variable_names, "objective", "bending", "deflection", "feasible"]
last = {
    f"analysis {i + 1}": {name: report.OneRun(row[name]) for name in columns}
    for i, row in table.tail(3).iterrows()
}
report.show("The last rows of the stored table, in part", last, ".4g")

# %% [markdown]
# To go on, make the same call again. The method begins anew and is given the stored answers, so it ends
# exactly where the unbroken run above did.

# %% tags=["remove-input"]
before = len(calls)

# %%
resumed = so.minimize(costly, max_analyses=150, store=folder.name)

# %% tags=["remove-input"]
counts = {
    "analyses in the store": len(table),
    "best price among them": so_far.objective,
    "analyses of the second call": len(calls) - before,
    "final price": resumed.objective,
}
shown = {name: report.OneRun(value) for name, value in counts.items()}
report.show("Stopping and going on", shown, ".4g")

# %% tags=["remove-cell"]
folder.cleanup()
report.headline("exactly where the unbroken run above did", resumed.to_dict() == result.to_dict())
report.headline(
    "one analysis more than was missing", len(calls) - before == result.n_analyses - len(table) + 1
)

# %% [markdown]
# The second call made one analysis more than was missing: it analysed a stored design again, to see whether
# the model is still the same. Had you changed the load meanwhile, the run would have warned you and started
# from nothing, leaving the old analyses in the folder. {ref}`That check has limits <changed-model>`.
#
# With `jobs=4`, four workers analyse side by side those designs that do not depend on each other, such as the
# {term}`finite differences <finite difference>` of a gradient or the members of a {term}`population`. The result is the same as with one. Give
# each call of your program a temporary folder of its own, so that the calls cannot overwrite each other's files.
#
# | You want to | Pass |
# | --- | --- |
# | Begin at your present design | `start=[13, "select", 60, 200]` |
# | See a bar with the best value so far | `progress=True` |
# | Stop when it is good enough | `callback=lambda best: best.max_violation <= 1e-6 and best.objective < 450` |
# | Use every core, or a Dask cluster | `jobs=-1`, or `scheduler=ADDRESS` |
# | Store a solver whose answers scatter | `so.Problem(..., noise=1e-3)` |
#
# `so.run_seeds` takes the same arguments. The {doc}`reference </book/reference/interface>` has them all.
