"""What one driver of a four-bar makes of a task's poses: its defect, and its travel."""

import math
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property, cmp_to_key
from itertools import product

from algsynth.checker.arithmetic import intervals
from algsynth.checker.arithmetic.number import PI, ZERO, Number, exact
from algsynth.checker.estimates import Span, middle, span
from algsynth.checker.fourbar.order import most_along, most_round
from algsynth.checker.fourbar.plane import TURN, direction, first_copies
from algsynth.checker.fourbar.track import CHANGE, DEAD, FREE, Track
from algsynth.checker.motion.geometry import Dyad, Pose
from algsynth.errors import UndecidedError

_MOST_RANKS_COMPARED = 2_000_000


class Drive:
    """Whatever rests on a sign that is not proved raises UndecidedError.

    So does the defect of a linkage with a pose at a change point, with a velocity at a dead
    centre, or that is at a dead centre wherever it is.
    """

    def __init__(self, driver: Dyad, follower: Dyad, poses: Sequence[Pose]) -> None:
        self.dyads, self.poses = (driver, follower), poses
        self._track: Track | None = None
        self._tried = False

    @property
    def track(self) -> Track:
        if not self._tried:  # a failure is too dear to repeat
            self._tried = True
            self._track = Track(*self.dyads)
        if self._track is None:
            raise UndecidedError
        return self._track

    @cached_property
    def assemblies(self) -> list[int]:
        """For each pose, which way the follower is joined up; 0 at a dead centre."""
        return [self.track.forces(pose)[1].sign() for pose in self.poses]

    @cached_property
    def stuck(self) -> bool:
        track, first = self.track, self.poses[0]
        if track.has(CHANGE) or track.forces(first)[1]:
            return False
        return not track.has(DEAD) or not track.side(first)

    @property
    def full_turn(self) -> bool:
        return self.track.full_turn and not self.stuck

    @cached_property
    def _sides(self) -> list[int]:
        """Zeros, if the driver can pass from one side of the origin to the other."""
        track = self.track
        dead = (pose for pose, way in zip(self.poses, self.assemblies, strict=True) if not way)
        if self.stuck or (track.has(CHANGE) and not all(map(track.side, dead))):
            raise UndecidedError
        return [0 if track.has(FREE) else track.side(pose) for pose in self.poses]

    def apart(self, defect: str) -> list[list[int]]:
        """The poses that are off each of the fullest circuits, or branches."""
        signs = list(enumerate(zip(self.assemblies, self._sides, strict=True)))
        if defect == "circuit" and self.track.has(CHANGE):
            return [[]]
        joined = defect == "circuit" and self.track.has(DEAD)
        found = [
            [n for n, (a, s) in signs if a * assembly < 0 or s * side < 0]
            for assembly, side in product((0,) if joined else (1, -1), (1, -1))
        ]
        return [poses for poses in found if len(poses) == min(map(len, found))]

    @cached_property
    def defect(self) -> str | None:
        for name in ("circuit", "branch"):
            if self.apart(name)[0]:
                return name
        return None if self.senses() else "order"

    @cached_property
    def _copies(self) -> list[int]:
        return first_copies([pose.place for pose in self.poses])

    def _unwound(self, pose: Pose, cut: Number) -> Number:
        """Its place, within the turn that starts at `cut`."""
        place = self.track.place(pose)
        if not self.track.turns:
            return place
        while place < cut:
            place += TURN
        return place - TURN if cut + TURN < place else place

    @cached_property
    def _first(self) -> Number:
        track, pose = self.track, self.poses[0]
        if track.full_turn:
            return track.place(pose)
        return self._unwound(pose, ZERO if track.far.kind == FREE else -PI)

    @cached_property
    def _places(self) -> dict[int, Number]:
        """Of each different pose, so that they rise along the branch that holds them all."""
        track = self.track
        cut = self._first if track.full_turn else ZERO if track.far.kind == FREE else -PI
        others = {n: self._unwound(self.poses[n], cut) for n in set(self._copies) - {0}}
        return {0: self._first} | others

    @cached_property
    def _ranks(self) -> list[int]:
        def compare(m: int, n: int) -> int:
            if found := (self._places[m] - self._places[n]).sign():
                return found
            raise UndecidedError

        ranks = {n: rank for rank, n in enumerate(sorted(self._places, key=cmp_to_key(compare)))}
        return [ranks[n] for n in self._copies]

    @cached_property
    def _velocities(self) -> list[int]:
        moving = [len(pose.x.rates) > 1 for pose in self.poses]
        if any(moves and not way for moves, way in zip(moving, self.assemblies, strict=True)):
            raise UndecidedError
        return [self.track.sense(p) if m else 0 for p, m in zip(self.poses, moving, strict=True)]

    def _most_met(self, sense: int, without: Collection[int] = (), starts: int = 1) -> int:
        """Poses met in sequence. A full turn starts at one of the first `starts`."""
        ranks = [
            sense * rank
            for n, (rank, velocity) in enumerate(zip(self._ranks, self._velocities, strict=True))
            if n not in without and velocity != -sense
        ]
        if not self.track.full_turn:
            return most_along(ranks)
        if starts > 1 and starts * len(ranks) > _MOST_RANKS_COMPARED:
            raise UndecidedError
        return max(most_round(ranks[n:], len(self._places)) for n in range(starts))

    def senses(self, without: Collection[int] = ()) -> list[int]:
        """The directions of driving that meet all the other poses in sequence."""
        return [s for s in (1, -1) if self._most_met(s, without) == len(self.poses) - len(without)]

    def fewer_would_do(self, dropped: int) -> bool:
        """To drop fewer is to keep one of the first `dropped` poses."""
        return any(self._most_met(s, (), dropped) > len(self.poses) - dropped for s in (1, -1))

    def travels(self) -> list[list[Number]]:
        """The places along each way to drive with no defect; the shorter way, if two serve."""
        if not self.track.full_turn or len(self._places) == 1:
            return [[self._places[n] for n in self._copies]]
        left = next(index for index, n in enumerate(self._copies) if n)
        senses = self.senses()
        if len(senses) == 2:
            longer = intervals.sign((self._places[left] - self._first - PI).interval())
            senses = [sense for sense in senses if sense != longer]

        def along(sense: int) -> Iterator[Number]:
            for index, n in enumerate(self._copies):
                turns = -(sense < 0) if n else sense * (index > left)
                yield self._places[n] + exact(turns) * TURN

        return [list(along(sense)) for sense in senses]

    def reach(self) -> tuple[Number, Number | None, Number | None]:
        """The first pose's place, and the ends of its branch. None is no end."""
        track, side = self.track, self._sides[0]
        near, far = track.near.at, track.far.at
        assert near is not None
        if track.far.kind == FREE:
            return self._first, near, TURN - near
        back = None if far is None else -far
        if track.near.kind == FREE:
            return self._first, back, far
        return (self._first, near, far) if side > 0 else (self._first, back, -near)

    def transmission(self, places: Sequence[Number]) -> list[Span]:
        """The least and the greatest angle on one of the `travels`."""
        forces = (self.track.forces(self.poses[n]) for n in (0, -1))
        ends = [direction(along, Number("sqrt", across * across)) for along, across in forces]
        return extremes(self.track, ends, places[0], places[-1])


def extremes(track: Track, ends: Sequence[Number], start: Number, stop: Number) -> list[Span]:
    """Of the transmission angle between two places, given its values there."""
    sure = list(map(span, ends))
    possible = list(sure)
    for end in (track.near, track.far) if track.cosine else ():
        if end.kind != FREE or end.at is None:
            continue
        folds = [end.at]
        if track.turns:
            turns = math.floor((min(middle(start), middle(stop)) - middle(end.at)) / math.tau)
            folds = [end.at + exact(turns + n) * TURN for n in range(3)]
        inside = max(intervals.sign(((f - start) * (stop - f)).interval(1024)) for f in folds)
        angle = [span(track.transmission(end.at))] if inside >= 0 else []
        possible += angle
        sure += angle if inside else []
    return [
        (min(low for low, _ in possible), min(high for _, high in sure)),
        (max(low for low, _ in sure), max(high for _, high in possible)),
    ]
