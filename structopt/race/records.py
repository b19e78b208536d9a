"""The best feasible design known for each built-in problem."""

import csv
import json
from pathlib import Path
from typing import Any, NamedTuple

from structopt.core.files import compendium_root


class Record(NamedTuple):
    """A row of ``data/records.csv``. `printed` is the paper's best value, as text."""

    objective: float
    x: list[Any]
    found_by: str
    printed: str
    printed_source: str


def records(root: Path | None = None, **options: Any) -> dict[str, Record]:
    """Return the records by the name of the problem, from the compendium at `root` if given.

    With `options` of `problems.get`, such as ``catalogue=True``, they are those of that variant.
    """
    path = (root or compendium_root()) / "data" / "records.csv"
    found = {}
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            if json.loads(row.get("options") or "{}") == options:
                notes = row["found_by"], row["printed"], row["printed_source"]
                objective, x = float(row["objective"]), json.loads(row["x"])
                found[row["problem"]] = Record(objective, x, *notes)
    return found
