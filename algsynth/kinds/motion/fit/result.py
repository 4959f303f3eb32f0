"""The result of `fit` on a motion task."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import TYPE_CHECKING

from algsynth.aliases import Json
from algsynth.data.record import plain
from algsynth.geometry.dyad import Dyad
from algsynth.kinds.motion.fit.bounds import FittedDyad
from algsynth.kinds.motion.fit.fourbars import best_fourbars, recommended
from algsynth.kinds.motion.fit.pencil import Pencil
from algsynth.kinds.motion.fit.problem import FittedFourBar, MotionProblem
from algsynth.kinds.motion.task import MotionTask
from algsynth.model.result import Result
from algsynth.model.roots import Family

if TYPE_CHECKING:
    from collections.abc import Iterator

    from algsynth.analysis.mechanism import Mechanism
    from algsynth.reports.reproduction import Call


@dataclass(frozen=True, kw_only=True, repr=False)
class MotionFit(Result):
    """The `dyads` and `fourbars` that come closest to a motion. Build the `recommended` one."""

    task: MotionTask
    method: str
    dyads: list[FittedDyad]
    families: list[Family[Dyad]]
    notes: list[str]
    exact_poses: list[int] | None = None
    time_steps: list[float | None] | None = None
    """For each pose with rates, the time over which `rate_error` is measured."""
    pencil: Pencil | None = None
    search_radius: float | None = None
    refined: list[tuple[int, int]] = field(default_factory=list, repr=False)
    """The pairs of `dyads` that were refined together."""

    @cached_property
    def _problem(self) -> MotionProblem:
        return MotionProblem(self.task)

    @cached_property
    def fourbars(self) -> list[FittedFourBar]:
        """Computed on first use."""
        return best_fourbars(self._problem, self.dyads, self.refined)

    @property
    def best_usable(self) -> FittedFourBar | None:
        """The most accurate four-bar that is proved free of defects, within any limits."""
        return next((fourbar for fourbar in self.fourbars if fourbar.serves), None)

    @property
    def recommended(self) -> FittedFourBar | None:
        """The most accurate that is usable and not poor, unless a poor one is far more accurate."""
        index = recommended(self._problem, self.fourbars)
        return None if index is None else self.fourbars[index]

    @property
    def recommendation(self) -> str:
        from algsynth.kinds.motion.fit.summary import advice

        return " ".join(advice(self))

    def ranked_fourbars(self) -> list[FittedFourBar]:
        """The recommended one, and then the usable before the others, by their errors."""
        best = self.recommended
        return sorted(self.fourbars, key=lambda f: (f is not best, not f.serves, not f.usable))

    def ranked_mechanisms(self) -> "Iterator[Mechanism]":
        return (fourbar.mechanism for fourbar in self.ranked_fourbars())

    def job(self) -> "Call":
        options = {
            "method": self.method,
            "exact_poses": self.exact_poses,
            "characteristic_length": self.pencil and self.pencil.characteristic_length,
            "search_radius": self.search_radius,
        }
        return "fit", {name: value for name, value in options.items() if value is not None}

    def to_dict(self) -> Json:
        return super().to_dict() | {
            "fourbars": plain(self.fourbars),
            "recommended": recommended(self._problem, self.fourbars),
        }

    def __getstate__(self) -> dict[str, object]:
        return {entry.name: getattr(self, entry.name) for entry in fields(self)}

    def __repr__(self) -> str:
        return f"MotionFit(method={self.method!r}, dyads={self.dyads!r})"
