"""Turns a user's equations into polynomials, whose real roots match its solutions one to one.

An unknown angle becomes its cosine and sine, on the unit circle, so no angle is special. Each
divisor d that holds an unknown gets an unknown w with w d = 1, which also keeps d from zero.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, reduce
from typing import TypeVar

from algsynth.algebra.multivariate import MAX_DEGREE, Poly, constant, shifted, variables
from algsynth.algebra.solver import MAX_UNKNOWNS
from algsynth.algebra.system import System
from algsynth.aliases import Scalar
from algsynth.errors import InputError
from algsynth.exact.expression import TRIGONOMETRIC, Expression
from algsynth.exact.functions import PI, cos_sin
from algsynth.exact.numbers import EXACT_OPS
from algsynth.exact.real import ZERO, Real
from algsynth.kinds.system.angles import AngleReader

T = TypeVar("T")
Value = Poly | Real
CosSin = tuple[Value, Value]

_MOST_TERM_PRODUCTS = 1_000_000
_MOST_SQUARED_TERMS = 5000
_MOST_COEFFICIENT_BITS = 50_000


class Formulation:
    """The variables are the unknowns in order, each angle as two, and then one for each divisor."""

    def __init__(
        self,
        unknowns: Sequence[str],
        angles: Sequence[str],
        parameters: Mapping[str, Real],
        angle_unit: str,
    ) -> None:
        self.unknowns, self.angles = unknowns, angles
        self.equations: list[Poly] = []
        """The user's own: each left side less its right."""
        self.divisors: list[Poly] = []
        self.names: list[str] = []
        self.places: dict[str, int] = {}
        """The variable of each unknown. An angle's is its cosine, and its sine comes next."""
        self._variables = variables(MAX_UNKNOWNS)
        for name in unknowns:
            self.places[name] = len(self.names)
            self._name(*([f"cos({name})", f"sin({name})"] if name in angles else [name]))
        self._constants = {"pi": PI, **parameters}
        self._reciprocals: dict[Expression, Poly] = {}
        self._angle_reader = AngleReader(unknowns, parameters, angle_unit, self._known)
        self._products = 0

    def add(self, equation: Expression) -> None:
        try:
            self.equations.append(constant(self._value(equation)))
        except InputError:
            raise
        except ZeroDivisionError:
            raise InputError("it divides by zero") from None
        except ValueError as error:
            raise InputError(f"it has a part that cannot be computed: {error}") from None

    @cached_property
    def system(self) -> System:
        pairs = (self._turn_of(name) for name in self.angles)
        circles = [cos * cos + sin * sin - 1 for cos, sin in pairs]
        pairs_to_one = zip(self._reciprocals.values(), self.divisors, strict=True)
        return System(
            [*self.equations, *circles, *(w * d - 1 for w, d in pairs_to_one)], self.names
        )

    def implied(self) -> list[Poly]:
        """If the equations say that a vector is a known one, their lengths are equal too. That is
        given only if rotations cancel in it, so that its degree is no higher than theirs."""
        size, degree = len(self.names), max((f.degree for f in self.equations), default=0)
        pairs = zip(self.equations, (f([0] * size) for f in self.equations), strict=True)
        if not self.angles or sum(len(f) ** 2 for f in self.equations) > _MOST_SQUARED_TERMS:
            return []
        lengths = sum((f * (f - 2 * known) for f, known in pairs), constant(0))
        pruned = System([self._on_circles(lengths)], size).equations
        return [f for f in pruned if f.degree <= degree]

    def lifted(
        self,
        values: Sequence[T],
        turn: Callable[[T], tuple[T, T]],
        number: Callable[[Real], Scalar],
    ) -> list[T]:
        """The variables at these values of the unknowns, in any arithmetic."""
        point: list[T] = []
        for name, value in zip(self.unknowns, values, strict=True):
            point += turn(value) if name in self.angles else [value]
        for divisor in self.divisors:
            point.append(1 / evaluated(divisor, point, number))
        return point

    def _name(self, *names: str) -> None:
        self.names += names
        if len(self.names) > MAX_UNKNOWNS:
            raise InputError(
                f"the system has more than {MAX_UNKNOWNS} unknowns, which is the limit; an angle"
                " counts as two, and each divisor that holds an unknown as one more"
            )

    def _known(self, tree: Expression) -> Real:
        value = self._value(tree)
        assert isinstance(value, Real)
        return value

    def _value(self, tree: Expression) -> Value:
        if tree.number is not None:
            return Real(tree.number)
        if tree.op == "name":
            if tree.name in self.angles:
                raise InputError(
                    f"{tree.name} is an angle, so it can stand only inside sin, cos and tan; to"
                    " equate two angles, equate their cosines and their sines"
                )
            place = self.places.get(tree.name)
            return self._constants[tree.name] if place is None else self._variables[place]
        if tree.op in TRIGONOMETRIC:
            cos, sin = self._turn(tree.args[0])
            if tree.op == "tan":
                return self._times(sin, self._reciprocal(Expression("cos", tree.args), cos))
            return cos if tree.op == "cos" else sin
        values = [self._value(arg) for arg in tree.args]
        if tree.op == "sum":
            return _sum(values)
        first, last = values[0], values[-1]
        if all(isinstance(value, Real) for value in values):
            return EXACT_OPS[tree.op](*values)
        if tree.op in ("neg", "-"):
            return -first if tree.op == "neg" else _sum([first, -last])
        if tree.op in ("*", "/"):
            factor = last if tree.op == "*" else self._reciprocal(tree.args[1], last)
            return self._times(first, factor)
        if tree.op == "**":
            return self._power(tree.args[0], first, last)
        advice = "; make the root an unknown r, and add r^2 = ..." * (tree.op == "sqrt")
        raise InputError(f"{tree.op} of an unknown makes it no polynomial equation{advice}")

    def _power(self, tree: Expression, base: Value, exponent: Value) -> Value:
        power = exponent.rational if isinstance(exponent, Real) else None
        if power is None or power.q != 1:
            raise InputError("where an unknown is in a power, the exponent must be a whole number")
        if abs(power) > MAX_DEGREE:
            raise InputError(f"a power of an unknown is beyond the limit of degree {MAX_DEGREE}")
        factor = self._reciprocal(tree, base) if power < 0 else base
        return reduce(self._times, [Real(1), *[factor] * abs(int(power))])

    def _reciprocal(self, tree: Expression, value: Value) -> Value:
        if isinstance(value, Real):
            return 1 / value
        if tree not in self._reciprocals:
            name = f"w{len(self.divisors) + 1}"
            while name in self.unknowns:
                name += "w"
            self._name(name)
            self._reciprocals[tree] = self._variables[len(self.names) - 1]
            self.divisors.append(value)
        return self._reciprocals[tree]

    def _turn_of(self, name: str) -> tuple[Poly, Poly]:
        return self._variables[self.places[name]], self._variables[self.places[name] + 1]

    def _turn(self, tree: Expression) -> CosSin:
        """The cosine and sine of an argument, by the addition theorems."""
        multiples, known = self._angle_reader.read(tree)
        cos: Value
        sin: Value
        cos, sin = cos_sin(known)
        for name, multiple in multiples.items():
            if abs(multiple) > MAX_DEGREE:
                raise InputError(f"a multiple of {name} is beyond the limit of {MAX_DEGREE}")
            c, s = self._turn_of(name)
            s = -s if multiple < 0 else s
            for _ in range(abs(multiple)):
                cos, sin = (
                    _sum([self._times(cos, c), -self._times(sin, s)]),
                    _sum([self._times(sin, c), self._times(cos, s)]),
                )
        return cos, sin

    def _times(self, left: Value, right: Value) -> Value:
        if isinstance(left, Real) and isinstance(right, Real):
            return EXACT_OPS["*"](left, right)
        first, second = constant(left), constant(right)
        bits = _height(first) + _height(second)
        self._products += len(first) * len(second) * (1 + bits // 1000)
        if self._products > _MOST_TERM_PRODUCTS or bits > _MOST_COEFFICIENT_BITS:
            raise InputError("the equations are too large to multiply out")
        return self._on_circles(first * second)

    def _on_circles(self, polynomial: Poly) -> Poly:
        """With 1 - cos^2 for sin^2, so that rotations cancel. Factors have no higher power."""
        for sine in (self.places[name] + 1 for name in self.angles):
            terms = polynomial.terms(len(self.names))
            for monomial in [monomial for monomial in terms if monomial[sine] > 1]:
                c, lower = terms.pop(monomial), shifted(monomial, sine, -2)
                for target, share in ((lower, c), (shifted(lower, sine - 1, 2), -c)):
                    terms[target] = terms.get(target, ZERO) + share
            polynomial = Poly.from_terms(terms)
        return polynomial


def _sum(values: Sequence[Value]) -> Value:
    """By halves, which keeps a long sum quick."""
    if len(values) == 1:
        return values[0]
    left, right = _sum(values[: len(values) // 2]), _sum(values[len(values) // 2 :])
    if isinstance(left, Real) and isinstance(right, Real):
        return EXACT_OPS["+"](left, right)
    return constant(left) + right


def _height(polynomial: Poly) -> int:
    exact = (c.rational for c in polynomial.coefficients)
    return max((int(c.height_bits()) for c in exact if c is not None), default=0)


def evaluated(
    polynomial: Poly, point: Sequence[Scalar], number: Callable[[Real], Scalar]
) -> Scalar:
    """In any arithmetic. It only multiplies, since a power of a ball about zero is no number."""
    total = number(ZERO)
    for monomial, c in polynomial.terms(len(point)).items():
        term = number(c)
        for x, power in zip(point, monomial, strict=True):
            for _ in range(power):
                term = term * x
        total = total + term
    return total
