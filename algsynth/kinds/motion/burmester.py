"""The Burmester curves and the poles of a task with four independent conditions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import gcd, lcm
from typing import Any

from algsynth.analysis.special import body_pole
from algsynth.data.record import Record
from algsynth.exact.linear import Echelon, Vector, combine, vector
from algsynth.exact.rounding import enclosure, json_number, rounded
from algsynth.geometry.pose import Point, Pose
from algsynth.kernels.burmester import cubic_powers
from algsynth.kinds.motion.rows import CONSTANT, WIDTH

MONOMIALS = tuple(
    "*".join(v if n == 1 else f"{v}^{n}" for v, n in zip("xy", powers, strict=True) if n) or "1"
    for powers in cubic_powers()
)


@dataclass(frozen=True)
class Cubic(Record):
    """The sum of `coefficients` times `monomials` is zero. The largest coefficient is about 1.

    `exact` holds coprime integers, as text, when the curve is rational.
    """

    monomials: tuple[str, ...]
    coefficients: list[float | str]
    enclosures: list[list[float | str]]
    exact: list[str] | None = None


@dataclass(frozen=True)
class Pole(Record):
    """The point that two poses leave in place. `poses` are indices, counted from 0."""

    poses: tuple[int, int]
    ground: list[float | str]
    body: list[float | str]


def cubic(rows: Sequence[Vector], kernel: Callable[..., Any], digits: int | None) -> Cubic | None:
    """None if the determinant vanishes everywhere."""
    first, *others = Echelon(rows, range(WIDTH)).rows
    differences = [combine([1, -row[CONSTANT]], [row, first])[:CONSTANT] for row in others]
    coefficients = vector(kernel(*differences))
    if not any(coefficients):
        return None
    largest = max((c for c in coefficients if c), key=lambda c: abs(rounded(c)))
    scaled = [c / largest for c in coefficients]
    values = [rounded(c, digits) for c in scaled]
    rationals = [c.rational for c in scaled if c.rational is not None]
    exact = None
    if len(rationals) == len(scaled):
        common = lcm(*(int(c.q) for c in rationals))
        integers = [(c * common).p for c in rationals]
        exact = [str(c // gcd(*map(int, integers))) for c in integers]
    printed = [json_number(value, digits) for value in values]
    return Cubic(MONOMIALS, printed, [enclosure(value, digits) for value in values], exact)


def poles(poses: dict[int, Pose], digits: int | None) -> list[Pole]:
    def printed(point: Point) -> list[float | str]:
        return [json_number(rounded(value, digits), digits) for value in point]

    found = []
    for (i, first), (j, second) in combinations(poses.items(), 2):
        if not first.is_parallel_to(second):
            body = body_pole(first, second)
            found.append(Pole((i, j), printed(first.to_ground(body)), printed(body)))
    return found
