"""The six problems.

The weights, stresses, sways and optima are regression values: they show that a model has not
changed, not that it is right.
"""

import numpy as np
import pytest

import structopt as so
from structopt.core.problem_kinds import analyse_outputs, constraints_from
from structopt.mechanics.allowable_stress import amplification, i_section
from structopt.problems.storey_frames import sections

OPTIMA = {
    "connecting_rod_4": 330.1,
    "connecting_rod_9": 305.5,
    "square_plate_5": 279.9,
    "square_plate_10": 277.8,
}
SIX = [350, 600, 500, 500, 300, 375, 300, 300, 300, 450]
TWENTY = [500, 300, 375, 700, 350, 275, 350, 425, 550, 150, 125, 525]
TWENTY += [125, 425, 175, 300, 100, 325, 150, 150, 100, 150]


def ratios(name, x, **options):
    check = so.problems.get(name, **options).evaluate(x)
    return check.objective, check.constraints + 1


@pytest.mark.parametrize(
    "name, counts, unknowns, wind, gravity",
    [
        ("six_storey_frame", [15, 6, 12, 18, 12], 180, 1635.0, 9239.7),
        (
            "twenty_storey_frame",
            [98, 42, 98, 42, 84, 36, 75, 75, 75, 75, 320],
            2400,
            1997.8,
            61572.6,
        ),
    ],
)
def test_frames_have_the_printed_counts_and_balance_their_loads(
    name, counts, unknowns, wind, gravity
):
    frame = so.problems.get(name).frame
    assert np.bincount(frame.group).tolist() == counts
    assert (~frame.held).sum() == unknowns
    reaction = frame.solve(sections(np.full(2 * len(counts), 500.0))).reaction
    assert reaction[:, :3].sum(axis=0) / 1e3 == pytest.approx([0, -wind, gravity], abs=0.05)


def test_six_storey_reference_designs():
    weight, q = ratios("six_storey_frame", SIX)
    assert (round(weight, 2), round(q[:-1].max(), 3)) == (801.45, 0.991)
    weight, q = ratios("six_storey_frame", [500] * 10)
    assert (round(weight, 2), round(q[-1], 4)) == (1366.26, 0.2056)
    assert q[:-1].round(3).tolist() == [0.892, 0.916, 0.394, 0.200, 0.587]


def test_twenty_storey_reference_designs():
    weight, q = ratios("twenty_storey_frame", TWENTY)
    assert (round(weight, 2), round(q[:-1].max(), 3), round(q[-1], 3)) == (5349.04, 0.999, 0.642)
    weight, q = ratios("twenty_storey_frame", [500] * 22)
    assert (round(weight, 2), round(q.max(), 3), q.argmax()) == (23340.33, 0.753, 1)


@pytest.mark.parametrize(
    "name, size, sway", [("six_storey_frame", 10, 46.21), ("twenty_storey_frame", 22, 41.25)]
)
def test_sway_of_the_uniform_frames(name, size, sway):
    solution = so.problems.get(name).frame.solve(sections(np.full(size, 500.0)))
    assert round(solution.displacement[:, 1].max(), 2) == sway


@pytest.mark.parametrize("refitted", [False, True])
def test_the_symmetric_half_of_the_taller_frame_answers_as_the_whole(refitted):
    frame = so.problems.get("twenty_storey_frame", refitted=refitted).frame
    half, design = frame._folded(), sections(np.random.default_rng(0).uniform(150, 600, 22))
    assert half.stiffness_band(design).shape[1] == 1200
    for name in ("displacement", "end_forces"):
        ours, whole = (getattr(model.solve(design), name) for model in (half, frame))
        assert np.abs(ours - whole).max() < 1e-8 * np.abs(whole).max()


def test_an_i_section_without_a_gap_is_a_rectangle():
    section = i_section(2.0, 6.0, 1.0, 2.0)
    assert [section[key] for key in ("A", "Ix", "Iy", "Sx", "Sy")] == [12, 36, 4, 12, 4]


def test_bending_is_amplified_only_above_the_threshold():
    euler = 12 * np.pi**2 * 200_000 / (23 * 100**2)
    found = amplification(np.array([22.0, euler / 2, 2 * euler]), 100, 200_000, 250)
    assert found == pytest.approx([1, 1.7, 42.5])


def test_the_printed_modulus_rejects_the_reference_design():
    weight, q = ratios("six_storey_frame", SIX, section_modulus="printed")
    assert round(weight, 2) == 801.45 and q.max() > 1.5


@pytest.mark.parametrize("name", ["six_storey_frame", "square_plate_5"])
def test_outputs_are_counted_and_give_the_constraints_back(name):
    problem = so.problems.get(name)
    run = so.Run(problem, 0, 3)
    points = run.sample(3)
    outputs = np.array([analyse_outputs(run, z)[1] for z in points])
    assert (run.n_analyses, outputs.shape[1]) == (3, 12 if "frame" in name else 8)  # as printed
    exact = np.array([problem.evaluate_at(z).constraints for z in points])
    assert constraints_from(problem, points, outputs) == pytest.approx(exact)


@pytest.mark.parametrize(
    "name, elements, volume, stress",
    [
        ("connecting_rod_4", 470, 483.5, "887"),
        ("connecting_rod_9", 470, 489.3, "886"),
        ("square_plate_5", 180, 355.9, "4.13"),
    ],
)
def test_initial_shapes(name, elements, volume, stress):
    problem = so.problems.get(name)
    found, q = ratios(name, problem.start)
    assert len(problem.mesh.elements) == elements
    assert (round(found, 1), f"{q[0] * problem.limit:.3g}") == (volume, stress)


def test_loads_and_volume_match_their_integrals():
    rod, plate = so.problems.get("connecting_rod_4"), so.problems.get("square_plate_10")
    assert rod.loads.sum(axis=0) == pytest.approx(3200 * np.array([2 / np.pi, 1 - 2 / np.pi]), 1e-5)
    assert plate.loads.sum(axis=0) == pytest.approx([0.65 * 26.5] * 2)
    assert plate.cost(plate.start) == pytest.approx(26.5**2 - np.pi * 21**2 / 4)


def test_an_edge_that_crosses_the_axis_is_an_infeasible_design():
    check = so.problems.get("connecting_rod_4").evaluate([12, 12, 2, 1.5])
    assert not check.feasible and "folds" in check.failure


@pytest.mark.parametrize("name", OPTIMA)
def test_sqp_finds_the_reference_optimum(name):
    problem = so.problems.get(name, pointwise=True)
    result = so.minimize(
        problem, "slsqp", start=problem.start, gradients="semi-analytical", tolerance=1e-7
    )
    assert result.objective == pytest.approx(OPTIMA[name], rel=1e-3)
    assert so.problems.get(name).evaluate(result.x).feasible
    assert result.n_analyses < result.details["sensitivities"] / 3


@pytest.mark.parametrize("name", OPTIMA)
def test_semi_analytical_and_global_differences_agree(name):
    problem = so.problems.get(name, pointwise=True)
    x = problem.start - 0.1 * np.random.default_rng(0).random(len(problem.start))
    here = np.append(*problem.analyse(x))
    for moved in x + 1e-6 * np.eye(len(x)):
        quick = (np.append(*problem.nearby(x, moved)) - here) / 1e-6
        slow = (np.append(*problem.analyse(moved)) - here) / 1e-6
        assert quick == pytest.approx(slow, abs=1e-3 * np.abs(slow[1:]).max())


@pytest.mark.parametrize(
    "make, words",
    [
        (lambda: so.problems.get("square_plate_5", refine=0), "refine must be at least 1"),
        (lambda: so.problems.get("connecting_rod_9", pointwise="no"), "True or False"),
        (lambda: so.problems.get("frame_135", hinged="no"), "hinged must be True or False"),
        (lambda: so.problems.get("square_plate_5", refine=[2]), "refine must be one value"),
        (lambda: so.problems.get("six_storey_frame", section_modulus="print"), "mean 'printed'"),
        (lambda: so.methods.SLSQP(gradients="adjoint"), "kind of gradients"),
        (
            lambda: so.minimize(so.problems.get("spring"), "slsqp", gradients="semi-analytical"),
            "offers no semi-analytical",
        ),
    ],
)
def test_bad_options_name_their_cause(make, words):
    with pytest.raises((ValueError, TypeError), match=words):
        make()


PAPER = {"section_modulus": "printed", "outputs": "largest", "refitted": True}


@pytest.mark.parametrize("name", OPTIMA)
def test_narrow_bounds_hold_a_quarter_of_the_range_round_the_optimum(name):
    wide, narrow = so.problems.get(name), so.problems.get(name, narrow=0.25)
    share = (narrow.upper - narrow.lower) / (wide.upper - wide.lower)
    assert ((share > 0.2) & (share < 0.25 + 1e-12)).all() and (narrow.upper <= wide.upper).all()
    middle = (narrow.lower + narrow.upper) / 2
    assert narrow.evaluate(middle).objective == wide.evaluate(middle).objective
    assert narrow.cost(middle) == pytest.approx(OPTIMA[name], rel=0.01)
    assert narrow.evaluate(narrow.start).feasible


@pytest.mark.parametrize("axial", [0.5e6, 3.1e6])
def test_the_largest_forces_are_checked_by_equations_3_and_4(axial):
    """Group 5 holds beams of 7,320 mm. Its axial stress is below 0.15 Fa, and then above."""
    frame, x = so.problems.get("six_storey_frame", **PAPER), np.full(10, 500.0)
    area, inertia = 2 * 500 * 40 + 420 * 25, (500**4 - 475 * 420**3) / 12
    stress, euler = axial / area, 12 * np.pi**2 * 2e5 / 23 / (7320**2 * area / inertia)
    factor = 1.0 if stress / 150 <= 0.15 else 0.85 / (1 - stress / euler)
    q = stress / 150 + factor * 2e8 / (0.256 * area**1.5) / 165
    found = frame.constraints(x, np.array([0, 27.45, *[axial] * 5, *[2e8] * 5]))
    assert found[-2:] + 1 == pytest.approx([q, 0.5])


def test_the_outputs_are_each_group_s_largest_force_and_moment():
    problem, x = so.problems.get("six_storey_frame", **PAPER), np.array(SIX, dtype=float)
    forces, outputs = np.abs(problem.frame.solve(sections(x)).end_forces), problem.outputs(x)
    for group in range(5):
        own = forces[problem.frame.group == group]
        assert outputs[2 + group] == pytest.approx(own[..., 0].max())
        assert outputs[7 + group] == max(own[..., 4].max(), own[..., 5].max())


@pytest.mark.parametrize(
    "name, members, unknowns, printed",
    [("six_storey_frame", 63, 180, 867), ("twenty_storey_frame", 1020, 2400, 5430)],
)
def test_a_refitted_frame_is_narrowed_round_a_fully_stressed_design(
    name, members, unknowns, printed
):
    wide, narrow = so.problems.get(name, **PAPER), so.problems.get(name, **PAPER, narrow=0.25)
    assert (len(wide.frame.members), (~wide.frame.held).sum()) == (members, unknowns)
    low, high = wide.decode(wide.lower), wide.decode(wide.upper)
    x = wide.stress_ratio_design(low, high)
    q = 1 + wide.constraints(x, wide.outputs(x))[:-1]
    assert q[:-1] == pytest.approx(1, abs=0.02) and q[-1] < 1  # the cross beams are at their least
    assert wide.cost(x) == pytest.approx(printed, rel=0.05)
    for ends, sign in ((narrow.lower, -1), (narrow.upper, 1)):
        wanted = np.clip(x + sign * (high - low) / 8, low, high)
        assert np.abs(narrow.decode(ends) - wanted).max() <= 12.5
    assert (wide.setup_analyses, narrow.setup_analyses) == (0, 12)


@pytest.mark.parametrize(
    "name, options, words",
    [
        ("six_storey_frame", {"outputs": "largest"}, "needs the printed modulus"),
        ("six_storey_frame", {"narrow": 0}, "narrow"),
        ("square_plate_5", {"narrow": -1}, "narrow"),
    ],
)
def test_bad_readings_name_their_cause(name, options, words):
    with pytest.raises(ValueError, match=words):
        so.problems.get(name, **options)
