import base64
import re

import numpy as np
import pytest

import structopt as so
from structopt.chapters.rosso2021 import designs, figures, slider, study, swarms
from structopt.core.run import Run
from structopt.methods.pso_svm import Archive
from structopt.methods.swarm import Swarm
from structopt.problems import warren

BEST = np.array([94.2, 128.1, 128.8, 132.1, 4, 18.8, 4, 14.7, 410.5, 4145])
AREAS = np.array([1442.46, 8206.18, 1996.81, 6907.21])


def test_the_refined_procedure_finds_the_printed_industrial_design():
    x = designs.refined(designs.with_areas(BEST, AREAS))
    assert x.tolist() == [95, 105, 130, 110, 4, 26, 4, 19, 410, 4145]


def test_the_refined_procedure_says_when_the_stock_runs_out():
    with pytest.raises(ValueError, match="No class 1 tube"):
        designs.refined(np.r_[BEST[:8], 50, 50])


def test_rounding_goes_up_but_leaves_a_wall_on_its_bound():
    x = np.array([94.2, 130, 128.8, 130.1, 4.001, 18.2, 4, 4.1, 410.5, 4143])
    assert designs.rounded_up(x).tolist() == [95, 130, 130, 135, 4, 19, 4, 5, 410, 4145]


def test_the_areas_of_table_6_give_the_printed_weight_within_the_printed_digits():
    x = designs.with_areas(BEST, AREAS)
    assert warren.tubes(x).area == pytest.approx(AREAS)
    assert x == pytest.approx(BEST, abs=0.05)
    assert warren.warren_weight(x) == pytest.approx(3.074, abs=5e-4)


def test_the_concrete_beam_takes_the_printed_rounds():
    rounds = designs.concrete_beam()
    assert [r["b"] for r in rounds] == pytest.approx([16.67, 18.83, 19.07], abs=0.01)
    assert [r["G"] for r in rounds] == pytest.approx([1.944, 2.16, 2.16])


@pytest.mark.parametrize("name", study.CASES)
def test_the_optima_that_gaps_are_measured_from_are_those_of_slsqp(name):
    result = so.minimize(so.problems.get(name), "slsqp", seed=1)
    assert result.feasible and result.objective == pytest.approx(
        study.CASES[name].optimum, rel=2e-6
    )


def test_a_perfect_classifier_lets_no_particle_out_and_a_free_swarm_lets_many():
    shares = {}
    for swarm in ("perfect classifier", "no SVM"):
        method = study.method("himmelblau", swarm, relaxation="none")
        history = so.minimize(so.problems.get("himmelblau"), method, max_analyses=500).history
        shares[swarm] = (history["max_violation"][50:] > 1e-6).mean()
    assert shares["perfect classifier"] == 0 and shares["no SVM"] > 0.2


def test_the_controls_answer_to_their_released_names():
    assert study.method("sickle", "no fence") == study.method("sickle", "no SVM")
    assert study.method("sickle", "exact fence") == study.method("sickle", "perfect classifier")


def test_walls_in_steps_of_five_give_the_printed_trivial_design():
    assert designs.rounded_up(BEST, 5).tolist() == [95, 130, 130, 135, 4, 20, 4, 15, 410, 4145]


def test_the_chapters_beam_allows_no_violation_and_the_built_in_one_does():
    x = [0.3, 3 * 3**0.5 / 4 * 0.2 / 0.3]  # on the shear limit
    strict, usual = study.problem("supported_beam"), so.problems.get("supported_beam")
    short, ample = np.multiply(x, [1 - 1e-9, 1]), np.multiply(x, [1 + 1e-9, 1])
    assert usual.evaluate(short).feasible and not strict.evaluate(short).feasible
    assert strict.evaluate(ample).feasible


def test_the_penalty_swarm_behaves_as_the_cited_code(monkeypatch):
    states = []

    def leap(swarm, *factors, limit):
        states.append((swarm.positions, swarm.velocities, swarm.best_merits.copy(), factors, limit))
        swarm.velocities = np.full_like(swarm.positions, 50.0)

    monkeypatch.setattr(Swarm, "accelerate", leap)
    line = so.Problem(lambda x: (x[0], [3.5 - x[0], 6.5 - x[0]]), [so.Real(0, 10)])
    so.minimize(line, swarms.PenaltySwarm(particles=20), max_analyses=40)
    (x, v, merits, factors, limit), (landed, kept, *_) = states
    assert np.array_equal(x, x.round()) and v == pytest.approx(x / 10)
    assert merits[:, 1:] == pytest.approx(x + 10_000 * (x < 3.5) + 10_000 * (x < 6.5))
    assert (*factors, limit) == (0.65, 2, 2, np.inf)
    assert (landed == 10).all() and (kept == 50).all()  # clipped, with no rebound


@pytest.mark.parametrize(
    "change, sigma", [(None, [1, 2]), ("σ of violations", [1, 0]), ("one σ", [3.5**0.5] * 2)]
)
def test_three_readings_of_sigma(change, sigma):
    archive = Archive(1, 2)
    archive.add(np.zeros((3, 1)), np.zeros(3), np.array([[1.0, -2], [3, 2], [-9, -9]]))
    assert swarms.PerfectClassifier(change=change).sigma(archive) == pytest.approx(sigma)


def test_each_other_reading_changes_its_own_step(monkeypatch):
    monkeypatch.setattr(swarms.PerfectClassifier, "accelerate", lambda *_: None)
    seen = {}
    for change in (None, "no resampling", "velocity kept", "one speed limit"):
        run, method = (
            Run(so.Problem(sum, [so.Real(0, 10)]), 0, 1),
            swarms.PerfectClassifier(change=change),
        )
        swarm = Swarm(run, np.array([[1.0], [9.0]]))
        run.details["resampled"], swarm.velocities[0] = 0, 4
        method.fly(run, swarm, lambda z: z[:, 0] <= 3, np.full((600, 1), 2.0), 0.9)
        seen[change] = swarm.positions[1, 0], swarm.velocities[0, 0], method.fastest(0.9)
    assert list(seen.values()) == [(2, 2, 0.1), (9, 2, 0.1), (2, 4, 0.1), (2, 2, 0.5)]


def test_the_slider_holds_a_different_picture_for_each_stop_and_links_to_nothing(monkeypatch):
    shown = []
    monkeypatch.setattr("IPython.display.display", lambda data, **_: shown.append(data))
    run = so.minimize(so.problems.get("sickle"), "pso_svm", max_analyses=150, trace=True)
    slider.show_slider(run, [1, 3], "A caption.", {})
    markup = shown[0]["text/html"]
    first, second = map(base64.b64decode, re.findall(r'base64,([^"]+)', markup))
    assert first != second and first[1:4] == b"PNG" and len(first) < 20_000
    assert 'max="2"' in markup and "://" not in markup


def test_a_history_is_drawn_alike_from_a_result_and_from_its_row_of_a_study():
    result = so.minimize(study.problem("himmelblau"), study.method("himmelblau"), max_analyses=200)
    row = study.runs("himmelblau", 1, generations=4).iloc[0]
    expected = study.gap("himmelblau", result.history["best"][49::50])
    (axes,) = figures.histories({"none": result, "linear": row}).axes
    for line in axes.lines:
        assert line.get_xydata() == pytest.approx(np.column_stack([[1, 2, 3, 4], expected]))


@pytest.mark.parametrize(("statistic", "ours"), [("mean", 3.0), ("sd", 3.0 * 2**0.5)])
def test_the_floor_moves_the_dots_of_a_figure_but_not_its_statistic(statistic, ours):
    rows = {"run by us": (np.array([0.0, 0.0, 9.0]), 5.0), "only quoted": (np.array([]), 7.0)}
    (axes,) = figures.every_run(rows, floor=1.0, statistic=statistic).axes
    drawn = {}
    for line in axes.lines:
        drawn.setdefault(line.get_label(), []).extend(line.get_xdata())
    assert drawn["our runs"] == [1, 1, 9] and drawn[f"printed {statistic}"] == [5, 7]
    assert drawn[f"our {statistic}"] == [pytest.approx(ours)]
