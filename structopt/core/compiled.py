"""Compiling with numba, and problems whose analysis a compiled loop can call."""

import hashlib
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np

from structopt.core.arrays import Array
from structopt.core.files import PACKAGE
from structopt.core.problem import FEASIBLE, Problem
from structopt.core.variables import Integer, Real

_ROWS = numba.float64[:, ::1]


@cache
def _cache_folder() -> str | None:
    """Return a folder for machine code in the user's cache, or None if none can be written.

    numba notices a change to a function's own file only, not to those it calls. So the folder
    is named after the text of every module that compiles anything.
    """
    texts = [path.read_bytes() for path in sorted(PACKAGE.rglob("*.py"))]
    compiling = [text for text in texts if b"structopt.core.compiled" in text]
    name = hashlib.sha256(repr([FEASIBLE, compiling]).encode()).hexdigest()[:16]
    try:
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "structopt", name)
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return None
    return str(folder) if os.access(folder, os.W_OK) else None


@contextmanager
def _options() -> Iterator[dict[str, Any]]:
    """Give numba's options, and keep its cache away from the sources while they are used."""
    folder, before = _cache_folder(), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = folder or before
    try:
        yield {"cache": folder is not None, "error_model": "numpy"}
    finally:
        numba.config.CACHE_DIR = before


def compiled(function: Callable[..., Any]) -> Any:
    """Compile a function at its first call. It checks no index, and ``py_func`` is the original."""
    with _options() as options:
        return numba.njit(**options, no_cfunc_wrapper=True)(function)


@cache
def _pointer(function: Any, *arguments: Any) -> Any:
    """Wrap a compiled function, so that a loop compiled once can call any of its kind."""
    with _options() as options:
        return numba.cfunc(numba.void(*arguments), **options)(function.py_func)


class CompiledProblem(Problem):
    """A problem that a compiled loop can analyse without returning to Python.

    To every other method it is an ordinary `Problem`.

    Parameters
    ----------
    kernel : compiled function
        ``kernel(constants, designs, responses)`` fills a row of `responses` for each tidy design:
        the objective, then the constraints.
    tidy : compiled function
        ``tidy(designs)`` rewrites each row in place, so that equal structures have equal rows.
    constants : sequence of float
    variables : sequence of Real or Integer
    constraint_names : sequence of str
    **options
        As for `Problem`.
    """

    def __init__(
        self,
        kernel: Any,
        tidy: Any,
        constants: Sequence[float],
        variables: Sequence[Real | Integer],
        constraint_names: Sequence[str],
        **options: Any,
    ) -> None:
        self.kernel, self.tidy, self.constants = kernel, tidy, np.array(constants, dtype=float)
        options |= {"constraint_names": constraint_names, "analyse_many": self._analyse_many}
        super().__init__(self._analyse, variables, **options)

    def pointers(self) -> tuple[Any, Any]:
        """Return `kernel` and `tidy` as arguments for a compiled loop."""
        return _pointer(self.kernel, numba.float64[::1], _ROWS, _ROWS), _pointer(self.tidy, _ROWS)

    def _analyse(self, x: Array) -> tuple[float, Array]:
        objectives, constraints = self._analyse_many(np.asarray(x)[None])
        return objectives[0], constraints[0]

    def _analyse_many(self, x: Array) -> tuple[Array, Array]:
        designs = np.array(x, dtype=float, order="C")
        if designs.shape[1:] != self.lower.shape:
            raise ValueError(f"A design of {self.name} has {len(self.lower)} variables.")
        # An integer may index a table, and compiled code would read past its end.
        outside = self.discrete & ~((self.lower <= designs) & (designs <= self.upper))
        if outside.any():
            row, i = np.argwhere(outside)[0]
            raise ValueError(
                f"Variable {self.variable_names[i]}: {designs[row, i]:g} is outside its bounds "
                f"{self.lower[i]:g} to {self.upper[i]:g}."
            )
        self.tidy(designs)
        responses = np.empty((len(designs), 1 + len(self.constraint_names)))
        self.kernel(self.constants, designs, responses)
        return responses[:, 0], responses[:, 1:]
