"""The result of `solve` on a spatial task."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from algsynth.exact.context import work_budget
from algsynth.exact.estimates import rough
from algsynth.geometry.spatial_dyad import SpatialDyad
from algsynth.kinds.spatial.task import SpatialTask
from algsynth.model.spatial import DyadResult, RotationTask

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

    details = ("platforms",)

    task: SpatialTask

    @cached_property
    def platforms(self) -> "Platforms":
        """Which sets of five `dyads` are not singular at any pose."""
        from algsynth.analysis.platforms import platforms

        with work_budget(max(1, self.budget // _SHARE_OF_BUDGET)):
            return platforms(self.exact_dyads, self.task.poses)

    @classmethod
    def _remarked(cls, dyads: list[SpatialDyad], task: RotationTask) -> list[SpatialDyad]:
        """A huge sphere is still a sphere, but its user should know that it is nearly a plane."""
        import numpy as np

        table = np.array([[*map(rough, p.rotation + p.position)] for p in task.poses])
        rotations, positions = table[:, :9].reshape(-1, 3, 3), table[:, 9:]

        def remarked(dyad: SpatialDyad) -> SpatialDyad:
            if not (dyad.fixed and dyad.moving and dyad.length):
                return dyad
            fixed, moving = np.array([dyad.fixed, dyad.moving], float)
            with np.errstate(all="ignore"):
                in_ground = (rotations @ moving + positions).tolist()
                in_body = ((fixed - positions)[:, None] @ rotations)[:, 0].tolist()
            paths = {
                "moving centre is nearly on a plane of the ground": in_ground,
                "fixed centre is nearly on a plane of the body": in_body,
            }
            spans = {
                words: max(math.dist(path[0], p) for p in path) for words, path in paths.items()
            }
            words = min(spans, key=spans.__getitem__)
            if not 0 < _NEARLY_FLAT * spans[words] < dyad.length:
                return dyad
            ratio = float(dyad.length) / spans[words]
            return replace(
                dyad, note=f"its {words}: the leg is {ratio:.3g} times that centre's travel"
            )

        return list(map(remarked, dyads))
