"""Chooses the four-bar that `--export` writes."""

from algsynth.analysis.fourbar.proved import DyadDrive, FourBar
from algsynth.errors import InputError
from algsynth.kinds.motion.result import MotionResult
from algsynth.reports.drawn import Choice, Export, verdict


def export(result: MotionResult, choice: Choice) -> Export:
    name, fourbar, drive = _chosen(result, choice)
    said = verdict(drive, f"by dyad {drive.dyad + 1}", fourbar.angle_unit)
    return Export(fourbar.driven_by(drive.dyad), name, said)


def _chosen(result: MotionResult, choice: Choice) -> tuple[str, FourBar, DyadDrive]:
    """The name, four-bar and drive."""
    proposed = [proposal.fourbar for proposal in result.proposals]
    noun, fourbars = ("proposal", proposed) if proposed else ("four-bar", result.fourbars)
    if not fourbars:
        raise InputError("--export: the task has no four-bar to write")
    if choice.number is not None and not 1 <= choice.number <= len(fourbars):
        raise InputError(f"--fourbar: choose a number from 1 to {len(fourbars)}")
    candidates = [
        (number, fourbar, drive)
        for number, fourbar in enumerate(fourbars, 1)
        for drive in fourbar.drives
        if choice.number in (None, number) and choice.driver in (None, drive.dyad + 1)
    ]
    if not candidates:
        raise InputError(f"--driver: dyad {choice.driver} is not part of the {noun}")

    def rank(candidate: tuple[int, FourBar, DyadDrive]) -> tuple[float, ...]:
        number, fourbar, drive = candidate
        types = [dyad.type for dyad in fourbar.exact_dyads]
        unfit = choice.cranked and ("RP" in types or types[fourbar.dyads.index(drive.dyad)] != "RR")
        flaws = unfit, drive.defect is not None
        if proposed:  # Only its first dyad is sure to drive it within the limits.
            return *flaws, drive.dyad, number
        return *flaws, bool(drive.poor), -fourbar.worst_transmission(drive)

    number, fourbar, drive = min(candidates, key=rank)
    return f"{noun} {number}", fourbar, drive
