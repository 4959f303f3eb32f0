"""The judge of dyads claimed for a task in standard form. Each claim is held to one side."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Self

from flint import fmpq

from algsynth.geometry.dyad import ExactDyad
from algsynth.kinds.motion.result import MotionResult
from algsynth.kinds.motion.sides.result import SidedResult
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.verify.claims import DyadClaim
from algsynth.kinds.motion.verify.fourbars import Found
from algsynth.kinds.motion.verify.judge import DyadJudge
from algsynth.verification.claims import Claims
from algsynth.verification.fourbars import unanalysed
from algsynth.verification.judge import NEAR
from algsynth.verification.residuals import Allowance, Measured
from algsynth.verification.result import WORST_FIRST, FourBarVerdict, Slip, Verdict


class SidesJudge(DyadJudge):
    def __init__(self, task: MotionTask, tolerance: fmpq) -> None:
        super().__init__(task, tolerance)
        self.sides = [DyadJudge(side, tolerance) for side in task.by_side()]
        self.size = max(side.size for side in self.sides)
        self.owners: list[int] = []
        """The side of each solution."""
        self.either: set[int] = set()
        """The claims that name no side, and suit both alike."""

    def _adopt(self, result: MotionResult) -> None:
        assert isinstance(result, SidedResult)
        for side, part in zip(self.sides, result.parts, strict=True):
            side._adopt(part)
        self.solutions = result.exact_dyads
        self.owners = [n for n, side in enumerate(self.sides) for _ in side.solutions]
        self.families = list(dict(sorted(f for side in self.sides for f in side.families)).items())
        self.false_roots = [root for side in self.sides for root in side.false_roots]

    def _own(self, claim: DyadClaim) -> DyadJudge:
        return self.sides[claim.side or 0]

    def misses(self, claim: DyadClaim, allowance: Allowance) -> Measured:
        return self._own(claim).misses(claim, allowance)

    def member(self, claim: DyadClaim) -> ExactDyad | None:
        return self._own(claim).member(claim)

    def fits(self, claim: DyadClaim) -> list[int]:
        return [index for index in super().fits(claim) if self.owners[index] == (claim.side or 0)]

    def nearest(self, claim: DyadClaim) -> int | None:
        own = self._own(claim).nearest(claim)
        return None if own is None else self.owners.index(claim.side or 0) + own

    def examine(self, claims: Sequence[DyadClaim]) -> list[Found]:
        if not self.task.sides:
            return super().examine(claims)
        options = [self._best_sides(claim) for claim in claims]
        self.either = {index for index, sides in enumerate(options) if sides[1:]}
        # Claims that suit both sides even out the two, so that a claimed pair is a four-bar.
        taken = [sum(sides == [side] for sides in options) for side in (0, 1)]
        placed = []
        for claim, sides in zip(claims, options, strict=True):
            side = min(sides, key=taken.__getitem__)
            taken[side] += len(sides) - 1
            placed.append(replace(claim, side=side))
        return super().examine(placed)

    def _best_sides(self, claim: DyadClaim) -> list[int]:
        """The side that it names; else that which it suits best, or both."""
        if claim.side is not None:
            return [claim.side]

        def rank(side: int) -> tuple[float, ...]:
            found = self._alone(replace(claim, side=side))
            if found.exact is not None:
                return 0, not found.fits
            own = self.sides[side]
            nearest = min((own.separation(claim, exact)[0] for exact in own.solutions), default=1)
            misses = (v.miss or float("inf") for v in found.measured.violations)
            badness = WORST_FIRST[::-1].index(found.verdict)
            return badness, nearest > NEAR, max(misses, default=nearest)

        ranks = [rank(0), rank(1)]
        return [side for side in (0, 1) if ranks[side] == min(ranks)]

    def corrections(self, claim: DyadClaim) -> Iterator[tuple[Slip, Self, DyadClaim]]:
        if claim.side is not None:
            other = 1 - claim.side
            text = f"it belongs to side {other + 1}, which a claim names as side = {other}"
            yield Slip("side", text), self, replace(claim, side=other)
        yield from super().corrections(claim)

    def notes(self, finding: Found) -> Iterator[str]:
        if (side := finding.claim.side) is not None and finding.verdict != "correct":
            yield f"it was judged as a dyad of side {side + 1}"
        yield from super().notes(finding)

    def verdicts(
        self, findings: Sequence[Found], claims: Claims[DyadClaim]
    ) -> tuple[list[Verdict], list[FourBarVerdict]]:
        verdicts, fourbars = super().verdicts(findings, claims)
        if not self.task.sides:
            return verdicts, fourbars
        for index, fourbar in enumerate(fourbars):
            first, second = (findings[claim].claim.side for claim in fourbar.dyads)
            if (
                first == second
                and fourbar.verdict != "wrong"
                and self.either.isdisjoint(fourbar.dyads)
            ):
                note = f"both of its dyads are of side {(first or 0) + 1}, and it needs one of each"
                fourbars[index] = unanalysed(claims.fourbars[index], "wrong", note)
        pairs = zip(verdicts, findings, strict=True)
        return [replace(verdict, side=finding.claim.side) for verdict, finding in pairs], fourbars
