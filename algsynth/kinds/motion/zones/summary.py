"""What a motion result says of zones: a proposal's poses, or the advice to try some."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from algsynth.exact.numbers import read_number
from algsynth.geometry.poses import Poses
from algsynth.kinds.motion.zones.scope import MOST_POSES, has_zones
from algsynth.reports.blocks import sentences
from algsynth.reports.document import Block, Gap, Number, Paragraph, Prose, Table

if TYPE_CHECKING:
    from algsynth.kinds.motion.proposals import Proposal
    from algsynth.kinds.motion.result import MotionResult

_SHARE_OF_TRAVEL = 0.025
_ANGLES = {"deg": "3", "rad": "0.05"}


def advice(result: "MotionResult") -> Iterator[Block]:
    task, proposed = result.task, [proposal.fourbar for proposal in result.proposals]
    if has_zones(task, result.limits):
        if result.proposes and not proposed:
            from algsynth.kinds.motion.zones.propose import obstacle

            yield from sentences(obstacle(task, result.limits))
        return
    offered = proposed if result.limits.restricts else [*proposed, *result.fourbars]
    is_good = any(fourbar.usable and not fourbar.poor for fourbar in offered)
    is_settled = bool(proposed and result.limits.min_transmission_angle)
    if is_good or is_settled or not result.limits.proposals or len(task.poses) > MOST_POSES:
        return
    places = [Poses.of(pose).origin for pose in task.poses]
    xs, ys = [z.real for z in places], [z.imag for z in places]
    if 1e-90 < (travel := math.hypot(max(xs) - min(xs), max(ys) - min(ys))) < 1e90:
        zone = f"{float(f'{_SHARE_OF_TRAVEL * travel:.0e}'):g},{_ANGLES[task.angle_unit]}"
        yield Paragraph(f"If the poses may move a little, try --within {zone}.")


def working(result: "MotionResult") -> Iterator[Block]:
    if not has_zones(result.task, result.limits):
        return
    own = any(pose.within for pose in result.task.poses)
    zones = "Only the poses with a zone of their own may move."
    if result.within:
        length, angle = result.within
        zones = (
            f"Each pose may move by {length} in x and in y, and turn by {angle}"
            f" {result.task.angle_unit}{', unless it has a zone of its own' * own}."
        )
    yield Paragraph(
        f"{zones} Many tasks in these zones were screened in floats, and the best refined. Their"
        " poses were rounded to short decimals inside the zones, and those tasks solved exactly. So"
        " the task that a proposal meets is the one in its own table of poses."
    )


def moved_poses(result: "MotionResult", proposal: "Proposal") -> Iterator[Block]:
    if proposal.poses is None:
        return
    unit = result.task.angle_unit
    rows: list[list[Prose]] = []
    both = zip(proposal.poses, proposal.fourbar.poses, result.task.poses, strict=True)
    for index, (written, moved, given) in enumerate(both):
        is_reached = index in (proposal.reached or ())
        x, y, angle = (str(written[key]) for key in ("x", "y", "angle"))
        place = [Number(float(read_number(v))) if is_reached else v for v in (x, y)]
        turn = float((given.inverse() @ moved).angle) * (180 / math.pi if unit == "deg" else 1)
        shifts = float(moved.x) - float(given.x), float(moved.y) - float(given.y), turn
        rows.append([str(index + 1), *place, angle, *(Number(shift, 3) for shift in shifts)])
    header = ["pose", "x", "y", f"angle ({unit})", "x moved by", "y moved by", "turned by"]
    yield Gap()
    yield Table(header, rows, "The poses that it meets exactly.")
    if proposal.reached:
        numbers = ", ".join(str(index + 1) for index in proposal.reached)
        yield Paragraph(f"Rounded from where the four-bar is at their angle: x and y of {numbers}.")
