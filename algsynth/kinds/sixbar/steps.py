"""One step of the synthesis: every dyad that can join two links through the five poses."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice

from flint import fmpq

from algsynth.analysis.parts import Ends, Joint, Link, attached
from algsynth.errors import UndecidedError
from algsynth.exact.context import over_budget, rising_precision, work_budget
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.geometry.dyad import ExactDyad
from algsynth.geometry.pose import Pose
from algsynth.kinds.motion.solution import ExactFamily, solve_exactly
from algsynth.kinds.motion.task import Constraint, MotionTask
from algsynth.kinds.sixbar.chart import cranks_beside_a_slider
from algsynth.kinds.sixbar.task import SixbarTask

_SAMPLES = 3
SAMPLE_BUDGET = 2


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
class DyadStep:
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
    return Link(pose @ offset for pose in link)


def pinned_dyads(ground: Link, body: Link, pivot: str) -> list[Added]:
    """The isolated dyads whose "fixed" or "moving" pivot is at the origin of its frame."""
    pinned = Constraint(f"{pivot}_pivot_at", (ZERO, ZERO))
    dyads = solve_exactly(MotionTask(tuple(body.seen_from(ground)), (pinned,))).dyads
    return [Added(*attached(dyad, ground, body)) for dyad in dyads]


def solve_step(task: SixbarTask, base: Link, other: Link, existing: Sequence[Ends]) -> DyadStep:
    """`existing` holds the joints of each link that joins the two already."""
    carrier = aside(other, task)
    poses = tuple(carrier.seen_from(base))
    one_slider = [type_of(ends) for ends in existing] in (["PR"], ["RP"])
    if one_slider and (cranks := cranks_beside_a_slider(poses)) is not None:
        return DyadStep(
            [Added(*attached(dyad, base, other, carrier)) for dyad in cranks], 1, [], []
        )
    solution = solve_exactly(MotionTask(poses))

    def samples(family: ExactFamily) -> Iterator[Added]:
        if family.type == "PP":
            yield _double_slider(base, other, family)
        dyads: list[ExactDyad] = []
        with work_budget(SAMPLE_BUDGET), suppress(UndecidedError):
            dyads.extend(islice(family.samples(), 4 * _SAMPLES))
        for dyad in dyads[:: -(-len(dyads) // _SAMPLES) or 1]:
            yield Added(*attached(dyad, base, other, carrier), family)

    step = DyadStep(
        [Added(*attached(dyad, base, other, carrier)) for dyad in solution.dyads],
        0,
        solution.families,
        [sample for family in solution.families for sample in samples(family)],
    )
    for found in filter(None, map(step.find, existing)):
        step.dyads.remove(found)
        step.existing += 1
    return step


def _double_slider(base: Link, other: Link, family: ExactFamily) -> Added:
    """Any two directions serve: these are the axes of the base link."""
    offsets = zip(base, other.seen_from(base), strict=True)
    link = Link.block([frame.to_ground((offset.x, ZERO)) for frame, offset in offsets], base)
    along, across = base.directions((ZERO, ONE)), base.directions((-ONE, ZERO))
    return Added(
        link, (Joint((base, link), along, link), Joint((link, other), across, link)), family
    )
