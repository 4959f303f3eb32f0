"""Rough mechanisms from which refinement starts: which driver makes which move, and with what."""

from collections.abc import Iterator

import numpy as np

from algsynth.geometry.poses import Poses
from algsynth.kinds.series.decomposition import STAGES, own_poses, switches, with_switches
from algsynth.kinds.series.problem import SeriesDesign, SeriesProblem, screen_pairs, stretches
from algsynth.kinds.series.task import Moves
from algsynth.numeric.arrays import Array, xy
from algsynth.numeric.least_squares import damped_steps
from algsynth.progress import track

# Lengths are in units of the task's size.
REACH = 8.0
_SHORTEST = 0.08
_ALIKE = 0.35
_POSES_COMPARED = 55_000
_SHORTLIST, _PLAIN = 40, 12
_BATCH = 64
_PAIRED = 90
_LEAST_SINE = 0.01
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def assignments(count: int) -> list[Moves]:
    """Every assignment of up to twelve moves. Of more, those with the fewest changes of driver."""
    room = max(_POSES_COMPARED // (count + 1), 2 * count)
    found: list[Moves] = []
    for changes in range(1, count):
        if len(found) < room:
            found += with_switches(count, changes, room - len(found) + 1)
    return found


def shortlist(problem: SeriesProblem) -> list[Moves]:
    """The assignments whose stages come nearest to having two cranks each."""
    if problem.task.moves is not None:
        return [problem.task.moves]
    choices = assignments(len(problem.task.poses) - 1)
    # The stage with more moves mostly misses by more, and rules an assignment out by itself.
    misses = np.zeros(len(choices))
    lighter = []
    for start in track(range(0, len(choices), _BATCH), "Comparing assignments"):
        batch = choices[start : start + _BATCH]
        stages = [problem.stages(m)[:: -1 if 2 * sum(m) > len(m) else 1] for m in batch]
        misses[start : start + _BATCH] = _two_crank_miss(Poses.stacked(s[0] for s in stages))
        lighter += [s[1] for s in stages]
    unsettled = np.ones(len(choices), dtype=bool)
    wanted = np.flatnonzero([switches(moves) == 1 for moves in choices])
    while len(wanted):
        second = _two_crank_miss(Poses.stacked(lighter[k] for k in wanted))
        misses[wanted], unsettled[wanted] = np.maximum(misses[wanted], second), False
        leading = np.argsort(np.maximum(misses, 1e-5), kind="stable")
        wanted = leading[unsettled[leading]][: _BATCH * unsettled[leading[:_SHORTLIST]].any()]
    # Where many meet the poses exactly, the plainest schedules are preferred.
    ranked = [choices[k] for k in np.argsort(np.maximum(misses, 1e-5), kind="stable")]
    plain = [moves for moves in ranked if switches(moves) == 1][:_PLAIN]
    return list(dict.fromkeys([*plain, *ranked[:_SHORTLIST]]))


def starts(problem: SeriesProblem, moves: Moves, count: int) -> list[tuple[float, SeriesDesign]]:
    """Up to `count` unlike designs that pass the screen, each with an estimate of its error."""
    stages = [
        list(_fourbars(motion[own_poses(moves, stage)], problem.task.ratio_limit, count))
        for stage, motion in zip(STAGES, problem.stages(moves), strict=True)
    ]
    if not all(stages):
        return []
    pairs = ([found[k % len(found)] for found in stages] for k in range(max(map(len, stages))))
    return [(a[0] + b[0], SeriesDesign(moves, np.array([a[1], b[1]]))) for a, b in pairs]


def _seeds(count: int) -> Array:
    """A spiral of points, which crowd near the task."""
    steps = np.arange(count) + 0.5
    return np.asarray(3.5 * steps / count * np.exp(1j * _GOLDEN_ANGLE * steps))


def _gauss_newton_cranks(motion: Poses, seeds: Array, steps: int) -> tuple[Array, Array]:
    """Fixed and moving pivots of nearly constant distance, by damped Gauss-Newton steps.

    The poses run along the motion's last axis, and the seeds along the result's.
    """
    motion = motion[..., None, :]
    chords = motion(seeds[:, None]) - seeds[:, None]
    moving = np.broadcast_to(seeds, chords.shape[:-1])
    # The circle through the seed that its other places fit best; a unit one if they leave it free.
    guess = 1j * seeds / np.abs(seeds)
    miss = np.abs(chords) ** 2 / 2 - (chords * guess[:, None].conj()).real
    offset = damped_steps(xy(chords), -miss, 1e-5)
    fixed = moving + guess + offset[..., 0] + 1j * offset[..., 1]
    for step in range(steps):
        arms = motion(moving[..., None]) - fixed[..., None]
        lengths = np.abs(arms) + 1e-12
        slopes = np.stack([-arms / lengths, arms / lengths / motion.turn], axis=-1)
        slopes = (slopes - slopes[..., :1, :]).view(float)
        change = damped_steps(slopes, lengths - lengths[..., :1], max(0.03 * 0.2**step, 1e-7))
        change /= np.maximum(1, np.linalg.norm(change, axis=-1, keepdims=True))
        fixed, moving = fixed + change.view(complex)[..., 0], moving + change.view(complex)[..., 1]
    return fixed, moving


def _misses(fixed: Array, moving: Array, motion: Poses) -> Array:
    """Each crank's largest change in length; infinite if it is too short or too far away."""
    fits = (np.abs(fixed - moving) > _SHORTEST) & (np.maximum(abs(fixed), abs(moving)) < REACH)
    return np.where(fits, np.abs(stretches(fixed, moving, motion)).max(axis=-1), np.inf)


def _two_crank_miss(motions: Poses) -> Array:
    """For each motion, the miss of its best two unlike cranks, one of which turns one way."""
    fixed, moving = _gauss_newton_cranks(motions, _seeds(20), 9)
    misses = _misses(fixed, moving, motions[:, None])
    arms = motions[:, None](moving[..., None]) - fixed[..., None]
    turns = np.angle(arms[..., 1:] * arms[..., :-1].conj())
    steady = (turns.min(axis=-1) > -1e-9) | (turns.max(axis=-1) < 1e-9)
    pairs = np.maximum(np.where(steady, misses, np.inf)[..., None], misses[:, None])
    apart = np.minimum(*(np.abs(z[..., None] - z[:, None]) for z in (fixed, moving))) > _SHORTEST
    # A miss grows as the follower comes into line with the coupler, which it must not cross.
    # Both are seen from the body, and the poses go first, along which NumPy reduces fastest.
    followers = np.moveaxis(np.sign(arms / motions.turn[:, None]), -1, 0)[..., None, :].copy()
    couplers = np.sign(moving[:, None] - moving[..., None])
    sines = (followers * couplers.conj()).imag
    sine = np.maximum(sines.min(axis=0), -sines.max(axis=0))
    least: Array = np.where(apart & (sine > 0), pairs / sine, np.inf).min(axis=(1, 2))
    return least


def _fourbars(motion: Poses, ratio_limit: float, count: int) -> Iterator[tuple[float, Array]]:
    # Early steps leave cranks spread along the valleys, where the best usable pair often lies.
    found = [
        _gauss_newton_cranks(motion, _seeds(seeds), steps) for seeds, steps in ((120, 3), (41, 12))
    ]
    fixed, moving = (np.concatenate(ends) for ends in zip(*found, strict=True))
    misses = _misses(fixed, moving, motion)
    order = np.argsort(misses)[: np.isfinite(misses).sum()]
    cells = np.round(np.stack([fixed, moving], axis=-1)[order] / _SHORTEST).view(float) + 0.0
    kept = order[np.sort(np.unique(cells, axis=0, return_index=True)[1])[:_PAIRED]]
    fixed, moving, misses = fixed[kept], moving[kept], misses[kept] + 1e-4
    seen = screen_pairs(fixed, moving, motion)
    excess = np.maximum(1, np.nan_to_num(seen.link_ratio, nan=1) / ratio_limit) ** 2
    costs = (misses[:, None] + misses) * excess / np.maximum(np.sin(seen.transmission), _LEAST_SINE)
    costs[seen.defect != 0] = np.inf
    for _ in range(count):
        if not np.isfinite(costs).any():
            return
        i, j = np.unravel_index(costs.argmin(), costs.shape)
        yield float(costs[i, j]), np.array([fixed[i], moving[i], fixed[j], moving[j]])
        near = [np.abs(fixed - fixed[k]) + np.abs(moving - moving[k]) < 2 * _ALIKE for k in (i, j)]
        costs[np.outer(*near)] = np.inf
