"""An exact pose of a four-bar near a pose that its dyads only roughly meet."""

import cmath
import math
from contextlib import suppress
from fractions import Fraction

import numpy as np

from algsynth.analysis.fourbar.closure import Equation, equations, residual
from algsynth.analysis.fourbar.projection import Linearised, project
from algsynth.errors import UndecidedError
from algsynth.exact.context import work_budget
from algsynth.exact.estimates import estimate, likely_sign, sign, vanish
from algsynth.exact.functions import sqrt
from algsynth.exact.linear import dot, vector
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.geometry.dyad import (
    ExactDyad,
    ExactPR,
    ExactRP,
    ExactRR,
    coordinates,
    joint,
    reaction,
    seen_from,
)
from algsynth.geometry.plane import height, minus, square
from algsynth.geometry.pose import Point, Pose, from_tan_half
from algsynth.geometry.poses import Poses
from algsynth.kernels.design_equation import position_row
from algsynth.kernels.rates import velocity_row
from algsynth.numeric.arrays import Array

_SHORTCUT_BUDGET = 2
_WAYS = ((1, 0, 0), (0, 1, 0), (0, 0, 1))
_CONVERGED, _CLOSE = 1e-13, 1e-12


def nearest_pose(
    first: ExactDyad,
    second: ExactDyad,
    target: Pose,
    size: float,
    centre: Point = (ZERO, ZERO),
) -> Pose | None:
    """A pose that meets both dyads exactly, or None if the linkage does not assemble there.

    It is the target itself if that meets them. Otherwise it is, to a float's accuracy, the nearest
    about the target, where distance is the hypotenuse of how far the body point `centre` moves and
    `size` times the turn. So the mean square error at several body points is least with their
    centroid as `centre` and their radius of gyration as `size`. The result has no rates.
    None means that with either dyad set as near the target as it goes, the other cannot be
    joined up. Raises UndecidedError if a sign cannot be proved.
    """
    if not 0 < size < math.inf:
        raise ValueError("size must be a positive length")
    # If this is too hard to prove, the construction below arrives at the same pose.
    with work_budget(_SHORTCUT_BUDGET), suppress(UndecidedError):
        if vanish([_miss(first, target), _miss(second, target)]):
            return Pose(target.x, target.y, target.cos, target.sin)
    to_centre = Pose(*centre, ONE, ZERO)
    frame = target @ to_centre
    local = [seen_from(frame, _moved_in_body(dyad, centre)) for dyad in (first, second)]
    step = _least_displacement(equations(local[0], local[1], size), size)
    guess = frame @ step @ to_centre.inverse() if step else target

    def distance(pose: Pose) -> float:
        moved = minus(pose.to_ground(centre), guess.to_ground(centre))
        turned = pose.cos - guess.cos, pose.sin - guess.sin
        gaps = [float(estimate(x)) for x in (*moved, *turned)]
        return math.hypot(gaps[0] / size, gaps[1] / size, *gaps[2:])

    # Near a dead centre of one driver, a small miss takes a large move or none serves.
    found = []
    for driver, follower in ((first, second), (second, first)):
        if pose := _joined(driver, follower, guess):
            if distance(pose) < _CLOSE:
                return pose
            found.append(pose)
    return min(found, key=distance, default=None)


def _miss(dyad: ExactDyad, pose: Pose) -> Real:
    return dot(vector(position_row(*pose.terms)), vector(coordinates(dyad)))


def _moved_in_body(dyad: ExactDyad, origin: Point) -> ExactDyad:
    if isinstance(dyad, ExactRP):
        return ExactRP(dyad.fixed, (*dyad.line[:2], height(dyad.line, origin)))
    x, y = minus(dyad.moving, origin)
    if isinstance(dyad, ExactPR):
        return ExactPR((x, y), dyad.line)
    return ExactRR(dyad.fixed, (x, y), dyad.length_squared)


def _least_displacement(pair: list[Equation], size: float) -> Pose | None:
    def conditions(_: Array, steps: Array) -> list[Linearised]:
        x, y, angle = steps[0].tolist()
        turn = cmath.exp(1j * angle) - 1 if abs(angle) < 3 else math.nan
        moved = Poses(complex(x, y), 1 + turn)
        rows = np.array([[velocity_row(*moved.terms, *way) for way in _WAYS]])
        return [(np.array([residual(e, turn, moved.origin)]), rows @ e) for e in pair]

    step = project(conditions, 1, _CONVERGED, 1e-4)[0].tolist()
    if math.isnan(step[0]):
        return None
    x, y, half = (
        Real(Fraction(v)) for v in (size * step[0], size * step[1], math.tan(step[2] / 2))
    )
    return Pose(x, y, *from_tan_half(half))


def _joined(driver: ExactDyad, follower: ExactDyad, guess: Pose) -> Pose | None:
    """Slide the body onto the driver, then move it at the driver's free joint onto the follower."""
    direction = reaction(driver, guess)
    if isinstance(driver, ExactRR):
        if not sign(square(direction)):
            return None
        step = sqrt(driver.length_squared / square(direction)) - 1
    else:
        step = _miss(driver, guess) / square(direction) * (1 if isinstance(driver, ExactRP) else -1)
    held = Pose(guess.x + step * direction[0], guess.y + step * direction[1], guess.cos, guess.sin)
    x, y = joint(driver, held)

    def moved(t: Real) -> Pose:
        if isinstance(driver, ExactRP):
            return Pose(-t * direction[1], t * direction[0], ONE, ZERO) @ held
        return Pose(x, y, *from_tan_half(t)) @ Pose(-x, -y, ONE, ZERO) @ held

    # With the denominator of a turn cleared the miss is quadratic, so three values give it.
    weight = 1 if isinstance(driver, ExactRP) else 2
    c, up, down = _miss(follower, held), *(weight * _miss(follower, moved(t)) for t in (ONE, -ONE))
    a, b = (up + down) / 2 - c, (up - down) / 2
    discriminant = b * b - 4 * a * c
    if sign(discriminant) < 0:
        return None
    denominator = b + (likely_sign(b) or 1) * sqrt(discriminant)
    if sign(denominator):
        return moved(-2 * c / denominator)
    return None if sign(c) else held
