"""The judge of claimed dyads."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain, starmap
from typing import Self

from flint import fmpq

from algsynth.errors import UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET
from algsynth.exact.estimates import nearby
from algsynth.exact.real import Real
from algsynth.geometry.dyad import Dyad, ExactDyad, ExactRR, round_dyad
from algsynth.kinds.motion.result import MotionResult
from algsynth.kinds.motion.solve import solve
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.verify import placing, vectors
from algsynth.kinds.motion.verify.claims import DyadClaim
from algsynth.kinds.motion.verify.conditions import RoundedTask, measure
from algsynth.kinds.motion.verify.family import cuts
from algsynth.kinds.motion.verify.fourbars import Found, judge_fourbar, mirrored_assemblies
from algsynth.kinds.motion.verify.reader import DyadReader
from algsynth.kinds.motion.verify.result import MotionVerification
from algsynth.kinds.motion.verify.slips import POSES_TRIED, claim_slips, task_slips
from algsynth.model.printed import Printed, values
from algsynth.verification.claims import Claims, Numbers
from algsynth.verification.judge import Judge, Parts
from algsynth.verification.precision import FLOOR, NumberGap, capped, ceiling, last_digit_note
from algsynth.verification.residuals import Allowance, Measured
from algsynth.verification.result import FourBarVerdict, Slip, Verdict, Violation
from algsynth.verification.search import Cut

_NAMES = {"RR": "a crank", "PR": "a slider", "RP": "a swinging block"}


class DyadJudge(Judge[DyadClaim, ExactDyad]):
    task: MotionTask
    reader, result = DyadReader, MotionVerification
    dimensions = ("fixed", "moving", "line", "length", "W", "Z")
    error_meaning = "distance from its circle or line over the poses"

    def __init__(self, task: MotionTask, tolerance: fmpq) -> None:
        super().__init__(task, tolerance)
        self.size = placing.task_size(task)
        self.rounded = RoundedTask.of(task)
        self.false_roots: list[tuple[ExactDyad, str]] = []
        self.budget = DEFAULT_BUDGET

    def solve(self, budget: int) -> None:
        result = solve(self.task, budget=budget)
        self.listed, self.undecided, self.budget = result.dyads, result.reason, budget
        if not self.undecided:
            try:
                self._adopt(result)
            except UndecidedError as error:
                self.undecided = str(error)

    def _adopt(self, result: MotionResult) -> None:
        solution = result.solution
        self.families = list({f.type: f.dimension for f in solution.families}.items())
        self.false_roots = [(root.root, root.reason) for root in solution.rejected if root.root]
        self.solutions = result.exact_dyads

    def prepared(self, claim: DyadClaim) -> DyadClaim:
        claim = placing.with_floor(claim, self.size)
        placing.require_one_pivot(claim, self.task, self.size)
        vectors.require_agreement(claim, self.task, self.size)
        return claim

    def verdicts(
        self, findings: Sequence[Found], claims: Claims[DyadClaim]
    ) -> tuple[list[Verdict], list[FourBarVerdict]]:
        verdicts = list(map(self.verdict, findings))
        for fourbar in claims.fourbars:
            for index, slip in mirrored_assemblies(fourbar, findings, self):
                verdicts[index] = replace(verdicts[index], slips=[*verdicts[index].slips, slip])
        return verdicts, [judge_fourbar(f, findings, self, self.budget) for f in claims.fourbars]

    def as_claimed(self, claim: DyadClaim, exact: ExactDyad) -> Parts | None:
        if claim.type != exact.type:
            return None
        true = {name: placing.as_claimed(claim, exact, name, self.task) for name in claim.parts}
        if "line" in true:
            true["line"] = placing.scaled_like(true["line"], values(claim.parts["line"]))
        return true

    def gaps(self, claim: DyadClaim, exact: ExactDyad) -> Iterator[NumberGap] | None:
        if claim.type != exact.type:
            return None
        gaps = (g for name in claim.parts for g in placing.part_gaps(claim, exact, name, self.task))
        return chain(gaps, vectors.gaps(claim, exact, self.task, self.size)) if claim.W else gaps

    def separation(self, claim: DyadClaim, exact: ExactDyad) -> tuple[float, ...]:
        return placing.separation(claim, exact, self.task)

    def misses(self, claim: DyadClaim, allowance: Allowance) -> Measured:
        return measure(claim, self.rounded, allowance)

    def measure(self, claim: DyadClaim) -> Measured:
        error, found = super().measure(claim)
        if self._has_no_length(claim):
            text = "its pivots coincide, and a crank of no length is no link"
            found = [Violation("length", text), *found]
        return Measured(error, found)

    def is_gross(self, claim: DyadClaim) -> bool:
        return self._pivots_coincide(claim) or super().is_gross(claim)

    def sharpened(self, claim: DyadClaim) -> DyadClaim:
        size = self.rounded.gauge(claim)
        fixed, moving = (self._sharpened_pivot(claim, name, size) for name in ("fixed", "moving"))
        # A length follows from the pivots, and need be no finer than they are.
        units = [number.unit for number in fixed + moving]
        length = tuple(n.at_most(max(ceiling([n], size), *units)) for n in claim.part("length"))
        line = claim.part("line")
        if line:
            normal = max(abs(nearby(number.value)) for number in line[:2])
            tilt, shift = ceiling(line[:2], normal), ceiling(line[2:], normal * size)
            line = capped(line[:2], tilt) + capped(line[2:], shift)
        return claim.with_parts({"fixed": fixed, "moving": moving, "length": length, "line": line})

    def _sharpened_pivot(self, claim: DyadClaim, name: str, size: fmpq) -> Numbers:
        """The far pivot of a long crank keeps a coarse digit on which little depends."""
        pivot = claim.part(name)

        def matters(axis: int, step: fmpq) -> bool:
            moved = list(pivot)
            moved[axis] = replace(pivot[axis], value=pivot[axis].value + Real(step))
            return self.is_gross(claim.with_parts({name: tuple(moved), "length": ()}))

        def held(axis: int, number: Printed) -> Printed:
            most, unit = ceiling(pivot, size), number.unit
            coarse = unit > most and (matters(axis, unit) or matters(axis, -unit))
            return number.at_most(most) if coarse else number

        return tuple(starmap(held, enumerate(pivot)))

    def _pivots_coincide(self, claim: DyadClaim) -> bool:
        """Whether a crank is no longer than the rounding of either pivot."""
        if claim.type != "RR":
            return False
        typed = placing.as_typed(claim.with_parts({"length": ()}), self.task)
        plays = (
            max(number.rounding for number in pivot)
            for pivot in (claim.part("fixed"), claim.part("moving"))
        )
        least = Real(max(FLOOR * self.size, min(plays)))
        return isinstance(typed, ExactRR) and typed.length_squared < least**2

    def _has_no_length(self, claim: DyadClaim) -> bool:
        poles = (r for r, _ in self.false_roots if isinstance(r, ExactRR) and not r.length_squared)
        pivots = claim.with_parts({"length": ()})
        return self._pivots_coincide(claim) or any(self.covers(pivots, pole) for pole in poles)

    def cuts(self, claim: DyadClaim) -> Iterable[Cut[ExactDyad]]:
        dimension = dict(self.families).get(claim.type)
        if dimension is None or claim.type == "PP" or self._has_no_length(claim):
            return ()
        return cuts(claim, self.task, dimension, self.size) if self.may_be_exact(claim) else ()

    def listing(self, member: ExactDyad) -> Dyad:
        return round_dyad(member)

    def examine(self, claims: Sequence[DyadClaim]) -> list[Found]:
        findings = super().examine(claims)
        if "PP" in dict(self.families):
            # Any two directions will do, so a PP dyad has no dimensions to compare.
            translators = [i for i, finding in enumerate(findings) if finding.claim.type == "PP"]
            for index in translators:
                first = index == translators[0]
                findings[index].verdict = "correct" if first else "duplicate"
                findings[index].duplicate_of = None if first else translators[0]
        return findings

    def accepts(self, claim: DyadClaim) -> bool:
        # Most corrections fail at once, and a task may have thousands of poses.
        first = replace(self.rounded, frames=self.rounded.frames[:POSES_TRIED])
        fails_early = measure(claim, first, Allowance(self.tolerance)).violations
        return not fails_early and super().accepts(claim)

    @cached_property
    def _misread_tasks(self) -> list[tuple[Slip, Self]]:
        return [(s, type(self)(task, self.tolerance)) for s, task in task_slips(self.task)]

    def corrections(self, claim: DyadClaim) -> Iterator[tuple[Slip, Self, DyadClaim]]:
        for slip, corrected in claim_slips(claim, len(self.task.poses)):
            yield slip, self, corrected
        for slip, judge in self._misread_tasks:
            yield slip, judge, claim

    def notes(self, finding: Found) -> Iterator[str]:
        if finding.exact is None:
            yield from self._on_inexact(finding.claim, finding.nearest)
        elif finding.fits:
            yield from self._on_right(finding.claim, finding.exact)

    def _on_right(self, claim: DyadClaim, exact: ExactDyad) -> Iterator[str]:
        for name in ("fixed", "moving"):
            if name in claim.parts:
                true = placing.as_claimed(claim, exact, name, self.task)
                for axis, number, value in zip("xy", claim.parts[name], true, strict=True):
                    yield from last_digit_note(f"{name} {axis}", number, value)
        if exact.multiplicity > 1:
            yield f"its solution is a root of multiplicity {exact.multiplicity}, counted once"

    def _on_inexact(self, claim: DyadClaim, near: int | None) -> Iterator[str]:
        for root, reason in self.false_roots:
            if root.type == claim.type and (name := self._right_pivot(claim, root)):
                yield f"its {name} pivot is that of a false {root.type} root ({reason})"
        if near is None:
            return
        exact = self.solutions[near]
        what = f"solution {near + 1}, {_NAMES[exact.type]}"
        if isinstance(exact, ExactRR):
            what += f" of length {float(round_dyad(exact).length):.5g}"
        if name := self._right_pivot(claim, exact):
            yield f"its {name} pivot is that of {what}"
        else:
            yield f"it is near {what}"

    def _right_pivot(self, claim: DyadClaim, exact: ExactDyad) -> str | None:
        for name in placing.shared_pivots(claim, exact):
            if all(gap.is_closed for gap in placing.part_gaps(claim, exact, name, self.task)):
                return name
        return None
