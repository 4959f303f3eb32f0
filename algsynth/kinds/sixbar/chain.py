"""The given 3R chain in exact numbers, at each of the poses."""

from collections.abc import Iterator, Sequence

from algsynth.analysis.parts import Joint, Link
from algsynth.exact.functions import surd
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.geometry.plane import minus
from algsynth.geometry.pose import Point, Pose
from algsynth.kernels import mobility as kernels
from algsynth.kinds.sixbar.task import ELBOWS, POSES, SixbarTask


def bar(start: Sequence[Point], end: Sequence[Point], length: Real) -> Link:
    """The link that holds two revolute joints."""
    arms = map(minus, end, start)
    return Link(Pose(*at, x / length, y / length) for at, (x, y) in zip(start, arms, strict=True))


def elbows(task: SixbarTask) -> dict[str, tuple[str, ...]]:
    """The configurations to try, by name: the elbow's side at each pose."""
    if given := task.chain.elbow:
        return {given[0] if len(set(given)) == 1 else "mixed": given}
    alike = all(is_straight(task, pose) for pose in task.poses)
    return {side: (side,) * POSES for side in ELBOWS[: 1 if alike else 2]}


def open_chain(task: SixbarTask, elbow: Sequence[str]) -> tuple[list[Link], list[Joint]]:
    """The ground, the two links and the body, and the three joints between them.

    Each link's frame is at its first joint.
    """
    first, second = task.chain.lengths
    base = (task.chain.fixed,) * len(task.poses)
    wrist = tuple(pose.to_ground(task.chain.moving) for pose in task.poses)
    middle = tuple(_elbow_places(task, elbow))
    ground = Link(Pose(*at, ONE, ZERO) for at in base)
    body = Link(Pose(*at, pose.cos, pose.sin) for at, pose in zip(wrist, task.poses, strict=True))
    links = [ground, bar(base, middle, first), bar(middle, wrist, second), body]
    paths = enumerate((base, middle, wrist))
    return links, [Joint((links[i], links[i + 1]), path) for i, path in paths]


def is_straight(task: SixbarTask, pose: Pose) -> bool:
    """Whether the chain is exactly stretched or folded, so that its elbow is on neither side."""
    return not kernels.heron(*task.chain.lengths, task.chain.reach(pose)[2])


def _elbow_places(task: SixbarTask, elbow: Sequence[str]) -> Iterator[Point]:
    first, second = task.chain.lengths
    # Poses at the same reach share one square root, which keeps exact tests small.
    known: list[tuple[Real, Real, Real]] = []
    for pose, side in zip(task.poses, elbow, strict=True):
        x, y, square = task.chain.reach(pose)
        same = next((entry for entry in known if entry[0] == square), None)
        if same is None:
            along = kernels.law_of_cosines(square, first * first, second * second) / (2 * square)
            same = square, along, surd(kernels.heron(first, second, square)) / (2 * square)
            known.append(same)
        along, across = same[1], same[2] if side == "left" else -same[2]
        yield kernels.point_to_ground((*task.chain.fixed, x, y), (along, across))
