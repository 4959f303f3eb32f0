"""`verify` for dyads on the sphere and in space."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import combinations
from typing import ClassVar, Self

from flint import fmpq

from algsynth.algebra.bilinear import Chart, Side, independent, roots_in, sampled, units
from algsynth.data.angles import radians
from algsynth.exact.context import precision
from algsynth.exact.estimates import estimate, finite, nearby, rough
from algsynth.exact.functions import PI
from algsynth.exact.linear import combine
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.geometry.rotation import SpatialPose
from algsynth.geometry.spatial import dot, scaled, transposed
from algsynth.geometry.spatial_dyad import ExactSpatialDyad
from algsynth.model.printed import Printed, values
from algsynth.model.spatial import DyadResult, RotationTask
from algsynth.model.task import Task
from algsynth.verification import precision as held
from algsynth.verification.judge import Description, Finding, Judge, Measured
from algsynth.verification.residuals import Allowance, largest, violations
from algsynth.verification.result import Slip, Verification
from algsynth.verification.search import Cut, find_within
from algsynth.verification.spatial_claims import (
    LoosePose,
    SpatialClaim,
    SpatialReader,
    loose_poses,
    residuals,
)

_MOST_DIGITS = 500


@dataclass(frozen=True, kw_only=True, repr=False)
class SpatialVerification(Verification):
    dimensions = ("fixed", "moving", "plane", "length")
    error_meaning = "change in length or arc, or distance from its plane, over the poses"


class SpatialJudge(Judge[SpatialClaim, ExactSpatialDyad]):
    """A kind gives `answer`, the class of its results."""

    reader = SpatialReader
    result = SpatialVerification
    answer: ClassVar[type[DyadResult]]
    task: RotationTask

    def __init__(self, task: Task, tolerance: fmpq) -> None:
        super().__init__(task, tolerance)
        axes = zip(*(pose.position for pose in self.task.poses), strict=True)
        self.size = max(map(held.extent, axes)) or fmpq(1)
        self._loose: dict[int, list[LoosePose]] = {}

    def solve(self, budget: int) -> None:
        self.solved = self.answer.solve(self.task, budget=budget)
        self.adopt(self.solved)
        self.solutions, self.listed = self.solved.exact_dyads, self.solved.dyads
        self.families = [(family.type, family.dimension) for family in self.solved.families]

    def _scale(self, claim: SpatialClaim, key: str) -> fmpq:
        """The size against which these numbers are large or small."""
        if claim.is_direction(key):
            return max(abs(nearby(x)) for x in values(claim.printed()[key][:3]))
        return nearby(1 / radians(ONE, self.task.angle_unit)) if claim.type == "RR" else self.size

    def prepared(self, claim: SpatialClaim) -> SpatialClaim:
        parts = claim.printed().items()
        return claim.with_numbers({k: held.floored(v, self._scale(claim, k)) for k, v in parts})

    def sharpened(self, claim: SpatialClaim) -> SpatialClaim:
        def capped(key: str, numbers: Sequence[Printed]) -> tuple[Printed, ...]:
            return tuple(n.at_most(held.ceiling(numbers, self._scale(claim, key))) for n in numbers)

        return claim.with_numbers({k: capped(k, v) for k, v in claim.printed().items()})

    def _as_claimed(
        self, claim: SpatialClaim, exact: ExactSpatialDyad
    ) -> dict[str, tuple[Real, ...]]:
        """The exact dimensions, with each direction at the claim's scale and sign."""
        unit, found = self.task.angle_unit, {}
        true = exact.dimensions(self.task.poses[0], unit)
        for key, numbers in claim.printed().items():
            own = (true[key],) if key == "length" else true[key]
            if claim.is_direction(key):
                own = scaled(own, Real(nearby(dot(own[:3], values(numbers[:3])))))
            elif claim.type == "RR":
                half_turn = PI / radians(ONE, unit)
                arc = radians(numbers[0].value, unit) / radians(ONE, unit)
                own = (half_turn - own[0],) if estimate(2 * arc - half_turn) > 0 else own
                own = (own[0] + numbers[0].value - arc,)  # an arc that holds pi is in radians
            found[key] = own
        return found

    def gaps(self, claim: SpatialClaim, exact: ExactSpatialDyad) -> Iterator[held.Gap] | None:
        if claim.type != exact.type:
            return None
        true, parts = self._as_claimed(claim, exact), claim.printed().items()
        return (held.gap(n, x) for key, part in parts for n, x in zip(part, true[key], strict=True))

    def misses(self, claim: SpatialClaim, allowance: Allowance) -> Measured:
        numbers = [n.value for part in claim.printed().values() for n in part]
        bits = held.working_bits(
            [*numbers, *(x for pose in self.task.poses for x in pose.position)]
        )
        bits += -bits % 256
        with precision(bits):
            if bits not in self._loose:
                self._loose[bits] = loose_poses(self.task)
            found = list(residuals(claim, self._loose[bits], self.size, self.task.angle_unit))
            sizes = [abs(r.value.centre) / r.scale for r in found if r.scale > 0]
            return Measured(finite(largest(sizes)) if sizes else 0.0, violations(found, allowance))

    def separation(self, claim: SpatialClaim, exact: ExactSpatialDyad) -> tuple[float, ...]:
        if claim.type != exact.type:
            return (float("inf"),)
        true = self._as_claimed(claim, exact)

        def apart(key: str, numbers: Sequence[Printed]) -> float:
            reach = max(self._scale(claim, key), *(abs(nearby(x)) for x in true[key]))
            return max(
                abs(rough((n.value - x) / Real(reach)))
                for n, x in zip(numbers, true[key], strict=True)
            )

        return (max(apart(*part) for part in claim.printed().items()),)

    def described(self, finding: Finding[SpatialClaim, ExactSpatialDyad]) -> Description:
        claim, index = finding.claim, self.compared_with(finding)
        exact = finding.exact if index is None else self.solutions[index]
        if exact is None:
            return Description(claim.type, claim.name)
        true = self._as_claimed(claim, exact)
        digits = min(
            held.agreement(
                values(part),
                true[key],
                self._scale(claim, key),
                min(_MOST_DIGITS, max(n.digits for n in part) or 17),
            )
            for key, part in claim.printed().items()
        )
        member = (
            exact.rounded(self.task.poses[0], self.task.angle_unit, None) if index is None else None
        )
        return Description(claim.type, claim.name, member, digits)

    def member(self, claim: SpatialClaim) -> ExactSpatialDyad | None:
        dimension = dict(self.families).get(claim.type)
        if (
            dimension is None
            or self.solved.solution is None
            or self.misses(claim, Allowance()).violations
            or self.is_gross(claim)
        ):
            return None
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

        sizes = dict.fromkeys((dimension, max(1, len(free) - len(equations.used))))
        cuts = (
            Cut(size, partial(points, pins)) for size in sizes for pins in combinations(free, size)
        )
        return find_within(cuts, lambda exact: list(self.gaps(claim, exact) or ()))

    def _end(self, claim: SpatialClaim, key: str) -> tuple[tuple[Real, ...], dict[int, fmpq]]:
        """An end in homogeneous coordinates, and the last digit of each that is free to change."""
        numbers = (getattr(claim, key) or claim.plane)[:3]
        point = [Real(nearby(x)) for x in values(numbers)]
        steps = {axis: number.unit for axis, number in enumerate(numbers)}
        if getattr(claim, key) and claim.type != "RR":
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
        if claim.fixed and claim.moving:
            swapped = claim.with_numbers({"fixed": claim.moving, "moving": claim.fixed})
            yield Slip("swapped_pivots", "its fixed and moving ends are exchanged"), self, swapped
        first = self.task.poses[0]
        if claim.moving:
            play = 2 * max(number.rounding for number in claim.moving)
            body = tuple(Printed(x, play, play) for x in first.to_body(values(claim.moving)))
            text = "its moving end is in the ground's frame at the first pose, not in the body's"
            yield Slip("moving_in_ground", text), self, claim.with_numbers({"moving": body})
        text = "it meets the task with each rotation inverted, as a transposed matrix would give"
        yield Slip("inverse_rotations", text), self._inverse, claim
