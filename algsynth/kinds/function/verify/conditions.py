"""Measures a claimed generator against each pair of a function task, by plain geometry."""

from collections.abc import Iterator, Sequence

from flint import arb, ctx

from algsynth.exact.context import precision
from algsynth.exact.estimates import finite, nearby
from algsynth.exact.functions import cos_sin
from algsynth.geometry.angle import Angle, InputOutputPair, Travel
from algsynth.geometry.plane import Vector, dot, minus, turned
from algsynth.kinds.function.task import FunctionTask
from algsynth.kinds.function.verify.claims import LinkageClaim
from algsynth.kinds.function.verify.dimensions import as_typed, nearest_output, output_range, sides
from algsynth.model.printed import Printed, values
from algsynth.verification.affine import Affine, direction, norm, rounded_from
from algsynth.verification.precision import (
    CEILING,
    angle_rounding,
    grouped,
    task_precision,
    working_bits,
)
from algsynth.verification.residuals import Allowance, Measured, Residual, violations
from algsynth.verification.result import Violation

NO_LENGTH = Violation("length", "a link's length is not positive")


def measure(
    claim: LinkageClaim, task: FunctionTask, pairs: Sequence[InputOutputPair], allowance: Allowance
) -> Measured:
    """`claim` is in standard form. The error and the tolerance are in the output's unit."""
    generator = as_typed(claim, task)
    if generator is None:
        return Measured(None, [NO_LENGTH])
    nearest = [nearest_output(generator, pair) for pair in pairs]
    with precision(working_bits(values(claim.numbers))):
        errors = [near and abs((near[2] / task.output_unit).ball(ctx.prec)) for near in nearest]
        closures = list(_closures(claim, task, pairs, errors))
        found = violations(_frame(claim, task), allowance.times(0))
        for assembles, allowed in ((False, allowance.times(0)), (True, allowance)):
            chosen = zip(closures, errors, strict=True)
            found += violations((c for c, e in chosen if (e is not None) == assembles), allowed)
    reached = [finite(error) for error in errors if error is not None]
    return Measured(max(reached, default=0.0) if len(reached) == len(pairs) else None, found)


def _frame(claim: LinkageClaim, task: FunctionTask) -> Iterator[Residual]:
    """What the task fixes: the ground link, and each offset that is not free."""
    if not task.slider:
        (ground,) = rounded_from([claim.dimensions["ground"]])
        text = "its ground link differs from the task's by {miss}"
        wanted = Affine.around(abs(task.ground))
        yield Residual("ground", None, text, ground - wanted, arb(1), wanted.centre)
    for key in (f"{side}_offset" for side in sides(task)):
        if key not in task.free:
            text = f"{key} is not free, so must be 0 or a half turn, but its sine is {{miss}}"
            yield Residual(key, None, text, _turning(claim.dimensions[key])[1], arb(1), arb(1))


def _turning(angle: Printed) -> Vector:
    return direction(*cos_sin(angle.value), arb(angle.rounding))


def _closures(
    claim: LinkageClaim,
    task: FunctionTask,
    pairs: Sequence[InputOutputPair],
    errors: Sequence[arb | None],
) -> Iterator[Residual]:
    at = dict(zip(claim.dimensions, rounded_from(claim.dimensions.values()), strict=True))
    zero = Affine(arb(0))
    pins = {
        s: turned((at[s], zero), *_turning(claim.dimensions[f"{s}_offset"])) for s in sides(task)
    }
    noun = "precision point" if task.target else "pair"
    unit = "" if task.slider else f" {task.angle_unit}"
    size = output_range(task, pairs)
    for index, (driven, following) in enumerate(loose_pairs(pairs, task.angle_unit)):
        start = turned(pins["input"], *driven)
        if task.slider:
            end = following[0], at["eccentricity"]
        else:
            x, y = turned(pins["output"], *following)
            end = x + at["ground"], y
        span = minus(end, start)
        closure = dot(span, span) - at["coupler"] * at["coupler"]
        where = f"at {noun} {index + 1}"
        error = errors[index]
        if error is not None:
            text = f"{where} the output is {{miss}}{unit} off"
            scale = abs(closure.centre) / error if error > 0 else arb("inf")
            gauge = arb(size / nearby(task.output_unit))
        else:
            text = (
                f"{where} it does not assemble: the coupler is {{miss}} off the span it must have"
            )
            scale = norm(span) + at["coupler"].centre
            # From a dead centre, the closure grows as `lever` times the square of an output error.
            lever = arb(1)
            if not task.slider:
                lever = abs(at["output"].centre) * norm(minus(start, (at["ground"], zero)))
            gauge = lever * arb(CEILING * size * size) / scale
        yield Residual("pair", index, text, closure, scale, gauge)


def loose_pairs(pairs: Sequence[InputOutputPair], unit: str) -> Iterator[tuple[Vector, Vector]]:
    """What each input and output may have been rounded from: a cosine and sine, or a travel."""

    def loose(end: Angle | Travel, typed: dict[str, Printed], *keys: str) -> Vector:
        if isinstance(end, Travel):
            return (Affine.around(end.value, typed["output"].rounding if typed else 0),)
        plays = (angle_rounding(key, typed[key], unit) for key in keys if key in typed)
        return direction(end.cos, end.sin, sum(plays, arb(0)))

    given = [{key: x for key, x in pair.typed.items() if x is not None} for pair in pairs]
    printed = grouped((numbers.values() for numbers in given), task_precision)
    for pair, keys, numbers in zip(pairs, given, printed, strict=True):
        typed = dict(zip(keys, numbers, strict=True))
        yield loose(pair.input, typed, "input", "u"), loose(pair.output, typed, "output", "v")
