"""A planar linkage of pins and slides, in exact numbers. Every solved linkage gives one."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from algsynth.analysis.drive import Drive
from algsynth.analysis.parts import Joint, Link
from algsynth.errors import InputError
from algsynth.geometry.pose import Point
from algsynth.geometry.poses import Poses

GROUND, TRACER = "ground", "P"


class KinematicPair(NamedTuple):
    """Two links that a joint joins."""

    joint: str
    start: str
    end: str


class Movement(NamedTuple):
    """A mechanism in motion, in floats."""

    moved: dict[str, Poses]
    """Each link's displacement from the reference position, at each frame."""
    stops: dict[int, int]
    """For each of the mechanism's positions that is met, its frame."""


@dataclass(frozen=True, eq=False)
class Mechanism:
    """Its parts are given at one or more positions, the first of which is the reference.

    Those of a solved linkage are its task's. One link is named "ground".
    """

    links: dict[str, Link]
    joints: dict[str, Joint]
    """Pins, slides and tracer points."""
    drivers: tuple[str, ...] = ()
    """One joint for each freedom. Its input is the motion of its second link on its first."""
    drives: Sequence[Drive] = ()
    """The verdict on each joint that was tried as a driver."""
    body: str | None = None
    """The link that is guided, if one is."""
    closed_form: Callable[[], Movement] | None = field(default=None, repr=False)
    """The movement of enough links to carry every joint, where a formula gives it."""

    @staticmethod
    def drawn(
        points: Mapping[str, Point],
        links: Mapping[str, Sequence[str]],
        slides: Mapping[str, tuple[str, str, Point]] | None = None,
        drivers: tuple[str, ...] = (),
    ) -> Mechanism:
        """At one position, from the points that each link holds.

        A slide is given by its guide, its block and its direction.
        """
        parts = {name: Link.at_rest(1) for name in (GROUND, *links)}
        joints = {
            name: Joint(tuple(parts[k] for k in parts if name in links.get(k, ())), (point,))
            for name, point in points.items()
        }
        for name, (guide, block, direction) in (slides or {}).items():
            joints[name] = Joint((parts[guide], parts[block]), (direction,), parts[block])
        return Mechanism(parts, joints, drivers)

    def tracing(self, points: Mapping[str, Point]) -> Mechanism:
        """With these points, in the body's own frame, as its only tracer points."""
        assert self.body is not None
        body = self.links[self.body]
        joints = {name: joint for name, joint in self.joints.items() if not joint.is_tracer}
        tracers = {name: Joint((body,), body.path(point)) for name, point in points.items()}
        return replace(self, joints=joints | tracers)

    @cached_property
    def joined(self) -> dict[str, list[str]]:
        """Each joint's links, by name."""
        names = {link: name for name, link in self.links.items()}
        return {name: [names[link] for link in joint.links] for name, joint in self.joints.items()}

    @cached_property
    def held(self) -> dict[str, list[str]]:
        """Each link's pins and tracer points."""
        points = [name for name, joint in self.joints.items() if not joint.sliding]
        return {link: [p for p in points if link in self.joined[p]] for link in self.links}

    @cached_property
    def slides(self) -> dict[str, tuple[str, str]]:
        """Each slide's guide and block."""
        return {
            name: (ends[0], ends[1]) if joint.block is joint.links[1] else (ends[1], ends[0])
            for name, joint in self.joints.items()
            if joint.sliding and (ends := self.joined[name])
        }

    @cached_property
    def pairs(self) -> list[KinematicPair]:
        """Each starts from the ground or from a link that an earlier one has reached."""
        pending = [
            KinematicPair(name, first, other)
            for name, (first, *others) in self.joined.items()
            for other in others
        ]
        reached, pairs = {GROUND}, []
        while pair := next((p for p in pending if reached & {p.start, p.end}), None):
            pending.remove(pair)
            if pair.start not in reached or pair.end == GROUND:
                pair = pair._replace(start=pair.end, end=pair.start)
            reached.add(pair.end)
            pairs.append(pair)
        if loose := [name for name in self.links if name not in reached]:
            raise InputError(f"no chain of joints leads from the ground to the link {loose[0]}")
        return pairs

    @cached_property
    def loops(self) -> list[list[int]]:
        """For each closed loop, whether it runs through each pair forwards (1), back or not."""
        routes = {GROUND: [0] * len(self.pairs)}
        closed = []
        for index, (_, start, end) in enumerate(self.pairs):
            route = [step + (i == index) for i, step in enumerate(routes[start])]
            if end in routes:
                closed.append([out - back for out, back in zip(route, routes[end], strict=True)])
            else:
                routes[end] = route
        return closed

    @cached_property
    def turns_with(self) -> dict[str, str]:
        """Links that slides join turn together. For each link, the one that stands for its set."""
        leaders = {name: name for name in self.links}
        for guide, block in self.slides.values():
            kept, lost = leaders[guide], leaders[block]
            if lost == GROUND:
                kept, lost = lost, kept
            leaders = {name: kept if own == lost else own for name, own in leaders.items()}
        return leaders

    @property
    def mobility(self) -> int:
        """Gruebler's count of the freedoms, put right for loops of slides alone, which hold no turn
        to close. Special dimensions can give a linkage more."""
        turns = set(self.turns_with.values()) - {GROUND}
        return len(turns) + len(self.slides) - 2 * len(self.loops)

    def movement(self) -> Movement:
        """The travel through its positions; or, where none is free of defects, a whole circuit."""
        if self.closed_form is None:
            from algsynth.analysis.multibar.continuation import movement

            return movement(self)
        known, stops = self.closed_form()
        return Movement({link: self._carried(link, known) for link in self.links}, stops)

    def _carried(self, link: str, known: Mapping[str, Poses]) -> Poses:
        """A link's displacement, from those of the links that it is joined to."""
        if link in known:
            return known[link]
        pins, turn = [], None
        for name, links in self.joined.items():
            if link in links and (other := next((k for k in links if k in known), None)):
                if self.joints[name].sliding:
                    turn = known[other].turn
                else:
                    start = self.joints[name].rounded_path[0]
                    pins.append((start, known[other](start)))
        (start, path), (other_start, other_path) = pins[0], pins[-1]
        if turn is None:
            turn = (other_path - path) / (other_start - start) if start != other_start else path**0
        return Poses(path - turn * start, turn)
