"""Cells and numbers from CSV and xlsx files, as people and spreadsheets save them."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from structopt.core import check_option

Rows = list[list[Any]]  # text, or in a workbook also numbers
MAX_BYTES = 20_000_000  # of a file, and of a workbook when unpacked
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark begins this one
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def read(path: Path) -> bytes:
    """Return the bytes of a file that is not past `MAX_BYTES`."""
    size = path.stat().st_size
    with suppress(zipfile.BadZipFile), zipfile.ZipFile(path) as workbook:
        size = max(size, sum(part.file_size for part in workbook.infolist()))
    if size > MAX_BYTES:
        raise ValueError(
            f"{path} holds {size:,} bytes, past the limit of {MAX_BYTES:,}. Save the table alone, "
            "as CSV."
        )
    return path.read_bytes()


def decode(data: bytes, encoding: str | None = None) -> tuple[str, bool]:
    """Return the text of a file, and whether its code page had to be guessed."""
    marked = next((name for mark, name in MARKS.items() if data.startswith(mark)), None)
    if not (marked or encoding) and b"\0" in data[:2]:
        marked = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        return data.decode(marked or encoding or "utf-8"), False
    except LookupError:
        raise ValueError(f"there is no encoding {encoding!r}.") from None
    except UnicodeDecodeError as error:
        if marked or encoding:
            raise ValueError(f"byte {error.start} is not {marked or encoding} text.") from None
        return data.decode("cp1252", errors="replace"), True


def split(text: str) -> dict[str, Rows]:
    """Return the cells of CSV text under each delimiter that can read it."""
    readings = {}
    for delimiter in ",;\t|":
        lines = io.StringIO(text.rstrip("\x1a") + "\nend", newline="")  # DOS ends with Ctrl-Z
        try:
            *rows, last = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        except csv.Error:
            continue
        if last != ["end"] and any(len(row) > 1 for row in rows):  # a cell has swallowed it
            raise ValueError(f"row {len(rows) + 1}: a quotation mark is never closed.")
        readings[delimiter] = [[_tidy(cell) for cell in row] for row in rows]
    return readings


def sheets(data: bytes, only: str | None = None) -> dict[str, Rows]:
    """Return the cells of each visible sheet, or of `only` one; a formula gives its saved value."""
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which we do not read
            book = load_workbook(io.BytesIO(data), data_only=True)
    except Exception as error:  # a damaged archive fails in many ways
        raise ValueError(f"this is no readable xlsx workbook ({error}).") from None
    names = [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible"]
    if only is not None:
        check_option("sheet", only, names)
        names = [only]
    return {name: [list(map(_tidy, row)) for row in book[name].values] for name in names}


def _tidy(cell: Any) -> Any:
    if type(cell) in (int, float):
        return cell
    return " ".join(re.sub("[\u200b\ufeff]", "", "" if cell is None else str(cell)).split())


def number(cell: Any, decimal: str) -> float | None:
    """Read a cell whose decimal mark is `decimal`; return None if it is no number that way."""
    if not isinstance(cell, str):
        return float(cell)
    group = f"[ '’{'.' if decimal == ',' else ','}]"
    whole = rf"(\d+|[1-9]\d{{0,2}}({group}\d{{3}})+)"
    pattern = rf"[+-]?({whole}([{decimal}]\d*)?|[{decimal}]\d+)([eE][+-]?\d+)?"
    if not re.fullmatch(pattern, cell):
        return None
    return float(re.sub(group, "", cell).replace(decimal, "."))


def decimal_mark(cells: Iterable[Any]) -> str | None:
    """Return the mark that most cells such as 0,5 or 1,234.5 demand; None if no cell tells."""
    votes = sum((number(c, ",") is None) - (number(c, ".") is None) for c in cells)
    return "." if votes > 0 else "," if votes < 0 else None
