"""Whether a mechanism has one freedom, and whether every joint takes part in it."""

from itertools import combinations

from flint import arb_mat

from algsynth.analysis.mechanism import GROUND, Mechanism
from algsynth.errors import InputError
from algsynth.exact.context import precision
from algsynth.exact.linear import Vector, null_space
from algsynth.words import counted

_BITS = (256, 1024)
_MOST_TESTED = 13


def idle_joints(mechanism: Mechanism, *, exactly: bool) -> set[str]:
    """The joints that are not proved to move at any of the poses.

    With a `mobility` of one, the loops put one linear equation fewer on the joint rates than there
    are rates. Where the minor without one joint's column is not zero, the implicit function theorem
    makes the motion a curve along which that joint moves. With `exactly`, the minors of the joints
    returned are proved to be zero.
    """
    joints = [mechanism.joints[pair.joint] for pair in mechanism.pairs]
    idle = set(range(len(joints)))

    poses = range(len(joints[0].path))
    for bits, pose in ((bits, pose) for bits in _BITS for pose in poses):
        with precision(bits):
            rows = [[entry.ball(bits) for entry in row] for row in _rate_equations(mechanism, pose)]
            idle = {
                j for j in idle if arb_mat([r[:j] + r[j + 1 :] for r in rows]).det().contains(0)
            }
        if not idle:
            return set()
    for pose in poses if exactly else ():
        rates, *more = null_space(_rate_equations(mechanism, pose), len(joints))
        idle = {j for j in idle if more or not rates[j]}
    return {mechanism.pairs[j].joint for j in idle}


def _rate_equations(mechanism: Mechanism, pose: int) -> list[Vector]:
    twists = [mechanism.joints[pair.joint].twist(pose) for pair in mechanism.pairs]
    return [
        tuple(twist[k] * sign for twist, sign in zip(twists, loop, strict=True))
        for loop in mechanism.loops
        for k in range(3)
    ]


def require_one_freedom(mechanism: Mechanism) -> None:
    """Raises InputError, with the likeliest cause, unless the count of freedoms is one."""
    count, held = mechanism.mobility, mechanism.held
    for first, second in combinations(held, 2):
        if len(shared := [name for name in held[first] if name in held[second]]) > 1:
            raise InputError(
                f"the links {first} and {second} share the pins {shared[0]} and {shared[1]}, so"
                " they are one rigid link; list them as one"
            )
    causes = []
    for link in (link for link in mechanism.links if link != GROUND):
        own = [n for n, links in mechanism.joined.items() if link in links and len(links) > 1]
        places = [mechanism.joints[n].path[0] for n in own if not mechanism.joints[n].sliding]
        if len(own) == 1:
            causes.append(f"the link {link} hangs on {own[0]} alone")
        elif len(places) == len(own) and all(place == places[0] for place in places):
            raise InputError(f"the link {link} has no length: its pins are at one place")
    if count == 1 and mechanism.loops:
        return
    if not mechanism.loops:
        causes.insert(0, "it has no closed loop")
    if count < 1:
        causes = ["it is a structure"]
        if len(mechanism.pairs) <= _MOST_TESTED and null_space(
            _rate_equations(mechanism, 0), len(mechanism.pairs)
        ):
            causes = ["its special dimensions may let it move; if so, leave out a redundant link"]
    sizes = f"{counted(len(held), 'link')} and {counted(len(mechanism.pairs), 'pair')}"
    cause = causes[0] if causes else "one driver does not fix its position"
    needed = "" if count == 1 else ", not 1"
    raise InputError(f"the linkage's {sizes} give it a mobility of {count}{needed}: {cause}")
