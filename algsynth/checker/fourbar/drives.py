"""Tests of what is said of a 4R linkage: its class and, for each driver, its defect and angles.

They can only refute. Signs come from intervals alone, so a change point, a pose at a dead centre
or a repeated pose raises UndecidedError, and what rests on it is left unexamined.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from algsynth.checker.arithmetic import intervals
from algsynth.checker.arithmetic.number import Number, dot
from algsynth.checker.findings import entry, naming, require
from algsynth.checker.motion.geometry import Dyad, Motion
from algsynth.checker.printed import read_float
from algsynth.checker.reader import Point, shown
from algsynth.errors import UndecidedError

_SLACK = 1e-10
"""In radians. A result's angles are estimates, with no enclosures."""


def _sign(x: Number) -> int:
    if found := intervals.sign(x.interval()):
        return found
    raise UndecidedError


def _minus(u: Sequence[Number], v: Sequence[Number]) -> Point:
    return u[0] - v[0], u[1] - v[1]


def _cross(u: Point, v: Point) -> Number:
    return u[0] * v[1] - u[1] * v[0]


def _length(u: Point) -> Number:
    return Number("sqrt", dot(u, u))


def _angle(x: Number, y: Number) -> float:
    """The direction of (x, y), good to a small part of the slack."""
    size = _length((x, y))
    _sign(size)
    ends = [intervals.floats((v * Number("inverse", size)).interval()) for v in (y, x)]
    if not all(high - low < _SLACK / 100 for low, high in ends):
        raise UndecidedError
    return math.atan2(ends[0][0], ends[1][0])


def _corner(p: Number, q: Number, opposite: Number) -> float:
    """The angle between two sides of a triangle."""
    along, both = p * p + q * q - opposite * opposite, (p + p) * q
    return _angle(along, Number("sqrt", both * both - along * along))


def _same(first: float, second: float) -> bool:
    return abs(math.remainder(first - second, math.tau)) < _SLACK


def _passes(a: Number, b: Number, c: Number, d: Number) -> tuple[bool, bool]:
    """Whether the driver `a` can point towards the other ground pivot, and away from it."""
    return _sign((a - d) * (a - d) - (b - c) * (b - c)) > 0, _sign(b + c - a - d) > 0


def screen_class(saved: Any, a: Number, b: Number, c: Number, d: Number) -> None:
    """The lengths are those of a crank, the coupler, the other crank and the ground."""
    own = _passes(a, b, c, d)
    cranks = all(own) + all(_passes(c, b, a, d))
    rocking = "triple-rocker" if any(own) else "double-rocker"
    true = (rocking, "crank-rocker", "double-crank")[cranks]
    require(entry(saved, "grashof", str) in (true, "undecided"), f"it is a {true}")


class Drive:
    """A 4R linkage at each pose, with `driver` driving."""

    def __init__(self, motion: Motion, driver: Dyad, follower: Dyad) -> None:
        self.motion = motion
        own, other = self.dimensions = driver.dimensions, follower.dimensions
        self.ground = _minus(other["fixed"], own["fixed"])
        coupler = _length(_minus(other["moving"], own["moving"]))
        self.lengths = own["length"][0], coupler, other["length"][0], _length(self.ground)

    def screen(self, saved: Any) -> None:
        defect = entry(saved, "defect", object)
        if defect == "undecided":
            raise UndecidedError
        passes = _passes(*self.lengths)
        require(saved.get("full_turn") is all(passes), f"full_turn is {all(passes)}".lower())
        poses, (own, other) = self.motion.poses, self.dimensions
        arms = [pose.arm(own["fixed"], own["moving"]) for pose in poses]
        followers = [pose.arm(other["fixed"], other["moving"]) for pose in poses]
        couplers = [_minus(f, _minus(a, self.ground)) for a, f in zip(arms, followers, strict=True)]
        forces = [(dot(c, f), _cross(c, f)) for c, f in zip(couplers, followers, strict=True)]
        assemblies = [_sign(across) for _, across in forces]
        require(not entry(saved, "dead_centres", list), "no pose is at a dead centre")
        inputs = [_angle(*arm) for arm in arms]
        said = self._angles(saved, "inputs", len(poses))
        require(all(map(_same, said, inputs)), "its inputs are not the driver's angles")
        base = _angle(*self.ground)
        with naming("input_limits"):
            self._limits(saved, passes, base)

        # A rocker with two dead centres has a circuit on each side of the ground line.
        if any(passes):
            circuits = assemblies if all(passes) else []
        else:
            circuits = [_sign(_cross(self.ground, arm)) for arm in arms]
        at_fault = list(entry(saved, "poses_at_fault", list))
        for name, signs in (("circuit", circuits), ("branch", assemblies)):
            if len(set(signs)) > 1:
                require(defect == name, f"it has the defect {name}")
                groups = [[n for n, s in enumerate(signs) if s == sign] for sign in (1, -1)]
                fewest = at_fault in groups and 2 * len(at_fault) <= len(signs)
                require(fewest, "its poses_at_fault are not the fewest that stand apart")
                return
        require(defect in (None, "order"), f"it cannot have the defect {shown(defect)}")
        require(bool(at_fault) == bool(defect), "its poses_at_fault do not go with its defect")
        if not _in_order([angle - base for angle in inputs], passes):
            require(defect, "it has the defect order")
        elif defect and any(pose.x.rates[1:] for pose in poses):
            raise UndecidedError  # a velocity may oppose the travel
        else:
            require(not defect, "it has no defect")
            self._travel(saved, said, base, [abs(_angle(*forces[n])) for n in (0, -1)])

    def _angles(self, saved: Any, key: str, count: int) -> list[float]:
        listed = entry(saved, key, list)
        require(len(listed) == count, f"{key} must hold {count} angles")
        unit = intervals.floats(self.motion.unit.interval())[0]
        return [read_float(value) * unit for value in listed]

    def _limits(self, saved: Any, passes: tuple[bool, bool], base: float) -> None:
        if all(passes):
            require(saved.get("input_limits") is None, "a full turn has none")
            return
        a, b, c, d = self.lengths
        reaches = (reach for reach, free in zip((b - c, b + c), passes, strict=True) if not free)
        dead = [base + side * _corner(a, d, reach) for reach in reaches for side in (1, -1)]
        for limit in self._angles(saved, "input_limits", 2):
            require(any(_same(limit, angle) for angle in dead), "one is not at a dead centre")

    def _travel(self, saved: Any, inputs: list[float], base: float, angles: list[float]) -> None:
        """`angles` are the transmission angles at the first pose and the last."""
        steps = {later > earlier for earlier, later in pairwise(inputs)}
        low, high = sorted((inputs[0] - base, inputs[-1] - base))
        require(len(steps) < 2 and high - low < math.tau, "its inputs do not follow the travel")
        ends = self._angles(saved, "input_range", 2)
        require(ends == [inputs[0], inputs[-1]], "its input_range is not that of its inputs")
        a, b, c, d = self.lengths
        # The angle is extreme where the driver lies along the ground line.
        for half_turns in range(math.ceil(low / math.pi), math.floor(high / math.pi) + 1):
            angles.append(_corner(b, c, a + d if half_turns % 2 else a - d))
        said = self._angles(saved, "transmission_angle", 2)
        misses = (abs(x - y) for x, y in zip(said, (min(angles), max(angles)), strict=True))
        require(max(misses) < _SLACK, "its transmission_angle is not right")


def _in_order(angles: list[float], passes: tuple[bool, bool]) -> bool:
    """Whether one sense of turning meets these angles, from the ground line, in sequence."""
    ring = sorted(angle % math.tau for angle in angles)
    if any(later - earlier < _SLACK for earlier, later in pairwise([*ring, ring[0] + math.tau])):
        raise UndecidedError
    # The travel starts from the first pose, or from a direction that the driver cannot take.
    cut = angles[0] if all(passes) else math.pi if passes[0] else 0.0
    turned = ([sense * (angle - cut) % math.tau for angle in angles] for sense in (1, -1))
    return any(places == sorted(places) for places in turned)
