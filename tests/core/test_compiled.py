import os
import subprocess
import sys
import time

import numpy as np
import pytest

from structopt.core.compiled import compiled, in_place, pointer
from structopt.core.files import PACKAGE
from structopt.core.sources import digest
from structopt.mechanics.laminate import add

pytest.importorskip("numba")
SCRIPT = "from structopt.mechanics.laminate import add; print(add((1.,) * 4, 2., (3.,) * 4)[0])"


@pytest.mark.parametrize("writable", [True, False])
def test_machine_code_is_kept_in_the_users_cache_or_nowhere(tmp_path, writable):
    cache = tmp_path / "cache"
    if not writable:
        cache.write_text("a file, where a folder should be")
    environment = os.environ | {"XDG_CACHE_HOME": str(cache)}
    printed = subprocess.check_output([sys.executable, "-c", SCRIPT], env=environment, text=True)
    assert float(printed) == 7
    assert bool(list(tmp_path.rglob("*.nbi"))) == writable
    assert not list(PACKAGE.rglob("*.nbi"))


def test_old_machine_code_is_pruned_and_other_files_are_not(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    ages = {  # in days
        f"{add.__module__}.add-{'a' * 16}": 3,
        f"{add.__module__}.add-{'b' * 16}": 2,
        f"structopt.other-{'c' * 16}": 20,
        f"structopt.other-{'d' * 16}": 40,
        "e" * 16: 40,
        "notes": 40,
    }
    for name, days in ages.items():
        (folder := tmp_path / "structopt" / name).mkdir(parents=True)
        os.utime(folder, (time.time() - days * 86_400,) * 2)
    compiled(add.py_func)
    left = {path.name for path in (tmp_path / "structopt").iterdir()}
    assert [name[-1] for name in ages if name in left] == ["b", "c", "s"]
    assert left - ages.keys() == {f"{add.__module__}.add-{digest(f'{add.__module__}.add')[:16]}"}


def doubled(x):
    x[0] = 2 * x.copy()[0]


def test_only_a_function_compiled_in_place_is_refused_a_new_array():
    assert pointer(compiled(doubled), 1).address
    with pytest.raises(Exception, match="NRT required"):
        in_place(doubled)(np.ones(1))
