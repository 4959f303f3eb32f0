"""Real numbers held exactly, as the expressions that define them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import count

from flint import arb, fmpq, fmpz

from algsynth.aliases import Scalar
from algsynth.exact.context import BASE_BITS, FLOAT_BITS, precision

_tower_levels = count()
OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
NO_FORM = (None, None)

Evaluator = Callable[..., arb]
"""From the balls of a node's arguments to its own."""


class Real:
    """An exact real number. Arithmetic is lazy; comparisons are proved or raise UndecidedError.

    A rational is folded at once and has `rational` set. Anything else is a node `op(*args)`, whose
    `data` evaluates it unless it is arithmetic. `outermost` is the youngest algebraic number (a
    polynomial's root, or the square root of an irrational) on which the value depends.
    Floats are refused as operands, so that no rounding slips into a proof. An operand with the
    attribute `takes_reals`, such as a polynomial, is left to form the sum or product itself.
    """

    __slots__ = (
        "args",
        "cached_ball",
        "cached_bits",
        "cached_form",
        "data",
        "op",
        "outermost",
        "rational",
        "text",
        "tower_level",
    )

    op: str
    args: tuple[Real, ...]
    data: Evaluator | None
    rational: fmpq | None
    outermost: Real | None
    tower_level: int
    text: str | None
    cached_ball: arb
    cached_bits: int
    cached_form: tuple[object, Scalar]
    """The last `expansion.Walk` that passed, and its value here."""

    def __init__(self, value: int | fmpz | fmpq | Fraction = 0) -> None:
        # The test for a Fraction, an abstract class's child, is the slow one.
        if not isinstance(value, fmpq):
            if isinstance(value, int) or not isinstance(value, Fraction):
                value = fmpq(value)
            else:
                value = fmpq(value.numerator, value.denominator)
        self.rational = value
        self.op = "rational"
        self.args = ()
        self.data = self.outermost = self.text = None
        self.cached_form = NO_FORM
        self.cached_bits = 0

    @staticmethod
    def node(
        op: str, args: tuple[Real, ...], data: Evaluator | None = None, *, algebraic: bool = False
    ) -> Real:
        """A number whose ball is `data(*balls of args)`, or else the arithmetic `op` of them."""
        new = Real.__new__(Real)
        new.op, new.args, new.data = op, args, data
        new.rational = new.text = None
        new.cached_form = NO_FORM
        new.cached_bits = 0
        new.outermost = None
        if algebraic:
            new.outermost, new.tower_level = new, next(_tower_levels)
        elif data is None:
            left, right = args[0].outermost, args[1].outermost
            younger = right is not None and (left is None or right.tower_level > left.tower_level)
            new.outermost = right if younger else left
        return new

    def ball(self, bits: int = BASE_BITS) -> arb:
        """An enclosure computed at `bits` of precision or more. It may be wide, or NaN."""
        return self.cached_ball if self.cached_bits >= bits else balls([self], bits)[0]

    def sign(self) -> int:
        """-1, 0 or 1, proved."""
        if self.rational is not None:
            return (self.rational > 0) - (self.rational < 0)
        from algsynth.exact.sign import decide_sign

        return decide_sign(self)

    def __add__(self, other: Real | int) -> Real:
        if not isinstance(other, Real):
            if hasattr(other, "takes_reals"):
                return NotImplemented
            other = Real(other)
        a, b = self.rational, other.rational
        if a is not None:
            if b is not None:
                return Real(a + b)
            if not a:
                return other
        elif b is not None and not b:
            return self
        return Real.node("+", (self, other))

    def __sub__(self, other: Real | int) -> Real:
        if not isinstance(other, Real):
            if hasattr(other, "takes_reals"):
                return NotImplemented
            other = Real(other)
        a, b = self.rational, other.rational
        if b is not None:
            if a is not None:
                return Real(a - b)
            if not b:
                return self
        return ZERO if other is self else Real.node("-", (self, other))

    def __mul__(self, other: Real | int) -> Real:
        if not isinstance(other, Real):
            if hasattr(other, "takes_reals"):
                return NotImplemented
            other = Real(other)
        a, b = self.rational, other.rational
        if a is not None:
            if b is not None:
                return Real(a * b)
            if not a:
                return ZERO
            if a == 1:
                return other
        elif b is not None:
            if not b:
                return ZERO
            if b == 1:
                return self
        return Real.node("*", (self, other))

    def __truediv__(self, other: Real | int) -> Real:
        other = as_real(other)
        if other.sign() == 0:
            raise ZeroDivisionError("division by an exact zero")
        if other.rational is not None:
            return self * Real(1 / other.rational)
        if self.rational is not None and not self.rational:
            return ZERO
        return ONE if other is self else Real.node("/", (self, other))

    def __pow__(self, exponent: int) -> Real:
        if exponent < 0:
            return 1 / self**-exponent
        if exponent == 0:
            return ONE
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __radd__(self, other: int) -> Real:
        return self + other

    def __rsub__(self, other: int) -> Real:
        return as_real(other) - self

    def __rmul__(self, other: int) -> Real:
        return self * other

    def __rtruediv__(self, other: int) -> Real:
        return as_real(other) / self

    def __neg__(self) -> Real:
        return ZERO - self

    def __abs__(self) -> Real:
        return -self if self.sign() < 0 else self

    def __bool__(self) -> bool:
        return self.sign() != 0

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Real | int | Fraction | fmpq):
            return NotImplemented
        return (self - as_real(other)).sign() == 0

    __hash__ = None  # type: ignore[assignment]

    def __lt__(self, other: Real | int) -> bool:
        return (self - other).sign() < 0

    def __le__(self, other: Real | int) -> bool:
        return (self - other).sign() <= 0

    def __gt__(self, other: Real | int) -> bool:
        return (self - other).sign() > 0

    def __ge__(self, other: Real | int) -> bool:
        return (self - other).sign() >= 0

    def __float__(self) -> float:
        ball = self.ball()
        if ball.rel_accuracy_bits() >= FLOAT_BITS:
            return float(ball)
        from algsynth.exact.rounding import accurate_ball

        return float(accurate_ball(self))

    def __repr__(self) -> str:
        if self.text or self.rational is not None:
            return f"Real({self.text or self.rational})"
        return f"Real({self.ball().str(15)})"

    def __reduce__(self) -> tuple[object, ...]:
        # Balls do not pickle, and a copy's algebraic numbers need levels in their new process.
        with precision(BASE_BITS):
            state = (None, {"text": self.text})
            if self.rational is not None:
                return Real, (self.rational,), state
            return _rebuild, (self.op, self.args, self.data, self.outermost is self), state


def balls(numbers: Sequence[Real], bits: int) -> list[arb]:
    """The `ball` of each number."""
    with precision(bits):
        pending = [number for number in numbers if number.cached_bits < bits]
        while pending:
            node = pending[-1]
            if node.cached_bits < bits:
                if node.rational is not None:
                    node.cached_ball = arb(node.rational)
                elif not node.args and node.data:
                    node.cached_ball = node.data()
                else:
                    stale = [arg for arg in node.args if arg.cached_bits < bits]
                    if stale:
                        pending += stale
                        continue
                    evaluate = node.data or OPERATIONS[node.op]
                    node.cached_ball = evaluate(*[arg.cached_ball for arg in node.args])
                node.cached_bits = bits
            pending.pop()
        return [number.cached_ball for number in numbers]


def _rebuild(op: str, args: tuple[Real, ...], data: Evaluator | None, algebraic: bool) -> Real:
    return Real.node(op, args, data, algebraic=algebraic)


def as_real(value: Real | int | fmpq | Fraction) -> Real:
    return value if isinstance(value, Real) else Real(value)


ZERO = Real(0)
ONE = Real(1)
