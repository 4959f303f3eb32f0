"""What one driver of a four-bar makes of a task's poses: its defect, and its travel."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

from algsynth.checker.arithmetic.number import PI, ZERO, Number, exact
from algsynth.checker.arithmetic.vectors import TURN, direction
from algsynth.checker.estimates import Span, middle, span
from algsynth.checker.fourbar.dyad import Dyad, Pose
from algsynth.checker.fourbar.order import Traversal
from algsynth.checker.fourbar.track import CHANGE, DEAD, FREE, Track
from algsynth.errors import UndecidedError


class Drive(Traversal):
    """Of a planar four-bar.

    Its defect is undecided if it has a pose at a change point, or a velocity at a dead centre, or
    if it is at a dead centre wherever it is.
    """

    def __init__(self, driver: Dyad, follower: Dyad, poses: Sequence[Pose]) -> None:
        super().__init__([pose.place for pose in poses])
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

    @property
    def has_dead_centre(self) -> bool:
        return self.track.has(DEAD)

    @property
    def has_change_point(self) -> bool:
        return self.track.has(CHANGE)

    @cached_property
    def sides(self) -> list[int]:
        track = self.track
        dead = (pose for pose, way in zip(self.poses, self.assemblies, strict=True) if not way)
        if self.stuck or (track.has(CHANGE) and not all(map(track.side, dead))):
            raise UndecidedError
        return [0 if track.has(FREE) else track.side(pose) for pose in self.poses]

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
    def places(self) -> dict[int, Number]:
        track = self.track
        cut = self._first if track.full_turn else ZERO if track.far.kind == FREE else -PI
        others = {n: self._unwound(self.poses[n], cut) for n in set(self.copies) - {0}}
        return {0: self._first} | others

    @cached_property
    def velocities(self) -> list[int]:
        moving = [len(pose.x.rates) > 1 for pose in self.poses]
        if any(moves and not way for moves, way in zip(moving, self.assemblies, strict=True)):
            raise UndecidedError
        return [self.track.sense(p) if m else 0 for p, m in zip(self.poses, moving, strict=True)]

    def travels(self) -> list[list[Number]]:
        """The places along each way to drive with no defect; the shorter way, if two serve."""
        if not self.track.full_turn or len(self.places) == 1:
            return [[self.places[n] for n in self.copies]]
        left = next(index for index, n in enumerate(self.copies) if n)
        senses = self.senses()
        if len(senses) == 2:
            longer = (self.places[left] - self._first - PI).plain_sign()
            senses = [sense for sense in senses if sense != longer]

        def along(sense: int) -> Iterator[Number]:
            for index, n in enumerate(self.copies):
                turns = -(sense < 0) if n else sense * (index > left)
                yield self.places[n] + exact(turns) * TURN

        return [list(along(sense)) for sense in senses]

    def reach(self) -> tuple[Number, Number | None, Number | None]:
        """The first pose's place, and the ends of its branch. None is no end."""
        track, side = self.track, self.sides[0]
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
        passes = [end.at]
        if track.turns:
            turns = math.floor((min(middle(start), middle(stop)) - middle(end.at)) / math.tau)
            passes = [end.at + exact(turns + n) * TURN for n in range(3)]
        inside = max(((at - start) * (stop - at)).plain_sign(1024) for at in passes)
        angle = [span(track.transmission(end.at))] if inside >= 0 else []
        possible += angle
        sure += angle if inside else []
    return [
        (min(low for low, _ in possible), min(high for _, high in sure)),
        (max(low for low, _ in sure), max(high for _, high in possible)),
    ]
