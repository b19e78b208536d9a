"""Each check against a calculation worked out in its docstring. Kip and inch; E = 29,000 ksi."""

import numpy as np
import pytest

from structopt.mechanics import LRFD, Frame, Load, storey_drifts, w_shapes
from structopt.mechanics import lrfd_formulas as lrfd

E, G = 29_000.0, 11_200.0


def shape(name):
    return {key: column.item() for key, column in w_shapes("in").pick(name).items()}


def close(value):
    return pytest.approx(value, rel=1e-3)


@pytest.mark.parametrize(
    "strong, weak, expected", [(120, 120, 1226.7), (600, 120, 659.1), (120, 600, 252.4)]
)
def test_compression(strong, weak, expected):
    """W14X90, Fy = 50: A = 26.5, rx = 6.140, ry = 3.696, and λc = 0.013217 K L / r.

    120 / ry gives λc² = 0.18415, Fcr = 0.658^0.18415 × 50 = 46.29, Pn = 1226.7.
    600 / rx gives λc² = 1.6682, Fcr = 24.87, Pn = 659.1.
    600 / ry gives λc² = 4.6037 > 2.25, Fcr = 0.877 × 50 / 4.6037 = 9.525, Pn = 252.4.
    """
    assert lrfd.compression_strength(shape("W14X90"), E, 50, strong, weak) == close(expected)


def test_compression_with_a_slender_web():
    """W16X26, Fy = 50, K L = 36: A = 7.68, ry = 1.1175, λc² = 0.18131, Fcr = 46.35 for Q = 1.

    With f = 0.85 × 46.35, (h/tw) √(f/E) = 56.8 × 0.036857 = 2.0935 > 1.49, so the effective share
    of the web is 1.91 / 2.0935 × (1 − 0.34 / 2.0935) = 0.7642. The web has 56.8 × 0.25² = 3.55 in²,
    so Q = 1 − 0.2358 × 3.55 / 7.68 = 0.8910 and Pn = 7.68 × 0.8910 × 0.658^0.16155 × 50 = 319.8.
    """
    assert lrfd.compression_strength(shape("W16X26"), E, 50, 36, 36) == close(319.8)


@pytest.mark.parametrize(
    "name, changes, expected",
    [
        ("W18X50", {}, (5050, 802.5)),
        ("W14X90", {}, (7678.8, 3642.4)),
        ("W14X90", {"tf": 0.25}, (3397.1, 1481.8)),
    ],
)
def test_plastic_moments_and_flange_buckling(name, changes, expected):
    """Fy = 50, FL = 40: λp = 0.38 √(E/Fy) = 9.152 and λr = 0.83 √(E/FL) = 22.348.

    W18X50 is compact: 50 × 101 = 5050, and 50 × min(16.6, 1.5 × 10.7) = 802.5.
    W14X90 has bf/2tf = 10.211, which is 0.0803 of the way to λr: 7850 − 0.0803 (7850 − 40 × 143)
    = 7679, and 3742.5 − 0.0803 (3742.5 − 50 × 49.9) = 3642.
    With tf = 0.25, bf/2tf = 29 > λr: (22.348 / 29)² = 0.5939 of 5720 and of 2495.
    """
    moments = lrfd.section_moments(shape(name) | changes, E, 50)
    assert np.ravel(moments) == close(expected)


@pytest.mark.parametrize("length, expected", [(60, 5050), (140, 4159), (360, 1350.7)])
def test_lateral_torsional_buckling(length, expected):
    """W18X50, Fy = 50: A = 14.7, Sx = 88.9, Iy = 40.1, J = 1.24, Cw = 3040, ry = 1.6516.

    Mp = 5050, Mr = 40 × 88.9 = 3556, Lp = 70.01; X1 = 1922.7, X2 = 0.012425, Lr = 187.35.
    At 140: 5050 − 1494 × 69.99 / 117.34 = 4159.
    At 360: (π/360) √(E × 40.1 × (13,888 + 6714)) = 1350.7.
    """
    assert lrfd.lateral_buckling_moment(shape("W18X50"), E, G, 50, length) == close(expected)


def test_moment_gradient():
    """Uniform: 1. A parabola: 12.5 / (2.5 + 2.25 + 4 + 2.25). Double curvature: 12.5 / 5.5."""
    moments = [lrfd.moments_along(*case) for case in [(1, 1, 0), (0, 0, 8), (1, -1, 0)]]
    assert moments[1:] == [(0, 0.75, 1, 0.75, 0), (1, 0.5, 0, 0.5, 1)]
    assert [lrfd.moment_gradient(M) for M in moments] == close([1, 1.1364, 2.2727])


def test_amplifier():
    """At P/Pe = 0.5: Cm = 1, 0.8 and 0.2 give 2, 1.6 and 0.4 → 1; a loaded span has Cm = 1."""
    cases = [(4, 4, 0), (2, 4, 0), (4, -4, 0), (4, -4, 1)]
    assert [lrfd.amplifier(0.5, *case) for case in cases] == close([2, 1.6, 1, 2])


@pytest.mark.parametrize("web, expected", [(45.2, 191.7), (65, 174.0), (100, 83.63)])
def test_shear(web, expected):
    """W18X50, Fy = 50: 0.6 × 50 × 18 × 0.355 = 191.7 up to h/tw = 2.45 √(E/Fy) = 59.0.

    At 65 it is 59.0 / 65 of that. Past 3.07 √(E/Fy) = 73.9, at 100, it is 59.0 × 73.9 / 100².
    """
    assert lrfd.shear_strength(shape("W18X50") | {"h/tw": web}, E, 50) == close(expected)


def test_interaction():
    """0.3 + 8/9 × 0.45 = 0.7, and 0.1 / 2 + 0.45 = 0.5."""
    assert [lrfd.interaction(axial, 0.45) for axial in (0.3, 0.1)] == close([0.7, 0.5])


def test_the_sway_factor_is_near_the_root_of_the_alignment_chart():
    """The chart solves (Ga Gb u² − 36) / (6 (Ga + Gb)) = u / tan u for u = π / K."""
    from scipy.optimize import brentq

    def chart(u, Ga, Gb):
        return (Ga * Gb * u**2 - 36) / (6 * (Ga + Gb)) - u / np.tan(u)

    for ends in [(1, 1), (1, 10), (0.2, 3), (10, 10)]:
        exact = np.pi / brentq(chart, 0.1, 3.1, ends)
        assert lrfd.sway_factor(*ends) == pytest.approx(exact, rel=0.025)


@pytest.mark.parametrize(
    "sway, strong, weak", [("y", [1.4703, 2.1183], [1, 1]), ("x", [1, 1], [2.3664, 4.4721])]
)
@pytest.mark.parametrize("spans", [True, False])
def test_effective_lengths_of_a_portal(sway, strong, weak, spans):
    """Columns of 100 carry a beam of 200 along y with the same Ix, so G = 2 at their tops.

    The fixed base has G = 1 and K² = 22.7 / 10.5; the pinned one G = 10 and K² = 87.5 / 19.5.
    Along x no beam helps, so G → ∞ at the top and K² = 1.6 G + 4 = 5.6 and 20.
    """
    nodes = [(0, 0, 0), (0, 200, 0), (0, 0, 100), (0, 200, 100)]
    frame = Frame(nodes, [(0, 2), (1, 3), (2, 3)], {0: "fixed", 1: "pinned"}, Load(), E)
    factors = LRFD(frame, 50, sway=sway, spans=spans).lengths(shape("W14X90")).T / frame.lengths
    assert factors[:2] == close(np.array([[*strong, 1], [*weak, 1]]))


@pytest.mark.parametrize(
    "beam, expected",
    [({"webs": {2: (1, 0, 0)}}, 1.7392), ({"hinges": {2: "end"}}, 1.6468)],
)
@pytest.mark.parametrize("spans", [True, False])
def test_a_beam_laid_flat_or_hinged_restrains_its_column_less(beam, expected, spans):
    """The portal above, at its fixed base, where K² = (5.6 G + 11.5) / (G + 8.5).

    Laid flat, the beam gives G = 2 × 999 / 362 = 5.519. Hinged at its far end, it gives G = 4.
    """
    nodes, members = [(0, 0, 0), (0, 200, 0), (0, 0, 100), (0, 200, 100)], [(0, 2), (1, 3), (2, 3)]
    frame = Frame(nodes, members, {0: "fixed", 1: "pinned"}, Load(), E, **beam)
    lengths = LRFD(frame, 50, sway="y", spans=spans).lengths(shape("W14X90"))
    assert lengths[0, 0] == close(100 * expected)


def member(end, supports, load, section, **options):
    frame = Frame([(0, 0, 0), end], [(0, 1)], supports, load, E, shear_modulus=G)
    return LRFD(frame, 50, **options).check(frame.solve(shape(section)))


@pytest.mark.parametrize("restrained, expected", [([0], 0.3564), ([], 1.1727)])
@pytest.mark.parametrize("spans", [True, False])
def test_a_simply_supported_beam(restrained, expected, spans):
    """W18X50 over 360 under 0.1 kip/in: M = 1620 at midspan and V = 18.

    Restrained: 1620 / (0.9 × 5050) = 0.3564. Free: 1620 / (0.9 × 1.1364 × 1350.7) = 1.1727.
    Shear: 18 / (0.9 × 191.7) = 0.1043.
    """
    supports, load = {0: "x y z rx", 1: "y z"}, Load(line={0: (0, 0, -0.1)})
    found = member((360, 0, 0), supports, load, "W18X50", restrained=restrained, spans=spans)
    assert np.ravel(found) == close([expected, 0.1043])


@pytest.mark.parametrize("load, expected", [((0, 0, -0.1), 0.2376), ((0, 0.1, 0), 1.4953)])
@pytest.mark.parametrize("spans", [True, False])
def test_a_span_load_works_against_the_end_moments_of_a_clamped_beam(load, expected, spans):
    """W18X50 over 360 under 0.1 kip/in: the ends govern with w L² / 12 = 1080; midspan has 540.

    About the strong axis that is 1080 / (0.9 × 5050), and about the weak 1080 / (0.9 × 802.5).
    """
    supports = {0: "fixed", 1: "y z rx ry rz"}
    found = member(
        (360, 0, 0), supports, Load(line={0: load}), "W18X50", restrained=[0], spans=spans
    )
    assert found.interaction == close(expected)


@pytest.mark.parametrize("root", [0, 1])
@pytest.mark.parametrize("spans", [True, False])
def test_shear_is_checked_at_whichever_end_carries_it(root, spans):
    """A W18X50 cantilever of 100 under 0.5 kip/in: 50 / (0.9 × 191.7) at its root, 0 at its tip."""
    found = member(
        (100, 0, 0), {root: "fixed"}, Load(line={0: (0, 0, -0.5)}), "W18X50", spans=spans
    )
    assert found.shear == close(0.2898)


@pytest.mark.parametrize("spans", [True, False])
def test_a_beam_column_in_its_worst_combination(spans):
    """W14X90 of 120, held at both ends (K = 1), under P = 500 and even moments of 1000 and 500.

    p = 500 / (0.85 × 1226.7) = 0.4795. Pe = 19,856 and 7195, so B1 = 1.0258 and 1.0747. The length
    is below Lp = 157. m = (1025.8 / 7679 + 537.3 / 3642) / 0.9 = 0.3124, and p + 8 m / 9 = 0.7572.
    In tension, p = 500 / (0.9 × 50 × 26.5) = 0.4193 and m = 0.2972, which gives 0.6835.
    """
    supports = {0: "x y z rz", 1: "x y"}
    pushed, pulled = (
        Load({0: (0, 0, 0, -1000, 500, 0), 1: (0, 0, P, 1000, -500, 0)}) for P in (-500, 500)
    )
    for loads, expected in (({"a": pulled, "b": pushed}, 0.7572), (pulled, 0.6835)):
        assert member((0, 0, 120), supports, loads, "W14X90", spans=spans).interaction == close(
            expected
        )


@pytest.mark.filterwarnings("ignore:The length of member")
def test_storey_drifts():
    """A cantilever with E I = 1 under a tip load of 6 moves x² (9 − x): 8 at 1 and 54 at 3."""
    nodes, loads = [(0, 0, z) for z in (0, 1, 3)], {"a": Load({2: (-6, 0, 0)}), "b": Load()}
    frame = Frame(nodes, [(0, 1), (1, 2)], {0: "fixed"}, loads, 1.0)
    solution = frame.solve(dict.fromkeys(["A", "Ix", "Iy", "J"], 1.0))
    assert storey_drifts(solution, [0, 1, 2]) == close(np.array([[8, 0], [23, 0]]))
    with pytest.raises(ValueError, match="each higher"):
        storey_drifts(solution, [2, 1])


def test_the_checks_do_not_depend_on_the_units():
    def utilisation(unit, inch, kip):
        load = Load({1: (0.5 * kip, 2 * kip, -20 * kip)})
        frame = Frame(
            [(0, 0, 0), (0, 0, 150 * inch)], [(0, 1)], {0: "fixed"}, load, E * kip / inch**2
        )
        checks = LRFD(frame, 50 * kip / inch**2)
        return np.ravel(checks.check(frame.solve(w_shapes(unit).pick("W21X48"))))

    assert utilisation("mm", 25.4, 4448.2) == pytest.approx(utilisation("in", 1, 1))


@pytest.mark.filterwarnings("ignore:The length of member")
def test_without_a_listed_slenderness_the_web_reaches_from_flange_to_flange():
    """W18X50 with tw = 0.2: h/tw = 16.86 / 0.2 = 84.3, Vn = 108 × 59.0 × 73.9 / 84.3² = 66.30."""
    section = shape("W18X50") | {"tw": 0.2}
    del section["h/tw"]
    frame = Frame([(0, 0, 0), (9, 0, 0)], [(0, 1)], {0: "fixed"}, Load({1: (0, 0, -30)}), E)
    assert LRFD(frame, 50).check(frame.solve(section)).shear == close(30 / (0.9 * 66.30))


def test_bad_input_names_its_cause():
    frame = Frame([(0, 0, 0), (9, 0, 0)], [(0, 1)], {0: "fixed"}, Load(), E)
    with pytest.raises(ValueError, match="same unit"):
        LRFD(frame, 250e3)
    with pytest.raises(ValueError, match="need the sections' Sx"):
        LRFD(frame, 50).check(frame.solve(dict.fromkeys(["A", "Ix", "Iy", "J"], 1.0)))


# Published examples, to their three digits. AISC's Design Examples follow later editions, and are
# second-hand: from the tests of XC (A. Ortega, L. C. Pérez Tato) or Bentley's STAAD.Pro manual.


def published(value):
    return pytest.approx(value, rel=2e-3)


@pytest.mark.parametrize(
    "name, Fy, length, phi, expected",
    [("W14X74", 36, 240, 0.85, 408), ("W14X132", 50, 360, 0.9, 893)],
    ids=["cnx.org module m10711", "AISC E.1A, from XC"],
)
def test_published_columns(name, Fy, length, phi, expected):
    assert phi * lrfd.compression_strength(shape(name), E, Fy, length, length) == published(
        expected
    )


def test_a_published_column_with_a_slender_web():
    """AISC E.2, from STAAD.Pro: flanges of 8 by 1, a web of 15 by 1/4. A stocky web gives more."""
    column = {"A": 19.75, "Ix": 1095.65, "Iy": 85.35, "h/tw": 60, "tw": 0.25}
    assert 0.9 * lrfd.compression_strength(column, E, 50, 180, 180) == published(508)
    assert 0.9 * lrfd.compression_strength(column | {"h/tw": 30}, E, 50, 180, 180) > 513


def test_a_published_beam_that_buckles_elastically():
    """AISC F.1-3B, from XC: half of a uniformly loaded span of 35 ft."""
    uniform = lrfd.lateral_buckling_moment(shape("W18X50"), E, G, 50, 210)
    assert lrfd.moment_gradient(lrfd.moments_along(0, 1, 2)) * uniform / 12 == published(320)


def test_a_published_beam_that_buckles_inelastically_needs_its_own_residual_stress(monkeypatch):
    """AISC F.1-2B, from STAAD.Pro: the middle third of that span, with FL = 0.7 Fy = 35 ksi.

    The example rounds the length to 11.7 ft and Cb to 1.01, and so do we.
    """
    beam = shape("W18X50"), E, G, 50, 11.7 * 12
    assert lrfd.moment_gradient(lrfd.moments_along(1, 1, 1)) == pytest.approx(1.01, abs=0.005)
    assert 1.01 * lrfd.lateral_buckling_moment(*beam) / 12 == close(349.6)
    monkeypatch.setattr(lrfd, "RESIDUAL_STRAIN", 15 / E)
    assert 1.01 * lrfd.lateral_buckling_moment(*beam) / 12 == published(338.5)


def test_a_published_beam_with_a_noncompact_flange():
    """AISC F.3, from STAAD.Pro."""
    assert 0.9 * lrfd.section_moments(shape("W21X48"), E, 50)[0] / 12 == published(397.7)


def test_a_published_beam_bent_about_its_weak_axis_needs_its_own_cap():
    """AISC F.5, from STAAD.Pro, caps Zy at 1.6 Sy where we cap it at 1.5 Sy."""
    ours = shape("W12X58")
    theirs = ours | {"Sy": ours["Sy"] * 1.6 / 1.5}
    found = [0.9 * lrfd.section_moments(s, E, 50)[1] / 12 for s in (ours, theirs)]
    assert found == close([120.4, 121.9])


def test_a_published_web_in_shear():
    """AISC G.1A, from XC and STAAD.Pro."""
    assert lrfd.shear_strength(shape("W24X62"), E, 50) == published(306)
