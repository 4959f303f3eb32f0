"""What a motion result says of zones: how they were searched, and a proposal's poses."""

from collections.abc import Iterator

from algsynth.analysis.transmission import per_radian
from algsynth.exact.numbers import read_number
from algsynth.kinds.motion.proposals import Proposal
from algsynth.kinds.motion.result import MotionResult
from algsynth.reports.document import Block, Gap, Number, Paragraph, Prose, Table


def working(result: MotionResult) -> Iterator[Block]:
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


def moved_poses(result: MotionResult, proposal: Proposal) -> Iterator[Block]:
    unit = result.task.angle_unit
    rows: list[list[Prose]] = []
    both = zip(proposal.poses or (), proposal.fourbar.poses, result.task.poses, strict=True)
    for index, (written, moved, given) in enumerate(both):
        is_reached = index in (proposal.reached or ())
        x, y, angle = (str(written[key]) for key in ("x", "y", "angle"))
        place = [Number(float(read_number(v))) if is_reached else v for v in (x, y)]
        turn = float((given.inverse() @ moved).angle) * per_radian(unit)
        shifts = float(moved.x) - float(given.x), float(moved.y) - float(given.y), turn
        rows.append([str(index + 1), *place, angle, *(Number(shift, 3) for shift in shifts)])
    header = ["pose", "x", "y", f"angle ({unit})", "x moved by", "y moved by", "turned by"]
    yield Gap()
    yield Table(header, rows, "The poses that it meets exactly.")
    if proposal.reached:
        numbers = ", ".join(str(index + 1) for index in proposal.reached)
        yield Paragraph(f"Rounded from where the four-bar is at their angle: x and y of {numbers}.")
