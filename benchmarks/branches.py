"""Analyses seeded linkages, and compares each with a simulation at 60 digits.

python -m benchmarks.branches [NUMBER | sixbars]
"""

import random
import statistics
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any
from unittest.mock import patch

import algsynth
from algsynth.analysis.multibar.verdicts import proved_drives
from tests.oracles.branches import BUTTERFLY, TRIAD, disagreement, dyad_chain, scattered

Maker = Callable[[random.Random], Any]


def _near(dyads: int, rng: random.Random) -> Any:
    return dyad_chain(rng, dyads, rng.choice((1, -1)) * 10 ** rng.uniform(-8, -6))


MAKERS: dict[str, Maker] = {
    **{f"{2 + 2 * n} links": partial(dyad_chain, dyads=n) for n in (1, 2, 3)},
    **{f"{2 + 2 * n} links, near a change point": partial(_near, n) for n in (1, 2, 3)},
    "triad": partial(scattered, topology=TRIAD),
    "double butterfly": partial(scattered, topology=BUTTERFLY),
}


def main(number: int) -> None:
    print("| Linkages | Certified | Turn fully | Largest gap | Median time |")
    for name, make in MAKERS.items():
        times, gaps, certified, cranks = [], [], 0, 0
        for seed in range(number):
            task, start = make(random.Random(f"{name} {seed}")), time.process_time()
            result = algsynth.analyse(task, steps=12)
            times.append(time.process_time() - start)
            certified += result.status == "certified"
            cranks += result.input_limits is None
            gaps.append(disagreement(task, result))
            if result.reason or gaps[-1] > 1e-7:
                print(f"seed {seed}: {result.reason}; gap {gaps[-1]:.2g}", file=sys.stderr)
        median = 1000 * statistics.median(times)
        print(
            f"| {name} | {certified} of {number} | {cranks} | {max(gaps):.1g} | {median:.0f} ms |"
        )


def sixbars() -> None:
    """A solve with proved verdicts, beside one with numerical verdicts alone."""
    task, times = algsynth.examples.load("sit-to-stand"), []
    for prover in (lambda *_: None, lambda *_: None, proved_drives):  # the first loads modules
        with patch("algsynth.kinds.sixbar.solve.proved_drives", prover):
            start, found = time.process_time(), algsynth.solve(task).mechanisms
            times.append(time.process_time() - start)
    proved = sum(sixbar.defect_method == "proved" for sixbar in found)
    print(f"{proved} of {len(found)} proved, in {times[2] / times[1]:.1f} times the time")


if __name__ == "__main__":
    if sys.argv[1:] == ["sixbars"]:
        sixbars()
    else:
        main(int(sys.argv[1]) if sys.argv[1:] else 12)
