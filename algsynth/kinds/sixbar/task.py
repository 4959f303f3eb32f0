"""The six-bar task: five poses, and the 3R chain that two added dyads are to constrain."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import ClassVar, Unpack

from algsynth.aliases import Json
from algsynth.data.fields import Fields, as_list, read_text, unknown
from algsynth.errors import InputError
from algsynth.exact.numbers import write_number
from algsynth.exact.real import Real
from algsynth.geometry.pose import Point, Pose
from algsynth.model.limits import LIMIT_KEYS
from algsynth.model.poses import read_plain_poses, read_point
from algsynth.model.task import CommonKeys, Task, typed_column

POSES = 5
ELBOWS = ("left", "right")
_OF_FOUR_BARS = "it is judged only for four-bars"


def _read_elbow(value: object) -> tuple[str, ...]:
    sides = [value] * POSES if isinstance(value, str) else list(map(read_text, as_list(value)))
    if len(sides) != POSES:
        raise InputError(f"expected one side, or one for each of {POSES} poses, not {len(sides)}")
    for side in sides:
        if side not in ELBOWS:
            raise unknown("side", side, ELBOWS)
    return tuple(sides)


@dataclass(frozen=True)
class OpenChain:
    """Two links from the ground point `fixed` to the body point `moving`.

    `elbow` says, for each pose, on which side of the line from the first of these points to the
    second the middle joint is. Without it, each side is tried for all the poses.
    """

    fixed: Point
    lengths: Point
    moving: Point
    elbow: tuple[str, ...] | None = None

    @classmethod
    def read(cls, table: object) -> OpenChain:
        fields = Fields(table, ("fixed", "lengths", "moving", "elbow"))
        fixed, lengths, moving = (
            fields.read(k, read_point) for k in ("fixed", "lengths", "moving")
        )
        if min(lengths) * 10**100 < 1:
            raise InputError("lengths: both must be positive, and at least 1e-100")
        return cls(fixed, lengths, moving, fields.optional("elbow", _read_elbow))

    def reach(self, pose: Pose) -> tuple[Real, Real, Real]:
        """The vector from the first joint to the last, and its squared length."""
        end = pose.to_ground(self.moving)
        x, y = end[0] - self.fixed[0], end[1] - self.fixed[1]
        return x, y, x * x + y * y

    def require_reach(self, pose: Pose) -> None:
        first, second = self.lengths
        square = self.reach(pose)[2]
        if not (first - second) ** 2 <= square <= (first + second) ** 2:
            raise InputError(
                f"the chain cannot reach it: its last joint would be {float(square) ** 0.5:.9g}"
                f" from its fixed pivot, and its links span {float(abs(first - second)):.9g}"
                f" to {float(first + second):.9g}"
            )
        if not square:
            raise InputError(
                "the chain's last joint is on its fixed pivot, so its elbow could be anywhere"
            )

    def to_dict(self) -> Json:
        points = {"fixed": self.fixed, "lengths": self.lengths, "moving": self.moving}
        data: Json = {key: list(map(write_number, p)) for key, p in points.items()}
        return data | ({"elbow": list(self.elbow)} if self.elbow else {})


@dataclass(frozen=True)
class SixbarTask(Task):
    """Five poses, and the 3R `chain` that carries the body through them."""

    kind: ClassVar[str] = "sixbar"
    keys: ClassVar[tuple[str, ...]] = ("poses", "chain", *LIMIT_KEYS)

    poses: tuple[Pose, ...]
    chain: OpenChain

    @classmethod
    def read(cls, fields: Fields, **common: Unpack[CommonKeys]) -> SixbarTask:
        poses = read_plain_poses(fields, common["angle_unit"])
        if len(poses) != POSES:
            raise InputError(f"poses: a sixbar task needs exactly {POSES}, not {len(poses)}")
        for (i, earlier), (j, later) in combinations(enumerate(poses, 1), 2):
            if earlier.coincides_with(later):
                raise InputError(f"pose {j}: it repeats pose {i}; the five poses must differ")
        chain = fields.read("chain", OpenChain.read)
        for number, pose in enumerate(poses, 1):
            try:
                chain.require_reach(pose)
            except InputError as error:
                raise error.within(f"pose {number}") from None
        if all(chain.reach(pose)[2] == chain.reach(poses[0])[2] for pose in poses[1:]):
            raise InputError(
                "chain: its last joint is equally far from its fixed pivot at every pose, so its"
                " two links would act as one crank; move a pivot, or solve this as a motion task"
            )
        return cls(poses, chain, **common)

    def _check(self) -> None:
        self.limits.refuse(
            proposals="every six-bar on the chain is listed",
            min_transmission_angle=f"a six-bar has no one such angle; {_OF_FOUR_BARS}",
            full_turn=f"a six-bar is followed only through its poses; {_OF_FOUR_BARS}",
            linkage_type="its types are those of four-bars",
        )
        if any(link != "all" for link, _, _ in self.limits.link_lengths):
            raise InputError("link_lengths: a six-bar takes one range, for all its links")

    @classmethod
    def typed_angles(cls, data: Mapping[str, object]) -> Iterable[object]:
        return typed_column(data["poses"], "angle", 2)

    def to_dict(self) -> Json:
        poses = [pose.to_dict() for pose in self.poses]
        return super().to_dict() | {"poses": poses, "chain": self.chain.to_dict()}
