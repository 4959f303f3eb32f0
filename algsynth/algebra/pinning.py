"""Proves that coordinates of a regular root are exactly zero, or exactly some simple fraction.

No ball can show that. But put the suspected values into the equations: if what is left has a root
inside the box of uniqueness, then that is the root.
"""

from contextlib import suppress

from flint import arb, fmpq

from algsynth.algebra.ideals import eliminate
from algsynth.algebra.regular import RegularRoot, prove_root
from algsynth.algebra.system import System
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import BASE_BITS, Meter, precision
from algsynth.exact.real import Real
from algsynth.exact.rounding import dyadic, fraction

Point = tuple[Real, ...]

_LARGEST_DENOMINATOR = 10**6
_SUSPICIOUS_BITS = 4 * BASE_BITS


class Pins:
    """For the real roots of one system, which often share their exact coordinates."""

    def __init__(self, system: System, meter: Meter) -> None:
        self._system, self._meter = system, meter
        self._eliminated: dict[tuple[tuple[int, fmpq], ...], list[Point]] = {}

    def point(self, root: RegularRoot) -> Point:
        """The root's coordinates, with those rational that can be proved so."""
        if any(_simple_value(ball) is not None for ball in root.inner):
            guesses = enumerate(map(_simple_value, root.box(_SUSPICIOUS_BITS)))
            if values := {index: value for index, value in guesses if value is not None}:
                with suppress(UndecidedError, InputError):
                    for rest in map(iter, self._candidates(root, values)):
                        indices = range(self._system.size)
                        point = tuple(
                            Real(values[i]) if i in values else next(rest) for i in indices
                        )
                        if root.is_at(point):
                            return point
        return root.point()

    def _candidates(self, root: RegularRoot, values: dict[int, fmpq]) -> list[Point]:
        """Proved roots of the equations that are left, in the other unknowns."""
        equations = [f.substitute(values) for f in self._system.equations]
        guess = [ball for index, ball in enumerate(root.inner) if index not in values]
        if not guess:
            return [] if any(f([]) for f in equations) else [()]
        smaller = System(equations, len(guess))
        if smaller.is_square and (found := prove_root(smaller, guess)) and found.is_real:
            return [found.point()]
        key = tuple(values.items())
        if key not in self._eliminated:
            ideal = eliminate(smaller.equations, smaller.size, self._meter)
            roots = ideal.solve()[0] if ideal.dimension == 0 else []
            self._eliminated[key] = [exact.point for exact in roots]
        return self._eliminated[key]


def _simple_value(ball: arb) -> fmpq | None:
    if ball.contains(0):
        return fmpq(0)
    near = fraction(dyadic(ball.mid())).limit_denominator(_LARGEST_DENOMINATOR)
    value = fmpq(near.numerator, near.denominator)
    with precision(2 * _SUSPICIOUS_BITS):
        return value if ball.overlaps(arb(value)) else None
