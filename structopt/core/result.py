"""What a run returns."""

import html
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from structopt.core.arrays import Array
from structopt.core.problem import Evaluation

HISTORY = np.dtype([("objective", float), ("max_violation", float), ("best", float)])


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The best design of a run, and what it cost to find.

    Attributes
    ----------
    problem, method : str
        Their names.
    seed : int
    x : ndarray, shape (n_variables,)
        The best feasible design that was analysed exactly; if there is none, the least
        violating, with `feasible` false.
    objective, constraints, max_violation, feasible
        The exact analysis of `x`.
    worst_constraint : str
        The name of the largest constraint, or why the analysis failed.
    n_analyses : int
        Every exact analysis, whatever it was for.
    n_failed : int
        Those of them that gave no usable numbers.
    n_predictions, n_memory_hits, n_skipped : int
        Designs answered by a surrogate, answered from memory, and skipped for their cost.
    stop_reason : str
        ``"budget"``, ``"callback"``, or the method's own, such as ``"converged"``.
    history : structured ndarray, shape (n_analyses,)
        Per analysis: ``objective``, ``max_violation``, and ``best``, the best feasible
        objective so far (NaN before the first).
    proposal : Evaluation or None
        The exact analysis of a surrogate's own final answer.
    details : dict
        What the method reports of itself, such as ``iterations``.
    """

    problem: str
    method: str
    seed: int
    x: Array
    objective: float
    constraints: Array
    max_violation: float
    feasible: bool
    worst_constraint: str
    n_analyses: int
    n_failed: int
    n_predictions: int
    n_memory_hits: int
    n_skipped: int
    stop_reason: str
    history: Array
    proposal: Evaluation | None
    details: dict[str, Any]

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as plain data that JSON can hold; NaN and infinities become None."""
        return {field.name: _plain(getattr(self, field.name)) for field in fields(self)}

    def _summary(self) -> dict[str, str]:
        values = (f"{v:.6g}" if isinstance(v, float) else str(v) for v in self.x)
        violation = f"NO: violation {self.max_violation:.3g} ({self.worst_constraint})"
        return {
            "x": f"[{', '.join(values)}]",
            "objective": f"{self.objective:.7g}",
            "feasible": "yes" if self.feasible else violation,
            "n_analyses": f"{self.n_analyses}" + f" ({self.n_failed} failed)" * bool(self.n_failed),
            "stop_reason": self.stop_reason,
        }

    def _title(self) -> str:
        return f"Result of {self.method} on {self.problem}, seed {self.seed}"

    def __repr__(self) -> str:
        return "\n".join([self._title(), *(f"  {k:<12} {v}" for k, v in self._summary().items())])

    def _repr_html_(self) -> str:
        rows = (
            f"<tr><th>{k}</th><td>{html.escape(v)}</td></tr>" for k, v in self._summary().items()
        )
        return f"<table><caption>{html.escape(self._title())}</caption>{''.join(rows)}</table>"


def _plain(value: Any) -> Any:
    if isinstance(value, Evaluation):
        return _plain({**vars(value), "feasible": value.feasible})
    if isinstance(value, np.ndarray) and value.dtype.names:
        return {name: _plain(value[name]) for name in value.dtype.names}
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not np.isfinite(value) else value
