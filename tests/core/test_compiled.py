import os
import subprocess
import sys

import pytest

from structopt.core.files import PACKAGE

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
