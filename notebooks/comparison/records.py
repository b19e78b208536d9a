# %% [markdown]
# # Records
#
# The best feasible design that we know for each problem, beside the best value that its paper prints. The
# designs are in `data/records.csv`. This page and a test analyse each one again, and no method can read them.

# %% tags=["remove-input"]
from structopt import report
from structopt.race import tables
from structopt.race.records import records

tables.show_records()

# %% tags=["remove-cell"]
import structopt as so

known = records()
own = [
    "spring",
    "pressure_vessel",
    "welded_beam",
    "ten_bar_truss",
    "sickle",
    "himmelblau",
    "supported_beam",
]
report.headline(
    "There the records agree with the printed values to four digits or more.",
    *(abs(known[name].objective / float(known[name].printed) - 1) < 5e-5 for name in own),
)
report.headline(
    "The shell's record is heavier than the printed mass because the printed design is infeasible in our model.",
    known["lattice_shell"].objective > float(known["lattice_shell"].printed),
    not so.problems.get("lattice_shell").evaluate([1, 1, 1, 1, 1, 0, 0, 85, 0.0052]).feasible,
)

# %% [markdown]
# Read the last column with care.
#
# - **Only for seven problems is the model the paper's own:** the four of Dong 2021, and from Rosso 2021 `sickle`, `himmelblau`
#   and, with one load {term}`calibrated`, `supported_beam`. There the records agree with the printed values to
#   four digits or more. The vessel's printed cost is a little below that of its own printed design.
# - **The papers' other nine are reconstructions,** most of them calibrated to printed weights. A lighter record beats
#   the printed number on *our* model, and says nothing certain about the authors'.
# - The last three problems come from none of the five papers. Their data, and the printed values of the two trusses, are given from memory and not checked against a source.
#   The file also holds the record of `truss_200` with areas from a catalogue, which {doc}`gradients` analyses.
# - The shell's record is heavier than the printed mass because the printed design is infeasible in our model.
# - From the tables of Papadrakakis 1998 we take the best value that is not flagged as violating a limit. From
#   those of Dong 2021 we take the authors' own.
#
# A record is no proof of optimality. The rods and the plates, whose limits have kinks, and the three frames
# are the likeliest to be beaten.

# %% tags=["hide-input"]
rows = {
    name: {"found by": record.found_by, "printed in": record.printed_source}
    for name, record in records().items()
}
report.show("Where they come from", rows)

# %% [markdown]
# To beat one, start from it. If your design is feasible and lighter, put it in the file and run
# `make reproduce PAPER=comparison`, since the gaps of this chapter are measured from the records.
#
# ```python
# import structopt as so
# from structopt.race.records import records
#
# problem, record = so.problems.get("frame_135"), records()["frame_135"]
# result = so.minimize(problem, start=record.x, max_analyses=5000)
# ```
