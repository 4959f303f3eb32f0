"""The result of `solve` on a motion task. What takes time is computed on first use."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, fields
from functools import cached_property, partial
from typing import TYPE_CHECKING, NotRequired, TypedDict, TypeVar

from algsynth.aliases import Json
from algsynth.data.record import plain
from algsynth.errors import UNDECIDED, UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.geometry.dyad import Dyad, ExactDyad, round_dyad
from algsynth.kinds.motion.generic import enclosed_cranks
from algsynth.kinds.motion.rows import constraint_rows
from algsynth.kinds.motion.task import MotionTask
from algsynth.model.limits import NO_LIMITS, Limits
from algsynth.model.result import Result
from algsynth.model.roots import Family, Rejected

if TYPE_CHECKING:
    from algsynth.analysis.fourbar.proved import FourBar
    from algsynth.analysis.mechanism import Mechanism
    from algsynth.kinds.motion.burmester import Pole
    from algsynth.kinds.motion.exact_forms import Eliminant
    from algsynth.kinds.motion.proposals import Proposal
    from algsynth.kinds.motion.solution import ExactFamily, MotionSolution
    from algsynth.kinds.motion.tolerance.certify import Tolerance
    from algsynth.model.curve import Curve
    from algsynth.reports.drawn import Choice, Export
    from algsynth.reports.reproduction import Call

T = TypeVar("T")


class Certificate(TypedDict):
    method: str
    equations: int
    rank: int
    complex: NotRequired[int]


@dataclass(frozen=True, kw_only=True, repr=False)
class MotionResult(Result):
    """The `dyads` of a motion task. Its `fourbars` and `proposals` are computed on first use."""

    task: MotionTask
    dyads: list[Dyad] = field(default_factory=list, repr=False)
    digits: int | None = None
    polynomial: Eliminant | None = None
    budget: int = field(default=DEFAULT_BUDGET, repr=False)
    tolerance: Tolerance | None = None
    limits: Limits = field(default=NO_LIMITS, repr=False)
    generic: bool = field(default=False, repr=False)
    """The conics meet in four distinct finite points, so there are only RR dyads to report."""
    known_solution: MotionSolution | None = field(default=None, repr=False, compare=False)
    """`solution`, if the solver has it already."""

    @property
    def count(self) -> int | None:
        return len(self.dyads) if self.status == "certified" else None

    @cached_property
    def solution(self) -> MotionSolution:
        """The exact objects behind this result."""
        from algsynth.kinds.motion.solution import solve_exactly

        with work_budget(self.budget):
            return self.known_solution or solve_exactly(self.task)

    @property
    def solutions(self) -> list[MotionSolution]:
        """One for each of `task.by_side()`."""
        return [self.solution]

    @cached_property
    def exact_dyads(self) -> list[ExactDyad]:
        """`dyads` as exact numbers, in the same order."""
        if not self.dyads:
            return []
        with work_budget(self.budget):
            exact = [(round_dyad(dyad).sort_key(), dyad) for dyad in self.solution.dyads]
        if not self.generic:
            return [dyad for _, dyad in sorted(exact, key=lambda pair: pair[0])]
        # The quick proof's floats can differ from these in the last place, so match by distance.
        return [min(exact, key=partial(_distance, dyad))[1] for dyad in self.dyads]

    @cached_property
    def fourbars(self) -> list[FourBar]:
        """Each pair of `dyads` that is a mechanism, with a verdict for either driver."""
        from algsynth.analysis.fourbar.proved import (
            pair_dyads,
            pair_enclosed_cranks,
            undecided_pairs,
        )

        if len(self.dyads) < 2:
            return []
        task = self.task
        if self.generic and not any(pose.velocity for pose in task.poses):
            cranks = enclosed_cranks(task)
            found = pair_enclosed_cranks(cranks, task.poses, task.angle_unit, self._exact_pair)
            if found:
                return found
        try:
            exact = self.exact_dyads
        except UndecidedError as error:
            return undecided_pairs([dyad.type for dyad in self.dyads], str(error))
        return pair_dyads(exact, task.poses, angle_unit=task.angle_unit, budget=self.budget)

    def _exact_pair(self, first: int, second: int) -> tuple[ExactDyad, ...]:
        return self.exact_dyads[first], self.exact_dyads[second]

    @property
    def proposes(self) -> bool:
        """Whether there is a choice to make: from a family, or by limits or zones."""
        if self.status != "certified" or not self.limits.proposals:
            return False
        return self.has_choice or self.limits.restricts or self.has_zones

    @property
    def has_choice(self) -> bool:
        """Whether a family leaves infinitely many four-bars: each side has something to pair."""
        solutions = self.solutions if self._special else []
        filled = all(solution.dyads or solution.families for solution in solutions)
        return filled and any(solution.free_choices for solution in solutions)

    @property
    def has_zones(self) -> bool:
        """Whether any pose may move."""
        return self.limits.within is not None or any(pose.within for pose in self.task.poses)

    @cached_property
    def proposals(self) -> list[Proposal]:
        """The best few defect-free four-bars that a search finds within `limits`."""
        if not self.proposes:
            return []
        if not self.has_zones:
            return self._at_given_poses()
        from algsynth.kinds.motion.zones.propose import propose_within

        return propose_within(
            self.task, self.limits, self.digits, self.budget, self._at_given_poses
        )

    def _at_given_poses(self) -> list[Proposal]:
        from algsynth.kinds.motion.search import propose

        def search() -> list[Proposal]:
            return propose(self.task, self.solutions, self.limits, self.digits, self.budget)

        return self._extra(search) or []

    @property
    def within(self) -> list[int | float | str] | None:
        """The length and the angle by which a pose without a `within` of its own may move."""
        return self.limits.to_dict()["within"] if self.limits.within else None

    @property
    def _special(self) -> bool:
        return self.status == "certified" and not self.generic

    @property
    def _sides(self) -> Iterable[tuple[int | None, MotionSolution]]:
        """Each side with its solution, unless that is known to hold only dyads."""
        return zip(self.task.side_numbers, self.solutions, strict=True) if self._special else ()

    @cached_property
    def families(self) -> list[Family[Dyad]]:
        return [
            Family(family.type, family.dimension, self._samples(family, side), side=side)
            for side, solution in self._sides
            for family in solution.families
        ]

    def _samples(self, family: ExactFamily, side: int | None) -> list[Dyad]:
        samples: list[Dyad] = []
        with work_budget(self.budget), suppress(UndecidedError):
            samples.extend(self.task.round_dyad(d, side, self.digits) for d in family.samples())
        return samples

    @cached_property
    def rejected(self) -> list[Rejected[Dyad]]:
        def rounded(root: ExactDyad | None) -> Dyad | None:
            return self._extra(partial(round_dyad, root)) if root else None

        return [
            Rejected(false.reason, false.dimension, rounded(false.root), type=false.type, side=side)
            for side, solution in self._sides
            for false in solution.rejected
        ]

    def _extra(self, compute: Callable[[], T]) -> T | None:
        """A detail on which the count does not rest; None if it is past the budget."""
        with work_budget(self.budget), suppress(UndecidedError):
            return compute()
        return None

    @cached_property
    def notes(self) -> list[str]:
        """What the motion is and what to do next, in plain words."""
        if not self._special and self.count != 0:
            return []
        from algsynth.kinds.motion.description import NO_REAL_DYAD, describe

        if not self._special:
            return [NO_REAL_DYAD]
        return self._extra(lambda: describe(self.task, self.solution)) or []

    def _curve(self, *, of_centres: bool) -> Curve | None:
        placed = self.task.constraints or self.task.rotations
        if not self._special or placed or self.solution.system.rank != 4:
            return None
        if all(family.type != "RR" for family in self.solution.families):
            return None
        from algsynth.kernels.burmester import centre_point_cubic, circle_point_cubic
        from algsynth.kinds.motion import burmester

        kernel = centre_point_cubic if of_centres else circle_point_cubic
        return self._extra(
            lambda: burmester.cubic(constraint_rows(self.solution.essential), kernel, self.digits)
        )

    @cached_property
    def centre_point_curve(self) -> Curve | None:
        """Where a fixed pivot can be, in the ground frame."""
        return self._curve(of_centres=True)

    @cached_property
    def circle_point_curve(self) -> Curve | None:
        """Where a moving pivot can be, in the body frame."""
        return self._curve(of_centres=False)

    @cached_property
    def poles(self) -> list[Pole]:
        if not self._special or not self.solution.families:
            return []
        from algsynth.kinds.motion import burmester

        return self._extra(lambda: burmester.poles(self.task, self.digits)) or []

    @cached_property
    def certificate(self) -> Certificate | None:
        """A summary of the proof. `algsynth check` needs none of it, and proves the result anew.

        With two sides, `equations` and `rank` are the sums of theirs.
        """
        if self.status != "certified":
            return None
        if self.generic:
            return Certificate(method="balls", equations=5, rank=5, complex=4 - len(self.dyads))
        equations = sum(solution.task.equations for solution in self.solutions)
        rank = sum(solution.system.rank for solution in self.solutions)
        return Certificate(method="exact", equations=equations, rank=rank)

    @property
    def exit_status(self) -> int:
        unsettled = self.tolerance is not None and self.tolerance.verdict == "undecided"
        return UNDECIDED if unsettled else super().exit_status

    def ranked_mechanisms(self) -> Iterator[Mechanism]:
        """The proposals, and then the four-bars."""
        from algsynth.analysis.fourbar.proved import best_first

        yield from (proposal.mechanism for proposal in self.proposals)
        yield from (fourbar.mechanism for fourbar in best_first(self.fourbars))

    def export(self, choice: Choice) -> Export:
        from algsynth.kinds.motion.export import export

        return export(self, choice)

    def job(self) -> Call:
        from algsynth.kinds.motion.working import job

        return job(self)

    def to_dict(self, *, fourbars: bool = True) -> Json:
        """With `fourbars` false, `fourbars` and `proposals` are left out and not computed."""
        data = super().to_dict()
        if self.status != "certified":
            return data
        found: dict[str, object] = {
            "count": self.count,
            "dyads": self.dyads,
            "families": self.families,
            "rejected": self.rejected,
        }
        if fourbars:
            found |= {"fourbars": self.fourbars, "proposals": self.proposals}
        found["certificate"] = self.certificate
        if_any = {
            "notes": self.notes,
            "centre_point_curve": self.centre_point_curve,
            "circle_point_curve": self.circle_point_curve,
            "poles": self.poles,
            "within": self.within,
            "limits": fourbars and self.proposes and self.limits.without("within").to_dict(),
        }
        found |= {key: value for key, value in if_any.items() if value}
        return data | {key: plain(value) for key, value in found.items()}

    def to_brief_dict(self) -> Json:
        return self.to_dict(fourbars=False)

    def __repr__(self) -> str:
        return f"MotionResult(status={self.status!r}, dyads={self.dyads!r})"

    def __getstate__(self) -> dict[str, object]:
        # What is cached holds closures, and can be computed again.
        return {f.name: getattr(self, f.name) for f in fields(self)} | {"known_solution": None}


def _distance(dyad: Dyad, other: tuple[tuple[float, ...], ExactDyad]) -> float:
    pairs: Iterable[tuple[float, float]] = zip(dyad.sort_key(), other[0], strict=True)
    return max(abs(a - b) / (abs(a) + abs(b) or 1) for a, b in pairs)
