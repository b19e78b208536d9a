"""The Binder and Colab buttons come with an address, and only then."""

import re
import shutil
import subprocess
import sys

import pytest

from structopt.compendium.book import build_book, copy_sources
from structopt.compendium.checks import staleness
from structopt.compendium.cli import main
from structopt.compendium.launch import set_address
from structopt.compendium.notebooks import find
from structopt.compendium.results import collect
from structopt.core.files import SHIPPED

ADDRESS = "https://github.com/OWNER/NAME"


def contents(root):
    return {path: path.read_bytes() for path in root.rglob("*") if path.is_file()}


@pytest.fixture
def book(tiny):
    """The tiny compendium, with the real settings less their address."""
    settings = (SHIPPED / "_config.yml").read_text(encoding="utf-8")
    (tiny / "_config.yml").write_text(re.sub(r"(?m)^  url: .*", '  url: ""', settings), "utf-8")
    (tiny / "_toc.yml").write_text("format: jb-book\nroot: notebooks/paper/tiny\n")
    shutil.copytree(SHIPPED / "book/_static", tiny / "book/_static")
    shutil.copy(SHIPPED / "book/refs.bib", tiny / "book")
    source = tiny / "notebooks/paper/tiny.py"
    source.write_text("# %% [markdown]\n# # Tiny\n\n" + source.read_text())
    stored = source.with_suffix(".ipynb")
    title = '{"cell_type": "markdown", "id": "title", "metadata": {}, "source": "# Tiny"},'
    stored.write_text(stored.read_text().replace('"cells": [', f'"cells": [{title}', 1))
    return tiny


def test_the_buttons_appear_with_the_address(book):
    """That there are none without one is checked on the book of test_released.py."""
    assert main(["address", f"{ADDRESS}.git", "--branch", "trunk"]) == 0
    after = (build_book(book, book).parent / "notebooks/paper/tiny.html").read_text("utf-8")
    assert (
        "mybinder.org/v2/gh/OWNER/NAME/trunk?urlpath=lab/tree/notebooks/paper/tiny.ipynb" in after
    )
    assert "google.com/github/OWNER/NAME/blob/trunk/notebooks/paper/tiny.ipynb" in after
    assert "subprocess" not in after


def test_the_install_cell_acts_on_colab_alone(book, monkeypatch):
    set_address(book, "https://github.com/OWNER/FORMER")
    set_address(book, ADDRESS)
    (cell,) = (c for c in find(book)[0].read().cells if "colab" in c.source)
    commands = []
    monkeypatch.setattr(subprocess, "run", lambda command, check: commands.append(command))
    exec(cell.source, {})
    assert not commands
    monkeypatch.setitem(sys.modules, "google.colab", sys)
    exec(cell.source, {})
    install = [sys.executable, "-m", "pip", "install", "--quiet"]
    assert commands == [[*install, "--no-deps", f"git+{ADDRESS}@main"], [*install, "cma", "pymoo"]]


def test_every_notebook_stays_current_and_tidy_without_a_rerun(tmp_path):
    copy_sources(SHIPPED, tmp_path)
    shutil.copy(SHIPPED / "pyproject.toml", tmp_path)
    set_address(tmp_path, ADDRESS)
    for notebook in find(tmp_path):
        assert staleness(notebook.stored) is None
        assert ADDRESS in next(c for c in notebook.read().cells if c.cell_type == "code").source
    assert collect(tmp_path) == collect(SHIPPED)
    ours = "lint.isort.known-first-party = ['structopt']"
    for lint in (["check", "--config", ours], ["format", "--check"]):
        subprocess.run([sys.executable, "-m", "ruff", *lint, "notebooks"], cwd=tmp_path, check=True)


@pytest.mark.parametrize(
    "arguments",
    [["OWNER/NAME"], [f'{ADDRESS}"'], [f"{ADDRESS}/tree/main"], [ADDRESS, "--branch", 'a"b']],
)
def test_a_bad_address_changes_nothing(book, capsys, arguments):
    before = contents(book)
    assert main(["address", *arguments]) == 2
    assert repr(arguments[-1]) in capsys.readouterr().err
    assert contents(book) == before


def test_the_address_is_set_only_from_inside_a_copy(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["address", "not an address, lest the guard fail"]) == 2
    assert "inside your clone" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no bash")
def test_binder_builds_with_the_pins():
    script = SHIPPED / ".binder/postBuild"
    subprocess.run(["bash", "-n", script], check=True)
    assert "--constraint constraints.txt" in script.read_text()
    assert re.search(r"(?m)^torch==", (SHIPPED / "constraints.txt").read_text())
