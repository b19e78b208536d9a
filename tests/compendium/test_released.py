"""What readers wrote or stored with a release works with this one.

released/<commit>/ is frozen. Its names.txt lists every module, each name that the reference
documented or that the notebooks used, with its parameters, and the problems and methods.
"""

import inspect
import pickle
import re
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest
import yaml

import structopt as so
from structopt.compendium.book import copy_sources
from structopt.compendium.cli import main
from structopt.compendium.notebooks import find
from structopt.compendium.results import read_results, write_results
from structopt.core.files import SHIPPED
from structopt.core.method import configure

RELEASES = sorted((Path(__file__).parent / "released").iterdir())
by_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def resolve(name):
    """Find a dotted name as ``from module import name`` does."""
    if " " in name:
        kind, name = name.split()
        return so.problems.builder(name) if kind == "problem" else configure(name)
    found, (path, *parts) = so, name.split(".")
    for part in parts:
        path += f".{part}"
        found = getattr(found, part) if hasattr(found, part) else import_module(path)
    return found


def assert_takes(function, parameters):
    """Check that the released parameters keep their names and places, and none is newly needed."""
    is_method = isinstance(function, type) and issubclass(function, so.Method)
    signature = inspect.signature(function.__init__ if is_method else function)
    now = [name for name in signature.parameters if not (is_method and name == "self")]
    by_place, _, by_name = (re.findall(r"\w+", part) for part in parameters.partition("*"))
    if function is not so.Method:
        assert now[: len(by_place)] == by_place and set(by_name) <= set(now), function
        needed = re.findall(r"(\w+)(?=[,)])", parameters) + ["self"] * is_method
        signature.bind(**dict.fromkeys(needed))


@by_release
def test_every_released_name_is_there_and_takes_its_arguments(release):
    for line in (release / "names.txt").read_text(encoding="utf-8").splitlines():
        name, _, parameters = line.partition("(")
        found = resolve(name)
        if parameters:
            assert_takes(found, parameters)


def test_an_old_name_is_the_new_object_in_a_fresh_process():
    script = """
import structopt.report.contest.scores
from structopt import report
from structopt.core.compiled import CompiledProblem
from structopt.methods.genetic import *
from structopt.report.gantovnik2003.studies import study
from structopt.report.hasancebi2014 import tables
from structopt import methods, race
from structopt.chapters.gantovnik2003.study import runs
assert GA is methods.GA and study is runs and report.contest.compare is race.compare
assert tables.rerun and tables.judge_designs and report.comparison.Comparison
"""
    subprocess.run([sys.executable, "-c", script], check=True)
    assert pickle.loads(b"cstructopt.methods.evolution\nES\n.") is so.methods.ES
    with pytest.raises(ModuleNotFoundError):
        import_module("structopt.report.contest.nothing")


@by_release
def test_a_released_results_folder_opens_whole_in_the_book(release, tmp_path, monkeypatch):
    copy_sources(SHIPPED, tmp_path)
    monkeypatch.chdir(tmp_path)
    settings = yaml.safe_load(Path("_config.yml").read_text(encoding="utf-8"))
    settings["repository"]["url"] = ""
    settings["sphinx"]["extra_extensions"].remove("sphinx.ext.viewcode")
    settings["sphinx"]["config"]["html_sidebars"] = {"**": []}  # both are slow, and show no result
    Path("_config.yml").write_text(yaml.safe_dump(settings), encoding="utf-8")
    assert main(["book", "--results", str(release / "results")]) == 0
    site = tmp_path / "_build/html"
    for name in ("scoreboard", "claims"):
        (built,) = site.glob(f"_downloads/*/{name}.csv")
        shutil.copy(built, tmp_path / "data/results")
        shown = read_results(tmp_path, name)
        for row in read_results(release / "results", name):
            assert any(row.items() <= other.items() for other in shown)
    chapter = (site / "book/gantovnik2003.html").read_text(encoding="utf-8")
    assert chapter.count("seeds = 2<") == 2  # one of the two notebooks has been renamed
    assert "seeds = 2<" not in (site / "book/rosso2021.html").read_text(encoding="utf-8")
    page = (site / "notebooks/dong2021/welded_beam.html").read_text(encoding="utf-8")
    assert not re.findall("mybinder|colab.research|launch-buttons", page)  # there is no address


def test_a_renamed_notebook_answers_to_its_old_name_and_replaces_its_old_run(tmp_path):
    for old in ("unsaid", "gantovnik2003/unsaid", "notebooks/gantovnik2003/unsaid.py"):
        assert [notebook.name for notebook in find(SHIPPED, old)] == ["gantovnik2003/choices"]
    folder = shutil.copytree(RELEASES[0] / "results", tmp_path / "results")
    shutil.copy(find(SHIPPED, "unsaid")[0].stored, folder / "notebooks/gantovnik2003")
    write_results(folder)
    names = [row["notebook"] for row in read_results(folder, "runs")]
    assert "gantovnik2003/choices" in names and "gantovnik2003/unsaid" not in names
