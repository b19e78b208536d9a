# ---
# jupyter:
#   quick:
#     seeds: 1
#     budget: 120
# ---

# %% [markdown]
# # The claims, and what they depend on
#
# The paper makes five claims, and this page tests each with many runs on the frame. Along the way it shows how to find out which part of a
# method does the work, and why a comparison must say what it holds fixed.
#
# Whether ESASS is comparable to its rivals depends on two things that the paper does not print: the
# size of its population and the order of the sections. ESASS beats its parent method, SASS, by far. Of the three changes
# between them, elitism is the one that it can least do without. The upper-bound rule skips over half of the candidates of ESASS, but some of them would have
# helped the search.

# %% tags=["parameters", "remove-input"]
seeds = 20
budget = 0  # analyses per run; 0 takes the 1542 printed for ESASS

# %% tags=["hide-input"]
import numpy as np

from structopt import report
from structopt.chapters.hasancebi2014 import figures, study, tables

report.setup()
paper = report.Paper("hasancebi2014")
table, half = paper.table(1), (seeds + 1) // 2
esass = study.rerun("ESASS", seeds, budget)
by_area, listed = study.columns(half, "area", budget), study.columns(seeds, "catalogue", budget)
del by_area["ESASS"]
esass_listed = listed.pop("ESASS")

# %% [markdown]
# ## Is ESASS comparable to its rivals?
#
# This is the paper's central claim, and it is a modest one. The authors do not say that ESASS is the
# best: in {ref}`Table 1 <hasancebi2014-table-1>` it is lighter than three rivals and heavier than the fourth. So we compare it with the
# *average* rival, and call it comparable if its mean weight is at most 5 % higher. To compare equal
# work, we stop ESASS and each rival at the smaller of their two printed counts of analyses.
#
# A *reading* is one way of filling the gaps in the paper. We start from these assumptions, and change one at a time:
#
# - The sections are sorted by area. The text favours neither {ref}`order <hasancebi2014-list>`, so both count as *literal* readings.
# - The {term}`population` has $m = 25$ particles.
# - Each variable gets noise with the probability $R_p = 0.2$.
# - The {term}`penalty` coefficient is $c = 1$. The alternative is Deb's {term}`feasibility rules`, which put feasible designs first and need no penalty.
#
# A reading that fails here counts against our assumptions as much as against the paper. The figure also gives {ref}`the basis of each reading <readings>`:
# our own choice, or an inference from the paper's numbers. Its last row is a variant of ours, which is explained further down.

# %% tags=["remove-input"]
settings = {
    "m = 5": {"particles": 5},
    "m = 10": {"particles": 10},
    "m = 50": {"particles": 50},
    "Rp = 0.5": {"noise_rate": 0.5},
    "Feasible designs first, no penalty": {"penalty": None},
}
lossless = study.rerun("ESASS", seeds, budget, lossless=True)
cases = [
    ("Sections by area", "ours", "literal", esass, by_area),
    ("Catalogue order", "inferred", "literal", esass_listed, listed),
    ("Catalogue order for the rivals only", "inferred", "allowed", esass, listed),
    *(
        (name, "ours", "allowed", study.rerun("ESASS", half, budget, **new), by_area)
        for name, new in settings.items()
    ),
    ("Lossless rule", "ours", "variant", lossless, by_area),
]
ratio = {name: tables.against(table, ours, rivals) for name, _, _, ours, rivals in cases}
readings = [
    report.Reading(name, basis, ratio[name], [ratio[name].below(1.05)], role)
    for name, basis, role, *_ in cases
]
paper.show_readings(
    readings,
    "Mean weight of ESASS over that of its four rivals",
    "ESASS against its rivals at equal analyses, with 95 % confidence intervals. It is comparable "
    "where the whole interval lies left of the dotted line. We tried the smaller populations and catalogue order after seeing "
    "results, and show them here on fresh seeds.",
    bar=1.05,
)

# %% tags=["remove-input"]
paper.claim(
    "ESASS is comparable to its four rivals in weight and in analyses.",
    "It depends on settings that are not printed. With our population of 25 and sections sorted by "
    f"area, ESASS is {ratio['Sections by area'].value:.2f} times as heavy as the average rival at equal "
    f"analyses. With a population of 10 the factor is {ratio['m = 10'].value:.2f}, and in catalogue order "
    f"it is {ratio['Catalogue order'].value:.2f}. The rivals' settings are from memory.",
    readings,
    where="section V",
)

# %% [markdown]
# With so few analyses, a small population is better: each particle gets more turns, and the steps
# shrink sooner. The claim holds with ten particles, while with five the interval just crosses the line. Catalogue order hurts ESASS far more than its rivals. A likely reason is that ESASS takes its step size from the
# distance between two positions in the list. In catalogue order, that says little about how different the two sections are.
#
# Two cautions apply. We did not vary the rivals' settings in the same way. And the big bang methods
# are not charged for repeated designs, while ESASS is, as the paper's section IV describes it.

# %% mystnb={"code_prompt_show": "Table: the comparison with each rival", "code_prompt_hide": "Hide"} tags=["remove-input", "hide-output"]
weights = dict(zip(table.columns, table.values(study.WEIGHT), strict=True))
each = {
    name: {
        "printed": weights["ESASS"] / weights[name],
        "both by area": tables.against(table, esass, {name: by_area[name]}),
        "both in catalogue order": tables.against(table, esass_listed, {name: listed[name]}),
        "only the rival in catalogue order": tables.against(table, esass, {name: listed[name]}),
    }
    for name in listed
}
report.show("The weight of ESASS (m = 25) over that of each rival", each, ".2f")

# %% tags=["remove-cell"]
report.headline(
    "With so few analyses, a small population is better",
    max(ratio["m = 5"].value, ratio["m = 10"].value) < ratio["Sections by area"].value,
    ratio["Sections by area"].value < ratio["m = 50"].value,
)
report.headline(
    "Catalogue order hurts ESASS far more than its rivals.",
    ratio["Catalogue order"].low > ratio["Sections by area"].high,
)
report.headline(
    "keeps up with its rivals if its population is small",
    ratio["m = 5"].value < 1.05,
    ratio["m = 10"].value < 1.05,
    ratio["Sections by area"].value > 1.05,
)

# %% [markdown]
# ## Does ESASS beat SASS, and why?
#
# The paper reports this from an earlier study, and shows no run of SASS on the frame. ESASS {doc}`differs from SASS <method>` in three ways. It adds noise (Eq. 9), it
# steps from the best design (Eq. 10, called {term}`elitism`), and it applies the upper-bound rule. We take away each
# of these in turn, and then all of them. Such a test of one part at a time is called an *ablation study*.
#
# All these runs get the same number of analyses, and from here on the sections are sorted by area. We make only half as many runs without elitism and of SASS,
# because those two effects are large.

# %% tags=["hide-input"]
noise = {"noise_rate": 0.0}
elitism = {"own_share": 1.0, "adaptation": 0.0}
rule = {"upper_bound": False}
runs = {
    "ESASS": esass,
    "without noise": study.rerun("ESASS", seeds, budget, **noise),
    "without elitism": study.rerun("ESASS", half, budget, **elitism),
    "without the rule": study.rerun("ESASS", seeds, budget, **rule),
    "SASS": study.rerun("ESASS", half, budget, **noise, **elitism, **rule),
}

# %% tags=["remove-input"]
report.figure(
    figures.distributions(runs),
    f"ESASS with each change taken away, in runs of {esass['n_analyses'].max():,} analyses.",
    alt="Without elitism the designs are much heavier, and those of SASS are the heaviest.",
    data={name: report.estimate(frame["objective"], np.mean) for name, frame in runs.items()},
)

# %% tags=["remove-input"]
loss = {name: report.difference(runs[name]["objective"], esass["objective"]) for name in runs}
paper.claim(
    "ESASS finds lighter designs than SASS.",
    f"After equal analyses the designs of SASS are {loss['SASS'].value:.1f} t heavier on average.",
    [loss["SASS"].above(0)],
    where="section IV",
)
paper.claim(
    "The added noise and the steps from the best design (elitism) each improve the search.",
    f"Without elitism the mean weight rises by {loss['without elitism'].value:.1f} t. Without noise it "
    f"changes by {loss['without noise'].value:+.1f} t, which chance can explain. The noise is meant for the late stage of a search, "
    "which runs as short as these may hardly reach.",
    [loss[name].above(0) for name in ("without elitism", "without noise")],
    where="section IV",
)
report.say(
    "The method's own adaptation (Eq. 11) agrees that sampling around the best pays. A run lasts about "
    f"{esass['iterations'].median():.0f} cycles. In that time, the probability that a particle steps from "
    "itself falls from 0.5 to between "
    f"{esass['own_share'].min():.2f} and {esass['own_share'].max():.2f}.",
    {"final Rs": report.estimate(esass["own_share"], np.mean)},
)

# %% mystnb={"code_prompt_show": "Table: the differences, with their intervals", "code_prompt_hide": "Hide"} tags=["remove-input", "hide-output"]
rises = {name: rise for name, rise in loss.items() if name != "ESASS"}
report.show(
    "The rise in mean weight, t. It counts if its whole 95 % interval lies above zero",
    rises,
    "+.1f",
)

# %% tags=["remove-cell"]
report.headline(
    "ESASS beats its parent method, SASS, by far. Of the three changes between them, elitism is the one that it can least do without.",
    loss["SASS"].low > 10,
    loss["without elitism"].low > max(loss["without noise"].high, loss["without the rule"].high),
)
report.headline(
    "Without elitism the designs are much heavier, and those of SASS are the heaviest.",
    5 < loss["without elitism"].value < loss["SASS"].value,
)
report.headline(
    "Taking away elitism alone loses less than a third of the lead over SASS",
    loss["without elitism"].value < loss["SASS"].value / 3,
)
report.headline("sampling around the best pays", esass["own_share"].max() < 0.5)
report.headline("ESASS beats its parent", loss["SASS"].low > 0)
report.headline("which chance can explain", loss["without noise"].above(0) is None)

# %% [markdown]
# The three effects do not add up. Taking away elitism alone loses less than a third of the lead over SASS, and taking away the noise or
# the rule alone loses next to nothing. So the changes can partly stand in for one another, and a test of one part at a time
# understates what they do together.
#
# ## What does the rule save, and what does it cost?
#
# With the {term}`upper-bound rule`, a run has more candidates than analyses. So there are two ways to compare it with a run that analyses everything, and they answer different questions.
#
# - **Fix the number of candidates.** This shows how many analyses the rule saves. If the skipped candidates really had no chance, both runs should also
#   end at the same weight. We accept a mean weight that is at most 5 % higher.
# - **Fix the number of analyses,** as we did above. The rule then spends its savings on more candidates. This shows whether it is worth using.

# %% tags=["remove-input"]
count, plain = int(esass["n_analyses"].max()), runs["without the rule"]
pairs = {"ESASS": (study.stopped_at(esass, count), plain)}
for name in listed:
    pairs[name] = [study.rerun(name, half, budget, max_candidates=300, **o) for o in ({}, rule)]
ours = "ESASS, lossless (our variant)"
pairs[ours] = study.stopped_at(lossless[:half], count), plain[:half]
saved, cost, same, rows = {}, {}, {}, {}
for name, (ruled, unruled) in pairs.items():
    saved[name] = report.estimate(study.skipped_share(ruled), np.mean)
    cost[name] = report.estimate(ruled["objective"] / unruled["objective"], np.mean)
    same[name] = report.share(ruled["objective"] == unruled["objective"])
    rows[name] = {
        "runs": len(ruled),
        "candidates": unruled["n_analyses"].max(),
        "share skipped": saved[name],
        "share with equal weight": same[name],
        # The other ratios are nearly all 1, so their scatter gives no usable tolerance.
        "weight with / without": cost[name] if name == "ESASS" else report.OneRun(cost[name]),
    }
fewer = pairs["ESASS"][0]["n_analyses"].mean()
more = (esass["n_analyses"] + esass["n_skipped"]).mean()
three = {
    f"No rule\n{count:,} candidates, {count:,} analyses": plain,
    f"Rule, equal candidates\n{count:,} candidates, {fewer:,.0f} analyses": pairs["ESASS"][0],
    f"Rule, equal analyses\n{more:,.0f} candidates, {count:,} analyses": esass,
}
report.figure(
    figures.distributions(three),
    "ESASS without the rule, and with it in both comparisons. The counts are means over the runs. "
    "The bars mark the median weights, while the text compares the means.",
    alt="At equal candidates the runs with the rule end heavier. At equal analyses they end about as light as those without it.",
    data={},
)

# %% tags=["remove-input"]
paper.claim(
    "The upper-bound rule reduces the number of analyses.",
    f"With the number of candidates fixed, it skips {100 * saved['ESASS'].value:.0f} % of those of ESASS. It skips "
    f"{100 * min(saved[n].value for n in listed):.0f} to {100 * max(saved[n].value for n in listed):.0f} % of "
    "a rival's first 300 candidates. With the number of analyses fixed instead, ESASS ends "
    f"{loss['without the rule'].value:.1f} t lighter on average with the rule, which chance can explain.",
    [saved[name].above(0) for name in table.columns],
    where="section VI",
)
paper.claim(
    "The candidates that the rule skips have no chance to improve the search.",
    "The four rivals take the same path with the rule as without it, but ESASS does not. With the "
    f"number of candidates fixed, it ends {cost['ESASS'].value:.2f} times as heavy. It has then used only "
    f"{fewer:,.0f} analyses against {count:,}, so this does not compare equal work.",
    [cost[name].below(1.05) for name in table.columns],
    where="section I",
)

# %% mystnb={"code_prompt_show": "Table: the savings of each method", "code_prompt_hide": "Hide"} tags=["remove-input", "hide-output"]
report.show("With and without the rule, at equal candidates", rows, ".2f")

# %% [markdown]
# The rivals compare a candidate with the very design that it would replace. A skipped candidate would have
# lost anyway, so their searches take exactly the same path with the rule. Only the reported design can differ.
# When the design with the best penalized weight is infeasible, the rule may skip what would have been the lightest
# feasible one.
#
# In ESASS the rule does change the path. A candidate of Eq. 10 is weighed against the *best* design, but
# competes with the particle whose turn it is. So the rule drops candidates that would have improved a poor particle and
# drawn the population together. This rests on our reading of the paper's Step 7, given below. If the authors let
# such a candidate compete only with the best design, their rule loses nothing.
#
# Our variant, `lossless=True`, weighs the candidate against the particle that it would replace. It is not the paper's rule, and
# it counts towards no verdict.

# %% tags=["remove-input"]
gain = report.difference(lossless["objective"], esass["objective"])
report.say(
    f"The lossless rule ends at exactly the same weight as no rule in {100 * same[ours].value:.0f} % of the runs, "
    f"with {100 * saved[ours].value:.0f} % fewer analyses. Given the same {count:,} analyses as the printed "
    f"rule, it changes the mean weight by {gain:+.1f} t, a gain too small for these runs to confirm.",
    {"lossless less printed rule, t": gain},
)

# %% tags=["remove-cell"]
report.headline(
    "skips over half of the candidates of ESASS, but some of them would have helped the search",
    saved["ESASS"].low > 0.5,
    cost["ESASS"].low > 1,
)
report.headline("a gain too small for these runs to confirm", gain.value < 0 < gain.high)
report.headline(
    "The rule spares the big bang methods most of their analyses at little cost",
    *(saved[n].low > 0.5 and cost[n].value < 1.05 for n in study.BIG_BANG),
)
report.headline(
    "at equal analyses it brings ESASS no gain that we can measure",
    loss["without the rule"].low <= 0,
)
report.headline(
    "t lighter on average with the rule, which chance can explain",
    loss["without the rule"].low < 0 < loss["without the rule"].value,
)

# %% [markdown]
# (hasancebi2014-unsaid)=
# ## What the paper leaves unsaid
#
# This is a short conference paper, and it refers to the authors' journal articles for the details {cite:p}`kazemzadeh2013,kazemzadeh2014`.
# Our choices are not checked against those articles, which may well settle the following points.
#
# - The frame, its loads, its limits and its list of sections are {doc}`our reconstruction <frame>`.
# - The population, $R_p$ and the penalty are not given. The readings above show how much each matters.
# - The paper names two possible stopping rules, but not the one that it used, nor the number of runs. We stop ESASS at the printed count of analyses, the
#   first population and any repeats included, and report the lightest feasible design that was analysed.
# - We round positions in the list, and then clip them to its ends. We use all 283 W shapes of version 15.0 of AISC's
#   database. From memory, the authors' list had 268.
# - It is not said which particle a candidate of Eq. 10 replaces. We keep Step 7 of SASS, in which it competes with
#   the particle whose turn it is.
# - The probability $R_s$ is updated once per cycle, but both kinds of step may improve the best design in the same cycle. We let the
#   last improvement decide.
#
# ```{dropdown} Small slips in the paper's text
# - Eq. 11 cites "Eq. (11)" and "Eq. (13)". The prose shows that Eqs. 8 and 10 are meant.
# - Under Eq. 3, $A_i$ is called a length, but it is an area. The inner sum runs over the members $j$ of a group, up to their number $N_i$.
# - Step 2 defines a fitness to maximize, but Step 7 compares penalized weights. We minimize those.
# - Section II points to the example for the constraints, and the example points on to reference [10].
# ```
#
# ## What to take away
#
# - When the objective is cheap, weigh a candidate before you analyse it. That can spare most of the analyses.
# - The rule leaves a search unchanged only if its bound comes from the design that the candidate would replace.
# - With few analyses, it paid here to search around the best design and to keep the population small.
# - The order of a list of sections shapes the search. Sort it so that neighbours are similar, and report the order.
# - One run of each method cannot rank them. Compare many runs, and say whether the candidates or the analyses are held fixed.
