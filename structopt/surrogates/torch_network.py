"""A small `torch.nn` network that is trained by L-BFGS, and can be retrained on new patterns."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from structopt.core import Array
from structopt.core.libraries import missing

try:
    import torch
    from torch import nn
except (ImportError, OSError) as error:
    raise missing("torch", "The adaptive es_nn, unlike es_nn with adaptive=False,") from error

ITERATIONS = 30  # of L-BFGS in one training
DECAY = 1e-5  # the penalty on the squared weights
RIDGE = 1e-2  # the same for the linear model
LINEAR_BELOW = 0.2  # share of an output's median size, below which its scale is not logarithmic


@contextmanager
def one_torch_thread() -> Iterator[None]:
    """Keep torch to one thread: the steps are too small to share."""
    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        yield
    finally:
        torch.set_num_threads(threads)


class Regressor:
    """A linear model, plus one hidden layer of tanh units for what the linear model leaves.

    It learns asinh(y / s) of each output y. That is the logarithm for y far above s, so powers
    of the sizes become nearly linear, and it is also defined for zero and negative y.

    Parameters
    ----------
    rng : numpy.random.Generator
        Draws the first weights, so that torch's own generator is never used.
    inputs, hidden, outputs : int
        The numbers of units.
    """

    def __init__(self, rng: np.random.Generator, inputs: int, hidden: int, outputs: int) -> None:
        with torch.random.fork_rng(devices=[]):
            self.first, self.last = nn.Linear(inputs, hidden), nn.Linear(hidden, outputs)
        layers = nn.Sequential(self.first, self.last).double().requires_grad_(False)
        draws = [
            rng.normal(0, inputs**-0.5, (inputs + 1) * hidden),
            rng.normal(0, 0.01, (hidden + 1) * outputs),
        ]
        # The layers' weights become views of one vector, which L-BFGS updates far faster.
        self.weights = torch.from_numpy(np.concatenate(draws))
        nn.utils.vector_to_parameters(self.weights, layers.parameters())

    def fit(self, inputs: Array, outputs: Array) -> float:
        """Train on patterns in rows, from the present weights; return the scaled RMS error."""
        self.middle, self.spread = inputs.mean(axis=0), inputs.std(axis=0) + 1e-3
        typical = np.median(np.abs(outputs), axis=0)
        self.scale = LINEAR_BELOW * np.where(typical > 0, typical, 1.0)
        x, y = self._standard(inputs), np.arcsinh(outputs / self.scale)
        self.offset, self.size = y.mean(axis=0), y.std(axis=0) + 1e-9
        y = (y - self.offset) / self.size
        self.slopes = np.linalg.solve(x.T @ x + RIDGE * np.eye(x.shape[1]), x.T @ y)
        return self._train(torch.from_numpy(x), torch.from_numpy(y - x @ self.slopes))

    def predict(self, inputs: Array) -> Array:
        """Return the outputs for inputs in rows."""
        return self.scale * np.sinh(self._transformed(inputs).clip(-50, 50))

    def pin(self, point: Array, outputs: Array) -> None:
        """Shift the predictions so that they are exact at one `point`."""
        self.offset += np.arcsinh(outputs / self.scale) - self._transformed(point[None])[0]

    def _standard(self, inputs: Array) -> Array:
        return (inputs - self.middle) / self.spread

    def _transformed(self, inputs: Array) -> Array:
        x = self._standard(inputs)
        rest = self._layers(torch.from_numpy(x))[1].numpy()
        return self.offset + self.size * (x @ self.slopes + rest)

    def _layers(self, x: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
        """Return the signals of the hidden units, and the outputs."""
        units = self.first(x).tanh_()
        return units, self.last(units)

    @torch.inference_mode()
    def _train(self, x: torch.Tensor, targets: torch.Tensor) -> float:
        optimizer = torch.optim.LBFGS(
            [self.weights], max_iter=ITERATIONS, history_size=5, line_search_fn="strong_wolfe"
        )
        optimizer.step(lambda: self.loss(x, targets))
        return float(nn.functional.mse_loss(self._layers(x)[1], targets).sqrt())

    def loss(self, x: torch.Tensor, targets: torch.Tensor) -> float:
        """Return the mean squared error plus the penalty, and leave its gradient in the weights.

        Back-propagation is written out: on so small a network, autograd takes far longer.
        """
        into, out_of = self.first.weight, self.last.weight
        n_inputs, n_outputs = x.shape[1], targets.shape[1]
        units, outputs = self._layers(x)
        delta = (outputs - targets) * (2 / targets.numel())
        slope = torch.ones_like(units).addcmul_(units, units, value=-1)  # of tanh: 1 − tanh²
        hidden_delta = (delta @ out_of) * slope
        by_into = hidden_delta.T @ x + into * (2 * DECAY / n_inputs)
        by_out_of = delta.T @ units + out_of * (2 * DECAY / n_outputs)
        parts = by_into.ravel(), hidden_delta.sum(0), by_out_of.ravel(), delta.sum(0)
        self.weights.grad = torch.cat(parts)
        squares = float(into.square().sum()) / n_inputs + float(out_of.square().sum()) / n_outputs
        return float(nn.functional.mse_loss(outputs, targets)) + DECAY * squares
