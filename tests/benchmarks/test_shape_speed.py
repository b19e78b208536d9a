"""The analyses and the training of Papadrakakis 1998; see book/speed_shapes.md."""

import numpy as np
from scipy.linalg.lapack import dpbsv

import structopt as so
from structopt.problems.storey_frames import sections
from structopt.surrogates.network import Lesson, Network, train
from tests.mechanics.scikit_fem import solve_with_scikit_fem
from tests.surrogates.test_network import train_plainly


def medians(designs, *timers):
    """Time the rivals in turn on each design, and return their medians."""
    return np.median([[timer(x) for timer in timers] for x in designs], axis=0)


def test_the_rod_against_scikit_fem(bench):
    rod = so.problems.get("connecting_rod_4")
    ours, theirs = medians(
        rod.start - 0.5 * np.random.default_rng(0).random((30, 4)),
        lambda x: bench.seconds(rod.evaluate, x),
        lambda x: bench.seconds(solve_with_scikit_fem(rod, x)),
    )
    what = "`connecting_rod_4`: meshing, solving and checking"
    bench.compare(what, ours, "scikit-fem", theirs, 1 / 4)


def test_a_sensitivity_against_an_analysis(bench):
    rod = so.problems.get("connecting_rod_9")
    full, nearby = medians(
        rod.start - 0.5 * np.random.default_rng(0).random((100, 9)),
        lambda x: bench.seconds(rod.analyse, x),
        lambda x: bench.seconds(rod.nearby, x, x + 1e-7),
    )
    what = "A semi-analytical difference on `connecting_rod_9`"
    bench.compare(what, nearby, "A new analysis", full, 1 / 2)


def test_the_twenty_storey_frame_against_bare_lapack(bench):
    problem = so.problems.get("twenty_storey_frame")
    half = problem.frame._folded()  # as the problem solves it
    designs = problem.decode(problem.from_unit(np.random.default_rng(0).random((100, 22))))

    def bare(x):
        band = half.stiffness_band(sections(x)).copy(order="F")
        loads = np.ones(band.shape[1])
        return bench.seconds(lambda: dpbsv(band, loads, lower=1, overwrite_ab=1, overwrite_b=1))

    ours, lapack = medians(designs, lambda x: bench.seconds(problem.evaluate, x), bare)
    bench.compare("`twenty_storey_frame`, with its checks", ours, "The bare solve", lapack, 2.5)


def test_compiled_back_propagation_against_autograd(bench):
    rng = np.random.default_rng(0)
    lesson = Lesson(Network.random(rng, 10, 18, 8), rng.random((90, 10)), rng.random((90, 8)), 20)
    ours, theirs = medians(
        range(3),
        lambda _: bench.seconds(train, [lesson]),
        lambda _: bench.seconds(train_plainly, lesson),
    )
    what = "Training a network of 10-18-8 units on 90 patterns for 20 epochs"
    bench.compare(what, ours, "`torch.nn` under autograd", theirs, 1 / 100)
