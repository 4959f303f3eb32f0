"""Puts one root of the design equations to Krawczyk's test, over a whole box of tasks.

The root is sought as `centre + axes * y`, where `axes` inverts the Jacobian. Each y is then the
change in one equation, so the enclosure is aligned with the uncertainty and loses nothing to
first order, whatever the frames and units.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain
from operator import add

from flint import acb, acb_mat, acb_poly, arb

from algsynth.algebra import krawczyk
from algsynth.algebra.system import Ball
from algsynth.aliases import Scalar
from algsynth.geometry.space import dot
from algsynth.kinds.motion.rows import WIDTH
from algsynth.kinds.motion.tolerance.box import Row, TaskBox

Point = list[acb]
Form = Callable[[Sequence[Scalar], Sequence[Scalar]], Scalar]
Quotient = Callable[[Sequence[Scalar]], tuple[Scalar, Scalar]]
"""From the coordinates to a numerator and a denominator."""
UNITS = [[int(i == j) for j in range(WIDTH)] for i in range(WIDTH)]


@dataclass(frozen=True)
class RootEnclosure:
    """For every task in the box, exactly one root is `centre + axes * y` with y in `offsets`."""

    centre: Point
    axes: list[Point]
    offsets: Point
    is_real: bool

    def linear(self, row: Sequence[arb | int]) -> acb:
        return acb(dot(row, self.centre) + self._change(row))

    def _change(self, gradient: Sequence[acb | arb | int]) -> acb:
        return acb(dot([dot(gradient, axis) for axis in self.axes], self.offsets))

    def hull(self) -> Point:
        return [self.linear(unit) for unit in UNITS]

    def range_of(self, function: Quotient) -> arb:
        """The values of a real fraction in the coordinates, by the mean value theorem."""
        hull, gradient = self.hull(), []
        for unit in UNITS:
            parts = function([acb_poly([z, step]) for z, step in zip(hull, unit, strict=True)])
            above, below = (acb_poly([]) + part for part in parts)
            gradient.append((above[1] - above[0] / below[0] * below[1]) / below[0])
        above, below = function(self.centre)
        value: arb = (above / below + self._change(gradient)).real
        return value


@dataclass(frozen=True)
class _Aligned:
    """The equations in y. They are quadratic, so these coefficients are the whole of them."""

    constant: Point
    linear: list[Point]
    curvature: dict[int, list[Point]]
    """The second derivatives of each quadric, by its row."""
    is_real: bool

    def residual(self, point: Sequence[Ball]) -> Sequence[Ball]:
        if not all(y.is_zero() for y in point):
            raise ValueError("the test is made about y = 0")
        return self._typed(self.constant)

    def jacobian(self, box: Sequence[Ball]) -> list[Sequence[Ball]]:
        rows = list(self.linear)
        for index, matrix in self.curvature.items():
            rows[index] = list(map(add, rows[index], (dot(row, box) for row in matrix)))
        return list(map(self._typed, rows))

    def _typed(self, values: Point) -> Sequence[Ball]:
        return [z.real for z in values] if self.is_real else values


class BoxEquations:
    """Rows that vary over a box, quadrics, and a chart: eight equations in all."""

    def __init__(
        self, box: TaskBox, rows: list[Row], slopes: list[dict[int, Row]], forms: Sequence[Form]
    ) -> None:
        self.box, self.rows, self.slopes, self.forms = box, rows, slopes, forms
        self.blame = [0.0] * len(box.radii)
        """How much each axis of the box has stood in the way of a proof."""

    def change(self, slopes: dict[int, Row], point: Point) -> acb:
        """How far a row's value at `point` strays from its value at the box's centre."""
        return sum((dot(row, point) * self.box.span(axis) for axis, row in slopes.items()), acb(0))

    def enclose(self, guess: Point, *, is_real: bool) -> RootEnclosure | None:
        """Tries the chart of RR dyads, then one that holds sliding dyads too."""
        any_dyad = [z.conjugate().mid() for z in guess[:5]] + [acb(0)] * 3
        for chart in (list(map(acb, UNITS[0])), any_dyad):
            scale = dot(chart, guess)
            centre = [(z / scale).mid() for z in guess]
            if is_real:
                centre, chart = ([acb(z.real) for z in v] for v in (centre, chart))
            if all(z.is_finite() for z in centre) and (found := self._test(centre, chart, is_real)):
                return found
        return None

    def _test(self, centre: Point, chart: Point, is_real: bool) -> RootEnclosure | None:
        gradients = [[form(centre, unit) for unit in UNITS] for form in self.forms]
        jacobian = acb_mat([*self.rows, *gradients, chart])
        try:
            inverse = jacobian.mid().inv().mid()
        except ZeroDivisionError:
            return None
        axes = inverse.transpose().tolist()
        pairs = list(zip(self.rows, self.slopes, strict=True))
        residual = [dot(row, centre) + self.change(slopes, centre) for row, slopes in pairs]
        residual += [form(centre, centre) / 2 for form in self.forms] + [dot(chart, centre) - 1]
        drift = [[self.change(slopes, axis) for axis in axes] for slopes in self.slopes]
        curvature = [[[form(a, b) for b in axes] for a in axes] for form in self.forms]

        drift += [[acb(0)] * WIDTH] * (WIDTH - len(drift))
        rows = zip((jacobian * inverse).tolist(), drift, strict=True)
        linear = [list(map(add, row, change)) for row, change in rows]
        if is_real and not all(z.imag.is_zero() for z in chain(residual, *linear, *axes)):
            return None
        equations = _Aligned(residual, linear, dict(enumerate(curvature, len(self.rows))), is_real)
        if found := krawczyk.enclose(equations, [arb(0) if is_real else acb(0)] * WIDTH):
            return RootEnclosure(centre, axes, list(map(acb, found.inner)), is_real)
        self._assign_blame(centre, curvature)
        return None

    def _assign_blame(self, centre: Point, curvature: list[list[Point]]) -> None:
        shares = [0.0] * len(self.blame)
        for index, slopes in enumerate(self.slopes):
            weight = sum(float(abs(matrix[index][index])) for matrix in curvature) ** 0.5 or 1
            for axis, row in slopes.items():
                shares[axis] += weight * float(abs(dot(row, centre)) * self.box.radii[axis])
        self.blame = [b + s / (sum(shares) or 1) for b, s in zip(self.blame, shares, strict=True)]
