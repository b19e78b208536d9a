"""The three kinds of design variable.

Methods search in *coordinates*: a real or integer variable's coordinate is its value, and
a listed variable's is its position in the list. Users see values only.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from structopt.core.errors import check_count, check_number, unknown


def _check_order(kind: str, low: float, high: float) -> None:
    if low > high:
        raise ValueError(f"{kind} has reversed bounds: low = {low} is above high = {high}.")


@dataclass(frozen=True)
class Real:
    """A continuous variable from `low` to `high`, with an optional `name` and `unit`."""

    low: float
    high: float
    name: str = ""
    unit: str = ""

    def __post_init__(self) -> None:
        check_number("The lower bound of a Real", self.low)
        check_number("The upper bound of a Real", self.high)
        _check_order(self.name or "Real", self.low, self.high)

    def coordinate(self, value: Any) -> float:
        """Return the coordinate of a value."""
        check_number("the value", value)
        return float(value)


@dataclass(frozen=True)
class Integer:
    """A whole number from `low` to `high`, both included."""

    low: int
    high: int
    name: str = ""
    unit: str = ""

    def __post_init__(self) -> None:
        check_count("The lower bound of an Integer", self.low, -(2**53), 2**53)
        check_count("The upper bound of an Integer", self.high, -(2**53), 2**53)
        _check_order(self.name or "Integer", self.low, self.high)

    def coordinate(self, value: Any) -> float:
        """Return the coordinate of a value."""
        check_number("the value", value)
        if value != round(value):
            raise ValueError(f"{value} is not a whole number.")
        return float(value)


class Choice:
    """One of a list of values: plate thicknesses, say, or section names.

    Methods take neighbours in the list for similar designs, so sort it by size.

    Parameters
    ----------
    values : iterable
        Distinct numbers or names.
    name, unit : str, optional
        Shown in messages and results.
    """

    low = 0

    def __init__(self, values: Iterable[Any], name: str = "", unit: str = "") -> None:
        if isinstance(values, str | set | frozenset) or not isinstance(values, Iterable):
            raise TypeError(f"Choice needs an ordered list of values, not {values!r}.")
        self.values, self.name, self.unit = tuple(values), name, unit
        self.high = len(self.values) - 1
        self._position = {value: i for i, value in enumerate(self.values)}
        if not self.values:
            raise ValueError("Choice needs at least one value, but the list is empty.")
        for i, value in enumerate(self.values):
            if self._position[value] != i:
                raise ValueError(f"Choice lists {value!r} twice.")

    def coordinate(self, value: Any) -> float:
        """Return the position of a value in the list."""
        if value not in self._position:
            raise ValueError(unknown("value", value, map(str, self.values)))
        return float(self._position[value])

    def __repr__(self) -> str:
        shown = [repr(value) for value in self.values]
        if len(shown) > 8:
            shown = [*shown[:3], "...", shown[-1]]
        return f"Choice([{', '.join(shown)}], name={self.name!r}, unit={self.unit!r})"


Variable = Real | Integer | Choice
