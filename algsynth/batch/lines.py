"""A batch as two files of JSON lines."""

import codecs
import io
import json
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from algsynth.aliases import Json
from algsynth.api import jobs
from algsynth.batch.api import DEAD_WORKER, Failure, guarded
from algsynth.batch.pools import Pool
from algsynth.batch.stream import ordered_map
from algsynth.data.fields import as_table
from algsynth.errors import InputError
from algsynth.exact.numbers import read_number
from algsynth.formats.documents import parse_json
from algsynth.formats.encodings import declared_encoding, decode, decoding_note
from algsynth.model.limits import LINKAGE_TYPES, NO_LIMITS
from algsynth.model.task import Task, is_result

MAX_LINE = 16_000_000
# A decoder that raised would lose the rest of the stream, so it marks the place instead.
_UNDECODABLE, _MARKING = "\udfff", "algsynth.mark"
codecs.register_error(_MARKING, lambda error: (_UNDECODABLE, getattr(error, "end")))  # noqa: B009


class TaskLine(NamedTuple):
    number: int
    text: str = ""
    notes: tuple[str, ...] = ()
    fault: str | None = None
    """Why it has no text."""

    def task(self) -> Task:
        if self.fault is not None:
            raise InputError(f"line {self.number}: {self.fault}")
        document = parse_json(self.text, self.number)
        try:
            task = Task.from_dict(as_table(document))
        except InputError as error:
            raise error.within(f"line {self.number}") from None
        return replace(task, reading=(*task.reading, *self.notes)) if self.notes else task

    def is_task(self) -> bool:
        """A saved result can be solved again, but is not counted as a task here."""
        return isinstance(guarded(self.task), Task) and not is_result(parse_json(self.text))


class Answer(NamedTuple):
    text: bytes
    status: str
    reason: str | None

    @classmethod
    def of(cls, record: Json) -> "Answer":
        line = json.dumps(record, allow_nan=False, separators=(",", ":"))
        return cls(f"{line}\n".encode(), record["status"], record.get("reason"))


@dataclass
class Tally:
    statuses: Counter[str] = field(default_factory=Counter)
    first_error: str | None = None

    def add(self, status: str, reason: str | None) -> None:
        self.statuses[status] += 1
        if status == "error" and self.first_error is None:
            self.first_error = reason


def task_lines(file: io.BufferedReader) -> Iterator[TaskLine]:
    """The lines that are not blank, each decoded as a task file of that one line would be."""
    declared = declared_encoding(file.peek(4))
    wide = None if declared == "UTF-8" else declared
    # Latin-1 keeps every byte, and no code page uses the bytes of a line end for anything else.
    text = io.TextIOWrapper(file, wide or "latin-1", errors=_MARKING)
    for number, raw in enumerate(iter(partial(text.readline, MAX_LINE), ""), 1):
        if len(raw) == MAX_LINE and not raw.endswith("\n"):
            while (rest := text.readline(MAX_LINE)) and not rest.endswith("\n"):
                pass
            yield TaskLine(number, fault=f"longer than {MAX_LINE:,} characters")
        elif _UNDECODABLE in raw:
            yield TaskLine(number, fault=f"it is not valid {wide}")
        else:
            try:
                line, code_page = decode(raw.rstrip("\n").encode("UTF-8" if wide else "latin-1"))
            except InputError as error:
                yield TaskLine(number, fault=str(error))
            else:
                if line.strip():
                    yield TaskLine(number, line.rstrip(), decoding_note(code_page))


@dataclass(frozen=True)
class Batch:
    """What is done with each line. `options` are those of `solve`."""

    options: Mapping[str, object]
    dyads_only: bool

    def answers(self, pool: Pool, lines: Iterable[TaskLine]) -> Iterator[Answer]:
        def on_death(line: TaskLine) -> Answer:
            return Answer.of(Failure(f"line {line.number}: {DEAD_WORKER}", line.number).to_dict())

        return ordered_map(pool, self.answer, lines, on_death)

    def answer(self, line: TaskLine) -> Answer:
        answer = guarded(lambda: Answer.of(self._record(line.task())), line.number)
        return Answer.of(answer.to_dict()) if isinstance(answer, Failure) else answer

    def _record(self, task: Task) -> Json:
        result = jobs.run("solve", task, self.options)
        record = result.to_brief_dict() if self.dyads_only else result.to_dict()
        # Every other option shows in the result itself, where a resumed batch can see it.
        limits = NO_LIMITS.merged(self.options, task.angle_unit).to_dict()
        chosen = any(record.get(key) for key in ("families", "within", "limits"))
        if limits and chosen and "proposals" in record:
            record["limits"] = {key: _by_value(limit) for key, limit in limits.items()}
        return record


def _by_value(limit: object) -> object:
    """A batch may be resumed with the same limit in another spelling."""
    if isinstance(limit, list):
        return list(map(_by_value, limit))
    if isinstance(limit, dict):
        return {link: _by_value(bounds) for link, bounds in limit.items()}
    plain = limit is None or isinstance(limit, int) or limit in LINKAGE_TYPES
    return limit if plain else float(read_number(limit))
