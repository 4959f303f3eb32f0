"""Says in plain words what a task's motion is, and what to do about its count."""

from algsynth.analysis.fourbar.pose_balls import pose_balls
from algsynth.geometry.pose import Pose, body_pole
from algsynth.kinds.motion.solution import MotionSolution, is_translation
from algsynth.kinds.motion.task import MotionTask

NO_REAL_DYAD = (
    "No real dyad meets the task exactly. `algsynth fit` finds the best approximate ones."
)
_MOST_POSES_COMPARED = 30


def distinct_poses(task: MotionTask) -> tuple[dict[int, Pose], list[tuple[int, int]]]:
    """The poses without repeats, by index, and each (earlier, later) pair that coincides."""
    distinct: dict[int, Pose] = {}
    repeats = []
    firsts: dict[int, int] = {}
    for index, (pose, row) in enumerate(zip(task.poses, pose_balls(task.poses).rows, strict=True)):
        if row not in firsts:
            compared = distinct.items() if len(distinct) < _MOST_POSES_COMPARED else ()
            firsts[row] = next((i for i, other in compared if pose.coincides_with(other)), index)
        if firsts[row] == index:
            distinct[index] = pose
        else:
            repeats.append((firsts[row], index))
    return distinct, repeats


def describe_motion(task: MotionTask, solution: MotionSolution | None) -> list[str]:
    distinct, repeats = distinct_poses(task)
    notes = [f"Pose {j + 1} repeats pose {i + 1}." for i, j in repeats[:5]]
    if solution and (motion := _motion(solution, list(distinct.values()))):
        notes.append(motion)
    return notes


def describe(task: MotionTask, solution: MotionSolution) -> list[str]:
    notes = describe_motion(task, solution)
    if advice := _advice(task, solution):
        notes.append(advice)
    return notes


def _motion(solution: MotionSolution, poses: list[Pose]) -> str | None:
    families = {family.type for family in solution.families}
    if len(poses) == 1:
        return None
    if is_translation(solution.essential):
        if "PR" in families:
            return "The motion is a translation along a straight line."
        if "RR" in families and len(poses) > 2:
            return "The motion is a translation round a circle, as a parallelogram makes."
        return "The motion is a translation: the body never turns."
    if len(poses) > 2 and not poses[0].is_parallel_to(poses[1]):
        pole = body_pole(poses[0], poses[1])
        x, y = centre = poses[0].to_ground(pole)
        if all(pose.to_ground(pole) == centre for pose in solution.essential.poses):
            return (
                f"The poses are a rotation about the ground point ({float(x):.6g}, {float(y):.6g})."
            )
    if len(poses) > 3 and not any(root.type == "PP" for root in solution.rejected):
        if "PR" in families:
            return (
                "The motion is a trammel's: a whole circle of body points runs on straight lines."
            )
        if "RP" in families:
            return "The motion is an inverted trammel's: many body lines pass through fixed points."
    return None


def _advice(task: MotionTask, solution: MotionSolution) -> str | None:
    if dimension := solution.free_choices:
        rank = solution.system.rank
        start = ""
        if rank < min(task.equations, 5):
            start = f"Only {rank} of the {task.equations} conditions are independent. "
        more = "one more condition" if dimension == 1 else f"{dimension} more conditions"
        return (
            f"{start}For a finite answer add {more}: a pose off this motion, a velocity, or a"
            " pivot on a line (fixed_pivot_on_line, moving_pivot_on_line) each count one, and a"
            " given pivot (fixed_pivot_at, moving_pivot_at) counts two."
        )
    if solution.dyads or solution.families:
        return None
    if task.equations > 5:
        return (
            f"No dyad meets all {task.equations} conditions exactly, as is usual with more than"
            " five. `algsynth fit` finds the best approximate ones."
        )
    return NO_REAL_DYAD
