"""The wheel works away from the checkout, and is never written into."""

import subprocess
import sys
import zipfile

import nbformat
import papermill
import pytest

from structopt.compendium.book import SOURCES
from structopt.compendium.cli import main
from structopt.compendium.notebooks import find
from structopt.compendium.results import read_results
from structopt.core.files import SHIPPED

pytestmark = pytest.mark.xdist_group("wheel")


def files(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The wheel, unpacked."""
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", str(folder)]
    subprocess.run(build, cwd=SHIPPED, check=True, capture_output=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder / "site packages")
    return folder / "site packages"


@pytest.fixture
def work(site, tmp_path, monkeypatch):
    """An empty working folder, in which new processes find the wheel's package."""
    (folder := tmp_path / "thèse de Zoë").mkdir()
    monkeypatch.chdir(folder)
    monkeypatch.setenv("PYTHONPATH", str(site))
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    before = files(site)
    yield folder
    assert files(site) == before


def structopt(*arguments):
    subprocess.run([sys.executable, "-m", "structopt", *arguments], check=True)


def test_the_wheel_carries_the_compendium(site, work):
    structopt("reproduce", "dong2021/welded_beam", "-p", "seeds", "1", "--jobs", "1")
    (out,) = (work / "runs").iterdir()
    assert {row["item"] for row in read_results(out, "scoreboard")} == {"table_7", "table_8"}
    structopt("init", "copy")
    assert read_results(work / "copy", "claims") == read_results(SHIPPED, "claims")
    assert all((work / "copy" / name).exists() for name in SOURCES)  # all that the book needs
    assert {path.name.split("-")[0] for path in site.iterdir()} == {"structopt"}


def test_the_wheel_writes_handouts_that_run_and_draw(work):
    structopt("handouts", "labs")
    assert len(list((work / "labs").iterdir())) == sum(n.has_exercises for n in find(SHIPPED))
    lab = nbformat.read("labs/course_design_problem.ipynb", as_version=4)
    code = "assert 'site packages' in so.__file__\nfigures.design_space(problem)"
    lab.cells.append(nbformat.v4.new_code_cell(code))
    done = papermill.execute_notebook(lab, None, progress_bar=False)
    assert "image/png" in done.cells[-1].outputs[0].data


def test_init_overwrites_nothing(tmp_path, capsys):
    (tmp_path / "_toc.yml").write_text("mine")
    assert main(["init", str(tmp_path)]) == 2
    assert "already holds _toc.yml" in capsys.readouterr().err
    assert [path.read_text() for path in files(tmp_path)] == ["mine"]
