"""The fast paths behind PSO-SVM, against the general tools; see book/speed_swarm.md."""

import time
import timeit

import numpy as np
from sklearn.svm import SVC

import structopt as so
from structopt.mechanics import Truss
from structopt.problems import warren
from structopt.surrogates.classifier import FeasibilityClassifier
from structopt.surrogates.smo import SMO


def best(function):
    return min(timeit.repeat(function, timer=time.process_time, number=20, repeat=5)) / 20


def test_a_swarm_of_trusses_against_the_stiffness_method(bench):
    problem = so.problems.get("warren_truss")
    swarm = problem.from_unit(np.random.default_rng(0).random((100, 10)))
    nodes = np.column_stack([warren.GIRDER.x, warren.levels(swarm[0])])
    truss = Truss(nodes, warren.GIRDER.members, {0: "xy", 40: "xy"}, {20: (0, -1e5)}, 210e3)
    batch = best(lambda: problem.analyse_many(swarm)) / len(swarm)
    general = best(lambda: truss.solve(2000.0, nodes=nodes))
    what = "One `warren_truss` in a swarm of 100, with its checks"
    bench.compare(what, batch, "`Truss.solve` alone", general, 1 / 8)


def test_the_classifier_against_the_librarys_own_calls(bench):
    points = np.random.default_rng(0).random((300, 5))
    labels, batch = np.linalg.norm(points - 0.5, axis=1) < 0.6, points[:20]
    ours, svc = FeasibilityClassifier.train(points, labels, 100, 2.4), SVC(C=100, gamma=2.4)
    train = best(lambda: FeasibilityClassifier.train(points, labels, 100, 2.4))
    fit = best(lambda: svc.fit(points, labels))
    accept = best(lambda: ours.accepts(batch))
    predict = best(lambda: svc.predict(batch))
    bench.compare("Training on 300 points", train, "`SVC.fit`", fit, 1)
    bench.compare("Classifying 20 points", accept, "`SVC.predict`", predict, 1 / 5)


def test_a_warm_start_against_training_afresh_on_a_real_run(bench):
    problem = so.problems.get("sickle")
    trace = so.minimize(problem, "pso_svm", max_analyses=3000, trace=True).details["trace"]
    x = np.vstack([step["positions"] for step in trace])
    points, g = (x - problem.lower) / (problem.upper - problem.lower), problem.analyse_many(x)[1]
    solver, warm, afresh = SMO(100, 6), 0.0, 0.0
    for k, step in enumerate(trace, start=1):
        known, labels = points[: 50 * k], (g[: 50 * k] <= step["slack"]).all(axis=1)
        began = time.process_time()
        machine = FeasibilityClassifier.retrain(solver, known, labels)
        between = time.process_time()
        svc = SVC(C=100, gamma=6).fit(known, labels)
        warm, afresh = warm + between - began, afresh + time.process_time() - between
    assert np.mean(machine.accepts(points) == svc.predict(points)) > 0.995
    bench.compare("The 60 trainings of a run on `sickle`", warm, "`SVC.fit`", afresh, 1 / 8)
