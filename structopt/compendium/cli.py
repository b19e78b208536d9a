"""The ``structopt`` command."""

import argparse
import json
import re
import sys
from functools import partial
from pathlib import Path

import structopt as so
from structopt.compendium.book import BookError, build_book, copy_sources
from structopt.compendium.handouts import write_handouts
from structopt.compendium.launch import set_address
from structopt.compendium.notebooks import NotebookError, find, run_time
from structopt.core.files import BUNDLED, SHIPPED, compendium_root
from structopt.core.method import configure
from structopt.core.minimize import DEFAULT_METHOD
from structopt.report.papers import PAPERS

STORE = ".structopt/store"


def main(arguments: list[str] | None = None) -> int:
    """Run a command, and return its exit code: 2 for bad input, 1 for a failure."""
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

    def add(name: str) -> argparse.ArgumentParser:
        function = globals()[f"_{name}"]
        command = commands.add_parser(name, help=function.__doc__, description=function.__doc__)
        command.set_defaults(command=function)
        return command

    add("list")

    command = add("reproduce")
    command.add_argument(
        "targets", nargs="*", metavar="PAPER or NOTEBOOK", help="what to recompute; default: all"
    )
    command.add_argument(
        "-p",
        nargs=2,
        action="append",
        default=[],
        dest="parameters",
        metavar=("NAME", "VALUE"),
        help="change a parameter; the run then goes to a folder of its own",
    )
    command.add_argument(
        "--out", type=Path, metavar="DIR", help="write here, not over the stored results"
    )
    command.add_argument(
        "--jobs", type=int, default=-1, metavar="N", help="workers; default: every core"
    )
    command.add_argument("--scheduler", metavar="ADDRESS", help="compute on this Dask cluster")
    stores = command.add_mutually_exclusive_group()
    stores.add_argument(
        "--store", type=Path, metavar="DIR", help=f"keeps the finished runs; default: {STORE}"
    )
    stores.add_argument("--no-store", action="store_true", help="compute every run afresh")

    command = add("solve")
    command.add_argument("problem", metavar="PROBLEM", help="a name from 'structopt list'")
    command.add_argument(
        "--method",
        default=DEFAULT_METHOD,
        metavar="M",
        help="a method's name; default: %(default)s",
    )
    command.add_argument(
        "--seed", type=int, default=0, metavar="S", help="fixes the run; default: 0"
    )
    command.add_argument(
        "--max-analyses", type=int, metavar="N", help="the budget; default: the method's own"
    )
    command.add_argument("--json", action="store_true", help="print every field of the result")

    command = add("book")
    command.add_argument("--results", type=Path, metavar="DIR", help="show the runs in this folder")

    for name in ("handouts", "init"):
        add(name).add_argument("folder", type=Path, metavar="DIR", help="nothing is overwritten")

    command = add("address")
    command.add_argument("url", metavar="URL", help="https://github.com/OWNER/NAME")
    command.add_argument("--branch", default="main", metavar="B", help="default: main")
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
    parameters = dict(options.parameters)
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
    result = so.minimize(
        problem, options.method, seed=options.seed, max_analyses=options.max_analyses
    )
    print(json.dumps(result.to_dict()) if options.json else result)


def _book(options: argparse.Namespace) -> None:
    """Build the book from stored outputs into _build/html."""
    root = compendium_root()
    page = build_book(root, _workplace(root), options.results)
    print(f"The book is at {page}")


def _handouts(options: argparse.Namespace) -> None:
    """Write student copies of the exercises, with no solutions."""
    written = write_handouts(compendium_root(), options.folder)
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
