# ---
# jupyter:
#   quick:
#     seeds: 2
#     few_seeds: 1
#     long_seeds: 1
# ---

# %% [markdown]
# # What memory saves: Tables 6 to 8
#
# The paper reports that its memory cuts the cost of the search by up to 60 %. This page tests that claim. It also teaches two
# lessons that hold for any {term}`surrogate`: a skipped analysis is no gain unless the search still succeeds, and a search
# seeks out the estimates that are too good.
#
# On our shell the memory answers for about nine designs in ten. But the paper's Algorithm 2 locks onto an overestimate, and no
# run finds the optimum. The authors report no such trouble on their shell. With a guard that we add,
# a success costs about a twelfth of the standard GA's analyses, although fewer runs succeed.
#
# ## Two measures of a saving
#
# A run *rates* $n_i$ designs, that is, it gives each a {term}`fitness`. It analyses $n_e$ of them, and the memory answers for the rest. The
# paper's *savings* are
#
# $$ \xi = \left( 1 - \frac{n_e}{n_i} \right) \times 100\ \% . \tag{5} $$
#
# This measure can mislead. A run that is stuck breeds the same designs again and again, so it has a high $\xi$ although it achieves
# nothing. We therefore also count the *analyses per success*, or {term}`expected running time`. We add up the analyses of all runs, failed
# ones too, and divide by the number of runs that succeed. If ten runs take 5,000 analyses each and two succeed, a success costs 25,000.
# That is what the optimum costs someone who restarts after each failure.
#
# As {ref}`on the previous page <gantovnik2003-table-4>`, a run succeeds if it comes within 0.001 % of the least mass, and it may rate 500,000
# designs. We compute $\xi$ for each run and then take the mean, so it differs from what Eq. 5 gives for our mean counts.
# Brackets and error bars hold 95 % confidence intervals.

# %% tags=["parameters", "hide-input"]
seeds = 30
few_seeds = 10
long_seeds = 20
generations = 9200

# %% tags=["remove-cell"]
import numpy as np

from structopt import report
from structopt.chapters.gantovnik2003 import enumeration, figures, study, tables
from structopt.chapters.gantovnik2003.study import MEMORY, STANDARD
from structopt.report.drawing import draw_dots, error_bars

report.setup()
paper = report.Paper("gantovnik2003")
ranking = enumeration.ranking()
optimum = ranking[0, -1]

# %% [markdown]
# ## The memory as printed, and with a guard
#
# We compare the standard GA with three kinds of memory from {doc}`the method page <method>`. *Exact memory* (Algorithm 1) recalls only exact
# repeats. *Algorithm 2* also interpolates, with the paper's tolerances. The third is Algorithm 2 with our *guard*, which analyses any design
# whose estimate would make it the {term}`elite <elitism>`, the best design so far.

# %% tags=["remove-input"]
runs = {
    "standard": study.runs(STANDARD, seeds, optimum),
    "exact memory": study.runs(MEMORY, few_seeds, optimum, approximate=False),
    "Algorithm 2 as printed": study.runs(MEMORY, few_seeds, optimum, guard=False, trace=True),
    "with our guard": study.runs(MEMORY, seeds, optimum),
}
standard, exact, printed, guarded = runs.values()
summary = tables.summary(runs)
blue, red = report.COLOURS["blue"], report.COLOURS["red"]
measures = {
    "ξ, %": "Savings ξ (%)",
    "successes": "Share of successes",
    "analyses per success": "Analyses per success",
}
drawing, panels = report.subplots(1, 3, size=(7.4, 2.6), sharey=True)
for axes, (column, words) in zip(panels, measures.items(), strict=True):
    for line, row in enumerate(summary.values()):
        if isinstance(ours := row[column], str):
            axes.text(
                0.5, line, ours, ha="center", va="center", transform=axes.get_yaxis_transform()
            )
        else:
            axes.errorbar(ours.value, line, xerr=error_bars([ours]), fmt="o", color=blue, ms=5)
    axes.set(xlabel=words, yticks=range(4), yticklabels=list(summary), ylim=(3.5, -0.5))
    axes.grid(axis="y", color="0.92")
theirs = [
    paper.table(6).value("with approximation", "ξ, %"),
    paper.table(7).value("20000", "reliability"),
]
for axes, value in zip(panels, theirs, strict=False):
    (mark,) = axes.plot(value, 2, "D", color=red, mfc="none", ms=7)
panels[2].set_xscale("log")
names = ["printed, for the authors' shell", "ours"]
drawing.legend([mark, panels[0].lines[0]], names, loc="outside upper center", ncols=2)
report.figure(
    drawing,
    "Savings, reliability and the cost of a success. The printed values are from Table 6 and from the "
    "longest runs of Table 7.",
    alt="Algorithm 2 as printed has high savings but never succeeds on our shell. With the guard it "
    "succeeds in about half of the runs, and a success is far cheaper than without memory.",
    data={},
)

# %% tags=["remove-input"]
repeats = report.estimate(guarded["repeats"], np.mean)
cost = {name: done["ne"].sum() / max(done["success"].sum(), 1) for name, done in runs.items()}
report.say(
    f"Exact memory saves {exact['saved'].mean():.0f} % and carries no risk, because it changes only the "
    "cost of a run and not its course. Judged by the left panel alone, Algorithm 2 is far better. The "
    f"middle panel shows what that hides: {printed['success'].sum()} of its {few_seeds} runs succeed. "
    f"At their end, {printed['false elite'].sum()} of them have a *false elite*, whose estimate is above "
    "every analysed fitness. The elite passes to the next generation without being rated again, so the "
    "mistake is never found out.\n\n"
    f"The guard prevents that, and {guarded['success'].sum()} of {seeds} runs then succeed. A success "
    f"costs {round(cost['with our guard'], -2):,.0f} analyses, against "
    f"{round(cost['standard'], -2):,.0f} without memory. Exact repeats make up {repeats.value:.0f} "
    "percentage points of these runs' savings, and estimates make up the rest.",
    {"false elites": report.share(printed["false elite"]), "repeats": repeats},
)
report.show("Runs to success, or to 25,000 generations", summary, tables.FORMATS)

# %% [markdown]
# ## Why our shell needs the guard
#
# In the paper's Table 7, Algorithm 2 succeeds in 90 % of the longest runs. So the cause of its failure here should lie in how it meets *our*
# fitness.
#
# The algorithm has its own protection against a wild estimate ({doc}`Eq. G <method>`). It accepts an estimate $S$ only within $\delta\, r$
# of the fitness of a trusted point. Here $r$ is the range of all fitness values stored for that laminate, and $\delta = 0.1$ is a tolerance,
# not the rib width. We call $\delta\, r$ the *allowance*. But mutation sometimes tries very low ribs, which buckle under a small part of the load.
# Our {term}`penalty` gives them a hugely negative fitness, and one such design makes the allowance large for the rest of the run.
#
# To see the effect, we make short runs without the guard, and record the highest estimate that each accepts. We then change one setting at a
# time: the exponent $p$ of the penalty, the tolerance $\delta$, and the error $\varepsilon$ within which an estimate earns trust, normally 0.01.

# %% tags=["remove-input"]
controls = {
    "as printed, p = 2": {},
    "a milder penalty, p = 1": {"penalty": 1.0},
    "ε = 0.001": {"epsilon": 0.001},
    "δ = 0.0001": {"delta": 1e-4},
}
peak, second = study.fitness(ranking[:2, :-1])
short = {"stop": False, "guard": False, "generations": 2000, "trace": True}
tops = {
    name: study.runs(MEMORY, few_seeds, optimum, **short, **change)
    for name, change in controls.items()
}
drawing, axes = report.subplots(size=(7.0, 2.8))
draw_dots(axes, {name: top["S"] for name, top in tops.items()}, "Highest accepted estimate S")
axes.axvline(peak, color="black", ls=":", lw=1)
axes.annotate(
    "the optimum's true fitness", (peak, 1.02), xycoords=("data", "axes fraction"), fontsize=9
)
report.figure(
    drawing,
    "Each dot is a run of 2,000 generations without the guard, and each stroke is a median. A run to "
    "the right of the dotted line believes in a design that is better than any that exists.",
    alt="With the paper's tolerances the highest estimates lie far above the optimum's fitness. A "
    "milder penalty brings them nearer, and only a tiny δ brings them down to it.",
    data={},
)

# %% tags=["remove-input"]
found = {
    name: {
        "range r": report.estimate(top["r"]),
        "allowance δr": report.estimate(controls[name].get("delta", MEMORY.delta) * top["r"]),
        "highest estimate S": report.estimate(top["S"]),
        "its true fitness": report.estimate(top["Φ"]),
        "share of runs with S above the optimum": report.share(top["S"] > peak),
    }
    for name, top in tops.items()
}
wild, mild, careful, strict = ({c: e.value for c, e in row.items()} for row in found.values())
report.say(
    f"No design has a fitness above the optimum's {peak:.3f}. Yet with the paper's δ the allowance is "
    f"{wild['allowance δr']:.2f}, which is {wild['allowance δr'] / -peak:.0f} times the size of that "
    f"fitness. The highest estimate is typically {wild['highest estimate S']:+.2f}, and no true design "
    f"can ever displace it. The milder penalty shrinks the allowance to {mild['allowance δr']:.2f}. That "
    f"is still far more than the {peak - second:.4f} that separates the optimum from the second-best "
    "laminate, the runner-up. Only the tiny δ brings the allowance down to that scale.",
    {"fitness of the optimum and the runner-up": [peak, second]},
)
report.show(
    "Without the guard: medians after 2,000 generations",
    found,
    dict.fromkeys(found["ε = 0.001"], ".3g"),
)

# %% tags=["remove-cell"]
above = "share of runs with S above the optimum"
report.headline(
    "no true design can ever displace it", wild["highest estimate S"] > peak, wild[above] == 1
)
report.headline("That is still far more than", mild["allowance δr"] > 100 * (peak - second))
report.headline(
    "Only the tiny δ brings the allowance down to that scale",
    strict["allowance δr"] < 2 * (peak - second) < careful["allowance δr"],
)

# %% [markdown]
# ## Our verdict on the memory
#
# We judge every claim of the paper by its own algorithm, and not by our guard. For the two main claims we also try several *readings* of the choices that it leaves open,
# which the last section of this page lists. The "far stricter test" below is the tiny $\delta$, which we chose after seeing the failure.

# %% tags=["remove-input"]
standard_mild = study.runs(STANDARD, seeds, optimum, penalty=1.0)
printed_mild = study.runs(MEMORY, few_seeds, optimum, guard=False, penalty=1.0, trace=True)
standard_short = study.runs(STANDARD, seeds, optimum, generations=5000)
small_epsilon, small_delta = (
    study.runs(
        MEMORY, few_seeds, optimum, guard=False, generations=5000, epsilon=0.001, trace=True
    ),
    study.runs(MEMORY, seeds, optimum, guard=False, generations=5000, delta=1e-4),
)
lenient = (
    study.lenient_runs(MEMORY, few_seeds, optimum, guard=False, trace=True),
    study.lenient_runs(STANDARD, seeds, optimum),
)
guarded_mild = study.runs(MEMORY, seeds, optimum, penalty=1.0)
cases = [
    ("Algorithm 2, p = 2", "ours", "literal", printed, standard),
    ("Algorithm 2, p = 1", "ours", "literal", printed_mild, standard_mild),
    ("Success to the rounding of the printed Φ", "inferred", "allowed", *lenient),
    ("ε = 0.001 of Table 8, short runs", "printed", "allowed", small_epsilon, standard_short),
    ("δ = 0.0001, short runs", "ours", "allowed", small_delta, standard_short),
    ("With the guard, p = 2", "ours", "variant", guarded, standard),
    ("With the guard, p = 1", "ours", "variant", guarded_mild, standard_mild),
]
readings = [tables.saving(*case) for case in cases]
paper.claim(
    "A memory that interpolates between past analyses cuts the genetic algorithm's cost by up to 60 %.",
    f"On our shell, the method as printed skips {printed['saved'].mean():.0f} % of the analyses, but "
    f"{printed['success'].sum()} of {few_seeds} runs find the optimum. With a far stricter test of the "
    f"estimates, {small_delta['success'].sum()} of {seeds} does. With our guard, which does not count "
    f"towards this verdict, a success costs {round(cost['with our guard'], -2):,.0f} analyses, against "
    f"{round(cost['standard'], -2):,.0f} without memory.",
    readings,
    where="section 7.2",
)
paper.claim(
    "With the memory, the genetic algorithm finds the same best design as without it.",
    f"On our shell, {standard['success'].sum()} of {seeds} runs find it without memory, and "
    f"{printed['success'].sum()} of {few_seeds} with the method as printed. When we change one open "
    "choice at a time, only a far stricter test of the estimates brings a success, in "
    f"{small_delta['success'].sum()} of {seeds} runs. With our guard, {guarded['success'].sum()} of "
    f"{seeds} succeed. On their own shell the authors report nine in ten.",
    [
        report.Reading(name, basis, report.share(done["success"]), [done["success"].any()], role)
        for name, basis, role, done, _ in cases
    ],
    where="section 7.2",
)

# %% [markdown]
# (gantovnik2003-table-6)=
# ## The size of the savings: Table 6
#
# The paper's Table 6 gives the mean counts of ten runs with memory. Like Tables 7 to 9, it describes a search that is able to find the optimum. So we make
# our runs with the guard, and **they are not runs of the paper's Algorithm 2**. A trend that agrees supports the paper's idea. One that does not may
# be due to our shell or to our guard. The verdicts in the boxes still rest on runs without the guard.

# %% tags=["remove-input"]
table, row = paper.table(6), "with approximation"
tables.judge_counts(table, row, guarded)
tables.judge_design(table, row, guarded)
tables.set_apart(table)
report.printed_against_ours(
    report.Panel(table, "Designs in a run", {"rated": (row, "ni"), "analysed": (row, "ne")}, True),
    report.Panel(table, "Savings ξ (%)", {"saved": (row, "ξ, %")}),
    caption=f"The mean of ten runs with memory. Ours is the typical mean of ten among our {seeds} "
    "runs with the guard.",
    alt="Our runs rate more designs than the printed ones but analyse far fewer, so our savings are higher.",
)

# %% [markdown]
# On both shells the memory answers for most designs, and on ours it answers for many more. That is not all to its credit. The paper's runs
# with memory rate fewer designs than its standard GA, whereas ours rate more. The reason is that more of ours fail. A failed run goes on through all
# its 500,000 designs, and nearly all of those come from the memory.

# %% tags=["remove-input"]
table.ratio_trend(
    "Analyses over designs rated (with our guard)",
    table.value(row, "ne") / table.value(row, "ni"),
    report.ratio(guarded["ne"], guarded["ni"]),
)
table.ratio_trend(
    "Designs rated, over those of the standard GA in Table 4 (with our guard)",
    table.value(row, "ni") / paper.table(4).value("standard GA", "ne"),
    report.ratio(guarded["ni"], standard["ni"]),
)
table.show("Table 6. The GA with approximate memory; ours has our guard (x2 in m, M in kg)")

# %% tags=["remove-cell"]
report.headline(
    "The paper's runs with memory rate fewer designs than its standard GA, whereas ours rate more.",
    table.trends[1].verdict == "opposed",
    guarded["success"].mean() < standard["success"].mean(),
)
report.headline(
    "nearly all of those come from the memory", *(guarded["saved"][~guarded["success"]] > 95)
)

# %% [markdown]
# (gantovnik2003-table-7)=
# ## Longer runs: Table 7
#
# The longer a run lasts, the more its memory knows, so the savings should grow. The paper checks this at three lengths, with twenty runs for each. We let
# our runs go on after a success, and look at each run when it reaches those lengths. The fitness $\Phi$ is that of a run's best feasible design.

# %% tags=["remove-input"]
table = paper.table(7)
long = study.runs(MEMORY, long_seeds, optimum, stop=False, generations=20_000, trace=True)
hits, fitnesses, savings = {}, {}, {}
for row in table.rows:
    masses, savings[row] = np.transpose([progress[int(row)] for progress in long["progress"]])
    hits[row], fitnesses[row] = masses <= optimum * (1 + study.SUCCESS), -masses / study.SCALE
    table.success_rate(row, "reliability", hits[row], 20, why=tables.OTHER_SHELL)
    table.statistic(row, "Φ", fitnesses[row], np.mean, 20, why=tables.OTHER_SHELL)
    table.statistic(row, "ξ, %", savings[row], np.mean, 20, why=tables.OTHER_SHELL)
tables.set_apart(table)
measures = ["Share of successes", "Mean fitness Φ", "Savings ξ (%)"]
report.printed_against_ours(
    *(
        report.Panel(table, words, {f"{int(r):,} generations": (r, column) for r in table.rows})
        for column, words in zip(table.columns, measures, strict=True)
    ),
    caption="Runs of three lengths. Ours have the guard. The two shells have different optima, so "
    "compare how the fitness changes, and not its level.",
    alt="The printed reliability, fitness and savings all rise with the length. Our savings rise "
    "too, but our reliability and fitness hardly move.",
)

# %% [markdown]
# The savings grow on both shells. But the authors' runs keep improving, whereas most of ours have ended their progress by generation 5,000.
# On our shell, a run that is stuck by then is better restarted than continued.
#
# For the verdict we look in the same way at the runs of Algorithm 2 as printed, under both exponents $p$ of the penalty.

# %% tags=["remove-input"]
roles = {
    "Algorithm 2, p = 2": "literal",
    "Algorithm 2, p = 1": "literal",
    "With the guard": "variant",
}
more_hits, more_saved = {}, {}
for name, done in zip(roles, (printed, printed_mild, long), strict=True):
    masses, skipped = np.transpose([[at[5000], at[20_000]] for at in done["progress"]])
    early, late = 1.0 * (masses <= optimum * (1 + study.SUCCESS))
    more_hits[name] = report.estimate(late - early, np.mean)
    more_saved[name] = report.estimate(skipped[1] - skipped[0], np.mean)
paper.claim(
    "Longer runs find the optimum more often, and skip a larger share of their analyses.",
    "On our shell, the method as printed skips a larger share in a longer run: from 5,000 to 20,000 "
    f"generations it rises by {more_saved['Algorithm 2, p = 2'].value:.1f} percentage points. But even then "
    f"{printed['success'].sum()} of {few_seeds} runs find the optimum. With our guard, which does not count "
    f"towards this verdict, the successes go only from {hits['5000'].sum()} to {hits['20000'].sum()} of "
    f"{long_seeds} runs, which is too little for our runs to confirm.",
    [
        report.Reading(name, "ours", rise, [more_hits[name].above(0), rise.above(0)], roles[name])
        for name, rise in more_saved.items()
    ],
    where="section 7.2",
)

# %% tags=["remove-input"]
for column, ours in zip(table.columns, (hits, fitnesses, savings), strict=True):
    words = f"Ranking of the run lengths by {column} (with our guard)"
    table.rank_trend(words, table.values(None, column), list(ours.values()))
table.show("Table 7. The GA with memory after three numbers of generations; ours has our guard")
changes = {
    name: {"share of runs that succeed": more_hits[name], "savings, percentage points": rise}
    for name, rise in more_saved.items()
}
report.show("Our change from 5,000 to 20,000 generations", changes, ".2f")

# %% tags=["remove-cell"]
report.headline(
    "which is too little for our runs to confirm", more_hits["With the guard"].above(0) is None
)
report.headline(
    "the method as printed skips a larger share in a longer run",
    *(rise.low > 0 for rise in more_saved.values()),
    not printed_mild["success"].any(),
)
report.headline(
    "most of ours have ended their progress by generation 5,000",
    np.mean(np.isclose(fitnesses["5000"], fitnesses["20000"], rtol=study.SUCCESS)) > 0.5,
)
report.headline(
    "a run that is stuck by then is better restarted than continued",
    hits["20000"][~hits["5000"]].sum() < hits["5000"].mean() * (~hits["5000"]).sum(),
)

# %% [markdown]
# (gantovnik2003-table-8)=
# ## Savings against error: Table 8
#
# The tolerances $\varepsilon$ and $\delta$ decide how readily the memory trusts an estimate. Looser ones should save more analyses, at the price of
# larger errors. The paper tries three values of each. It measures the *mean error* over the $n_i - n_e$ designs $x_j$ for which the memory answered,
#
# $$ \frac{1}{n_i - n_e} \sum_j \lvert \Phi(x_j) - S(x_j) \rvert . \tag{6} $$
#
# To find the true fitness $\Phi(x_j)$, we analyse those designs after the run. The paper gives neither the number nor the length of its runs.
# Since savings grow with length, all our runs with the guard have 9,200 generations, the mean length in Table 6.

# %% tags=["remove-input"]
table, cells, as_printed = paper.table(8), {}, {}
for row in table.rows:
    epsilon, delta = pair = tuple(map(float, row.split(",")))
    options = {"epsilon": epsilon, "delta": delta, "generations": generations, "trace": True}
    cells[pair] = study.runs(MEMORY, few_seeds, optimum, False, **options)
    as_printed[pair] = table.values(row)
means = {p: [report.estimate(c[n], np.mean) for n in ("error", "saved")] for p, c in cells.items()}
report.figure(
    figures.savings_against_error(as_printed, means),
    "Savings against mean error for nine pairs of tolerances. Ours have the guard.",
    alt="The printed savings rise with the error; ours lie level near 95 %.",
    data={str(pair): estimates for pair, estimates in means.items()},
)

# %% [markdown]
# On the authors' shell there is a real trade: more error buys more savings. On ours, with the guard, looser tolerances raise the error, as the
# paper finds, but save no more. Our savings are near their ceiling at every setting, so there is little left to win. The single points scatter,
# so we judge each tolerance by the mean over the values of the other.
#
# In the paper's table the mean error exceeds $\varepsilon$ in seven rows of nine, and in ours it does for
# the least $\varepsilon$. So $\varepsilon$ is no bound on the error, and the
# paper does not call it one. It is tested only at the points that are analysed.
#
# For the verdict we run Algorithm 2 as printed, with the least and the greatest value of each tolerance. These runs have 5,000
# generations, the shortest length in Table 7.

# %% tags=["remove-input"]
options = {"guard": False, "generations": 5000, "trace": True}
corners = [
    [
        study.runs(MEMORY, few_seeds, optimum, penalty=p, epsilon=epsilon, delta=delta, **options)
        for epsilon in (0.001, 0.01)
        for delta in (0.1, 1.0)
    ]
    for p in (2.0, 1.0)
]
columns = {"mean error": "error", "ξ, %": "saved"}
grids, rises, by_tolerance = {}, {}, []  # a grid goes by ε, δ and seed
for case, studies in zip(roles, [*corners, list(cells.values())], strict=True):
    side, rises[case] = round(len(studies) ** 0.5), {}
    for name in columns.values():
        grid = grids[case, name] = np.reshape([done[name] for done in studies], (side, side, -1))
        rises[case][name, "ε"] = report.estimate((grid[-1] - grid[0]).mean(axis=0), np.mean)
        rises[case][name, "δ"] = report.estimate((grid[:, -1] - grid[:, 0]).mean(axis=0), np.mean)
    gained = report.estimate(studies[-1]["saved"] - studies[0]["saved"], np.mean)
    tests = [rise.above(0) for rise in rises[case].values()]
    by_tolerance.append(report.Reading(case, "ours", gained, tests, roles[case]))
paper.claim(
    "The more readily the memory trusts its estimates (larger tolerances ε and δ), the more analyses "
    "it skips and the larger its error is.",
    "On our shell, the error of the method as printed grows with δ, and our runs cannot tell whether it "
    "grows with ε. Neither tolerance is seen to raise the share of skipped analyses, which is about "
    f"{grids['Algorithm 2, p = 2', 'saved'].mean():.0f} % under our usual penalty. With our guard, which "
    "does not count towards this verdict, the error grows with either tolerance, and the share stays at about "
    f"{grids['With the guard', 'saved'].mean():.0f} %.",
    by_tolerance,
    where="section 7.2",
)

# %% [markdown]
# For $\varepsilon = 0.01$ and $\delta = 0.1$, Table 8 prints the same savings as Table 6, 59.4 %. In that one cell of the folded table we therefore show
# our runs of Table 6 again. The figure and the trends use runs of equal length throughout.

# %% tags=["remove-input"]
for row, cell in zip(table.rows, cells.values(), strict=True):
    for column, name in columns.items():
        table.statistic(row, column, cell[name], np.mean, 10, why=tables.OTHER_SHELL)
table.statistic("0.01, 0.1", "ξ, %", guarded["saved"], np.mean, 10, why=tables.OTHER_SHELL)
tables.set_apart(table)
for column, name in columns.items():
    for tolerance, other in {"ε": 1, "δ": 0}.items():
        table.rank_trend(
            f"Ranking of the values of {tolerance} by {column} (with our guard)",
            table.values(None, column).reshape(3, 3).mean(axis=other),
            grids["With the guard", name].mean(axis=other),
        )
table.show("Table 8. Mean error of Φ and savings, with d0 = 0.5; ours has our guard")
changes = {
    f"{case}: {t}": {column: rises[case][name, t] for column, name in columns.items()}
    for case in roles
    for t in "εδ"
}
report.show(
    "Our change from the least tolerance to the greatest",
    changes,
    {"mean error": ".5f", "ξ, %": ".2f"},
)

# %% tags=["remove-cell"]
*literal, variant = rises.values()
report.headline(
    "looser tolerances raise the error, as the paper finds, but save no more",
    *(variant["error", t].low > 0 and variant["saved", t].low <= 0 for t in "εδ"),
)
report.headline(
    "the error of the method as printed grows with δ, and our runs cannot tell whether it grows with ε",
    *(rise["error", "δ"].low > 0 and rise["error", "ε"].above(0) is None for rise in literal),
)
report.headline(
    "Neither tolerance is seen to raise the share of skipped analyses",
    *(rise["saved", t].low <= 0 for rise in literal for t in "εδ"),
)
report.headline(
    "ours lie level near 95 %", *(abs(share.value - 95) < 1.5 for _, share in means.values())
)
report.headline(
    "the mean error exceeds $\\varepsilon$ in seven rows of nine, and in ours it does for the least $\\varepsilon$",
    sum(error > p[0] for p, (error, _) in as_printed.items()) == 7,
    *(error.value > p[0] for p, (error, _) in means.items() if p[0] == min(means)[0]),
)

# %% [markdown]
# ## What the verdict depends on
#
# We return to the central claim, a saving of up to 60 %. "Up to" names the best case, so we do not demand that figure. We ask only for fewer
# analyses than the standard GA needs with the same penalty, both per run and per success.
#
# The paper leaves some choices open, and it would be unfair to judge it by ours alone. So each of our readings changes one choice.
#
# - The paper prints no exponent $p$ of the penalty, so $p = 2$ and $p = 1$ are equally literal.
# - It gives no test of success. We also try 0.03 %, which is the rounding of its printed fitness.
# - It leaves the tolerances to the user. We try its least $\varepsilon$, and a tiny $\delta$. **We chose that $\delta$ after seeing the failure**, so we run it on
#   further seeds too. Tight tolerances fill the memory and slow it down, so these runs and their baseline stop at 5,000 generations, as in Table 7.
# - The guard is our change to the method, so it does not count towards the verdict.

# %% tags=["remove-input"]
paper.show_readings(
    readings,
    "Successes per analysis, as a multiple of the standard GA's",
    "Right of the dotted line a success is cheaper than without memory, and a saving of 60 % would lie "
    "at 2.5. A reading that saves analyses per run, but is not shown to save them per success, is "
    "marked *partly*. The *basis* says where a choice comes from.",
    bar=1,
)

# %% [markdown]
# The readings fit our diagnosis. Neither the milder penalty nor the smaller $\varepsilon$ is enough. The
# tiny $\delta$ brings more runs to the right laminate, but few to the optimum itself. Its only success
# is among the first ten seeds, and the further seeds do not repeat it. The guard attacks
# the false elite directly, and is the cheapest cure that we found. We cannot tell why the authors did
# not need one. Their fitness may have a narrower range, or their program may treat its elite differently.
# If we take the milder penalty and the lenient test of success together, an occasional run succeeds without the guard, as
# {doc}`the next page <improvement>` shows.
#
# Most of the guarded runs that fail end on the runner-up. The tolerance $\varepsilon = 0.01$ is fifteen
# times the gap in fitness between the two laminates, so an estimate that passes it need not rank them
# correctly. That is not the whole cause, since the standard GA falls into the same trap.

# %% tags=["remove-input"]
behind = {"Standard GA": standard, "Exact memory": exact} | {case[0]: case[3] for case in cases}
rows = {
    name: {
        "runs": len(done),
        "successes": report.share(done["success"]),
        **tables.endings(done, ranking),
        "analyses per success": tables.per_success(done),
    }
    for name, done in behind.items()
}
report.show(
    "The shares of runs that succeed, and that end on each of the two best laminates",
    rows,
    tables.FORMATS,
)

# %% tags=["remove-cell"]
ends = {name: tables.endings(done, ranking) for name, done in runs.items()}
needs_guard = not printed["success"].any() and guarded["success"].any()
twelfth = 11 < cost["standard"] / cost["with our guard"] < 13
report.headline(
    "the memory answers for about nine designs in ten", 87 < printed["saved"].mean() < 93
)
report.headline(
    "locks onto an overestimate, and no run finds the optimum",
    printed["false elite"].all(),
    not printed["success"].any(),
)
fewer = report.difference(1.0 * standard["success"], 1.0 * guarded["success"]).low > 0
report.headline(
    "a success costs about a twelfth of the standard GA's analyses, although fewer runs succeed",
    twelfth,
    fewer,
)
report.headline("With memory, fewer runs succeed.", fewer)
report.headline(
    "Memory makes a success about twelve times cheaper, but on our shell only with a guard that we add.",
    twelfth,
    needs_guard,
    all(reading.verdict != "holds" for reading in readings if reading.role != "variant"),
)
report.headline(
    "A success then costs about a twelfth of the standard algorithm's analyses.",
    twelfth,
    needs_guard,
)
report.headline(
    "The tiny $\\delta$ brings more runs to the right laminate, but few to the optimum itself.",
    rows["δ = 0.0001, short runs"]["right laminate"].value
    > ends["Algorithm 2 as printed"]["right laminate"].value,
    0 < small_delta["success"].mean() < 0.3,
)
report.headline(
    "Its only success is among the first ten seeds, and the further seeds do not repeat it.",
    small_delta["success"][:10].sum() == small_delta["success"].sum() == 1,
)
report.headline(
    "Neither the milder penalty nor the smaller $\\varepsilon$ is enough.",
    not printed_mild["success"].any(),
    not small_epsilon["success"].any(),
)
report.headline(
    "Most of the guarded runs that fail end on the runner-up",
    ends["with our guard"]["runner-up"].value > (1 - guarded["success"].mean()) / 2,
    round(MEMORY.epsilon / (peak - second)) == 15,
    ends["standard"]["runner-up"].value > 0,
)
