"""A function generator's output at an input, from its input-output equation.

This is the special case of `closure.py` in which a crank drives and only the output is wanted. It
needs no reference pose, and takes a quarter of the time. One text serves exact numbers, balls,
Taylor series and arrays of floats.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from algsynth.aliases import Scalar
from algsynth.kernels import input_output as kernels

if TYPE_CHECKING:
    from algsynth.numeric.arrays import Array


class Generated(NamedTuple):
    """In floats. Where the linkage cannot be assembled the output is that of the nearest approach,
    so that a search can find its way back."""

    outputs: Array
    clearance: Array
    """The squared sine of the transmission angle; negative where it cannot be assembled."""


class OutputEquation(NamedTuple):
    """What is left of the loop once the input is set. Its branches are the discriminant's roots."""

    weights: Sequence[Scalar]
    """p, q and r, where p cos(output) + q sin(output) + r = 0; or a slider's middle place alone."""
    discriminant: Scalar

    @staticmethod
    def of(lengths: Sequence[Scalar], cos: Scalar, sin: Scalar) -> OutputEquation:
        """At the input link's own angle. The lengths are in the order of `Generator.lengths`."""
        if len(lengths) == 3:
            middle, discriminant = kernels.slider_crank_output(lengths, cos, sin)
            return OutputEquation((middle,), discriminant)
        weights = kernels.four_bar_weights(lengths, cos, sin)
        return OutputEquation(weights, kernels.four_bar_discriminant(lengths, cos))

    @property
    def slides(self) -> bool:
        return len(self.weights) == 1

    def place(self, root: Scalar) -> Scalar:
        """A slider's, given a square root of the discriminant with its branch's sign."""
        return self.weights[0] + root

    def direction(self, root: Scalar) -> tuple[Scalar, Scalar, Scalar]:
        """Likewise an output link's: x, y, and the length of that vector."""
        x, y, length = kernels.four_bar_output(self.weights, root)
        return x, y, length

    def estimate(self, branch: int, greatest_root: Array | float) -> Generated:
        """In floats. The root is greatest where the transmission angle is a right angle."""
        import numpy as np

        root = branch * np.sqrt(np.maximum(self.discriminant, 0))
        clearance = self.discriminant / greatest_root**2
        if self.slides:
            return Generated(self.place(root), clearance)
        x, y, _ = self.direction(root)
        return Generated(np.arctan2(y, x), clearance)


def generated(lengths: Sequence[Array | float], angles: Array, branch: int) -> Generated:
    """For arrays of planar linkages, and of their input links' own angles."""
    import numpy as np

    equation = OutputEquation.of(lengths, np.cos(angles), np.sin(angles))
    return equation.estimate(branch, lengths[1] if equation.slides else 2 * lengths[1] * lengths[2])
