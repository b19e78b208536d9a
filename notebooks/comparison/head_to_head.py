# ---
# jupyter:
#   quick:
#     seeds: 1
#     budget_percent: 3
# ---

# %% [markdown]
# # Every method on every problem
#
# With few analyses, methods that build a local model leave the metaheuristics far behind. (Those are
# the random searches, such as swarms and genetic algorithms.) `auto` has
# the highest score on the small continuous problems, on the frames and on the shell. It also leads on the
# four meshed shapes, but there no method gets far. The cause is the form of their constraint.

# %% tags=["parameters"]
seeds = 10
budget_percent = 100

# %%
from dataclasses import replace

import structopt as so
from structopt import report
from structopt.race import compare, figures, tables
from structopt.race.scores import BUDGETS, GROUPS, SCORE_ATOL

report.setup()
budgets = {name: max(budget * budget_percent // 100, 2) for name, budget in BUDGETS.items()}
groups = {title: names for title, (_, names) in GROUPS.items()}
small, shapes = groups["continuous, small models"], groups["continuous, meshed shapes"]
others = groups["discrete"] + groups["mixed"]


def race(problems):
    """Run every method on some problems; `|` joins the contests."""
    allowed = {name: budgets[name] for name in problems}
    return compare(so.methods.names(), problems, seeds, max_analyses=allowed)


contest = race(small)

# %%
contest |= race(shapes)

# %%
contest |= race(others)

# %% [markdown]
# ## The rules
#
# Each method runs with its default settings, from random starts, on every problem whose kinds of variable
# it handles; {doc}`/book/reference/methods` explains their names. All analyses pass through one counter, finite differences and training sets included. Five
# entrants come from other packages: SciPy's `slsqp`, its `cobyqa`, which fits quadratic models in a {term}`trust region`, and its
# {term}`differential evolution`, `de`; `cmaes`,
# the {term}`CMA-ES` of the package `cma`; and pymoo's genetic algorithm, `pymoo_ga`. They work on variables scaled to the unit cube, with their packages' own handling of constraints,
# and the last three have discrete variables rounded for them. Two defaults are changed: `de` runs to the
# end of the budget with no final polish, and `cobyqa` begins with a radius of a tenth of the cube's side.
#
# No problem offers a gradient here, so `slsqp`, `mma` and `auto` pay for finite differences;
# {doc}`gradients` lifts that rule. And the default of `es_nn` is our variant, which retrains its network as
# it searches, not the method of {doc}`the 1998 paper </book/papadrakakis1998>`.
#
# The sixteen {doc}`problems </book/reference/problems>` fall into four groups. The *small models* are those of Dong 2021 and
# Rosso 2021. The *meshed shapes* are the two rods and the two plates of Papadrakakis 1998. The three steel frames are discrete,
# and the lattice shell of Gantovnik 2003 mixes discrete and continuous variables.

# %% tags=["hide-input"]
rows = {title: {"problems": len(p), "analyses": budgets[p[0]]} for title, p in groups.items()}
report.show("The budgets", rows)

# %% [markdown]
# These budgets are small, as they are when an analysis takes minutes. Except on the shell, they give a population of 50 or 100
# only a few generations, so **this page does not say which method wins a long run**. To see that, raise
# `budget_percent`.
#
# The measures follow those of the COCO benchmarking platform. A design's *gap* is its objective above the
# {doc}`record <records>`, as a share of the record, and only feasible designs count.
#
# - There are seven *targets*, gaps from 10 % down to 0.01 % in equal ratios. A *data profile* is the share
#   of targets met so far, over all runs.
# - We call the profile's mean height the *score*. It is 1 for a method that starts at the optimum, and 0 for
#   one that never comes within 10 %.
# - The *expected analyses* to a target are the {term}`expected running time`: the analyses of all runs, each until it met the
#   target or stopped, divided by the number of runs that met it. Failed runs count too, so this is the cost of restarting until you succeed.
# - *Feasible endings* are the share of runs that end with a feasible design. Brackets in the tables hold 95 % confidence intervals.
#
# ## Data profiles

# %% tags=["remove-input"]
report.figure(
    figures.profiles(contest, groups),
    "Higher is better. Each panel names `auto` and the five best of the others, and the rest "
    "are grey. A named method has the same colour and line in every figure.",
    alt="Four panels of rising curves, one for each kind of problem, with a curve for each method.",
    data=figures.profile_data(contest, groups),
    atol=SCORE_ATOL,
)

# %% tags=["remove-cell"]
leads = {title: contest.ranked(names)[0] == "auto" for title, names in groups.items()}
usual = [leads["continuous, small models"], leads["discrete"], leads["mixed"]]
report.headline(
    "the highest score on the small continuous problems, on the frames and on the shell", *usual
)
report.headline(
    "It scores highest on the small continuous problems, the frames and the shell", *usual
)
report.headline(
    "[scores highest](book/comparison.md) on most of the problems",
    sum(contest.ranked([name])[0] == "auto" for name in budgets) > len(budgets) / 2,
)

# %% [markdown]
# ## Continuous problems
#
# On the small models seven methods stand apart, and all seven use gradients or fit a local model. We count
# `es_nn` among them, and not as a {term}`metaheuristic`, because it retrains its network around the best design. On six
# of those eight problems no metaheuristic gets within 1 % of the record.

# %% tags=["hide-input"]
report.figure(
    figures.nearness(contest, small),
    "How near each method gets on the small models: its median gap at the end of the budget, in "
    "per cent. Darker is nearer, and the best of a column is bold. A 0 is less than 0.01 %, and "
    "*none* means that at least half of the runs found no feasible design.",
    alt="A grid of methods by problems, darkest in its top rows.",
    data={method: contest.score(small, method) for method in contest.ranked(small)},
    atol=SCORE_ATOL,
)

# %% tags=["remove-input"]
tables.show_scores("The eight small models", contest, small)

# %% tags=["remove-input"]
report.figure(
    figures.expected_analyses(contest, small, 0.01, leaders=7),
    "What the seven leaders pay: their expected analyses to come within 1 % of the record, and "
    "in brackets the number of runs that did. *None* means that no run did. The "
    "cheapest of a column is bold.",
    alt="A grid of seven methods by the eight small models, with a count of analyses in each cell.",
    data={method: contest.score(small, method) for method in contest.ranked(small)[:7]},
    atol=SCORE_ATOL,
)

# %% tags=["remove-cell"]
import numpy as np

local = {"auto", "slsqp", "mma", "mam", "emam", "cobyqa", "es_nn"}
scores = {method: contest.score(small, method) for method in contest.ranked(small)}
populations = [method for method in scores if method not in local]
apart = min(scores[m].low for m in local) > 3 * max(scores[m].high for m in populations)
report.headline("methods that build a local model leave the metaheuristics far behind", apart)
report.headline(
    "On six of those eight problems no metaheuristic gets within 1 % of the record.",
    sum(all(contest.gaps(p, m).min() > 0.01 for m in populations) for p in small) == 6,
)
report.headline(
    "| Real sizes, smooth limits | `auto` | `slsqp`, `mma` |",
    list(scores)[:3] == ["auto", "slsqp", "mma"],
)
needs = [(len(so.problems.get(p).variables), contest.expected(p, "auto", 0.01)) for p in small]
report.headline(
    "| 2 to 5, real | 10 to 30 |", *(10 <= count <= 30 for size, count in needs if size <= 5)
)
report.headline(
    "| 10 to 16, real | 40 to 200 |", *(40 <= count <= 200 for size, count in needs if size >= 10)
)

# %% [markdown]
# On the shapes the budget is too small for anyone. Over all four shapes together, even the best method has a
# median gap of several per cent.

# %% tags=["remove-input"]
report.figure(
    figures.nearness(contest, shapes),
    "The median gap on the meshed shapes, in per cent.",
    alt="A grid of methods by the four shapes.",
    data={method: contest.score(shapes, method) for method in contest.ranked(shapes)},
    atol=SCORE_ATOL,
)

# %% tags=["remove-input"]
tables.show_scores("The four meshed shapes", contest, shapes)

# %% tags=["remove-cell"]
scores = {method: contest.score(shapes, method) for method in contest.ranked(shapes)}
top = next(iter(scores))
report.headline("It also leads on the four meshed shapes", top == "auto")
report.headline(
    "Over all four shapes together, even the best method has a median gap of several per cent.",
    3 < min(contest.median_gap(shapes, m) for m in scores) < 10,
)
report.headline(
    "| A maximum of stresses that you cannot split | `auto` | `cobyqa`, `es_nn` |",
    list(scores)[:3] == ["auto", "cobyqa", "es_nn"],
)
report.headline(
    "`slsqp` and `mma` end infeasible in most runs, while `auto` ends feasible in all.",
    *(contest.feasible(shapes, m).value < 0.5 for m in ("slsqp", "mma")),
    contest.feasible(shapes, "auto").value == 1,
)

# %% [markdown]
# ## Discrete and mixed problems
#
# On `frame_135` no rival comes within 25 % of the record. The best of the rest on the frames are `es_nn`, which
# learns a model, and the big bang methods (`bbbc`, `mbbbc` and `ebbbc`), which skip heavy designs without an analysis.
# On the shell `ebbbc` is quicker than `auto` to come within 10 %, but then levels off. Remember that
# `auto` was developed on all four of these problems; {doc}`unseen` has others.

# %% tags=["hide-input"]
report.figure(
    figures.nearness(contest, others),
    "The median gap on the three frames and the shell, in per cent.",
    alt="A grid of methods by the three frames and the shell.",
    data={method: contest.score(others, method) for method in contest.ranked(others)},
    atol=SCORE_ATOL,
)

# %% tags=["remove-input"]
tables.show_scores("The three frames", contest, groups["discrete"])

# %% tags=["remove-cell"]
frames = contest.ranked(groups["discrete"])
report.headline(
    "On `frame_135` no rival comes within 25 % of the record.",
    *(contest.gaps("frame_135", m).min() > 0.25 for m in frames if m != "auto"),
)
report.headline(
    "The best of the rest on the frames are `es_nn`, which learns a model, and the big bang methods",
    set(frames[1:5]) == {"es_nn", "bbbc", "mbbbc", "ebbbc"},
)
report.headline(
    "| Sections from a catalogue | `auto` | `es_nn`, `mbbbc` |",
    frames[:3] == ["auto", "es_nn", "mbbbc"],
)
medians = [
    np.median(contest.progress(p, "auto"), axis=0)
    for p in ("six_storey_frame", "twenty_storey_frame")
]
report.headline(
    "| 10 to 22, listed numbers | 30 to 200 bring it within 2 % |",
    *(curve[:25].min() > 0.02 > curve[:200].min() for curve in medians),
)

# %% tags=["remove-input"]
tables.show_scores("The lattice shell", contest, groups["mixed"])

# %% tags=["remove-cell"]
report.headline(
    "On the shell `ebbbc` is quicker than `auto` to come within 10 %, but then levels off.",
    contest.expected("lattice_shell", "ebbbc", 0.1)
    < contest.expected("lattice_shell", "auto", 0.1),
    np.median(contest.gaps("lattice_shell", "auto"))
    < 0.01
    < np.median(contest.gaps("lattice_shell", "ebbbc")),
)
report.headline(
    "| Discrete and real variables together | `auto` | `ebbbc` |",
    contest.ranked(groups["mixed"])[:2] == ["auto", "ebbbc"],
)

# %% [markdown]
# (comparison-losses)=
# ## Where `auto` loses
#
# Here `auto` meets the best of all the others on each problem, picked after the event. It wins or loses if the
# 95 % intervals of the two scores do not overlap, and otherwise it ties. The gaps are medians at the end of the budget. The first table has the problems
# that {ref}`only its safeguards had seen <comparison-seen>`.

# %% tags=["hide-input"]
unseen = ["sickle", "himmelblau", "supported_beam", *shapes]
tables.show_duels("Problems that the plain search had not seen", contest, unseen)

# %% tags=["hide-input"]
seen = [name for name in budgets if name not in unseen]
tables.show_duels("Problems that auto was developed on", contest, seen)

# %% tags=["remove-cell"]
ours = {p: contest.score([p], "auto") for p in budgets}
rival = {p: contest.score([p], contest.rival(p)) for p in budgets}
report.headline(
    "its lead is clear on all but one of the problems that it was developed on, and slight or absent on the seven others",
    sum(ours[p].low <= rival[p].high for p in seen) == 1,
    *(ours[p].value - rival[p].value < 0.1 for p in unseen),
)
report.headline(
    "It loses on the sickle, where SLSQP is a little quicker.",
    [p for p in budgets if ours[p].high < rival[p].low] == ["sickle"],
)

# %% [markdown]
# So its lead is clear on all but one of the problems that it was developed on, and slight or absent on the
# seven others. That one problem is the shell, where it ties with `ebbbc`.
# It loses on the sickle, where SLSQP is a little quicker.
#
# A gap of *none* means that at least half of the runs found nothing feasible. On `square_plate_10` that happens to
# many methods. It is commonest for those that approach the limits from the infeasible side: over the
# four shapes, `slsqp` and `mma` end infeasible in most runs, while `auto` ends feasible in all.
#
# Why are the shapes so hard? We suspect the constraint. Each shape has one limit on the *largest* stress
# anywhere, and a largest value has a kink wherever it passes from one place to another. A gradient sees only
# the place that governs now. To test that, we give each boundary node its own constraint. The structures and
# their optima stay the same.

# %%
by_node = [so.problems.get(name, pointwise=True) for name in shapes]
smooth = compare(["auto", "slsqp"], by_node, seeds, max_analyses=budgets[shapes[0]])
smooth = replace(smooth, references=contest.references)  # the optima are the same
tables.show_scores("The four shapes with a constraint on each boundary node", smooth, shapes)

# %% tags=["remove-cell"]
report.headline(
    "With the same budget `auto` now ends at the optimum in its median run, and SLSQP gains too.",
    np.median([smooth.gaps(p, "auto") for p in shapes]) < 1e-4,
    smooth.score(shapes, "slsqp").low > scores["slsqp"].high,
)
report.headline(
    "gains more than any choice of method",
    smooth.score(shapes, "auto").low - scores["auto"].high > scores[top].value,
)

# %% [markdown]
# With the same budget `auto` now ends at the optimum in its median run, and SLSQP gains too. The
# lesson is for whoever writes the analysis: **return every constraint, and not their maximum.**
#
# ## What the method itself costs
#
# Here is the processor time outside the analysis, on a continuous and on a discrete problem. A blank
# means that the method cannot search discrete variables. For
# `es_nn` the time is mostly the training and searching of its network. This overhead matters only if an analysis takes
# milliseconds, as ours do: then a method that is far cheaper per step can afford many more steps.

# %% tags=["hide-input"]
timed = ["ten_bar_truss", "six_storey_frame"]
tables.show_overheads(so.methods.names(), timed, budgets[timed[0]])

# %% [markdown]
# ## Enter your own method
#
# `compare` takes any `Method` and any `Problem`. Here pure chance takes on the swarm.


# %%
class Guess(so.Method):
    def search(self, run):
        while True:
            run.analyse(run.sample(1)[0])


compare([Guess(), "pso"], ["supported_beam", "himmelblau"], seeds).show(target=0.1)
