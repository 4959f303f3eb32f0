"""The judge of claimed function generators."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from typing import Self

from flint import fmpq

from algsynth.analysis.drive import UNDECIDED
from algsynth.analysis.input_output import Generator
from algsynth.analysis.transmission import is_poor, poor_remark
from algsynth.errors import UndecidedError
from algsynth.geometry.angle import InputOutputPair
from algsynth.kinds.function.assessment import record
from algsynth.kinds.function.result import FunctionResult, Linkage
from algsynth.kinds.function.solve import solve
from algsynth.kinds.function.target import precision_pairs
from algsynth.kinds.function.task import FunctionTask
from algsynth.kinds.function.verify import dimensions
from algsynth.kinds.function.verify.claims import LinkageClaim, LinkageReader
from algsynth.kinds.function.verify.conditions import measure
from algsynth.kinds.function.verify.family import find_member
from algsynth.kinds.function.verify.result import FunctionVerification
from algsynth.kinds.function.verify.slips import claim_slips, misread_pairs
from algsynth.verification.fourbars import false_class, false_defect
from algsynth.verification.judge import Description, Finding, Judge, Measured
from algsynth.verification.precision import CEILING, Gap, agreement, ceiling, gap, last_digit_note
from algsynth.verification.residuals import Allowance
from algsynth.verification.result import LinkageVerdict, Slip, Verdict, Violation

Found = Finding[LinkageClaim, Generator]


class LinkageJudge(Judge[LinkageClaim, Generator]):
    task: FunctionTask
    solved: FunctionResult
    reader, result = LinkageReader, FunctionVerification

    def __init__(self, task: FunctionTask, tolerance: fmpq) -> None:
        super().__init__(task, tolerance)
        self.pairs: Sequence[InputOutputPair] = precision_pairs(task)
        self.size = dimensions.task_size(task, self.pairs)

    def solve(self, budget: int) -> None:
        self.solved = solved = solve(self.task, budget=budget)
        self.solutions, self.listed = solved.exact_linkages, solved.linkages
        self.families = [(family.type, family.dimension) for family in solved.families]
        self.undecided = solved.reason

    def prepared(self, claim: LinkageClaim) -> LinkageClaim:
        return dimensions.standard(claim, self.task, self.size)

    def gaps(self, claim: LinkageClaim, exact: Generator) -> Iterator[Gap] | None:
        if dimensions.as_typed(claim, self.task) is None:
            return None
        return (gap(number, true) for _, number, true in dimensions.compared(claim, exact))

    def separation(self, claim: LinkageClaim, exact: Generator) -> tuple[float, ...]:
        return (dimensions.separation(claim, exact, self.size),)

    def misses(self, claim: LinkageClaim, allowance: Allowance) -> Measured:
        return measure(claim, self.task, self.pairs, allowance)

    def sharpened(self, claim: LinkageClaim) -> LinkageClaim:
        held = {
            key: number.at_most(
                CEILING if key.endswith("_offset") else ceiling([number], self.size)
            )
            for key, number in claim.dimensions.items()
        }
        return replace(claim, dimensions=held)

    def member(self, claim: LinkageClaim) -> Generator | None:
        typed = dimensions.as_typed(claim, self.task)
        if not self.solved.families or typed is None:
            return None
        loose = {key: number.loosened() for key, number in claim.dimensions.items()}
        if measure(replace(claim, dimensions=loose), self.task, self.pairs, Allowance()).violations:
            return None
        unit = claim.dimensions["coupler"].unit / (1 if self.task.slider else self.size)
        dimension = max(family.dimension for family in self.solved.families)

        def offsets(exact: Generator) -> list[Gap]:
            return list(self.gaps(claim, exact) or ())

        return find_member(typed, self.task, self.solved.exact_pairs, dimension, unit, offsets)

    def corrections(self, claim: LinkageClaim) -> Iterator[tuple[Slip, Self, LinkageClaim]]:
        for slip, corrected in claim_slips(claim, self.task):
            yield slip, self, corrected
        for slip, pairs in misread_pairs(self.task, self.pairs):
            judge = copy(self)
            judge.pairs = pairs
            yield slip, judge, claim

    def described(self, finding: Found) -> Description:
        claim, near = finding.claim, self.compared_with(finding)
        described = Description("RRRP" if self.task.slider else "RRRR", claim.name)
        exact = finding.exact if near is None else self.solutions[near]
        if exact is None:
            return described
        lengths = [e for e in dimensions.compared(claim, exact) if not e[0].endswith("_offset")]
        most = max(number.digits for _, number, _ in lengths) or 17
        digits = min(
            agreement([number.value], [true], self.size, most) for _, number, true in lengths
        )
        if finding.fits:
            notes = [note for entry in lengths for note in last_digit_note(*entry)]
        else:
            notes = [] if near is None else [f"it is near solution {near + 1}"]
        return described._replace(digits=digits, notes=notes)

    def verdict(self, finding: Found) -> Verdict:
        plain, built = super().verdict(finding), self._built(finding)
        if built is None:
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
        if plain.verdict == "wrong" or not (fault := self._fault(finding, built)):
            return verdict
        return replace(
            verdict,
            verdict="wrong",
            constraint=fault.constraint,
            miss=fault.miss,
            violations=[fault],
            match=finding.match if finding.fits else None,
        )

    def _fault(self, finding: Found, built: Linkage) -> Violation | None:
        """What is wrong with a claim that meets the pairs."""
        said = finding.claim.defect
        if said != built.defect and UNDECIDED not in (said, built.defect):
            return Violation("defect", false_defect(said, built.defect))
        if fault := false_class(finding.claim.grashof, built.grashof, isolated=bool(finding.fits)):
            return Violation("grashof", fault)
        if not (self.task.target and self.tolerance and finding.verdict == "approximate"):
            return None
        if not measure(finding.claim, self.task, self.pairs, Allowance()).violations:
            return None
        # A claim that leans on the tolerance must keep to it between the precision points too.
        if built.error is None:
            return Violation("function", "it is not proved to run through the function's range")
        if built.error > 1.01 * float(self.tolerance):
            text = f"at x = {built.error_at:.6g} the output is {built.error:.3g} off"
            return Violation("function", text, miss=built.error)
        return None

    def _built(self, finding: Found) -> Linkage | None:
        """The record of the claim's exact solution, or else of the linkage as typed."""
        if finding.fits and finding.match is not None:
            return self.solved.linkages[finding.match]
        task = self.task
        with suppress(UndecidedError):
            if finding.exact is not None:
                generator, pairs = finding.exact, self.solved.exact_pairs
            elif typed := dimensions.as_typed(finding.claim, task):
                wanted = self.solved.exact_pairs or self.pairs
                reached = [dimensions.nearest_output(typed, pair) for pair in wanted]
                if None in reached:
                    return None
                generator, pairs = typed, tuple(found[1] for found in reached if found)
            else:
                return None
            return record(generator, pairs, task, self.solved.budget, None)
        return None
