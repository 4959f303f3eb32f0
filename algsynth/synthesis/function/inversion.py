"""Exact synthesis with free offsets, by the motion solver.

Seen from the input link, the output link passes through one pose for each pair. Every crank that
guides it through them is a coupler, but for the ground link, which is always one of them.
"""

from collections.abc import Iterator, Sequence
from itertools import islice

from algsynth.analysis.input_output import SIDES, FourBarGenerator, Generator, Link
from algsynth.exact.context import over_budget, rising_precision
from algsynth.exact.linear import vector
from algsynth.exact.quadrics import Component
from algsynth.exact.real import ZERO
from algsynth.model.dyad import ExactRR
from algsynth.model.function import Angle, FunctionTask, Pair
from algsynth.model.motion import Constraint, MotionTask
from algsynth.model.pose import Pose
from algsynth.synthesis.function.solution import (
    GROUND_LINK,
    MOST_SAMPLES,
    ExactFamily,
    Rejected,
    Solution,
    infinite_links,
    zero_link,
)
from algsynth.synthesis.motion import solution as motion
from algsynth.synthesis.motion.cranks import CrankSystem

_ON_ITS_AXIS = {"input": "fixed_pivot_on_line", "output": "moving_pivot_on_line"}
_INFINITE = {"PR": ["input"], "RP": ["output"], "PP": ["input", "output"]}


def motion_task(task: FunctionTask, pairs: Sequence[Pair]) -> MotionTask:
    poses = (
        Pose(ZERO, ZERO, *pair.input.terms).inverse()
        @ Pose(abs(task.ground), ZERO, *pair.output.terms)
        for pair in pairs
        if isinstance(pair.output, Angle)
    )
    held = (Constraint(_ON_ITS_AXIS[side], vector([0, 1, 0])) for side in _held(task))
    return MotionTask(tuple(poses), tuple(held))


def _held(task: FunctionTask) -> list[str]:
    return [side for side in SIDES if f"{side}_offset" not in task.free]


def motion_solution(task: FunctionTask, pairs: Sequence[Pair]) -> tuple[motion.Solution, int]:
    """The motion solver's answer for the first pairs, and how many it took.

    The ground link meets every pair, so each further row would cost an exact zero test of a large
    minor. It is far cheaper to try a few cranks on the pairs that are left.
    """
    used = min(len(pairs), task.unknowns)
    while True:
        found = motion.solve_exactly(motion_task(task, pairs[:used]))
        if used == len(pairs) or not (found.families or any(_sliders(task, found))):
            return found, used
        used = min(len(pairs), used + 1 if used < 2 * task.unknowns else 2 * used)


def solve_by_inversion(task: FunctionTask, pairs: Sequence[Pair]) -> Solution:
    found, used = motion_solution(task, pairs)
    solution = Solution(rejected=[GROUND_LINK, *_sliders(task, found)])
    cranks = [dyad for dyad in found.dyads if isinstance(dyad, ExactRR)]
    if any(family.type == "RR" for family in found.families):
        cranks = [crank for crank in cranks if not _collapsed(crank)]
        _add_families(solution, task, found.system)
    else:
        cranks = _without_ground_link(cranks)
    for crank in cranks:
        linkage = _generator(task, crank)
        if all(map(linkage.meets, pairs[used:])):
            solution.linkages.append((linkage, crank.multiplicity))
    return solution


def _without_ground_link(cranks: list[ExactRR]) -> list[ExactRR]:
    """It is certainly there, so balls find it: it is the last crank that they leave at zero.

    No other has a link of no length, since that link's partner could then have any length.
    """
    for bits in rising_precision():
        rest = [c for c in cranks if not all(x.ball(bits).contains(0) for x in c.fixed + c.moving)]
        if len(rest) == len(cranks) - 1:
            return rest
    raise over_budget("a linkage could not be told from the ground link")


def _collapsed(crank: ExactRR) -> list[str]:
    pins = zip(SIDES, (crank.fixed, crank.moving), strict=True)
    return [side for side, pin in pins if not any(pin)]


def _add_families(solution: Solution, task: FunctionTask, system: CrankSystem) -> None:
    families = []
    for component in system.zeros().components:
        samples = list(islice(_members(task, system, component), MOST_SAMPLES))
        if samples:
            families.append(ExactFamily(component.dimension, samples))
            continue
        collapsed = [_collapsed(system.dyad(point)) for point in component.samples()]
        sides = [side for side in SIDES if [side] in collapsed]
        solution.rejected += [zero_link(side, component.dimension) for side in sides]
    solution.families += sorted(families, key=lambda family: -family.dimension)


def _members(task: FunctionTask, system: CrankSystem, component: Component) -> Iterator[Generator]:
    for crank in map(system.dyad, component.samples()):
        if crank.length_squared and not _collapsed(crank):
            yield _generator(task, crank)


def _sliders(task: FunctionTask, found: motion.Solution) -> Iterator[Rejected]:
    roots = [(dyad.type, 0) for dyad in found.dyads]
    roots += [(family.type, family.dimension) for family in found.families]
    # A link held to its axis may still be infinite along it, which the motion solver rules out.
    ruled_out = [name for name, sides in _INFINITE.items() if sides == _held(task)]
    roots += [(root.type, root.dimension) for root in found.rejected if root.type in ruled_out]
    return (infinite_links(_INFINITE[name], dimension) for name, dimension in roots if name != "RR")


def _generator(task: FunctionTask, crank: ExactRR) -> Generator:
    return FourBarGenerator(
        input=Link.to(crank.fixed),
        output=Link.to(crank.moving),
        coupler_squared=crank.length_squared,
        ground=abs(task.ground),
        angle_unit=task.angle_unit,
    )
