"""A spherical function generator in exact numbers, and its output in floats."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from algsynth.analysis.spherical import Crank
from algsynth.exact.estimates import estimate, vanish
from algsynth.exact.functions import atan2
from algsynth.exact.linear import Vector
from algsynth.exact.real import ZERO, Real
from algsynth.geometry.angle import InputOutputPair
from algsynth.geometry.rotation import UNITS
from algsynth.geometry.spatial import cross, turned
from algsynth.geometry.spatial_dyad import arc, unit
from algsynth.kernels.rotations import axis_matrix

POLE = UNITS[2]


def about(index: int, cos: Any, sin: Any, vector: Sequence[Any]) -> Vector:
    """The vector, turned about the axis of this index."""
    zero = cos * 0
    return turned(axis_matrix([zero + int(i == index) for i in range(3)], cos, sin), vector)


@dataclass(frozen=True)
class SphericalGenerator:
    """Each moving axis is in its link's frame, at any length. `ground` is a cosine and a sine."""

    input: Vector
    output: Vector
    ground: tuple[Real, Real]

    def cranks(self, pairs: Sequence[InputOutputPair]) -> tuple[Crank, Crank]:
        inputs = [about(2, pair.input.cos, pair.input.sin, self.input) for pair in pairs]
        outputs = (
            about(2, pair.output.terms[0], pair.output.terms[-1], self.output) for pair in pairs
        )
        return Crank(POLE, inputs), Crank(
            about(1, *self.ground, POLE), [about(1, *self.ground, v) for v in outputs]
        )

    def has_coupler(self, pair: InputOutputPair) -> bool:
        first, second = self.cranks([pair])
        return not vanish(cross(first.places[0], second.places[0]))

    def dimensions(self, pair: InputOutputPair, free: Sequence[str]) -> dict[str, Real]:
        """In radians. `pair` is any that it meets."""
        first, second = self.cranks([pair])
        axes = {"input": self.input, "output": self.output}
        return {
            "input": arc(POLE, self.input),
            "coupler": arc(first.places[0], second.places[0]),
            "output": arc(POLE, self.output),
            "ground": atan2(*self.ground[::-1]),
        } | {
            f"{side}_offset": atan2(y, x) if f"{side}_offset" in free else ZERO
            for side, (x, y, _) in axes.items()
        }

    def outputs(self, pair: InputOutputPair, inputs: Sequence[float]) -> list[float]:
        """Estimates in radians, on the branch of a pair. NaN is where it does not close."""
        own, other = ([float(estimate(x)) for x in unit(v)] for v in (self.input, self.output))
        cos, sin = (float(estimate(x)) for x in self.ground)

        def terms(angle: float) -> tuple[float, float, float]:
            """The cosine between the moving axes is a + b cos(output - c)."""
            x, y, z = (
                float(v)
                for v in about(1, cos, -sin, about(2, math.cos(angle), math.sin(angle), own))
            )
            phase = math.atan2(y, x) - math.atan2(other[1], other[0])
            return z * other[2], math.hypot(x, y) * math.hypot(*other[:2]), phase

        (mean, size, phase), start = terms(float(pair.input.value)), float(pair.output.value)
        coupler, way = (
            mean + size * math.cos(start - phase),
            math.copysign(1, math.sin(start - phase)),
        )
        return [
            c + way * math.acos((coupler - a) / b) if abs(coupler - a) <= b > 0 else math.nan
            for a, b, c in map(terms, inputs)
        ]
