"""Compares seeded tasks in standard form with msolve, Newton's method and `algsynth.check`."""

import argparse
import shutil
import statistics
import sys
import time
from collections import Counter
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import algsynth
from tests.oracles import sides


def compare(name: str, count: int, folder: Path) -> int:
    tally: Counter[str] = Counter()
    seconds, faults = [], 0
    for seed in range(count):
        made = getattr(sides, name)(Random(seed))
        task, crank = made if name == "planted" else (made, None)
        start = time.process_time()
        result = algsynth.solve(algsynth.MotionTask.from_dict(task), proposals=0)
        seconds.append(time.process_time() - start)
        tally[result.status] += 1
        if result.status != "certified":
            print(f"{name} {seed}: {result.reason}")
            continue
        tally["families"] += bool(result.families)
        if crank:
            found = [
                (*dyad.fixed, *dyad.moving) for dyad in result.dyads if dyad.fixed and dyad.moving
            ]
            fault = None if crank in found or result.families else "the planted crank is missing"
        else:
            known = (
                None if name == "special" else sides.by_msolve(task, shutil.which("msolve"), folder)
            )
            tally["counted by msolve"] += known is not None
            fault = sides.disagreement(task, result, known)
        checked = algsynth.check(result.to_brief_dict()).status
        tally[f"check {checked}"] += 1
        if fault or checked == "wrong":
            faults += 1
            print(f"{name} {seed}: {fault or 'the checker disagrees'}: {task}")
    times = f"median {1000 * statistics.median(seconds):.1f} ms, slowest {max(seconds):.2f} s"
    print(f"{name}: {dict(tally)}; {faults} wrong; {times}")
    return faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=200, help="tasks of each sort")
    parser.add_argument("sorts", nargs="*", default=["general", "singular", "special", "planted"])
    options = parser.parse_args()
    if not shutil.which("msolve"):
        parser.error("msolve is not on the PATH")
    with TemporaryDirectory() as folder:
        return int(sum(compare(name, options.count, Path(folder)) for name in options.sorts) > 0)


if __name__ == "__main__":
    sys.exit(main())
