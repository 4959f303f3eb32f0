"""From claims to verdicts. What depends on the kind of task is left to a subclass of `Judge`."""

import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import ClassVar, Generic, Self, TypeVar

from flint import fmpq

from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.exact.estimates import rough
from algsynth.exact.real import Real
from algsynth.model.counted import CountedResult
from algsynth.model.options import Number
from algsynth.model.printed import Printed, values
from algsynth.model.roots import Family
from algsynth.model.task import Task
from algsynth.progress import track
from algsynth.verification.claims import Claim, Claims, Numbers
from algsynth.verification.matching import match
from algsynth.verification.precision import (
    CEILING,
    NumberGap,
    agreement,
    capped,
    ceiling,
    floored,
    gap,
    gaps_between,
    most_digits,
    read_tolerance,
)
from algsynth.verification.reader import ClaimsReader
from algsynth.verification.residuals import GROSS, Allowance, Measured
from algsynth.verification.result import FourBarVerdict, Listed, Slip, Verdict, Verification
from algsynth.verification.search import Cut, find_within

C = TypeVar("C", bound=Claim)
Exact = TypeVar("Exact")

NEAR = 0.05
"""An inexact claim stands for a solution only within this `separation` of it."""


Parts = Mapping[str, Sequence[Real]]
"""An exact solution's numbers, under the keys of a claim's parts."""


@dataclass
class Finding(Generic[C, Exact]):
    claim: C
    measured: Measured = field(default_factory=lambda: Measured(None, []))
    fits: list[int] = field(default_factory=list)
    """The isolated solutions within the claim's digits, the nearest first."""
    blurred: list[int] = field(default_factory=list)
    """In place of `fits`: those that are within its digits only because they are too few."""
    exact: Exact | None = None
    """The solution, isolated or in a family, that makes the claim right."""
    verdict: str = "undecided"
    match: int | None = None
    nearest: int | None = None
    """The isolated solution that an inexact claim lies near, whether or not it is its `match`."""
    duplicate_of: int | None = None
    reason: str | None = None


class Judge(ABC, Generic[C, Exact]):
    """A kind writes the three abstract methods, and sets `size`.

    It adds `cuts` and `listing` if it has infinite families, `corrections` if it knows common
    slips, and `scale` if not all of a claim's parts are lengths. The rest seldom needs refining.
    """

    reader: type[ClaimsReader[C]]
    result: ClassVar[type[Verification]] = Verification
    dimensions: ClassVar[tuple[str, ...]] = ()
    error_meaning: ClassVar[str] = "miss of a condition"
    """`Verification` explains these two."""

    def __init__(self, task: Task, tolerance: fmpq) -> None:
        """Until `solve` is called, it can only measure claims."""
        self.task, self.tolerance = task, tolerance
        self.size = fmpq(1)
        """The length against which a claim's numbers are large or small."""
        self.angles: Collection[str] = ()
        """The parts whose digits may be no coarser for their being large."""
        self.solutions: Sequence[Exact] = []
        """The isolated exact ones."""
        self.listed: Sequence[Listed] = []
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

    @abstractmethod
    def as_claimed(self, claim: C, exact: Exact) -> Parts | None:
        """The exact numbers, with the claim's frames, scales and signs; None for another type."""

    @abstractmethod
    def misses(self, claim: C, allowance: Allowance) -> Measured:
        """The claim against the task's conditions; see `residuals.measured`."""

    def scale(self, claim: C, key: str) -> fmpq:
        """The size against which the numbers of this part are large or small."""
        return self.size

    def prepared(self, claim: C) -> C:
        """The claim in the form that is judged, held no tighter than the floor."""
        return claim.mapped(lambda key, part: floored(part, self.scale(claim, key)))

    def sharpened(self, claim: C) -> C:
        """The claim, with each last digit that could hide a gross miss held to the ceiling."""

        def held(key: str, part: Numbers) -> Numbers:
            scale = self.scale(claim, key)
            return capped(part, CEILING * scale if key in self.angles else ceiling(part, scale))

        return claim.mapped(held)

    def gaps(self, claim: C, exact: Exact) -> Iterator[NumberGap] | None:
        """Each printed number against the exact one; None if they are of different types."""
        true = self.as_claimed(claim, exact)
        return None if true is None else gaps_between(claim.parts, true)

    def separation(self, claim: C, exact: Exact) -> tuple[float, ...]:
        """A rough relative distance, and numbers to break its ties."""
        if (true := self.as_claimed(claim, exact)) is None:
            return (math.inf,)
        distances = []
        for key, part in claim.parts.items():
            reach = Real(self.reach(claim, key, true[key]))
            distances += [abs(rough(g.difference / reach)) for g in map(gap, part, true[key])]
        return (max(distances),)

    def reach(self, claim: C, key: str, true: Sequence[Real]) -> fmpq:
        """What `separation` divides a distance from these exact numbers by."""
        return self.scale(claim, key)

    def digits(self, claim: C, true: Parts) -> int | None:
        """How many digits are right in the worst part."""
        most = most_digits(claim.numbers)
        return min(
            agreement(values(part), true[key], self.scale(claim, key), most)
            for key, part in claim.parts.items()
        )

    def notes(self, finding: Finding[C, Exact]) -> Iterable[str]:
        return ()

    def cuts(self, claim: C) -> Iterable[Cut[Exact]]:
        """Those through the claim of the infinite families that it may lie on."""
        return ()

    def member(self, claim: C) -> Exact | None:
        """An exact member of an infinite family within the claim's digits, if one is found.

        A gross claim has none.
        """
        return find_within(self.cuts(claim), lambda exact: list(self.gaps(claim, exact) or ()))

    def listing(self, member: Exact) -> Listed | None:
        """A member of a family, as `solve` would list it."""
        return None

    def corrections(self, claim: C) -> Iterator[tuple[Slip, Self, C]]:
        """For each common slip, the claim put right and the judge of the task put right."""
        return iter(())

    def verdicts(
        self, findings: Sequence[Finding[C, Exact]], claims: Claims[C]
    ) -> tuple[list[Verdict], list[FourBarVerdict]]:
        return list(map(self.verdict, findings)), []

    def adopt(self, result: CountedResult, families: Iterable[Family[object]] = ()) -> None:
        """Take over how far the engine's list of solutions is proved to be whole."""
        self.undecided, self.assumes = result.reason, result.assumes
        self.is_partial = result.status == "partial"
        self.families = [(family.type, family.dimension) for family in families]

    def measure(self, claim: C) -> Measured:
        return self.misses(claim, Allowance(self.tolerance))

    def is_gross(self, claim: C) -> bool:
        """Whether, as typed, it is no mechanism or misses the task by more than the ceiling."""
        return bool(self.misses(claim, GROSS).violations)

    def leans_on_tolerance(self, finding: Finding[C, Exact]) -> bool:
        """Whether the claim would be wrong without it."""
        is_excused = self.tolerance and finding.verdict == "approximate"
        return bool(is_excused and self.misses(finding.claim, Allowance()).violations)

    def may_be_exact(self, claim: C) -> bool:
        """False proves that no solution is within its digits, at less cost than a search."""
        loose = claim.mapped(lambda _, part: tuple(map(Printed.loosened, part)))
        return not self.misses(loose, Allowance()).violations

    def covers(self, claim: C, exact: Exact) -> bool:
        gaps = self.gaps(claim, exact)
        return gaps is not None and all(gap.is_closed for gap in gaps)

    def fits(self, claim: C) -> list[int]:
        found = [i for i, exact in enumerate(self.solutions) if self.covers(claim, exact)]
        if len(found) > 1:
            found.sort(key=lambda i: self.units_off(claim, self.solutions[i]))
        return found

    def units_off(self, claim: C, exact: Exact) -> float:
        return max((abs(gap.units) for gap in self.gaps(claim, exact) or ()), default=0)

    def nearest(self, claim: C) -> int | None:
        near = [(self.separation(claim, exact), i) for i, exact in enumerate(self.solutions)]
        return min(near)[1] if near and min(near)[0][0] <= NEAR else None

    def examine(self, claims: Sequence[C]) -> list[Finding[C, Exact]]:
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
            else:
                blurred = finding.blurred
                finding.nearest = blurred[0] if blurred else self.nearest(finding.claim)
            if finding.duplicate_of is not None:
                finding.verdict = "duplicate"
        self._match_approximate(findings)
        return findings

    def _alone(self, typed: C) -> Finding[C, Exact]:
        finding: Finding[C, Exact] = Finding(typed, reason=self.undecided)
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

    def _match_approximate(self, findings: list[Finding[C, Exact]]) -> None:
        """Each solution that is left goes to the nearest approximate claim that is near it."""
        taken = {finding.match for finding in findings}
        pairs = sorted(
            (self.separation(finding.claim, self.solutions[solution]), index, solution)
            for index, finding in enumerate(findings)
            if finding.verdict == "approximate"
            if (solution := finding.nearest) is not None
        )
        for _, index, solution in pairs:
            if solution not in taken:
                taken.add(solution)
                findings[index].match = solution

    def slips(self, claim: C) -> list[Slip]:
        found: dict[str, Slip] = {}
        with suppress(UndecidedError):
            for slip, judge, corrected in self.corrections(claim):
                if slip.name not in found and judge.accepts(corrected):
                    fits = self.fits(corrected) if judge is self else []
                    found[slip.name] = replace(slip, match=fits[0] if fits else None)
        return list(found.values())

    def accepts(self, claim: C) -> bool:
        return not self.measure(claim).violations

    def verdict(self, finding: Finding[C, Exact]) -> Verdict:
        claim, exact, nearest = finding.claim, finding.exact, finding.nearest
        compared = exact if nearest is None else self.solutions[nearest]
        true = None if compared is None else self.as_claimed(claim, compared)
        if finding.verdict == "undecided":
            notes = [f"it is not provably wrong, and {finding.reason}"]
        elif finding.blurred:
            notes = [
                f"solution {finding.blurred[0] + 1} is within its last digits, but they are too few"
                " to tell a solution from a miss; print more of them"
            ]
        else:
            notes = list(self.notes(finding))
        is_listed = finding.match is not None
        verdict = Verdict(
            verdict=finding.verdict,
            type=claim.type,
            name=claim.name,
            match=finding.match,
            member=None if exact is None or is_listed else self.listing(exact),
            duplicate_of=finding.duplicate_of,
            nearest=None if is_listed else nearest,
            digits=None if true is None else self.digits(claim, true),
            error=finding.measured.error,
            notes=notes,
        )
        if finding.verdict != "wrong":
            return verdict
        return replace(verdict.wrong(finding.measured.violations), slips=self.slips(claim))

    def _verification(self, claims: Claims[C]) -> Verification:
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
            dimensions=self.dimensions,
            error_meaning=self.error_meaning,
            fourbars=fourbars,
            solutions=self.listed,
            families=[{"type": name, "dimension": size} for name, size in self.families],
        )
