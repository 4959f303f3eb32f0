"""Counts of spherical and spatial dyads beside msolve's, and the CPU time of each.

    python -m benchmarks.spatial [TASKS]

Our time runs from the task's typed numbers to the rounded dyads and their certificate. Setting up
msolve's equations is left out of its time, in its favour.
"""

import resource
import sys
import time
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

import algsynth
from tests.oracles.spatial import msolve_count, msolve_input, planted, random_task

# msolve's time grows with the digits of the quaternions, and ours does not.
ROWS = (("spherical", 6), ("spatial", 6), ("spatial", 1))


def _children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def compare(kind: str, places: int, count: int, path: Path) -> int:
    """Prints one row, and returns the number of disagreements."""
    algsynth.solve(random_task(Random(-1), kind)).to_dict()
    ours, whole, theirs, wrong = [], [], [], 0
    for seed in range(count):
        task = random_task(Random(seed), kind, places=places)
        start = time.process_time()
        result = algsynth.solve(task)
        ours.append(time.process_time() - start)
        result.to_dict()
        whole.append(time.process_time() - start)
        path.write_text(msolve_input(task))
        start = _children()
        expected = msolve_count(path)
        theirs.append(_children() - start)
        if (result.status, result.count) != ("certified", expected):
            wrong += 1
            print(f"seed {seed}: {result.status}, {result.count}; msolve has {expected}")
    times = " | ".join(f"{1000 * median(each):.1f}" for each in (ours, whole, theirs))
    ratio = sum(ours) / sum(theirs)
    print(f"| {kind} | {places} | {count - wrong} of {count} | {times} | {ratio:.3f} |")
    return wrong


def find_planted(count: int) -> int:
    """Returns how many planted dyads were missed."""
    missed = 0
    for dyad_type in ("RR", "SS", "ES", "SE"):
        for seed in range(count):
            task, fixed, moving = planted(Random(seed), dyad_type)
            found = (d for d in algsynth.solve(task).dyads if d.type == dyad_type)
            if not any(
                _is_at(d.fixed or d.plane, fixed, dyad_type[0])
                and _is_at(d.moving or d.plane, moving, dyad_type[1])
                for d in found
            ):
                missed += 1
                print(f"seed {seed}: the planted {dyad_type} dyad is missed")
    print(f"Planted dyads found: {4 * count - missed} of {4 * count}")
    return missed


def _is_at(found, end, joint: str) -> bool:
    scale = 1 if joint == "S" else sum(x * y for x, y in zip(found, end, strict=False))
    return all(abs(scale * x - y) < 1e-9 for x, y in zip(found, end, strict=False))


def main() -> int:
    count = int(sys.argv[1]) if sys.argv[1:] else 200
    print(
        "| Kind | Digits | Counts that agree | Ours, ms | With all the JSON | msolve, ms | Ratio |"
    )
    with TemporaryDirectory() as folder:
        wrong = sum(compare(*row, count, Path(folder, "in.ms")) for row in ROWS)
    return bool(wrong + find_planted(count // 4))


if __name__ == "__main__":
    sys.exit(main())
