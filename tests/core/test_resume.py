"""`minimize(store=)`: no analysis is lost, and none of a changed model is used."""

import importlib
import itertools
import json
import os
import subprocess
import sys
import threading
import time
import warnings
from zlib import crc32

import numpy as np
import pandas as pd
import pytest

import structopt as so
from structopt.core import journal
from structopt.core.method import configure

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
QUICK = {"es_nn": {"patterns": 20, "epochs": 5, "max_predictions": 100}}
REALS = [so.Real(1, 9, "width"), so.Real(1, 9, "depth")]
MIXED = [so.Integer(1, 9, "count"), so.Real(1, 9, "depth"), so.Choice(["pine", "oak"], "wood")]


class Model:
    """A bar that fails in a corner, gives NaN in another, and counts its analyses."""

    def __init__(self, load=12.0):
        self.load, self.calls, self.stop_at, self.lock = load, 0, None, threading.Lock()

    def __call__(self, x):
        if self.calls == self.stop_at:
            raise KeyboardInterrupt
        self.calls += 1
        if x[0] + x[1] > 15:
            raise so.AnalysisError("the mesh folds")
        return np.nan if x[0] > 8 else x[0] + 2 * x[1], [x[1] / 8 - 1, self.load / x[0] / x[1] - 1]


def solve(model, method="auto", variables=REALS, budget=60, **options):
    problem = model if isinstance(model, so.Problem) else so.Problem(model, variables)
    return so.minimize(problem, method, max_analyses=budget, **QUICK.get(method, {}), **options)


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("method", so.methods.names())
def test_an_interrupted_run_repeats_one_analysis_and_ends_as_an_unbroken_one(method, tmp_path):
    variables = MIXED if so.Choice in configure(method).handles else REALS
    whole, model = solve(Model(), method, variables), Model()
    model.stop_at = stop = whole.n_analyses // 2
    with pytest.raises(KeyboardInterrupt) as caught:
        solve(model, method, variables, store=tmp_path)
    so_far, table = caught.value.result, whole.to_frame()
    assert so_far.stop_reason == "interrupted"
    pd.testing.assert_frame_equal(so_far.to_frame(), table[:stop])
    pd.testing.assert_frame_equal(so.read_store(tmp_path)[table.columns], table[:stop])
    assert so.best_so_far(tmp_path).x.tolist() == so_far.x.tolist()
    model.stop_at = None
    assert solve(model, method, variables, store=tmp_path).to_dict() == whole.to_dict()
    assert model.calls == whole.n_analyses + 1


def test_a_larger_budget_pays_only_for_what_is_new(tmp_path):
    solve(Model(), budget=30, store=tmp_path)
    assert solve(model := Model(), store=tmp_path).to_dict() == solve(Model()).to_dict()
    assert model.calls == 30 + 2 and len(so.read_store(tmp_path)) == 60


@pytest.mark.parametrize("name, method", [("lattice_shell", "ga"), ("six_storey_frame", "es_nn")])
def test_a_compiled_or_staged_problem_is_stored_and_tabulated(name, method, tmp_path):
    problem = so.problems.get(name)
    plain = solve(problem, method)
    for _ in range(2):
        assert solve(problem, method, store=tmp_path).to_dict() == plain.to_dict()
    table = plain.to_frame()
    pd.testing.assert_frame_equal(so.read_store(tmp_path)[table.columns], table)


SCRIPT = """
import sys, time
import structopt as so

def analyse(x):
    time.sleep(0.01)
    with open(sys.argv[1] + "/log", "a") as log:
        print(x.tolist(), file=log)
    return float(x @ x), [1 - x[0]]

problem = so.Problem(analyse, [so.Real(-3, 3)] * 3)
result = so.minimize(problem, "firefly", max_analyses=80, store=sys.argv[1], jobs=int(sys.argv[2]))
print(result.history["objective"].tolist())
"""


@pytest.mark.parametrize("jobs", ["1", "3"])
def test_a_killed_run_repeats_at_most_two_analyses(jobs, tmp_path, monkeypatch, capsys):
    command, log = [sys.executable, "-c", SCRIPT, str(tmp_path), jobs], tmp_path / "log"
    log.touch()
    victim = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    while len(log.read_text().splitlines()) < 25 and victim.poll() is None:
        time.sleep(0.002)
    victim.kill()
    assert victim.communicate()[0] == b"" and victim.returncode != 0
    monkeypatch.setattr(sys, "argv", ["script", str(tmp_path), "1"])
    exec(SCRIPT, {"__name__": "script"})  # here, to save starting Python again
    resumed = json.loads(capsys.readouterr().out)
    problem = so.Problem(lambda x: (float(x @ x), [1 - x[0]]), [so.Real(-3, 3)] * 3)
    assert resumed == solve(problem, "firefly", budget=80).history["objective"].tolist()
    assert len(log.read_text().splitlines()) <= 80 + 2


@pytest.mark.parametrize(
    "damage, lost",
    [
        (lambda lines: [*lines[:-2], lines[-2][:30]], 1),  # a kill in the middle of a write
        (lambda lines: [*lines[:9], lines[9].replace(b'"z": [', b'"z": [1'), *lines[10:]], 1),
        (lambda lines: [b"\xff\x00", *lines[2:]], 0),
        (lambda lines: [b"[]"], 60),
    ],
)
def test_only_the_damaged_lines_are_lost(damage, lost, tmp_path):
    whole = solve(Model(), store=tmp_path)
    ((path, text),) = files(tmp_path).items()
    path.write_bytes(b"\n".join(damage(text.split(b"\n"))))
    with pytest.warns(UserWarning, match="damaged"):
        assert solve(model := Model(), store=tmp_path).to_dict() == whole.to_dict()
    assert lost <= model.calls <= lost + 2


def test_a_store_that_cannot_be_written_is_refused_before_any_analysis(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(OSError, match="must be a folder to write in"):
        solve(model := Model(), store=tmp_path / "file")
    assert model.calls == 0
    with pytest.raises(TypeError, match="path of a folder"):
        solve(model, store=True)
    with pytest.raises(FileNotFoundError, match="holds no analyses"):
        so.read_store(tmp_path)


def test_a_run_outlives_its_store(tmp_path):
    def spoil(best):
        if best.n_analyses == 10:
            (tmp_path / "analyses").rename(tmp_path / "elsewhere")

    with pytest.warns(UserWarning, match="not stored any more") as caught:
        assert solve(Model(), store=tmp_path, callback=spoil).n_analyses == 60
    assert len(caught) == 1


@pytest.mark.parametrize("cut_short", [False, True])
def test_a_changed_model_begins_afresh_and_the_old_analyses_stay(cut_short, tmp_path):
    model = Model()
    if cut_short:
        model.stop_at = 50
        pytest.raises(KeyboardInterrupt, solve, model, store=tmp_path)
    else:
        solve(model, store=tmp_path)
    before, heavier = files(tmp_path), solve(Model(12.001))
    with pytest.warns(UserWarning, match="has changed"):
        assert solve(Model(12.001), store=tmp_path).to_dict() == heavier.to_dict()
    assert before.items() <= files(tmp_path).items()
    assert so.best_so_far(tmp_path).objective == heavier.objective
    assert so.read_store(tmp_path)["run"].unique().tolist() == [0, 1]
    assert solve(back := Model(), store=tmp_path).to_dict() == solve(Model()).to_dict()
    assert back.calls <= 2 + 11 * cut_short


MODULE = """
import threading
from pathlib import Path
import numpy as np
import loads_of_a_user as loads
import structopt as so

LOCK, LOG = threading.Lock(), open(Path(__file__).with_name("log"), "w")
PRICE, calls = {"pine": 1.0, "oak": 3.0}, []

def cost(x):
    return PRICE[x[2]] * x[0] * x[1]

def analyse(x):
    with LOCK:
        calls.append(x)
    load = loads.P["load"] * float(Path(__file__).with_name("factor").read_text())
    if x[1] > loads.P["folds"]:
        raise so.AnalysisError
    return cost(x), [x[1] / 8 - 1, max(load / x[0] / x[1] ** 2 - 1, 0)]
"""
CHANGES = {
    "another module": lambda module, folder: module.loads.P.update(load=200),
    "a data file": lambda module, folder: (folder / "factor").write_text("2"),
    "a lighter load, behind a cut": lambda module, folder: (folder / "factor").write_text("0.5"),
    "the price of a wood that lost": lambda module, folder: module.PRICE.update(oak=0.5),
    "a mended solver": lambda module, folder: module.loads.P.update(folds=9),
}


@pytest.fixture
def module(tmp_path, monkeypatch):
    (tmp_path / "loads_of_a_user.py").write_text('P = {"load": 100, "folds": 6}')
    (tmp_path / "bar_of_a_user.py").write_text(MODULE)
    (tmp_path / "factor").write_text("1")
    monkeypatch.syspath_prepend(tmp_path)
    yield (module := importlib.import_module("bar_of_a_user"))
    module.LOG.close()
    del sys.modules["bar_of_a_user"], sys.modules["loads_of_a_user"]


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("call", ["minimize", "run_seeds", "run_seeds in batches"])
def test_no_result_is_stale(call, change, module, tmp_path):
    def many(xs):
        found = [problem.evaluate(x) for x in xs]
        return [e.objective for e in found], [np.resize(e.constraints, 2) for e in found]

    batches = many if call.endswith("batches") else None  # those keep whole runs only
    problem = so.Problem(module.analyse, MIXED, module.cost, analyse_many=batches)

    def outcome(**store):
        if call == "minimize":
            return solve(problem, "pso", **store).to_dict()
        runs = so.run_seeds(problem, "pso", 3, max_analyses=60, **store)
        return runs.drop(columns="seconds").to_json(double_precision=15)

    first = outcome(store=tmp_path / "runs")
    module.calls.clear()
    assert outcome(store=tmp_path / "runs") == first and len(module.calls) <= 2
    before = files(tmp_path / "runs")
    CHANGES[change](module, tmp_path)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The model of problem has changed")
        assert outcome(store=tmp_path / "runs") == outcome() != first
    assert before.items() <= files(tmp_path / "runs").items()


def test_a_study_goes_on_in_the_middle_of_a_run(tmp_path):
    def analyse(x):
        if model.calls == 45 and not (tmp_path / "stopped").exists():
            (tmp_path / "stopped").touch()
            raise KeyboardInterrupt
        return model(x)

    def study(**store):
        runs = so.run_seeds(so.Problem(analyse, REALS), seeds=2, max_analyses=30, **store)
        return runs["objective"].tolist()

    model = Model()
    pytest.raises(KeyboardInterrupt, study, store=tmp_path)
    resumed = study(store=tmp_path)
    assert model.calls == 60 + 2 + 1  # to check the run that ended, and the one cut short
    assert resumed == study()


def test_an_edit_that_shows_in_few_designs_is_noticed(tmp_path):
    def analyse(x):
        return x[0] + x[1] - bonus[x[2]], [12 / x[0] / x[1] - 1]

    bonus = dict.fromkeys("abcd", 0)
    variables = [*REALS, so.Choice(list(bonus))]
    for name in "abcd":
        solve(analyse, "pso", variables, store=tmp_path / name)
        bonus[name] = 5
        with pytest.warns(UserWarning, match="has changed"):
            assert solve(analyse, "pso", variables, store=tmp_path / name).x[2] == name
        bonus[name] = 0


def test_other_bounds_or_lists_give_the_result_of_a_fresh_run(tmp_path):
    seen = []

    def analyse(x):
        seen.append(x[0])
        return x[0] + x[1], [8 / x[0] / x[1] - 1]

    for high, listed in [(9, [1, 2, 3]), (2, [1, 2, 3]), (9, [1, 2, 4])]:
        seen.clear()
        problem = so.Problem(analyse, [so.Real(1, high), so.Choice(listed)])
        stored = solve(problem, store=tmp_path, start=[1.5, 2])
        assert stored.to_dict() == solve(problem, start=[1.5, 2]).to_dict()
        assert max(seen) <= high


def test_a_noisy_model_goes_on_once_its_noise_is_declared(tmp_path):
    rng, load = np.random.default_rng(0), [12]

    def analyse(x):
        return (x[0] + x[1]) * rng.normal(1, 1e-4), [load[0] / x[0] / x[1] - 1]

    first = solve(analyse, "pso", store=tmp_path)
    with pytest.warns(UserWarning, match="pass noise="):
        solve(analyse, "pso", budget=5, store=tmp_path)
    noisy = so.Problem(analyse, REALS, noise=1e-3)
    assert solve(noisy, "pso", store=tmp_path).to_dict() == first.to_dict()
    load[0] = 13
    with pytest.warns(UserWarning, match="has changed"):
        assert solve(noisy, "pso", store=tmp_path).objective != first.objective


def test_a_model_whose_constraints_varied_in_number_can_be_mended(tmp_path):
    calls = itertools.count()
    with pytest.raises(ValueError, match="must not change"):
        solve(lambda x: (x[0], [-1] * (1 + (next(calls) < 5))), store=tmp_path)
    with pytest.warns(UserWarning, match="has changed"):
        assert solve(lambda x: (x[0], [-1, -1]), store=tmp_path).feasible


def test_two_runs_share_a_folder_at_the_same_time(tmp_path):
    def meanwhile(best):
        if best.n_analyses == 20:
            inner.append(solve(Model(), store=tmp_path))
            solve(so.Problem(lambda x: x[0], MIXED, name="other"), budget=7, store=tmp_path)

    inner = []
    assert solve(Model(), store=tmp_path, callback=meanwhile).to_dict() == inner[0].to_dict()
    assert so.read_store(tmp_path)["problem"].value_counts().to_dict() == {
        "problem": 60,
        "other": 7,
    }


FORMAT_1 = (
    '{"format": 1, "problem": "tie", "method": "auto", "seed": 0, "variables": ["area"], '
    '"constraints": ["stress"], "fingerprint": {}}',
    '{"z": [5.0], "repeat": 0, "x": [5.0], "objective": 5.0, "constraints": [-0.2], '
    '"failure": "", "outputs": null, "booleans": false, "cost": null}',
)


def test_a_file_of_format_1_opens_and_a_later_one_is_refused(tmp_path):
    path = tmp_path / "analyses/key/series.call.jsonl"
    os.makedirs(path.parent)
    path.write_text("".join(f'\n{{"crc32": {crc32(t.encode())}, "entry": {t}}}' for t in FORMAT_1))
    assert so.read_store(tmp_path).iloc[0].tolist() == [
        5,
        5,
        -0.2,
        0,
        True,
        "",
        "tie",
        "auto",
        0,
        0,
    ]
    journal.append(path, {"format": 2})
    with pytest.raises(ValueError, match="upgrade structopt"):
        so.read_store(tmp_path)
