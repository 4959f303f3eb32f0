"""Exact real numbers, kept as expressions.

Only an interval proves that a number is not zero, and only an identity proves that it is.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, count

from algsynth.checker.arithmetic import intervals
from algsynth.checker.arithmetic.formal import E, Quotient, Sum
from algsynth.checker.arithmetic.intervals import Interval
from algsynth.checker.budget import most_bits, spend_on_narrowing
from algsynth.errors import UndecidedError

BASE_BITS = 192
_LONGEST_FRACTION = 50_000
_ARITHMETIC = ("+", "*", "negative", "inverse")
_serials = count()


class Number:
    """A `rational`, or `op` applied to `args`. `root` is the newest algebraic number within."""

    __slots__ = ("_bits", "_expansion", "_interval", "args", "op", "rational", "root", "serial")

    def __init__(self, op: str, *args: Number, rational: Fraction | None = None) -> None:
        self.op, self.args, self.rational = op, args, rational
        self.serial = next(_serials)
        self.root: Algebraic | None = None
        for arg in args if op in _ARITHMETIC else ():
            if arg.root is not None and (self.root is None or arg.root.serial > self.root.serial):
                self.root = arg.root
        self._bits = 0
        self._interval: Interval = intervals.ONE
        self._expansion: Quotient[Sum] | None = None

    def __add__(self, other: Number) -> Number:
        if self.rational == 0 or other.rational == 0:
            return other if self.rational == 0 else self
        if self.rational is not None and other.rational is not None and _short(self, other):
            return exact(self.rational + other.rational)
        return Number("+", self, other)

    def __mul__(self, other: Number) -> Number:
        if self.rational == 0 or other.rational == 1:
            return self
        if other.rational == 0 or self.rational == 1:
            return other
        if self.rational is not None and other.rational is not None and _short(self, other):
            return exact(self.rational * other.rational)
        return Number("*", self, other)

    def __neg__(self) -> Number:
        return Number("negative", self) if self.rational is None else exact(-self.rational)

    def __sub__(self, other: Number) -> Number:
        return ZERO if self is other else self + -other

    def __truediv__(self, other: Number) -> Number:
        return self * other.inverse()

    def inverse(self) -> Number:
        if not self:
            raise ZeroDivisionError("it divides by zero")
        return Number("inverse", self) if self.rational is None else exact(1 / self.rational)

    def __bool__(self) -> bool:
        return self.sign() != 0

    def __lt__(self, other: Number) -> bool:
        return (self - other).sign() < 0

    def interval(self, bits: int = BASE_BITS) -> Interval:
        for node in _unfinished(self, lambda node: node._bits >= bits):
            node._interval, node._bits = node._enclose(bits), bits
        return self._interval

    def _enclose(self, bits: int) -> Interval:
        if self.rational is not None:
            return intervals.between(self.rational, self.rational, bits)
        return intervals.OPERATIONS[self.op](bits, *(arg._interval for arg in self.args))

    def rough(self, digits: int = 6, bits: int = BASE_BITS) -> str:
        """The middle of its interval, in decimals."""
        return intervals.rough(self.interval(bits), digits)

    def plain_sign(self, bits: int = BASE_BITS) -> int:
        """The sign that one interval shows. 0 is no proof that the number is zero."""
        return intervals.sign(self.interval(bits))

    def paid_sign(self, bits: int) -> int:
        """The same within the budget, for a search through rising `precisions`."""
        spend_on_narrowing(len(_unfinished(self, lambda node: node._bits >= bits)), bits)
        return self.plain_sign(bits)

    def sign(self, bits: int = BASE_BITS) -> int:
        """The proved sign, trying `bits` first. Raises UndecidedError if there is no proof."""
        if self.rational is not None:
            return (self.rational > 0) - (self.rational < 0)
        found = self.plain_sign(bits) or self.plain_sign(bits + 512)
        if found:
            return found
        failure = UndecidedError("a quantity is too near zero, and no identity makes it zero")
        try:
            if self._vanishes():
                self.op, self.args, self.rational, self.root = "rational", (), Fraction(0), None
                self._bits, self._expansion = 0, None
                return 0
        except UndecidedError as error:
            failure = error
        for more in precisions(2 * bits + 1024):
            if found := self.paid_sign(more):
                return found
        raise failure

    def _vanishes(self) -> bool:
        if self.op in ("*", "negative", "atan"):
            return not all(self.args)
        if self.root is not None:
            return self.root.annuls(self)
        for node in _unfinished(self, lambda node: node._expansion is not None, _is_arithmetic):
            parts = [arg._expansion for arg in node.args if arg._expansion]
            node._expansion = _apply(node.op, parts, _UNIT) if _is_arithmetic(node) else _leaf(node)
        assert self._expansion is not None
        return self._expansion.numerator.cancels()

    def numerator(self, root: Number, variable: E, constant: Callable[[Number], E]) -> E:
        """This number's numerator in a ring where `variable` stands for `root`."""
        values = {root.serial: Quotient(variable)}
        for node in _unfinished(self, lambda n: n.serial in values, lambda n: n.root is root):
            if node.root is root:
                parts = [values[arg.serial] for arg in node.args]
                values[node.serial] = _apply(node.op, parts, constant(ONE))
            else:
                values[node.serial] = Quotient(constant(node))
        return values[self.serial].numerator


class Algebraic(Number):
    """A root of a polynomial whose coefficients are older numbers."""

    def __init__(self, op: str, *args: Number) -> None:
        super().__init__(op, *args)
        self.root = self

    def annuls(self, expression: Number) -> bool:
        """Whether an expression in this root, and in older numbers, is proved to be zero."""
        raise NotImplementedError


class Box(Number):
    """Some number between two bounds."""

    def __init__(self, low: Fraction, high: Fraction) -> None:
        super().__init__("box")
        self.low, self.high = low, high

    def _enclose(self, bits: int) -> Interval:
        return intervals.between(self.low, self.high, bits)


def exact(value: int | Fraction) -> Number:
    return Number("rational", rational=value if isinstance(value, Fraction) else Fraction(value))


ZERO, ONE, TWO, HALF = exact(0), exact(1), exact(2), exact(Fraction(1, 2))
PI = Number("pi")
_UNIT = Sum.term(Fraction(1))


def height(value: Fraction) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def precisions(bits: int = BASE_BITS) -> Iterator[int]:
    while bits < most_bits.get():
        yield bits
        bits *= 4
    yield most_bits.get()


def dot(first: Iterable[Number], second: Iterable[Number]) -> Number:
    return sum((a * b for a, b in zip(first, second, strict=True)), ZERO)


def first_nonzero(values: Sequence[Number]) -> int | None:
    """An index. It does not stop to prove one value zero when another plainly is not."""
    plain = (n for n, v in enumerate(values) if v.rational or v.plain_sign())
    return next(chain(plain, (n for n, v in enumerate(values) if v)), None)


def any_nonzero(values: Sequence[Number]) -> bool:
    return first_nonzero(values) is not None


def _short(*numbers: Number) -> bool:
    return all(x.rational is not None and height(x.rational) < _LONGEST_FRACTION for x in numbers)


def _is_arithmetic(node: Number) -> bool:
    return node.op in _ARITHMETIC


def _unfinished(
    number: Number, done: Callable[[Number], bool], enter: Callable[[Number], bool] = lambda _: True
) -> list[Number]:
    """The parts of `number` that are not done, each after its own parts."""
    found: dict[int, Number] = {}
    stack = [number]
    while stack:
        node = stack.pop()
        if node.serial not in found and not done(node):
            found[node.serial] = node
            stack += node.args if enter(node) else ()
    return [found[serial] for serial in sorted(found)]


def _apply(op: str, parts: Sequence[Quotient[E]], one: E) -> Quotient[E]:
    if op in ("negative", "inverse"):
        return -parts[0] if op == "negative" else parts[0].inverse(one)
    return parts[0] + parts[1] if op == "+" else parts[0] * parts[1]


def _leaf(node: Number) -> Quotient[Sum]:
    """Cosines and sines become exponentials, and any other irrational a symbol."""
    if node.rational is not None:
        return Quotient(Sum.term(node.rational))
    if node.op not in ("cos", "sin"):
        return Quotient(Sum.term(Fraction(1), symbols=((node.serial, 1),)))
    half_turns, radians, others = angle_parts(node.args[0])
    half_turns -= Fraction(node.op == "sin", 2)
    forward, back = (
        Sum.term(Fraction(1, 2), s * half_turns, s * radians, tuple((-n, s) for n in others))
        for s in (1, -1)
    )
    return Quotient(forward + back)


def angle_parts(angle: Number) -> tuple[Fraction, Fraction, list[int]]:
    """Rationals with `angle = a*pi + b`; failing that, zeros and a name for the whole angle."""
    zero = Fraction(0)
    parts: dict[int, tuple[Fraction, Fraction]] = {PI.serial: (Fraction(1), zero)}
    for node in _unfinished(angle, lambda node: node is PI):
        known = [parts[arg.serial] for arg in node.args]
        if node.rational is not None:
            parts[node.serial] = zero, node.rational
        elif node.op == "negative":
            parts[node.serial] = -known[0][0], -known[0][1]
        elif node.op == "+":
            parts[node.serial] = known[0][0] + known[1][0], known[0][1] + known[1][1]
        elif node.op == "*" and not known[0][0] * known[1][0]:
            (a, b), (c, d) = known
            parts[node.serial] = a * d + b * c, b * d
        else:
            return zero, zero, [angle.serial]
    return *parts[angle.serial], []


def cos_sin(angle: Number) -> tuple[Number, Number]:
    """Of an angle in radians."""
    half_turns, radians, others = angle_parts(angle)
    if not radians and not others and half_turns.denominator <= 2:
        quarter = int(2 * half_turns)
        return exact((1, 0, -1, 0)[quarter % 4]), exact((0, 1, 0, -1)[quarter % 4])
    return Number("cos", angle), Number("sin", angle)
