"""The common mistakes in stating a generator, each with the claim or the pairs put right."""

from collections.abc import Iterator, Sequence

from algsynth.data.angles import ANGLE_UNITS
from algsynth.exact.estimates import nearby
from algsynth.exact.functions import DEGREE
from algsynth.exact.real import Real
from algsynth.geometry.angle import Angle, InputOutputPair
from algsynth.kinds.function.task import FunctionTask
from algsynth.kinds.function.verify.claims import LinkageClaim
from algsynth.kinds.function.verify.dimensions import sides
from algsynth.verification.result import Slip
from algsynth.verification.slips import other_unit, unit_slip


def _misreading(task: FunctionTask) -> Real:
    """The factor on an angle that is read in the wrong unit."""
    return 1 / DEGREE if task.angle_unit == "deg" else DEGREE


def claim_slips(claim: LinkageClaim, task: FunctionTask) -> Iterator[tuple[Slip, LinkageClaim]]:
    at = claim.dimensions
    offsets = [f"{side}_offset" for side in sides(task)]
    for turned in [("input",)] if task.slider else [("input",), ("output",), sides(task)]:
        text = f"a half turn is missing from the {' and the '.join(turned)} link"
        yield (
            Slip("half_turn", text),
            claim.with_dimensions({side: at[side].times(-1) for side in turned}),
        )
    factor, unit = _misreading(task), ANGLE_UNITS[other_unit(task.angle_unit)]
    converted = {key: at[key].times(nearby(factor)) for key in offsets}
    yield Slip("angle_unit", f"its offsets are in {unit}"), claim.with_dimensions(converted)
    flipped = {key: at[key].times(-1) for key in (*offsets, "eccentricity") if key in at}
    yield (
        Slip("mirrored", "it is a mirror image in the ground line"),
        claim.with_dimensions(flipped),
    )
    if task.slider:
        return
    for a, b in (("input", "output"), ("coupler", "output")):
        text = f"the lengths of {a} and {b} are swapped"
        yield Slip("swapped", text), claim.with_dimensions({a: at[b], b: at[a]})
    if at["ground"].value:
        ratio = abs(nearby(task.ground / at["ground"].value))
        scaled = {key: number.times(ratio) for key, number in at.items() if key not in offsets}
        yield (
            Slip("scaled", "it is drawn to another scale than the task's"),
            claim.with_dimensions(scaled),
        )


def misread_pairs(
    task: FunctionTask, pairs: Sequence[InputOutputPair]
) -> Iterator[tuple[Slip, list[InputOutputPair]]]:
    """The pairs that a solver may have used in place of these."""
    factor = _misreading(task)

    def misread(pair: InputOutputPair) -> InputOutputPair:
        output = pair.output if task.slider else Angle.of(pair.output.value * factor)
        return InputOutputPair(Angle.of(pair.input.value * factor), output)

    if task.target or all(pair.typed.keys() == {"input", "output"} for pair in pairs):
        yield unit_slip(task.angle_unit), list(map(misread, pairs))
