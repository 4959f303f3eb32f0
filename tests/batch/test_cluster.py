"""Clusters that cannot do the work. Each runs in this process, on the loopback address."""

import logging
import pickle
import pkgutil
import subprocess
import sys
import threading

import pytest

import algsynth
from tests.batch.test_batch import TASKS, assert_complete, wait_until, write_tasks

distributed = pytest.importorskip("distributed")


@pytest.fixture
def cluster(tmp_path):
    with distributed.LocalCluster(
        n_workers=0,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        threads_per_worker=1,
        local_directory=tmp_path,
        silence_logs=logging.CRITICAL,
    ) as cluster:
        yield cluster


@pytest.fixture
def refused(cli, cluster, tmp_path):
    """Runs a batch that must end in one line before it touches its output."""

    def run():
        tasks, out = write_tasks(tmp_path / "in", TASKS[:3]), tmp_path / "out"
        out.write_text("old")
        status, _, err = cli("batch", tasks, "-o", out, "--scheduler", cluster.scheduler_address)
        assert (status, out.read_text(), err.count("\n")) == (2, "old", 1)
        return err

    return run


def start_worker(cluster):
    cluster.scale(1)
    cluster.wait_for_workers(1)


def test_a_worker_without_algsynth_is_named_and_lives_on(cluster, refused, tmp_path):
    code = (
        "import asyncio, distributed, sys\n"
        "class Absent:\n"
        "    def find_spec(name, *_):\n"
        "        if name == 'algsynth': raise ModuleNotFoundError('no algsynth', name=name)\n"
        "sys.meta_path.insert(0, Absent)\n"
        "async def main():\n"
        "    local = {'host': '127.0.0.1', 'dashboard_address': '127.0.0.1:0'}\n"
        "    async with distributed.Worker(sys.argv[1], local_directory='.', **local) as worker:\n"
        "        await worker.finished()\n"
        "asyncio.run(main())"
    )
    command = [sys.executable, "-c", code, cluster.scheduler_address]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL) as worker:
        try:
            wait_until(lambda: cluster.scheduler.workers)
            (address,) = cluster.scheduler.workers
            assert f"the worker {address} cannot import algsynth" in refused()
            assert worker.poll() is None and not cluster.scheduler.n_tasks
        finally:
            worker.kill()


def test_a_worker_with_other_source(cluster, refused, monkeypatch):
    start_worker(cluster)
    monkeypatch.setattr(pkgutil, "resolve_name", lambda _: "0.0.1+00000000")
    assert "has another version of algsynth" in refused()


@pytest.mark.parametrize("where", ["scheduler", "worker"])
def test_another_version_of_dask(cluster, refused, where):
    start_worker(cluster)
    older = distributed.versions.get_versions()
    older["packages"]["dask"] = "2024.1.0"
    server = cluster.scheduler if where == "scheduler" else cluster.workers[0]
    server.handlers["versions"] = lambda packages=None: older
    message = refused()
    assert f"the {where}" in message and "has Dask 2024.1.0" in message


def test_the_scheduler_needs_no_algsynth(cli, cluster, tmp_path):
    seen = []

    class Watcher(distributed.SchedulerPlugin):
        def transition(self, key, *_, **__):
            if (task := cluster.scheduler.tasks.get(key)) and task.run_spec is not None:
                seen.append(pickle.dumps(task.run_spec))

    start_worker(cluster)
    cluster.scheduler.add_plugin(Watcher())
    tasks, out = write_tasks(tmp_path / "in", TASKS[:3]), tmp_path / "out"
    assert cli("batch", tasks, "-o", out, "--scheduler", cluster.scheduler_address)[0] == 0
    assert_complete(out, TASKS[:3])
    code = (
        "import pickle, sys; sys.modules['algsynth'] = None; pickle.loads(sys.stdin.buffer.read())"
    )
    assert subprocess.run([sys.executable, "-c", code], input=seen[-1]).returncode == 0


def test_an_empty_cluster_says_what_it_waits_for(cluster, caplog):
    def join_when_asked():
        wait_until(lambda: cluster.scheduler.tasks)
        cluster.scale(1)

    threading.Thread(target=join_when_asked, daemon=True).start()
    (result,) = algsynth.solve_many(TASKS[:1], scheduler=cluster.scheduler_address)
    assert result.status == "certified"
    assert caplog.text.count("waiting for a worker") == 1


def test_a_restart_is_called_a_restart(cluster):
    start_worker(cluster)
    results = algsynth.solve_many(TASKS, scheduler=cluster.scheduler_address)
    next(results)
    with distributed.Client(cluster, set_as_default=False) as client:
        client.restart(wait_for_workers=False)
    with pytest.raises(algsynth.InputError, match="the cluster was restarted"):
        list(results)
