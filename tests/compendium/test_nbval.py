"""The tolerances bite: these tests tamper with stored runs and start the real nbval."""

import json
import os
import platform
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from structopt.compendium.checks import disagreements
from structopt.report.estimates import Estimate
from structopt.report.outputs import OneRun, Unchecked, record


def move(label, by):
    def tamper(run):
        run["cells"][1]["outputs"][0]["metadata"]["structopt"]["numbers"][label][0] += by

    return tamper


def elsewhere(tamper):
    def on_other_arithmetic(run):
        run["metadata"]["structopt"]["arithmetic"] = "another"
        tamper(run)

    return on_other_arithmetic


def reword(index, change):
    return lambda run: change(run["cells"][1]["outputs"][index]["metadata"]["structopt"])


def flip_the_claim(record):
    record["claims"][0][3] = "fails"


CASES = {  # how the stored run is changed, and what the failure says
    "untouched": (lambda run: None, None),
    "tight": (move("random, value", 1e-6), "fresh 10.0, stored 10.000001"),
    "inside": (elsewhere(move("fixed, value", 0.009)), None),
    "outside": (elsewhere(move("fixed, value", 0.011)), "fresh 100.0, stored 100.011"),
    "verdict": (reword(1, flip_the_claim), "the verdict is holds, stored fails"),
    "marginal": (elsewhere(reword(1, flip_the_claim)), None),
    "never_run": (
        lambda run: run["cells"][1].update(execution_count=None, outputs=[]),
        "never run",
    ),
    "edited": (lambda run: run["cells"][0].update(source="scale = 1.0"), "disagree"),
}


def test_nbval_passes_only_what_is_within_tolerance(tiny, nbval):
    stored = tiny / "notebooks/paper/tiny.ipynb"
    for name, (tamper, _) in CASES.items():
        run = json.loads(stored.read_text())
        tamper(run)
        stored.with_stem(name).write_text(json.dumps(run))
        shutil.copy(stored.with_suffix(".py"), stored.with_name(f"{name}.py"))
    stored.unlink()
    command = [*nbval, "--junitxml=out.xml", "notebooks"]
    settings = os.environ | {"OPENBLAS_NUM_THREADS": "2"}  # "tight" needs the same fingerprint
    check = subprocess.run(command, env=settings, capture_output=True, text=True)
    assert check.returncode == 1
    assert check.stdout.count("Changed by chance: It is small.: claim: the verdict is holds") == 1
    cells = list(ElementTree.parse("out.xml").iter("testcase"))
    for name, (_, words) in CASES.items():
        own = [cell for cell in cells if f".{name}." in cell.get("classname")]
        faults = "".join(fault.text for cell in own for fault in cell if fault.text)
        assert len(own) == 2
        assert words in faults if words else not faults


@pytest.mark.parametrize(
    "stored, agrees",
    [
        ([12.9, 1e-4, 0, 0.5], True),
        ([13.1, 1e-4, 0, 0.5], False),
        ([10.0, 1e-1, 0, 0.5], False),
        (["nan", 1e-4, 0, 0.5], False),
        (["inf", 1e-4, 0, 0.5], False),
        ("text", False),
        (None, False),
    ],
)
def test_a_statistic_may_move_by_six_stored_standard_errors(stored, agrees):
    fresh = [{"name": "t", "numbers": {"a": [10.0, 1e-4, 0, 99.0]}}]
    assert (not disagreements(fresh, [{"name": "t", "numbers": {"a": stored}}])) == agrees


def test_a_lost_table_or_number_is_noticed():
    fresh = [{"name": "t", "numbers": {"a": "x"}}]
    assert disagreements(fresh, [])
    assert disagreements(fresh, [{"name": "t", "numbers": {}}])


def output(numbers=None, **more):
    return [{"name": "t", "numbers": record(numbers or {}), **more}]


@pytest.mark.parametrize(
    "fresh, stored, tightly, elsewhere",
    [
        (Estimate(10.0, 1, 8, 12), Estimate(10.001, 1, 8, 12), False, True),
        (1.0, 1.0 + 1e-7, False, True),
        (1.0, 1.0 + 1e-12, True, True),
        (OneRun([1.0, "W8X10"]), OneRun([1.0, "W8X10"]), True, True),
        (OneRun([1.0, "W8X10"]), OneRun([1.0, "W8X13"]), False, True),
        (OneRun(3), OneRun(4), False, True),
        (OneRun(3), 3, False, False),
        (Unchecked(3.0), Unchecked(4.0), True, True),
    ],
)
def test_all_but_a_time_must_agree_on_the_same_arithmetic(fresh, stored, tightly, elsewhere):
    pair = output({"a": fresh}), output({"a": stored})
    assert (not disagreements(*pair, tight=True)) == tightly
    assert (not disagreements(*pair)) == elsewhere


def judged(verdict="reproduced", tolerance="0.5", by_chance=()):
    row = ["paper", "table_1", "W", "GA", "2", "2", tolerance, verdict, ""]
    return output(scoreboard=[row], by_chance=list(by_chance))


def claimed(verdict, words="It weighs 2 t."):
    return output(claims=[["paper", "It is light.", "It weighs 2 t.", verdict]], words=words)


@pytest.mark.parametrize(
    "fresh, stored, tightly, elsewhere",
    [
        (judged(), judged(), True, True),
        (judged(), judged("differs"), False, False),
        (judged(by_chance=["W, GA"]), judged("differs"), False, True),
        (judged(), judged(tolerance="2"), False, True),
        (claimed("holds"), claimed("partly"), False, True),
        (claimed("holds"), claimed("holds", "It weighs 3 t."), False, True),
        (claimed("holds", None), claimed("partly", None), True, True),  # it rests on a time
        (output(headline=False), output(headline=True), False, True),
    ],
)
def test_verdicts_and_words_are_compared(fresh, stored, tightly, elsewhere):
    assert (not disagreements(fresh, stored, tight=True)) == tightly
    assert (not disagreements(fresh, stored)) == elsewhere


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the kernels named are of x86-64")
def test_the_fingerprint_notices_other_kernels():
    def fingerprint_with(**settings):
        script = """import sys
sys.modules.update(torch=None, numba=None)  # slow to load, and the kernels named are not theirs
from structopt.compendium.machine import fingerprint
print(fingerprint())"""
        command = [sys.executable, "-c", script]
        return subprocess.check_output(command, env=os.environ | settings, text=True).strip()

    ours = fingerprint_with(OPENBLAS_NUM_THREADS="1")
    assert fingerprint_with(OPENBLAS_NUM_THREADS="2") == ours
    assert fingerprint_with(OPENBLAS_CORETYPE="Nehalem") != ours
