"""Six-bars and four-bars in series: python -m benchmarks.multibar.

Times the bundled examples against one motion task in the same run, and fits the poses of known
mechanisms whose moves the search is not told.
"""

import random
import time

import algsynth
from algsynth import examples
from algsynth.kinds.series.result import spelt
from tests.oracles.multibar import known_poses

JOBS = (
    ("solve", "sit-to-stand", {}),
    ("solve", "series-nine-poses", {}),
    ("fit", "series-eleven-poses", {"method": "chung"}),
    ("fit", "series-eleven-poses", {}),
)


def timed(job, *arguments, **options):
    start = time.process_time()
    result = job(*arguments, **options)
    return result, time.process_time() - start


def main():
    ankle = examples.load("ankle")
    unit = min(timed(lambda: algsynth.solve(ankle).fourbars)[1] for _ in range(5))
    print(f"One motion task with its four-bars: {1000 * unit:.1f} ms")
    for job, name, options in JOBS:
        task = examples.load(name)
        result, seconds = timed(getattr(algsynth, job), task, **options)
        error = getattr(result.mechanisms[0], "error", None)
        print(f"{job} {name} {options}: {seconds:.1f} s, {seconds / unit:.0f} units, error {error}")
    rng = random.Random(0)
    for moves in ("".join(rng.sample("12" * half, 2 * half)) for half in (5, 5, 6, 6)):
        task = {"kind": "series", "poses": known_poses(moves), "track": [[0, 0], [1, 0]]}
        result, seconds = timed(algsynth.fit, task)
        best = result.mechanisms[0]
        print(f"known {moves}: found {spelt(best.moves)}, error {best.error:.1e}, {seconds:.1f} s")


if __name__ == "__main__":
    main()
