"""Exact synthesis with free offsets, by the motion solver.

Seen from the input link, the output link passes through one pose for each pair. Every crank that
guides it through them is a coupler, but for the ground link, which is always one of them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, zip_longest
from operator import sub

from algsynth.analysis.input_output import SIDES, FourBarGenerator, Generator, SideLink
from algsynth.errors import UndecidedError
from algsynth.exact.context import over_budget, rising_precision
from algsynth.exact.estimates import likely_sign
from algsynth.exact.linear import SHORT, Echelon, Vector, vector
from algsynth.exact.real import ZERO, Real
from algsynth.exact.span import span
from algsynth.geometry.angle import NO_TURN, Angle, InputOutputPair
from algsynth.geometry.dyad import ExactRR
from algsynth.geometry.pose import Pose, from_tan_half
from algsynth.kernels.mobility import direction_to_ground
from algsynth.kinds.function.linear import solve_linear
from algsynth.kinds.function.solution import (
    GROUND_LINK,
    MOST_SAMPLES,
    Synthesis,
    infinite_links,
    zero_link,
)
from algsynth.kinds.function.task import FunctionTask
from algsynth.kinds.motion import solution as motion
from algsynth.kinds.motion.cranks import CrankSystem
from algsynth.kinds.motion.task import Constraint, MotionTask
from algsynth.model.roots import Family, Rejected

_ON_ITS_AXIS = {"input": "fixed_pivot_on_line", "output": "moving_pivot_on_line"}
_ASKEW = [Angle.along(*from_tan_half(Real(n) / 5)) for n in (-2, -4, 1, 3)]
_AXES = ((1, 0), (0, 1))
_INFINITE = {"PR": ["input"], "RP": ["output"], "PP": ["input", "output"]}


def motion_task(task: FunctionTask, pairs: Sequence[InputOutputPair]) -> MotionTask:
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


def motion_solution(
    task: FunctionTask, pairs: Sequence[InputOutputPair]
) -> tuple[motion.MotionSolution, int]:
    """The motion solver's answer for the first pairs, and how many it took.

    The ground link meets every pair, so each further row would cost an exact zero test of a large
    minor. It is far cheaper to try a few cranks on the pairs that are left.
    """
    used = min(len(pairs), task.unknowns)
    while True:
        found = motion.solve_exactly(motion_task(task, pairs[:used]))
        if used == len(pairs) or not (found.families or any(_sliders(task, found))):
            return found, used
        used = used + 1 if len(pairs) <= SHORT else len(pairs)


def spanning(pairs: Sequence[InputOutputPair]) -> Sequence[InputOutputPair]:
    """A few of many pairs, such that a four-bar that meets them meets all, at any offsets."""
    if len(pairs) <= SHORT:
        return pairs

    def row(pair: InputOutputPair) -> Vector:
        given, wanted = _angles(pair).values()
        return vector([1, *given.terms, *wanted.terms, *wanted.plus(given.negated()).terms])

    return [pairs[index] for index in span(list(map(row, pairs))).indices]


def standing_still(pairs: Sequence[InputOutputPair]) -> dict[str, Angle]:
    """The links that seem to keep one angle through three of a few pairs, with that angle."""
    found = {}
    for side in SIDES:
        angles = [_angles(pair)[side] for pair in pairs]
        values = [float(angle.value) for angle in angles]
        if values.count(commonest := max(values, key=values.count)) >= 3:
            found[side] = angles[values.index(commonest)]
    return found


def solve_by_inversion(
    task: FunctionTask, pairs: Sequence[InputOutputPair]
) -> Synthesis[Generator]:
    """Free angles are counted from the middle one of the first pairs.

    That takes two angles out of every zero test, and lays any mirror of the task
    along the ground.
    """
    if len(pairs) > SHORT:
        few = spanning(pairs)
        solution = solve_by_inversion(task, few)
        families = [
            replace(f, samples=_plainest(task, pairs, few) or f.samples) for f in solution.families
        ]
        return replace(solution, families=families)
    shifts = _shifts(task, pairs[min(len(pairs), task.unknowns) // 2])
    try:
        solution = _solve(task, [_shifted(pair, shifts) for pair in pairs])
    except UndecidedError:  # the angles as given meet other zero tests, which may be the easier
        return _solve(task, pairs)
    return _restored(solution, shifts)


def _plainest(
    task: FunctionTask, pairs: Sequence[InputOutputPair], few: Sequence[InputOutputPair]
) -> list[Generator]:
    """Members with at most one offset, whose verdicts on a long table meet the fewest angles."""
    given, wanted = _angles(pairs[0]).values()
    lag = _sum(given, wanted.negated())
    in_line = (NO_TURN, NO_TURN), (NO_TURN, wanted), (given, NO_TURN), (lag, NO_TURN)
    # The whole table gives the same members in simpler numbers, since its structure shows.
    suited = (
        InputOutputPair(*at) for at in in_line if _members_at(task, few, InputOutputPair(*at))
    )
    return next((_members_at(task, pairs, at) for at in suited), [])


def solve_at_offsets(
    task: FunctionTask,
    pairs: Sequence[InputOutputPair],
    offsets: dict[str, Angle],
    added: Sequence[InputOutputPair],
) -> Synthesis[Generator]:
    """With the links that are not free held at these offsets, which the `added` pairs include."""
    turned = [*added, *(_shifted(pair, offsets) if not task.slider else pair for pair in pairs)]
    found = (solve_by_inversion if task.free else solve_linear)(task, turned)
    return found if task.slider else _restored(found, offsets)


def _restored(solution: Synthesis[Generator], shifts: dict[str, Angle]) -> Synthesis[Generator]:
    def restored(linkage: Generator) -> Generator:
        assert isinstance(linkage, FourBarGenerator)
        first, second = (link.turned(shifts[side]) for side, link in linkage.links.items())
        return replace(linkage, input=first, output=second)

    return solution.mapped(restored)


def _angles(pair: InputOutputPair) -> dict[str, Angle]:
    assert isinstance(pair.output, Angle)
    return {"input": pair.input, "output": pair.output}


def _shifts(task: FunctionTask, pair: InputOutputPair) -> dict[str, Angle]:
    """What brings the free angles of this pair to zero."""
    return {s: NO_TURN if s in _held(task) else _angles(pair)[s].negated() for s in SIDES}


def _shifted(pair: InputOutputPair, shifts: dict[str, Angle]) -> InputOutputPair:
    given, wanted = (_sum(_angles(pair)[side], shifts[side]) for side in SIDES)
    return InputOutputPair(given, wanted)


def _sum(first: Angle, second: Angle) -> Angle:
    """Typed angles add up to one such angle, which is one variable of a zero test and not two."""
    if second is NO_TURN or second.value.rational == 0:
        return first
    total = Angle.of(first.value + second.value)
    return first.plus(second) if total.cos.op == "cos" else total


def _solve(task: FunctionTask, pairs: Sequence[InputOutputPair]) -> Synthesis[Generator]:
    found, used = motion_solution(task, pairs)
    solution = Synthesis[Generator](rejected=[GROUND_LINK, *_sliders(task, found)])
    cranks = [dyad for dyad in found.dyads if isinstance(dyad, ExactRR)]
    if any(family.type == "RR" for family in found.families):
        cranks = [crank for crank in cranks if not _collapsed(crank)]
        _add_family(solution, task, pairs, found.system, cranks)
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


def _collapsed_dimensions(task: FunctionTask, pairs: Sequence[InputOutputPair]) -> dict[str, int]:
    """For each link, the dimension of the linear space of roots in which it has no length.

    The other link's pin then keeps its distance from both fixed pivots, and so its x coordinate.
    """
    dimensions = {}
    for side, other in (SIDES, SIDES[::-1]):
        turns = ((ZERO, ZERO, *_angles(pair)[other].terms) for pair in pairs)
        first, *rest = ([direction_to_ground(turn, axis)[0] for axis in _AXES] for turn in turns)
        rows = (vector(map(sub, row, first)) for row in rest)
        dimensions[side] = len(Echelon(rows, (0,) if other in _held(task) else (0, 1)).free)
    return dimensions


def _add_family(
    solution: Synthesis[Generator],
    task: FunctionTask,
    pairs: Sequence[InputOutputPair],
    system: CrankSystem,
    isolated: list[ExactRR],
) -> None:
    collapsed = _collapsed_dimensions(task, pairs)
    solution.rejected += [zero_link(side, size) for side, size in collapsed.items() if size]
    # A link that never turns may end on the other's pivot, and the other can then be anything.
    kites = len(task.free) == max(collapsed.values()) == 2
    dimension, samples = 2 if kites else 0, []
    for component in system.zeros().components:
        cranks = list(map(system.dyad, component.samples()))
        true = (crank for crank in cranks if crank.length_squared and not _collapsed(crank))
        members = [_generator(task, crank) for crank in islice(true, MOST_SAMPLES)]
        if members or not _is_collapsed(component.dimension, cranks, collapsed):
            dimension = max(dimension, component.dimension)
            samples.append(members)
    if dimension:
        mixed = [member for group in zip_longest(*samples) for member in group if member]
        trials = (
            _members_at(task, pairs, at) for at in (InputOutputPair(NO_TURN, NO_TURN), pairs[0])
        )
        # One that lies flat at a pair is at a change point, and its verdicts are dear to prove.
        bent = [m for m in mixed if any(likely_sign(link.pin[1]) for link in m.links.values())]
        found = (
            list(islice(_kites(task, pairs, isolated), 2))
            or bent
            or _members_at(task, pairs, InputOutputPair(_ASKEW[0], _ASKEW[1]))
            or mixed
            or next(filter(None, trials), [])
        )
        solution.families.append(Family(FourBarGenerator.type, dimension, found[:MOST_SAMPLES]))


def _kites(
    task: FunctionTask, pairs: Sequence[InputOutputPair], isolated: list[ExactRR]
) -> Iterator[Generator]:
    """Members of the family, if one link stands still through three pairs.

    That link then ends on the other's pivot, so its offset is known and the rest is linear. The
    motion solver's own samples are kites too, but in numbers that take minutes to prove it.
    """
    for side, still in standing_still(pairs).items() if len(task.free) == 2 else ():
        for askew in _ASKEW:
            at = dict.fromkeys(SIDES, askew) | {side: still}
            in_line = InputOutputPair(at["input"], at["output"])
            found = solve_at_offsets(replace(task, free=()), pairs, _shifts(task, in_line), ())
            yield from found.samples
            for member in found.isolated:
                pins = [x for link in member.links.values() for x in link.pin]
                gaps = (map(sub, pins, crank.fixed + crank.moving) for crank in isolated)
                if all(any(map(likely_sign, gap)) for gap in gaps):
                    yield member


def _is_collapsed(dimension: int, cranks: list[ExactRR], collapsed: dict[str, int]) -> bool:
    """Whether a component lies in the linear spaces above, given that all its samples do.

    A curve has three samples on each branch, and a true branch meets those spaces at most twice.
    A plane's samples span it.
    """
    sides = [side for side in SIDES if collapsed[side] >= dimension]
    if dimension == 1:
        return bool(sides)
    return any(all(side in _collapsed(crank) for crank in cranks) for side in sides)


def _members_at(
    task: FunctionTask, pairs: Sequence[InputOutputPair], in_line: InputOutputPair
) -> list[Generator]:
    """The linkages whose free links lie along the ground at the pair `in_line`."""
    return solve_at_offsets(replace(task, free=()), pairs, _shifts(task, in_line), ()).samples


def _sliders(task: FunctionTask, found: motion.MotionSolution) -> Iterator[Rejected[None]]:
    roots = [(dyad.type, 0) for dyad in found.dyads]
    roots += [(family.type, family.dimension) for family in found.families]
    # A link held to its axis may still be infinite along it, which the motion solver rules out.
    ruled_out = [name for name, sides in _INFINITE.items() if sides == _held(task)]
    roots += [(name, r.dimension) for r in found.rejected for name in ruled_out if r.type == name]
    return (infinite_links(_INFINITE[name], dimension) for name, dimension in roots if name != "RR")


def _generator(task: FunctionTask, crank: ExactRR) -> Generator:
    return FourBarGenerator(
        input=SideLink.to(crank.fixed),
        output=SideLink.to(crank.moving),
        coupler_squared=crank.length_squared,
        ground=abs(task.ground),
        angle_unit=task.angle_unit,
    )
