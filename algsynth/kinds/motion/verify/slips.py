"""The common mistakes in stating a dyad, each with the claim or the task put right."""

from collections.abc import Iterator
from dataclasses import replace

from flint import fmpq

from algsynth.data.angles import ANGLE_UNITS, radians
from algsynth.exact.estimates import rough
from algsynth.exact.functions import cos_sin
from algsynth.exact.real import Real
from algsynth.geometry.pose import Pose
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.verify.claims import DyadClaim
from algsynth.verification.result import Slip

POSES_TRIED = 7
# By what the normal must be multiplied to put a line right.
_LINE_SLIPS = (
    (fmpq(-1), "has the wrong sign"),
    (fmpq(2), "is twice too large"),
    (fmpq(1, 2), "is half what it should be"),
)
_PART_NAMES = {"fixed": "the fixed pivot", "moving": "the moving pivot", "line": "the line"}


def claim_slips(claim: DyadClaim, poses: int) -> Iterator[tuple[Slip, DyadClaim]]:
    if claim.type == "PP":
        return
    swapped = replace(claim, type=claim.type[::-1], fixed=claim.moving, moving=claim.fixed)
    yield Slip("swapped", "fixed and moving are swapped"), swapped
    for name in _PART_NAMES:
        if name in claim.parts:
            yield from _frame_slips(claim, name, poses)
    if claim.type == "RP":
        both = replace(claim, other_frame=claim.other_frame ^ {"fixed", "line"})
        yield Slip("frame", "the body and ground frames are exchanged, at pose 1"), both
    for axis, name in enumerate("xy"):
        yield (
            Slip("mirrored", f"it is a mirror image: every {name} has the wrong sign"),
            _mirrored(claim, axis),
        )
    if claim.line:
        yield from _line_slips(claim)
    for factor, what in ((fmpq(1, 2), "the diameter"), (fmpq(2), "half the radius")):
        if claim.length:
            halved = replace(claim, length=(claim.length[0].times(factor),))
            yield Slip("length", f"its length is {what} of its circle"), halved


def _frame_slips(claim: DyadClaim, name: str, poses: int) -> Iterator[tuple[Slip, DyadClaim]]:
    own, other = ("body", "ground") if claim.on_body(name) else ("ground", "body")
    part = _PART_NAMES[name]
    if name in claim.other_frame:
        text = f"{part} is in {own} coordinates, not {other} coordinates"
        yield Slip("frame", text), replace(claim, other_frame=claim.other_frame - {name})
    for pose in range(min(poses, POSES_TRIED)):
        text = f"{part} is in {other} coordinates at pose {pose + 1}"
        yield Slip("frame", text), replace(claim, other_frame=claim.other_frame | {name}, pose=pose)


def _mirrored(claim: DyadClaim, axis: int) -> DyadClaim:
    fixed, moving, line = (
        tuple(number.times(-1) if k == axis else number for k, number in enumerate(part))
        for part in (claim.fixed, claim.moving, claim.line)
    )
    x, y = claim.line_origin
    origin = (x, -y) if axis else (-x, y)
    return replace(claim, fixed=fixed, moving=moving, line=line, line_origin=origin)


def _line_slips(claim: DyadClaim) -> Iterator[tuple[Slip, DyadClaim]]:
    a, b, c = claim.line
    for factor, cause in _LINE_SLIPS:
        line = (a.times(factor), b.times(factor), c)
        meant = ", ".join(f"{rough(number.value):.{max(number.digits, 3)}g}" for number in line)
        text = f"the constant of its line {cause}; about [{meant}] is meant"
        yield Slip("line_constant", text), replace(claim, line=line)


def task_slips(task: MotionTask) -> Iterator[tuple[Slip, MotionTask]]:
    """The tasks that a solver may have solved in place of this one."""
    if all("angle" in pose.typed for pose in task.poses):
        unit = "rad" if task.angle_unit == "deg" else "deg"
        taken, true = ANGLE_UNITS[unit], ANGLE_UNITS[task.angle_unit]
        text = f"the task's angles are taken for {taken}; they are {true}"
        poses = tuple(_turned(pose, unit) for pose in task.poses)
        yield Slip("angle_unit", text), replace(task, poses=poses, angle_unit=unit)
    clockwise = tuple(replace(pose, sin=-pose.sin) for pose in task.poses)
    yield (
        Slip("clockwise", "the task's angles are taken as clockwise"),
        replace(task, poses=clockwise),
    )
    for index, constraint in enumerate(task.constraints[:POSES_TRIED]):
        for factor, _ in _LINE_SLIPS if constraint.type.endswith("_on_line") else ():
            a, b, c = constraint.values
            constraints = list(task.constraints)
            constraints[index] = replace(constraint, values=(a, b, c * Real(factor)))
            text = (
                f"the constant of constraint {index + 1} is taken as"
                f" {rough(c * Real(factor)):.6g}; it is {rough(c):.6g}"
            )
            yield Slip("constraint_constant", text), replace(task, constraints=tuple(constraints))


def _turned(pose: Pose, unit: str) -> Pose:
    cos, sin = cos_sin(radians(pose.typed["angle"], unit))
    return replace(pose, cos=cos, sin=sin)
