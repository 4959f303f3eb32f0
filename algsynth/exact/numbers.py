"""Numbers as people type them, to exact values and back."""

import operator
import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational
from numbers import Real as AnyReal
from typing import Any

from flint import arb, fmpq

from algsynth.errors import InputError, UndecidedError
from algsynth.exact import functions
from algsynth.exact.context import work_budget
from algsynth.exact.expression import DECIMAL, Expression, decimal_value, parse
from algsynth.exact.limits import MAX_DIGITS, MAX_EXPONENT, quoted
from algsynth.exact.real import Real

_SIGNED_DECIMAL = re.compile(rf"([-+]?)({DECIMAL})")
_MAX_BITS = 4 * (MAX_DIGITS + MAX_EXPONENT)
_LARGEST, _SMALLEST = arb((1, _MAX_BITS)), arb((1, -_MAX_BITS))
_TRIGONOMETRIC = ("sin", "cos", "tan")


def _bounded(x: Real) -> Real:
    if x.rational is not None:
        fits = x.rational.height_bits() <= _MAX_BITS
    else:
        size = x.ball().abs_upper()
        fits = size < _LARGEST and not size < _SMALLEST
    if not fits:
        raise ValueError("it is too large or too small")
    return x


def _power(base: Real, exponent: Real) -> Real:
    power = exponent.rational
    if power is None or power.q > 2:
        return functions.exp(_bounded(exponent * functions.log(base))) if base else base
    size = 1 if base.rational is None else base.rational.height_bits()
    if abs(power.p) > MAX_EXPONENT or size * abs(power.p) > 2 * _MAX_BITS:
        raise ValueError("the power is too large")
    return (base if power.q == 1 else functions.surd(base)) ** int(power.p)


def _tan(angle: Real) -> Real:
    cos, sin = functions.cos_sin(angle)
    return sin / cos


def _checked(function: Callable[..., Real]) -> Callable[..., Real]:
    return lambda *args: _bounded(function(*args))


_FUNCTIONS: dict[str, Callable[..., Real]] = {
    "sqrt": functions.surd,
    "exp": functions.exp,
    "log": functions.log,
    "sin": lambda angle: functions.cos_sin(angle)[1],
    "cos": lambda angle: functions.cos_sin(angle)[0],
    "tan": _tan,
}
_ARITHMETIC: dict[str, Callable[..., Real]] = {
    "number": Real,
    "neg": operator.neg,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": _power,
}
EXACT_OPS = {name: _checked(op) for name, op in (_ARITHMETIC | _FUNCTIONS).items()}
"""The arithmetic of Reals for `Expression.evaluate`; it refuses values past the limits."""


def read_number(value: Any) -> Real:
    """The number that was typed. Its `text` keeps the spelling, and so the printed digits."""
    if isinstance(value, Real):
        return value
    text = _spelling(value)
    if match := _SIGNED_DECIMAL.fullmatch(text):
        size = decimal_value(match[2])
        number = Real(-size if match[1] == "-" else size)
    else:
        number = _evaluate(text)
    number.text = text
    return number


def _spelling(value: Any) -> str:
    if isinstance(value, str):
        return value.strip()
    if type(value) is float:
        return repr(value)
    if isinstance(value, bool) or type(value).__name__ == "bool":
        raise InputError(f"expected a number, not {str(value).lower()}")
    if isinstance(value, Integral | Rational | fmpq):
        exact = fmpq(int(value.numerator), int(value.denominator))
        if exact.height_bits() > _MAX_BITS:
            raise InputError(f"a number has more than {MAX_DIGITS} digits")
        return str(exact)
    if isinstance(value, Decimal | AnyReal) or getattr(value, "is_number", False):
        return str(value)
    raise InputError(f"expected a number, not {'nothing' if value is None else quoted(value)}")


def _evaluate(text: str) -> Real:
    tree = parse(text, ("pi",), _FUNCTIONS)
    _require_radians(tree, text)
    try:
        with work_budget(4):
            value: Real = tree.evaluate({"pi": functions.PI}, EXACT_OPS)
    except ZeroDivisionError:
        raise InputError(f"cannot read {quoted(text)}: it divides by zero") from None
    except ValueError as error:
        raise InputError(f"cannot read {quoted(text)}: {error}") from None
    except UndecidedError:
        raise InputError(f"cannot read {quoted(text)}: a part of it is too near zero") from None
    # A node of its own, since shared constants such as pi must not take on this text.
    return Real.node("+", (value, Real(0))) if value.rational is None else Real(value.rational)


def _require_radians(tree: Expression, text: str) -> None:
    if tree.op in _TRIGONOMETRIC and "pi" not in tree.names():
        raise InputError(
            f"cannot read {quoted(text)}: write the angle with pi, as in {tree.op}(30*pi/180),"
            " so that its unit is clear"
        )
    for arg in tree.args:
        _require_radians(arg, text)


def holds_pi(number: Real) -> bool:
    return number.text is not None and ("pi" in number.text or "\u03c0" in number.text)


def write_number(number: Real) -> int | float | str:
    """A JSON value that reads back as the same number."""
    value = number.rational
    if value is None:
        if number.text is None:
            raise ValueError("a computed irrational number has no exact spelling")
        return number.text
    if holds_pi(number):
        return str(number.text)
    if value.q == 1 and abs(value.p) < 2**53:
        return int(value.p)
    if value.height_bits() < 900:
        exact = Fraction(int(value.p), int(value.q))
        if Fraction(repr(float(exact))) == exact:
            return float(exact)
    return number.text or str(value)
