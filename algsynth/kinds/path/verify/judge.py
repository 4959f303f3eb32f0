"""Judges claimed path generators."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from flint import arb, fmpq

from algsynth.analysis.drive import Drive, severity
from algsynth.analysis.fourbar.proved import GROUND_JOINTS
from algsynth.exact.context import precision
from algsynth.exact.estimates import likely_sign, rough
from algsynth.exact.functions import sqrt
from algsynth.exact.rounding import rounded
from algsynth.geometry.dyad import ExactRR
from algsynth.geometry.plane import Vector, dot, minus, square
from algsynth.kinds.path.linkage import LINKS, Assembled, Judging, PathLinkage
from algsynth.kinds.path.solve import find, result_of
from algsynth.kinds.path.task import PathTask
from algsynth.kinds.path.verify.claims import SLIDE, ListedJoints, PathClaim, PathReader
from algsynth.kinds.path.verify.conditions import conditions
from algsynth.model.limits import NO_LIMITS
from algsynth.model.printed import values
from algsynth.verification.affine import Affine, direction, norm, rounded_from
from algsynth.verification.claims import Numbers
from algsynth.verification.fourbars import (
    CLASS_IS_OPEN,
    NOT_EXACT,
    false_class,
    false_defect,
    misstatements,
    near_change_point,
)
from algsynth.verification.judge import Finding, Judge, Parts
from algsynth.verification.precision import (
    agreement,
    angle_rounding,
    box_side,
    floored,
    gaps_between,
    grouped,
    most_digits,
    task_precision,
    working_bits,
)
from algsynth.verification.residuals import Allowance, Measured, Residual, measured
from algsynth.verification.result import LinkageVerdict, Verdict, Violation

if TYPE_CHECKING:
    from algsynth.kinds.path.verify.family import Members

_SWAPPED = {"A0": "B0", "A": "B", "B": "A", "B0": "A0", "P": "P"}
_LABELLINGS = GROUND_JOINTS, GROUND_JOINTS[::-1]
_NUDGE = fmpq(1, 2**40)
_MISSES = (
    "its coupler curve misses point {} by about {{miss}}",
    "with the crank at its turn for point {}, the coupler point misses by about {{miss}}",
)
Layout = Mapping[str, Vector]


class PathJudge(Judge[PathClaim, PathLinkage]):
    reader = PathReader
    error_meaning = "distance from a point, to first order"
    task: PathTask

    def __init__(self, task: PathTask, tolerance: fmpq) -> None:
        super().__init__(task, tolerance)
        self.size = box_side(task.points) or fmpq(1)

    def solve(self, budget: int) -> None:
        self.judging = Judging(self.task, NO_LIMITS, None, budget)
        if self.task.freedom and not self.task.rotations:
            return
        found = result_of(find(self.task, budget), self.judging)
        self.adopt(found, found.families)
        self.solutions = found.mechanisms
        self.listed = list(map(self.listing, found.mechanisms))

    def examine(self, claims: Sequence[PathClaim]) -> list[Finding[PathClaim, PathLinkage]]:
        """Some tasks are not solved as a whole, which holds back no verdict on a claim."""
        findings = super().examine(claims)
        if self.task.freedom and not self.task.rotations:
            if any(finding.exact for finding in findings):
                self.families = [("four-bar", self.task.freedom)]
            else:
                self.undecided = "it is not known whether any linkage meets these points exactly"
        return findings

    def scale(self, claim: PathClaim, key: str) -> fmpq:
        return fmpq(1) if key == SLIDE else self.size

    def prepared(self, claim: PathClaim) -> PathClaim:
        def held(key: str, part: Numbers) -> Numbers:
            beside = () if key == SLIDE else self.task.points[0]
            return floored(part, self.scale(claim, key), beside)

        return claim.mapped(held)

    def _layouts(self, claim: PathClaim, way: Assembled) -> Iterator[Layout]:
        """The linkage at the first point; then with its sides exchanged, if that could be meant."""
        layout = _layout(way)
        if layout.keys() == claim.parts.keys() | {"P"}:
            if SLIDE in layout:
                said = values(claim.parts[SLIDE])
                scale = sqrt(square(said)) * (likely_sign(dot(said, layout[SLIDE])) or 1)
                layout[SLIDE] = tuple(x * scale for x in layout[SLIDE])
            yield layout
            if SLIDE not in layout and not self.task.rotations:
                yield {key: layout[_SWAPPED[key]] for key in layout}

    def _is_swapped(self, claim: PathClaim) -> bool:
        """Whether its A0 stands for the second of the given pivots."""
        if not self.task.pivots or self.task.rotations or "B0" not in claim.parts:
            return False
        said = values(claim.parts["A0"])
        first, second = (rough(square(minus(pivot, said))) for pivot in self.task.pivots)
        return second < first

    def _nearest(self, claim: PathClaim, exact: PathLinkage) -> tuple[float, Layout] | None:
        said = [x.ball() for x in values(claim.numbers)]

        def distance(layout: Layout) -> float:
            true = [rough(x) for key in claim.parts for x in layout[key]]
            reach = max(float(self.size), math.dist(true[:2], true[2:4]))
            return math.dist(map(float, said), true) / reach

        layouts = (layout for way in exact.ways for layout in self._layouts(claim, way))
        found = ((distance(layout), layout) for layout in layouts)
        return min(found, key=lambda entry: entry[0], default=None)

    def as_claimed(self, claim: PathClaim, exact: PathLinkage) -> Layout | None:
        nearest = self._nearest(claim, exact)
        return None if nearest is None else nearest[1]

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
        if self._is_swapped(claim):
            claim = replace(claim, parts={_SWAPPED[key]: p for key, p in claim.parts.items()})
        found = self._members.within(
            claim, lambda way: list(gaps_between(claim.parts, _layout(way)))
        )
        return found and PathLinkage.judged(found, self.judging)

    def misses(self, claim: PathClaim, allowance: Allowance) -> Measured:
        points = {key: values(part) for key, part in claim.parts.items()}
        for p, q in LINKS:
            if p in points and q in points and points[p] == points[q]:
                return Measured(None, [Violation("mechanism", f"{p} and {q} coincide")])
        numbers = [x for point in (*points.values(), *self.task.points) for x in point]
        with precision(2 * working_bits(numbers)):
            return measured([*self._at_pivots(claim), *self._at_points(claim)], allowance)

    def _at_pivots(self, claim: PathClaim) -> Iterator[Residual]:
        said = [claim.parts.get(key) for key in ("A0", "B0")]
        pivots = grouped(self.task.pivots, task_precision)[:: -1 if self._is_swapped(claim) else 1]
        for index, (key, pivot) in enumerate(zip(("A0", "B0"), pivots, strict=False)):
            message = f"{key} misses the given pivot by {{miss}}"
            if (part := said[index]) is None:
                far = Affine(arb(self.size))
                yield Residual("pivot", index, f"it has no pivot {key}", far, arb(1), far.centre)
            for x, true in zip(rounded_from(part or ()), rounded_from(pivot), strict=False):
                yield Residual("pivot", index, message, x - true, arb(1), arb(self.size))

    def _at_points(self, claim: PathClaim) -> Iterator[Residual]:
        task, size = self.task, arb(self.size)
        points = list(map(rounded_from, grouped(task.points, task_precision)))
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
                slope = norm(Affine(moved[n] - value.centre) for moved in nudged)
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

    def digits(self, claim: PathClaim, true: Parts) -> int:
        exact = [x for key in claim.parts for x in true[key]]
        return agreement(values(claim.numbers), exact, self.size, most_digits(claim.numbers))

    def listing(self, member: PathLinkage) -> ListedJoints:
        layout = _layout(member.ways[0]).items()
        return ListedJoints(
            **{key: tuple(map(rounded, part)) for key, part in layout if key != "P"}
        )

    def verdict(self, finding: Finding[PathClaim, PathLinkage]) -> Verdict:
        """With the verdict on the exact linkage that the claim stands for, if there is one."""
        plain, claim = super().verdict(finding), finding.claim
        if (claim.grashof or claim.defects) and finding.verdict not in ("wrong", "undecided"):
            plain = self._with_statements(plain, finding)
        exact = finding.exact or (None if finding.match is None else self.solutions[finding.match])
        if exact is None:
            return plain
        return replace(
            LinkageVerdict.of(plain, exact.defect),
            grashof=exact.grashof,
            transmission_angle=exact.drive.transmission_angle,
            poor=exact.drive.poor,
        )

    def _with_statements(self, plain: Verdict, finding: Finding[PathClaim, PathLinkage]) -> Verdict:
        claim, exact, isolated = finding.claim, finding.exact, bool(finding.fits)
        if exact is None:
            return replace(plain, notes=[*plain.notes, NOT_EXACT])
        grashof = false_class(claim.grashof, exact.grashof)
        if not (faults := misstatements(grashof, self._false_defect(claim, exact))):
            return plain
        if not isolated and near_change_point(_links, claim):
            return replace(plain, notes=[*plain.notes, CLASS_IS_OPEN])
        return plain.wrong(faults)

    def _false_defect(self, claim: PathClaim, exact: PathLinkage) -> str | None:
        """A statement stands if it holds for any driver and way that could be meant."""
        ways = list(self._drives(claim, exact)) if claim.defects else []
        for driver, said in claim.defects:
            joints = [driver] if driver else ["A0"] if self.task.rotations else GROUND_JOINTS
            found = sorted((way[joint].defect for way in ways for joint in joints), key=severity)
            faults = [false_defect(said, defect) for defect in found]
            if faults and all(faults):
                return f"driven at {driver} {faults[0]}" if driver else faults[0]
        return None

    def _drives(self, claim: PathClaim, exact: PathLinkage) -> Iterator[dict[str, Drive]]:
        """By the claim's labels, for each way through the points that starts as it does."""
        for way in exact.ways:
            for joints, layout in zip(_LABELLINGS, self._layouts(claim, way), strict=False):
                if all(gap.is_closed for gap in gaps_between(claim.parts, layout)):
                    own = exact if way is exact.ways[0] else PathLinkage.judged(way, self.judging)
                    if own is not None:
                        yield dict(zip(joints, own.drives, strict=True))


def _links(claim: PathClaim) -> list[float]:
    at = {key: list(map(rough, values(part))) for key, part in claim.parts.items()}
    return [math.dist(at[p], at[q]) for p, q in LINKS]


def _layout(way: Assembled) -> dict[str, Vector]:
    layout: dict[str, Vector] = {**way.first_joints(), "P": way.poses[0].terms[:2]}
    if not isinstance(way.second, ExactRR):
        a, b, _ = way.second.line
        layout[SLIDE] = b / sqrt(a * a + b * b), -a / sqrt(a * a + b * b)
    return layout
