"""How the cost of `fit` grows with the number of poses: python -m benchmarks.fit_cost."""

import time

import numpy as np

import algsynth
from tests.oracles.linkage_poses import as_task, known_linkage, noisy

COUNTS = (360, 3600, 36000)
REPEATS = 3


def cpu_seconds(count, method):
    """For the dyads, and then for the four-bars. Reading the task is not timed."""
    rng = np.random.default_rng(0)
    origins, turns, _ = known_linkage("4R", rng, count)
    task = algsynth.Task.from_dict(as_task(*noisy(origins, turns, rng, 1e-3)))
    start = time.process_time()
    result = algsynth.fit(task, method=method)
    fitted = time.process_time()
    assert result.fourbars[0].usable
    return fitted - start, time.process_time() - fitted


def main():
    print("method   poses  dyads (s)  four-bars (s)  total, as a ratio to the row above")
    for method in ("minimax", "pencil", "gamma"):
        previous = None
        for count in COUNTS:
            dyads, fourbars = np.min([cpu_seconds(count, method) for _ in range(REPEATS)], axis=0)
            ratio = f"{(dyads + fourbars) / previous:.1f}" if previous else ""
            print(f"{method:8} {count:5}  {dyads:9.2f}  {fourbars:13.2f}  {ratio}")
            previous = dyads + fourbars


if __name__ == "__main__":
    main()
