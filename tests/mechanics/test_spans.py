"""The checks do not depend on how members are divided, and change gradually with the geometry.

In kN and m.
"""

from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import eigh_tridiagonal

from structopt.mechanics import LRFD, Frame, Load, ModelWarning, w_shapes

pytestmark = pytest.mark.filterwarnings("error")
E, FY = 200e6, 345e3
STRUT = {0: "x y z rz", 1: "x y"}


def shape(name="W12X26"):
    return {key: column.item() for key, column in w_shapes("m").pick(name).items()}


W = shape()


def used(frame, sections=W, **options):
    return np.array(LRFD(frame, FY, **options).check(frame.solve(sections)))


def divided(model, rng, kink=0.0):
    """Cut each member into 2 to 10 unequal pieces, in any order and direction.

    A point load becomes a load on a node. Also return the member that each piece came from.
    """
    nodes, pieces, load = list(np.array(model["nodes"], dtype=float)), [], model["loads"]
    nodal = dict(load.nodal)
    for m, (a, b) in enumerate(model["members"]):
        span, forces = nodes[b] - nodes[a], dict(load.point.get(m, []))
        length = np.linalg.norm(span)
        steps = np.cumsum(rng.uniform(0.2, 1, rng.integers(2, 11)))
        path = [a]
        for distance in sorted([*(length * steps[:-1] / steps[-1]), *forces]):
            nodal[len(nodes)] = forces.get(distance, 0 * span)
            path.append(len(nodes))
            nodes.append(nodes[a] + span * distance / length + kink * rng.uniform(-1, 1, len(span)))
        hinge = model.get("hinges", {}).get(m)
        for i, j in pairwise([*path, b]):
            loose = i == a and hinge in ("start", "both"), j == b and hinge in ("end", "both")
            way = rng.choice([1, -1])
            pieces.append((m, (i, j)[::way], loose[::way]))
    origin, members, loose = zip(*(pieces[i] for i in rng.permutation(len(pieces))), strict=True)
    line = {i: load.line[m] for i, m in enumerate(origin) if m in load.line}
    hinges = {i: "start" if ends[0] else "end" for i, ends in enumerate(loose) if any(ends)}
    changes = {"nodes": nodes, "members": members, "hinges": hinges}
    return model | changes | {"loads": Load(nodal, line, load.self_weight)}, np.array(origin)


def model(nodes, members, supports, load, **more):
    return {"nodes": nodes, "members": members, "supports": supports, "loads": load} | more


BOX = [(x, y, z) for z in (0, 4) for x, y in [(0, 0), (7, 0), (7, 5), (0, 5)]]
MODELS = {
    "strut": model([(0, 0, 0), (0, 0, 6)], [(0, 1)], STRUT, Load({1: (0, 0, -200, 9, 2, 0)})),
    "post": model([(0, 0, 0), (0, 0, 4)], [(0, 1)], {0: "fixed"}, Load({1: (1, 3, -60)}, {}, 77)),
    "cantilever": model([(0, 0, 0), (3, 4, 1)], [(0, 1)], {0: "fixed"}, Load({1: (-9, -9, -5)})),
    "beam bent both ways": model(
        [(0, 0, 0), (8, 0, 0)],
        [(0, 1)],
        {0: "fixed", 1: "y z"},
        Load({1: (-50, 0, 0)}, {0: (0, 0.4, -3)}, 77, {0: [(2.3, (-9, -2, -9)), (5, (0, 1, 4))]}),
    ),
    "beam with an overhang": model(
        [(0, 0), (6, 0), (11, 0), (13, 0)],
        [(0, 1), (1, 2), (2, 3)],
        {0: "pinned", 1: "y", 2: "y"},
        Load({3: (-40, -9)}, {0: (0, -9)}, 77, {1: [(1.7, (0, -30))]}),
    ),
    "gable": model(
        [(0, 0), (0, 4), (5, 5.3), (10, 4), (10, 0)],
        [(0, 1), (1, 2), (2, 3), (4, 3)],
        {0: "pinned", 4: "fixed"},
        Load({1: (6, -90)}, {1: (0, -4), 2: (0, -2)}, 77),
    ),
    "braced box": model(
        BOX,
        [(i, i + 4) for i in range(4)] + [(4, 5), (5, 6), (6, 7), (7, 4), (0, 5)],
        {0: "fixed", 1: "pinned", 2: "fixed", 3: "fixed"},
        Load({5: (-30, 4, -90), 7: (0, 2, -150)}, {4: (0, 0, -6)}, 0, {5: [(2, (1, 0, -20))]}),
        hinges={6: "end", 8: "both"},
    ),
}


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("kink, tolerance", [(0, 1e-6), (2e-4, 0.02)])
def test_dividing_the_members_changes_no_check(name, seed, kink, tolerance):
    whole = Frame(**MODELS[name], modulus=E)
    parts, origin = divided(MODELS[name], np.random.default_rng(seed), kink)
    split = Frame(**parts, modulus=E)
    worst = [used(split)[:, origin == m].max(axis=1) for m in range(len(whole.members))]
    assert np.transpose(worst) == approx(used(whole), rel=tolerance, abs=tolerance / 10)
    assert LRFD(split, FY).lengths(W) == approx(LRFD(whole, FY).lengths(W)[origin], rel=tolerance)


def test_the_plain_rule_agrees_on_a_regular_frame_without_span_loads():
    members = [(i, i + 4) for i in range(4)] + [(4, 5), (5, 6), (6, 7), (7, 4)]
    supports = {0: "fixed", 1: "pinned", 2: "fixed", 3: "fixed"}
    frame = Frame(BOX, members, supports, Load({5: (8, 4, -90), 7: (0, 2, -250)}), E)
    for sway in ("xy", "x", ""):
        assert used(frame, sway=sway) == approx(used(frame, sway=sway, spans=False), rel=1e-5)


def test_a_strut_above_eulers_load_fails_unless_a_brace_holds_it():
    """The strength is 0.85 × 0.877 of Euler's load; a brace along x holds the weak axis."""
    nodes, load = [(0, 0, 0), (0, 0, 6), (0, 0, 3)], Load({1: (0, 0, -400)})
    ratio = 400 / (0.85 * 0.877 * np.pi**2 * E * W["Iy"] / 36)
    for brace, lengths in [({}, [6, 6, 6]), ({2: "y"}, [3, 6, 6]), ({2: "x"}, [6, 3, 3])]:
        frame = Frame(nodes, [(0, 2), (2, 1)], STRUT | brace, load, E)
        assert LRFD(frame, FY, sway="").lengths(W)[0] == approx(lengths)
        assert (used(frame)[0] == approx(ratio)) == (lengths[1] == 6)


def test_a_bracket_neither_braces_nor_restrains_a_column():
    nodes = [(0, 0, 0), (0, 0, 6), (0, 0, 3), (1, 0, 3), (0, 2, 6), (1, 2, 6)]
    members = [(0, 2), (2, 1), (2, 3), (1, 4), (4, 5), (5, 1)]
    lengths = LRFD(Frame(nodes, members, {0: "fixed"}, Load(), E), FY, sway="").lengths(W)
    assert lengths[0] == approx([6 * 5.6**0.5, 6 * 5.6**0.5, 6], rel=1e-5)


def test_the_legs_of_an_a_frame_sway_only_across_its_plane():
    nodes, supports = [(0, 0, 0), (2, 0, 4), (4, 0, 0)], {0: "fixed", 2: "fixed"}
    lengths = LRFD(Frame(nodes, [(0, 1), (1, 2)], supports, Load(), E), FY).lengths(W) / 20**0.5
    assert lengths[:, 0] == approx(1) and (lengths[:, 1] > 1.9).all()
    frame = Frame([(0, 0), (2, 4), (4, 0)], [(0, 1), (1, 2)], {0: "xy", 2: "xy"}, Load(), E)
    assert LRFD(frame, FY).lengths(W) == approx(20**0.5)


def test_stated_lengths_and_braces():
    nodes, load = [(0, 0), (2, 0), (6, 0)], Load({2: (-400, 0)})
    frame = Frame(nodes, [(0, 1), (1, 2)], {0: "xy", 2: "y"}, load, E, groups=["a", "b"])
    assert LRFD(frame, FY, braced=[1]).lengths(W) == approx(np.array([[6, 2, 2], [6, 4, 4]]))
    stated = {"buckling_lengths": {0: 12, "b": (None, 1.5)}, "unbraced_lengths": {1: 3}}
    assert LRFD(frame, FY, **stated).lengths(W) == approx(np.array([[12, 12, 6], [6, 1.5, 3]]))
    assert used(frame, **stated)[0, 0] == approx(4 * used(frame)[0, 0])
    for bad in ({0: -1}, {0: (1, 2, 3)}, {5: 1}, [6, 6]):
        with pytest.raises((ValueError, TypeError), match="buckling_lengths"):
            LRFD(frame, FY, buckling_lengths=bad)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("supports", [STRUT, {0: "fixed"}, {1: "fixed"}])
def test_a_stepped_strut_buckles_at_the_load_that_finite_differences_give(seed, supports):
    """M'' + P M / (E I) = 0, with M = 0 at a pin or a free end and M' = 0 at a fixed one."""
    rng, cells = np.random.default_rng(seed), 600
    cuts = np.sort(rng.choice(np.arange(30, 600, 30), 3, replace=False))
    sections = w_shapes("m").pick(rng.choice(["W8X31", "W12X26", "W14X53", "W12X72"], 4))
    nodes = [(0, 0, z / 100) for z in (0, 600, *cuts)]
    frame = Frame(nodes, [(0, 2), (3, 2), (3, 4), (1, 4)], supports, Load(), E)
    rigidity = E * sections["Iy"][np.searchsorted(cuts, np.arange(cells), side="right")]
    diagonal = np.full(cells, 2.0)
    diagonal[[0, -1]] += [-1 if supports.get(end) == "fixed" else 1 for end in (0, 1)]
    beside = -np.sqrt(rigidity[1:] * rigidity[:-1])
    exact = eigh_tridiagonal(diagonal * rigidity, beside, eigvals_only=True)[0] / 0.01**2
    ours = np.pi**2 * E * sections["Iy"] / LRFD(frame, FY).lengths(sections)[:, 1] ** 2
    assert ours == approx(exact * (1 if supports is STRUT else 4 / 5.6), rel=0.01)  # G = 1, not 0


def test_a_web_that_turns_at_a_splice_does_not_hide_the_weak_axis():
    nodes = [(0, 0, 0), (0, 0, 6), (0, 0, 3)]
    frame = Frame(nodes, [(0, 2), (2, 1)], STRUT, Load(), E, webs={1: (1, 0, 0)})
    weak = LRFD(frame, FY).lengths(W)[:, 1]
    assert weak[0] == approx(weak[1]) and 6 / 2**0.5 < weak[0] < 6


def test_the_peak_moment_between_the_stations_is_found():
    """Under 10 kN/m and a hogging 51.2 kNm, the far reaction is 33.6 and M = 33.6² / 20."""
    load = Load({0: (0, 0, 51.2)}, {0: (0, -10)})
    frame = Frame([(0, 0), (8, 0)], [(0, 1)], {0: "pinned", 1: "y"}, load, E)
    assert used(frame, restrained=[0])[0] == approx(56.448 / (0.9 * FY * W["Zx"]))


@pytest.mark.parametrize("seed", range(6))
def test_the_worst_section_in_biaxial_bending_is_that_of_a_dense_search(seed):
    rng = np.random.default_rng(seed)

    def case():
        points = [(rng.integers(1, 80) / 10, (0, *rng.normal(size=2))) for _ in range(seed % 3)]
        ends = {i: (0, 0, 0, 0, *rng.normal(size=2)) for i in (0, 1)}
        return Load(ends, {0: (0, *rng.normal(size=2))}, 0, {0: points})

    factors = {"one": {"a": 1.2, "b": 1.6}, "two": {"a": 0.9, "b": -1}}
    supports, loads = {0: "x y z rx", 1: "y z"}, {"a": case(), "b": case()}
    frame = Frame([(0, 0, 0), (8, 0, 0)], [(0, 1)], supports, loads, E, combinations=factors)
    moments = np.abs(frame.solve(W).forces(8001)[..., 4:])
    dense = (moments / (0.9 * FY * np.array([1.5 * W["Sy"], W["Zx"]]))).sum(axis=-1).max()
    assert used(frame, restrained=[0])[0] == approx(dense, rel=1e-6)


def leaning(lean, turn):
    lean, turn = np.radians([lean, turn])
    return np.array([np.sin(lean) * np.cos(turn), np.sin(lean) * np.sin(turn), np.cos(lean)])


@pytest.mark.parametrize("seed", range(12))
def test_a_post_above_eulers_load_fails_alike_at_any_lean(seed):
    rng = np.random.default_rng(seed)
    axis = leaning([0, 0.014, rng.uniform(0, 90), 90][seed % 4], rng.uniform(0, 360))
    frame = Frame(
        [0 * axis, 4 * axis], [(0, 1)], {0: "fixed"}, Load({1: -300 * axis}), E, warn=False
    )
    euler = np.pi**2 * E * W["Iy"] / (5.6 * 16)
    assert used(frame)[0] == approx(300 / (0.85 * 0.877 * euler), rel=1e-5)


def assert_continuous(function, low, high):
    """Close in on the largest step: a jump would remain, where a steep slope fades."""
    function = cache(function)
    for points in (16, *[5] * 5):
        grid = np.linspace(low, high, points)
        steps = np.abs(np.diff(np.log([function(x) for x in grid]), axis=0)).max(axis=1)
        low, high = grid[steps.argmax() :][:2]
    assert steps.max() < 0.01


@pytest.mark.parametrize("turn", [0, 37, 90, 180, 250])
def test_a_portal_changes_gradually_as_its_columns_lean(turn):
    def results(lean):
        top, base = 4 * leaning(lean, turn), np.array([9, 0, 0])
        nodes, load = [0 * top, top, top + base, base], Load({1: (5, 2, -80)}, {1: (0, 0, -3)})
        supports = {0: "fixed", 3: "fixed"}
        frame = Frame(nodes, [(0, 1), (1, 2), (3, 2)], supports, load, E, warn=False)
        solution, checks = frame.solve(W), LRFD(frame, FY)
        return [*checks.lengths(W).ravel(), np.linalg.norm(solution.displacement[1, :3])]

    assert results(0.014) == approx(results(0), rel=0.01)
    assert_continuous(results, 0, 85)


def test_a_gable_changes_gradually_as_its_ridge_rises():
    def results(rise):
        nodes = [(0, 0), (0, 4), (5, 4 + rise), (10, 4), (10, 0)]
        return LRFD(Frame(**MODELS["gable"] | {"nodes": nodes}, modulus=E), FY).lengths(W).ravel()

    assert_continuous(results, 0, 20)


def test_a_skew_default_web_is_named_unless_it_is_stated_or_plain():
    def post(lean, turn, **options):
        nodes = [(0, 0, 0), 4 * leaning(lean, turn)]
        return Frame(nodes, [(0, 1)], {0: "fixed"}, Load(), E, **options)

    with pytest.warns(ModelWarning, match="Member 0 leans"):
        post(10, 0)
    post(10, 0, webs={0: (1, 0, 0)})
    assert post(4, 0).axes[0, 1] == approx([0, 1, 0])
    assert post(10, 90).axes[0, 2, 2] == approx(0) == post(21, 50).axes[0, 2, 2]


@pytest.mark.parametrize("crank", [45, 60, 90])
def test_a_cranked_post_buckles_over_its_whole_height(crank):
    tip = (0, 4) + 3 * leaning(crank, 0)[::2]
    frame = Frame([(0, 0), (0, 4), tip], [(0, 1), (1, 2)], {0: "fixed"}, Load(), E)
    assert LRFD(frame, FY).lengths(W)[0, 0] == approx(5.6**0.5 * tip[1], rel=1e-5)


@pytest.mark.parametrize("hinges", [{}, {8: "both"}])
def test_a_brace_buckles_over_its_own_length_in_a_frame_that_sways(hinges):
    narrow = {"nodes": np.multiply(BOX, [0.3, 1, 1]), "hinges": hinges}
    frame = Frame(**MODELS["braced box"] | narrow, modulus=E)
    assert LRFD(frame, FY).lengths(W)[8] == approx(np.hypot(2.1, 4))


def test_a_strut_with_a_loose_hinge_asks_once_for_its_length():
    nodes, supports, load = [(0, 0), (0, 4), (0, 5)], {0: "fixed", 2: "x"}, Load({2: (0, -300)})
    frame = Frame(nodes, [(0, 1), (1, 2)], supports, load, E, hinges={0: "end"})
    checks = LRFD(frame, FY)
    with pytest.warns(ModelWarning, match="strut through member 0 has a hinge"):
        checks.check(frame.solve(W))
    checks.check(frame.solve(W))
    used(frame, buckling_lengths={0: 16, 1: 1})
