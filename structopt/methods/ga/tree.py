"""The binary tree of Gantovnik et al. (2003, section 3), in arrays that compiled code can use.

A branch of the tree holds one key, the discrete part of a design, and owns a block of rows in a
table of analysed points. A block that is full moves to the table's end and doubles.
"""

from typing import Any, NamedTuple

import numpy as np

from structopt.core import Array
from structopt.core.compiled import copy, inlined
from structopt.surrogates.shepard import Nodes

LEFT, RIGHT, FIRST, LAST, END = range(5)  # a branch's children, its rows in use, its block's end
BRANCHES, ROWS = range(2)


class Tree(NamedTuple):
    """The paper's tuples (v, T, c, r).

    Attributes
    ----------
    used : ndarray, shape (2,)
        How many branches and rows are taken. Branch 0 is the root.
    keys, links : ndarray, shape (n_branches, ...)
        The paper's v, compared from its end, and the numbers `LEFT` to `END`; no child is 0.
    extremes : ndarray, shape (n_branches, 2)
        The least and the greatest fitness; r is their difference.
    proposals, offers : ndarray, shape (n_branches, ...)
        The x* of local improvement, and how often it was handed out since the last analysis.
    nodes : Nodes
        The analysed points on the unit box, with what is interpolated between them.
    fitness, rank, trust : ndarray, shape (n_rows,)
        Each point's Φ, the value by which it is selected, and its trust radius d.
    """

    used: Array
    keys: Array
    links: Array
    extremes: Array
    proposals: Array
    offers: Array
    nodes: Nodes
    fitness: Array
    rank: Array
    trust: Array

    @classmethod
    def empty(cls, genes: int, nodes: Nodes) -> "Tree":
        """Make a tree with no room yet, for keys of so many `genes` and for empty `nodes`."""
        branches = np.zeros((0, genes)), np.zeros((0, 5), np.int64), np.zeros((0, 2))
        improvement = nodes.points.copy(), np.zeros(0, np.int64)
        points = np.zeros(0), np.zeros(0), np.zeros(0)
        return cls(np.zeros(2, np.int64), *branches, *improvement, nodes, *points)

    def with_room(self, count: int) -> "Tree":
        """Return the tree with room for `count` more points, whichever branches they join."""
        branches, rows = self.used
        stored = np.sum(self.links[:branches, LAST] - self.links[:branches, FIRST])
        most = 4 * (stored + count)  # the blocks 1, 2, 4, ... of n points add up to less than 4 n
        nodes = _grown(self.nodes, [name for name in Nodes._fields if name != "work"], rows, most)
        tree = _grown(self._replace(nodes=nodes), ["fitness", "rank", "trust"], rows, most)
        by_branch = ["keys", "links", "extremes", "proposals", "offers"]
        return _grown(tree, by_branch, branches, branches + count)


def _grown(table: Any, names: list[str], used: int, length: int) -> Any:
    """Give the named arrays of a tuple at least this `length`, and keep their `used` rows."""
    for name in names:
        if len(old := getattr(table, name)) < length:
            new = np.zeros((2 * length, *old.shape[1:]), old.dtype)
            new[:used] = old[:used]
            table = table._replace(**{name: new})
    return table


@inlined
def find(tree: Tree, key: Array, create: bool) -> int:
    """Return the branch that holds `key`. If there is none, `create` it or return −1."""
    keys, links, count = tree.keys, tree.links, tree.used[BRANCHES]
    branch = side = 0
    while count > 0:
        k = len(key) - 1
        while k >= 0 and key[k] == keys[branch, k]:
            k -= 1
        if k < 0:
            return branch
        side = LEFT if key[k] < keys[branch, k] else RIGHT
        if links[branch, side] == 0:
            break
        branch = links[branch, side]
    if not create:
        return -1
    links[branch, side], tree.used[BRANCHES] = count, count + 1
    copy(key, keys[count])
    tree.extremes[count, 0], tree.extremes[count, 1] = np.inf, -np.inf
    return count


@inlined
def new_row(tree: Tree, branch: int) -> int:
    """Return a row for one more point of a branch."""
    links, nodes = tree.links, tree.nodes
    first, last = links[branch, FIRST], links[branch, LAST]
    if last == links[branch, END]:
        start = tree.used[ROWS]
        for table in (nodes.points, nodes.values, nodes.squares):
            copy(table[first:last], table[start:])
        copy(nodes.neighbours[first:last], nodes.neighbours[start:])
        for column in (nodes.reach, tree.fitness, tree.rank, tree.trust):
            copy(column[first:last], column[start:])
        links[branch, FIRST], links[branch, LAST] = start, start + last - first
        links[branch, END] = tree.used[ROWS] = start + max(2 * (last - first), 1)
    links[branch, LAST] += 1
    return links[branch, LAST] - 1
