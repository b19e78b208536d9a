"""Break each paper's method in a copy of the package, and see that nbval notices."""

import os
import shutil
import subprocess
import sys

import pytest

from structopt.compendium.book import copy_sources
from structopt.core.files import PACKAGE, SHIPPED

FAULTS = {  # notebook: the method's file, its sound code, and a plausible slip
    "papadrakakis1998/square_plate": (  # selection keeps the heaviest designs
        "evolution.py",
        'np.argsort(values, kind="stable")',
        'np.argsort(-values, kind="stable")',
    ),
    "gantovnik2003/exercises": (  # the less fit of two becomes the parent
        "breeding.py",
        "a if fitness[a] >= fitness[b] else b",
        "a if fitness[a] <= fitness[b] else b",
    ),
    "hasancebi2014/results": (  # Eq. 8 loses its step
        "step_size.py",
        "points[selected] + step + noise",
        "points[selected] + noise",
    ),
    "dong2021/welded_beam": (  # the trust region halves at every iteration
        "multipoint.py",
        "centre, at_centre = proposal, exact",
        "centre, at_centre, region.size = proposal, exact, region.size / 2",
    ),
    "rosso2021/sickle": (  # Eq. 2 loses its pull towards the swarm's best
        "pso_svm.py",
        "            self.social,\n",
        "            0.0,\n",
    ),
}


@pytest.mark.parametrize("notebook", FAULTS)
def test_nbval_fails_on_a_broken_method(notebook, tmp_path):
    file, sound, broken = FAULTS[notebook]
    copy_sources(SHIPPED, tmp_path)
    source = shutil.copytree(PACKAGE, tmp_path / "structopt") / "methods" / file
    code = source.read_text(encoding="utf-8")
    assert code.count(sound) == 1
    source.write_text(code.replace(sound, broken), encoding="utf-8")
    nbval = ["-m", "pytest", "--nbval", "--nbval-current-env", "-x", f"notebooks/{notebook}.ipynb"]
    settings = os.environ | {"PYTHONPATH": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path)}
    check = subprocess.run(
        [sys.executable, *nbval], cwd=tmp_path, env=settings, capture_output=True, text=True
    )
    assert check.returncode == 1
    assert "allowed difference" in check.stdout, check.stdout  # a number moved; nothing crashed
