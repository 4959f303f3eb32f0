"""The base of spherical and spatial results."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, Self

from algsynth.aliases import Json
from algsynth.data.record import plain
from algsynth.errors import UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.geometry.spatial.dyad import NO_DYAD, ExactSpatialDyad, SpatialDyad
from algsynth.geometry.spatial.solver import DyadSolution, solve_dyads
from algsynth.model.counted import CountedResult
from algsynth.model.roots import Family, Rejected
from algsynth.model.spatial.notes import described
from algsynth.model.spatial.task import RotationTask

if TYPE_CHECKING:
    from algsynth.reports.reproduction import Call

_NO_CENTRE = "both centres are at infinity, so it only keeps the angle between two directions"


@dataclass(frozen=True, kw_only=True, repr=False)
class DyadResult(CountedResult):
    """`dyads` are the isolated real ones, the shortest first."""

    task: RotationTask
    dyads: list[SpatialDyad] = field(default_factory=list)
    families: list[Family[SpatialDyad]] = field(default_factory=list)
    rejected: list[Rejected[SpatialDyad]] = field(default_factory=list)
    digits: int | None = None
    budget: int = field(default=DEFAULT_BUDGET, repr=False)
    exact_dyads: list[ExactSpatialDyad] = field(default_factory=list, repr=False, compare=False)
    """`dyads` as exact numbers, in the same order."""
    solution: DyadSolution | None = field(default=None, repr=False, compare=False)

    @classmethod
    def solve(
        cls, task: RotationTask, digits: int | None = None, budget: int = DEFAULT_BUDGET
    ) -> Self:
        def listed(dyad: ExactSpatialDyad) -> SpatialDyad:
            return dyad.rounded(task.poses[0], task.angle_unit, digits)

        def samples(dyads: list[ExactSpatialDyad]) -> Iterator[SpatialDyad]:
            """One with a zero that cannot be proved has no digits, and the family does without."""
            for dyad in dyads:
                with suppress(UndecidedError):
                    yield listed(dyad)

        result = partial(cls, task=task, digits=digits, budget=budget)
        try:
            with work_budget(budget):
                solution = solve_dyads(task.equations())
                pairs = sorted(
                    ((listed(d), d) for d in solution.dyads), key=lambda p: p[0].sort_key()
                )
                families = [Family(t, n, list(samples(some))) for t, n, some in solution.families]
                rejected = [
                    Rejected(_NO_CENTRE, 0, listed(d), type=NO_DYAD) for d in solution.rejected
                ]
        except UndecidedError as error:
            return result(status="undecided", reason=str(error))
        return result(
            status="partial" if solution.doubt else "certified",
            reason=solution.doubt,
            count=None if solution.doubt else len(pairs),
            at_least=len(pairs) if solution.doubt else None,
            certificate=solution.certificate,
            dyads=cls._remarked([dyad for dyad, _ in pairs], task),
            exact_dyads=[exact for _, exact in pairs],
            families=families,
            rejected=rejected,
            solution=solution,
        )

    @classmethod
    def _remarked(cls, dyads: list[SpatialDyad], task: RotationTask) -> list[SpatialDyad]:
        return dyads

    @cached_property
    def notes(self) -> list[str]:
        """What the motion is and what to do next, in plain words."""
        notes: list[str] = []
        with work_budget(self.budget), suppress(UndecidedError):
            notes.extend(described(self.solution) if self.solution else ())
        return notes

    def job(self) -> Call:
        return "solve", {"digits": self.digits}

    def to_brief_dict(self) -> Json:
        return super().to_dict() | ({"notes": self.notes} if self.notes else {})

    def _details(self) -> dict[str, object]:
        """The JSON keys that are computed on first use, and that a brief result leaves out."""
        return {}

    def to_dict(self) -> Json:
        found = self._details() if self.solution else {}
        return self.to_brief_dict() | {k: plain(v) for k, v in found.items() if v is not None}

    def __repr__(self) -> str:
        return f"{type(self).__name__}(status={self.status!r}, dyads={len(self.dyads)})"
