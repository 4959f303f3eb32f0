"""Change points that the poses themselves force on two cranks.

People type such tasks often. A test on the poses proves in a moment what the exact test on the
dyads' algebraic numbers cannot finish.
"""

from collections.abc import Sequence

from algsynth.analysis.loop import minus
from algsynth.analysis.numbers import Sign, estimate, likely_sign, vanish
from algsynth.kernels.burmester import pole
from algsynth.model.dyad import ExactRR
from algsynth.model.pose import Point, Pose


def parallel(first: Pose, second: Pose, sign: Sign) -> bool:
    return vanish([first.cos - second.cos, first.sin - second.sin], sign)


def body_pole(first: Pose, second: Pose) -> Point:
    """The body point that has one place in two poses, which must not be parallel."""
    places = ((p.x, p.y, p.cos, p.sin) for p in (first, second))
    x, y = (top / bottom for top, bottom in pole(*places))
    return x, y


def same(first: Pose, second: Pose, sign: Sign) -> bool:
    gaps = first.x - second.x, first.y - second.y, first.cos - second.cos, first.sin - second.sin
    return first is second or vanish(gaps, sign)


def three_parallel(poses: Sequence[Pose], sign: Sign) -> bool:
    """Whether three distinct poses share an orientation, which makes two cranks a parallelogram.

    Each moving pivot then runs through the same triangle, shifted, and so round an equal circle.
    """
    groups: dict[tuple[float, float], list[Pose]] = {}
    for pose in poses:
        group = groups.setdefault((float(estimate(pose.cos)), float(estimate(pose.sin))), [])
        if all(parallel(pose, other, sign) and not same(pose, other, sign) for other in group):
            group.append(pose)
        if len(group) == 3:
            return True
    return False


def about_one_pole(first: ExactRR, second: ExactRR, poses: Sequence[Pose], sign: Sign) -> set[int]:
    """Three or more poses that put the first moving pivot on the second fixed pivot: a kite.

    A crank that meets three distinct poses with one pole has a pivot at that pole.
    """
    near = {
        index: pose
        for index, pose in enumerate(poses)
        if not any(map(likely_sign, minus(pose.to_ground(first.moving), second.fixed)))
    }
    distinct: list[Pose] = []
    for pose in near.values():
        if len(distinct) < 3 and not any(parallel(pose, other, sign) for other in distinct):
            distinct.append(pose)
    if len(distinct) < 3:
        return set()
    x, y = body_pole(distinct[0], distinct[1])
    ground = distinct[0].to_ground((x, y))
    others = (pose for pose in near.values() if all(pose is not p for p in distinct[:2]))
    shared = all(vanish(minus(pose.to_ground((x, y)), ground), sign) for pose in others)
    elsewhere = minus(first.fixed, ground), minus(second.moving, (x, y))
    return set(near) if shared and all(any(map(likely_sign, gap)) for gap in elsewhere) else set()
