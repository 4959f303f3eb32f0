"""`verify` for a spherical task: its dyads, and what is said of the four-bars that they make."""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

from algsynth.data.fields import Fields
from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.geometry.spatial_dyad import ExactSpatialDyad
from algsynth.kinds.spherical.result import SphericalResult
from algsynth.verification.claims import Claims, FourBarClaim
from algsynth.verification.fourbars import (
    REMARKS,
    false_class,
    false_defect,
    read_class,
    read_defect,
)
from algsynth.verification.judge import Finding
from algsynth.verification.result import DriveKeys, FourBarVerdict, Verdict
from algsynth.verification.spatial import SpatialJudge
from algsynth.verification.spatial_claims import SpatialClaim, SpatialReader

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
        dyads = super().claims(document).entries

        def index(value: object) -> int:
            if type(value) is not int or not 0 <= value < len(dyads):
                raise InputError(f"{quoted(value)} is not the index of a dyad; they count from 0")
            return value

        def drive(entry: object) -> tuple[int, str | None]:
            fields = self.fields(entry, ("dyad", "defect"))
            return fields.read("dyad", index), read_defect(fields)

        def fourbar(entry: object) -> FourBarClaim:
            fields = self.fields(entry, ("dyads", "grashof", "drives", "type"))
            pair, drives = (
                fields.rows("dyads", "dyad", index),
                dict(fields.rows("drives", "drive", drive)),
            )
            if len(pair) != 2 or pair[0] == pair[1] or not drives.keys() <= set(pair):
                raise InputError("a four-bar has two different dyads, and one of them drives")
            return FourBarClaim(pair, read_class(fields), drives)

        return Claims(dyads, document.rows("fourbars", "four-bar", fourbar))


class AxesJudge(SpatialJudge):
    reader, answer = AxesReader, SphericalResult
    solved: SphericalResult

    def verdicts(
        self, findings: Sequence[Found], claims: Claims[SpatialClaim]
    ) -> tuple[list[Verdict], list[FourBarVerdict]]:
        return list(map(self.verdict, findings)), [
            self._fourbar(f, findings) for f in claims.fourbars
        ]

    def _fourbar(self, claim: FourBarClaim, findings: Sequence[Found]) -> FourBarVerdict:
        def plain(verdict: str, note: str) -> FourBarVerdict:
            return FourBarVerdict(verdict=verdict, dyads=claim.dyads, notes=[note])

        first, second = pair = [findings[index] for index in claim.dyads]
        if first.exact is None or second.exact is None:
            verdict = next(
                v
                for v in ("wrong", "undecided", "approximate")
                if v in (first.verdict, second.verdict)
            )
            return plain(verdict, f"one of its dyads is {verdict}, so it is not analysed")
        repeats = first.duplicate_of == claim.dyads[1] or second.duplicate_of == claim.dyads[0]
        isolated = all(finding.match is not None for finding in pair)
        if repeats or (isolated and first.match == second.match):
            fourbar = None
        elif first.match is not None and second.match is not None:
            fourbar = self.solved.listed_four_bar(first.match, second.match, claim.dyads)
        else:
            fourbar = self.solved.four_bar(first.exact, second.exact, claim.dyads)
        if fourbar is None:
            return plain("wrong", "two of its axes are one, so it is no mechanism")
        errors = list(
            filter(None, [false_class(claim.grashof, fourbar.grashof, isolated=isolated)])
        )
        for drive in fourbar.drives:
            said = claim.defects.get(drive.dyad, "undecided")
            if said != drive.defect and "undecided" not in (said, drive.defect):
                errors.append(
                    f"driven by claim {drive.dyad + 1} {false_defect(said, drive.defect)}"
                )
        return FourBarVerdict(
            verdict="wrong" if errors else "correct",
            dyads=claim.dyads,
            type=fourbar.type,
            grashof=fourbar.grashof,
            drives=[cast("DriveKeys", drive.to_dict()) for drive in fourbar.drives],
            notes=errors,
        )
