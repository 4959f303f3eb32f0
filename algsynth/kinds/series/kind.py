"""The series kind: its jobs and their options."""

from typing import TYPE_CHECKING, Annotated, Unpack

from algsynth.model.kind import Job, Kind, Refusal
from algsynth.model.options import ExactOptions, ExactPoses, Flag, LimitOptions

if TYPE_CHECKING:
    from algsynth.kinds.series.result import SeriesResult
    from algsynth.kinds.series.task import SeriesTask


class FitOptions(LimitOptions, total=False):
    method: Annotated[str, Flag("refine (default), chung or evaluate", "M")]
    exact_poses: ExactPoses


class SolveOptions(ExactOptions, LimitOptions, total=False):
    pass


def _task() -> "type[SeriesTask]":
    from algsynth.kinds.series.task import SeriesTask

    return SeriesTask


def _solve(task: "SeriesTask", **options: Unpack[SolveOptions]) -> "SeriesResult":
    from algsynth.kinds.series.solve import solve

    return solve(task, **options)


def _fit(task: "SeriesTask", **options: Unpack[FitOptions]) -> "SeriesResult":
    from algsynth.kinds.series.fit import fit

    return fit(task, **options)


KIND = Kind(
    task=_task,
    solve=Job(_solve, SolveOptions),
    fit=Job(_fit, FitOptions),
    verify=Refusal(
        "verify does not take a series task; verify each dyad against the poses that it guides"
    ),
)
