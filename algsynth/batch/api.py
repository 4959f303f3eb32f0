"""`solve_many`."""

import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import ClassVar, TypeVar, Unpack

from algsynth.aliases import Json
from algsynth.api import jobs
from algsynth.batch.pools import open_pool
from algsynth.batch.stream import ordered_map
from algsynth.data.record import Record
from algsynth.errors import OUT_OF_MEMORY, InputError, is_out_of_memory
from algsynth.model.options import check_options
from algsynth.model.result import FORMAT, Result

T = TypeVar("T")
DEAD_WORKER = "the worker process died while it was solving this task"


@dataclass(frozen=True)
class Failure(Record):
    """Stands in the place of a task that could not be solved. `line` is its line in a file."""

    status: ClassVar[str] = "error"
    reason: str
    line: int | None = None

    def to_dict(self) -> Json:
        return {"format": FORMAT, "status": self.status} | super().to_dict()


def guarded(job: Callable[[], T], line: int | None = None) -> T | Failure:
    """Whatever goes wrong with one task must not cost the others."""
    try:
        return job()
    except InputError as error:
        return Failure(str(error), line)
    except Exception as error:
        if not is_out_of_memory(error):
            return Failure(f"internal error: {type(error).__name__}: {error}", line)
    return Failure(OUT_OF_MEMORY if line is None else f"line {line}: {OUT_OF_MEMORY}", line)


def _solve(options: "jobs.SolveOptions", task: jobs.TaskLike) -> Result | Failure:
    return guarded(lambda: jobs.solve(task, **options))


def solve_many(
    tasks: Iterable[jobs.TaskLike],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    **options: "Unpack[jobs.SolveOptions]",
) -> Iterator[Result | Failure]:
    """The result of `solve(task, **options)` for each task, in order, as they become ready.

    `workers` is the number of local processes, by default one for each core, and `scheduler` the
    address of a Dask cluster to use instead. The `options` apply to every task. A bad task
    yields a `Failure`, whose `status` is "error", with a `reason`.

    >>> from algsynth import examples
    >>> tasks = [examples.load("ankle"), {"poses": []}]
    >>> [result.status for result in solve_many(tasks, workers=1)]
    ['certified', 'error']
    """
    check_options(options)
    with closing(open_pool(workers, scheduler, logging.getLogger("algsynth").warning)) as pool:
        yield from ordered_map(
            pool, partial(_solve, options), tasks, lambda _: Failure(DEAD_WORKER)
        )
