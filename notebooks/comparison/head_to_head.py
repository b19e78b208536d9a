# ---
# jupyter:
#   quick:
#     seeds: 1
#     budget_percent: 4
# ---

# %% tags=["parameters"]
seeds = 10
budget_percent = 100

# %%
import structopt as so
from structopt import report
from structopt.report.contest import compare
from structopt.report.contest.scores import BUDGETS

report.setup()
budgets = {name: max(budget * budget_percent // 100, 2) for name, budget in BUDGETS.items()}
contest = compare(so.methods.names(), list(budgets), seeds, max_analyses=budgets)
