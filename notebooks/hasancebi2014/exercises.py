# %% [markdown]
# # Exercises
#
# The lab runs from a hand calculation, through the heart of the method, to a small research question.

# %%
import numpy as np

import structopt as so
from structopt import report
from structopt.mechanics import w_shapes

report.setup()
problem = so.problems.get("frame_135")
shapes = w_shapes("m")  # shapes.names lists the sections, by area
esass = "W8X28 W36X160 W18X60 W14X53 W14X22 W16X31 W18X40 W8X24 W6X15 W16X50".split()

# %% [markdown]
# ```{exercise} The rule by hand
# :label: hasancebi2014-by-hand
#
# The upper-bound rule analyses a candidate only if its weight $W$ does not exceed its parent's
# penalized weight, $f = W (1 + c \sum_q \max(0, g_q))$. Take the penalty coefficient $c = 1$.
#
# The parent is the printed ESASS design, `esass` above, which weighs 44.34 t in our model. Its only violations are two
# drifts, 12.9 % and 0.3 % over the limit. A candidate changes the 110 m of beams on floor 1 from W14X22 (41.9 cm²) to
# W21X44 (83.9 cm²). Steel weighs 7.85 t/m³. Find the parent's penalized weight, the candidate's weight, and the
# largest area of these beams for which a candidate would be analysed.
#
# Is this candidate analysed? Why does the rule not simply skip every candidate that is heavier than its parent?
# ```

# %% [markdown]
# ```{solution-start} hasancebi2014-by-hand
# :class: dropdown
# ```
#
# The parent has $f = 44.34 \times 1.132 = 50.2$ t. Each cm² of these beams weighs 0.0864 t, so the
# candidate weighs $44.34 + 42.0 \times 0.0864 = 47.97$ t. It is heavier than its parent, yet it is
# analysed, since it may cure the violations and so have the lower $f$. The largest area is
# $41.9 + 5.85 / 0.0864 \approx 110$ cm².


# %% tags=["answer"]
def rule_by_hand():
    """Return the parent's penalized weight (t), the candidate's weight (t) and the area (cm²)."""
    c, area = 1, 83.9
    bound = 44.34 * (1 + c * (0.129 + 0.003))
    per_area = 7.85 * 110 * 1e-4  # t for each cm²
    return bound, 44.34 + (area - 41.9) * per_area, 41.9 + (bound - 44.34) / per_area


# %% tags=["remove-input"]
bound, child, largest = rule_by_hand()
found = {"parent's f, t": bound, "candidate's W, t": child, "largest area, cm²": largest}
report.show("The rule by hand", found, ".4g")

# %% tags=["remove-cell"]
parent = problem.evaluate(esass)
report.headline(
    "It is heavier than its parent, yet it is analysed",
    parent.objective < child < bound,
    abs(problem.cost([*esass[:4], "W21X44", *esass[5:]]) - child) < 0.01,
)
report.headline("weighs 44.34 t in our model", round(parent.objective, 2) == 44.34)
report.headline(
    "two drifts, 12.9 % and 0.3 % over the limit",
    sorted(np.round(100 * parent.constraints[parent.constraints > 0], 1)) == [0.3, 12.9],
)

# %% tags=["check", "remove-cell"]
from structopt import lab


@lab.check(
    points=2,
    prose=1,
    vary={
        ("$c = #$", "c, area = #"): [1, 2, 0.5, 1.5, 0.8],
        ("#1 (#2 cm²)", "#2"): [
            ("W21X44", 83.9),
            ("W18X35", 66.5),
            ("W21X50", 94.8),
            ("W24X62", 117.4),
        ],
    },
)
def _():
    c, area = 1, 83.9
    bound, child, largest = rule_by_hand()
    extra, per_area = 44.34 * c * 0.132, 0.08635
    mistakes = {
        "The penalty sums all the violations.": 44.34 * (1 + c * 0.129),
        "A violation of 12.9 % is g = 0.129.": 44.34 * (1 + c * 13.2),
        "Add the weight to the penalty.": extra,
    }
    lab.expect(bound, 44.34 + extra, "Look again at the parent's f, and at c.", mistakes)
    mistakes = {"The new beams replace the old ones.": 44.34 + area * per_area}
    hint = "The candidate's weight is off. Convert the areas to m²."
    lab.expect(child, 44.34 + (area - 41.9) * per_area, hint, mistakes)
    mistakes = {"That is only the increase in area.": extra / per_area}
    hint = "At the largest area, the candidate weighs as much as the bound."
    lab.expect(largest, 41.9 + extra / per_area, hint, mistakes, rtol=5e-3)


# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise} Write the step and the rule
# :label: hasancebi2014-step
#
# The cell below holds the bookkeeping of {doc}`ESASS <method>`, for the ten-bar truss with 127 areas in
# stock. A design is a vector of positions in that list, from 0 to 126. Write the two functions that it calls.
#
# 1. `candidate` takes a step from the parent. In each variable the step is $r$ times the distance between two
#    particles, plus the noise. The result is rounded to the nearest position, and clipped to the ends of the list.
# 2. `penalized` returns $f = W (1 + c \sum_q \max(0, g_q))$, with $c = 1$. But if the weight $W$ exceeds the
#    `bound`, it returns infinity *without an analysis*.
#
# Then `search(candidate, penalized)` should take the very path of the package's `"esass"`. Run it. What share of its
# 600 designs is analysed? Run it again with `noise_rate=0`, for a few seeds, and explain the difference in weight.
# ```

# %%
truss, areas = so.problems.get("ten_bar_truss"), np.arange(1, 128) / 10  # in²


def search(candidate, penalized, noise_rate=0.2, m=6, cycles=99, seed=0):
    """Return the lowest penalized weight (lb), and the list of the designs analysed."""
    rng, analysed = np.random.default_rng(seed), []

    def weight(v):
        return truss.cost(areas[v.astype(int)])

    def limits(v):
        analysed.append(areas[v.astype(int)])
        return truss.analyse(analysed[-1])[1]

    v = np.floor(rng.random((m, 10)) * 127)
    f = np.array([penalized(particle, np.inf, weight, limits) for particle in v])
    best, R_s = f.argmin(), 0.5
    for _ in range(cycles):
        first = rng.integers(m, size=m)
        second = (first + rng.integers(1, m, size=m)) % m
        noise = rng.standard_normal(v.shape) * (rng.random(v.shape) < noise_rate)
        r, own, change = rng.uniform(-1, 1, v.shape), rng.random(m) < R_s, 0
        for i in range(m):
            parent = i if own[i] else best
            new = candidate(v[parent].copy(), v[first[i]], v[second[i]], r[i], noise[i])
            f_new = penalized(new, f[parent], weight, limits)
            if f_new < f[best]:
                best, change = i, 0.01 if own[i] else -0.01
            if f_new < f[i]:
                v[i], f[i] = new, f_new
        R_s = np.clip(R_s + change, 0, 1)
    return f[best], analysed


# %% [markdown]
# ```{solution-start} hasancebi2014-step
# :class: dropdown
# ```
#
# The rule spares about a third of the analyses. Without noise the search tends to end heavier. Once the
# particles agree on a variable, their distance in it is zero, so that variable can never change again. With only six
# particles this happens early.


# %% tags=["answer"]
def candidate(parent, first, second, r, noise):
    """Return the candidate's positions, shape (10,): whole numbers from 0 to 126.

    All arguments have the shape (10,). `first` and `second` are the two particles whose
    distance sets the step, and `r` holds random numbers between -1 and 1.
    """
    return np.clip(np.rint(parent + r * abs(first - second) + noise), 0, 126)


def penalized(v, bound, weight, limits):
    """Return the penalized weight of the design `v`, or np.inf if the rule skips it.

    `weight(v)` gives W for free. `limits(v)` is an analysis, and gives the array of all g.
    """
    c = 1
    if weight(v) > bound:
        return np.inf
    return weight(v) * (1 + c * np.maximum(limits(v), 0).sum())


# %%
rows = {}
for noise_rate in (0.2, 0):
    runs = [search(candidate, penalized, noise_rate, seed=seed) for seed in range(10)]
    rows["with noise" if noise_rate else "without"] = {
        "f, lb": report.estimate([f for f, _ in runs]),
        "analysed, %": report.estimate([100 * len(designs) / 600 for _, designs in runs]),
    }
report.show("Medians of ten runs, with 95 % intervals", rows, ".0f")

# %% tags=["remove-cell"]
noisy, quiet = rows.values()
report.headline(
    "The rule spares about a third of the analyses.", 60 < noisy["analysed, %"].value < 73
)
report.headline(
    "Without noise the search tends to end heavier.", quiet["f, lb"].value > noisy["f, lb"].high
)


# %% tags=["check", "remove-cell"]
@lab.check(points=4, prose=1, vary={("c = #",): [1, 2, 1.5, 3, 2.5]})
def _():
    def step(*numbers):
        return candidate(*(np.full(10, float(number)) for number in numbers))

    c = 1
    ten = np.ones(10)
    mistakes = {"candidate: a distance is never negative.": 40 * ten}
    hint = "candidate: the step is r times the distance between the two particles."
    lab.expect(step(50, 10, 30, 0.5, 0), 60 * ten, hint, mistakes)
    mistakes = {"candidate: round to the nearest position.": 61 * ten}
    hint = "candidate: add the noise to the step, and round the sum."
    lab.expect(step(50, 10, 30, 0.52, 1.3), 62 * ten, hint, mistakes)
    for r, end in {1: 126, -1: 0}.items():
        lab.expect(step(60, 0, 100, r, 0), end * ten, "candidate: stay within the list.")

    calls = []

    def rated(bound):
        calls.clear()
        return penalized(ten, bound, lambda v: 80.0, lambda v: calls.append(v) or g.copy())

    g = np.array([0.2, -0.6, 0.1])
    mistakes = {
        "penalized: a constraint that is met adds nothing.": 80 * (1 + c * g.sum()),
        "penalized: the penalty grows with the weight.": 80 + c * 0.3,
        "penalized: sum all the violations.": 80 * (1 + c * 0.2),
        "penalized: the bound applies to W, not to f.": np.inf,
    }
    lab.expect(rated(81), 80 * (1 + c * 0.3), "penalized: check the formula, and c.", mistakes)
    assert len(calls) == 1, "penalized: each call of limits is an analysis, and one is enough."
    assert rated(79) == np.inf and not calls, "penalized: skip a heavy design before its analysis."
    assert rated(80) < np.inf, "penalized: a weight that equals the bound does not exceed it."

    def logged(x):
        theirs.append(x.copy())
        return truss.analyse(x)

    theirs, ours = [], search(candidate, penalized, cycles=19)[1]
    stock = so.Problem(logged, [so.Choice(areas)] * 10, truss.cost)
    so.minimize(stock, "esass", particles=6, penalty=c, max_candidates=120)
    same = len(ours) == len(theirs) and np.allclose(ours, theirs)
    assert same, "search analyses other designs than the package. Is it still as it was given?"


# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise} Repair the printed design
# :label: hasancebi2014-repair
#
# The first four of the ten groups in `esass` are columns. Give one of these four another section
# from `shapes.names`, so that no utilisation, $1 + g$, exceeds 1.00. Find the lightest such design.
#
# There are 1,128 designs to choose from. `problem.cost(x)` weighs one for free, and `evaluate(x).constraints`
# takes an analysis. In which order should you try them, so that you can stop early and still be sure?
# Which group has changed, and why does that help?
# ```

# %% [markdown]
# ```{solution-start} hasancebi2014-repair
# :class: dropdown
# ```
#
# Try them from the lightest upwards. The first acceptable one is the answer, and the upper-bound rule
# disposes of all the rest. Stiffer inner columns cure the drift for less than 2 t.


# %% tags=["answer"]
def repair(evaluate):
    """Return the repaired design, a list of ten section names.

    Analyse only through `evaluate`, which works as `problem.evaluate` does, but may count.
    """
    designs = [[*esass[:g], name, *esass[g + 1 :]] for g in range(4) for name in shapes.names]
    for design in sorted(designs, key=problem.cost):
        if design != esass and 1 + evaluate(design).constraints.max() <= 1.00:
            return design


# %% tags=["remove-input"]
tried = []
repaired = repair(lambda x: tried.append(x) or problem.evaluate(x))
(group,) = (g for g in range(10) if repaired[g] != esass[g])
report.show(
    "The lightest repair",
    {
        "group": problem.variable_names[group],
        "change": f"{esass[group]} to {repaired[group]}",
        "weight, t": problem.cost(repaired),
        "analyses": len(tried),
    },
    ".4g",
)

# %% tags=["remove-cell"]
report.headline(
    "Stiffer inner columns cure the drift for less than 2 t.",
    problem.variable_names[group] == "inner columns",
    problem.cost(repaired) - parent.objective < 2,
)
report.headline("There are 1,128 designs to choose from.", 4 * (len(shapes.names) - 1) == 1128)


# %% tags=["check", "remove-cell"]
@lab.check(points=3, prose=1, vary={("exceeds #", "<= #"): ["1.00", "1.04", "1.08", "1.06"]})
def _():
    accepted = {}

    def evaluate(x):
        assert len(accepted) < 700, (
            "That takes too many analyses. Try the designs in a better order."
        )
        found = problem.evaluate(x)
        accepted[tuple(x)] = 1 + found.constraints.max() <= 1.00
        return found

    designs = [(*esass[:g], name, *esass[g + 1 :]) for g in range(4) for name in shapes.names]
    designs = {design: problem.cost(design) for design in designs if design != tuple(esass)}
    answer = tuple(repair(evaluate))
    assert answer in designs, "The answer must differ from esass in exactly one group of columns."
    assert answer in accepted, "Analyse the designs with the evaluate that is passed in."
    assert accepted[answer], "This design has a utilisation above the limit."
    lighter = [design for design, weight in designs.items() if weight < designs[answer] - 1e-9]
    assert not any(map(accepted.get, lighter)), (
        "You analysed a lighter design that meets the limit."
    )
    assert all(d in accepted for d in lighter), "You cannot be sure: a lighter design is untried."
    assert len(accepted) < len(lighter) + 20, "Right, but many of your analyses were needless."


# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise} Does the order of the list matter?
# :label: hasancebi2014-order
#
# The methods step through positions in a list, and we have seen {ref}`two ways to sort it
# <hasancebi2014-list>`. What if it is not sorted at all? Try that on the ten-bar truss, `truss`, which is
# quicker to analyse than the frame. Let each bar take one of 64 evenly spaced areas from 0.1 to 12.7 in².
#
# Build the problem as `so.Problem(analyse, variables, cost)`, with the truss's own `analyse` and `cost`,
# and ten variables `so.Choice(list_of_areas)`. Build it once with the list in rising order, and once
# with the list shuffled. Then run `so.run_seeds(problem, "mbbbc", 10, max_analyses=500)` on each, with
# `upper_bound=True` and with `upper_bound=False`. Compare the mean weights, with the intervals that
# `report.estimate(weights, np.mean)` gives. How much does the order matter, with and without the rule? Why?
# ```

# %% [markdown]
# ```{solution-start} hasancebi2014-order
# :class: dropdown
# ```
#
# The sorted list gives the lighter truss, with the rule and without it. In a shuffled list a short step is
# as wild as a long one, so the search can no longer refine a design. The rule helps with either list,
# since it discards the heavy candidates for free. It does not make up for a bad order, though: at this budget,
# shuffling the list loses about as much as the rule gains.


# %% tags=["answer"]
def stock_truss(shuffled):
    """Return the truss as a so.Problem, with the list of areas `shuffled` (True) or sorted."""
    stock = np.linspace(0.1, 12.7, 64)
    if shuffled:
        stock = np.random.default_rng(0).permutation(stock)
    return so.Problem(truss.analyse, [so.Choice(stock)] * 10, truss.cost)


# %%
weights = {"sorted": {}, "shuffled": {}}
for order, row in weights.items():
    for label, rule in {"with the rule": True, "without": False}.items():
        stocked = stock_truss(order == "shuffled")
        runs = so.run_seeds(stocked, "mbbbc", 10, max_analyses=500, upper_bound=rule)
        row[label] = report.estimate(runs["objective"], np.mean)
report.show("Mean weight after 500 analyses, lb, with 95 % intervals", weights, ".0f")

# %% tags=["remove-cell"]
ruled, plain = ([w[key] for w in weights.values()] for key in ("with the rule", "without"))
report.headline(
    "The sorted list gives the lighter truss, with the rule and without it.",
    ruled[0].high < ruled[1].low,
    plain[0].high < plain[1].low,
)
report.headline(
    "The rule helps with either list", *(a.high < b.low for a, b in zip(ruled, plain, strict=True))
)
report.headline(
    "shuffling the list loses about as much as the rule gains",
    abs(ruled[1].value / plain[0].value - 1) < 0.1,
)


# %% tags=["check", "remove-cell"]
@lab.check(points=2, prose=3, vary={("one of #", "12.7, #"): [64, 43, 85, 127, 50]})
def _():
    stock = np.linspace(0.1, 12.7, 64)
    for shuffled in (False, True):
        built = stock_truss(shuffled)
        assert isinstance(built, so.Problem), "Return the problem, not its runs."
        assert built.cost is not None, "Without a cost, the rule cannot weigh a design for free."
        assert len(built.variables) == 10, "Each of the ten bars needs a variable."
        for variable in built.variables:
            assert isinstance(variable, so.Choice), "Each variable is a so.Choice of areas."
            assert len(variable.values) == len(stock), "The list has the wrong number of areas."
            lab.expect(sorted(variable.values), stock, "Space the areas evenly, ends included.")
            rising = np.mean(np.diff(variable.values) > 0)
            assert 0.2 < rising < 0.8 if shuffled else rising == 1, "Check the order of the list."
        x = np.array(built.variables[0].values[:10])
        hint = "Use the analysis of the truss as it is."
        lab.expect(built.analyse(x)[1], truss.analyse(x)[1], hint)


# %% [markdown]
# ```{solution-end}
# ```
