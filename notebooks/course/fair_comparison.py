# ---
# jupyter:
#   quick:
#     seeds: 6
# ---

# %% [markdown]
# # Comparing random methods fairly
#
# A random, or *stochastic*, method gives another answer each time that it runs. So "method A found a lighter
# design than method B" reports a draw from a lottery. In this chapter we race two methods, and find that
# **single runs can crown either**. Then we build the tools that the rest of the book uses to judge
# claims: equal budgets, many seeds, and intervals. You will learn to
#
# - sum up many runs by their median, with a confidence interval from the bootstrap;
# - tell whether the gap between two methods is more than luck;
# - read a convergence curve, and compute an expected running time;
# - spot the usual flaws of a published comparison.
#
# You need the mean and the median of a sample, and {doc}`the previous chapter <constraints>`.

# %% tags=["parameters"]
# The number of runs of each method.
seeds = 40

# %%
import numpy as np

import structopt as so
from structopt import report
from structopt.chapters.course import figures
from structopt.report.drawing import draw_convergence

report.setup()

# %% [markdown]
# ## A race
#
# The rivals are two {term}`metaheuristics <metaheuristic>`, methods that search by random moves and need no
# gradients. One is the particle swarm of {doc}`the previous chapter <constraints>`. The other is the
# {term}`firefly algorithm`, in which each design moves towards all better ones, with some noise. Both
# compare designs by Deb's {term}`feasibility rules`. Both get the same {term}`budget`, 1500 analyses, to
# minimize the cost of the {ref}`welded beam <dong2021-figure-4>`, which that chapter states in full.
#
# A {term}`seed` fixes all the random numbers of a run. `run_seeds` makes one run for each seed, and returns
# a pandas table with a row for each.

# %%
beam, budget = so.problems.get("welded_beam"), 1500
runs = {name: so.run_seeds(beam, name, seeds, max_analyses=budget) for name in ("pso", "firefly")}


def outcomes(table):
    """Return each run's cost. One with no feasible design counts as very bad, never as missing."""
    return np.where(table["feasible"], table["objective"], 100.0)


costs = {name: outcomes(table) for name, table in runs.items()}

# %% tags=["hide-input"]
wins = report.share(costs["pso"] < costs["firefly"])
drawing, axes = report.subplots(size=(6.6, 2.2))
figures.dots(axes, costs, "cost of the best design ($)")
report.figure(
    drawing,
    f"{seeds} runs of each method; the strokes are the medians. Seed by seed, the swarm wins "
    f"{100 * wins.value:.0f} % of the races and the fireflies win the rest.",
    alt="Two overlapping rows of dots, dense near the optimum, with long tails to the right.",
    data={"wins": wins} | {name: report.estimate(values) for name, values in costs.items()},
)

# %% tags=["remove-cell"]
report.headline("single runs can crown either", 0.2 < wins.value < 0.8)
report.headline(
    "The gap between the methods is small beside the scatter within each.",
    *(abs(np.median(costs["pso"]) - np.median(costs["firefly"])) < c.std() for c in costs.values()),
)

# %% [markdown]
# The gap between the methods is small beside the scatter within each. An author who ran each once could
# have published either ranking in good faith.
#
# ## Summing up many runs
#
# The dots have a long tail: a few runs get stuck far from the optimum. Those drag the mean about. The
# best run has another flaw, for it improves with the number of runs, whatever the method. We prefer the
# **median**, the result that one run beats half of the time.
#
# Our median is itself random, since other seeds would give another. The {term}`bootstrap` tells us by how
# much. Let $R$ be the number of runs. Treat them as if they were all that could happen, draw $R$ of them
# *with replacement*, so that a run may be drawn more than once, and take the median. Repeat that many times.
# The middle 95 % of these medians is a {term}`confidence interval`: a range made by a rule that covers the
# true median in about 95 % of such experiments.

# %%
rng = np.random.default_rng(0)
redrawn = np.median(rng.choice(costs["pso"], size=(2000, seeds)), axis=1)
low, high = np.quantile(redrawn, [0.025, 0.975])

# %% tags=["hide-input"]
report.say(
    f"The swarm's median is {np.median(costs['pso']):.3f}, with the interval {low:.3f} to "
    f"{high:.3f}. `report.estimate` does the same for any statistic."
)

# %% [markdown]
# To compare two methods, put an interval on their *difference*: resample the runs of each, and subtract the
# medians. If the interval contains zero, the runs do not tell which is better. If it does not, the difference
# is called **statistically significant**.
#
# We do so for the beam, and for a second benchmark, the lightest {ref}`coil spring <dong2021-figure-2>`.
# Results are in percent above the optimum, so that both problems read alike. The difference is the fireflies'
# median less the swarm's.
#
# ```{admonition} The spring in full
# :class: dropdown
#
# The variables are the wire diameter $d$, from 0.05 to 2 in, the coil diameter $D$, from 0.25 to 1.3 in, and
# the number of active coils $N$, from 2 to 15 and not necessarily whole. We minimize $f = (N + 2)\, D d^2$,
# which is proportional to the weight. Each of four utilisations $1 + g_j$ may be at most 1. Their constants
# contain the load and the material.
#
# | Limit | Utilisation |
# | --- | --- |
# | deflection: the spring must be soft enough | $71785\, d^4 / (D^3 N)$ |
# | shear stress | $\dfrac{4D^2 - dD}{12566\, d^3 (D - d)} + \dfrac{1}{5108\, d^2}$ |
# | surge frequency: it must not resonate | $D^2 N / (140.45\, d)$ |
# | outer diameter | $(D + d) / 1.5$ |
# ```

# %%
spring = so.problems.get("spring")
on_spring = {name: so.run_seeds(spring, name, seeds, max_analyses=budget) for name in runs}
optima = {"beam": 1.724852, "spring": 0.0126652}  # found in the chapter on Dong 2021
rows = {}
for problem, tables in {"beam": runs, "spring": on_spring}.items():
    excess = {name: 100 * (outcomes(t) / optima[problem] - 1) for name, t in tables.items()}
    gap = report.difference(excess["firefly"], excess["pso"], np.median)
    rows[problem] = {name: report.estimate(e) for name, e in excess.items()} | {"difference": gap}
report.show("Median percent above the optimum, with 95 % intervals", rows, ".1f")

# %% tags=["remove-cell"]
report.headline("On the spring the swarm is clearly better", rows["spring"]["difference"].low > 0)
on_beam = rows["beam"]["difference"]
report.headline(
    "On the beam it is probably better, but the interval comes close to zero",
    on_beam.value > 0,
    0 < on_beam.low < on_beam.value / 4,
)

# %% [markdown]
# On the spring the swarm is clearly better, at least with these untuned settings. On the beam it is
# probably better, but the interval comes close to zero: the gain may be large or next to nothing. Had it
# contained zero, that would not show the methods to be equal, only that the runs were too few to tell them apart.
# The width of an interval falls as $1/\sqrt{R}$, so halving it takes four times the runs.
#
# ## The budget is part of the question
#
# A {term}`convergence curve` shows the best feasible objective so far against the analyses spent. Never
# draw it against iterations: one method's iteration may cost five analyses and another's five hundred.
# We add SLSQP, the gradient-based method of {doc}`the first chapter <design_problem>`, from random starts.

# %%
runs["slsqp"] = so.run_seeds(beam, "slsqp", seeds, max_analyses=budget)

# %% tags=["hide-input"]
drawing, axes = report.subplots(size=(6.6, 3.5))
for (name, table), dash in zip(runs.items(), ("-", "--", "-."), strict=True):
    draw_convergence(axes, table, name, linestyle=dash)
axes.set(xscale="log", xlim=(20, budget), ylim=(1.5, 5), ylabel="best feasible cost ($)")
axes.legend()
report.figure(
    drawing,
    "The median run, in a band that holds the middle half of the runs. SLSQP comes from the infeasible "
    "side, so its curve begins at the optimum; it ends where the longest run stopped.",
    alt="SLSQP drops to the optimum within about a hundred analyses. The fireflies lead the swarm "
    "at a few hundred analyses, and the swarm overtakes them near the end.",
    data={name: report.estimate(outcomes(table)) for name, table in runs.items()},
)

# %% tags=["remove-cell"]
from structopt.report.progress import convergence

early, midway, final = (
    {name: np.median(convergence(t["improvements"], [n])) for name, t in runs.items()}
    for n in (120, 400, budget)
)
report.headline(
    "SLSQP drops to the optimum within about a hundred analyses.",
    early["slsqp"] < 1.001 * optima["beam"],
)
report.headline(
    "The fireflies lead in the middle of the race, and the swarm overtakes them.",
    midway["firefly"] < midway["pso"],
    final["pso"] < final["firefly"],
)

# %% [markdown]
# The fireflies lead in the middle of the race, and the swarm overtakes them. Both slow their steps as the
# budget runs out, so to learn what they do with 400 analyses, run them with 400; do not cut this curve.
#
# The larger lesson is the third curve. On a small, smooth problem, a method that uses
# {term}`gradients <gradient>` has finished before the others have begun. An established method that a new one
# is measured against is called a *baseline*. **A comparison is only as good as its strongest baseline.**
#
# ## Fixing the target instead
#
# We fixed the budget and asked for the quality. We can also fix a target, say 5 % above the optimum, and
# ask for the cost. Some runs never get there, and leaving them out would reward a method for failing.
# The {term}`expected running time` (ERT) charges their analyses to the runs that succeed:
#
# $$ \text{ERT} = \frac{\text{analyses of all runs, each until it hits the target or stops}}{\text{number of runs that hit it}} . $$ (course-ert)
#
# It is the mean cost of starting afresh until a run succeeds. The column `improvements` holds what we
# need: the count of analyses and the objective at each new best design.


# %%
def running_time(table, target):
    """Return whether each run hit the target, and the ERT."""
    hit, spent = [], 0
    for steps, total in zip(table["improvements"], table["n_analyses"], strict=True):
        counts = steps[steps[:, 1] <= target, 0]  # the analyses at each best design on target
        hit.append(len(counts) > 0)
        spent += counts[0] if len(counts) else total
    return hit, spent / sum(hit) if any(hit) else np.inf


times = {name: running_time(table, 1.05 * optima["beam"]) for name, table in runs.items()}
shares = {name: report.share(hit) for name, (hit, _) in times.items()}
report.show("Runs that reach 5 % above the optimum, with 95 % intervals", shares, ".0%")

# %% tags=["remove-input"]
ert = {name: time for name, (_, time) in times.items()}
report.say(
    f"The ERT is {ert['pso']:,.0f} analyses for the swarm, {ert['firefly']:,.0f} for the "
    f"fireflies, and {ert['slsqp']:,.0f} for SLSQP."
)

# %% tags=["remove-cell"]
report.show("Expected running times", {name: report.OneRun(time) for name, time in ert.items()})
report.headline(
    "Both metaheuristics need more than ten times the analyses of SLSQP.",
    *(times[name][1] > 10 * times["slsqp"][1] for name in ("pso", "firefly")),
)
report.headline("Their ERT even exceeds the budget", *(times[name][1] > budget for name in costs))

# %% [markdown]
# Both metaheuristics need more than ten times the analyses of SLSQP. Their ERT even exceeds the budget of a
# run, because many runs miss the target.
#
# ## Questions to ask of any comparison
#
# 1. Did all methods solve the same problem, to the same tolerance of feasibility?
# 2. Did they get the same number of analyses, with every analysis counted?
# 3. How many runs were made, and are the failed ones in the table?
# 4. Is the gap larger than its uncertainty?
# 5. Were the rivals tuned with the same care, and was the winner tested on fresh seeds?
# 6. Is there a strong, plain baseline?
#
# We put these to five papers in the chapters ahead. The {doc}`scoreboard </book/scoreboard>` says how we
# judge a printed number against the spread of our own runs.
#
# ## Summary
#
# - One run of a random method says little. Make many, and keep the failed ones in the statistics.
# - Report the median with a confidence interval, and compare two methods by an interval on their difference.
# - Fix either the budget or the target, and count in analyses. The ranking can change with the budget.
# - The expected running time is the cost of reaching a target, with the failed runs paid for.
# - Include the strongest simple baseline. On a smooth problem that is a gradient-based method.
#
# ## Further reading
#
# - Hansen and others, [COCO: Performance assessment](https://arxiv.org/abs/1605.03560) (2016), argue for
#   measuring an optimizer by the evaluations that it needs to reach a target. Their *average runtime* is
#   our ERT.
# - SciPy's [`bootstrap`](https://docs.scipy.org/doc/scipy/reference/generated/scipy.stats.bootstrap.html)
#   offers our interval, the *percentile* method, and two refinements of it.
#
# ## Exercises
#
# ```{exercise} The luck of the best run
# :label: course-best-of
#
# An author reports the best of 30 runs of a new method, beside one run of a rival from the literature.
# Suppose that the two methods are in truth the same, and that no two runs tie. What is the chance that the new
# one wins? And against the rival's best of 10? Answer by hand and give your reasoning, then confirm it by a
# simulation with `rng.random`.
# ```

# %% [markdown]
# ```{solution-start} course-best-of
# :class: dropdown
# ```
#
# Each of the $30 + k$ runs is equally likely to be the best of all, whatever their distribution. So the
# new method wins with probability $30 / (30 + k)$.


# %% tags=["answer"]
def chance_of_winning(k):
    """Return the exact probability, from 0 to 1, of beating the rival's best of `k` runs."""
    ours = 30
    return ours / (ours + k)


# %%
rows = {}
for k in (1, 10):
    won = rng.random((10_000, 30)).min(axis=1) < rng.random((10_000, k)).min(axis=1)
    rows[f"against {k}"] = {"by hand": chance_of_winning(k), "simulated": report.share(won)}
report.show("The chance that the best of 30 wins", rows, ".3f")

# %% tags=["check", "remove-cell"]
from structopt import lab


@lab.check(points=2, prose=1, vary={("best of # runs", "ours = #"): [30, 20, 50, 25, 15]})
def _():
    ours = 30
    ks = np.array([1, 10])
    right = ours / (ours + ks)
    mistakes = {
        "That is the chance that the rival wins.": 1 - right,
        "The duels are not independent: all are against the same runs.": 1
        - (ks / (ks + 1)) ** ours,
        "The methods are the same, but they do not get the same number of tries.": [0.5, 0.5],
    }
    hint = "Pool the runs of both. Is any one of them likelier than another to be the best?"
    lab.expect([chance_of_winning(k) for k in (1, 10)], right, hint, mistakes)


# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise} A method against itself
# :label: course-itself
#
# Split `costs["pso"]` at random into two groups of five runs, leaving the rest aside, and compare their
# means. In 2000 such trials, how often does either group look better than the other by 5 % or more of the
# larger mean? Repeat with groups of twenty. What follows for a paper that reports such a gain?
# ```

# %% [markdown]
# ```{solution-start} course-itself
# :class: dropdown
# ```
#
# Every such "gain" is noise, since both groups come from one method. On this problem a gain of 5 % in the
# mean of five runs is no evidence at all, and with its long tail even twenty runs are too few.


# %% tags=["answer"]
def false_gains(values, size):
    """Return the share of trials, from 0 to 1, that show the task's gain.

    `values`, shape (R,), holds the costs of all runs, and each of the two groups has `size` of them.
    """
    percent = 5
    shuffled = np.random.default_rng(0).permuted(np.tile(values, (2000, 1)), axis=1)
    a, b = shuffled[:, :size].mean(axis=1), shuffled[:, size : 2 * size].mean(axis=1)
    return np.mean(np.minimum(a, b) <= (1 - percent / 100) * np.maximum(a, b))


# %% tags=["remove-input"]
rows = {
    f"groups of {size}": report.OneRun(false_gains(costs["pso"], size))
    for size in (5, min(20, seeds // 2))
}
report.show("Trials with a false gain of 5 % or more", rows, ".0%")

# %% tags=["remove-cell"]
report.headline(
    "is no evidence at all, and with its long tail even twenty runs are too few",
    *(share.value > 0.25 for share in rows.values()),
)


# %% tags=["check", "remove-cell"]
@lab.check(points=2, prose=1, vary={("by # %", "percent = #"): [5, 3, 8, 2, 7]})
def _():
    percent = 5
    values = np.linspace(1.7, 2.3, 40)
    found = false_gains(values.copy(), 4)
    shuffled = np.random.default_rng(1).permuted(np.tile(values, (20_000, 1)), axis=1)
    a, b = shuffled[:, :4].mean(axis=1), shuffled[:, 4:8].mean(axis=1)
    right = np.mean(np.minimum(a, b) <= (1 - percent / 100) * np.maximum(a, b))
    assert found <= 1, "Give the share as a number from 0 to 1."
    assert found not in (0, 1), "All your trials end alike. Shuffle the runs anew for each."
    mistakes = {"Does your test count a gain of either group, or of just one?": right / 2}
    hint = "Take two groups of `size` from the `values` given, and test for the task's gain."
    lab.expect(found, right, hint, mistakes, atol=0.05)


# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise} One long run or several short ones?
# :label: course-restarts
#
# You may spend 1500 analyses on the beam with the fireflies. Is it better to make one run, or to take
# the best of 3 runs of 500 analyses? Repeat that plan `seeds` times, each time with seeds of its own. Compare
# it with `costs["firefly"]` by an interval on the difference of the medians, and look at the worst outcomes
# too.
# ```

# %% [markdown]
# ```{solution-start} course-restarts
# :class: dropdown
# ```
#
# The long run has the better median, and the interval of the difference excludes zero: 500 analyses are
# too few for the fireflies to settle. Restarts guard against a disastrous run, but the worst of our runs
# is a single draw, and we would need far more of them to measure that.


# %% tags=["answer"]
def best_of_restarts(first):
    """Return the best cost in dollars of the short runs, with the seeds first, first + 1 and so on.

    A run that ends with no feasible design counts as 100, as in `outcomes`.
    """
    count, length = 3, 500
    short = [
        so.minimize(beam, "firefly", seed=first + k, max_analyses=length) for k in range(count)
    ]
    return min(run.objective if run.feasible else 100.0 for run in short)


# %%
restarted = np.array([best_of_restarts(first) for first in range(seeds, 4 * seeds, 3)])
gap = report.difference(costs["firefly"], restarted, np.median)

# %% tags=["remove-input"]
plans = {"one of 1500": costs["firefly"], "best of three of 500": restarted}
rows = {
    plan: {"median": report.estimate(found), "worst": report.OneRun(found.max())}
    for plan, found in plans.items()
}
report.show("Cost of the beam, with 95 % intervals", rows | {"difference": {"median": gap}}, ".2f")

# %% tags=["remove-cell"]
report.headline(
    "The long run has the better median, and the interval of the difference excludes zero",
    gap.high < 0,
)


# %% tags=["check", "remove-cell"]
@lab.check(
    points=2,
    prose=2,
    vary={
        ("best of #1 runs of #2", "length = #1, #2"): [
            (3, 500),
            (5, 300),
            (2, 750),
            (4, 375),
            (6, 250),
        ]
    },
)
def _():
    count, length = 3, 500
    found = [best_of_restarts(first) for first in (0, 10)]
    short = [
        [so.minimize(beam, "firefly", seed=first + k, max_analyses=length) for k in range(count)]
        for first in (0, 10)
    ]
    ends = np.array([[run.objective if run.feasible else 100 for run in row] for row in short])
    mistakes = {
        "Your short runs are all alike. Give each its own seed.": ends[:, 0],
        "The designer keeps the best of the short runs, not their mean.": ends.mean(axis=1),
        "The best cost is the lowest.": ends.max(axis=1),
    }
    hint = "Check the method, the seeds, and the number and the budget of the short runs."
    lab.expect(found, ends.min(axis=1), hint, mistakes)


# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise} The winner's curse
# :label: course-curse
#
# Tune the swarm's option `inertia`, the share of its velocity that a particle keeps at the start of a run. Try
# ten evenly spaced values from 0.5 to 0.95, each with the seeds 0, 1 and 2 and 500 analyses of the beam. Pick
# the value with the best mean of `outcomes`. Then run that value, with the same budget, on 30 fresh seeds such
# as `range(100, 130)`. Which of the two means belongs in a paper, and why?
# ```

# %% [markdown]
# ```{solution-start} course-curse
# :class: dropdown
# ```
#
# The winner of ten noisy trials is partly good and partly lucky, and the luck does not come along to new
# seeds. Only the fresh mean is an honest estimate. The same holds for problems: a method tuned on a
# benchmark has to be judged on another.


# %% tags=["answer"]
def tune(inertias, fresh_seeds):
    """Return the best of the `inertias`, its mean cost in the tuning, and its fresh costs.

    The costs are in dollars. The fresh ones are an array, with one for each of `fresh_seeds`.
    """

    def run(inertia, seeds):
        return outcomes(so.run_seeds(beam, "pso", seeds, max_analyses=500, inertia=inertia))

    means = [run(inertia, [0, 1, 2]).mean() for inertia in inertias]
    winner = inertias[np.argmin(means)]
    return winner, min(means), run(winner, fresh_seeds)


# %%
winner, tuned, fresh = tune(np.linspace(0.5, 0.95, 10), range(100, 130))

# %% tags=["remove-input"]
means = {
    "on the seeds that chose it": report.OneRun(tuned),
    "on fresh seeds": report.estimate(fresh, np.mean),
}
report.show("Mean cost with the winning inertia", means, ".2f")

# %% tags=["remove-cell"]
report.headline("the luck does not come along to new seeds", tuned < means["on fresh seeds"].low)


# %% tags=["check", "remove-cell"]
@lab.check(
    points=2, prose=2, vary={("and # analyses", "max_analyses=#"): [500, 400, 600, 300, 440]}
)
def _():
    def run(inertia, seeds):
        ends = [so.minimize(beam, "pso", seed=s, max_analyses=500, inertia=inertia) for s in seeds]
        return np.array([end.objective if end.feasible else 100 for end in ends])

    inertias = np.array([0.5, 0.7, 0.9])
    winner, mean, fresh = tune(inertias, range(100, 103))
    tried = np.array([run(inertia, range(3)) for inertia in inertias])
    means = tried.mean(axis=1)
    mistakes = {
        "The best mean is the lowest.": means.max(),
        "Judge each value by the mean of its runs, not by its best run.": tried.min(),
    }
    lab.expect(mean, means.min(), "Tune with the seeds and the budget of the task.", mistakes)
    best = inertias[means.argmin()]
    lab.expect(winner, best, "Return the winning inertia itself, not its place in the list.")
    mistakes = {"These are the runs that chose the winner, not fresh ones.": tried[means.argmin()]}
    hint = "Run the winner on `fresh_seeds`, with the same budget."
    lab.expect(fresh, run(best, range(100, 103)), hint, mistakes)


# %% [markdown]
# ```{solution-end}
# ```
