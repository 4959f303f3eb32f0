"""The cells with which a notebook computes its result again, and the comparison that they make."""

import json
import math
from collections.abc import Iterator, Mapping
from pprint import pformat
from typing import Protocol

from algsynth.aliases import Json
from algsynth.data.record import plain
from algsynth.exact.numbers import write_number
from algsynth.exact.real import Real
from algsynth.reports.document import Cell

_ANSWER = (
    *("status", "count", "at_least", "complete"),
    *("dyads", "families", "linkages", "mechanisms", "solutions", "claims"),
)
_DETAIL = ("note", "reason", "enclosures")
_MOST_COMPARED = 12
_TOLERANCE = 1e-6


class Answered(Protocol):
    """A result of any kind."""

    def to_dict(self) -> Json: ...


Call = tuple[str, Mapping[str, object]]
"""The name of a function of `algsynth`, and its keyword arguments after the task."""


def cells(task: Mapping[str, object], result: Answered, job: Call) -> Iterator[Cell]:
    name, options = job
    given = (f", {key}={_literal(value)}" for key, value in options.items() if value is not None)
    yield Cell(
        "# The report above, computed again.\nimport algsynth\n\n"
        f"task = algsynth.Task.from_dict(\n{_literal(task)}\n)"
    )
    yield Cell(f"result = algsynth.{name}(task{''.join(given)})\nresult")
    yield Cell(
        "from algsynth.reports.reproduction import reproduces\n\n"
        f"reported = {_literal(_answer(result))}\n"
        "assert reproduces(result, reported)\n"
        'print("The result is the one in this report.")'
    )


def _literal(value: object) -> str:
    """By way of JSON, so that nothing but plain data, with its text quoted, becomes Python."""
    data = json.loads(json.dumps(plain(value), default=_jsonable), parse_constant=str)
    return pformat(data, width=96, compact=True, sort_dicts=False)


def _jsonable(value: object) -> object:
    if isinstance(value, Real):
        return write_number(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    return list(value) if isinstance(value, range | set) else str(value)


def _answer(result: Answered) -> Json:
    def is_flat(value: object) -> bool:
        entries = value if isinstance(value, list) else [value]
        return all(isinstance(e, str | int | None) or _is_finite(e) for e in entries)

    def brief(entry: Json) -> Json:
        return {k: v for k, v in entry.items() if k not in _DETAIL and v != [] and is_flat(v)}

    data = result.to_dict()
    return {
        key: list(map(brief, data[key][:_MOST_COMPARED]))
        if isinstance(data[key], list)
        else data[key]
        for key in _ANSWER
        if key in data
    }


def _is_finite(value: object) -> bool:
    return isinstance(value, float) and math.isfinite(value)


def reproduces(result: Answered, reported: Json) -> bool:
    """Whether the result is the reported one. A fit's last digits can differ between machines."""
    answer = _answer(result)
    slack = _TOLERANCE if answer["status"] == "approximate" else 0

    def same(found: object, wanted: object) -> bool:
        if isinstance(wanted, dict) and isinstance(found, dict):
            return all(key in found and same(found[key], wanted[key]) for key in wanted)
        if isinstance(wanted, list) and isinstance(found, list):
            return len(found) == len(wanted) and all(map(same, found, wanted))
        if isinstance(wanted, float) and isinstance(found, float):
            return math.isclose(found, wanted, rel_tol=slack or 1e-12, abs_tol=slack)
        return found == wanted

    return same(answer, reported)
