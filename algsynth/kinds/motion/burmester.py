"""The Burmester curves and the poles of a task with four independent conditions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

from algsynth.data.record import Record
from algsynth.exact.linear import Echelon, Vector, combine, vector
from algsynth.exact.real import Real
from algsynth.exact.rounding import json_number, rounded
from algsynth.geometry.pose import Point, body_pole
from algsynth.kernels.burmester import cubic_powers
from algsynth.kinds.motion.description import distinct_poses
from algsynth.kinds.motion.rows import CONSTANT, WIDTH
from algsynth.kinds.motion.task import MotionTask
from algsynth.model.curve import Curve


@dataclass(frozen=True)
class Pole(Record):
    """The point that two poses leave in place. `poses` are indices, counted from 0."""

    poses: tuple[int, int]
    ground: list[float | str]
    body: list[float | str]


def cubic(
    rows: Sequence[Vector], kernel: Callable[..., Sequence[Real | int]], digits: int | None
) -> Curve | None:
    """None if the determinant vanishes everywhere."""
    first, *others = Echelon(rows, range(WIDTH)).rows
    differences = [combine([1, -row[CONSTANT]], [row, first])[:CONSTANT] for row in others]
    coefficients = vector(kernel(*differences))
    return Curve.of(dict(zip(cubic_powers(), coefficients, strict=True)), "xy", digits)


def poles(task: MotionTask, digits: int | None) -> list[Pole]:
    """Empty for more than four distinct poses."""

    def printed(point: Point) -> list[float | str]:
        return [json_number(rounded(value, digits), digits) for value in point]

    poses = distinct_poses(task)[0]
    if len(poses) > 4:
        return []
    found = []
    for (i, first), (j, second) in combinations(poses.items(), 2):
        if not first.is_parallel_to(second):
            body = body_pole(first, second)
            found.append(Pole((i, j), printed(first.to_ground(body)), printed(body)))
    return found
