"""The result of `verify` on positions, which come by the hundred."""

from dataclasses import dataclass
from itertools import groupby

from algsynth.reports.blocks import sentences
from algsynth.reports.document import Block, Gap, Items, Paragraph
from algsynth.verification.result import Verdict, Verification
from algsynth.verification.wording import tally

_MOST_RUNS = 20


@dataclass(frozen=True, kw_only=True, repr=False)
class PositionVerification(Verification):
    def summary(self) -> list[Block]:
        """Positions in a row that have one fault are told together."""
        lead = tally(self, "position")
        if errors := [c.error for c in self.claims if c.error and c.verdict != "wrong"]:
            lead += f" Of those that are not wrong, the worst is {max(errors):.2g} out."
        lines = []
        for (verdict, _), run in groupby(enumerate(self.claims, 1), lambda row: _fault(row[1])):
            (number, first), *rest = run
            texts = [v.message for v in first.violations[:1]] + first.notes
            texts += [f"likely slip: {slip.message}" for slip in first.slips]
            if verdict in ("wrong", "undecided"):
                which = (
                    f"Positions {number} to {rest[-1][0]} are" if rest else f"Position {number} is"
                )
                said = "; ".join(texts)
                lines.append(f"{which} {verdict}. At {first.name or 'the first'}, {said}.")
        more = f"`--json` has the other {len(lines) - _MOST_RUNS}." * (len(lines) > _MOST_RUNS)
        faults: list[Block] = [Gap(), Items(lines[:_MOST_RUNS], wrapped=True)] if lines else []
        return [*map(Paragraph, self.notes), Paragraph(lead), *faults, *sentences(more)]


def _fault(claim: Verdict) -> tuple[str, str | None]:
    return claim.verdict, claim.constraint
