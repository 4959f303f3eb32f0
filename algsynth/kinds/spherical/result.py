"""The result of `solve` on a spherical task. What takes time is computed on first use."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING

from algsynth.aliases import Json
from algsynth.analysis.drive import UNDECIDED
from algsynth.analysis.spherical import CrankAxes, SphericalFourBar, spherical_four_bar
from algsynth.errors import UndecidedError
from algsynth.exact.context import work_budget
from algsynth.exact.real import ZERO
from algsynth.geometry.space import transposed
from algsynth.geometry.spatial.cones import cone
from algsynth.geometry.spatial.dyad import ExactSpatialDyad
from algsynth.kinds.spherical.special import Respellings
from algsynth.kinds.spherical.task import SphericalTask
from algsynth.model.curve import Curve
from algsynth.model.limits import NO_LIMITS, Limits
from algsynth.model.spatial.result import DyadResult

if TYPE_CHECKING:
    from algsynth.kinds.spherical.proposals import SphericalProposal
    from algsynth.reports.reproduction import Call

_SHARE_OF_BUDGET = 5
POWERS = [(i, j, 3 - i - j) for i in range(3, -1, -1) for j in range(3 - i, -1, -1)]


@dataclass(frozen=True, kw_only=True, repr=False)
class SphericalResult(DyadResult):
    """The dyads of a spherical task, and the four-bars that they make.

    >>> from algsynth import examples, solve
    >>> result = solve(examples.load("spherical-five"))
    >>> result.count, len(result.fourbars)
    (4, 6)
    """

    task: SphericalTask
    limits: Limits = field(default=NO_LIMITS, repr=False)

    def four_bar(
        self, first: ExactSpatialDyad, second: ExactSpatialDyad, indices: tuple[int, int]
    ) -> SphericalFourBar | None:
        assert self.solution is not None
        poses, copies = self.task.poses, self.solution.equations.copies
        one, other = (
            CrankAxes(d.fixed, [p.to_ground(d.moving) for p in poses]) for d in (first, second)
        )
        with work_budget(max(1, self.budget // _SHARE_OF_BUDGET**2)):
            return spherical_four_bar(one, other, copies, indices, self.task.angle_unit)

    @cached_property
    def fourbars(self) -> list[SphericalFourBar]:
        """Each pair of `dyads`, with a verdict for either driver."""
        pairs = combinations(range(len(self.dyads)), 2)
        found = (self.listed_four_bar(i, j, (i, j)) for i, j in pairs)
        return [fourbar for fourbar in found if fourbar]

    def listed_four_bar(self, i: int, j: int, indices: tuple[int, int]) -> SphericalFourBar | None:
        """That of two of `dyads`, which `indices` name in it."""
        fourbar = self.four_bar(self.exact_dyads[i], self.exact_dyads[j], indices)
        for respelt in (Respellings.mirrored, Respellings.algebraic) if self.count else ():
            if fourbar and UNDECIDED in (fourbar.grashof, *(d.defect for d in fourbar.drives)):
                with work_budget(max(1, self.budget // _SHARE_OF_BUDGET)), suppress(UndecidedError):
                    for first, second in respelt(self._respellings, i, j):
                        fourbar = self.four_bar(first, second, indices)
        return fourbar

    @cached_property
    def _respellings(self) -> Respellings:
        assert self.solution is not None
        return Respellings(self.solution, self.exact_dyads)

    @property
    def proposes(self) -> bool:
        """Whether there is a choice to make: from a family, or by the user's limits."""
        return bool(
            self.solution and self.limits.proposals and (self.families or self.limits.restricts)
        )

    @cached_property
    def proposals(self) -> "list[SphericalProposal]":
        """The best few defect-free four-bars that a search finds within `limits`."""
        if not self.proposes:
            return []
        from algsynth.kinds.spherical.proposals import propose

        with work_budget(self.budget), suppress(UndecidedError):
            return propose(self)
        return []

    def _cone(self, *, fixed: bool) -> Curve | None:
        if self.solution is None or len(self.solution.equations.used) != 3:
            return None
        forms = self.solution.equations.essential
        terms = cone([transposed(form) for form in forms] if fixed else forms).terms(3)
        with work_budget(self.budget), suppress(UndecidedError):
            return Curve.of({p: terms.get(p, ZERO) for p in POWERS}, "xyz", self.digits)
        return None

    @cached_property
    def fixed_cone(self) -> Curve | None:
        """For four orientations: the cone of the fixed axes, in the ground's frame."""
        return self._cone(fixed=True)

    @cached_property
    def moving_cone(self) -> Curve | None:
        """Likewise that of the moving axes, in the body's frame."""
        return self._cone(fixed=False)

    def _details(self) -> dict[str, object]:
        return {
            "fourbars": self.fourbars,
            "proposals": self.proposals,
            "fixed_cone": self.fixed_cone,
            "moving_cone": self.moving_cone,
        }

    def job(self) -> "Call":
        return "solve", {"digits": self.digits, **self.limits.to_dict()}

    def to_dict(self) -> Json:
        limits = self.limits.to_dict()
        return super().to_dict() | ({"limits": limits} if limits else {})
