"""`minimize(jobs=)`: the run of one worker, and not one analysis more."""

import importlib
import io
import os
import sys
import threading
import warnings
from contextlib import redirect_stdout
from dataclasses import dataclass
from enum import Enum

import numpy as np
import pytest
from joblib import parallel_config

import structopt as so

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
QUICK = {"es_nn": {"patterns": 20, "epochs": 5, "max_predictions": 100}}


def bars(variables=None, cost=None):
    """Three bars that often fail, and print a letter per analysis: m in the main thread."""

    def analyse(x):
        print(end="m" if threading.current_thread().name == "MainThread" else "w")
        if int(1e9 * x.sum()) % 7 == 1:
            raise so.AnalysisError("no convergence")
        return x.sum(), [4 / x[0] / x[1] - 1, 2 / x[2] - 1]

    return so.Problem(analyse, variables or [so.Real(1, 5)] * 3, cost)


def compare(problem, method, budget, **options):
    """Return the share of the analyses that workers made; threads start faster than processes."""
    options |= QUICK.get(method, {})
    with redirect_stdout(io.StringIO()):
        alone = so.minimize(problem, method, max_analyses=budget, **options)
    with parallel_config(backend="threading"), redirect_stdout(io.StringIO()) as log:
        together = so.minimize(problem, method, max_analyses=budget, jobs=3, **options)
    assert together.to_dict() == alone.to_dict()
    assert len(log.getvalue()) == alone.n_analyses <= budget
    return log.getvalue().count("w") / alone.n_analyses


@pytest.mark.parametrize("method", so.methods.names())
def test_workers_change_no_result_and_keep_the_budget(method):
    shares = [compare(bars(), method, budget) for budget in (3, 4, 11, 70)]
    assert max(shares) > 0.4


@pytest.mark.parametrize(
    "method, options",
    [
        ("auto", {}),
        ("bbbc", {"memory": True, "upper_bound": False, "max_candidates": 130}),
        ("esass", {"max_candidates": 10}),
        ("ga_memory", {}),
        ("pymoo_ga", {}),
    ],
)
def test_workers_analyse_nothing_that_a_memory_or_the_cost_would_spare(method, options):
    problem = bars([so.Integer(1, 5), so.Choice([1, 2, 4]), so.Real(2, 2)], sum)
    compare(problem, method, 100, **options)


@pytest.mark.parametrize("cost", [None, sum])
def test_a_long_run_of_auto_breeds_side_by_side(cost):
    assert compare(bars(cost=cost), "auto", 700) > 0.4


class Crash(Exception):
    def __init__(self, code, text):  # such an error cannot be unpickled
        super().__init__(f"{code}: {text}")


@pytest.mark.parametrize("error", [ZeroDivisionError("at work"), KeyboardInterrupt(), None])
def test_an_error_in_a_worker_surfaces_and_what_has_ended_is_kept(error, tmp_path):
    log, marker = tmp_path / "log", tmp_path / "broken"
    sound = bars()
    whole = so.minimize(sound, "firefly", max_analyses=60)

    def analyse(x):
        if marker.exists() and x.tolist() == worst:
            raise error or Crash(3, "at work")
        with open(log, "a") as file:
            print(x.sum(), file=file)
        return sound.analyse(x)

    worst, problem = whole.to_frame().iloc[28, :3].tolist(), so.Problem(analyse, sound.variables)
    options = {"max_analyses": 60, "jobs": 2, "store": tmp_path}
    marker.touch()
    with pytest.raises(type(error) if error else RuntimeError, match="In a worker") as caught:
        so.minimize(problem, "firefly", **options)
    assert caught.value.result.n_analyses == 28
    marker.unlink()
    assert so.minimize(problem, "firefly", **options).to_dict() == whole.to_dict()
    assert len(log.read_text().splitlines()) <= 60 + 2


def test_a_callback_stops_the_run_where_it_would_alone():
    problem, options = so.problems.get("spring"), {"callback": lambda b: b.n_analyses == 25}
    alone = so.minimize(problem, "firefly", **options)
    assert so.minimize(problem, "firefly", jobs=2, **options).to_dict() == alone.to_dict()


def test_a_model_of_the_users_own_classes_reaches_the_workers():
    class Grade(Enum):
        PINE, OAK = 1, 2

    @dataclass
    class Section:
        width: float = 1.0
        depth: float = 2.0

        def area(self):
            return self.width * self.depth

    sections = [Section(), Section(3.0)]
    variables = [so.Choice(list(Grade), "grade"), so.Integer(0, 1, "i")]
    problem = so.Problem(lambda grade, i: grade.value * sections[i].area(), variables, by_name=True)
    assert so.minimize(problem, "pso", max_analyses=20, jobs=2).x.tolist() == [Grade.PINE, 0]


def test_a_function_that_cannot_be_pickled_is_analysed_here(tmp_path):
    with open(tmp_path / "log", "w") as log:
        problem = so.Problem(lambda x: print(x, file=log) or x[0], [so.Real(1, 2)])
        alone = so.minimize(problem, "pso", max_analyses=30).objective
        options = {"max_analyses": 30, "jobs": 2, "store": tmp_path}
        with pytest.warns(UserWarning, match="one design at a time"):
            assert so.minimize(problem, "pso", **options).objective == alone
        with pytest.warns(UserWarning, match="one design at a time"):
            assert so.run_seeds(problem, "pso", 2, **options)["objective"][0] == alone


@pytest.mark.parametrize("lock", ["None", "threading.Lock()"])
def test_workers_see_the_model_as_it_is_now(lock, tmp_path, monkeypatch):
    (tmp_path / "tie_of_a_user.py").write_text(
        f"import os, threading\nLOCK, P = {lock}, {{'load': 1}}\n"
        "def f(x):\n    factor = float(os.environ['FACTOR']) * float(open('more').read())\n"
        "    return (LOCK and 0 or 1) * P['load'] * factor * x[0]\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    module = importlib.import_module("tie_of_a_user")
    monkeypatch.setitem(sys.modules, module.__name__, sys.modules.pop(module.__name__))
    problem = so.Problem(module.f, [so.Real(1, 2)])
    if module.LOCK:  # it travels by name, and an edit in memory keeps it here
        warnings.filterwarnings("ignore", "problem is analysed here")
    for size in (1, 2):
        module.P["load"] = size
        monkeypatch.setenv("FACTOR", str(size))
        os.mkdir(tmp_path / str(size)), monkeypatch.chdir(tmp_path / str(size))
        (tmp_path / str(size) / "more").write_text(str(size))
        table = so.minimize(problem, "pso", max_analyses=20, jobs=2).to_frame()
        assert np.allclose(table["objective"], size**3 * table["x1"])
        runs = so.run_seeds(problem, "pso", 2, max_analyses=20, jobs=2)
        assert runs["objective"][0] == table["objective"].min()
