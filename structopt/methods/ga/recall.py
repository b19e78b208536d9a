"""What the genetic algorithm remembers: Gantovnik et al. (2003), Algorithms 1 and 2, section 5.

Algorithm 1 is Algorithm 2 with the whole design for a key, which leaves nothing to interpolate.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from structopt.core import Array
from structopt.core.compiled import copy, in_place, inlined
from structopt.methods.ga.operators import (
    ESTIMATED,
    RECALLED,
    Brood,
    Rule,
    fitness_of,
    penalised,
    worst_constraint,
)
from structopt.methods.ga.tree import FIRST, LAST, Tree, find, new_row
from structopt.surrogates.shepard import SAME, Nodes, admit, interpolate, nearby, part

FINEST_STEP, MOST_MOVES = 1e-8, 100  # of the compass search
SUFFICIENT = 1e-4  # a gain below this times the squared step halves the step


class Policy(NamedTuple):
    """The settings of `GAMemory` as compiled code takes them, and room to work in.

    `keys` and `reals` are the columns of a design that name its branch and that are interpolated.
    An estimate needs `enough` points, and `offers` is the number of children that may take one x*.
    """

    keys: Array
    reals: Array
    lower: Array
    upper: Array
    rule: Rule
    enough: int
    epsilon: float
    delta: float
    radius: float
    guard: bool
    separate: bool
    offers: float
    key: Array
    x: Array
    answer: Array


Memory = tuple[Tree, Policy]


@inlined
def locate(tree: Tree, policy: Policy, design: Array, create: bool) -> int:
    """Put a design's point of the unit box into ``policy.x``, and `find` its branch."""
    mixed = 0.0  # the key ends in a mixture of its entries, so that one comparison tells keys apart
    for k in range(len(policy.keys)):
        policy.key[k] = design[policy.keys[k]]
        mixed = policy.key[k] - mixed * (math.pi / 4)
    policy.key[-1] = mixed
    for k in range(len(policy.reals)):
        j = policy.reals[k]
        policy.x[k] = (design[j] - policy.lower[j]) / (policy.upper[j] - policy.lower[j])
    return find(tree, policy.key, create)


@inlined
def estimate(nodes: Nodes, count: np.int64, policy: Policy) -> tuple[float, float]:
    """Return S at ``policy.x``, and the value by which it would be selected; NaN if undefined."""
    answer = policy.answer
    if len(nodes.points) < policy.enough or not interpolate(nodes, count, policy.x, answer):
        return math.nan, math.nan
    if not policy.separate:
        return answer[0], answer[0]
    worst = worst_constraint(answer)
    return penalised(policy.rule, answer[0], worst), fitness_of(policy.rule, answer[0], worst)


@inlined
def deepest(nodes: Nodes, trust: Array, rows: Iterable[int]) -> tuple[int, float]:
    """Return the node k of these `rows` whose trust region holds x deepest, and that depth d*."""
    k, depth = 0, -math.inf
    for row in rows:
        if nodes.apart[row] < (trust[row] - depth) * abs(trust[row] - depth):
            k, depth = row, trust[row] - math.sqrt(nodes.apart[row])
    return k, depth


@in_place
def recall(tree: Tree, policy: Policy, elite: float, brood: Brood, i: int) -> float:
    """Give design i a fitness without an analysis, if the first half of Algorithm 2 allows it.

    Return S, which `remember` needs otherwise.
    """
    branch = locate(tree, policy, brood.designs[i], False)
    if branch < 0:
        return math.nan
    first, last = tree.links[branch, FIRST], tree.links[branch, LAST]
    nodes, trust = part(tree.nodes, first, last), tree.trust[first:last]
    count = nearby(nodes, policy.x, trust)
    near = nodes.near[:count]
    for row in near:
        if nodes.apart[row] <= SAME**2:
            brood.fitness[i], brood.source[i] = tree.rank[first + row], RECALLED
            return math.nan
    k, depth = deepest(nodes, trust, near)
    s, rank = estimate(nodes, count, policy)
    spread = tree.extremes[branch, 1] - tree.extremes[branch, 0]
    trusted = depth >= 0 and abs(tree.fitness[first + k] - s) < policy.delta * spread
    if trusted and not (policy.guard and rank >= elite):
        brood.fitness[i], brood.source[i] = rank, ESTIMATED
    return s


@in_place
def remember(tree: Tree, policy: Policy, brood: Brood, i: int, s: float) -> None:
    """Store the analysis of design i: the second half of Algorithm 2."""
    fitness = penalised(policy.rule, brood.responses[i, 0], brood.worst[i])
    if not math.isfinite(fitness):
        return
    branch = locate(tree, policy, brood.designs[i], True)
    row, first = new_row(tree, branch), tree.links[branch, FIRST]
    nodes = part(tree.nodes, first, row + 1)
    copy(policy.x, nodes.points[-1])
    for j in range(nodes.values.shape[1]):
        nodes.values[-1, j] = brood.responses[i, j] if policy.separate else fitness
    admit(nodes)
    tree.fitness[row], tree.rank[row], tree.trust[row] = fitness, brood.fitness[i], 0.0
    if abs(fitness - s) <= policy.epsilon:
        k, _ = deepest(nodes, tree.trust[first:row], range(row - first))
        tree.trust[row] = tree.trust[first + k] = min(policy.radius, math.sqrt(nodes.apart[k]))
    tree.extremes[branch, 0] = min(tree.extremes[branch, 0], fitness)
    tree.extremes[branch, 1] = max(tree.extremes[branch, 1], fitness)
    tree.offers[branch] = 0


@in_place
def climb(nodes: Nodes, ranks: Array, policy: Policy, peak: Array) -> None:
    """Write x* into `peak`, by a compass search on S from the node of the highest rank."""
    best, x = 0, policy.x
    for row in range(len(ranks)):
        best = row if ranks[row] > ranks[best] else best
    for j in range(len(x)):
        x[j] = peak[j] = nodes.points[best, j]
    height, step = ranks[best], nodes.reach[best] / 2
    for _ in range(MOST_MOVES):
        before = height
        for direction in range(2 * len(x)):
            j = direction // 2
            x[j] = min(max(peak[j] + (step if direction % 2 else -step), 0.0), 1.0)
            if x[j] != peak[j]:  # a bound may forbid the step
                _, rank = estimate(nodes, nearby(nodes, x, nodes.reach), policy)
                if rank > height:
                    height, peak[j] = rank, x[j]
            x[j] = peak[j]
        if height - before <= SUFFICIENT * step**2:
            step /= 2
        if step < FINEST_STEP:
            return


@in_place
def improve(tree: Tree, policy: Policy, children: Array) -> None:
    """Give each child the x* of its discrete part, if that has one to offer (section 5)."""
    for i in range(len(children)):
        branch = locate(tree, policy, children[i], False)
        if branch < 0 or tree.offers[branch] >= policy.offers:
            continue
        first, last = tree.links[branch, FIRST], tree.links[branch, LAST]
        if last - first < policy.enough:
            continue
        peak = tree.proposals[branch]
        if tree.offers[branch] == 0:
            climb(part(tree.nodes, first, last), tree.rank[first:last], policy, peak)
        tree.offers[branch] += 1
        for k in range(len(peak)):
            j = policy.reals[k]
            span = policy.upper[j] - policy.lower[j]
            children[i, j] = min(policy.lower[j] + span * peak[k], policy.upper[j])
