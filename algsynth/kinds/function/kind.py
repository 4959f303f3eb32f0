"""The function kind: its jobs and their options."""

from typing import TYPE_CHECKING, Annotated, Unpack

from algsynth.errors import InputError
from algsynth.exact.context import DEFAULT_BUDGET
from algsynth.model.kind import Job, Kind
from algsynth.model.options import (
    ExactOptions,
    Flag,
    LimitOptions,
    VerifyOptions,
)

if TYPE_CHECKING:
    from algsynth.kinds.function.result import FunctionResult
    from algsynth.kinds.function.task import FunctionTask
    from algsynth.verification.result import Verification


class SolveOptions(ExactOptions, LimitOptions, total=False):
    pass


class FitOptions(LimitOptions, total=False):
    method: Annotated[str, Flag("minimax (default), least-squares or continuous", "M")]
    samples: Annotated[
        int | None, Flag("function tasks: how many points of the function to fit", "N", int)
    ]


def _task() -> "type[FunctionTask]":
    from algsynth.kinds.function.task import FunctionTask

    return FunctionTask


def _solve(task: "FunctionTask", **options: Unpack[SolveOptions]) -> "FunctionResult":
    if task.spherical and (limits := options.keys() - {"digits", "budget"}):
        raise InputError(f"solve has no option '{min(limits)}' for a spherical linkage")
    from algsynth.kinds.function.solve import solve

    budget = options.get("budget", DEFAULT_BUDGET)
    return solve(task.limited(options), digits=options.get("digits"), budget=budget)


def _fit(task: "FunctionTask", **options: Unpack[FitOptions]) -> "FunctionResult":
    if task.spherical:
        raise InputError("fit is not offered for a spherical linkage; `algsynth solve` is")
    from algsynth.kinds.function.fit import fit

    method = options.get("method", "minimax")
    return fit(task.limited(options), method=method, samples=options.get("samples"))


def _verify(
    task: "FunctionTask", claims: object, **options: Unpack[VerifyOptions]
) -> "Verification":
    if task.spherical:
        from algsynth.kinds.function.spherical.judge import ArcJudge

        return ArcJudge.verify(task, claims, **options)
    if task.quick_return:
        from algsynth.kinds.function.quick_return.judge import QuickReturnJudge

        return QuickReturnJudge.verify(task, claims, **options)
    from algsynth.kinds.function.verify.judge import LinkageJudge

    return LinkageJudge.verify(task, claims, **options)


KIND = Kind(
    task=_task,
    solve=Job(_solve, SolveOptions),
    fit=Job(_fit, FitOptions),
    verify=Job(_verify, VerifyOptions),
    table="algsynth.kinds.function.table",
)
