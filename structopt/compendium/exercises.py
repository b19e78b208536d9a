"""Turning one exercise of the book into cells to answer, with nbgrader's metadata.

book/reference/sixth_paper.md describes how an exercise is written.
"""

import ast
import inspect
import re
from dataclasses import dataclass
from typing import Any

from nbformat.v4 import new_code_cell, new_markdown_cell

from structopt import lab
from structopt.compendium.notebooks import tags

ANSWER = "# Your work"
HEADING = re.compile(r"(\{exercise(?:-start)?\}) *(.*)")
# nbgrader's own stubs, so that a handout is the notebook that nbgrader would release.
CODE_STUB, PROSE_STUB = ["# YOUR CODE HERE", "raise NotImplementedError()"], "YOUR ANSWER HERE"
BEGIN, END = "### BEGIN SOLUTION", "### END SOLUTION"
CHECK = '''\
# Run this cell to check your answer ({points}).
from structopt import lab

sealed = """
{sealed}"""
lab.run_sealed(sealed, globals())'''


@dataclass
class Exercise:
    """The cells of an exercise's `task`, and those of its `solution`."""

    task: list[Any]
    solution: list[Any]

    def tagged(self, *wanted: str) -> list[Any]:
        """Return the cells of the solution that have one of the tags."""
        return [cell for cell in self.solution if tags(cell) & set(wanted)]

    def total(self, kind: str) -> int:
        """Add up the ``points`` of the checks, or their points for ``prose``."""
        return sum(settings(cell)[kind] for cell in self.tagged("check"))

    def vary(self, variant: int) -> None:
        """Put the variant's numbers into the task, the answers and the checks."""
        swaps: dict[str, str] = {}
        for check in self.tagged("check"):
            for phrases, (book, *others) in (settings(check)["vary"] or {}).items():
                if isinstance(phrases, str) or not others:
                    raise ValueError("'vary' needs a tuple of phrases, and two values or more.")
                chosen = others[(variant - 1) % len(others)] if variant else book
                swaps |= {_filled(phrase, book): _filled(phrase, chosen) for phrase in phrases}
        cells = self.task + self.tagged("answer", "check")
        patterns = {old: _whole(old) for old in swaps}
        for old, pattern in patterns.items():
            if not any(re.search(pattern, cell.source) for cell in cells):
                raise ValueError(f"{old!r} is to be varied, but the exercise does not hold it.")
        for cell in cells if swaps else []:
            cell.source = re.sub("|".join(patterns.values()), lambda m: swaps[m[0]], cell.source)

    def cells(self, number: int, solved: bool) -> list[Any]:
        """Return the task and the cells to answer it in; if `solved`, as nbgrader's source."""
        points, prose = self.total("points"), self.total("prose")
        worth = f" ({_points(points + prose)})" if points else ""
        for cell in self.task[:1]:
            cell.source = HEADING.sub(rf"\1 {number}: \2{worth}", cell.source, count=1)
        cells = [*self.task]
        for part, cell in enumerate(self.tagged("answer", "check"), start=1):
            if "answer" in cell.metadata.tags:
                role = _role(f"exercise-{number}-answer-{part}", solution=True)
                cells.append(new_code_cell(stubbed(cell.source, solved), metadata=role))
            else:
                share = settings(cell)["points"]
                code = CHECK.format(points=_points(share), sealed=lab.seal(cell.source))
                role = _role(f"exercise-{number}-check-{part}", points=share)
                role["jupyter"] = {"source_hidden": True}
                cells.append(new_code_cell(code, metadata=role))
        if prose or not points:
            cells.append(new_code_cell(ANSWER))
        if prose:
            words = "\n\n".join(c.source for c in self.solution if c.cell_type == "markdown")
            model = f"{BEGIN}\n*For the book's numbers:* {words}\n{END}"
            role = _role(f"exercise-{number}-prose", solution=True, points=prose)
            ask = f"**In your own words** ({_points(prose)}), answer the questions of the exercise."
            cells.append(new_markdown_cell(ask))
            cells.append(new_markdown_cell(model if solved else PROSE_STUB, metadata=role))
        return cells


def settings(check: Any) -> dict[str, Any]:
    """Read the arguments of ``@lab.check`` in a cell, without running it."""
    calls = [node for node in ast.walk(ast.parse(check.source)) if isinstance(node, ast.Call)]
    calls = [call for call in calls if ast.unparse(call.func) == "lab.check"]
    if len(calls) != 1:
        raise ValueError("A cell tagged 'check' needs exactly one function under @lab.check(...).")
    try:
        values = [ast.literal_eval(value) for value in calls[0].args]
        named = {str(word.arg): ast.literal_eval(word.value) for word in calls[0].keywords}
    except ValueError:
        raise ValueError("The arguments of lab.check must be literals.") from None
    given = inspect.signature(lab.check).bind(*values, **named)
    given.apply_defaults()
    return given.arguments


def stubbed(code: str, solved: bool = False) -> str:
    """Replace what follows each function's docstring by a stub; if `solved`, only mark it."""
    lines = code.splitlines()
    end = len(lines)
    for node in reversed(ast.parse(code).body):
        if isinstance(node, ast.FunctionDef) and ast.get_docstring(node):
            start = node.body[0].end_lineno
            if any(line.lineno == start for line in node.body[1:]):
                raise ValueError(f"The docstring of {node.name} must end on a line of its own.")
            while not lines[end - 1].strip():
                end -= 1
            marked = [f"    {BEGIN}", *lines[start:end], f"    {END}"]
            lines[start:end] = marked if solved else [f"    {line}" for line in CODE_STUB]
        elif not isinstance(node, ast.Import | ast.ImportFrom):
            raise ValueError(
                "A cell tagged 'answer' may hold only imports and functions with docstrings, "
                f"not {lines[node.lineno - 1]!r}."
            )
        end = min(n.lineno for n in (node, *getattr(node, "decorator_list", []))) - 1
    return "\n".join(lines)


def _filled(phrase: str, value: Any) -> str:
    """Put a value in the place of ``#``, or the items of a tuple for ``#1``, ``#2`` and so on."""
    return re.sub(r"#(\d?)", lambda m: str(value[int(m[1]) - 1] if m[1] else value), phrase)


def _whole(phrase: str) -> str:
    """Return a pattern for the phrase that does not match within a longer name or number."""
    before = r"(?<![\w.])" if phrase[0].isdigit() else r"\b" * phrase[0].isalpha()
    after = r"(?![._]?\d)" * phrase[-1].isdigit()
    return before + re.escape(phrase) + after


def _points(count: int) -> str:
    return f"{count} point{'s' * (count != 1)}"


def _role(name: str, solution: bool = False, points: int | None = None) -> dict[str, Any]:
    """Return the metadata by which nbgrader knows an answer, a check or prose to be marked."""
    role = {"grade_id": name, "schema_version": 3, "solution": solution, "locked": not solution}
    role |= {"grade": False} if points is None else {"grade": True, "points": points}
    return {"nbgrader": role, "deletable": False}
