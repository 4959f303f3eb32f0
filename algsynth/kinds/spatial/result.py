"""The result of `solve` on a spatial task."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from algsynth.exact.context import work_budget
from algsynth.geometry.space import minus, plus, transposed, turned
from algsynth.geometry.spatial.dyad import SpatialDyad
from algsynth.kinds.spatial.task import SpatialTask
from algsynth.model.spatial.result import DyadResult
from algsynth.model.spatial.task import RotationTask

if TYPE_CHECKING:
    from algsynth.analysis.platforms import Platforms

_NEARLY_FLAT = 100
_SHARE_OF_BUDGET = 20


@dataclass(frozen=True, kw_only=True, repr=False)
class SpatialResult(DyadResult):
    """The dyads of a spatial task, and the platforms that they make.

    >>> from algsynth import examples, solve
    >>> result = solve(examples.load("innocenti"))
    >>> result.count, result.platforms.sets, result.platforms.regular
    (20, 15504, 15504)
    """

    task: SpatialTask

    @cached_property
    def platforms(self) -> "Platforms":
        """Which sets of five `dyads` are not singular at any pose."""
        from algsynth.analysis.platforms import platforms

        with work_budget(max(1, self.budget // _SHARE_OF_BUDGET)):
            return platforms(self.exact_dyads, self.task.poses)

    def _details(self) -> dict[str, object]:
        return {"platforms": self.platforms}

    @classmethod
    def _remarked(cls, dyads: list[SpatialDyad], task: RotationTask) -> list[SpatialDyad]:
        poses = [pose.rough() for pose in task.poses]
        return [replace(dyad, note=_nearly_flat(dyad, poses)) for dyad in dyads]


def _nearly_flat(dyad: SpatialDyad, poses: list[tuple[list[float], list[float]]]) -> str | None:
    """A huge sphere is still a sphere, but its user should know that it is nearly a plane."""
    if not (dyad.fixed and dyad.moving and dyad.length):
        return None
    fixed, moving = ([float(x) for x in end] for end in (dyad.fixed, dyad.moving))
    in_ground = [plus(turned(rotation, moving), place) for rotation, place in poses]
    in_body = [turned(transposed(rotation), minus(fixed, place)) for rotation, place in poses]
    paths = {
        "moving centre is nearly on a plane of the ground": in_ground,
        "fixed centre is nearly on a plane of the body": in_body,
    }
    spans = {words: max(math.dist(path[0], p) for p in path) for words, path in paths.items()}
    words = min(spans, key=spans.__getitem__)
    if not 0 < _NEARLY_FLAT * spans[words] < dyad.length:
        return None
    ratio = float(dyad.length) / spans[words]
    return f"its {words}: the leg is {ratio:.3g} times that centre's travel"
