"""A task and its cranks as the complex numbers of the standard form. They are only for show."""

import cmath
from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from algsynth.analysis.transmission import per_radian
from algsynth.exact.real import Real
from algsynth.geometry.dyad import ExactRR, standard_vectors
from algsynth.geometry.pose import Pose
from algsynth.reports.document import NONE, Prose
from algsynth.reports.numbers import number
from algsynth.symbolic.steps import in_order

DIGITS = 5
# A part this much smaller than what it was computed from is a rounding error.
_NOISE = 1e-12


def as_number(vector: Sequence[Real]) -> complex:
    return complex(float(vector[0]), float(vector[1]))


def real(value: float, scale: float = 0) -> sp.Expr:
    if abs(value) <= _NOISE * scale:
        return sp.Integer(0)
    whole = abs(value) < 10**DIGITS and abs(value - round(value)) <= _NOISE * abs(value)
    return sp.Integer(round(value)) if whole else number(value, DIGITS)


def shown(value: complex, scale: float = 0) -> sp.Expr:
    scale = max(scale, abs(value))
    return in_order([real(value.real, scale), real(value.imag, scale) * sp.I])


@dataclass(frozen=True)
class Loops:
    poses: Sequence[Pose]
    unit: str

    @property
    def origins(self) -> list[complex]:
        return [as_number((pose.x, pose.y)) for pose in self.poses]

    @property
    def displacements(self) -> list[complex]:
        first = self.poses[0]
        return [as_number((pose.x - first.x, pose.y - first.y)) for pose in self.poses]

    @property
    def turns(self) -> list[complex]:
        """The body's, as unit numbers."""
        back = self.poses[0].inverse()
        return [as_number((back @ pose).terms[2:]) for pose in self.poses]

    @property
    def size(self) -> float:
        return max(map(abs, self.displacements))

    def vectors(self, crank: ExactRR) -> tuple[complex, complex]:
        own, arm = map(as_number, standard_vectors(crank, self.poses[0]))
        return own, arm

    def crank_turns(self, crank: ExactRR) -> list[complex]:
        arms = [as_number(standard_vectors(crank, pose)[0]) for pose in self.poses]
        return [arm / arms[0] for arm in arms]

    def angle(self, value: complex) -> Prose:
        half_turn = cmath.pi * per_radian(self.unit)
        return real(cmath.phase(value) * per_radian(self.unit), half_turn) if value else NONE

    def polar(self, value: complex, scale: float = 0) -> list[Prose]:
        """Three cells: the number, its length and its angle."""
        value = value if abs(value) > _NOISE * scale else 0
        return [shown(value, scale), real(abs(value)), self.angle(value)]
