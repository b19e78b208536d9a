"""A design problem, and the outcome of one analysis."""

import math
import numbers
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from structopt.core.arrays import Array
from structopt.core.errors import AnalysisError, check_flag, check_number
from structopt.core.slips import BOOLEANS, ByName, add_hint, has_booleans, read_answer
from structopt.core.variables import Choice, Real, Variable

FEASIBLE = 1e-6  # the largest violation that still counts as feasible
NOT_FINITE = "the analysis gave NaN or an infinity"


@dataclass(frozen=True, eq=False)
class Evaluation:
    """The outcome of one exact analysis.

    Attributes
    ----------
    x : ndarray, shape (n_variables,)
        The design, as values.
    objective : float
        NaN if the analysis failed.
    constraints : ndarray, shape (n_constraints,)
        Met where ``g <= 0``; empty if the analysis failed.
    max_violation : float
        The largest constraint, or 0 if all are met; infinite if the analysis failed.
    failure : str
        Why the analysis failed; empty if it did not.
    """

    x: Array
    objective: float
    constraints: Array
    max_violation: float
    failure: str = ""
    outputs: Array | None = field(default=None, repr=False)  # of a `StagedProblem`
    booleans: bool = field(default=False, repr=False)  # whether the user returned True or False

    @classmethod
    def of(
        cls,
        x: Array,
        objective: float,
        constraints: Array,
        outputs: Array | None = None,
        booleans: bool = False,
    ) -> "Evaluation":
        """Judge the responses of a design; a NaN or an infinity makes it a failure."""
        # On short arrays, `count_nonzero` and `argmax` take a tenth of the time of `all` and `max`.
        if not math.isfinite(objective) or np.count_nonzero(~np.isfinite(constraints)):
            return cls.failed_because(x, NOT_FINITE)
        largest = constraints.item(constraints.argmax()) if constraints.size else 0.0
        return cls(x, float(objective), constraints, max(0.0, largest), "", outputs, booleans)

    @classmethod
    def failed_because(cls, x: Array, reason: str) -> "Evaluation":
        """Describe a design that could not be analysed."""
        return cls(x, math.nan, np.empty(0), math.inf, reason)

    @property
    def feasible(self) -> bool:
        """Whether ``max_violation <= 1e-6``."""
        return self.max_violation <= FEASIBLE

    @property
    def failed(self) -> bool:
        """Whether the analysis gave no usable numbers."""
        return bool(self.failure)


def rank(evaluation: Evaluation) -> tuple[int, float]:
    """Order designs: the feasible by their objective, then the others by their violation."""
    return (0, evaluation.objective) if evaluation.feasible else (1, evaluation.max_violation)


class Problem:
    """Minimize an objective subject to constraints ``g <= 0``.

    Parameters
    ----------
    analyse : callable
        ``analyse(x)`` returns ``(objective, constraints)``, or the objective alone. One call
        is one analysis. `x` is an array of floats, or of objects if a `Choice` lists names.
        Write constraints as demand over capacity, less one: the methods and the feasibility
        tolerance expect that scale. Raise `AnalysisError` for a structure that fails.
    variables : sequence of Real, Integer or Choice
    cost : callable, optional
        ``cost(x)`` gives the objective without an analysis, as a weight usually can.
        Methods use it to skip designs that are too heavy to matter.
    name, unit : str, optional
        The problem's name and the objective's unit.
    constraint_names : sequence of str, optional
    start : sequence, optional
        A reference design, for methods that repair towards one.
    analyse_many : callable, optional
        A faster `analyse` for designs stacked in rows. It returns objectives of shape
        (n_designs,) and constraints of shape (n_designs, n_constraints).
    gradient : callable, optional
        ``gradient(x)`` returns the derivatives ``(df, dg)`` of the objective and the constraints
        by the values of `x`, with shapes (n_variables,) and (n_constraints, n_variables). It is
        called only for the design analysed last, so it can reuse that factorization. The
        column of a `Choice` of names is not read. `check_gradient` tests it.
    by_name : bool
        Call `analyse`, `cost` and `gradient` with one keyword argument per variable, in place
        of `x`: an `Integer` arrives as an int, and a `Choice` as it is listed.
    noise : float
        By how much two analyses of one design may differ: relative to the objective, and to one
        plus the size of each constraint. A store takes a larger difference for a changed model.

    Examples
    --------
    >>> import structopt as so
    >>> tie = so.Problem(lambda x: (x[0], [100 / x[0] / 25 - 1]), [so.Real(1, 9)])
    >>> tie.evaluate([2.0]).max_violation
    1.0
    """

    _recipe: "partial[Problem] | None" = None
    noise = 0.0
    _gradient: Callable[[Array], Any] | None = None  # only what was passed; a subclass may have a
    gradient: Callable[[Array], Any] | None = None  # `gradient` of its own, with another meaning

    def __init__(
        self,
        analyse: Callable[..., Any],
        variables: Sequence[Variable],
        cost: Callable[..., float] | None = None,
        *,
        name: str = "problem",
        unit: str = "",
        constraint_names: Sequence[str] = (),
        start: Sequence[Any] | Array | None = None,
        analyse_many: Callable[[Array], tuple[Array, Array]] | None = None,
        gradient: Callable[..., Any] | None = None,
        by_name: bool = False,
        noise: float = 0.0,
    ) -> None:
        _check_definition(analyse, variables, cost=cost, gradient=gradient)
        check_flag("by_name", by_name)
        check_number("noise", noise, 0, 1)
        self.variables, self.noise = tuple(variables), noise
        self.name, self.unit, self.constraint_names = name, unit, tuple(constraint_names)
        self.variable_names = tuple(v.name or f"x{i + 1}" for i, v in enumerate(variables))
        if by_name:
            analyse = ByName(analyse, self.variable_names, self.variables)
            cost = cost and ByName(cost, self.variable_names, self.variables)
            gradient = gradient and ByName(gradient, self.variable_names, self.variables)
        self.analyse, self.analyse_many, self.cost = analyse, analyse_many, cost
        if gradient:
            self.gradient = self._gradient = gradient
        self.lower = np.array([v.low for v in variables], dtype=float)  # in coordinates
        self.upper = np.array([v.high for v in variables], dtype=float)
        self.discrete = np.array([not isinstance(v, Real) for v in variables])
        # All the lists of values in one array, and where each listed variable's own begins.
        self._listed = np.flatnonzero([isinstance(v, Choice) for v in variables])
        lists = [_as_array(v) for v in variables if isinstance(v, Choice)]
        self.named = np.zeros(len(variables), dtype=bool)  # lists of anything but numbers
        self.named[self._listed] = [values.dtype == object for values in lists]
        self._values = np.concatenate([np.empty(0), *lists])
        self._lengths = np.array([len(values) for values in lists], dtype=int)
        self._offsets = np.cumsum(self._lengths) - self._lengths
        self.start = None if start is None else self.decode(self.encode_within_bounds(start))

    def _share(self, recipe: "partial[Problem]", builder: Callable[..., "Problem"]) -> None:
        """Make the problem read-only. Workers then know it by `recipe`, and stores by `builder`."""
        for array in (self.lower, self.upper, self.discrete, self.start):
            if array is not None:
                array.flags.writeable = False
        self._builder, self._recipe = builder, recipe

    def __setattr__(self, name: str, value: Any) -> None:
        if self._recipe:
            raise AttributeError(
                f"{self.name} is built in and shared, so its {name} cannot change. "
                "Make a new Problem from its analyse and variables."
            )
        super().__setattr__(name, value)

    def evaluate(self, x: Sequence[Any] | Array) -> Evaluation:
        """Analyse one design, given as values. It may lie outside the bounds."""
        found = self.evaluate_at(self.encode(x))
        if found.booleans:
            warnings.warn(BOOLEANS, stacklevel=2)
        return found

    def evaluate_at(self, z: Array) -> Evaluation:
        """Analyse one design, given as coordinates."""
        return self.evaluate_values(self.decode(z))

    def evaluate_values(self, x: Array) -> Evaluation:
        """Analyse an array of values as it is, even one that lies between those of a list."""
        try:
            answer, outputs = self._answer(x)
        except AnalysisError as error:
            return Evaluation.failed_because(x, str(error) or type(error).__name__)
        except Exception as error:
            add_hint(error, self.variables)
            raise
        booleans = not self._recipe and has_booleans(answer)
        return Evaluation.of(x, *read_answer(answer), outputs, booleans)

    def _answer(self, x: Array) -> tuple[Any, Array | None]:
        """Return what `analyse` does, and any outputs that it follows from."""
        return self.analyse(x.copy()), None

    def encode(self, x: Sequence[Any] | Array) -> Array:
        """Turn a design's values into coordinates."""
        if isinstance(x, str) or not hasattr(x, "__len__"):
            raise TypeError(f"A design is a list with one value per variable, not {x!r}.")
        if len(x) != len(self.variables):
            raise ValueError(
                f"The design has length {len(x)}, but {self.name} has {len(self.variables)} "
                f"variables: {', '.join(self.variable_names)}."
            )
        z = np.empty(len(x))
        for i, (variable, value) in enumerate(zip(self.variables, x, strict=True)):
            try:
                z[i] = variable.coordinate(value)
            except (TypeError, ValueError) as error:
                raise type(error)(f"Variable {self.variable_names[i]}: {error}") from None
        return z

    def encode_within_bounds(self, x: Sequence[Any] | Array) -> Array:
        """Turn a start's values into coordinates, and refuse one outside the bounds."""
        z = self.encode(x)
        for name, value, low, high in zip(
            self.variable_names, z, self.lower, self.upper, strict=True
        ):
            if not low <= value <= high:
                raise ValueError(
                    f"The start has {name} = {value:g}, outside its bounds {low:g} to {high:g}."
                )
        return z

    def decode(self, z: Array) -> Array:
        """Turn coordinates, of shape (..., n_variables), into values."""
        x = np.array(z, dtype=self._values.dtype)
        if len(self._listed):
            places = z.take(self._listed, axis=-1)
            inside = (places >= 0) & (places < self._lengths)
            if np.count_nonzero(inside) < inside.size:
                name = self.variable_names[self._listed[np.argwhere(~inside)[0, -1]]]
                raise ValueError(f"Variable {name}: its list has no place {places[~inside][0]:g}.")
            x.T[self._listed] = self._values[places.astype(int) + self._offsets].T
        return x

    def snap(self, z: Array) -> Array:
        """Round the discrete coordinates, then clip all to the bounds."""
        if np.count_nonzero(self.discrete):
            z = np.where(self.discrete, np.rint(z), z)
        return np.minimum(np.maximum(z, self.lower), self.upper)

    def from_unit(self, u: Array) -> Array:
        """Map points of the unit box to coordinates, giving each discrete value an equal share."""
        margin = 0.5 * self.discrete
        return self.snap(self.lower - margin + u * (self.upper - self.lower + 2 * margin))

    def __repr__(self) -> str:
        return f"<Problem {self.name}: {', '.join(self.variable_names)}>"

    def __reduce_ex__(self, protocol: Any) -> Any:
        return (self._recipe, ()) if self._recipe else super().__reduce_ex__(protocol)


def _check_definition(analyse: object, variables: Any, **optional: object) -> None:
    if not callable(analyse):
        raise TypeError(f"analyse must be a function of the design, not {analyse!r}.")
    for name, function in optional.items():
        if function is not None and not callable(function):
            raise TypeError(f"{name} must be a function of the design, not {function!r}.")
    if not isinstance(variables, Sequence) or not variables:
        raise ValueError("variables must be a list of at least one Real, Integer or Choice.")
    for variable in variables:
        if not isinstance(variable, Variable):
            raise TypeError(f"A variable must be a Real, Integer or Choice, not {variable!r}.")


def _as_array(choice: Choice) -> Array:
    numeric = all(isinstance(value, numbers.Real) for value in choice.values)
    return np.fromiter(choice.values, dtype=float if numeric else object)
