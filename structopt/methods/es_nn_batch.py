"""Many runs of ES-NN that share their work: equal training sets and lessons are made once."""

import time
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import fields
from typing import Any

from structopt.core import Array, Problem, Result, Run, StopRun
from structopt.core.minimize import minimize, prepare
from structopt.core.threads import one_thread
from structopt.methods.es import ES
from structopt.methods.es_nn import ESNN
from structopt.surrogates.network import Lesson, Network, learn


def minimize_together(
    calls: Sequence[tuple[Problem, ESNN, int]], max_analyses: int | None = None
) -> list[Result]:
    """Return what `minimize` does for each call, a (problem, `ESNN`, seed).

    The ``details`` of a run by the method of 1998 gain two processor times: ``training_seconds``,
    shared or not, and ``search_seconds``, all else that it did once it had its training set.
    """
    sets: dict[Any, tuple[Run, Array, Array]] = {}  # each with the run that has just analysed it
    networks: dict[Any, tuple[Network, float]] = {}  # each with the seconds of its training

    def solve(problem: Problem, method: ESNN, seed: int) -> Result:
        if method.is_adaptive:
            return minimize(problem, method, seed=seed, max_analyses=max_analyses)
        budget = prepare(problem, method, max_analyses, {})[1]
        if (key := (id(problem), seed, *_sampling(method))) not in sets:
            first = Run(problem, seed, budget)
            sets[key] = first, *method.training_set(first)
        run, points, outputs = deepcopy(sets[key], {id(problem): problem})  # all but the problem
        return run.result(method.name, _search(run, method, points, outputs, networks))

    with one_thread():
        return [solve(*call) for call in calls]


def _sampling(method: ESNN) -> list[Any]:
    """List the settings that a training set depends on: for the "optimum" set, also those of ES."""
    strategy = fields(ES) if method.training == "optimum" else ()
    own = [method.training, method.patterns, method.pilot]
    return own + [getattr(method, field.name) for field in strategy]


def _search(run: Run, method: ESNN, points: Array, outputs: Array, networks: dict) -> str:
    """Search from a training set, time that, and train only the `networks` that are new."""
    run.details |= {"training_seconds": 0.0, "search_seconds": 0.0}

    def train(lesson: Lesson) -> Network:
        arrays = lesson.network.hidden, lesson.network.output, lesson.inputs, lesson.targets
        if (key := (lesson.epochs, *((a.shape, a.tobytes()) for a in arrays))) not in networks:
            began = time.process_time()
            networks[key] = learn(lesson), time.process_time() - began
            run.details["search_seconds"] -= networks[key][1]
        run.details["training_seconds"] += networks[key][1]
        return networks[key][0]

    began = time.process_time()
    try:
        return method.search_from(run, points, outputs, train)
    except StopRun as stop:
        return str(stop)
    finally:
        run.details["search_seconds"] += time.process_time() - began
