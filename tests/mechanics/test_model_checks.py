"""Doubtful models are solved with a warning that names the place; sound ones with none."""

import pickle
import warnings

import numpy as np
import pytest

import structopt as so
from structopt.mechanics import LRFD, Frame, Load, ModelWarning, Truss, w_shapes
from structopt.problems import course, ten_bar, unseen
from structopt.problems.braced_frame import building

pytestmark = pytest.mark.filterwarnings("error")
PORTAL, SIDES = [(0, 0), (0, 4), (8, 4), (8, 0)], [(0, 1), (1, 2), (2, 3)]


@pytest.mark.parametrize("kind", [Frame, Truss])
@pytest.mark.parametrize("scale, space", [(1, False), (1000, True)])
@pytest.mark.parametrize(
    "nodes, members, words",
    [
        ([(4, 4)], [(0, 4)], "Node 4 lies on member 1"),
        ([(3, 3.99)], [(4, 0)], "Node 4 lies on member 1"),
        ([(3, 4.01)], [(4, 0)], "Node 4 lies on member 1"),
        ([(8, 4)], [(0, 4)], "Node 2 and node 4 coincide"),
        ([(8.002, 4.001)], [(0, 4)], "Node 2 and node 4 coincide"),
        ([(5, 6)], [(0, 4)], "Member 1 crosses member 3"),
        ([(0, 7)], [(0, 4)], "Node 1 lies on member 3"),
        ([], [(2, 1)], "Member 1 and member 3 join the same two nodes"),
        ([(20, 0), (20, 3)], [(4, 5)], "No chain of members leads from node 4 to node 0"),
        ([(20, 0)], [], "from node 4"),
    ],
)
def test_doubtful_geometry_is_named(kind, scale, space, nodes, members, words):
    points = scale * np.array(PORTAL + nodes) @ ([[0.6, 0.8, 0], [0, 0, 1]] if space else np.eye(2))
    with pytest.warns(ModelWarning, match=words) as caught:
        kind(points, SIDES + members, {0: "fixed", 3: "fixed"}, Load(), 1)
    assert [warning.filename for warning in caught] == [__file__]
    kind(points, SIDES + members, {0: "fixed", 3: "fixed"}, Load(), 1, warn=False)


@pytest.mark.parametrize("kink", [0, 0.01])
def test_a_truss_bar_split_at_a_bare_node_is_named(kink):
    nodes, bars = [(0, 0), (8, 0), (4, 3), (3, kink)], [(0, 3), (3, 1), (0, 2), (1, 2)]
    with pytest.warns(ModelWarning, match="Node 3 joins only two bars"):
        Truss(nodes, bars, {0: "xy", 1: "xy"}, {}, 1)
    Truss(nodes, [*bars, (2, 3)], {0: "xy", 1: "xy"}, {}, 1)


def test_cross_bracing_and_the_books_structures_are_sound():
    for truss in ten_bar.TRUSS, unseen.mast().truss, unseen.bridge().truss, course.lattice_block(3):
        held = dict.fromkeys(np.flatnonzero(truss.held.any(axis=1)), "pinned")
        Truss(truss.nodes, truss.members, held, {}, 1)
    frame = building().frame
    Frame(frame.nodes, frame.members, {0: "fixed"}, Load(), 1)


@pytest.mark.parametrize("name", ["six_storey_frame", "twenty_storey_frame"])
@pytest.mark.parametrize("share", [0, 1])
def test_the_extreme_designs_of_the_storey_frames_are_sound(name, share):
    problem = so.problems.builder(name)()
    assert problem.evaluate_at(problem.upper if share else problem.lower).feasible == share


def test_nodes_may_be_named_by_their_place_in_a_grid():
    nodes = {(bay, storey): (8 * bay, 4 * storey) for bay in (0, 1) for storey in (0, 1)}
    members = [((0, 0), (0, 1)), ((0, 1), (1, 1)), ((1, 1), (1, 0))]
    frame = Frame(nodes, members, {(0, 0): "fixed", (1, 0): "fixed"}, Load({(0, 1): (9, 0)}), 1)
    assert frame.members.tolist() == [[0, 1], [1, 3], [3, 2]]


PER_METRE = {"m": 1, "cm": 100, "mm": 1000, "in": 1 / 0.0254}


def portal(unit="m", modulus=200e6):
    k, supports = PER_METRE[unit], {0: "fixed", 3: "fixed"}
    return Frame(k * np.array(PORTAL), SIDES, supports, Load({1: (20, -50)}), modulus / k**2)


@pytest.mark.parametrize("section", ["W8X10", "W12X26", "W14X90", "W24X76"])
@pytest.mark.parametrize("unit", ["in", "cm", "mm"])
def test_sections_in_another_unit_are_noticed_once(unit, section):
    for model, catalogue, words in [("m", unit, "less than"), (unit, "m", "over")]:
        frame = portal(model)
        frame.solve(w_shapes(model).pick([section] * 3))
        with pytest.warns(ModelWarning, match=f"length of member . is {words}"):
            frame.solve(w_shapes(catalogue).pick([section] * 3))
        frame.solve(w_shapes(catalogue).pick([section] * 3))


@pytest.mark.parametrize("scale, area, words", [(1, 4.4, "less than"), (1000, 4.4e-4, "over")])
def test_the_areas_of_a_truss_in_another_unit_are_noticed(scale, area, words):
    nodes = scale * np.array([(0, 0), (8, 0), (4, 3)])
    with pytest.warns(ModelWarning, match=f"length of member . is {words}"):
        Truss(nodes, [(0, 2), (1, 2)], {0: "xy", 1: "xy"}, {}, 1).solve(area)


def test_stresses_in_another_unit_are_noticed():
    sections = w_shapes("m").pick(["W12X26"] * 3)
    for modulus in (200, 200e3, 200e9):
        with pytest.warns(ModelWarning, match="strain in member"):
            portal(modulus=modulus).solve(sections)
    for yield_stress in (345, 50, 345e6):
        with pytest.raises(ValueError, match="same unit"):
            LRFD(portal(), yield_stress)


def test_a_model_that_is_rebuilt_for_each_analysis_warns_once():
    with warnings.catch_warnings(record=True, action="default") as caught:
        for x in np.linspace(2, 6, 20):
            Frame([*PORTAL, (x, 4)], [*SIDES, (0, 4)], {0: "fixed"}, Load(), 1)
    assert len(caught) == 1


def test_checking_a_model_does_not_change_what_a_store_knows_it_by():
    frame = portal()
    checks = LRFD(frame, 345e3)
    pickles = set()
    for name in ("W8X10", "W14X730"):
        checks.check(frame.solve(w_shapes("m").pick([name] * 3)))
        pickles.add(pickle.dumps(checks))
    assert len(pickles) == 1
