"""Sending a user's problem to workers as it is now, in this process.

A function of a module normally travels as its name. A worker then imports the module afresh, or
has imported it long ago, and would analyse another model than the one that the user sees.
"""

import os
import sys
import traceback
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import cloudpickle

from structopt.core.changes import differing, fingerprint, is_users
from structopt.core.parallel import in_worker
from structopt.core.problem import Problem


@dataclass(frozen=True)
class Parcel:
    """A problem and what goes with it, with the folders and the environment that they may read."""

    contents: bytes
    sender: int
    folder: str
    imports_from: list[str]
    environment: dict[str, str]

    def open(self) -> tuple[Any, ...]:
        """Return a fresh copy of the contents."""
        if os.getppid() == self.sender and self.environment:  # a worker outlives its first run
            os.chdir(self.folder)
            sys.path[:] = self.imports_from
            for name in os.environ.keys() - self.environment.keys():
                if not name.endswith("_THREADS"):  # joblib's limits stay
                    del os.environ[name]
            os.environ.update(self.environment)
        return cloudpickle.loads(self.contents)

    def do(self, task: Callable[..., Any], *arguments: Any) -> Any:
        """In a worker, return ``task(problem, *arguments)``, or else its error.

        If the error were raised here, joblib would kill the other workers amid their analyses.
        """
        try:
            with in_worker(self.sender):
                return task(self.open()[0], *arguments)
        except BaseException as error:
            try:
                cloudpickle.loads(cloudpickle.dumps(error))
            except Exception:
                error = RuntimeError(f"{type(error).__name__}: {error}")
            error.add_note(f"In a worker:\n{traceback.format_exc()}")
            return error


def pack(problem: Problem, *others: Any, workers: int) -> Parcel | None:
    """Pack a problem and try it on some workers, -1 for a cluster; warn if it cannot travel."""
    from joblib import Parallel, delayed

    environment = dict(os.environ) if workers > 0 else {}  # a cluster has its own
    modules = [m for name, m in list(sys.modules.items()) if is_users(m) and m.__name__ == name]
    expected = fingerprint(problem)
    for by_value in (modules, []):  # a module that holds a lock can still travel by its name
        try:
            contents = _dump((problem, *others), by_value)
        except Exception as error:  # pickling runs the user's code, which may raise anything
            fault = f"it cannot be pickled: {error}"
            continue
        parcel = Parcel(contents, os.getpid(), os.getcwd(), list(sys.path), environment)
        trials = (delayed(_fault)(parcel, expected) for _ in range(max(workers, 1)))
        if not (fault := max(Parallel(workers, batch_size=1)(trials))):
            return parcel
    warnings.warn(
        f"{problem.name} is analysed here, one design at a time, since {fault}. To use workers, "
        "create locks, files and connections inside the function.",
        stacklevel=2,
    )
    return None


def _dump(contents: tuple[Any, ...], by_value: list[Any]) -> bytes:
    added = [m for m in by_value if m.__name__ not in cloudpickle.list_registry_pickle_by_value()]
    try:
        for module in added:
            cloudpickle.register_pickle_by_value(module)
        return cloudpickle.dumps(contents)
    finally:
        for module in added:
            cloudpickle.unregister_pickle_by_value(module)


def _fault(parcel: Parcel, expected: dict[str, int]) -> str:
    """Say, in a worker, why the problem has not arrived as it was sent; nothing if it has."""
    if isinstance(found := parcel.do(fingerprint), BaseException):
        return f"a worker cannot load it: {found!r}"
    names = differing(expected, found)
    return f"a worker sees another {names[0].lstrip('.')}" if names else ""
