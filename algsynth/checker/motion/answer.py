"""The checker's own answer to a motion task, one type of dyad at a time."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from algsynth.checker.arithmetic.linear import null_space, rank
from algsynth.checker.arithmetic.number import ONE, ZERO, Number, any_nonzero, dot
from algsynth.checker.arithmetic.quadrics import Zeros, flat, quadric, symmetric
from algsynth.checker.arithmetic.roots import sqrt
from algsynth.checker.arithmetic.vectors import Vector, differ
from algsynth.checker.fourbar.dyad import Dyad
from algsynth.checker.motion.cranks import crank_zeros
from algsynth.checker.motion.equations import (
    COLUMNS,
    CONSTANT,
    CROSS,
    DOT,
    FIXED,
    MOVING,
    PIVOTS,
    SCALE,
    pose_rows,
    row,
    task_rows,
)
from algsynth.checker.motion.length import cranks_of_length
from algsynth.checker.motion.task import Motion

TYPES = ("RR", "PR", "RP", "PP")


class FalseRoot(NamedTuple):
    """A root of the rows that is no dyad of the task; or, with `dimension`, a set of them."""

    dimension: int = 0
    root: Dyad | None = None


@dataclass
class Part:
    """Everything of one type. `dimension` is that of its largest family, or 0."""

    dyads: list[Dyad] = field(default_factory=list)
    dimension: int = 0
    rejected: list[FalseRoot] = field(default_factory=list)


class Sliding(NamedTuple):
    """A type with a pivot and a line. The CROSS column is `sense * (pivot x normal)`."""

    type: str
    pivot: str
    normal: tuple[int, int]
    sense: Number

    def zeros(self, rows: Sequence[Vector], lines: Sequence[Vector] = ()) -> Zeros:
        """The solutions whose pivot is on all of `lines`."""
        places = list(null_space(lines, range(3)).values())
        if not places:
            return Zeros()
        if len(places) == 1:
            (x, y, weight), sense = places[0], self.sense
            rows = [
                *rows,
                row((DOT, *self.normal), [-weight, x, y]),
                row((CROSS, *self.normal), [-weight, -sense * y, sense * x]),
            ]
        space = null_space(rows, (CONSTANT, DOT, CROSS, *self.normal)).values()
        if len(places) != 2:
            return flat(list(space), self.normal)
        form = symmetric(lambda p, q: dot(lines[0], self._pivot(p, q)))
        return quadric(form, list(space), self.normal)

    def _pivot(self, p: Vector, q: Vector) -> Vector:
        """With p = q, the pivot in homogeneous coordinates."""
        a, b = (q[column] for column in self.normal)
        along, across = p[DOT], self.sense * p[CROSS]
        weight = dot([p[column] for column in self.normal], [a, b])
        return [along * a + across * b, along * b - across * a, weight]

    def dyad(self, point: Vector, multiplicity: int) -> Dyad:
        x, y, weight = self._pivot(point, point)
        scale = sqrt(weight).inverse()
        line = [point[column] * scale for column in (*self.normal, CONSTANT)]
        return Dyad(self.type, {self.pivot: [x / weight, y / weight], "line": line}, multiplicity)


SLIDING = {"PR": Sliding("PR", "moving", FIXED, ONE), "RP": Sliding("RP", "fixed", MOVING, -ONE)}


class Answer:
    """Each method raises UndecidedError if its part is beyond the checker."""

    def __init__(self, motion: Motion) -> None:
        self.motion = motion
        self.rows = task_rows(motion)

    @cached_property
    def space(self) -> dict[int, Vector]:
        return null_space(self.rows, COLUMNS)

    @property
    def rank(self) -> int:
        return len(COLUMNS) - len(self.space)

    @cached_property
    def cranks(self) -> Zeros:
        """The RR roots of the rows, true or false."""
        if not self.motion.lengths:
            return crank_zeros(self.space)
        length, *others = self.motion.lengths
        if any_nonzero([other - length for other in others]):
            return Zeros()
        if self.rank < 5 or (zeros := crank_zeros(self.space)).dimension:
            return cranks_of_length(self.rows, self.motion.poses[0], length)
        arms = ((point, self._crank(point, 1).dimensions["W"]) for point, _ in zeros.points)
        return Zeros([(point, 1) for point, arm in arms if not dot(arm, arm) - length * length])

    def part(self, name: str) -> Part:
        if self.motion.is_standard_form and not self.motion.admits(name):
            return Part()
        if name == "PP":
            return self._translations()
        return self._cranks() if name == "RR" else self._sliders(SLIDING[name])

    def _crank(self, point: Vector, multiplicity: int) -> Dyad:
        scale = point[SCALE].inverse()
        pivots = {name: [point[c] * scale for c in columns] for name, columns in PIVOTS.items()}
        vectors = self.motion.vectors(**pivots)
        arm = vectors["W"]
        length = sqrt(dot(arm, arm)) if any_nonzero(arm) else ZERO
        return Dyad("RR", pivots | vectors | {"length": [length]}, multiplicity)

    def _cranks(self) -> Part:
        found = [self._crank(*point) for point in self.cranks.points]
        if lengths := self.motion.lengths:  # Said so, it needs no proof by a costly identity.
            sized = [replace(d, dimensions=d.dimensions | {"length": lengths[:1]}) for d in found]
            return Part(sized, self.cranks.dimension)
        if not self.motion.admits("RR"):
            return Part(rejected=_false_roots(found, self.cranks.dimension))
        part = Part([dyad for dyad in found if dyad.dimensions["length"][0]], self.cranks.dimension)
        part.rejected = _false_roots([d for d in found if not d.dimensions["length"][0]], 0)
        first, *others = (pose.place for pose in self.motion.poses)
        # Two different poses leave at most one point in place, so only one crank has no length.
        if part.dimension and not any(differ(first, other) for other in others):
            self._drop_collapsed(part)
        return part

    def _drop_collapsed(self, part: Part) -> None:
        """If infinitely many cranks have no length, any crank can be stretched along itself."""
        x, y, cos, sin = self.motion.poses[0].place

        def reaching(*reaches: tuple[int, Number]) -> Zeros:
            on_body = ([cos, -sin, x], [sin, cos, y])
            extra = [
                row((*MOVING, SCALE, FIXED[n]), [*on_body[n][:2], on_body[n][2] - reach, -ONE])
                for n, reach in reaches
            ]
            return crank_zeros(null_space([*self.rows, *extra], COLUMNS))

        if collapsed := reaching((0, ZERO), (1, ZERO)).dimension:
            part.rejected.append(FalseRoot(collapsed))
            unit = reaching((0, ONE)) + reaching((1, ONE))
            part.dimension = unit.dimension + 1 if unit else 0

    def _sliders(self, sliding: Sliding) -> Part:
        roots, true = sliding.zeros(self.rows), Zeros()
        if roots and self.motion.admits(sliding.type):
            lines = [line for c in self.motion.constraints for line in c.lines(sliding.pivot)]
            true = sliding.zeros(self.rows, lines) if lines else roots
        false = [] if true else [sliding.dyad(*point) for point in roots.points]
        return Part(
            [sliding.dyad(*point) for point in true.points],
            true.dimension,
            _false_roots(false, roots.dimension if roots.dimension > true.dimension else 0),
        )

    def _translations(self) -> Part:
        turning = (CONSTANT, DOT, CROSS)
        if rank(self.rows, turning) == len(turning):
            return Part()
        if rank((each for pose in self.motion.poses for each in pose_rows(pose)), turning) > 1:
            return Part(rejected=[FalseRoot()])
        return Part(rejected=[FalseRoot(2)]) if self.motion.constraints else Part(dimension=2)


def _false_roots(roots: list[Dyad], dimension: int) -> list[FalseRoot]:
    return [FalseRoot(0, root) for root in roots] + ([FalseRoot(dimension)] if dimension else [])
