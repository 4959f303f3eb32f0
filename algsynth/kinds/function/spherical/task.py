"""A function task whose linkage is a spherical four-bar.

The input link turns about the z axis, and the output link about that axis turned about y by the
ground's arc. Each angle is right-handed from the plane of the two axes, as the planar ones are from
the x axis.
"""

from dataclasses import dataclass
from typing import Any, Unpack

from algsynth.data.angles import radians
from algsynth.data.fields import Fields
from algsynth.errors import InputError
from algsynth.exact.functions import PI
from algsynth.exact.numbers import write_number
from algsynth.exact.real import Real
from algsynth.kinds.function.quick_return import request
from algsynth.kinds.function.task import FunctionTask
from algsynth.model.limits import LIMIT_KEYS
from algsynth.model.task import CommonKeys

_MOST_PAIRS = 60


@dataclass(frozen=True)
class SphericalFunctionTask(FunctionTask):
    """`ground_arc` is as typed. Without one, the ground is an unknown."""

    ground_arc: Real | None = None

    @classmethod
    def read(cls, fields: Fields, **common: Unpack[CommonKeys]) -> "SphericalFunctionTask":
        if extra := next((key for key in (*request.KEYS, *LIMIT_KEYS) if key in fields), None):
            raise InputError(f"{extra}: it is for planar linkages, and not for a spherical one")
        rest = {
            key: value for key, value in fields.table.items() if key not in ("linkage", "ground")
        }
        planar, unit = FunctionTask.read(Fields(rest), **common), common["angle_unit"]
        ground = fields.angle("ground", unit) if "ground" in fields else None
        if ground is not None and not 0 < radians(ground, unit) < PI:
            raise InputError(
                "ground: it is the arc between the fixed axes: more than 0, and under a half turn"
            )
        if planar.free and ground is None:
            raise InputError(
                "free: a spherical linkage with free offsets needs its ground, as an arc"
            )
        if len(planar.pairs) > _MOST_PAIRS:
            raise InputError(f"pairs: a spherical linkage takes at most {_MOST_PAIRS}")
        return cls(
            planar.pairs, planar.target, "spherical", free=planar.free, ground_arc=ground, **common
        )

    @property
    def unknowns(self) -> int:
        return super().unknowns + (self.ground_arc is None)

    def to_dict(self) -> dict[str, Any]:
        data = {key: value for key, value in super().to_dict().items() if key != "ground"}
        ground = {} if self.ground_arc is None else {"ground": write_number(self.ground_arc)}
        return data | {"linkage": self.linkage} | ground
