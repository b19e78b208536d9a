import numpy as np
import pytest
from scipy.optimize import minimize

import structopt as so
from structopt.chapters.gantovnik2003 import enumeration, study

SHELL = so.problems.get("lattice_shell")


@pytest.mark.parametrize(
    "genes, angle, height, mass, margins, fitness",
    [
        ("1111100", 85, 0.0052, 43.8305, [0.94795, 0.40293, 1, -0.52695], -0.336453),
        ("2123312", 45, 0.01, 71.4076, [0.56343, -0.01447, 0.79119, 0.35545], -0.241950),
        ("1300000", 20, 0.05, 192.8720, [0.56020, 0.60065, 0.67078, 0.77042], -0.634430),
    ],
)
def test_the_model_keeps_its_regression_values(genes, angle, height, mass, margins, fitness):
    check = SHELL.evaluate([*map(int, genes), angle, height])
    assert check.objective == pytest.approx(mass, abs=5e-5)
    assert -check.constraints == pytest.approx(margins, abs=5e-6)
    assert study.fitness(check.x[None]) == pytest.approx([fitness], abs=5e-7)


@pytest.mark.parametrize(
    "loose, tidy", [("0302010", "3210000"), ("0000030", "3100000"), ("0000000", "1100000")]
)
def test_any_genes_are_a_laminate(loose, tidy):
    a, b = (SHELL.evaluate([*map(int, genes), 40, 0.01]) for genes in (loose, tidy))
    assert a.objective == b.objective == pytest.approx(SHELL.cost(a.x))
    assert a.constraints.tolist() == b.constraints.tolist()


def test_the_optimum_of_all_laminates():
    ranking = enumeration.ranking()
    assert len(ranking) == 3276
    assert [enumeration.name_of(x) for x in ranking[:2]] == ["1113000", "1113300"]
    assert ranking[0, 7:] == pytest.approx([85, 0.00735192, 46.749174], rel=1e-6)
    assert SHELL.evaluate(ranking[0, :-1]).max_violation == 0


@pytest.mark.parametrize("buckling", ["axisymmetric", "all"])
def test_neither_a_grid_nor_sqp_undercuts_the_enumeration(buckling):
    problem = so.problems.get("lattice_shell", buckling=buckling)
    genes = np.vstack([enumeration.laminates()[::400], [2, 1, 2, 3, 3, 1, 2]])
    grid = np.stack(np.meshgrid(np.linspace(0, 1, 81), np.linspace(0, 1, 99) ** 2), axis=-1)
    for *best, mass in enumeration.lightest(genes, {"buckling": buckling}):

        def analyse(points, laminate=best[:7]):
            return problem.analyse_many(study.from_unit_square(laminate, points.reshape(-1, 2)))

        masses, constraints = analyse(grid)
        start = grid.reshape(-1, 2)[np.where(constraints.max(axis=1) <= 0, masses, 1e9).argmin()]
        limits = {"type": "ineq", "fun": lambda y: -analyse(y)[1][0]}
        found = minimize(
            lambda y: analyse(y)[0][0] / 100,
            start,
            bounds=[(0, 1)] * 2,
            constraints=limits,
            tol=1e-10,
        )
        assert problem.evaluate(best).feasible
        assert mass <= 100 * found.fun * (1 + 2e-4)  # SQP may end in a worse valley
    if buckling == "all":
        assert mass == pytest.approx(57.82329, rel=1e-5)


def test_bad_input_names_its_cause():
    with pytest.raises(ValueError, match="v2: 4 is outside its bounds 0 to 3"):
        SHELL.evaluate([1, 4, 0, 0, 0, 0, 0, 45, 0.01])
    with pytest.raises(ValueError, match="has 9 variables"):
        SHELL.analyse(np.ones(3))
    with pytest.raises(ValueError, match="Unknown buckling"):
        so.problems.get("lattice_shell", buckling="some")
    with pytest.raises(ValueError, match="load must be above zero"):
        so.problems.get("lattice_shell", load=-1)
    assert SHELL.evaluate([1] * 7 + [45, -0.01]).failed


def test_progress_in_a_long_run_is_the_end_of_a_shorter_one():
    short, long = (
        study.runs(study.MEMORY, 1, 46.75, stop=False, generations=count, trace=True).iloc[0]
        for count in (1000, 2000)
    )
    assert long["progress"][1000] == pytest.approx((short["mass"], short["saved"]))
    assert (short["ni"], long["ni"]) == (20_000, 40_000)


def test_a_run_that_has_stopped_keeps_its_last_progress():
    run = study.runs(study.MEMORY, 1, 50.0, generations=2000, trace=True).iloc[0]
    assert run["ni"] < 20_000
    assert run["progress"][2000] == pytest.approx((run["mass"], run["saved"]))


def test_lenient_runs_are_those_that_stop_at_the_lenient_goal():
    optimum, goal = 46.749174, 46.749174 * (1 + study.LENIENT)
    lenient = study.lenient_runs(study.STANDARD, 10, optimum, generations=2000)
    direct = study.runs(study.STANDARD, 10, optimum, generations=2000, target=goal)
    assert lenient["ne"].tolist() == direct["ne"].tolist()
    assert lenient["success"].tolist() == (direct["mass"] <= goal).tolist()
    assert 0 < lenient["success"].sum() < 10


def test_the_highest_estimate_is_too_high_and_lies_within_the_delta_test():
    run = study.runs(study.MEMORY, 1, 46.75, guard=False, generations=2000, trace=True).iloc[0]
    assert run["Φ"] < run["S"] < study.MEMORY.delta * run["r"]  # every exact Φ is negative
