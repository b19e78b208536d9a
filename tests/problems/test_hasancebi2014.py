import pickle

import numpy as np
import pytest

import structopt as so
from structopt.chapters.hasancebi2014.tables import printed_designs
from structopt.mechanics import storey_drifts
from structopt.problems.braced_frame import building
from structopt.report import Paper

TABLE = Paper("hasancebi2014").table(1)
DESIGNS = printed_designs(TABLE)


def test_the_frame_has_the_printed_members():
    """45 columns, 66 beams and 24 braces; the 12 braced beams are two elements each."""
    frame = building().frame
    counts = np.add.reduceat(np.bincount(frame.group), [0, 4, 7])
    assert counts.tolist() == [45, 66 + 12, 24]
    assert len(frame.group_names) == len(frame.combinations) == 10


@pytest.mark.parametrize("name", DESIGNS)
def test_the_calibrated_geometry_gives_the_printed_weights(name):
    check = so.problems.get("frame_135").evaluate(DESIGNS[name])
    assert check.objective == pytest.approx(TABLE.value("Weight (ton)", name), abs=0.07)
    assert check.feasible == (name != "ESASS")


def test_the_supports_carry_the_loads():
    """Dead: (20 + 20 + 15) × 110 kN and the steel. Live: (12 + 12 + 7) × 110. V = 0.15 dead."""
    model, x = building(), DESIGNS["UEBB-BC"]
    dead, live = 6050 + 9.81 * model.weight(x), 3410
    reactions = model.solve(x).reaction
    total = dict(zip(model.frame.combinations, reactions[..., :3].sum(axis=1), strict=True))
    assert total["1.2D + 1.6L"] == pytest.approx([0, 0, 1.2 * dead + 1.6 * live], abs=1e-6)
    assert total["0.9D + Eey"] == pytest.approx([0, -0.15 * dead, 0.9 * dead], abs=1e-6)
    arms = model.frame.nodes - [10, 5, 0]
    torque = np.cross(arms, reactions[-1, :, :3])[:, 2].sum() + reactions[-1, :, 5].sum()
    assert torque == pytest.approx(-0.15 * dead * 1.0)  # 5 % of 20 m off centre


def test_the_response_keeps_its_regression_values():
    """Level forces in kN, drifts along y and the roof's corner in mm, for the UEBB-BC design."""
    model, x = building(), DESIGNS["UEBB-BC"]
    forces, ratios = model.level_forces(model.shapes.pick(x)["A"]), model.ratios(x)
    assert forces == pytest.approx([0, 214.0, 364.9, 385.8], abs=0.05)
    drifts = ratios["drift"][1::2] * [5000, 3500, 3500] / 400
    assert drifts == pytest.approx([9.691, 8.735, 7.272], abs=5e-4)
    assert 30 * ratios["roof"][1] == pytest.approx(27.33, abs=5e-3)


def test_the_constraints_are_named_in_order():
    problem = so.problems.get("frame_135")
    worst = np.argmax(problem.evaluate(DESIGNS["ESASS"]).constraints)
    assert problem.constraint_names[worst] == "drift of storey 2 along y"


def test_catalogue_order_lists_the_same_shapes_by_depth_and_then_by_weight():
    default, listed = so.problems.get("frame_135"), so.problems.get("frame_135", order="catalogue")
    places = np.repeat(np.arange(283.0)[:, None], 10, axis=1)
    by_area, by_depth = (list(problem.decode(places)[:, 0]) for problem in (default, listed))
    assert by_area == list(building().shapes) and sorted(by_depth) == sorted(by_area)
    assert by_depth[:6] == ["W4X13", "W5X16", "W5X19", "W6X8.5", "W6X9", "W6X12"]
    assert by_depth[by_depth.index("W14X873") + 1] == "W16X26"
    x = DESIGNS["ESASS"]
    assert np.array_equal(listed.evaluate(x).constraints, default.evaluate(x).constraints)
    with pytest.raises(ValueError, match="order"):
        so.problems.get("frame_135", order="depth")


@pytest.mark.parametrize("variant", [("end bays", True), ("short sides", False)])
def test_the_compiled_analysis_gives_the_ratios_of_the_general_solver(variant):
    model = pickle.loads(pickle.dumps(building(*variant)))  # as a worker gets it
    x = np.random.default_rng(0).choice(model.shapes.names, 10)
    weight, constraints = model.analyse(x)
    ratios = model.ratios(x)
    assert weight == model.weight(x)
    assert constraints + 1 == pytest.approx(np.concatenate(list(ratios.values())), abs=1e-9)
    centres = np.flatnonzero((model.frame.nodes[:, :2] == (10, 5)).all(axis=1))
    solution = model.solve(x)
    assert ratios["drift"] == pytest.approx(400 * storey_drifts(solution, centres).ravel())
    roof = solution.displacement[:, model.frame.nodes[:, 2] == 12, :2]
    assert ratios["roof"] == pytest.approx(np.abs(roof).max(axis=(0, 1)) / 0.03)
