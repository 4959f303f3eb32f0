"""Audits pylinkage's five-pose solver against certified answers.

    python benchmarks/audit_pylinkage.py [--count 200] [--seed 0] [--tolerance 0.01]

Two of its entry points are judged: the dyads from `compute_circle_point_curve`, and the dyads of
the four-bars from `motion_generation`, with its Grashof filter off. As a control, our own
dyads go through the same conversion, in floats, and must all be correct.
"""

import argparse
import cmath
import statistics
from collections import Counter
from importlib.metadata import version

from pylinkage.synthesis import Pose, compute_circle_point_curve, motion_generation

import algsynth
from algsynth import examples
from algsynth.testing import random_cases


def claim(fixed, moving):
    """pylinkage gives both pivots on the ground, at the first pose."""
    return {"fixed": [fixed.real, fixed.imag], "moving_world": [moving.real, moving.imag]}


def burmester_dyads(poses):
    dyads = compute_circle_point_curve(poses).filter_finite().get_all_dyads()
    return [claim(dyad.center_point, dyad.circle_point) for dyad in dyads]


def fourbar_dyads(poses):
    found = motion_generation(poses, max_solutions=None, require_grashof=False).raw_solutions
    pivots = [(f.ground_pivot_a, f.crank_pivot_b) for f in found]
    pivots += [(f.ground_pivot_d, f.coupler_pivot_c) for f in found]
    return [claim(complex(*fixed), complex(*moving)) for fixed, moving in dict.fromkeys(pivots)]


def peer_poses(task):
    return [Pose(float(pose.x), float(pose.y), float(pose.angle)) for pose in task.poses]


def control(task):
    first = peer_poses(task)[0]
    origin, turn = complex(first.x, first.y), cmath.rect(1, first.angle)
    dyads = algsynth.solve(task).dyads
    return [claim(complex(*d.fixed), origin + turn * complex(*d.moving)) for d in dyads]


def audit(name, solver, tasks, tolerance):
    results = [algsynth.verify(task, solver(task), tolerance=tolerance) for task in tasks]
    counts = sum((Counter(result.counts) for result in results), Counter())
    exact = sum(len(result.solutions) for result in results)
    missed = sum(len(result.missed) for result in results)
    solved = sum(result.complete and not result.any_wrong for result in results)
    wrong = [claim for result in results for claim in result.claims if claim.verdict == "wrong"]
    print(f"{name}\n  {counts.total()} dyads returned: {dict(counts)}")
    empty = sum(not result.solutions for result in results)
    print(f"  {exact - missed} of {exact} exact dyads found")
    print(f"  {solved} of {len(tasks)} tasks answered in full ({empty} have no real dyad)")
    if wrong:
        slips = Counter(slip.name for claim in wrong for slip in claim.slips)
        median = statistics.median(claim.error for claim in wrong)
        print(f"  median error of a wrong dyad {median:.3g}; slips {dict(slips)}")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--tolerance", default="0.01")
    options = parser.parse_args()
    cases = random_cases(options.count, seed=options.seed, kinds=["generic", "crank"])
    seeded = [case.task for case in cases]
    solvers = {
        "compute_circle_point_curve": lambda task: burmester_dyads(peer_poses(task)),
        "motion_generation": lambda task: fourbar_dyads(peer_poses(task)),
        "control": control,
    }
    print(f"pylinkage {version('pylinkage')}, algsynth {algsynth.__version__}")
    for label, tasks in (("ankle", [examples.load("ankle")]), ("seeded", seeded)):
        for name, solver in solvers.items():
            audit(f"{label}: {name}", solver, tasks, options.tolerance)


if __name__ == "__main__":
    main()
