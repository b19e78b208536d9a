import numpy as np
import pytest
import torch

from structopt.surrogates.network import Lesson, Network, review, train


def lesson(seed, hidden=5, epochs=30, patterns=12):
    rng = np.random.default_rng(seed)
    inputs = rng.random((patterns, 2))
    targets = 0.1 + 0.8 * np.column_stack([inputs.prod(axis=1), inputs[:, 0] ** 2])
    return Lesson(Network.random(rng, 2, hidden, 2), inputs, targets, epochs)


def test_the_delta_rule_is_torch_s_gradient_descent_with_momentum():
    given = lesson(0, epochs=3)
    hidden, output = (torch.tensor(w, requires_grad=True) for w in vars(given.network).values())
    optimizer = torch.optim.SGD([hidden, output], lr=0.5, momentum=0.5)
    for x, target in 3 * list(
        zip(torch.tensor(given.inputs), torch.tensor(given.targets), strict=True)
    ):
        optimizer.zero_grad()
        out = (output[0] + (hidden[0] + x @ hidden[1:]).sigmoid() @ output[1:]).sigmoid()
        ((target - out).square().sum() / 2).backward()
        optimizer.step()
    (ours,) = train([given])
    assert ours.hidden == pytest.approx(hidden.detach().numpy(), abs=1e-12)
    assert ours.output == pytest.approx(output.detach().numpy(), abs=1e-12)


def test_a_batch_trains_each_network_as_if_alone():
    lessons = [
        lesson(0, 2),
        lesson(1, 9),
        lesson(0, 2),
        lesson(2, patterns=7),
        lesson(3, epochs=15),
    ]
    for given, together in zip(lessons, train(lessons), strict=True):
        (alone,) = train([given])
        assert together.hidden == pytest.approx(alone.hidden, abs=1e-9)
        assert together.output == pytest.approx(alone.output, abs=1e-9)


def test_a_smooth_function_is_learnt_and_predicted_elsewhere():
    taught, unseen = lesson(0, epochs=300, patterns=30), lesson(1, patterns=200)
    (network,) = train([taught])
    assert network.error(taught.inputs, taught.targets) < 0.02
    assert network.error(unseen.inputs, unseen.targets) < 0.04


def test_the_schedule_halves_the_rate_on_a_rise_and_adds_momentum_on_a_flat():
    rate, momentum = review(
        np.array([1.1, 0.99, 0.5]), np.ones(3), np.full(3, 0.5), np.full(3, 0.5)
    )
    assert (rate.tolist(), momentum.tolist()) == ([0.25, 0.5, 0.5], [0.5, 0.99, 0.5])
