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
from algsynth.batch import pools
from algsynth.batch.lines import task_lines
from tests.oracles.random_tasks import degree_task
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


FAMILY = {"poses": [[0, 0, 0], [2, 1, 25], [3, 3, 55]]}
ZONED = {
    "poses": [
        {"x": k, "y": k * k % 5, "angle": 15 * k, "within": [0.1 * (k == 2), 0, 0]}
        for k in range(5)
    ]
}
RATIONAL = {"poses": [{"x": k, "y": k**3 % 7, "tan_half": f"{k}/7"} for k in range(5)]}


@pytest.mark.parametrize(
    ("task", "before", "after"),
    [
        (TASKS[0], "", "--dyads-only"),
        (TASKS[0], "--dyads-only", ""),
        (TASKS[0], "", "--digits 20"),
        (TASKS[0], "--digits 30", "--digits 20"),
        (TASKS[0], "--tolerance 1e-9,1e-9", "--tolerance 1e-8,1e-9"),
        (TASKS[0], "", "--exact"),
        (RATIONAL, "--exact", ""),
        ({"kind": "function", "pairs": [[0, 10], [30, 25], [70, 60]]}, "--digits 20", ""),
        (FAMILY, "--proposals 0", "--proposals 1"),
        (FAMILY, "--proposals 0 --max-link-ratio 9", "--proposals 0"),
        (TASKS[0], "--max-link-ratio 900", "--max-link-ratio 800"),
        (ZONED, "--proposals 1 --max-link-ratio 900", "--proposals 1 --max-link-ratio 800"),
    ],
)
def test_resume_takes_only_the_same_options(cli, tmp_path, task, before, after):
    tasks, out = write_tasks(tmp_path / "in", [task] * 2), tmp_path / "out"
    batch = ("batch", tasks, "-o", out, "--workers", 1, "--resume")
    assert cli(*batch, *before.split())[0] == 0
    whole = out.read_bytes()
    out.write_bytes(whole[:-9])
    status, _, err = cli(*batch, *after.split())
    assert (status, out.read_bytes()) == (2, whole[:-9]) and "line 1 was made with" in err
    assert (cli(*batch, *before.split())[0], out.read_bytes()) == (0, whole)


def test_resume_takes_results_that_do_not_state_their_limits(cli, tmp_path):
    tasks, out = write_tasks(tmp_path / "in", [FAMILY]), tmp_path / "out"
    saved = algsynth.solve(FAMILY, proposals=1).to_dict()
    del saved["limits"]
    write_tasks(out, [saved])
    batch = ("batch", tasks, "-o", out, "--resume", "--proposals", 1)
    assert cli(*batch)[0] == 0
    assert cli(*batch, "--fixed-region", 900, 900, 901, 901)[0] == 2


def test_resume_solves_mended_lines_in_place(cli, tmp_path):
    tasks, out = tmp_path / "in", tmp_path / "out"
    batch = ("batch", tasks, "-o", out, "--resume", "--dyads-only")
    write_tasks(tasks, [TASKS[0], {"poses": 1}, TASKS[2], "bad", TASKS[4]])
    assert cli(*batch)[:2] == cli(*batch)[:2] == (2, "5 tasks, 3 certified, 2 error\n")
    write_tasks(tasks, [*TASKS[:4], TASKS[4] | {"title": "new"}, TASKS[5]])
    assert cli(*batch)[:2] == (0, "6 tasks, 6 certified\n")
    assert_complete(out, TASKS[:6])
    assert read_records(out)[4]["task"]["title"] == "new"


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["cp1252", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_lines_are_decoded_as_a_task_file_is(tmp_path, encoding, end):
    text = json.dumps(TASKS[0] | {"title": "B\xfcn\xe2 \u2013 \xe7\xf6"}, ensure_ascii=False)
    (tmp_path / "one").write_bytes(text.encode(encoding))
    (tmp_path / "many").write_bytes(end.join([text, "", text, "\x1a"]).encode(encoding))
    alone = algsynth.load(tmp_path / "one")
    with (tmp_path / "many").open("rb") as file:
        found = [(n.number, n.task().title, n.task().reading) for n in task_lines(file)]
    assert found == [(number, json.loads(text)["title"], alone.reading) for number in (1, 3)]


def test_bytes_that_are_no_text_cost_only_their_line(cli, tmp_path):
    good = json.dumps(TASKS[0]) + "\n"
    (tmp_path / "in").write_bytes(f'{good}"\ud800"\n{good}'.encode("utf-16", "surrogatepass"))
    status, out, err = cli("batch", tmp_path / "in", "--dyads-only")
    assert (status, out.count('"certified"')) == (2, 2) and "line 2: it is not valid UTF-16" in err


class Greedy(dict):
    def get(self, *_):
        return bytes(2**62)


def test_lack_of_memory_costs_only_its_task():
    failed, solved = algsynth.solve_many([Greedy(), TASKS[0]], workers=1)
    assert failed.reason.startswith("out of memory") and solved.status == "certified"


@pytest.mark.parametrize("asked", [None, 100])
def test_windows_gets_no_more_workers_than_it_allows(monkeypatch, asked):
    with monkeypatch.context() as patch:
        patch.setattr(os, "sched_getaffinity", lambda _: range(128), raising=False)
        patch.setattr(pools, "ProcessPoolExecutor", lambda *_, **__: None)
        patch.setattr(sys, "platform", "win32")
        assert pools.open_pool(asked, None, print).workers == 61


def test_the_results_cannot_overwrite_the_tasks(cli, tmp_path):
    tasks = write_tasks(tmp_path / "in.jsonl", TASKS[:2])
    assert cli("batch", tasks, "-o", tasks)[0] == 2
    assert read_records(tasks) == TASKS[:2]


def test_a_cluster_finishes_although_a_worker_is_killed(tmp_path):
    distributed = pytest.importorskip("distributed")
    tasks, out = write_tasks(tmp_path / "in.jsonl", TASKS), tmp_path / "out.jsonl"
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": tmp_path}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        process = start_batch(tasks, "-o", out, "--scheduler", cluster.scheduler_address)
        wait_until(lambda: out.exists() and out.stat().st_size > 20_000)
        os.kill(cluster.workers[0].pid, signal.SIGKILL)
        assert len(out.read_bytes().splitlines()) < len(TASKS)
        assert process.communicate(timeout=200)[0] == "1500 tasks, 1500 certified\n"
    assert_complete(out, TASKS)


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
