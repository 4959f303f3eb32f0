"""Numbers as people type them, to exact values and back."""

import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

from flint import arb, fmpq

from algsynth.errors import InputError, UndecidedError
from algsynth.exact import functions
from algsynth.exact.context import work_budget
from algsynth.exact.expression import (
    DECIMAL,
    FUNCTIONS,
    OPERATORS,
    TRIGONOMETRIC,
    Expression,
    decimal_value,
    parse,
)
from algsynth.exact.limits import MAX_BITS, MAX_EXPONENT, quoted
from algsynth.exact.real import Real
from algsynth.exact.rounding import fraction
from algsynth.exact.spelling import spelling

_SIGNED_DECIMAL = re.compile(rf"[-+]?{DECIMAL}")
_SHORT_DECIMAL = re.compile(r"(-?[0-9]{1,30})(?:\.([0-9]{1,30}))?").fullmatch
_BUILT_IN = (float, Decimal, str)
_DATE = re.compile(r"[0-9]{4}([-/.])[0-9]{1,2}\1[0-9]{1,2}\b.*|(?:[0-9]{1,2}[-/.]){2}[0-9]{2,4}")
_LARGEST, _SMALLEST = arb((1, MAX_BITS)), arb((1, -MAX_BITS))


def _bounded(x: Real) -> Real:
    if x.rational is not None:
        fits = x.rational.height_bits() <= MAX_BITS
    else:
        size = x.ball().abs_upper()
        fits = size < _LARGEST and not size < _SMALLEST
    if not fits:
        raise ValueError("it is too large or too small")
    return x


def _power(base: Real, exponent: Real) -> Real:
    power = exponent.rational
    if power is not None and power.q > 2 and (root := _rational_root(base, int(power.q))):
        base, power = root, fmpq(power.p)
    if power is None or power.q > 2:
        if base:
            return functions.exp(_bounded(exponent * functions.log(base)))
        if exponent < 0:
            raise ZeroDivisionError
        return base if exponent else Real(1)
    size = 1 if base.rational is None else base.rational.height_bits()
    if abs(power.p) > MAX_EXPONENT or size * abs(power.p) > 2 * MAX_BITS:
        raise ValueError("the power is too large")
    return (base if power.q == 1 else functions.surd(base)) ** int(power.p)


def _rational_root(base: Real, degree: int) -> Real | None:
    """8^(1/3) must be 2 itself: no zero test sees through exp and log."""
    value = base.rational
    if value is None or value <= 0 or degree > MAX_BITS:
        return None
    root = fmpq(value.p.root(degree), value.q.root(degree))
    return Real(root) if root**degree == value else None


def _tan(angle: Real) -> Real:
    cos, sin = functions.cos_sin(angle)
    return sin / cos


def _checked(function: Callable[..., Real]) -> Callable[..., Real]:
    return lambda *args: _bounded(function(*args))


_OPS: dict[str, Callable[..., Real]] = {
    **OPERATORS,
    "number": Real,
    "**": _power,
    "sqrt": functions.surd,
    "exp": functions.exp,
    "log": functions.log,
    "sin": lambda angle: functions.cos_sin(angle)[1],
    "cos": lambda angle: functions.cos_sin(angle)[0],
    "tan": _tan,
}
EXACT_OPS = {name: _checked(op) for name, op in _OPS.items()}
"""The arithmetic of Reals for `Expression.evaluate`; it refuses values past the limits."""


def read_number(value: object) -> Real:
    """The number that was typed. Its `text` keeps the spelling, and so the printed digits."""
    if type(value) in _BUILT_IN and (short := _SHORT_DECIMAL(text := str(value))):
        # Nearly every number of a batch takes this way, which needs no check of limits.
        whole, places = short.groups("")
        number = Real(fmpq(int(whole + places), 10 ** len(places)))
    elif isinstance(value, Real):
        return value
    else:
        text = spelling(value)
        number = Real(decimal_value(text)) if _SIGNED_DECIMAL.fullmatch(text) else _evaluate(text)
    number.text = text
    return number


def parse_number(text: str) -> Expression:
    return parse(text, ("pi",), FUNCTIONS)


def _evaluate(text: str) -> Real:
    if _DATE.fullmatch(text):
        raise InputError(f"{quoted(text)} is a date; a spreadsheet may have made it of a number")
    if re.fullmatch(r"[-+]?[0-9.]*+(?:,[0-9.]++)+", text):
        raise InputError(f"cannot read {quoted(text)}: write a decimal point, and no commas")
    tree = parse_number(text)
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
    for part in tree.parts():
        if part.op in TRIGONOMETRIC and "pi" not in part.names():
            raise InputError(
                f"cannot read {quoted(text)}: write the angle with pi, as in {part.op}(30*pi/180),"
                " so that its unit is clear"
            )


def holds_pi(number: Real) -> bool:
    """Whether pi was typed outside every function's argument: in pi/2, but not in sin(pi/2)."""
    text = number.text
    if text is None or "pi" not in text:
        return False
    return "(" not in text or "pi" in parse_number(text).names(in_functions=False)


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
        exact = fraction(value)
        if Fraction(repr(float(exact))) == exact:
            return float(exact)
    return number.text or str(value)
