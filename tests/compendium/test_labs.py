"""Every exercise of the book has the full format, and its check tells right from wrong.

STRUCTOPT_VARIANTS=6 in the environment tries the variants 1 to 6, not just the first two.
"""

import ast
import os
import re
from functools import cache

import pytest

from structopt import lab
from structopt.compendium.exercises import Exercise, settings
from structopt.compendium.handouts import parts, student_copy
from structopt.compendium.notebooks import find, read_run
from structopt.core.files import SHIPPED
from structopt.core.parallel import JOBS_VARIABLE
from structopt.report.papers import PAPERS

LABS = [n for n in find(SHIPPED) if n.has_exercises]
VARIANTS = range(1, 1 + int(os.environ.get("STRUCTOPT_VARIANTS", 2)))
by_lab = pytest.mark.parametrize("notebook", LABS, ids=lambda n: n.name)


@pytest.fixture(autouse=True)
def one_process(monkeypatch):
    """A page's `report.setup` would otherwise send the runs of all later tests to workers."""
    monkeypatch.setenv(JOBS_VARIABLE, "1")


def exercises(notebook):
    return [part for part in parts(notebook) if isinstance(part, Exercise)]


def role(cell):
    """Return an nbgrader cell's exercise and kind, such as (2, "check")."""
    words = cell.metadata.get("nbgrader", {}).get("grade_id", "given-0-given").split("-")
    return int(words[1]), words[2]


@cache
def code(notebook, variant, solved):
    return [c for c in student_copy(notebook, {}, variant, solved).cells if c.cell_type == "code"]


def run(cell, names):
    source = re.sub(r"^seeds = \d+$", "seeds = 3", cell.source, flags=re.M)
    exec(compile(source, cell.id, "exec"), names)


@by_lab
def test_every_exercise_has_an_answer_a_check_and_points(notebook):
    for exercise in exercises(notebook):
        title = exercise.task[0].source.splitlines()[0]
        assert exercise.tagged("answer") and exercise.total("points") > 0, title
        assert all("remove-cell" in c.metadata.tags for c in exercise.tagged("check")), title
        if notebook.chapter in PAPERS:
            assert any(settings(check)["vary"] for check in exercise.tagged("check")), title
    assert any(settings(c)["vary"] for e in exercises(notebook) for c in e.tagged("check"))


@by_lab
def test_no_two_exercises_give_a_function_the_same_name(notebook):
    cells = [cell for exercise in exercises(notebook) for cell in exercise.tagged("answer")]
    nodes = [node for cell in cells for node in ast.parse(cell.source).body]
    names = [node.name for node in nodes if isinstance(node, ast.FunctionDef)]
    assert len(names) == len(set(names))


@by_lab
def test_the_books_solutions_passed_their_checks_and_show_no_machinery(notebook):
    for cell in read_run(notebook.stored)["cells"]:
        if "check" in cell["metadata"].get("tags", []):
            assert "".join(text for o in cell["outputs"] for text in o.get("text", [])).startswith(
                lab.PASSED
            )
    for cell in (cell for e in exercises(notebook) for cell in e.task + e.solution):
        if not {"remove-cell", "remove-input"} & {*cell.metadata.get("tags", [])}:
            assert not re.search(r"Unchecked|OneRun|[ra]tol=|\blab\.\w", cell.source)


@by_lab
def test_a_handout_runs_and_only_its_own_variants_solutions_pass(
    notebook, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    page, count = {"__name__": "__main__"}, len(exercises(notebook))
    for cell in code(notebook, 0, False):  # untouched, from top to bottom
        capsys.readouterr()
        run(cell, page)
        if role(cell)[1] == "check":
            assert capsys.readouterr().err == lab.UNANSWERED + "\n"
    given = {cell.source for cell in code(notebook, 0, False)}

    def complaints(number, answers, checks):
        """Answer just one exercise from one variant, and check it by another."""
        before = dict(page)
        try:
            for theirs, ours in zip(answers, checks, strict=True):
                if role(ours)[1] == "given" and ours.source not in given:
                    run(ours, page)
                elif role(ours)[0] == number:
                    run(theirs if role(ours)[1] == "answer" else ours, page)
        finally:
            page.clear()
            page.update(before)
        return capsys.readouterr().err

    book = code(notebook, 0, True)
    for variant in VARIANTS:
        solved = code(notebook, variant, True)
        for number, exercise in zip(range(1, count + 1), exercises(notebook), strict=True):
            assert complaints(number, solved, solved) == "", (variant, number)
            if any(settings(check)["vary"] for check in exercise.tagged("check")):
                assert complaints(number, book, solved).startswith("Not right"), (variant, number)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "paper, right, slip, hint",
    [
        ("dong2021", "np.sqrt(w)", "w", "multiplies the squared error"),
        ("dong2021", ".prod(axis=1)", ".min(axis=1)", "multiply the factors"),
        ("dong2021", "(1, 2, -1, -2)", "(1, 2, -1)", "q = -2"),
        ("hasancebi2014", "abs(first - second)", "(first - second)", "never negative"),
        ("hasancebi2014", "np.maximum(limits(v), 0)", "limits(v)", "adds nothing"),
        ("hasancebi2014", "> bound", ">= bound", "equals the bound"),
        ("gantovnik2003", "d - np.linalg", "-np.linalg", "need not be the nearest"),
        ("gantovnik2003", "abs(exact - S)", "exact - S", "size of the error"),
        ("gantovnik2003", "delta * np.ptp(f)", "delta", "range of the fitness"),
        ("papadrakakis1998", "(t - y)", "(y - t)", "wrong way"),
        ("papadrakakis1998", "alpha * ", "0 * ", "momentum has no effect"),
        ("papadrakakis1998", "h * (1 - h) * ", "h * ", "output layer is right"),
        ("rosso2021", "r2 * (leader", "r1 * (leader", "r2 with the leader"),
        ("rosso2021", "np.clip(x + v, 0, 1)", "x + v", "step_inside"),
        ("rosso2021", "    return x, v", "    return landing, v", "stay at x"),
    ],
)
def test_a_slip_in_a_students_method_gets_its_own_hint(paper, right, slip, hint, capsys):
    cells, names = code(find(SHIPPED, f"{paper}/exercises")[0], 0, True), {}
    (answer,) = (cell for cell in cells if role(cell)[1] == "answer" and right in cell.source)
    for cell in cells:
        if role(cell)[0] in (0, role(answer)[0]):
            exec(cell.source.replace(right, slip) if cell is answer else cell.source, names)
    said = capsys.readouterr().err
    assert said.startswith("Not right yet.") and hint in said
