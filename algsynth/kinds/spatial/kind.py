"""The spatial kind: its jobs and their options."""

from typing import TYPE_CHECKING, Unpack

from algsynth.model.kind import Job, Kind, Refusal
from algsynth.model.options import ExactOptions, VerifyOptions

if TYPE_CHECKING:
    from algsynth.kinds.spatial.result import SpatialResult
    from algsynth.kinds.spatial.task import SpatialTask
    from algsynth.verification.result import Verification


def _task() -> "type[SpatialTask]":
    from algsynth.kinds.spatial.task import SpatialTask

    return SpatialTask


def _solve(task: "SpatialTask", **options: Unpack[ExactOptions]) -> "SpatialResult":
    from algsynth.kinds.spatial.result import SpatialResult

    return SpatialResult.solve(task, **options)


def _verify(
    task: "SpatialTask", claims: object, **options: Unpack[VerifyOptions]
) -> "Verification":
    from algsynth.kinds.spatial.verify import CentresJudge

    return CentresJudge.verify(task, claims, **options)


KIND = Kind(
    task=_task,
    solve=Job(_solve, ExactOptions),
    fit=Refusal("a spatial task is met exactly: give up to seven poses to `algsynth solve`"),
    verify=Job(_verify, VerifyOptions),
    table="algsynth.kinds.spatial.table",
)
