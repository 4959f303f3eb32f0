"""Notes a crank that is nearly a slider or a swinging block. All of this is approximate."""

import math
from collections.abc import Sequence
from dataclasses import replace

from algsynth.geometry.dyad import Dyad
from algsynth.geometry.pose import Pose
from algsynth.geometry.poses import Poses
from algsynth.kinds.motion.task import MotionTask

# A crank this many times longer than its pivot's travel bows by under 1/400 of that travel.
_LONG = 50


def with_nearest(dyads: list[Dyad], task: MotionTask) -> list[Dyad]:
    if not dyads or len(task.poses) < 3:
        return dyads
    try:
        start = _in_floats(task.poses[:2])
        return [
            _annotate(d, _in_floats(task.poses)) if _may_be_long(d, start) else d for d in dyads
        ]
    except (OverflowError, ZeroDivisionError):  # the task is beyond what floats can hold
        return dyads


def _in_floats(poses: Sequence[Pose]) -> list[Poses]:
    numbers = [x for p in poses for x in (p.x, p.y, p.cos, p.sin)]
    floats = [float(x.ball() if x.rational is None else x.rational) for x in numbers]
    points = list(map(complex, floats[::2], floats[1::2]))
    return list(map(Poses, points[::2], points[1::2]))


def _may_be_long(dyad: Dyad, poses: list[Poses]) -> bool:
    """Two poses show that most cranks are not."""
    if dyad.fixed is None or dyad.moving is None:
        return False
    fixed, moving = complex(*dyad.fixed), complex(*dyad.moving)
    first, second = poses
    on_ground = abs(second(moving) - first(moving))
    in_body = abs((fixed - second.origin) / second.turn - (fixed - first.origin) / first.turn)
    return bool(_LONG * min(on_ground, in_body) <= float(dyad.length))


def _annotate(dyad: Dyad, poses: list[Poses]) -> Dyad:
    fixed, moving = (complex(*pivot or ()) for pivot in (dyad.fixed, dyad.moving))
    length = float(dyad.length)
    options = [
        _straighten([pose(moving) for pose in poses], fixed, length),
        _straighten([(fixed - pose.origin) / pose.turn for pose in poses], moving, length),
    ]
    found = [(*option, is_rp) for is_rp, option in enumerate(options) if option]
    if not found:
        return dyad
    error, line, is_rp = min(found)
    name, key, pivot = ("RP", "fixed", fixed) if is_rp else ("PR", "moving", moving)
    nearest = {"type": name, key: [pivot.real, pivot.imag], "line": line, "error": error}
    note = (
        f"nearly a {'swinging block' if is_rp else 'slider'}: as {name} with the line"
        f" [{', '.join(f'{c:.6g}' for c in line)}] it misses the poses by about {error:.2g}"
    )
    return replace(dyad, note=note, nearest=nearest)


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
