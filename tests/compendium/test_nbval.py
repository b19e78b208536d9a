"""The tolerances bite: these tests tamper with stored runs and start the real nbval."""

import json
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from structopt.compendium.checks import disagreements


def move(label, by):
    def tamper(run):
        run["cells"][1]["outputs"][0]["metadata"]["structopt"]["numbers"][label][0] += by

    return tamper


CASES = {  # how the stored run is changed, and what the failure says
    "inside": (move("fixed, value", 0.009), None),
    "outside": (move("fixed, value", 0.011), "fresh 100.0, stored 100.011"),
    "never_run": (
        lambda run: run["cells"][1].update(execution_count=None, outputs=[]),
        "never run",
    ),
    "edited": (lambda run: run["cells"][0].update(source="scale = 1.0"), "disagree"),
}


def test_nbval_passes_only_what_is_within_tolerance(tiny):
    stored = tiny / "notebooks/paper/tiny.ipynb"
    for name, (tamper, _) in CASES.items():
        run = json.loads(stored.read_text())
        tamper(run)
        stored.with_stem(name).write_text(json.dumps(run))
        shutil.copy(stored.with_suffix(".py"), stored.with_name(f"{name}.py"))
    stored.unlink()
    command = ["-m", "pytest", "--nbval", "--nbval-current-env", "--junitxml=out.xml", "notebooks"]
    assert subprocess.run([sys.executable, *command], capture_output=True).returncode == 1
    cells = list(ElementTree.parse("out.xml").iter("testcase"))
    for name, (_, words) in CASES.items():
        own = [cell for cell in cells if f".{name}." in cell.get("classname")]
        faults = "".join(fault.text for cell in own for fault in cell)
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
