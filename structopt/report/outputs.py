"""Outputs that carry their numbers, so that a fresh run can be checked against a stored one."""

import html
import math
import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

import numpy as np

from structopt.report.estimates import Estimate
from structopt.report.layout import html_table

KEY = "structopt"  # in the metadata of an output or a notebook
FORMAT = 1  # of that metadata
RTOL, ATOL = 1e-6, 1e-9  # for a deterministic number
SAMPLED_RTOL, STANDARD_ERRORS = 1e-4, 6  # for a statistic of random runs


@dataclass(frozen=True)
class Unchecked:
    """A value that is shown but never checked, such as a time."""

    value: Any


class OneRun(Unchecked):
    """An outcome of chance with no standard error. It is checked where the arithmetic matches."""


def record(values: Mapping[str, Any], rtol: float = RTOL, atol: float = ATOL) -> dict[str, Any]:
    """Return what is checked of each value; book/reference/result_files.md lists the kinds."""
    entries: dict[str, Any] = {}
    for label, value in values.items():
        if isinstance(value, np.ndarray | list | tuple):
            entries |= record({f"{label}[{i}]": item for i, item in enumerate(value)}, rtol, atol)
        elif isinstance(value, OneRun):
            entries[label] = {"one run": list(record({"": value.value}).values())}
        elif isinstance(value, Estimate):
            entries[label] = [_finite(value.value), max(rtol, SAMPLED_RTOL), atol, value.error]
        elif isinstance(value, Real):
            entries[label] = [_finite(float(value)), rtol, atol, 0.0]
        else:
            entries[label] = None if isinstance(value, Unchecked) else str(value)
    return entries


def _finite(value: float) -> float | str:
    return value if math.isfinite(value) else str(value)  # JSON has no NaN


def emit(data: dict[str, Any], metadata: dict[str, Any] | None = None, **content: Any) -> None:
    """Display `data`, keyed by MIME type, with our `content` in its metadata."""
    from IPython.display import display

    display(data, raw=True, metadata={**(metadata or {}), KEY: content})


def say(text: str, data: Mapping[str, Any] | None = None, *, timed: bool = False) -> None:
    """Show Markdown prose with computed numbers in it.

    The words are checked only where the arithmetic matches, and never if they are `timed`, that
    is, hold a time. Pass as `data` any of their numbers that no table or figure holds.
    """
    shown = {"text/markdown": text, "text/plain": text}
    emit(shown, name="prose", numbers=record(data or {}), words=None if timed else text)


def headline(words: str, *tests: bool) -> None:
    """Assert a finding that a page states in `words`, from a cell that the book leaves out.

    A false one only warns, since a reader's run with other parameters may rightly end otherwise.
    The project's tests refuse it in a stored notebook.
    """
    if not tests:
        raise ValueError(f"The headline {words!r} needs at least one test.")
    if not all(tests):
        print(f"These runs do not bear out the words: {words}", file=sys.stderr)
    emit({"text/plain": f"{all(tests)}: {words}"}, name=words, numbers={}, headline=all(tests))


def show(
    title: str,
    table: Any,
    spec: str | Mapping[str, str] = ".5g",
    *,
    rtol: float = RTOL,
    atol: float = ATOL,
) -> None:
    """Show a table of ours, and record its numbers.

    Parameters
    ----------
    title : str
    table : DataFrame or dict
        ``{row: {column: value}}``, or ``{row: value}`` for one column. A plain number is
        checked to `rtol` and `atol`, an `Estimate` to six standard errors, text exactly, and
        an `Unchecked` not at all. Where the arithmetic matches, the checks are tight.
    spec : str or dict
        The number format, for all or by column.
    rtol, atol : float
        Set them to the accuracy of the computation, where that is not round-off.
    """
    given = table.to_dict("index") if hasattr(table, "to_dict") else table
    rows = {
        _label(name): {_label(c): v for c, v in row.items()}
        if isinstance(row, Mapping)
        else {"value": row}
        for name, row in given.items()
    }
    columns = list(dict.fromkeys(column for row in rows.values() for column in row))
    specs = {c: spec if isinstance(spec, str) else spec.get(c, ".5g") for c in columns}
    text = {r: [_text(row.get(c, ""), specs[c]) for c in columns] for r, row in rows.items()}
    values = {f"{r}, {c}": value for r, row in rows.items() for c, value in row.items()}
    markup = html_table(title, columns, {r: map(_markup, cells) for r, cells in text.items()})
    plain = "\n".join([title, *(f"{r}: {' | '.join(cells)}" for r, cells in text.items())])
    emit({"text/html": markup, "text/plain": plain}, name=title, numbers=record(values, rtol, atol))


def _markup(text: str) -> str:
    """Escape a cell. A short one stays on one line, and so does an interval."""
    whole = r"^[^(]{0,16}$|\([^ ]+ to [^ ]+\)"
    return re.sub(whole, lambda found: found[0].replace(" ", "&nbsp;"), html.escape(text))


def _label(name: Any) -> str:
    return ", ".join(map(str, name)) if isinstance(name, tuple) else str(name)


def _text(value: Any, spec: str) -> str:
    if isinstance(value, Unchecked):
        return _text(value.value, spec)
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, np.ndarray | list | tuple):
        return ", ".join(_text(item, spec) for item in value)
    if isinstance(value, Integral):
        return f"{int(value):,}"
    if isinstance(value, float) and math.isnan(value):
        return "n/a"
    if isinstance(value, Real | Estimate):
        return format(value, spec).replace("%", "\N{NO-BREAK SPACE}%")
    return str(value)
