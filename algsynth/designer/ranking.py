"""The four-bars of any result that the designer shows, best first and named as in its summary."""

from contextlib import suppress
from typing import NamedTuple

from algsynth.aliases import Json
from algsynth.analysis.fourbar.proved import DyadDrive, FourBar
from algsynth.analysis.mechanism import Mechanism
from algsynth.errors import UndecidedError
from algsynth.exact.rounding import printed
from algsynth.kinds.motion.fit.result import MotionFit
from algsynth.kinds.motion.result import MotionResult
from algsynth.kinds.path.fit.exact import FittedLinkage
from algsynth.kinds.path.fit.result import PathFit
from algsynth.kinds.path.result import PathResult
from algsynth.model.limits import Limits
from algsynth.model.result import Result
from algsynth.reports.figures.canvas import COLOURS
from algsynth.reports.fourbars import class_of, pair, verdict_of
from algsynth.reports.writers.terminal import plain

MOST_LISTED = 12


class Ranked(NamedTuple):
    name: str
    fourbar: FourBar
    drive: DyadDrive
    driver: str
    error: float | None = None
    """A fit's."""
    beyond_limits: bool = False
    met: list[int] | None = None
    """The task's index of each of the four-bar's poses, where it has only some."""

    @property
    def mechanism(self) -> Mechanism:
        return self.fourbar.driven_by(self.drive.dyad)

    @property
    def colours(self) -> list[str]:
        return [COLOURS[index % len(COLOURS)] for index in self.fourbar.dyads]

    def card(self, noun: str) -> Json:
        fourbar, drive = self.fourbar, self.drive
        facts = [f"driven by {self.driver}"]
        if not drive.defect:
            worst = printed(fourbar.worst_transmission(drive), 3)
            facts.append(f"worst transmission {worst} {fourbar.angle_unit}")
        if self.error is not None:
            facts.append(f"error {printed(self.error, 3)}")
        return {
            "name": self.name,
            "class": class_of(fourbar),
            "verdict": plain(verdict_of(drive)).replace("pose", noun),
            "grade": "defect" if drive.defect else "poor" if drive.poor else "usable",
            "facts": facts + ["misses the limits"] * self.beyond_limits,
            "colours": self.colours,
        }


def ranked(result: Result) -> list[Ranked]:
    if result.status == "undecided":
        return []
    if isinstance(result, MotionResult):
        found = [
            Ranked(f"Proposal {number}", p.fourbar, p.fourbar.drives[0], "its dyad 1")
            for number, p in enumerate(result.proposals, 1)
        ]
        found += [
            _paired(f)._replace(beyond_limits=_misses(f, result.limits))
            for f in sorted(result.fourbars, key=FourBar.rank)[:MOST_LISTED]
        ]
    elif isinstance(result, MotionFit):
        found = [
            _paired(f)._replace(
                error=f.position_error, beyond_limits=f.within_limits == [], met=f.checked_poses
            )
            for f in result.ranked_fourbars()
        ]
    else:
        assert isinstance(result, PathResult | PathFit)
        found = [
            Ranked(
                f"Linkage {number}",
                linkage.fourbar,
                next(drive for drive in linkage.fourbar.drives if drive.joint == linkage.driver),
                linkage.driver,
                linkage.error if isinstance(linkage, FittedLinkage) else None,
                linkage.within_limits is False,
            )
            for number, linkage in enumerate(result.shown[:MOST_LISTED], 1)
        ]
    return found[:MOST_LISTED]


def _misses(fourbar: FourBar, limits: Limits) -> bool:
    """It is usable, but by no driver within the limits."""
    with suppress(UndecidedError):
        if limits.restricts and fourbar.usable:
            return not any(limits.admits(limits.qualities(fourbar, d)) for d in fourbar.usable)
    return False


def _paired(fourbar: FourBar) -> Ranked:
    return Ranked(
        f"Dyads {pair(fourbar)}", fourbar, fourbar.drive, f"dyad {fourbar.drive.dyad + 1}"
    )
