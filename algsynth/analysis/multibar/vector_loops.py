"""A mechanism's loop equations, exactly, in the order of its Assur groups.

The coordinates are the turn of each link from the reference position, and the travel of each
slide. Links that a slide joins share one turn. The place of any point is then a sum of vectors,
each turned by one link and perhaps scaled by one travel, and a closed loop is such a sum that
vanishes. All coordinates are zero at the reference position.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from itertools import combinations
from typing import NamedTuple

from algsynth.aliases import Scalar
from algsynth.analysis.mechanism import GROUND, Mechanism
from algsynth.errors import InputError
from algsynth.exact.real import ZERO
from algsynth.geometry.plane import Vector, minus, turned


class Coordinate(NamedTuple):
    """A slide's travel, in units of its direction vector; or the turn of the link `name`."""

    name: str
    sliding: bool = False


class Term(NamedTuple):
    """What acts on one vector of a sum. A `turn` of None is the ground's."""

    turn: Coordinate | None
    travel: Coordinate | None = None


Sum = dict[Term, Vector]
Values = Mapping[Coordinate, Scalar]
"""A number for each travel, and the cosine and sine of each turn."""

_ORIGIN = (ZERO, ZERO)


class LinkGroup(NamedTuple):
    """Links that the driver and the earlier groups fix, and no fewer of which are fixed."""

    links: tuple[str, ...]
    unknowns: tuple[Coordinate, ...]
    loops: tuple[Sum, ...]


def value(vectors: Sum, values: Values) -> Vector:
    """The sum, in the number type of the values."""
    x, y = _ORIGIN
    for (turn, travel), vector in vectors.items():
        dx, dy = vector if turn is None else turned(vector, *values[turn])
        scale = 1 if travel is None else values[travel]
        x, y = scale * dx + x, scale * dy + y
    return x, y


def _less(first: Sum, second: Sum) -> Sum:
    same = {term for term in first if first[term] is second.get(term)}
    changed = {term: minus(first.get(term, _ORIGIN), second[term]) for term in second}
    return {term: vector for term, vector in (first | changed).items() if term not in same}


class VectorLoops:
    """`driver` is the joint whose coordinate is given, and `link` the one that it turns, if a pin
    on the ground holds several. Raises InputError unless that fixes every link.
    """

    def __init__(self, mechanism: Mechanism, driver: str, link: str | None = None) -> None:
        self.mechanism = mechanism
        self.turns = {
            link: None if leader == GROUND else Coordinate(leader)
            for link, leader in mechanism.turns_with.items()
        }
        self.input = self.coordinate(driver, link)
        placed = _Placement(mechanism, self.turns, self.input)
        self.groups: list[LinkGroup] = []
        while pending := [name for name in mechanism.links if name not in placed.anchors]:
            links, after = _smallest_group(placed, pending)
            unknowns, loops = after.known[len(placed.known) :], after.loops[len(placed.loops) :]
            if loops:
                self.groups.append(LinkGroup(links, tuple(unknowns), tuple(loops)))
            placed = after
        self.coordinates, self.loops, self.points = placed.known, placed.loops, placed.points
        self.place = placed.place

    def coordinate(self, joint: str, link: str | None = None) -> Coordinate:
        """That of a slide, or of a pin on the ground."""
        if self.mechanism.joints[joint].sliding:
            return Coordinate(joint, sliding=True)
        link = link or next(name for name in self.mechanism.joined[joint] if name != GROUND)
        if (turn := self.turns[link]) is None:
            raise InputError(f"slides keep the link {link} from turning on its pin {joint}")
        return turn


class _Placement:
    """Links that hang on the ground, one by one. A joint that is met twice closes a loop."""

    def __init__(
        self, mechanism: Mechanism, turns: Mapping[str, Coordinate | None], given: Coordinate
    ) -> None:
        self.mechanism, self.turns = mechanism, turns
        self.known, self.loops = [given], list[Sum]()
        self.anchors: dict[str, tuple[Sum, Vector]] = {}
        """For each link, the sum that gives one of its points, and that point as it is drawn."""
        self.points: dict[str, Sum] = {}
        first = next((j.path[0] for j in mechanism.joints.values() if not j.sliding), _ORIGIN)
        self._add(GROUND, ({Term(None): first}, first), None)

    def place(self, link: str, point: Vector) -> Sum:
        """Where a point of a link goes."""
        vectors, anchor = self.anchors[link]
        if point is anchor:
            return vectors
        return _less(vectors, {Term(self.turns[link]): minus(anchor, point)})

    def extended(self, links: Iterable[str]) -> _Placement | None:
        """None if some of the links hang on nothing."""
        new, pending = copy(self), list(links)
        new.known, new.loops = list(self.known), list(self.loops)
        new.anchors, new.points = dict(self.anchors), dict(self.points)
        while pending:
            link = next((name for name in pending if new._hang(name)), None)
            if link is None:
                return None
            pending.remove(link)
        return new

    def _hang(self, link: str) -> bool:
        held = self.mechanism.held[link]
        if pin := next((name for name in held if name in self.points), None):
            self._add(link, (self.points[pin], self.mechanism.joints[pin].path[0]), pin)
        elif slide := next(iter(self._slides(link)), None):
            anchor = self.anchors[self._partner(slide, link)][1]
            self._add(link, (self._slid(slide, link, anchor), anchor), slide)
        return link in self.anchors

    def _add(self, link: str, anchor: tuple[Sum, Vector], by: str | None) -> None:
        self.anchors[link] = anchor
        slides = self._slides(link)
        wanted = [self.turns[link], *(Coordinate(slide, sliding=True) for slide in slides)]
        self.known += [c for c in wanted if c is not None and c not in self.known]
        for name in self.mechanism.held[link]:
            if name != by:
                vectors = self.place(link, self.mechanism.joints[name].path[0])
                if name in self.points:
                    self.loops.append(_less(vectors, self.points[name]))
                self.points.setdefault(name, vectors)
        self.loops += [_less(anchor[0], self._slid(s, link, anchor[1])) for s in slides if s != by]

    def _slides(self, link: str) -> list[str]:
        """Those between a link and the ones that are placed."""
        own = (name for name, ends in self.mechanism.slides.items() if link in ends)
        return [name for name in own if self._partner(name, link) in self.anchors]

    def _partner(self, slide: str, link: str) -> str:
        guide, block = self.mechanism.slides[slide]
        return guide if link == block else block

    def _slid(self, slide: str, link: str, point: Vector) -> Sum:
        """Where a link's point goes, by way of the slide."""
        along = self.mechanism.joints[slide].path[0]
        back = minus(_ORIGIN, along) if link == self.mechanism.slides[slide][1] else along
        term = Term(self.turns[link], Coordinate(slide, sliding=True))
        return _less(self.place(self._partner(slide, link), point), {term: back})


def _smallest_group(
    placed: _Placement, pending: Sequence[str]
) -> tuple[tuple[str, ...], _Placement]:
    for size in range(1, len(pending) + 1):
        for links in combinations(pending, size):
            if (after := placed.extended(links)) is None:
                continue
            spare = len(after.known) - len(placed.known)
            spare -= 2 * (len(after.loops) - len(placed.loops))
            if spare < 0:
                raise InputError(
                    f"with the driver held, {', '.join(links)} would have more joints than"
                    " freedoms: that part of the linkage is rigid, and another part is loose"
                )
            if spare == 0:
                return links, after
    raise InputError(f"the driver does not fix the links {', '.join(pending)}")
