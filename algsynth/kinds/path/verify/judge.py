"""Judges claimed path generators."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

from flint import arb, fmpq

from algsynth.exact.context import precision
from algsynth.exact.estimates import finite, likely_sign, rough
from algsynth.exact.functions import sqrt
from algsynth.exact.rounding import rounded
from algsynth.geometry.dyad import ExactRR
from algsynth.geometry.plane import Vector, dot, minus, square
from algsynth.kinds.path.linkage import LINKS, Assembled, Judging, PathLinkage
from algsynth.kinds.path.solve import find, result_of
from algsynth.kinds.path.task import PathTask
from algsynth.kinds.path.verify.claims import SLIDE, Drawing, PathClaim, PathReader, topology
from algsynth.kinds.path.verify.conditions import conditions
from algsynth.model.limits import NO_LIMITS
from algsynth.model.printed import values
from algsynth.verification.affine import Affine, direction, norm, rounded_from
from algsynth.verification.judge import Description, Finding, Judge, Measured
from algsynth.verification.precision import (
    Gap,
    agreement,
    angle_rounding,
    ceiling,
    extent,
    floored,
    gap,
    task_precision,
    working_bits,
)
from algsynth.verification.residuals import Allowance, Residual, largest, violations
from algsynth.verification.result import LinkageVerdict, Verdict, Verification, Violation

if TYPE_CHECKING:
    from algsynth.kinds.path.verify.family import Members

_SWAPPED = {"A0": "B0", "A": "B", "B": "A", "B0": "A0", "P": "P"}
_NUDGE = fmpq(1, 2**40)
_MISSES = (
    "its coupler curve misses point {} by about {{miss}}",
    "with the crank at its turn for point {}, the coupler point misses by about {{miss}}",
)
Layout = Mapping[str, Vector]


@dataclass(frozen=True, kw_only=True, repr=False)
class PathVerification(Verification):
    error_meaning: ClassVar[str] = "distance from a point, to first order"


class PathJudge(Judge[PathClaim, PathLinkage]):
    reader, result = PathReader, PathVerification
    task: PathTask

    def solve(self, budget: int) -> None:
        self.judging = Judging(self.task, NO_LIMITS, None, budget)
        if self.task.freedom and not self.task.rotations:
            return
        found = result_of(find(self.task, budget), self.judging)
        self.adopt(found)
        self.solutions = found.mechanisms
        self.listed = list(map(_drawing, found.mechanisms))
        self.families = [(family.type, family.dimension) for family in found.families]

    def examine(self, claims: Sequence[PathClaim]) -> list[Finding[PathClaim, PathLinkage]]:
        """Some tasks are not solved as a whole, which holds back no verdict on a claim."""
        findings = super().examine(claims)
        if self.task.freedom and not self.task.rotations:
            if any(finding.exact for finding in findings):
                self.families = [("four-bar", self.task.freedom)]
            else:
                self.undecided = "it is not known whether any linkage meets these points exactly"
        return findings

    @cached_property
    def size(self) -> fmpq:
        return max(extent(axis) for axis in zip(*self.task.points, strict=True)) or fmpq(1)

    def prepared(self, claim: PathClaim) -> PathClaim:
        beside = self.task.points[0]
        parts = claim.parts.items()
        return claim.changed(
            {
                k: floored(p, fmpq(1)) if k == SLIDE else floored(p, self.size, beside)
                for k, p in parts
            }
        )

    def sharpened(self, claim: PathClaim) -> PathClaim:
        def held(key: str) -> fmpq:
            return ceiling(claim.parts[key], fmpq(1) if key == SLIDE else self.size)

        return claim.changed(
            {k: tuple(x.at_most(held(k)) for x in p) for k, p in claim.parts.items()}
        )

    def _layouts(self, claim: PathClaim, exact: PathLinkage) -> Iterator[Layout]:
        """The linkage at the first point, in each assembly and labelling that could be meant."""
        for way in exact.ways:
            layout = _layout(way)
            if layout.keys() == claim.parts.keys() | {"P"}:
                if SLIDE in layout:
                    said = values(claim.parts[SLIDE])
                    scale = sqrt(square(said)) * (likely_sign(dot(said, layout[SLIDE])) or 1)
                    layout[SLIDE] = tuple(x * scale for x in layout[SLIDE])
                yield layout
                if SLIDE not in layout and not self.task.rotations:
                    yield {key: layout[_SWAPPED[key]] for key in layout}

    def _nearest(self, claim: PathClaim, exact: PathLinkage) -> tuple[float, Layout] | None:
        said = [x.value.ball() for part in claim.parts.values() for x in part]

        def distance(layout: Layout) -> float:
            true = [float(x.ball()) for key in claim.parts for x in layout[key]]
            reach = max(float(self.size), math.dist(true[:2], true[2:4]))
            return math.dist(map(float, said), true) / reach

        found = ((distance(layout), layout) for layout in self._layouts(claim, exact))
        return min(found, key=lambda entry: entry[0], default=None)

    def gaps(self, claim: PathClaim, exact: PathLinkage) -> Iterator[Gap] | None:
        nearest = self._nearest(claim, exact)
        return None if nearest is None else _gaps(claim, nearest[1])

    def separation(self, claim: PathClaim, exact: PathLinkage) -> tuple[float, ...]:
        nearest = self._nearest(claim, exact)
        return (math.inf if nearest is None else nearest[0],)

    @cached_property
    def _members(self) -> "Members":
        from algsynth.kinds.path.verify.family import Members

        return Members(self.task)

    def member(self, claim: PathClaim) -> PathLinkage | None:
        if self.task.freedom <= 0 or SLIDE in claim.parts or self.measure(claim).violations:
            return None
        found = self._members.within(claim, lambda way: list(_gaps(claim, _layout(way))))
        return found and PathLinkage.judged(found, self.judging)

    def misses(self, claim: PathClaim, allowance: Allowance) -> Measured:
        points = {key: values(part) for key, part in claim.parts.items()}
        for p, q in LINKS:
            if p in points and q in points and points[p] == points[q]:
                return Measured(None, [Violation("mechanism", f"{p} and {q} coincide")])
        numbers = [x for point in (*points.values(), *self.task.points) for x in point]
        with precision(2 * working_bits(numbers)):
            found = [*self._at_pivots(claim), *self._at_points(claim)]
            error = largest(
                [arb(0), *(abs(r.value.centre) / r.scale for r in found if r.scale > 0)]
            )
            return Measured(finite(error), violations(found, allowance))

    def _at_pivots(self, claim: PathClaim) -> Iterator[Residual]:
        said = [claim.parts.get(key) for key in ("A0", "B0")]
        pivots = list(self.task.pivots)
        if pivots and said[0] and said[1] and not self.task.rotations:
            pivots.sort(key=lambda pivot: rough(square(minus(pivot, values(said[0] or ())))))
        for index, (key, pivot) in enumerate(zip(("A0", "B0"), pivots, strict=False)):
            message = f"{key} misses the given pivot by {{miss}}"
            if (part := said[index]) is None:
                far = Affine(arb(self.size))
                yield Residual("pivot", index, f"it has no pivot {key}", far, arb(1), far.centre)
            for x, true in zip(rounded_from(part or ()), pivot, strict=False):
                miss = x - Affine.around(true)
                yield Residual("pivot", index, message, miss, arb(1), arb(self.size))

    def _at_points(self, claim: PathClaim) -> Iterator[Residual]:
        task, size = self.task, arb(self.size)
        numbers = rounded_from(task_precision(x for point in task.points for x in point))
        points = list(zip(numbers[::2], numbers[1::2], strict=True))
        loose = {key: rounded_from(part) for key, part in claim.parts.items()}
        origin = loose.get("P", points[0])
        parts = {key: p if key == SLIDE else minus(p, origin) for key, p in loose.items()}
        plain = {key: tuple(x.centre for x in part) for key, part in parts.items()}
        for index, (point, crank) in enumerate(zip(points, self._cranks(), strict=True)):
            if point is origin:
                continue
            at, step = minus(point, origin), size * _NUDGE
            x, y = (z.centre for z in at)
            turn = crank and tuple(z.centre for z in crank)
            nudged = [conditions(plain, p, turn) for p in ((x + step, y), (x, y + step))]
            for n, value in enumerate(conditions(parts, at, crank)):
                slope = norm(
                    (Affine(nudged[0][n] - value.centre), Affine(nudged[1][n] - value.centre))
                )
                message = _MISSES[bool(crank)].format(index + 1)
                yield Residual("point", index, message, value, slope / step, size)

    def _cranks(self) -> list[Vector | None]:
        task = self.task
        if not task.rotations:
            return [None] * len(task.points)
        first, *later = (
            angle_rounding("angle", x, task.angle_unit) for x in task_precision(task.rotations)
        )
        first = first if task.rotations[0] else arb(0)
        pairs = zip(task.turns[1:], later, strict=True)
        still = direction(*task.turns[0].terms, arb(0))
        return [still, *(direction(*turn.terms, first + own) for turn, own in pairs)]

    def described(self, finding: Finding[PathClaim, PathLinkage]) -> Description:
        claim, index = finding.claim, self.compared_with(finding)
        exact = finding.exact or (None if index is None else self.solutions[index])
        nearest, digits = exact and self._nearest(claim, exact), None
        if nearest:
            said = [x for part in claim.parts.values() for x in part]
            true = [x for key in claim.parts for x in nearest[1][key]]
            digits = agreement(values(said), true, self.size, max(x.digits for x in said) or 17)
        member = _drawing(finding.exact) if finding.exact and finding.match is None else None
        return Description(topology(claim.parts), claim.name, member, digits)

    def verdict(self, finding: Finding[PathClaim, PathLinkage]) -> Verdict:
        """With the verdict on the exact linkage that the claim stands for, if there is one."""
        plain = super().verdict(finding)
        exact = finding.exact or (None if finding.match is None else self.solutions[finding.match])
        if exact is None:
            return plain
        return replace(
            LinkageVerdict.of(plain, exact.defect),
            grashof=exact.grashof,
            transmission_angle=exact.drive.transmission_angle,
            poor=exact.drive.poor,
        )


def _gaps(claim: PathClaim, layout: Layout) -> Iterator[Gap]:
    pairs = (zip(part, layout[key], strict=True) for key, part in claim.parts.items())
    return (gap(said, true) for pair in pairs for said, true in pair)


def _layout(way: Assembled) -> dict[str, Vector]:
    layout: dict[str, Vector] = {**way.first_joints(), "P": way.poses[0].terms[:2]}
    if not isinstance(way.second, ExactRR):
        a, b, _ = way.second.line
        layout[SLIDE] = b / sqrt(a * a + b * b), -a / sqrt(a * a + b * b)
    return layout


def _drawing(linkage: PathLinkage) -> Drawing:
    layout = _layout(linkage.ways[0]).items()
    return Drawing(**{key: tuple(map(rounded, part)) for key, part in layout if key != "P"})
