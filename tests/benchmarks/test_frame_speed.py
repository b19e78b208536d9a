"""The frame solver against bare LAPACK and OpenSeesPy; see book/speed_frames.md."""

import subprocess
import sys
from itertools import product

import numpy as np
import pytest
from scipy.linalg.lapack import dpbsv

import structopt as so
from structopt.mechanics import Frame, Load

E, GROUPS = 200e6, 10
GRIDS = {1020: (5, 4, 20), 8880: (10, 8, 40)}  # columns along x and y, and storeys
SOLVERS = {1020: ["BandSPD", "ProfileSPD", "BandGeneral", "SparseSYM", "UmfPack", "Mumps"]}
SOLVERS[8880] = ["BandSPD", "SparseSYM", "Mumps"]  # the others take many seconds there


def tower(nx, ny, storeys, shuffle=False):
    """Return a regular frame under gravity and wind; its nodes run floor by floor, or at random."""
    grid = [(x, y, z) for z in range(storeys + 1) for y in range(ny) for x in range(nx)]
    if shuffle:
        grid = [grid[i] for i in np.random.default_rng(0).permutation(len(grid))]
    number = {point: i for i, point in enumerate(grid)}
    members = [
        (number[before], number[x, y, z])
        for x, y, z in sorted(grid)
        for before in ((x - 1, y, z), (x, y - 1, z), (x, y, z - 1))
        if z > 0 and before in number
    ]
    return Frame(
        np.multiply(grid, [7.32, 7.32, 3.66]),
        members,
        {i: "fixed" for point, i in number.items() if point[2] == 0},
        Load({i: (2, 5, -150) for point, i in number.items() if point[2] > 0}),
        E,
        groups=np.arange(len(members)) % GROUPS,
    )


def design(seed):
    sizes = np.random.default_rng(seed).uniform(1, 2, GROUPS)
    return {"A": 0.02 * sizes, "Ix": 8e-4 * sizes**2, "Iy": 3e-4 * sizes**2, "J": 1e-5 * sizes}


def bare_solve(bench, band):
    """Time LAPACK alone: its input is ready, and it works in place."""
    matrix, loads = band.copy(order="F"), np.ones(band.shape[1])
    return bench.seconds(lambda: dpbsv(matrix, loads, lower=1, overwrite_ab=1, overwrite_b=1))


class OpenSees:
    """The same frame in OpenSeesPy, either rebuilt for each design or changed in place."""

    def __init__(self, frame, solver, numberer):
        self.ops = pytest.importorskip("openseespy.opensees")
        self.frame, self.solver, self.numberer = frame, solver, numberer
        self.tags = range(len(frame.members))
        self.by_group = [np.flatnonzero(frame.group == g).tolist() for g in range(GROUPS)]
        self.members = np.column_stack([frame.members, frame.group]).tolist()
        self.across, self.turn = np.unique(frame.axes[:, 2].round(9), axis=0, return_inverse=True)
        self.turn = self.turn.tolist()

    def rebuild(self, sections):
        ops, frame = self.ops, self.frame
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        for node, point in enumerate(frame.nodes.tolist()):
            ops.node(node, *point)
        for node in np.flatnonzero(frame.held[:, 0]).tolist():
            ops.fix(node, *[1] * 6)
        for turn, across in enumerate(self.across.tolist()):
            ops.geomTransf("Linear", turn, *across)
        A, Ix, Iy, J = (sections[key].tolist() for key in ("A", "Ix", "Iy", "J"))
        for m, (i, j, g) in enumerate(self.members):
            properties = A[g], E, E / 2.6, J[g], Iy[g], Ix[g]
            ops.element("elasticBeamColumn", m, i, j, *properties, self.turn[m])
        ops.timeSeries("Constant", 1)
        ops.pattern("Plain", 1, 1)
        for node, force in frame.cases["load"].nodal.items():
            ops.load(node, *map(float, force), 0.0, 0.0, 0.0)
        ops.system(self.solver)
        ops.numberer(self.numberer)
        ops.constraints("Plain")
        ops.integrator("LoadControl", 1.0)
        ops.algorithm("Linear")
        ops.analysis("Static")
        return self.analyse()

    def update(self, sections):
        """The problem is linear, so one step from the last state lands on the new one."""
        for key, theirs in {"A": "A", "Ix": "Iz", "Iy": "Iy", "J": "J"}.items():
            for value, tags in zip(sections[key].tolist(), self.by_group, strict=True):
                self.ops.setParameter("-val", value, "-ele", *tags, theirs)
        return self.analyse()

    def analyse(self):
        assert self.ops.analyze(1) == 0
        return [self.ops.eleResponse(m, "localForce") for m in self.tags]


@pytest.mark.parametrize("members, repeats", [(1020, 200), (8880, 8)])
@pytest.mark.parametrize("shuffle", [False, True])
def test_a_reanalysis_costs_little_more_than_its_cholesky_solve(bench, members, repeats, shuffle):
    frame, sections = tower(*GRIDS[members], shuffle), design(0)
    band = tower(*GRIDS[members]).stiffness_band(sections)
    assert len(frame.members) == members
    turns = [
        (bench.seconds(frame.solve, sections), bare_solve(bench, band)) for _ in range(repeats)
    ]
    ours, bare = np.min(turns, axis=0)
    what = f"Re-analysis, {members:,} members" + ", nodes numbered at random" * shuffle
    bench.compare(what, ours, "The bare solve", bare, 1.6)


@pytest.mark.parametrize("members, repeats", [(1020, 10), (8880, 2)])
def test_a_reanalysis_against_openseespy(bench, members, repeats):
    frame, theirs, ours = tower(*GRIDS[members]), {}, []
    first, second = design(0), design(1)
    expected = (frame.solve(second).end_forces * [[-1], [1]]).reshape(-1, 12)
    for solver, numberer in product(SOLVERS[members], ["Plain", "RCM"]):
        if numberer == "RCM" and not solver.startswith(("Band", "Profile")):
            continue  # a sparse solver orders the unknowns itself
        model = OpenSees(frame, solver, numberer)
        for way, sections in ((model.rebuild, first), (model.update, second)):
            best = min(bench.seconds(way, sections) for _ in range(repeats))
            theirs[solver, numberer, way.__name__] = best
            ours += [bench.seconds(frame.solve, sections) for _ in range(repeats)]
        assert np.abs(model.analyse() - expected).max() <= 1e-8 * np.abs(expected).max()
    winner = min(theirs, key=theirs.get)
    rival = f"OpenSeesPy at its best (`{winner[0]}`)"
    bench.compare(f"Re-analysis, {members:,} members", min(ours), rival, theirs[winner], 1 / 3.5)


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
def test_the_large_frame_needs_little_more_memory_than_its_band(bench):
    peak = 1024 * float(subprocess.check_output([sys.executable, __file__]))
    band = tower(*GRIDS[8880]).stiffness_band(design(0))
    bench.compare(
        "Memory of the whole process, 8,880 members", peak, "Its band", band.nbytes, 4, "B"
    )


def test_frame_135_with_its_checks(bench):
    problem = so.problems.get("frame_135")
    designs = problem.from_unit(np.random.default_rng(0).random((2000, 10)))
    bench.against_yardstick(
        "`frame_135`, with ten load combinations and all checks",
        lambda: np.median([bench.seconds(problem.evaluate_at, z) for z in designs]),
        1 / 3,
    )


if __name__ == "__main__":  # a fresh process, whose peak memory is that of this frame alone
    tower(*GRIDS[8880], shuffle=True).solve(design(0))
    with open("/proc/self/status") as status:
        print(*(line.split()[1] for line in status if line.startswith("VmHWM")))
