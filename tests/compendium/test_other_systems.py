"""What Windows, macOS and Excel do differently, imitated on whichever system runs the tests."""

import _thread
import csv
import os
import shutil
import signal
import subprocess
import sys
import threading
import tomllib

import pytest
from openpyxl import load_workbook
from packaging.requirements import Requirement

from structopt.compendium import book, results
from structopt.compendium import reproduce as reproducing
from structopt.compendium.cli import main
from structopt.compendium.execute import Kernels
from structopt.compendium.results import COLUMNS, read_results, write_results
from structopt.core import files
from structopt.core.files import SHIPPED, write_safely
from structopt.core.store import Store


@pytest.fixture
def locked(monkeypatch):
    """The names of files that are open elsewhere, with how many renames onto each are refused."""
    refusals, replace = {}, os.replace

    def as_on_windows(new, path):
        if refusals.get(name := os.path.basename(path)):
            refusals[name] -= 1
            raise PermissionError(13, "Access is denied")
        replace(new, path)

    monkeypatch.setattr(os, "replace", as_on_windows)
    monkeypatch.setattr(files, "PAUSES", (0, 0, 0))
    return refusals


def contents(root):
    found = (path for name in ("notebooks", "data") for path in (root / name).rglob("*"))
    return {path: path.read_bytes() for path in found if path.is_file()}


def test_a_brief_lock_is_waited_out(tmp_path, locked):
    locked["a"] = 3
    write_safely(tmp_path / "a", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["new"]


@pytest.mark.parametrize("name", ["tiny.ipynb", "claims.csv", "results.xlsx", "race.png"])
def test_a_locked_file_leaves_all_results_as_they_were(tiny, locked, monkeypatch, capsys, name):
    fresh = (tiny / "notebooks/paper/tiny.ipynb").read_text("utf-8").replace("small", "large")
    monkeypatch.setattr(reproducing, "execute", lambda *_: fresh)
    monkeypatch.setattr(results, "race_figure", lambda _: b"a picture")
    shutil.copy(tiny / "notebooks/paper/tiny.py", tiny / "notebooks/paper/new.py")
    before, locked[name] = contents(tiny), 99
    assert main(["reproduce"]) == 1
    assert f"{name} cannot be replaced" in (said := capsys.readouterr().err) and "close it" in said
    assert contents(tiny) == before
    locked.clear()
    assert main(["reproduce"]) == 0
    assert [row["claim"] for row in read_results(tiny, "claims")] == ["It is large."] * 2


@pytest.mark.parametrize("refused", ["html.old", "html"])
def test_a_locked_page_leaves_the_built_book_whole(tmp_path, locked, refused):
    built, pages = tmp_path / "built", tmp_path / "_build/html"
    write_safely(built / "new.html", "")
    write_safely(pages / "old.html", "")
    locked[refused] = 1
    with pytest.raises(book.BookError, match="html cannot be replaced.*close it"):
        book._replace_folder(built, pages)
    assert os.listdir(pages) == ["old.html"]
    book._replace_folder(built, pages)
    assert os.listdir(pages) == ["new.html"] and os.listdir(pages.parent) == ["html"]


def test_a_store_may_lose_the_race_for_an_entry_but_not_the_entry(tmp_path, locked):
    store = Store(tmp_path)
    store.save("abc", 1)
    locked |= {"abc.json": 99, "abd.json": 99}
    store.save("abc", 1)
    assert store.load("abc") == 1
    with pytest.raises(PermissionError):
        store.save("abd", 2)


def test_ctrl_c_is_heeded_where_it_cannot_end_a_wait(tiny, monkeypatch):
    """`interrupt_main` only sets a flag, as Ctrl-C does on Windows."""
    stopped, in_time = threading.Event(), []

    def execute(*_):
        stopped.wait(0.1)
        _thread.interrupt_main()
        in_time.append(stopped.wait(20))

    monkeypatch.setattr(reproducing, "execute", execute)
    monkeypatch.setattr(Kernels, "interrupt", lambda _: stopped.set())
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert main(["reproduce"]) == 130 and in_time == [True]
    finally:
        signal.signal(signal.SIGINT, before)


def test_redirected_output_is_utf_8_under_any_code_page(tiny):
    settings = os.environ | {"PYTHONIOENCODING": "cp932"}  # it has no "ç"
    listed = subprocess.check_output([sys.executable, "-m", "structopt", "list"], env=settings)
    assert "Hasançebi" in listed.decode("utf-8")


def test_the_workbook_holds_the_result_files_and_they_have_no_byte_order_mark(tmp_path):
    shutil.copytree(SHIPPED / "notebooks", tmp_path / "notebooks")
    write_results(tmp_path)
    sheets = load_workbook(tmp_path / "data/results/results.xlsx")
    assert sheets.sheetnames == list(COLUMNS)
    for name, columns in COLUMNS.items():
        with open(tmp_path / f"data/results/{name}.csv", encoding="utf-8") as file:
            assert next(csv.reader(file)) == columns
        head, *rows = sheets[name].values
        assert list(head) == columns
        for cells, row in zip(rows, read_results(tmp_path, name), strict=True):
            for cell, (column, text) in zip(cells, row.items(), strict=True):
                if isinstance(cell, int | float):
                    assert column != "printed" and cell == pytest.approx(float(text), rel=1e-15)
                else:
                    assert (cell or "") == text
    assert any(isinstance(cell.value, float) for cell in sheets["scoreboard"]["F"])


@pytest.mark.parametrize(
    "system, machine, release, python, expected",
    [
        ("linux", "x86_64", "6.1.0-25-amd64", "3.11", "numba torch pymoo"),
        ("linux", "aarch64", "5.15.22.1-generic", "3.14", "numba torch pymoo"),
        ("linux", "x86_64", "6.8.0", "3.15", "numba pymoo"),
        ("win32", "AMD64", "11", "3.13", "numba torch pymoo"),
        ("win32", "ARM64", "11", "3.11", ""),
        ("win32", "ARM64", "11", "3.12", "numba"),
        ("darwin", "arm64", "23.6.0", "3.13", "numba torch pymoo"),
        ("darwin", "arm64", "22.6.0", "3.13", "numba pymoo"),
        ("darwin", "x86_64", "24.1.0", "3.13", "pymoo"),
        ("emscripten", "wasm32", "3.1.58", "3.12", "pymoo"),
    ],
)
def test_a_library_is_asked_for_where_it_has_wheels(system, machine, release, python, expected):
    here = {"sys_platform": system, "platform_machine": machine}
    here |= {"platform_release": release, "python_version": python}
    project = tomllib.loads((SHIPPED / "pyproject.toml").read_text("utf-8"))["project"]
    needs = map(Requirement, project["dependencies"])
    assert [n.name for n in needs if n.marker and n.marker.evaluate(here)] == expected.split()


@pytest.mark.skipif(sys.platform == "win32" or not shutil.which("make"), reason="it needs make")
@pytest.mark.parametrize("old, advice", [("python", "PYTHON="), (".venv/bin/python", "Delete")])
def test_set_up_refuses_an_old_python(tmp_path, old, advice):
    for name in ("Makefile", "pyproject.toml", "constraints.txt"):
        shutil.copy(SHIPPED / name, tmp_path)
    pretend = "import sys; sys.version_info = (3, 9, 6); exec(sys.argv[2])"
    write_safely(tmp_path / old, f'#!/bin/sh\nexec "{sys.executable}" -c "{pretend}" "$@"\n')
    (tmp_path / old).chmod(0o755)
    before = set(tmp_path.rglob("*"))
    command = ["make", "setup", "PYTHON=./python"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode != 0 and "3.11 to 3.14" in done.stdout and advice in done.stdout
    assert set(tmp_path.rglob("*")) == before


def test_pymoo_ga_says_what_it_lacks(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "pymoo", None)
    assert main(["solve", "spring", "--method", "pymoo_ga"]) == 1
    assert "pymoo_ga needs pymoo" in capsys.readouterr().err
