"""Chooses the four-bar that `--export` writes, and places it at the first pose."""

from algsynth.analysis.fourbar import DyadDrive, FourBar
from algsynth.analysis.transmission import per_radian, poor_remark
from algsynth.errors import InputError
from algsynth.geometry.dyad import round_dyad
from algsynth.kinds.motion.result import MotionResult
from algsynth.reports.drawn import Choice, Drawn, Export, RockerRange, place


def export(result: MotionResult, choice: Choice) -> Export:
    name, fourbar, drive = _chosen(result, choice)
    order = 1 if drive.dyad == fourbar.dyads[0] else -1
    dyads = [round_dyad(dyad) for dyad in fourbar.exact_dyads[::order]]
    drawn = Drawn(
        *place(dyads, result.task.poses[0]),
        title=result.task.title or "four-bar",
        turn=-1 if drive.input_range and drive.input_range[1] < drive.input_range[0] else 1,
        rocker_range=_rocker_range(drive, result.task.angle_unit),
    )
    defect = f"has the defect {drive.defect}" if drive.defect else "has no defect"
    remark = poor_remark(drive.transmission_angle, fourbar.angle_unit)
    return Export(drawn, name, f"Driven by dyad {drive.dyad + 1}, it {defect}. {remark}".rstrip())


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
        listed = number if proposed else 0
        flaws = unfit, drive.defect is not None, bool(drive.poor)
        return *flaws, listed, -fourbar.worst_transmission(drive)

    number, fourbar, drive = min(candidates, key=rank)
    return f"{noun} {number}", fourbar, drive


def _rocker_range(drive: DyadDrive, angle_unit: str) -> RockerRange | None:
    lower, upper = drive.input_limits or (None, None)
    if not drive.inputs or lower is None or upper is None:
        return None
    needed = drive.inputs if drive.defect is None else drive.inputs[:1]
    low, high, least, greatest = (
        (angle - drive.inputs[0]) / per_radian(angle_unit)
        for angle in (lower, upper, min(needed), max(needed))
    )
    return RockerRange((low, high), (least, greatest))
