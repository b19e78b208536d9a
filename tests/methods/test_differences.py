"""Finite differences on x² at 3, whose derivative is 6."""

import numpy as np
import pytest

from structopt.methods.differences import differences, planned

PROBES = [[(0.5, np.array([3.5])), (-0.5, np.array([2.5]))]]


@pytest.mark.parametrize(
    "failing, central, slope, asked",
    [
        ((), False, 6.5, [3.5]),
        ((), True, 6, [3.5, 2.5]),
        ((3.5,), False, 5.5, [3.5, 2.5]),
        ((2.5,), True, 6.5, [3.5, 2.5]),
        ((2.5, 3.5), False, -1, [3.5, 2.5]),
    ],
    ids=["forward", "central", "backward", "central with one side", "the fallback"],
)
def test_a_second_probe_is_spent_only_if_it_is_needed(failing, central, slope, asked):
    seen, fallback = [], np.array([[-1.0]])

    def respond(x):
        seen.append(x.item())
        return None if x.item() in failing else x**2

    assert differences(np.array([9.0]), PROBES, respond, fallback, central).item() == slope
    assert seen == asked and fallback.item() == -1


def test_a_reserve_is_announced_as_a_gap():
    assert list(planned(PROBES)) == [3.5, None]
    assert list(planned(PROBES, central=True)) == [3.5, 2.5]
