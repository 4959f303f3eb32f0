"""Exact synthesis with fixed offsets: each pair is one linear equation in four parameters."""

from collections.abc import Iterator, Sequence
from itertools import islice, product

from algsynth.analysis.input_output import (
    FourBarGenerator,
    Generator,
    SideLink,
    SliderCrankGenerator,
)
from algsynth.exact.linear import Echelon, Vector, combine, vector
from algsynth.exact.span import span
from algsynth.geometry.angle import InputOutputPair
from algsynth.kernels import input_output as kernels
from algsynth.kinds.function.solution import (
    GROUND_LINK,
    MOST_SAMPLES,
    Synthesis,
    infinite_links,
    zero_link,
)
from algsynth.kinds.function.task import FunctionTask
from algsynth.model.roots import Family, Rejected

# The parameters, by what their vanishing means. The first is the one that all ratios are to.
_SCALE, _CONSTANT, _INPUT, _OUTPUT = range(4)
_WEIGHTS = (2, 3, -2, 5, -3)


def rows(task: FunctionTask, pairs: Sequence[InputOutputPair]) -> list[Vector]:
    row = kernels.slider_crank_row if task.slider else kernels.four_bar_row
    return [vector(row(*pair.terms)) for pair in pairs]


def null_space(task: FunctionTask, pairs: Sequence[InputOutputPair]) -> list[Vector]:
    basis = Echelon(span(rows(task, pairs)).rows, (_CONSTANT, _OUTPUT, _INPUT, _SCALE)).null_space()
    return [basis[column] for column in sorted(basis)]


def solve_linear(task: FunctionTask, pairs: Sequence[InputOutputPair]) -> Synthesis[Generator]:
    basis = null_space(task, pairs)
    solution = Synthesis[Generator](rejected=[] if task.slider else [GROUND_LINK])
    if not basis:
        return solution
    # A space is no finite union of smaller ones, so it holds a linkage unless one of the needed
    # parameters is zero all over it.
    zero = {i for i in range(4) if not any(k[i] for k in basis)}
    dimension = len(basis) - 1
    if not zero.isdisjoint(_needed(task)):
        false = (_false_slider_crank if task.slider else _false_four_bar)(zero, dimension)
        solution.rejected += [false] if false else []
    elif dimension:
        samples = list(islice(_members(task, basis), MOST_SAMPLES))
        joints = (SliderCrankGenerator if task.slider else FourBarGenerator).type
        solution.families.append(Family(joints, dimension, samples))
    else:
        solution.linkages.append((_generator(task, basis[0]), 1))
    return solution


def _needed(task: FunctionTask) -> tuple[int, ...]:
    return (_SCALE, _INPUT) if task.slider else (_SCALE, _INPUT, _OUTPUT)


def _false_four_bar(zero: set[int], dimension: int) -> Rejected[None] | None:
    sides = [side for side, i in (("input", _INPUT), ("output", _OUTPUT)) if i in zero]
    if _SCALE not in zero:
        return infinite_links(sides, dimension)
    if not sides:
        return None  # only the ground link, which is listed anyway
    # The other link drops out of the parameters' ratios, so its length is free.
    return zero_link("output" if sides == ["input"] else "input", dimension + 1)


def _false_slider_crank(zero: set[int], dimension: int) -> Rejected[None]:
    if _SCALE not in zero and _OUTPUT in zero:
        return zero_link("input", dimension + 1)
    return Rejected("the coupler is infinite, so that one more joint is a slider", dimension)


def _members(task: FunctionTask, basis: list[Vector]) -> Iterator[Generator]:
    for weights in product(_WEIGHTS, repeat=len(basis) - 1):
        parameters = combine([1, *weights], basis)
        if all(parameters[i] for i in _needed(task)):
            member = _generator(task, parameters)
            if member.coupler_squared:
                yield member


def _generator(task: FunctionTask, parameters: Vector) -> Generator:
    if task.slider:
        a, e, square = (top / bottom for top, bottom in kernels.slider_crank_dimensions(parameters))
        return SliderCrankGenerator(
            input=SideLink.directed(a),
            coupler_squared=square,
            eccentricity=e,
            angle_unit=task.angle_unit,
        )
    ground = abs(task.ground)
    a, b, square = (top / bottom for top, bottom in kernels.four_bar_dimensions(parameters, ground))
    return FourBarGenerator(
        input=SideLink.directed(a),
        output=SideLink.directed(b),
        coupler_squared=square,
        ground=ground,
        angle_unit=task.angle_unit,
    )
