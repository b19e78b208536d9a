# %% [markdown]
# # Your own method
#
# A method is a class with one function, `search`. The package does the rest: it counts the analyses,
# holds the {term}`budget`, keeps the best feasible design and repeats the run over seeds. So a new idea takes
# some twenty lines, and meets its rivals on equal terms. Ours will be the simplest {term}`evolution strategy`.
#
# ## The search
#
# Keep one design, the *parent*. Add normally distributed noise to it, and keep this *child* if it is no worse by
# Deb's {term}`feasibility rules`. (We rank infeasible designs by their largest violation, which every analysis reports.)
# Lengthen the steps after a success and shorten them after a failure, in such a way
# that they hold steady when one step in five succeeds. This is the *one-fifth success rule*.

# %% tags=["remove-cell"]
from structopt import report

report.setup()

# %%
from dataclasses import dataclass

import numpy as np

import structopt as so


def merit(design):
    """Any feasible design beats any infeasible one; a failed analysis comes last."""
    return (0, design.objective) if design.feasible else (1, design.max_violation)


@dataclass(frozen=True, kw_only=True)
class OnePlusOne(so.Method):
    """One parent and one child, with the one-fifth rule."""

    first_step: float = 0.2  # as a share of each variable's range

    def search(self, run):
        problem, step = run.problem, self.first_step
        z = run.sample(1)[0]  # the user's start, or else a random design
        parent = run.analyse(z)
        while step > 1e-6:
            spread = np.maximum(step * (problem.upper - problem.lower), 0.5 * problem.discrete)
            trial = np.clip(z + spread * run.rng.normal(size=len(z)), problem.lower, problem.upper)
            child = run.analyse(trial)
            step = min(step * (1.2 if merit(child) < merit(parent) else 1.2**-0.25), 0.5)
            if merit(child) <= merit(parent):
                z, parent = trial, child
        return "converged"


# %% [markdown]
# The method reaches the problem only through `run`. Four rules come with it.
#
# - **Analyse through `run.analyse`**, or `run.analyse_many` for a population. When the budget is spent, the
#   next call ends the search, so the loop needs no counter.
# - **Draw random numbers from `run.rng`** alone. Then one seed gives one result.
# - **Search in coordinates.** A listed variable's coordinate is its position in the list. `run` rounds and
#   clips them, so this method handles catalogues too. For a method that cannot, set `handles = (so.Real,)`.
# - **Keep the state in `search`**, and only settings in the fields. One object serves many runs.
#
# ## Test it where you know the answer
#
# The nearest point to the origin with $x_1 \ge 1$ is $(1, 0)$, where the objective $x_1^2 + x_2^2$ is 1.

# %%
bowl = so.Problem(lambda x: (x @ x, [1 - x[0]]), [so.Real(-5, 5)] * 2)
result = so.minimize(bowl, OnePlusOne(), seed=0, max_analyses=500)

# %% tags=["remove-input"]
report.show(
    "OnePlusOne on a bowl", {"objective": result.objective, "feasible": result.feasible}, atol=0.1
)

# %% [markdown]
# ## Enter it in the comparison
#
# `compare` races any methods on any problems, built in or your own. It gives each problem the budget that
# it has in {doc}`the book's comparison </book/comparison>`, and measures each run by its gap to the best
# design known. `so.problems.names()` in place of our three would run every built-in problem. Our rivals are
# a {term}`particle swarm <particle swarm optimization>`, `pso`, and the package's default method, `auto`.

# %% tags=["parameters"]
seeds = 5  # runs of each method on each problem

# %%
from structopt.race import compare

problems = ["welded_beam", "ten_bar_truss", "six_storey_frame"]
contest = compare([OnePlusOne(), "pso", "auto"], problems, seeds)

# %% tags=["remove-input"]
contest.show()

# %% tags=["remove-cell"]
ours, swarm, default = (contest.score(problems, m) for m in ("oneplusone", "pso", "auto"))
report.headline(
    "Our method scores no better than the swarm, and both are far behind the default.",
    ours.low <= swarm.high,
    10 * max(ours.high, swarm.high) < default.low,
)

# %% [markdown]
# `print(contest)` gives these results as text, and `contest.show()` lays them out in a notebook.
# The *score* is 1 for a method that has the best design after one analysis, and 0 for one that never comes
# within 10 % of it. *Feasible* and *hits* are shares of the runs, and the *expected analyses* to a hit are
# the {term}`expected running time`, given by formula {eq}`course-ert` of the chapter on fair comparison, or *none* if no run hit. For raw runs and {doc}`your own statistics </notebooks/course/fair_comparison>`,
# `so.run_seeds(problem, OnePlusOne())` returns a row for each seed.
#
# Our method scores no better than the swarm, and both are far behind the default. A likely reason is in the picture of
# {doc}`the first chapter </notebooks/course/design_problem>`: where several {term}`constraints are active <active constraint>`, few
# random steps are both feasible and better, so the rule shrinks the step until the search crawls. A
# {doc}`moderate penalty </notebooks/course/constraints>` in `merit` is the first thing to try.
