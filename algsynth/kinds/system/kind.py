"""The system kind: its jobs and their options."""

from typing import TYPE_CHECKING, Unpack

from algsynth.model.kind import Job, Kind, Refusal
from algsynth.model.options import ExactOptions, VerifyOptions

if TYPE_CHECKING:
    from algsynth.kinds.system.result import SystemResult
    from algsynth.kinds.system.task import SystemTask
    from algsynth.verification.result import Verification


def _task() -> "type[SystemTask]":
    from algsynth.kinds.system.task import SystemTask

    return SystemTask


def _solve(task: "SystemTask", **options: Unpack[ExactOptions]) -> "SystemResult":
    from algsynth.kinds.system.solve import solve

    return solve(task, **options)


def _verify(task: "SystemTask", claims: object, **options: Unpack[VerifyOptions]) -> "Verification":
    from algsynth.kinds.system.judge import RootJudge

    return RootJudge.verify(task, claims, **options)


KIND = Kind(
    task=_task,
    solve=Job(_solve, ExactOptions),
    fit=Refusal("a system is solved exactly, and is not fitted: use `algsynth solve`"),
    verify=Job(_verify, VerifyOptions),
)
