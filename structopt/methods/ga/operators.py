"""The fitness and the operators of the genetic algorithm, compiled.

Gantovnik et al. (2003) name their operators without describing them. Selection and the crossover
of continuous variables follow the literature on laminates, from memory; the rest is assumed.
A population is an array of coordinates, shape (n_designs, n_variables).
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from structopt.core import FEASIBLE, Array
from structopt.core.compiled import compiled, copy, in_place, inlined

INFEASIBLE = -1e150  # times a violation, this lies below the fitness of any feasible design
BLANK, ANALYSED, RECALLED, ESTIMATED = range(4)  # where a design's fitness came from


class Genome(NamedTuple):
    """Which variables are discrete `genes` and which are `reals`, their bounds, and their odds."""

    genes: Array
    reals: Array
    lower: Array
    upper: Array
    crossover: float
    gene_mutation: float
    real_mutation: float


class Rule(NamedTuple):
    """The constants of the fitness: p and q of Eq. 4, and the objective's unit."""

    penalty: float
    bonus: float
    scale: float
    feasible_first: bool


class Brood(NamedTuple):
    """Designs with their `responses` (objective, then constraints) and what follows from them."""

    designs: Array
    responses: Array
    worst: Array
    fitness: Array
    source: Array

    @classmethod
    def blank(cls, count: int, variables: int, responses: int) -> "Brood":
        """Make room for `count` designs."""
        rows = np.zeros((count, variables)), np.zeros((count, responses))
        return cls(*rows, np.zeros(count), np.zeros(count), np.zeros(count, dtype=np.int8))

    def first(self, count: int) -> "Brood":
        """Return a view of the first `count` designs."""
        return Brood(*(part[:count] for part in self))


def columns(mask: Array) -> Array:
    """Return where `mask` is true, unsigned, since numba tests a signed index for its sign."""
    return np.flatnonzero(mask).astype(np.uint32)


@inlined
def worst_constraint(responses: Array) -> float:
    """Return a design's largest constraint, −Ccr of Eq. 3; infinity if its analysis failed."""
    worst = responses[1] if len(responses) > 1 else 0.0
    finite = math.isfinite(responses[0])
    for j in range(1, len(responses)):
        worst = max(worst, responses[j])
        finite &= math.isfinite(responses[j])
    return worst if finite else math.inf


@inlined
def penalised(rule: Rule, objective: float, worst: float) -> float:
    """Return Φ of Eq. 4, written so that the penalty lowers it for a negative objective too."""
    scaled = objective / rule.scale
    if worst <= 0:
        return -scaled - rule.bonus * worst
    growth = (1 + worst) ** 2 if rule.penalty == 2 else (1 + worst) ** rule.penalty
    return -scaled - abs(scaled) * (growth - 1) if growth < math.inf else -math.inf


@inlined
def fitness_of(rule: Rule, objective: float, worst: float) -> float:
    """Return the number that the algorithm maximizes."""
    if not rule.feasible_first:
        return penalised(rule, objective, worst)
    return INFEASIBLE * worst if worst > FEASIBLE else penalised(rule, objective, min(worst, 0.0))


@in_place
def judge(rule: Rule, target: float, brood: Brood, start: int, stop: int) -> bool:
    """Rate the analysed designs from `start` to `stop`, and say whether one meets the target."""
    met = False
    for i in range(start, stop):
        objective, worst = brood.responses[i, 0], worst_constraint(brood.responses[i])
        brood.worst[i], brood.source[i] = worst, ANALYSED
        brood.fitness[i] = fitness_of(rule, objective, worst)
        met |= (worst <= FEASIBLE) & (objective <= target)
    return met


@inlined
def select(rng: Generator, fitness: Array) -> int:
    """Draw a parent, the i-th best of n with probability 2 (n − i + 1) / (n (n + 1)).

    The better of a random pair has just these odds, if a design meets itself as often as it
    meets any other. So nothing needs sorting.
    """
    n = len(fitness)
    a, b = int(rng.random() * n), int(rng.random() * (n + 1))
    b = a if b == n else b
    return a if fitness[a] >= fitness[b] else b


@compiled
def cross(rng: Generator, genome: Genome, parents: Array, fitness: Array, children: Array) -> None:
    """Fill `children`, two from each pair of distinct parents."""
    genes, reals = genome.genes, genome.reals
    for first in range(0, len(children), 2):
        a = b = select(rng, fitness)
        while b == a:
            b = select(rng, fitness)
        crossing = genome.crossover == 1 or rng.random() < genome.crossover
        start, stop = 1, 2  # of two genes, the second is swapped
        if len(genes) > 2:  # two distinct cuts among the gaps
            gaps = len(genes) - 1
            one, other = 1 + int(rng.random() * gaps), 1 + int(rng.random() * (gaps - 1))
            start, stop = min(one, other), max(one, other + (other >= one))
        for i in range(first, min(first + 2, len(children))):
            child, own, mate = children[i], parents[a], parents[b]
            for k in range(len(genes)):
                kept, swapped = own[genes[k]], mate[genes[k]]
                child[genes[k]] = swapped if crossing & (start <= k) & (k < stop) else kept
            for j in reals:  # a normal draw about the parents' middle
                value = own[j]
                if crossing:
                    value += (mate[j] - value) / 2 * (1 + rng.standard_normal())
                child[j] = min(max(value, genome.lower[j]), genome.upper[j])
            a, b = b, a


@compiled
def mutate(rng: Generator, genome: Genome, children: Array) -> None:
    """Give some genes another of their values, and draw some continuous variables anew."""
    for discrete in (True, False):
        kind = genome.genes if discrete else genome.reals
        probability = genome.gene_mutation if discrete else genome.real_mutation
        place, log_spared = -1.0, np.log1p(-probability)
        while probability > 0:  # one draw gives the gap to the next mutation, however long
            place = int(place) + 1 + math.log(1 - rng.random()) / log_spared
            if place >= len(children) * len(kind):
                break
            i, j = int(place) // len(kind), kind[int(place) % len(kind)]
            span = genome.upper[j] - genome.lower[j]
            step = rng.random() * span
            value = genome.lower[j] + (int(step) if discrete else step)
            children[i, j] = value + (discrete and span > 0 and value >= children[i, j])


@in_place
def succeed(parents: Array, fitness: Array, children: Array, child_fitness: Array) -> None:
    """Make the children the new parents, except that the best parent replaces the worst child."""
    best = worst = 0
    for i in range(len(parents)):
        best = i if fitness[i] > fitness[best] else best
        worst = i if child_fitness[i] < child_fitness[worst] else worst
    fitness[worst] = fitness[best]
    copy(parents[best], parents[worst])
    for start, stop in ((0, worst), (worst + 1, len(parents))):
        copy(child_fitness[start:stop], fitness[start:stop])
        copy(children[start:stop], parents[start:stop])
