"""What a design really does: its exact poses near the targets, their errors, and its verdicts."""

import cmath
import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from algsynth.analysis.fourbar.assembly import nearest_pose
from algsynth.analysis.fourbar.proved import four_bar
from algsynth.analysis.transmission import per_radian
from algsynth.errors import InputError
from algsynth.exact.real import Real
from algsynth.geometry.dyad import ExactRR
from algsynth.geometry.plane import minus, square
from algsynth.geometry.pose import Point, Pose, from_tan_half
from algsynth.geometry.poses import Poses
from algsynth.kinds.series.assembly import assemble, in_unit
from algsynth.kinds.series.decomposition import STAGES, exact_start, own_poses
from algsynth.kinds.series.problem import SeriesDesign, SeriesProblem
from algsynth.kinds.series.result import Series, Stage
from algsynth.kinds.series.task import DRIVERS, PIVOTS
from algsynth.numeric.arrays import Array

# With one tracked point a turn costs nothing, but the nearest pose must still be defined.
_LEAST_GYRATION = 1e-3


class UnreachableError(InputError):
    """A design cannot be assembled near a pose."""


def _exact_point(z: complex) -> Point:
    return Real(Fraction(z.real)), Real(Fraction(z.imag))


def _exact_pose(motion: Poses) -> Pose:
    flipped = motion.turn.real < 0
    half = cmath.phase(-motion.turn if flipped else motion.turn) / 2
    cos, sin = from_tan_half(Real(Fraction(math.tan(half))))
    return Pose(*_exact_point(motion.origin), *((-cos, -sin) if flipped else (cos, sin)))


def _bases(problem: SeriesProblem) -> tuple[Poses, Poses]:
    """From the problem's coordinates to each stage's base frame."""
    return problem.to_ground, Poses.of(exact_start(problem.task)[0]).inverse() @ problem.to_ground


def given_design(problem: SeriesProblem) -> SeriesDesign | None:
    task = problem.task
    if task.design is None or task.moves is None:
        return None
    rows = [[complex(*map(float, task.design[name])) for name in names] for names in PIVOTS]
    pivots = [
        base.inverse()(np.array(row)) for base, row in zip(_bases(problem), rows, strict=True)
    ]
    return SeriesDesign(task.moves, np.array(pivots))


def _cranks(pivots: list[Point], start: Pose) -> tuple[ExactRR, ExactRR]:
    def crank(fixed: Point, pin: Point) -> ExactRR:
        return ExactRR(fixed, start.to_body(pin), square(minus(pin, fixed)))

    return crank(*pivots[:2]), crank(*pivots[2:])


def evaluate(problem: SeriesProblem, design: SeriesDesign, *, as_typed: bool = False) -> Series:
    """Each move takes its driver to where the tracked points are nearest their targets.

    The pivots are read as exact numbers, so the verdicts are proved for the dimensions returned.
    With `as_typed` they are those of the task's own `design`.
    """
    task = problem.task
    if as_typed and task.design:
        pivots = [[task.design[name] for name in names] for names in PIVOTS]
    else:
        rows = (base(row) for base, row in zip(_bases(problem), design.pivots, strict=True))
        pivots = [list(map(_exact_point, row)) for row in rows]
    motions = [[pose] for pose in exact_start(task)]
    cranks = [_cranks(pivots[stage], motions[stage][0]) for stage in STAGES]
    aims = problem.poses
    if design.reached is not None:
        aims = problem.to_ground @ design.reached @ problem.to_ground.inverse() @ aims[0]
    centre = problem.body_points.mean()
    gyration = max(float(problem.body_points.std()), _LEAST_GYRATION * problem.size)
    for index, stage in enumerate(design.moves, 1):
        held = Poses.of(motions[1 - stage][-1])
        target = held.inverse() @ aims[index] if stage else aims[index] @ held.inverse()
        middle = _exact_point(centre if stage else held(centre))
        pose = nearest_pose(*cranks[stage], _exact_pose(target), gyration, middle)
        if pose is None:
            raise UnreachableError(
                f"design: its {DRIVERS[stage]} stage cannot be assembled near pose {index + 1}"
            )
        motions[stage].append(pose)
        motions[1 - stage].append(motions[1 - stage][-1])
    body = [task.poses[0], *(u @ v for u, v in zip(motions[0][1:], motions[1][1:], strict=True))]
    stages = []
    for stage in STAGES:
        poses = [motions[stage][index] for index in own_poses(design.moves, stage)]
        fourbar = four_bar(*cranks[stage], poses, angle_unit=task.angle_unit)
        if fourbar is None:
            raise UnreachableError(f"design: its {DRIVERS[stage]} stage is no four-bar")
        stages.append([Stage.of(stage, fourbar, fourbar.drives[0])])
    (series,) = assemble(stages, design.moves, motions[0], body)
    reached = Poses.of(body)
    misses: Array = reached[:, None](problem.body_points) - problem.poses[:, None](
        problem.body_points
    )
    twists = np.abs(np.angle(reached.turn / problem.poses.turn))
    return replace(
        series,
        error=float(np.abs(misses).max()),
        rms=float(np.sqrt(np.mean(np.abs(misses) ** 2))),
        angle_error=float(twists.max()) * per_radian(task.angle_unit),
        errors=np.abs(misses).tolist(),
        poses=[in_unit(pose, task.angle_unit) for pose in body],
    )
