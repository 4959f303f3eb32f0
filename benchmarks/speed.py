"""Times algsynth beside its peers on the same seeded tasks, and checks everyone's counts.

The right count is SymPy's: an exact Groebner basis and Sturm's theorem.
"""

import argparse
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

import algsynth
from algsynth import examples
from algsynth.reports.writers.terminal import table
from benchmarks import peers
from tests.oracles.random_tasks import degree_task, near_degenerate_task, rational_task

_BLOCK = 20


def _timed(work: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    answer = work()
    return time.perf_counter() - start, answer


def _race(entries: dict[str, list[Callable[[], int]]]) -> dict[str, tuple[float, list[int]]]:
    """Median seconds and the counts. Entrants take turns, so a busy spell slows them all."""
    runs: dict[str, list[tuple[float, int]]] = {name: [] for name in entries}
    for start in range(0, max(map(len, entries.values())), _BLOCK):
        for name, jobs in entries.items():
            runs[name] += map(_timed, jobs[start : start + _BLOCK])
    return {n: (statistics.median(t for t, _ in r), [c for _, c in r]) for n, r in runs.items()}


def compare(count: int) -> None:
    suites = [list(map(make, range(count))) for make in (rational_task, near_degenerate_task)]
    with ExitStack() as stack:
        found = dict(peers.available(stack))
        solvers = {"algsynth": peers.ours} | {name: s for name, s in found.items() if s}
        generic, hard = (
            _race({name: list(map(solver, tasks)) for name, solver in solvers.items()})
            for tasks in suites
        )
    rows = []
    for name in solvers:
        row = [name, f"{generic[name][0] / generic['algsynth'][0]:.1f}"]
        for race in (generic, hard):
            right = sum(a == b for a, b in zip(race[name][1], race["SymPy"][1], strict=True))
            row += [f"{1000 * race[name][0]:.3g}", f"{right}/{count}"]
        rows.append(row)
    header = ["solver", "times ours", "generic ms", "right", "near-degenerate ms", "right"]
    print("\n".join(table(header, rows)))
    if absent := [name for name, solver in found.items() if not solver]:
        print("not installed:", ", ".join(absent))


def degrees(count: int) -> None:
    makers = {"degrees": degree_task, "rational": rational_task}
    race = _race({n: [peers.ours(make(k)) for k in range(count)] for n, make in makers.items()})
    print(f"decimal degrees take {race['degrees'][0] / race['rational'][0]:.2f} times as long")


def peak_megabytes(command: list[str]) -> float:
    """Of the largest process. A small launcher starts it, since a child inherits its parent's."""
    launcher = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    return int(subprocess.check_output([sys.executable, "-c", launcher, *command])) / 1024


def start_up() -> None:
    commands = {
        "solve": [sys.executable, "-m", "algsynth", "solve", "--example", "ankle"],
        "import": [sys.executable, "-c", "import flint"],
    }
    times: dict[str, list[float]] = {name: [] for name in commands}
    for _ in range(21):
        for name, command in commands.items():
            times[name].append(_timed(lambda c=command: subprocess.check_output(c))[0])
    solve, bare = (statistics.median(times[name]) for name in commands)
    print(
        f"solve --example ankle: {1000 * solve:.0f} ms, {solve / bare:.1f} times `import flint`,"
        f" {peak_megabytes(commands['solve']):.0f} MB"
    )


def digits() -> None:
    for count in (100, 1000, 10_000):

        def work(task: Any, count: int = count) -> Any:
            return [dyad.to_dict() for dyad in algsynth.solve(task, digits=count).dyads]

        tasks = [examples.load("ankle") for _ in range(7)]
        seconds = statistics.median(_timed(lambda t=task: work(t))[0] for task in tasks)
        print(f"{count:6} digits: {1000 * seconds:.1f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tasks", type=int, default=200)
    count = parser.parse_args().tasks
    print(
        f"algsynth {algsynth.__version__}, Python {sys.version.split()[0]}, {os.cpu_count()} cores"
    )
    compare(count)
    degrees(10 * count)
    start_up()
    digits()


if __name__ == "__main__":
    main()
