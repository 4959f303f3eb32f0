"""Proves that an assembled mechanism has one freedom, in which every joint takes part."""

from flint import arb_mat

from algsynth.analysis.mechanism import Mechanism
from algsynth.exact.context import precision
from algsynth.exact.linear import Vector, null_space

_BITS = (256, 1024)


def idle_joints(mechanism: Mechanism, *, exactly: bool) -> set[str]:
    """The joints that are not proved to move at any of the poses.

    With a `mobility` of one, the loops put one linear equation fewer on the joint rates than there
    are rates. Where the minor without one joint's column is not zero, the implicit function theorem
    makes the motion a curve along which that joint moves. With `exactly`, the minors of the joints
    returned are proved to be zero.
    """
    joints, signs = [mechanism.joints[pair.joint] for pair in mechanism.pairs], mechanism.loops
    idle = set(range(len(joints)))

    def equations(pose: int) -> list[Vector]:
        twists = [joint.twist(pose) for joint in joints]
        return [
            tuple(twist[k] * sign for twist, sign in zip(twists, loop, strict=True))
            for loop in signs
            for k in range(3)
        ]

    poses = range(len(joints[0].path))
    for bits, pose in ((bits, pose) for bits in _BITS for pose in poses):
        with precision(bits):
            rows = [[entry.ball(bits) for entry in row] for row in equations(pose)]
            idle = {
                j for j in idle if arb_mat([r[:j] + r[j + 1 :] for r in rows]).det().contains(0)
            }
        if not idle:
            return set()
    for pose in poses if exactly else ():
        rates, *more = null_space(equations(pose), len(joints))
        idle = {j for j in idle if more or not rates[j]}
    return {mechanism.pairs[j].joint for j in idle}
