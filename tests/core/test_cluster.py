import multiprocessing
import os
import socket

import dask
import psutil
import pytest
from distributed import LocalCluster
from distributed.utils import get_mp_context

import structopt as so


@pytest.fixture
def address():
    """Two workers. Where they can be forked from a server, it imports the libraries for all."""
    forks = "forkserver" in multiprocessing.get_all_start_methods()
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    settings = {
        "distributed.worker.multiprocessing-method": "forkserver" if forks else "spawn",
        "distributed.worker.profile.enabled": False,  # Dask's watch on itself costs seconds
        "distributed.admin.tick.interval": "1s",
    }
    with dask.config.set(settings):
        if forks:
            libraries = ["distributed", "joblib", "pandas", "pytest", "scipy.optimize"]
            get_mp_context().set_forkserver_preload([*libraries, "structopt.methods.multipoint"])
        with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
            yield cluster.scheduler_address


def test_a_cluster_that_loses_a_worker_gives_the_serial_results(address, tmp_path):
    beam, here, marker = so.problems.get("welded_beam"), os.getpid(), str(tmp_path / "killed")

    def analyse(x):
        if os.getpid() != here and x[0] < 0.21 and not os.path.exists(marker):  # deep in a run
            open(marker, "w").close()
            psutil.Process().kill()
        return beam.analyse(x)

    problem = so.Problem(analyse, beam.variables)
    spread = so.run_seeds(problem, "emam", 4, max_analyses=100, scheduler=address)
    remote = so.Problem(lambda x: os.getpid() == here or beam.analyse(x), beam.variables)
    one = so.minimize(remote, "emam", max_analyses=30, store=tmp_path, scheduler=address)
    assert one.history.tobytes() == so.minimize(beam, "emam", max_analyses=30).history.tobytes()
    assert len(so.read_store(tmp_path)) == 30
    assert os.path.exists(marker)
    columns = ["seed", "objective", "n_analyses"]
    assert spread[columns].equals(so.run_seeds(problem, "emam", 4, max_analyses=100)[columns])

    def gradient(x):  # only a worker gives the right one
        return 2 * x * (os.getpid() != here)

    bowl = so.Problem(lambda x: x @ x, [so.Real(-1, 2)], gradient=gradient)
    found = so.minimize(bowl, "slsqp", max_analyses=5, scheduler=address)
    assert found.n_gradients and found.objective < 1e-8


def test_a_scheduler_that_does_not_answer_is_named():
    with socket.socket() as ours:  # holds a port on which nothing listens
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        with pytest.raises(ConnectionError, match=f"No Dask scheduler answers at {address}"):
            so.run_seeds(so.problems.get("spring"), "emam", 2, scheduler=address)
