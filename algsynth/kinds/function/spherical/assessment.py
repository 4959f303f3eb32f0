"""From an exact spherical generator to its record."""

import math
from collections.abc import Sequence
from dataclasses import replace

from algsynth.analysis.spherical import spherical_four_bar
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.geometry.angle import InputOutputPair
from algsynth.kinds.function.result import FunctionLinkage
from algsynth.kinds.function.spherical.generator import SphericalGenerator
from algsynth.kinds.function.task import FunctionTask

_SAMPLES = 201
_SHARE_OF_BUDGET = 20


def record(
    generator: SphericalGenerator,
    pairs: Sequence[InputOutputPair],
    task: FunctionTask,
    budget: int = DEFAULT_BUDGET,
    digits: int | None = None,
) -> FunctionLinkage:
    """With an estimate of its error, if it closes all along the task's function."""
    with work_budget(max(1, budget // _SHARE_OF_BUDGET)):
        fourbar = spherical_four_bar(
            *generator.cranks(pairs), range(len(pairs)), (0, 1), task.angle_unit
        )
    assert fourbar is not None
    angles = generator.dimensions(pairs[0], task.free)
    dimensions = {key: angle / task.unit for key, angle in angles.items()}
    linkage = FunctionLinkage.of(generator, dimensions, fourbar, digits)
    return replace(linkage, error=_error(linkage, pairs, task)) if task.target else linkage


def _error(
    linkage: FunctionLinkage, pairs: Sequence[InputOutputPair], task: FunctionTask
) -> float | None:
    from algsynth.kinds.function import samples
    from algsynth.kinds.function.floats import FloatLinkage
    from algsynth.kinds.function.target import WantedCurve

    floats = FloatLinkage(linkage, task)
    branch = floats.branch_at(samples.as_given(pairs))
    worst = float(abs(floats.errors(samples.evenly(WantedCurve(task), _SAMPLES), branch)).max())
    return None if math.isnan(worst) else worst / float(task.unit)
