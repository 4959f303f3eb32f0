"""Measures a claimed generator against each pair of a function task, by plain geometry."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from flint import arb, ctx, fmpq

from algsynth.exact.context import precision
from algsynth.exact.estimates import finite, nearby
from algsynth.exact.functions import cos_sin
from algsynth.geometry.angle import Angle, InputOutputPair, Travel
from algsynth.geometry.plane import Vector, dot, minus, turned
from algsynth.kinds.function.result import FunctionLinkage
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


class Closure(NamedTuple):
    """A claim's loop at one pair. `value` vanishes if it closes."""

    value: Affine
    error: arb | None
    """In the output's unit; None if the loop closes at no output."""
    per_gap: arb
    """The value for each unit by which the coupler is too long or too short."""
    lever: arb
    """From a dead centre, the value grows as this times the square of an output error."""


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
        closures = _closures(claim, task, pairs, errors)
        return measure_loop(_frame(claim, task), closures, task, pairs, allowance)


def measure_loop(
    frame: Iterable[Residual],
    closures: Iterable[Closure],
    task: FunctionTask,
    pairs: Sequence[InputOutputPair],
    allowance: Allowance,
) -> Measured:
    """The tolerance excuses only an error in the output: none in the `frame`, and no open loop."""
    noun = "precision point" if task.target else "pair"
    unit = "" if task.slider else f" {task.angle_unit}"
    size = output_range(task, pairs)
    closed, unclosed, errors = [], [], []
    for index, (value, error, per_gap, lever) in enumerate(closures):
        where = f"at {noun} {index + 1}"
        if error is None:
            text = (
                f"{where} it does not assemble: the coupler is {{miss}} off the span it must have"
            )
            gauge = lever * arb(CEILING * size * size) / per_gap
            unclosed.append(Residual("pair", index, text, value, per_gap, gauge))
        else:
            text = f"{where} the output is {{miss}}{unit} off"
            scale = abs(value.centre) / error if error > 0 else arb("inf")
            gauge = arb(size / nearby(task.output_unit))
            closed.append(Residual("pair", index, text, value, scale, gauge))
            errors.append(finite(error))
    found = violations(frame, allowance.times(0)) + violations(unclosed, allowance.times(0))
    found += violations(closed, allowance)
    return Measured(None if unclosed else max(errors, default=0.0), found)


def over_the_range(built: FunctionLinkage, tolerance: fmpq) -> list[Violation]:
    """A claim that leans on the tolerance must keep to it between the precision points too."""
    if built.error is None:
        return [Violation("function", "it is not proved to run through the function's range")]
    if built.error <= 1.01 * float(tolerance):
        return []
    where = "within the range" if built.error_at is None else f"at x = {built.error_at:.6g}"
    return [Violation("function", f"{where} the output is {built.error:.3g} off", miss=built.error)]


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
) -> Iterator[Closure]:
    at = dict(zip(claim.dimensions, rounded_from(claim.dimensions.values()), strict=True))
    zero = Affine(arb(0))
    pins = {
        s: turned((at[s], zero), *_turning(claim.dimensions[f"{s}_offset"])) for s in sides(task)
    }
    for (driven, following), error in zip(loose_pairs(pairs, task.angle_unit), errors, strict=True):
        start = turned(pins["input"], *driven)
        if task.slider:
            end = following[0], at["eccentricity"]
            lever = arb(1)
        else:
            x, y = turned(pins["output"], *following)
            end = x + at["ground"], y
            lever = abs(at["output"].centre) * norm(minus(start, (at["ground"], zero)))
        span = minus(end, start)
        closure = dot(span, span) - at["coupler"] * at["coupler"]
        yield Closure(closure, error, norm(span) + at["coupler"].centre, lever)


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
