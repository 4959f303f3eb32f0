"""A function of x as the user typed it: its exact values, enclosures and Taylor series."""

import operator
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field

from flint import arb, arb_series, fmpq

from algsynth.aliases import Scalar
from algsynth.errors import InputError, UndecidedError
from algsynth.exact import functions
from algsynth.exact.context import BASE_BITS, precision, work_budget
from algsynth.exact.expression import OPERATORS, Expression, parse
from algsynth.exact.limits import quoted
from algsynth.exact.numbers import EXACT_OPS
from algsynth.exact.real import ONE, Real
from algsynth.exact.related import RelatedValues

_PRIMITIVES = ("sin", "cos", "tan", "asin", "atan", "exp", "log", "sqrt", "abs")
_DEFINITIONS = {
    "acos": "pi/2 - asin(x)",
    "ln": "log(x)",
    "log10": "log(x)/log(10)",
    "log2": "log(x)/log(2)",
    "sinh": "(exp(x) - exp(-x))/2",
    "cosh": "(exp(x) + exp(-x))/2",
    "tanh": "1 - 2/(exp(2*x) + 1)",
    "asinh": "log(x + sqrt(x^2 + 1))",
    "acosh": "log(x + sqrt(x^2 - 1))",
    "atanh": "log((1 + x)/(1 - x))/2",
}
_TREES = {name: parse(text, ("x", "pi"), _PRIMITIVES) for name, text in _DEFINITIONS.items()}
_NARROWEST_PIECE = fmpq(1, 2**64)
_MOST_PIECES = 3000
_NAN = arb("nan")

Ops = dict[str, Callable[..., Scalar]]


def _with_definitions(ops: Ops, pi: Callable[[], Scalar]) -> Ops:
    def defined(tree: Expression) -> Callable[[Scalar], Scalar]:
        return lambda x: tree.evaluate({"x": x, "pi": pi()}, ops)

    return ops | {name: defined(tree) for name, tree in _TREES.items()}


def exact_ops(cos_sin: Callable[[Real], tuple[Real, Real]] = functions.cos_sin) -> Ops:
    """Exact arithmetic in which related values, such as exp(a) and exp(-a), are built alike."""
    related = RelatedValues()

    def asin(x: Real) -> Real:
        if abs(x) > 1:
            raise ValueError("the inverse sine or cosine of a number beyond 1")
        return related.atan2(x, related.sqrt(1 - x * x))

    def power(base: Real, exponent: Real) -> Real:
        value = EXACT_OPS["**"](base, exponent)
        ratio = exponent.rational
        if value.rational is not None or (ratio is not None and ratio.q == 1):
            return value
        if ratio is not None and ratio.q == 2:
            return related.sqrt(base) ** int(ratio.p)
        return related.exp(exponent * related.log(base))

    def exp(x: Real) -> Real:
        EXACT_OPS["exp"](x)  # which refuses a value past the limits
        return related.exp(x)

    ops: Ops = {"sqrt": related.sqrt, "exp": exp, "log": related.log, "**": power, "abs": abs}
    ops |= {
        "asin": asin,
        "atan": lambda x: related.atan2(x, ONE),
        "cos": lambda angle: cos_sin(angle)[0],
        "sin": lambda angle: cos_sin(angle)[1],
        "tan": lambda angle: operator.truediv(*cos_sin(angle)[::-1]),
    }
    return _with_definitions(EXACT_OPS | ops, lambda: functions.PI)


def _leading(value: arb | arb_series) -> arb:
    """The constant term of a series, or a ball itself."""
    term: arb = value[0] if isinstance(value, arb_series) else value
    return term


def _absolute(x: Scalar) -> Scalar:
    if isinstance(x, arb):
        return abs(x)
    return x if x[0] > 0 else -x if x[0] < 0 else x * _NAN


def _power(base: Scalar, exponent: Scalar) -> Scalar:
    whole = exponent.unique_fmpz() if isinstance(exponent, arb) and exponent.is_exact() else None
    if whole is None:
        return (exponent * base.log()).exp()
    # By products, since Arb's power of a ball that holds zero is NaN.
    result: Scalar = arb(1)
    for bit in bin(abs(int(whole)))[2:]:
        result = result * result * base if bit == "1" else result * result
    return result if whole >= 0 else 1 / result


def _clipped_power(base: arb, exponent: arb) -> arb:
    value: arb = _power(base, exponent)
    if value.is_finite() or not (base.is_finite() and base.contains(0) and exponent > 0):
        return value
    reach = base.abs_upper()
    return arb(0).union(_power(reach, exponent)) if reach > 0 else arb(0)


def _clipped_asin(x: arb) -> arb:
    if not x.is_finite() or x > 1 or x < -1:
        return _NAN
    low, high = x.lower(), x.upper()
    return (low if low > -1 else arb(-1)).asin().union((high if high < 1 else arb(1)).asin())


def _strict(operation: Callable[..., Scalar]) -> Callable[..., Scalar]:
    """Arb gives the sine of NaN as [-1, 1], which would hide a pole."""

    def apply(*arguments: Scalar) -> Scalar:
        value = operation(*arguments)
        if not _leading(value).is_finite():
            raise ZeroDivisionError
        return value

    return apply


def _ball_ops(**special: Callable[..., Scalar]) -> Ops:
    ops: Ops = {name: operator.methodcaller(name) for name in _PRIMITIVES}
    ops |= OPERATORS | {"number": arb, "abs": _absolute, "**": _power}
    return _with_definitions({name: _strict(op) for name, op in (ops | special).items()}, arb.pi)


_BALLS = _ball_ops()
_CLIPPED = _ball_ops(
    sqrt=lambda x: _clipped_power(x, arb(0.5)), asin=_clipped_asin, **{"**": _clipped_power}
)
_E = functions.exp(ONE)


@dataclass(frozen=True)
class Formula:
    text: str
    tree: Expression = field(compare=False, repr=False)

    @staticmethod
    def parse(text: str) -> "Formula":
        return Formula(text, parse(text, ("x", "pi", "e"), (*_PRIMITIVES, *_DEFINITIONS)))

    def exact(self, x: Real, ops: Ops | None = None) -> Real:
        """Values that share their `exact_ops` show the zero test how they are related."""
        ops = ops or exact_ops()
        try:
            with work_budget(4):
                value: Real = self.tree.evaluate({"x": x, "pi": functions.PI, "e": _E}, ops)
        except ZeroDivisionError:
            cause = "it divides by zero"
        except ValueError as error:
            cause = str(error)
        except UndecidedError:
            cause = "a part of it cannot be told from zero"
        else:
            return value
        raise InputError(f"{quoted(self.text)} is undefined at x = {float(x):.6g}: {cause}")

    def smooth(self, x: Scalar) -> Scalar:
        """The value on a ball or a Taylor series; a NaN ball unless it is proved defined there."""
        return self._evaluate(x, _BALLS)

    def enclosure(self, x: arb) -> arb:
        """Holds the value at each point of `x` where there is one, so `x` may overhang the end of
        the domain, as a ball from 0 does for sqrt(x)."""
        value: arb = self._evaluate(x, _CLIPPED)
        return value

    def _evaluate(self, x: Scalar, ops: Ops) -> Scalar:
        try:
            return self.tree.evaluate({"x": x, "pi": arb.pi(), "e": arb.const_e()}, ops)
        except (ZeroDivisionError, ValueError):
            return _NAN

    def require_defined(self, start: Real, end: Real) -> None:
        """Bisects the range, and raises InputError at a pole or outside the domain."""
        with precision(BASE_BITS):
            origin, span = start.ball(), (end - start).ball()
            pieces = deque([(fmpq(1, 2), fmpq(1, 2))])
            visited = 0
            while pieces:
                middle, radius = pieces.popleft()
                visited += 1
                x = origin + span * arb(middle, radius)
                if self.smooth(x).is_finite():
                    continue
                last = radius < _NARROWEST_PIECE or visited > _MOST_PIECES
                if not self.enclosure(x if last else origin + span * middle).is_finite():
                    near = round(float(x.mid() / span), 12) * float(span) + 0.0
                    raise InputError(
                        f"{quoted(self.text)} is undefined or unbounded near x = {near:.6g}"
                    )
                if not last:
                    pieces += [(middle + side * radius / 2, radius / 2) for side in (-1, 1)]
