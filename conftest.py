"""Makes ``pytest --nbval`` compare numbers within their tolerances.

It must stand at the root: from tests/ it would miss the notebooks, which would pass unchecked.
"""

import os
import tempfile
from functools import cache, partial

import pytest

from structopt.compendium.checks import disagreements, split, staleness
from structopt.compendium.notebooks import Notebook
from structopt.core.parallel import STORE_VARIABLE

_staleness = cache(staleness)


def pytest_configure(config):
    """Hide the user's store of runs: a check computes afresh.

    Notebooks get an empty one for this session, so that a study which two share runs once.
    """
    os.environ.pop(STORE_VARIABLE, None)
    if config.getoption("--nbval"):
        scratch = tempfile.TemporaryDirectory()
        config.add_cleanup(scratch.cleanup)
        os.environ[STORE_VARIABLE] = scratch.name


def pytest_addoption(parser):
    parser.addoption("--skip-slow", action="store_true", help="leave out the slow notebooks")


def pytest_ignore_collect(collection_path, config):
    """Leave out the notebooks' sources, and the slow notebooks if asked."""
    if collection_path.parent.parent.name != "notebooks":
        return None
    source = collection_path.with_suffix(".py")
    slow = config.getoption("--skip-slow") and source.exists() and Notebook(source).quick
    return True if collection_path.suffix == ".py" or slow else None


def pytest_collection_modifyitems(items):
    for item in items:
        if hasattr(item, "compare_outputs"):  # a notebook cell
            item.compare_outputs = partial(_compare, item, item.compare_outputs)
            item.output_timeout = 60


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    if hasattr(item, "compare_outputs") and (reason := _staleness(item.path)):
        pytest.fail(reason, pytrace=False)


def _compare(item, compare_exactly, fresh, stored):
    (new, fresh), (old, stored) = split(fresh), split(stored)
    if faults := disagreements(new, old):
        item.comparison_traceback = faults
        return False
    return compare_exactly(fresh, stored)
