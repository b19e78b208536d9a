from copy import deepcopy
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.stats import qmc

import structopt as so
from structopt.core.run import Run, latin_hypercube
from structopt.methods.pso_svm import PSOSVM, RELAXATIONS, Archive, move_by_bisection, resample
from structopt.methods.swarm import Swarm
from structopt.surrogates.classifier import FeasibilityClassifier

LINE = so.Problem(lambda x: x[0], [so.Real(0, 10)])
SQUARE = [so.Real(0, 1), so.Real(0, 1)]


def swarm_on_line(*positions):
    return Swarm(Run(LINE, 0, 1), np.array(positions, dtype=float)[:, None])


def test_the_relaxations_at_the_start_a_quarter_and_three_quarters():
    assert {name: [r(0), r(0.25), r(0.75)] for name, r in RELAXATIONS.items()} == {
        "none": [0, 0, 0],
        "constant": [1, 1, 1],
        "piecewise_constant": [1, 1, 0],
        "linear": [1, 3 / 4, 1 / 4],
        "piecewise_linear": [1, 1 / 2, 0],
        "parabolic": [1, 15 / 16, 7 / 16],
        "piecewise_parabolic": [1, 3 / 4, 0],
    }


def test_the_archive_measures_infeasible_designs_only_and_relabels_old_ones():
    rng, archive = np.random.default_rng(0), Archive(2, 3)
    x, f, g = rng.random((60, 2)), rng.random(60), rng.normal(-0.5, 1, (60, 3))
    f[7] = g[7] = np.nan
    for part in np.split(np.arange(60), 6):
        archive.add(x[part], f[part], g[part])
    assert archive.deviations() == pytest.approx(g[g.max(axis=1) > 0].std(axis=0))
    for slack in (0.0, 9.0):
        positions, labels = archive.labelled(np.arange(60), np.full(3, slack))
        assert np.array_equal(positions, x) and np.array_equal(labels, g.max(axis=1) <= slack)


def test_a_step_is_clipped_then_halved_until_it_is_accepted():
    swarm = swarm_on_line(1, 1, 1, 3)
    swarm.velocities[:, 0] = 1, 12, -5, 1
    move_by_bisection(swarm, lambda z: z[:, 0] <= 3)
    assert swarm.positions[:, 0].tolist() == [2, 2.5, 0, 3]
    assert swarm.velocities[:, 0] == pytest.approx([1, 1.5, -5, 0], abs=2e-4)


def test_only_particles_outside_are_resampled_and_none_if_no_place_is_accepted():
    swarm, places = swarm_on_line(0.01, 5, 6, 7), np.linspace(0, 10, 2000)[:, None]
    assert resample(swarm, lambda z: z[:, 0] < 0, places) == 0
    assert swarm.positions[:, 0].tolist() == [0.01, 5, 6, 7]
    assert resample(swarm, lambda z: z[:, 0] < 0.1, places) == 3
    assert (
        swarm.positions[0] == 0.01 and len(np.unique(swarm.positions[swarm.positions < 0.1])) == 4
    )


def test_one_weight_per_particle_pulls_straight_at_the_leader():
    swarm = Swarm(Run(so.Problem(sum, SQUARE), 0, 1), np.zeros((5, 2)))
    swarm.accelerate(0, 1, 1, 1, leader=np.array([0.2, 0.4]), per_particle=True)
    assert swarm.velocities[:, 1] / swarm.velocities[:, 0] == pytest.approx(2)


def test_steps_obey_the_falling_speed_limit():
    rough = so.Problem(lambda x: np.sin(1e5 * x.sum()), SQUARE)
    trace = so.minimize(rough, "pso_svm", max_analyses=1500, trace=True).details["trace"]
    steps = np.abs(np.diff([step["positions"] for step in trace], axis=0)).max(axis=(1, 2))
    assert [third.max() for third in np.split(steps, [9, 19])] == pytest.approx([0.5, 0.25, 0.1])


def watch_trainings(monkeypatch):
    """Return a list that fills with the solver, the points and the labels of each training."""
    seen, train = [], FeasibilityClassifier.retrain
    monkeypatch.setattr(FeasibilityClassifier, "retrain", lambda *a: seen.append(a) or train(*a))
    return seen


@pytest.mark.parametrize("budget, largest", [(5000, 5000), (5100, 300)])
def test_by_default_only_a_budget_beyond_the_papers_is_capped(budget, largest, monkeypatch):
    trainings = watch_trainings(monkeypatch)
    so.minimize(so.Problem(sum, SQUARE), "pso_svm", max_analyses=budget, particles=100)
    assert max(len(points) for _, points, _ in trainings) == largest


@pytest.mark.parametrize("cap, sizes", [(None, [10, 20, 30, 40, 50]), (35, [10, 20, 30, 35, 35])])
def test_the_training_set_is_capped_only_if_asked(cap, sizes, monkeypatch):
    trainings = watch_trainings(monkeypatch)
    free = so.Problem(sum, SQUARE)
    result = so.minimize(free, "pso_svm", max_analyses=50, particles=10, max_training=cap)
    seen = [points for _, points, _ in trainings]
    assert [len(points) for points in seen] == sizes
    assert len({id(solver) for solver, *_ in trainings}) == (3 if cap else 1)  # a draw starts cold
    ends = np.r_[0:10, -10:0]
    assert seen[-1][ends].sum(axis=1) == pytest.approx(result.history["objective"][ends])


def test_the_machine_keeps_most_particles_feasible_and_the_swarm_finds_the_optimum():
    """The least x + y in a disc of radius 0.2 about (0.5, 0.5), an eighth of the square."""
    disc = so.Problem(lambda x: (x.sum(), [np.linalg.norm(x - 0.5) / 0.2 - 1]), SQUARE)
    result = so.minimize(disc, "pso_svm", max_analyses=2000, relaxation="none")
    assert result.objective == pytest.approx(1 - 0.2 * 2**0.5, abs=1e-3)
    assert (result.history["max_violation"][250:] < 0.1).mean() > 0.95
    assert result.n_predictions > result.n_analyses


@pytest.mark.parametrize("relaxation", ["none", "constant"])
def test_the_beam_as_printed_ends_on_budget_and_is_reported_infeasible(relaxation):
    beam = so.problems.get("supported_beam", psi_e=0.2)
    result = so.minimize(beam, "pso_svm", max_analyses=520, relaxation=relaxation)
    assert (result.feasible, result.n_analyses, result.stop_reason) == (False, 520, "budget")
    assert result.worst_constraint == "deflection"
    assert result.max_violation == pytest.approx(625 / 16 * 0.2 / 1.5 - 1)


def test_with_nothing_infeasible_it_is_a_plain_swarm():
    bowl = so.Problem(lambda x: (((x - 0.3) ** 2).sum(), [-1.0]), SQUARE)
    result = so.minimize(bowl, "pso_svm", max_analyses=1510)
    assert (result.feasible, result.n_analyses, result.details["resampled"]) == (True, 1510, 0)
    assert result.x == pytest.approx([0.3, 0.3], abs=1e-2)


@pytest.mark.filterwarnings("error")
def test_mixed_and_fixed_variables_and_huge_constraints():
    variables = [so.Real(2, 2), so.Integer(1, 9), so.Choice(["thin", "thick"])]
    problem = so.Problem(lambda x: (x[1], [(x[2] == "thin") * 1e300, 4 - x[1]]), variables)
    assert so.minimize(problem, "pso_svm", max_analyses=300).x.tolist() == [2, 4, "thick"]


@pytest.mark.parametrize(
    "option, words",
    [({"relaxation": "lineal"}, "Did you mean 'linear'"), ({"max_training": 0}, "at least 2")],
)
def test_bad_settings_are_named(option, words):
    with pytest.raises(ValueError, match=words):
        so.methods.PSOSVM(**option)


def fly(monkeypatch, **options):
    """Minimize x + y on the unit square with x >= 0.5 and y >= 0.2, in 5 generations of 20.

    Return the designs analysed, the trace, each training's arguments, and a copy of the swarm
    at each use of Eq. 2 with that call's arguments.
    """
    seen, trainings, pulls = [], watch_trainings(monkeypatch), []
    accelerate = Swarm.accelerate

    def analyse(x):
        seen.append(x.copy())
        return x.sum(), limits(x)

    def watched(swarm, *factors, **named):
        pulls.append(SimpleNamespace(swarm=deepcopy(swarm), factors=factors, **named))
        accelerate(swarm, *factors, **named)

    monkeypatch.setattr(Swarm, "accelerate", watched)
    options |= {"max_analyses": 100, "particles": 20, "trace": True}
    trace = so.minimize(so.Problem(analyse, SQUARE), "pso_svm", **options).details["trace"]
    assert (len(seen), len(trace), len(trainings), len(pulls)) == (100, 5, 5, 4)
    return SimpleNamespace(x=np.array(seen), trace=trace, trainings=trainings, pulls=pulls)


def limits(x):
    return [1, 3] * ([0.5, 0.2] - x)


def sigma(x):
    """Return the scatter of each constraint over the infeasible ones among the designs `x`."""
    return limits(x)[limits(x).max(axis=1) > 1e-6].std(axis=0)


def test_the_piecewise_relaxations_end_half_way():
    shapes = [RELAXATIONS[f"piecewise_{name}"] for name in ("constant", "linear", "parabolic")]
    assert [r(0.49) for r in shapes] == pytest.approx([1, 0.02, 0.0396])
    assert [r(0.51) for r in shapes] == [0, 0, 0]


def test_the_relaxation_fades_over_the_generations(monkeypatch):
    """Function (iii): λσ - λσ k / kmax, with σ over all generations so far."""
    flight = fly(monkeypatch, relaxation="linear", relaxation_factor=0.7)
    for k, step in enumerate(flight.trace, start=1):
        assert step["slack"] == pytest.approx(0.7 * sigma(flight.x[: 20 * k]) * (1 - k / 5))


def test_each_machine_learns_every_design_so_far_labelled_by_eq_4(monkeypatch):
    flight = fly(monkeypatch)
    for k, (solver, points, labels) in enumerate(flight.trainings, start=1):
        x = flight.x[: 20 * k]
        assert points == pytest.approx(x)
        assert labels.tolist() == (limits(x) - 0.5 * sigma(x) <= 1e-6).all(axis=1).tolist()
        assert (solver.regularization, solver.gamma) == (100, 12 / 2)  # our sharpness per variable
    assert (labels & (limits(x).max(axis=1) > 1e-6)).any()  # the relaxation let some in


def test_the_machine_sees_variables_scaled_to_their_bounds():
    run, archive = Run(so.Problem(sum, [so.Real(100, 300)]), 0, 1), Archive(1, 1)
    archive.add(np.array([[120.0], [200.0]]), np.zeros(2), np.array([[1.0], [-1.0]]))
    accepts = PSOSVM().train(run, archive, np.zeros(1))
    assert accepts(np.array([[110.0], [159], [161], [210]])).tolist() == [False, False, True, True]


@pytest.mark.parametrize(("count", "size"), [(1, 1), (7, 3), (200, 12)])
def test_a_latin_hypercube_is_that_of_scipy(count, size):
    ours = latin_hypercube(np.random.default_rng(3), count, size)
    assert (ours == qmc.LatinHypercube(size, rng=np.random.default_rng(3)).random(count)).all()


def test_positions_and_velocities_start_as_latin_hypercubes():
    run = Run(so.Problem(sum, [so.Real(0, 10), so.Real(0, 20)]), 0, 10)
    swarm, *_ = PSOSVM(particles=10)._launch(run)
    positions, velocities = swarm.positions / [1, 2], swarm.velocities / [1, 2]
    assert np.sort(np.floor(positions).T).tolist() == [list(range(10))] * 2
    assert np.sort(np.floor(velocities).T).tolist() == [list(range(-5, 5))] * 2  # γ = 0.5


def test_eq_2_gets_the_papers_factors_and_a_falling_inertia(monkeypatch):
    """w falls by 0.5 k / 5 from 0.9; γ is halved from k = 5 / 3, and ends at 0.1."""
    pulls = fly(monkeypatch).pulls
    expected = [[0.8, 2, 2, 0.5], [0.7, 2, 2, 0.25], [0.6, 2, 2, 0.25], [0.5, 2, 2, 0.1]]
    assert np.array([pull.factors for pull in pulls]) == pytest.approx(np.array(expected))
    assert not any(pull.per_particle for pull in pulls)


@pytest.mark.parametrize("relaxed_memory", [False, True])
def test_the_leader_meets_the_true_constraints_however_wide_the_relaxation(
    relaxed_memory, monkeypatch
):
    flight = fly(monkeypatch, relaxation_factor=50, relaxed_memory=relaxed_memory)
    for k, pull in enumerate(flight.pulls, start=1):
        x = flight.x[: 20 * k]
        assert pull.leader == pytest.approx(min(x[limits(x).max(axis=1) <= 1e-6], key=sum))
        assert x.sum(axis=1).min() < pull.leader.sum()  # a lighter, infeasible design was there


@pytest.mark.parametrize("relaxed_memory", [False, True])
def test_each_particle_is_pulled_to_the_best_design_that_it_visited(relaxed_memory, monkeypatch):
    """So wide a relaxation admits the whole square, and a relaxed memory goes by weight alone."""

    def rank(x):
        return 0 if relaxed_memory else limits(x).clip(0).sum(), x.sum()

    flight = fly(monkeypatch, relaxation_factor=50, relaxed_memory=relaxed_memory)
    paths = flight.x[:80].reshape(4, 20, 2).swapaxes(0, 1)
    expected = np.array([min(path, key=rank) for path in paths])
    assert flight.pulls[-1].swarm.best_positions == pytest.approx(expected)


def test_figure_1_resamples_before_a_step_and_lands_where_the_latest_svm_accepts(monkeypatch):
    flight = fly(monkeypatch, relaxation="none")
    machines = [FeasibilityClassifier(**step["machine"]) for step in flight.trace]
    assert not machines[0].accepts(flight.x[:20]).all()
    for k, pull in enumerate(flight.pulls):
        before, after = pull.swarm.positions, flight.x[20 * k + 20 : 20 * k + 40]
        assert machines[k].score(np.vstack([before, after])).min() > -1e-9
        assert (after != before).any(axis=1).mean() > 0.5
