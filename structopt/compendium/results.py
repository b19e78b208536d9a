"""The result files, collected from the executed notebooks."""

import base64
import csv
import io
import json
import re
from pathlib import Path

from structopt.compendium.notebooks import outputs, read_run, stored_runs
from structopt.core.files import all_or_none, write_safely
from structopt.report.causes import key_of
from structopt.report.outputs import KEY
from structopt.report.verdicts import CAUSED

COLUMNS = {
    "scoreboard": "paper item row column printed ours tolerance verdict note cause".split(),
    "claims": "paper claim evidence verdict".split(),
    "readings": "paper claim reading basis outcome low high verdict".split(),
    "trends": "paper item trend printed ours low high verdict".split(),
    "runs": "notebook format date seconds workers reused parameters processor versions".split()
    + ["arithmetic"],
}
WORKBOOK = "results.xlsx"
MEASURES = {"ours", "tolerance", "outcome", "low", "high", "seconds", "workers", "reused"}

# A spreadsheet would run such a cell as a formula, unless it is a number or a lone dash.
FORMULA = re.compile(r"'*\s*[=+@-]")
DECIMAL = r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?"
NUMBER = re.compile(rf"-|[+-]?inf|{DECIMAL}%?")
CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f]")  # a workbook cannot hold these


def as_text(cell: str) -> str:
    """Put an apostrophe before a cell that a spreadsheet would take for a formula."""
    return f"'{cell}" if FORMULA.match(cell) and not NUMBER.fullmatch(cell) else cell


def _as_written(cell: str) -> str:
    """Undo `as_text`."""
    return cell[1:] if cell.startswith("'") and FORMULA.match(cell) else cell


def collect(root: Path) -> dict[str, str]:
    """Return the text of each result file, from the executed notebooks under `root`."""
    rows: dict[str, list[list[str]]] = {name: [] for name in COLUMNS}
    for path in stored_runs(root).values():
        if path.with_suffix(".py").exists() or f'"{KEY}": {{' in path.read_text(encoding="utf-8"):
            _collect_notebook(path, rows)  # a reader's own notebook beside ours is left alone
    rows["scoreboard"] = [_with_cause(row) for row in rows["scoreboard"]]
    for name in ("scoreboard", "trends"):
        rows[name].sort(key=lambda row: (row[0], int(row[1].split("_")[1])))
    texts = {}
    for name, columns in COLUMNS.items():
        text = io.StringIO()
        lines = (map(as_text, row) for row in [columns, *rows[name]])
        csv.writer(text, lineterminator="\n").writerows(lines)
        texts[name] = text.getvalue()
    return texts


def _with_cause(row: list[str]) -> list[str]:
    """Give a cause to a scoreboard row of a release that had no such column."""
    if len(row) == len(COLUMNS["scoreboard"]):
        return row
    return [*row, key_of(row[-1]) if row[-2] in CAUSED else ""]


def _collect_notebook(path: Path, rows: dict[str, list[list[str]]]) -> None:
    run = read_run(path)
    facts = [run["metadata"][KEY].get(column, "") for column in COLUMNS["runs"][1:]]
    cells = [json.dumps(fact) if isinstance(fact, dict) else str(fact) for fact in facts]
    rows["runs"].append([f"{path.parent.name}/{path.stem}", *cells])
    for output in outputs(run["cells"]):
        for name in COLUMNS.keys() - {"runs"}:
            rows[name] += output.get("metadata", {}).get(KEY, {}).get(name, [])


def write_results(root: Path) -> None:
    """Rewrite ``data/results`` under `root`."""
    folder, texts = root / "data" / "results", collect(root)
    files: dict[Path, str | bytes] = {folder / f"{name}.csv": text for name, text in texts.items()}
    files[folder / WORKBOOK] = _workbook(texts)
    if picture := race_figure(root):
        files[folder / "race.png"] = picture
    with all_or_none(files):
        for path, content in files.items():
            write_safely(path, content)


def race_figure(root: Path) -> bytes | None:
    """Return the README's figure, which is the first of the race, if that has run under `root`."""
    path = stored_runs(root).get("comparison/head_to_head")
    for output in outputs(read_run(path)["cells"] if path else []):
        if picture := output.get("data", {}).get("image/png"):
            return base64.b64decode("".join(picture))
    return None


def _workbook(texts: dict[str, str]) -> bytes:
    """Return the result files as the sheets of a workbook.

    Excel reads a CSV file as UTF-8 only after a byte-order mark, which Python's `csv` would take
    for a part of the first column's name. So Excel gets a file of its own.
    """
    from openpyxl import Workbook

    book, stream = Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, text in texts.items():
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        for i, row in enumerate(csv.reader(io.StringIO(text)), start=1):
            for j, (column, entry) in enumerate(zip(COLUMNS[name], row, strict=False), start=1):
                if column in MEASURES and re.fullmatch(DECIMAL, entry):
                    sheet.cell(i, j, float(entry))
                elif entry:
                    sheet.cell(i, j, CONTROL.sub(" ", _as_written(entry))).data_type = "s"
    book.save(stream)
    return stream.getvalue()


def read_results(root: Path, name: str) -> list[dict[str, str]]:
    """Return the rows of one result file."""
    with (root / "data" / "results" / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
        return [{k: _as_written(v) for k, v in row.items()} for row in csv.DictReader(file)]
