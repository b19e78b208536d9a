# ---
# jupyter:
#   quick:
#     seeds: 1
#     area_budget: 120
# ---

# %% [markdown]
# # Five methods on the frame
#
# The paper's only table reports one run of each of five methods. A random search ends somewhere else each time, so
# we run each method many times, and ask whether the printed run could be one of ours. This page shows how little one
# run can say, and how much the order of a list of sections can matter.
#
# With the sections in catalogue order, the weights and counts of the three big bang methods all lie
# within the range of our runs, and their weights rank as printed. The weight of ESASS lies within our
# range only if the sections are sorted by area. The printed swarm run is a little heavier than any
# of ours.

# %% tags=["parameters", "remove-input"]
seeds = 20
budget = 0  # analyses per run; 0 takes the stopping rules described below
area_budget = 0  # a budget for the runs by area alone; 0 takes the one above

# %% tags=["hide-input"]
import numpy as np

import structopt as so
from structopt import report
from structopt.chapters.hasancebi2014 import figures, study, tables

report.setup()
table = report.Paper("hasancebi2014").table(1)
runs = study.columns(seeds, "catalogue", budget)
half = (seeds + 1) // 2  # the big bang runs are long when the list is sorted by area
by_area = study.columns(half, "area", area_budget or budget)
by_area |= {n: study.rerun(n, seeds, area_budget or budget) for n in ("UPSO", "ESASS")}

# %% [markdown]
# (hasancebi2014-table-1)=
# ## The final weights and their cost (Table 1)
#
# ESASS has {doc}`four rivals <method>`. UPSO is a {term}`particle swarm <particle swarm optimization>`. UBB-BC is plain {term}`big bang-big crunch`, and UMBB-BC and UEBB-BC are its
# modified and exponential variants. All five use the {term}`upper-bound rule`. To run them, we must settle two things that the paper leaves open.
#
# **The order of the sections.** The printed designs {ref}`hint at catalogue order
# <hasancebi2014-list>`, so we judge the whole table in that order, and show the order by area beside it.
#
# **When a run stops.** For UPSO and ESASS we know no stopping rule, so we give them the printed number of analyses as a {term}`budget`. For the big bang
# methods we recall 350 iterations of 50 candidates from the authors' earlier work. (*Recalled* means from memory, and not checked against a source.) We count
# each distinct design once, because late in a run most candidates are repeats.
#
# We settled on these choices after seeing results from {term}`seeds <seed>` below 40. All runs on this page and the
# next therefore use fresh seeds, from 100 upwards.
#
# ### How light are the designs?

# %% tags=["remove-input"]
orders = {"catalogue": runs, "by area": by_area}
both = {f"{name}, {order}": orders[order][name] for name in runs for order in orders}
printed = {name: table.value(study.WEIGHT, name) for name in runs}
report.figure(
    figures.distributions(both, {label: printed[label.split(",")[0]] for label in both}),
    "The final weights of our runs in both orders of the sections, and the printed run.",
    alt="Ten rows of dots. Every method but UPSO ends lighter when the sections are sorted by area.",
    data={label: report.estimate(frame["objective"]) for label, frame in both.items()},
)

# %% [markdown]
# Runs of one method differ by several tonnes, and often by more than the printed weights of two methods do. So one run of each cannot rank them. The order of the list can matter as
# much as the choice of method. Every method but UPSO ends lighter when the sections are sorted by area, probably because a small step then leads to a similar section.
#
# The three big bang methods rank as printed in both orders. The ranking of all five returns only in part, because our
# swarm does better than the printed one and our ESASS does worse.
#
# ### How many analyses do they take?
#
# The big bang methods stop after a fixed number of candidates. How many of those they analyse is therefore a result, which we can compare with the paper's.

# %% tags=["remove-input"]
spent = {
    label: frame.assign(objective=frame["n_analyses"])
    for label, frame in both.items()
    if label.split(",")[0] in study.BIG_BANG
}
counts = {label: table.value(study.ANALYSES, label.split(",")[0]) for label in spent}
drawing = figures.distributions(spent, counts)
drawing.axes[0].set(xlabel="Analyses", xlim=(0, None))
report.figure(
    drawing,
    f"The analyses that the big bang methods spend on {study.CANDIDATES:,} candidates.",
    alt="The printed counts lie among our runs in catalogue order, and below all our runs by area.",
    data={},
)

# %% [markdown]
# The counts tell the two orders apart. Sorted by area, the big bang methods keep finding promising
# neighbours, and every one of our runs needs more analyses than were printed. Their lighter designs are thus paid for. In catalogue order they
# get trapped early, and stop analysing new designs at about the printed counts. The three counts agree, but our runs scatter so widely that the agreement is inconclusive.
#
# ### The numbers
#
# Open the table for the printed sections, and for the {doc}`verdict </book/scoreboard>` on each number. Our values are medians of the runs in catalogue order.
# The printed weights also {doc}`fixed our geometry <frame>`, so it proves nothing that a printed design weighs what it should. The test here is
# whether our searches *end* at such a weight. A ranking is scored by Kendall's rank correlation, which runs from 1, if our mean weights rank as printed, to −1 for the reverse.

# %% tags=["remove-input"]
tables.judge_runs(table, runs, by_area)
ranks = {
    (order, which): table.rank_trend(
        f"Ranking of {which} by weight, {order}",
        [printed[name] for name in names],
        [ours[name]["objective"] for name in names],
    ).ours
    for order, ours in orders.items()
    for which, names in (("the big bang methods", study.BIG_BANG), ("all five", table.columns))
}
table.show("Table 1. Five designs of the 135-member frame (weights in t)")

# %% mystnb={"code_prompt_show": "Table: the statistics of our runs", "code_prompt_hide": "Hide"} tags=["remove-input", "hide-output"]
rows = {
    label: {
        "runs": len(frame),
        "printed, t": printed[label.split(",")[0]],
        "our median, t": report.estimate(frame["objective"]),
        "lightest, heaviest": report.OneRun([frame["objective"].min(), frame["objective"].max()]),
        "printed analyses": int(table.value(study.ANALYSES, label.split(",")[0])),
        "ours: fewest to most": report.OneRun(
            f"{frame['n_analyses'].min():,} to {frame['n_analyses'].max():,}"
        ),
    }
    for label, frame in both.items()
}
formats = {"printed, t": ".2f", "our median, t": ".1f", "lightest, heaviest": ".1f"}
report.show("Our runs, which all end feasible; brackets hold 95 % intervals", rows, formats)

# %% [markdown]
# Neither of the two cells that differ is evidence of an error in the paper. The weight of ESASS
# depends on the order of the list, and its printed design gave no hint of catalogue order. For the
# swarm we do not know the cause. Our settings for it are only recalled, and even a perfect replica
# would leave about one printed run in ten outside the range of twenty.


# %% tags=["remove-cell"]
def within(frame, row, name):
    ours = frame["objective" if row == study.WEIGHT else "n_analyses"]
    return ours.min() <= table.value(row, name) <= ours.max()


median = {label: frame["objective"].median() for label, frame in both.items()}
report.headline(
    "the weights and counts of the three big bang methods all lie within the range of our runs, and their weights rank as printed",
    *(within(runs[n], row, n) for n in study.BIG_BANG for row in (study.WEIGHT, study.ANALYSES)),
    ranks["catalogue", "the big bang methods"].low == 1,
)
report.headline(
    "The weight of ESASS lies within our range only if the sections are sorted by area.",
    within(by_area["ESASS"], study.WEIGHT, "ESASS"),
    not within(runs["ESASS"], study.WEIGHT, "ESASS"),
)
report.headline(
    "The printed swarm run is a little heavier than any of ours.",
    *(1 < printed["UPSO"] / ours["UPSO"]["objective"].max() < 1.05 for ours in orders.values()),
)
report.headline(
    "Every method but UPSO ends lighter when the sections are sorted by area.",
    *((median[f"{n}, by area"] < median[f"{n}, catalogue"]) == (n != "UPSO") for n in runs),
)
report.headline(
    "every one of our runs needs more analyses than were printed",
    *(by_area[n]["n_analyses"].min() > table.value(study.ANALYSES, n) for n in study.BIG_BANG),
)
report.headline(
    "our runs scatter so widely that the agreement is inconclusive",
    *(table.cells[study.ANALYSES, n].verdict == "inconclusive" for n in study.BIG_BANG),
)
report.headline(
    "The three big bang methods rank as printed in both orders. The ranking of all five returns only in part",
    *(ranks[order, "the big bang methods"].value == 1 for order in orders),
    *(0 < ranks[order, "all five"].value < 1 for order in orders),
)
report.headline(
    "our swarm does better than the printed one and our ESASS does worse",
    *(median[f"UPSO, {order}"] < printed["UPSO"] for order in orders),
    *(median[f"ESASS, {order}"] > printed["ESASS"] for order in orders),
)
report.headline(
    "The weights of its three big bang rivals are reproduced",
    *(table.cells[study.WEIGHT, n].verdict == "reproduced" for n in study.BIG_BANG),
)
report.headline(
    "Runs of one method differ by several tonnes",
    *(np.ptp(frame["objective"]) > 3 for frame in both.values()),
)

# %% [markdown]
# ## How fast do they get there?
#
# A final weight hides how a method would do with a smaller budget. A {term}`convergence curve` shows all budgets at once.

# %% tags=["remove-input"]
report.figure(
    figures.convergence(runs, top=110),
    "The lightest feasible weight so far, in catalogue order: the median over the runs (the heavier "
    "of the two middle ones), with the quartiles shaded. A run that has stopped keeps its final weight.",
    alt="The three big bang methods fall fastest. The plain one then stalls above 50 t.",
    data={name: report.estimate(study.weights_after(frame, 400)) for name, frame in runs.items()},
)

# %% tags=["remove-cell"]
early = {name: np.median(study.weights_after(frame, 400)) for name, frame in runs.items()}
report.headline(
    "The three big bang methods fall fastest. The plain one then stalls above 50 t.",
    set(sorted(early, key=early.get)[:3]) == set(study.BIG_BANG),
    median["UBB-BC, catalogue"] > 50,
)

# %% [markdown]
# Plain big bang-big crunch starts fast and then stalls, because its steps shrink in proportion to $1/t$ in iteration $t$ (Eq. C of {doc}`the method <method>`). The cubed
# steps of its variants still reach far now and then, and so can jump out of a trap. Whether ESASS is
# comparable to these rivals is the subject of {doc}`the next page <claims>`.
#
# ## How far is the optimum?
#
# Nobody knows the optimum, but it can be no heavier than any feasible design, such as the one in the cell below. This one is within 0.5 % of
# {doc}`our record </notebooks/comparison/records>`. We found it in a far longer search by {term}`differential evolution`, which this book does not
# repeat. The design uses W21X48, which the authors' list may have lacked.

# %%
known = "W21X48 W21X62 W24X68 W24X68 W18X35 W21X44 W12X16 W8X24 W6X15 W6X15".split()
check = so.problems.get("frame_135").evaluate(known)

# %% tags=["remove-input"]
summary = {"weight, t": check.objective, "feasible": check.feasible}
report.show(
    "Its weight, and its largest utilisation of each kind",
    summary | tables.largest_ratios(known),
    ".4g",
)
report.say(
    f"The printed designs are {100 * (min(printed.values()) / check.objective - 1):.0f} to "
    f"{100 * (max(printed.values()) / check.objective - 1):.0f} % heavier, and the lightest of all our runs "
    f"weighs {min(frame['objective'].min() for frame in both.values()):.2f} t. Table 1 compares what "
    "the methods reach with few analyses, which is the aim of the paper."
)

# %% tags=["remove-cell"]
from structopt.race.records import records

report.headline(
    "This one is within 0.5 % of",
    check.feasible,
    check.objective < 1.005 * records()["frame_135"].objective,
)
