"""Every pair of added dyads for one elbow configuration, in exact numbers."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from itertools import product

from algsynth.analysis.mechanism import TRACER, Mechanism
from algsynth.analysis.multibar.mobility import idle_joints
from algsynth.analysis.parts import Ends, Joint, Link
from algsynth.errors import UndecidedError
from algsynth.exact.context import work_budget
from algsynth.kinds.sixbar.chain import open_chain
from algsynth.kinds.sixbar.steps import SAMPLE_BUDGET, Added, DyadStep, pinned_dyads, solve_step
from algsynth.kinds.sixbar.task import SixbarTask
from algsynth.kinds.sixbar.topology import (
    ADDED1,
    BODY,
    GROUND,
    JOINTS,
    LINK1,
    LINK2,
    LINKS,
    Pair,
    has_rigid_part,
)


@dataclass(frozen=True)
class Assembly:
    spans: tuple[Pair, Pair]
    added: tuple[Added, Added]
    mechanism: Mechanism

    @property
    def sampled(self) -> bool:
        return any(link.family for link in self.added)


class ChainSearch:
    """Solves each step once. `undecided` says which could not be settled, and why."""

    def __init__(self, task: SixbarTask, elbow: Sequence[str]) -> None:
        self.task = task
        self.links, self.joints = open_chain(task, elbow)
        self.steps: dict[tuple[Pair, Added | None], DyadStep | None] = {}
        self.undecided: list[str] = []
        self._too_hard_to_sample: set[Pair] = set()

    def assemblies(self, first: Pair, second: Pair) -> tuple[list[Assembly], int]:
        """The true six-bars with these attachments, and how many isolated pairs are none."""
        found, rejected = [], 0
        for one, two in self._pairs(first, second):
            assembly = Assembly((first, second), (one, two), self._with(one, two))
            if self._is_mobile(assembly):
                found.append(assembly)
            else:
                rejected += not assembly.sampled
        return found, rejected

    def _with(self, one: Added, two: Added) -> Mechanism:
        links = dict(zip(LINKS, [*self.links, one.link, two.link], strict=True))
        joints = dict(zip(JOINTS, [*self.joints, *one.ends, *two.ends], strict=True))
        joints[TRACER] = Joint((self.links[BODY],), tuple((p.x, p.y) for p in self.task.poses))
        return Mechanism(links, joints, body=LINKS[BODY])

    def _pairs(self, first: Pair, second: Pair) -> Iterator[tuple[Added, Added]]:
        firsts = self._candidates(first)
        for index, one in enumerate(firsts):
            if ADDED1 not in second:
                seconds = firsts[index + 1 :] if first == second else self._candidates(second)
            elif any(has_rigid_part(span, second) for span in _spans(first, one)):
                continue
            else:
                seconds = self._candidates(second, one)
            yield from ((one, two) for two in seconds)

    def _is_mobile(self, assembly: Assembly) -> bool:
        spans = map(_spans, assembly.spans, assembly.added)
        if any(has_rigid_part(*pair) for pair in product(*spans)):
            return False
        try:
            with self._effort(counted=True):
                return not idle_joints(assembly.mechanism, exactly=not assembly.sampled)
        except UndecidedError as error:
            self.undecided.append(f"whether a pair of dyads leaves one freedom: {error}")
            return False

    def _effort(self, *, counted: bool) -> AbstractContextManager[None]:
        """Little work goes into a sample, or into anything once the count is lost."""
        return nullcontext() if counted and not self.undecided else work_budget(SAMPLE_BUDGET)

    def _candidates(self, span: Pair, after: Added | None = None) -> list[Added]:
        if (span, after) not in self.steps:
            self.steps[span, after] = self._settled(span, after)
        step = self.steps[span, after]
        found = [] if step is None else step.dyads + step.samples
        # A dyad pinned at an end of the chain is listed once, as one from the ground to the body.
        return [added for added in found if span == (GROUND, BODY) or not any(added.also_on)]

    def _settled(self, span: Pair, after: Added | None) -> DyadStep | None:
        sampled = after is not None and after.family is not None
        if sampled and span in self._too_hard_to_sample:
            return None
        try:
            with self._effort(counted=not sampled):
                return self._solve(span, after)
        except UndecidedError as error:
            if sampled:
                self._too_hard_to_sample.add(span)
            else:
                self.undecided.append(
                    f"the dyads from {LINKS[span[0]]} to {LINKS[span[1]]}: {error}"
                )
            return None

    def _solve(self, span: Pair, after: Added | None) -> DyadStep:
        links = [*self.links, after.link] if after else self.links
        joints = [*self.joints, *after.ends] if after else self.joints
        base, other = (links[index] for index in span)
        step = solve_step(self.task, base, other, list(_bridges(base, other, links, joints)))
        if after is None:
            self._mark_shared_joints(span, step)
        return step

    def _mark_shared_joints(self, span: Pair, step: DyadStep) -> None:
        """A dyad pinned at an end joint of the chain holds both the links that meet there."""
        ends = (
            ("fixed", (GROUND, LINK1), span[1] == BODY),
            ("moving", (LINK2, BODY), span[0] == GROUND),
        )
        for end, (pivot, links, possible) in enumerate(ends):
            if possible:
                for known in pinned_dyads(self.links[GROUND], self.links[BODY], pivot):
                    if found := step.find(known.ends):
                        found.also_on[end].extend(links)


def _spans(span: Pair, added: Added) -> Iterator[Pair]:
    return product([span[0], *added.also_on[0]], [span[1], *added.also_on[1]])


def _bridges(
    base: Link, other: Link, links: Sequence[Link], joints: Sequence[Joint]
) -> Iterator[Ends]:
    """The joints of each link that is joined to both of these."""

    def between(one: Link, two: Link) -> Joint | None:
        return next((j for j in joints if {one, two} == set(j.links)), None)

    for link in links:
        if (start := between(base, link)) and (end := between(link, other)):
            yield start, end
