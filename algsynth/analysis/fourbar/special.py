"""Change points that the poses themselves force on two cranks.

People type such tasks often. A test on the poses proves in a moment what the exact test on the
dyads' algebraic numbers cannot finish.
"""

from collections.abc import Sequence
from functools import cached_property

from algsynth.analysis.fourbar.loop import Loop
from algsynth.analysis.fourbar.pose_balls import PoseBalls, in_balls
from algsynth.analysis.fourbar.symmetry import flat_poses
from algsynth.exact.estimates import Sign, estimate, likely_sign, vanish
from algsynth.exact.real import Real
from algsynth.geometry.dyad import ExactRR
from algsynth.geometry.plane import minus, square
from algsynth.geometry.pose import Pose, body_pole


class ForcedChangePoints:
    """What the poses alone prove of a loop. Of any but two exact cranks, they prove nothing."""

    def __init__(self, loop: Loop, poses: Sequence[Pose], table: PoseBalls, sign: Sign) -> None:
        self._poses, self._table, self._sign = poses, table, sign
        self._cranks: tuple[ExactRR, ExactRR] | None = None
        driver, follower = loop.driver, loop.follower
        # With roots in the poses, as assembled ones have, the dyads are the easier to test.
        if (
            isinstance(driver, ExactRR)
            and isinstance(follower, ExactRR)
            and isinstance(loop.scale, Real)
            and all(x.outermost is None for pose in table.distinct for x in pose.terms)
        ):
            self._cranks = driver, follower

    @cached_property
    def flat(self) -> set[int]:
        """Poses at which all four pivots are on one line."""
        return flat_poses(self._cranks, self._poses, self._sign) if self._cranks else set()

    @cached_property
    def translates(self) -> bool:
        return self._cranks is not None and _three_parallel(self._table, self._sign)

    @cached_property
    def driver_at_rest(self) -> set[int]:
        """Poses that turn about the follower's fixed pivot."""
        return _about_one_pole(*self._cranks, self._table, self._sign) if self._cranks else set()

    @cached_property
    def follower_at_rest(self) -> set[int]:
        if self._cranks is None:
            return set()
        return _about_one_pole(*self._cranks[::-1], self._table, self._sign)


def _three_parallel(table: PoseBalls, sign: Sign) -> bool:
    """Whether three distinct poses share an orientation, which makes two cranks a parallelogram.

    Each moving pivot then runs through the same triangle, shifted, and so round an equal circle.
    """
    groups: dict[tuple[float, float], list[Pose]] = {}
    for pose in table.distinct:
        group = groups.setdefault((float(estimate(pose.cos)), float(estimate(pose.sin))), [])
        if all(pose.is_parallel_to(p, sign) and not pose.coincides_with(p, sign) for p in group):
            group.append(pose)
        if len(group) == 3:
            return True
    return False


def _about_one_pole(first: ExactRR, second: ExactRR, table: PoseBalls, sign: Sign) -> set[int]:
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
        if len(distinct) < 3 and not any(pose.is_parallel_to(other, sign) for other in distinct):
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
