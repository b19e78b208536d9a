"""Building the book from stored outputs."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

from structopt.compendium.notebooks import stored_runs
from structopt.compendium.results import write_results
from structopt.core.files import write_safely
from structopt.core.moves import NOTEBOOK_MOVES

SOURCES = ("_config.yml", "_toc.yml", "conftest.py", "book", "notebooks", "data")
# Sphinx keeps millions of small objects, and Python would spend a third of the time looking for
# garbage among them. With these thresholds it looks among the young ones only.
LAUNCH = """\
import gc
gc.set_threshold(5000, 20, 1000)
from jupyter_book.cli.main import main
main()"""


class BookError(Exception):
    """The build gave a warning or an error."""


def need_extra(extra: str, *modules: str) -> None:
    """Say how to install an `extra` of the package, unless its `modules` are there."""
    if missing := [module for module in modules if find_spec(module) is None]:
        raise ImportError(
            f"--{extra} needs {' and '.join(missing)}. Install structopt with its extra '{extra}'; "
            f'in a clone: pip install --constraint constraints.txt --editable ".[{extra}]"'
        )


def copy_sources(root: Path, target: Path) -> None:
    """Copy the pages, notebooks and data into `target`; refuse if that would overwrite a file."""
    found = (path for name in SOURCES for path in (root / name, *(root / name).rglob("*")))
    files = [path.relative_to(root) for path in found if path.is_file()]
    files = [f for f in files if not any(part.startswith((".", "__")) for part in f.parts)]
    if taken := [str(file) for file in files if os.path.lexists(target / file)]:
        raise ValueError(
            f"{target} already holds {taken[0]} ({len(taken)} such files in all), "
            "so nothing was copied. Choose another folder."
        )
    for file in files:
        (target / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(root / file, target / file)


def build_book(root: Path, out: Path, results: Path | None = None) -> Path:
    """Build the book into ``out/_build/html``, with warnings as errors; return its front page.

    The notebooks in `results`, a folder written by ``reproduce``, replace the stored ones.
    """
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch)
        copy_sources(root, source)
        if results is not None:
            _overlay(results, source)
        write_results(source)  # in today's columns, whichever release ran the notebooks
        options = ["--all", "--warningiserror", "--keep-going", "-q"]
        command = [sys.executable, "-c", LAUNCH, "build", scratch, *options]
        build = subprocess.run(command, capture_output=True, text=True, check=False)
        if build.returncode != 0 or not (source / "_build/html/index.html").exists():
            log = build.stderr.split("Traceback")[0].strip() or build.stderr
            log = re.sub(r"\x1b\[[0-9;]*m", "", log)  # colours
            raise BookError(f"The book did not build.\n{log.replace(scratch, str(root))}")
        _replace_folder(source / "_build/html", out / "_build/html")
    return out / "_build/html/index.html"


def _replace_folder(built: Path, folder: Path) -> None:
    """Copy `built` next to `folder` and then rename it, so that no failure leaves half a book."""
    new, old = folder.with_suffix(".new"), folder.with_suffix(".old")
    for leftover in (new, old):
        shutil.rmtree(leftover, ignore_errors=True)
    shutil.copytree(built, new)
    try:
        if folder.exists():
            os.replace(folder, old)
        os.replace(new, folder)
    except OSError as error:
        if old.exists() and not folder.exists():
            os.replace(old, folder)
        advice = "If a file in it is open in another program, close it and try again."
        raise BookError(f"{folder} cannot be replaced ({error.strerror}). {advice}") from None
    shutil.rmtree(old, ignore_errors=True)


def _overlay(results: Path, source: Path) -> None:
    fresh = stored_runs(results)
    if not fresh:
        raise ValueError(f"{results} holds no notebooks written by 'structopt reproduce'.")
    for name, path in fresh.items():
        if not (source / f"notebooks/{name}.py").exists():
            name = NOTEBOOK_MOVES.get(name, name)
        text = path.read_text(encoding="utf-8")
        for old, new in NOTEBOOK_MOVES.items():  # mend the links to a renamed page
            if not (source / f"notebooks/{old}.py").exists():
                text = text.replace(f"/notebooks/{old}", f"/notebooks/{new}")
                if Path(name).parent == Path(old).parent:
                    text = text.replace(f"<{Path(old).name}>`", f"</notebooks/{new}>`")
        target = source / f"notebooks/{name}.ipynb"
        write_safely(target, _with_labels(text, target) if target.exists() else text)


def _with_labels(text: str, ours: Path) -> str:
    """Give an older run the labels that our page has gained, so that links to them lead to it."""
    labels = re.findall(r'"\(([\w-]+)\)=', ours.read_text(encoding="utf-8"))
    if not (missing := [f"({label})=\n" for label in labels if f'"({label})=' not in text]):
        return text
    run = json.loads(text)
    first = next(cell for cell in run["cells"] if cell["cell_type"] == "markdown")
    first["source"] = [*missing, "".join(first["source"])]
    return json.dumps(run, indent=1, ensure_ascii=False)
