"""Sparse polynomials in several variables, with exact real coefficients.

They have `+ - *`, powers and integers, so a generated kernel runs on them as it does on numbers.

>>> x, y = variables(2)
>>> circle = (x - 1) ** 2 + y * y - 25
>>> circle.degree, circle([4, 4]), circle.derivative(0)([4, 4])
(2, Real(0), Real(6))
>>> (Real(3) * x - y)([1, 1])
Real(2)
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property

from flint import fmpq

from algsynth.errors import InputError
from algsynth.exact.real import ONE, ZERO, Real, as_real

MAX_DEGREE = 100
MAX_TERMS = 50_000
_MAX_TERM_PRODUCTS = 500_000

Monomial = tuple[int, ...]
Number = Real | int | fmpq | Fraction


class Poly:
    """A polynomial in variables 0, 1, 2 and so on. It is never changed once made."""

    takes_reals = True

    def __init__(self, packed: Mapping[int, Real]) -> None:
        # A key holds one exponent in each byte, so that multiplying monomials adds their keys.
        self._packed = {key: c for key, c in packed.items() if c.rational is None or c.rational}
        if len(self._packed) > MAX_TERMS:
            raise InputError(f"a polynomial has more than {MAX_TERMS} terms")

    @staticmethod
    def from_terms(terms: Mapping[Monomial, Number]) -> Poly:
        """From a table of exponents, all of one length, to coefficients."""
        _require_degree(max(map(sum, terms), default=0))
        return Poly({int.from_bytes(bytes(m), "little"): as_real(c) for m, c in terms.items()})

    def terms(self, size: int) -> dict[Monomial, Real]:
        """The coefficient of each tuple of `size` exponents."""
        return {tuple(key.to_bytes(size, "little")): c for key, c in self._packed.items()}

    @property
    def coefficients(self) -> list[Real]:
        return list(self._packed.values())

    @cached_property
    def size(self) -> int:
        """One more than the index of the last variable in it."""
        return (max(self._packed, default=0).bit_length() + 7) // 8

    @cached_property
    def degree(self) -> int:
        """The total degree as written: a coefficient may be zero in disguise."""
        return max((sum(key.to_bytes(self.size, "little")) for key in self._packed), default=0)

    @property
    def is_rational(self) -> bool:
        return all(c.rational is not None for c in self._packed.values())

    def __len__(self) -> int:
        return len(self._packed)

    def __add__(self, other: Poly | Number) -> Poly:
        total = dict(self._packed)
        for key, c in constant(other)._packed.items():
            total[key] = total[key] + c if key in total else c
        return Poly(total)

    def __sub__(self, other: Poly | Number) -> Poly:
        total = dict(self._packed)
        for key, c in constant(other)._packed.items():
            total[key] = total.get(key, ZERO) - c
        return Poly(total)

    def __mul__(self, other: Poly | Number) -> Poly:
        other = constant(other)
        _require_degree(self.degree + other.degree)
        if len(self) * len(other) > _MAX_TERM_PRODUCTS:
            raise InputError(f"a product of {len(self)} terms by {len(other)} is too large")
        total: dict[int, Real] = {}
        for left, a in self._packed.items():
            for right, b in other._packed.items():
                key = left + right
                total[key] = total[key] + a * b if key in total else a * b
        return Poly(total)

    def __truediv__(self, other: Number) -> Poly:
        return self * (ONE / as_real(other))

    def __pow__(self, exponent: int) -> Poly:
        if exponent < 0:
            raise InputError("a polynomial has no negative powers")
        if not self.degree:
            return constant(self([]) ** exponent)
        _require_degree(self.degree * exponent)
        if exponent < 2:
            return self if exponent else constant(1)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __neg__(self) -> Poly:
        return self * -1

    def __radd__(self, other: Number) -> Poly:
        return self + other

    def __rsub__(self, other: Number) -> Poly:
        return constant(other) - self

    def __rmul__(self, other: Number) -> Poly:
        return self * other

    def __call__(self, point: Sequence[Number]) -> Real:
        if len(point) < self.size:
            raise ValueError(f"the point needs {self.size} coordinates")
        return self.substitute(dict(enumerate(point)))._packed.get(0, ZERO)

    def substitute(self, values: Mapping[int, Number]) -> Poly:
        """With these variables given values. The others close ranks, in the same order."""
        powers: dict[tuple[int, int], Real] = {}
        total: dict[int, Real] = {}
        for monomial, c in self.terms(self.size).items():
            for index, power in enumerate(monomial):
                if power and index in values:
                    if (index, power) not in powers:
                        powers[index, power] = as_real(values[index]) ** power
                    c *= powers[index, power]
            rest = bytes(power for index, power in enumerate(monomial) if index not in values)
            key = int.from_bytes(rest, "little")
            total[key] = total.get(key, ZERO) + c
        return Poly(total)

    def derivative(self, index: int) -> Poly:
        unit = 1 << 8 * index
        powers = ((key, c, key >> 8 * index & 255) for key, c in self._packed.items())
        return Poly({key - unit: c * power for key, c, power in powers if power})

    def gradient(self, size: int) -> list[Poly]:
        return [self.derivative(index) for index in range(size)]

    def __repr__(self) -> str:
        return f"Poly.from_terms({self.terms(self.size)})"


def variables(count: int) -> list[Poly]:
    return [Poly({1 << 8 * index: ONE}) for index in range(count)]


def constant(value: Poly | Number) -> Poly:
    """A number as a polynomial. A polynomial stays as it is, and a float is refused."""
    return value if isinstance(value, Poly) else Poly({0: as_real(value)})


def divides(a: Iterable[int], b: Iterable[int]) -> bool:
    """Whether the first monomial divides the second."""
    return all(map(int.__le__, a, b))


def shifted(monomial: Monomial, index: int, step: int) -> Monomial:
    """With one exponent changed by `step`."""
    return (*monomial[:index], monomial[index] + step, *monomial[index + 1 :])


def _require_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        raise InputError(f"a polynomial has degree {degree}; the limit is {MAX_DEGREE}")
