"""A search among listed values that combines moves on the model, and analyses only the best."""

import numpy as np
from scipy.special import ndtr

from structopt.core import Array
from structopt.methods.auto.archive import Design, Memory
from structopt.methods.auto.move_model import NOISE, Effects
from structopt.methods.auto.scales import Scales

SINGLES, CHAINS = 30, 8  # single moves considered, and combinations built side by side
LENGTHS = 1, 2, 2, 3, 4, 8  # the most moves in a combination is drawn from these after a miss
REFIT = 10  # analyses without a gain before the model is made afresh
TRADE = 10  # while infeasible, a tenth more weight must make feasibility e times as likely


def improve(memory: Memory, scales: Scales, centre: Design, free: Array, patience: int) -> Design:
    """Move the `free` variables until `patience` tries in a row gain nothing."""
    misses = 0
    while misses < patience:
        effects = Effects(memory, scales, centre, free)
        for _ in range(REFIT):
            longest = memory.run.rng.choice(LENGTHS) if misses else max(LENGTHS)
            moves = _choose(effects, longest) or _choose(effects, max(LENGTHS))
            if not moves:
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


def _choose(effects: Effects, longest: int) -> list[int]:
    """Return the most promising moves that lead to a new design which could win."""
    memory = effects.memory
    for moves in _combinations(effects, longest):
        z = effects.design(moves)
        if z not in memory and not memory.too_heavy(z, effects.centre):
            return list(moves)
    return []


def _combinations(effects: Effects, longest: int) -> list[Array]:
    """Grow chains of moves, each by the move that adds most promise; list all, the best first."""
    run, covariance = effects.memory.run, effects.covariance
    mean, own = np.ascontiguousarray(effects.mean.T, dtype=np.float32), covariance.diagonal()
    level = np.append(0.0, effects.level[1:]).astype(np.float32)[:, None]
    single = _promise(effects, level + mean, own)
    run.n_predictions += single.size
    order = np.argsort(-single)[: np.isfinite(single).sum()]
    if len(order) == 0:
        return []
    found, promises = list(order[:SINGLES, None]), [single[order[:SINGLES]]]
    # Most chains begin with a good move, and some with a bold one that others may repair.
    chains = order[np.unique((len(order) ** run.rng.random(CHAINS)).astype(int) - 1), None]
    before = np.full(len(chains), -np.inf)
    while len(chains) and chains.shape[1] < longest:
        links = covariance[chains].sum(axis=1)
        doubt = np.take_along_axis(links, chains, axis=1).sum(axis=1)[:, None] + 2 * links + own
        sums = level + mean[:, chains].sum(axis=2)
        promise = _promise(effects, sums[:, :, None] + mean[:, None, :], doubt)
        promise[(effects.variable[chains][:, :, None] == effects.variable).any(axis=1)] = -np.inf
        run.n_predictions += promise.size
        best = promise.max(axis=1)
        grows = best > before
        chains, before = np.column_stack([chains, promise.argmax(axis=1)])[grows], best[grows]
        found += list(chains)
        promises.append(before)
    return [found[k] for k in np.argsort(-np.concatenate(promises), kind="stable")]


def _promise(effects: Effects, responses: Array, variance: Array) -> Array:
    """Return the logarithm of the expected gain times the chance of being feasible.

    The first axis of `responses` holds the objective's change, then the constraints.
    """
    deviation = np.sqrt(np.maximum(variance, 0) + NOISE).astype(np.float32)
    # ln Φ(-u) is close to -0.4 (u + 1.3)² for u above -1.3, and to zero below.
    risk = responses[1:] / deviation
    risk += 1.3
    np.maximum(risk, 0, out=risk)
    chance, gain = -0.4 * np.einsum("j...,j...->...", risk, risk), -responses[0]
    if not effects.centre.feasible:
        return chance + TRADE * gain * effects.relative
    if not effects.exact:  # the expected improvement of a normal variable
        u = np.maximum(gain / deviation, -5)
        gain = deviation * (u * ndtr(u) + np.exp(-(u**2) / 2) / np.sqrt(2 * np.pi))
    return np.where(gain > 0, chance + np.log(np.maximum(gain, 1e-30)), -np.inf)
