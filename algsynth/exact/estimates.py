"""Proved signs for verdicts, and estimates, which need no proof, for the figures beside them.

Each function takes exact numbers, or else balls inside `with precision(bits)`. A ball cannot be
narrowed, so one that is too wide for the answer raises UndecidedError.
"""

from collections.abc import Callable, Sequence
from typing import TypeVar

from flint import arb, fmpq

from algsynth.errors import UndecidedError
from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.real import Real
from algsynth.exact.rounding import FLOAT_RANGE, NEGLIGIBLE, dyadic
from algsynth.exact.sign import ball_sign

# An exact test over two dyads' algebraic numbers is dear, so balls get further than usual.
_PRECISIONS = (BASE_BITS, 512, 2048, 8192)
_GOOD_BITS = 56
_TOO_WIDE = "a ball is too wide"

Number = TypeVar("Number", Real, arb)
Sign = Callable[[Real], int]


def likely_sign(x: Real | arb) -> int:
    """A sign that is not 0 is proved. A 0 is not: it serves for pictures, never for verdicts."""
    if isinstance(x, arb):
        return ball_sign(x)
    if x.rational is not None:
        return x.sign()
    return next(filter(None, (ball_sign(x.ball(bits)) for bits in _PRECISIONS)), 0)


def sign(x: Real | arb) -> int:
    """Proved, or raises UndecidedError."""
    if found := likely_sign(x):
        return found
    if isinstance(x, arb):
        raise UndecidedError(_TOO_WIDE)
    return x.sign()


def vanish(values: Sequence[Real], sign: Sign = sign) -> bool:
    """Whether all are zero. If balls show that one is not, none needs an exact test."""
    return not any(map(likely_sign, values)) and not any(map(sign, values))


def sign_of_roots(first: Real, second: Real, rest: Real, sign: Sign = sign) -> int:
    """The sign of `sqrt(first) - sqrt(second) + rest`. No root enters an exact test."""
    if found := likely_sign(rough_sqrt(first) - rough_sqrt(second) + rest):
        return found
    of_roots, of_rest = sign(first - second), sign(rest)
    if of_roots * of_rest >= 0:
        return of_roots or of_rest
    excess = first + second - rest * rest
    return of_roots * (-1 if sign(excess) < 0 else sign(excess * excess - 4 * first * second))


def _ball_root(ball: arb) -> arb:
    return ball.nonnegative_part().sqrt()


def rough_sqrt(x: Number) -> Number:
    """The square root of a number known not to be negative: for balls, not for exact tests."""
    return _ball_root(x) if isinstance(x, arb) else Real.node("rough_sqrt", (x,), _ball_root)


def estimate(x: Real | arb) -> arb:
    """A midpoint as good as a float, at any exponent. Zero if balls cannot tell `x` from it."""
    if isinstance(x, arb):
        if x.rel_accuracy_bits() < _GOOD_BITS:
            raise UndecidedError(_TOO_WIDE)
        return x.mid()
    for bits in _PRECISIONS:
        ball = x.ball(bits)
        if ball.rel_accuracy_bits() >= _GOOD_BITS or (ball.rad() < NEGLIGIBLE and ball.contains(0)):
            break
    return arb(0) if ball.contains(0) else ball.mid()


def nearby(x: Real) -> fmpq:
    """A rational next to `x`, for scales and starting points."""
    return x.rational if x.rational is not None else dyadic(estimate(x))


def rough(x: Real) -> float:
    """A float for steering, ranking and display. It is never undecided, and never overflows."""
    return finite(estimate(x))


def finite(ball: arb) -> float:
    """The midpoint, held within the range of floats. Zero if the ball holds zero."""
    largest = FLOAT_RANGE[1]
    return 0.0 if ball.contains(0) else max(-largest, min(float(ball), largest))


def quotient(numerator: Real, denominator: Real) -> float:
    with precision(BASE_BITS):
        return float(estimate(numerator) / estimate(denominator))


def angle(y: Real, x: Real) -> float:
    """An estimate of the angle of (x, y), in (-pi, pi], whose digits are good however small."""
    with precision(BASE_BITS):
        return float(arb.atan2(estimate(y), estimate(x)))
