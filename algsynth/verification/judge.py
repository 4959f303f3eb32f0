"""From claims to verdicts. What depends on the kind of task is left to a subclass of `Judge`."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import ClassVar, Generic, NamedTuple, Self, TypeVar

from flint import fmpq

from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.model.counted import CountedResult
from algsynth.model.options import Number
from algsynth.model.task import Task
from algsynth.progress import track
from algsynth.verification import claims as claimed
from algsynth.verification.claims import Claims
from algsynth.verification.matching import match
from algsynth.verification.precision import Gap, read_tolerance
from algsynth.verification.reader import ClaimsReader
from algsynth.verification.residuals import GROSS, Allowance
from algsynth.verification.result import (
    FourBarVerdict,
    Slip,
    Solution,
    Verdict,
    Verification,
    Violation,
)

Claim = TypeVar("Claim", bound=claimed.Claim)
Exact = TypeVar("Exact")

NEAR = 0.05
"""An inexact claim stands for a solution only within this `separation` of it."""


class Measured(NamedTuple):
    error: float | None
    violations: list[Violation]


class Description(NamedTuple):
    """The keys of a `Verdict` that depend on the kind."""

    type: str
    name: str | None = None
    member: Solution | None = None
    digits: int | None = None
    notes: Sequence[str] = ()


@dataclass
class Finding(Generic[Claim, Exact]):
    claim: Claim
    measured: Measured = field(default_factory=lambda: Measured(None, []))
    fits: list[int] = field(default_factory=list)
    """The isolated solutions within the claim's digits, the nearest first."""
    blurred: list[int] = field(default_factory=list)
    """In place of `fits`: those that are within its digits only because they are too few."""
    exact: Exact | None = None
    """The solution, isolated or in a family, that makes the claim right."""
    verdict: str = "undecided"
    match: int | None = None
    duplicate_of: int | None = None
    reason: str | None = None


class Judge(ABC, Generic[Claim, Exact]):
    """A kind writes the abstract methods, and may refine those that follow them."""

    reader: type[ClaimsReader[Claim]]
    result: ClassVar[type[Verification]] = Verification

    def __init__(self, task: Task, tolerance: fmpq) -> None:
        """Until `solve` is called, it can only measure claims."""
        self.task, self.tolerance = task, tolerance
        self.solutions: Sequence[Exact] = []
        """The isolated exact ones."""
        self.listed: Sequence[Solution] = []
        """The same, as `solve` lists them."""
        self.families: Sequence[tuple[str, int]] = []
        """The type and dimension of each infinite set of solutions."""
        self.undecided: str | None = None
        """Why the solutions are unknown, if they are."""
        self.is_partial = False
        """Whether `solutions` are proved, though `undecided` says why there may be more."""
        self.assumes: str | None = None

    @classmethod
    def verify(
        cls,
        task: Task,
        claims: object,
        *,
        tolerance: Number | None = None,
        budget: int = DEFAULT_BUDGET,
        decimal: str | None = None,
    ) -> Verification:
        """The kind's `verify` job."""
        allowed, read = read_tolerance(tolerance), cls.reader(task).read(claims, decimal)
        with work_budget(budget):
            judge = cls(task, allowed)
            judge.solve(budget)
            return judge._verification(read)

    @abstractmethod
    def solve(self, budget: int) -> None:
        """Set `solutions`, `listed` and `families`, or else `undecided`."""

    def adopt(self, result: CountedResult) -> None:
        """Take over how far the engine's list of solutions is proved to be whole."""
        self.undecided, self.assumes = result.reason, result.assumes
        self.is_partial = result.status == "partial"

    @abstractmethod
    def gaps(self, claim: Claim, exact: Exact) -> Iterator[Gap] | None:
        """Each printed number against the exact one; None if they are of different types."""

    @abstractmethod
    def misses(self, claim: Claim, allowance: Allowance) -> Measured:
        """The claim against the task's conditions; see `residuals.violations`."""

    @abstractmethod
    def sharpened(self, claim: Claim) -> Claim:
        """The claim, with each last digit that could hide a gross miss held to the ceiling."""

    @abstractmethod
    def separation(self, claim: Claim, exact: Exact) -> tuple[float, ...]:
        """A rough relative distance, and numbers to break its ties."""

    @abstractmethod
    def described(self, finding: Finding[Claim, Exact]) -> Description: ...

    def prepared(self, claim: Claim) -> Claim:
        """The claim in the form that is judged; see `precision.floored`."""
        return claim

    def member(self, claim: Claim) -> Exact | None:
        """An exact member of an infinite family within the claim's digits, if one is found.

        A gross claim has none.
        """
        return None

    def corrections(self, claim: Claim) -> Iterator[tuple[Slip, Self, Claim]]:
        """For each common slip, the claim put right and the judge of the task put right."""
        return iter(())

    def verdicts(
        self, findings: Sequence[Finding[Claim, Exact]], claims: Claims[Claim]
    ) -> tuple[list[Verdict], list[FourBarVerdict]]:
        return list(map(self.verdict, findings)), []

    def measure(self, claim: Claim) -> Measured:
        return self.misses(claim, Allowance(self.tolerance))

    def is_gross(self, claim: Claim) -> bool:
        """Whether, as typed, it is no mechanism or misses the task by more than the ceiling."""
        return bool(self.misses(claim, GROSS).violations)

    def covers(self, claim: Claim, exact: Exact) -> bool:
        gaps = self.gaps(claim, exact)
        return gaps is not None and all(gap.is_closed for gap in gaps)

    def fits(self, claim: Claim) -> list[int]:
        found = [i for i, exact in enumerate(self.solutions) if self.covers(claim, exact)]
        if len(found) > 1:
            found.sort(key=lambda i: self.units_off(claim, self.solutions[i]))
        return found

    def units_off(self, claim: Claim, exact: Exact) -> float:
        return max((abs(gap.units) for gap in self.gaps(claim, exact) or ()), default=0)

    def nearest(self, claim: Claim) -> int | None:
        near = [(self.separation(claim, exact), i) for i, exact in enumerate(self.solutions)]
        return min(near)[1] if near and min(near)[0][0] <= NEAR else None

    def compared_with(self, finding: Finding[Claim, Exact]) -> int | None:
        """The isolated solution that a claim stands for, or else lies near."""
        if finding.match is not None or finding.exact is not None:
            return finding.match
        return self._stood_for(finding)

    def _stood_for(self, finding: Finding[Claim, Exact]) -> int | None:
        return finding.blurred[0] if finding.blurred else self.nearest(finding.claim)

    def examine(self, claims: Sequence[Claim]) -> list[Finding[Claim, Exact]]:
        findings = [self._alone(claim) for claim in track(claims, "Verifying", len(claims))]
        matched = match([finding.fits for finding in findings])
        holders = {solution: claim for claim, solution in matched.items()}
        members: dict[int, Exact] = {}
        for index, finding in enumerate(findings):
            if finding.fits:
                finding.match = matched.get(index, finding.fits[0])
                finding.exact = self.solutions[finding.match]
                finding.duplicate_of = None if index in matched else holders[finding.match]
            elif finding.exact is not None:
                same = (i for i, member in members.items() if self.covers(finding.claim, member))
                finding.duplicate_of = next(same, None)
                if finding.duplicate_of is None:
                    members[index] = finding.exact
            if finding.duplicate_of is not None:
                finding.verdict = "duplicate"
        self._match_approximate(findings)
        return findings

    def _alone(self, typed: Claim) -> Finding[Claim, Exact]:
        finding: Finding[Claim, Exact] = Finding(typed, reason=self.undecided)
        try:
            claim = finding.claim = self.sharpened(typed)
            finding.measured = self.measure(claim)
            fits = self.fits(claim)
            # Without a tolerance, a gross miss is always among the violations.
            suspect = fits and (finding.measured.violations or self.tolerance)
            finding.fits = [] if suspect and self.is_gross(claim) else fits
            finding.exact = self.solutions[fits[0]] if finding.fits else self.member(claim)
            if finding.exact is None:
                finding.blurred = self.fits(typed)
        except UndecidedError as error:
            finding.reason = str(error)
        if finding.exact is not None:
            finding.verdict = "correct"
        elif finding.measured.violations:
            finding.verdict = "wrong"
        elif finding.reason is None:
            finding.verdict = "approximate"
        return finding

    def _match_approximate(self, findings: list[Finding[Claim, Exact]]) -> None:
        """Each solution that is left goes to the nearest approximate claim that is near it."""
        taken = {finding.match for finding in findings}
        pairs = sorted(
            (self.separation(finding.claim, self.solutions[solution]), index, solution)
            for index, finding in enumerate(findings)
            if finding.verdict == "approximate"
            if (solution := self._stood_for(finding)) is not None
        )
        for _, index, solution in pairs:
            if solution not in taken:
                taken.add(solution)
                findings[index].match = solution

    def slips(self, claim: Claim) -> list[Slip]:
        found: dict[str, Slip] = {}
        with suppress(UndecidedError):
            for slip, judge, corrected in self.corrections(claim):
                if slip.name not in found and judge.accepts(corrected):
                    fits = self.fits(corrected) if judge is self else []
                    found[slip.name] = replace(slip, match=fits[0] if fits else None)
        return list(found.values())

    def accepts(self, claim: Claim) -> bool:
        return not self.measure(claim).violations

    def verdict(self, finding: Finding[Claim, Exact]) -> Verdict:
        wrong = finding.verdict == "wrong"
        violations = finding.measured.violations if wrong else []
        described = self.described(finding)
        notes = list(described.notes)
        if finding.verdict == "undecided":
            notes = [f"it is not provably wrong, and {finding.reason}"]
        elif finding.blurred:
            notes = [
                f"solution {finding.blurred[0] + 1} is within its last digits, but they are too few"
                " to tell a solution from a miss; print more of them"
            ]
        return Verdict(
            verdict=finding.verdict,
            match=finding.match,
            duplicate_of=finding.duplicate_of,
            nearest=self.compared_with(finding) if finding.match is None else None,
            error=finding.measured.error,
            constraint=violations[0].constraint if violations else None,
            miss=violations[0].miss if violations else None,
            violations=violations,
            slips=self.slips(finding.claim) if wrong else [],
            type=described.type,
            name=described.name,
            member=described.member,
            digits=described.digits,
            notes=notes,
        )

    def _verification(self, claims: Claims[Claim]) -> Verification:
        prepared = []
        for number, claim in enumerate(claims.entries, 1):
            try:
                prepared.append(self.prepared(claim))
            except InputError as error:
                raise error.within(f"{self.reader.noun} {number}") from None
        verdicts, fourbars = self.verdicts(self.examine(prepared), claims)
        open_claim = "undecided" in [v.verdict for v in verdicts] + [f.verdict for f in fourbars]
        reason = self.undecided or ("a claim could not be judged" if open_claim else None)
        taken = {verdict.match for verdict in verdicts}
        missed = [index for index in range(len(self.solutions)) if index not in taken]
        is_partial = self.is_partial and not open_claim
        whole = "conditional" if self.assumes else "certified"
        return self.result(
            task=self.task,
            status="partial" if is_partial else "undecided" if reason else whole,
            assumes=self.assumes,
            reason=reason,
            claims=verdicts,
            missed_indices=[] if reason and not is_partial else missed,
            complete=False if is_partial and missed else None if reason else not missed,
            tolerance=float(self.tolerance) or None,
            notes=list(claims.reading),
            claimed=claims,
            fourbars=fourbars,
            solutions=self.listed,
            families=[{"type": name, "dimension": size} for name, size in self.families],
        )
