"""One step of the synthesis: every dyad that can join two links through the five poses."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice

from flint import fmpq

from algsynth.errors import UndecidedError
from algsynth.exact.context import over_budget, rising_precision, work_budget
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.geometry.dyad import ExactDyad, ExactPR, ExactRR
from algsynth.geometry.plane import cross, dot, minus
from algsynth.geometry.pose import Point, Pose
from algsynth.kinds.motion.solution import ExactFamily, solve_exactly
from algsynth.kinds.motion.task import Constraint, MotionTask
from algsynth.kinds.sixbar.chart import cranks_beside_a_slider
from algsynth.kinds.sixbar.parts import Joint, Link, relative, turned
from algsynth.kinds.sixbar.task import SixbarTask

_SAMPLES = 3
SAMPLE_BUDGET = 2

Ends = tuple[Joint, Joint]


@dataclass(eq=False)
class Added:
    """A binary link and its joints. `family` is set if it is one of infinitely many."""

    link: Link
    ends: Ends
    family: ExactFamily | None = None
    also_on: tuple[list[int], list[int]] = field(default_factory=lambda: ([], []))
    """For each end, the links that it holds as well, by sharing a joint of the chain."""

    @property
    def type(self) -> str:
        return type_of(self.ends)


@dataclass
class Step:
    """`dyads` are the isolated solutions, less `existing` ones that are links already."""

    dyads: list[Added]
    existing: int
    families: list[ExactFamily]
    samples: list[Added]

    def find(self, known: Ends) -> Added | None:
        """The isolated dyad that is this exact solution; None if it is in a family.

        Without a family of its type the solution must be one of the isolated roots, so it is the
        one that is left when enclosures have excluded the others.
        """
        kind = type_of(known)
        left = {
            dyad: [gap for a, b in zip(dyad.ends, known, strict=True) for gap in a.gaps(b)]
            for dyad in self.dyads
            if dyad.type == kind
        }
        if any(family.type == kind for family in self.families):
            return next((dyad for dyad, gaps in left.items() if not any(gaps)), None)
        for bits in rising_precision():
            left = {d: g for d, g in left.items() if all(x.ball(bits).contains(0) for x in g)}
            if len(left) <= 1:
                return next(iter(left), None)
        raise over_budget("a link could not be told from another dyad")


def type_of(ends: Ends) -> str:
    return "".join("P" if end.sliding else "R" for end in ends)


def aside(link: Link, task: SixbarTask) -> Link:
    """The same link, with its frame at a point that no task is likely to single out.

    A known root at the moving frame's origin would make minors vanish, each at the cost of an
    exact test.
    """
    size = fmpq(10) ** math.floor(math.log10(float(max(task.chain.lengths))))
    offset = Pose(Real(size * fmpq(37, 101)), Real(size * fmpq(59, 103)), ONE, ZERO)
    return tuple(pose @ offset for pose in link)


def pinned_dyads(ground: Link, body: Link, pivot: str) -> list[Added]:
    """The isolated dyads whose "fixed" or "moving" pivot is at the origin of its frame."""
    pinned = Constraint(f"{pivot}_pivot_at", (ZERO, ZERO))
    dyads = solve_exactly(MotionTask(tuple(relative(ground, body)), (pinned,))).dyads
    return [Added(*_placed(dyad, ground, body, body)) for dyad in dyads]


def solve_step(task: SixbarTask, base: Link, other: Link, existing: Sequence[Ends]) -> Step:
    """`existing` holds the joints of each link that joins the two already."""
    carrier = aside(other, task)
    poses = tuple(relative(base, carrier))
    one_slider = [type_of(ends) for ends in existing] in (["PR"], ["RP"])
    if one_slider and (cranks := cranks_beside_a_slider(poses)) is not None:
        return Step([Added(*_placed(dyad, base, other, carrier)) for dyad in cranks], 1, [], [])
    solution = solve_exactly(MotionTask(poses))

    def samples(family: ExactFamily) -> Iterator[Added]:
        if family.type == "PP":
            yield _double_slider(base, other, family)
        dyads: list[ExactDyad] = []
        with work_budget(SAMPLE_BUDGET), suppress(UndecidedError):
            dyads.extend(islice(family.samples(), 4 * _SAMPLES))
        for dyad in dyads[:: -(-len(dyads) // _SAMPLES) or 1]:
            yield Added(*_placed(dyad, base, other, carrier), family)

    step = Step(
        [Added(*_placed(dyad, base, other, carrier)) for dyad in solution.dyads],
        0,
        solution.families,
        [sample for family in solution.families for sample in samples(family)],
    )
    for found in filter(None, map(step.find, existing)):
        step.dyads.remove(found)
        step.existing += 1
    return step


def _placed(dyad: ExactDyad, base: Link, other: Link, carrier: Link) -> tuple[Link, Ends]:
    """The link that a dyad adds. `carrier` is the frame on `other` in which it was solved."""
    if isinstance(dyad, ExactRR):
        start, end = _path(base, dyad.fixed), _path(carrier, dyad.moving)
        link = _crank(start, end, dyad.length_squared)
    elif isinstance(dyad, ExactPR):
        start, end = _direction(base, dyad.line), _path(carrier, dyad.moving)
        link = _block(end, base)
    else:
        start, end = _path(base, dyad.fixed), _direction(carrier, dyad.line)
        link = _block(start, carrier)
    first, second = (letter == "P" for letter in dyad.type)
    return link, (Joint((base, link), start, first), Joint((link, other), end, second))


def _path(link: Link, point: Point) -> tuple[Point, ...]:
    return tuple(frame.to_ground(point) for frame in link)


def _direction(link: Link, line: Sequence[Real]) -> tuple[Point, ...]:
    return tuple(turned(frame, (line[1], -line[0])) for frame in link)


def _crank(start: Sequence[Point], end: Sequence[Point], square: Real) -> Link:
    """Turns are measured from the first pose, which needs no square root of the length."""
    first, *later = map(minus, end, start)
    turns = [
        (ONE, ZERO),
        *((dot(arm, first) / square, cross(first, arm) / square) for arm in later),
    ]
    return tuple(Pose(*at, *turn) for at, turn in zip(start, turns, strict=True))


def _block(pin: Sequence[Point], guide: Link) -> Link:
    return tuple(Pose(*at, frame.cos, frame.sin) for at, frame in zip(pin, guide, strict=True))


def _double_slider(base: Link, other: Link, family: ExactFamily) -> Added:
    """Any two directions serve: these are the axes of the base link."""
    offsets = zip(base, relative(base, other), strict=True)
    link = _block([frame.to_ground((offset.x, ZERO)) for frame, offset in offsets], base)
    along, across = _direction(base, (ZERO, ONE)), _direction(base, (-ONE, ZERO))
    return Added(
        link, (Joint((base, link), along, True), Joint((link, other), across, True)), family
    )
