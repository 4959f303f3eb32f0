"""Cuts a family of generators down to points, by further pairs that a claim itself generates."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from flint import fmpq

from algsynth.analysis.input_output import Generator
from algsynth.exact.estimates import nearby
from algsynth.exact.real import Real
from algsynth.geometry.angle import Angle, InputOutputPair, Travel
from algsynth.geometry.pose import from_tan_half
from algsynth.kinds.function.inversion import solve_by_inversion
from algsynth.kinds.function.linear import solve_linear
from algsynth.kinds.function.task import FunctionTask
from algsynth.verification.search import Cut

# Tangents of half of the inputs that are tried: right round the circle, at no special angle.
_TANGENTS = [fmpq(k, 7) for k in (-61, -23, -13, -8, -5, -3, -1, 2, 4, 6, 9, 15, 31)]
_CUTS = 3


def _angle(tan_half: fmpq) -> Angle:
    return Angle.along(*from_tan_half(Real(tan_half)))


def cuts(
    typed: Generator,
    task: FunctionTask,
    pairs: Sequence[InputOutputPair],
    dimension: int,
    unit: fmpq,
) -> Iterator[Cut[Generator]]:
    """`unit` is about how far the claim's last digits can move its output."""
    near = [pair.input.plus(_angle(fmpq(side, 29))) for pair in pairs[:4] for side in (-1, 1)]
    inputs = [*map(_angle, _TANGENTS), *(_angle(_tan_half(angle)) for angle in near)]
    generated: list[InputOutputPair] = []
    for given in inputs:
        with suppress(ValueError):  # the output can be anything here
            generated += [
                InputOutputPair(given, output) for output in typed.exact_outputs(given).values()
            ]

    def moved(pair: InputOutputPair, step: fmpq) -> InputOutputPair:
        if isinstance(pair.output, Travel):
            return InputOutputPair(
                pair.input, Travel(Real(nearby(pair.output.value) + step * unit))
            )
        half = _tan_half(pair.output)
        return InputOutputPair(pair.input, _angle(half + step * unit * (1 + half * half) / 2))

    def cut(start: int) -> Cut[Generator]:
        stride = len(generated) // dimension + 1
        chosen = [generated[(start * 5 + k * stride) % len(generated)] for k in range(dimension)]

        def points(steps: Sequence[fmpq]) -> list[Generator]:
            solve = solve_by_inversion if task.free else solve_linear
            found = solve(task, [*pairs, *map(moved, chosen, steps)])
            return [generator for generator, _ in found.linkages]

        return Cut(dimension, points)

    return map(cut, range(_CUTS if generated else 0))


def _tan_half(angle: Angle) -> fmpq:
    return nearby(angle.sin) / (1 + nearby(angle.cos)) if nearby(angle.cos) + 1 else fmpq(10**30)
