"""Path synthesis: the time beside msolve's, agreement with it, and nine points.

python -m benchmarks.paths speed [N]
python -m benchmarks.paths sweep [N]
python -m benchmarks.paths nine
"""

import json
import os
import random
import subprocess
import sys
from statistics import median

import algsynth
from tests.oracles import paths
from tests.support import ROOT


def timed(job, *arguments):
    """With its CPU time, that of any child process included."""
    before = os.times()
    value = job(*arguments)
    return value, sum(os.times()[:4]) - sum(before[:4])


def speed(count=12):
    """msolve gets the equations without the turns, its quicker form, and only finds their roots."""
    tasks = [paths.five_points("general", random.Random(seed)) for seed in range(count + 1)]
    algsynth.solve(tasks.pop())
    ours, theirs = [], []
    for task in tasks:
        result, seconds = timed(algsynth.solve, task)
        roots, other = timed(paths.msolve_roots, paths.msolve_input(task))
        assert (result.status, result.count) == ("certified", len(roots))
        ours.append(seconds)
        theirs.append(other)
    print(f"algsynth {median(ours):.2f} s, msolve {median(theirs):.2f} s,", end=" ")
    print(f"ratio of the totals {sum(ours) / sum(theirs):.2f}")


def sweep(count=2, shapes=paths.SHAPES):
    for shape in shapes:
        for seed in range(count):
            task = paths.five_points(shape, random.Random(f"{shape} {seed}"))
            result, seconds = timed(algsynth.solve, task)
            print(
                f"{shape:26} {result.status:10} {len(result.mechanisms):2} {seconds:5.2f} s",
                end=" ",
            )
            print(_compared(task, result), result.reason or "", flush=True)


def _compared(task, result):
    try:
        theirs = paths.msolve_linkages(task)
    except subprocess.TimeoutExpired:
        return "msolve did not finish"
    if theirs is None:
        return "msolve finds a curve"
    ours = paths.our_linkages(task, result)
    found = all(any(paths.is_alike(one, other) for other in ours) for one in theirs)
    return "agrees" if found and len(ours) == len(theirs) else f"DIFFERS: {len(theirs)}, {task}"


def nine():
    for case in json.loads((ROOT / "tests/data/paths.json").read_text()):
        if case["group"] == "nine":
            result, seconds = timed(algsynth.solve, case["task"])
            assert (result.status, result.count) == ("conditional", case["expected"]["count"])
            print(f"{case['name']}: {result.count} four-bars in {seconds:.1f} s")


if __name__ == "__main__":
    {"speed": speed, "sweep": sweep, "nine": nine}[sys.argv[1]](*map(int, sys.argv[2:]))
