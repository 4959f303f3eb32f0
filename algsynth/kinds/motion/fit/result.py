"""The result of `fit` on a motion task."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

from algsynth.analysis.fourbar import all_poor
from algsynth.analysis.transmission import poor_remark
from algsynth.data.record import plain
from algsynth.kinds.motion.fit.bounds import FittedDyad
from algsynth.kinds.motion.fit.course import Course, FittedFourBar
from algsynth.kinds.motion.fit.fourbars import best_fourbars, recommended
from algsynth.kinds.motion.fit.pencil import Pencil
from algsynth.kinds.motion.result import Family
from algsynth.kinds.motion.task import MotionTask
from algsynth.model.result import Result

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
    refined: list[tuple[int, int]] = field(default_factory=list, repr=False)
    """The pairs of `dyads` that were refined together."""

    @property
    def view(self) -> str:
        return "algsynth.kinds.motion.fit"

    @cached_property
    def _course(self) -> Course:
        return Course(self.task)

    @cached_property
    def fourbars(self) -> list[FittedFourBar]:
        """Computed on first use."""
        return best_fourbars(self._course, self.dyads, self.refined)

    @property
    def best_usable(self) -> FittedFourBar | None:
        """The most accurate four-bar that is proved free of defects."""
        return next((fourbar for fourbar in self.fourbars if fourbar.usable), None)

    @property
    def recommended(self) -> FittedFourBar | None:
        """The most accurate that is usable and not poor, unless a poor one is far more accurate."""
        index = recommended(self._course, self.fourbars)
        return None if index is None else self.fourbars[index]

    @property
    def recommendation(self) -> str:
        return " ".join(self.advice)

    @property
    def advice(self) -> list[str]:
        """`recommendation` in paragraphs."""
        chosen, accurate = self.recommended, self.best_usable
        if chosen is None or accurate is None:
            return ["No four-bar of these dyads was found to be free of defects."]
        title = "Best usable four-bar" if accurate is chosen else "Recommended four-bar"
        sentences = [all_poor(self.fourbars), _described(title, chosen)]
        if accurate is not chosen:
            sentences.append(_described("More accurate", accurate))
        elif chosen.poor:
            good = [fourbar for fourbar in self.fourbars if fourbar.usable and not fourbar.poor]
            sentences += [_described("Good, but far less accurate", other) for other in good[:1]]
        return list(filter(None, sentences))

    @property
    def refinement(self) -> str | None:
        """Says which dyads were refined together, if any were."""
        pairs = " and ".join(f"{first + 1}+{second + 1}" for first, second in self.refined)
        if not pairs:
            return None
        return f"Dyads {pairs} were refined as whole four-bars, for the least error of the body."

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
        return super().to_dict() | {
            "fourbars": plain(self.fourbars),
            "recommended": recommended(self._course, self.fourbars),
        }

    def __getstate__(self) -> dict[str, Any]:
        return {entry.name: getattr(self, entry.name) for entry in fields(self)}

    def __repr__(self) -> str:
        return f"MotionFit(method={self.method!r}, dyads={self.dyads!r})"


def _described(title: str, fourbar: FittedFourBar) -> str:
    drive, unit = fourbar.usable[0], fourbar.angle_unit
    low, high = drive.transmission_angle or (0, 0)
    angles = f"Its transmission angle is {low:.3g} to {high:.3g} {unit}."
    return (
        f"{title}: dyads {fourbar.dyads[0] + 1}+{fourbar.dyads[1] + 1}, driven by"
        f" {drive.dyad + 1}. It misses the poses by up to {fourbar.position_error:.3g} in position"
        f" and {fourbar.angle_error:.3g} {unit} in angle. "
    ) + (poor_remark(drive.transmission_angle, unit) or angles)
