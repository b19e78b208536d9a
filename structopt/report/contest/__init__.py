"""Methods head to head, at equal budgets of analyses."""

from structopt.report.contest.scores import compare

__all__ = ["compare"]
