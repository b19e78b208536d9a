"""Running a comparison, and the records that it is measured against."""

import pytest

import structopt as so
from structopt.problems import unseen
from structopt.race import compare
from structopt.race.records import records
from structopt.race.runs import play
from structopt.race.scores import BUDGETS

BOWL = so.Problem(lambda x: 1 + x[0] ** 2, [so.Real(-1, 1)], name="bowl")


def test_a_method_meets_only_the_problems_that_it_handles():
    contest = compare(
        {"mine": "slsqp", "swarm": "pso"}, [BOWL, "six_storey_frame"], 2, max_analyses=20
    )
    assert contest.table().index.tolist() == [
        ("bowl", "mine"),
        ("bowl", "swarm"),
        ("six_storey_frame", "swarm"),
    ]
    assert contest.references["bowl"] == pytest.approx(1)
    assert contest.references["six_storey_frame"] == records()["six_storey_frame"].objective
    assert contest.ranked(["bowl"]) == ["mine", "swarm"]


def test_a_label_does_not_change_the_default_budget():
    contest = compare(["pso"], {"shell": "lattice_shell", "lattice_shell": BOWL}, 1)
    assert contest.budgets == {"shell": 1000, "lattice_shell": 200}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("auto", [BOWL]), "methods must be a list"),
        ((["auto"], []), "problems must be a list"),
        ((["auto"], [3]), "a name or a Problem"),
        ((["auot"], [BOWL]), "Did you mean 'auto'"),
        ((["auto"], ["sprng"]), "Did you mean 'spring'"),
        ((["pso", so.methods.PSO()], [BOWL]), "Two methods are called 'pso'"),
        ((["slsqp"], ["six_storey_frame"]), "None of the methods handles"),
        ((["auto"], [BOWL], 0), "seeds must be at least 1"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        compare(*arguments)


def test_a_race_gives_the_runs_of_minimize():
    method = so.methods.ESNN(epochs=10, max_predictions=50)
    for seed, played in enumerate(play(BOWL, method, 2, 12)):
        alone = so.minimize(BOWL, method, seed=seed, max_analyses=12)
        assert (played["n_analyses"], played["objective"]) == pytest.approx((12, alone.objective))


@pytest.mark.parametrize("method", ["cobyqa", "de", "cmaes", "pymoo_ga"])
def test_an_adapter_nears_a_constrained_optimum_and_leaves_no_trace(method, tmp_path, monkeypatch):
    """The least x + 2y with xy >= 6 is 4√3."""
    monkeypatch.chdir(tmp_path)
    problem = so.Problem(lambda x: (x[0] + 2 * x[1], [6 / x.prod() - 1]), [so.Real(1, 5)] * 2)
    result = so.minimize(problem, method, max_analyses=800)
    assert result.feasible and result.objective == pytest.approx(4 * 3**0.5, rel=5e-3)
    assert not list(tmp_path.iterdir())


def test_every_problem_has_a_record_and_those_of_the_papers_a_budget():
    assert set(records()) == set(so.problems.names())
    assert set(BUDGETS) == set(records()) - {"truss_18", "truss_200", "stepped_cantilever"}


def test_a_copy_with_fewer_records_and_columns_still_races(tmp_path, monkeypatch):
    (tmp_path / "data").mkdir()
    text = 'problem,objective,x,found_by,printed,printed_source\nsickle,-2,"[1, 2]",auto,,\n'
    (tmp_path / "data/records.csv").write_text(text, encoding="utf-8")
    monkeypatch.setattr("structopt.race.records.compendium_root", lambda: tmp_path)
    contest = compare(["auto"], ["sickle", "welded_beam"], 1, max_analyses=60)
    assert contest.references == pytest.approx({"sickle": -2, "welded_beam": 1.72485}, rel=1e-4)


@pytest.mark.parametrize(
    "name, options",
    [*((name, {}) for name in so.problems.names()), ("truss_200", {"catalogue": True})],
)
def test_a_record_is_feasible_and_as_light_as_it_says(name, options):
    problem, record = so.problems.get(name, **options), records(**options)[name]
    found = problem.evaluate_at(problem.encode_within_bounds(record.x))
    assert found.feasible
    assert found.objective == pytest.approx(record.objective, rel=1e-8)


def test_the_new_trusses_can_be_feasible_and_cost_what_they_weigh():
    for problem in unseen.trusses():
        sturdy = problem.evaluate_at(problem.upper)
        assert sturdy.feasible and not problem.evaluate_at(problem.lower).feasible
        assert sturdy.objective == problem.cost(sturdy.x)
