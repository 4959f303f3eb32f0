"""The kind of a given mechanism: its jobs and their options. To solve one is to analyse it."""

from typing import TYPE_CHECKING, Annotated, Unpack

from algsynth.model.kind import Job, Kind, Refusal
from algsynth.model.options import ExactOptions, Flag, Number, VerifyOptions

if TYPE_CHECKING:
    from algsynth.kinds.mechanism.result import Analysis
    from algsynth.kinds.mechanism.task import MechanismTask
    from algsynth.verification.result import Verification

DEFAULT_STEPS = 72
_GROUP = "a given mechanism"


class AnalysisOptions(ExactOptions, total=False):
    steps: Annotated[
        int,
        Flag(f"divide the driver's range into N (default {DEFAULT_STEPS})", "N", int, _GROUP),
    ]
    at: Annotated[
        Number | None,
        Flag("count the assemblies at this input, and not as drawn", "INPUT", group=_GROUP),
    ]
    symbols: Annotated[
        str | None,
        Flag("keep these lengths as symbols, as in crank,rocker or all", "NAMES", group=_GROUP),
    ]


def _task() -> "type[MechanismTask]":
    from algsynth.kinds.mechanism.task import MechanismTask

    return MechanismTask


def _solve(task: "MechanismTask", **options: Unpack[AnalysisOptions]) -> "Analysis":
    from algsynth.kinds.mechanism.solve import solve

    return solve(task, **options)


def _verify(
    task: "MechanismTask", claims: object, **options: Unpack[VerifyOptions]
) -> "Verification":
    from algsynth.kinds.mechanism.verify.judge import verify

    return verify(task, claims, **options)


KIND = Kind(
    task=_task,
    solve=Job(_solve, AnalysisOptions),
    fit=Refusal("a given mechanism has nothing to fit: use `algsynth analyse`"),
    verify=Job(_verify, VerifyOptions),
)
