"""Times `solve_array` beside release a0d4d59 and batched NumPy, and checks its answers."""

import argparse
import os
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

import algsynth
from algsynth.algebra.quartic import eliminate
from algsynth.geometry.poses import Poses
from algsynth.kernels.design_equation import position_row, rr_dimensions
from algsynth.kernels.quartic import conics
from algsynth.kinds.motion.arrays.equations import Polynomials
from algsynth.kinds.motion.arrays.estimate import BLOCK, estimate_dyads
from algsynth.numeric.arrays import stacked
from algsynth.reports.writers.terminal import table
from benchmarks.release import RELEASE, checkout
from tests.oracles import array_tasks

_ROUNDS, _LOOPED, _CHECKED_AT_ONCE = 5, 500, 10_000
# The tasks are read beforehand, in the release's favour.
_LOOP = """
import sys, time, numpy, algsynth
tasks = [algsynth.Task.from_dict({"poses": p}) for p in numpy.load(sys.argv[1]).tolist()]
algsynth.solve(tasks.pop())
start = time.process_time()
for task in tasks:
    algsynth.solve(task)
print((time.process_time() - start) / len(tasks))
"""


def with_numpy(poses: Any) -> Any:
    """The papers' method: the null space by SVD, and the quartic's roots as eigenvalues."""
    x, y, angle = poses.transpose(2, 0, 1)
    row = position_row(x, y, np.cos(np.radians(angle)), np.sin(np.radians(angle)))
    basis = np.linalg.svd(stacked(row))[2][:, 5:].transpose(1, 2, 0)
    offset, slope, quartic = eliminate(*([*map(Polynomials, c)] for c in conics(*basis)))
    companion = np.tile(np.eye(4, k=-1), (len(poses), 1, 1))
    companion[:, :, -1] = -np.transpose(quartic.terms[:4] / quartic.terms[4])
    roots = np.linalg.eigvals(companion).T
    u = np.where(roots.imag == 0, roots.real, np.nan)
    point = basis[0][:, None] + u * basis[1][:, None] - offset(u) / slope(u) * basis[2][:, None]
    return [above / below for above, below in rr_dimensions(point)]


def _seconds(work: Callable[[Any], Any], poses: Any) -> float:
    start = time.process_time()
    work(poses)
    return (time.process_time() - start) / len(poses)


def race(count: int, release: Path | None) -> None:
    poses = array_tasks.ordinary(np.random.default_rng(0), count)
    solvers: dict[str, Callable[[Any], Any]] = {
        "solve_array": algsynth.solve_array,
        "NumPy SVD and eigenvalues": lambda p: [
            with_numpy(p[start : start + BLOCK]) for start in range(0, len(p), BLOCK)
        ],
        "floats only, unproved": lambda p: estimate_dyads(
            Poses.from_table(p * [1, 1, np.pi / 180])
        ),
    }
    loop = f"loop over {RELEASE}"
    times: dict[str, list[float]] = {name: [] for name in (*solvers, loop)}
    with TemporaryDirectory() as folder:
        home, sample = (release or checkout(Path(folder))).resolve(), Path(folder, "tasks.npy")
        np.save(sample, poses[: _LOOPED + 1])
        command = [sys.executable, "-c", _LOOP, str(sample)]
        environment = os.environ | {"PYTHONPATH": str(home)}
        for _ in range(_ROUNDS):  # in turns, so that a busy spell slows them all
            for name, solver in solvers.items():
                times[name].append(_seconds(solver, poses))
            times[loop].append(float(subprocess.check_output(command, cwd=home, env=environment)))
    medians = {name: float(np.median(runs)) for name, runs in times.items()}
    rows = [[n, f"{1e6 * t:.1f}", f"{t / medians['solve_array']:.2f}"] for n, t in medians.items()]
    print("\n".join(table(["solver", "CPU microseconds a task", "times solve_array"], rows)))


def check(count: int) -> int:
    """Nine tasks in ten are ordinary. Returns how many disagree with `solve`."""
    hard = array_tasks.ILL_CONDITIONED
    totals: dict[str, Counter[str]] = {}
    for seed, start in enumerate(range(0, count, _CHECKED_AT_ONCE), 1):
        rng, size = np.random.default_rng(seed), min(_CHECKED_AT_ONCE, count - start)
        each = size // (10 * len(hard))
        shares = dict.fromkeys(hard, each) | {array_tasks.ordinary: size - each * len(hard)}
        for make, share in shares.items():
            poses = make(rng, share)
            began = time.process_time()
            result = algsynth.solve_array(poses)
            microseconds = round(1e6 * (time.process_time() - began))
            wrong = array_tasks.disagreements(poses, result)
            for index in wrong:
                print("disagrees:", poses[index].tolist(), flush=True)
            totals.setdefault(make.__name__, Counter()).update(
                tasks=share, wrong=len(wrong), flagged=result.flagged.sum(), cost=microseconds
            )
        errors = sum(total["wrong"] for total in totals.values())
        print(f"{start + size} checked, {errors} wrong", file=sys.stderr, flush=True)
    rows = [
        [name, *(str(t[k]) for k in ("tasks", "wrong", "flagged")), f"{t['cost'] / t['tasks']:.0f}"]
        for name, t in totals.items()
        if t["tasks"]
    ]
    print("\n".join(table(["family", "tasks", "wrong", "flagged", "microseconds a task"], rows)))
    return sum(total["wrong"] for total in totals.values())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--timed", type=int, default=20_000, help="tasks in the race; 0 for none")
    parser.add_argument("--checked", type=int, default=1_000_000, help="tasks compared with solve")
    parser.add_argument("--release", type=Path, help="a checkout of it (default: from git history)")
    options = parser.parse_args()
    if options.timed:
        race(options.timed, options.release)
    sys.exit(1 if options.checked and check(options.checked) else 0)
