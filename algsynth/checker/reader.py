"""Reads a saved task's tables and numbers."""

from collections.abc import Callable, Collection, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Self, TypeVar

from algsynth.checker.arithmetic import intervals
from algsynth.checker.arithmetic.number import ONE, PI, ZERO, Number, cos_sin, exact, height
from algsynth.checker.arithmetic.roots import sqrt
from algsynth.checker.arithmetic.vectors import Point, rotation_of
from algsynth.checker.shown import is_list, shown
from algsynth.checker.syntax import Tree, parse, tokens_of
from algsynth.errors import InputError

T = TypeVar("T")

COMMON_KEYS = ("kind", "title", "source", "length_unit", "angle_unit")
LIMIT_KEYS = (
    *("proposals", "fixed_region", "moving_region", "max_link_ratio", "min_transmission_angle"),
    *("full_turn", "linkage_type", "link_lengths", "within"),
)
"""They steer a search, and have no bearing on which solutions a task has."""

DEGREE = PI / exact(180)
_E = Number("exp", ONE)
_DEFINITIONS = {
    "tan": "sin(x)/cos(x)",
    "acos": "pi/2 - asin(x)",
    "asin": "2*atan(x/(1 + sqrt(1 - x*x)))",
    "ln": "log(x)",
    "log10": "log(x)/log(10)",
    "log2": "log(x)/log(2)",
    "sinh": "(exp(x) - 1/exp(x))/2",
    "cosh": "(exp(x) + 1/exp(x))/2",
    "tanh": "sinh(x)/cosh(x)",
    "asinh": "log(x + sqrt(x*x + 1))",
    "acosh": "log(x + sqrt(x*x - 1))",
    "atanh": "log((1 + x)/(1 - x))/2",
}
_MOST_CHARACTERS, _MOST_TOKENS, _MOST_BITS, _LARGEST_POWER = 6000, 400, 20_000, 1000


class Table:
    """A table of a task. A key outside `known` is refused, for it might change the meaning."""

    def __init__(self, table: object, known: Collection[str] | None = None) -> None:
        if not isinstance(table, Mapping):
            raise InputError(f"expected a table, not {shown(table)}")
        for key in table:
            if known is not None and key not in known:
                raise InputError(f"unknown key {shown(key)}")
        self.table = table

    def __contains__(self, key: str) -> bool:
        return key in self.table

    def read(self, key: str, reader: Callable[[object], T]) -> T:
        if key not in self.table:
            raise InputError(f"'{key}' is missing")
        try:
            return reader(self.table[key])
        except InputError as error:
            raise error.within(key) from None

    def choice(self, key: str, options: Collection[str], default: str | None = None) -> str:
        value = self.table.get(key, default)
        if not isinstance(value, str) or value not in options:
            raise InputError(f"{key}: expected one of {', '.join(options)}, not {shown(value)}")
        return value

    def each(self, key: str, reader: Callable[[object], T], size: int | None = None) -> list[T]:
        """A list of `size` entries; without `size`, of any number, and it may be absent."""
        return read_list(key, self.table.get(key, []), reader, size)


def read_list(
    name: str, entries: object, reader: Callable[[object], T], size: int | None = None
) -> list[T]:
    if not is_list(entries) or size not in (None, len(entries)):
        raise InputError(f"{name}: expected a list{f' of {size}' if size else ''}")
    found: list[T] = []
    try:
        found.extend(map(reader, entries))
    except InputError as error:
        raise error.within(f"{name}, entry {len(found) + 1}") from None
    return found


class Reader:
    """Reads one task. Equal parts of expressions become one object, so that they can cancel."""

    def __init__(self, angle_unit: str) -> None:
        self.unit = DEGREE if angle_unit == "deg" else ONE
        self.apply: Callable[..., Number] = cache(_apply)
        self.rational = cache(exact)

    @classmethod
    def of(cls, task: Table) -> Self:
        return cls(task.choice("angle_unit", ("deg", "rad"), "deg"))

    def number(self, value: object, x: Number | None = None) -> Number:
        """A number; or, given `x`, the value there of a formula."""
        if isinstance(value, bool) or not isinstance(value, int | float | Decimal | Fraction | str):
            raise InputError(f"expected a number, not {shown(value)}")
        try:
            text = str(Decimal(value) if isinstance(value, int) else value)
            names = {"pi": PI} | ({} if x is None else {"x": x, "e": _E})
            return self._value(_tree(text, names), names)
        except (ValueError, ZeroDivisionError) as error:
            raise InputError(f"cannot read {shown(value)}: {error}") from None
        except (RecursionError, MemoryError):
            raise InputError(f"cannot read {shown(value)}: it is not well formed") from None

    def point(self, value: object) -> Point:
        x, y = read_list("point", value, self.number, 2)
        return x, y

    def angle(self, value: object) -> Number:
        """In radians. It is so already if it holds pi outside the argument of every function."""
        number = self.number(value)
        return self.apply("Mult", number, ONE if holds_pi(value) else self.unit)

    def rotation(self, value: object) -> Point:
        return cos_sin(self.angle(value))

    def tan_half(self, value: object) -> Point:
        return rotation_of(self.number(value))

    def _value(self, tree: Tree, names: Mapping[str, Number]) -> Number:
        if tree.op == "number":
            return self.rational(tree.value)
        if tree.op == "name":
            return names[tree.name]
        if tree.op == "Sum":
            total = self._value(tree.parts[0], names)
            for term in tree.parts[1:]:  # a difference of equal parts is plainly zero
                op, part = ("Sub", term.parts[0]) if term.op == "Negative" else ("Add", term)
                total = self.apply(op, total, self._value(part, names))
            return total
        operands = [self._value(part, names) for part in tree.parts]
        if tree.op in _DEFINITIONS:
            own = {"pi": PI, "x": operands[0]}
            return self._value(_tree(_DEFINITIONS[tree.op], own), own)
        return self.apply(tree.op, *operands)


def _tree(text: str, names: Collection[str]) -> Tree:
    tokens = tokens_of(text[: _MOST_CHARACTERS + 1])
    if len(text) > _MOST_CHARACTERS or len(tokens) > _MOST_TOKENS:
        raise ValueError("it is too long")
    return parse(tokens, names, _FUNCTION_NAMES)


def holds_pi(value: object) -> bool:
    """Whether a number that has been read holds pi outside the argument of every function."""

    def holds(tree: Tree) -> bool:
        return tree.name == "pi" or (tree.op not in _FUNCTION_NAMES and any(map(holds, tree.parts)))

    return isinstance(value, str) and holds(_tree(value, ["pi"]))


def absolute(x: Number) -> Number:
    return -x if x < ZERO else x


def _exp(x: Number) -> Number:
    size = intervals.magnitude(x.interval())
    if size is None or size > 14:
        raise ValueError("it is too large or too small")
    return Number("exp", x) if x else ONE


def _log(x: Number) -> Number:
    if x.sign() <= 0:
        raise ValueError("it takes the logarithm of a number that is not positive")
    return ZERO if x.rational == 1 else Number("log", x)


def _rational_root(base: Number, degree: int) -> Number | None:
    """No identity sees that exp(log(8)/3) is 2."""
    if base.rational is None or base.rational < 0 or degree > height(base.rational):
        return None
    parts = []
    for whole in base.rational.as_integer_ratio():
        root = 1 << -(-whole.bit_length() // degree)
        while (lower := ((degree - 1) * root + whole // root ** (degree - 1)) // degree) < root:
            root = lower
        parts.append(root)
    return exact(Fraction(*parts)) if Fraction(*parts) ** degree == base.rational else None


def _power(base: Number, exponent: Number) -> Number:
    power = exponent.rational
    if power is None or power.denominator > 2:
        if not base:
            return base if exponent.sign() > 0 else base.inverse() if exponent else ONE
        if power is None or (root := _rational_root(base, power.denominator)) is None:
            return _exp(exponent * _log(base))
        base, power = root, Fraction(power.numerator)
    size = 1 if base.rational is None else height(base.rational)
    if abs(power.numerator) > _LARGEST_POWER or size * abs(power.numerator) > 2 * _MOST_BITS:
        raise ValueError("the power is too large")
    factor, total = base if power.denominator == 1 else sqrt(base), ONE
    for digit in f"{abs(power.numerator):b}":
        total = total * total * (factor if digit == "1" else ONE)
    return total.inverse() if power < 0 else total


_FUNCTIONS: dict[str, Callable[[Number], Number]] = {
    "sqrt": sqrt,
    "exp": _exp,
    "log": _log,
    "cos": lambda x: cos_sin(x)[0],
    "sin": lambda x: cos_sin(x)[1],
    "atan": lambda x: Number("atan", x) if x else x,
    "abs": absolute,
}
_FUNCTION_NAMES = {*_FUNCTIONS, *_DEFINITIONS}
_OPERATIONS: dict[str, Callable[..., Number]] = _FUNCTIONS | {
    "Negative": Number.__neg__,
    "Add": Number.__add__,
    "Sub": Number.__sub__,
    "Mult": Number.__mul__,
    "Div": Number.__truediv__,
    "Pow": _power,
}


def _apply(name: str, *operands: Number) -> Number:
    value = _OPERATIONS[name](*operands)
    if value.rational is not None:
        size = height(value.rational)
    else:
        size = abs(intervals.magnitude(value.interval()) or 0)
    if size > _MOST_BITS:
        raise ValueError("it is too large or too small")
    return value
