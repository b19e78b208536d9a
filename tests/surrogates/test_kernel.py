"""The kernel's products and its stored rows, against SciPy's distances."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from structopt.surrogates import kernel


def gaussian(a, b):
    return np.exp(-4 * cdist(a, b, "sqeuclidean"))


def test_kernel_sums_over_several_blocks():
    rng = np.random.default_rng(0)
    points, centres, weights = rng.random((500, 3)), rng.random((200, 3)), rng.normal(size=200)
    sums = kernel.kernel_sums(kernel.left_factor(points, 4), kernel.right_factor(centres), weights)
    assert sums == pytest.approx(gaussian(points, centres) @ weights, abs=1e-10)


@pytest.mark.parametrize("room", [3, 12, 600])
def test_rows_stay_right_as_the_points_grow_and_the_store_overflows(room, monkeypatch):
    monkeypatch.setattr(kernel, "KEPT_ROWS", room)
    rng, matrix = np.random.default_rng(0), kernel.KernelRows(4)
    points = rng.random((100, 3))
    for size in range(10, 101, 10):
        matrix.extend(points[:size], wanted=rng.random(size - 10) < 0.7)
        for count in (5, 0, 2, 5):
            rows = rng.choice(min(size, 20), count, replace=False)
            total, weights = np.ones(size), rng.normal(size=count)
            matrix.add_to(total, rows, weights)
            assert total == pytest.approx(1 + weights @ gaussian(points[rows], points[:size]))


def test_a_wanted_row_is_not_computed_again(monkeypatch):
    points, matrix = np.random.default_rng(0).random((30, 3)), kernel.KernelRows(4)
    for old, size in [(0, 10), (10, 20), (20, 30)]:
        matrix.extend(points[:size], wanted=np.arange(old) == 7)
        if size == 30:  # the store has had room for these since it last grew
            monkeypatch.setattr(matrix, "block", None)
        matrix.add_to(total := np.zeros(size), np.array([7]), np.ones(1))
    assert total == pytest.approx(gaussian(points[[7]], points)[0])
