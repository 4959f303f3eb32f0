import json
import os
import pickle
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice

import pytest

import algsynth
from benchmarks.random_tasks import degree_task
from tests.support import CASES

TASKS = [degree_task(seed) for seed in range(1500)]


def write_tasks(path, tasks):
    path.write_text("".join(json.dumps(task) + "\n" for task in tasks))
    return path


def read_records(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def assert_complete(path, tasks):
    records = read_records(path)
    assert [record["task"]["poses"] for record in records] == [task["poses"] for task in tasks]
    assert {record["status"] for record in records} == {"certified"}


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def start_batch(*arguments):
    command = [sys.executable, "-m", "algsynth", "batch", "--dyads-only", *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


class Deadly(dict):
    """A task that ends the worker which reads it."""

    def get(self, *_):
        os._exit(9)


def test_each_line_is_what_solve_gives_and_a_bad_line_costs_only_itself(cli, tmp_path):
    lines = [json.dumps(TASKS[0]), "{broken", "", '{"poses": [{"x": 1}]}', json.dumps(TASKS[1])]
    (tmp_path / "in.jsonl").write_text("\n".join(lines))
    status, _, err = cli("batch", tmp_path / "in.jsonl", "-o", tmp_path / "out.jsonl")
    first, broken, short, last = read_records(tmp_path / "out.jsonl")
    assert [first, last] == [algsynth.solve(task).to_dict() for task in TASKS[:2]]
    assert [(r["status"], r["line"]) for r in (broken, short)] == [("error", 2), ("error", 4)]
    assert "pose 1" in short["reason"]
    assert status == 2
    assert "in.jsonl: line 2" in err


def test_a_dead_worker_costs_only_its_task():
    tasks = [*TASKS[:40], Deadly(), *TASKS[40:80]]
    results = list(algsynth.solve_many(tasks, workers=2))
    assert results.pop(40).status == "error"
    assert [r.dyads for r in results] == [algsynth.solve(task).dyads for task in TASKS[:80]]


def test_an_endless_stream_is_read_only_as_far_as_needed():
    taken = count()
    results = algsynth.solve_many((TASKS[next(taken) % 100] for _ in count()), workers=2)
    assert len(list(islice(results, 50))) == 50
    results.close()
    assert next(taken) < 3000


def test_resume_after_a_kill_loses_and_doubles_nothing(cli, tmp_path):
    tasks, out = write_tasks(tmp_path / "in.jsonl", TASKS), tmp_path / "out.jsonl"
    process = start_batch(tasks, "-o", out)
    wait_until(lambda: out.exists() and out.stat().st_size > 20_000)
    process.kill()
    process.communicate(timeout=60)  # returns only when the workers have gone too
    out.write_bytes(out.read_bytes()[:-17])
    assert cli("batch", tasks, "-o", out, "--resume", "--dyads-only")[0] == 0
    assert_complete(out, TASKS)


def test_resume_refuses_the_results_of_other_tasks(cli, tmp_path):
    out = tmp_path / "out.jsonl"
    cli("batch", write_tasks(tmp_path / "a.jsonl", TASKS[:2]), "-o", out)
    before = out.read_bytes()
    status, _, err = cli(
        "batch", write_tasks(tmp_path / "b.jsonl", TASKS[2:5]), "-o", out, "--resume"
    )
    assert (status, out.read_bytes()) == (2, before)
    assert "out.jsonl: line 1" in err


def test_the_results_cannot_overwrite_the_tasks(cli, tmp_path):
    tasks = write_tasks(tmp_path / "in.jsonl", TASKS[:2])
    assert cli("batch", tasks, "-o", tasks)[0] == 2
    assert read_records(tasks) == TASKS[:2]


def test_a_cluster_finishes_although_a_worker_is_killed(tmp_path):
    distributed = pytest.importorskip("distributed")
    tasks, out = write_tasks(tmp_path / "in.jsonl", TASKS * 2), tmp_path / "out.jsonl"
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": tmp_path}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        process = start_batch(tasks, "-o", out, "--scheduler", cluster.scheduler_address)
        wait_until(lambda: out.exists() and out.stat().st_size > 20_000)
        os.kill(cluster.workers[0].pid, signal.SIGKILL)
        assert len(out.read_bytes().splitlines()) < 2 * len(TASKS)
        assert process.communicate(timeout=200)[0] == "3000 tasks, 3000 certified\n"
    assert_complete(out, TASKS * 2)


def test_tasks_and_results_pickle():
    for case in CASES[::4]:
        task = algsynth.Task.from_dict(case["task"])
        result = algsynth.solve(task, proposals=0)
        assert pickle.loads(pickle.dumps(task)) == task
        assert result.to_dict() == pickle.loads(pickle.dumps(result)).to_dict()


def test_threads_at_different_precisions_do_not_disturb_each_other():
    jobs = [(case["task"], digits) for case in CASES[::3] for digits in (None, 30, 400)]

    def dyads(job):
        return [dyad.to_dict() for dyad in algsynth.solve(job[0], digits=job[1]).dyads]

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(6) as threads:
            together = list(threads.map(dyads, jobs))
    finally:
        sys.setswitchinterval(interval)
    assert together == list(map(dyads, jobs))
