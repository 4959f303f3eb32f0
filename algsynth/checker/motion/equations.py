"""The plain equations, multiplied out so that they are linear in products of the unknowns.

A pose puts the body point m at X = R m + d. With `m x a = m_x*a_y - m_y*a_x`, and the row

    (1, cos, sin, d, -R'd, -d.d/2)

each type's equation says that the row's product with one vector is zero:

    RR  (r*r - |X - a|^2)/2     ((r*r - a.a - m.m)/2, m.a, m x a, a, m, 1)
    PR  n.X + c                 (c,                   m.n, m x n, n, 0, 0)
    RP  n.R'(a - d) + c         (c,                   n.a, n x a, 0, n, 0)

A velocity or an acceleration sets a time derivative of the same product to zero.
"""

from collections.abc import Sequence

from algsynth.checker.arithmetic.number import HALF, ONE, ZERO, Number
from algsynth.checker.arithmetic.vectors import Point, Vector, minus, standard_basis, times
from algsynth.checker.fourbar.dyad import Jet, Pose
from algsynth.checker.motion.task import Motion

CONSTANT, DOT, CROSS, FIXED, MOVING, SCALE = 0, 1, 2, (3, 4), (5, 6), 7
COLUMNS = range(8)
PIVOTS = {"fixed": FIXED, "moving": MOVING}


def row(columns: Sequence[int], values: Sequence[Number]) -> Vector:
    entries = dict(zip(columns, values, strict=True))
    return [entries.get(column, ZERO) for column in COLUMNS]


def pose_rows(pose: Pose) -> list[Vector]:
    x, y = pose.x, pose.y
    one = Jet([ONE, ZERO, ZERO][: len(x.rates)])
    jets = (one, pose.cos, pose.sin, x, y, *pose.to_body((ZERO, ZERO)), -(x * x + y * y) * HALF)
    return [list(rates) for rates in zip(*(jet.rates for jet in jets), strict=True)]


def _turn_rows(first: Pose, later: Pose, turn: Point) -> list[Vector]:
    """The crank at a later pose, less the first one turned: linear in the two pivots."""

    def miss(pivots: Vector) -> Vector:
        start, arm = (pose.arm(pivots[:2], pivots[2:]) for pose in (first, later))
        return minus(arm, times(turn, start))

    base, units = miss([ZERO] * 4), list(map(miss, standard_basis(4)))
    return [
        row((*FIXED, *MOVING, SCALE), [*(unit[axis] - base[axis] for unit in units), base[axis]])
        for axis in (0, 1)
    ]


def task_rows(motion: Motion) -> list[Vector]:
    """A turned crank keeps its length, so a given turn takes the place of its pose's row."""
    poses = enumerate(motion.poses)
    rows = [each for n, pose in poses for each in pose_rows(pose)[n in motion.turns :]]
    for n, turn in motion.turns.items():
        rows += _turn_rows(motion.poses[0], motion.poses[n], turn)
    for constraint in motion.constraints:
        for pivot, columns in PIVOTS.items():
            rows += [row((*columns, SCALE), line) for line in constraint.lines(pivot)]
        if constraint.type == "slider_direction":
            rows.append(row(FIXED, constraint.values))
        if constraint.type == "moving_line_through":
            rows.append(row((*MOVING, CONSTANT), [*constraint.values, ONE]))
    return rows
