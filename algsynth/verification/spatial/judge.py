"""`verify` for dyads on the sphere and in space."""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from itertools import combinations
from typing import ClassVar, Self

from flint import fmpq

from algsynth.algebra.bilinear import Chart, Side, independent, roots_in, sampled, units
from algsynth.data.angles import radians
from algsynth.exact.context import precision
from algsynth.exact.estimates import estimate, nearby
from algsynth.exact.functions import PI, cos_sin
from algsynth.exact.linear import combine
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.geometry.rotation import SpatialPose
from algsynth.geometry.space import dot, scaled, transposed
from algsynth.geometry.spatial.dyad import ExactSpatialDyad
from algsynth.model.printed import Printed, values
from algsynth.model.spatial.result import DyadResult
from algsynth.model.spatial.task import RotationTask
from algsynth.model.task import Task
from algsynth.verification.judge import Judge, Parts
from algsynth.verification.precision import agreement, box_side, most_digits, working_bits
from algsynth.verification.residuals import Allowance, Measured, measured
from algsynth.verification.result import Listed, Slip, Violation
from algsynth.verification.search import Cut
from algsynth.verification.spatial.claims import SpatialClaim, SpatialReader
from algsynth.verification.spatial.conditions import LoosePose, coincide, loose_poses, residuals

_MOST_DIGITS = 500


class SpatialJudge(Judge[SpatialClaim, ExactSpatialDyad]):
    """A kind gives `answer`, the class of its results."""

    reader = SpatialReader
    dimensions = ("fixed", "moving", "plane", "length")
    error_meaning = "change in length or arc, or distance from its plane, over the poses"
    answer: ClassVar[type[DyadResult]]
    task: RotationTask

    def __init__(self, task: Task, tolerance: fmpq) -> None:
        super().__init__(task, tolerance)
        self.size = box_side(pose.position for pose in self.task.poses) or fmpq(1)
        self._loose: dict[int, list[LoosePose]] = {}

    def solve(self, budget: int) -> None:
        self.solved = self.answer.solve(self.task, budget=budget)
        self.adopt(self.solved, self.solved.families)
        self.solutions, self.listed = self.solved.exact_dyads, self.solved.dyads

    def scale(self, claim: SpatialClaim, key: str) -> fmpq:
        if claim.is_direction(key):
            return max(abs(nearby(x)) for x in values(claim.parts[key][:3]))
        return nearby(1 / radians(ONE, self.task.angle_unit)) if claim.type == "RR" else self.size

    def reach(self, claim: SpatialClaim, key: str, true: Sequence[Real]) -> fmpq:
        return max(self.scale(claim, key), *(abs(nearby(x)) for x in true))

    def as_claimed(self, claim: SpatialClaim, exact: ExactSpatialDyad) -> Parts | None:
        if claim.type != exact.type:
            return None
        unit, found = self.task.angle_unit, {}
        true = exact.dimensions(self.task.poses[0], unit)
        for key, numbers in claim.parts.items():
            own = true[key]
            if claim.is_direction(key):
                own = scaled(own, Real(nearby(dot(own[:3], values(numbers[:3])))))
            elif claim.type == "RR":
                half_turn = PI / radians(ONE, unit)
                arc = radians(numbers[0].value, unit) / radians(ONE, unit)
                own = (half_turn - own[0],) if estimate(2 * arc - half_turn) > 0 else own
                own = (own[0] + numbers[0].value - arc,)  # an arc that holds pi is in radians
            found[key] = own
        return found

    def misses(self, claim: SpatialClaim, allowance: Allowance) -> Measured:
        places = (x for pose in self.task.poses for x in pose.position)
        bits = working_bits([*values(claim.numbers), *places])
        bits += -bits % 256
        with precision(bits):
            if bits not in self._loose:
                self._loose[bits] = loose_poses(self.task)
            found = residuals(claim, self._loose[bits], self.size, self.task.angle_unit)
            error, faults = measured(found, allowance)
        if self._has_no_length(claim):
            faults.insert(0, Violation("length", "it has no length, and so is no link"))
        return Measured(error, faults)

    def _has_no_length(self, claim: SpatialClaim) -> bool:
        if "plane" in claim.parts:
            return False
        on_sphere = claim.type == "RR"
        for length in values(claim.parts.get("length", ())):
            if not (cos_sin(radians(length, self.task.angle_unit))[1] if on_sphere else length):
                return True
        ends = claim.parts["fixed"], claim.parts["moving"]
        return coincide(*ends, pose=self.task.poses[0], axes=on_sphere)

    def digits(self, claim: SpatialClaim, true: Parts) -> int | None:
        """Each part has a scale of its own, and so its own number of digits."""
        counts = []
        for key, part in claim.parts.items():
            most = min(_MOST_DIGITS, most_digits(part))
            counts.append(agreement(values(part), true[key], self.scale(claim, key), most))
        return min(counts)

    def listing(self, member: ExactSpatialDyad) -> Listed:
        return member.rounded(self.task.poses[0], self.task.angle_unit, None)

    def cuts(self, claim: SpatialClaim) -> Iterator[Cut[ExactSpatialDyad]]:
        dimension = dict(self.families).get(claim.type)
        if dimension is None or self.solved.solution is None:
            return
        if self.misses(claim, Allowance()).violations or self.is_gross(claim):
            return
        equations = self.solved.solution.equations
        ends = [self._end(claim, key) for key in ("fixed", "moving")]
        free = [(end, axis) for end, (_, steps) in enumerate(ends) for axis in steps]

        def points(
            pins: Sequence[tuple[int, int]], moves: Sequence[fmpq]
        ) -> list[ExactSpatialDyad]:
            basis, sides = units(equations.width), list[Side]()
            for end, (origin, steps) in enumerate(ends):
                own = {axis: move for (e, axis), move in zip(pins, moves, strict=True) if e == end}
                shifts = [Real(own[axis] * steps[axis]) for axis in own]
                origin = combine([1, *shifts], [origin, *(basis[axis] for axis in own)])
                sides.append((*(basis[axis] for axis in steps if axis not in own), origin))
            chart, forms = Chart(*sides), equations.essential
            rank = len(independent([chart.restricted(form) for form in forms], chart.size + 1))
            in_excess = rank > chart.size and len(pins) == dimension and min(map(len, chart)) > 1
            return list(map(equations.dyad, (roots_in if in_excess else sampled)(forms, chart)))

        for size in dict.fromkeys((dimension, max(1, len(free) - len(equations.used)))):
            for pins in combinations(free, size):
                yield Cut(size, partial(points, pins))

    def _end(self, claim: SpatialClaim, key: str) -> tuple[tuple[Real, ...], dict[int, fmpq]]:
        """An end in homogeneous coordinates, and the last digit of each that is free to change."""
        numbers = claim.parts[key if key in claim.parts else "plane"][:3]
        point = [Real(nearby(x)) for x in values(numbers)]
        steps = {axis: number.unit for axis, number in enumerate(numbers)}
        if key in claim.parts and claim.type != "RR":
            return (*point, ONE), steps
        del steps[max(steps, key=lambda axis: abs(point[axis]))]
        return (*point, *[ZERO] * (claim.type != "RR")), steps

    @cached_property
    def _inverse(self) -> Self:
        """The judge of the task in which each rotation is the opposite one."""
        poses = tuple(
            SpatialPose(transposed(p.rotation), p.position, p.typed) for p in self.task.poses
        )
        return type(self)(type(self.task)(poses, angle_unit=self.task.angle_unit), self.tolerance)

    def corrections(self, claim: SpatialClaim) -> Iterator[tuple[Slip, Self, SpatialClaim]]:
        fixed, moving = claim.parts.get("fixed"), claim.parts.get("moving")
        if fixed and moving:
            swapped = claim.with_parts({"fixed": moving, "moving": fixed})
            yield Slip("swapped_pivots", "its fixed and moving ends are exchanged"), self, swapped
        first = self.task.poses[0]
        if moving:
            play = 2 * max(number.rounding for number in moving)
            body = tuple(Printed(x, play, play) for x in first.to_body(values(moving)))
            text = "its moving end is in the ground's frame at the first pose, not in the body's"
            yield Slip("moving_in_ground", text), self, claim.with_parts({"moving": body})
        text = "it meets the task with each rotation inverted, as a transposed matrix would give"
        yield Slip("inverse_rotations", text), self._inverse, claim
