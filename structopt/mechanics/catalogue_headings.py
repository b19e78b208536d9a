"""What the headings of a section table mean: their symbols, units and factors."""

import re
import unicodedata
from itertools import zip_longest
from typing import Any

from structopt.mechanics.sections import METRES, POWERS
from structopt.mechanics.spreadsheets import Rows, number

NAMES = ("name", "aiscmanuallabel", "designation", "section", "shape", "profile")
OTHER_NAMES = ("sectiondesignation", "sectionname", "edistdnomenclature", "bezeichnung", "profil")
# The symbols that tables use for each of ours, the likeliest first; {} stands for the axis.
# A W comes before an S, which beside it is the first moment of half the section.
SYMBOLS = {
    "name": [*NAMES, *OTHER_NAMES],
    "A": ["a", "area", "ag"],
    "d": ["d", "h", "ht", "od"],
    "bf": ["bf", "b"],
    "tw": ["tw"],
    "tf": ["tf"],
    "h/tw": ["h/tw"],
    "I": ["i{}"],
    "S": ["wel{}", "w{}el", "w{}", "s{}"],
    "Z": ["wpl{}", "w{}pl", "zp{}", "z{}"],
    "J": ["j", "it"],
    "Cw": ["cw", "iw", "iω"],
}
KNOWN = {s.format(axis) for row in SYMBOLS.values() for s in row for axis in ["", *"xyzuvw"]}
KNOWN.add("t")  # s and t are the web and the flange of German tables
WORDS = {
    r"second moment of area|moment of inertia": "I",
    r"elastic (section )?modulus": "Wel",
    r"plastic (section )?modulus": "Wpl",
    r"torsion(al)? constant": "It",
    r"warping constant": "Iw",
    r"(cross.?)?(section(al)? )?area( of section)?": "A",
    r"(overall )?(depth|height)( of section)?": "h",
    r"(flange )?width( of section)?": "b",
    r"web thickness|thickness (of )?web": "tw",
    r"flange thickness|thickness (of )?flange": "tf",
}
LONGEST = 80  # characters that count in a heading
FACTOR = r"[x×*·/]? ?(?:(10+)(?![\d^])|(?:10 ?(?:\^|\*\*)?|1e)\(?([+-]?\d\d?)\)?)"
LENGTH = rf"({'|'.join(METRES)})\.? ?(?:\^|\*\*)?(\d?)"
UNIT = rf"(?:{FACTOR}[ x×*·]*)?(?:{LENGTH})?[ ,]*(?:{FACTOR})?"


class Heading:
    """The `texts` above one column, whose `place` counts from 0. `symbol` keeps its letter case.

    The `unit` "10⁶ mm⁴" has the `length` "mm", the `power` 4 and the `factor` 1e6.
    """

    def __init__(self, place: int, texts: list[str], symbol: str, unit: str) -> None:
        self.place, self.texts, self.symbol, self.unit = place, texts, symbol, unit
        found = re.fullmatch(UNIT, unit) or [""] * 7
        self.length, plain, exponent = found[3] or "", found[1] or found[5], found[2] or found[6]
        self.power = int(found[4] or 1) if self.length else None
        tens = len(plain) - 1 if plain else int(exponent or 0)
        # "Iw × 10⁻³, cm⁶" and "Iw, 10³ cm⁶" mean the same: a factor serves to shorten the numbers.
        tens = {"mm": abs(tens), "cm": abs(tens), "m": -abs(tens)}.get(self.length, tens)
        self.factor = 10.0**tens

    def __str__(self) -> str:
        return " ".join(self.texts)

    def fits(self, key: str) -> bool:
        """Tell whether the unit, if there is one, suits our column `key`."""
        understood = bool(re.fullmatch(UNIT, self.unit))
        return not POWERS.get(key) or (understood and self.power in (None, POWERS[key]))


def with_symbol(headings: list[Heading], *symbols: str) -> list[Heading]:
    """Return the headings that have one of some `symbols`, in any letter case; Iy = Iz has two."""
    return [h for symbol in symbols for h in headings if symbol in h.symbol.lower().split("=")]


def matching(headings: list[Heading], wanted: str | int) -> list[Heading]:
    """Return the headings that a user means by a text, or by a column's number from 1."""
    if not isinstance(wanted, str):
        return [h for h in headings if h.place + 1 == wanted]
    text = _part(wanted)[0]
    return (
        [h for h in headings if wanted == str(h) != text]
        or [h for h in headings if any(_part(t)[0].lower() == text.lower() for t in h.texts)]
        or [h for h in headings if h.symbol.lower() == _symbol(text).lower()]
    )


def read_headings(rows: Rows, start: int) -> tuple[list[Heading], int]:
    """Return the headings that begin in `rows[start]`, and the index of the row after them.

    Rows of symbols, axes, units and factors may follow, down to the first row with a number.
    """
    end = start + 1
    for index, row in enumerate(rows[end : end + 5], start=end):
        if any(number(cell, mark) is not None for cell in row for mark in ".,"):
            break
        if any(unit or _symbol(text).lower() in KNOWN for text, unit in map(_part, row)):
            end = index + 1
    headings, title = [], ""
    for place, cells in enumerate(zip_longest(*rows[start:end], fillvalue="")):
        parts = [_part(cell) for cell in cells]
        texts = [text for text, _ in parts if text]
        if texts and re.fullmatch(r"(?i)(axis )?([u-z])-?\2( axis)?|web|flange", texts[0]):
            texts.insert(0, title)  # a title that spans several columns is in the first only
        title = texts[0] if texts else ""
        symbols = [_symbol(text) for text in [" ".join(texts), *reversed(texts)]]
        symbol = next((s for s in symbols if s.lower() in KNOWN), symbols[0])
        unit = " ".join(dict.fromkeys(unit for _, unit in parts if unit))
        headings.append(Heading(place, [str(c) for c in cells if c != ""], symbol, unit))
    return headings, end


def symbols_in(row: list[Any]) -> set[str]:
    """Return the symbols in a row, in lower case."""
    return {_symbol(_part(cell)[0]).lower() for cell in row if isinstance(cell, str) and cell}


def _part(cell: Any) -> tuple[str, str]:
    """Part a heading such as "A (cm²)", "Ix_cm4" or "Iy x10^4 [mm4]" into text and unit."""
    text = unicodedata.normalize("NFKC", str(cell)[:LONGEST])  # ² becomes 2
    text = text.replace("−", "-").strip(" -–")
    text = re.sub(r"(?<=[^\d.])\.1$", "", text)  # as pandas marks a repeated heading
    for cut in re.finditer(r"^|[,_](?!x)|[ /(\[]+|(?=[×*])|(?<=\w\w)(?=x10)", text):
        unit = " ".join(re.sub(r"[][()]", " ", text[cut.end() :].lower()).split())
        if unit and re.fullmatch(UNIT, unit):
            return text[: cut.start()].rstrip(",_"), unit
    parts = re.fullmatch(r"(.+?) ?[(\[] ?(.*?) ?[)\]]", text)
    return (parts[1], parts[2].lower().strip("-")) if parts else (text, "")


def _symbol(text: str) -> str:
    """Shorten "W_el,yy" and "Elastic modulus, axis y-y" alike to "Wely"."""
    for words, letters in WORDS.items():
        if found := re.match(rf"(?i)(?:{words})\b(?P<rest>.*)", text):
            rest = _symbol(re.sub("(?i)axis|about", "", found["rest"]))
            return rest if rest.lower() in KNOWN - {"z"} else letters + rest
    return re.sub(r"(?i)([u-z])\1$", r"\1", re.sub(r"[ _,.♦*†-]", "", text).replace("é", "e"))
