import shutil
import sys

import pytest

from structopt.compendium.notebooks import find
from structopt.compendium.reproduce import reproduce
from structopt.core.files import SHIPPED

TINY = """\
# %% tags=["parameters"]
scale = 1.0
count = 2
fail = False

# %%
from structopt import report

assert not fail, "asked to fail"
numbers = {"fixed": 100 * scale, "random": report.Estimate(10.0, 0.5, 9.0, 11.0), "word": "yes"}
report.show("tiny", numbers, rtol=1e-4)
report.Paper("dong2021").claim("It is small.", "It has three rows.", [True])
"""


@pytest.fixture(scope="session")
def _executed(tmp_path_factory):
    root = tmp_path_factory.mktemp("tiny")
    (root / "data/published").mkdir(parents=True)
    (root / "notebooks/paper").mkdir(parents=True)
    (root / "notebooks/paper/tiny.py").write_text(TINY)
    (root / "_toc.yml").touch()
    shutil.copy(SHIPPED / "conftest.py", root)
    reproduce(find(root), root)
    return root


@pytest.fixture
def tiny(_executed, tmp_path, monkeypatch):
    """A compendium of one executed notebook, as the working folder."""
    root = shutil.copytree(_executed, tmp_path / "café book")
    monkeypatch.chdir(root)
    return root


@pytest.fixture
def nbval():
    """The command that checks notebooks. Importing our package first saves it two seconds."""
    return [
        sys.executable,
        *"-m pytest -p structopt.compendium --nbval --nbval-current-env".split(),
    ]
