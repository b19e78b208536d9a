"""Answers a run's analyses from a store or from workers.

The method never knows. It asks for one design after another, as it would alone, and a run that
goes on after an interruption is simply made again, with the stored answers.
"""

import time
import warnings
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from structopt.core import changes, journal
from structopt.core.arrays import Array
from structopt.core.gradients import jacobian
from structopt.core.journal import Journal, Key, Series
from structopt.core.parallel import cluster
from structopt.core.parcel import Parcel, pack
from structopt.core.problem import Evaluation, Problem
from structopt.core.result import stack

SLOW = 0.05  # seconds; a longer analysis is worth waiting for the disk
# Designs analysed afresh to check a stored run: one that was cut short, as it may also have lost
# an analysis; one that ended; and one whose code or data have been edited since it ended.
CUT_SHORT, ENDED, EDITED = 1, 2, 10


class Analyst:
    """Stands between a run and its problem, for the length of a ``with`` block.

    `store`, `jobs` and `scheduler` are those of `minimize`. If `strict`, a run that has ended is
    not used at all once its code or data have been edited.
    """

    def __init__(
        self,
        problem: Problem,
        method: str,
        seed: int,
        store: str | Path | None,
        jobs: int = 1,
        scheduler: str | None = None,
        strict: bool = False,
    ) -> None:
        self.problem, self.method, self.seed, self.strict = problem, method, seed, strict
        self.store = Path(store).expanduser().absolute() if store else None
        self.scheduler, self.workers = scheduler, -1 if scheduler else jobs
        self.parcel: Parcel | None = None  # what the workers get, if there are any
        self._journal: Journal | None = None
        self._answers: dict[Key, Any] = {}  # stored ones and the workers'; None while under way
        self._arrivals: Any = iter(())
        self._asked = Counter[bytes]()
        self._stopping = False
        self._latest = b""  # the last design that came from neither the store nor `announce`

    def __enter__(self) -> "Analyst":
        self._fingerprint = changes.fingerprint(self.problem) if self.store else {}
        with ExitStack() as connection:
            connection.enter_context(cluster(self.scheduler))
            if self.workers != 1:
                self.parcel = pack(self.problem, workers=self.workers)
            self._connection = connection.pop_all()
        self._remote = bool(self.scheduler and self.parcel)
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        with self._connection:
            self._stopping = True
            if kind is None or issubclass(kind, Exception):
                self._wait()  # what is under way is worth keeping; Ctrl-C does not wait
            with warnings.catch_warnings(action="ignore"):  # of the tasks that it cancels
                getattr(self._arrivals, "close", bool)()
        if kind is None and self._journal:
            self._journal.write({"fingerprint": changes.steady(self._fingerprint, self.problem)})

    def analyse(self, z: Array) -> Evaluation:
        """Return the analysis at `z`: a stored one, a worker's, or one made now."""
        self._resume(z)
        key = z.tobytes(), self._asked[z.tobytes()]
        self._asked[key[0]] += 1
        if key in self._answers:
            self._wait(key)
            found = _or_raise(self._answers.pop(key))
        else:
            began, found = time.perf_counter(), self._analyse_now(key[0])
            if self._journal:
                self._journal.add(self.problem, key, found, time.perf_counter() - began > SLOW)
        return replace(found, x=self.problem.decode(z))

    def gradient(self, z: Array, n_constraints: int) -> Array | None:
        """Return the gradient at `z`: a stored one, or one made right after an analysis of `z`."""
        code = [v for name, v in self._fingerprint.items() if "gradient" in name and ":" in name]
        compute = partial(self._gradient_now, z, n_constraints)
        return self._journal.gradient(z, code, compute) if self._journal else compute()

    def announce(self, points: list[Array]) -> None:
        """Hand designs to the workers, in the order in which `analyse` will be asked for them."""
        from joblib import Parallel, delayed

        self._resume(points[0])
        self._wait()
        keys, repeats = [], Counter[bytes]()
        for z in map(np.ndarray.tobytes, points):
            keys.append((z, self._asked[z] + repeats[z]))
            repeats[z] += 1
        keys = [key for key in keys if key not in self._answers]
        if len(keys) < 2:  # one is analysed when it is asked for
            return
        self._answers |= dict.fromkeys(keys)
        kept = None if self._remote else self._journal  # a cluster may not see our folders
        tasks = (delayed(_work)(self.parcel, key, kept) for key in keys if not self._stopping)
        options = {"batch_size": 1, "pre_dispatch": "n_jobs", "return_as": "generator_unordered"}
        self._arrivals = Parallel(self.workers, **options)(tasks)

    def _wait(self, key: Key | None = None) -> None:
        """Take the workers' answers until that for `key` is here, or else all of them."""
        while (key is None or self._answers[key] is None) and (new := next(self._arrivals, None)):
            arrived, found = new
            self._answers[arrived] = found
            if self._remote and self._journal and isinstance(found, Evaluation):
                self._journal.add(self.problem, arrived, found)

    def _analyse_now(self, z: bytes) -> Evaluation:
        self._latest = z
        return self._do(_analysis, (z, 0), None)

    def _gradient_now(self, z: Array, n_constraints: int) -> Array | None:
        analysed = self._latest == z.tobytes() and not self._remote
        self._latest = z.tobytes()
        return self._do(_gradient, z, n_constraints, analysed)

    def _do(self, task: Callable[..., Any], *arguments: Any) -> Any:
        """Do a task here, or on the cluster if there is one: the simulator may be only there."""
        if not (self._remote and self.parcel):
            return task(self.problem, *arguments)
        from joblib import Parallel, delayed

        return _or_raise(*Parallel(-1)([delayed(self.parcel.do)(task, *arguments)]))

    def _resume(self, first: Array) -> None:
        """Find the stored analyses that this model made, when the run asks for its `first`."""
        if self._journal or not self.store:
            return
        problem, fresh, faults = self.problem, cache(self._analyse_now), list[str]()
        folder = journal.folder_of(self.store, problem, self.method, self.seed, first)
        for series in sorted(journal.read(folder.glob("*.jsonl"))[::-1], key=self._unlikeness):
            # All series begin with one design, whose one analysis rules most of the others out.
            if not (fault := self._fault(series, fresh, first.tobytes() if faults else None)):
                self._answers = series.analyses
                break
            faults.append(fault)
        if faults and not self._answers:
            warnings.warn(
                f"The model of {problem.name} has changed, so the run begins afresh; the earlier "
                f"analyses stay in {self.store}. {faults[0]}",
                stacklevel=2,
            )
        head = {"problem": problem.name, "method": self.method, "seed": self.seed}
        head |= {"variables": problem.variable_names, "constraints": problem.constraint_names}
        head |= {"fingerprint": self._fingerprint}
        self._journal = Journal(folder, series.name if self._answers else None, head)

    def _unlikeness(self, series: Series) -> tuple[int, int]:
        """Order series for checking. Noise may have split one model's in two: take the longer."""
        edits = changes.differing(series.head.get("fingerprint", {}), self._fingerprint)
        return len(edits), -len(series.analyses) if self.problem.noise else 0

    def _fault(self, series: Series, fresh: Callable[..., Evaluation], first: bytes | None) -> str:
        """Say how the model differs from the one that made a series; nothing if it does not."""
        problem = self.problem
        points = np.array([np.frombuffer(z) for z, _ in series.analyses])
        if not (inside := (problem.snap(points) == points).all(axis=1)).any():
            return "No stored design lies within the bounds."
        if len({len(e.constraints) for e in series.analyses.values() if not e.failed}) > 1:
            return "The number of stored constraints varies."
        points, responses = points[inside], stack(list(series.analyses.values()))[inside]
        for z in points if problem.cost else ():
            if (cost := series.costs[z.tobytes()]) and cost != changes.cost_at(problem, z):
                return "A stored design has another cost."
        stored = (series.end or series.head).get("fingerprint", {})
        edits = changes.differing(stored, self._fingerprint)
        # No analysis shows an edit of a value that only the gradient reads.
        fatal = [name for name in edits if self.strict or ("gradient" in name and ":" not in name)]
        if series.end and fatal:
            return f"It differs in {fatal[0].lstrip('.')}."
        if series.end:
            count = EDITED if edits else ENDED
        else:  # its counters and logs cannot be told from its data, so only code counts
            count = ENDED if any(":" in name for name in edits) else CUT_SHORT
        rows = [i for i, z in enumerate(points) if z.tobytes() == first]
        for i in rows + changes.telling(points, responses, max(count - len(rows), 1)):
            if fault := changes.mismatch(problem, responses[i], fresh(points[i].tobytes())):
                return fault
        return ""


def _analysis(problem: Problem, key: Key, kept: Journal | None) -> Evaluation:
    found = problem.evaluate_at(np.frombuffer(key[0]))
    if kept:  # a worker writes it, since a kill of the run would lose what is on its way back
        kept.add(problem, key, found)
    return replace(found, x=np.empty(0))  # a copy of the user's objects is of no use to the run


def _gradient(problem: Problem, z: Array, n_constraints: int, analysed: bool) -> Array | None:
    x = problem.decode(z) if analysed else problem.evaluate_at(z).x  # for its factorization
    return jacobian(problem, x, n_constraints)


def _work(parcel: Parcel, key: Key, kept: Journal | None) -> tuple[Key, Any]:
    return key, parcel.do(_analysis, key, kept)


def _or_raise(answer: Any) -> Any:
    if isinstance(answer, BaseException):
        raise answer
    return answer
