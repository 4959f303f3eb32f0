"""Reads a saved task's numbers. Text is parsed into a tree, and is never run."""

import ast
import re
from collections.abc import Callable, Collection, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import Any, TypeVar

from algsynth.checker.arithmetic import intervals
from algsynth.checker.arithmetic.number import ONE, PI, TWO, ZERO, Number, cos_sin, exact, height
from algsynth.checker.arithmetic.roots import sqrt
from algsynth.checker.shown import is_list, shown
from algsynth.errors import InputError

T = TypeVar("T")
Point = tuple[Number, Number]

DEGREE = PI / exact(180)
NUMERAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,12})?"
_TOKEN = re.compile(rf"{NUMERAL}|[a-z][a-z0-9]*|\*\*|\S")
_TYPESET = str.maketrans(
    "\u2212\u2013\u2010\u2011\u2012\xd7\xb7\u22c5\u2044", "-----***/", "\ufeff\u200b"
) | {0xFEE0 + code: code for code in range(33, 127)}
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

    def __init__(self, table: Any, known: Collection[str]) -> None:
        if not isinstance(table, Mapping):
            raise InputError(f"expected a table, not {shown(table)}")
        for key in table:
            if key not in known:
                raise InputError(f"unknown key {shown(key)}")
        self.table = table

    def __contains__(self, key: str) -> bool:
        return key in self.table

    def read(self, key: str, reader: Callable[[Any], T]) -> T:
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

    def each(self, key: str, reader: Callable[[Any], T], size: int | None = None) -> list[T]:
        """A list of `size` entries; without `size`, of any number, and it may be absent."""
        entries = self.table.get(key, [])
        if not is_list(entries) or size not in (None, len(entries)):
            raise InputError(f"{key}: expected a list{f' of {size}' if size else ''}")
        found: list[T] = []
        try:
            found.extend(map(reader, entries))
        except InputError as error:
            raise error.within(f"{key}, entry {len(found) + 1}") from None
        return found


class Reader:
    """Reads one task. Equal parts of expressions become one object, so that they can cancel."""

    def __init__(self, angle_unit: str) -> None:
        self.unit = DEGREE if angle_unit == "deg" else ONE
        self.apply: Callable[..., Number] = cache(_apply)
        self.rational = cache(exact)

    def number(self, value: Any, x: Number | None = None) -> Number:
        """A number; or, given `x`, the value there of a formula."""
        if isinstance(value, bool) or not isinstance(value, int | float | Decimal | Fraction | str):
            raise InputError(f"expected a number, not {shown(value)}")
        try:
            text = str(Decimal(value) if isinstance(value, int) else value)
            return self._parse(text, {"pi": PI} | ({} if x is None else {"x": x, "e": _E}))
        except (ValueError, ZeroDivisionError) as error:
            raise InputError(f"cannot read {shown(value)}: {error}") from None
        except (SyntaxError, RecursionError, MemoryError):
            raise InputError(f"cannot read {shown(value)}: it is not well formed") from None

    def angle(self, value: Any) -> Number:
        """In radians. It is so already if it holds pi outside the argument of every function."""
        number = self.number(value)
        return self.apply("Mult", number, ONE if holds_pi(value) else self.unit)

    def rotation(self, value: Any) -> Point:
        return cos_sin(self.angle(value))

    def tan_half(self, value: Any) -> Point:
        t = self.number(value)
        scale = (ONE + t * t).inverse()
        return (ONE - t * t) * scale, TWO * t * scale

    def _parse(self, text: str, names: dict[str, Number]) -> Number:
        tokens = _TOKEN.findall(plain_text(text[: _MOST_CHARACTERS + 1]))
        if len(text) > _MOST_CHARACTERS or len(tokens) > _MOST_TOKENS:
            raise ValueError("it is too long")
        for n, token in enumerate(tokens):
            if re.fullmatch(NUMERAL, token):
                tokens[n] = f"_{n}"
                names[tokens[n]] = self.rational(decimal_value(token))
            elif token not in (*names, *_FUNCTIONS, *_DEFINITIONS, *"+-*/()", "**"):
                raise ValueError(f"unexpected {shown(token)}")
        return self._value(ast.parse(" ".join(tokens), mode="eval").body, names)

    def _value(self, node: ast.expr, names: Mapping[str, Number]) -> Number:
        match node:
            case ast.Name(id=name) if name in names:
                return names[name]
            case ast.UnaryOp(op=op, operand=operand):
                return self.apply(type(op).__name__, self._value(operand, names))
            case ast.BinOp(left=left, op=op, right=right):
                operands = self._value(left, names), self._value(right, names)
                return self.apply(type(op).__name__, *operands)
            case ast.Call(func=ast.Name(id=name), args=[arg], keywords=[]) if name in _FUNCTIONS:
                return self.apply(name, self._value(arg, names))
            case ast.Call(func=ast.Name(id=name), args=[arg]) if name in _DEFINITIONS:
                return self._parse(_DEFINITIONS[name], {"pi": PI, "x": self._value(arg, names)})
        raise SyntaxError


def plain_text(text: str) -> str:
    """Typeset signs as the keyboard has them."""
    text = re.sub("(?<![/^0-9.])([0-9.]++)\u03c0", r"\1*pi", text)
    text = re.sub("\u221a([0-9.]+)", r"sqrt(\1)", text).translate(_TYPESET)
    return text.replace("\u221a", "sqrt").replace("\u03c0", "pi").replace("^", "**")


def holds_pi(value: Any) -> bool:
    tokens = _TOKEN.findall(plain_text(value)) if isinstance(value, str) else []
    calls: list[bool] = []  # for each open bracket, whether a function's name is before it
    for before, token in pairwise(["", *tokens]):
        if token == "(":
            calls.append(before[:1].isalpha())
        elif token == ")":
            calls.pop()
        elif token == "pi" and not any(calls):
            return True
    return False


def absolute(x: Number) -> Number:
    return -x if x < ZERO else x


def decimal_value(numeral: str) -> Fraction:
    value = Decimal(numeral)
    if abs(value.adjusted()) > _MOST_CHARACTERS:
        raise ValueError("it is too large or too small")
    return Fraction(value)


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
_OPERATIONS: dict[str, Callable[..., Number]] = _FUNCTIONS | {
    "UAdd": lambda x: x,
    "USub": Number.__neg__,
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
