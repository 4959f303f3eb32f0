"""Compares the engine with Singular on seeded polynomial systems, half of them degenerate.

python -m benchmarks.systems [--count 1000] [--first 0]
    python -m benchmarks.systems --speed
"""

import argparse
import random
import signal
import sys
import time
from collections import Counter, defaultdict
from contextlib import contextmanager
from itertools import product
from statistics import median

from algsynth.algebra.multivariate import Poly
from algsynth.algebra.solver import solve
from algsynth.algebra.system import System
from tests.oracles.systems import DEGENERATE, GENERIC, Oracle, disagreement, make, start_singular

SECONDS_TO_COMPARE = 60


@contextmanager
def _time_limit():
    def stop(*_):
        raise TimeoutError

    signal.signal(signal.SIGALRM, stop)
    signal.alarm(SECONDS_TO_COMPARE)
    try:
        yield
    finally:
        signal.alarm(0)


def speed():
    """Generic systems of the sizes that spatial and path synthesis have."""
    rng = random.Random(0)
    bilinear = [m for m in product(range(2), repeat=6) if sum(m[:3]) < 2 and sum(m[3:]) < 2]
    dense = [[m for m in product(range(4), repeat=4) if sum(m) <= d] for d in (2, 2, 3, 3)]
    for name, supports in (("bilinear", [bilinear] * 6), ("degrees 2, 2, 3, 3", dense)):
        seconds = []
        for _ in range(21):
            tables = ({m: rng.randint(-9999, 9999) for m in support} for support in supports)
            system = System(map(Poly.from_terms, tables), len(supports))
            start = time.process_time()
            solution = solve(system)
            seconds.append(time.process_time() - start)
            assert solution.status == "certified"
        print(f"{name}: {solution.complex_count} roots, median {1e3 * median(seconds):.0f} ms")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--speed", action="store_true", help="time two larger generic systems")
    options = parser.parse_args()
    if options.speed:
        return speed()
    times, outcomes, totals = defaultdict(list), defaultdict(Counter), Counter()
    for seed in range(options.first, options.first + options.count):
        kind, system, equations, relation = make(seed)
        start = time.process_time()
        solution = solve(system)
        times[kind].append(time.process_time() - start)
        outcome = "infinite" if solution.is_infinite else solution.status
        outcomes[kind][solution.proof["method"] if outcome == "certified" else outcome] += 1
        try:
            with start_singular() as singular, _time_limit():
                oracle = Oracle(singular, system.size, equations, relation)
                fault = disagreement(solution, oracle)
        except TimeoutError:
            totals["not compared"] += 1
            print(f"seed {seed}, {kind}: Singular did not finish", flush=True)
            continue
        totals["disagreements"] += fault is not None
        totals["finite"] += oracle.dimension <= 0
        totals["finite, not certified"] += oracle.dimension <= 0 and outcome != "certified"
        if fault or outcome not in ("certified", "infinite"):
            print(f"seed {seed}, {kind}: {fault or solution.reason}", flush=True)
    print(f"{'kind':12} {'systems':>7} {'median ms':>10} {'worst ms':>9}  outcomes")
    for kind in filter(times.get, GENERIC + DEGENERATE):
        seconds = times[kind]
        print(f"{kind:12} {len(seconds):7} {1e3 * median(seconds):10.0f}", end=" ")
        print(f"{1e3 * max(seconds):9.0f}  {dict(outcomes[kind].most_common())}")
    print(dict(totals))
    return bool(totals["disagreements"] or 100 * totals["finite, not certified"] > totals["finite"])


if __name__ == "__main__":
    sys.exit(main())
