"""Reading an engineer's own catalogue of sections."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import numpy as np

from structopt.core import Array, check_option, check_positive
from structopt.mechanics import spreadsheets
from structopt.mechanics.catalogue_advice import check_properties
from structopt.mechanics.catalogue_columns import AXIS_PAIRS, Layout, keyword
from structopt.mechanics.catalogue_headings import Heading, with_symbol
from structopt.mechanics.catalogue_table import find_table
from structopt.mechanics.section_limits import ANGLE
from structopt.mechanics.sections import METRES, POWERS, Catalogue, conversion

Units = str | Mapping[str, str] | None


def read_catalogue(
    path: str | Path,
    units: str | Mapping[str, str] | None = None,
    to: str | None = None,
    *,
    columns: Mapping[str, str | int | Sequence[str | int] | None] | None = None,
    rows: str | Iterable[str] | Mapping[str, str | Iterable[str]] | None = None,
    factors: Mapping[str, float] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Catalogue:
    r"""Read a `Catalogue` from a CSV or xlsx file with a row for each section.

    The header needs a column of names and one of areas. The other columns of `Catalogue` are read
    if present, under their American, European or British symbols, and all else is left alone.
    Names are put in capitals: "w8x28" becomes "W8X28".

    Parameters
    ----------
    path : str or Path
        At most 20 MB, a workbook counted unpacked.
    units : str or dict, optional
        The unit of length of the columns that state none, as for `Catalogue`. A file states
        units in its header, as in "A (cm²)", or in a row below it. Of a table that is both in
        inches and in mm, this chooses the half.
    to : str, optional
        The unit of length to work in. By default that of the areas.
    columns : dict, optional
        Your heading, or the column's number from 1, for our symbols: ``{"A": "Aire"}``. None
        leaves a property out, and the "name" may be a list of columns.
    rows : str, list or dict, optional
        The sections to read: names or patterns, as in ``["IPE*", "HE 200 B"]``, or the values of
        other columns, as in ``{"Type": "W"}``.
    factors : dict, optional
        What to multiply columns by, in place of a factor in their heading: ``{"Ix": 1e6}``.
    sheet, encoding, decimal : str, optional
        The workbook's sheet, the code page, and "." or ",". Needed only where the file leaves
        them in doubt, and the error then says so.

    Raises
    ------
    ValueError
        Naming the row and the cause, if the file cannot be read with certainty, or if most of
        its sections would be impossible.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     _ = (file := Path(folder, "stock.csv")).write_text("Name;A (cm2)\nl40x4;3,08")
    ...     read_catalogue(file, to="mm").pick("L40X4")["A"].round()
    array([308.])
    """
    columns, factors = columns or {}, factors or {}
    for key, heading in columns.items():
        check_option("column", key, ["name", *POWERS])
        if heading is None and key in ("name", "A"):
            raise ValueError(f"A catalogue cannot do without the column {key}.")
    for key, factor in factors.items():
        check_option("column", key, POWERS)
        check_positive(f"The factor of {key}", factor)
    if decimal is not None:
        check_option("decimal mark", decimal, (".", ","))
    data = spreadsheets.read(Path(path).expanduser())
    try:
        table = find_table(data, columns, sheet, encoding)
        table.decimal = decimal or table.decimal_mark(columns)
        table.choose_half(_given("A", units), columns)
        layout = Layout(table, columns, factors)
        names = table.names(layout.name, rows)
        table.check_lengths()
        unit = _unit(layout, "A", layout.sources["A"][0], units)
        to = to or unit
        values = _properties(layout, names, units, to)
        as_printed = {key: values[key] * conversion(key, to, unit) for key in values}
        for key in check_properties(layout, names, as_printed, unit):
            del values[key]
        _note_gaps(layout, values)
        layout.check_principal_axes(names)
        for doubt in table.doubts:
            warnings.warn(f"{Path(path).name}: {doubt}", stacklevel=2)
        gap = np.array(None)
        return Catalogue(names, {k: np.where(np.isnan(v), gap, v) for k, v in values.items()}, to)
    except ValueError as error:
        raise ValueError(f"{Path(path).name}: {error}") from None


def _properties(layout: Layout, names: list[str], units: Units, to: str) -> dict[str, Array]:
    """Return each property that some section has, in the unit `to`, with NaN for a gap."""
    values: dict[str, Array] = {}
    for key, headings in layout.sources.items():
        for heading in headings:
            try:
                scale = conversion(key, _unit(layout, key, heading, units), to)
                numbers = layout.table.numbers(key, heading)
            except ValueError as error:
                if not layout.guessed(key, heading):
                    advice = "" if key == "A" or "Pass" in str(error) else layout.without(key)
                    raise ValueError(f"{error} {advice}".rstrip()) from None
                layout.table.doubts.append(f"{str(heading)!r} is left out: {error}")
                continue
            if key == "bf" and heading.symbol == "b" and layout.axes["x"] == "x":
                numbers[[bool(ANGLE.match(name)) for name in names]] = np.nan  # AISC's longer leg
            numbers = numbers * layout.factors.get(key, heading.factor) * scale
            values[key] = np.fmax(values.get(key, np.nan), numbers)
    # The one I of a round or square tube, which its large J gives away, serves both axes.
    if np.all(values.get("J", 0) > values.get("Ix", np.inf)):
        for x, y in AXIS_PAIRS if layout.sources["Ix"][0].symbol == "I" else []:
            if x in values and y not in values and y not in layout.chosen:
                values[y], layout.sources[y] = values[x], layout.sources[x]
    return {key: numbers for key, numbers in values.items() if not np.isnan(numbers).all()}


def _given(key: str, units: Units) -> str | None:
    return units.get(key) if isinstance(units, Mapping) else units


def _unit(layout: Layout, key: str, heading: Heading, units: Units) -> str:
    """Return a column's unit of length: that of its heading, or else the user's."""
    table, given = layout.table, _given(key, units)
    place = f"row {table.header_row}, column {key}"
    if heading.fits(key) and (heading.length or given or not POWERS[key]):
        return heading.length or given or ""
    if given and isinstance(units, Mapping):  # named for this column, it overrules the heading
        return given
    if not heading.fits(key):
        example = f"cm{POWERS[key]}".removesuffix("1")
        raise ValueError(
            f"{place}: the unit {heading.unit!r} is not like {example!r}. Pass the right one "
            f"of {', '.join(METRES)}, as in {keyword('units', {key: 'cm'})}."
        )
    american = with_symbol(table.headings, "aiscmanuallabel") or any(
        table.typical(size) < 40 for size in with_symbol(table.headings, "bf", "ht", "od")
    )
    likely = "mm" if table.typical(layout.sources["A"][0]) > 400 else "in" if american else "cm"
    example = keyword("units", {**units, key: likely} if isinstance(units, Mapping) else likely)
    raise ValueError(
        f"{place}: no unit is stated. Pass the one in the table's notes, as in {example}."
    )


def _note_gaps(layout: Layout, values: dict[str, Array]) -> None:
    """Warn of the gaps that may be oversights: blanks, n/a and NaN, unlike dashes and zeros."""
    gaps = []
    for key, numbers in values.items():
        cells = zip(layout.table.cells(layout.sources[key][0]).items(), numbers, strict=True)
        missing = [(row, str(cell).lower()) for (row, cell), value in cells if np.isnan(value)]
        gaps += [f"{key} in row {row}" for row, cell in missing if not cell or "n" in cell][:1]
    if gaps:
        layout.table.doubts.append(
            f"there is no {', '.join(gaps)}. Such a column serves only the sections that have "
            "it; rows= chooses them."
        )
