"""The working of `solve` on a path task."""

from collections.abc import Iterator

from algsynth.kinds.motion.solution import solve_exactly
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.worked_solve import worked_solve
from algsynth.kinds.path.result import PathResult
from algsynth.kinds.path.timed import timed_poses
from algsynth.reports.document import Block, Heading


def working(result: PathResult) -> Iterator[Block]:
    yield Heading("The crank")
    yield from worked_solve(solve_exactly(MotionTask(timed_poses(result.task))), level=2)
