"""The cost of `algsynth solve` on long tasks with a structure, over that of a general one.

Each task runs as a command of its own. Costs are processor time and peak memory, the least of a
few runs. It needs a Unix.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.oracles.long_tasks import Task, functions, motions


def cost(task: Task, runs: int) -> tuple[float, float, int]:
    """Seconds, the peak of memory in the system's unit, and the exit status."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "task.json")
        path.write_text(json.dumps(task))
        costs = []
        for _ in range(runs):
            command = [sys.executable, "-m", "algsynth", "solve", str(path)]
            with subprocess.Popen(command, stdout=subprocess.DEVNULL) as child:
                _, status, usage = os.wait4(child.pid, 0)
            costs.append((usage.ru_utime + usage.ru_stime, usage.ru_maxrss, status))
    return min(costs)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--length", type=int, default=1000)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--only", default="", help="run the tasks whose names hold this text")
    options = parser.parse_args()
    failed = False
    for kind, tasks in (("Poses", motions(options.length)), ("Pairs", functions(options.length))):
        seconds, memory, _ = cost(tasks.pop("general"), options.runs)
        print(f"{kind}: a general task takes {seconds:.2f} s.\n  time  memory", flush=True)
        for name, task in tasks.items():
            if options.only in name:
                time, peak, status = cost(task, options.runs)
                failed |= bool(status)
                note = " (not certified)" if status else ""
                print(f"{time / seconds:6.1f}  {peak / memory:6.1f}  {name}{note}", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
