"""The path kind: its jobs and their options."""

from typing import TYPE_CHECKING, Unpack

from algsynth.model.kind import Job, Kind
from algsynth.model.options import ExactOptions, LimitOptions, ProposalOptions, VerifyOptions

if TYPE_CHECKING:
    from algsynth.kinds.path.fit.result import PathFit
    from algsynth.kinds.path.result import PathResult
    from algsynth.kinds.path.task import PathTask
    from algsynth.verification.result import Verification


class SolveOptions(ExactOptions, ProposalOptions, total=False):
    pass


class FitOptions(ExactOptions, LimitOptions, total=False):
    pass


def _task() -> "type[PathTask]":
    from algsynth.kinds.path.task import PathTask

    return PathTask


def _solve(task: "PathTask", **options: Unpack[SolveOptions]) -> "PathResult":
    from algsynth.kinds.path.solve import solve

    return solve(task, **options)


def _fit(task: "PathTask", **options: Unpack[FitOptions]) -> "PathFit":
    from algsynth.kinds.path.fit.job import fit

    return fit(task, **options)


def _verify(task: "PathTask", claims: object, **options: Unpack[VerifyOptions]) -> "Verification":
    from algsynth.kinds.path.verify.judge import PathJudge

    return PathJudge.verify(task, claims, **options)


KIND = Kind(
    task=_task,
    solve=Job(_solve, SolveOptions),
    fit=Job(_fit, FitOptions),
    verify=Job(_verify, VerifyOptions),
    table="algsynth.kinds.path.table",
)
