# ---
# jupyter:
#   quick:
#     seeds: 2
#     few_seeds: 1
#     short_seeds: 2
# ---

# %% [markdown]
# # Local improvement: Table 9
#
# So far the interpolant has only answered the GA's questions. It could also make proposals, since its peak is a guess at the best ribs for a
# laminate. The paper calls this *local improvement*, and finds that it makes the search faster. This page shows that the gain
# depends on **what** we interpolate, which is a lesson for every {term}`surrogate` of a problem with constraints.
#
# On our shell, the method as printed spends fewer analyses with local improvement, but hardly ever finds the optimum. So we
# also study local improvement with {doc}`our guard <savings>` against overestimates. Then its successes do tend to come early, and with the milder of two penalties it clearly raises the share of
# early successes. With the harsher penalty, however, fewer runs succeed at all. Most failures end on the
# second-best laminate, and others stop just short of a kink in the fitness. Once we interpolate the mass
# and the constraints separately, as the authors did in later work, the same idea is the best of all:
# nearly every run succeeds, with about a hundredth of the standard GA's analyses.
#
# ## How local improvement works
#
# Recall from {doc}`the method page <method>` that the memory holds, for each laminate $v$, an interpolant $S(x)$ of the {term}`fitness` $\Phi$
# over the rib angle and height $x$. It costs no analysis to evaluate $S$, so we can afford to search for its peak,
#
# $$ x^* = \arg\max_x S(x) . $$
#
# The memory stores $x^*$ with the laminate. When {term}`crossover` later gives a child that laminate, the child takes $x^*$ in place of a blend of its
# parents' ribs. It is then mutated and rated like any other child. If it is analysed, $S$ gains a point near its peak, and $x^*$ is found
# again. The paper does not say how to find the peak, and we climb to it from the laminate's best analysed point.

# %% tags=["parameters", "hide-input"]
seeds = 30
few_seeds = 10
short_seeds = 100

# %% tags=["remove-cell"]
import numpy as np

from structopt import report
from structopt.chapters.gantovnik2003 import enumeration, figures, kink, study, tables
from structopt.chapters.gantovnik2003.study import MEMORY, STANDARD

report.setup()
paper = report.Paper("gantovnik2003")
ranking = enumeration.ranking()
best, optimum = ranking[0, :-1], ranking[0, -1]
runs = {
    "standard": study.runs(STANDARD, seeds, optimum),
    "with approximation": study.runs(MEMORY, seeds, optimum),
    "with approximation and local improvement": study.runs(
        MEMORY, seeds, optimum, improvement="always"
    ),
}
standard, approximated, improved = runs.values()

# %% [markdown]
# (gantovnik2003-table-9)=
# ## The three algorithms: Table 9
#
# The paper's last table compares the standard GA, the GA with memory, and the GA with memory and local improvement. It counts the
# designs rated, $n_i$, and the analyses, $n_e$. The {doc}`savings <savings>` $\xi$ compare a run's analyses with the designs that it rated itself, so they
# give no credit for a shorter run. The paper therefore adds the savings against the standard GA's mean,
#
# $$ \zeta = \left( 1 - \frac{n_e}{n_i \text{ of the standard GA}} \right) \times 100\ \% . \tag{7} $$
#
# Both of our algorithms with memory have our guard, so they are not the paper's Algorithm 2. The first two rows are the runs of Tables 4 and 6.

# %% tags=["remove-input"]
table = paper.table(9)
for row, done in runs.items():
    tables.judge_counts(table, row, done)
    tables.judge_saving(table, row, done, standard)
table.quote("standard", ["ξ, %", "ζ, %"], "Zero by definition.")
tables.set_apart(table)
labels = dict(zip(["standard GA", "with memory", "with local improvement too"], runs, strict=True))
report.printed_against_ours(
    *(
        report.Panel(table, words, {name: (row, c) for name, row in labels.items()}, log=True)
        for c, words in {"ni": "Designs rated", "ne": "Analyses"}.items()
    ),
    caption=f"The mean of ten runs of each algorithm. Ours is the typical mean of ten among {seeds} "
    "runs, and those with memory have the guard.",
    alt="The printed counts fall from each algorithm to the next. Our analyses fall steeply with "
    "memory, but local improvement raises both of our counts.",
)

# %% tags=["remove-input"]
report.say(
    "In the paper, each addition lowers both counts. On our shell the memory lowers the analyses, but "
    f"local improvement raises both counts again. The reason is that only {improved['success'].sum()} of "
    f"its {seeds} runs succeed, against {approximated['success'].sum()} without it. A run that fails "
    "counts with all its 500,000 designs, so these means mix the speed of a search with its reliability. "
    "The next section takes the two apart, and the last four trends below belong to it."
)

# %% tags=["remove-input"]
printed = {c: table.values(None, c)[2] / table.values(None, c)[1] for c in ("ni", "ne")}
counts = {"ni": "Designs rated", "ne": "Analyses"}
for count, words in counts.items():
    table.ratio_trend(
        f"{words}, with local improvement over without (all runs, with our guard)",
        printed[count],
        report.ratio(improved[count], approximated[count]),
    )
penalties, uses = (2.0, 1.0), {"without": "never", "with": "always"}
goal = float(optimum * (1 + study.LENIENT))
full = {
    (2.0, "without"): study.lenient_runs(MEMORY, seeds, optimum),
    (2.0, "with"): study.lenient_runs(MEMORY, seeds, optimum, improvement="always"),
    (1.0, "without"): study.lenient_runs(MEMORY, seeds, optimum, penalty=1.0),
    (1.0, "with"): study.runs(
        MEMORY, seeds, optimum, penalty=1.0, improvement="always", target=goal
    ),
}
speeds = {
    p: {c: tables.speed(full[p, "with"], full[p, "without"], c) for c in printed} for p in penalties
}
for p in penalties:
    for count, words in counts.items():
        if speeds[p][count]:
            table.ratio_trend(
                f"{words}, with local improvement over without (successes at p = {p:g}, with our guard)",
                printed[count],
                speeds[p][count],
            )
table.show("Table 9. Designs rated, analyses and savings; ours with memory have our guard")

# %% tags=["remove-cell"]
report.headline(
    "local improvement raises both counts again",
    *(trend.verdict == "opposed" for trend in table.trends[:2]),
    improved["success"].sum() < approximated["success"].sum(),
)

# %% [markdown]
# ## Speed and reliability, taken apart
#
# The paper claims speed. It does not say how its means treat a failed run, and they may well be means over successes only. A fairer
# picture shows the share of runs that have succeeded as the search goes on. A fast method's curve rises early, and a reliable
# method's curve ends high.
#
# We draw it for two exponents $p$ of the {term}`penalty`, since the paper prints none. In this section a run succeeds within 0.03 % of the optimum, which is
# the rounding of the printed fitness. That is more lenient than above, so a few more runs count as successes.

# %% tags=["remove-input"]
drawing, panels = report.subplots(1, 2, size=(7.4, 3.3), sharey=True)
rated = np.geomspace(200, 500_000, 400)
for axes, p, words in zip(panels, penalties, ("Harsher", "Milder"), strict=True):
    for use, dashes in zip(uses, ("--", "-"), strict=True):
        needed = np.where(full[p, use]["success"], full[p, use]["ni"], np.inf)
        shares = (needed[:, None] <= rated).mean(axis=0)
        axes.semilogx(rated, shares, dashes, label=f"{use} local improvement")
    axes.set(title=f"{words} penalty, p = {p:g}", xlabel="Designs rated")
panels[0].set_ylabel("Share of runs that have succeeded")
drawing.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=2)
report.figure(
    drawing,
    f"The progress of {seeds} runs for each curve, all with memory and our guard.",
    alt="Under both penalties the curve with local improvement rises first. Under the harsher one it "
    "ends well below the other curve, and under the milder one they end about level.",
    data={},
)

# %% [markdown]
# The median success comes about ten times sooner with local improvement, under either penalty. That factor counts designs rated, and is uncertain
# because it rests on few successes. But with local improvement, a run that does not succeed early
# seldom succeeds at all. Under the harsher penalty, the GA without local improvement ends well ahead.
#
# A mean or a median over successes alone would hide this, since a method that fails on all its hard runs looks fast. A sounder test of speed is the
# share of *early successes*: of all runs, those that succeed within 10,000 designs. Such runs are short, so we make 100 of them for each
# curve, and their shares differ somewhat from those in the figure.
#
# The guard is our own addition, so it must not decide the verdict. For that we run the paper's own algorithm, without the guard, for 5,000
# generations. With the guard and without, we ask three things of local improvement: more early successes, fewer analyses in a run, and
# fewer for each success.

# %% tags=["remove-input"]
short = {"generations": 500, "target": goal}
early, rows = {}, {}
for p in penalties:
    for use, improvement in uses.items():
        options = {"penalty": p, "improvement": improvement}
        done = full[p, use]
        early[p, use] = (
            1.0 * study.runs(MEMORY, short_seeds, optimum, **options, **short)["success"]
        )
        won = done["ni"][done["success"]]
        rows[f"p = {p:g}, {use} local improvement"] = {
            "early successes": report.share(early[p, use]),
            "successes": report.share(done["success"]),
            **tables.endings(done, ranking),
            "designs rated in the median success": report.estimate(won)
            if len(won)
            else "no success",
            "analyses per success": tables.per_success(done),
        }
sooner, surer, cheaper, changes = {}, {}, {}, {}
for p in penalties:
    pair = full[p, "with"], full[p, "without"]
    sooner[p] = report.difference(early[p, "with"], early[p, "without"])
    surer[p] = report.difference(*(1.0 * done["success"] for done in pair))
    cheaper[p] = tables.gain(*pair)
    changes[f"p = {p:g}"] = {
        "change in early successes": sooner[p],
        "change in successes": surer[p],
        "successes per analysis, ratio": cheaper[p],
        **{
            f"{counts[c].lower()} in the mean success, ratio": r or "too few"
            for c, r in speeds[p].items()
        },
    }
changes["printed"] = {
    f"{counts[c].lower()} in the mean success, ratio": value for c, value in printed.items()
}
quick = {case: f"{hits.sum():.0f}" for case, hits in early.items()}
ever = {case: done["success"].sum() for case, done in full.items()}
unguarded, as_printed, readings = {}, {}, []
for p in penalties:
    options = {"penalty": p, "guard": False, "generations": 5000, "trace": True}
    for use, improvement in uses.items():
        unguarded[p, use] = study.lenient_runs(
            MEMORY, few_seeds, optimum, improvement=improvement, **options
        )
    pair = unguarded[p, "with"], unguarded[p, "without"]
    faster = report.difference(*(1.0 * done.eval("success and ni <= 10_000") for done in pair))
    for name, role, (new, old), speed in (
        (f"Algorithm 2, p = {p:g}", "literal", pair, faster),
        (f"With the guard, p = {p:g}", "variant", (full[p, "with"], full[p, "without"]), sooner[p]),
    ):
        spent = report.ratio(new["ne"], old["ne"])
        tests = [speed.above(0), spent.below(1), tables.gain(new, old).above(1)]
        readings.append(report.Reading(name, "ours", spent, tests, role))
    as_printed[f"p = {p:g}"] = {
        **{f"successes {use}": report.share(unguarded[p, use]["success"]) for use in uses},
        "analyses of a run, ratio": report.ratio(*(done["ne"] for done in pair)),
    }
less = [100 * (1 - row["analyses of a run, ratio"].value) for row in as_printed.values()]
paper.claim(
    "Moving new designs to the peak of the interpolant (local improvement) makes the search faster, "
    "and saves still more analyses.",
    "On our shell and in the method as printed, it lowers the analyses of a run by "
    f"{min(less):.0f} to {max(less):.0f} %, depending on the penalty. But hardly any run finds the "
    "optimum, with it or without, so we cannot tell whether it is faster. With our guard, which does not "
    f"count towards this verdict, it is faster under a mild penalty: of {short_seeds} runs, "
    f"{quick[1, 'with']} succeed within 10,000 designs, against {quick[1, 'without']} without it. Under a "
    f"harsher one that gain is unclear, and only {ever[2, 'with']} of {seeds} runs ever succeed, against "
    f"{ever[2, 'without']}, which makes a success more expensive.",
    readings,
    where="sections 7.3 and 8",
)

# %% [markdown]
# The first table below shows two ways to fail. The commoner one, with or without local improvement, is to end on
# {ref}`the runner-up <gantovnik2003-table-4>`, the second-best laminate. The other is to reach the right laminate but miss its best rib height.
# Without local improvement, every run that reaches the right laminate also succeeds. With it, some do not, and the next section shows why.
#
# The second table gives the effect of local improvement on those same runs, as differences and ratios. Its last two columns compare the mean cost of the
# successful runs with the paper's means. A single late success can dominate a mean of
# so few runs, so the ratios of the means are too uncertain to confirm or contradict the printed ones.
# The third table holds the runs without the guard, ten for each case, on which our verdict rests.

# %% tags=["remove-input"]
formats = {"early successes": ".2f", "designs rated in the median success": ",.0f"}
report.show(
    "Shares of runs, and the cost of a success, with our guard", rows, tables.FORMATS | formats
)
report.show("With local improvement against without", changes, ".2f")
report.show("The same without the guard, in 5,000 generations", as_printed, ".2f")

# %% tags=["remove-cell"]
typical = {case: done["ni"][done["success"]].median() for case, done in full.items()}
report.headline(
    "its successes do tend to come early, and with the milder of two penalties it clearly raises the share of early successes",
    *(typical[p, "with"] < typical[p, "without"] for p in penalties),
    sooner[1].low > 0,
)
report.headline(
    "it lowers the analyses of a run",
    *(row["analyses of a run, ratio"].high < 1 for row in as_printed.values()),
)
report.headline(
    "hardly any run finds the optimum, with it or without, so we cannot tell whether it is faster",
    *(done["success"].mean() <= 0.1 for done in unguarded.values()),
    *(reading.tests[0] is None for reading in readings if reading.role == "literal"),
)
report.headline("With the harsher penalty, however, fewer runs succeed at all.", surer[2].high < 0)
report.headline(
    "Under a harsher one that gain is unclear",
    sooner[2].above(0) is None,
)
report.headline(
    "a run that does not succeed early seldom succeeds at all",
    *(full[p, "with"].query("ni > 10_000")["success"].mean() < 0.15 for p in penalties),
)
report.headline(
    "which makes a success more expensive",
    surer[2].high < 0,
    cheaper[2].high < 1,
)
report.headline(
    "Local improvement brings more early successes under a mild penalty, but is less reliable under a harsher one.",
    sooner[1].low > 0,
    surer[2].high < 0,
)
report.headline(
    "The median success comes about ten times sooner with local improvement, under either penalty.",
    *(8 < typical[p, "without"] / typical[p, "with"] < 12 for p in penalties),
)
report.headline(
    "the ratios of the means are too uncertain to confirm or contradict the printed ones",
    *(
        r is None or r.low < printed[c] < 1 < r.high
        for p in penalties
        for c, r in speeds[p].items()
    ),
)
failed = [done[~done["success"]] for (_, use), done in full.items() if use == "with"]
names = [enumeration.name_of(x) for done in failed for x in done["x"]]
report.headline(
    "Most failures end on the second-best laminate, and others stop just short of a kink in the fitness.",
    names.count(enumeration.name_of(ranking[1])) > len(names) / 2,
    enumeration.name_of(best) in names,
)
report.headline(
    "Without local improvement, every run that reaches the right laminate also succeeds.",
    *(
        tables.endings(done, ranking)["right laminate"].value == done["success"].mean()
        for done in (full[p, "without"] for p in penalties)
    ),
)

# %% [markdown]
# ## The optimum lies on a kink
#
# The lightest design just meets a constraint, and that is exactly where the fitness ({doc}`Eq. 4 <method>`) changes from one formula to the other.
# With higher ribs it falls slowly, because the mass grows. With lower ribs it falls fast, because the penalty sets in.
# So the fitness has a kink at its peak, and a smooth interpolant must round it off.
#
# The mass and the constraints, which we call the *responses*, have no kink there. We can interpolate each of *them*, and apply Eq. 4 to the
# estimates. To compare the two ways, we fit both to 40 random points in a small square about the optimum, and then shrink the square.

# %% tags=["remove-input"]
sides, side = np.geomspace(1e-4, 1e-2, 5), 0.01
errors = kink.errors(best, sides)
line = np.column_stack([np.ones(200), np.linspace(0.3, 0.7, 200)])
cuts = kink.interpolants(best, side, line, seed=0)
heights = study.from_unit_square(best[:7], kink.square_about(best, side, line))[:, -1]
orders = {name: np.polyfit(np.log(sides), np.log(error), 1)[0] for name, error in errors.items()}
report.figure(
    figures.kink(heights, cuts, sides, errors),
    "Left: a cut through the optimum at φ = 85°, in the largest square, whose side is 1 % of each "
    "variable's range. Right: the error falls as the "
    f"side to the power {orders['fitness interpolated']:.1f} if the fitness is interpolated, and "
    f"{orders['responses interpolated']:.1f} if the responses are.",
    alt="The exact fitness has a sharp peak. Its interpolant rounds the peak off and moves it, "
    "while the fitness from interpolated responses lies on the exact curve.",
    data=orders | {f"{name}, log error": np.log10(error) for name, error in errors.items()},
    rtol=1e-2,
)

# %% tags=["remove-cell"]
report.headline(
    "So the fitness has a kink at its peak, and a smooth interpolant must round it off.",
    orders["fitness interpolated"] < 1.5,
    orders["responses interpolated"] > 2.5,
)
report.headline(
    "The interpolated fitness peaks at ribs that are too high",
    heights[cuts["fitness interpolated"].argmax()] > 1.005 * best[-1],
)
report.headline(
    "divides the error of the interpolated fitness by ten, but that from the responses by a thousand",
    np.allclose(list(orders.values()), [1, 3], atol=0.1),
)

# %% [markdown]
# The interpolated fitness peaks at ribs that are too high, so local improvement sends the children of that laminate to the wrong place. More data
# help only slowly. A square that is ten times smaller divides the error of the interpolated fitness by ten, but that from the responses by a thousand.
#
# ## Interpolating the responses instead
#
# If the kink holds local improvement back, then removing it should help. The option `separate=True` of `"ga_memory"` changes that one thing. The idea is the
# authors' own: the abstract of their follow-up {cite:p}`gantovnik_separate` describes approximating each response separately, for a cylinder with ribs. We
# take only that idea from it, and the details here are ours. All runs with memory keep our guard, and success is within 0.001 % again.

# %% tags=["remove-input"]
variants = {
    "standard": standard,
    "fitness": approximated,
    "fitness, local improvement": improved,
    "responses": study.runs(MEMORY, seeds, optimum, separate=True),
    "responses, local improvement": study.runs(
        MEMORY, seeds, optimum, separate=True, improvement="always"
    ),
}
summary = tables.summary(variants)
report.figure(
    figures.success_curves(variants),
    "The share of runs that have succeeded, by the analyses spent. The legend says what the memory "
    "interpolates; the standard GA has no memory. A curve ends below one if runs fail.",
    alt="Five rising curves on a logarithmic axis. Local improvement on the responses rises first and highest, local improvement on the fitness stays near zero, and the standard GA rises last.",
    data={name: [row["successes"], row["analyses"]] for name, row in summary.items()},
)

# %% tags=["remove-cell"]
reliable, spent, spared = (
    {name: row[column].value for name, row in summary.items()}
    for column in ("successes", "analyses", "ξ, %")
)
cured = "responses, local improvement"
hundredth = 70 < spent["standard"] / spent[cured] < 140
report.headline(
    "the same idea is the best of all: nearly every run succeeds, with about a hundredth of the standard GA's analyses",
    max(reliable, key=reliable.get) == cured,
    reliable[cured] >= 0.9,
    hundredth,
)
report.headline(
    "it becomes the best variant, with about a hundredth of the standard algorithm's analyses",
    min(spent, key=spent.get) == cured,
    hundredth,
)
report.headline(
    "local improvement on the fitness stays near zero, and the standard GA rises last",
    reliable["fitness, local improvement"] <= 0.1,
    max(spent, key=spent.get) == "standard",
)
report.headline(
    "separate responses leave the reliability about where it was",
    abs(reliable["responses"] - reliable["fitness"]) < 0.15,
)
report.headline(
    "the best variant has the *lowest* $\\xi$ of the four with memory",
    min(list(spared)[1:], key=spared.get) == cured,
)

# %% [markdown]
# Neither change does much good alone: separate responses leave the reliability about where it was, and
# local improvement on the fitness lowers it. Together they work, which is what the kink predicts. The rule to take away is to
# **interpolate the smooth responses, and apply the penalty afterwards**.
#
# In the table below, the best variant has the *lowest* $\xi$ of the four with memory. A run that is stuck saves nearly everything, so $\xi$ alone
# is no measure of merit. The paper's Table 9 shows the same reversal, and rightly adds $\zeta$.

# %% tags=["remove-input"]
report.show("What is interpolated, and what it gains", summary, tables.FORMATS)

# %% [markdown]
# Two cautions remain. All the runs of this section share $p = 2$. A standard GA that ranks designs by Deb's {term}`feasibility rules` is
# {doc}`several times cheaper <choices>` than this one, and against it the best variant's lead shrinks by as much.
#
# And none of this contradicts the gain that the authors measured. Their optimum also lies on a constraint. But the
# sharpness of its kink depends on their $p$, and their shell may have no runner-up as close as ours.
