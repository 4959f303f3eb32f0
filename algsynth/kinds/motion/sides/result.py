"""The result of `solve` on a task in standard form: the results of its sides, joined."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING

from algsynth.exact.context import work_budget
from algsynth.geometry.dyad import ExactDyad
from algsynth.kinds.motion.result import MotionResult
from algsynth.kinds.motion.solution import MotionSolution, solve_sides

if TYPE_CHECKING:
    from algsynth.analysis.fourbar.proved import FourBar
    from algsynth.kinds.motion.burmester import Pole
    from algsynth.model.curve import Curve


@dataclass(frozen=True, kw_only=True, repr=False)
class SidedResult(MotionResult):
    """`dyads` has those of side 0, then those of side 1."""

    parts: tuple[MotionResult, ...] = field(default=(), repr=False)
    """The result of each of `task.by_side()`."""

    @property
    def numbered(self) -> list[tuple[int | None, MotionResult]]:
        """Each part with its side, which is None if the task has no `sides`."""
        return list(zip(self.task.side_numbers, self.parts, strict=True))

    @property
    def solutions(self) -> list[MotionSolution]:
        return [part.solution for part in self.parts]

    @cached_property
    def exact_dyads(self) -> list[ExactDyad]:
        parts = self.parts
        if any(part.known_solution is None for part in parts):  # as after pickling
            with work_budget(self.budget):
                solved = zip(parts, solve_sides(self.task), strict=True)
                parts = tuple(replace(part, known_solution=own) for part, own in solved)
        return [dyad for part in parts for dyad in part.exact_dyads]

    @cached_property
    def fourbars(self) -> list["FourBar"]:
        """Each dyad of side 0 with each of side 1, unless they share a pivot."""
        from algsynth.analysis.fourbar.proved import four_bar

        task, exact = self.task, self.exact_dyads
        found = (
            four_bar(
                exact[i],
                exact[j],
                task.poses,
                indices=(i, j),
                angle_unit=task.angle_unit,
                budget=self.budget,
            )
            for i, j in combinations(range(len(exact)), 2)
            if not task.sides or self.dyads[i].side != self.dyads[j].side
        )
        return [fourbar for fourbar in found if fourbar is not None]

    @cached_property
    def notes(self) -> list[str]:
        from algsynth.kinds.motion.sides.description import describe

        return self._extra(lambda: describe(self)) or []

    def _curve(self, *, of_centres: bool) -> "Curve | None":
        """That of the poses alone, if it is all that a side's cranks are held to."""
        curves = (part._curve(of_centres=of_centres) for part in self.parts)
        return next(filter(None, curves), None)

    @cached_property
    def poles(self) -> "list[Pole]":
        return next(filter(None, (part.poles for part in self.parts)), [])
