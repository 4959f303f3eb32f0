"""Times the designer's answers to a drag, over HTTP, beside `solve` and a bare request.

Run it as `python -m benchmarks.designer`. It fails if a five-pose drag's median is over 30 ms.
"""

import argparse
import json
import math
import sys
import time
from collections import Counter
from statistics import median, quantiles

import algsynth
from algsynth import examples
from algsynth.designer.workers import perform
from tests.designer.serving import JSON, Server, designer

TARGET_MS = 30


def drag(example: str, steps: int) -> list[dict]:
    """The third pose goes once round a circle, in the short decimals that the page sends."""
    requests = []
    for step in range(steps):
        task, turn = examples.load(example).to_dict(), math.tau * step / steps
        pose = task["poses"][2]
        pose["x"], pose["y"] = (
            round(pose["x"] + math.cos(turn), 2),
            round(pose["y"] + math.sin(turn), 2),
        )
        requests.append({"task": task, "job": "solve", "revision": step, "view": [0, 0, 15]})
    return requests


def round_trips(server: Server, path: str, requests: list) -> tuple[list[float], list[bytes]]:
    connection, times, bodies = server.connect(), [], []
    for request in requests:
        start = time.perf_counter()
        connection.request(
            "POST" if request else "GET", path, request and json.dumps(request), JSON
        )
        bodies.append(connection.getresponse().read())
        times.append(1000 * (time.perf_counter() - start))
    connection.close()
    return times, bodies


def cpu_ms(work, requests: list[dict]) -> float:
    times = []
    for request in requests:
        start = time.process_time()
        work(request)
        times.append(1000 * (time.process_time() - start))
    return median(times)


def measure(server: Server, name: str, requests: list[dict]) -> float:
    round_trips(server, "/api/quick", requests[:3])
    times, bodies = round_trips(server, "/api/quick", requests)
    counts = Counter(json.loads(body)["count"] for body in bodies)
    own = cpu_ms(lambda request: perform("quick", request), requests)
    peer = cpu_ms(lambda request: algsynth.solve(request["task"], proposals=0).summary(), requests)
    print(
        f"{name}: median {median(times):.1f} ms, 90% within {quantiles(times, n=10)[-1]:.1f} ms;"
        f" CPU {own:.1f} ms, {own / peer:.2f} times solve with its summary; counts {dict(counts)}"
    )
    return median(times)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=200)
    steps = parser.parse_args().steps
    with designer() as server:
        five = measure(server, "Five poses", drag("ankle", steps))
        measure(server, "Four poses, with curves", drag("ankle-four-poses", max(steps // 5, 3)))
        bare, _ = round_trips(server, "/icon.svg", [None] * steps)
        print(f"A bare request: median {median(bare):.1f} ms")
        search = server.connect()
        points = [[k, round(math.sin(k * k), 2)] for k in range(9)]
        search.request(
            "POST", "/api/full", json.dumps({"task": {"kind": "path", "points": points}}), JSON
        )
        measure(server, "Five poses, during a nine-point search", drag("ankle", steps))
        search.close()
    return int(five > TARGET_MS)


if __name__ == "__main__":
    sys.exit(main())
