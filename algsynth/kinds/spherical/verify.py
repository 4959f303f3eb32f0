"""`verify` for a spherical task: its dyads, and what is said of the four-bars that they make."""

from collections.abc import Sequence
from dataclasses import replace

from algsynth.data.fields import Fields
from algsynth.geometry.spatial.dyad import ExactSpatialDyad
from algsynth.kinds.spherical.result import SphericalResult
from algsynth.verification.claims import Claims, FourBarClaim
from algsynth.verification.fourbars import (
    REMARKS,
    analysed,
    false_statements,
    read_fourbars,
    unanalysed,
)
from algsynth.verification.judge import Finding
from algsynth.verification.result import WORST_FIRST, FourBarVerdict, Verdict
from algsynth.verification.spatial.claims import SpatialClaim, SpatialReader
from algsynth.verification.spatial.judge import SpatialJudge

Found = Finding[SpatialClaim, ExactSpatialDyad]
_AXES = SpatialReader.columns.bare


class AxesReader(SpatialReader):
    lists, remarks = ("dyads", "fourbars"), REMARKS
    columns = replace(
        SpatialReader.columns,
        known=("type", *_AXES, "length"),
        angles=("length",),
        unitless=("type", *_AXES),
        types=("RR",),
        synonyms={"_axis": "", "^(arc|angle)$": "length"},
    )

    def claims(self, document: Fields) -> Claims[SpatialClaim]:
        return read_fourbars(self, document)


class AxesJudge(SpatialJudge):
    reader, answer = AxesReader, SphericalResult
    solved: SphericalResult

    def verdicts(
        self, findings: Sequence[Found], claims: Claims[SpatialClaim]
    ) -> tuple[list[Verdict], list[FourBarVerdict]]:
        fourbars = [self._fourbar(claim, findings) for claim in claims.fourbars]
        return list(map(self.verdict, findings)), fourbars

    def _fourbar(self, claim: FourBarClaim, findings: Sequence[Found]) -> FourBarVerdict:
        first, second = pair = [findings[index] for index in claim.dyads]
        if first.exact is None or second.exact is None:
            verdict = next(v for v in WORST_FIRST if v in (first.verdict, second.verdict))
            return unanalysed(
                claim, verdict, f"one of its dyads is {verdict}, so it is not analysed"
            )
        repeats = first.duplicate_of == claim.dyads[1] or second.duplicate_of == claim.dyads[0]
        isolated = all(finding.match is not None for finding in pair)
        if repeats or (isolated and first.match == second.match):
            fourbar = None
        elif first.match is not None and second.match is not None:
            fourbar = self.solved.listed_four_bar(first.match, second.match, claim.dyads)
        else:
            fourbar = self.solved.four_bar(first.exact, second.exact, claim.dyads)
        if fourbar is None:
            return unanalysed(claim, "wrong", "two of its axes are one, so it is no mechanism")
        faults = list(false_statements(claim, fourbar, isolated=isolated))
        return analysed(claim, "correct", fourbar, faults)
