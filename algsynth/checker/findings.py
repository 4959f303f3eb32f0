"""What a check found, claim by claim."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from typing import Any, TypeVar

from algsynth.checker.budget import allowance
from algsynth.checker.reader import shown
from algsynth.errors import UndecidedError

T = TypeVar("T")
PROVED, CONSISTENT, UNPROVED, WRONG = "proved", "consistent", "unproved", "wrong"
_EXIT_STATUS = {"proved": 0, "wrong": 1, "undecided": 3}


class DisprovedError(Exception):
    """A claim is false, or is not of a form in which it could be true."""


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise DisprovedError(otherwise)


def entry(table: Any, key: str, kind: type[T]) -> T:
    """A value from a table of claims."""
    require(isinstance(table, Mapping), f"expected a table, not {shown(table)}")
    require(key in table, f"'{key}' is missing")
    value: T = table[key]
    fits = isinstance(value, list | tuple if kind is list else kind)
    require(fits and not isinstance(value, bool), f"{key} cannot be {shown(value)}")
    return value


def index_pair(saved: Any, key: str, size: int) -> list[int]:
    pair = list(entry(saved, key, list))
    valid = len(pair) == 2 and all(type(n) is int and 0 <= n < size for n in pair)
    require(valid and pair[0] != pair[1], f"{key} must be two different indices below {size}")
    return pair


@contextmanager
def naming(part: str) -> Iterator[None]:
    """Say in which part of a claim a fault lies."""
    try:
        yield
    except DisprovedError as fault:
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
    """`not_examined` names the parts of the result that are outside the checker's scope."""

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

    def to_dict(self) -> dict[str, Any]:
        return {"format": 1, "kind": self.kind, "status": self.status} | asdict(self)


class Audit:
    """Judges the claims of one result, each within its own allowance of work."""

    def __init__(self, saved: Mapping[str, Any], budget: int) -> None:
        self.saved, self.budget = saved, budget
        self.report = CheckReport(saved["kind"])

    def record(self, key: str, index: int | None, verdict: str, detail: str) -> None:
        self.report.findings.append(Finding(key, index, verdict, detail))

    def attempt(self, job: Callable[..., T], *args: Any) -> T | UndecidedError | DisprovedError:
        try:
            with allowance(self.budget):
                return job(*args)
        except (UndecidedError, DisprovedError) as failure:
            return failure
        except RecursionError:
            return UndecidedError("its square roots are too many to test exactly")

    def conclude(self, key: str, index: int | None, outcome: Any, verdict: str = PROVED) -> None:
        """Record the outcome of an `attempt`."""
        if isinstance(outcome, Exception):
            verdict = WRONG if isinstance(outcome, DisprovedError) else UNPROVED
        self.record(key, index, verdict, str(outcome))

    def judge(self, key: str, proof: Callable[..., str], *args: Any) -> None:
        self.conclude(key, None, self.attempt(proof, *args))

    def screen(self, key: str, test: Callable[..., str], *args: Any) -> None:
        """A test that can refute a claim outside the scope of the proof, but not prove it."""
        outcome = self.attempt(test, *args)
        if isinstance(outcome, UndecidedError):
            self.skip(key)
        else:
            self.conclude(key, None, outcome, CONSISTENT)

    def skip(self, part: str) -> None:
        if part not in self.report.not_examined:
            self.report.not_examined.append(part)

    def skip_others(self, table: Any, examined: Sequence[str], within: str = "") -> None:
        for key in table if isinstance(table, Mapping) else ():
            if key not in examined:
                self.skip(within + shown(key).strip("'"))

    def listed(self, key: str) -> Sequence[Any]:
        """The entries of a list that the result must have."""
        outcome = self.attempt(entry, self.saved, key, list)
        if isinstance(outcome, Exception):
            self.conclude(key, None, outcome)
            return []
        entries: Sequence[Any] = outcome
        return entries

    def certificate(self, facts: Mapping[str, int]) -> str:
        """No proof uses the certificate, but what it states must be so."""
        saved = entry(self.saved, "certificate", dict)
        self.skip_others(saved, list(facts), "certificate.")
        for key in (key for key in facts if key in saved):
            require(entry(saved, key, int) == facts[key], f"{key} should be {facts[key]}")
        return ", ".join(f"{key} {value}" for key, value in facts.items())
