# ---
# jupyter:
#   quick:
#     seeds: 1
#     cell_seeds: 1
# ---

# %% [markdown]
# # The GA without memory: Tables 4 and 5
#
# Before we can say what a memory saves, we must know what the *standard* {term}`genetic algorithm` (GA) costs without one. This page
# measures that cost, and the GA's *reliability*, which is the share of its runs that find the optimum. It also shows how the
# reliability depends on the two settings that every user must choose: the size of the {term}`population` and the probability of {term}`mutation`.
#
# Frequent mutation ruins the search, as the paper finds, and it ruins a large population soonest. But on our shell, unlike the authors',
# a large population with little mutation is not the best. A small one that mutates at 0.1 or 0.2 is.
#
# ```{admonition} How to read the comparisons in this chapter
# :class: dropdown
#
# The printed values of Tables 4 to 9 belong to the authors' shell, and ours belong to {doc}`our own <problem>`. They need not agree,
# so the folded tables mark them *not comparable*. Beneath each table we test its *trends* instead.
#
# - For a ratio, we ask whether ours lies on the same side of 1 as the printed one.
# - For a ranking, we compare every pair of cells. A score of 1 means that we put all pairs in the printed order, and −1 that we
#   reverse them all.
#
# Brackets hold 95 % {term}`confidence intervals <confidence interval>`. Where the paper prints a mean of ten runs and we make more,
# the folded table shows the typical mean of ten of ours. That differs a little from the mean of them all. The *prediction interval* in the figures
# is the range in which such a mean should fall 95 times in 100.
# ```

# %% tags=["parameters", "hide-input"]
seeds = 30
cell_seeds = 50  # for each cell of Table 5
evaluations = 500000

# %% tags=["remove-cell"]
import numpy as np

from structopt import problems, report
from structopt.chapters.gantovnik2003 import enumeration, figures, study, tables

report.setup()
paper, shell = report.Paper("gantovnik2003"), problems.get("lattice_shell")
ranking = enumeration.ranking()
optimum = ranking[0, -1]

# %% [markdown]
# (gantovnik2003-table-4)=
# ## What the optimum costs: Table 4
#
# The paper runs the GA ten times, with a population of 20 and the {ref}`settings of Table 3 <gantovnik2003-table-3>`. It prints the best design
# and the mean number $n_e$ of {term}`analyses <analysis>`. We repeat this with more {term}`seeds <seed>`.
#
# The paper does not say when a run has found the optimum. For us a run **succeeds**, and stops, once it has analysed a feasible design
# whose mass is within 0.001 % of {doc}`the true optimum <problem>`. That is about half a gram. A run that has not succeeded after
# 25,000 generations, or 500,000 designs, has failed. All its analyses count towards the mean.

# %% tags=["remove-input"]
runs, best = study.runs(study.STANDARD, seeds, optimum), paper.table(4)
blue, red, grey = (report.COLOURS[name] for name in ("blue", "red", "grey"))
drawing, (left, right) = report.subplots(1, 2, size=(7.4, 3.6))
ordered = runs.sort_values("ne").assign(place=np.arange(1, seeds + 1))
for success, marker, name in ((True, "o", "a success"), (False, "x", "a failure")):
    some = ordered[ordered["success"] == success]
    left.plot(some["place"], some["ne"], marker, color=blue, ms=4, label=name)
left.axhline(best.value("standard GA", "ne"), color=red, ls="--", label="printed mean")
left.axhline(runs["ne"].mean(), color=blue, lw=1, label="our mean")
left.set(yscale="log", xlabel="Our runs, from the cheapest", ylabel="Analyses")
left.legend(loc="lower right")
for design, name in zip(ranking[:2], ("optimum", "runner-up"), strict=True):
    for end, style in ((0.0045, {"color": grey, "ls": ":"}), (0.0085, {"color": blue})):
        masses = [design[-1], shell.cost(np.r_[design[:-2], end])]
        right.plot([1000 * design[-2], 1000 * end], masses, **style)
    at = 1000 * design[-2], design[-1]
    right.plot(*at, "o", color=blue)
    words = f"our {name},\n{enumeration.name_of(design)}"
    place = {"xytext": (3, -22)} if name == "optimum" else {"xytext": (-3, 6), "ha": "right"}
    right.annotate(words, at, textcoords="offset points", fontsize=8, **place)
at = 1000 * best.value("standard GA", "x2"), best.value("standard GA", "M")
right.plot(*at, "D", color=red, mfc="none")
words = f"printed,\n{best.printed('standard GA', 'v')}"
right.annotate(words, at, (-3, 6), textcoords="offset points", fontsize=8, color=red, ha="right")
right.set(xlabel="Rib height H (mm)", ylabel="Mass (kg)")
report.figure(
    drawing,
    f"Left: the cost of each of our {seeds} runs. Right: the best designs. Each line shows the mass of "
    "one laminate, and is dotted where the shell fails in our model. The printed design has five "
    "plies, like the runner-up, and so lies on its line.",
    alt="The runs cost from a few thousand analyses to half a million, and our mean is somewhat below "
    "the printed one. The optimum and the runner-up are almost equally heavy, at different rib heights.",
    data={"analyses": report.estimate(runs["ne"], np.mean)},
)

# %% tags=["remove-input"]
trapped = [enumeration.name_of(x) for x in runs["x"][~runs["success"]]]
second = trapped.count(enumeration.name_of(ranking[1]))
report.say(
    f"Our runs need {round(runs['ne'].mean(), -3):,.0f} analyses on average, which is of the same order as the "
    f"printed {best.value('standard GA', 'ne'):,.0f}. But a mean says little about the next run, since the "
    f"cheapest took only {runs['ne'].min():,}.\n\n"
    f"Of {seeds} runs, {runs['success'].sum()} succeed and {len(trapped)} fail. "
    f"{'All' if second == len(trapped) else second} of the failures end on the *runner-up*, the second-best "
    f"laminate, which is only {100 * (ranking[1, -1] / optimum - 1):.1f} % heavier. The right panel shows "
    "why. A design that only loses a ply buckles, and one that only gains rib height is heavier. To "
    "leave the runner-up, a child must do both at once. This trap belongs to our shell, and we shall "
    "meet it again.",
    {"successes": report.share(runs["success"])},
)

# %% [markdown]
# The table also gives the best design's critical margin $C_{cr}$ and its fitness $\Phi$ ({doc}`Eqs. 3 and 4 <method>`). It has only one
# row, so the trend that we test is its ratio to {ref}`Table 6 <gantovnik2003-table-6>`, where the GA has its memory.

# %% tags=["remove-input"]
tables.judge_counts(best, "standard GA", runs)
tables.judge_design(best, "standard GA", runs)
tables.set_apart(best)
best.ratio_trend(
    "Analyses, over those with memory in Table 6 (ours has our guard)",
    best.value("standard GA", "ne") / paper.table(6).value("with approximation", "ne"),
    report.ratio(runs["ne"], study.runs(study.MEMORY, seeds, optimum)["ne"]),
)
best.show("Table 4. The best design of the standard GA (x2 in m, M in kg)")

# %% [markdown]
# (gantovnik2003-table-5)=
# ## Population and mutation: Table 5
#
# Mutation draws a continuous variable anew from its whole range. That helps a run to leave a trap, but it also spoils
# children that were nearly optimal. To find the balance, the paper tries nine probabilities of mutating the *geometry*, that is, the
# angle and the height of the ribs. It combines each with three sizes of the population, and makes 50 runs for each combination.
#
# We do the same, and use 0.75 for the row "> 0.5". Every run may analyse 500,000 designs, so a larger population gets fewer generations.
# These runs stop only within 0.0001 % of the optimum, so that we can also ask how much the definition of success matters.

# %% tags=["remove-input"]
table, populations = paper.table(5), (20, 50, 100)
rates = [0.75 if row == "> 0.5" else float(row) for row in table.rows]
gaps = np.empty((len(rates), len(populations), cell_seeds))  # each run's relative excess of mass
for i, j in np.ndindex(gaps.shape[:2]):
    cell = {"real_mutation": rates[i], "population": populations[j]}
    limits = {"generations": evaluations // populations[j], "target": optimum * (1 + 1e-6)}
    gaps[i, j] = (
        study.runs(study.STANDARD, cell_seeds, optimum, **cell, **limits)["mass"] / optimum - 1
    )
printed = table.values().reshape(gaps.shape[:2])
found = {f"Ours, within {100 * gap:g} %": gaps <= gap for gap in (study.SUCCESS, 1e-3)}
maps = {"Printed": printed} | {name: hits.mean(axis=2) for name, hits in found.items()}
report.figure(
    figures.reliability_maps(maps, table.rows, populations),
    "Reliability as printed, and on our shell. The right panel judges the same runs more leniently.",
    alt="Three heat maps of reliability, by population and mutation. The printed one is brightest "
    "for a large population with little mutation, ours for a small one with moderate mutation.",
    data={
        name: [report.share(c) for c in hits.reshape(-1, cell_seeds)]
        for name, hits in found.items()
    },
)

# %% [markdown]
# The printed map and ours are both dark at the top, where mutation is frequent. Ours is dark at the bottom too, and the two ends fail for different
# reasons. With much mutation, runs come near the optimum but cannot settle on it. That is why the upper rows brighten when we accept
# 0.1 %. With little, a looser tolerance changes much less, because those runs are trapped elsewhere. This is the balance of
# {term}`exploration and exploitation`, and its best point depends on the problem.
#
# The paper's 0.96 without any mutation of the geometry is far from ours. Its {term}`crossover` may keep more variety than ours, or its shell may have
# no such trap. We cannot test either. So our result limits how far the paper's advice carries to other problems, and does not
# contradict its table.

# %% tags=["remove-input"]
succeeded = gaps <= study.SUCCESS
for i, j in np.ndindex(gaps.shape[:2]):
    table.success_rate(table.rows[i], table.columns[j], succeeded[i, j], 50, why=tables.OTHER_SHELL)
tables.set_apart(table)
little, much = np.less_equal(rates, 0.01), np.greater_equal(rates, 0.3)
for j, size in enumerate(populations):
    table.rank_trend(
        f"Ranking of the mutation rates, population {size}", printed[:, j], 1.0 * succeeded[:, j]
    )
for words, cells in {"0.01 or less": little, "0.3 or more": much}.items():
    table.rank_trend(
        f"Ranking of the populations, at mutation rates of {words}",
        printed[cells].mean(axis=0),
        succeeded[cells].mean(axis=0),
    )
table.show("Table 5. Share of runs that find the optimum, by mutation probability of the geometry")

# %% [markdown]
# ## Is a large population with little mutation best?
#
# The paper draws that conclusion from its table. To test it on more runs than one cell holds, we pool the cells of *little* mutation,
# 0.01 or less, and those of *much*, 0.3 or more. We then compare the paper's favourite, a population of 100 with little mutation, with three rivals. The last rival is one of the two
# best cells of our map. The last row of the table gives the favourite's lead over each, with success within 0.001 %.

# %% tags=["remove-input"]
groups = {
    "100, little": gaps[little, 2],
    "20, little": gaps[little, 0],
    "100, much": gaps[much, 2],
    "20, at 0.1": gaps[[rates.index(0.1)], 0],
}
# The cells share their seeds, so a seed's mean over a group is one observation.
won = {name: (group <= study.SUCCESS).mean(axis=0) for name, group in groups.items()}
lead = {name: report.estimate(won["100, little"] - won[name], np.mean) for name in list(won)[1:]}
percent = {name: f"{100 * hits.mean():.0f} %" for name, hits in won.items()}
paper.claim(
    "The genetic algorithm works better with a large population and very little mutation.",
    "On our shell and with our operators, a population of 100 with little mutation succeeds in "
    f"{percent['100, little']} of the runs. With much mutation it succeeds in {percent['100, much']}, "
    f"so that part holds. But a population of 20 with little mutation does as well, at "
    f"{percent['20, little']}. With a mutation probability of 0.1 it reaches {percent['20, at 0.1']}.",
    [gap.above(0) for gap in lead.values()],
    where="section 7.1",
)

# %% tags=["remove-input"]
rows = {
    f"within {100 * gap:g} %": {
        name: report.estimate((group <= gap).mean(axis=0), np.mean)
        if len(group) > 1
        else report.share(group[0] <= gap)
        for name, group in groups.items()
    }
    for gap in (1e-3, 1e-4, 1e-5, 1e-6)
}
rows["the lead"] = lead
report.show("Reliability by population and mutation, for four definitions of success", rows, ".2f")

# %% tags=["remove-cell"]
reliable = succeeded.mean(axis=2)
top = np.argwhere(reliable == reliable.max())
report.headline(
    "A small one that mutates at 0.1 or 0.2 is.",
    {(rates[r], populations[c]) for r, c in top} == {(0.1, 20), (0.2, 20)},
)
report.headline(
    "Frequent mutation ruins the search, as the paper finds, and it ruins a large population soonest.",
    reliable[np.greater_equal(rates, 0.5)].max() <= 0.1,
    reliable[much, 2].mean() < reliable[much, 0].mean(),
)
report.headline(
    "a large population with little mutation is not the best", lead["20, at 0.1"].high < 0
)
report.headline(
    "so that part holds. But a population of 20 with little mutation does as well",
    lead["100, much"].low > 0,
    lead["20, little"].above(0) is None,
)
eased = {
    n: (gaps[cells] <= 1e-3).mean() - (gaps[cells] <= 1e-5).mean()
    for n, cells in {"much": much, "little": little}.items()
}
report.headline(
    "With little, a looser tolerance changes much less", eased["little"] < eased["much"] / 2
)
report.headline(
    "The paper's 0.96 without any mutation of the geometry is far from ours.",
    reliable[rates.index(0)].max() < 0.5,
)
report.headline(
    "which is of the same order as the printed",
    0.5 < runs["ne"].mean() / best.value("standard GA", "ne") < 1,
)
thinner = shell.evaluate(np.r_[ranking[0, :7], ranking[1, 7:-1]])
report.headline("A design that only loses a ply buckles", thinner.constraints[3] > 0)
