import os
import signal
import subprocess
import sys
import time

import pytest

from structopt.compendium.execute import execute
from structopt.compendium.notebooks import Notebook, NotebookError
from structopt.compendium.results import read_results

STUDY = """# %%
import time
import structopt as so
from structopt import report

slow = so.Problem(lambda x: time.sleep(0.01) or float(x[0]), [so.Real(0, 1)])
report.show("runs", {"best": so.run_seeds(slow, "pso", 8, max_analyses=20)["objective"].sum()})
"""


@pytest.mark.parametrize(
    "code, words", [("raise SystemExit", "called exit"), ("import os; os._exit(1)", "died")]
)
def test_a_notebook_that_stops_half_way_is_a_failure(tmp_path, code, words):
    (source := tmp_path / "short.py").write_text(f"# %%\n{code}\n\n# %%\n1\n")
    with pytest.raises(NotebookError, match=words):
        execute(Notebook(source), {})


def test_after_ctrl_c_the_same_command_goes_on(tiny):
    (tiny / "notebooks/paper/study.py").write_text(STUDY)
    command = [sys.executable, "-m", "structopt", "reproduce", "study", "--jobs", "1"]
    first = subprocess.Popen(command, start_new_session=True, stderr=subprocess.PIPE, text=True)
    while len(list(tiny.glob(".structopt/store/*/*.json"))) < 2 and first.poll() is None:
        time.sleep(0.02)
    os.killpg(first.pid, signal.SIGINT)
    assert "interrupted" in first.communicate()[1] and first.returncode == 130
    assert not (tiny / "notebooks/paper/study.ipynb").exists()
    subprocess.run(command, check=True)
    assert int(read_results(tiny, "runs")[0]["reused"]) >= 2
