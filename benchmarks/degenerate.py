"""Compares algsynth with Singular on seeded tasks that are full of coincidences."""

import argparse
import sys
from collections import Counter

from tests.oracles.grid_tasks import grid_task
from tests.oracles.prime_decomposition import compare
from tests.oracles.singular import Singular


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tasks", type=int, default=2000)
    parser.add_argument("--first-seed", type=int, default=0)
    options = parser.parse_args()
    tally = Counter({"tasks": options.tasks, "disagreement": 0, "undecided": 0})
    with Singular() as singular:
        for seed in range(options.first_seed, options.first_seed + options.tasks):
            labels = compare(singular, grid_task(seed))
            tally.update(labels)
            if {"disagreement", "undecided"} & set(labels):
                print(f"seed {seed}: {labels[0]}: {grid_task(seed)}", flush=True)
    for label, count in tally.items():
        print(f"{count:6}  {label}")
    return 1 if tally["disagreement"] or tally["undecided"] else 0


if __name__ == "__main__":
    sys.exit(main())
