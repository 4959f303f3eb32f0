"""The six-bar kind: its jobs and their options."""

from typing import TYPE_CHECKING, Unpack

from algsynth.model.kind import Job, Kind, Refusal
from algsynth.model.options import ExactOptions, LimitOptions

if TYPE_CHECKING:
    from algsynth.kinds.sixbar.result import SixbarResult
    from algsynth.kinds.sixbar.task import SixbarTask


class SolveOptions(ExactOptions, LimitOptions, total=False):
    pass


def _task() -> "type[SixbarTask]":
    from algsynth.kinds.sixbar.task import SixbarTask

    return SixbarTask


def _solve(task: "SixbarTask", **options: Unpack[SolveOptions]) -> "SixbarResult":
    from algsynth.kinds.sixbar.solve import solve

    return solve(task, **options)


KIND = Kind(
    task=_task,
    solve=Job(_solve, SolveOptions),
    fit=Refusal("a sixbar task has five poses, which are met exactly: use `algsynth solve`"),
    verify=Refusal(
        "verify does not take a sixbar task; verify each dyad against the poses that it guides"
    ),
)
