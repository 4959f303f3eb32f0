"""The common mistakes in stating a dyad, each with the claim or the task put right."""

from collections.abc import Iterator
from dataclasses import replace

from flint import fmpq

from algsynth.data.angles import radians
from algsynth.exact.estimates import rough
from algsynth.exact.functions import cos_sin
from algsynth.exact.real import Real
from algsynth.geometry.pose import Pose
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.verify.claims import DyadClaim
from algsynth.verification.claims import Numbers
from algsynth.verification.result import Slip
from algsynth.verification.slips import other_unit, unit_slip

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
    pivots = {"fixed": claim.part("moving"), "moving": claim.part("fixed")}
    swapped = replace(claim.with_parts(pivots), type=claim.type[::-1])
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
    if claim.part("line"):
        yield from _line_slips(claim)
    for factor, what in ((fmpq(1, 2), "the diameter"), (fmpq(2), "half the radius")):
        if claim.part("length"):
            halved = claim.with_parts({"length": (claim.part("length")[0].times(factor),)})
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
    def flipped(name: str, part: Numbers) -> Numbers:
        if name == "length":
            return part
        return tuple(number.times(-1) if k == axis else number for k, number in enumerate(part))

    x, y = claim.line_origin
    origin = (x, -y) if axis else (-x, y)
    return replace(claim.mapped(flipped), line_origin=origin)


def _line_slips(claim: DyadClaim) -> Iterator[tuple[Slip, DyadClaim]]:
    a, b, c = claim.part("line")
    for factor, cause in _LINE_SLIPS:
        line = (a.times(factor), b.times(factor), c)
        meant = ", ".join(f"{rough(number.value):.{max(number.digits, 3)}g}" for number in line)
        text = f"the constant of its line {cause}; about [{meant}] is meant"
        yield Slip("line_constant", text), claim.with_parts({"line": line})


def task_slips(task: MotionTask) -> Iterator[tuple[Slip, MotionTask]]:
    """The tasks that a solver may have solved in place of this one."""
    if all("angle" in pose.typed for pose in task.poses):
        unit = other_unit(task.angle_unit)
        poses = tuple(_turned(pose, unit) for pose in task.poses)
        yield unit_slip(task.angle_unit), replace(task, poses=poses, angle_unit=unit)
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
