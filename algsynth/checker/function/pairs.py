"""A function task, as the pairs of input and output that a linkage must meet."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from algsynth.checker.arithmetic.number import HALF, ONE, PI, ZERO, Number, cos_sin, exact
from algsynth.checker.arithmetic.vectors import Point, first_copies, times
from algsynth.checker.budget import if_decided
from algsynth.checker.function.formula import FormulaReader
from algsynth.checker.reader import COMMON_KEYS, LIMIT_KEYS, Reader, Table, absolute
from algsynth.errors import InputError

SIDES = ("input", "output")
_TARGET_KEYS = ("function", "x", "y", "input_range", "output_range", "precision_points")
_KEYS = ("linkage", "ground", "free", "pairs", *LIMIT_KEYS)

Pair = tuple[Point, Point]
"""The cosine and sine of each angle. A slider's output is its place, and zero."""


@dataclass(frozen=True)
class Target:
    """A formula, and each of its ranges as the middle and half the span. Angles are in radians."""

    formula: Callable[[Number], Number]
    x: Point
    y: Point
    input: Point
    output: Point

    def rise(self, x: Number) -> Number:
        """How far the wanted output is from the middle of its range."""
        return self.output[1] * (self.formula(x) - self.y[0]) / self.y[1]

    def at(self, x: Number) -> Point:
        """The input, and the wanted output."""
        turn = self.input[1] * (x - self.x[0]) / self.x[1]
        return self.input[0] + turn, self.output[0] + self.rise(x)


@dataclass(frozen=True)
class FunctionTask:
    """`points` holds x, input and output at each precision point, in the task's units."""

    pairs: list[Pair]
    slider: bool
    ground: Number
    free: list[str]
    unit: Number
    points: list[tuple[Number, Number, Number]]
    target: Target | None = None

    @cached_property
    def distinct_pairs(self) -> list[Pair]:
        copies = first_copies([[*driven, *output] for driven, output in self.pairs])
        return [pair for n, pair in enumerate(self.pairs) if copies[n] == n]


def read_function(saved: object) -> FunctionTask:
    table = Table(saved, (*COMMON_KEYS, *_KEYS, *_TARGET_KEYS))
    table.choice("kind", ("function",))
    reader = (FormulaReader if "function" in table else Reader).of(table)
    slider = table.choice("linkage", ("four-bar", "slider-crank"), "four-bar") != "four-bar"
    named = table.each("free", lambda name: name)
    free = [side for side in SIDES if f"{side}_offset" in named]
    ground = absolute(table.read("ground", reader.number)) if "ground" in table else ONE
    if len(free) != len(named) or (slider and (free or "ground" in table)) or not ground:
        raise InputError("free, ground and linkage do not describe a four-bar or a slider-crank")
    pairs = table.each("pairs", lambda pair: _read_pair(pair, reader, slider))
    task = FunctionTask(pairs, slider, ground, free, reader.unit, [])
    if bool(pairs) == any(key in table for key in _TARGET_KEYS):
        raise InputError("expected either pairs, or a function with its ranges")
    return task if pairs else replace(task, target=_add_precision_points(task, table, reader))


def _read_pair(saved: object, reader: Reader, slider: bool) -> Pair:
    pair = Table(saved, ("input", "output", "u") if slider else ("input", "output", "u", "v"))

    def rotation(key: str, tangent: str) -> Point:
        if (key in pair) == (tangent in pair):
            raise InputError(f"expected one of {key} and {tangent}")
        if key in pair:
            return pair.read(key, reader.rotation)
        return (-ONE, ZERO) if pair.table[tangent] == "inf" else pair.read(tangent, reader.tan_half)

    if slider:
        return rotation("input", "u"), (pair.read("output", reader.number), ZERO)
    return rotation("input", "u"), rotation("output", "v")


def _add_precision_points(task: FunctionTask, table: Table, reader: Reader) -> Target:
    def formula(x: Number) -> Number:
        return table.read("function", lambda text: reader.number(text, x))

    xs = table.each("x", reader.number, 2)
    ys = table.each("y", reader.number, 2) if "y" in table else [formula(x) for x in xs]
    inputs = table.each("input_range", reader.angle, 2)
    outputs = table.each("output_range", reader.number if task.slider else reader.angle, 2)
    x, y, driven, following = (
        ((a + b) * HALF, (b - a) * HALF) for a, b in (xs, ys, inputs, outputs)
    )
    if not (x[1] and y[1]):
        raise InputError("the two ends of a range are equal")
    target = Target(formula, x, y, driven, following)
    count, angles, places = 3 + len(task.free), _Angles(), []
    if type(n := table.table.get("precision_points")) is int:
        if not 0 < (count := n) <= 100:
            raise InputError("precision_points: a count is from 1 to 100")
    else:
        places = sorted((at - x[0]) / x[1] for at in table.each("precision_points", reader.number))
    chebyshev = (-cos_sin(PI * exact(Fraction(2 * j + 1, 2 * count)))[0] for j in range(count))
    for t in places or chebyshev:
        at = x[0] + x[1] * t
        turn, rise = driven[1] * t, target.rise(at)
        output = following[0] + rise
        task.points.append(
            (at, (driven[0] + turn) / task.unit, output / (ONE if task.slider else task.unit))
        )
        place = (output, ZERO) if task.slider else angles.sum(following[0], rise)
        task.pairs.append((angles.sum(driven[0], turn), place))
    return target


class _Angles:
    """Builds equal, opposite and doubled angles from one cosine, so relations are identities."""

    def __init__(self) -> None:
        self.known = [(ZERO, (ONE, ZERO))]

    def sum(self, first: Number, second: Number) -> Point:
        return times(self._rotation(first), self._rotation(second))

    def _rotation(self, angle: Number) -> Point:
        for known, (cos, sin) in self.known:
            for sense in (ONE, -ONE):
                with if_decided():
                    if not angle - known * sense:
                        return cos, sin * sense
        rotation = cos_sin(angle)
        self.known += [(angle, rotation), (angle + angle, times(rotation, rotation))]
        return rotation
