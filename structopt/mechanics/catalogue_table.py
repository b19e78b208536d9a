"""Finding the table of sections in a file, and reading its names and numbers."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress
from fnmatch import fnmatchcase
from typing import Any

import numpy as np

from structopt.core import Array, check_option
from structopt.mechanics import catalogue_headings, spreadsheets
from structopt.mechanics.catalogue_headings import KNOWN, SYMBOLS, Heading, symbols_in, with_symbol

# A dash, also as a wrong code page shows it, a word for no value, or zero.
GAP = re.compile(r"\W*|â€.|Ð|#?n/?a|n\.a\.|nan|none|null|0+([.,]0*)?", re.IGNORECASE)
Chosen = Mapping[str, Any]  # the user's headings for our symbols
Patterns = str | Iterable[str]


class Table:
    """The headings that begin in `rows[start]`, and the `body` below them by its rows' numbers."""

    delimiter = ""  # a workbook has none
    code_page_guessed = False
    decimal: str | None = None

    def __init__(self, rows: spreadsheets.Rows, start: int) -> None:
        self.header_row = start + 1
        self.headings, end = catalogue_headings.read_headings(rows, start)
        self.doubts: list[str] = []
        below = {
            n: row
            for n, row in enumerate(rows[end:], end + 1)
            if row not in rows[start:end] and re.search(r"\w", "".join(map(str, row)))
        }  # without repeated headers, empty rows and rows of dashes
        filled = {n: len(row) - row.count("") for n, row in below.items()}
        least = 2 if max(filled.values(), default=0) > 2 else 1  # else it is a caption or a note
        self.body = {n: row for n, row in below.items() if filled[n] >= least}
        if lone := [n for n in filled if filled[n] < least]:
            self.doubts.append(f"the rows {lone} hold one cell each, and are left out.")

    def cells(self, heading: Heading) -> dict[int, Any]:
        """Return a column's cells by their rows."""
        place = heading.place
        return {n: row[place] if place < len(row) else "" for n, row in self.body.items()}

    def find(self, wanted: str | int) -> list[Heading]:
        """Return the headings that the user means."""
        if found := catalogue_headings.matching(self.headings, wanted):
            return found
        raise ValueError(f"row {self.header_row}: no column is headed {wanted!r}.")

    def label(self, heading: Heading) -> str | int:
        """Return what the user should call a column, to mean no other."""
        return str(heading) if self.find(str(heading)) == [heading] else heading.place + 1

    def decimal_mark(self, chosen: Chosen) -> str | None:
        """Return the mark that the columns of properties demand, if they tell."""
        voters = with_symbol(self.headings, *KNOWN.difference(SYMBOLS["name"]))
        for key in chosen.keys() - {"name"}:
            voters += [h for wanted in listed(chosen[key]) for h in self.find(wanted)]
        return spreadsheets.decimal_mark(c for h in set(voters) for c in self.cells(h).values())

    def choose_half(self, unit: str | None, chosen: Chosen) -> None:
        """Forget one half of a table that is both in inches and in mm, as AISC's is."""
        areas = sorted(with_symbol(self.headings, "a"), key=self.typical)
        if len(areas) != 2 or not 600 < self.typical(areas[1]) / self.typical(areas[0]) < 700:
            return  # 25.4² is 645
        if len(named := self.find(chosen.get("A", "A"))) > 1 and unit not in ("in", "mm"):
            raise ValueError(
                f"row {self.header_row}: the table is both in inches and in mm. Pass "
                'units="in" or units="mm" to choose.'
            )
        kept = named[0] if len(named) == 1 else areas[unit == "mm"]
        seen = set()
        for h in self.headings[:: 1 if kept.place == min(a.place for a in areas) else -1]:
            if h.symbol in seen:
                h.symbol, h.texts = "", []
            seen.add(h.symbol)

    def name_column(self) -> Heading:
        """Return the likeliest column of names, passing over one that lists families."""
        if not (found := with_symbol(self.headings, *SYMBOLS["name"])):
            raise ValueError('no column holds names. Pass it, as in columns={"name": 1}.')
        return max(found, key=lambda h: 2 * len(set(self.cells(h).values())) > len(self.body))

    def names(
        self, parts: list[Heading], rows: Patterns | Mapping[str, Patterns] | None
    ) -> list[str]:
        """Keep the sections that `rows` selects, and return their names."""
        cells = self._name_cells(parts)
        kept = {n for n, cell in cells.items() if _name(cell).rstrip(":") not in ("TOTAL", "SUM")}
        if not kept:
            raise ValueError(f"no section follows the header in row {self.header_row}.")
        if isinstance(rows, Mapping):
            for heading, patterns in rows.items():
                kept &= _select(self.cells(self.find(heading)[0]), patterns)
        elif rows is not None:
            kept &= _select(cells, rows)
        if not kept:
            raise ValueError(f"no row meets all of rows={rows!r}.")
        self.body = {n: row for n, row in self.body.items() if n in kept}
        first: dict[str, int] = {}
        for row in self.body:
            if not (name := _name(cells[row])):
                raise ValueError(f"row {row}: the section has no name.")
            if self.code_page_guessed and not name.isascii():
                raise ValueError(
                    f"row {row}: the file is not UTF-8, so its letters are in doubt. If the name "
                    f'{cells[row]!r} is right, pass encoding="cp1252"; if not, your own code page.'
                )
            if first.setdefault(name, row) != row:
                raise ValueError(
                    f"row {row}: {name} is already in row {first[name]}. Rename one, choose by "
                    "rows=, or give columns= a list of the headings that make up a name."
                )
        return list(first)

    def _name_cells(self, parts: list[Heading]) -> dict[int, str]:
        """Join a name's cells, as in "457 x 191" and "x 98"; an empty first one is a ditto."""
        for beside in self.headings[parts[-1].place + 1 :][:1]:
            if all(re.match(r"[xX×] ?\d", str(cell)) for cell in self.cells(beside).values()):
                parts = [*parts, beside]
        first, *others = map(self.cells, parts)
        joined, size = {}, ""
        for n, cell in first.items():
            size = size if others and cell == "" else str(cell)
            joined[n] = "x".join([size, *(str(other[n]).lstrip("xX× ") for other in others)])
        return joined

    def check_lengths(self) -> None:
        """Refuse a row of a CSV file whose cells have moved to the right."""
        width = len(self.headings)
        usual = max(width, min(map(len, self.body.values())))
        for row, cells in self.body.items():
            shifted = self.delimiter == "," and len(cells) > usual  # even into an empty column
            if shifted or (self.delimiter and any(cells[width:])):
                raise ValueError(
                    f"row {row} has more cells than the header. Is there a {self.delimiter!r} "
                    "inside a name or a number?"
                )

    def numbers(self, key: str, heading: Heading) -> Array:
        """Return the numbers under `heading`, with NaN for a gap. An area has no gaps."""
        values = []
        for row, cell in self.cells(heading).items():
            gap = key != "A" and heading.place < len(self.body[row]) and GAP.fullmatch(str(cell))
            values.append(np.nan if gap else self._value(cell, f"row {row}, column {key}"))
        return np.array(values)

    def sound_numbers(self, heading: Heading) -> dict[int, float]:
        """Return those numbers of a column that are beyond doubt, by their rows."""
        numbers = {}
        for row, cell in self.cells(heading).items():
            with suppress(ValueError):
                numbers[row] = self._value(cell, "")
        return numbers

    def typical(self, heading: Heading) -> float:
        """Return the median of those numbers, or else NaN."""
        return float(np.median([*self.sound_numbers(heading).values()] or math.nan))

    def _value(self, cell: Any, place: str) -> float:
        value = spreadsheets.number(cell, mark := self.decimal or ".")
        if self.decimal is None and value != spreadsheets.number(cell, ","):
            if "," in cell or self.delimiter != ",":  # between commas, a point is a decimal point
                raise ValueError(
                    f'{place}: the decimal mark of {cell!r} is in doubt. Pass decimal="." or ",".'
                )
        if cell == "":
            unsaved = "" if self.delimiter else ", or holds a formula with no saved value"
            raise ValueError(f"{place}: the cell is empty{unsaved}.")
        if value is None:
            raise ValueError(f"{place}: {cell!r} is not a number with the decimal mark {mark!r}.")
        if not 0 < value < math.inf:
            raise ValueError(f"{place}: {cell!r} must be positive and finite.")
        return value


def listed(given: Any) -> list[Any]:
    """Return no value, one, or several, as a list."""
    if np.iterable(given) and not isinstance(given, str):
        return list(given)
    return [] if given is None else [given]


def _name(cell: Any) -> str:
    return re.sub(r"(?<=\d) ?[X×] ?(?=\d)", "X", unicodedata.normalize("NFC", str(cell)).upper())


def _select(cells: Mapping[int, Any], patterns: Patterns) -> set[int]:
    """Return the rows whose cell matches one of the patterns, each of which must match some."""
    texts, kept = {n: _name(cell) for n, cell in cells.items()}, set()
    for pattern in map(_name, listed(patterns)):
        found = {n for n, text in texts.items() if text == pattern or fnmatchcase(text, pattern)}
        if not found:
            check_option("value in rows=", pattern, dict.fromkeys(texts.values()))
        kept |= found
    return kept


def find_table(data: bytes, chosen: Chosen, sheet: str | None, encoding: str | None) -> Table:
    """Try each sheet, or each delimiter, for a header that we know."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("this is an old .xls or a locked workbook. Save it as .xlsx or CSV.")
    if data.startswith(b"PK\x03\x04"):
        sheets = spreadsheets.sheets(data, sheet)
        found = {name: table for name, rows in sheets.items() if (table := _table(rows, chosen))}
        if len(found) > 1:
            names = list(found)
            raise ValueError(
                f'the sheets {names} all hold sections. Choose one by sheet="{names[0]}".'
            )
    else:
        text, guessed = spreadsheets.decode(data, encoding)
        readings = spreadsheets.split(re.sub(r"(W_?[ep]l),(?=[xyz])", r"\1.", text))  # one cell
        found = {mark: table for mark, rows in readings.items() if (table := _table(rows, chosen))}
        for mark, table in found.items():
            table.delimiter, table.code_page_guessed = mark, guessed
    if not found:
        name, area = chosen.get("name", "name"), chosen.get("A", "A")
        raise ValueError(
            f"no row has both the headings {name!r} and {area!r}, in any letter case. If yours "
            'differ, pass them, or their numbers from 1, as in columns={"name": 1, "A": "Aire"}.'
        )
    return max(found.values(), key=lambda table: len(table.headings))


def _table(rows: spreadsheets.Rows, chosen: Chosen) -> Table | None:
    """Return the table under the first header with a name and an area, in one row if possible."""
    wanted = [
        symbols_in(texts) or set(SYMBOLS[key])
        for key, texts in [(key, listed(chosen.get(key))[:1]) for key in ("name", "A")]
        if all(isinstance(text, str) for text in texts)  # a column's number fits any row
    ]
    table = None
    for start, row in enumerate(rows):
        symbols = symbols_in(row) if len(row) > 1 else set()
        hits = [bool(symbols & options) for options in wanted or [symbols - {""}]]
        if all(hits) or (any(hits) and not table):
            headings, _ = catalogue_headings.read_headings(rows, start)
            own = [{h.symbol.lower(), *symbols_in(h.texts)} for h in headings]
            places = [{i for i, s in enumerate(own) if s & options} for options in wanted]
            if all(places) and len(set().union(*places)) >= len(wanted):
                table = Table(rows, start)
                if all(hits):
                    break
    return table
