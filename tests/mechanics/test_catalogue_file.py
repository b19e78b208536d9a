"""However a catalogue was saved, it gives the clean result or an error that names the row."""

import datetime

import numpy as np
import pytest
from openpyxl import Workbook

from structopt.core.files import SHIPPED
from structopt.mechanics import read_catalogue, spreadsheets, w_shapes

CLEAN = "name,A (cm2),Ix (cm4),d (mm)\nW8X28,53.2,4079,205\nW6X9,17.3,682.5,150\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
ROWS = [
    ["name", "A (cm2)", "Ix (cm4)", "d (mm)"],
    ["W8X28", 53.2, 4079, 205],
    ["W6X9", 17.3, 682.5, 150],
]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "stock.csv"
        if isinstance(content, dict):
            book = Workbook()
            for name, rows in content.items():
                sheet = book.create_sheet(name)
                for row in rows:
                    sheet.append(row)
            book.save(path := path.with_suffix(".xlsx"))
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_catalogue(path, to="mm", **options)

    return read


SAVED = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "unicode text": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "windows": ("Träger\n" + GERMAN.replace("cm2", "cm²").replace("X", "×")).encode("cp1252"),
    "old mac": CLEAN.replace("\n", "\r"),
    "decimal commas": "sep=;\n" + GERMAN,
    "thousands by points": GERMAN.replace("4079", "4.079"),
    "thousands by spaces": GERMAN.replace("4079", "4\u202f079,0"),
    "thousands by commas": CLEAN.replace("4079", '"4,079"'),
    "title and gaps": "Stock, 2026\n\n" + CLEAN.replace("\n", "\n,,,\n\n"),
    "a row of dashes": CLEAN.replace("\n", "\n,-,-,-\n", 1),
    "header repeated": CLEAN + CLEAN.splitlines()[0],
    "totals": CLEAN + "Total,70.5,4761.5,355",
    "lower case": CLEAN.lower(),
    "capitals and spaces": CLEAN.upper().replace(",", " , ").replace("8X2", "8 x 2"),
    "other headings": CLEAN.replace("name,A (cm2),Ix (cm4)", "Section,Area [cm^2],Ix_cm4"),
    "row of units": CLEAN.replace("A (cm2),Ix (cm4),d (mm)", "A,Ix,d\n,cm²,[cm⁴],mm"),
    "other columns": "".join(f"x,{line},y\n" for line in CLEAN.splitlines()),
    "workbook": {"Notes": [["none"]], "W": [["Stock"], [], *([None, *row] for row in ROWS)]},
    "workbook of text": {"W": [line.split(";") for line in GERMAN.splitlines()]},
}


def assert_clean(catalogue):
    assert (catalogue.names, catalogue.columns) == (("W6X9", "W8X28"), ("A", "Ix", "d"))
    expected = [[1730, 5320], [682.5e4, 4079e4], [150, 205]]
    np.testing.assert_allclose([catalogue[key] for key in catalogue.columns], expected)


@pytest.mark.parametrize("way", SAVED)
def test_a_catalogue_reads_the_same_however_it_was_saved(read, way):
    assert_clean(read(SAVED[way]))


def test_a_section_is_found_as_its_file_spells_it(read):
    assert read(CLEAN.lower()).pick(["w8x28"])["d"] == [205]


def test_the_shipped_shapes_read_back():
    ours = read_catalogue(SHIPPED / "data/sections/aisc_w_shapes.csv", "in", to="m")
    assert (ours.names, ours.columns) == (w_shapes().names, w_shapes().columns)
    assert all(np.array_equal(ours[key], w_shapes()[key]) for key in ours.columns)


@pytest.mark.parametrize(
    "content, words",
    [
        (CLEAN.replace("17.3", "n/a"), "row 3, column A: 'n/a' is not a number"),
        (CLEAN.replace("17.3", "nan"), "row 3, column A: 'nan' is not a number"),
        (CLEAN.replace("17.3", "-1"), "row 3, column A: '-1' must be positive"),
        ("Title\n\n" + CLEAN.replace(",150", ""), "row 5, column d: the cell is empty"),
        (CLEAN.replace("17.3", "17,3"), "row 3 has more cells than the header"),
        (CLEAN.replace("\n", ",\n").replace("17.3", "17,3"), "row 3 has more cells"),
        (CLEAN.replace("(mm)", "(mm),note").replace("205", '205,"8 in'), "row 2: a quotation"),
        (GERMAN.replace("17,3", "17.3"), "row 3, column A: '17.3' is not a number with"),
        (CLEAN.replace("W6X9", "w8x28"), "row 3: W8X28 is already in row 2"),
        (CLEAN.replace("W6X9", ""), "row 3: the section has no name"),
        (CLEAN.replace(" (cm4)", ""), "row 1, column Ix: no unit is stated"),
        (CLEAN.replace("cm4", "cm3"), "row 1, column Ix: the unit 'cm3' is not like 'cm4'"),
        (CLEAN.replace("cm4", "10⁶ mm4"), "row 2: W8X28 has Ix = 4.079e.05, but with A = 53.2"),
        (CLEAN.replace("d (mm)", "area (mm2)"), "row 1: .* could both be the column A"),
        (CLEAN.splitlines()[0], "no section follows the header"),
        ({"W": [ROWS[0], ["W1", datetime.date(2026, 3, 17), 1, 1]]}, "row 2, column A: '2026"),
        ({"W": [ROWS[0], ["W1", "=1+1", 1, 1]]}, "row 2, column A: .* formula"),
        ("", "no row has both"),
        (bytes(range(256)), "no row has both|is not utf-16"),
        (b"PK\x03\x04 cut short", "no readable xlsx"),
        (b"\xd0\xcf\x11\xe0", "old .xls"),
    ],
)
def test_a_fault_is_named(read, content, words):
    with pytest.raises(ValueError, match=rf"^stock\.\w+: .*({words})"):
        read(content)


def test_what_is_in_doubt_is_asked_for_and_never_guessed(read):
    with pytest.raises(ValueError, match="row 2, column A: the decimal mark of '1.234'"):
        read(thousand := "name;A (mm2)\nbar;1.234")
    assert [read(thousand, decimal=mark)["A"][0] for mark in ".,"] == [1.234, 1234]

    with pytest.raises(ValueError, match="row 2: .* encoding="):
        read(russian := "name;A (cm2)\n30Ш1;68,3".encode("cp1251"))
    assert read(russian, encoding="cp1251").names == ("30Ш1",)

    with pytest.raises(ValueError, match="Choose one by sheet="):
        read(book := {"old": ROWS[:2], "new": ROWS})
    assert_clean(read(book, sheet="new"))


def test_european_axes_are_not_taken_for_ours(read):
    european = "name,A,Iy,Iz\nIPE 200,28.5,1943,142"
    for columns in (None, {"Ix": "Iy", "Iy": "Iz"}):
        beam = read(european, units="cm", columns=columns)
        np.testing.assert_allclose([beam["Ix"], beam["Iy"]], [[1943e4], [142e4]])
    with pytest.raises(ValueError, match="no column is headed 'It'"):
        read(european, units="cm", columns={"J": "It"})


def test_random_numbers_survive_every_way_of_writing_them(read):
    areas = np.sort(10 ** np.random.default_rng(0).uniform(-1, 7, 60)).round(2)
    for group, point in [("", "."), (",", "."), ("", ","), (".", ","), (" ", ","), ("'", ".")]:
        marks = str.maketrans({",": group, ".": point})
        lines = [f"s{i};{area:,.2f}".translate(marks) for i, area in enumerate(areas)]
        np.testing.assert_allclose(read("\n".join(["name;A", *lines]), units="mm")["A"], areas)


def test_a_file_past_the_size_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr(spreadsheets, "MAX_BYTES", 10_000)  # more than the packed workbook
    for content in (CLEAN + 10_000 * "\n", {"stock": ROWS}):
        with pytest.raises(ValueError, match="past the limit of 10,000"):
            read(content)
