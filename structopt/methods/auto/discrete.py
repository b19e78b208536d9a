"""A search among listed values that combines moves on the model, and analyses only the best."""

import numpy as np
from scipy.special import ndtr

from structopt.core.arrays import Array
from structopt.methods.auto.effects import NOISE, Effects
from structopt.methods.auto.memory import Design, Memory
from structopt.methods.auto.scales import Scales

CHAINS = 8  # combinations built side by side
LONGEST = 8  # moves in one combination
REFIT = 10  # analyses without a gain before the model is made afresh


def improve(memory: Memory, scales: Scales, centre: Design, free: Array, patience: int) -> Design:
    """Move the `free` variables until `patience` tries in a row gain nothing."""
    misses = 0
    while misses < patience:
        effects = Effects(memory, scales, centre, free)
        for _ in range(REFIT):
            moves = _choose(effects)
            if moves is None:
                misses += REFIT
                break
            found = memory.analyse(effects.design(moves))
            if found.rank < centre.rank:
                centre, misses = found, 0
                break
            misses += 1
            if not found.failed:
                effects.learn(moves, found)
    return centre


def _choose(effects: Effects) -> Array | None:
    """Return the most promising moves that lead to a new design which could win."""
    memory = effects.memory
    for moves in _combinations(effects):
        z = effects.design(moves)
        if z not in memory and not memory.too_heavy(z, effects.centre):
            return moves
    return None


def _combinations(effects: Effects) -> list[Array]:
    """Grow chains of moves, each by the move that adds most promise; list all, the best first."""
    rng, mean, covariance = (
        effects.memory.run.rng,
        effects.mean.T.astype(np.float32),
        effects.covariance,
    )
    own = covariance.diagonal()
    level = effects.level.astype(np.float32)
    level[0] = 0
    single = _promise(effects, level[:, None] + mean, own)
    order = np.argsort(-single)[: np.isfinite(single).sum()]
    if len(order) == 0:
        return []
    ranks = np.unique((len(order) ** rng.random(CHAINS)).astype(int) - 1)
    chains = order[ranks][:, None]
    found = [(single[k], np.array([k])) for k in order[:30]]
    before = np.full(len(chains), -np.inf)
    while 0 < len(chains) and chains.shape[1] < LONGEST:
        links = covariance[chains].sum(axis=1)
        doubt = np.take_along_axis(links, chains, axis=1).sum(axis=1)[:, None] + 2 * links + own
        sums = level[:, None] + mean[:, chains].sum(axis=2)
        promise = _promise(effects, sums[:, :, None] + mean[:, None, :], doubt)
        promise[(effects.variable[chains][:, :, None] == effects.variable).any(axis=1)] = -np.inf
        effects.memory.run.n_predictions += promise.size
        best = promise.max(axis=1)
        grows = best > before
        chains, before = np.column_stack([chains, promise.argmax(axis=1)])[grows], best[grows]
        found += zip(before, chains, strict=True)
    return [moves for _, moves in sorted(found, key=lambda pair: -pair[0])]


def _promise(effects: Effects, responses: Array, variance: Array) -> Array:
    """Return the logarithm of the expected gain times the chance of being feasible."""
    deviation = np.sqrt(np.maximum(variance, 0) + NOISE).astype(np.float32)
    # ln Φ(-u) is close to -0.4 (u + 1.3)² for u above -1.3, and to zero below.
    risk = responses[1:] / deviation
    risk += 1.3
    risk *= risk > 0
    chance = -0.4 * np.einsum("j...,j...->...", risk, risk)
    gain = -responses[0]
    if not effects.centre.feasible:
        # Feasibility comes first, but a tenth more weight must make it e times as likely.
        return chance + 10 * gain * (
            1.0
            if effects.exact
            else effects.scatter[0] * effects.near / (abs(effects.centre.f) + effects.near)
        )
    if not effects.exact:
        u = np.maximum(gain / deviation, -5)
        gain = deviation * (u * ndtr(u) + np.exp(-(u**2) / 2) / np.sqrt(2 * np.pi))
    return np.where(gain > 0, chance + np.log(np.maximum(gain, 1e-30)), -np.inf)
