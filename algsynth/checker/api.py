"""`algsynth.check`."""

import json
import sys
from collections.abc import Callable, Mapping
from decimal import Decimal, InvalidOperation
from os import PathLike, fspath
from pathlib import Path
from typing import Protocol, runtime_checkable

from algsynth.aliases import Json
from algsynth.checker.budget import DEFAULT_BUDGET
from algsynth.checker.findings import UNPROVED, WRONG, Audit, CheckReport
from algsynth.checker.function.audit import prove_function
from algsynth.checker.mechanism.audit import prove_mechanism
from algsynth.checker.motion.extras import prove_motion
from algsynth.checker.path.audit import prove_path
from algsynth.checker.printed import MOST_DIGITS
from algsynth.checker.reader import Table
from algsynth.checker.shown import shown
from algsynth.checker.spatial.platforms import prove_spatial
from algsynth.checker.spherical.audit import prove_spherical
from algsynth.checker.system.audit import prove_system
from algsynth.errors import InputError

_HEADER = ("format", "kind", "status", "task")
_KINDS: dict[str, Callable[[Audit, int | None], None] | None] = {
    "motion": prove_motion,
    "function": prove_function,
    "spherical": prove_spherical,
    "spatial": prove_spatial,
    "sixbar": None,
    "series": None,
    "system": prove_system,
    "path": prove_path,
    "mechanism": prove_mechanism,
}
"""Each kind's proof, if it has one. It is given the result's `digits`."""
_ALWAYS_CERTIFIED = ("motion", "function")
_PROVED = ("certified", "conditional", "partial")
_STATUSES = dict.fromkeys(_PROVED, "the checker has no proof for this kind of result") | {
    "approximate": "an approximate result has no exact solution or count to re-prove",
    "undecided": "the solver reached no answer, so there is none to re-prove",
}
_ANSWERS = (
    "count",
    "at_least",
    "solutions",
    "dyads",
    "linkages",
    "mechanisms",
    "families",
    "rejected",
)
_MOST_BYTES = 64 << 20
_MOST_BUDGET = 1_000_000


@runtime_checkable
class _Savable(Protocol):
    def to_dict(self) -> Json: ...


def check(
    result: str | PathLike[str] | Mapping[str, object] | _Savable, *, budget: int = DEFAULT_BUDGET
) -> CheckReport:
    """Re-prove a result: the path of a saved one ("-" for standard input), its dict, or itself.

    Raises InputError if it is no result. `budget` bounds the exact work for each claim.

    >>> import algsynth
    >>> saved = algsynth.solve(algsynth.examples.load("hayes")).to_dict()
    >>> check(saved).status, check(saved | {"count": 2}).status
    ('proved', 'wrong')
    """
    if type(budget) is not int or not 1 <= budget <= _MOST_BUDGET:
        raise InputError(f"budget must be a whole number from 1 to {_MOST_BUDGET:,}")
    if not isinstance(result, str | PathLike):
        return _check(result.to_dict() if isinstance(result, _Savable) else result, budget)
    path = fspath(result)
    try:
        return _check(_load(path), budget)
    except InputError as error:
        raise error.within("standard input" if path == "-" else path) from None


def _content(path: str) -> bytes | str:
    try:
        if path != "-":
            with Path(path).open("rb") as file:
                return file.read(_MOST_BYTES + 1)
        if sys.stdin is None:
            raise InputError("it is closed")
        return getattr(sys.stdin, "buffer", sys.stdin).read(_MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None


def _table(pairs: list[tuple[str, object]]) -> Json:
    if len(found := dict(pairs)) < len(pairs):
        raise InputError("a key is given twice, so the file can be read in two ways")
    return found


def _load(path: str) -> object:
    try:
        if len(content := _content(path)) > _MOST_BYTES:
            raise InputError(f"it is larger than {_MOST_BYTES >> 20} MB")
        return json.loads(content, parse_float=Decimal, object_pairs_hook=_table)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        place = f" (line {error.lineno}: {error.msg})"
    except (ValueError, RecursionError, InvalidOperation):
        place = ""
    raise InputError(f"it is not one JSON document{place}; save a result with `solve --json`")


def _check(result: object, budget: int) -> CheckReport:
    saved = dict(result) if isinstance(result, Mapping) else {}
    for key in _HEADER:
        if key not in saved:
            raise InputError(f"it is no result: it has no '{key}'; save one with `solve --json`")
    if type(saved["format"]) is not int or saved["format"] != 1:
        raise InputError(f"format: this version reads format 1, not {shown(saved['format'])}")
    if "claims" in saved and "count" not in saved:
        raise InputError("it holds the verdicts of `verify`; save a result with `solve --json`")
    header = Table(saved)
    kind, status = header.choice("kind", _KINDS), header.choice("status", _STATUSES)
    if not isinstance(saved["task"], Mapping) or saved["task"].get("kind", "motion") != kind:
        raise InputError(f"task: expected a {kind} task")
    audit = Audit(saved, budget)
    for key in ("format", "kind", "status"):  # judged above
        audit.saved[key]
    if kind in _ALWAYS_CERTIFIED and status in _PROVED[1:]:
        audit.record(
            "status", None, UNPROVED, f"the checker has no proof for a {status} {kind} result"
        )
    elif status not in _PROVED or (prove := _KINDS[kind]) is None:
        for key in [key for key in _ANSWERS if key in saved] or ["status"]:
            audit.record(key, None, UNPROVED, _STATUSES[status])
    elif (digits := audit.saved.get("digits")) is not None and not _is_digits(digits):
        audit.record("digits", None, WRONG, f"it cannot be {shown(digits)}")
    elif failure := audit.attempt(prove, audit, digits):
        audit.conclude("task", None, failure)
    audit.report.not_examined = audit.ledger.not_examined()
    return audit.report


def _is_digits(digits: object) -> bool:
    return type(digits) is int and 1 <= digits <= MOST_DIGITS
