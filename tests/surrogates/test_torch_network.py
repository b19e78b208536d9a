import copy

import numpy as np
import pytest
import torch

from structopt.surrogates.torch_network import DECAY, Regressor


def responses(x):
    return np.column_stack([np.exp(3 * x[:, 0] - x[:, 1]), np.sin(4 * x[:, 0]), 0 * x[:, 0]])


def test_retraining_learns_what_a_linear_model_cannot_and_leaves_torch_s_generator_alone():
    rng, state = np.random.default_rng(0), torch.get_rng_state()
    taught, unseen = rng.random((60, 2)), 0.1 + 0.8 * rng.random((50, 2))
    network = Regressor(rng, 2, 12, 3)
    errors = [network.fit(taught, responses(taught)) for _ in range(8)]
    assert errors[-1] < errors[0] / 2
    assert network.predict(unseen) == pytest.approx(responses(unseen), rel=0.1, abs=0.05)
    assert torch.equal(state, torch.get_rng_state())


def test_the_loss_and_its_gradient_are_those_of_autograd():
    rng = np.random.default_rng(0)
    network = Regressor(rng, 2, 5, 3)
    network.weights += torch.tensor(rng.normal(size=network.weights.shape))
    x, targets = torch.tensor(rng.normal(size=(7, 2))), torch.tensor(rng.normal(size=(7, 3)))
    first, last = (copy.deepcopy(layer).requires_grad_() for layer in (network.first, network.last))
    penalty = first.weight.square().sum() / 2 + last.weight.square().sum() / 3
    loss = (last(first(x).tanh()) - targets).square().mean() + DECAY * penalty
    parts = torch.autograd.grad(loss, [*first.parameters(), *last.parameters()])
    assert network.loss(x, targets) == pytest.approx(loss.item(), rel=1e-12)
    gradient = torch.nn.utils.parameters_to_vector(parts)
    assert torch.allclose(network.weights.grad, gradient, rtol=1e-10, atol=0)


def test_a_pinned_network_is_exact_at_its_pin():
    rng = np.random.default_rng(0)
    taught, network = rng.random((9, 2)), Regressor(rng, 2, 3, 3)
    network.fit(taught, responses(taught))
    network.pin(taught[0], np.array([7.0, -2, 1]))
    assert network.predict(taught[:1])[0] == pytest.approx([7, -2, 1])
