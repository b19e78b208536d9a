"""Student copies of the notebooks that hold exercises.

A copy is made from the source, so it has no outputs. Its solutions are cut out, and the book's
markup becomes plain Markdown, which JupyterLab and Colab can show.
"""

import os
import posixpath
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
from nbformat.v4 import new_markdown_cell, new_notebook

from structopt.compendium.exercises import HEADING, Exercise
from structopt.compendium.notebooks import KERNEL, Notebook, find, tags
from structopt.core.errors import check_count
from structopt.core.files import write_safely
from structopt.report.papers import PAPERS

HOW_TO = """\
*This is variant {variant} of the exercises; the book has variant 0.* Complete each function as its
docstring says, run its cell, and then run the folded cell below it, which checks your answer.
Give numbers to four significant digits or more. Add as many cells of your own as you like, but do
not copy or delete the given ones. Before you hand in, restart the kernel and run all cells."""
NBGRADER_CONFIG = """\
c = get_config()
c.Execute.timeout = 120  # seconds for one cell, after which it is interrupted
c.OverwriteCells.add_missing_cells = True  # put back a check that was deleted
"""
DIRECTIVE = re.compile(
    r"^(?P<fence>`{3,}|:{3,})\{(?P<name>[\w-]+)\} *(?P<title>.*)\n"
    r"(?::[\w-]+:.*\n)*(?P<body>(?s:.*?))^(?P=fence) *$",
    re.MULTILINE,
)
ROLE = re.compile(r"\{(?P<role>[\w:]+)\}`(?P<words>[^`<]*?)\s*(?:<(?P<target>[^`>]+)>)?`")
EQUATION = re.compile(r"\$\$ \(([\w-]+)\)")


def write_handouts(
    root: Path, folder: Path, variant: int = 0, nbgrader: bool = False
) -> list[Path]:
    """Write a copy of each notebook that has exercises; refuse if that would overwrite a file.

    A `variant` other than 0 has other numbers than the book. For `nbgrader`, `folder` becomes a
    course, and each copy, with its solutions, the source of an assignment.
    """
    check_count("variant", variant, least=0)
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; the handouts need a folder.")
    titles, copies = page_titles(root), {}
    for notebook in find(root):
        if notebook.has_exercises:
            name = notebook.handout
            place = folder / "source" / f"{name}-v{variant}" if nbgrader else folder
            copies[place / f"{name}.ipynb"] = student_copy(notebook, titles, variant, nbgrader)
    if not copies:
        raise ValueError(f"No notebook under {root} has exercises.")
    if taken := [path.relative_to(folder) for path in copies if os.path.lexists(path)]:
        raise ValueError(
            f"{folder} already holds {taken[0]}, so nothing was written. Choose another folder."
        )
    for path, copy in copies.items():
        write_safely(path, nbformat.writes(copy) + "\n")
    if nbgrader and not os.path.lexists(folder / "nbgrader_config.py"):
        write_safely(folder / "nbgrader_config.py", NBGRADER_CONFIG)
    return list(copies)


def student_copy(
    notebook: Notebook, titles: dict[str, str], variant: int = 0, solved: bool = False
) -> Any:
    """Return the notebook with cells to answer in; `titles` name what it refers to."""
    cells: list[Any] = []
    number = 0
    try:
        for part in parts(notebook):
            if isinstance(part, Exercise):
                number += bool(part.task)
                part.vary(variant)
                if part.total("points") and not any("nbgrader" in c.metadata for c in cells):
                    cells.append(new_markdown_cell(HOW_TO.format(variant=variant)))
                cells += part.cells(number, solved)
            else:
                cells.append(part)
    except (ValueError, TypeError, SyntaxError) as error:
        raise ValueError(f"{notebook.name}: {error}") from None
    _make_plain([cell for cell in cells if cell.cell_type == "markdown"], notebook, titles)
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
        if "nbgrader" not in cell.metadata:
            folded = {"hide-input", "remove-input"} & tags(cell)
            cell.metadata = {"jupyter": {"source_hidden": True}} if folded else {}
    return new_notebook(cells=cells, metadata={"kernelspec": KERNEL})


def parts(notebook: Notebook) -> list[Any]:
    """Return the notebook's cells, with those of each exercise gathered in an `Exercise`."""
    found: list[Any] = []
    start, solution = None, None  # where the last task began, and the cells of an open solution
    for mark, cell in _pieces(notebook):
        if mark.startswith("solution"):
            if (solution is not None) != (mark == "solution-end"):
                raise ValueError("solution-start and solution-end do not pair.")
            if mark != "solution-end":
                start = len(found) if start is None else start
                found[start:] = [Exercise(found[start:], [])]
            start, solution = None, found[-1].solution if mark == "solution-start" else None
        elif solution is not None:
            solution.append(cell)
        elif {"answer", "check"} & tags(cell):
            raise ValueError("A cell tagged 'answer' or 'check' stands outside a solution.")
        elif tags(cell) != {"remove-cell"}:
            start = len(found) if mark else start
            found.append(cell)
    if solution is not None:
        raise ValueError("solution-start and solution-end do not pair.")
    return found


def _pieces(notebook: Notebook) -> Iterator[tuple[str, Any]]:
    """Yield the cells, cut at the directives of exercises and solutions, each with that name."""

    def prose(text: str) -> list[tuple[str, Any]]:
        if "{solution" in text:
            raise ValueError("the markup of a solution cannot be read.")
        return [("", new_markdown_cell(text.strip()))] if text.strip() else []

    for cell in notebook.read().cells:
        if cell.cell_type != "markdown":
            yield "", cell
            continue
        done = 0
        for found in DIRECTIVE.finditer(cell.source):
            if found["name"].startswith("solution") or HEADING.match(found[0].lstrip("`:")):
                yield from prose(cell.source[done : found.start()])
                yield found["name"], new_markdown_cell(found[0])
                done = found.end()
        yield from prose(cell.source[done:])


def _make_plain(prose: list[Any], notebook: Notebook, titles: dict[str, str]) -> None:
    """Rewrite the book's markup in the Markdown cells of a notebook."""
    equations = [label for cell in prose for label in EQUATION.findall(cell.source)]
    names = titles | {label: f"({i})" for i, label in enumerate(equations, start=1)}
    for cell in prose:
        text = DIRECTIVE.sub(_plain_directive, cell.source)
        text = EQUATION.sub(lambda found: rf"\tag*{{{names[found[1]]}}} $$", text)
        text = ROLE.sub(lambda found: _plain_role(found, notebook, names), text)
        cell.source = re.sub(r"^\([\w-]+\)=(\n|$)", "", text, flags=re.MULTILINE)
    if notebook.chapter in PAPERS:  # each paper's notebook is just called "Exercises"
        heading = f"# {PAPERS[notebook.chapter].citation}: "
        prose[0].source = prose[0].source.replace("# ", heading, 1)


def _plain_directive(found: re.Match[str]) -> str:
    name, title, body = found["name"], found["title"], found["body"].strip()
    if name in ("exercise", "exercise-start"):
        return f"### Exercise {title}\n\n{body}"
    if name == "exercise-end":
        return ""
    return "> " + f"**{title or name.capitalize()}.** {body}".replace("\n", "\n> ")


def _plain_role(found: re.Match[str], notebook: Notebook, names: dict[str, str]) -> str:
    role, words = found["role"], found["words"]
    if found["target"] or role == "term":
        return words
    if role.startswith("cite") and words in PAPERS:
        return PAPERS[words].citation
    if role == "doc":
        words = posixpath.normpath(posixpath.join(f"/notebooks/{notebook.chapter}", words))
    return names.get(words, f"`{words}`")


def page_titles(root: Path) -> dict[str, str]:
    """Return the titles of pages by their paths, and of sections and exercises by their labels."""
    titles = {}
    for path in (*root.glob("book/**/*.md"), *root.glob("notebooks/*/*.py")):
        text = path.read_text(encoding="utf-8")
        if path.suffix == ".py":
            text = re.sub(r"^# ?(%%.*)?", "", text.split("# %%", 1)[-1], flags=re.MULTILINE)
        if heading := re.search(r"^# (.+)", text, re.MULTILINE):
            titles[f"/{path.relative_to(root).with_suffix('').as_posix()}"] = heading[1]
        titles |= dict(re.findall(r"^\(([\w-]+)\)=\n#+ (.+)", text, re.MULTILINE))
        titles |= {b: a for a, b in re.findall(r"\{exercise\} (.+)\n:label: (.+)", text)}
    return {name: f"“{title}”" for name, title in titles.items()}
