"""Handouts hold every exercise and no solution."""

import re

import nbformat
import pytest

from structopt.compendium.cli import main
from structopt.compendium.exercises import ANSWER
from structopt.compendium.handouts import write_handouts
from structopt.compendium.notebooks import find
from structopt.core.files import SHIPPED
from structopt.report.papers import PAPERS

pytestmark = pytest.mark.xdist_group("handouts")

WITH_EXERCISES = [n for n in find(SHIPPED) if n.has_exercises]
LESSON = """\
# %% [markdown]
# (lesson)=
# # A lesson
#
# $$ a = b $$ (rule)
#
# ```{exercise} First
# :label: first
#
# Use {eq}`rule`, {doc}`lesson` and {ref}`this <lesson>`.
# ```
#
# ```{solution-start} first
# :class: dropdown
# ```
# secret prose

# %%
secret = 1

# %% [markdown]
# more secrets
# ```{solution-end}
# ```
# Between.
#
# ````{solution} first
# ```python
# secret = 2
# ```
# ````
"""


@pytest.fixture(scope="module")
def handouts(tmp_path_factory):
    paths = write_handouts(SHIPPED, tmp_path_factory.mktemp("handouts"))
    return {path.stem: nbformat.read(path, as_version=4) for path in paths}


def test_solutions_go_wherever_they_stand_and_the_markup_becomes_plain(tiny):
    (tiny / "notebooks/paper/lesson.py").write_text(LESSON)
    assert main(["handouts", "for students"]) == 0
    (path,) = (tiny / "for students").iterdir()
    assert "secret" not in path.read_text(encoding="utf-8")
    assert [cell.source for cell in nbformat.read(path, as_version=4).cells] == [
        "# A lesson\n\n$$ a = b \\tag*{(1)} $$",
        "### Exercise 1: First\n\nUse (1), “A lesson” and this.",
        ANSWER,
        "Between.",
        ANSWER,
    ]


@pytest.mark.parametrize(
    "old, new",
    [
        ("# ```{solution-end}\n# ```\n", ""),
        ("# ```{solution-start} first\n# :class: dropdown\n# ```\n", ""),
        ("# ````{solution}", "#  ````{solution}"),
    ],
)
def test_a_solution_with_broken_markup_is_refused_not_leaked(tiny, capsys, old, new):
    (tiny / "notebooks/paper/lesson.py").write_text(LESSON.replace(old, new))
    assert main(["handouts", "out"]) == 2
    assert "paper/lesson" in capsys.readouterr().err
    assert not (tiny / "out").exists()


def test_a_students_work_is_never_overwritten(tmp_path, capsys):
    work = tmp_path / "dong2021_exercises.ipynb"
    work.write_text("mine")
    assert main(["handouts", str(tmp_path)]) == 2
    assert "already holds dong2021_exercises.ipynb" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_every_foundation_and_paper_has_a_handout(handouts):
    foundations = ["design_problem", "stiffness", "constraints", "fair_comparison"]
    foundations += ["optimality", "surrogates"]
    papers = [paper for paper in PAPERS if (SHIPPED / "book" / f"{paper}.md").exists()]
    assert {*(f"course_{f}" for f in foundations), *(f"{p}_exercises" for p in papers)} <= {
        *handouts
    }


@pytest.mark.parametrize("notebook", WITH_EXERCISES, ids=lambda n: n.name)
def test_a_handout_has_the_exercises_and_none_of_the_solutions(handouts, notebook):
    copy = handouts[notebook.handout]
    nbformat.validate(copy)
    source, text = notebook.source.read_text("utf-8"), "\n".join(c.source for c in copy.cells)
    exercises = source.count("{exercise}")
    assert text.count("### Exercise") == exercises >= 3
    assert not any(cell.get("outputs") for cell in copy.cells)
    assert not re.findall(r"\{[\w:]+\}`|```\{|^:label:|^\(.*\)=$", text, re.M)

    pieces = re.split(r"\{solution-(?:start|end)\}", source)
    given = "".join(pieces[::2]) + "".join(re.findall(r'(?s)""".*?"""', source))
    secrets = {line.removeprefix("# ") for part in pieces[1::2] for line in part.splitlines()}
    secrets = [line for line in secrets if len(line) > 25 and line.strip() not in given]
    secrets = [line for line in secrets if not line.startswith(("def ", "from ", "import "))]
    assert secrets
    assert not [line for line in secrets if line in text]
