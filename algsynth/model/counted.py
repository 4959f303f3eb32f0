"""Results whose solutions are the real roots that the engine proved."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, TypedDict

from algsynth.aliases import Json
from algsynth.model.result import Result
from algsynth.words import counted

if TYPE_CHECKING:
    from algsynth.algebra.result import SolutionSet
    from algsynth.reports.document import Block


class Outcome(TypedDict):
    status: str
    reason: str | None
    count: int | None
    at_least: int | None
    certificate: Json | None


def outcome(solution: SolutionSet, listed: int, **notes: object) -> Outcome:
    """The keys of a `CountedResult` that lists so many solutions, made from the engine's roots.

    `notes` are added to the certificate.
    """
    return Outcome(
        status=solution.status,
        reason=solution.reason,
        count=None if solution.count is None else listed,
        at_least=listed if solution.status == "partial" else None,
        certificate=None if solution.status == "undecided" else solution.certificate() | notes,
    )


@dataclass(frozen=True, kw_only=True)
class CountedResult(Result):
    """A certified or conditional one has a `count`, and a partial one has `at_least`."""

    count: int | None = None
    at_least: int | None = None
    certificate: Json | None = None

    @property
    def assumes(self) -> str | None:
        """The published count on which a conditional result rests."""
        return (self.certificate or {}).get("assumes")

    def headline(self, noun: str, plural: str | None = None, besides: str = "") -> list[Block]:
        """As in "Certified: exactly 4 real solutions", with `besides` before the full stop."""
        from algsynth.reports.blocks import headline, sentences

        is_partial = self.count is None
        number = counted((self.at_least if is_partial else self.count) or 0, noun, plural)
        found = f"{'at least' if is_partial else 'exactly'} {number}{besides}"
        proviso = self.assumes and f"That there are no more rests on {self.assumes.rstrip('.')}."
        return [headline(self.status, found), *sentences(proviso)]
