import numpy as np
import pytest

from structopt.mechanics import Catalogue, w_shapes


def test_the_w_shapes_agree_with_their_names_and_their_plates():
    """A name gives lb/ft, and steel weighs 490 lb/ft³. Three plates leave out only the fillets."""
    shapes = w_shapes("in")
    s = shapes.pick(shapes.names)
    assert len(shapes) == 283 and (np.diff(s["A"]) >= 0).all()
    nominal = [float(name.split("X")[1]) for name in shapes.names]
    assert s["A"] * 490 / 144 == pytest.approx(nominal, rel=0.02)
    web = s["d"] - 2 * s["tf"]
    plates = (s["bf"] * s["d"] ** 3 - (s["bf"] - s["tw"]) * web**3) / 12
    assert s["Ix"] == pytest.approx(plates, rel=0.05)
    assert s["Sx"] == pytest.approx(2 * s["Ix"] / s["d"], rel=0.02)
    assert s["Sy"] == pytest.approx(2 * s["Iy"] / s["bf"], rel=0.02)
    assert s["Cw"] == pytest.approx(s["Iy"] * (s["d"] - s["tf"]) ** 2 / 4, rel=0.03)


def test_each_column_converts_by_its_own_power_and_unit():
    columns = {"A": [53.8], "d": ["300"], "Ix": [8356], "h/tw": [35]}
    catalogue = Catalogue(["IPE 300"], columns, {"A": "cm", "d": "mm", "Ix": "cm"}, to="m")
    found = [catalogue[key][0] for key in columns]
    assert found == pytest.approx([53.8e-4, 0.3, 8356e-8, 35])


def test_equal_areas_are_ordered_by_stiffness():
    catalogue = Catalogue("abc", {"A": [2, 2, 1], "Ix": [9, 3, 20]}, "m")
    assert tuple(catalogue) == catalogue.names == ("c", "b", "a")
    assert catalogue.only(["a", "c"])["Ix"].tolist() == [20, 9]


def test_names_are_found_in_any_letter_case():
    assert w_shapes("in").pick("w8x28")["A"] == [8.25]
    assert w_shapes().only(["w8x28"]).names == ("W8X28",)


@pytest.mark.parametrize(
    "make, words",
    [
        (lambda: w_shapes().pick(["W8X288"]), "Did you mean 'W8X28'"),
        (lambda: w_shapes("inch"), "Did you mean 'in'"),
        (lambda: Catalogue(["a", "a"], {"A": [1, 2]}, "m"), "'a' twice"),
        (lambda: Catalogue(["a", "b"], {"A": [1, 0]}, "m"), "'b' needs a positive A"),
        (lambda: Catalogue(["a"], {"A": ["n/a"]}, "m"), "'a' needs a positive A"),
        (lambda: Catalogue(["a"], {"A": [1, 2]}, "m"), "each of the 1 sections"),
        (lambda: Catalogue(["a"], {"Ix": [1]}, "m"), "column 'A'"),
        (lambda: Catalogue(["a"], {"A": [1], "Ixx": [1]}, "m"), "Did you mean 'Ix'"),
        (lambda: Catalogue(["a"], {"A": [1], "d": [1]}, {"A": "m"}), "unit of length for d"),
    ],
)
def test_bad_input_names_its_cause(make, words):
    with pytest.raises(ValueError, match=words):
        make()
