"""`verify` for a spherical task: its dyads, and what is said of the four-bars that they make."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from algsynth.analysis.spherical import CrankAxes, arcs
from algsynth.data.fields import Fields
from algsynth.geometry.spatial.dyad import ExactSpatialDyad
from algsynth.kinds.spherical.result import SphericalResult
from algsynth.model.printed import values
from algsynth.verification.claims import Claims, FourBarClaim
from algsynth.verification.fourbars import (
    REMARKS,
    analysed,
    near_change_point,
    read_fourbars,
    unanalysed,
)
from algsynth.verification.judge import Finding
from algsynth.verification.result import WORST_FIRST, FourBarVerdict, Verdict
from algsynth.verification.spatial.claims import SpatialClaim, SpatialReader
from algsynth.verification.spatial.conditions import coincide
from algsynth.verification.spatial.judge import SpatialJudge

Found = Finding[SpatialClaim, ExactSpatialDyad]
_AXES = SpatialReader.columns.bare
_NO_MECHANISM = "two of its axes are one, so it is no mechanism"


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
        isolated = all(finding.fits for finding in pair)
        # Only two isolated solutions are known to be apart however they are printed.
        if not isolated and any(
            coincide(first.claim.parts[end], second.claim.parts[end], pose=None, axes=True)
            for end in ("fixed", "moving")
        ):
            return unanalysed(claim, "wrong", _NO_MECHANISM)
        if first.exact is None or second.exact is None:
            verdict = next(v for v in WORST_FIRST if v in (first.verdict, second.verdict))
            return unanalysed(
                claim, verdict, f"one of its dyads is {verdict}, so it is not analysed"
            )
        repeats = first.duplicate_of == claim.dyads[1] or second.duplicate_of == claim.dyads[0]
        if repeats or (isolated and first.match == second.match):
            fourbar = None
        elif first.match is not None and second.match is not None:
            fourbar = self.solved.listed_four_bar(first.match, second.match, claim.dyads)
        else:
            fourbar = self.solved.four_bar(first.exact, second.exact, claim.dyads)
        if fourbar is None:
            return unanalysed(claim, "wrong", _NO_MECHANISM)

        def is_open() -> bool:
            dyads = first.claim, second.claim
            return not isolated and near_change_point(self._arcs, *dyads, turn=math.tau)

        return analysed(claim, "correct", fourbar, is_open)

    def _arcs(self, *dyads: SpatialClaim) -> Iterable[float]:
        ends = ((values(dyad.parts["fixed"]), values(dyad.parts["moving"])) for dyad in dyads)
        cranks = (CrankAxes(fixed, [self.task.poses[0].to_ground(end)]) for fixed, end in ends)
        return arcs(*cranks).values()
