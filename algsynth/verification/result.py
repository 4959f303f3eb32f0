"""The result of `verify`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Protocol, Self, TypedDict

from algsynth.aliases import Json
from algsynth.data.record import Record
from algsynth.model.result import Result
from algsynth.model.roots import FamilySize
from algsynth.verification.claims import Claim, Claims

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from algsynth.reports.document import Block
    from algsynth.reports.reproduction import Call
    from algsynth.reports.scene import Scene
VERDICTS = ("correct", "duplicate", "approximate", "wrong", "undecided")
WORST_FIRST = ("wrong", "undecided", "approximate", "correct")


class Listed(Protocol):
    """A solution as `solve` lists it."""

    def to_dict(self) -> Json: ...


class DriveKeys(TypedDict, total=False):
    """The chief keys of a drive, as `solve` writes it."""

    dyad: int
    defect: str | None
    poses_at_fault: list[int]
    transmission_angle: list[float] | None


@dataclass(frozen=True)
class Violation(Record):
    """A condition of the task that a claim provably misses.

    `index` is that of the pose, pair or constraint. `miss` is the size of the miss, and
    `allowed` a bound on how much of it the rounding of task and claim could explain.
    """

    constraint: str
    message: str
    index: int | None = None
    miss: float | None = None
    allowed: float | None = None


@dataclass(frozen=True)
class Slip(Record):
    """A common mistake that, put right, makes a wrong claim meet the task."""

    name: str
    message: str
    match: int | None = None


@dataclass(frozen=True, kw_only=True)
class Verdict(Record):
    """What was found of one claim. docs/reference/results.md explains each key."""

    verdict: str
    type: str
    match: int | None
    name: str | None = None
    side: int | None = None
    member: Listed | None = None
    duplicate_of: int | None = None
    nearest: int | None = None
    digits: int | None = None
    error: float | None = None
    constraint: str | None = None
    miss: float | None = None
    violations: list[Violation] = field(default_factory=list)
    slips: list[Slip] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def wrong(self, violations: list[Violation]) -> Self:
        """The verdict of a claim with these violations, of which the first is named."""
        constraint, miss = violations[0].constraint, violations[0].miss
        return replace(
            self, verdict="wrong", constraint=constraint, miss=miss, violations=violations
        )


@dataclass(frozen=True, kw_only=True)
class LinkageVerdict(Verdict):
    """That of a whole linkage. `defect` is "undecided" if it does not assemble."""

    defect: str | None
    grashof: str | None = None
    transmission_angle: Sequence[float] | None = None
    poor: bool | None = None

    @classmethod
    def of(cls, verdict: Verdict, defect: str | None) -> Self:
        return cls(**vars(verdict), defect=defect)


@dataclass(frozen=True, kw_only=True)
class FourBarVerdict(Record):
    """A claimed four-bar. Its `dyads`, and the `dyad` of each drive, are indices of claims."""

    verdict: str
    dyads: tuple[int, int]
    type: str | None = None
    grashof: str | None = None
    drives: list[DriveKeys] = field(default_factory=list)
    checked_poses: list[int] | None = None
    """The poses at which the drives were judged, if not at all of them."""
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True, repr=False)
class Verification(Result):
    """What `verify` gives: a verdict for each of `claims`, and the solutions that are `missed`.

    `solutions` are the task's isolated exact ones, as `solve` lists them.
    """

    claims: list[Verdict]
    fourbars: list[FourBarVerdict]
    solutions: Sequence[Listed]
    families: list[FamilySize]
    missed_indices: list[int]
    complete: bool | None
    """None if the task's solutions could not be decided."""
    assumes: str | None = None
    """The published count on which a conditional result rests."""
    tolerance: float | None = None
    notes: list[str] = field(default_factory=list)
    claimed: Claims[Claim] = field(repr=False)
    """The claims as they were read."""
    dimensions: tuple[str, ...] = field(repr=False)
    """The keys by which a solution is shown on one line; all of them, if none are named."""
    error_meaning: str = field(repr=False)
    """Ends the sentence "The error of a claim is its largest"."""

    @property
    def missed(self) -> Sequence[Listed]:
        return [self.solutions[index] for index in self.missed_indices]

    @property
    def counts(self) -> dict[str, int]:
        found = [claim.verdict for claim in self.claims]
        return {verdict: found.count(verdict) for verdict in VERDICTS if verdict in found}

    @property
    def any_wrong(self) -> bool:
        return "wrong" in self.counts or any(f.verdict == "wrong" for f in self.fourbars)

    def summary(self) -> "list[Block]":
        from algsynth.verification.summary import summary

        return summary(self)

    def _working(self) -> "Iterator[Block]":
        from algsynth.verification.working import working

        return working(self)

    def _figure(self) -> "Figure":
        from algsynth.verification.figure import draw_counts

        return draw_counts(self)

    def scenes(self) -> "list[Scene]":
        return []

    def job(self) -> "Call":
        return "verify", {"claims": self.claimed.source, "tolerance": self.tolerance}

    def to_dict(self) -> Json:
        missed = [solution.to_dict() for solution in self.missed]
        return super().to_dict() | {"missed": missed, "counts": self.counts}

    def __repr__(self) -> str:
        return f"Verification(status={self.status!r}, {self.counts}, missed={len(self.missed)})"
