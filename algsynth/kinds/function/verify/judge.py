"""The judge of claimed function generators."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from typing import Self

from flint import fmpq

from algsynth.analysis.drive import UNDECIDED
from algsynth.analysis.input_output import SIDES, Generator
from algsynth.analysis.transmission import is_poor, poor_remark
from algsynth.errors import UndecidedError
from algsynth.exact.estimates import nearby
from algsynth.exact.real import Real
from algsynth.geometry.angle import InputOutputPair
from algsynth.kinds.function.assessment import Assessor
from algsynth.kinds.function.result import FunctionLinkage, FunctionResult
from algsynth.kinds.function.solve import solve
from algsynth.kinds.function.target import precision_pairs
from algsynth.kinds.function.task import OFFSETS, FunctionTask
from algsynth.kinds.function.verify.claims import LINKAGE_DIMENSIONS, LinkageClaim, LinkageReader
from algsynth.kinds.function.verify.conditions import measure, over_the_range
from algsynth.kinds.function.verify.dimensions import (
    as_claimed,
    as_typed,
    nearest_output,
    standard,
    task_size,
)
from algsynth.kinds.function.verify.family import cuts
from algsynth.kinds.function.verify.result import FunctionVerification
from algsynth.kinds.function.verify.slips import claim_slips, misread_pairs
from algsynth.verification.fourbars import CLASS_IS_OPEN, NOT_EXACT, near_change_point
from algsynth.verification.judge import Finding, Judge, Parts
from algsynth.verification.precision import last_digit_note
from algsynth.verification.residuals import Allowance, Measured
from algsynth.verification.result import LinkageVerdict, Slip, Verdict
from algsynth.verification.search import Cut

Found = Finding[LinkageClaim, Generator]


class LinkageJudge(Judge[LinkageClaim, Generator]):
    task: FunctionTask
    solved: FunctionResult
    reader, result = LinkageReader, FunctionVerification
    dimensions, error_meaning = LINKAGE_DIMENSIONS, "error in the output"

    def __init__(self, task: FunctionTask, tolerance: fmpq) -> None:
        super().__init__(task, tolerance)
        self.pairs: Sequence[InputOutputPair] = precision_pairs(task)
        self.size, self.angles = task_size(task, self.pairs), OFFSETS

    def solve(self, budget: int) -> None:
        self.solved = solved = solve(self.task, budget=budget)
        self.solutions, self.listed = solved.exact_linkages, solved.linkages
        self.families = [(family.type, family.dimension) for family in solved.families]
        self.undecided = solved.reason

    def scale(self, claim: LinkageClaim, key: str) -> fmpq:
        return fmpq(1) if key in OFFSETS else self.size

    def reach(self, claim: LinkageClaim, key: str, true: Sequence[Real]) -> fmpq:
        return fmpq(1) if key in OFFSETS else abs(nearby(true[0])) + self.size / 10

    def prepared(self, claim: LinkageClaim) -> LinkageClaim:
        return super().prepared(standard(claim, self.task))

    def as_claimed(self, claim: LinkageClaim, exact: Generator) -> Parts:
        return as_claimed(claim, exact)

    def covers(self, claim: LinkageClaim, exact: Generator) -> bool:
        return as_typed(claim, self.task) is not None and super().covers(claim, exact)

    def misses(self, claim: LinkageClaim, allowance: Allowance) -> Measured:
        return measure(claim, self.task, self.pairs, allowance)

    def cuts(self, claim: LinkageClaim) -> Iterable[Cut[Generator]]:
        typed = as_typed(claim, self.task)
        if not self.families or typed is None or not self.may_be_exact(claim):
            return ()
        unit = claim.dimensions["coupler"].unit / (1 if self.task.slider else self.size)
        dimension = max(dimension for _, dimension in self.families)
        return cuts(typed, self.task, self.solved.exact_pairs, dimension, unit)

    def corrections(self, claim: LinkageClaim) -> Iterator[tuple[Slip, Self, LinkageClaim]]:
        for slip, corrected in claim_slips(claim, self.task):
            yield slip, self, corrected
        for slip, pairs in misread_pairs(self.task, self.pairs):
            judge = copy(self)
            judge.pairs = pairs
            yield slip, judge, claim

    def digits(self, claim: LinkageClaim, true: Parts) -> int | None:
        return super().digits(claim.without_offsets(), true)

    def notes(self, finding: Found) -> Iterator[str]:
        if finding.fits and finding.exact is not None:
            true = as_claimed(finding.claim, finding.exact)
            for key in (*SIDES, "coupler", "ground", "eccentricity"):
                if key in true:
                    yield from last_digit_note(key, finding.claim.dimensions[key], *true[key])
        elif finding.nearest is not None:
            yield f"it is near solution {finding.nearest + 1}"

    def verdict(self, finding: Found) -> Verdict:
        plain, built = super().verdict(finding), self._built(finding)
        if built is None:
            if finding.claim.has_statements and plain.verdict == "approximate":
                plain = replace(plain, notes=[*plain.notes, NOT_EXACT])
            return LinkageVerdict.of(plain, UNDECIDED)
        angles, unit = built.transmission_angle, self.task.angle_unit
        remarks = built.note, poor_remark(angles, unit, "it").removesuffix(".")
        verdict = replace(
            LinkageVerdict.of(plain, built.defect),
            grashof=built.grashof,
            member=built if finding.exact is not None and finding.match is None else None,
            error=built.error if self.task.target else plain.error,
            transmission_angle=angles,
            poor=is_poor(angles, unit),
            notes=[*plain.notes, *filter(None, remarks)],
        )
        if plain.verdict == "wrong":
            return verdict
        claim, faults = finding.claim, finding.claim.misstatements(built)
        if faults and not finding.fits and near_change_point(LinkageClaim.lengths, claim):
            verdict, faults = replace(verdict, notes=[*verdict.notes, CLASS_IS_OPEN]), []
        if not faults and self.task.target and self.leans_on_tolerance(finding):
            faults = over_the_range(built, self.tolerance)
        if not faults:
            return verdict
        return replace(verdict.wrong(faults[:1]), match=finding.match if finding.fits else None)

    def _built(self, finding: Found) -> FunctionLinkage | None:
        """The record of the claim's exact solution, or else of the linkage as typed."""
        if finding.fits and finding.match is not None:
            return self.solved.linkages[finding.match]
        with suppress(UndecidedError):
            if finding.exact is not None:
                return self._record(finding.exact, is_exact=True)
            if typed := as_typed(finding.claim, self.task):
                return self._record(typed, is_exact=False)
        return None

    def _record(self, generator: Generator, *, is_exact: bool) -> FunctionLinkage | None:
        """One that is not exact is judged at the outputs that it gives; None if it gives none."""
        pairs = self.solved.exact_pairs
        if not is_exact:
            reached = [nearest_output(generator, pair) for pair in pairs or self.pairs]
            if None in reached:
                return None
            pairs = tuple(found[1] for found in reached if found)
        return Assessor(self.task, self.solved.budget).solved(generator, pairs)
