"""Proved signs for verdicts, and estimates, which need no proof, for the figures beside them."""

from collections.abc import Callable, Sequence

from flint import arb

from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.real import Real
from algsynth.exact.sign import ball_sign

# An exact test over two dyads' algebraic numbers is dear, so balls get further than usual.
_PRECISIONS = (BASE_BITS, 512, 2048, 8192)
_NEGLIGIBLE = arb((1, -1100))

Sign = Callable[[Real], int]


def likely_sign(x: Real) -> int:
    """A sign that is not 0 is proved. A 0 is not: it serves for pictures, never for verdicts."""
    if x.rational is not None:
        return x.sign()
    return next(filter(None, (ball_sign(x.ball(bits)) for bits in _PRECISIONS)), 0)


def sign(x: Real) -> int:
    """Proved, or raises UndecidedError."""
    return likely_sign(x) or x.sign()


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


def rough_sqrt(x: Real) -> Real:
    """The square root of a number known not to be negative: for balls, not for exact tests."""
    return Real.node("rough_sqrt", (x,), _ball_root)


def estimate(x: Real) -> arb:
    """A midpoint as good as a float, at any exponent. Zero if balls cannot tell `x` from it."""
    for bits in _PRECISIONS:
        ball = x.ball(bits)
        if ball.rel_accuracy_bits() >= 56 or (ball.rad() < _NEGLIGIBLE and ball.contains(0)):
            break
    return arb(0) if ball.contains(0) else ball.mid()


def quotient(numerator: Real, denominator: Real) -> float:
    with precision(BASE_BITS):
        return float(estimate(numerator) / estimate(denominator))


def angle(y: Real, x: Real) -> float:
    """An estimate of the angle of (x, y), in (-pi, pi], whose digits are good however small."""
    with precision(BASE_BITS):
        return float(arb.atan2(estimate(y), estimate(x)))
