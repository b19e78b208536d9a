"""Checking a fresh run of a notebook against its stored run."""

import json
from pathlib import Path
from typing import Any

from structopt.compendium.notebooks import Notebook
from structopt.report.outputs import KEY, STANDARD_ERRORS


def staleness(path: Path) -> str | None:
    """Say why an executed notebook cannot stand for its source, if it cannot."""
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    stored = [(c["cell_type"], "".join(c["source"]), c["metadata"].get("tags", [])) for c in cells]
    if any(c["cell_type"] == "code" and c["source"] and not c["execution_count"] for c in cells):
        return f"{path.name} has a cell that was never run."
    source = path.with_suffix(".py")
    if not source.exists():
        return f"{path.name} has no source {source.name}."
    written = [
        (c.cell_type, c.source, c.metadata.get("tags", [])) for c in Notebook(source).read().cells
    ]
    if written != stored:
        return f"{source.name} and {path.name} disagree; run 'structopt reproduce' on the notebook."
    return None


def split(outputs: list[Any]) -> tuple[list[dict[str, Any]], list[Any]]:
    """Part a cell's outputs into our records and the rest, which must match to the letter."""
    records = [o["metadata"][KEY] for o in outputs if KEY in o.get("metadata", {})]
    rest = [o for o in outputs if KEY not in o.get("metadata", {}) and o.get("name") != "stderr"]
    return records, rest


def disagreements(fresh: list[dict[str, Any]], stored: list[dict[str, Any]]) -> list[str]:
    """List where the records of a fresh cell leave the tolerances of the stored ones."""
    if [r["name"] for r in fresh] != [r["name"] for r in stored]:
        return [f"outputs {[r['name'] for r in fresh]}, stored {[r['name'] for r in stored]}"]
    found = []
    for new, old in zip(fresh, stored, strict=True):
        if changed := new["numbers"].keys() ^ old["numbers"].keys():
            found.append(f"{new['name']}: only one of the runs has {sorted(changed)}")
            continue
        for label, entry in new["numbers"].items():
            if fault := _fault(entry, old["numbers"][label]):
                found.append(f"{new['name']}: {label}: {fault}")
    return found


def _fault(fresh: Any, stored: Any) -> str | None:
    if not (isinstance(fresh, list) and isinstance(stored, list)):
        return None if fresh == stored else f"fresh {fresh!r}, stored {stored!r}"
    (new, rtol, atol, _), (old, *stored_rule, error) = fresh, stored
    if [rtol, atol] != stored_rule:
        return f"the tolerances are {[rtol, atol]}, but were stored as {stored_rule}"
    # The stored error counts: a broken method must not excuse itself by scattering more.
    allowed = rtol * abs(float(old)) + atol + STANDARD_ERRORS * error
    if new == old or (not isinstance(old, str) and abs(float(new) - old) <= allowed):
        return None
    return f"fresh {new}, stored {old}, allowed difference {allowed:.3g}"
