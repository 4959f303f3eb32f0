"""Notes a crank that is nearly a slider or a swinging block. All of this is approximate."""

import math
from dataclasses import replace
from typing import Any

from algsynth.model.dyad import Dyad
from algsynth.model.motion import MotionTask

# A crank this many times longer than its pivot's travel bows by under 1/400 of that travel.
_LONG = 50


def with_nearest(dyads: list[Dyad], task: MotionTask) -> list[Dyad]:
    if not dyads or len(task.poses) < 3:
        return dyads
    numbers = [float(x.ball()) for p in task.poses for x in (p.x, p.y, p.cos, p.sin)]
    points = list(map(complex, numbers[::2], numbers[1::2]))
    places = list(zip(points[::2], points[1::2], strict=True))
    try:
        return [_annotate(dyad, places) for dyad in dyads]
    except (OverflowError, ZeroDivisionError):  # the task is beyond what floats can hold
        return dyads


def _annotate(dyad: Dyad, places: list[tuple[complex, complex]]) -> Dyad:
    if dyad.fixed is None or dyad.moving is None:
        return dyad
    fixed, moving, length = complex(*dyad.fixed), complex(*dyad.moving), float(dyad.length)
    (start, first), (end, second) = places[:2]
    steps = (
        end - start + (second - first) * moving,
        (fixed - end) / second - (fixed - start) / first,
    )
    if _LONG * min(map(abs, steps)) > length:
        return dyad
    options = [
        _straighten([origin + turn * moving for origin, turn in places], fixed, length),
        _straighten([(fixed - origin) / turn for origin, turn in places], moving, length),
    ]
    found = [(*option, is_rp) for is_rp, option in enumerate(options) if option]
    if not found:
        return dyad
    error, line, is_rp = min(found)
    name, key, pivot = ("RP", "fixed", fixed) if is_rp else ("PR", "moving", moving)
    nearest: dict[str, Any] = {"type": name, key: [pivot.real, pivot.imag], "line": line}
    note = (
        f"nearly a {'swinging block' if is_rp else 'slider'}: as {name} with the line"
        f" [{', '.join(f'{c:.6g}' for c in line)}] it misses the poses by about {error:.2g}"
    )
    return replace(dyad, note=note, nearest=nearest | {"error": error})


def _straighten(
    path: list[complex], centre: complex, length: float
) -> tuple[float, list[float]] | None:
    """The line through the middle of a short arc, and the arc's greatest distance from it."""
    start = max(path, key=lambda point: abs(point - path[0]))
    end = max(path, key=lambda point: abs(point - start))
    if not 0 < _LONG * abs(end - start) < length < math.inf or len(set(path)) < 3:
        return None
    normal = (centre - (start + end) / 2) / length
    normal *= (1 if (normal.real, normal.imag) > (0, 0) else -1) / abs(normal)
    heights = [(point * normal.conjugate()).real for point in path]
    low, high = min(heights), max(heights)
    return (high - low) / 2, [normal.real, normal.imag, -(high + low) / 2]
