"""Checks the solver's results for seeded tasks, and doctored copies of them.

    python -m benchmarks.checker_agreement [TASKS] [--first SEED]

Exits 1 if a true result is called wrong, or a doctored one proved.
"""

import argparse
import random
import statistics
import sys
import time
from collections import Counter

import algsynth
from tests.checker.support import (
    doctored,
    grid_function_task,
    grid_task,
    is_listed,
    leaves,
    saved,
    slider_task,
)

DIGITS = (None, None, 3, 25)
DOCTORED_EVERY = 13
PROPOSALS_EVERY = 11  # the search for them takes far longer than a check


def survey(make_task, seeds):
    true, false, ratios = Counter(), Counter(), []
    defects = Counter()
    for seed in seeds:
        start = time.process_time()
        options = {"digits": DIGITS[seed // 6 % len(DIGITS)], "budget": 10}
        if make_task is not grid_function_task and seed % PROPOSALS_EVERY:
            options["proposals"] = 0
        result = saved(make_task(seed), **options)
        solved = time.process_time()
        if result["status"] != "certified":
            continue
        report = algsynth.check(result)
        status = report.status
        ratios.append((time.process_time() - solved) / (solved - start))
        true[status] += 1
        paths = (path for path, _ in leaves(result) if path[-1] == "defect")
        defects.update("listed" if is_listed(path, report) else "examined" for path in paths)
        if status != "proved":
            print(f"  seed {seed}: {status}", flush=True)
        for name, copy in (
            doctored(result, random.Random(seed)) if seed % DOCTORED_EVERY == 1 else ()
        ):
            false[status := algsynth.check(copy).status] += 1
            if status != "wrong":
                print(f"  seed {seed}, {name}: {status}", flush=True)
    print(f"  certified results: {dict(true)}\n  doctored copies:   {dict(false)}", flush=True)
    print(f"  defect verdicts:   {dict(defects)}")
    print(f"  CPU time, check over solve --json: median {statistics.median(ratios):.1f}")
    return true["wrong"] + false["proved"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tasks", type=int, nargs="?", default=3000)
    parser.add_argument("--first", type=int, default=0)
    options = parser.parse_args()
    faults = 0
    for make_task, share in ((grid_task, 1), (slider_task, 5), (grid_function_task, 5)):
        count = options.tasks // share
        print(make_task.__name__)
        faults += survey(make_task, range(options.first, options.first + count))
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
