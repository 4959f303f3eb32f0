"""What tasks and results on the sphere and in space have in common."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, ClassVar, Self, Unpack

from algsynth.aliases import Json
from algsynth.data.fields import Fields, as_list, as_table
from algsynth.data.record import plain
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.exact.rounding import rounded_up
from algsynth.geometry.rotation import SpatialPose, read_spatial_pose
from algsynth.geometry.spatial_dyad import NO_DYAD, ExactSpatialDyad, SpatialDyad
from algsynth.geometry.spatial_equations import DyadEquations
from algsynth.geometry.spatial_solver import DyadSolution, solve_dyads
from algsynth.model.counted import CountedResult
from algsynth.model.poses import within_range
from algsynth.model.roots import Family, Rejected
from algsynth.model.task import CommonKeys, Task

if TYPE_CHECKING:
    from algsynth.reports.reproduction import Call

MAX_POSES = 60
_NO_CENTRE = "both centres are at infinity, so it only keeps the angle between two directions"


@dataclass(frozen=True)
class RotationTask(Task):
    """Poses whose rotations are about any axes."""

    has_positions: ClassVar[bool]

    poses: tuple[SpatialPose, ...]

    @classmethod
    def read(cls, fields: Fields, **common: Unpack[CommonKeys]) -> Self:
        def read_pose(table: object) -> SpatialPose:
            pose = read_spatial_pose(table, common["angle_unit"])
            if cls.has_positions and "position" not in pose.typed:
                raise InputError(
                    "'position' is missing; for rotations alone, the kind is spherical"
                )
            within_range(pose.position)
            if not cls.has_positions and any(pose.position):
                raise InputError(
                    'a spherical pose has no position; with one, write kind = "spatial"'
                )
            return pose

        if len(fields.optional("poses", as_list) or ()) > MAX_POSES:
            raise InputError(f"poses: a {cls.kind} task has at most {MAX_POSES}")
        if not (poses := fields.rows("poses", "pose", read_pose)):
            raise InputError("poses: the task has none")
        return cls(poses, reading=tuple(_corrections(poses)), **common)

    @classmethod
    def typed_angles(cls, data: Mapping[str, object]) -> Iterable[object]:
        for pose in map(as_table, as_list(data["poses"])):
            yield from [pose["angle"]] if "angle" in pose else as_list(pose.get("euler", ()))

    def equations(self) -> DyadEquations:
        return DyadEquations(self.poses, spherical=not self.has_positions)

    def to_dict(self) -> Json:
        return super().to_dict() | {"poses": [pose.to_dict() for pose in self.poses]}


def _corrections(poses: tuple[SpatialPose, ...]) -> Iterator[str]:
    if moved := {n: gap for n, pose in enumerate(poses, 1) if (gap := pose.correction)}:
        which = f"pose{'s' * (len(moved) > 1)} {', '.join(map(str, moved))}"
        yield (
            f"Not exactly orthogonal: the matrix of {which}. Each was replaced by the exact"
            " rotation of its best-fitting quaternion, which is the nearest rotation to second"
            f" order. No entry moved by more than {rounded_up(max(moved.values()), 2):.2g}."
        )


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

        result = partial(cls, task=task, digits=digits, budget=budget)
        try:
            with work_budget(budget):
                solution = solve_dyads(task.equations())
                pairs = sorted(
                    ((listed(d), d) for d in solution.dyads), key=lambda p: p[0].sort_key()
                )
                families = [
                    Family(t, n, list(map(listed, some))) for t, n, some in solution.families
                ]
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
        from algsynth.reports.spatial import described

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
