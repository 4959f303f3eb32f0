"""Position analysis of four-bars of every type, in closed form, over arrays of linkages and inputs.

The driving dyad is two joints in series. With the first set by the input, the follower's design
equation is a quadratic in the second. The ground's frame is the body's at a reference pose, and a
displacement from there is `z -> z + turn * z + shift`, so that a small one has small parts.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from algsynth.aliases import Scalar
from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.estimates import estimate, quotient
from algsynth.exact.linear import dot, vector
from algsynth.exact.real import Real, as_real
from algsynth.geometry.dyad import ExactDyad, coordinates
from algsynth.geometry.poses import Poses
from algsynth.kernels.design_equation import (
    position_row,
    pr_coordinates,
    row_powers,
    rp_coordinates,
    rr_coordinates,
)
from algsynth.kernels.mobility import pin_twist, slide_twist
from algsynth.kernels.rates import joint_quadratic
from algsynth.numeric.arrays import Array

ROUNDING = 1e-12
_AT_REST = position_row(0, 0, 1, 0)
Equation = Sequence[Scalar]
"""A dyad's coordinates, but that the last is the equation's value at the reference pose."""


class JointAxis(NamedTuple):
    """A pin at the complex `vector`, or a slide along that unit vector; or an array of either."""

    vector: Scalar
    turns: bool = True

    @property
    def twist(self) -> tuple[Scalar, ...]:
        """At the speed at which the body's origin moves no faster than 1."""
        twist = (pin_twist if self.turns else slide_twist)((self.vector.real, self.vector.imag))
        speed = 1 / np.maximum(1.0, abs(self.vector))
        return tuple(speed * entry for entry in twist)


class FourBars(NamedTuple):
    """Four-bars of one type. All their numbers broadcast with one another and with the inputs."""

    ground: JointAxis
    passive: JointAxis
    """The driver's joint on the body."""
    follower: Equation
    sense: int
    """1 if the follower slides on the ground, and otherwise -1."""
    arm: Scalar = None
    """A driving crank, if the body is to keep its heading until the passive joint moves."""

    @staticmethod
    def of(
        base: JointAxis, passive: JointAxis, other_base: JointAxis, other: JointAxis
    ) -> FourBars:
        """From the driver's joints, then the follower's, as they are at the reference pose."""
        fixed, moving = (
            (z.real, z.imag)
            for z in (end.vector if end.turns else 1j * end.vector for end in (other_base, other))
        )
        if not other_base.turns:
            follower = pr_coordinates(*moving, *fixed, 0)
        elif not other.turns:
            follower = rp_coordinates(*fixed, -moving[0], -moving[1], 0)
        else:
            follower = rr_coordinates(*fixed, *moving, 0)
        arm = passive.vector - base.vector if base.turns and passive.turns else None
        return FourBars(base, passive, (*follower[:-1], 0), -1 if other_base.turns else 1, arm)

    @property
    def assembly(self) -> Array:
        """That of the reference pose, 1 or -1."""
        slope = joint_quadratic(0, 0, 1, 0, self.passive.twist, self.follower)[1]
        return np.where(slope < 0, -self.sense, self.sense)

    def at(self, inputs: Array, assembly: int | Array) -> tuple[Poses, Array]:
        """The body's displacements when the driver has turned or slid by `inputs`, and a margin.

        The margin is 0 at a dead centre, and NaN where the input fixes no finite pose. Where it
        is negative the linkage cannot be joined up. The pose is then that of the nearest approach,
        so that a search can find its way back.
        """
        turn: complex | Array = 0j
        twist = omega, *velocity = self.passive.twist
        with np.errstate(all="ignore"):
            if not self.ground.turns:
                shift = inputs * self.ground.vector
            else:
                chord = -2 * np.sin(inputs / 2) ** 2 + 1j * np.sin(inputs)
                if self.arm is None:
                    turn, shift = chord, -chord * self.ground.vector
                else:
                    shift = chord * self.arm
            driven = Poses(shift, 1 + turn)
            c = residual(self.follower, turn, shift)
            a, b = joint_quadratic(*driven.terms, twist, self.follower)
            a = a + omega * omega * c
            discriminant = b * b - 4 * a * c
            margin = discriminant / (a * a + b * b + c * c)
            if (apart := discriminant < 0).any():
                # Take from the equation the least constant that gives it a root.
                mean = a + omega * omega * c
                amplitude = np.sqrt((a - omega * omega * c) ** 2 + (omega * b) ** 2)
                gap = np.where(apart, -discriminant / (mean + np.copysign(amplitude, mean)) / 2, 0)
                a, c = a - omega * omega * gap, c - gap
            radical = self.sense * assembly * np.sqrt(np.maximum(discriminant, 0))
            # Two forms of one root: the larger has lost fewer digits.
            forms = (radical - b, 2 * a), (-2 * c, radical + b)
            sizes = [abs(numerator) + abs(denominator) for numerator, denominator in forms]
            first = sizes[0] >= sizes[1]
            numerator, denominator = (np.where(first, *pair) for pair in zip(*forms, strict=True))
            step = 2 * numerator / (denominator - 1j * omega * numerator)
            further = Poses(step * (velocity[0] + 1j * velocity[1]), 1 + 1j * omega * step)
            is_fixed = np.maximum(*sizes) > ROUNDING * (omega if self.passive.turns else 1)
            return driven @ further, np.where(is_fixed & np.isfinite(step), margin, np.nan)


def residual(equation: Equation, turn: Scalar, shift: Scalar) -> Scalar:
    row = list(position_row(*Poses(shift, 1 + turn).terms))
    row[_AT_REST.index(1)] = turn.real
    return sum(entry * weight for entry, weight in zip(row, equation, strict=True))


def equations(first: ExactDyad, second: ExactDyad, size: float) -> list[Equation]:
    """Two well-conditioned equations for the poses that meet both dyads, lengths in `size`s.

    The second has the first projected out of it before rounding, so it survives however alike
    the dyads are.
    """
    unit = Real(Fraction(size))
    own, other = (_scaled(dyad, unit) for dyad in (first, second))
    share = dot(own, other) / dot(own, own)
    return [_rounded(own), _rounded([y - share * x for x, y in zip(own, other, strict=True)])]


def _scaled(dyad: ExactDyad, unit: Real) -> list[Real]:
    exact = list(map(as_real, coordinates(dyad)))
    exact[-1] = dot(vector(_AT_REST), exact)
    return [value * unit**power for value, power in zip(exact, row_powers(), strict=True)]


def _rounded(equation: Sequence[Real]) -> list[float]:
    with precision(BASE_BITS):
        largest = max(equation, key=lambda value: abs(estimate(value)))
        sense = -1 if estimate(largest) < 0 else 1
    return [sense * quotient(value, largest) for value in equation]
