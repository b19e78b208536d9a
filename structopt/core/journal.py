"""The analyses of a run on disk, each written as it ends.

A file is ``analyses/<key>/<series>.<call>.jsonl`` in the store, and is only ever appended to.
A *series* holds the analyses of one state of the model, and has a file for each call that added
to it. book/reference/interface.md describes the lines.
"""

import hashlib
import json
import os
import re
import time
import uuid
import warnings
import zlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from structopt.core.arrays import Array
from structopt.core.changes import cost_at
from structopt.core.files import make_folder
from structopt.core.problem import Evaluation, Problem, rank
from structopt.core.result import frame_of, stack
from structopt.core.variables import Choice

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1
Key = tuple[bytes, int]  # a design's coordinates, and how often the run had analysed it before


@dataclass
class Series:
    """What the files of one series hold: the latest `head` and `end`, and every analysis."""

    name: str
    head: dict[str, Any] = field(default_factory=dict)
    end: dict[str, Any] | None = None  # None if the latest call was cut short
    analyses: dict[Key, Evaluation] = field(default_factory=dict)
    costs: dict[bytes, float | None] = field(default_factory=dict)


def folder_of(store: Path, problem: Problem, method: str, seed: int, first: Array) -> Path:
    """Make the folder of a run that begins with the design `first`, or say why that fails."""
    lists = [list(map(_label, v.values)) for v in problem.variables if isinstance(v, Choice)]
    kinds = [type(variable).__name__ for variable in problem.variables]
    options = problem._recipe and problem._recipe.keywords
    text = repr([problem.name, options, kinds, lists, method, seed, first.tolist()])
    folder = store / "analyses" / hashlib.sha256(text.encode()).hexdigest()[:16]
    make_folder(folder, store)
    if not os.access(folder, os.W_OK):
        raise PermissionError(f"The store {store} must be a folder to write in, but is read-only.")
    return folder


def append(path: Path, entry: dict[str, Any], sync: bool = False) -> None:
    """Add a line in one write, so that workers can share the file; `sync` outlasts a power cut."""
    text = json.dumps(entry)
    with open(path, "ab") as file:
        # The line break comes first, so that a line which a kill has torn spoils no other.
        file.write(f'\n{{"crc32": {zlib.crc32(text.encode())}, "entry": {text}}}'.encode())
        if sync:
            file.flush()
            os.fsync(file.fileno())


class Journal:
    """The file that one call adds to a `series`, or to a new one. Names sort by time."""

    def __init__(self, folder: Path, series: str | None, head: dict[str, Any]) -> None:
        call = f"{time.time_ns():x}{uuid.uuid4().hex[:6]}"
        self.series, self.broken = series or call, False
        self.path = folder / f"{self.series}.{call}.jsonl"
        append(self.path, {"format": FORMAT} | head)

    def write(self, entry: dict[str, Any], sync: bool = False) -> None:
        """Add a line; a full disk must not end the run."""
        try:
            if not self.broken:
                append(self.path, entry, sync)
        except OSError as error:
            self.broken = True
            warnings.warn(f"The run goes on, but is not stored any more: {error}", stacklevel=2)

    def add(self, problem: Problem, key: Key, found: Evaluation, sync: bool = True) -> None:
        """Write an analysis."""
        z = np.frombuffer(key[0])
        entry = {
            "z": z.tolist(),
            "repeat": key[1],
            "x": [_label(value) for value in problem.decode(z).tolist()],
            "objective": None if found.failed else found.objective,
            "constraints": found.constraints.tolist(),
            "failure": found.failure,
            "outputs": None if found.outputs is None else found.outputs.tolist(),
            "booleans": found.booleans,
            "cost": None if found.failed else cost_at(problem, z),
        }
        self.write(entry, sync)

    def gradient(self, z: Array, code: list[int], compute: Callable[[], Any]) -> Array | None:
        """Return the gradient stored for a design and the user's `code`, or `compute` and store."""
        key = hashlib.sha256(z.tobytes() + repr(code).encode()).hexdigest()[:16]
        path = self.path.with_name(f"{self.series}.{key}.npz")
        with suppress(Exception), open(path, "rb") as file:  # a torn archive fails in many ways
            rows = np.load(file)["gradient"]
            return rows if rows.size else None
        rows = compute()
        with suppress(OSError):
            np.savez_compressed(path, gradient=() if rows is None else rows)
        return rows


def _label(value: Any) -> Any:
    """Return a value as JSON can hold it, without the address that changes between sessions."""
    value = value.item() if isinstance(value, np.generic) else value
    plain = isinstance(value, str | int | float)
    return value if plain else re.sub(r" at 0x\w+", "", repr(value))


def read(paths: Iterable[Path]) -> list[Series]:
    """Read files into their series, with the one that was written last at the end."""
    found: dict[str, Series] = {}
    for path in sorted(paths, key=lambda path: path.stem.partition(".")[2]):
        name = path.stem.partition(".")[0]
        series = found[name] = found.pop(name, Series(name))
        series.end = None
        for entry in _entries(path):
            if "format" in entry:
                series.head = entry
            elif "z" in entry:
                z = np.array(entry["z"], dtype=float).tobytes()
                series.analyses.setdefault((z, entry["repeat"]), _evaluation(entry))
                series.costs[z] = entry["cost"]
            else:
                series.end = entry
    return [series for series in found.values() if series.analyses]


def _entries(path: Path) -> list[dict[str, Any]]:
    """Return the sound lines of a file, and warn of the others."""
    try:
        lines = [line for line in path.read_bytes().splitlines() if line]
    except OSError as error:
        warnings.warn(f"A file of the store cannot be read: {error}", stacklevel=2)
        return []
    parts = (re.fullmatch(rb'\{"crc32": (\d{1,10}), "entry": (.*)\}', line) for line in lines)
    entries = [json.loads(p[2]) for p in parts if p and int(p[1]) == zlib.crc32(p[2])]
    if any(entry.get("format", FORMAT) != FORMAT for entry in entries):
        raise ValueError(f"{path} has a later format than {FORMAT}: upgrade structopt.")
    if lost := len(lines) - len(entries):
        warnings.warn(f"{path} is damaged: {lost} of its lines are left out.", stacklevel=2)
    return entries


def _evaluation(entry: dict[str, Any]) -> Evaluation:
    x = np.array(entry["x"], dtype=object if str in map(type, entry["x"]) else float)
    if entry["failure"]:
        return Evaluation.failed_because(x, entry["failure"])
    outputs = None if entry["outputs"] is None else np.array(entry["outputs"])
    constraints = np.array(entry["constraints"], dtype=float)
    return Evaluation.of(x, entry["objective"], constraints, outputs, entry["booleans"])


def _all_series(store: str | Path) -> list[Series]:
    if not (found := read(Path(store).expanduser().glob("analyses/*/*.jsonl"))):
        raise FileNotFoundError(f"{store} holds no analyses: pass it to minimize as store= first.")
    return found


def read_store(store: str | Path) -> "pd.DataFrame":
    """Return every analysis in a store, whether its run has ended, was cut short or still goes on.

    The columns are those of `Result.to_frame`, then ``problem``, ``method``, ``seed`` and ``run``.
    The last numbers the runs from 0, the latest highest; a changed model makes a new run.
    The rows of a run are in the order in which their analyses ended.
    """
    import pandas as pd

    frames = []
    for number, series in enumerate(_all_series(store)):
        head, analyses = series.head, list(series.analyses.values())
        names = head.get("variables", ()), head.get("constraints", ())
        failures = {i: found.failure for i, found in enumerate(analyses) if found.failed}
        frame = frame_of(np.array([e.x for e in analyses]), stack(analyses), failures, *names)
        about = {name: head.get(name) for name in ("problem", "method", "seed")} | {"run": number}
        frames.append(frame.assign(**{k + "_" * (k in frame): v for k, v in about.items()}))
    return pd.concat(frames, ignore_index=True)


def best_so_far(store: str | Path, run: int = -1) -> Evaluation:
    """Return the best feasible design of a stored run, or else its least violating.

    `run` is a number from that column of `read_store`; by default, the latest run.
    """
    found = _all_series(store)
    if run not in range(-len(found), len(found)):
        raise ValueError(f"{store} holds the runs 0 to {len(found) - 1}, and no run {run!r}.")
    return min(found[run].analyses.values(), key=rank)
