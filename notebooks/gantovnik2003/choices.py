# ---
# jupyter:
#   quick:
#     seeds: 2
# ---

# %% [markdown]
# (gantovnik2003-unsaid)=
# # Our choices, and a summary
#
# No paper can print every detail, and whoever rebuilds one must fill the gaps. This paper specifies its subject, the memory, line by line. For the shell's
# constraints and the genetic operators it refers to earlier works. It also leaves out two constants of the mass, the constants of the {term}`penalty`, and the test of success.
#
# This page lists our choices, and shows how much they matter. The shell model moves the optimum, and the handling of the constraints moves the cost of finding it
# severalfold. That is why no printed count can confirm or refute ours. If you are not checking the paper, go on to the summary at the end.

# %% tags=["parameters", "hide-input"]
seeds = 30

# %% tags=["remove-cell"]
from structopt import report
from structopt.chapters.gantovnik2003 import enumeration, study, tables
from structopt.chapters.gantovnik2003.study import STANDARD
from structopt.report.drawing import error_bars

report.setup()

# %% [markdown]
# ## Our choices for the shell
#
# *Recalled* means from memory, and not checked against a source. *Calibrated* means fitted to a printed number.
#
# | Left open | Our choice | Basis |
# | --- | --- | --- |
# | The four constraints | {doc}`Smeared ribs and lamination theory <problem>` | Recalled mechanics; the choice is assumed |
# | Ply thickness $h_0$ | 0.125 mm | Recalled as usual for T300/5208 |
# | Rib width over spacing, $\delta / a$ | 0.0923 | Calibrated to the printed optimum's mass |
# | What a gene means | One layer, with ±45° as one balanced layer; the skins mirror each other | Assumed |
# | Fewer than two plies | Filled up with 0° plies | Assumed |
# | The load | $10^6$ N per metre of circumference | Assumed: the text calls it a force, but gives N/m |
#
# The model of buckling and the reading of the load both move the optimum far more than the 7 % that
# lie between ours and the printed 43.8 kg.

# %% tags=["remove-input"]
readings = {
    "our default": enumeration.ranking()[0],
    "all modes of buckling": enumeration.ranking(buckling="all")[0],
    "a force of 1 MN in all": enumeration.ranking(load=159_155.0)[0],  # over 2π R
}
rows = {
    name: {"laminate": enumeration.name_of(x), "mass, kg": x[-1]} for name, x in readings.items()
}
report.show("The optimum under three readings", rows, rtol=1e-5)

# %% tags=["remove-cell"]
default, *others = (x[-1] for x in readings.values())
report.headline(
    "far more than the 7 % that lie between ours and the printed 43.8 kg",
    round(default / 43.8228, 2) == 1.07,
    *(abs(mass / default - 1) > 0.2 for mass in others),
)

# %% [markdown]
# ## Our choices for the algorithm
#
# The symbols are those of {doc}`the method page <method>`.
#
# | Left open | Our choice |
# | --- | --- |
# | The genetic operators | Selection by rank, a blend of the continuous variables, and one elite |
# | The penalty's exponent $p$ and the bonus $q$ in Eq. 4 | 2 and 0.001 |
# | When a run has found the optimum | Within 0.001 % of its mass. We also try 0.03 %, the rounding of the printed fitness |
# | How failed runs enter a mean | In full. The paper may average successes only, so {ref}`Table 9 <gantovnik2003-table-9>` tries that too |
# | The scale of distances and of $\varepsilon$ | Each variable runs from 0 to 1, and $\varepsilon$ applies to the scaled fitness |
# | A point within $10^{-9}$ of a stored one | It takes the stored fitness, and counts as saved |
# | A point beyond every radius of influence | It is analysed, and earns no trust |
# | Points on a line, as along a bound | A tiny regularization term keeps the least squares solvable. The authors used a published code for {term}`Shepard's method`, and we wrote our own |
# | How local improvement finds the peak of $S$ | By a compass search, which steps along each axis and shortens the step when no move helps. It starts at the best analysed point and ends at steps of $10^{-8}$. It is local, whereas section 5 asks for the peak over a region that it leaves open |
# | When the peak is found and used | It is found after each new analysis of the laminate, and used before mutation |
#
# To see how much the fitness matters, we run the standard GA with other constants. One variant needs no penalty at all. It follows Deb's
# {term}`feasibility rules`, by which any feasible design beats any infeasible one.

# %% tags=["remove-input"]
optimum = readings["our default"][-1]
choices = {
    "ours: p = 2, q = 0.001": {},
    "p = 1": {"penalty": 1.0},
    "p = 4": {"penalty": 4.0},
    "feasibility rules": {"penalty": None},
    "q = 0": {"bonus": 0.0},
}
runs = {name: study.runs(STANDARD, seeds, optimum, **change) for name, change in choices.items()}
rows = {
    name: {c: row[c] for c in ("successes", "analyses")}
    for name, row in tables.summary(runs).items()
}
drawing, panels = report.subplots(1, 2, size=(7.4, 2.6), sharey=True)
measures = {"successes": "Share of runs that succeed", "analyses": "Mean analyses of a run"}
for axes, (column, words) in zip(panels, measures.items(), strict=True):
    found = [row[column] for row in rows.values()]
    axes.errorbar([e.value for e in found], list(rows), xerr=error_bars(found), fmt="o", ms=5)
    axes.set(xlabel=words, xlim=(0, None), ylim=(len(rows) - 0.5, -0.5))
    axes.grid(axis="y", color="0.92")
panels[1].xaxis.set_major_formatter("{x:,.0f}")
panels[1].locator_params(axis="x", nbins=4)
report.figure(
    drawing,
    f"The standard GA with five kinds of fitness. Each has {seeds} runs, and the bars are 95 % "
    "confidence intervals.",
    alt="Reliability rises and cost falls as the penalty grows, and the feasibility rules are best.",
    data={},
)

# %% [markdown]
# The harsher the penalty, the more reliable our GA tends to be. Ranking by the feasibility rules is clearly the cheapest, and it is the default of the
# package's `"ga"`. The chapter's tables keep $p = 2$, which was fixed before these runs.

# %% tags=["remove-input"]
report.show("The standard GA under other constants of the fitness", rows, tables.FORMATS)

# %% tags=["remove-cell"]
spent = {name: row["analyses"] for name, row in rows.items()}
ranked = spent.pop("feasibility rules")
report.headline(
    "the handling of the constraints moves the cost of finding it severalfold",
    spent["ours: p = 2, q = 0.001"].value > 3 * ranked.value,
)
by_penalty = [
    rows[n]["successes"].value
    for n in ("p = 1", "ours: p = 2, q = 0.001", "p = 4", "feasibility rules")
]
report.headline(
    "The harsher the penalty, the more reliable our GA tends to be",
    by_penalty == sorted(by_penalty),
    by_penalty[0] < by_penalty[-1],
)
report.headline("is clearly the cheapest", *(ranked.high < other.low for other in spent.values()))

# %% [markdown]
# ## Small points in the text
#
# None of these affects the paper's conclusions, but a reader who rebuilds it will meet them.
#
# - We cannot fit the stated range of the mass to Eq. 1 and Table 4, as {doc}`the problem's page <problem>`
#   shows. Table 2 allows twenty plies, and Table 3 has seven genes.
# - Table 4's $x_1 = 1$ lies outside 5° to 85°. It makes sense as a scaled bound, but $x_2$ only in metres.
# - Eq. 4 has the mass where Table 4 shows that a scaled mass was used.
# - Table 5 is headed "percent" and holds fractions.
# - Algorithm 1 omits the insertion that its text describes.
# - Algorithm 2 can shrink a trust radius after a good estimate (our Eq. H). We keep that.
# - Algorithm 2 starts to interpolate at 12 points, but the text says that the results used 20, as we do.
# - $\delta$ is both the width of a rib and a tolerance of the memory.
# - Table 7 has savings of 53.3 % after 400,000 designs, and rising. Table 6 has 59.4 % after about
#   184,000, apparently with the same settings.
#
# ## Summary of the chapter
#
# - A {term}`genetic algorithm` handles discrete and continuous variables together, but it is costly. On our shell it needs over a hundred thousand
#   analyses on average, and the best population and mutation differ from those on the authors' shell.
# - Most of its designs are near repeats. A memory that interpolates within its trust circles can answer for about nine in ten.
# - Judge such a method by the analyses per success. A run that is stuck skips the most analyses of all.
# - A search seeks out overestimates. Analyse a design before you accept it as the best. On our shell that guard turns a method that hardly ever succeeds
#   into one whose successes are about twelve times cheaper than those of the standard GA with the same penalty.
# - A penalty puts a kink into the fitness just where the optimum lies. Interpolate the objective and the constraints, and apply the penalty afterwards.
#   With that and our guard, local improvement works well.
# - We had to supply the shell and the operators ourselves. So these results show how far the paper's ideas carry, and do not test its printed numbers.

# %% tags=["remove-cell"]
report.headline(
    "it needs over a hundred thousand analyses on average",
    rows["ours: p = 2, q = 0.001"]["analyses"].value > 1e5,
)
