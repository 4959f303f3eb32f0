"""Prints a result as text or JSON."""

import json
import sys

from algsynth.model.result import Result
from algsynth.model.task import Task
from algsynth.reports.writers.terminal import lines
from algsynth.words import printable


def print_json(document: object) -> None:
    print(json.dumps(document, indent=2, allow_nan=False))


def print_reading(task: Task) -> None:
    """How the file was read, for a command whose standard output may be a file's content."""
    for sentence in task.reading:
        print(printable(sentence), file=sys.stderr)


def show(result: Result, *, as_json: bool, with_reading: bool = True) -> int:
    """Print `result` and return the exit status."""
    if as_json:
        print_json(result.to_dict())
    else:
        title = [result.task.title] if result.task.title else []
        reading = [*result.task.reading, ""] if with_reading and result.task.reading else []
        print("\n".join(map(printable, [*title, *reading, *lines(result.summary())])))
    return result.exit_status
