# ---
# jupyter:
#   quick:
#     seeds: 1
#     truss_seeds: 1
#     generations: 5
# ---

# %% [markdown]
# # What the cap on the training set changes
#
# This page checks a short cut of ours, and a first reading can skip it. Its lesson is that making a method cheaper can also make it worse, so
# that a verdict on the cheap version would be unfair.
#
# The paper trains its SVM on every design so far. So do we, except on the truss, where we take
# a sample of 300 to save time. The same cap would cost accuracy on the sickle and the beam. On the truss we
# find no clear loss, but we make only a few runs that train on all 20,000 designs.

# %% tags=["parameters", "hide-input"]
seeds = 10
truss_seeds = 5
generations = 200

# %% tags=["remove-input"]
import numpy as np

from structopt import report
from structopt.chapters.rosso2021 import figures, study, tables

report.setup()
runs = {}
for name in study.CASES:
    few = min(seeds, truss_seeds) if name == "warren_truss" else seeds
    runs[name] = {
        "300 designs": study.runs(name, seeds, generations=generations, max_training=300),
        "all designs": study.runs(name, few, generations=generations, max_training=None),
    }

# %% [markdown]
# ## With and without the cap
#
# We run all four problems both ways, at the paper's length and with Eq. 2 as printed. A capped run trains on the first
# generation, the latest, and a new random draw of the other designs. A run's *gap* is how far its final objective lies above the optimum, in per cent.

# %% tags=["remove-input"]
report.figure(
    figures.gaps(runs),
    "Each dot is a run, and each bar a median. Gaps under 0.00001 % are drawn at that value.",
    alt="For four problems, the final gaps with a capped and with a full training set.",
    data={label: list(row.values()) for label, row in tables.median_gaps(runs).items()},
)

# %% [markdown]
# A new draw of training designs moves the {term}`decision boundary` in every generation, so it shuts more particles out. Each
# of them is resampled to a random place, and is lost to the search near the optimum for a while. A capped
# SVM can therefore make the method weaker than the paper's, and we draw no verdict on the SVM from it.
#
# The table gives the capped runs' median gap less that of the full ones, in percentage points, and how many times as many particles they resample.
# Brackets hold 95 % confidence intervals.

# %% tags=["remove-input"]
rows = {}
for name, own in runs.items():
    capped, full = own.values()
    rows[study.CASES[name].title] = {
        "excess in median gap, points": report.difference(capped["gap"], full["gap"], np.median),
        "ratio of particles resampled": report.ratio(capped["resampled"], full["resampled"]),
        "seconds, capped": report.Unchecked(capped["seconds"].median()),
        "seconds, all": report.Unchecked(full["seconds"].median()),
    }
report.show("The capped runs against the full ones", rows, ".2g")
slower = rows["truss"]["seconds, all"].value / rows["truss"]["seconds, capped"].value
report.say(f"On the truss, training on all designs takes {slower:.0f} times as long.", timed=True)

# %% tags=["remove-cell"]
excess = {title: row["excess in median gap, points"] for title, row in rows.items()}
report.headline(
    "The same cap would cost accuracy on the sickle and the beam.",
    excess["sickle"].low > 0,
    excess["beam"].low > 0,
)
report.headline("On the truss we find no clear loss", excess["truss"].low <= 0)
report.headline(
    "so it shuts more particles out",
    *(row["ratio of particles resampled"].low > 1 for row in rows.values()),
)

# %% [markdown]
# The full runs on the truss are too few to exclude a loss about as large as the gaps themselves, and their interval is
# rough. `structopt reproduce rosso2021/training -p truss_seeds 10` makes more of them.
