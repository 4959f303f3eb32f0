"""A task's function as a curve of inputs and outputs, and its Chebyshev precision points."""

from collections.abc import Callable

from flint import arb

from algsynth.aliases import Scalar
from algsynth.errors import InputError
from algsynth.exact.context import precision
from algsynth.exact.functions import PI, cos_sin
from algsynth.exact.real import Real
from algsynth.geometry.angle import Angle, InputOutputPair, Travel
from algsynth.kinds.function.formula import exact_ops
from algsynth.kinds.function.known_angles import KnownAngles
from algsynth.kinds.function.task import LARGEST_LENGTH, FunctionTask

# Enough that a sample at the very end of a steep function, such as x^0.1 at 0, is still right.
_FLOAT_BITS = 384


class WantedCurve:
    """The wanted input and output at `t`, which runs from -1 to 1 as x runs over its range.

    Each quantity is held as its middle and half its span. Angles are in radians.
    """

    def __init__(self, task: FunctionTask) -> None:
        assert task.target is not None
        self.formula = task.target.formula
        self.known = KnownAngles()
        self._ops = exact_ops(self.known.cos_sin)
        values = task.target.y or [self.formula.exact(x, self._ops) for x in task.target.x]
        ranges = (task.target.x, values, *task.ranges())
        self.x, self.y, self.input, self.output = (((a + b) / 2, (b - a) / 2) for a, b in ranges)
        self._gain = self.output[1] / self.y[1]

    def x_at(self, t: Real) -> Real:
        return self.x[0] + self.x[1] * t

    def deviations(self, t: Real) -> tuple[Real, Real]:
        """How far the input and output are from the middles of their ranges."""
        moved = self._gain * (self.formula.exact(self.x_at(t), self._ops) - self.y[0])
        self._require_float(float(moved), float(t))
        return self.input[1] * t, moved

    def balls(
        self, t: Scalar, function: Callable[[Scalar], Scalar], bits: int
    ) -> tuple[Scalar, Scalar]:
        """The input and output on a ball or series, with one of the formula's own evaluators."""
        x, angle = (
            middle.ball(bits) + half.ball(bits) * t for middle, half in (self.x, self.input)
        )
        rise = function(x) - self.y[0].ball(bits)
        return angle, self.output[0].ball(bits) + self._gain.ball(bits) * rise

    def floats(self, t: float) -> tuple[float, float]:
        with precision(_FLOAT_BITS):
            angle, output = self.balls(arb(t), self.formula.enclosure, _FLOAT_BITS)
        return float(angle), self._require_float(float(output), t)

    def _require_float(self, output: float, t: float) -> float:
        if not abs(output) < 10 * LARGEST_LENGTH:
            x = float(self.x[0]) + float(self.x[1]) * t
            raise InputError(f"function: near x = {x:.6g} its output is undefined or far too large")
        return output


def precision_points(task: FunctionTask, curve: WantedCurve) -> list[Real]:
    """The values of `t`: the task's own, or else the zeros of a Chebyshev polynomial."""
    assert task.target is not None
    if task.target.precision_points:
        return sorted((x - curve.x[0]) / curve.x[1] for x in task.target.precision_points)
    count = task.target.point_count or task.unknowns
    return [-cos_sin(PI * (2 * j + 1) / (2 * count))[0] for j in range(count)]


def precision_pairs(task: FunctionTask) -> tuple[InputOutputPair, ...]:
    if task.target is None:
        return task.pairs
    curve = WantedCurve(task)
    known, deviations = curve.known, [curve.deviations(t) for t in precision_points(task, curve)]
    # The smallest first, so that an angle is known before its double is asked for.
    turns = [deviation for both in deviations for deviation in both[: 1 if task.slider else 2]]
    turns.sort(key=lambda deviation: abs(float(deviation.ball())))
    angles = {id(deviation): known.angle(deviation) for deviation in turns}

    def angle(middle: Real, deviation: Real) -> Angle:
        return known.angle(middle).plus(angles[id(deviation)])

    pairs = []
    for turned, moved in deviations:
        output = Travel(curve.output[0] + moved) if task.slider else angle(curve.output[0], moved)
        pairs.append(InputOutputPair(angle(curve.input[0], turned), output))
    return tuple(pairs)
