"""Tables laid out as publishers do it are read right, at once or by following the advice."""

import ast
import re
import warnings

import pytest

from structopt.mechanics import read_catalogue

pytestmark = pytest.mark.filterwarnings("error")

IPE = {"A": 2850, "d": 200, "bf": 100, "tw": 5.6, "tf": 8.5, "Ix": 1943e4, "Iy": 142e4}
IPE |= {"Sx": 194e3, "Sy": 28.5e3, "Zx": 221e3, "Zy": 44.6e3, "J": 6.98e4, "Cw": 13e9}
IN_CM = "IPE 200;200;100;5,6;8,5;28,5;1943;194;221;142;28,5;44,6;6,98;13"
WITH_UNITS = "mm;mm;mm;mm;cm2;cm4;cm3;cm3;cm4;cm3;cm3;cm4;10^3 cm6"
EUROCODE = "h;b;tw;tf;A;Iy;Wel,y;Wpl,y;Iz;Wel,z;Wpl,z;It;Iw"

READ_AT_ONCE = {
    "row of units": f"Designation;{EUROCODE}\n;{WITH_UNITS}\n{IN_CM}",
    "radii and the web's flat part": f"Profil;{EUROCODE};d;iy;iz\n;{WITH_UNITS};mm;cm;cm\n"
    f"{IN_CM};159;8,26;2,24",
    "all in capitals": f"Profil;{EUROCODE};iy\n;{WITH_UNITS};cm\n{IN_CM};8,26".upper(),
    "row of factors": f"Désignation;Dimensions\n;{EUROCODE}\n"
    ";mm;mm;mm;mm;mm²;mm⁴;mm³;mm³;mm⁴;mm³;mm³;mm⁴;mm⁶\n"
    f";;;;;x10²;x10⁴;x10³;x10³;x10⁴;x10³;x10³;x10⁴;x10⁹\n{IN_CM}",
    "factors in headings": "name;h [mm];b_mm;s mm;t mm;A (100 mm2);I_yy [×10^4 mm4];W_el_yy cm3;"
    f"Wy,pl (1e3 mm3);Iz x10^-8 [m4];Wz/cm3;Wpl.z* cm3;IT (mm4 x10^4);Iwx10-3 cm6\n{IN_CM}",
    "words over axes": "Section designation;Depth of section;Width of section;Thickness;;"
    "Area of section;Second moment of area;;Elastic modulus;;Plastic modulus;;Torsional constant;"
    "Warping constant\n;;;Web;Flange;" + 3 * ";Axis y-y;Axis z-z" + ";;\n"
    ";mm;mm;mm;mm;cm2;cm4;cm4;cm3;cm3;cm3;cm3;cm4;dm6\n"
    "IPE 200;200;100;5.6;8.5;28.5;1943;142;194;28.5;221;44.6;6.98;0.013",
    "a first moment S": f"name;{EUROCODE};Sy\n;{WITH_UNITS};cm3\n{IN_CM};110",
}
READ_AS_ADVISED = {
    "no units": f"name;{EUROCODE}\n{IN_CM}",
    "areas in mm², the rest in powers of ten": f"name;{EUROCODE}\n"
    + IN_CM.replace("28,5", "2850", 1),
    "our symbols, no units": f"name;d;bf;tw;tf;A;Ix;Sx;Zx;Iy;Sy;Zy;J;Cw\n{IN_CM}",
    "British S and Z": f"name;D;B;t;T;A;I_xx;Z_xx;S_xx;I_yy;Z_yy;S_yy;J;H\n;{WITH_UNITS}\n{IN_CM}",
    "z is strong": f"name;h;b;tw;tf;A;Iz;Wz;Wpl,z;Iy;Wy;Wpl,y;It;Iw\n;{WITH_UNITS}\n{IN_CM}",
    "x is weak": f"name;d;bf;tw;tf;A;Iy;Sy;Zy;Ix;Sx;Zx;J;Cw\n;{WITH_UNITS}\n{IN_CM}",
}

HALF = "AISC_Manual_Label,A,d,Ht,h,OD,bf,B,b,tw,tf,Ix,Sx,Iy,Iz,J,Cw,H,Iw"
AISC = f"""Type,{HALF},{HALF}
W,W12X26,7.65,12.2,-,-,-,6.49,-,-,0.23,0.38,204,33.4,17.3,-,0.3,607,-,-,\
W310X38.7,4940,310,-,-,-,165,-,-,5.84,9.65,84.9,547,7.2,-,125,163,-,-
HSS,HSS6X4X1/4,4.3,-,6,5.3,-,-,4,3.3,-,-,20.9,6.96,11.1,-,23.6,-,-,-,\
HSS152X102X6.4,2770,-,152,135,-,-,102,83.8,-,-,8.7,114,4.62,-,9820,-,-,-
PIPE,Pipe4STD,2.96,-,-,-,4.5,-,-,-,-,-,6.82,3.03,6.82,-,13.6,-,-,-,\
Pipe102STD,1910,-,-,-,114,-,-,-,-,-,2.84,49.7,2.84,-,5660,-,-,-
L,L8X4X1/2,5.8,4,-,-,-,-,-,8,-,-,38.6,7.48,6.75,4.32,0.5,1.8,-,41,\
L203X102X12.7,3740,102,-,-,-,-,-,203,-,-,16.1,123,2.81,1.8,208,0.48,-,17.1
""".replace(",-", ",–")
NO_ANGLES = {"Type": ["W", "HSS", "PIPE"]}


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (path := tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return read_catalogue(path, **options)

    return read


def advice(message):
    """Return the first value that a message gives for each argument."""
    found = re.findall(r'(\w+)=(\{.*?\}|"\w+")', str(message))
    assert found, message
    return {name: ast.literal_eval(value) for name, value in reversed(found)}


def follow(read, text, **options):
    for _ in range(2):
        try:
            return read(text, **options)
        except (ValueError, UserWarning) as error:
            options |= advice(error)
    return read(text, **options)


def properties(catalogue, name):
    return {key: values.item() for key, values in catalogue.pick(name).items()}


@pytest.mark.parametrize("way", READ_AT_ONCE)
def test_european_tables_are_read_without_help(read, way):
    assert properties(read(READ_AT_ONCE[way], to="mm"), "IPE 200") == pytest.approx(IPE)


@pytest.mark.parametrize("way", READ_AS_ADVISED)
def test_the_advice_leads_to_the_right_values(read, way):
    with pytest.raises(ValueError):
        read(READ_AS_ADVISED[way])
    beam = follow(read, READ_AS_ADVISED[way], to="mm")
    assert properties(beam, "IPE 200") == pytest.approx(IPE)


def test_the_american_half_of_a_table_of_mixed_shapes(read):
    with pytest.raises(ValueError, match='units="in" or units="mm"'):
        read(AISC)
    shapes = read(AISC, units="in", rows=NO_ANGLES)
    assert shapes.names == ("PIPE4STD", "HSS6X4X1/4", "W12X26")
    assert shapes["d"].tolist() == [4.5, 6, 12.2]
    assert properties(shapes, "W12X26")["Cw"] == 607
    assert "tw" not in shapes.columns and "tw" not in shapes.pick(["W12X26", "Pipe4STD"])
    assert "tw" in shapes.only(["W12X26"]).columns
    with pytest.raises(ValueError, match="PIPE4STD has no tw"):
        shapes["tw"]


@pytest.mark.parametrize("second", [HALF, HALF.replace(",", ".1,") + ".1"], ids=["same", "pandas"])
def test_the_metric_half_needs_its_factors(read, second):
    table = AISC.replace(f"{HALF}\n", f"{second}\n")
    with pytest.raises(ValueError, match="row 2: W310X38.7 has Ix = 84.9"):
        read(table, units="mm")
    metric = follow(read, table, units="mm", to="in", rows=NO_ANGLES)
    expected = properties(read(table, units="in", rows="W12*"), "W12X26")
    assert properties(metric, "W310X38.7") == pytest.approx(expected, rel=0.005)


def test_an_angle_is_not_taken_to_buckle_about_its_legs(read):
    european = (
        "name;h mm;A cm2;Iy=Iz cm4;Wel,y cm3;Iu cm4;iu cm;Iv cm4\nL 100;100;19;177;25;280;4;73"
    )
    with pytest.warns(UserWarning, match="not about its principal axes"):
        assert properties(read(european), "L 100")["Iy"] == 177
    assert properties(follow(read, european), "L 100") == {"A": 19, "Ix": 280, "Iy": 73}
    american = properties(follow(read, AISC, units="in", rows={"Type": "L"}), "L8X4X1/2")
    assert american == {"A": 5.8, "Ix": 41, "Iy": 4.32, "J": 0.5, "Cw": 1.8}


def test_one_inertia_serves_both_axes_of_a_tube_only(read):
    table = "name,A,I,It\nbar,{},{},{}"
    assert read(table.format(3.94, 7.62, 15.2), units="cm")["Iy"] == [7.62]
    assert read(table.format(28.5, 1943, 6.98), units="cm").columns == ("A", "Ix", "J")


def test_a_name_may_span_columns(read):
    beams = "Section,,A (cm2)\n457 x 191,x 98,125\n,x 89,114"
    assert read(beams).names == ("457X191X89", "457X191X98")
    tubes = "Size,t,A (cm2)\n40x40,3.2,4.6\n,4,5.59"
    assert read(tubes, columns={"name": ["Size", 2]}).names == ("40X40X3.2", "40X40X4")


def test_rows_are_chosen_before_they_are_read(read):
    table = "name,A (cm2)\nIPE 200,28.5\nIPE 300,53.8\nHE 200 B,on request\nUPN 80,11"
    assert read(table, rows=["ipe*", "UPN 80"]).names == ("UPN 80", "IPE 200", "IPE 300")
    with pytest.raises(ValueError, match="Did you mean 'IPE 200'"):
        read(table, rows="IPE200")


@pytest.mark.parametrize(
    "table, words, columns",
    [
        ("name,A,Ix\na,28.5,1943\nb,53.8,", "no Ix in row 3", ("A",)),
        ("name,A,tw\na,28.5,0.56\nb,53.8,n/a", "no tw in row 3", ("A",)),
        ("name,A,Iy\na,28.5,1943", "an Iy but no Ix", ("A", "Iy")),
        ("name,A,Ix\nBeams\na,28.5,1943", r"rows \[2\] hold one cell", ("A", "Ix")),
        ("name,A,Ix\na,28.5,1943\nb,53.8,0.8\nc,84.5,23130", "1 of 3 .* B has Ix", ("A", "Ix")),
        ("name,A,Ix,Iy,J\na,28.5,1943,142,1e-9", "J = 1e-09", ("A", "Ix", "Iy", "J")),
        ("name,A,Ix,b\na,28.5,1943,red", "'b' is left out", ("A", "Ix")),
        ("name,A,Ix,h\na,28.5,1943,200", "Left out: d", ("A", "Ix")),
        ("name,A,Ix,d\na,53.8,8356,24.86", "should be at most", ("A", "Ix", "d")),
    ],
)
def test_what_is_merely_doubtful_is_read_with_a_warning(read, table, words, columns):
    with warnings.catch_warnings(record=True, action="always") as caught:
        assert read(table, units="cm").columns == columns
    assert re.search(words, str(caught[0].message))


@pytest.mark.parametrize(
    "table, expected",
    [
        ("name,A (cm2),Area (mm2)\na,28.5,2850", {"A": 2850}),
        ("name,A (cm2),Ix (kg)\na,28.5,1943", {"A": 2850, "Ix": 1943e4}),
        ("name,A (cm2),Ix (cm4),J (cm4)\na,28.5,1943,ask", {"A": 2850, "Ix": 1943e4}),
        ("name,A,Iy,Iz\na,2850,1943,142", {"A": 2850, "Ix": 1943e4, "Iy": 142e4}),
    ],
)
def test_other_advice_works_too(read, table, expected):
    assert properties(follow(read, table, to="mm"), "a") == pytest.approx(expected)


def test_a_point_between_thousands_does_not_make_z_the_strong_axis(read):
    assert read("name;A;Iy;Iz\na;28,5;1.943;142", units="cm")["Ix"] == [1943]
