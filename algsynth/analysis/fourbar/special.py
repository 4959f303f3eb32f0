"""Change points that the poses themselves force on two cranks.

People type such tasks often. A test on the poses proves in a moment what the exact test on the
dyads' algebraic numbers cannot finish.
"""

from algsynth.analysis.fourbar.pose_balls import PoseBalls, in_balls
from algsynth.exact.estimates import Sign, estimate, likely_sign, vanish
from algsynth.exact.real import ZERO, Real
from algsynth.geometry.dyad import ExactRR
from algsynth.geometry.plane import minus, square
from algsynth.geometry.pose import Point, Pose
from algsynth.kernels.burmester import pole


def parallel(first: Pose, second: Pose, sign: Sign) -> bool:
    return vanish(_turn_gaps(first, second), sign)


def body_pole(first: Pose, second: Pose) -> Point:
    """The body point that has one place in two poses, which must not be parallel."""
    places = ((p.x, p.y, p.cos, p.sin) for p in (first, second))
    x, y = (numerator / denominator for numerator, denominator in pole(*places))
    return x, y


def same(first: Pose, second: Pose, sign: Sign) -> bool:
    gaps = _gap(first.x, second.x), _gap(first.y, second.y), *_turn_gaps(first, second)
    return vanish(gaps, sign)


def _turn_gaps(first: Pose, second: Pose) -> tuple[Real, Real]:
    return _gap(first.cos, second.cos), _gap(first.sin, second.sin)


def _gap(a: Real, b: Real) -> Real:
    return ZERO if a.op == b.op == "turn" and a.data == b.data else a - b


def three_parallel(table: PoseBalls, sign: Sign) -> bool:
    """Whether three distinct poses share an orientation, which makes two cranks a parallelogram.

    Each moving pivot then runs through the same triangle, shifted, and so round an equal circle.
    """
    groups: dict[tuple[float, float], list[Pose]] = {}
    for pose in table.distinct:
        group = groups.setdefault((float(estimate(pose.cos)), float(estimate(pose.sin))), [])
        if all(parallel(pose, other, sign) and not same(pose, other, sign) for other in group):
            group.append(pose)
        if len(group) == 3:
            return True
    return False


def about_one_pole(first: ExactRR, second: ExactRR, table: PoseBalls, sign: Sign) -> set[int]:
    """Three or more poses that put the first moving pivot on the second fixed pivot: a kite.

    A crank that meets three distinct poses with one pole has a pivot at that pole.
    """
    moving, fixed = in_balls(first.moving), in_balls(second.fixed)
    gaps = table.enclose(lambda pose: square(minus(pose.to_ground(moving), fixed)))
    near = tuple(row for row, gap in enumerate(gaps) if gap.contains(0))

    def is_near(pose: Pose) -> bool:
        return not any(map(likely_sign, minus(pose.to_ground(first.moving), second.fixed)))

    if not all(map(is_near, table.spanning(near))):
        near = tuple(row for row in near if is_near(table.distinct[row]))
    distinct: list[Pose] = []
    for pose in table.spanning(near):
        if len(distinct) < 3 and not any(parallel(pose, other, sign) for other in distinct):
            distinct.append(pose)
    if len(distinct) < 3:
        return set()
    x, y = body_pole(distinct[0], distinct[1])
    ground = distinct[0].to_ground((x, y))
    others = (pose for pose in table.spanning(near) if all(pose is not p for p in distinct[:2]))
    shared = all(vanish(minus(pose.to_ground((x, y)), ground), sign) for pose in others)
    elsewhere = minus(first.fixed, ground), minus(second.moving, (x, y))
    if not shared or not all(any(map(likely_sign, gap)) for gap in elsewhere):
        return set()
    rows = set(near)
    return {index for index, row in enumerate(table.rows) if row in rows}
