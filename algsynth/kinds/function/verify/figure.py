"""The figure of `verify` for a function task."""

import cmath
from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from algsynth.analysis.fourbar.output import generated
from algsynth.data.angles import radians
from algsynth.exact.functions import PI, cos_sin
from algsynth.exact.numbers import read_number
from algsynth.exact.real import Real
from algsynth.geometry.angle import Angle, InputOutputPair, Travel
from algsynth.kinds.function.target import precision_pairs
from algsynth.kinds.function.task import FunctionTask
from algsynth.kinds.function.verify.result import FunctionVerification
from algsynth.verification.figure import ClaimSketch, draw_claims


def draw(result: FunctionVerification) -> Figure:
    exact = [_sketch(linkage.to_dict(), result.task) for linkage in result.solutions]
    claimed = (
        _sketch({key: number.value for key, number in claim.dimensions.items()}, result.task)
        for claim in result.claimed.entries
    )
    where = "with the crank upright" if result.task.quick_return else "at the first pair"
    return draw_claims(result, f"Claims {where}", exact, claimed)


def _upright(sizes: Mapping[str, Real | float | str], task: FunctionTask) -> InputOutputPair:
    """With the crank at a right angle, and the output as near to closing the loop as it comes."""
    keys = ("input", "coupler", "eccentricity") if task.slider else ("input", "output", "coupler")
    lengths = [float(sizes.get(key, 0)) for key in keys]
    lengths += [] if task.slider else [float(sizes.get("ground", task.ground))]
    with np.errstate(all="ignore"):
        outputs = generated(
            [*map(np.array, lengths)], np.array(np.pi / 2), 1 if task.slider else -1
        )
    output = read_number(float(outputs.outputs))
    return InputOutputPair(Angle.of(PI / 2), Travel(output) if task.slider else Angle.of(output))


def _sketch(sizes: Mapping[str, Real | float | str], task: FunctionTask) -> ClaimSketch:
    pair = _upright(sizes, task) if task.quick_return else precision_pairs(task)[0]

    def arm(side: str, angle: Real) -> complex:
        offset = radians(read_number(sizes.get(f"{side}_offset", 0)), task.angle_unit)
        cos, sin = cos_sin(angle + offset)
        return float(sizes[side]) * complex(float(cos), float(sin))

    ground = complex(float(sizes.get("ground", task.ground)))
    if task.slider:
        wanted = complex(float(pair.output.value), float(sizes.get("eccentricity", 0)))
    else:
        wanted = ground + arm("output", pair.output.value)
    start = arm("input", pair.input.value)
    end = start + float(sizes["coupler"]) * cmath.exp(1j * cmath.phase(wanted - start))
    if task.slider:
        return ClaimSketch([[0j, start, end]], [0j], [start, end], (wanted, 1))
    return ClaimSketch([[0j, start, end], [ground, wanted]], [0j, ground], [start, wanted, end])
