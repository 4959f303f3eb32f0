"""Solves a step at which an existing link is a slider, without proving that it is one again.

Such a root lies at infinity in the motion solver's chart, and showing that exactly is costly
among the chain's square roots. In a skew chart all four roots are finite, and balls suffice.
"""

from collections.abc import Sequence

from algsynth.exact.linear import combine, dot, null_space, vector
from algsynth.geometry.dyad import ExactDyad
from algsynth.geometry.pose import Pose
from algsynth.kinds.motion.cranks import QUADRICS, CrankSystem
from algsynth.kinds.motion.rows import SCALE, WIDTH, constraint_rows
from algsynth.kinds.motion.task import MotionTask

# Any regular matrix serves whose entries follow no pattern; this one is diagonally dominant.
_SKEW = [
    vector(pow(3 * i + 5 * j + 2, i + j + 3, 101) - 50 + 409 * (i == j) for j in range(WIDTH))
    for i in range(WIDTH)
]
_BITS = 1024


def cranks_beside_a_slider(poses: Sequence[Pose]) -> list[ExactDyad] | None:
    """Every other dyad of five poses that are known to have a PR or RP dyad.

    A resultant of degree four leaves no root outside the chart, by Bezout's theorem. If all real
    roots but one are proved to be cranks, that one is the known dyad. Otherwise this gives None.
    """
    rows = constraint_rows(MotionTask(tuple(poses)))
    weights = null_space(([dot(row, axis) for axis in _SKEW] for row in rows), WIDTH)
    if len(weights) != 3:
        return None
    frame = [combine(each, _SKEW) for each in weights]
    system = CrankSystem(len(rows), frame, ["u", "v"], [], list(QUADRICS))
    elimination = system.elimination()
    if elimination is None or elimination.polynomial.degree != 4:
        return None
    points = system.zeros().points
    finite = [root for root in points if not root.point[SCALE].ball(_BITS).contains(0)]
    if len(finite) != len(points) - 1:
        return None
    return [crank for root in finite if (crank := system.dyad(*root)).length_squared]
