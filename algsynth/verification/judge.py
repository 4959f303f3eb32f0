"""From claims to verdicts. What depends on the kind of task is left to a subclass of `Judge`."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, Generic, NamedTuple, TypeVar

from flint import fmpq

from algsynth.errors import UndecidedError
from algsynth.model.claims import Claims
from algsynth.progress import track
from algsynth.verification.matching import match
from algsynth.verification.precision import Gap
from algsynth.verification.result import Slip, Verdict, Verification, Violation

Claim = TypeVar("Claim")
Exact = TypeVar("Exact")

NEAR = 0.05
"""An inexact claim stands for a solution only within this `separation` of it."""


class Measured(NamedTuple):
    error: float | None
    violations: list[Violation]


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
    """`solutions` are the isolated exact ones. `undecided` says why they are unknown, if so."""

    solutions: Sequence[Exact]
    undecided: str | None
    tolerance: fmpq

    @abstractmethod
    def gaps(self, claim: Claim, exact: Exact) -> Iterator[Gap] | None:
        """Each printed number against the exact one; None if they are of different types."""

    @abstractmethod
    def member(self, claim: Claim) -> Exact | None:
        """An exact member of an infinite family within the claim's digits, if one is found.

        A gross claim has none.
        """

    @abstractmethod
    def measure(self, claim: Claim) -> Measured:
        """The claim against the task's conditions."""

    @abstractmethod
    def is_gross(self, claim: Claim) -> bool:
        """Whether, as typed, it is no mechanism or misses the task by more than the ceiling."""

    @abstractmethod
    def sharpened(self, claim: Claim) -> Claim:
        """The claim, with each last digit that could hide a gross miss held to the ceiling."""

    @abstractmethod
    def separation(self, claim: Claim, exact: Exact) -> tuple[float, ...]:
        """A rough relative distance, and numbers to break its ties."""

    @abstractmethod
    def corrections(self, claim: Claim) -> Iterator[tuple[Slip, "Judge[Claim, Exact]", Claim]]:
        """For each common slip, the claim put right and the judge of the task put right."""

    @abstractmethod
    def described(self, finding: Finding[Claim, Exact]) -> dict[str, Any]:
        """The keys of a verdict that depend on the kind: `type`, `digits`, `notes` and so on."""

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
        keys = self.described(finding)
        if finding.verdict == "undecided":
            keys["notes"] = [f"it is not provably wrong, and {finding.reason}"]
        elif finding.blurred:
            keys["notes"] = [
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
            **keys,
        )

    def conclusion(self, verdicts: list[Verdict], claims: Claims, **keys: Any) -> Verification:
        """`keys` are those of the result that depend on the kind."""
        open_claim = any(v.verdict == "undecided" for v in (*verdicts, *keys["fourbars"]))
        reason = self.undecided or ("a claim could not be judged" if open_claim else None)
        taken = {verdict.match for verdict in verdicts}
        missed = [index for index in range(len(self.solutions)) if index not in taken]
        return Verification(
            status="undecided" if reason else "certified",
            reason=reason,
            claims=verdicts,
            missed_indices=[] if reason else missed,
            complete=None if reason else not missed,
            tolerance=float(self.tolerance) or None,
            notes=list(claims.reading),
            claimed=claims,
            **keys,
        )


def false_defect(said: str | None, found: str | None) -> str:
    said, found = (f"the defect {name}" if name else "no defect" for name in (said, found))
    return f"it is said to have {said}, but has {found}"


def false_class(said: str | None, found: str | None, *, isolated: bool) -> str | None:
    # A change point is an equality, which a linkage that is merely near the claim need not keep.
    open_classes = {None, "undecided"} | (set() if isolated else {"change-point"})
    if said == found or {said, found} & open_classes:
        return None
    return f"it is said to be a {said}, but is a {found}"
