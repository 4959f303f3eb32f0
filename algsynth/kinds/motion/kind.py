"""The motion kind: its jobs and their options."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Unpack

from algsynth.errors import InputError
from algsynth.model.kind import Job, Kind
from algsynth.model.options import (
    ExactOptions,
    ExactPoses,
    Flag,
    LimitOptions,
    Number,
    VerifyOptions,
    ZoneOptions,
)

if TYPE_CHECKING:
    from algsynth.kinds.motion.fit.result import MotionFit
    from algsynth.kinds.motion.result import MotionResult
    from algsynth.kinds.motion.task import MotionTask
    from algsynth.verification.result import Verification


class SolveOptions(ExactOptions, LimitOptions, ZoneOptions, total=False):
    exact: Annotated[bool, Flag("give the exact and minimal polynomials of a rational task")]
    tolerance: Annotated[
        Sequence[Number] | str | None,
        Flag("prove the count for all poses this near the given ones", "LENGTH,ANGLE"),
    ]


class FitOptions(LimitOptions, total=False):
    method: Annotated[str, Flag("minimax (default), pencil or gamma", "M")]
    exact_poses: ExactPoses
    characteristic_length: Annotated[
        float | None, Flag("pencil: the length that divides translations (default 1)", "L", float)
    ]
    search_radius: Annotated[
        float | None,
        Flag("gamma: how far from the body's origin to look for moving pivots", "R", float),
    ]


def _task() -> "type[MotionTask]":
    from algsynth.kinds.motion.task import MotionTask

    return MotionTask


def _solve(task: "MotionTask", **options: Unpack[SolveOptions]) -> "MotionResult":
    from algsynth.kinds.motion.solve import solve

    return solve(task, **options)


def _fit(task: "MotionTask", **options: Unpack[FitOptions]) -> "MotionFit":
    from algsynth.kinds.motion.fit.job import fit
    from algsynth.kinds.motion.task import NOT_IN_STANDARD_FORM

    if task.is_standard_form:
        raise InputError(f"fit: {NOT_IN_STANDARD_FORM}")
    return fit(task, **options)


def _verify(task: "MotionTask", claims: object, **options: Unpack[VerifyOptions]) -> "Verification":
    from algsynth.kinds.motion.verify.job import verify

    return verify(task, claims, **options)


KIND = Kind(
    task=_task,
    solve=Job(_solve, SolveOptions),
    fit=Job(_fit, FitOptions),
    verify=Job(_verify, VerifyOptions),
    table="algsynth.kinds.motion.table.poses",
)
