"""The real roots of the two quadrics that are RR dyads: those whose first coordinate is not 0."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from algsynth.algebra.conics import Conic, affine_zeros, restrict
from algsynth.algebra.quadrics import Quadric, Zeros
from algsynth.algebra.quartic import eliminate
from algsynth.exact.linear import Echelon, Vector, combine, null_space
from algsynth.exact.polynomial import Polynomial
from algsynth.exact.real import Real
from algsynth.geometry.dyad import ExactRR
from algsynth.kernels.design_equation import rr_dimensions
from algsynth.kernels.quartic import first_quadric, second_quadric
from algsynth.kinds.motion.curve import curve_zeros
from algsynth.kinds.motion.rows import CONSTANT, FIXED, MOVING, PRODUCTS, SCALE, WIDTH

QUADRICS: tuple[Quadric, Quadric] = (first_quadric, second_quadric)
_NAMES = dict(zip((*MOVING, *FIXED), ("moving_x", "moving_y", "fixed_x", "fixed_y"), strict=True))


class Elimination(NamedTuple):
    """The equations left on the null space, and the one polynomial in `variables[0]`."""

    variables: list[str]
    conics: list[Conic]
    polynomial: Polynomial


@dataclass(frozen=True)
class CrankSystem:
    """The null space of the rows as an affine space, and the quadrics that remain on it.

    A point is `frame[0]` plus each of `variables` times its direction in `frame[1:]`. Where the
    rows leave a product of the pivots free (`slack`), one quadric merely fixes that product.
    """

    rank: int
    frame: list[Vector]
    variables: list[str]
    slack: list[Vector]
    forms: list[Quadric]

    def zeros(self) -> Zeros:
        if not self.frame:
            return Zeros()
        if len(self.forms) == 2 and len(self.frame) > 3:
            return curve_zeros(self.forms, self.frame)
        return affine_zeros(self.forms, self.frame)

    def dyad(self, point: Vector, multiplicity: int = 1) -> ExactRR:
        for free in self.slack:
            form = next(form for form in QUADRICS if form(self.frame[0], free))
            point = combine([1, -form(point, point) / (2 * form(point, free))], [point, free])
        a1, a2, x1, x2, square = (above / below for above, below in rr_dimensions(point))
        return ExactRR((a1, a2), (x1, x2), square, multiplicity)

    def elimination(self) -> Elimination | None:
        """None unless as many equations as unknowns remain, and at least one."""
        if not self.forms or len(self.forms) != len(self.variables):
            return None
        origin, *directions = self.frame
        if len(directions) == 1:
            conic = restrict(self.forms[0], origin, directions[0], combine([0], [origin]))
            return Elimination(self.variables, [conic], conic[0])
        step = 1 if any(form(directions[1], directions[1]) for form in self.forms) else -1
        first, second = (restrict(form, origin, *directions[::step]) for form in self.forms)
        if first[2][0] or second[2][0]:
            polynomial = eliminate(first, second)[2]
        else:
            polynomial = first[1] * second[0] - second[1] * first[0]
        return Elimination(self.variables[::step], [first, second], polynomial)


def crank_system(rows: Sequence[Vector]) -> CrankSystem:
    echelon = Echelon(rows, (CONSTANT, *PRODUCTS, *FIXED, *MOVING, SCALE))
    basis = echelon.null_space()
    if echelon.free == [*MOVING, SCALE] and _hides_a_swinging_block(basis):
        basis = Echelon(echelon.rows, (CONSTANT, *PRODUCTS, *MOVING, *FIXED, SCALE)).null_space()
    if SCALE not in basis:
        return CrankSystem(echelon.rank, [], [], [], [])
    origin = basis[SCALE]
    columns = [column for column in basis if column in _NAMES]
    directions = [combine([_step(column)], [basis[column]]) for column in columns]
    slack = [basis[column] for column in PRODUCTS if column in basis]
    free_of_slack = null_space(([form(origin, v) for form in QUADRICS] for v in slack), 2)
    names = [_NAMES[column] for column in columns]
    forms = list(map(_blend, free_of_slack))
    return CrankSystem(echelon.rank, [origin, *directions], names, slack, forms)


def isolated_cranks(rows: Sequence[Vector]) -> list[ExactRR]:
    """Those that have a length."""
    system = crank_system(rows)
    cranks = (system.dyad(*isolated) for isolated in system.zeros().points)
    return [crank for crank in cranks if crank.length_squared]


def _hides_a_swinging_block(basis: dict[int, Vector]) -> bool:
    """A root at infinity should lie along an axis: the resultant's degree then drops plainly."""
    (a, b), (c, d) = ([basis[free][column] for column in FIXED] for free in MOVING)
    return a * d == b * c


@cache
def _step(column: int) -> Real:
    """How far this coordinate of P moves when its pivot moves by one unit."""
    unit = [Real(int(i in (SCALE, column))) for i in range(WIDTH)]
    step: Real = next(below / above for above, below in rr_dimensions(unit) if above)
    return step


def _blend(weights: Vector) -> Quadric:
    parts = [(weight, form) for weight, form in zip(weights, QUADRICS, strict=True) if weight]
    return lambda p, q: sum((weight * form(p, q) for weight, form in parts), Real(0))
