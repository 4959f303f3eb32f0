"""Where two circles or lines meet, exactly: the place of a body whose heading is known."""

from collections.abc import Sequence
from dataclasses import replace

from algsynth.exact.functions import sqrt
from algsynth.exact.real import ZERO, Real
from algsynth.geometry.dyad import ExactDyad, ExactPR, ExactRR, reaction
from algsynth.geometry.plane import cross, dot, height, minus, square
from algsynth.geometry.pose import Point, Pose


def held_origin(dyads: Sequence[ExactDyad], near: Pose) -> Point | None:
    """Where the two dyads hold the body's origin when it is turned as `near` is."""
    turned = replace(near, x=ZERO, y=ZERO)
    circles: list[tuple[Point, Real]] = []
    lines: list[tuple[Real, ...]] = []
    for dyad in dyads:
        if isinstance(dyad, ExactRR):
            circles.append((minus(dyad.fixed, turned.to_ground(dyad.moving)), dyad.length_squared))
        elif isinstance(dyad, ExactPR):
            lines.append((*dyad.line[:2], height(dyad.line, turned.to_ground(dyad.moving))))
        else:
            normal = reaction(dyad, turned)
            lines.append((*normal, -dot(normal, dyad.fixed) - dyad.line[2]))
    if not circles:
        (a, b, c), (d, e, f) = lines
        slant = cross((a, b), (d, e))
        return (cross((b, c), (e, f)) / slant, cross((c, a), (f, d)) / slant) if slant else None
    centre, radius_squared = circles[0]
    if not lines:
        other, other_squared = circles[1]
        power = square(other) - other_squared - square(centre) + radius_squared
        lines.append((*minus(centre, other), power / 2))
    a, b, _ = line = lines[0]
    if not (norm := a * a + b * b):
        return None
    across = height(line, centre) / norm
    if not (along_squared := radius_squared / norm - across * across) > 0:
        return None
    side = 1 if float(cross((a, b), minus((near.x, near.y), centre))) > 0 else -1
    along = side * sqrt(along_squared)
    return centre[0] - across * a - along * b, centre[1] - across * b + along * a
