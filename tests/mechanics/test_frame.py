"""The frame solver against textbook answers, an independent solver and equilibrium."""

import numpy as np
import pytest

import structopt as so
from structopt.mechanics import Frame, Load, MechanismError
from structopt.mechanics.compiled_frame import CompiledFrame

pytestmark = pytest.mark.filterwarnings("ignore::structopt.mechanics.ModelWarning")  # unit sizes
UNIT = {"A": 1.0, "Ix": 2.0, "Iy": 0.5, "J": 0.3}
LINE = [(0, 0, 0), (4, 0, 0), (8, 0, 0)]


def test_plane_frame_matches_logan_problem_5_30():
    """Kip and inch: a fixed gable frame with 30 kip down on both upper corners."""
    points = [(0, 0), (0, 360), (180, 480), (420, 480), (600, 360), (600, 0)]
    frame = Frame(
        [(x, 0, z) for x, z in points],
        [(i, i + 1) for i in range(5)],
        {0: "fixed", 5: "fixed"},
        Load({2: (0, 0, -30), 3: (0, 0, -30)}),
        30_000,
        webs={0: (1, 0, 0), 4: (1, 0, 0)},
    )
    reaction = frame.solve({"A": 12, "Ix": 200, "Iy": 7, "J": 3}).reaction[0]
    assert reaction == pytest.approx([11.6877, 0, 30, 0, 1810.0745, 0], abs=5e-5)


def test_space_frame_matches_logan_example_5_8():
    nodes = [(0, 0, 0), (-100, 0, 0), (0, 0, -100), (0, -100, 0)]
    supports, load = dict.fromkeys([1, 2, 3], "fixed"), Load({0: (0, -50, 0, -1000, 0, 0)})
    frame = Frame(nodes, [(1, 0), (2, 0), (3, 0)], supports, load, 30_000, shear_modulus=10_000)
    moved = frame.solve({"A": 10, "Ix": 100, "Iy": 100, "J": 50}).displacement[0]
    expected = [7.098e-5, -1.400e-2, -2.352e-3, -3.996e-3, 1.780e-5, -1.033e-4]
    assert moved == pytest.approx(expected, rel=5e-4)


def test_signs_follow_the_local_axes():
    """A cantilever along x has y up and z along -y; the tip load passes through every cut."""
    frame = Frame(LINE[:2], [(0, 1)], {0: "fixed"}, Load({1: (1, 2, -3, 5, 0, 0)}), 1.0)
    assert frame.axes[0].tolist() == [[1, 0, 0], [0, 0, 1], [0, -1, 0]]
    assert frame.solve(UNIT).end_forces[0, 0] == pytest.approx([1, -3, -2, 5, 8, -12])


@pytest.mark.parametrize(
    "hinges, forces, moments",
    [
        ({}, [1 / 2, 1 / 2], [1 / 12, 1 / 12]),
        ({0: "end"}, [5 / 8, 3 / 8], [1 / 8, 0]),
        ({0: "start"}, [3 / 8, 5 / 8], [0, 1 / 8]),
    ],
)
def test_a_clamped_or_propped_beam_has_the_textbook_reactions(hinges, forces, moments):
    """In units of w L and w L², with L = 4, and w = 2 along y and 3 along z."""
    supports, load = {0: "fixed", 1: "y z rx ry rz"}, Load(line={0: (0, -2, -3)})
    reaction = Frame(LINE[:2], [(0, 1)], supports, load, 1.0, hinges=hinges).solve(UNIT).reaction
    assert reaction[:, 1:3] == pytest.approx(4 * np.outer(forces, [2, 3]))
    assert np.abs(reaction[:, 4:]) == pytest.approx(16 * np.outer(moments, [3, 2]))


def random_model(seed):
    """A skewed two-storey frame with turned webs, hinges of each kind and every kind of load."""
    rng = np.random.default_rng(seed)
    corners = [(0, 0), (5, 0), (5, 4), (0, 4)]
    nodes = np.array([(x, y, 3.0 * z) for z in range(3) for x, y in corners])
    nodes[:, :2] += rng.uniform(-0.6, 0.6, (12, 2))
    members = [(i, i + 4) for i in range(8)]
    members += [(z + i, z + (i + 1) % 4) for z in (4, 8) for i in range(4)]
    members += [(0, 5), (6, 11), (3, 4)]
    points = {m: [(rng.uniform(0.1, 2.9), rng.normal(size=3)) for _ in "ab"] for m in range(7, 19)}
    model = {
        "nodes": nodes,
        "members": members,
        "supports": {0: "fixed", 1: "pinned", 2: "fixed", 3: "z rx ry"},
        "loads": {
            "a": Load(rng.normal(size=(12, 6)), self_weight=7.0),
            "b": Load(line=rng.normal(size=(19, 3)), point=points),
        },
        "modulus": 2e5,
        "webs": rng.normal(size=(19, 3)),
        "hinges": {16: "both", 17: "start", 18: "end", 9: "end"},
        "combinations": {"one": {"a": 1.2, "b": -0.7}, "two": {"b": 1.5}},
    }
    sizes = {"A": 1e-1, "Ix": 3e-3, "Iy": 1e-3, "J": 5e-4}
    return model, {key: size * rng.uniform(0.5, 2, 19) for key, size in sizes.items()}


def pynite_model(model, sections):
    """Build the same model in PyNite, from the description alone."""
    other = pytest.importorskip("Pynite").FEModel3D()
    other.add_material("steel", model["modulus"], model["modulus"] / 2.6, 0.3, 1.0)
    for i, (point, load) in enumerate(zip(model["nodes"], model["loads"]["a"].nodal, strict=True)):
        other.add_node(f"n{i}", *point)
        for direction, value in zip(["FX", "FY", "FZ", "MX", "MY", "MZ"], load, strict=True):
            other.add_node_load(f"n{i}", direction, value, "a")
    for i, held in enumerate(["111111", "111000", "111111", "001110"]):
        other.def_support(f"n{i}", *(flag == "1" for flag in held))
    for m, (i, j) in enumerate(model["members"]):
        name, web = f"m{m}", model["webs"][m]
        other.add_section(name, *(sections[key][m] for key in ("A", "Iy", "Ix", "J")))
        other.add_member(name, f"n{i}", f"n{j}", "steel", name)
        _, y, z = other.members[name].T()[:3, :3]
        other.members[name].rotation = np.degrees(np.arctan2(web @ z, web @ y))
        start, end = (model["hinges"].get(m) in (side, "both") for side in ("start", "end"))
        other.def_releases(name, Rxi=start or end, Ryi=start, Rzi=start, Ryj=end, Rzj=end)
        weight = -model["loads"]["a"].self_weight * sections["A"][m]
        other.add_member_dist_load(name, "FZ", weight, weight, case="a")
        for direction, value in zip(["FX", "FY", "FZ"], model["loads"]["b"].line[m], strict=True):
            other.add_member_dist_load(name, direction, value, value, case="b")
        for distance, force in model["loads"]["b"].point.get(m, []):
            for direction, value in zip(["FX", "FY", "FZ"], force, strict=True):
                other.add_member_pt_load(name, direction, value, distance, case="b")
    for name, factors in model["combinations"].items():
        other.add_load_combo(name, factors)
    other.analyze_linear(check_stability=False)
    return other


def assert_close(ours, theirs):
    assert np.abs(ours - np.reshape(theirs, ours.shape)).max() <= 1e-8 * np.abs(ours).max()


@pytest.mark.parametrize("seed", range(5))
def test_random_frames_agree_with_pynite(seed):
    model, sections = random_model(seed)
    ours, other = Frame(**model).solve(sections), pynite_model(model, sections)
    for c, name in enumerate(model["combinations"]):
        members = other.members.values()
        assert_close(ours.displacement[c], other.D(name))
        assert_close(ours.end_forces[c] * [[-1], [1]], [member.f(name) for member in members])
        sag = [member.deflection("dy", member.L() / 4, name) for member in members]
        assert_close((ours.deflection()[c, :, 1] * ours.frame.axes[:, 1]).sum(axis=1), sag)
        for k, force, way in [(1, "shear", "Fy"), (4, "moment", "My"), (5, "moment", "Mz")]:
            inside = [getattr(m, force)(way, m.L() / 4, name) for m in members]
            assert_close(np.abs(ours.forces()[c, :, 1, k]), np.abs(inside))
        for k, way in [(4, "My"), (5, "Mz")]:
            peaks = [max(m.max_moment(way, name), -m.min_moment(way, name)) for m in members]
            assert_close(ours.peak_forces()[c, :, k], peaks)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("floors", [[], [[4, 5, 6, 7], [11, 8, 9]]])
def test_reactions_balance_the_loads(seed, floors):
    model, sections = random_model(seed)
    frame, loads = Frame(**model, floors=floors), model["loads"]
    nodal = 1.2 * loads["a"].nodal + frame.solve(sections).reaction[0]
    line = -0.7 * loads["b"].line + 1.2 * np.outer(sections["A"], [0, 0, -7.0])
    forces = np.vstack([nodal[:, :3], line * frame.lengths[:, None]])
    points = np.vstack([frame.nodes, frame.nodes[frame.members].mean(axis=1)])
    for m, listed in loads["b"].point.items():
        for distance, force in listed:
            forces = np.vstack([forces, -0.7 * force])
            points = np.vstack(
                [points, frame.nodes[frame.members[m, 0]] + distance * frame.axes[m, 0]]
            )
    moment = np.cross(points, forces).sum(axis=0) + nodal[:, 3:].sum(axis=0)
    assert [*forces.sum(axis=0), *moment] == pytest.approx(np.zeros(6), abs=1e-8)


def test_forces_and_deflection_inside_a_member_equal_those_at_a_node_put_there():
    def solve(points):
        members = [(i, i + 1) for i in range(len(points) - 1)]
        load = Load(line=np.tile([1.0, 2.0, -3.0], (len(members), 1)))
        supports = {0: "fixed", len(members): "pinned"}
        return Frame(np.outer(points, [3, 2, 1]), members, supports, load, 50.0).solve(UNIT)

    whole, split = solve([0, 1]), solve([0, 0.25, 1])
    assert whole.forces(5)[0, 1] == pytest.approx(split.end_forces[1, 0])
    assert whole.deflection(5)[0, 1] == pytest.approx(split.displacement[1, :3])


def test_a_rigid_floor_shares_a_force_and_a_torque_among_its_columns():
    """Four cantilevers at (±3, ±2), hinged to nothing but the floor: k = 3 E I / h³ each."""
    nodes = [(x, y, z) for z in (0, 2) for x in (-3, 3) for y in (-2, 2)]
    members, supports = [(i, i + 4) for i in range(4)], dict.fromkeys(range(4), "fixed")
    frame = Frame(nodes, members, supports, Load({7: (0, 10, 0)}), 260, floors=[[4, 5, 6, 7]])
    along_y, along_x = 3 * 260 * np.array([UNIT["Ix"], UNIT["Iy"]]) / 8
    turn = 10 * 3 / (4 * (along_y * 9 + along_x * 4 + 100 * UNIT["J"] / 2))
    expected = [-2 * turn, 10 / (4 * along_y) + 3 * turn, turn]
    assert frame.solve(UNIT).displacement[7, [0, 1, 5]] == pytest.approx(expected)


def test_loads_added_to_a_case_take_its_factors():
    model, sections = random_model(0)
    expected, nodal = Frame(**model).solve(sections), model["loads"]["a"].nodal
    model["loads"]["a"] = Load(self_weight=7.0)
    added = Frame(**model).solve(sections, loads={"a": nodal})
    assert_close(added.end_forces, expected.end_forces)
    assert_close(added.reaction, expected.reaction)


def test_the_order_of_the_nodes_changes_neither_the_band_nor_the_answer():
    grid = np.array([(x, y, z) for z in range(9) for y in range(3) for x in range(4)])
    pairs = np.argwhere(np.triu(np.abs(grid[:, None] - grid).sum(axis=2) == 1))
    answers = []
    for new in (np.arange(len(grid)), np.random.default_rng(0).permutation(len(grid))):
        supports, load = dict.fromkeys(new[:12], "fixed"), Load({new[-1]: (1, 2, 3)})
        frame = Frame(grid[np.argsort(new)], new[pairs], supports, load, 1.0)
        assert len(frame.stiffness_band(UNIT)) <= 6 * 13  # one floor and one node
        answers.append(frame.solve(UNIT).displacement[new])
    assert_close(*answers)


@pytest.mark.parametrize("seed", range(10))
def test_a_slender_tower_is_solved_if_it_stands_and_refused_if_it_can_topple(seed):
    """Over 60 storeys, round-off often gives the free rotation a pivot that looks sound."""
    grid = np.array([(x, y, z) for z in range(61) for y in range(2) for x in range(2)])
    pairs = np.argwhere(np.triu(np.abs(grid[:, None] - grid).sum(axis=2) == 1))
    sections = UNIT | {"A": np.random.default_rng(seed).uniform(50, 100, len(pairs))}

    def solve(pinned):
        supports = dict.fromkeys(pinned, "pinned")
        return Frame(7.3 * grid, pairs, supports, Load({243: (0, 1, 0)}), 1.0).solve(sections)

    assert solve([0, 1, 2]).reaction[:, 1].sum() == pytest.approx(-1)
    with pytest.raises(MechanismError):
        solve([0, 1])


def beam(**changes):
    parts = {"nodes": LINE, "members": [(0, 1), (1, 2)], "supports": {0: "fixed"}}
    return Frame(**parts | {"loads": Load({2: (0, 0, -1)}), "modulus": 1.0} | changes)


def test_groups_share_sections():
    grouped = beam(groups=["root", "arm"])
    assert grouped.group_names == ("root", "arm")
    by_number = beam(groups=[7, 3]).solve(UNIT | {"Ix": [1, 5]})
    assert_close(grouped.solve(UNIT | {"Ix": [5, 1]}).displacement, by_number.displacement)
    assert beam(groups=["all"] * 2).largest(np.array([-2.0, -3.0])) == [-2]


@pytest.mark.parametrize(
    "changes, error, words",
    [
        ({"hinges": {1: "start"}}, MechanismError, "node 2 can"),
        ({"supports": {0: "pinned", 2: "pinned"}}, MechanismError, "node . can turn about x"),
        ({"nodes": [*LINE, (9, 9, 9)]}, MechanismError, "node 3 can"),
        ({"supports": {0: "z rx ry"}, "floors": [[0, 1, 2]]}, MechanismError, "floor of node 0"),
        ({"nodes": [LINE[0], LINE[1], LINE[1]]}, so.AnalysisError, "Member 1 has zero"),
        ({"nodes": [(0, 0), (1, 0), (2, 0, 0)]}, ValueError, "all have 3 coordinates"),
        ({"members": [(0, 1), (1, 3)]}, ValueError, "member 1 must be at most 2"),
        ({"supports": {0: "clamped"}}, ValueError, "support at node 0"),
        ({"supports": [0, 1]}, TypeError, "supports must be a dict, as in"),
        ({"hinges": [0]}, TypeError, "hinges must be a dict, as in"),
        ({"combinations": {"G": 1.35}}, TypeError, "as in {'ultimate': {'load': 1.35}}"),
        ({"members": [(1, 2), (2, 3)]}, ValueError, "counted from 0"),
        ({"loads": Load(point={0: (5, (0, 0, 1))})}, ValueError, "member 0 must be at most 4"),
        ({"loads": Load(point={0: (0, 0, 1)})}, ValueError, "a distance and a force"),
        ({"loads": Load(point={0: (2, -10)})}, ValueError, "a distance and a force"),
        ({"nodes": [(0, 0), (4, 0), (8, 0)], "webs": {}}, ValueError, "give 3 coordinates"),
        ({"webs": {1: (1, 0, 0)}}, ValueError, "web of member 1"),
        ({"hinges": {0: "left"}}, ValueError, "hinge of member 0"),
        ({"floors": [[0, 1]]}, ValueError, "Node 0 is in a floor"),
        ({"groups": ["a"]}, ValueError, "each of the 2 members"),
        ({"loads": {2: (0, 0, 1)}}, TypeError, "must be a Load"),
        ({"loads": Load({2: (0, 1)})}, ValueError, "load on node 2 needs 3 or 6"),
        ({"loads": Load(line={5: (0, 0, 1)})}, ValueError, "load on member 5"),
        ({"loads": {"dead": Load()}, "combinations": {"c": {"ded": 1}}}, ValueError, "'dead'"),
        ({"modulus": [1, -1]}, ValueError, "Member 1 has no positive"),
    ],
)
def test_a_bad_model_names_its_fault(changes, error, words):
    with pytest.raises(error, match=words):
        beam(**changes).solve(UNIT)


def test_a_bad_section_names_its_member():
    with pytest.raises(so.AnalysisError, match="Member 1 .group 'arm'. has no .* area"):
        beam(groups=["root", "arm"]).solve(UNIT | {"A": [1, 0]})
    with pytest.raises(ValueError, match="Iy: one number, or one for each of the 2 groups"):
        beam().solve(UNIT | {"Iy": [1, 2, 3]})


@pytest.mark.parametrize("floors", [[], [[4, 5, 6, 7], [11, 8, 9]]])
def test_the_compiled_loop_answers_as_the_solver_does(floors):
    model, sections = random_model(0)
    frame, added = Frame(**model, floors=floors), np.random.default_rng(0).normal(size=(2, 12, 6))
    expected = frame.solve(sections, loads=dict(zip("ab", added, strict=True)))
    for found in CompiledFrame(frame).solve(sections, added), frame.solve(sections, loads=added):
        for name in ("displacement", "end_forces", "nodal_load", "line_load", "reaction"):
            assert_close(getattr(found, name), getattr(expected, name))


def test_the_compiled_loop_refuses_what_the_solver_refuses():
    cases = {"a": Load({2: (0, 0, -1)}), "b": Load()}
    with pytest.raises(MechanismError, match="can turn"):
        CompiledFrame(beam(loads=cases, supports={0: "pinned", 2: "pinned"})).solve(UNIT, {})
    loop = CompiledFrame(beam(loads=cases))
    loop.solve(UNIT, {})
    with pytest.raises(MechanismError, match="along x"):  # the root is lost in round-off
        loop.solve(UNIT | {"A": [1e-14, 1]}, {})
    with pytest.raises(so.AnalysisError, match="Member 1 has no positive"):
        loop.solve(UNIT | {"A": [1, 0]}, {})
