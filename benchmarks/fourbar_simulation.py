"""Compare the four-bar analysis with a dense simulation: python -m benchmarks.fourbar_simulation

Each linkage is judged with either dyad driving. Any disagreement raises.
"""

import argparse
from collections import Counter

from tests.oracles.simulation import TYPES, agreements

BATCH = 100
DEFECTS = (None, "order", "branch", "circuit")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--batches", type=int, default=3, help=f"of {BATCH} for each type")
    tally = Counter()
    for seed in range(1, parser.parse_args().batches + 1):
        for types in TYPES:
            tally += agreements(types, BATCH, seed)
    print(f"{'type':6}{'class':16}", *(f"{defect or 'none':>8}" for defect in DEFECTS))
    for name, grashof in sorted({key[:2] for key in tally}):
        print(f"{name:6}{grashof:16}", *(f"{tally[name, grashof, d]:8}" for d in DEFECTS))
    print(f"{tally.total() // 2} linkages, {tally.total()} verdicts: all agree")


if __name__ == "__main__":
    main()
