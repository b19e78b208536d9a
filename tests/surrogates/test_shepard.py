import numpy as np
import pytest

from structopt.surrogates.shepard import Nodes, admit, interpolate, nearby, part, shepard


def wavy(x):
    return np.sin(4 * x[:, 0]) * np.cos(3 * x[:, -1])


@pytest.mark.parametrize("variables", [1, 2, 3, 5])
@pytest.mark.parametrize("count", [1, 2, 7, 80])
def test_passes_through_its_data_and_is_continuous_there(variables, count):
    rng = np.random.default_rng(count)
    x = rng.random((count, variables))
    y = rng.normal(size=(count, 2))
    assert np.array_equal(shepard(x, y, x), y)
    if count > 1:
        assert shepard(x, y, x + 2e-9) == pytest.approx(y, abs=1e-3)


@pytest.mark.parametrize("variables", [1, 2, 3, 7])
@pytest.mark.parametrize("seed", range(3))
def test_reproduces_a_quadratic(variables, seed):
    rng = np.random.default_rng(seed)
    form = rng.normal(size=(variables + 1, variables + 1))

    def quadratic(x):
        x = np.column_stack([x, np.ones(len(x))])
        return np.einsum("ia,ab,ib->i", x, form, x)

    x, at = rng.random((90, variables)), rng.uniform(0.1, 0.9, (30, variables))
    assert shepard(x, quadratic(x), at) == pytest.approx(quadratic(at), abs=1e-6)


def test_matches_the_formulas_written_out_with_dense_least_squares():
    rng = np.random.default_rng(0)
    x, at = rng.random((60, 2)), rng.random((25, 2))
    y, weighted, total = wavy(x), 0, 0

    def terms(d):
        return np.column_stack([d, d**2, d[:, 0] * d[:, 1]])

    for node, value in zip(x, y, strict=True):
        distances = np.linalg.norm(x - node, axis=1)
        order = np.argsort(distances)
        near, fit_radius, reach = order[1:14], distances[order[14]], distances[order[20]]
        w = (fit_radius - distances[near]) / (fit_radius * distances[near])
        c = np.linalg.lstsq(w[:, None] * terms(x[near] - node), w * (y[near] - value))[0]
        away = np.linalg.norm(at - node, axis=1)
        weight = (np.maximum(reach - away, 0) / (reach * away)) ** 2
        weighted, total = weighted + weight * (value + terms(at - node) @ c), total + weight
    assert shepard(x, y, at) == pytest.approx(weighted / total, abs=1e-7)


def test_the_error_falls_with_the_cube_of_the_spacing():
    rng = np.random.default_rng(0)
    x, at = rng.random((60, 2)), rng.uniform(0.2, 0.8, (50, 2))
    errors = [
        np.abs(shepard(x, wavy(0.3 + h * x), at) - wavy(0.3 + h * at)).mean() for h in (0.1, 0.01)
    ]
    assert np.log10(errors[0] / errors[1]) == pytest.approx(3, abs=0.15)


@pytest.mark.parametrize("copies", [2, 30])
def test_duplicates_do_no_harm(copies):
    rng = np.random.default_rng(1)
    x, at = rng.random((40, 2)), rng.uniform(0.2, 0.8, (20, 2))
    x = np.vstack([x, np.repeat(x[:1], copies, axis=0), x[:5] + 1e-12])
    assert shepard(x, x @ [2, -1], at) == pytest.approx(at @ [2, -1], abs=1e-6)
    assert shepard([[0, 0]] * copies, range(copies), [[0, 0]]) == [0]


@pytest.mark.parametrize("direction", [(1, 0), (0.6, 0.8)])
def test_points_on_a_line_interpolate_along_it_and_stay_level_across_it(direction):
    t, s = np.random.default_rng(2).random(30), np.linspace(0.1, 0.9, 9)
    x, at = np.outer(t, direction), np.outer(s, direction)
    assert shepard(x, t**2, at) == pytest.approx(s**2, abs=1e-6)
    beside = at + 0.01 * np.array([-direction[1], direction[0]])
    assert shepard(x, t**2, beside) == pytest.approx(s**2, abs=1e-3)


def test_each_node_lists_its_nearest_neighbours_and_the_later_of_two_equals_first():
    x = np.random.default_rng(5).permutation([(i, j) for i in range(6) for j in range(6)])
    nodes = Nodes.blank(len(x), 2, 1)
    nodes.points[:] = x
    for count in range(len(x)):
        admit(part(nodes, 0, count + 1))
    for node, point in enumerate(x):
        squares = np.sum((x - point) ** 2, axis=1)
        order = np.lexsort((-np.arange(len(x)), squares))[1:21]
        assert nodes.neighbours[node].tolist() == order.tolist()
        assert nodes.reach[node] == np.sqrt(squares[order[-1]])


def test_beyond_every_radius_there_is_no_answer():
    x = np.random.default_rng(3).random((30, 2))
    assert np.isnan(shepard(x, wavy(x), [[9, 9], [0.5, 0.5]])).tolist() == [True, False]


def test_adding_points_one_by_one_gives_the_same_interpolant():
    rng = np.random.default_rng(4)
    x, at = rng.random((70, 2)) * np.linspace(0.1, 1, 70)[:, None], rng.random((6, 2))
    nodes, answers = Nodes.blank(75, 2, 1), np.empty((6, 1))
    nodes.points[5:], nodes.values[5:, 0] = x, wavy(x)
    for count in range(1, 71):
        admit(known := part(nodes, 5, 5 + count))
        for query, answer in zip(at, answers, strict=True):
            interpolate(known, nearby(known, query, known.reach), query, answer)
        np.testing.assert_allclose(answers[:, 0], shepard(x[:count], wavy(x[:count]), at))


@pytest.mark.parametrize(
    "arguments, words",
    [
        (([1, 2], [1, 2], [[1]]), "a row each"),
        (([[1, 2]], [1], [[1]]), "same columns"),
        (([[1], [2]], [1], [[1]]), "each of 2 points"),
        (([[1]], [np.nan], [[1]]), "finite"),
    ],
)
def test_bad_input_names_its_cause(arguments, words):
    with pytest.raises(ValueError, match=words):
        shepard(*arguments)
