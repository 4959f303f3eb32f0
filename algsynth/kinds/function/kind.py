"""The function kind: its jobs and their options."""

from typing import TYPE_CHECKING, Annotated, TypedDict, Unpack

from algsynth.model.kind import Job, Kind
from algsynth.model.options import (
    ExactOptions,
    Flag,
    VerifyOptions,
)

if TYPE_CHECKING:
    from algsynth.kinds.function.result import FunctionResult
    from algsynth.kinds.function.task import FunctionTask
    from algsynth.verification.result import Verification


class FitOptions(TypedDict, total=False):
    method: Annotated[str, Flag("minimax (default), least-squares or continuous", "M")]
    samples: Annotated[
        int | None, Flag("function tasks: how many points of the function to fit", "N", int)
    ]


def _task() -> "type[FunctionTask]":
    from algsynth.kinds.function.task import FunctionTask

    return FunctionTask


def _solve(task: "FunctionTask", **options: Unpack[ExactOptions]) -> "FunctionResult":
    from algsynth.kinds.function.solve import solve

    return solve(task, **options)


def _fit(task: "FunctionTask", **options: Unpack[FitOptions]) -> "FunctionResult":
    from algsynth.kinds.function.fit import fit

    return fit(task, **options)


def _verify(
    task: "FunctionTask", claims: object, **options: Unpack[VerifyOptions]
) -> "Verification":
    from algsynth.kinds.function.verify.judge import LinkageJudge

    return LinkageJudge.verify(task, claims, **options)


KIND = Kind(
    task=_task,
    solve=Job(_solve, ExactOptions),
    fit=Job(_fit, FitOptions),
    verify=Job(_verify, VerifyOptions),
    table="algsynth.kinds.function.table",
)
