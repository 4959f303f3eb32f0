"""The spherical kind: its jobs and their options."""

from dataclasses import replace
from typing import TYPE_CHECKING, Unpack

from algsynth.errors import InputError
from algsynth.exact.context import DEFAULT_BUDGET
from algsynth.model.kind import Job, Kind, Refusal
from algsynth.model.options import ExactOptions, LimitOptions, VerifyOptions

if TYPE_CHECKING:
    from algsynth.kinds.spherical.result import SphericalResult
    from algsynth.kinds.spherical.task import SphericalTask
    from algsynth.verification.result import Verification


class SolveOptions(ExactOptions, LimitOptions, total=False):
    pass


def _task() -> "type[SphericalTask]":
    from algsynth.kinds.spherical.task import SphericalTask

    return SphericalTask


def _solve(task: "SphericalTask", **options: Unpack[SolveOptions]) -> "SphericalResult":
    from algsynth.kinds.spherical.result import SphericalResult
    from algsynth.kinds.spherical.task import SPHERICAL_LIMITS

    for key in sorted(options.keys() - {"digits", "budget", *SPHERICAL_LIMITS}):
        raise InputError(f"solve has no option '{key}' for a spherical task")
    limits, budget = task.limits.merged(options, task.angle_unit), options.get("budget")
    result = SphericalResult.solve(task, options.get("digits"), budget or DEFAULT_BUDGET)
    return replace(result, limits=limits)


def _verify(
    task: "SphericalTask", claims: object, **options: Unpack[VerifyOptions]
) -> "Verification":
    from algsynth.kinds.spherical.verify import AxesJudge

    return AxesJudge.verify(task, claims, **options)


KIND = Kind(
    task=_task,
    solve=Job(_solve, SolveOptions),
    fit=Refusal("a spherical task is met exactly: give up to five poses to `algsynth solve`"),
    verify=Job(_verify, VerifyOptions),
    table="algsynth.kinds.spherical.table",
)
