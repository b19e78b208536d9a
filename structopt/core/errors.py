"""Errors, and the checks of user input that raise them."""

import math
from collections.abc import Iterable
from difflib import get_close_matches
from numbers import Integral, Real

import numpy as np


class AnalysisError(Exception):
    """The structure cannot be analysed: it is a mechanism, say, or its mesh folds.

    Raise it in an analysis to report a failed design. The design is counted, ranks as
    infeasible and stays out of surrogate data, and the run goes on. Any other exception
    is taken for a bug and ends the run with its traceback.
    """


def unknown(kind: str, name: object, known: Iterable[str]) -> str:
    """Word the refusal of an unknown name, with the nearest known one."""
    names = list(known)
    by_lower = {option.lower(): option for option in names}
    nearest = get_close_matches(str(name).lower(), by_lower, n=1, cutoff=0.5)
    hint = f" Did you mean {by_lower[nearest[0]]!r}?" if nearest else ""
    listing = ", ".join(names[:40]) + (", ..." if len(names) > 40 else "")
    return f"Unknown {kind} {name!r}.{hint} Known: {listing or 'none'}."


def check_option(kind: str, name: object, known: Iterable[str]) -> None:
    """Refuse a name that is not among the known ones."""
    names = list(known)
    if name not in names:
        raise ValueError(unknown(kind, name, names))


def check_flag(name: str, value: object) -> None:
    """Refuse anything but True or False: the text "false" would count as true."""
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, not {value!r}.")


def check_count(name: str, value: object, least: int = 1, most: float = math.inf) -> None:
    """Refuse anything but a whole number from `least` to `most`."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be a whole number, not {value!r}.")
    check_number(name, value, least, most)


def check_number(
    name: str, value: object, least: float = -math.inf, most: float = math.inf
) -> None:
    """Refuse anything but a finite number from `least` to `most`."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {value!r}.")
    if not math.isfinite(value):
        raise ValueError(f"{name} must be finite, not {value}.")
    if float(value) < least:
        raise ValueError(f"{name} must be at least {least:,}, not {value}.")
    if float(value) > most:
        raise ValueError(f"{name} must be at most {most:,}, not {value}.")


def check_positive(name: str, value: float) -> None:
    """Refuse anything but a finite number above zero."""
    check_number(name, value)
    if value <= 0:
        raise ValueError(f"{name} must be above zero, not {value}.")
