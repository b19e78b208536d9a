"""The JupyterLite site as files, and what it and the PDF refuse. Neither meets a browser here."""

import json
import os
import re
import subprocess
import sys
import tarfile
import zipfile

import nbformat
import pytest

from structopt.compendium import book, lite, pyodide
from structopt.compendium.cli import main
from structopt.compendium.handouts import student_copy, write_handouts
from structopt.compendium.notebooks import find
from structopt.compendium.pages import in_browser
from structopt.core.files import SHIPPED, write_safely

pytestmark = pytest.mark.xdist_group("lite")


def kernel_settings(site):
    settings = json.loads((site / "jupyter-lite.json").read_text("utf-8"))["jupyter-config-data"]
    assert [extension["name"] for extension in settings["federated_extensions"]] == [lite.EXTENSION]
    return settings["litePluginSettings"][f"{lite.EXTENSION}:kernel"]


@pytest.fixture(scope="module")
def pages():
    return {page.name: runs for page, runs in lite.teaching_pages(SHIPPED).items()}


@pytest.fixture(scope="module")
def site():
    with lite.built_site(SHIPPED) as folder:
        yield folder


@pytest.fixture
def copy(tmp_path):
    """The files of a Pyodide, empty. SciPy needs one more package, and nothing needs another."""
    (folder := tmp_path / "pyodide").mkdir()
    names = (*pyodide.FOR_KERNEL, *pyodide.FOR_US, "open-blas", "unused")
    packages = {name: {"file_name": f"{name}.whl", "depends": []} for name in names}
    packages["scipy"]["depends"] = ["Open_BLAS", "numpy"]
    lock = {"info": {"version": pyodide.VERSION}, "packages": packages}
    (folder / pyodide.LOCK).write_text(json.dumps(lock))
    for name in (*pyodide.RUNTIME, *(f"{name}.whl" for name in names)):
        (folder / name).touch()
    return folder


def packed(copy):
    with tarfile.open(path := copy.with_suffix(".tar.bz2"), "w:bz2") as archive:
        archive.add(copy, "pyodide")
    return path


def test_the_foundations_run_and_the_book_lists_every_lab_and_method(pages):
    assert all(pages[notebook.name] for notebook in find(SHIPPED, "course"))
    assert pages["guides/own_function"] and pages["dong2021/method"] and pages["dong2021/exercises"]
    assert "dong2021/spring" not in pages and len(pages) >= 17
    rows = [line.split("|") for line in in_browser(SHIPPED).splitlines()[2:] if line]
    for column, runs in ((2, True), (3, False)):
        listed = re.findall(r"/notebooks/([\w/]+)", " ".join(row[column] for row in rows))
        assert sorted(listed) == [name for name in pages if pages[name] == runs]


@pytest.mark.parametrize(
    ("code", "runs"),
    [
        ("from torch import nn", False),
        ("def f():\n    import torch", False),
        ("from structopt.surrogates.torch_network import Network", False),
        ("print('The variant of es_nn needs torch.')  # import torch", True),
    ],
)
def test_a_page_that_imports_torch_does_not_run_in_a_browser(tmp_path, code, runs):
    write_safely(tmp_path / "notebooks/paper/method.py", f"# %%\n{code}\n")
    assert list(lite.teaching_pages(tmp_path).values()) == [runs]


def test_a_lab_is_its_handout_after_the_cell_that_loads_the_package(site, pages, tmp_path):
    handouts = write_handouts(SHIPPED, tmp_path)
    shared = [path for path in handouts if (site / "files" / path.name).exists()]
    assert len(shared) >= 10 and len(list(site.glob("files/*"))) == sum(pages.values())
    for path in shared:
        first, *cells = nbformat.read(site / "files" / path.name, 4).cells
        assert cells == nbformat.read(path, 4).cells and first.source == pyodide.FIRST_CELL


def test_only_the_pages_that_run_get_a_button(site, pages, tmp_path):
    files = {n.name: tmp_path / f"notebooks/{n.name}.html" for n in find(SHIPPED)}
    for file in files.values():
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text("<h1>For print</h1><article><h1>Title</h1></article>")
    assert lite.add_site(site, tmp_path) == sum(pages.values())
    for name, file in files.items():
        links = re.findall(r'Title</h1>.*href="(.+)\?path=(.+?)"', file.read_text(), re.DOTALL)
        assert len(links) == pages.get(name, False)
        for app, notebook in links:
            assert (file.parent / app).is_file() and (tmp_path / "lite/files" / notebook).is_file()


def test_the_wheel_runs_by_itself_and_has_the_data(site, tmp_path):
    for path in site.glob("pypi/*.whl"):
        with zipfile.ZipFile(path) as wheel:
            wheel.extractall(tmp_path)
    code = """
import cma, structopt
from structopt.report import published
published.read_table("dong2021", "table_1"), structopt.problems.get("frame_135")
print(structopt.__file__, cma.__file__, published.compendium_root(), sep="\\n")"""
    settings = os.environ | {"PYTHONPATH": str(tmp_path)}
    output = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=settings)
    assert [line.startswith(str(tmp_path)) for line in output.decode().splitlines()] == [True] * 3


def test_pyodide_comes_from_its_official_distribution_by_default(site):
    official = "https://cdn.jsdelivr.net/pyodide/v0.27.7/full/pyodide.js"
    assert kernel_settings(site)["pyodideUrl"] == official
    assert not (site / "static/pyodide").exists()


def test_with_a_copy_the_site_names_no_other_host(copy, tmp_path):
    (tmp_path / "data").mkdir()
    with lite.built_site(tmp_path, packed(copy)) as site:
        settings = kernel_settings(site)
        assert settings["disablePyPIFallback"] and "http" not in json.dumps(settings)
        assert (site / settings["pyodideUrl"]).is_file()


@pytest.mark.parametrize("form", [packed, lambda copy: copy, lambda copy: copy.parent])
def test_only_what_is_needed_is_taken_from_a_copy(copy, form, tmp_path):
    pyodide.copy_needed(form(copy), target := tmp_path / "taken")
    assert {*os.listdir(copy)} - {*os.listdir(target)} == {"unused.whl"}
    assert "unused" not in (target / pyodide.LOCK).read_text()


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("open-blas.whl", None, "lacks open-blas.whl"),
        (pyodide.LOCK, None, "no readable pyodide-lock.json"),
        (pyodide.LOCK, "<html>", "no readable pyodide-lock.json"),
        (pyodide.LOCK, '{"info": {"version": "0.29.0"}, "packages": {}}', "is Pyodide 0.29.0"),
    ],
)
def test_a_wrong_copy_is_refused_before_the_book_is_built(tiny, copy, capsys, file, text, message):
    (copy / file).unlink() if text is None else (copy / file).write_text(text)
    assert main(["book", "--pyodide", str(copy)]) == 2
    assert message in capsys.readouterr().err and not (tiny / "_build").exists()


def test_an_archive_cut_short_is_refused(copy, tmp_path):
    (copy / "unused.whl").write_bytes(os.urandom(1_200_000))  # more than one block of bzip2
    archive = packed(copy)
    archive.write_bytes(archive.read_bytes()[:-1000])
    with pytest.raises(ValueError, match="damaged or incomplete"):
        pyodide.copy_needed(archive, tmp_path / "taken")


@pytest.mark.parametrize("extra", ["lite", "pdf"])
def test_a_missing_extra_is_named(tiny, extra, monkeypatch, capsys):
    monkeypatch.setattr(book, "find_spec", lambda name: None)
    assert main(["book", f"--{extra}"]) == 1
    assert f'".[{extra}]"' in capsys.readouterr().err and not (tiny / "_build").exists()


def test_a_missing_chromium_is_named(tiny, monkeypatch, capsys):
    for variable in ("PATH", "PLAYWRIGHT_BROWSERS_PATH"):
        monkeypatch.setenv(variable, str(tiny))
    assert main(["book", "--pdf"]) == 1
    assert "playwright install chromium" in capsys.readouterr().err


@pytest.mark.parametrize("notebook", lite.teaching_pages(SHIPPED), ids=lambda n: n.name)
def test_a_students_copy_uses_no_name_that_only_a_dropped_cell_defines(notebook):
    code = "\n".join(c.source for c in student_copy(notebook, {}).cells if c.cell_type == "code")
    command = [sys.executable, "-m", "ruff", "check", "--isolated", "--select", "F821", "-"]
    found = subprocess.run(command, input=code, capture_output=True, encoding="utf-8")
    assert found.returncode == 0, found.stdout + found.stderr
