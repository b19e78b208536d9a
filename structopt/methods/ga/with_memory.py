"""The genetic algorithm with memory of Gantovnik et al. (2003)."""

import math
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from structopt.core import Array, Problem, Run
from structopt.core.errors import check_count, check_number, check_option, check_positive
from structopt.methods.ga.operators import ANALYSED, ESTIMATED, Rule, columns
from structopt.methods.ga.recall import Memory, Policy, remember
from structopt.methods.ga.standard import GA
from structopt.methods.ga.tree import BRANCHES, FIRST, LAST, Tree
from structopt.surrogates.shepard import Nodes

OFFERS = {"never": 0.0, "once": 1.0, "always": math.inf}
MOST_COUPLED = 6  # with more real variables, fitting all their products costs too much


@dataclass(frozen=True, kw_only=True)
class GAMemory(GA):
    """The genetic algorithm `GA`, with a memory that answers for many of its analyses.

    A design that was analysed before counts in the result's ``n_memory_hits``, and one whose
    fitness is interpolated in ``n_predictions``. The best design is always an analysed one.

    Parameters
    ----------
    approximate : bool
        Interpolate among designs with the same discrete part (Algorithm 2), or only recall exact
        repeats (Algorithm 1). Beyond six real variables the quadratics lose their mixed terms.
    epsilon : float
        An analysis earns a trust radius if the interpolant foretold its fitness this closely.
    delta : float
        An estimate may differ from the trusted point's fitness by this share of the fitness range.
    radius : float
        The largest trust radius, the paper's d0, with each real variable scaled from 0 to 1.
    guard : bool
        Ours: analyse any design that would become the best on an estimate. Without it, as the
        paper prints the algorithm, one overestimate can remain the elite for ever, as it does on
        our model of the shell. The authors report no such trouble on theirs.
    separate : bool
        Interpolate the objective and each constraint, which are smooth, and form the fitness from
        them. The idea is not in the paper, but in its authors' follow-up on separate constraint
        approximations. Without a `penalty` the fitness has a jump, and this is always done.
    improvement : {"never", "once", "always"}
        Local improvement: which children take the peak of their interpolant for their real
        variables. The paper gives it to all; "once" gives it to one after each analysis.
    patience : int
        Stop after a stretch of at least so many generations that needed no analysis.
        It applies only if `generations` is not set.
    trace : bool
        Add to the result's ``details`` where each child's fitness came from (``sources``), the
        interpolated designs with their estimates (``estimates``), and the ``memory``.
    **others
        As for `GA`.
    """

    name: ClassVar[str] = "ga_memory"
    approximate: bool = True
    epsilon: float = 0.01
    delta: float = 0.1
    radius: float = 0.5
    guard: bool = True
    separate: bool = False
    improvement: str = "never"
    patience: int = 200
    trace: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        check_positive("epsilon", self.epsilon)
        check_number("delta", self.delta, 0, 1)
        check_positive("radius", self.radius)
        check_option("improvement", self.improvement, OFFERS)
        check_count("patience", self.patience)
        if self.improvement != "never" and not self.approximate:
            raise ValueError("Local improvement needs the interpolant: set approximate=True.")

    def search(self, run: Run) -> str:
        """Breed until the budget, the generations, the target or the patience ends the run."""
        breeder, first = self.begin(run)
        room = self.room(run, first)
        tree, policy = self.empty_memory(run.problem, breeder.rule, first.responses.shape[1])
        tree = tree.with_room(self.population)
        for i in _distinct(first.designs)[0]:
            remember(tree, policy, first, i, math.nan)
        sources, estimates, idle = [], [], 0
        while not (reason := self.reason_to_stop(run)):
            if self.generations is None and idle >= self.patience * self.population:
                reason = "stalled"
                break
            tree = tree.with_room(min(len(room.designs), run.remaining))
            brood = self.advance(run, breeder, room, (tree, policy))
            idle = 0 if ANALYSED in brood.source else idle + len(brood.source)
            if self.trace:
                guessed = brood.source == ESTIMATED
                sources.append(brood.source.copy())
                estimates.append(np.column_stack([brood.designs[guessed], brood.fitness[guessed]]))
        run.details["elite_fitness"] = float(breeder.fitness.max())
        if self.trace:
            run.details["sources"] = np.concatenate([first.source[:0], *sources])
            none = np.empty((0, len(run.problem.variables) + 1))
            run.details["estimates"] = np.concatenate([none, *estimates])
            run.details["memory"] = _contents(tree)
        return reason

    def analyse_first(self, run: Run, designs: Array) -> tuple[Array, Array]:
        """Analyse a random generation, each distinct design once."""
        distinct, places = _distinct(designs)
        objectives, constraints = run.analyse_many(designs[distinct])
        run.n_memory_hits += len(designs) - len(distinct)
        return objectives[places], constraints[places]

    def empty_memory(self, problem: Problem, rule: Rule, responses: int) -> Memory:
        """Lay out the memory for a problem whose analysis gives so many `responses`."""
        varying = ~problem.discrete & (problem.lower < problem.upper) & bool(self.approximate)
        keys, reals = columns(~varying), columns(varying)
        separate = bool(self.separate or self.penalty is None) and len(reals) > 0
        width = responses if separate else 1
        nodes = Nodes.blank(0, len(reals), width, products=len(reals) <= MOST_COUPLED)
        tolerances = float(self.epsilon), float(self.delta), float(self.radius)
        switches = bool(self.guard), separate, OFFERS[self.improvement]
        room = np.zeros(len(keys) + 1), np.zeros(len(reals)), np.zeros(width)
        layout = keys, reals, problem.lower.copy(), problem.upper.copy()
        policy = Policy(*layout, rule, nodes.neighbours.shape[1], *tolerances, *switches, *room)
        return Tree.empty(len(keys) + 1, nodes), policy


def _distinct(designs: Array) -> tuple[Array, Array]:
    """Return the rows where a design first appears, and each row's place in that list."""
    _, first, inverse = np.unique(designs, axis=0, return_index=True, return_inverse=True)
    return np.unique(first[inverse.ravel()], return_inverse=True)


def _contents(tree: Tree) -> list[dict[str, Any]]:
    """List each branch's key, with its points on the unit box, their fitness and trust radii."""
    parts = {"points": tree.nodes.points, "fitness": tree.fitness, "trust": tree.trust}
    return [
        {"key": key[:-1]} | {name: part[links[FIRST] : links[LAST]] for name, part in parts.items()}
        for key, links in zip(tree.keys[: tree.used[BRANCHES]], tree.links, strict=False)
    ]
