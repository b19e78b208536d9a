"""Finding the book's pages and notebooks, and reading their parameters and stored runs."""

import ast
import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import yaml

from structopt.core.errors import check_count, check_number, check_option, unknown
from structopt.core.minimize import MAX_BUDGET
from structopt.core.moves import NOTEBOOK_MOVES
from structopt.report.outputs import FORMAT, KEY

KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


class NotebookError(Exception):
    """A notebook did not run to its end."""


@dataclass(frozen=True)
class Notebook:
    """A jupytext `source`, ``notebooks/<chapter>/<name>.py``, with its stored run beside it."""

    source: Path

    @property
    def chapter(self) -> str:
        """The folder's name: a paper, ``course`` or ``comparison``."""
        return self.source.parent.name

    @property
    def name(self) -> str:
        """``chapter/notebook``."""
        return f"{self.chapter}/{self.source.stem}"

    @property
    def stored(self) -> Path:
        """The executed notebook."""
        return self.source.with_suffix(".ipynb")

    @property
    def handout(self) -> str:
        """The name of the student's copy, without its suffix."""
        return self.name.replace("/", "_")

    @property
    def has_exercises(self) -> bool:
        """Whether the notebook is a lab."""
        return "{exercise" in self.source.read_text(encoding="utf-8")

    def read(self) -> Any:
        """Return the source as a notebook with no outputs."""
        import jupytext  # Colab has none, and can still run the other commands

        return jupytext.read(self.source, fmt="py:percent")

    @cached_property
    def parameters(self) -> dict[str, Any]:
        """The defaults in the cell tagged ``parameters``."""
        cells = [cell for cell in self.read().cells if "parameters" in tags(cell)]
        defaults = {}
        for line in (line for cell in cells for line in ast.parse(cell.source).body):
            if not (isinstance(line, ast.Assign) and isinstance(line.targets[0], ast.Name)):
                raise ValueError(f"{self.name}: write each parameter as 'name = literal'.")
            defaults[line.targets[0].id] = ast.literal_eval(line.value)
        return defaults

    @property
    def quick(self) -> dict[str, Any]:
        """Small parameters for a trial run. A notebook counts as slow if its header has them."""
        return dict(self.read().metadata.get("quick", {}))

    @property
    def facts(self) -> dict[str, Any]:
        """The stored run's row of ``runs.csv``; empty if there is none."""
        return read_run(self.stored)["metadata"][KEY] if self.stored.exists() else {}

    @property
    def worker_seconds(self) -> float:
        """The stored run's time, multiplied by its workers."""
        facts = self.facts
        return facts["seconds"] * max(facts["workers"], 1) if facts else 0.0


def tags(cell: Any) -> set[str]:
    """Return the tags of a notebook's cell."""
    return set(cell["metadata"].get("tags", []))


def outputs(cells: list[Any]) -> list[Any]:
    """Return the outputs of some executed cells, in their order."""
    return [output for cell in cells for output in cell.get("outputs", [])]


def duration(seconds: float) -> str:
    """Word a length of time."""
    return f"{seconds:.0f} s" if seconds < 100 else f"{seconds / 60:.1f} min"


def run_time(runs: list[dict[str, Any]]) -> str:
    """Word how long some stored runs took together, and with how many workers."""
    counts = sorted({int(run["workers"]) for run in runs})
    workers = " or ".join(map(str, counts)) + (" worker" if counts == [1] else " workers")
    seconds = sum(float(run["seconds"]) for run in runs)
    return f"{duration(seconds)}, {'cluster' if 0 in counts else workers}"


def read_run(path: Path) -> dict[str, Any]:
    """Read an executed notebook, refusing one of another origin or of a newer format."""
    try:
        run = json.loads(path.read_text(encoding="utf-8"))
        version = run["metadata"][KEY]["format"]
    except (ValueError, KeyError):
        raise ValueError(
            f"{path} holds no stored run; 'structopt reproduce' writes it from its .py source."
        ) from None
    if version > FORMAT:
        raise ValueError(f"{path} has format {version}; upgrade structopt to read it.")
    return run


def stored_runs(root: Path) -> dict[str, Path]:
    """Return the executed notebooks under `root`, but none that a renamed one has replaced."""
    found = {f"{p.parent.name}/{p.stem}": p for p in sorted(root.glob("notebooks/*/*.ipynb"))}
    return {old: path for old, path in found.items() if NOTEBOOK_MOVES.get(old) not in found}


def find(root: Path, target: str | None = None) -> list[Notebook]:
    """Return all notebooks, a chapter's, or one, named as ``chapter/name``, ``name`` or by path."""
    everything = [Notebook(path) for path in sorted(root.glob("notebooks/*/*.py"))]
    if target is None:
        return everything
    path = Path(target)
    name = f"{path.parent.name}/{path.stem}"
    for old, new in NOTEBOOK_MOVES.items():
        if old in (name, f"{Path(old).parent}/{target}"):
            return [n for n in everything if n.name in (old, new)]
    chapters = dict.fromkeys(n.chapter for n in everything)
    if path.name in chapters and path.parent.name in ("", "notebooks"):
        return [n for n in everything if n.chapter == path.name]
    matches = [n for n in everything if name in (n.name, f"/{n.source.stem}")]
    if len(matches) > 1:
        raise ValueError(f"{target!r} could be {' or '.join(n.name for n in matches)}.")
    if not matches:
        known = [*chapters, *(n.name for n in everything)]
        raise ValueError(unknown("paper or notebook", target, known))
    return matches


def outline(root: Path) -> list[tuple[int, str]]:
    """List the book's parts (level 0) by caption, and its chapters (1) and sections (2) by file."""

    def within(owner: dict[str, Any]) -> Iterator[tuple[int, str]]:
        for level, kind in enumerate(("parts", "chapters", "sections")):
            for entry in owner.get(kind, []):
                if name := entry.get("file" if level else "caption"):
                    yield level, name
                yield from within(entry)

    contents = yaml.safe_load((root / "_toc.yml").read_text(encoding="utf-8"))
    return [(1, contents["root"]), *within(contents)]


def assign(notebooks: list[Notebook], given: dict[str, Any]) -> list[dict[str, Any]]:
    """Give each notebook those of the `given` parameters that it has, in the types that it has."""
    for name in given:
        check_option("parameter", name, sorted({p for n in notebooks for p in n.parameters}))
    return [
        {k: _convert(k, v, n.parameters[k]) for k, v in given.items() if k in n.parameters}
        for n in notebooks
    ]


def _convert(name: str, value: Any, default: Any) -> Any:
    """Read a value, perhaps command-line text, as the type of its default."""
    if isinstance(value, str) and not isinstance(default, str):
        try:
            value = ast.literal_eval({"true": "True", "false": "False"}.get(value.lower(), value))
        except (ValueError, SyntaxError):
            pass  # refused below, by its type
    if isinstance(default, bool | str):
        if type(value) is not type(default):
            kind = "true or false" if isinstance(default, bool) else "text"
            raise TypeError(f"{name} must be {kind}, not {value!r}.")
    elif isinstance(default, int):
        value = int(value) if isinstance(value, float) and value.is_integer() else value
        check_count(name, value, least=min(default, 1), most=MAX_BUDGET)  # a count stays positive
    elif isinstance(default, float):
        check_number(name, value)
        return float(value)
    elif isinstance(default, list | tuple):
        if not isinstance(value, list | tuple) or not value:
            raise TypeError(f"{name} must be a list such as {list(default)}, not {value!r}.")
        return [_convert(name, item, min(default)) for item in value] if default else list(value)
    return value
