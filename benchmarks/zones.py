"""The search of zones against the best of many random tasks in the same zones.

    python benchmarks/zones.py [--tasks 12] [--draws 4000] [--solved 400] [--in-full N]

Both seek the best worst transmission angle of a defect-free four-bar with a link ratio up to 6.
The baseline's angle comes from the array solver and the screen, in floats, over all the draws.
Its time is that of `solve` with its four-bars on the first `--solved` draws, scaled to all.
For the first `--in-full` tasks, `solve` runs on every draw, and gives the angle too.
"""

import argparse
import time

import numpy as np

import algsynth
from algsynth import examples
from algsynth.analysis.fourbar.screen import Candidates, screen
from algsynth.geometry.poses import Poses
from algsynth.kinds.motion.arrays.estimate import estimate_dyads

RATIO, LENGTH, ANGLE = 6, 0.1, 3
ZONE = np.array([LENGTH, LENGTH, ANGLE])
MANUAL = (
    [[0, 0, 0], [1, 2, 20], [3, 2, 45], [4, 1, 70], [4, -1, 100]],
    [[0, 0, 0], [2, 1, 10], [3, 3, 35], [2, 5, 60], [0, 6, 90]],
    [[k, k * k / 4, 15 * k] for k in range(5)],
)


def tasks(count, seed):
    """The ankle, those of docs/python.md, and then wandering ones."""
    ankle = Poses.of(examples.load("ankle").poses).table * [1, 1, 180 / np.pi]
    found = [("ankle", ankle.round(10))]
    found += [(f"manual {k}", np.array(rows, dtype=float)) for k, rows in enumerate(MANUAL, 1)]
    random = np.random.default_rng(seed)
    while len(found) < count:
        heading = random.uniform(0, 6.3) + np.cumsum(random.normal(0.4, 0.5, 5))
        places = np.cumsum(random.uniform(0.7, 2.2, 5) * np.exp(1j * heading))
        angles = np.cumsum(random.normal(random.uniform(-20, 20), 12, 5))
        found.append((f"random {len(found) - 3}", np.c_[places.real, places.imag, angles].round(2)))
    return found[:count]


def by_arrays(draws):
    table = draws * [1, 1, np.pi / 180]
    fixed, moving, _ = estimate_dyads(Poses.from_table(table))
    drivers = Candidates("RR", fixed[:, :, None], moving[:, :, None])
    seen = screen(drivers, Candidates("RR", fixed[:, None], moving[:, None]), table[:, None, None])
    return float(np.degrees(np.where(seen.link_ratio <= RATIO, seen.transmission, 0).max()))


def best(fourbars):
    kept = (f for f in fourbars if f.usable and (f.link_ratio or np.inf) <= RATIO)
    return max((f.worst_transmission(f.drive) for f in kept), default=0.0)


def by_solve(draws):
    start = time.process_time()
    angle = max(best(algsynth.solve({"poses": rows.tolist()}).fourbars) for rows in draws)
    return angle, time.process_time() - start


def by_search(rows):
    start = time.process_time()
    result = algsynth.solve({"poses": rows.tolist()}, within=(LENGTH, ANGLE), max_link_ratio=RATIO)
    return best(p.fourbar for p in result.proposals[:1]), time.process_time() - start


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in {
        "tasks": 12,
        "draws": 4000,
        "solved": 400,
        "in-full": 0,
        "seed": 0,
    }.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    options = parser.parse_args()
    listed = tasks(options.tasks, options.seed)
    by_search(listed[0][1])  # so that imports are not timed
    print("task        search  random   search s  random s  share")
    worse = 0
    for index, (name, rows) in enumerate(listed):
        random = np.random.default_rng([options.seed, index, 1])
        draws = (rows + ZONE * random.uniform(-1, 1, (options.draws, 5, 3))).round(6)
        is_full = index < options.in_full
        solved = draws if is_full else draws[: options.solved]
        exact, seconds = by_solve(solved)
        baseline, seconds = (
            exact if is_full else by_arrays(draws),
            seconds * len(draws) / len(solved),
        )
        angle, own = by_search(rows)
        worse += angle < baseline
        times = f"{own:10.2f}{seconds:10.1f}{own / seconds:7.3f}"
        print(f"{name:10}{angle:8.2f}{baseline:8.2f} {times}{'  in full' * is_full}", flush=True)
    print(f"The search was worse on {worse} of {len(listed)}.")


if __name__ == "__main__":
    main()
