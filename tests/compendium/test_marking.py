"""The teaching page's commands, word for word, lead from handouts to marks through nbgrader."""

import csv
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from structopt.compendium.handouts import student_copy
from structopt.compendium.notebooks import find
from structopt.core.files import SHIPPED

api = pytest.importorskip("nbgrader.api")
pytestmark = pytest.mark.xdist_group("marking")

LAB, ASSIGNMENT = "dong2021_exercises", "dong2021_exercises-v1"
CHECKS = {1: 2, 2: 4, 3: 2, 4: 2}  # the automatic points of each exercise
PROSE = 7
# The page's limit of two minutes would make this test slow, so one check gets less.
IMPATIENT = """
limit = c.Execute.timeout
c.Execute.timeout_func = lambda cell: 10 if "exercise-1-check" in str(cell.metadata) else limit
"""


def run(block, folder, settings):
    """Run a block of commands, and return the folder in which it ends."""
    for words in map(shlex.split, block.splitlines()):
        if words[0] == "cd":
            folder /= words[1]
        else:
            subprocess.run(words, cwd=folder, env=settings, check=True)
    return folder


def environment(folder):
    """Put our commands on the path, and spare each the import that `structopt.compendium` skips."""
    (folder / "rfc3987_syntax.py").touch()
    modules = filter(None, [str(folder), os.environ.get("PYTHONPATH")])
    commands = [str(Path(sys.executable).parent), os.environ["PATH"]]
    return os.environ | {"PYTHONPATH": os.pathsep.join(modules), "PATH": os.pathsep.join(commands)}


def copy(variant=1, solved=True, old="", new=""):
    """Return the lab as a student hands it in, with one piece of an answer replaced."""
    (source,) = find(SHIPPED, "dong2021/exercises")
    notebook = student_copy(source, {}, variant)
    for cell, key in zip(
        notebook.cells, student_copy(source, {}, variant, True).cells, strict=True
    ):
        if solved and cell.cell_type == "code":
            cell.source = key.source.replace(old, new)
    return notebook


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    page = (SHIPPED / "book/teaching.md").read_text(encoding="utf-8").split("### Marking")[1]
    prepare, mark = re.findall(r"```sh\n(.*?)```", page, re.S)[:2]
    settings = environment(tmp_path_factory.mktemp("modules"))
    folder = run(prepare, tmp_path_factory.mktemp("marking"), settings)
    with (folder / "nbgrader_config.py").open("a") as config:
        config.write(IMPATIENT)

    warn = "    import warnings; warnings.warn('harmless')\n    near ="
    chatter = "    print('debugging\\n' * 2000)\n    return 0.00005 / h"
    hang = "    import time\n    while True: time.sleep(0.1)\n    radius ="
    submissions = {
        "right": copy(old="    near =", new=warn),
        "untouched": copy(solved=False),
        "wrong": copy(old="    return 2 * 0.00005 / h", new=chatter),
        "hanging": copy(old="    radius =", new=hang),
        "borrowed": copy(variant=0),
    }
    checks = [cell for cell in submissions["borrowed"].cells if "run_sealed" in cell.source]
    submissions["borrowed"].cells.remove(checks[0])
    for student, notebook in submissions.items():
        (place := folder / "submitted" / student / ASSIGNMENT).mkdir(parents=True)
        nbformat.write(notebook, place / f"{LAB}.ipynb")
    return run(mark, folder, settings)


@pytest.mark.parametrize(
    "student, lost",
    [("right", []), ("untouched", CHECKS), ("wrong", [4]), ("hanging", [1]), ("borrowed", CHECKS)],
)
def test_a_submission_loses_the_points_of_its_own_mistakes_only(course, student, lost):
    earned = {number: points * (number not in lost) for number, points in CHECKS.items()}
    with api.Gradebook(f"sqlite:///{course / 'gradebook.db'}") as book:
        grades = book.find_submission_notebook(LAB, ASSIGNMENT, student).grades
        assert {int(g.name.split("-")[1]): g.score for g in grades if "check" in g.name} == earned
        assert not any(grade.needs_manual_grade for grade in grades)  # nobody wrote any prose
    with (course / "marks.csv").open(encoding="utf-8") as marks:
        (row,) = (row for row in csv.DictReader(marks) if row["student_id"] == student)
    assert float(row["score"]) == sum(earned.values())
    assert float(row["max_score"]) == sum(CHECKS.values()) + PROSE
    assert (course / "feedback" / student / ASSIGNMENT / f"{LAB}.html").exists()


def test_nbgrader_releases_the_very_cells_of_the_handout(course):
    released = nbformat.read(course / "release" / ASSIGNMENT / f"{LAB}.ipynb", as_version=4)
    for ours, theirs in zip(copy(solved=False).cells, released.cells, strict=True):
        if "nbgrader" in ours.metadata:
            assert ours.source == theirs.source
            assert ours.metadata.nbgrader.items() <= theirs.metadata.nbgrader.items()
