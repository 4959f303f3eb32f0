"""The jobs, as Python functions. Each loads only the code that it needs."""

from collections.abc import Callable, Mapping
from functools import cache
from importlib import import_module
from os import PathLike
from typing import Any

from algsynth.errors import InputError
from algsynth.exact.rounding import MAX_DIGITS
from algsynth.model.task import Task

MAX_BUDGET = 1_000_000
TaskLike = Task | Mapping[str, Any]


def load(path: str | PathLike[str], **options: Any) -> Task:
    """Read a task file. `columns` and `angle_unit` override how a table is understood."""
    from algsynth.formats.tasks import load_task

    return load_task(path, **options)


def solve(task: TaskLike, **options: Any) -> Any:
    """All exact solutions, with a certified count. docs/python.md lists the options."""
    return _run("solve", "solver", task, options)


def fit(task: TaskLike, **options: Any) -> Any:
    """The best approximate solutions. docs/python.md lists the options."""
    return _run("fit", "fitting", task, options)


def as_task(task: TaskLike) -> Task:
    return task if isinstance(task, Task) else Task.from_dict(task)


def check_options(options: Mapping[str, Any]) -> None:
    """The options that mean the same for every kind of task."""
    for key, limit in (("digits", MAX_DIGITS), ("budget", MAX_BUDGET)):
        value = options.get(key)
        if value is not None and not (isinstance(value, int) and 1 <= value <= limit):
            raise InputError(f"{key} must be a whole number from 1 to {limit:,}")


@cache
def _job(name: str, module: str, kind: str) -> Callable[..., Any]:
    job: Callable[..., Any] = getattr(import_module(f"algsynth.synthesis.{kind}.{module}"), name)
    return job


def _run(name: str, module: str, task: TaskLike, options: dict[str, Any]) -> Any:
    task = as_task(task)
    job = _job(name, module, task.kind)
    given = {key: value for key, value in options.items() if value is not None}
    for key in given:
        if key not in (job.__kwdefaults__ or ()):
            raise InputError(f"{name} has no option '{key}' for a {task.kind} task")
    check_options(given)
    return job(task, **given)
