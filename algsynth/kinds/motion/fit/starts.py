"""Where the descent starts. No start depends on the user's frames or unit."""

import math
import random
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np
from scipy.spatial import KDTree

from algsynth.geometry.dyad import Dyad, crank
from algsynth.geometry.poses import Poses
from algsynth.kinds.motion.fit.frame import LARGEST, OwnFrames
from algsynth.kinds.motion.fit.gamma import Gamma, default_radius, dyad_at, grid_minima
from algsynth.kinds.motion.fit.pencil import fit_pencil
from algsynth.kinds.motion.fit.space import NORM, DyadPoint, DyadSpace
from algsynth.kinds.motion.generic import generic_dyads
from algsynth.kinds.motion.rows import CONSTANT, WIDTH
from algsynth.kinds.motion.solve import solve
from algsynth.kinds.motion.task import CONSTRAINT_TYPES, MotionTask
from algsynth.numeric.arrays import Array

_RING = 7
_SUBSETS, _MOST_SPECIAL = 24, 1
_SAMPLES = {1: 1, 2: 120, 3: 900}
_NEIGHBOURS = {1: 1, 2: 3, 3: 7}
_MOST_SCANNED = 6
_ROWS_SCANNED = 100
_HELD_WEIGHT = 1e3
_SIDES = {"RR": (True, False), "PR": (True,), "RP": (False,)}
_ALONG_VALLEYS = {"RR": 24, "PR": 4, "RP": 4}
_APART = 0.2


def from_papers(own: Poses) -> list[Dyad]:
    """The pencil's dyads, and those at the low points of the gamma grid."""
    gamma, frame = Gamma(own), OwnFrames(Poses(0, 1), Poses(0, 1))
    lowest = grid_minima(gamma, frame, default_radius(frame))
    return fit_pencil(own)[1] + [dyad_at(point, gamma, own) for point, _ in lowest]


def compact_cranks(own: Poses) -> list[Dyad]:
    """Cranks of about the motion's size, for a task that leaves a free choice."""
    ring = np.exp(2j * np.pi * np.arange(_RING) / _RING)
    return [crank(own(moving).mean() + 1j * moving, moving, 1) for moving in ring]


def from_subsets(task: MotionTask, exact: list[int]) -> Iterator[Dyad]:
    """The certified solutions of five of the task's conditions at a time, in the user's frames."""
    special = 0
    for part in _parts(task, exact):
        # A special subset is dear to solve exactly, and if a few are, the whole motion is special.
        if part is task or task.constraints:
            result = solve(part, budget=1)
            dyads = result.dyads
            special += result.status != "certified" or bool(result.families)
        else:
            dyads = sorted(generic_dyads(part) or [], key=Dyad.sort_key)
        if special > _MOST_SPECIAL:
            return
        yield from (dyad for dyad in dyads if max(map(abs, dyad.sort_key())) < LARGEST)


def _parts(task: MotionTask, exact: list[int]) -> Iterator[MotionTask]:
    if task.equations == 5:
        yield task
        return
    wanted = 5 - len(exact) - sum(CONSTRAINT_TYPES[c.type].equations for c in task.constraints)
    others = sorted(set(range(len(task.poses))) - set(exact))
    if not 0 <= wanted <= len(others) or not (wanted or exact):
        return
    if math.comb(len(others), wanted) <= _SUBSETS:
        choices = [list(choice) for choice in combinations(others, wanted)]
    else:
        rng = random.Random(0)
        choices = [rng.sample(others, wanted) for _ in range(_SUBSETS)]
    for choice in choices:
        poses = (replace(task.poses[i], velocity=None, acceleration=None) for i in exact + choice)
        yield MotionTask(tuple(poses), task.constraints)


@cache
def _directions(dimension: int) -> tuple[Array, Array]:
    """Points spread evenly over a projective space, and the indices of each one's neighbours."""
    count = _SAMPLES[dimension]
    share = (np.arange(count) + 0.5) / count
    if dimension == 3:
        around = np.arange(count) * np.pi * (3 - np.sqrt(5))
        out = np.sqrt(1 - (1 - share) ** 2)
        points = np.column_stack([out * np.cos(around), out * np.sin(around), 1 - share])
    else:
        points = np.column_stack([np.sin(np.pi * share), np.cos(np.pi * share)])[:, :dimension]
    nearest = KDTree(np.vstack([points, -points])).query(points, _NEIGHBOURS[dimension])[1]
    return points, np.reshape(nearest, (count, -1)) % count


def from_scan(space: DyadSpace) -> list[DyadPoint]:
    """With one pivot given, the least-squares dyad is an eigenvector. Scan each pivot over all
    its places, infinity included, and keep those that beat their neighbours."""
    return [point for side in _SIDES[space.type] for point in _scan(space, scan_fixed=side)]


def _peaks(merit: Array, neighbours: Array) -> list[int]:
    peaks = np.flatnonzero((merit >= merit[neighbours].max(axis=1)) & (merit > 0))
    return [int(i) for i in peaks[np.argsort(-merit[peaks], kind="stable")][:_MOST_SCANNED]]


def along_valleys(space: DyadSpace) -> list[DyadPoint]:
    """Dyads of the scan that fit fairly well and lie well apart, whether minima or not."""
    return [p for side in _SIDES[space.type] for p in _scan(space, scan_fixed=side, valleys=True)]


def _apart(merit: Array, directions: Array, count: int) -> list[int]:
    chosen: list[int] = []
    left = merit.copy()
    while len(chosen) < count and left.max() > 0:
        chosen.append(int(left.argmax()))
        left[abs(directions @ directions[chosen[-1]]) > np.cos(_APART)] = 0
    return chosen


def _scan(space: DyadSpace, *, scan_fixed: bool, valleys: bool = False) -> Iterator[DyadPoint]:
    conditions = space.conditions
    scanned, solved = (space.fixed, space.moving)[:: 1 if scan_fixed else -1]
    directions, neighbours = _directions(scanned.shape[1])
    pivots = directions @ scanned.T
    tensor = conditions.tensor if scan_fixed else conditions.tensor.transpose(0, 2, 1)
    offset = np.broadcast_to(np.eye(WIDTH)[:, [CONSTANT]], (len(pivots), WIDTH, 1))
    maps = np.concatenate([np.einsum("pij,ni->npj", tensor, pivots) @ solved, offset], axis=2)

    rows = np.vstack([conditions.rows / np.sqrt(len(conditions.rows)), _HELD_WEIGHT * space.held])
    # A slight pull towards small pivots picks one dyad wherever many fit equally well.
    pull = np.broadcast_to(
        conditions.zero * np.eye(maps.shape[2]), (len(maps), *[maps.shape[2]] * 2)
    )
    whiten = np.linalg.inv(np.linalg.qr(np.hstack([np.linalg.qr(rows, "r") @ maps, pull]), "r"))
    whitened = maps @ whiten
    merits, vectors = np.linalg.eigh(whitened.transpose(0, 2, 1) @ NORM @ whitened)
    merit = merits[:, -1]
    # Far from any good fit, the largest distance has minima where the squares have none.
    some = conditions.rows[:: 1 + len(conditions.rows) // _ROWS_SCANNED]
    values = (whitened @ vectors[:, :, -1:])[..., 0] @ some.T
    tightness = merit / np.maximum(np.ptp(values, axis=1), conditions.zero) ** 2
    chosen = _peaks(merit, neighbours)
    chosen += [index for index in _peaks(tightness, neighbours) if index not in neighbours[chosen]]
    for index in _apart(merit, directions, _ALONG_VALLEYS[space.type]) if valleys else chosen:
        *other, constant = whiten[index] @ vectors[index, :, -1]
        if any(other):
            pair = (pivots[index], solved @ other)[:: 1 if scan_fixed else -1]
            yield DyadPoint(pair[0], pair[1], constant).normalised()
