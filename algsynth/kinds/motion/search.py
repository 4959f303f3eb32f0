"""The best few defect-free four-bars of a task, with one dyad of each side if it has sides.

Floats search, so a better one may exist. What is proposed is then solved and judged exactly.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from algsynth.analysis.fourbar.pose_balls import pose_balls
from algsynth.analysis.fourbar.screen import screen
from algsynth.geometry.pose import Pose
from algsynth.geometry.poses import Poses
from algsynth.kinds.motion.candidates import PivotWindow, task_size, velocities
from algsynth.kinds.motion.pools import Pool, SidePools, as_candidates
from algsynth.kinds.motion.proposals import Proposal, comes_back, judged
from algsynth.kinds.motion.solution import MotionSolution
from algsynth.kinds.motion.task import MotionTask
from algsynth.model.limits import Limits
from algsynth.numeric.arrays import Array

# Pivots are sought within this many times the task's size, further out only if need be.
_REACHES = (2, 8, 40)
_COARSE, _FINE = 260, 40
_ZOOMS = (0.08, 0.02)
# Two proposals differ in some coordinate by this share of the window.
_DISTINCT = 0.12
_SPARE_STARTS = 3
# The poses of a long task on which all pairs of cranks, and the few listed dyads, are screened.
_ALL_SCREENED, _FEW, _MANY = 10, 4, 40
# Pairs times poses in one call of the screen, which keeps some thirty arrays of that size.
_AT_ONCE = 30_000


def propose(
    task: MotionTask,
    solutions: Sequence[MotionSolution],
    limits: Limits,
    digits: int | None,
    budget: int,
) -> list[Proposal]:
    """`solutions` are those of `task.by_side()`. A single one serves for both sides."""
    if comes_back(task):
        return []
    search = _PairSearch(task, limits, digits, budget)
    sides = [
        SidePools(solution, side, limits, search.size, budget)
        for side, solution in zip(task.side_numbers, solutions, strict=True)
    ]
    with np.errstate(all="ignore"):
        rounds = search.mixed(sides) if task.is_standard_form else search.cranks_first(sides[0])
        found = next(filter(None, rounds), [])
    return sorted(found, key=lambda proposal: (proposal.poor, -proposal.score))


class _Member(NamedTuple):
    pool: Pool
    row: int

    @property
    def dimensions(self) -> Array:
        dimensions: Array = self.pool.dimensions[self.row]
        return dimensions


class _Pair(NamedTuple):
    merit: float
    members: tuple[_Member, _Member]
    """The driver first."""


class _PairSearch:
    """A round screens all pairs of some pools, looks closer at the best, and proves those."""

    def __init__(self, task: MotionTask, limits: Limits, digits: int | None, budget: int) -> None:
        self.task, self.limits, self.digits, self.budget = task, limits, digits, budget
        self.tried = limits.proposals + _SPARE_STARTS
        self.few, self.many = (_sample(task.poses, count) for count in (_FEW, _MANY))
        self.size = task_size(self.many.table)

    def cranks_first(self, side: SidePools) -> Iterator[list[Proposal]]:
        """Rounds for a 4R in ever wider windows, and then one among the listed dyads."""
        if side.has_cranks and self.limits.admits_dyads("RR", "RR"):
            for window in self._windows():
                yield self._round([[side.cranks(window, _COARSE)]], window)
        yield self._round([side.listed(swept=False)], PivotWindow(np.zeros(4), np.zeros(4)))

    def mixed(self, sides: Sequence[SidePools]) -> Iterator[list[Proposal]]:
        """The listed dyads take part in every round, since a side may have no others."""
        listed = [side.listed(swept=True) for side in sides]
        for window in self._windows():
            cranks = [[side.cranks(window, _COARSE)] if side.has_cranks else [] for side in sides]
            yield self._round(
                [own + more for own, more in zip(listed, cranks, strict=True)], window
            )
            if not any(cranks):
                break

    def _windows(self) -> Iterator[PivotWindow]:
        return (PivotWindow.about(self.many.table, self.limits, reach) for reach in _REACHES)

    def _round(self, sides: Sequence[list[Pool]], window: PivotWindow) -> list[Proposal]:
        """From the pools of each side. In a window of no width, only equal dyads are alike."""
        pools = list(product(sides[0], sides[-1]))
        if len(sides) > 1:  # Either side may drive.
            pools = [pair for one, other in pools for pair in ((one, other), (other, one))]
        best = (pair for two in pools for pair in islice(self._ranked(*two, window), self.tried))
        starts = _distinct(best, window)[: self.tried]
        # Two starts can refine to one place, so they stay in the running themselves.
        ranked = _distinct([*(self._refined(start, window) for start in starts), *starts], window)
        hopeful = (pair for pair in ranked[: self.tried] if pair.merit > 0)
        return list(islice(filter(None, map(self._proved, hopeful)), self.limits.proposals))

    def _ranked(self, drivers: Pool, followers: Pool, window: PivotWindow) -> Iterator[_Pair]:
        """The pairs without a defect, best first and no two alike."""
        filled = drivers.dimensions.size and followers.dimensions.size
        if not filled or not self.limits.admits_dyads(drivers.type, followers.type):
            return
        merits = self._merits(drivers, followers)
        while np.isfinite(merits).any():
            i, j = map(int, np.unravel_index(merits.argmax(), merits.shape))
            members = _Member(drivers, i), _Member(followers, j)
            yield _Pair(float(merits[i, j]), members)
            alike = np.outer(*(_near(own.pool.dimensions, own, window) for own in members))
            merits[alike | alike.T if drivers is followers else alike] = -np.inf

    def _merits(self, drivers: Pool, followers: Pool) -> Array:
        sample = self.few if drivers.resampled or followers.resampled else self.many
        limits, second = self.limits, as_candidates(followers.type, followers.dimensions[None])

        def merits(some: Array) -> Array:
            first = as_candidates(drivers.type, some[:, None])
            seen = screen(first, second, *sample, whole_turn=limits.needs_full_turn)
            merit = limits.merit(seen.qualities(first, second), self.size)
            usable = (seen.defect == 0) & (seen.full_turn | (not limits.needs_full_turn))
            return np.where(usable, merit, -np.inf)

        size = len(drivers.dimensions) * len(followers.dimensions) * len(sample.table)
        return np.vstack([*map(merits, np.array_split(drivers.dimensions, 1 + size // _AT_ONCE))])

    def _refined(self, pair: _Pair, window: PivotWindow) -> _Pair:
        for zoom in _ZOOMS if any(own.pool.resampled for own in pair.members) else ():
            drivers, followers = (_closer(own, window, zoom) for own in pair.members)
            best = next(self._ranked(drivers, followers, window), pair)
            pair = best if best.merit > pair.merit else pair
        return pair

    def _proved(self, pair: _Pair) -> Proposal | None:
        first, second = (own.pool.exact(own.row) for own in pair.members)
        if not first or not second:
            return None
        return judged(self.task, first, second, self.limits, self.digits, self.budget)


class _Sample(NamedTuple):
    """Poses as `screen` takes them."""

    table: Array
    velocities: list[list[float] | None]


def _sample(poses: Sequence[Pose], count: int) -> _Sample:
    """About so many poses of a long task, with each pause as one.

    A long task with a family is a motion of one freedom, which a few poses show to the search.
    """
    rows = pose_balls(poses).rows
    stops = [p for i, p in enumerate(poses) if not i or rows[i] != rows[i - 1] or p.velocity]
    if len(stops) > max(count, _ALL_SCREENED):
        spread = np.linspace(0, len(stops) - 1, count).round().astype(int).tolist()
        moving = islice((i for i, pose in enumerate(stops) if pose.velocity), 1)
        stops = [stops[index] for index in sorted({*spread, *moving})]
    return _Sample(Poses.of(stops).table, velocities(stops))


def _closer(member: _Member, window: PivotWindow, zoom: float) -> Pool:
    pool = member.pool
    return pool.resampled(window.zoomed(member.dimensions, zoom), _FINE) if pool.resampled else pool


def _distinct(pairs: Iterable[_Pair], window: PivotWindow) -> list[_Pair]:
    """Best first, without those that are like a better one with either dyad as the driver."""

    def alike(some: Sequence[_Member], others: Sequence[_Member]) -> bool:
        return all(
            own.pool.type == other.pool.type and _near(own.dimensions, other, window)
            for own, other in zip(some, others, strict=True)
        )

    kept: list[_Pair] = []
    for pair in sorted(pairs, key=lambda pair: -pair.merit):
        if not any(alike(pair.members[::way], k.members) for k in kept for way in (1, -1)):
            kept.append(pair)
    return kept


def _near(dimensions: Array, member: _Member, window: PivotWindow) -> Array:
    widths = window.high - window.low
    reach = _DISTINCT * (widths if member.pool.type == "RR" else widths.max())
    return np.asarray((abs(dimensions - member.dimensions) <= reach).all(axis=-1))
