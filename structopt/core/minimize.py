"""One run of one method on one problem."""

import math
import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from structopt.core.analyst import Analyst
from structopt.core.arrays import Array
from structopt.core.errors import check_count, check_flag, unknown
from structopt.core.method import Method, configure
from structopt.core.parallel import count_workers
from structopt.core.problem import Problem
from structopt.core.result import Designs, Result
from structopt.core.run import Progress, Run, StopRun
from structopt.core.slips import add_hint
from structopt.core.threads import one_thread

DEFAULT_METHOD = "auto"
MAX_BUDGET = 100_000_000  # the history of such a run takes 4 GB
ROOM_OWN, ROOM_BUILT_IN = 12_500_000, 250_000  # numbers kept for `to_frame`: 100 MB and 2 MB
_OPTIONAL = ("store", "jobs", "scheduler", "progress", "keep_designs")
_ARGUMENTS = ("seed", "max_analyses", "start", "callback", *_OPTIONAL)


def minimize(
    problem: Problem,
    method: str | Method = DEFAULT_METHOD,
    *,
    seed: int = 0,
    max_analyses: int | None = None,
    start: Sequence[Any] | Array | None = None,
    callback: Callable[[Progress], bool | None] | None = None,
    store: str | Path | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool | None = None,
    keep_designs: bool | None = None,
    **options: Any,
) -> Result:
    """Search for the best feasible design.

    Parameters
    ----------
    problem : Problem
    method : str or Method
        One of ``structopt.methods.names()``, or a configured method.
    seed : int
        One seed gives one result.
    max_analyses : int, optional
        The budget of exact analyses, never exceeded. Each method has its own default.
    start : sequence, optional
        A first design, as values. By default the start is random.
    callback : callable, optional
        Called after each analysis with an object that holds ``n_analyses`` and the best
        ``x``, ``objective`` and ``max_violation`` so far. Return True to stop.
    store : path, optional
        A folder that keeps each analysis as it ends. The same call then goes on where it was
        interrupted, and gives the result of an unbroken run. It first analyses up to ten stored
        designs afresh, outside the budget, and uses nothing stored if the model has changed.
    jobs : int, optional
        Worker processes that analyse independent designs side by side; -1 takes every core.
        By default one. The result does not depend on it.
    scheduler : str, optional
        The address of a Dask scheduler whose workers have this package, and make the analyses.
    progress : bool, optional
        Show a bar with the best objective so far.
    keep_designs : bool, optional
        Whether to keep every design for `Result.to_frame`. By default they are kept with a
        store or workers, and otherwise if they fit in 100 MB; for a built-in problem, in 2 MB.
    **options
        Settings of the method.

    Returns
    -------
    Result
        If Ctrl-C or an error ends the run, the exception has the result so far as ``.result``.

    Examples
    --------
    >>> import structopt as so
    >>> bowl = so.Problem(lambda x: (x[0] ** 2, [1 - x[0]]), [so.Real(-5, 5)])
    >>> round(so.minimize(bowl, "slsqp").objective, 5)
    1.0
    """
    ours: dict[str, Any] = dict(
        zip(_OPTIONAL, (store, jobs, scheduler, progress, keep_designs), strict=True)
    )
    for name in ours.keys() & vars(configure(method)):  # a user's method may have such a setting
        if ours[name] is not None:
            options[name], ours[name] = ours[name], None
    store, jobs, scheduler, progress, keep_designs = ours.values()
    chosen, budget = prepare(problem, method, max_analyses, options)
    check_count("seed", seed, least=0)
    for name, flag in (("progress", progress), ("keep_designs", keep_designs)):
        check_flag(name, False if flag is None else flag)
    if store is not None and not isinstance(store, str | os.PathLike):
        raise TypeError(f'store must be the path of a folder, such as "runs", not {store!r}.')
    run = new_run(problem, seed, budget, start, callback)
    workers = 1 if jobs is None else count_workers(jobs)
    if store or scheduler or workers > 1:
        run.analyst = Analyst(problem, chosen.name, run.seed, store, workers, scheduler)
    if keep_designs is not False:
        room = ROOM_BUILT_IN if problem._recipe else ROOM_OWN
        run.designs = Designs(problem, math.inf if keep_designs or run.analyst else room)
    return execute(run, chosen, bool(progress))


def new_run(problem: Problem, seed: int, budget: int, start: Any, callback: Any) -> Run:
    """Check the start and the callback, and return a run that keeps no designs."""
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function, not {callback!r}.")
    first = None if start is None else problem.encode_within_bounds(start)
    return Run(problem, int(seed), budget, first, callback)


def execute(run: Run, method: Method, progress: bool = False) -> Result:
    """Let a method search. An error that ends the run carries the ``result`` so far."""
    try:
        with ExitStack() as stack:
            if run.analyst:
                stack.enter_context(run.analyst)
            if progress:
                from tqdm import tqdm

                run.bar = stack.enter_context(tqdm(total=run.max_analyses, unit="analysis"))
            try:
                with one_thread():
                    reason = method.search(run) or "finished"
            except StopRun as stop:
                reason = str(stop)
    except BaseException as error:
        add_hint(error, run.problem.variables)  # it may come from the cost
        if run.best is not None and isinstance(getattr(error, "result", None), Result | None):
            with suppress(ValueError, AttributeError):  # Ctrl-C may fall amid the bookkeeping
                error.result = run.result(method.name, "interrupted")  # type: ignore[attr-defined]
                error.add_note(f"This error's .result has the best of {run.n_analyses} analyses.")
        raise
    return run.result(method.name, reason)


def prepare(
    problem: Problem, method: str | Method, max_analyses: int | None, options: dict[str, Any]
) -> tuple[Method, int]:
    """Check the arguments of a run, and return its method and its budget."""
    if not isinstance(problem, Problem):
        raise TypeError(
            f"problem must be a Problem, not {problem!r}. "
            "structopt.problems.get(name) gives a built-in one."
        )
    known = [*vars(configure(method)), *_ARGUMENTS]
    for option in options:
        if option not in known:
            raise TypeError(unknown("option", option, known))
        if option not in vars(configure(method)):  # it has come through `run_seeds`
            raise TypeError(
                f"Only minimize takes {option}=" + "; pass seeds=[...]" * (option == "seed")
            )
    chosen = configure(method, **options)
    chosen.check(problem)
    budget = chosen.default_budget(problem) if max_analyses is None else max_analyses
    check_count("max_analyses", budget, most=MAX_BUDGET)
    return chosen, int(budget)
