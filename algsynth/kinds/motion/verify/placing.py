"""Brings claimed and exact dyads into the same frame, and compares them."""

import math
from collections.abc import Iterator
from itertools import combinations

from flint import fmpq

from algsynth.errors import InputError
from algsynth.exact.estimates import nearby, rough
from algsynth.exact.functions import sqrt
from algsynth.exact.real import Real
from algsynth.geometry.dyad import ExactDyad, ExactPR, ExactRP, ExactRR, Line, parts
from algsynth.geometry.plane import dot, minus
from algsynth.geometry.pose import Point, Pose
from algsynth.kernels.mobility import line_to_link
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.verify.claims import DyadClaim
from algsynth.model.printed import values
from algsynth.verification.claims import Numbers
from algsynth.verification.precision import NumberGap, box_side, floored, gap


def task_size(task: MotionTask) -> fmpq:
    """The largest coordinate of a pose or a given pivot; 1 if all are zero."""
    points = [(pose.x, pose.y) for pose in task.poses]
    points += [(c.values[0], c.values[1]) for c in task.constraints if c.type.endswith("_at")]
    return max(abs(nearby(x)) for point in points for x in point) or fmpq(1)


def travel(task: MotionTask) -> fmpq:
    """The longer side of the box round the poses. Unlike `task_size`, it ignores where they are.

    Poses at one place have the distance to their instant centre instead, or else zero.
    """
    poses = task.poses
    rates = ([abs(nearby(x)) for x in pose.velocity] for pose in poses if pose.velocity)
    side = box_side((pose.x, pose.y) for pose in poses)
    return side or max((max(x, y) / spin for x, y, spin in rates if spin), default=fmpq(0))


def reach(claim: DyadClaim, task: MotionTask) -> fmpq:
    """How far the claim's pivots are from the body's origin at the first pose, along an axis."""
    origins = {"fixed": (task.poses[0].x, task.poses[0].y), "moving": (Real(0), Real(0))}
    arms = (minus(own_frame(claim, n, task), origins[n]) for n in origins if n in claim.parts)
    return max((abs(nearby(x)) for arm in arms for x in arm), default=fmpq(0))


def with_floor(claim: DyadClaim, size: fmpq) -> DyadClaim:
    """The claim, held no tighter than a task of this size warrants."""

    def held(name: str, part: Numbers) -> Numbers:
        if name != "line":
            return floored(part, size)
        normal = max(abs(nearby(number.value)) for number in part[:2])
        origin = [x * Real(normal) for x in claim.line_origin]
        return floored(part[:2], normal) + floored(part[2:], normal * size, origin)

    return claim.mapped(held)


def require_one_pivot(claim: DyadClaim, task: MotionTask, size: fmpq) -> None:
    """A claim may give its moving pivot in both frames, so long as they agree."""
    if claim.moving_world:
        world = floored(claim.moving_world, size)
        play = Real(sum((number.unit for number in claim.part("moving") + world), fmpq(0)))
        placed = carry(task.poses[0], values(claim.part("moving")))
        if not all(
            NumberGap(n.value - x, play).is_closed for n, x in zip(world, placed, strict=True)
        ):
            where = ", ".join(f"{rough(x):.6g}" for x in placed)
            raise InputError(
                f"moving and moving_world disagree, since moving is at ({where}) in the first"
                " pose; give only one of them"
            )


def carry(pose: Pose, part: tuple[Real, ...]) -> tuple[Real, ...]:
    """A point or a line of the body, in ground coordinates."""
    if len(part) == 2:
        return pose.to_ground((part[0], part[1]))
    line: Line = line_to_link(pose.inverse().terms, part)
    return line


def _shifted(line: tuple[Real, ...], origin: Point, sign: int) -> Line:
    a, b, c = line
    return a, b, c + sign * (a * origin[0] + b * origin[1])


def as_claimed(claim: DyadClaim, exact: ExactDyad, name: str, task: MotionTask) -> tuple[Real, ...]:
    """A part of an exact dyad, in the coordinates in which the claim gives it."""
    if name == "length":
        assert isinstance(exact, ExactRR)
        return (sqrt(exact.length_squared),)
    part = parts(exact)[name]
    if name in claim.other_frame:
        pose = task.poses[claim.pose]
        part = carry(pose if claim.on_body(name) else pose.inverse(), part)
    return _shifted(part, claim.line_origin, 1) if name == "line" else part


def own_frame(claim: DyadClaim, name: str, task: MotionTask) -> tuple[Real, ...]:
    """A claimed pivot or line as typed, in the frame that it is fixed in."""
    part = values(claim.parts[name])
    if name == "line":
        part = _shifted(part, claim.line_origin, -1)
    if name not in claim.other_frame:
        return part
    pose = task.poses[claim.pose]
    return carry(pose.inverse() if claim.on_body(name) else pose, part)


def as_typed(claim: DyadClaim, task: MotionTask) -> ExactDyad:
    """The dyad that the claim's numbers define. A crank without a length has that at pose 1."""

    def pivot(name: str) -> Point:
        x, y = own_frame(claim, name, task)
        return x, y

    if claim.type != "RR":
        a, b, c = own_frame(claim, "line", task)
        if claim.type == "PR":
            return ExactPR(moving=pivot("moving"), line=(a, b, c))
        return ExactRP(fixed=pivot("fixed"), line=(a, b, c))
    fixed, moving = pivot("fixed"), pivot("moving")
    arm = values(claim.part("length")) or minus(carry(task.poses[0], moving), fixed)
    return ExactRR(fixed=fixed, moving=moving, length_squared=sum((x * x for x in arm), Real(0)))


def part_gaps(
    claim: DyadClaim, exact: ExactDyad, name: str, task: MotionTask
) -> Iterator[NumberGap]:
    claimed, true = claim.parts[name], as_claimed(claim, exact, name, task)
    if name != "line":
        yield from map(gap, claimed, true)
        return
    # Each coefficient allows an interval of scales. They meet if every two of them do.
    for (p, x), (q, y) in combinations(zip(claimed, true, strict=True), 2):
        if x or y:
            yield NumberGap(
                p.value * y - q.value * x, Real(p.unit) * abs(y) + Real(q.unit) * abs(x)
            )


def scaled_like(line: tuple[Real, ...], model: tuple[Real, ...]) -> tuple[Real, ...]:
    """`line`, scaled so that its normal is the nearest it can be to that of `model`."""
    scale = dot(model, line) / dot(line, line)
    return tuple(scale * x for x in line)


def shared_pivots(claim: DyadClaim, exact: ExactDyad) -> list[str]:
    return [name for name in ("fixed", "moving") if name in claim.parts and name in parts(exact)]


def common_pivot(first: DyadClaim, second: DyadClaim, task: MotionTask) -> str | None:
    """The name of a pivot that two claims put in one place, as far as their digits tell."""
    for name in ("fixed", "moving"):
        if name in first.parts and name in second.parts:
            apart = minus(own_frame(first, name, task), own_frame(second, name, task))
            numbers = zip(apart, first.parts[name], second.parts[name], strict=True)
            if all(
                NumberGap(x, Real(max(p.rounding, q.rounding))).is_closed for x, p, q in numbers
            ):
                return name
    return None


def separation(claim: DyadClaim, exact: ExactDyad, task: MotionTask) -> tuple[float, ...]:
    """The distance between like pivots over their distance from the poses, the least first.

    One pivot is enough, since the far pivot of a long crank moves wildly with the task's digits.
    """

    def distance(p: tuple[Real, ...], q: tuple[Real, ...]) -> float:
        return math.hypot(rough(p[0] - q[0]), rough(p[1] - q[1]))

    origins = [(pose.x, pose.y) for pose in task.poses[:: len(task.poses) // 8 + 1]]
    travel = max(distance(origin, origins[0]) for origin in origins)
    ratios = []
    for name in shared_pivots(claim, exact):
        true = parts(exact)[name]
        reach = travel + distance(true, origins[0] if name == "fixed" else (Real(0), Real(0)))
        ratios.append(distance(own_frame(claim, name, task), true) / (reach or 1))
    return (min(ratios, default=math.inf), float(claim.type != exact.type), sum(ratios))
