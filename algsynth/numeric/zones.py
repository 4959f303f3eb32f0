"""What a search from many starts needs: points to try, unlike starts, and short decimals."""

import math
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import TypeVar

import numpy as np

from algsynth.numeric.arrays import Array

Found = TypeVar("Found")


def scatter(random: np.random.Generator, count: int, shape: tuple[int, ...]) -> Array:
    """Points of the cube from -1 to 1: its centre, then ever more that lie on its faces.

    The best task of a small zone is at a corner as a rule, where even samples never come.
    """
    stretch = np.linspace(1, 3, count).reshape(-1, *[1] * len(shape))
    points: Array = np.clip(random.uniform(-1, 1, (count, *shape)) * stretch, -1, 1)
    points[0] = 0
    return points


def unlike(points: Array, merits: Array, share: float) -> Iterator[int]:
    """Rows by falling merit, without those near an earlier one. A merit of -inf rules a row out.

    Two are near if no coordinate differs by `share` of the earlier one's largest, or of 1.
    """
    left = np.argsort(-merits, kind="stable")[: np.isfinite(merits).sum()]
    while len(left):
        yield int(left[0])
        best = points[left[0]]
        left = left[abs(points[left] - best).max(axis=1) > share * max(1, abs(best).max())]


def without_repeats(found: Iterable[Found], alike: Callable[[Found, Found], bool]) -> list[Found]:
    """Each in turn, unless `alike(it, earlier)` holds for an earlier one that was kept."""
    kept: list[Found] = []
    for each in found:
        if not any(alike(each, earlier) for earlier in kept):
            kept.append(each)
    return kept


def short_decimal(
    value: float, step: float, low: Fraction | None = None, high: Fraction | None = None
) -> str | None:
    """The nearest multiple of the greatest power of ten up to `step` that is within the bounds."""
    power = math.floor(math.log10(step) + 1e-9)
    unit = Fraction(10) ** power
    least = -math.inf if low is None else math.ceil(low / unit)
    most = math.inf if high is None else math.floor(high / unit)
    if least > most:
        return None
    return str(Decimal(f"{min(max(round(Fraction(value) / unit), least), most)}e{power}"))
