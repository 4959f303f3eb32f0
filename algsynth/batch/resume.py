"""Checks the output of an interrupted batch against its tasks and options, and mends it."""

import json
import os
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from algsynth.aliases import Json
from algsynth.batch.api import Failure, guarded
from algsynth.batch.lines import Batch, Tally, TaskLine
from algsynth.batch.pools import Pool
from algsynth.errors import InputError
from algsynth.formats.output import write_file
from algsynth.model.task import Task

_LIMITS = "other limits on its proposals"


def resume(path: Path, lines: Iterator[TaskLine], batch: Batch, pool: Pool) -> Tally:
    """Take from `lines` the tasks that the file answers, and leave it ready to be appended to.

    It is not changed unless all its results are those of these tasks and options.
    """
    tally, finished, end = Tally(), 0, 0
    stale: dict[int, TaskLine] = {}
    confirmed: set[str] = set()
    with path.open("rb") as file:
        for number, text in enumerate(file, 1):
            if not text.endswith(b"\n") and b'{"format"'.startswith(text[:9]):
                break
            saved, line = _saved(text), next(lines, None)
            try:
                if line is None or not saved:
                    raise InputError(f"is not the result of task {number}")
                if _is_stale(saved, line, batch):
                    stale[number] = line
                else:
                    _check_options(saved, line, batch, confirmed)
                    tally.add(saved["status"], saved.get("reason"))
            except InputError as error:
                raise InputError(
                    f"{path}: line {number} {error}, so this is not the batch to resume;"
                    " leave out --resume to start again"
                ) from None
            finished, end = number, end + len(text)

    def mended() -> Iterator[bytes]:
        answers = batch.answers(pool, stale.values())
        with path.open("rb") as file:
            for number, text in enumerate(islice(file, finished), 1):
                if number in stale:
                    text, status, reason = next(answers)
                    tally.add(status, reason)
                yield text

    if stale:
        write_file(path, mended())
    else:
        os.truncate(path, end)
    return tally


def _saved(text: bytes) -> Json:
    """Empty for a line that no batch wrote."""
    try:
        saved = json.loads(text)
    except (ValueError, RecursionError):
        return {}
    whole = text.endswith(b"\n") and isinstance(saved, dict) and "format" in saved
    return saved if whole and isinstance(saved.get("status"), str) else {}


def _is_stale(saved: Json, line: TaskLine, batch: Batch) -> bool:
    """Whether the line must be solved again. Raises if `saved` is the result of another task."""
    task = guarded(line.task, line.number)
    if saved["status"] == "error":
        return not (isinstance(task, Failure) and task.to_dict() == saved)
    if isinstance(task, Task):
        now, then = task.to_dict(), saved.get("task")
        if now != then:  # another version may spell the same task in another way
            then = guarded(lambda: Task.from_dict(saved.get("task", saved)).to_dict())
        if now == then:
            return (
                saved["status"] in ("undecided", "partial")
                and batch.options.get("budget") is not None
            )
        if isinstance(then, dict) and _without_labels(now) == _without_labels(then):
            return True
    raise InputError(f"is not the result of the task that is now on line {line.number}")


def _without_labels(task: Json) -> Json:
    return {key: value for key, value in task.items() if key not in ("title", "source")}


def _check_options(saved: Json, line: TaskLine, batch: Batch, confirmed: set[str]) -> None:
    """The first result of each shape is solved again, to see that these options give that shape."""
    if saved["status"] not in ("certified", "conditional"):
        return
    then = _marks(saved)
    shape = repr((saved.get("kind"), bool(saved.get("families")), then))
    if shape in confirmed:
        return
    fresh = json.loads(batch.answer(line).text)
    if fresh["status"] in ("undecided", "partial"):
        return
    if fresh["status"] == "error":
        raise InputError(f"was made with other options (these give: {fresh['reason']})")
    now = _marks(fresh)
    # A result that states no limits may be older than that key. Its proposals tell.
    if then[_LIMITS] is None and now[_LIMITS] and _proposed(saved) == _proposed(fresh):
        now[_LIMITS] = None
    for option in now:
        if now[option] != then[option]:
            raise InputError(f"was made with {option}")
    confirmed.add(shape)


def _marks(saved: Json) -> dict[str, object]:
    """What each option leaves in a result, under the words for a difference in it."""
    tolerance, proposals = saved.get("tolerance"), saved.get("proposals")
    sizes = isinstance(tolerance, dict) and (tolerance.get("length"), tolerance.get("angle"))
    return {
        "another choice of --digits": saved.get("digits"),
        "another choice of --dyads-only": "fourbars" in saved,
        "another choice of --exact": "polynomial" in saved,
        "another choice of --tolerance": sizes,
        "another choice of --within": saved.get("within"),
        _LIMITS: saved.get("limits"),
        "another number of proposals": len(proposals) if isinstance(proposals, list) else None,
    }


def _proposed(saved: Json) -> object:
    places = ("type", "fixed", "moving", "line")
    return guarded(
        lambda: [[d.get(key) for d in p["dyads"] for key in places] for p in saved["proposals"]]
    )
