"""Krawczyk's test: a proof that a box holds exactly one root, and that the root is regular.

For a box X, a point c in it and any matrix Y, every root in X lies in

    K = c - Y f(c) + (I - Y J(X)) (X - c).

If K is in the interior of X, then x - Y f(x) maps X into itself, and Y and every matrix in J(X)
are regular (Rump, Verification methods, Acta Numerica 19). So there is a root, and only one. Boxes
of `arb` make this a statement about real roots, and boxes of `acb` about complex ones.

The equations are any object with `residual` and `jacobian`. If those enclose a whole family of
equations, the statement holds for each member. With a parameter that runs over an interval, the
root is then one continuous branch. Everything here works at the current `precision`.

>>> from flint import arb
>>> from algsynth.algebra.multivariate import variables
>>> from algsynth.algebra.system import System
>>> from algsynth.exact.context import precision
>>> (x,) = variables(1)
>>> with precision(128):
...     print(enclose(System([x * x - 2], 1), [arb(1.414)]).inner[0].str(5))
[1.4142 +/- 1.37e-5]
"""

from collections.abc import Sequence
from functools import cache
from itertools import compress
from typing import NamedTuple, Protocol

from flint import acb, acb_mat, arb, arb_mat, ctx

from algsynth.algebra.system import Ball, BallMatrix

_ROUNDS = 12
_ZERO, _INFLATION = arb(0), arb(17 / 16)
_SPARE_BITS = 16


class Equations(Protocol):
    """As many equations as unknowns, differentiable (in the complex sense, for `acb`)."""

    def residual(self, point: Sequence[Ball], /) -> Sequence[Ball]:
        """Enclosures of the values at a point."""

    def jacobian(self, box: Sequence[Ball], /) -> Sequence[Sequence[Ball]]:
        """Enclosures of the derivatives over a whole box, one row for each equation."""


class Enclosure(NamedTuple):
    """`outer` holds exactly one root. It is regular, and lies in `inner`."""

    outer: list[Ball]
    inner: list[Ball]


@cache
def _identity(size: int, is_complex: bool) -> BallMatrix:
    matrix = acb_mat if is_complex else arb_mat
    return matrix(size, size, [1, *[0] * size] * (size - 1) + [1])


class _Operator:
    """The map from X to K, about one centre."""

    def __init__(self, equations: Equations, centre: Sequence[Ball]) -> None:
        self.equations, size = equations, len(centre)
        self.is_complex = acb in map(type, centre)
        # A real matrix refuses complex entries, so complex equations cannot pass as real ones.
        self.matrix: type[BallMatrix] = acb_mat if self.is_complex else arb_mat
        self.column = self.matrix(size, 1, list(centre)).mid()
        self.centre: list[Ball] = self.column.entries()
        self.identity = _identity(size, self.is_complex)
        jacobian = self.matrix(list(equations.jacobian(self.centre))).mid()
        self.inverse = jacobian.solve(self.identity, nonstop=True, algorithm="approx").mid()
        self.step = -(self.inverse * self.matrix(size, 1, list(equations.residual(self.centre))))

    def offsets(self, box: Sequence[Ball]) -> list[Ball]:
        """K - c, for a box that holds the centre."""
        spans = self.matrix(len(box), 1, list(box)) - self.column
        slack = self.identity - self.inverse * self.matrix(list(self.equations.jacobian(box)))
        return list((self.step + slack * spans).entries())

    def moved(self, offsets: Sequence[Ball]) -> list[Ball]:
        return [c + offset for c, offset in zip(self.centre, offsets, strict=True)]

    def box_around(self, offsets: Sequence[Ball]) -> list[Ball]:
        """A box about the centre, a little larger than the offsets, and nowhere flat."""
        rounding = arb((1, _SPARE_BITS - ctx.prec))
        radii = [
            offset.abs_upper() * _INFLATION + c.abs_upper() * rounding
            for c, offset in zip(self.centre, offsets, strict=True)
        ]
        if not all(wide := [r > _ZERO for r in radii]):
            least = min((r.mid() for r in compress(radii, wide)), default=arb(1)) * rounding
            radii = [r if is_wide else least for r, is_wide in zip(radii, wide, strict=True)]
        spans = [arb(_ZERO, r) for r in radii]
        return self.moved([acb(span, span) for span in spans] if self.is_complex else spans)


def enclose(equations: Equations, guess: Sequence[Ball]) -> Enclosure | None:
    """The test on boxes that grow about an approximate root. None proves nothing."""
    operator = _Operator(equations, guess)
    offsets = operator.step.entries()
    for _ in range(_ROUNDS):
        if not _finite(offsets):
            break
        box = operator.box_around(offsets)
        offsets = operator.offsets(box)
        if _in_interior(image := operator.moved(offsets), box):
            return Enclosure(box, image)
    return None


def tighten(equations: Equations, box: Sequence[Ball]) -> list[Ball]:
    """A box that holds every root that `box` does, narrowed for as long as that gains."""
    box = list(box)
    # Each round doubles the correct bits. The limit is for a coordinate that is exactly zero,
    # whose ball may shrink for ever.
    for _ in range(ctx.prec.bit_length() + _ROUNDS):
        operator = _Operator(equations, box)
        image = operator.moved(operator.offsets(box))
        if not _finite(image):
            break
        gains = [4 * new.rad() < old.rad() for new, old in zip(image, box, strict=True)]
        box = [new if gain else old for new, old, gain in zip(image, box, gains, strict=True)]
        if not any(gains) or all(z.rel_accuracy_bits() > ctx.prec - _SPARE_BITS for z in box):
            break
    return box


def newton_step(equations: Equations, point: Sequence[Ball]) -> list[Ball] | None:
    """The next approximation, which proves nothing; None where the Jacobian is singular."""
    operator = _Operator(equations, point)
    moved = operator.moved(operator.step.entries())
    return [z.mid() for z in moved] if _finite(moved) else None


def contains(outer: Sequence[Ball], inner: Sequence[Ball]) -> bool:
    return _finite(outer) and all(a.contains(b) for a, b in zip(outer, inner, strict=True))


def disjoint(first: Sequence[Ball], second: Sequence[Ball]) -> bool:
    return not all(a.overlaps(b) for a, b in zip(first, second, strict=True))


def _finite(box: Sequence[Ball]) -> bool:
    return all(z.is_finite() for z in box)


def _in_interior(image: Sequence[Ball], box: Sequence[Ball]) -> bool:
    pairs = zip(box, image, strict=True)
    return _finite(image) and _finite(box) and all(a.contains_interior(b) for a, b in pairs)
