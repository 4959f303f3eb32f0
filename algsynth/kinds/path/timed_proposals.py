"""The best few defect-free four-bars through three or four timed points.

Floats search the two families of `timed.py` in turn, so a better one may exist. What is proposed
is then solved and judged exactly.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from algsynth.analysis.fourbar.screen import Candidates, screen
from algsynth.errors import UndecidedError
from algsynth.exact.context import work_budget
from algsynth.exact.numbers import read_number
from algsynth.geometry.pose import Pose
from algsynth.geometry.poses import Poses
from algsynth.kinds.motion.candidates import CrankFamily, Cranks, PivotWindow, task_size
from algsynth.kinds.motion.proposals import SHARE_OF_BUDGET
from algsynth.kinds.motion.rows import constraint_rows
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.path.linkage import Assembled, Judging, PathLinkage
from algsynth.kinds.path.timed import coupler_motion, distinct_stops, timed_poses
from algsynth.model.limits import Limits
from algsynth.numeric.arrays import Array

# Pivots are sought within this many times the task's size, further out only if need be.
_REACHES = (1.5, 6)
_CRANKS, _CLOSER_CRANKS, _FOLLOWERS = 70, 10, 200
_ZOOM, _DISTINCT = 0.06, 0.1
_SPARE = 2


class _Candidate(NamedTuple):
    """One crank of each family."""

    merit: float
    crank: Cranks
    follower: Cranks

    @property
    def pivots(self) -> Array:
        return np.vstack([self.crank.pivots, self.follower.pivots])


def propose(judging: Judging) -> list[PathLinkage]:
    with np.errstate(all="ignore"):
        found = (_Search(judging, reach).proposals() for reach in _REACHES)
        return next(filter(None, found), [])


@dataclass
class _Search:
    judging: Judging
    reach: float

    def __post_init__(self) -> None:
        self.task, self.limits = self.judging.task, self.judging.limits
        self.motion = MotionTask(timed_poses(self.task))
        self.timed = Poses.of(self.motion.poses)
        self.size = task_size(self.timed.table)
        self.rank = len(distinct_stops(self.task))
        self.window = PivotWindow.about(self.timed.table, self.limits, self.reach)

    def proposals(self) -> list[PathLinkage]:
        if not 1e-100 < self.size < 1e100:
            return []
        family = CrankFamily(self.motion, self.rank, self.size)
        # The first family's moving pivot is no joint, so the region for joints does not bind it.
        anywhere = Limits(fixed_region=self.limits.fixed_region)
        window = PivotWindow.about(self.timed.table, anywhere, self.reach)
        refined = []
        for start in self._best(list(self._completed(family.within(window, _CRANKS)))):
            around = window.zoomed(start.crank.pivots[0], _ZOOM)
            closer = self._completed(family.within(around, _CLOSER_CRANKS))
            refined += [start, *closer]
        exact = (self._judged(best) for best in self._best(refined) if best.merit > 0)
        return sorted(islice(filter(None, exact), self.limits.proposals), key=PathLinkage.rank)

    def _best(self, candidates: list[_Candidate]) -> list[_Candidate]:
        """No two of them alike."""
        chosen: list[_Candidate] = []
        least = _DISTINCT * self.reach * self.size
        for candidate in sorted(candidates, key=lambda each: -each.merit):
            if all(abs(candidate.pivots - other.pivots).max() > least for other in chosen):
                chosen.append(candidate)
        return chosen[: self.limits.proposals + _SPARE]

    def _completed(self, cranks: Cranks) -> Iterator[_Candidate]:
        """Each crank with its best follower, if it has one that is free of defects."""
        for index, (*fixed, x, y) in enumerate(cranks.pivots.tolist()):
            arms = complex(*fixed) - self.timed(complex(x, y))
            coupler = Poses(self.timed.origin, arms / arms[0])
            if not np.isfinite(coupler.turn).all():
                continue
            terms = (map(read_number, row) for row in np.array(coupler.terms).T.tolist())
            rough = MotionTask(tuple(Pose(u, v, cos, sin) for u, v, cos, sin in terms))
            others = CrankFamily(rough, self.rank, self.size).within(self.window, _FOLLOWERS)
            driver = Candidates("RR", fixed, (arms[0].real, arms[0].imag))
            merits = self._merits(driver, others.pivots, coupler.table)
            if np.isfinite(merits).any():
                best = int(merits.argmax())
                yield _Candidate(merits[best], _one(cranks, index), _one(others, best))

    def _merits(self, driver: Candidates, pivots: Array, poses: Array) -> Array:
        """A driver that does not turn fully stays in, since one near it may."""
        followers = Candidates("RR", pivots[:, :2], pivots[:, 2:])
        route = np.vstack([poses, poses[: self.task.closed]])
        seen = screen(driver, followers, route, whole_turn=self.limits.needs_full_turn)
        merit = self.limits.merit(seen.qualities(driver, followers), self.size)
        return np.where(seen.defect == 0, merit, -np.inf)

    def _judged(self, candidate: _Candidate) -> PathLinkage | None:
        with work_budget(max(1, self.judging.budget // SHARE_OF_BUDGET)), suppress(UndecidedError):
            if dyad := candidate.crank.exact(0, constraint_rows(self.motion)):
                crank, poses = coupler_motion(self.task, dyad)
                rows = constraint_rows(MotionTask(tuple(poses)))
                if follower := candidate.follower.exact(0, rows):
                    found = PathLinkage.judged(Assembled(crank, follower, poses), self.judging)
                    if found and found.serves:
                        return found
        return None


def _one(cranks: Cranks, index: int) -> Cranks:
    return Cranks(*(part[index : index + 1] for part in cranks))
