"""Holds each benchmark to its limit, and writes the tables of the book's speed pages.

Every limit is on a ratio of two things measured in turn, so a slow day moves both alike.
"""

import csv
import io
import time
from datetime import date

import numpy as np
import pytest

from structopt.compendium import machine
from structopt.core.files import SHIPPED, write_safely
from structopt.core.threads import one_thread

TABLES = SHIPPED / "data" / "speed"
HEAD = ("What", "Ours", "Compared with", "That", "Ratio", "Limit")
UNITS = {
    "s": [(1, "s"), (1e-3, "ms"), (1e-6, "µs")],
    "B": [(1e6, "MB"), (1e3, "kB")],
}


def pytest_addoption(parser):
    parser.addoption("--write-tables", action="store_true", help="rewrite data/speed")


class Bench:
    """The rows of one table."""

    def __init__(self):
        self.rows = []

    def compare(self, what, ours, rival, theirs, limit, unit="s"):
        """Note two times or sizes, and fail if ours is more than `limit` times the other."""
        numbers = amount(theirs, unit), ratio(ours / theirs), ratio(limit)
        self.rows.append((what, amount(ours, unit), rival, *numbers))
        print("\n" + " | ".join(self.rows[-1]))
        assert 0 < ours <= limit * theirs

    @staticmethod
    def seconds(function, *arguments):
        """Return the processor time of one call."""
        began = time.process_time()
        function(*arguments)
        return time.process_time() - began

    def against_yardstick(self, what, measure, limit):
        """Compare the seconds that `measure` returns with the yardstick, for code with no rival."""
        before, ours, after = self.yardstick(), measure(), self.yardstick()
        # A machine's speed can change in between, which must not count against our code.
        self.compare(what, ours, "The yardstick", max(before, after), limit)

    def yardstick(self):
        """Time a fixed piece of work: 1,000 small NumPy steps."""
        x = np.linspace(1, 2, 100)
        return min(self.seconds(lambda: [np.sqrt(x) @ x for _ in range(1000)]) for _ in range(20))


def rounded(value):
    return f"{float(f'{value:.2g}'):,g}"


def amount(value, unit):
    size, name = next((pair for pair in UNITS[unit] if value >= pair[0]), UNITS[unit][-1])
    return f"{rounded(value / size)}\N{NO-BREAK SPACE}{name}"


def ratio(value):
    return rounded(value) if value > 0.5 else f"1/{rounded(1 / value)}"


@pytest.fixture(scope="module")
def bench(request):
    """Collect the rows of a file's benchmarks, and write them if all kept their limits."""
    table, failed = Bench(), request.session.testsfailed
    with one_thread():
        yield table
    if request.config.getoption("--write-tables") and request.session.testsfailed == failed:
        name = request.path.stem.removeprefix("test_").removesuffix("_speed")
        csv.writer(text := io.StringIO(), lineterminator="\n").writerows([HEAD, *table.rows])
        write_safely(TABLES / f"{name}.csv", text.getvalue())
        write_safely(TABLES / f"{name}.txt", describe_machine())


def describe_machine():
    facts = machine.facts()
    versions = ", ".join(f"{n} {facts['versions'][n]}" for n in ("numpy", "scipy", "numba"))
    return (
        f"`make bench` wrote this table on {date.today()}, on this machine: {facts['processor']}, "
        f"with Python {facts['versions']['python']}, {versions}. The ratio is ours over the other, "
        "and the benchmark fails if it exceeds the limit.\n"
    )
