"""The result of `solve` on a path task."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from algsynth.aliases import Json
from algsynth.kinds.path.linkage import PathLinkage
from algsynth.kinds.path.task import PathTask
from algsynth.model.counted import CountedResult
from algsynth.model.limits import NO_LIMITS, Limits
from algsynth.model.roots import Family, Rejected

if TYPE_CHECKING:
    from collections.abc import Iterator

    from algsynth.analysis.mechanism import Mechanism
    from algsynth.reports.reproduction import Call

Joints = dict[str, tuple[float, float]]
"""Where some of A0, A, B and B0 are at the first point."""


@dataclass(frozen=True, kw_only=True)
class PathResult(CountedResult):
    """`mechanisms` are the isolated linkages, and `proposals` are chosen from a family.

    A partial result's `mechanisms` may be samples of a family.
    """

    task: PathTask
    mechanisms: list[PathLinkage] = field(default_factory=list)
    families: list[Family[PathLinkage]] = field(default_factory=list)
    proposals: list[PathLinkage] = field(default_factory=list)
    rejected: list[Rejected[Joints]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    digits: int | None = None
    limits: Limits = field(default=NO_LIMITS, repr=False)

    @property
    def shown(self) -> list[PathLinkage]:
        """The proposals and the isolated linkages, best first."""
        if not self.mechanisms:
            return self.proposals
        return sorted([*self.mechanisms, *self.proposals], key=PathLinkage.rank)

    def ranked_mechanisms(self) -> "Iterator[Mechanism]":
        return (linkage.mechanism for linkage in self.shown)

    def job(self) -> "Call":
        return "solve", {"digits": self.digits, **self.limits.to_dict()}

    def to_dict(self) -> Json:
        limits = self.limits.to_dict()
        return super().to_dict() | ({"limits": limits} if limits else {})
