"""The path kind: its jobs and their options."""

from typing import TYPE_CHECKING, Unpack

from algsynth.model.kind import Job, Kind, Refusal
from algsynth.model.options import ExactOptions, LimitOptions

if TYPE_CHECKING:
    from algsynth.kinds.path.result import PathResult
    from algsynth.kinds.path.task import PathTask


class SolveOptions(ExactOptions, LimitOptions, total=False):
    pass


def _task() -> "type[PathTask]":
    from algsynth.kinds.path.task import PathTask

    return PathTask


def _solve(task: "PathTask", **options: Unpack[SolveOptions]) -> "PathResult":
    from algsynth.kinds.path.solve import solve

    return solve(task, **options)


KIND = Kind(
    task=_task,
    solve=Job(_solve, SolveOptions),
    fit=Refusal("fit does not take path tasks: use `algsynth solve`"),
    verify=Refusal("verify does not take path tasks"),
    table="algsynth.kinds.path.table",
)
