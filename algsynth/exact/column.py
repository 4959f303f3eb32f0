"""A column of balls with the arithmetic of one, so that a formula runs on many values at once."""

from __future__ import annotations

import operator
from collections.abc import Callable
from itertools import repeat

from flint import arb


def _elementwise(
    operation: Callable[..., arb], *, swapped: bool = False
) -> Callable[[BallColumn, BallColumn | arb | int], BallColumn]:
    def apply(own: BallColumn, other: BallColumn | arb | int) -> BallColumn:
        others = other.balls if isinstance(other, BallColumn) else repeat(other)
        operands = (others, own.balls) if swapped else (own.balls, others)
        return BallColumn(list(map(operation, *operands)))

    return apply


class BallColumn:
    """Like any ball arithmetic, it must be used inside `with precision(bits)`."""

    def __init__(self, balls: list[arb]) -> None:
        self.balls = balls

    __add__ = __radd__ = _elementwise(operator.add)
    __mul__ = __rmul__ = _elementwise(operator.mul)
    __sub__, __rsub__ = _elementwise(operator.sub), _elementwise(operator.sub, swapped=True)
    __truediv__ = _elementwise(operator.truediv)

    def __neg__(self) -> BallColumn:
        return BallColumn(list(map(operator.neg, self.balls)))
