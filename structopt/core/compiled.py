"""Compiling with numba, and keeping the machine code for the next time.

Without numba the same functions run as plain Python. So write them to mean the same in both:
let no integer outgrow 64 bits, and where an infinity or NaN may arise, use NumPy's functions,
since those of `math` raise an error. Both draw the same numbers from a NumPy generator.
"""

import os
import re
import shutil
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial, wraps
from pathlib import Path
from typing import Any

import numpy as np

from structopt.core.arrays import Array
from structopt.core.libraries import optional, remedy
from structopt.core.moves import moved
from structopt.core.sources import digest

numba = optional("numba")
KEPT_VERSIONS, KEPT_DAYS = 2, 30
__getattr__ = partial(moved, __name__)


def _cache_folder(function: Callable[..., Any]) -> str | None:
    """Return a folder for a function's machine code, or None if none can be written.

    numba notices a change to a function's own file only, not to those it calls. So the folder
    is named after all the code that the function reaches.
    """
    name = f"{function.__module__}.{function.__name__}"
    try:
        root = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "structopt")
        folder = root / f"{name}-{digest(name)[:16]}"
        new = not folder.exists()
        folder.mkdir(parents=True, exist_ok=True)
        os.utime(folder)  # it is in use
    except (OSError, RuntimeError):
        return None
    if new:
        with suppress(OSError):  # another process may be at it too
            _prune(root, name)
    return str(folder) if os.access(folder, os.W_OK) else None


def _prune(root: Path, name: str) -> None:
    """Delete all but the latest versions of one function's code, and any that lie unused."""
    ours = [path for path in root.iterdir() if re.fullmatch(r"(.+-)?[0-9a-f]{16}", path.name)]
    used = {path: path.stat().st_mtime for path in ours}
    versions = sorted((p for p in ours if p.name.startswith(f"{name}-")), key=used.__getitem__)
    unused = [path for path in ours if time.time() - used[path] > KEPT_DAYS * 86_400]
    for path in versions[:-KEPT_VERSIONS] + unused:
        shutil.rmtree(path, ignore_errors=True)


@contextmanager
def _options(function: Callable[..., Any]) -> Iterator[dict[str, Any]]:
    """Give numba's options, and keep its cache away from the sources while they are used."""
    folder, before = _cache_folder(function), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = folder or before
    try:
        yield {"cache": folder is not None, "error_model": "numpy"}
    finally:
        numba.config.CACHE_DIR = before


def compiled(function: Callable[..., Any], **more: Any) -> Any:
    """Compile a function at its first call. It checks no index, and ``py_func`` is the original."""
    if numba is None:
        return _plain(function)
    with _options(function) as options:
        return numba.njit(**options, **more, no_cfunc_wrapper=True)(function)


def in_place(function: Callable[..., Any]) -> Any:
    """Compile a function that makes no array, returns none, and takes no random generator.

    numba then need not count the references to its arguments, which is slow in a short function.
    The functions that it calls must keep to the same rule.
    """
    return compiled(function, _nrt=False)


def inlined(function: Callable[..., Any]) -> Any:
    """Leave a function as it is for Python, and let compiled functions call it too."""
    return numba.extending.register_jitable(function) if numba else function


@inlined
def copy(source: Array, target: Array) -> None:
    """Do what ``target[:] = source`` does, which numba takes seconds to compile."""
    for i in range(source.size):
        target.flat[i] = source.flat[i]


def _plain(function: Callable[..., Any]) -> Any:
    """Stand in for a compiled function, which is silent about infinities and NaN."""
    silent = np.errstate(all="ignore")(function)

    @wraps(function)
    def call(*arguments: Any, **options: Any) -> Any:
        _warn_once()
        return silent(*arguments, **options)

    call.py_func = function  # type: ignore[attr-defined]
    return call


@cache
def _warn_once() -> None:
    slow = "numba cannot be imported here, so compiled loops run as plain Python, far more slowly."
    warnings.warn(f"{slow} {remedy('numba')}", stacklevel=3)


@cache
def pointer(function: Any, *dimensions: int) -> Any:
    """Wrap a compiled function of arrays, so that a loop compiled once can call any of its kind."""
    if numba is None:
        return function
    arrays = [numba.types.Array(numba.float64, count, "C") for count in dimensions]
    with _options(function.py_func) as options:
        options |= {"_nrt": function.targetoptions.get("_nrt", True), "forceinline": True}
        wrapped = numba.cfunc(numba.void(*arrays), **options)(function.py_func)
    wrapped._numba_type_ = numba.typeof(wrapped)  # or numba works it out anew at every call
    return wrapped
