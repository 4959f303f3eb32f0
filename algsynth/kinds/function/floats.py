"""A listed linkage of any type in floats, for figures and estimates. Angles are in radians."""

import numpy as np

from algsynth.analysis.fourbar.output import Generated, generated
from algsynth.kinds.function.result import FunctionLinkage
from algsynth.kinds.function.samples import Samples, wrapped
from algsynth.kinds.function.spherical.generator import generated_on_sphere
from algsynth.kinds.function.task import OFFSETS, FunctionTask
from algsynth.numeric.arrays import Array

_FLAT = 1e-9


class FloatLinkage:
    """Its inputs and outputs are the given ones, which the offsets make the links' own."""

    def __init__(self, linkage: FunctionLinkage, task: FunctionTask) -> None:
        self.linkage, self.task = linkage, task
        sizes, unit = linkage.dimensions, float(task.unit)
        self.offsets = [float(sizes.get(key, 0)) * unit for key in OFFSETS]
        keys = ("input", "output", "coupler", "ground", "eccentricity")
        scale = unit if task.spherical else 1
        self.lengths = [float(sizes[key]) * scale for key in keys if key in sizes]
        """In the kernels' order."""

    def at(self, inputs: Array, branch: int) -> Generated:
        """An output is NaN where it cannot be assembled."""
        analysis = generated_on_sphere if self.task.spherical else generated
        outputs, clearance = analysis(self.lengths, inputs + self.offsets[0], branch)
        return Generated(np.where(clearance > -_FLAT, outputs - self.offsets[1], np.nan), clearance)

    def errors(self, wanted: Samples, branch: int) -> Array:
        errors = self.at(wanted.inputs, branch).outputs - wanted.outputs
        return errors if self.task.slider else wrapped(errors)

    def branch_at(self, wanted: Samples) -> int:
        """Its proved branch, or else the one that is nearer to the first sample."""
        return self.linkage.branch or min((1, -1), key=lambda b: abs(self.errors(wanted, b)[0]))

    def transmission(self, inputs: Array) -> Array:
        """The acute transmission angle, or NaN where it cannot be assembled."""
        clearance = self.at(inputs, 1).clearance
        return np.where(clearance > -_FLAT, np.arcsin(np.sqrt(np.clip(clearance, 0, 1))), np.nan)
