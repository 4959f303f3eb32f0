"""What a check found, claim by claim."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from typing import TypeVar, TypeVarTuple, cast

from algsynth.aliases import Json
from algsynth.checker.budget import allowance, if_decided
from algsynth.checker.ledger import Ledger
from algsynth.checker.reader import Table
from algsynth.checker.shown import is_list, shown
from algsynth.errors import InputError, UndecidedError

T = TypeVar("T")
Args = TypeVarTuple("Args")
PROVED, CONSISTENT, UNPROVED, WRONG = "proved", "consistent", "unproved", "wrong"
Screen = Callable[..., None]
"""Runs a test on its arguments. If the test is undecided, what it read is left unexamined."""
_SHARE_OF_BUDGET = 50
_EXIT_STATUS = {"proved": 0, "wrong": 1, "undecided": 3}


class DisprovedError(Exception):
    """A claim is false, or is not of a form in which it could be true."""


Failure = UndecidedError | DisprovedError


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise DisprovedError(otherwise)


def sized(value: object, size: int, otherwise: str) -> Sequence[object]:
    """A value that must be a list of this length."""
    if not is_list(value) or len(value) != size:
        raise DisprovedError(otherwise)
    return value


def _value(table: object, key: str) -> object:
    if not isinstance(table, Mapping):
        raise DisprovedError(f"expected a table, not {shown(table)}")
    require(key in table, f"'{key}' is missing")
    return table[key]


def entry(table: object, key: str, kind: type[T]) -> T:
    """A value from a table of claims. The ledger's views pass for lists and dicts."""
    value = _value(table, key)
    fits = is_list(value) if kind is list else isinstance(value, Mapping if kind is dict else kind)
    require(fits and not isinstance(value, bool), f"{key} cannot be {shown(value)}")
    return cast(T, value)


def decided(table: Json, key: str) -> object:
    """A verdict. One that is "undecided" claims nothing that could be examined."""
    if (value := _value(table, key)) == "undecided":
        raise UndecidedError
    return value


def require_said(table: Json, key: str, true: str | int | None, *, optional: bool = False) -> None:
    """An `optional` key is left out when it would be null."""
    said = None if optional and key not in table else decided(table, key)
    right = type(said) is type(true) and said == true
    require(right, f"its {key} is {json.dumps(true)}")


def indices(saved: Json, key: str, size: int) -> list[int]:
    found = list(entry(saved, key, list))
    valid = all(type(n) is int and 0 <= n < size for n in found) and len(set(found)) == len(found)
    require(valid, f"{key} must be different indices below {size}")
    return sorted(found)


def index_pair(saved: Json, key: str, size: int) -> list[int]:
    require(len(indices(saved, key, size)) == 2, f"{key} must be two indices")
    return list(saved[key])


@contextmanager
def naming(part: str) -> Iterator[None]:
    """Say in which part of a claim a fault lies. A claim that cannot be read is at fault too."""
    try:
        yield
    except (DisprovedError, InputError) as fault:
        raise DisprovedError(f"{part}: {fault}") from None


@dataclass(frozen=True)
class Finding:
    """The verdict on one claim: the result's `key`, or entry `index` of it, counted from 0."""

    key: str
    index: int | None
    verdict: str
    detail: str


@dataclass
class CheckReport:
    """What `check` gives. It is true only if its `status` is "proved".

    `not_examined` holds the path of every part of the result that no test has judged.
    """

    kind: str
    findings: list[Finding] = field(default_factory=list)
    not_examined: list[str] = field(default_factory=list)

    @property
    def status(self) -> str:
        """One of "proved", "wrong" and "undecided"."""
        verdicts = {finding.verdict for finding in self.findings}
        if WRONG in verdicts:
            return "wrong"
        return "proved" if PROVED in verdicts and UNPROVED not in verdicts else "undecided"

    @property
    def exit_status(self) -> int:
        return _EXIT_STATUS[self.status]

    def __bool__(self) -> bool:
        return self.status == "proved"

    def to_dict(self) -> Json:
        return {"format": 1, "kind": self.kind, "status": self.status} | asdict(self)


class Audit:
    """Judges the claims of one result, each within its own allowance of work."""

    def __init__(self, saved: Json, budget: int) -> None:
        self.ledger, self.budget = Ledger(saved), budget
        self.saved = self.ledger.root
        self.report = CheckReport(saved["kind"])

    def task(self, reader: Callable[[object], T]) -> T:
        """Raises InputError if the task cannot be read, for then there is nothing to judge."""
        return Table(self.saved).read("task", reader)

    def record(self, key: str, index: int | None, verdict: str, detail: str) -> None:
        self.report.findings.append(Finding(key, index, verdict, detail))

    def attempt(self, job: Callable[[*Args], T], *args: *Args) -> T | Failure:
        try:
            with allowance(self.budget), self.ledger.trial():
                return job(*args)
        except (UndecidedError, DisprovedError) as failure:
            return failure
        except RecursionError:
            return UndecidedError("its square roots are too many to test exactly")

    def conclude(
        self, key: str, index: int | None, outcome: str | Failure, verdict: str = PROVED
    ) -> None:
        """Record the outcome of an `attempt`."""
        if isinstance(outcome, Exception):
            verdict = WRONG if isinstance(outcome, DisprovedError) else UNPROVED
        if verdict == UNPROVED and index is not None:
            self.ledger.give_back(key, index)
        self.record(key, index, verdict, str(outcome))

    def judge(self, key: str, proof: Callable[[*Args], str], *args: *Args) -> None:
        self.conclude(key, None, self.attempt(proof, *args))

    def screen(self, key: str, test: Callable[[*Args], str], *args: *Args) -> None:
        """A test that can refute a claim outside the scope of the proof, but not prove it."""
        outcome = self.attempt(test, *args)
        if not isinstance(outcome, UndecidedError):
            self.conclude(key, None, outcome, CONSISTENT)

    def screener(self, *, exact: bool = True) -> Screen:
        """For the many small tests within one `screen`. No identity holds of inexact numbers."""
        units = max(1, self.budget // _SHARE_OF_BUDGET) if exact else 0

        def screen(test: Callable[..., object], *args: object) -> None:
            with if_decided(), allowance(units), self.ledger.trial():
                test(*args)

        return screen

    def listed(self, key: str) -> Sequence[Json]:
        """The entries of a list that the result must have."""
        outcome = self.attempt(lambda: entry(self.saved, key, list))
        if isinstance(outcome, Exception):
            self.conclude(key, None, outcome)
            return []
        return outcome

    def certificate(self, facts: Mapping[str, int]) -> str:
        """No proof uses the certificate, but what it states must be so."""
        saved = entry(self.saved, "certificate", dict)
        for key in (key for key in facts if key in saved):
            require(entry(saved, key, int) == facts[key], f"{key} should be {facts[key]}")
        return ", ".join(f"{key} {value}" for key, value in facts.items())
