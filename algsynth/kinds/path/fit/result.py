"""The result of `fit` on a path task."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from algsynth.aliases import Json
from algsynth.kinds.path.fit.exact import FittedLinkage
from algsynth.kinds.path.task import PathTask
from algsynth.model.limits import NO_LIMITS, Limits
from algsynth.model.result import Result

if TYPE_CHECKING:
    from collections.abc import Iterator

    from algsynth.analysis.mechanism import Mechanism
    from algsynth.reports.reproduction import Call


@dataclass(frozen=True, kw_only=True)
class PathFit(Result):
    """`mechanisms` are proved free of defects with A0 driving, and the first is recommended.

    >>> from algsynth import fit
    >>> line = {"points": [[x, 0] for x in range(8)], "rotations": list(range(0, 120, 15))}
    >>> found = fit({"kind": "path", **line}, proposals=1, min_transmission_angle=30)
    >>> found.mechanisms[0].defect, found.error < 0.01
    (None, True)
    """

    task: PathTask
    error: float | None = None
    """That of the first mechanism."""
    mechanisms: list[FittedLinkage] = field(default_factory=list)
    cognates: list[FittedLinkage] = field(default_factory=list)
    """The others that trace the first mechanism's curve. They may have defects."""
    digits: int | None = None
    limits: Limits = field(default=NO_LIMITS, repr=False)

    @property
    def shown(self) -> list[FittedLinkage]:
        return [*self.mechanisms, *self.cognates]

    def ranked_mechanisms(self) -> "Iterator[Mechanism]":
        return (linkage.mechanism for linkage in self.shown)

    def job(self) -> "Call":
        return "fit", {"digits": self.digits, **self.limits.to_dict()}

    def to_dict(self) -> Json:
        limits = {"limits": self.limits.to_dict()} if self.limits.restricts else {}
        return super().to_dict() | limits
