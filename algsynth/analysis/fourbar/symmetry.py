"""The change point of a mirror-symmetric task: both cranks lie along the axis at the middle pose.

The mirror image of a crank meets such a task too. The equations are quadratic in the pivots, so
their values at the crank and at its image differ by the Jacobian at the midpoint times the step
between the two. If that Jacobian is regular, the crank is its own image.
"""

from collections.abc import Callable, Sequence
from itertools import combinations

from algsynth.exact import linear
from algsynth.exact.estimates import Sign, likely_sign, vanish
from algsynth.exact.real import ONE, ZERO
from algsynth.geometry.dyad import ExactRR
from algsynth.geometry.plane import Vector, cross, dot, minus, square
from algsynth.geometry.pose import Point, Pose, body_pole
from algsynth.kernels.design_equation import position_row, rr_coordinates

_MOST_POSES = 15
_BODY_POINTS = (ZERO, ZERO), (ONE, ZERO)
Mirror = Callable[[Point], Point]


def flat_poses(cranks: Sequence[ExactRR], poses: Sequence[Pose], sign: Sign) -> set[int]:
    """Poses at which symmetry proves all four pivots to be on one line."""
    if not 5 <= len(poses) <= _MOST_POSES:
        return set()
    return {k for k, middle in enumerate(poses) if _is_flat(cranks, poses, middle, sign)}


def _is_flat(cranks: Sequence[ExactRR], poses: Sequence[Pose], middle: Pose, sign: Sign) -> bool:
    start, end = (crank.fixed for crank in cranks)

    def seems_on_the_axis(point: Point) -> bool:
        return not likely_sign(cross(minus(point, start), minus(end, start)))

    if not all(seems_on_the_axis(middle.to_ground(crank.moving)) for crank in cranks):
        return False
    # The pole of two poses that mirror each other is on the axis, and is a far simpler number.
    pairs = ((p, q) for p, q in combinations(poses, 2) if not p.is_parallel_to(q, likely_sign))
    poles = list(filter(seems_on_the_axis, (p.to_ground(body_pole(p, q)) for p, q in pairs)))
    axis = next((p for p in combinations(poles, 2) if likely_sign(square(minus(*p)))), None)
    if axis is None:
        return False
    on_ground = _mirror(*axis)

    def in_body(point: Point) -> Point:
        return middle.to_body(on_ground(middle.to_ground(point)))

    def has_image(pose: Pose) -> bool:
        images = [on_ground(pose.to_ground(in_body(point))) for point in _BODY_POINTS]
        return any(vanish(_gaps(other, images), sign) for other in poses)

    return all(map(has_image, poses)) and all(
        _is_regular(
            poses, (*crank.fixed, *crank.moving), (*on_ground(crank.fixed), *in_body(crank.moving))
        )
        for crank in cranks
    )


def _gaps(pose: Pose, places: Sequence[Point]) -> Vector:
    pairs = zip(_BODY_POINTS, places, strict=True)
    return tuple(gap for point, place in pairs for gap in minus(pose.to_ground(point), place))


def _mirror(start: Point, end: Point) -> Mirror:
    along = minus(end, start)

    def image(point: Point) -> Point:
        share = 2 * dot(minus(point, start), along) / square(along)
        x, y = (2 * s + share * a - p for s, a, p in zip(start, along, point, strict=True))
        return x, y

    return image


def _is_regular(poses: Sequence[Pose], pivots: Vector, images: Vector) -> bool:
    middle = [(a + b) / 2 for a, b in zip(pivots, images, strict=True)]

    def coordinates(axis: int, step: int) -> linear.Vector:
        a1, a2, x1, x2 = (value + step * (i == axis) for i, value in enumerate(middle))
        return linear.vector(rr_coordinates(a1, a2, x1, x2, 0))

    # A central difference is the exact derivative of a quadratic.
    slopes = [linear.combine([1, -1], [coordinates(k, 1), coordinates(k, -1)]) for k in range(4)]
    first, *others = (linear.vector(position_row(*p.terms)) for p in poses)
    rows = (linear.combine([1, -1], [row, first]) for row in others)
    return (
        linear.Echelon(([linear.dot(row, s) for s in slopes] for row in rows), range(4)).rank == 4
    )
