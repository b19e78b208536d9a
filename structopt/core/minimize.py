"""One run of one method on one problem."""

from collections.abc import Callable, Sequence
from typing import Any

from structopt.core.arrays import Array
from structopt.core.errors import check_count, unknown
from structopt.core.method import Method, configure
from structopt.core.problem import Problem
from structopt.core.result import Result
from structopt.core.run import Progress, Run, StopRun
from structopt.core.threads import one_thread

DEFAULT_METHOD = "auto"
MAX_BUDGET = 100_000_000  # the history of such a run takes 4 GB
_ARGUMENTS = ("seed", "max_analyses", "start", "callback")


def minimize(
    problem: Problem,
    method: str | Method = DEFAULT_METHOD,
    *,
    seed: int = 0,
    max_analyses: int | None = None,
    start: Sequence[Any] | Array | None = None,
    callback: Callable[[Progress], bool | None] | None = None,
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
    **options
        Settings of the method.

    Returns
    -------
    Result

    Examples
    --------
    >>> import structopt as so
    >>> bowl = so.Problem(lambda x: (x[0] ** 2, [1 - x[0]]), [so.Real(-5, 5)])
    >>> round(so.minimize(bowl, "slsqp").objective, 5)
    1.0
    """
    chosen, budget = prepare(problem, method, max_analyses, options)
    check_count("seed", seed, least=0)
    first = None if start is None else problem.encode_within_bounds(start)
    run = Run(problem, int(seed), budget, first, callback)
    try:
        with one_thread():
            reason = chosen.search(run) or "finished"
    except StopRun as stop:
        reason = str(stop)
    return run.result(chosen.name, reason)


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
    chosen = configure(method, **options)
    chosen.check(problem)
    budget = chosen.default_budget(problem) if max_analyses is None else max_analyses
    check_count("max_analyses", budget, most=MAX_BUDGET)
    return chosen, int(budget)
