"""Chung's method: four exact poses a stage, and the pair of cranks that best meets the others."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from algsynth.errors import InputError
from algsynth.geometry.poses import Poses
from algsynth.kernels.burmester import bisector, circle_point_cubic, cubic_powers
from algsynth.kernels.design_equation import position_row
from algsynth.kinds.motion.rows import CONSTANT
from algsynth.kinds.series.decomposition import STAGES, exact_start, own_poses, places
from algsynth.kinds.series.problem import SeriesDesign, SeriesProblem, screen_pairs, stretches
from algsynth.kinds.series.task import DRIVERS, Moves
from algsynth.numeric.arrays import Array

EXACT = 4
_SWEEP = np.linspace(-3, 3, 61)
_MOST_INNER_POSES = 6


class StageChoice(NamedTuple):
    deviation: float
    pivots: Array
    exact_poses: list[int]


def synthesise(
    problem: SeriesProblem, moves: Moves, exact: Sequence[int] | None, least_transmission: float
) -> tuple[SeriesDesign, list[StageChoice]] | None:
    """None if the filters leave a stage without a four-bar."""
    chosen = []
    for stage, motion in zip(STAGES, problem.stages(moves), strict=True):
        own = own_poses(moves, stage)
        found = [
            (*best, [own[k] for k in four])
            for four in _exact_sets(moves, stage, exact)
            if (best := _best_pair(problem, stage, motion[own], four, least_transmission))
        ]
        if not found:
            return None
        chosen.append(StageChoice(*min(found, key=lambda entry: entry[0])))
    return SeriesDesign(moves, np.array([choice.pivots for choice in chosen])), chosen


def applies(moves: Moves, exact: Sequence[int] | None) -> bool:
    try:
        return all(_exact_sets(moves, stage, exact) for stage in STAGES)
    except InputError:
        return False


def deviations(fixed: Array, moving: Array, motion: Poses) -> Array:
    """Chung's index of each crank: its largest change in length, over its length."""
    index: Array = np.abs(stretches(fixed, moving, motion)).max(axis=-1) / np.abs(moving - fixed)
    return index


def _exact_sets(moves: Moves, stage: int, exact: Sequence[int] | None) -> list[list[int]]:
    """Choices of four among a stage's own poses: as given, or else its ends and any two more."""
    place = places(moves, stage)
    if place[-1] + 1 < EXACT:
        raise InputError(
            f"moves: the chung method needs {EXACT - 1} or more for each driver, and the"
            f" {DRIVERS[stage]} has {place[-1]}"
        )
    if exact is None:
        inner = range(1, place[-1])
        inner = inner[:: -(-len(inner) // _MOST_INNER_POSES)]
        return [[0, *pair, place[-1]] for pair in combinations(inner, 2)]
    given = sorted({place[index] for index in exact})
    if len(given) != EXACT or given[0] != 0:
        raise InputError(
            f"exact poses: each stage must stand at {EXACT} different places in them, starting"
            f" with that of the first pose; the {DRIVERS[stage]} stage stands at {len(given)}"
        )
    return [given]


def _best_pair(
    problem: SeriesProblem, stage: int, motion: Poses, four: list[int], least_transmission: float
) -> tuple[float, Array] | None:
    task = problem.task
    base, values = Poses(0j, 1.0), _SWEEP
    if task.sweep:
        # The user's values of x are in the stage's base frame.
        frame = Poses.of(exact_start(task)[0]) if stage else base
        base = problem.to_ground.inverse() @ frame
        low, high, count = map(float, task.sweep)
        values = np.linspace(low, high, int(count))
    moving = base(_circle_points(base.inverse() @ motion[four] @ base, values))
    fixed = _centres(moving, motion[four])
    index = deviations(fixed, moving, motion)
    finite = np.isfinite(index)
    fixed, moving, index = fixed[finite], moving[finite], index[finite]
    seen = screen_pairs(fixed, moving, motion)
    passed = (seen.defect == 0) & (seen.link_ratio < task.ratio_limit)
    passed &= seen.transmission >= least_transmission
    if not passed.any():
        return None
    worst = np.where(passed, np.maximum(index[:, None], index), np.inf)
    # The index is that of the worse crank, so pairs tie. The better transmission angle decides.
    tied = worst <= worst.min() + 1e-12
    i, j = np.unravel_index(np.where(tied, seen.transmission, -1).argmax(), worst.shape)
    return float(worst[i, j]), np.array([fixed[i], moving[i], fixed[j], moving[j]])


def _circle_points(four: Poses, values: Array) -> Array:
    """Where the circle-point curve of four poses crosses the lines x = value."""
    row = position_row(*four.terms)
    rows = np.column_stack(row[:CONSTANT])
    cubic = np.zeros((4, 4))
    cubic[tuple(np.transpose(cubic_powers()))] = circle_point_cubic(*(rows[1:] - rows[0]))
    points = []
    for x in values:
        roots = np.roots(np.polynomial.polynomial.polyval(x, cubic)[::-1])
        points += [complex(x, y.real) for y in roots if y.imag == 0]
    return np.array(points, dtype=complex)


def _centres(moving: Array, four: Poses) -> Array:
    chords = four[1:](moving[:, None]) - moving[:, None]
    *normal, constant = bisector(chords.real, chords.imag)
    offsets = np.linalg.pinv(np.stack(normal, axis=-1)) @ -constant[..., None]
    centres: Array = moving + offsets[:, 0, 0] + 1j * offsets[:, 1, 0]
    return centres
