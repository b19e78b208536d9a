# ---
# jupyter:
#   quick:
#     seeds: 1
#     epochs: 10
#     cap: 60
# ---

# %% [markdown]
# # The claims, and what to take away
#
# This page puts the runs on all six problems together, and tests each of the paper's claims. It also shows two checks that
# any surrogate method should face. Does it beat the best design of its own training set? And does it beat the plain search when
# that is stopped at an equally good design?
#
# ES-NN saves analyses, within a factor of three of the printed savings. Whether it also finds a good design depends on what the paper
# leaves open: in wide bounds almost no run does, and in narrow bounds with a correction that tightens,
# half of them do. Only on the frames does the network usually beat its own training set. A network
# that keeps learning needs no narrow bounds.
#
# We had to assume the bounds, so these verdicts are about the method on our problems. They do not say that the authors' runs
# went otherwise than printed.

# %% tags=["parameters", "hide-input"]
seeds = 10
epochs = 500
cap = 2000
controls = True

# %% tags=["remove-input"]
import numpy as np

import structopt as so
from structopt import report
from structopt.chapters.papadrakakis1998 import evidence, figures, study
from structopt.methods.es_nn import hidden_units

report.setup()
paper = report.Paper("papadrakakis1998")
runs = study.study(list(study.CASES), seeds, epochs, cap, controls)

# %% [markdown]
# The runs are those of Tables 1 to 12, {ref}`named as there <papadrakakis1998-rows>`, with the largest
# training sets. So ES is the plain strategy, and GT(c) is ES-NN with a Gaussian training set and corrected limits.
# Brackets hold 95 % {term}`confidence intervals <confidence interval>`.
#
# ## Does ES-NN find the optimum?
#
# We call a run *good* if it ends feasible and within 5 % of the median of ES, as all six printed GT(c) runs do.
# The reference is always ES in the narrow bounds, on the same model.
#
# The paper leaves some things open, and a *reading* is one way to fill those gaps. Four readings lead from the most
# literal one to that of our tables, one change at a time. We inferred those changes after the literal reading had
# failed, and chose among them on seeds 0 to 9. All runs shown here have other seeds.
#
# 1. The literal reading has our wide bounds, and a network that predicts the same responses as the paper's. It takes the
#    testing error in physical units, such as N/mm². Its correction has a *sign* for each limit: it
#    lowers the limit if the network predicted too little on the test patterns, on average, and raises it otherwise.
# 2. Narrow bounds restore the paper's premise that the optimum lies near mid-range.
# 3. The testing error is taken in the network's scaled units instead. This brings it
#    nearer to the printed errors.
# 4. The correction only tightens. The paper also raises limits. But in its tables the correction always adds weight
#    to an infeasible design, as the section on the correction shows, and tightening imitates that.
#
# The other rows of the figure vary reading 4 or reading 1, as their labels say. With *one sign for all*, the limits all move
# the same way, against the network's error in most outputs. The tolerance of the stopping rule is ε, which is 0.004 in reading 4. The default
# frames are {doc}`those with the true section moduli <problems>`; their reference rests on three runs of ES. The last two rows are for comparison: the lightest feasible
# training pattern of reading 4, and our variant that retrains its network. The figure marks as
# "our variant" every row that departs from the paper, and so does not count towards the verdict.

# %% tags=["remove-input"]
readings = evidence.readings(runs)
paper.show_readings(
    readings,
    "Good runs over the six problems, %",
    "What the success of ES-NN depends on. A reading passes on a problem if at least half of its "
    "runs are good. Open triangles change the paper's method or its frames, and do not count "
    "towards the verdict.",
    bar=50,
)

# %% tags=["remove-input"]
hits = evidence.good_runs(runs)
report.show(
    f"Good runs out of {seeds}, by reading and problem",
    {
        title: {p: report.OneRun(int(h.sum())) for p, h in row.items()}
        for title, row in hits.items()
    },
)
good = {
    label: sum(h.sum() for h in hits[title].values())
    for label, (title, *_) in evidence.LADDER.items()
}

# %% tags=["remove-input"]
paper.claim(
    "A search on the network's predictions finds a feasible design near the optimum, given a Gaussian "
    "training set and corrected limits.",
    f"Of {6 * seeds} runs, {good['']} end feasible and within 5 % of the plain strategy, given narrow bounds around the "
    f"optimum and a correction that only tightens. Under the literal reading, in our wide bounds, "
    f"{good['literal'] or 'none'} do. The shapes also need a search that stops early: with a strict tolerance "
    f"the count is {good['strict']}.",
    readings,
)

# %% tags=["remove-cell"]
total, gaps = 6 * seeds, []
for name, case in study.CASES.items():
    table, ours = paper.table(case.table), runs[name][case.label("GT")]
    error = table.value(table.rows[case.sweep.index(case.hidden)], "GT testing error") / 100
    gaps.append(
        [abs(np.log(ours[e].median() / error)) for e in ("scaled_test_error", "test_error")]
    )
report.headline("This brings it nearer to the printed errors.", *(a < b for a, b in gaps))
report.headline("in wide bounds almost no run does", good["literal"] + good["wide"] < 0.05 * total)
report.headline("In wide bounds almost none does.", good["literal"] + good["wide"] < 0.05 * total)
for words in ("half of them do", "half of our runs end feasible"):
    report.headline(words, 0.4 <= good[""] / total <= 0.6)
report.headline(
    "Each of the three steps adds good runs",
    good["literal"] < good["centred(c)"] < good["signed"] < good[""],
)
report.headline(
    "The nine-variable rod and the ten-variable plate pass under no reading of the paper",
    *(not r.tests[i] for r in readings if r.role != "variant" for i in (1, 3)),
)
report.headline("doubling their width loses most of the gain", good["wider"] < good[""] / 2)

# %% [markdown]
# Each of the three steps adds good runs to the total, although with ten seeds for each problem only the first gain is clear:
# the intervals of readings 2 and 3 overlap, and so do those of 3 and 4. The bounds are the condition that nothing replaces: doubling their width loses most of
# the gain. A stricter stopping rule also loses good runs, probably because a longer search has more chances to find the network's errors.
# The model matters too: on the default twenty-storey frame no run is good.
# The nine-variable rod and the ten-variable plate pass under no reading of the paper, the plate for
# {ref}`a reason of its own
# <papadrakakis1998-plate-10>`.
#
# ## Does the network add anything?
#
# In narrow bounds even a random design is near the optimum. So we compare the network's proposal with the
# *best pattern*, the lightest feasible design of its training set. That costs the same analyses, and needs no network at all.

# %% tags=["remove-input"]
quality = evidence.by_problem(evidence.quality, runs)
report.show(
    "GT(c) against ES, and against its own best pattern",
    quality,
    {c: ".0f" if "%" in c else ".2f" for c in quality["rod 4"]},
)

# %% tags=["remove-cell"]
beats = [row["GT(c) beats it, %"].value for row in quality.values()]
shape_hits = [
    sum(h.sum() for h in list(hits[evidence.LADDER[k][0]].values())[:4]) for k in ("", "pattern")
]
report.headline(
    "Only on the frames does the network usually beat its own training set.",
    max(beats[:4]) < 50 < min(beats[4:]),
)
report.headline(
    "On the shapes the best training design does as well as the network or better",
    shape_hits[1] >= shape_hits[0],
)
report.headline(
    "On twenty storeys no pattern is good",
    quality["20 storeys"]["best pattern: good, %"].value == 0,
)

# %% [markdown]
# Over all six problems, the best pattern is good as often as the network's proposal. On the shapes the proposal seldom beats that pattern, so a good run there is to the credit of
# the bounds, which we centred on a known optimum. On the frames it beats the pattern in most of our runs, although these are so few that the interval of that share reaches below half. On
# twenty storeys no pattern is good, since a random design can hardly get 22 variables right at once.
#
# ## Is the Gaussian set the best?
#
# We compare the final designs that the three kinds of training set lead to. An infeasible design must not win by being
# light, so we *repair* each objective: we multiply it by one plus the largest {term}`violation`. For a shape, that is exactly its
# volume once it is made thick enough. For a frame it is a rough guide.
#
# A ratio below one favours the Gaussian set (GT) over the uniform (UT) or the "optimum" set (OT). The paper argues above
# all from its smaller sets, so we compare those too.

# %% tags=["remove-input"]
rows = evidence.by_problem(evidence.training_sets, runs)
report.show("Ratios of median repaired objectives, with the correction", rows, ".3f")
leads = {rival: [row[rival].below(1) for row in rows.values()] for rival in rows["rod 4"]}
wins = [lead.count(True) for lead in leads.values()]
tests = [test for lead in leads.values() for test in lead]
paper.claim(
    "Training designs drawn around the middle of the bounds (the Gaussian set) serve better than "
    "uniform ones, or ones near the optimum.",
    f"It is clearly better than the uniform set on {wins[0]} of the six problems, and on {wins[2]} with the "
    f"smaller sets. It clearly beats the set near the optimum on {wins[1]}. It is clearly worse in {tests.count(False)} "
    f"of these {len(tests)} comparisons, and our runs cannot tell in {tests.count(None)}.",
    tests,
)

# %% [markdown]
# The paper's own tables do not show a lead over the "optimum" set: with the largest sets, its OT(c)
# design is lighter than its GT(c) design on five of the six problems.
#
# ## Does the correction make designs feasible?
#
# We count the feasible final designs without a correction, and with three rules for its direction. The limits may each move
# against the network's error in that output, or all move against its error in most outputs, or all be tightened.

# %% tags=["remove-input"]
rows = evidence.by_problem(evidence.corrections, runs)
report.show("Feasible final designs with the Gaussian set, %", rows, ".0f")
printed = {name: paper.table(case.table + 1) for name, case in study.CASES.items()}
pairs = [fits for name, table in printed.items() for fits in evidence.printed_pairs(table, name)]
raised = np.concatenate([evidence.relaxed(r) for r in runs.values()])

# %% tags=["remove-input"]
report.say(
    f"In {sum(pairs)} of the {len(pairs)} printed pairs of rows, the correction adds weight exactly when "
    "the uncorrected design is infeasible. So the authors' sign pointed the right way. Ours, "
    f"taken from a few test patterns, often does not: in {raised.sum()} of the {len(raised)} infeasible runs of "
    "reading 2, it had *raised* the limit that was then broken most."
)

# %% tags=["remove-input"]
plain, corrected = (
    np.concatenate([evidence.feasible(n, r, mark) for n, r in runs.items()]) for mark in ("", "(c)")
)
gaussian, signed = (
    np.concatenate([r[label or study.CASES[n].label("GT")]["feasible"] for n, r in runs.items()])
    for label in ("", "signed")
)
paper.claim(
    "Correcting the limits by the network's testing error makes the final design feasible.",
    f"Tightening raises the share of feasible designs from {100 * plain.mean():.0f} % to "
    f"{100 * corrected.mean():.0f} % over the three kinds of set. If limits may also be raised, the Gaussian "
    f"set's share goes from {100 * gaussian.mean():.0f} % to {100 * signed.mean():.0f} %. To hold in full, the "
    "claim needed a clear rise under both rules, and nine feasible designs in ten.",
    [
        report.difference(corrected, plain).above(0),
        report.difference(signed, gaussian).above(0),
        corrected.mean() >= 0.9,
    ],
)

# %% [markdown]
# The correction measures the error at a few random designs, but the optimizer seeks the design where the
# error is most in its favour; {ref}`an exercise <papadrakakis1998-exploit>` isolates this. The next
# table counts how often our runs agree with the feasibility of a printed row.

# %% tags=["remove-input"]
report.show("The ES-NN rows of the six tables of optimizers", evidence.flags(printed, runs))

# %% [markdown]
# ## Does a rule of thumb give the number of hidden units?
#
# The paper adds hidden units until the error stops falling. It finds that each such *plateau* begins where a rule of
# thumb says, at inputs + (inputs + outputs) / 2 units.

# %% tags=["remove-input"]
outputs = dict.fromkeys(runs, 8) | {"six_storey_frame": 12, "twenty_storey_frame": 24}
rules = {n: hidden_units(len(so.problems.get(n).variables), size) for n, size in outputs.items()}
gains = evidence.by_problem(evidence.plateau, runs)
report.figure(
    figures.hidden_layers(runs, rules),
    "The training error of the Gaussian set against the size of the hidden layer.",
    alt="The error falls gently with more hidden units. The rule and the paper's choice are close "
    "for the shapes, and far apart for twenty storeys.",
    data={title: row["chosen / smallest"] for title, row in gains.items()},
)

# %% tags=["remove-input"]
chosen = [case.hidden for case in study.CASES.values()]
ratios = [row["chosen / smallest"].value for row in gains.values()]
paper.claim(
    "The best number of hidden units is the number of inputs, plus the mean of inputs and outputs.",
    f"For the six problems this rule gives {', '.join(map(str, rules.values()))} units, and the paper's errors level off at "
    f"{', '.join(map(str, chosen))}; we allow a gap of two, the step of its tables. Our error at those "
    f"sizes is {min(ratios):.2f} to {max(ratios):.2f} times that of the smallest layer tried.",
    [abs(rule - size) <= 2 for rule, size in zip(rules.values(), chosen, strict=True)],
)

# %% tags=["remove-cell"]
close = [abs(rules[n] - study.CASES[n].hidden) <= 2 for n in runs if "frame" not in n]
tall = study.CASES["twenty_storey_frame"]
report.headline(
    "The error falls gently with more hidden units.", *(0.4 < ratio < 1 for ratio in ratios)
)
report.headline(
    "The rule and the paper's choice are close for the shapes, and far apart for twenty storeys.",
    *close,
    rules["twenty_storey_frame"] > 1.5 * tall.hidden,
)
report.headline(
    "the rule asks for half as many units again as the largest layer tried",
    round(rules["twenty_storey_frame"] / tall.sweep[-1], 1) == 1.5,
)

# %% [markdown]
# Our errors change little beyond about the paper's size. On twenty storeys
# the rule asks for half as many units again as the largest layer tried.
#
# ## When does the network pay?
#
# First we count analyses. The printed saving is the count of ES over the size of the Gaussian set. Ours
# is a ratio of means over the runs, and includes the analyses that set the bounds and the one that checks the proposal. The last column stops ES
# as soon as it has a design as good as the repaired one of GT(c).

# %% tags=["remove-input"]
saved = evidence.by_problem(evidence.savings, runs)
report.show("Analyses of ES over those of GT(c)", saved, ".2f")
whole = [row["whole run"].value for row in saved.values()]
within = [row["printed is within our range"].value for row in saved.values()]
paper.claim(
    "With the network, the evolution strategy needs 1.3 to 8.7 times fewer analyses.",
    f"Our ratios are {min(whole):.1f} to {max(whole):.1f}, and the printed one lies within the range of "
    f"our runs on {sum(within)} of the six problems. For the shapes that is weak evidence, since we fitted "
    "one tolerance to their counts. On twenty storeys we cut the plain strategy short, so our ratio is a lower bound.",
    within,
)

# %% tags=["remove-cell"]
for words in (
    "ES-NN saves analyses, within a factor of three of the printed savings.",
    "It saves analyses, and",
):
    report.headline(
        words,
        *(row["whole run"].low > 1 for row in saved.values()),
        *(1 / 3 < row["whole run"].value / row["printed"] < 3 for row in saved.values()),
    )
equal = [row["equal design"] for row in saved.values()]
report.headline(
    "on all but the largest problem ES reaches an equally good design with fewer analyses",
    *(ratio.below(1) for ratio in equal[:-1]),
    not equal[-1].below(1),
)

# %% [markdown]
# The saving is against an ES that runs until it stops, and so ends a little lighter. In these narrow
# bounds, on all but the largest problem ES reaches an equally good design with fewer analyses than the
# training set takes. On the largest, our runs cannot tell which of the two needs fewer.
#
# The network also costs time. Dividing that by the analyses saved gives the cost of one analysis above
# which it is quicker than a whole ES run. These are processor times, so they vary with the computer.
# They also depend on the solver: ours uses the symmetry of the twenty-storey frame, and solves for half of its unknowns.

# %% tags=["remove-input"]
times = evidence.by_problem(evidence.break_even, runs)
report.show("The break-even cost of one analysis", times, ".3g")
thresholds = [row["break-even, ms"].value for row in times.values()]
report.say(
    f"That threshold is {min(thresholds):.2f} to {max(thresholds):.2f} ms, so by this measure "
    "almost any real analysis is slow enough.",
    timed=True,
)

# %% tags=["remove-input"]
small, large = "6 storeys", "20 storeys"
speed = {
    size: evidence.speed_up(runs[name])
    for size, name in ((small, "six_storey_frame"), (large, "twenty_storey_frame"))
}
paper.claim(
    "The network's gain grows with the size of the structure.",
    f"Without the network a run takes {speed[small]:.1f} times as long on six storeys, and {speed[large]:.1f} times on "
    f"twenty. For an equally good design, the plain strategy needs {saved[small]['equal design'].value:.2f} times "
    f"as many analyses as ES-NN on six storeys, and {saved[large]['equal design'].value:.2f} times on twenty.",
    [
        speed[large] > speed[small],
        saved[large]["equal design"].low > saved[small]["equal design"].high,
    ],
    timed=True,
)

# %% [markdown]
# ## Does SQP fail on the ten-variable plate?
#
# SQP assumes smooth constraints. But the paper limits the largest stress, and a maximum has a kink wherever the peak moves. We give
# SciPy's SQP 60 iterations, as in Table 8, in the wide bounds. Two controls stand beside it: the
# five-variable plate, on which the printed SQP converged, and a smooth constraint per boundary node.

# %% tags=["remove-input"]
rows, fresh = {}, range(study.FIRST_SEED, study.FIRST_SEED + seeds)
for title, name, pointwise in [
    ("plate 10, seven constraints", "square_plate_10", False),
    ("plate 5, seven constraints", "square_plate_5", False),
    ("plate 10, one per node", "square_plate_10", True),
]:
    plate = so.problems.get(name, pointwise=pointwise)
    sqp = so.run_seeds(
        plate, "slsqp", fresh, gradients="semi-analytical", tolerance=1e-7, max_iterations=60
    )
    rows[title] = {
        "converged, %": report.percent(sqp["stop_reason"] == "converged"),
        "feasible, %": report.percent(sqp["feasible"]),
        "volume, mm³": report.estimate(sqp["objective"]),
    }
report.show("SQP from random starts", rows, ".0f")
kinked, five, smooth = rows.values()
paper.claim(
    "The gradient method SQP fails to converge on the plate with ten variables.",
    f"With the paper's seven constraints {kinked['converged, %'].value:.0f} % of our runs converge. But our "
    f"failure is not the printed one: our best designs have a median of {kinked['volume, mm³'].value:.0f} mm³, and "
    f"not the printed 216 or 221. And on five variables only {five['converged, %'].value:.0f} % of our runs converge.",
    [kinked["converged, %"].below(50)],
)

# %% tags=["remove-cell"]
report.headline(
    "The kink is what stops our SQP",
    kinked["converged, %"].high < 50 < smooth["converged, %"].low,
)

# %% [markdown]
# The kink is what stops our SQP, since the smooth form converges. Whether it also stopped the authors'
# we cannot say.
#
# ## Does retraining help?
#
# {ref}`Our variant <papadrakakis1998-adaptive>` retrains its network during the search. It gets the wide
# bounds, in which the literal method fails, while the ES beside it keeps the narrow ones. It counts as
# feasible only if a design that its network proposed is feasible.

# %% tags=["remove-input"]
rows = evidence.by_problem(evidence.retraining, runs)
report.show(
    "Retraining during the search",
    rows,
    {c: ".3f" if "/" in c else ".0f" for c in rows["rod 4"]},
)

# %% tags=["remove-cell"]
feasible = [row["feasible, %"].value >= 90 for row in rows.values()]
report.headline("ends feasible on all six problems", *feasible)
report.headline(
    "A network that keeps learning needs no narrow bounds.", good["adaptive"] > 0.8 * total
)
report.headline(
    "On five it is as light as ES",
    [title for title, row in rows.items() if row["objective / ES"].value > 1.005] == ["plate 10"],
)
report.headline(
    "on twenty storeys it takes a quarter of the analyses of ES",
    round(rows["20 storeys"]["analyses of ES"].value / rows["20 storeys"]["analyses"].value) == 4,
)

# %% [markdown]
# The variant ends feasible on all six problems. On five it is as light as ES, and on the ten-variable
# plate it is some per cent heavier. It spends more analyses than a network that is trained once, and on the two smallest problems more than ES. But on
# twenty storeys it takes a quarter of the analyses of ES. {doc}`The chapter on Dong 2021 </book/dong2021>`
# takes the trust region further.

# %% [markdown]
# ## What to take away
#
# - **A surrogate that is trained once is only as good as its training set.** ES-NN needs bounds that put the optimum among
#   the patterns. For a frame, a few steps of resizing can find such bounds.
# - **A small testing error does not make the proposal safe.** The search selects the design where the network is most optimistic. A margin
#   on the limits helps, but the proposal must always be analysed.
# - **Choose what the network learns.** The largest of many stresses has kinks. The stresses themselves are smooth. On the ten-variable
#   plate, learning those made most proposals feasible, from the same analyses.
# - **Compare with the cheap alternatives.** On the shapes, the best pattern or a shortened ES does as well as the network, and SQP with
#   smooth constraints and cheap gradients does better. The network gains most on the large discrete problem.
# - **Let the surrogate keep learning.** Retraining in a trust region costs more analyses, but it ends feasible without narrow bounds.
