"""The default fit: local minima of the largest true distance, for each type of dyad."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from algsynth.model.dyad import Dyad
from algsynth.model.motion import MotionTask
from algsynth.progress import track
from algsynth.synthesis.motion.fitting import starts
from algsynth.synthesis.motion.fitting.descent import descend
from algsynth.synthesis.motion.fitting.frame import Frame
from algsynth.synthesis.motion.fitting.places import Array, Places
from algsynth.synthesis.motion.fitting.space import Conditions, Point, Space, spaces
from algsynth.synthesis.motion.fitting.straight import is_as_good, resembled

_MOST_LISTED = {"RR": 6, "PR": 2, "RP": 2}
_MOST_FROM_DYADS = 12
_ZERO = 1e-11
_SACRIFICE = 1.1
# Two dyads are one if their pivots differ by less than this part of their distance from the centre.
_ALIKE, _CONVERGING = 0.05, 0.002


class Minimum(NamedTuple):
    error: float
    point: Point
    dyad: Dyad


def _gap(first: Point, second: Point) -> float:
    def between(p: Array, q: Array) -> float:
        nearness = max(abs(p[2]), abs(q[2]))
        sine = np.sqrt(max(1 - (p @ q) ** 2, 0))
        return float(sine / (max(nearness, 0.01) if nearness else 1))

    return max(between(first.fixed, second.fixed), between(first.moving, second.moving))


@dataclass
class Search:
    """The minima found so far in one space."""

    space: Space
    minima: list[Minimum]

    def descend_from(self, start: Point | None) -> Minimum | None:
        """The minimum that is reached, whether it is new or not."""
        conditions = self.space.conditions
        known: list[Minimum] = []

        def is_known(point: Point) -> bool:
            error = conditions.error(point) + conditions.zero
            near = (m for m in self.minima if _gap(m.point, point) < _CONVERGING)
            known.extend(m for m in near if m.error <= error)
            return bool(known)

        point = start and descend(self.space, start, is_known)
        dyad = point and self.space.dyad(point)
        if not point or not dyad:
            return known[0] if known else None
        self.minima.append(Minimum(max(conditions.error(point), conditions.zero), point, dyad))
        return self.minima[-1]

    def promising(self, dyads: Iterable[Dyad]) -> list[Point]:
        space = self.space
        points = [p for d in dyads if d.type == space.type and (p := space.point(d))]
        return _distinct(sorted(points, key=space.conditions.error))[:_MOST_FROM_DYADS]

    def distinct(self) -> list[Minimum]:
        ordered = sorted(self.minima, key=lambda minimum: minimum.error)
        kept = {id(point) for point in _distinct([minimum.point for minimum in ordered])}
        return [minimum for minimum in ordered if id(minimum.point) in kept]


def _distinct(points: list[Point]) -> list[Point]:
    kept: list[Point] = []
    for point in points:
        if all(_gap(point, other) > _ALIKE for other in kept):
            kept.append(point)
    return kept


def fit_minimax(
    task: MotionTask, own: Places, frame: Frame, rates: Array, exact: list[int], rivals: list[Dyad]
) -> list[Dyad]:
    """The dyads in the user's frames. The best is no worse than any of `rivals`."""
    conditions = Conditions.of(own, rates, _ZERO + frame.resolution / frame.unit)
    searches = {s.type: Search(s, []) for s in spaces(task, frame, conditions, exact)}
    inward = frame.inverse()
    dyads = [*map(inward.carry, starts.from_subsets(task, exact)), *starts.from_papers(own)]
    work = [
        (search, start)
        for search in searches.values()
        for start in (*search.promising(dyads), *starts.from_scan(search.space))
    ]
    for search, start in track(work, "Refining dyads"):
        search.descend_from(start)

    # Rivals depend on the user's frames, so they are followed only if the search has missed one.
    rivals = sorted(map(inward.carry, rivals), key=own.error)
    errors = sorted(m.error for search in searches.values() for m in search.distinct())
    for rival, error in zip(rivals, [*errors, np.inf, np.inf][:2], strict=False):
        if own.error(rival) < error - conditions.zero:
            searches[rival.type].descend_from(searches[rival.type].space.point(rival))

    listed = _listed(searches, own, min(map(own.error, rivals), default=np.inf))
    return [replace(frame.carry(dyad), **searches[dyad.type].space.given) for dyad in listed]


def _listed(searches: dict[str, Search], own: Places, bar: float) -> list[Dyad]:
    """The best of each type, less the long cranks that a slider or swinging block equals.

    Such a crank stays only if the least error would otherwise be much higher, or above `bar`.
    """
    cranks = searches["RR"].distinct() if "RR" in searches else []
    needless = [crank for crank in cranks if _has_straight_equal(crank, searches, own)]
    found = {name: search.distinct() for name, search in searches.items()}
    found["RR"] = [crank for crank in cranks if not any(crank is other for other in needless)]
    best = min((m.error for minima in found.values() for m in minima), default=np.inf)
    if needless and best > np.clip(bar, needless[0].error, _SACRIFICE * needless[0].error):
        found["RR"].insert(0, needless[0])
    return [m.dyad for name, minima in found.items() for m in minima[: _MOST_LISTED[name]]]


def _has_straight_equal(crank: Minimum, searches: dict[str, Search], own: Places) -> bool:
    for straight in resembled(crank.dyad, own):
        if search := searches.get(straight.type):
            space = search.space
            reached = search.descend_from(space.point(straight))
            if reached and is_as_good(reached.error, crank.error, len(space.conditions.rows)):
                return True
    return False
