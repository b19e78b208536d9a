"""Whether a user's model is still the one that made some stored analyses.

Only a fresh analysis can tell, since a model may read any file or call any program. A fingerprint
of its code and data serves as a second witness, for changes that show in few designs.
"""

import math
import os
import sys
import types
import zlib
from collections.abc import Iterator
from enum import Enum
from functools import partial
from itertools import islice
from numbers import Number
from typing import Any

import numpy as np

from structopt.core.arrays import Array
from structopt.core.errors import AnalysisError
from structopt.core.files import PACKAGE
from structopt.core.problem import FEASIBLE, Evaluation, Problem

ROUND_OFF = 1e-11  # a solver with threads does not repeat its last digits
MOST_VALUES, DEEPEST = 1000, 12  # limits of a fingerprint
LIBRARIES = f"{PACKAGE}{os.sep}", os.path.dirname(os.__file__) + os.sep


def mismatch(problem: Problem, stored: Array, fresh: Evaluation) -> str:
    """Say how an analysis departs from a stored row of objective and constraints (NaN: failed)."""
    now = np.append(fresh.objective, fresh.constraints)
    if fresh.failed and np.isnan(stored[0]):
        return ""
    if fresh.failed or np.isnan(stored[0]) or now.shape != stored.shape:
        return "A stored design has other constraints, or fails in only one of the two."
    sizes = np.maximum(np.abs(now), np.abs(stored))
    sizes[1:] += 1  # a constraint is a ratio less one
    change = (np.abs(now - stored) / np.where(sizes > 0, sizes, 1.0)).max()
    if change <= max(problem.noise, ROUND_OFF):
        return ""
    return (
        f"A stored design's responses differ by a relative {change:.2g}. If the model is the "
        "same but noisy, pass noise= to Problem, at several times its scatter."
    )


def agrees(problem: Problem, stored: Array, fresh: Evaluation) -> bool:
    """Say whether a stored row and a fresh analysis differ by no more than the problem's noise."""
    return not mismatch(problem, stored, fresh)


def telling(points: Array, responses: Array, count: int) -> list[int]:
    """Choose the `count` rows whose fresh analysis is the most likely to show a change.

    First comes the best design among those with the fewest zeros, as a response cut off at zero
    hides a change. Then come the best of all, a failed one, and those furthest from the chosen.
    """
    failed = np.isnan(responses[:, 0])
    violation = np.where(failed, np.inf, responses[:, 1:].max(axis=1, initial=FEASIBLE))
    order = responses[:, 0], violation
    zeros = (responses == 0).sum(axis=1) + (points == 0).all(axis=1)
    first, best = np.lexsort((*order, zeros, failed))[0], np.lexsort(order)[0]
    chosen = list(dict.fromkeys(map(int, [first, best, *np.flatnonzero(failed)[:1]])))[:count]
    unit = points / np.where(np.ptp(points, axis=0) > 0, np.ptp(points, axis=0), 1.0)
    while len(chosen) < count:
        distances = np.min([np.abs(unit - unit[i]).sum(axis=1) for i in chosen], axis=0)
        if not distances.any():
            break
        chosen.append(int(distances.argmax()))
    return chosen


def cost_at(problem: Problem, z: Array) -> float | None:
    """Return the cheap cost of a design, if it has one."""
    try:
        cost = math.nan if problem.cost is None else float(problem.cost(problem.decode(z)))
    except AnalysisError:
        return None
    return cost if math.isfinite(cost) else None


def is_users(module: Any) -> bool:
    """Say whether a module is the user's own source, and not an installed library."""
    path = getattr(module, "__dict__", {}).get("__file__")
    if not isinstance(path, str) or not path.endswith(".py"):
        return getattr(module, "__name__", "") == "__main__"
    return not ("site-packages" in path or "dist-packages" in path or path.startswith(LIBRARIES))


def fingerprint(problem: Problem) -> dict[str, int]:
    """Return a checksum for each function and value of the user's that the problem reaches."""
    return dict(islice(_reach(problem, "", (), {}, 0), MOST_VALUES))


def differing(one: dict[str, int], other: dict[str, int]) -> list[str]:
    """List what two fingerprints both hold, with different checksums."""
    return [name for name in one if other.get(name, one[name]) != one[name]]


def steady(before: dict[str, int], problem: Problem) -> dict[str, int]:
    """Return the part of a fingerprint that a run has left alone, which is no counter or log."""
    return dict(before.items() & fingerprint(problem).items())


def _reach(
    item: Any, path: str, names: tuple[str, ...], seen: dict[Any, Any], depth: int
) -> Iterator[tuple[str, int]]:
    """Walk from `item`; `names` are those that the code on the way reads from modules."""
    if isinstance(item, np.ndarray) and not item.dtype.hasobject:
        yield path, zlib.crc32(item.tobytes())
    elif isinstance(item, Number | np.bool_ | Enum) or item is None:
        yield path, zlib.crc32(str(item).encode())
    elif isinstance(item, str):
        if not {".", "/", "\\"} & set(item):  # a file's name says nothing of what it holds
            yield path, zlib.crc32(item.encode(errors="replace"))
    elif isinstance(item, list | tuple):
        parts = (_reach(part, "", names, seen, depth + 1) for part in item[:MOST_VALUES])
        sums = [checksum for part in parts for _, checksum in part] if depth < DEEPEST else []
        yield path, zlib.crc32(repr([len(item), sums]).encode())
    elif isinstance(item, types.CodeType):
        yield f"{path}:code", zlib.crc32(item.co_code + repr(item.co_names).encode())
        yield from _reach(item.co_consts, f"{path}:constants", names, seen, depth)
    elif (key := (id(item), isinstance(item, types.ModuleType) and names)) not in seen:
        seen[key] = item  # held, so that no other object gets its id
        names = _names(item.__code__) if isinstance(item, types.FunctionType) else names
        for name, part in list(_parts(item, names).items()) if depth < DEEPEST else []:
            label = name if isinstance(name, str | Number | tuple) else type(name).__name__
            yield from _reach(part, f"{path}.{label}", names, seen, depth + 1)


def _names(code: types.CodeType) -> tuple[str, ...]:
    inner = (part for part in code.co_consts if isinstance(part, types.CodeType))
    return code.co_names + tuple(name for part in inner for name in _names(part))


def _parts(item: Any, names: tuple[str, ...]) -> dict[Any, Any]:
    """Return what an object refers to, unless it belongs to a library."""
    if isinstance(item, dict):
        return item
    if isinstance(item, Problem):
        functions = {k: v for k, v in vars(item).items() if callable(v) or k == "constants"}
        return {} if item._recipe else functions
    if isinstance(item, partial):
        return {"function": item.func, "arguments": item.args} | item.keywords
    if isinstance(item, types.MethodType):
        return {"self": item.__self__, "function": item.__func__}
    if isinstance(item, types.ModuleType):
        return {k: vars(item)[k] for k in names if k in vars(item)} if is_users(item) else {}
    owner = item if isinstance(item, type | types.FunctionType) else type(item)
    home = owner.__module__ or ""
    if home in sys.modules and not is_users(sys.modules[home]):  # ours may hold the user's loads
        ours = home.startswith("structopt.") and owner is not item
        return {k: v for k, v in getattr(item, "__dict__", {}).items() if ours and k[0] != "_"}
    if isinstance(item, types.FunctionType):
        known = sys.modules | item.__globals__
        cells = zip(item.__code__.co_freevars, item.__closure__ or (), strict=True)
        parts = {"": item.__code__, "defaults": (item.__defaults__, item.__kwdefaults__)}
        parts |= {name: cell.cell_contents for name, cell in cells if cell != types.CellType()}
        return parts | {name: known[name] for name in names if name in known}
    attributes = sorted(getattr(item, "__dict__", {}).items())  # pickling may reorder them
    parts = {k: v for k, v in attributes if k == "__call__" or not k.startswith("__")}
    return parts if owner is item else parts | {"class": owner}
