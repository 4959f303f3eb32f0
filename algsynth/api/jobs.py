"""`load`, `solve`, `fit` and `verify`, typed for each kind of task."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, TypedDict, TypeVar, Unpack, cast, overload

from algsynth.errors import InputError
from algsynth.model.kind import JobName, Refusal, kind_named
from algsynth.model.options import ExactOptions, VerifyOptions, check_options, flags_of
from algsynth.model.task import Task

if TYPE_CHECKING:
    from algsynth.kinds.function import kind as function
    from algsynth.kinds.function.result import FunctionResult
    from algsynth.kinds.function.task import FunctionTask
    from algsynth.kinds.mechanism.kind import AnalysisOptions
    from algsynth.kinds.mechanism.result import Analysis
    from algsynth.kinds.mechanism.task import MechanismTask
    from algsynth.kinds.motion import kind as motion
    from algsynth.kinds.motion.fit.result import MotionFit
    from algsynth.kinds.motion.result import MotionResult
    from algsynth.kinds.motion.task import MotionTask
    from algsynth.kinds.path import kind as path_kind
    from algsynth.kinds.path.fit.result import PathFit
    from algsynth.kinds.path.result import PathResult
    from algsynth.kinds.path.task import PathTask
    from algsynth.kinds.series import kind as series
    from algsynth.kinds.series.result import SeriesResult
    from algsynth.kinds.series.task import SeriesTask
    from algsynth.kinds.sixbar import kind as sixbar
    from algsynth.kinds.sixbar.result import SixbarResult
    from algsynth.kinds.sixbar.task import SixbarTask
    from algsynth.kinds.spatial.result import SpatialResult
    from algsynth.kinds.spatial.task import SpatialTask
    from algsynth.kinds.spherical import kind as spherical
    from algsynth.kinds.spherical.result import SphericalResult
    from algsynth.kinds.spherical.task import SphericalTask
    from algsynth.kinds.system.result import SystemResult
    from algsynth.kinds.system.task import SystemTask
    from algsynth.model.result import Result
    from algsynth.verification.result import Verification

    class SolveOptions(motion.SolveOptions, total=False):
        """Those of every kind, for a task whose kind is known only when it is read."""

    class FitOptions(motion.FitOptions, function.FitOptions, series.FitOptions, total=False):
        """Likewise."""

    class ReadingOptions(TypedDict, total=False):
        columns: str | Sequence[str] | None
        angle_unit: str | None
        length_unit: str | None
        decimal: str | None


TaskLike = Task | Mapping[str, object]
T = TypeVar("T", bound=Task)


@overload
def load(path: str | PathLike[str], kind: type[T], **options: Unpack[ReadingOptions]) -> T: ...
@overload
def load(path: str | PathLike[str], **options: Unpack[ReadingOptions]) -> Task: ...
def load(
    path: str | PathLike[str], kind: type[Task] = Task, **options: Unpack[ReadingOptions]
) -> Task:
    """Read a task file, a table or a saved result's task; "-" is standard input.

    With a `kind`, such as `MotionTask`, the task must be of that class, and an editor knows it.
    The `options` say how a table is understood: `columns` (names, in order), `angle_unit`,
    `length_unit` and `decimal` ("point" or "comma").

    >>> from algsynth import MotionTask, examples
    >>> len(load(examples.path("ankle"), MotionTask).poses)
    5
    """
    from algsynth.formats.tasks import load_task

    return kind.expect(load_task(path, **options))


@overload
def solve(task: MotionTask, **options: Unpack[motion.SolveOptions]) -> MotionResult: ...
@overload
def solve(task: FunctionTask, **options: Unpack[function.SolveOptions]) -> FunctionResult: ...
@overload
def solve(task: MechanismTask, **options: Unpack[AnalysisOptions]) -> Analysis: ...
@overload
def solve(task: SixbarTask, **options: Unpack[sixbar.SolveOptions]) -> SixbarResult: ...
@overload
def solve(task: SeriesTask, **options: Unpack[series.SolveOptions]) -> SeriesResult: ...
@overload
def solve(task: PathTask, **options: Unpack[path_kind.SolveOptions]) -> PathResult: ...
@overload
def solve(task: SystemTask, **options: Unpack[ExactOptions]) -> SystemResult: ...
@overload
def solve(task: SphericalTask, **options: Unpack[spherical.SolveOptions]) -> SphericalResult: ...
@overload
def solve(task: SpatialTask, **options: Unpack[ExactOptions]) -> SpatialResult: ...
@overload
def solve(task: TaskLike, **options: Unpack[SolveOptions]) -> Result: ...
def solve(task: TaskLike, **options: object) -> Result:
    """All exact solutions of a task, or of its dict, with a certified count.

    The `options` are the flags of `algsynth solve`, with underscores, and
    docs/reference/python.md lists them by kind. Every kind takes `digits` and `budget`. Bad
    input raises `InputError`, but a task that cannot be decided does not: look at the result's
    `status`.

    >>> from algsynth import examples
    >>> result = solve(examples.load("ankle"))
    >>> result.status, result.count
    ('certified', 4)
    """
    return run("solve", task, options)


@overload
def fit(task: MotionTask, **options: Unpack[motion.FitOptions]) -> MotionFit: ...
@overload
def fit(task: FunctionTask, **options: Unpack[function.FitOptions]) -> FunctionResult: ...
@overload
def fit(task: SeriesTask, **options: Unpack[series.FitOptions]) -> SeriesResult: ...
@overload
def fit(task: PathTask, **options: Unpack[path_kind.FitOptions]) -> PathFit: ...
@overload
def fit(task: TaskLike, **options: Unpack[FitOptions]) -> Result: ...
def fit(task: TaskLike, **options: object) -> Result:
    """The best approximate solutions of a motion, function, path or series task.

    The `options` are the flags of `algsynth fit`, with underscores, and docs/reference/python.md
    lists them by kind. `exact_poses` counts from 0.

    >>> from algsynth import examples
    >>> fit(examples.load("square-corner"), method="pencil").status
    'approximate'
    """
    return run("fit", task, options)


def verify(task: TaskLike, claims: object, **options: Unpack[VerifyOptions]) -> Verification:
    """Judge claimed solutions of a task, and find what they miss.

    `claims` is a path, a Pyslvs expression, a result, a dict, or a list of solutions. There are
    three `options`. A claim that misses no condition by more than `tolerance` is approximate
    rather than wrong. `decimal` is "point" or "comma", for a table that could have either.
    `budget` is the work allowed for each hard decision.

    >>> from algsynth import examples
    >>> claim = {"fixed": [-2.8013, 2.2853], "moving": [-5.7130, 2.0218]}
    >>> found = verify(examples.load("ankle"), [claim])
    >>> found.counts, len(found.missed)
    ({'correct': 1}, 3)
    """
    return cast("Verification", run("verify", task, options, claims))


def as_task(task: TaskLike) -> Task:
    return task if isinstance(task, Task) else Task.from_dict(task)


def run(name: JobName, task: TaskLike, options: Mapping[str, object], *inputs: object) -> Result:
    """A job by its name. An option that is None counts as not given."""
    task = as_task(task)
    job = kind_named(task.kind).job(name)
    if isinstance(job, Refusal):
        raise InputError(job.advice)
    if not options:
        return job.run(task, *inputs)
    given = {key: value for key, value in options.items() if value is not None}
    for key in given:
        if key not in flags_of(job.options):
            raise InputError(f"{name} has no option '{key}' for a {task.kind} task")
    check_options(given)
    return job.run(task, *inputs, **given)
