"""Checking a fresh run of a notebook against its stored run.

On the same arithmetic a seed gives the same run, so all but the times must agree tightly.
Elsewhere a random search may take another path, and only what is deterministic must.
"""

import json
from itertools import zip_longest
from pathlib import Path
from typing import Any

from structopt.compendium.notebooks import Notebook, tags
from structopt.report.outputs import KEY, STANDARD_ERRORS

Record = dict[str, Any]  # what one output keeps in its metadata
TIGHT = 1e-9  # relative


def staleness(path: Path) -> str | None:
    """Say why an executed notebook cannot stand for its source, if it cannot."""
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    if any(c["cell_type"] == "code" and c["source"] and not c["execution_count"] for c in cells):
        return f"{path.name} has a cell that was never run."
    source = path.with_suffix(".py")
    if not source.exists():
        return f"{path.name} has no source {source.name}."
    stored, written = (
        [(cell["cell_type"], "".join(cell["source"]), tags(cell)) for cell in version]
        for version in (cells, Notebook(source).read().cells)
    )
    if written != stored:
        return f"{source.name} and {path.name} disagree; run 'structopt reproduce' on the notebook."
    return None


def split(outputs: list[Any]) -> tuple[list[Record], list[Any]]:
    """Part a cell's outputs into our records and the rest, which must match to the letter."""
    records = [o["metadata"][KEY] for o in outputs if KEY in o.get("metadata", {})]
    rest = [o for o in outputs if KEY not in o.get("metadata", {}) and o.get("name") != "stderr"]
    return records, rest


def disagreements(fresh: list[Record], stored: list[Record], tight: bool = False) -> list[str]:
    """List where the records of a fresh cell leave those stored; `tight` on the same arithmetic."""
    if [r["name"] for r in fresh] != [r["name"] for r in stored]:
        return [f"outputs {[r['name'] for r in fresh]}, stored {[r['name'] for r in stored]}"]
    found = []
    for new, old in zip(fresh, stored, strict=True):
        if changed := new["numbers"].keys() ^ old["numbers"].keys():
            found.append(f"{new['name']}: only one of the runs has {sorted(changed)}")
            continue
        for label, entry in new["numbers"].items():
            if fault := _fault(entry, old["numbers"][label], tight):
                found.append(f"{new['name']}: {label}: {fault}")
        if tight and (ours := _words(new)) != (theirs := _words(old)):
            pairs = zip_longest(ours, theirs)
            found += [f"{new['name']}: fresh {a!r}, stored {b!r}" for a, b in pairs if a != b]
        found += [text for text, binding in changed_verdicts(new, old, tight) if binding]
    return found


def changed_verdicts(fresh: Record, stored: Record, tight: bool) -> list[tuple[str, bool]]:
    """Describe each changed verdict of one output, and say whether the change is a failure."""
    new, old = _verdicts(fresh), _verdicts(stored)
    fixed = _cells(fresh).keys() - set(fresh.get("by_chance", []))
    timed = "claims" in fresh and not fresh.get("words")
    return [
        (
            f"{fresh['name']}: {at}: the verdict is {new[at]}, stored {old[at]}",
            (tight and not timed) or at in fixed,
        )
        for at in new
        if at in old and new[at] != old[at]
    ]


def _cells(output: Record) -> dict[str, str]:
    return {f"{row[2]}, {row[3]}": row[7] for row in output.get("scoreboard", [])}


def _verdicts(output: Record) -> dict[str, Any]:
    others = {row[2]: row[-1] for name in ("readings", "trends") for row in output.get(name, [])}
    claims = [row[3] for row in output.get("claims", [])]
    return _cells(output) | others | {"claim": "".join(claims), "headline": output.get("headline")}


def _words(output: Record) -> list[Any]:
    """Return an output's prose, and the tolerance and reasons of each cell that it judges."""
    judged = [[*row[2:5], row[6], *row[8:]] for row in output.get("scoreboard", [])]
    return [output.get("words"), *judged]


def _fault(fresh: Any, stored: Any, tight: bool) -> str | None:
    if isinstance(fresh, dict) and isinstance(stored, dict) and tight:  # a `OneRun`
        pairs = zip_longest(fresh["one run"], stored["one run"])
        return next(filter(None, (_fault(*pair, tight) for pair in pairs)), None)
    if all(isinstance(entry, dict | None) for entry in (fresh, stored)):
        return None
    if not (isinstance(fresh, list) and isinstance(stored, list)):
        return None if fresh == stored else f"fresh {fresh!r}, stored {stored!r}"
    (new, rtol, atol, _), (old, *stored_rule, error) = fresh, stored
    if [rtol, atol] != stored_rule:
        return f"the tolerances are {[rtol, atol]}, but were stored as {stored_rule}"
    # The stored error counts: a broken method must not excuse itself by scattering more.
    allowed = rtol * abs(float(old)) + atol + STANDARD_ERRORS * error
    if tight:
        allowed = min(allowed, TIGHT * (abs(float(old)) + TIGHT))
    if new == old or (not isinstance(old, str) and abs(float(new) - old) <= allowed):
        return None
    return f"fresh {new}, stored {old}, allowed difference {allowed:.3g}"
