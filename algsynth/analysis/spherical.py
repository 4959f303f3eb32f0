"""Two spherical dyads as a four-bar: its arcs, its class, and a proved verdict for each driver.

An input is the angle at the driver's fixed axis, right-handed, from the ground's arc to the
driver's. derivations/spherical.md derives the loop.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, cmp_to_key
from typing import NamedTuple

from algsynth.aliases import Scalar
from algsynth.analysis.drive import UNDECIDED
from algsynth.analysis.fourbar.driven import BY_MARGIN, BranchSigns, Driven, DriverVerdict
from algsynth.analysis.fourbar.loop import MAXIMUM, MINIMUM, End
from algsynth.analysis.fourbar.proved import GROUND_JOINTS, DyadDrive, FourBar, undecided_drives
from algsynth.analysis.transmission import is_poor, per_radian
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.estimates import estimate, sign, sign_of_roots, vanish
from algsynth.geometry.space import Vector, cross, dot
from algsynth.kernels.spherical import corner


class CrankAxes(NamedTuple):
    """A dyad's fixed axis, and its moving one at each pose: in the ground, of any length."""

    fixed: Vector
    places: Sequence[Vector]


class SphericalDrive(Driven):
    """With exact numbers, whatever is not proved raises. Floats give only an estimate.

    `copies` has, for each pose, the first that is equal to it.
    """

    def __init__(self, driver: CrankAxes, follower: CrankAxes, copies: Sequence[int]) -> None:
        self.poses = copies
        self._exact = not isinstance(driver.fixed[0], float)
        moving = list(zip(driver.places, follower.places, strict=True))
        self._inputs = [corner(follower.fixed, driver.fixed, own) for own, _ in moving]
        self._transmissions = [corner(own, other, follower.fixed) for own, other in moving]
        self._cranks = driver, follower
        self._norms = dot(driver.fixed, driver.fixed), dot(moving[0][1], moving[0][1])
        input_cosine, _, amplitude = self._inputs[0]
        cosine, _, bound = self._transmissions[0]
        self._mean = cosine / self._norms[1] - input_cosine / self._norms[0]
        self._amplitude_squared = amplitude / self._norms[0] ** 2
        self._bound_squared = bound / self._norms[1] ** 2

    def _sign(self, x: Scalar) -> int:
        return sign(x) if self._exact else (x > 0) - (x < 0)

    @cached_property
    def ends(self) -> dict[int, End]:
        def margin(end: int) -> int:
            bound, amplitude, rest = self._bound_squared, self._amplitude_squared, -end * self._mean
            if self._exact:
                return sign_of_roots(bound, amplitude, rest)
            return self._sign(math.sqrt(bound) - math.sqrt(amplitude) + rest)

        return {end: BY_MARGIN[margin(end)] for end in (MAXIMUM, MINIMUM)}

    @cached_property
    def assemblies(self) -> list[int]:
        return [self._sign(sine) for _, sine, _ in self._transmissions]

    @cached_property
    def _halves(self) -> list[int]:
        """The sign of the input's sine, which is opposite to that of the cosine's slope."""
        return [self._sign(sine) for _, sine, _ in self._inputs]

    @cached_property
    def sides(self) -> list[int]:
        return [0] * len(self.poses) if self.has(End.PASS) else [-half for half in self._halves]

    @cached_property
    def at_change_point(self) -> dict[int, int | None]:
        flat = [i for i, way in enumerate(self.assemblies) if not way and not self._halves[i]]
        return {index: self._reached_by(index) for index in flat}

    def _reached_by(self, index: int) -> int | None:
        """A folded kite swings with its driver at rest. Branches join that swing only where the
        follower lies along the ground."""
        driver, follower = self._cranks
        if any(map(self._sign, cross(driver.places[index], follower.fixed))):
            return 0
        if self._sign(dot(cross(driver.fixed, follower.fixed), follower.places[index])):
            return None
        raise UndecidedError("a pose is where the swing of a folded kite begins")

    @cached_property
    def stuck(self) -> bool:
        """The linkage closes only when it lies flat, and so cannot move."""
        return not self.has(End.CHANGE) and bool(self.at_change_point)

    @property
    def full_turn(self) -> bool:
        return set(self.ends.values()) == {End.PASS} and not self.stuck

    @cached_property
    def verdict(self) -> DriverVerdict:
        if self.stuck:
            return DriverVerdict("branch", list(range(len(self.poses))))
        return self._moving_verdict()

    def _directions(self) -> tuple[int, int]:
        second = next((index for index, copy in enumerate(self.poses) if copy), 0)
        return (-1, 1) if math.sin(self.angles[second] - self.angles[0]) < 0 else (1, -1)

    def _ranks(self, branch: BranchSigns) -> dict[int, int]:
        # The turn is cut where the driver cannot pass: at no input, or else at a half turn.
        at_zero = branch.side < 0 if branch.side else self.ends[MAXIMUM] is not End.PASS
        cut = 1 if at_zero else -1

        def half(index: int) -> int:
            """Counted from the cut; 0 and 2 are on the ground's arc."""
            if self._halves[index]:
                return 2 - cut * self._halves[index]
            return 1 - cut * self._sign(self._inputs[index][0])

        def compare(m: int, n: int) -> int:
            if self.poses[m] == self.poses[n] or half(m) != half(n):
                return half(m) - half(n)
            return self._halves[m] * self._sign(self._inputs[n][0] - self._inputs[m][0])

        left_out = {*self._unreached(branch), *(self.at_change_point if self.has(End.PASS) else ())}
        ranks: dict[int, int] = {}
        previous = None
        for index in sorted(set(range(len(self.poses))) - left_out, key=cmp_to_key(compare)):
            ranks[index] = (
                0 if previous is None else ranks[previous] + bool(compare(index, previous))
            )
            previous = index
        return ranks

    def _float(self, x: Scalar) -> float:
        return float(estimate(x)) if self._exact else float(x)

    def _angle(self, found: Vector, apex: int) -> float:
        cosine, sine, _ = found
        return math.atan2(
            self._float(sine) * math.sqrt(self._float(self._norms[apex])), self._float(cosine)
        )

    @cached_property
    def angles(self) -> list[float]:
        """The input at each pose, within a half turn of the ground's arc."""
        return [self._angle(found, 0) for found in self._inputs]

    @cached_property
    def inputs(self) -> list[float]:
        """With no defect these follow the travel; else each is within a half turn of the first."""
        start, verdict = self.angles[0], self.verdict
        if verdict.defect:
            return [start + math.remainder(angle - start, math.tau) for angle in self.angles]
        way, found = verdict.direction, [start]
        for index, angle in enumerate(self.angles[1:], 1):
            still = self.poses[index] == self.poses[index - 1]
            found.append(found[-1] + (0 if still else way * (way * (angle - found[-1]) % math.tau)))
        return found

    def _extreme(self, end: int) -> float:
        """The transmission angle's cosine when the driver lies along the ground's arc."""
        amplitude, bound = map(self._float, (self._amplitude_squared, self._bound_squared))
        return (self._float(self._mean) + end * math.sqrt(amplitude)) / math.sqrt(bound)

    def transmission(self, *, whole_turn: bool = False) -> list[float]:
        """The least and the greatest angle from the first pose to the last, or over the whole
        turn of a driver that makes one."""
        angles = [abs(self._angle(self._transmissions[index], 1)) for index in (0, -1)]
        low, high = sorted((self.inputs[0], self.inputs[-1]))
        for end, offset in ((MAXIMUM, 0.0), (MINIMUM, math.pi)):
            is_met = whole_turn or (offset - low) % math.tau <= high - low
            if self.ends[end] is End.PASS and is_met:
                angles.append(_acos(self._extreme(end)))
        return [min(angles), max(angles)]

    def limits(self) -> list[float] | None:
        """The ends of the first pose's branch."""
        start = self.angles[0]
        if self.full_turn or self.stuck:
            return None if self.full_turn else [start, start]
        greatest, least = self._extreme(MAXIMUM), self._extreme(MINIMUM)

        def input_at(end: int) -> float:
            is_dead = self.ends[end] is End.DEAD
            return _acos((2 * end - greatest - least) / (greatest - least) if is_dead else end)

        near, far = input_at(MAXIMUM), input_at(MINIMUM)
        if self.ends[MAXIMUM] is End.PASS:
            ends = [-far, far]
        elif self.ends[MINIMUM] is End.PASS:
            ends = [near, math.tau - near]
        else:
            ends = [near, far] if self.first_branch.side < 0 else [-far, -near]
        middle = sum(ends) / 2
        return [end + math.tau * round((start - middle) / math.tau) for end in ends]


def _acos(cosine: float) -> float:
    return math.acos(max(-1.0, min(cosine, 1.0)))


@dataclass(frozen=True)
class SphericalFourBar(FourBar):
    """`lengths` are the arcs between the dyads' axes as they are listed, in the task's unit.

    `link_ratio` takes each arc or its supplement, whichever is less.
    """

    def _side(self, driver: int | None) -> int:
        raise InputError("a spherical four-bar has no planar mechanism")


def arcs(first: CrankAxes, second: CrankAxes) -> dict[str, float]:
    """In radians."""

    def between(a: Vector, b: Vector) -> float:
        normal = cross(a, b)
        values = dot(normal, normal), dot(a, b)
        square, cosine = (x if isinstance(x, float) else float(estimate(x)) for x in values)
        return math.atan2(math.sqrt(square), cosine)

    return {
        "first": between(first.fixed, first.places[0]),
        "second": between(second.fixed, second.places[0]),
        "ground": between(first.fixed, second.fixed),
        "coupler": between(first.places[0], second.places[0]),
    }


def link_ratio(lengths: dict[str, float]) -> float:
    acute = [min(arc, math.pi - arc) for arc in lengths.values()]
    return max(acute) / min(acute) if min(acute) else math.inf


def spherical_four_bar(
    first: CrankAxes,
    second: CrankAxes,
    copies: Sequence[int],
    indices: tuple[int, int],
    angle_unit: str,
) -> SphericalFourBar | None:
    """None if two neighbouring axes are one. What cannot be proved is "undecided"."""
    ring = [first.fixed, first.places[0], second.places[0], second.fixed]
    try:
        if any(vanish(cross(ring[index - 1], ring[index])) for index in range(4)):
            return None
        driven = SphericalDrive(first, second, copies), SphericalDrive(second, first, copies)
        grashof = _grashof(*driven)
    except UndecidedError as error:
        drives, grashof = undecided_drives(indices, str(error)), UNDECIDED
    else:
        sides = zip(indices, GROUND_JOINTS, driven, strict=True)
        drives = [_drive(*side, angle_unit) for side in sides]
    lengths = arcs(first, second)
    ratio = link_ratio(lengths)
    return SphericalFourBar(
        indices,
        "RRRR",
        grashof,
        {name: arc * per_radian(angle_unit) for name, arc in lengths.items()},
        ratio if math.isfinite(ratio) else None,
        drives,
        angle_unit=angle_unit,
    )


def _grashof(first: SphericalDrive, second: SphericalDrive) -> str:
    if first.has(End.CHANGE) or second.has(End.CHANGE):
        return "change-point"
    if first.stuck:
        return "rigid"
    rockers = "triple-rocker" if first.has(End.PASS) else "double-rocker"
    return (rockers, "crank-rocker", "double-crank")[first.full_turn + second.full_turn]


def _drive(index: int, joint: str, driven: SphericalDrive, angle_unit: str) -> DyadDrive:
    def in_unit(angles: list[float]) -> list[float]:
        return [angle * per_radian(angle_unit) for angle in angles]

    try:
        verdict, inputs, limits = driven.verdict, in_unit(driven.inputs), driven.limits()
        angles = None if verdict.defect else in_unit(driven.transmission())
        return DyadDrive(
            dyad=index,
            joint=joint,
            defect=verdict.defect,
            poses_at_fault=verdict.at_fault,
            dead_centres=[pose for pose, way in enumerate(driven.assemblies) if not way],
            full_turn=driven.full_turn,
            inputs=inputs,
            input_limits=[*in_unit(limits)] if limits else None,
            input_range=None if verdict.defect else [inputs[0], inputs[-1]],
            transmission_angle=angles,
            poor=is_poor(angles, angle_unit),
        )
    except UndecidedError as error:
        return DyadDrive(dyad=index, joint=joint, defect=UNDECIDED, reason=str(error))
