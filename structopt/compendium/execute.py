"""Running one notebook through papermill."""

import logging
import os
import re
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import run_sync
from nbclient.exceptions import DeadKernelError

from structopt.compendium import machine
from structopt.compendium.notebooks import KERNEL, Notebook, NotebookError, outputs
from structopt.core import parallel
from structopt.core.libraries import lacking, remedy
from structopt.core.threads import ACCELERATE
from structopt.report.outputs import FORMAT, KEY


class LibraryLacking(NotebookError):
    """A notebook needs a library that this machine does not have."""


@dataclass
class Kernels:
    """Where the notebooks' kernels keep and compute their runs, and the kernels now at work."""

    store: Path | None = None
    scheduler: str | None = None
    running: dict[Notebook, Any] = field(default_factory=dict)

    def options(self, notebook: Notebook, workers: int, tally: Path) -> dict[str, Any]:
        """Return papermill's options for a kernel with its own folder and environment.

        Its ``cwd`` option would move our whole process, in which another notebook may be running.
        """
        environment = {
            **os.environ,
            **ACCELERATE,
            parallel.JOBS_VARIABLE: str(workers),
            parallel.STORE_VARIABLE: str(self.store or ""),
            parallel.SCHEDULER_VARIABLE: self.scheduler or "",
            parallel.REUSED_VARIABLE: str(tally),
        }
        started = []

        class Manager(AsyncKernelManager):
            async def start_kernel(self, **options: Any) -> None:
                started.append(self)
                await super().start_kernel(**options, cwd=notebook.source.parent, env=environment)

        return {
            "kernel_manager_class": Manager,
            "on_notebook_start": lambda **_: self.running.update({notebook: started[0]}),
            "extra_arguments": [
                "--IPKernelApp.log_level=CRITICAL",
                f"--ipython-dir={tally.parent}",
            ],
        }

    def interrupt(self) -> None:
        """Interrupt the cell that each kernel is running."""
        for manager in list(self.running.values()):
            with suppress(RuntimeError, AssertionError):  # it has just shut down
                run_sync(manager.interrupt_kernel)()


def execute(
    notebook: Notebook,
    parameters: dict[str, Any],
    jobs: int | None = -1,
    kernels: Kernels | None = None,
    tell: Callable[[str], None] = lambda _: None,
) -> str:
    """Run one notebook, and return it as text."""
    kernels, workers, began = kernels or Kernels(), parallel.count_workers(jobs), time.monotonic()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        (tally := Path(scratch, "reused")).touch()
        try:
            done = _papermill(notebook, parameters, kernels.options(notebook, workers, tally))
        finally:
            kernels.running.pop(notebook, None)
        reused = sum(map(int, tally.read_text().split()))
    if reused:
        tell(f"    {notebook.name} took finished runs from the store: {reused:,}")
    for output in outputs(done.cells):
        if output.get("name") == "stderr":  # shown now, and not stored
            tell(f"    {notebook.name}: {output.text.strip()}")
    facts = {
        "format": FORMAT,
        "date": date.today().isoformat(),
        "seconds": round(time.monotonic() - began, 1),
        "workers": 0 if kernels.scheduler else workers,
        "reused": reused,
        "parameters": notebook.parameters | parameters,
        **machine.facts(),
    }
    language = {"name": "python", "pygments_lexer": "ipython3"}
    done.metadata = nbformat.from_dict(
        {"kernelspec": KERNEL, "language_info": language, KEY: facts}
    )
    for number, cell in enumerate(done.cells):
        _tidy(cell, number)
    return nbformat.writes(done) + "\n"


def _papermill(notebook: Notebook, parameters: dict[str, Any], options: dict[str, Any]) -> Any:
    """Return the executed notebook, or say why it did not reach its end."""
    source = notebook.read()
    source.metadata = {"kernelspec": KERNEL}
    logging.getLogger("papermill").setLevel(logging.ERROR)
    try:
        done = papermill.execute_notebook(source, None, parameters, progress_bar=False, **options)
    except papermill.PapermillExecutionError as error:
        if name := lacking(f"{error.ename}: {error.evalue}"):
            cause = f"{notebook.name} needs {name}, which cannot be imported here."
            raise LibraryLacking(f"{cause} {remedy(name)}") from None
        trace = re.sub(r"\x1b\[[0-9;]*m", "", "\n".join(error.traceback))
        raise NotebookError(f"{notebook.name} failed, so nothing was written.\n{trace}") from None
    except DeadKernelError:
        raise NotebookError(
            f"The kernel of {notebook.name} died, so nothing was written."
        ) from None
    if any(out.output_type == "error" for out in outputs(done.cells)):  # papermill lets it pass
        raise NotebookError(f"{notebook.name} called exit(), so nothing was written.")
    return done


def _tidy(cell: Any, number: int) -> None:
    """Drop what changes from run to run, and hand a figure's alt text to the book."""
    cell.id = f"cell-{number}"
    cell.metadata = {
        key: cell.metadata[key] for key in ("tags", "mystnb") if cell.metadata.get(key)
    }
    if cell.cell_type == "code":
        cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
        for output in cell.outputs:
            if alt := output.get("metadata", {}).get("image/png", {}).get("alt"):
                cell.metadata["mystnb"] = {**cell.metadata.get("mystnb", {}), "image": {"alt": alt}}
