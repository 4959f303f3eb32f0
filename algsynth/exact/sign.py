"""The one sign decision: balls first, then the exact zero test, then more precision."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from flint import arb, fmpq

from algsynth.errors import UndecidedError
from algsynth.exact.context import BASE_BITS, Meter, over_budget, precision, rising_precision
from algsynth.exact.real import NO_FORM, Real

# Balls are cheap next to the exact test, so they get this far first.
_BITS_BEFORE_EXACT_TEST = 1024
_FIRST_SHARE = 4
_WORK_TO_START = 50_000
_running: ContextVar[Meter | None] = ContextVar("meter", default=None)


def decide_sign(x: Real) -> int:
    with precision(BASE_BITS):
        if sign := plain_sign(x):
            return sign
        if x.rational is not None:
            return 0
        if x.op in ("*", "/"):
            return _sign_of_product(x)
        # A short exact test, then all the precision allowed, and only then a long exact test:
        # a number that is merely tiny should not pay for one.
        try:
            if _vanishes(x, _FIRST_SHARE):
                return _become_zero(x)
            may_be_zero = False
        except UndecidedError:
            may_be_zero = True
        for bits in rising_precision(_BITS_BEFORE_EXACT_TEST):
            if sign := ball_sign(x.ball(bits)):
                return sign
        if may_be_zero and _vanishes(x, 1):
            return _become_zero(x)
        raise over_budget("a quantity could not be told from zero")


def plain_sign(x: Real) -> int:
    """The sign that balls prove at little cost, or 0 if they prove none."""
    return ball_sign(x.ball(BASE_BITS)) or ball_sign(x.ball(_BITS_BEFORE_EXACT_TEST))


def ball_sign(ball: arb) -> int:
    """The sign that the ball proves, or 0 if it proves none."""
    return 1 if ball > 0 else -1 if ball < 0 else 0


def _sign_of_product(x: Real) -> int:
    left, right = x.args
    sign = left.sign()
    return (sign and sign * right.sign()) or _become_zero(x)


def _vanishes(x: Real, share: int) -> bool:
    """A test asks for further signs. They spend from its meter, so one budget bounds them all."""
    from algsynth.exact import algebraic, trigonometric

    meter = _running.get() or Meter(share)
    meter.spend(_WORK_TO_START)
    with sharing(meter):
        test = trigonometric.vanishes if x.outermost is None else algebraic.vanishes
        return test(x, meter)


@contextmanager
def sharing(meter: Meter) -> Iterator[None]:
    """Makes all the zero tests in the block spend from one meter."""
    token = _running.set(meter)
    try:
        yield
    finally:
        _running.reset(token)


def _become_zero(x: Real) -> int:
    """Remember a proved zero, so that whatever is built on it later simplifies."""
    if x.outermost is x:
        return 0  # other numbers still need this root's polynomial
    x.rational, x.op, x.args, x.data, x.outermost = fmpq(0), "rational", (), None, None
    x.cached_bits, x.cached_form = 0, NO_FORM
    return 0
