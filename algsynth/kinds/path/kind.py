"""The path kind: its jobs and their options."""

from typing import TYPE_CHECKING, Unpack

from algsynth.model.kind import Job, Kind, Refusal
from algsynth.model.options import ExactOptions, LimitOptions, VerifyOptions

if TYPE_CHECKING:
    from algsynth.kinds.path.result import PathResult
    from algsynth.kinds.path.task import PathTask
    from algsynth.verification.result import Verification


class SolveOptions(ExactOptions, LimitOptions, total=False):
    pass


def _task() -> "type[PathTask]":
    from algsynth.kinds.path.task import PathTask

    return PathTask


def _solve(task: "PathTask", **options: Unpack[SolveOptions]) -> "PathResult":
    from algsynth.kinds.path.solve import solve

    return solve(task, **options)


def _verify(task: "PathTask", claims: object, **options: Unpack[VerifyOptions]) -> "Verification":
    from algsynth.kinds.path.verify.judge import PathJudge

    return PathJudge.verify(task, claims, **options)


KIND = Kind(
    task=_task,
    solve=Job(_solve, SolveOptions),
    fit=Refusal("fit does not take path tasks: use `algsynth solve`"),
    verify=Job(_verify, VerifyOptions),
    table="algsynth.kinds.path.table",
)
