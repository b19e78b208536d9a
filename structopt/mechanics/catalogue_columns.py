"""Which column of a section table holds which of our properties."""

import json
from collections.abc import Mapping
from typing import Any

from structopt.mechanics.catalogue_headings import SYMBOLS, Heading, with_symbol
from structopt.mechanics.catalogue_table import Chosen, Table, listed
from structopt.mechanics.sections import POWERS

AXIS_PAIRS = [("Ix", "Iy"), ("Sx", "Sy"), ("Zx", "Zy")]


def keyword(name: str, value: Any) -> str:
    """Write a keyword argument as the user would type it."""
    return f"{name}={json.dumps(value, ensure_ascii=False).replace('null', 'None')}"


class Layout:
    """The meaning of a table's columns, given the user's `chosen` headings and `factors`.

    Attributes
    ----------
    name : list of Heading
        The columns that make up a section's name.
    axes : dict
        The table's letter for our "x" and our "y".
    sources : dict
        The headings of each property. Only "d" and "bf" can have several, of which the largest
        counts: beside an overall size, tables list the flat part of a web or a wall.
    """

    def __init__(self, table: Table, chosen: Chosen, factors: Mapping[str, float]) -> None:
        self.table, self.chosen, self.factors = table, chosen, factors
        picked = {
            key: [self._one(key, table.find(text), str(text)) for text in listed(wanted)]
            for key, wanted in chosen.items()
        }
        self.name = picked.pop("name", []) or [table.name_column()]
        self.axes = self._axes(picked)
        taken = sum(picked.values(), self.name)
        free = [h for h in table.headings if h not in taken]
        found = {key: self._find(key, free) for key in POWERS if key not in chosen} | picked
        keys = sorted(filter(found.get, found), key=lambda key: found[key][0].place)
        self.sources = {key: found[key] for key in keys}
        if "A" not in self.sources:
            raise ValueError('no column holds the area. Pass it, as in columns={"A": "Aire"}.')

    def guessed(self, key: str, heading: Heading) -> bool:
        """Tell whether we took a column by a foreign symbol, which may mean something else."""
        european = self.axes["x"] != "x" and "Ix" not in self.chosen
        return not (european or key in ("A", *self.chosen) or heading.symbol.lower() == key.lower())

    def columns(self, **changes: Heading | None) -> str:
        """Write the argument `columns=` with some changes, for the user to copy."""
        labels = {key: heading and self.table.label(heading) for key, heading in changes.items()}
        return keyword("columns", {**self.chosen, **labels})

    def without(self, key: str) -> str:
        """Say how to leave a property out."""
        return f"To do without {key}, pass {self.columns(**{key: None})}."

    def check_principal_axes(self, names: list[str]) -> None:
        """Warn where the table lists a smaller inertia than the two that we read."""
        strong, weak = "wz" if self._inertia("x") and not self._inertia("v") else "uv"
        major, minor = self._inertia(strong), self._inertia(weak)  # AISC's w and z are u and v
        if minor and "Ix" in self.sources and weak not in self.axes.values():
            if listing := self.table.sound_numbers(minor):
                name = names[list(self.table.body).index(min(listing))]
                self.table.doubts.append(
                    f"Ix and Iy of {name} are not about its principal axes: it buckles about the "
                    f"axis of {str(minor)!r}. For struts, read such sections alone, and pass "
                    f"{self.columns(Ix=major or minor, Iy=minor)}."
                )

    def _inertia(self, axis: str) -> Heading | None:
        found = [h for h in with_symbol(self.table.headings, f"i{axis}") if h.fits("Ix")]
        return min(found, key=lambda h: h.symbol, default=None)  # Iy comes before the radius iy

    def _axes(self, picked: dict[str, list[Heading]]) -> dict[str, str]:
        letters = {f"i{axis}": axis for axis in "xyzuvw"}
        given = {
            key: letters.get(found[0].symbol.lower()) for key, found in picked.items() if found
        }
        x = given.get("Ix") or ("x" if "Ix" in picked or self._inertia("x") else self._strong())
        return {"x": x, "y": given.get("Iy") or {"y": "z", "u": "v", "w": "z"}.get(x, "y")}

    def _strong(self) -> str:
        """Return the letter of the strong axis in a table that has no Ix."""
        table, (Iy, Iz, Iu) = self.table, map(self._inertia, "yzu")
        if not Iy:
            return "u" if Iu else "x"
        if Iz and Iz.unit == Iy.unit and table.typical(Iz) > 1.05 * table.typical(Iy):
            raise ValueError(
                f"row {table.header_row}: there is an Iz but no Ix, and it exceeds Iy. "
                f"If z is the strong axis, pass {self.columns(Ix=Iz, Iy=Iy)}; for tees, "
                f"{self.columns(Ix=Iy, Iy=Iz)}."
            )
        if with_symbol(table.headings, "iz", "wely", "wply"):
            return "y"
        if "Iy" not in self.chosen:
            table.doubts.append(
                "there is an Iy but no Ix, and we take y for the weak axis. If it is the strong "
                f"one, as in Europe, pass {self.columns(Ix=Iy)}."
            )
        return "x"

    def _find(self, key: str, free: list[Heading]) -> list[Heading]:
        """Return the headings of a property, among those that the user has left `free`."""
        if key in ("d", "bf"):  # an angle's sizes are not measured across its principal axes
            return [] if self.axes["x"] in "uvw" else _sizes(key, free)
        if key in ("tw", "tf") and not with_symbol(free, "tw", "tf"):
            plates = {h.symbol: h for h in free}  # a t alone is a tube's wall or an angle's leg
            pairs = [pair for pair in ("st", "tT") if set(pair) <= plates.keys()]  # DIN, BS 4
            return [plates[pair[key == "tf"]] for pair in pairs[:1]]
        for symbols in self._symbols(key, free):
            found = with_symbol(free, *symbols.split())
            found = [h for h in found if not (h.symbol[0] == "i" and h.power == 1)]  # a radius
            if any(h.fits(key) or h.symbol.lower() in (key.lower(), "area") for h in found):
                return [self._one(key, found, key)]
        return [h for h in free if key == "Cw" and h.symbol == "H" and h.power == 6]  # BS 4

    def _symbols(self, key: str, free: list[Heading]) -> list[str]:
        """List what this table may call a property, the likeliest first."""
        if key == "Cw" and self._inertia("x") and self._inertia("z"):
            return ["cw"]  # AISC's Iw is an inertia
        if key in SYMBOLS:
            return ["a area", "ag"] if key == "A" else SYMBOLS[key]  # A and Area are rivals
        kind, axis = key[0], self.axes[key[1]]
        if self.axes == {"x": "y", "y": "z"} and with_symbol(free, f"{kind.lower()}x"):
            axis = key[1]  # these moduli carry our letters already
        symbols = [symbol.format(axis) for symbol in SYMBOLS[kind]]
        if key[1] == "x" and not self._inertia(axis):
            symbols.append(SYMBOLS[kind][0].format(""))  # a table of tubes names no axis
        return symbols

    def _one(self, key: str, found: list[Heading], symbol: str) -> Heading:
        """Tell headings apart by their unit, and then by their letter case."""
        found = [h for h in found if h.fits(key)] or found
        if len({h.symbol.lower() for h in found}) == 1:
            found = [h for h in found if h.symbol[:1] == symbol[:1]] or found
        if any(self.table.cells(h) != self.table.cells(found[0]) for h in found[1:]):
            options = " or ".join(self.columns(**{key: h}) for h in found)
            raise ValueError(
                f"row {self.table.header_row}: {str(found[0])!r} and {str(found[1])!r} could both "
                f"be the column {key}. Pass {options}."
            )
        return found[0]


def _sizes(key: str, free: list[Heading]) -> list[Heading]:
    found = [h for h in with_symbol(free, *SYMBOLS[key]) if h.fits(key) or h.symbol == key]
    # In British and American tables, a capital H without a unit is a constant of torsion.
    constant = with_symbol(free, "j", "cw") and with_symbol(free, "d")
    return [h for h in found if not (constant and h.symbol == "H" and not h.unit)]
