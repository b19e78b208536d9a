"""Independent jobs spread over workers."""

import os
from collections.abc import Callable, Iterable
from typing import Any

from structopt.core.errors import check_count
from structopt.core.threads import one_thread

JOBS_VARIABLE = "STRUCTOPT_JOBS"


def parallel_map(
    function: Callable[..., Any],
    arguments: Iterable[tuple[Any, ...]],
    jobs: int | None = None,
    progress: bool = False,
) -> list[Any]:
    """Return ``[function(*a) for a in arguments]``, computed by `jobs` workers.

    Each call must depend on its arguments alone, and return numbers, text, arrays, and lists
    or dicts of those.
    """
    from joblib import Parallel, delayed
    from tqdm import tqdm

    calls = list(arguments)
    answers = Parallel(n_jobs=count_workers(jobs), return_as="generator")(
        delayed(_call)(function, call) for call in calls
    )
    return list(tqdm(answers, total=len(calls), unit="run", disable=not progress))


def count_workers(jobs: int | None) -> int:
    """Return `jobs`, or else the number in STRUCTOPT_JOBS, or else one; -1 means every core."""
    if jobs is None:
        text = os.environ.get(JOBS_VARIABLE, "1")
        if not text.removeprefix("-").isdecimal():
            raise ValueError(f"{JOBS_VARIABLE} must be a whole number, not {text!r}.")
        jobs = int(text)
    if jobs != -1:
        check_count("jobs", jobs, most=1024)
    return jobs


def _call(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    with one_thread():
        return function(*arguments)
