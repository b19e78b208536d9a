import signal
import subprocess
import sys

STUDY = """
import os, time
from structopt.core.parallel import parallel_map

def work():
    os.write(1, b"at work\\n")
    time.sleep(60)

parallel_map(work, [(), ()], jobs=2)
"""


def test_the_workers_of_a_killed_study_end_too():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    study = subprocess.Popen([sys.executable, "-c", STUDY], **pipes)
    assert [study.stdout.readline() for _ in range(2)] == [b"at work\n"] * 2
    study.kill()
    study.communicate(timeout=30)  # the pipe stays open as long as a worker lives
    assert study.returncode == -signal.SIGKILL
