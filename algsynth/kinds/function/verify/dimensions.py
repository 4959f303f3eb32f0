"""A claimed generator in one standard form, and its comparison with an exact one."""

import math
from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq

from algsynth.analysis.input_output import (
    SIDES,
    FourBarGenerator,
    Generator,
    SideLink,
    SliderCrankGenerator,
)
from algsynth.data.angles import radians
from algsynth.exact.estimates import nearby, rough
from algsynth.exact.functions import PI
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.geometry.angle import Angle, InputOutputPair
from algsynth.kinds.function.task import FunctionTask
from algsynth.kinds.function.verify.claims import LinkageClaim
from algsynth.verification.precision import exactly, extent, nearest_turn


def sides(task: FunctionTask) -> tuple[str, ...]:
    return SIDES[:1] if task.slider else SIDES


def task_size(task: FunctionTask, pairs: Sequence[InputOutputPair]) -> fmpq:
    lengths = [pair.output.value for pair in pairs] if task.slider else [task.ground]
    if wanted := task.quick_return:
        lengths = [wanted.travel] if task.slider else list(wanted.lengths.values())
    return max(abs(nearby(length)) for length in lengths) or fmpq(1)


def output_range(task: FunctionTask, pairs: Sequence[InputOutputPair]) -> fmpq:
    """The size that an output error is compared with: a slider's stroke, or a rocker's swing.

    The swing is in radians, and counts up to two. A small one counts double, up to a half, since
    three digits of the links place an output only to about 0.01. An output that stands still has
    one radian, or its distance from the crank's pivot.
    """
    outputs = [pair.output.value for pair in pairs]
    if task.slider:
        return extent(outputs) or task_size(task, pairs)
    turns = [_least_turn(output - outputs[0]) for output in outputs]
    angle = extent([turn + PI for turn in turns])
    return min(max(angle, min(2 * angle, fmpq(1, 2))), fmpq(2)) or fmpq(1)


def _least_turn(angle: Real) -> Real:
    return angle - 2 * PI * round(rough(angle) / math.tau)


def standard(claim: LinkageClaim, task: FunctionTask) -> LinkageClaim:
    """With every dimension, a positive ground, and offsets in radians.

    `input` and `output` stay directed: a negative one stands for a half turn.
    """
    zero = exactly(ZERO)
    base = {"eccentricity": zero} if task.slider else {"ground": exactly(task.ground)}
    given = base | {f"{side}_offset": zero for side in sides(task)} | claim.dimensions
    reversed_ground = "ground" in given and given["ground"].value < 0
    numbers = {}
    for key, number in given.items():
        if key.endswith("_offset"):
            scaled = number.times(nearby(task.unit))
            value = radians(number.value, task.angle_unit)
            numbers[key] = replace(scaled, value=value)
        else:
            turned = reversed_ground and key != "coupler"
            numbers[key] = number.times(-1) if turned else number
    return claim.with_dimensions(numbers)


def as_typed(claim: LinkageClaim, task: FunctionTask) -> Generator | None:
    """The generator that a standard claim's numbers define; None if a link has no length."""
    at = {key: number.value for key, number in claim.dimensions.items()}
    if not (at["coupler"] > 0 and all(at.get(key, ONE) for key in (*SIDES, "ground"))):
        return None
    links = [SideLink.directed(at[side], Angle.of(at[f"{side}_offset"])) for side in sides(task)]
    square, unit = at["coupler"] ** 2, task.angle_unit
    if task.slider:
        return SliderCrankGenerator(
            input=links[0], coupler_squared=square, eccentricity=at["eccentricity"], angle_unit=unit
        )
    return FourBarGenerator(
        input=links[0],
        output=links[1],
        coupler_squared=square,
        ground=at["ground"],
        angle_unit=unit,
    )


def as_claimed(claim: LinkageClaim, exact: Generator) -> dict[str, tuple[Real]]:
    """The exact dimensions, with the claim's signs and whole turns."""
    at, found = claim.dimensions, {"coupler": exact.coupler}
    for side, link in exact.links.items():
        is_reversed, key = at[side].value < 0, f"{side}_offset"
        found[side] = -link.length if is_reversed else link.length
        angle = link.offset.value + (PI if is_reversed else ZERO)
        found[key] = nearest_turn(angle, at[key].value, 2 * PI)
    if isinstance(exact, FourBarGenerator):
        found["ground"] = exact.ground
    elif isinstance(exact, SliderCrankGenerator):
        found["eccentricity"] = exact.eccentricity
    return {key: (value,) for key, value in found.items()}


def nearest_output(
    generator: Generator, pair: InputOutputPair
) -> tuple[int, InputOutputPair, Real] | None:
    """The branch nearest to a wanted pair, the pair that it gives, and the signed error in radians
    or length. None if the generator does not assemble at that input."""
    try:
        outputs = generator.exact_outputs(pair.input)
    except ValueError:  # the output can be anything here
        return 0, pair, ZERO
    found = []
    for branch, output in outputs.items():
        error = output.value - pair.output.value
        if isinstance(output, Angle):
            error = _least_turn(error)
        found.append((branch, InputOutputPair(pair.input, output), error))
    return min(found, key=lambda entry: abs(nearby(entry[2])), default=None)
