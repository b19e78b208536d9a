"""Pointing the book and its notebooks at a public repository, for Binder and Colab."""

import re
from pathlib import Path

import nbformat

from structopt.compendium.notebooks import Notebook, find, read_run
from structopt.core.files import all_or_none, write_safely

TAGS = ["remove-cell", "colab"]  # the book hides the cell; we find it again by the second
MARKER = '# %% tags=["remove-cell", "colab"]\n'
INSTALL = """\
# Colab starts without structopt. Anywhere else, this cell does nothing.
import subprocess
import sys

if "google.colab" in sys.modules:
    repository = "git+{url}@{branch}"
    install = [sys.executable, "-m", "pip", "install", "--quiet"]
    subprocess.run([*install, "--no-deps", repository], check=True)  # keep Colab's own versions
    subprocess.run([*install, "cma", "pymoo"], check=True)  # all that a notebook lacks there"""


def set_address(root: Path, address: str, branch: str = "main") -> str:
    """Enter the address in ``_config.yml`` and in an install cell of each notebook; return it.

    The stored outputs stay as they are. A second call replaces the first one's address.
    """
    parts = re.fullmatch(r"(https://github\.com/[\w-]+/[\w.-]+?)(\.git)?/?", address, re.ASCII)
    if not parts:
        raise ValueError(
            f"The address must read https://github.com/OWNER/NAME, not {address!r}. "
            "Colab opens notebooks from GitHub only."
        )
    if not re.fullmatch(r"\w[\w./-]*", branch, re.ASCII):
        raise ValueError(f"{branch!r} is not the name of a branch.")
    url, config = parts[1], root / "_config.yml"
    block = f'repository:\n  url: "{url}"\n  branch: "{branch}"\n'
    settings, replaced = re.subn(
        r"^repository:.*\n(?: .*\n)*", block, config.read_text(encoding="utf-8"), flags=re.MULTILINE
    )
    texts = {config: settings if replaced else f"{settings.rstrip()}\n{block}"}
    code = INSTALL.format(url=url, branch=branch)
    for notebook in find(root):
        texts[notebook.source] = _source_with(notebook, code)
        if notebook.stored.exists():
            texts[notebook.stored] = _run_with(notebook, code)
    with all_or_none(texts):
        for path, text in texts.items():
            write_safely(path, text)
    return url


def _source_with(notebook: Notebook, code: str) -> str:
    """Return the source with `code` as its first code cell."""
    cells = re.split(r"^(?=# %%)", notebook.source.read_text(encoding="utf-8"), flags=re.MULTILINE)
    cells = [cell for cell in cells if not cell.startswith(MARKER)]
    is_code = [bool(re.match(r"# %%(?! \[markdown\])", cell)) for cell in cells]
    if any(is_code):
        cells.insert(is_code.index(True), f"{MARKER}{code}\n\n")
    return "".join(cells)


def _run_with(notebook: Notebook, code: str) -> str:
    """Return the stored run as if it had begun with `code`, which has no output."""
    read_run(notebook.stored)  # refuses a file that is no run of ours
    run = nbformat.read(notebook.stored, as_version=4)
    cells = [cell for cell in run.cells if cell.metadata.get("tags") != TAGS]
    if first := [i for i, cell in enumerate(cells) if cell.cell_type == "code"][:1]:
        install = nbformat.v4.new_code_cell(code, metadata={"tags": TAGS}, execution_count=1)
        cells.insert(first[0], install)
    for number, cell in enumerate((c for c in cells if c.get("execution_count")), start=1):
        cell.execution_count = number
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    run.cells = cells
    return nbformat.writes(run) + "\n"
