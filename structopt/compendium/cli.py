"""The ``structopt`` command."""

import argparse
import io
import json
import re
import sys
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

import structopt as so
from structopt.compendium.book import BookError, build_book, copy_sources
from structopt.compendium.handouts import write_handouts
from structopt.compendium.launch import set_address
from structopt.compendium.notebooks import NotebookError, find, run_time
from structopt.core import configure
from structopt.core.files import BUNDLED, SHIPPED, compendium_root
from structopt.core.minimize import DEFAULT_METHOD
from structopt.report.papers import PAPERS

STORE = ".structopt/store"


def main(arguments: list[str] | None = None) -> int:
    """Run a command, and return its exit code: 2 for bad input, 1 for a failure."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a code page may lack "μ" or "ç"
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    options = parser().parse_args(arguments)
    try:
        options.command(options)
    except (ValueError, TypeError, OSError, ImportError, NotebookError, BookError) as error:
        print(f"structopt: {error}", file=sys.stderr)
        return 2 if isinstance(error, ValueError | TypeError) else 1
    except KeyboardInterrupt:
        print("structopt: interrupted. The same command goes on from here.", file=sys.stderr)
        return 130
    return 0


def parser() -> argparse.ArgumentParser:
    """Describe the commands."""
    top = argparse.ArgumentParser(prog="structopt", description="Structures with few analyses.")
    top.add_argument("--version", action="version", version=f"structopt {so.__version__}")
    commands = top.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str) -> argparse.ArgumentParser:
        function = globals()[f"_{name}"]
        added = commands.add_parser(name, help=function.__doc__, description=function.__doc__)
        added.set_defaults(command=function)
        return added

    def takes(owner: Any, flag: str, value: Any, meaning: str, **how: Any) -> None:
        owner.add_argument(flag, metavar=value, help=meaning, **how)

    command("list")

    run = command("reproduce")
    takes(run, "targets", "PAPER or NOTEBOOK", "what to recompute; default: all", nargs="*")
    changes = "change a parameter; the run then goes to a folder of its own"
    takes(run, "-p", ("NAME", "VALUE"), changes, nargs=2, action="append", dest="parameters")
    takes(run, "--out", "DIR", "write here, not over the stored results", type=Path)
    takes(run, "--jobs", "N", "workers; default: every core", type=int, default=-1)
    takes(run, "--scheduler", "ADDRESS", "compute on this Dask cluster")
    stores = run.add_mutually_exclusive_group()
    takes(stores, "--store", "DIR", f"keeps the finished runs; default: {STORE}", type=Path)
    stores.add_argument("--no-store", action="store_true", help="compute every run afresh")

    solve = command("solve")
    takes(solve, "problem", "PROBLEM", "a name from 'structopt list'")
    takes(solve, "--method", "M", "a method's name; default: %(default)s", default=DEFAULT_METHOD)
    takes(solve, "--seed", "S", "fixes the run; default: 0", type=int, default=0)
    takes(solve, "--max-analyses", "N", "the budget; default: the method's own", type=int)
    takes(solve, "--store", "DIR", "keep each analysis, and go on from those kept", type=Path)
    takes(solve, "--jobs", "N", "workers that analyse side by side; default: 1", type=int)
    solve.add_argument("--progress", action="store_true", help="show the best value so far")
    solve.add_argument("--json", action="store_true", help="print every field of the result")

    book = command("book")
    takes(book, "--results", "DIR", "show the runs in this folder", type=Path)
    book.add_argument("--pdf", action="store_true", help="also write _build/structopt.pdf")
    book.add_argument("--lite", action="store_true", help="let pages run in the reader's browser")
    takes(book, "--pyodide", "PATH", "the same, offline, with this copy of Pyodide", type=Path)

    handouts = command("handouts")
    for owner in (handouts, command("init")):
        takes(owner, "folder", "DIR", "nothing is overwritten", type=Path)
    takes(handouts, "--variant", "N", "other numbers; default: 0, the book's", type=int, default=0)
    marking = "write nbgrader's sources, with the solutions, into the course DIR"
    handouts.add_argument("--nbgrader", action="store_true", help=marking)

    address = command("address")
    takes(address, "url", "URL", "https://github.com/OWNER/NAME")
    takes(address, "--branch", "B", "default: main", default="main")
    return top


def _workplace(root: Path) -> Path:
    """Return the folder to write in, which is never the installed package."""
    return Path.cwd() if root == BUNDLED else root


def _list(options: argparse.Namespace) -> None:
    """List the papers, notebooks, problems and methods."""
    print("Papers")
    for key, paper in PAPERS.items():
        print(f"  {key:<20} {paper.citation}: tables {paper.tables}, figures {paper.figures}")
    print("\nNotebooks, with run times and parameters")
    for notebook in find(compendium_root()):
        time = run_time([notebook.facts]) if notebook.facts else "not run"
        parameters = " ".join(f"{k}={v!r}" for k, v in notebook.parameters.items())
        print(f"  {notebook.name:<36} {time:>19}  {parameters}".rstrip())
    print("\nProblems")
    for name in so.problems.names():
        print(f"  {name:<20} {so.problems.builder(name).__doc__.splitlines()[0]}")
    print("\nMethods")
    for name in so.methods.names():
        print(f"  {name:<20} {str(configure(name).__doc__).splitlines()[0]}")


def _reproduce(options: argparse.Namespace) -> None:
    """Recompute tables and figures with papermill."""
    from structopt.compendium.reproduce import reproduce  # papermill is slow to import

    root = compendium_root()
    found = (n for target in options.targets or [None] for n in find(root, target))
    parameters = dict(options.parameters or [])
    out = options.out or root
    if options.out is None and (parameters or root == BUNDLED):
        words = [*(options.targets or ["all"]), *(f"{k}={v}" for k, v in parameters.items())]
        out = Path("runs") / re.sub(r"[^\w=.-]+", "_", "-".join(words))[:120]
    if parameters and out.resolve() == root.resolve():
        raise ValueError("A run with changed parameters must not replace the stored results.")
    if out.exists() and not out.is_dir():
        raise ValueError(f"{out} is a file; --out needs a folder.")
    notebooks = list(dict.fromkeys(found))
    store = None if options.no_store else options.store or _workplace(root) / STORE
    tell = partial(print, flush=True)
    reproduce(notebooks, out, parameters, options.jobs, store, options.scheduler, tell)


def _solve(options: argparse.Namespace) -> None:
    """Make one run on a built-in problem."""
    problem = so.problems.get(options.problem)
    names = "seed", "max_analyses", "store", "jobs", "progress"
    result = so.minimize(problem, options.method, **{n: getattr(options, n) for n in names})
    print(json.dumps(result.to_dict()) if options.json else result)


def _book(options: argparse.Namespace) -> None:
    """Build the book from stored outputs into _build/html."""
    from structopt.compendium import lite, pdf

    root, wants_lite = compendium_root(), options.lite or options.pyodide
    with ExitStack() as stack:  # whatever is missing shows before the long build
        browser = stack.enter_context(pdf.printer()) if options.pdf else None
        site = stack.enter_context(lite.built_site(root, options.pyodide)) if wants_lite else None
        page = build_book(root, _workplace(root), options.results)
        print(f"The book is at {page}", flush=True)
        if site:
            serve = f'python -m http.server --directory "{page.parent}"'
            print(f"{lite.add_site(site, page.parent)} pages run in a browser. To try: {serve}")
        if browser:
            target = page.parents[1] / "structopt.pdf"
            count = pdf.write_pdf(browser, root, page.parent, target)
            print(f"The PDF has {count} pages: {target}")


def _handouts(options: argparse.Namespace) -> None:
    """Write student copies of the exercises, with checks and no solutions."""
    written = write_handouts(compendium_root(), options.folder, options.variant, options.nbgrader)
    if options.nbgrader:
        print(f"{len(written)} assignments, with solutions, are in {options.folder / 'source'}.")
    else:
        print(f"{len(written)} handouts are in {options.folder}. Open them in JupyterLab.")


def _address(options: argparse.Namespace) -> None:
    """Set the repository's address, which turns on the Binder and Colab buttons."""
    root = compendium_root()
    if root == BUNDLED or not Path.cwd().is_relative_to(root):
        raise ValueError("This command edits the book: run it inside your clone of the project.")
    url = set_address(root, options.url, options.branch)
    print(f"The book and its notebooks now point at {url}. Commit and push the changes.")


def _init(options: argparse.Namespace) -> None:
    """Make an editable copy of the pages, notebooks and data."""
    copy_sources(SHIPPED, options.folder)
    print(f"The copy is in {options.folder}. Run structopt from inside it to work on that copy.")
