"""A spherical function generator in exact numbers, and its output in floats."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from algsynth.aliases import Scalar
from algsynth.analysis.fourbar.output import Generated, OutputEquation
from algsynth.analysis.spherical import CrankAxes
from algsynth.exact.estimates import vanish
from algsynth.exact.functions import atan2
from algsynth.exact.linear import Vector
from algsynth.exact.real import ZERO, Real
from algsynth.geometry.angle import InputOutputPair
from algsynth.geometry.rotation import UNITS
from algsynth.geometry.space import cross, dot, turned
from algsynth.geometry.spatial.dyad import arc
from algsynth.kernels.rotations import axis_matrix

if TYPE_CHECKING:
    from algsynth.numeric.arrays import Array

POLE = UNITS[2]
ARCS = ("input", "coupler", "output", "ground")
DIMENSIONS = (*ARCS, "input_offset", "output_offset")


def about(index: int, cos: Scalar, sin: Scalar, vector: Sequence[Scalar]) -> tuple[Scalar, ...]:
    """The vector, turned about the axis of this index."""
    zero = cos * 0
    return turned(axis_matrix([zero + int(i == index) for i in range(3)], cos, sin), vector)


@dataclass(frozen=True)
class SphericalGenerator:
    """Each moving axis is in its link's frame, at any length. `ground` is a cosine and a sine."""

    type: ClassVar[str] = "RRRR"

    input: Vector
    output: Vector
    ground: tuple[Real, Real]

    def cranks(self, pairs: Sequence[InputOutputPair]) -> tuple[CrankAxes, CrankAxes]:
        inputs = [about(2, pair.input.cos, pair.input.sin, self.input) for pair in pairs]
        outputs = (
            about(2, pair.output.terms[0], pair.output.terms[-1], self.output) for pair in pairs
        )
        return CrankAxes(POLE, inputs), CrankAxes(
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


def generated_on_sphere(arcs: Sequence[float], angles: "Array", branch: int) -> Generated:
    """At the input link's own angles, from the arcs of the input, output, coupler and ground."""
    import numpy as np

    own, other = (about(1, math.cos(arc), math.sin(arc), (0, 0, 1)) for arc in arcs[:2])
    *_, coupler, ground = arcs
    moved = about(2, np.cos(angles), np.sin(angles), own)
    seen_from_output = about(1, math.cos(ground), -math.sin(ground), moved)
    # The cosine between the moving axes is affine in the output's cosine and sine.
    mean, along, across = (
        dot(seen_from_output, about(2, *terms, other)) for terms in ((0, 0), (1, 0), (0, 1))
    )
    p, q, r = mean - along, mean - across, math.cos(coupler) - mean
    equation = OutputEquation((p, q, r), p * p + q * q - r * r)
    return equation.estimate(branch, other[0] * math.sin(coupler))
