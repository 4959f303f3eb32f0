"""The result of `solve` on a motion task. What takes time is computed on first use."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, fields
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, NotRequired, TypedDict, TypeVar

from algsynth.data.record import plain
from algsynth.errors import UNDECIDED, UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.geometry.dyad import Dyad, ExactDyad, round_dyad
from algsynth.kinds.motion.generic import enclosed_cranks
from algsynth.kinds.motion.rows import constraint_rows
from algsynth.kinds.motion.solution import ExactFamily, Solution, solve_exactly
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.zones.scope import has_zones
from algsynth.model.limits import NO_LIMITS, Limits
from algsynth.model.result import Result
from algsynth.model.roots import Family, Rejected

if TYPE_CHECKING:
    from collections.abc import Iterator

    from algsynth.analysis.fourbar.proved import FourBar
    from algsynth.analysis.mechanism import Mechanism
    from algsynth.kinds.motion.burmester import Cubic, Pole
    from algsynth.kinds.motion.exact_forms import Eliminant
    from algsynth.kinds.motion.proposals import Proposal
    from algsynth.kinds.motion.tolerance.certify import Tolerance
    from algsynth.reports.drawn import Choice, Export
    from algsynth.reports.reproduction import Call

T = TypeVar("T")
_ALWAYS = ("count", "dyads", "families", "rejected", "fourbars", "proposals", "certificate")
_IF_ANY = ("notes", "centre_point_curve", "circle_point_curve", "poles", "within")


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
    polynomial: "Eliminant | None" = None
    budget: int = field(default=DEFAULT_BUDGET, repr=False)
    tolerance: "Tolerance | None" = None
    limits: Limits = field(default=NO_LIMITS, repr=False)
    generic: bool = field(default=False, repr=False)
    """The conics meet in four distinct finite points, so there are only RR dyads to report."""
    known_solution: Solution | None = field(default=None, repr=False, compare=False)
    """`solution`, if the solver has it already."""

    @property
    def count(self) -> int | None:
        return len(self.dyads) if self.status == "certified" else None

    @cached_property
    def solution(self) -> Solution:
        """The exact objects behind this result."""
        with work_budget(self.budget):
            return self.known_solution or solve_exactly(self.task)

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
    def fourbars(self) -> list["FourBar"]:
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
        return self.has_choice or self.limits.restricts or has_zones(self.task, self.limits)

    @property
    def has_choice(self) -> bool:
        """Whether a family leaves infinitely many four-bars."""
        return self._special and any(f.type != "PP" for f in self.solution.families)

    @cached_property
    def proposals(self) -> list["Proposal"]:
        """The best few defect-free four-bars that a search finds within `limits`."""
        if self.proposes and has_zones(self.task, self.limits):
            from algsynth.kinds.motion.zones.propose import propose_within

            job = self.task, self.limits, self.digits, self.budget
            return propose_within(*job, unmoved=lambda: self._extra(self._proposed) or [])
        return self._extra(self._proposed) or [] if self.proposes else []

    @property
    def within(self) -> list[Any] | None:
        """The length and the angle by which a pose without a `within` of its own may move."""
        return self.limits.to_dict()["within"] if self.limits.within else None

    def _proposed(self) -> list["Proposal"]:
        from algsynth.kinds.motion.proposals import propose

        return propose(self.task, self.solution, self.limits, self.digits, self.budget)

    @property
    def _special(self) -> bool:
        return self.status == "certified" and not self.generic

    @cached_property
    def families(self) -> list[Family[Dyad]]:
        found = self.solution.families if self._special else []
        return [Family(f.type, f.dimension, self._samples(f)) for f in found]

    def _samples(self, family: ExactFamily) -> list[Dyad]:
        samples: list[Dyad] = []
        with work_budget(self.budget), suppress(UndecidedError):
            samples.extend(round_dyad(dyad, self.digits) for dyad in family.samples())
        return samples

    @cached_property
    def rejected(self) -> list[Rejected[Dyad]]:
        def rounded(root: ExactDyad | None) -> Dyad | None:
            return self._extra(partial(round_dyad, root)) if root else None

        found = self.solution.rejected if self._special else []
        return [Rejected(r.reason, r.dimension, rounded(r.root), type=r.type) for r in found]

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

    def _curve(self, *, of_centres: bool) -> "Cubic | None":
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
    def centre_point_curve(self) -> "Cubic | None":
        """Where a fixed pivot can be, in the ground frame."""
        return self._curve(of_centres=True)

    @cached_property
    def circle_point_curve(self) -> "Cubic | None":
        """Where a moving pivot can be, in the body frame."""
        return self._curve(of_centres=False)

    @cached_property
    def poles(self) -> "list[Pole]":
        def few_poles() -> "list[Pole]":
            from algsynth.kinds.motion import burmester
            from algsynth.kinds.motion.description import distinct_poses

            poses = distinct_poses(self.task)[0]
            return burmester.poles(poses, self.digits) if len(poses) <= 4 else []

        return self._extra(few_poles) or [] if self._special and self.solution.families else []

    @cached_property
    def certificate(self) -> Certificate | None:
        """A summary of the proof. `algsynth check` needs none of it, and proves the result anew."""
        if self.status != "certified":
            return None
        equations = self.task.equations
        if self.generic:
            return Certificate(
                method="balls", equations=equations, rank=5, complex=4 - len(self.dyads)
            )
        return Certificate(method="exact", equations=equations, rank=self.solution.system.rank)

    @property
    def exit_status(self) -> int:
        unsettled = self.tolerance is not None and self.tolerance.verdict == "undecided"
        return UNDECIDED if unsettled else super().exit_status

    def ranked_mechanisms(self) -> "Iterator[Mechanism]":
        """The proposals, and then the four-bars."""
        from algsynth.analysis.fourbar.proved import best_first

        yield from (proposal.mechanism for proposal in self.proposals)
        yield from (fourbar.mechanism for fourbar in best_first(self.fourbars))

    def export(self, choice: "Choice") -> "Export":
        from algsynth.kinds.motion.export import export

        return export(self, choice)

    def job(self) -> "Call":
        from algsynth.kinds.motion.working import job

        return job(self)

    def to_dict(self, *, fourbars: bool = True) -> dict[str, Any]:
        """With `fourbars` false, `fourbars` and `proposals` are left out and not computed."""
        data = super().to_dict()
        if self.status == "certified":
            keys = (key for key in _ALWAYS if fourbars or key not in ("fourbars", "proposals"))
            data |= {key: plain(getattr(self, key)) for key in keys}
            data |= {key: plain(value) for key in _IF_ANY if (value := getattr(self, key))}
            if fourbars and self.proposes and (limits := self.limits.without("within").to_dict()):
                data["limits"] = limits
        return data

    def to_brief_dict(self) -> dict[str, Any]:
        return self.to_dict(fourbars=False)

    def __repr__(self) -> str:
        return f"MotionResult(status={self.status!r}, dyads={self.dyads!r})"

    def __getstate__(self) -> dict[str, Any]:
        # What is cached holds closures, and can be computed again.
        return {f.name: getattr(self, f.name) for f in fields(self)} | {"known_solution": None}


def _distance(dyad: Dyad, other: tuple[tuple[float, ...], ExactDyad]) -> float:
    pairs: Iterable[tuple[float, float]] = zip(dyad.sort_key(), other[0], strict=True)
    return max(abs(a - b) / (abs(a) + abs(b) or 1) for a, b in pairs)
