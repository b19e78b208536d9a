import copy

import numpy as np
import pytest

from structopt.surrogates import network as module
from structopt.surrogates.network import Lesson, Network, back_propagate, train


def lesson(seed, hidden=5, epochs=30, patterns=12):
    rng = np.random.default_rng(seed)
    inputs = rng.random((patterns, 2))
    targets = 0.1 + 0.8 * np.column_stack([inputs.prod(axis=1), inputs[:, 0] ** 2])
    return Lesson(Network.random(rng, 2, hidden, 2), inputs, targets, epochs)


def test_a_prediction_and_its_error_follow_equations_12_to_14_and_22():
    # F(k ln 3) is 1/4, 1/2, 3/4 and 9/10 for k = −1, 0, 1 and 2. The hidden unit has
    # k = 1 + 2 x₁ − x₂ = ±1, and the outputs have k = −1 + 4 u = 2, 0 and k = 2 − 4 u = −1, 1.
    network = Network(
        np.log(3) * np.array([[1], [2], [-1]]), np.log(3) * np.array([[-1, 2], [4, -4]])
    )
    inputs, outputs = np.array([[0.5, 1], [0, 2]]), np.array([[0.9, 0.25], [0.5, 0.75]])
    assert network.predict(inputs) == pytest.approx(outputs)
    targets = outputs + [[-0.1, 0.2], [0.2, -0.4]]  # √((0.01 + 0.04 + 0.04 + 0.16) / 4)
    assert network.error(inputs, targets) == pytest.approx(0.25)


def test_one_pattern_changes_the_weights_by_equations_15_to_21():
    # Both units give 1/2, with a slope of 1/4. The output's δ is (0.9 − 0.5) / 4 = 0.1, and the
    # hidden unit's is 0.1 · 2 / 4 = 0.05. Each weight gains η δ times its input, with η = 0.5.
    network = Network(np.array([[-0.4], [1.0]]), np.array([[-1.0], [2.0]]))
    (after,) = train([Lesson(network, np.array([[0.4]]), np.array([[0.9]]), 1)])
    assert (after.output - [[-1], [2]]).ravel() == pytest.approx([0.05, 0.05 * 0.5])
    assert (after.hidden - [[-0.4], [1]]).ravel() == pytest.approx([0.025, 0.025 * 0.4])


def test_the_first_weights_are_small_and_random():
    network = Network.random(np.random.default_rng(0), 30, 30, 30)
    for layer in (network.hidden, network.output):
        assert np.abs(layer).max() <= 0.5 and abs(layer.mean()) < 0.05 < layer.std()


def train_plainly(given):
    """Train a torch.nn model under autograd. Return its weights, and the turns of the schedule."""
    torch = pytest.importorskip("torch")
    nn, layers = torch.nn, []
    for weights in (given.network.hidden, given.network.output):
        linear = nn.Linear(*weights[1:].shape, dtype=torch.float64)
        linear.load_state_dict(
            {"bias": torch.tensor(weights[0]), "weight": torch.tensor(weights[1:].T)}
        )
        layers += [linear, nn.Sigmoid()]
    model = nn.Sequential(*layers)
    inputs, targets = torch.tensor(given.inputs), torch.tensor(given.targets)
    rate, momentum, changes, turns = 0.5, 0.5, {}, set()

    def rms():
        return (targets - model(inputs)).square().mean().sqrt().item()

    for done in range(0, given.epochs, 10):
        before, saved = rms(), copy.deepcopy(model.state_dict())
        for x, target in min(10, given.epochs - done) * list(zip(inputs, targets, strict=True)):
            model.zero_grad()
            ((target - model(x)).square().sum() / 2).backward()
            with torch.no_grad():
                for name, weights in model.named_parameters():  # Eqs. 19 and 21
                    changes[name] = -rate * weights.grad + momentum * changes.get(name, 0)
                    weights += changes[name]
        if rms() > before:  # the paper halves η; going back to the saved weights is ours
            model.load_state_dict(saved)
            rate, changes = rate / 2, {}
            turns.add("rose")
        elif rms() > 0.95 * before:
            momentum = 0.99
            turns.add("flat")
    return [torch.vstack([a.bias, a.weight.T]).detach().numpy() for a in layers[::2]], turns


def test_networks_of_different_widths_train_as_plain_torch_models_do_under_autograd():
    lessons = [lesson(seed, width, epochs=55, patterns=4) for seed, width in enumerate([1, 3, 8])]
    schedules = []
    for given, ours in zip(lessons, train(lessons), strict=True):
        (hidden, output), turns = train_plainly(given)
        assert ours.hidden == pytest.approx(hidden, abs=1e-8)
        assert ours.output == pytest.approx(output, abs=1e-8)
        schedules.append(turns)
    assert {"flat", "rose"} in schedules and schedules.count(schedules[0]) < 3


def test_training_leaves_its_lesson_unchanged_and_refuses_targets_that_do_not_fit():
    given = lesson(0)
    train([given]), back_propagate(given, 0.5, 0.5)
    untouched = lesson(0).network
    assert (given.network.hidden == untouched.hidden).all()
    assert (given.network.output == untouched.output).all()
    with pytest.raises(ValueError, match="a column per output"):
        train([Lesson(given.network, given.inputs, given.targets[:, :1], 1)])


def test_a_smooth_function_is_learnt_and_predicted_elsewhere():
    taught, unseen = lesson(0, epochs=300, patterns=30), lesson(1, patterns=200)
    (network,) = train([taught])
    assert network.error(taught.inputs, taught.targets) < 0.02
    assert network.error(unseen.inputs, unseen.targets) < 0.04


def test_back_propagation_takes_any_rate_and_momentum():
    # As in the test of one pattern, the first step is η δ, with δ = 0.1 for the output's bias.
    # So small a rate leaves δ as it is, and the second step is 1 + α times as long.
    network = Network(np.array([[-0.4], [1.0]]), np.array([[-1.0], [2.0]]))
    after = back_propagate(Lesson(network, np.array([[0.4]]), np.array([[0.9]]), 2), 1e-6, 0.7)
    assert (after.output[0, 0] + 1) / 1e-6 == pytest.approx(0.1 * (1 + 1.7), rel=1e-5)


def test_the_schedule_halves_the_rate_on_a_rise_and_adds_momentum_on_a_flat(monkeypatch):
    errors, settings = iter([1, 0.5, 0.55, 0.49, 0.2]), []  # it falls, rises, is flat, and falls
    monkeypatch.setattr(Network, "error", lambda *_: next(errors))
    monkeypatch.setattr(module, "_present", lambda *given: settings.append(given[-2:]))
    train([lesson(0, epochs=40)])
    assert settings == [(0.5, 0.5), (0.5, 0.5), (0.25, 0.5), (0.25, 0.99)]
