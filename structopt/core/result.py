"""What a run returns."""

import html
from array import array
from collections.abc import Sequence
from dataclasses import InitVar, dataclass, fields
from typing import TYPE_CHECKING, Any

import numpy as np

from structopt.core.arrays import Array
from structopt.core.problem import FEASIBLE, NOT_FINITE, Evaluation, Problem

if TYPE_CHECKING:
    import pandas as pd

HISTORY = np.dtype([("objective", float), ("max_violation", float), ("best", float)])


class Designs:
    """The coordinates and constraints of a run's analyses, while they fit in `room` numbers."""

    def __init__(self, problem: Problem, room: float) -> None:
        self.variables, self.names = problem.variables, problem.constraint_names
        self.room = room
        self.points, self.constraints = array("d"), array("d")  # the latter lack the failures
        self.failures: dict[int, str] = {}

    def add(self, points: Array, constraints: Array) -> bool:
        """Keep one design or several in rows, and say whether there was room."""
        self.room -= points.size + constraints.size
        if self.room >= 0:
            self.points.frombytes(points.tobytes())
            self.constraints.frombytes(constraints.tobytes())
        return self.room >= 0

    def rows(self, objectives: Array) -> tuple[Array, Array]:
        """Return the coordinates, and the responses as `stack` does."""
        sound = ~np.isnan(objectives)
        width = len(self.constraints) // max(sound.sum(), 1)
        responses = np.full((len(objectives), 1 + width), np.nan)
        responses[:, 0] = objectives
        responses[sound, 1:] = np.reshape(self.constraints, (sound.sum(), width))
        return np.reshape(self.points, (len(objectives), -1)), responses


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
    n_gradients : int
        The calls of the problem's gradient, which are not counted as analyses.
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
    n_gradients: int = 0
    _kept: InitVar[Designs | None] = None  # no field, since it is no plain data

    def __post_init__(self, _kept: Designs | None) -> None:
        vars(self)["_designs"] = _kept

    def to_frame(self) -> "pd.DataFrame":
        """Return every analysis of the run, in order.

        There is a column for each variable, ``objective``, a column for each constraint,
        ``max_violation``, ``feasible``, and ``failure``, which says why an analysis failed.
        """
        if (kept := vars(self).get("_designs")) is None:
            raise ValueError("This run did not keep its designs: pass keep_designs=True.")
        points, responses = kept.rows(self.history["objective"])
        space = Problem(len, kept.variables)  # only to turn coordinates into values
        x = space.decode(points)
        return frame_of(x, responses, kept.failures, space.variable_names, kept.names)

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as plain data that JSON can hold; NaN and infinities become None."""
        return _plain(_shown(self))

    def _summary(self) -> dict[str, str]:
        values = (f"{v:.6g}" if isinstance(v, float) else str(v) for v in self.x)
        violation = f"NO: violation {self.max_violation:.3g} ({self.worst_constraint})"
        return {
            "x": f"[{', '.join(values)}]",
            "objective": f"{self.objective:.7g}",
            "feasible": "yes" if self.feasible else violation,
            "n_analyses": f"{self.n_analyses}" + f" ({self.n_failed} failed)" * bool(self.n_failed),
            **({"n_gradients": str(self.n_gradients)} if self.n_gradients else {}),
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


def stack(evaluations: list[Evaluation], n_constraints: int = 0) -> Array:
    """Return a row for each analysis, of its objective and constraints; all NaN if it failed."""
    width = max([n_constraints, *(len(found.constraints) for found in evaluations)])
    responses = np.full((len(evaluations), 1 + width), np.nan)
    for row, found in zip(responses, evaluations, strict=True):
        row[0], row[1 : 1 + len(found.constraints)] = found.objective, found.constraints
    return responses


def frame_of(
    x: Array,
    responses: Array,
    failures: dict[int, str],
    variables: Sequence[str],
    constraints: Sequence[str],
) -> "pd.DataFrame":
    """Lay designs and their responses out; a name that is taken gains an underscore."""
    import pandas as pd

    failed = np.isnan(responses[:, 0])
    violation = np.where(failed, np.inf, responses[:, 1:].max(axis=1, initial=0.0))
    reasons = [failures.get(i, NOT_FINITE) if bad else "" for i, bad in enumerate(failed)]
    verdicts = {"max_violation": violation, "feasible": violation <= FEASIBLE, "failure": reasons}
    columns: dict[str, Any] = {}
    for letter, names, values in (("x", variables, x), ("g", constraints, responses[:, 1:])):
        for i, column in enumerate(values.T):
            name = names[i] if i < len(names) else f"{letter}{i + 1}"
            while name in columns or name in verdicts or name == "objective":
                name = f"{name}_"
            columns[name] = column
        columns.setdefault("objective", responses[:, 0])
    return pd.DataFrame(columns | verdicts).infer_objects()


def _shown(value: Any) -> dict[str, Any]:
    return {part.name: getattr(value, part.name) for part in fields(value) if part.repr}


def _plain(value: Any) -> Any:
    if isinstance(value, Evaluation):
        return _plain(_shown(value) | {"feasible": value.feasible})
    if isinstance(value, np.ndarray) and value.dtype.names:
        return {name: _plain(value[name]) for name in value.dtype.names}
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not np.isfinite(value) else value
