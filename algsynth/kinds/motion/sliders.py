"""The real roots of the two quadrics that are PR or RP dyads. Each type is a linear space."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from algsynth.algebra.quadrics import Zeros, flat_zeros, quadric_zeros
from algsynth.aliases import Scalar
from algsynth.exact.linear import Echelon, Vector, null_space, vector
from algsynth.exact.real import Real
from algsynth.geometry.dyad import ExactPR, ExactRP
from algsynth.kernels import design_equation, placement
from algsynth.kinds.motion.rows import CONSTANT, FIXED, MOVING, PRODUCTS, WIDTH
from algsynth.kinds.motion.task import Constraint


@dataclass(frozen=True)
class SlidingType:
    """What tells PR from RP: which pivot it has, and where its line's normal stands in P."""

    dyad_class: type[ExactPR] | type[ExactRP]
    pivot: str
    normal: tuple[int, int]
    dimensions: Callable[[Sequence[Scalar]], Sequence[tuple[Scalar, Scalar]]]
    """The pivot and the line, each number as a fraction."""
    pivot_on_line: Callable[[Sequence[Scalar], Sequence[Scalar], Sequence[Scalar]], Scalar]
    pivot_at: Callable[[Real, Real, Real], Sequence[Sequence[Real | int]]]

    @property
    def columns(self) -> tuple[int, ...]:
        """The coordinates of P that are not zero for every dyad of this type."""
        return CONSTANT, *PRODUCTS, *self.normal

    def has_line(self, point: Vector) -> bool:
        return any(point[column] for column in self.normal)

    def space(self, rows: Sequence[Vector]) -> list[Vector]:
        return list(Echelon(rows, self.columns).null_space(WIDTH).values())

    def roots(self, rows: Sequence[Vector]) -> Zeros:
        """The roots of the rows alone, which say nothing of where this type's pivot is."""
        return flat_zeros(self.space(rows), self.has_line)

    def placed(self, rows: Sequence[Vector], constraints: Sequence[Constraint]) -> Zeros:
        """The roots whose pivot is where the constraints put it."""
        lines: list[Vector] = []
        for constraint in constraints:
            if constraint.type == f"{self.pivot}_pivot_on_line":
                lines.append(constraint.values)
            elif constraint.type == f"{self.pivot}_pivot_at":
                x, y = constraint.values
                lines += [vector([1, 0, -x]), vector([0, 1, -y])]
        places = null_space(lines, 3)
        if len(places) == 3:
            return self.roots(rows)
        if len(places) == 2:
            form = partial(self.pivot_on_line, lines[0])
            return quadric_zeros(form, self.space(rows), self.has_line)
        if not places:
            return Zeros()
        return self.roots([*rows, *map(vector, self.pivot_at(*places[0]))])

    def dyad(self, point: Vector, multiplicity: int = 1) -> ExactPR | ExactRP:
        x, y, a, b, c = (above / below for above, below in self.dimensions(point))
        return self.dyad_class((x, y), (a, b, c), multiplicity)


SLIDING_TYPES = {
    "PR": SlidingType(
        ExactPR,
        "moving",
        FIXED,
        design_equation.pr_dimensions,
        placement.pr_pivot_on_line,
        placement.pr_pivot_at,
    ),
    "RP": SlidingType(
        ExactRP,
        "fixed",
        MOVING,
        design_equation.rp_dimensions,
        placement.rp_pivot_on_line,
        placement.rp_pivot_at,
    ),
}
