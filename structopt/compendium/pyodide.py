"""All that the book must know of Pyodide, the Python that runs in a browser."""

import json
import shutil
import tarfile
import tempfile
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

VERSION = "0.27.7"  # it has Python 3.12, NumPy 2.0 and SciPy 1.14
OFFICIAL = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/pyodide.js"
RUNTIME = ("pyodide.js", "pyodide.mjs", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip")
LOCK = "pyodide-lock.json"  # lists the packages of a distribution
# Pyodide's packages: those that the kernel loads as it starts, and those that we import.
FOR_KERNEL = ("micropip", "ssl", "sqlite3", "jedi", "ipython")
FOR_US = ("numpy", "scipy", "pandas", "matplotlib", "scikit-learn", "joblib", "threadpoolctl")
# Packages in pure Python, which the site takes from this installation.
CARRIED = ("comm", "cloudpickle", "tqdm", "cma")
FIRST_CELL = """\
# Run this cell first: it loads the book's package into your browser. Elsewhere it does nothing.
import sys

if sys.platform == "emscripten":
    import piplite

    await piplite.install("structopt")
    from structopt.compendium import pyodide

    pyodide.adapt()"""


def adapt() -> None:
    """Teach SciPy 1.14 the argument ``rng``, which it calls ``seed``. Tell tqdm of no threads."""
    from scipy import optimize, stats
    from tqdm import tqdm

    tqdm.monitor_interval = 0
    for sampler in (stats.qmc.LatinHypercube, stats.qmc.Sobol, stats.qmc.Halton):
        sampler.__init__ = _with_rng(sampler.__init__)
    optimize.differential_evolution = _with_rng(optimize.differential_evolution)


def _with_rng(function: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(function)
    def call(*arguments: Any, **options: Any) -> Any:
        renamed = {"seed" if name == "rng" else name: value for name, value in options.items()}
        return function(*arguments, **renamed)

    return call


def copy_needed(copy: Path, target: Path) -> None:
    """Take what the notebooks need from a `copy` of Pyodide: a folder, or the official archive."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = copy / "pyodide" if (copy / "pyodide" / LOCK).exists() else copy
        if copy.is_file() and tarfile.is_tarfile(copy):
            _unpack(copy, folder := Path(scratch))
        _copy_needed(folder, target, copy)


def _unpack(archive: Path, folder: Path) -> None:
    """Put an archive's files side by side, whatever paths it gives them."""
    try:
        with tarfile.open(archive) as members:
            for member in members:
                if member.isfile() and (content := members.extractfile(member)):
                    (folder / Path(member.name).name).write_bytes(content.read())
    except (tarfile.TarError, EOFError) as error:
        raise ValueError(f"{archive} is damaged or incomplete: {error}") from None


def _copy_needed(folder: Path, target: Path, copy: Path) -> None:
    advice = f"--pyodide needs pyodide-{VERSION}.tar.bz2, or the folder that it unpacks to."
    try:
        lock = json.loads((folder / LOCK).read_text(encoding="utf-8"))
        version, packages = lock["info"]["version"], lock["packages"]
    except (OSError, ValueError, KeyError):
        raise ValueError(f"{copy} holds no readable {LOCK}. {advice}") from None
    if version.split(".")[:2] != VERSION.split(".")[:2]:
        raise ValueError(f"{copy} is Pyodide {version}. {advice}")
    needed = [*FOR_KERNEL, *FOR_US]
    for name in needed:  # the list grows by what each package depends on
        depends = (d.lower().replace("_", "-") for d in packages.get(name, {}).get("depends", []))
        needed += [other for other in depends if other not in needed]
    files = [*RUNTIME, *(packages.get(name, {}).get("file_name", name) for name in needed)]
    if missing := [file for file in files if not (folder / file).is_file()]:
        raise ValueError(f"{copy} lacks {missing[0]} ({len(missing)} files in all). {advice}")
    target.mkdir(parents=True)
    for file in files:
        shutil.copyfile(folder / file, target / file)
    lock["packages"] = {name: packages[name] for name in needed}
    (target / LOCK).write_text(json.dumps(lock), encoding="utf-8")
