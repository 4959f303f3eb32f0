"""The guards of the server, and its workers."""

import asyncio
import json
import time
from base64 import b64encode
from multiprocessing import get_context
from pathlib import Path

import pytest

from algsynth import examples
from algsynth.designer.server import MOST_FILE_BYTES, MOST_TASK_BYTES, MOST_WAITING, listening
from algsynth.designer.workers import Worker
from tests.designer.serving import JSON

ANKLE = examples.load("ankle").to_dict()
# Nine points take many times longer than these tests wait.
NINE = [
    [0, 0],
    [1, 0.3],
    [2, 1.1],
    [2.6, 2],
    [2.4, 3.2],
    [1.5, 3.9],
    [0.2, 3.7],
    [-1, 2.6],
    [-1, 1],
]
SLOW = {"task": {"kind": "path", "points": NINE}}


def test_it_listens_on_the_loopback_address_only(server):
    assert server.address == f"http://127.0.0.1:{server.port}/"
    with listening(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_a_port_in_use_and_a_task_of_another_kind_are_bad_input(server, cli):
    for arguments, said in [
        (("--port", server.port), f"cannot listen on {server.port}"),
        (("--port", 70000), "from 0 to 65535"),
        (("--example", "log10"), "this is a function task"),
    ]:
        status, out, err = cli("design", "--no-open", *arguments)
        assert (status, out) == (2, "") and said in err


@pytest.mark.parametrize("path, body", [("/", None), ("/api/start", None), ("/api/task", "{}")])
def test_other_hosts_and_origins_are_refused(server, path, body):
    own = f"127.0.0.1:{server.port}"
    hosts = ["other.test", f"other.test:{server.port}", "127.0.0.1", f"{own}.other.test", ""]
    origins = [
        "http://other.test",
        "null",
        "http://127.0.0.1:1",
        f"https://{own}",
        f"http://{own}0",
    ]
    for header in [*({"Host": h} for h in hosts), *({"Origin": o} for o in origins)]:
        assert server.fetch(path, body, JSON | header).status == 403, header
    for host in (own, f"localhost:{server.port}"):
        headers = JSON | {"Host": host, "Origin": f"http://{host}"}
        assert server.fetch(path, body, headers).status == 200


def test_a_form_cannot_start_a_job(server):
    body = json.dumps({"task": ANKLE})
    assert server.fetch("/api/quick", body, {"Content-Type": "text/plain"}).status == 415


def test_the_page_may_load_nothing_from_elsewhere_and_cannot_be_framed(server):
    policy = server.fetch("/").headers["Content-Security-Policy"]
    rules = dict(rule.strip().split(" ", 1) for rule in policy.split(";"))
    assert rules["default-src"] == rules["frame-ancestors"] == "'none'"
    assert set(" ".join(rules.values()).split()) == {"'none'", "'self'", "blob:"}


def test_no_path_that_a_request_names_is_read_or_written(server, tmp_path):
    task, output = tmp_path / "task.toml", tmp_path / "out.json"
    task.write_text(examples.text("ankle"))
    for path in ("/server.py", "/../server.py", "/..%2Fserver.py", "/static/main.js", str(task)):
        assert server.fetch(path).status == 404, path
    assert "it is empty" in server.ask("open", name=str(task))["error"]
    assert "unknown example" in server.ask("open", example=str(task.with_suffix("")))["error"]
    assert server.ask("task", task=str(task))["error"] == "the request holds no task"
    assert "text" in server.ask("task", task=ANKLE, name=str(output), output=str(output))
    assert list(tmp_path.iterdir()) == [task]


def test_the_size_of_a_request_is_limited(server):
    for job, most in (("quick", MOST_TASK_BYTES), ("open", MOST_FILE_BYTES)):
        assert server.fetch(f"/api/{job}", b"{}".ljust(most)).status == 200
        assert server.fetch(f"/api/{job}", b"{}".ljust(most + 1)).status == 413
    unannounced = iter([b" " * MOST_TASK_BYTES, b"{}"])
    assert server.fetch("/api/quick", unannounced).status == 413
    rows = [[n, n * n, 0] for n in range(401)]
    assert "at most 400" in server.ask("quick", task={"poses": rows})["error"]
    data = b64encode(json.dumps({"poses": rows}).encode()).decode()
    assert "at most 400" in server.ask("open", data=data)["error"]


@pytest.mark.parametrize("body", [b"[", b"[]", b"\xff", b"[" * 50_000, b'{"revision": "1"}'])
def test_a_malformed_request_gets_a_message(server, body):
    response = server.fetch("/api/quick", body)
    assert response.status == 400 and json.loads(response.body)["error"]


def test_answers_and_refusals_carry_their_revision(server):
    answer = server.ask("quick", task=ANKLE, revision=7)
    assert (answer["revision"], answer["count"]) == (7, 4)
    refused = server.ask("quick", task={"poses": [[0, "zero", 0]]}, revision=8)
    assert refused["revision"] == 8 and "pose 1" in refused["error"]


def test_a_search_blocks_no_drag_and_ends_when_the_page_gives_it_up(server):
    def waiting(count):
        connections = [server.connect() for _ in range(count)]
        for connection in connections:
            connection.request("POST", "/api/full", json.dumps(SLOW), JSON)
        return connections

    def until(status):
        for _ in range(500):
            if server.fetch("/api/task", "{}").status == status:
                return True
            time.sleep(0.01)
        return False

    (search,) = waiting(1)
    assert server.ask("quick", task=ANKLE)["count"] == 4
    search.sock.setblocking(False)
    with pytest.raises(BlockingIOError):
        search.sock.recv(1)
    queued = waiting(MOST_WAITING)
    assert until(503)
    for connection in (*queued, search):
        connection.close()
    assert until(200)
    assert server.ask("full", task=ANKLE)["count"] == 4


def test_a_job_past_its_time_ends_with_its_process(monkeypatch):
    # Loading the engine in one more process would take longer than all the rest.
    monkeypatch.setattr("algsynth.designer.workers._context", lambda: get_context("spawn"))

    async def late():
        worker = Worker(seconds=0.05)
        await worker.start()
        process = worker._running[0]
        reply = await worker.run("full", SLOW | {"revision": 3})
        process.join(30)
        return json.loads(reply[1]), process.exitcode

    answer, exit_code = asyncio.run(late())
    assert answer["revision"] == 3 and "more than 0.05 seconds" in answer["error"]
    assert exit_code == -9


def test_the_page_asks_for_no_address_and_writes_no_markup():
    import algsynth.designer

    for file in (Path(algsynth.designer.__file__).parent / "static").iterdir():
        text = file.read_text().replace("http://www.w3.org/2000/svg", "")
        assert not any(word in text for word in ("://", "innerHTML", "insertAdjacentHTML")), file
