"""Where the driver of a four-bar can go, from the dimensions alone.

Every four-bar is symmetric about one input, the *origin*; a *place* is an input less the origin.
The linkage assembles where the size of the place lies between a near end and a far end. Those
follow from the cosine of the transmission angle, which rises with `w`: the cosine of the place
for a driver that turns, and minus its square for one that slides.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from algsynth.checker.arithmetic.number import ONE, PI, TWO, ZERO, Number, dot
from algsynth.checker.arithmetic.vectors import (
    Point,
    arccos,
    cross,
    direction,
    length,
    minus,
    times,
)
from algsynth.checker.fourbar.dyad import Dyad, Jet, Pose
from algsynth.checker.reader import absolute

FREE, DEAD, CHANGE, OPEN = "free", "dead centre", "change point", "infinity"


class End(NamedTuple):
    """`at` is the size of the place; None if a slider's is infinite."""

    kind: str
    at: Number | None


def _height(line: Sequence[Number], point: Sequence[Number]) -> Number:
    return dot(line, [*point, ONE])


def _now(jets: Sequence[Jet], order: int = 0) -> Point:
    return jets[0].rates[order], jets[1].rates[order]


def _joint(dyad: Dyad, pose: Pose) -> Sequence[Number]:
    size = dyad.dimensions
    return _now(pose.to_ground(size["moving"])) if "moving" in size else size["fixed"]


def _heading(dyad: Dyad, pose: Pose) -> Sequence[Number]:
    """Along a crank, or across a slide."""
    if dyad.type == "RR":
        return minus(_joint(dyad, pose), dyad.dimensions["fixed"])
    normal = dyad.dimensions["line"][:2]
    return normal if dyad.type == "PR" else times(pose.place[2:], normal)


class Track:
    """A line's normal must have unit length. Raises UndecidedError if a sign is not proved."""

    near: End
    far: End
    cosine: Callable[[Number], Number] | None = None
    """That of the transmission angle, by `w`. None if it has no extreme between the ends."""

    def __init__(self, driver: Dyad, follower: Dyad) -> None:
        self.driver, self.follower = driver, follower
        self.turns = driver.type != "PR"
        self.axis: Sequence[Number] = ONE, ZERO
        self.origin = ZERO
        own, other = driver.dimensions, follower.dimensions
        if driver.type == "RP":
            self._by_block(own, other)
        elif follower.type == "PR":
            (self._crank_and_rail if self.turns else self._two_rails)(own, other)
        else:
            self._pin_and_pivot(own, other)
        if self.turns:
            self.origin = direction(*self.axis)
        if driver.type == "RP":  # its input is the body's angle
            self.origin -= direction(*own["line"][:2])

    def _by_block(self, own: dict[str, list[Number]], other: dict[str, list[Number]]) -> None:
        if self.follower.type == "RP":
            self.near, self.far = End(FREE, ZERO), End(FREE, PI)
            return
        offset = _height(own["line"], other["moving"])
        if self.follower.type == "RR":
            self.axis = minus(own["fixed"], other["fixed"])
            self._linear(offset, length(self.axis), other["length"][0])
            return
        # At either end the two slides are parallel, and meet at infinity unless they coincide.
        self.axis, apart = other["line"][:2], _height(other["line"], own["fixed"])
        self.near = End(OPEN if offset + apart else CHANGE, ZERO)
        self.far = End(OPEN if offset - apart else CHANGE, PI)

    def _crank_and_rail(self, own: dict[str, list[Number]], other: dict[str, list[Number]]) -> None:
        rail, coupler = other["line"], length(minus(own["moving"], other["moving"]))
        self.axis = -rail[0], -rail[1]
        self._linear(-_height(rail, own["fixed"]), own["length"][0], coupler)

    def _two_rails(self, own: dict[str, list[Number]], other: dict[str, list[Number]]) -> None:
        (a, b, c), rail = own["line"], other["line"]
        self.near, self.far = End(FREE, ZERO), End(OPEN, None)
        if slant := cross(rail, (a, b)):
            self.origin = -_height(rail, (-a * c, -b * c)) / slant
            self.far = End(DEAD, length(minus(own["moving"], other["moving"])) / absolute(slant))

    def _pin_and_pivot(self, own: dict[str, list[Number]], other: dict[str, list[Number]]) -> None:
        """From the driver's pin to the other pivot, the square is `mean - amplitude * w`."""
        if self.turns:
            self.axis, (crank,) = minus(other["fixed"], own["fixed"]), own["length"]
            mean = crank * crank + dot(self.axis, self.axis)
            amplitude = TWO * crank * length(self.axis)
        else:
            self.origin = cross(other["fixed"], own["line"])
            height = _height(own["line"], other["fixed"])
            mean, amplitude = height * height, ONE
        if self.follower.type == "RR":
            coupler, (rocker,) = minus(own["moving"], other["moving"]), other["length"]
            squares = dot(coupler, coupler) + rocker * rocker
            self._linear(squares - mean, amplitude, TWO * length(coupler) * rocker)
            return
        offset = _height(other["line"], own["moving"])
        self.cosine = lambda w: -offset * Number("inverse", Number("sqrt", mean - amplitude * w))
        self.near = self._end(mean - offset * offset, amplitude, near=True)
        self.far = End(FREE, PI) if self.turns else End(OPEN, None)

    def _linear(self, constant: Number, slope: Number, scale: Number) -> None:
        """The cosine is `(constant + slope * w) / scale`, with a positive slope and scale."""
        self.cosine = lambda w: (constant + slope * w) / scale
        self.near = self._end(scale - constant, slope, near=True)
        self.far = self._end(-scale - constant, slope, near=False)

    def _end(self, numerator: Number, divisor: Number, *, near: bool) -> End:
        """The linkage is at a dead centre where `w` is this quotient, if it can be that."""
        if self.turns:
            room = (numerator - divisor if near else -divisor - numerator).sign()
        else:
            room = numerator.sign() if near else -1
        if room >= 0:
            return End(FREE if room else CHANGE, ZERO if near else PI)
        w = numerator / divisor
        return End(DEAD, arccos(w) if self.turns else Number("sqrt", -w))

    def has(self, kind: str) -> bool:
        return kind in (self.near.kind, self.far.kind)

    @property
    def full_turn(self) -> bool:
        return self.near.kind == self.far.kind == FREE

    def place(self, pose: Pose) -> Number:
        """If the driver turns, it is right but for whole turns."""
        arm = _heading(self.driver, pose)
        if self.turns:
            return direction(dot(self.axis, arm), cross(self.axis, arm))
        return cross(_joint(self.driver, pose), arm) - self.origin

    def side(self, pose: Pose) -> int:
        """Of the origin; 0 there, and half a turn away."""
        arm = _heading(self.driver, pose)
        return (cross(self.axis, arm) if self.turns else self.place(pose)).sign()

    def forces(self, pose: Pose) -> Point:
        """The dot and cross products of the driver's push and the follower's resistance."""
        if self.driver.type == "RP":
            push = _heading(self.driver, pose)
        else:
            push = minus(_joint(self.follower, pose), _joint(self.driver, pose))
        resistance = _heading(self.follower, pose)
        return dot(push, resistance), cross(push, resistance)

    def sense(self, pose: Pose) -> int:
        """The sign of the driver's speed, at a pose with a velocity."""
        if self.driver.type == "RP":
            turning = pose.cos, pose.sin
            return cross(_now(turning), _now(turning, 1)).sign()
        velocity = _now(pose.to_ground(self.driver.dimensions["moving"]), 1)
        return cross(_heading(self.driver, pose), velocity).sign() * (1 if self.turns else -1)

    def transmission(self, place: Number) -> Number:
        assert self.cosine is not None
        return arccos(self.cosine(Number("cos", place) if self.turns else -place * place))
