"""A given mechanism, read anew, and its equations at one input."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from algsynth.checker.arithmetic.multivariate import Poly, constant
from algsynth.checker.arithmetic.number import ONE, TWO, ZERO, Number, any_nonzero, dot
from algsynth.checker.arithmetic.roots import sqrt
from algsynth.checker.arithmetic.vectors import Point, minus, plus, times
from algsynth.checker.reader import COMMON_KEYS, Reader, Table
from algsynth.checker.shown import shown
from algsynth.errors import InputError

GROUND = "ground"
_KEYS = (
    *(*COMMON_KEYS, "driver", "output", "inputs", "loads"),
    *("joints", "links", "sliders", "lengths", "angle", "elbow", "tracer"),
)
_MOST_PARTS = 250

Place = tuple[Poly, Poly]


class Slide(NamedTuple):
    guide: str
    block: str
    direction: Point


class Linkage:
    """`slides` are named as results name them. The input is the turn of the link `driver`, or
    the travel of the slide of that name."""

    def __init__(self, saved: object) -> None:
        task = Table(saved, _KEYS)
        self.reader = Reader.of(task)
        self.joints: dict[str, Point] = {}
        self.links: dict[str, list[str]] = {}
        self.slides: dict[str, Slide] = {}
        self._sliding: dict[str, str] = {}
        (self._by_lengths if "lengths" in task else self._as_drawn)(task)
        self.driver = self._driven(task.choice("driver", [*self.links, *self.joints]))
        self.turns = {link: link for link in self.links}
        """For each link, one that stands for all those that turn with it."""
        for guide, block, _ in self.slides.values():
            kept, lost = sorted((self.turns[guide], self.turns[block]), key=lambda n: n != GROUND)
            self.turns = {link: kept if own == lost else own for link, own in self.turns.items()}

    def _as_drawn(self, task: Table) -> None:
        joints, links = (task.read(key, _named) for key in ("joints", "links"))
        self.joints = {name: joints.read(name, self.reader.point) for name in joints.table}
        self.links = {n: links.each(n, lambda j: _one_of(j, self.joints)) for n in links.table}
        if GROUND not in self.links:
            raise InputError(f"links: one must be named {GROUND}")
        for slider in task.each(
            "sliders", lambda row: Table(row, ("joint", "link", "on", "direction"))
        ):
            is_pin = "joint" in slider
            name = slider.choice(*(("joint", self.joints) if is_pin else ("link", self.links)))
            guide = slider.choice("on", self.links, GROUND)
            self._slide(name, guide, slider.read("direction", self.reader.point), is_pin=is_pin)

    def _slide(self, name: str, guide: str, direction: Point, *, is_pin: bool) -> None:
        if not any_nonzero(direction):
            raise InputError("direction: it is zero")
        block = name
        if is_pin:
            names = (f"{name} block{f' {n}' * (n > 1)}" for n in range(1, len(self.links) + 2))
            block = next(own for own in names if own not in self.links)
            self.links[block] = [name]
        self.slides[f"{name} on {guide}"] = Slide(guide, block, direction)
        self._sliding[f"{name} on {guide}"] = name

    def _by_lengths(self, task: Table) -> None:
        table = task.read("lengths", _named)
        names = ("offset",) if "offset" in table else ("ground", "rocker")
        crank, coupler, *others = (
            table.read(n, self.reader.number) for n in ("crank", "coupler", *names)
        )
        cos, sin = task.read("angle", self.reader.rotation)
        pin, side = (crank * cos, crank * sin), task.choice("elbow", ("left", "right"))
        self.links = {GROUND: ["A0"], "crank": ["A0", "A"], "coupler": ["A", "B"]}
        self.joints = {"A0": (ZERO, ZERO), "A": pin}
        if "offset" in table:
            base, along = [ZERO, ONE], others[0] - pin[1]
            self._slide("B", GROUND, (ONE, ZERO), is_pin=True)
        else:
            self.joints["B0"] = others[0], ZERO
            self.links |= {GROUND: ["A0", "B0"], "rocker": ["B0", "B"]}
            if not any_nonzero(base := minus(self.joints["B0"], pin)):
                raise InputError("angle: A lies on B0")
            along = (dot(base, base) + coupler * coupler - others[1] * others[1]) / (
                TWO * dot(base, base)
            )
        if not coupler or (room := coupler * coupler / dot(base, base) - along * along) < ZERO:
            raise InputError("lengths: the linkage does not close")
        arm = times(base, (along, sqrt(room) if side == "left" else -sqrt(room)))
        self.joints["B"] = pin[0] + arm[0], pin[1] + arm[1]
        if "tracer" in task:
            x, y = times(arm, task.read("tracer", self.reader.point))
            self.joints["P"] = pin[0] + x / coupler, pin[1] + y / coupler
            self.links["coupler"].append("P")

    def _driven(self, name: str) -> str:
        is_block = any(s.block == name != self._sliding[k] for k, s in self.slides.items())
        pivots = set(self.links.get(name, ())) & set(self.links[GROUND])
        if name != GROUND and pivots and not is_block:
            return name
        own = [k for k, slide in self.slides.items() if name in (self._sliding[k], slide.block)]
        own = [k for k, slide in self.slides.items() if {*slide[:2]} == {name, GROUND}] or own
        if not own:
            raise InputError(f"driver: {shown(name)} neither turns on the ground nor slides")
        return min(own, key=lambda slide: self.slides[slide].guide != GROUND)

    def closure(
        self, turns: Mapping[str, Place], travels: Mapping[str, Poly]
    ) -> tuple[dict[str, Place], list[Poly]]:
        """Each joint's place, and the gaps that must vanish, for these rotations and travels."""
        shifts: dict[str, Place] = {GROUND: (constant(0), constant(0))}
        places: dict[str, Place] = {}
        gaps: list[Poly] = []
        reached, slides = [GROUND], dict(self.slides)

        def turned(link: str, vector: Sequence[Number]) -> Place:
            return times(turns[self.turns[link]], list(map(constant, vector)))

        def wanted(link: str) -> Iterator[tuple[str, Place]]:
            """The shift that each neighbour must have."""
            for name in (name for name in self.links[link] if name not in places):
                x, y = plus(shifts[link], turned(link, self.joints[name]))
                places[name] = x, y
                for other in (k for k, held in self.links.items() if k != link and name in held):
                    dx, dy = turned(other, self.joints[name])
                    yield other, (x - dx, y - dy)
            for name in [name for name, slide in slides.items() if link in slide[:2]]:
                guide, block, direction = slides.pop(name)
                travel = travels[name] if link == guide else -travels[name]
                (x, y), (dx, dy) = shifts[link], turned(link, direction)
                yield block if link == guide else guide, (x + travel * dx, y + travel * dy)

        for link in reached:
            for other, shift in wanted(link):
                if other in shifts:
                    gaps += minus(shift, shifts[other])
                else:
                    shifts[other] = shift
                    reached.append(other)
        if len(shifts) < len(self.links) or len(places) < len(self.joints):
            raise InputError("a part of the linkage is not joined to the ground")
        return places, gaps


def _named(table: object) -> Table:
    if not isinstance(table, Mapping) or len(table) > _MOST_PARTS:
        raise InputError(f"expected a table of up to {_MOST_PARTS} names")
    return Table(table)


def _one_of(name: object, known: Collection[str]) -> str:
    if not isinstance(name, str) or name not in known:
        raise InputError(f"there is no joint {shown(name)}")
    return name
