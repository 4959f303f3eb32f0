"""The default fit: local minima of the largest true distance, for each type of dyad."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from algsynth.geometry.dyad import Dyad, crank
from algsynth.geometry.plane import as_complex
from algsynth.geometry.poses import Poses
from algsynth.kinds.motion.fit import starts
from algsynth.kinds.motion.fit.descent import ROUNDS, descend
from algsynth.kinds.motion.fit.frame import OwnFrames
from algsynth.kinds.motion.fit.gamma import fit_gamma
from algsynth.kinds.motion.fit.pencil import fit_pencil
from algsynth.kinds.motion.fit.space import Conditions, DyadPoint, DyadSpace, spaces
from algsynth.kinds.motion.fit.straight import LEAST_ALLOWED, LONG, is_as_good, resembled
from algsynth.kinds.motion.task import MotionTask
from algsynth.numeric.arrays import Array, spread
from algsynth.numeric.zones import without_repeats
from algsynth.progress import track

_MOST_LISTED = {"RR": 6, "PR": 2, "RP": 2}
_MOST_FROM_DYADS = 12
_MOST_CRAWLS, _ROUNDS_IN_A_FAMILY = 3, 2
_ZERO = 1e-11
_BARELY_TURNS = 0.01
# Two dyads are one if their pivots differ by less than this part of their distance from the centre.
_ALIKE, _CONVERGING = 0.05, 0.002


class Minimum(NamedTuple):
    error: float
    point: DyadPoint
    dyad: Dyad


def _size(dyad: Dyad) -> float:
    """Of equally good dyads, those of about the motion's own size come first."""
    reach = np.hypot.reduce([*(dyad.fixed or ()), *(dyad.moving or ())])
    return round(float(reach + (dyad.length + 1 / dyad.length if dyad.length else 0)), 6)


def _gap(first: DyadPoint, second: DyadPoint) -> float:
    def between(p: Array, q: Array) -> float:
        nearness = max(abs(p[2]), abs(q[2]))
        sine = np.sqrt(max(1 - (p @ q) ** 2, 0))
        return float(sine / (max(nearness, 0.01) if nearness else 1))

    return max(between(first.fixed, second.fixed), between(first.moving, second.moving))


def _alike(first: DyadPoint, second: DyadPoint) -> bool:
    return _gap(first, second) <= _ALIKE


@dataclass
class Minima:
    """The minima found so far in one space."""

    space: DyadSpace
    minima: list[Minimum]
    crawls: int = 0
    """Descents that took most of their rounds: the sign of a family of nearly equal dyads."""

    def descend_from(self, start: DyadPoint | None) -> Minimum | None:
        """The minimum that is reached, whether it is new or not."""
        conditions = self.space.conditions
        known: list[Minimum] = []
        visited = []

        def is_known(point: DyadPoint) -> bool:
            visited.append(point)
            error = conditions.error(point) + conditions.zero
            near = (m for m in self.minima if _gap(m.point, point) < _CONVERGING)
            known.extend(m for m in near if m.error <= error)
            return bool(known)

        # Within such a family there is little to gain, and every descent would crawl along it.
        rounds = ROUNDS if self.crawls < _MOST_CRAWLS else _ROUNDS_IN_A_FAMILY
        point = start and descend(self.space, start, is_known, rounds)
        self.crawls += len(visited) > ROUNDS // 2
        dyad = point and self.space.dyad(point)
        if not point or not dyad:
            return known[0] if known else None
        self.minima.append(Minimum(max(conditions.error(point), conditions.zero), point, dyad))
        return self.minima[-1]

    def promising(self, dyads: Iterable[Dyad]) -> list[DyadPoint]:
        space = self.space
        points = [p for d in dyads if d.type == space.type and (p := space.point(d))]
        points.sort(key=space.conditions.error)
        return without_repeats(points, _alike)[:_MOST_FROM_DYADS]

    def distinct(self) -> list[Minimum]:
        ordered = sorted(self.minima, key=lambda minimum: (minimum.error, _size(minimum.dyad)))
        return without_repeats(ordered, lambda one, other: _alike(one.point, other.point))


def search_spaces(
    task: MotionTask, motion: Poses, frame: OwnFrames, rates: Array, exact: list[int]
) -> list[DyadSpace]:
    zero = _ZERO + frame.resolution / frame.unit
    return spaces(task, frame, Conditions.of(frame.own_motion(motion), rates, zero), exact)


def fit_minimax(
    task: MotionTask, motion: Poses, frame: OwnFrames, allowed: list[DyadSpace], exact: list[int]
) -> list[Dyad]:
    """The dyads, in the user's frames."""
    own = frame.own_motion(motion)
    conditions = allowed[0].conditions
    poses_alone = not (exact or task.constraints) and len(conditions.rows) == len(motion)
    searches = {space.type: Minima(space, []) for space in allowed}
    inward = frame.inverse()
    certified = list(starts.from_subsets(task, exact))
    dyads = [*map(inward.carry, certified), *starts.from_papers(own)]
    if task.equations < 5 or frame.pivots_only:
        dyads += starts.compact_cranks(own)
    work = [
        (search, start)
        for search in searches.values()
        for start in (*search.promising(dyads), *starts.from_scan(search.space))
    ]
    for search, start in track(work, "Refining dyads"):
        search.descend_from(start)

    # The papers' answers depend on the user's frames, so one is followed only if it was missed.
    published = []
    if len(motion) >= 5 and poses_alone:
        published = fit_pencil(motion)[1] + [minimum.dyad for minimum in fit_gamma(motion)]
    rivals = sorted(map(inward.carry, published), key=own.error)
    errors = sorted(m.error for search in searches.values() for m in search.distinct())
    for rival, error in zip(rivals, [*errors, np.inf, np.inf][:2], strict=False):
        if own.error(rival) < error - conditions.zero:
            searches[rival.type].descend_from(searches[rival.type].space.point(rival))

    listed = _listed(searches, own, min(map(own.error, rivals), default=np.inf))
    if poses_alone:
        listed += _parallel_copy(listed, own)
    found = [searches[dyad.type].space.carried(dyad, frame) for dyad in listed]
    versions = published + (certified if task.equations == 5 else [])
    return [_sharpest(dyad, versions, motion, inward) for dyad in found]


def _sharpest(dyad: Dyad, others: list[Dyad], motion: Poses, inward: OwnFrames) -> Dyad:
    """Changing frames costs digits, which shows in a dyad that meets the poses exactly."""
    numbers = np.array(inward.carry(dyad).sort_key()[1:])
    same = (
        other
        for other in others
        if other.type == dyad.type
        and abs(numbers - inward.carry(other).sort_key()[1:]).max() < 1e-4 * abs(numbers).max()
        and motion.error(other) < motion.error(dyad) / 2
    )
    return min(same, key=motion.error, default=dyad)


def _parallel_copy(dyads: list[Dyad], own: Poses) -> list[Dyad]:
    """A body that barely turns has one minimum, in a wide flat basin. A parallelogram needs a
    second crank, so the first is copied one length to the side."""
    cranks = [dyad for dyad in dyads if dyad.type == "RR"]
    if not cranks or spread(own.turn) > _BARELY_TURNS:
        return []
    best, *others = cranks
    fixed, moving = as_complex(best.fixed), as_complex(best.moving)
    shift = 1j * best.length * np.exp(1j * np.angle(own(moving).mean() - fixed))
    copy = crank(fixed + shift, moving + shift / own.turn.mean(), best.length)
    is_needed = all(own.error(other) > 2 * own.error(copy) for other in others)
    return [copy] if is_needed and own.error(copy) < 3 * own.error(best) else []


def _listed(searches: dict[str, Minima], own: Poses, bar: float) -> list[Dyad]:
    """The best of each type, less the long cranks that a slider or swinging block equals.

    Such a crank stays only if the least error would otherwise be much higher, or above `bar`.
    """
    cranks = searches["RR"].distinct() if "RR" in searches else []
    needless = [minimum for minimum in cranks if _has_straight_equal(minimum, searches, own)]
    found = {name: search.distinct() for name, search in searches.items()}
    found["RR"] = [minimum for minimum in cranks if not any(minimum is other for other in needless)]
    best = min((m.error for minima in found.values() for m in minima), default=np.inf)
    if needless and best > np.clip(bar, needless[0].error, LEAST_ALLOWED * needless[0].error):
        found["RR"].insert(0, needless[0])
    return [m.dyad for name, minima in found.items() for m in minima[: _MOST_LISTED[name]]]


def _has_straight_equal(minimum: Minimum, searches: dict[str, Minima], own: Poses) -> bool:
    if minimum.error <= searches["RR"].space.conditions.zero and minimum.dyad.length < LONG:
        return False
    for straight in resembled(minimum.dyad, own):
        if search := searches.get(straight.type):
            space = search.space
            reached = search.descend_from(space.point(straight))
            if reached and is_as_good(reached.error, minimum.error, len(space.conditions.rows)):
                return True
    return False
