"""The result of `fit` on a motion task."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from algsynth.model.motion import MotionTask
from algsynth.model.result import Result, plain
from algsynth.synthesis.motion.fitting.bounds import FittedDyad
from algsynth.synthesis.motion.fitting.fourbars import FittedFourBar, Pairing
from algsynth.synthesis.motion.fitting.pencil import Pencil
from algsynth.synthesis.motion.result import Family

METHODS = {
    "minimax": "minimising the largest distance",
    "pencil": "Ge et al.'s pencil of G-manifolds",
    "gamma": "Luu and Hayes's inverse condition number",
}


@dataclass(frozen=True, kw_only=True, repr=False)
class MotionFit(Result):
    task: MotionTask
    method: str
    dyads: list[FittedDyad]
    families: list[Family]
    notes: list[str]
    exact_poses: list[int] | None = None
    time_steps: list[float | None] | None = None
    """For each pose with rates, the time over which `rate_error` is measured."""
    pencil: Pencil | None = None
    search_radius: float | None = None

    @property
    def view(self) -> str:
        return "motion_fit"

    @cached_property
    def fourbars(self) -> list[FittedFourBar]:
        """Computed on first use."""
        return Pairing(self.task, self.dyads).fourbars()

    @property
    def best_usable(self) -> FittedFourBar | None:
        """The most accurate four-bar that is proved free of defects."""
        return next((fourbar for fourbar in self.fourbars if fourbar.usable), None)

    @property
    def recommendation(self) -> str:
        best = self.best_usable
        if best is None:
            return "No four-bar of these dyads was found to be free of defects."
        return (
            f"Best usable four-bar: dyads {best.dyads[0] + 1}+{best.dyads[1] + 1}, driven by"
            f" {best.usable[0].dyad + 1}. It misses the poses by up to {best.position_error:.3g}"
            f" in position and {best.angle_error:.3g} {best.angle_unit} in angle."
        )

    @property
    def coverage(self) -> str | None:
        """Says so if the verdicts rest on only some of the poses."""
        fewest = min((len(fourbar.checked_poses) for fourbar in self.fourbars), default=None)
        if fewest in (None, len(self.task.poses)):
            return None
        return (
            f"The errors cover all {len(self.task.poses)} poses. Each verdict is proved at"
            f" {fewest} or more that outline the motion."
        )

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"fourbars": plain(self.fourbars)}

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def __repr__(self) -> str:
        return f"MotionFit(method={self.method!r}, dyads={self.dyads!r})"
