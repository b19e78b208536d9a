"""The generated parts of the reference: problems, methods and commands."""

import argparse
import base64
import inspect
import re
from collections import Counter
from itertools import pairwise
from pathlib import Path
from typing import Any

import structopt as so
from structopt.compendium.cli import parser
from structopt.compendium.markdown import escape, table, text
from structopt.compendium.notebooks import find, read_run
from structopt.core import configure
from structopt.core.files import write_safely
from structopt.race.records import Record, records


def drawing(root: Path, place: str) -> str:
    """Repeat a stored figure: the first after a label, or the first of ``chapter/notebook``."""
    for notebook in find(root, place.partition("/")[0] if "/" in place else place.split("-")[0]):
        reached = notebook.name == place
        for cell in read_run(notebook.stored)["cells"]:
            reached = reached or f"({place})=" in "".join(cell["source"])
            shown = [output.get("data", {}) for output in cell.get("outputs", [])]
            for picture, caption in pairwise(shown if reached else []):
                if "image/png" in picture:
                    file = f"_build/drawings/{place.replace('/', '-')}.png"
                    write_safely(root / file, base64.b64decode("".join(picture["image/png"])))
                    alt, words = "".join(picture["text/plain"]), "".join(caption["text/markdown"])
                    source = f"From {{doc}}`/notebooks/{notebook.name}`."
                    words = re.sub(r"^\*\*Fig.*?\*\* ?", "", words).replace("$", r"\$")
                    return f"![{text(alt)}](/{file})\n\n{words} {source}\n"
    raise ValueError(f"No stored figure follows {place!r}.")


def problems(root: Path) -> str:
    """List the built-in problems with their sizes."""
    rows = []
    for name in so.problems.names():
        built = so.problems.get(name)
        kinds = Counter(type(variable).__name__ for variable in built.variables)
        sizes = ", ".join(f"{count} {kind}" for kind, count in kinds.items())
        summary = text(so.problems.builder(name).__doc__.splitlines()[0])
        link = f"{{doc}}`{name} </book/reference/problems/{name}>`"
        rows.append([link, summary, sizes, len(built.constraint_names)])
    return table(["Name", "Task", "Variables", "Constraints"], rows)


def problem(root: Path, name: str, figure: str = "") -> str:
    """Describe a built-in problem from its docstring, its variables, its record and a `figure`."""
    built, build = so.problems.get(name), so.problems.builder(name)
    story, _, options = inspect.cleandoc(build.__doc__).partition("\nParameters\n----------\n")
    summary, *paragraphs = map(_docstring, story.split("\n\n"))
    record, unit = records(root).get(name), text(built.unit)
    design = record.x if record else [""] * len(built.variables)
    variables = [
        [text(label), type(v).__name__, text(_values(v)), text(v.unit), text(_plain_number(x))]
        for label, v, x in zip(built.variable_names, built.variables, design, strict=True)
    ]
    parts = [
        summary,
        f'```python\nproblem = so.problems.get("{name}")\n```',
        drawing(root, figure) if figure else "",
        "## The model and its provenance",
        *paragraphs,
        "## Variables",
        table(["Name", "Kind", "Values", "Unit", "In the record"], variables),
        "## Objective and constraints",
        f"The objective's unit is {unit}." if unit else "The objective has no unit.",
        f"The {len(built.constraint_names)} constraints: {_limits(built.constraint_names)}.",
    ]
    if record:
        parts += ["## The record", _record(record, unit)]
    if options:
        parts += ["## Options of `get`", _options(options, inspect.signature(build))]
    return "\n\n".join(parts) + "\n"


def _docstring(words: str) -> str:
    """Escape a docstring's words, but keep its code spans."""
    parts = re.split(r"(`+[^`]+`+)", " ".join(words.split()))
    return "".join(part if i % 2 else escape(part) for i, part in enumerate(parts))


def _values(variable: Any) -> str:
    if isinstance(variable, so.Choice):
        return f"{len(variable.values)} values, {variable.values[0]} to {variable.values[-1]}"
    return f"{variable.low:g} to {variable.high:g}"


def _plain_number(value: object) -> str:
    return f"{value:.7g}" if isinstance(value, float) else str(value)


def _limits(names: tuple[str, ...]) -> str:
    """List the constraints; in a long list, count those that differ only in a number."""
    if len(names) > 15:
        kinds = Counter(re.sub(r" \(.*\)| \d+", "", name).strip() for name in names)
        names = tuple(f"{kind} ({count})" for kind, count in kinds.items())
    return text("; ".join(names))


def _record(record: Record, unit: str) -> str:
    rows = [["Our best feasible design", _plain_number(record.objective), record.found_by]]
    quoted = "Recalled" if record.printed_source.startswith("Recalled") else "Printed"
    rows += [[quoted, record.printed, record.printed_source]] * bool(record.printed)
    header = ["Design", f"Objective, {unit}" if unit else "Objective", "Source"]
    caution = (
        "A record is the best that we know, not a proven optimum. Where the model is a "
        "reconstruction, the printed value belongs to the authors' model and not to ours. "
        "{download}`records.csv </data/records.csv>` has the design with all its digits."
    )
    return f"{table(header, (map(text, cells) for cells in rows))}\n{caution}"


def _options(section: str, signature: inspect.Signature) -> str:
    rows = []
    for names, kind, words in re.findall(r"^(\w.*?) : (.*)\n((?: .*\n?)+)", section, re.MULTILINE):
        settings = (f"`{n}={signature.parameters[n].default!r}`" for n in names.split(", "))
        rows.append([", ".join(settings), text(kind), _docstring(words)])
    return table(["Default", "Values", "Meaning"], rows)


def methods(root: Path) -> str:
    """List the methods, and then document the settings of each."""
    rows, entries = [], []
    for name in so.methods.names():
        method = type(configure(name))
        kinds = ", ".join(k.__name__ for k in method.handles) if len(method.handles) < 3 else "any"
        link = f"{{py:class}}`{name} <structopt.methods.{method.__name__}>`"
        rows.append([link, _docstring(str(method.__doc__).splitlines()[0]), kinds])
        defaults = ", ".join(f"{k}={v!r}" for k, v in vars(configure(name)).items())
        entries.append(f".. autoclass:: structopt.methods.{method.__name__}({defaults})\n")
    listing = table(["Name", "Method", "Variables"], rows)
    return f"{listing}\n## Settings\n\n```{{eval-rst}}\n{''.join(entries)}```\n"


def sources(root: Path) -> str:
    """Link each method to the page that shows its file."""
    rows = []
    for name in so.methods.names():
        method = type(configure(name))
        file = method.__module__.replace(".", "/")
        link = f'<a href="../../_modules/{file}.html#{method.__name__}">{escape(file)}.py</a>'
        rows.append([f"`{name}`", link])
    return table(["Method", "File"], rows)


def commands(root: Path) -> str:
    """Document each command from its parser."""
    (group,) = (a for a in parser()._actions if isinstance(a, argparse._SubParsersAction))
    parts = []
    for name, command in group.choices.items():
        usage = " ".join(command.format_usage().split()[1:]).replace(" [-h]", "")
        usage = usage.replace("] [--scheduler", "]\n    [--scheduler")
        rows = [
            [f"`{a.option_strings[0] if a.option_strings else a.metavar}`", text(a.help % vars(a))]
            for a in command._actions[1:]
        ]
        parts += [f"## {name}", text(command.description), f"```text\n{usage}\n```"]
        parts.append(table(["Argument", "Meaning"], rows))
    return "\n\n".join(parts)
