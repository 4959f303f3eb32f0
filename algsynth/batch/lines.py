"""A batch as two files of JSON lines, and how an interrupted one is resumed."""

import codecs
import io
import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import IO, Any, NamedTuple

from algsynth import api
from algsynth.batch.api import DEAD_WORKER, Failure, guarded
from algsynth.batch.pools import Pool
from algsynth.batch.stream import ordered_map
from algsynth.errors import InputError
from algsynth.formats.documents import parse_json
from algsynth.model.task import Task

MAX_LINE = 16_000_000


class Line(NamedTuple):
    number: int
    text: str | None
    """None if it is too long to read."""

    def task(self) -> Task:
        if self.text is None:
            raise InputError(f"line {self.number}: longer than {MAX_LINE:,} characters")
        document = parse_json(self.text, self.number)
        try:
            return Task.from_dict(document)
        except InputError as error:
            raise error.within(f"line {self.number}") from None


@dataclass
class Tally:
    statuses: Counter[str] = field(default_factory=Counter)
    first_error: str | None = None

    def add(self, status: str, reason: str | None) -> None:
        self.statuses[status] += 1
        if status == "error" and self.first_error is None:
            self.first_error = reason


def task_lines(file: io.BufferedReader) -> Iterator[Line]:
    """The lines that are not blank."""
    wide = file.peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
    text = io.TextIOWrapper(file, "utf-16" if wide else "utf-8-sig", errors="replace")
    for number, line in enumerate(iter(partial(text.readline, MAX_LINE), ""), 1):
        if len(line) == MAX_LINE and not line.endswith("\n"):
            while (rest := text.readline(MAX_LINE)) and not rest.endswith("\n"):
                pass
            yield Line(number, None)
        elif line.strip():
            yield Line(number, line.rstrip())


def _encoded(record: dict[str, Any]) -> tuple[bytes, str, str | None]:
    line = json.dumps(record, allow_nan=False, separators=(",", ":"))
    return f"{line}\n".encode(), record["status"], record.get("reason")


def _answer(options: dict[str, Any], dyads_only: bool, line: Line) -> tuple[bytes, str, str | None]:
    def job() -> tuple[bytes, str, str | None]:
        result = api.solve(line.task(), **options)
        brief = dyads_only and result.kind == "motion"
        return _encoded(result.to_dict(fourbars=False) if brief else result.to_dict())

    answer = guarded(job, line.number)
    return _encoded(answer.to_dict()) if isinstance(answer, Failure) else answer


def answers(
    pool: Pool, lines: Iterator[Line], options: dict[str, Any], *, dyads_only: bool
) -> Iterator[tuple[bytes, str, str | None]]:
    """For each line: its result as a line, its status and its reason."""

    def on_death(line: Line) -> tuple[bytes, str, str | None]:
        return _encoded(Failure(f"line {line.number}: {DEAD_WORKER}", line.number).to_dict())

    return ordered_map(pool, partial(_answer, options, dyads_only), lines, on_death)


def skip_finished(output: IO[bytes], lines: Iterator[Line], tally: Tally) -> None:
    """Pass over the tasks that `output` answers, and leave it at the end of its last whole line."""
    end = 0
    for number, saved in enumerate(output, 1):
        if not saved.endswith(b"\n") and b'{"format"'.startswith(saved[:9]):
            break
        record, line = _record(saved), next(lines, None)
        if line is None or not _answers(record, line):
            raise InputError(
                f"line {number} is not the result of task {number}, so this is not the batch to"
                " resume; leave out --resume to start again"
            )
        tally.add(record["status"], record.get("reason"))
        end += len(saved)
    output.seek(end)
    output.truncate()


def _record(saved: bytes) -> dict[str, Any]:
    try:
        record = json.loads(saved)
    except (ValueError, RecursionError):
        return {}
    return record if isinstance(record, dict) and isinstance(record.get("status"), str) else {}


def _answers(record: dict[str, Any], line: Line) -> bool:
    if record.get("status") == "error":
        return record.get("line") == line.number
    return bool(record) and record.get("task") == guarded(lambda: line.task().to_dict())
