"""Running notebooks through papermill."""

import logging
import os
import platform
import re
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from importlib.metadata import version
from pathlib import Path
from typing import Any

from structopt.compendium.notebooks import Notebook, assign
from structopt.compendium.results import write_results
from structopt.core.files import write_safely
from structopt.core.parallel import (
    JOBS_VARIABLE,
    REUSED_VARIABLE,
    SCHEDULER_VARIABLE,
    STORE_VARIABLE,
    cluster,
    count_workers,
)
from structopt.core.store import LIBRARIES
from structopt.report.outputs import FORMAT, KEY

KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


class NotebookError(Exception):
    """A notebook raised an error."""


def reproduce(
    notebooks: list[Notebook],
    out: Path,
    parameters: dict[str, Any] | None = None,
    jobs: int = -1,
    store: Path | None = None,
    scheduler: str | None = None,
    tell: Callable[[str], None] = lambda _: None,
) -> None:
    """Run notebooks and write them, with the result files, under `out`.

    Nothing is written until all have run, so a failure leaves `out` as it was. The
    `store` keeps the single runs meanwhile, so that a second attempt is quick.
    """
    changes = assign(notebooks, parameters or {})
    expected = [notebook.seconds or 0.0 for notebook in notebooks]
    finished, began = {}, time.monotonic()
    settings = {JOBS_VARIABLE: str(count_workers(jobs)), SCHEDULER_VARIABLE: scheduler or ""}
    with cluster(scheduler):  # only to fail at once if it does not answer
        pass
    with (
        tempfile.TemporaryDirectory() as empty,  # even so, a study that two share runs once
        environment(settings | {STORE_VARIABLE: str(store.resolve()) if store else empty}),
    ):
        for i, (notebook, changed) in enumerate(zip(notebooks, changes, strict=True)):
            pace = (time.monotonic() - began + 30) / (sum(expected[:i]) + 30)
            left = f", about {duration(pace * sum(expected[i:]))} left" if any(expected[i:]) else ""
            tell(f"[{i + 1}/{len(notebooks)}] {notebook.name}{left}")
            finished[notebook.name] = execute(notebook, changed, tell)
    for name, text in finished.items():
        write_safely(out / "notebooks" / f"{name}.ipynb", text)
    write_results(out)
    tell(f"Done in {duration(time.monotonic() - began)}. The results are in {out / 'data/results'}")


def execute(
    notebook: Notebook, parameters: dict[str, Any], tell: Callable[[str], None] = lambda _: None
) -> str:
    """Run one notebook, and return it as text."""
    import nbformat
    import papermill
    from nbclient.exceptions import DeadKernelError

    source = notebook.read()
    source.metadata = {"kernelspec": KERNEL}
    logging.getLogger("papermill").setLevel(logging.ERROR)
    began = time.monotonic()
    with tempfile.TemporaryDirectory() as scratch, environment({REUSED_VARIABLE: f"{scratch}/n"}):
        (tally := Path(scratch, "n")).touch()
        try:
            done = papermill.execute_notebook(
                source,
                None,
                parameters,
                progress_bar=False,
                cwd=notebook.source.parent,
                extra_arguments=["--IPKernelApp.log_level=CRITICAL", f"--ipython-dir={scratch}"],
            )
        except papermill.PapermillExecutionError as error:
            trace = re.sub(r"\x1b\[[0-9;]*m", "", "\n".join(error.traceback))
            raise NotebookError(
                f"{notebook.name} failed, so nothing was written.\n{trace}"
            ) from None
        except DeadKernelError:
            raise NotebookError(
                f"The kernel of {notebook.name} died, so nothing was written."
            ) from None
        reused = sum(map(int, tally.read_text().split()))
    if any(output.output_type == "error" for output in _outputs(done)):  # papermill lets it pass
        raise NotebookError(f"{notebook.name} called exit(), so nothing was written.")
    if reused:
        tell(f"    took {reused:,} finished runs from the store")
    for output in _outputs(done):
        if output.get("name") == "stderr":  # shown now, and not stored
            tell(f"    {output.text.strip()}")
    done.metadata = nbformat.from_dict(
        {
            "kernelspec": KERNEL,
            "language_info": {"name": "python", "pygments_lexer": "ipython3"},
            KEY: _provenance(notebook.parameters | parameters, time.monotonic() - began, reused),
        }
    )
    for number, cell in enumerate(done.cells):
        _tidy(cell, number)
    return nbformat.writes(done) + "\n"


def _outputs(done: Any) -> list[Any]:
    return [output for cell in done.cells for output in cell.get("outputs", [])]


def _tidy(cell: Any, number: int) -> None:
    """Drop what changes from run to run, and hand a figure's alt text to the book."""
    cell.id = f"cell-{number}"
    cell.metadata = {"tags": cell.metadata["tags"]} if cell.metadata.get("tags") else {}
    if cell.cell_type == "code":
        cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
        for output in cell.outputs:
            if alt := output.get("metadata", {}).get("image/png", {}).get("alt"):
                cell.metadata["mystnb"] = {"image": {"alt": alt}}


def _provenance(parameters: dict[str, Any], seconds: float, reused: int) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "date": date.today().isoformat(),
        "seconds": round(seconds, 1),
        "reused": reused,
        "parameters": parameters,
        "processor": processor(),
        "versions": {"python": platform.python_version()}
        | {n: version(n) for n in ("structopt", *LIBRARIES)},
    }


def processor() -> str:
    """Name this machine's processor and count its cores."""
    listing = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", listing.read_text() if listing.exists() else "")
    name = model[1] if model else platform.processor() or platform.machine()
    return f"{name}, {os.cpu_count()} cores"


def duration(seconds: float) -> str:
    """Word a length of time."""
    return f"{seconds:.0f} s" if seconds < 100 else f"{seconds / 60:.1f} min"


@contextmanager
def environment(changes: dict[str, str]) -> Iterator[None]:
    """Set environment variables for the kernels started inside a ``with`` block."""
    before = dict(os.environ)
    os.environ.update(changes)
    try:
        yield
    finally:
        os.environ.clear()
        os.environ.update(before)
