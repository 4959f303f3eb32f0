"""The design equation in floats, for a body that has moved a little from the ground frame.

A displacement is `z -> z + turn * z + shift` in complex numbers, so that a small one has small
parts. Numbers may be scalars or NumPy arrays.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.estimates import estimate, quotient
from algsynth.exact.real import Real, as_real
from algsynth.geometry.dyad import ExactDyad, coordinates
from algsynth.kernels.design_equation import position_row, row_powers
from algsynth.kernels.rates import acceleration_row, velocity_row

# The power of length in each entry of a position row.
ROW_POWERS = row_powers()
_AT_REST = position_row(0, 0, 1, 0)


class Joint(NamedTuple):
    """A pin at `vector`, or a slide along that unit vector."""

    vector: complex
    turns: bool

    @property
    def speed(self) -> float:
        """The rate of turning at which the body's origin moves no faster than 1."""
        return 1 / max(1.0, abs(self.vector))

    def displacement(self, top: Any, bottom: Any) -> tuple[Any, Any]:
        """For the root `top / bottom` of `quadratic`."""
        if not self.turns:
            return 0j * top, top / bottom * self.vector
        turn = 2j * self.speed * top / (2 * bottom - 1j * self.speed * top)
        return turn, -turn * self.vector


def apply(row: Iterable[Any], equation: Iterable[Any]) -> Any:
    return sum(entry * weight for entry, weight in zip(row, equation, strict=True))


def equations(first: ExactDyad, second: ExactDyad, size: float) -> list[list[float]]:
    """Two well-conditioned equations for the poses that meet both dyads, lengths in `size`s.

    The second has the first projected out of it before rounding, so it survives however alike
    the dyads are. Each one's last entry is its value where the body has not moved.
    """
    unit = Real(Fraction(size))
    own, other = (_scaled(dyad, unit) for dyad in (first, second))
    share = apply(own, other) / apply(own, own)
    return [_rounded(own), _rounded([y - share * x for x, y in zip(own, other, strict=True)])]


def _scaled(dyad: ExactDyad, unit: Real) -> list[Real]:
    exact = list(map(as_real, coordinates(dyad)))
    exact[-1] = apply(_AT_REST, exact)
    return [value * unit**power for value, power in zip(exact, ROW_POWERS, strict=True)]


def _rounded(equation: Sequence[Real]) -> list[float]:
    with precision(BASE_BITS):
        largest = max(equation, key=lambda value: abs(estimate(value)))
        sense = -1 if estimate(largest) < 0 else 1
    return [sense * quotient(value, largest) for value in equation]


def residual(equation: Sequence[float], turn: Any, shift: Any) -> Any:
    row = list(position_row(*_place(turn, shift)))
    row[_AT_REST.index(1)] = turn.real
    return apply(row, equation)


def rate(equation: Sequence[float], turn: Any, shift: Any, velocity: Any, omega: float) -> Any:
    return apply(velocity_row(*_place(turn, shift), velocity.real, velocity.imag, omega), equation)


def quadratic(equation: Sequence[float], turn: Any, shift: Any, joint: Joint) -> tuple[Any, ...]:
    """The equation's coefficients in a further move of the body at `joint`.

    The unknown is the slide, or twice the tangent of half the turn over the joint's `speed`.
    """
    omega = joint.speed if joint.turns else 0.0
    velocity = (1 + turn) * joint.vector * (-1j * omega if joint.turns else 1)
    pull = 1j * omega * velocity
    rates = velocity.real, velocity.imag, omega, pull.real, pull.imag, 0
    value = residual(equation, turn, shift)
    curvature = apply(acceleration_row(*_place(turn, shift), *rates), equation)
    slope = rate(equation, turn, shift, velocity, omega)
    return omega * omega * value / 4 + curvature / 2, slope, value


def _place(turn: Any, shift: Any) -> tuple[Any, Any, Any, Any]:
    return shift.real, shift.imag, 1 + turn.real, turn.imag
