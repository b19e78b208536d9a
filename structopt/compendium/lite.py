"""A JupyterLite site, in which the book's teaching pages run in the reader's browser."""

import json
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from importlib import metadata
from pathlib import Path

import nbformat
from jupyter_core.paths import jupyter_path

import structopt as so
from structopt.compendium import pyodide
from structopt.compendium.book import BookError, need_extra
from structopt.compendium.handouts import page_titles, student_copy
from structopt.compendium.notebooks import Notebook, find
from structopt.core.files import PACKAGE, write_safely

EXTENSION = "@jupyterlite/pyodide-kernel-extension"
KERNEL = {"name": "python", "display_name": "Python (Pyodide)", "language": "python"}
IMPORTS_TORCH = re.compile(r"^ *(import|from) \S*torch", re.MULTILINE)  # Pyodide has none
UNSERVED = (
    "This needs a web server. Run python -m http.server in the folder _build/html, "
    "and open the book at http://localhost:8000."
)
BUTTON = (
    '<p class="so-launch"><a class="sd-btn sd-btn-primary" target="_blank" '
    'href="../../lite/lab/index.html?path={file}" '
    "onclick=\"if (location.protocol == 'file:') {{ alert('{unserved}'); return false }}\">"
    "Run this page in your browser</a></p>"
)


def teaching_pages(root: Path) -> dict[Notebook, bool]:
    """Return the pages that a student works through, each with whether a browser can run it."""
    return {
        page: not IMPORTS_TORCH.search(page.source.read_text(encoding="utf-8"))
        for page in find(root)
        if page.has_exercises or page.source.stem == "method" or page.name == "guides/own_function"
    }


@contextmanager
def built_site(root: Path, copy: Path | None = None) -> Iterator[Path]:
    """Build the site in a temporary folder. With a `copy` of Pyodide, it needs no network."""
    need_extra("lite", "jupyterlite_core", "jupyterlite_pyodide_kernel", "jupyter_server")
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch)
        if copy is not None:
            pyodide.copy_needed(copy, source / "static/pyodide")
        _write_notebooks(root, source / "files")
        _write_wheels(root, source / "pypi")
        _write_settings(source, offline=copy is not None)
        command = [sys.executable, "-m", "jupyterlite_core", "build"]
        build = subprocess.run(command, cwd=source, capture_output=True, check=False)
        if build.returncode != 0:
            log = build.stderr.decode(errors="replace")
            raise BookError(f"The JupyterLite site did not build.\n{log}")
        yield source / "_output"


def add_site(site: Path, book: Path) -> int:
    """Copy the site into the built `book`, give its pages their buttons, and count them."""
    shutil.copytree(site, book / "lite")
    count = 0
    for page in book.glob("notebooks/*/*.html"):
        file = f"{Notebook(page).handout}.ipynb"
        if (site / "files" / file).exists():
            before, tag, article = page.read_text(encoding="utf-8").partition("<article")
            button = BUTTON.format(file=file, unserved=UNSERVED)
            write_safely(page, before + tag + article.replace("</h1>", f"</h1>\n{button}", 1))
            count += 1
    return count


def _write_notebooks(root: Path, folder: Path) -> None:
    """Write the student's copy of each page that runs, with the cell that loads the package."""
    titles = page_titles(root)
    for notebook in (page for page, runs in teaching_pages(root).items() if runs):
        copy = student_copy(notebook, titles)
        for cell in copy.cells:  # JupyterLab would look for the book's pages among its own files
            cell.source = re.sub(r'<a href="\.\./[^"]*">(.*?)</a>', r"\1", cell.source)
        copy.cells.insert(0, nbformat.v4.new_code_cell(pyodide.FIRST_CELL, id="load-structopt"))
        copy.metadata.kernelspec = KERNEL
        write_safely(folder / f"{notebook.handout}.ipynb", nbformat.writes(copy))


def _write_wheels(root: Path, folder: Path) -> None:
    """Pack this package with the book's data, and the libraries that Pyodide lacks."""
    folder.mkdir()
    needs = list(pyodide.FOR_US)
    for library in map(metadata.distribution, pyodide.CARRIED):
        own = (f for f in library.files or [] if f.parts[0] != ".." and f.suffix != ".pyc")
        _wheel(folder, library.name, library.version, {str(f): f.read_binary() for f in own})
        needs.append(f"{library.name}=={library.version}")
    modules = (path for path in PACKAGE.rglob("*.py") if PACKAGE / "bundled" not in path.parents)
    tables = (path for path in (root / "data").rglob("*") if path.is_file())
    paths = {f"structopt/{path.relative_to(PACKAGE).as_posix()}": path for path in modules}
    paths |= {f"structopt/bundled/{path.relative_to(root).as_posix()}": path for path in tables}
    facts = f"Metadata-Version: 2.1\nName: structopt\nVersion: {so.__version__}\nLicense: MIT\n"
    about = {
        "METADATA": facts + "".join(f"Requires-Dist: {need}\n" for need in needs),
        "WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        "RECORD": "",
    }
    files = {name: path.read_bytes() for name, path in paths.items()}
    files |= {f"structopt-{so.__version__}.dist-info/{k}": v.encode() for k, v in about.items()}
    _wheel(folder, "structopt", so.__version__, files)


def _wheel(folder: Path, name: str, version: str, files: Mapping[str, bytes]) -> None:
    path = folder / f"{name}-{version}-py3-none-any.whl"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as wheel:
        for file, content in sorted(files.items()):
            wheel.writestr(file, content)


def _write_settings(source: Path, offline: bool) -> None:
    """Ask for JupyterLab with the Pyodide kernel, and for no other extension that is installed."""
    installed = [Path(folder, EXTENSION) for folder in jupyter_path("labextensions")]
    build = {
        "apps": ["lab"],
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "ignore_sys_prefix": True,
        "federated_extensions": [str(path) for path in installed if path.is_dir()][:1],
    }
    kernel = {"disablePyPIFallback": True} if offline else {"pyodideUrl": pyodide.OFFICIAL}
    site = {
        "exposeAppInBrowser": True,  # so that a test can work through a notebook
        "litePluginSettings": {f"{EXTENSION}:kernel": kernel},
    }
    write_safely(source / "jupyter_lite_config.json", json.dumps({"LiteBuildConfig": build}))
    settings = {"jupyter-lite-schema-version": 0, "jupyter-config-data": site}
    write_safely(source / "jupyter-lite.json", json.dumps(settings))
