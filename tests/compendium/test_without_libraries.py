"""Everything here runs in a Python that can find neither torch nor numba."""

import json
import os
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from structopt.compendium.results import read_results

WITHOUT = Path(__file__).parent / "without"
ADAPTIVE = """# %%
import structopt as so

so.run_seeds(so.problems.get("spring"), "es_nn", 2, max_analyses=30)

# %%
1
"""
IMPORTS = """
import importlib, pkgutil, structopt
from structopt.core.libraries import version

print(version("torch"), version("numba"))
for module in pkgutil.walk_packages(structopt.__path__, "structopt."):
    try:
        module.name.endswith("__main__") or importlib.import_module(module.name)
    except ModuleNotFoundError as error:
        print(module.name, error)
"""
TESTS = """
import time
from structopt.mechanics.laminate import add

def test_network():
    import structopt.surrogates.torch_network

def test_typo():
    import torhc

def test_slow(monkeypatch):
    monkeypatch.setattr(time, "process_time", lambda: 1e9)
    test_quick()

def test_quick():
    add((1,) * 4, 2, (3,) * 4)
"""


def python(*arguments):
    folders = filter(None, [str(WITHOUT), os.environ.get("PYTHONPATH")])
    settings = os.environ | {"PYTHONPATH": os.pathsep.join(folders)}
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, env=settings, capture_output=True, encoding="utf-8")


def test_every_module_imports_but_the_adaptive_network_which_says_why():
    versions, *failed = python("-c", IMPORTS).stdout.splitlines()
    assert versions == "absent absent"
    assert [line.split()[0] for line in failed] == [
        "structopt.methods.es_nn_adaptive",
        "structopt.surrogates.torch_network",
    ]
    assert all("needs torch" in line and "pip install torch" in line for line in failed)


def test_plain_python_gives_what_the_compiled_code_gives_and_warns_once():
    pytest.importorskip("numba")
    done = python("-W", "always", WITHOUT / "cases.py")
    assert done.returncode == 0, done.stderr
    assert done.stderr.count("Warning") == 1 and "pip install numba" in done.stderr
    plain, compiled = json.loads(done.stdout), runpy.run_path(WITHOUT / "cases.py")["cases"]()
    for name, numbers in compiled.items():
        assert plain[name] == pytest.approx(numbers, rel=1e-9, nan_ok=True), name


def test_reproduce_leaves_out_only_the_notebook_that_needs_torch(tiny):
    (tiny / "notebooks/paper/adaptive.py").write_text(ADAPTIVE)
    done = python("-m", "structopt", "reproduce", "--jobs", "2")
    assert "paper/adaptive needs torch" in done.stdout and "numba cannot be" in done.stdout
    assert done.returncode == 1 and "All was written but" in done.stderr
    (run,) = read_results(tiny, "runs")
    versions = json.loads(run["versions"])
    assert (run["notebook"], versions["torch"], versions["numba"]) == (
        "paper/tiny",
        *["absent"] * 2,
    )


def test_the_checks_skip_what_needs_a_library_and_nothing_else(tiny, nbval):
    (tiny / "test_module.py").write_text("import torch")
    (tiny / "test_functions.py").write_text(TESTS)
    for path in tiny.glob("notebooks/paper/tiny.*"):  # its second cell depends on the first
        path.write_text(path.read_text().replace("scale = 1.0", "import torch"))
    done = python(*nbval[1:], "-q", "-rsf")
    assert "1 failed, 1 passed, 5 skipped" in done.stdout, done.stdout
    assert all(words in done.stdout for words in ("it needs torch", "too slow", "::test_typo"))
