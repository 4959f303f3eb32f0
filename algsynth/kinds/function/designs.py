"""The designs among which a search in floats chooses. Nothing here is proved.

A design is a row of five numbers: the last three parameters k when the first is 1, then the two
offsets. Each function also takes a stack of designs.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from algsynth.analysis.fourbar.output import generated
from algsynth.analysis.fourbar.qualities import Qualities
from algsynth.kernels import input_output as kernels
from algsynth.kinds.function.samples import Samples, wrapped
from algsynth.kinds.function.task import OFFSETS, FunctionTask
from algsynth.numeric.arrays import Array, stacked
from algsynth.numeric.zones import unlike

WHOLE_TURN = np.arange(4) * np.pi / 2
"""The input link's angles at which a transmission angle can be extreme."""


def qualities_of(lengths: Sequence[Array], angles: Array) -> Qualities:
    """Over those angles. The transmission angle is negative where it cannot be assembled."""
    sizes = np.abs(np.concatenate(lengths, axis=-1))
    slider = len(lengths) == 3
    names = ("input", "coupler") if slider else ("input", "output", "coupler", "ground")
    least = np.minimum(generated(lengths, angles, 1).clearance.min(axis=-1), 1)
    return Qualities(
        ("RR", "PR" if slider else "RR"),
        {name: sizes[..., index] for index, name in enumerate(names)},
        sizes.max(axis=-1) / sizes[..., : len(names)].min(axis=-1),
        np.where(least > 0, np.arcsin(np.sqrt(np.maximum(least, 0))), least),
        generated(lengths, WHOLE_TURN, 1).clearance.min(axis=-1) > 0,
    )


class Designs:
    """The designs for a task. A four-bar's ground is 1 here, whatever the task's."""

    def __init__(self, task: FunctionTask) -> None:
        self.slider = task.slider
        self.scale = 1.0 if task.slider else abs(float(task.ground))
        self.free_offsets = [3 + OFFSETS.index(name) for name in task.free]
        self.unknowns = [0, 1, 2, *self.free_offsets]

    def rows(self, design: Array, samples: Samples) -> Array:
        """Each sample's weights on the four parameters, along the last axis."""
        inputs, outputs = samples.inputs + design[..., 3:4], samples.outputs + design[..., 4:5]
        if self.slider:
            row = kernels.slider_crank_row(np.cos(inputs), np.sin(inputs), outputs)
        else:
            row = kernels.four_bar_row(*(f(x) for x in (inputs, outputs) for f in (np.cos, np.sin)))
        return stacked(row)

    def design_errors(self, design: Array, samples: Samples) -> Array:
        rows = self.rows(design, samples)
        errors: Array = rows[..., 0] + (rows[..., 1:] * design[..., None, :3]).sum(axis=-1)
        return errors

    def lengths(self, design: Array) -> tuple[Array, ...]:
        """Directed, in the kernels' order, each with a last axis of size 1."""
        parameters = (1.0, *(design[..., i : i + 1] for i in range(3)))
        if self.slider:
            a, e, square = (x / y for x, y in kernels.slider_crank_dimensions(parameters))
            return a, np.sqrt(np.abs(square)), e
        a, b, square = (x / y for x, y in kernels.four_bar_dimensions(parameters, 1.0))
        return a, b, np.sqrt(np.abs(square)), np.ones_like(a)

    def of_lengths(self, lengths: Sequence[Array | float], offsets: Array) -> Array:
        kernel = kernels.slider_crank_parameters if self.slider else kernels.four_bar_parameters
        first, *rest = kernel(lengths)
        return np.concatenate([*(k / first for k in rest), offsets], axis=-1)

    def errors(self, design: Array, samples: Samples, branch: int) -> Array:
        """The generated outputs less the wanted ones."""
        outputs = generated(self.lengths(design), samples.inputs + design[..., 3:4], branch).outputs
        errors = outputs - design[..., 4:5] - samples.outputs
        return errors if self.slider else wrapped(errors)

    def clearances(self, design: Array, samples: Samples) -> Array:
        offset = design[..., 3:4]
        return generated(self.lengths(design), samples.extreme_inputs(offset) + offset, 1).clearance

    def qualities(self, design: Array, samples: Samples, size: float = 1.0) -> Qualities:
        """Over the samples' sweep, with the task's own lengths, times `size`."""
        offset, lengths = design[..., 3:4], self.lengths(design)
        found = qualities_of(lengths, samples.extreme_inputs(offset) + offset)
        return found._replace(lengths={k: x * self.scale * size for k, x in found.lengths.items()})

    def ratios(self, design: Array) -> Array:
        """Each length over each other. An eccentricity may be as small as it likes."""
        sizes = np.abs(np.concatenate(self.lengths(design), axis=-1))
        links = sizes.shape[-1] - self.slider
        longer, shorter = np.nonzero(1 - np.eye(sizes.shape[-1], links))
        return np.asarray(sizes[..., longer] / sizes[..., shorter])

    def best_branch(self, design: Array, samples: Samples) -> int:
        return min((1, -1), key=lambda way: np.abs(self.errors(design, samples, way)).max())

    def best_unlike(self, stack: Array, scores: Array, distance: float) -> Iterator[int]:
        """The indices of the lowest finite scores, but for designs that look like an earlier one.

        `distance` is in radians of offset, or in half the logarithm of a link's proportion.
        """
        lengths = np.concatenate(self.lengths(stack), axis=-1)
        turned = stack[..., 3:] + np.pi * (lengths[..., :2] < 0)
        sizes = np.abs(lengths) / np.abs(lengths).max(axis=-1, keepdims=True)
        looks = np.concatenate([np.log(sizes + 0.02) / 2, np.cos(turned), np.sin(turned)], axis=-1)
        # Halved, they are all under 1, where `unlike` measures absolutely.
        return unlike(looks / 2, -scores, distance / 2)
