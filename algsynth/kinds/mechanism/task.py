"""A linkage as it is drawn, with its driver, its loads and the inputs that are asked for."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, NamedTuple, TypeVar, Unpack

from algsynth.aliases import Json
from algsynth.analysis.mechanism import GROUND, Mechanism
from algsynth.analysis.multibar.mobility import require_one_freedom
from algsynth.analysis.multibar.vector_loops import Coordinate, VectorLoops
from algsynth.analysis.transmission import per_radian
from algsynth.data.angles import radians, read_angle
from algsynth.data.fields import Fields, as_list, read_numbers, read_text, unknown
from algsynth.errors import InputError
from algsynth.exact.functions import surd
from algsynth.exact.limits import quoted
from algsynth.exact.numbers import read_number, write_number
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.geometry.plane import square
from algsynth.geometry.pose import Point
from algsynth.kinds.mechanism import lengths as by_lengths
from algsynth.kinds.mechanism.lengths import Lengths
from algsynth.model.task import CommonKeys, Task

T = TypeVar("T")
MOST_LINKS, MOST_JOINTS, MOST_INPUTS = 24, 200, 20_000
_DRAWN = ("joints", "links", "sliders")
_LONGEST_NAME, _LARGEST, _MOST_TURNS = 60, 1e100, 1e6


class SlidingJoint(NamedTuple):
    """A pin that slides on the link `on`, in a block of its own; or a link that does."""

    key: str
    """Which it is: "joint" or "link"."""
    name: str
    on: str
    direction: Point
    rank: int = 1
    """Among the sliders of one pin."""

    @property
    def block(self) -> str:
        number = f" {self.rank}" * (self.rank > 1)
        return f"{self.name} block{number}" if self.key == "joint" else self.name

    @property
    def slide(self) -> str:
        return f"{self.name} on {self.on}"

    def to_dict(self) -> Json:
        return {self.key: self.name, "on": self.on, "direction": _written(self.direction)}


class Load(NamedTuple):
    """A force in the ground's frame at a joint, or a torque on a link."""

    at: str
    force: Point | None = None
    torque: Real = ZERO

    def to_dict(self) -> Json:
        if self.force:
            return {"joint": self.at, "force": _written(self.force)}
        return {"link": self.at, "torque": write_number(self.torque)}


@dataclass(frozen=True, kw_only=True)
class MechanismTask(Task):
    """A linkage to analyse. `driver` and `output` name a link, or a pin that slides."""

    kind: ClassVar[str] = "mechanism"
    keys: ClassVar[tuple[str, ...]] = (
        *_DRAWN,
        *by_lengths.KEYS,
        "driver",
        "output",
        "inputs",
        "loads",
    )

    joints: dict[str, Point]
    links: dict[str, tuple[str, ...]]
    sliders: tuple[SlidingJoint, ...] = ()
    lengths: Lengths | None = None
    """If it was given by these, the joints and links are made from them."""
    driver: str = ""
    output: str | None = None
    inputs: tuple[Real, ...] | None = None
    loads: tuple[Load, ...] = ()

    @classmethod
    def read(cls, fields: Fields, **common: Unpack[CommonKeys]) -> MechanismTask:
        own, other = (by_lengths.KEYS, _DRAWN)[:: 1 if "lengths" in fields else -1]
        if stray := next((key for key in other if key in fields), None):
            raise InputError(f"'{stray}' goes with '{other[0]}', not with '{own[0]}'")
        task = (cls._from_lengths if "lengths" in fields else cls._from_joints)(fields, common)
        require_one_freedom(task.linkage)
        names = [*task.linkage.links, *(slider.name for slider in task.sliders)]
        driver = fields.optional("driver", _one_of("link", names))
        if driver is None:
            driver = task.grounded[0]
            said = () if task.lengths else (f"No driver is named, so {driver} drives.",)
            task = replace(task, reading=(*task.reading, *said))
        task = replace(
            task,
            driver=driver,
            output=fields.optional("output", _one_of("link", names)),
            loads=fields.rows("loads", "load", task._read_load),
        )
        task = replace(task, inputs=fields.optional("inputs", task._read_inputs))
        if task.output_coordinate == task.loops.input:
            raise InputError("output: it moves as the driver does; name another link")
        return task

    @classmethod
    def _from_lengths(cls, fields: Fields, common: CommonKeys) -> MechanismTask:
        unit = common["angle_unit"]
        lengths = Lengths.read(fields, unit)
        joints, links = lengths.drawn(unit)
        for point in joints.values():
            _require_in_range(point)
        sliders = (SlidingJoint("joint", "B", GROUND, (ONE, ZERO)),) * lengths.slides
        reading: tuple[str, ...] = (
            (lengths.note(unit),) if lengths.angle and "angle" not in fields else ()
        )
        if lengths.slides and not isinstance(fields.table["lengths"], Mapping):
            reading = (
                "The lengths are read as a slider-crank's crank, coupler and offset.",
                *reading,
            )
        return cls(
            joints=joints, links=links, sliders=sliders, lengths=lengths, reading=reading, **common
        )

    @classmethod
    def _from_joints(cls, fields: Fields, common: CommonKeys) -> MechanismTask:
        joints = fields.read("joints", lambda table: _named(table, _point, MOST_JOINTS))
        if not joints:
            raise InputError("joints: there are none; give each sliding link a point")
        joint = _one_of("joint", joints)

        def held(names: object) -> tuple[str, ...]:
            found = tuple(map(joint, as_list(names)))
            if len(set(found)) < len(found):
                raise InputError("a joint is listed twice")
            return found

        links = fields.read("links", lambda table: _named(table, held, MOST_LINKS))
        if GROUND not in links:
            raise InputError(f"links: one must be named {GROUND}")
        sliders = fields.rows("sliders", "slider", lambda row: _slider(row, joints, links))
        pins = [slider.name if slider.key == "joint" else None for slider in sliders]
        if len(sliders) > MOST_LINKS:
            raise InputError(f"sliders: there are more than {MOST_LINKS}")
        sliders = tuple(s._replace(rank=pins[: n + 1].count(s.name)) for n, s in enumerate(sliders))
        for name in joints:
            if name not in pins and not any(name in own for own in links.values()):
                raise InputError(f"joints: {quoted(name)} is on no link")
        blocks = [slider.block for slider in sliders if slider.key == "joint"]
        for names in ([*links, *blocks], [*joints, *(s.slide for s in sliders)]):
            if twice := next((n for n in names if names.count(n) > 1), None):
                raise InputError(f"sliders: there would be two of {quoted(twice)}")
        if len(links) + len(blocks) > MOST_LINKS:
            raise InputError(f"with its blocks, the linkage has more than {MOST_LINKS} links")
        return cls(joints=joints, links=links, sliders=sliders, **common)

    def _read_load(self, row: object) -> Load:
        fields = Fields(row, ("joint", "force", "link", "torque"))
        if fields.table.keys() == {"joint", "force"}:
            at = fields.read("joint", _one_of("joint", self.joints))
            return Load(at, fields.read("force", _point))
        if fields.table.keys() == {"link", "torque"}:
            _require_in_range([torque := fields.number("torque")])
            return Load(fields.read("link", _one_of("link", self.linkage.links)), None, torque)
        raise InputError("give a joint and a force, or a link and a torque")

    def _read_inputs(self, entries: object) -> tuple[Real, ...]:
        if not 0 < len(listed := as_list(entries)) <= MOST_INPUTS:
            raise InputError(f"give from 1 to {MOST_INPUTS:,} of them")
        return tuple(map(self.read_input, listed))

    def read_input(self, value: object) -> Real:
        if self.loops.input.sliding:
            _require_in_range([travel := read_number(value)])
            return travel
        angle = read_angle(value, self.angle_unit)
        if not abs(float(self.natural(angle))) < 6.3 * _MOST_TURNS:
            raise InputError(f"{quoted(value)} is more than a million turns")
        return angle

    def natural(self, typed: Real) -> Real:
        """An input in radians, or as a length."""
        return typed if self.loops.input.sliding else radians(typed, self.angle_unit)

    @property
    def input_unit(self) -> float:
        """A radian in the task's unit, or 1 for a driver that slides."""
        return 1.0 if self.loops.input.sliding else per_radian(self.angle_unit)

    @cached_property
    def linkage(self) -> Mechanism:
        """Without its driver."""
        blocks = {s.block: (s.name,) for s in self.sliders if s.key == "joint"}
        slides = {s.slide: (s.on, s.block, s.direction) for s in self.sliders}
        return Mechanism.drawn(self.joints, self.links | blocks, slides)

    @property
    def grounded(self) -> list[str]:
        """The links that turn on the ground, and then what slides on it."""
        pivots = set(self.links[GROUND])
        pinned = [name for name, held in self.links.items() if name != GROUND and pivots & {*held}]
        ends = ((s.name, s.on) for s in self.sliders)
        return [*pinned, *(a if b == GROUND else b for a, b in ends if GROUND in (a, b))] or [
            self.sliders[0].name
        ]

    def joint_of(self, name: str) -> tuple[str, str | None] | None:
        """The joint at which a link or a sliding pin would be driven, and the link that turns."""
        own = [s for s in self.sliders if name in (s.name, s.block)]
        is_pin = name not in self.links and own
        pivots = (j for j in self.links.get(name, ()) if j in self.links[GROUND])
        if name != GROUND and not is_pin and (pivot := next(pivots, None)):
            return pivot, name
        own = [s for s in self.sliders if {s.on, s.block} == {name, GROUND}] or own
        own.sort(key=lambda slider: slider.on != GROUND)
        return (own[0].slide, None) if own else None

    @cached_property
    def loops(self) -> VectorLoops:
        if self.driver == GROUND or (joint := self.joint_of(self.driver)) is None:
            raise InputError(
                f"driver: {quoted(self.driver)} neither turns on the ground nor slides;"
                f" choose {' or '.join(self.grounded)}"
            )
        return VectorLoops(replace(self.linkage, drivers=joint[:1]), *joint)

    def slide_scale(self, slide: Coordinate) -> Real:
        """The length of its direction, which is the unit of its exact travel."""
        return surd(square(self.linkage.joints[slide.name].path[0]))

    def coordinate_of(self, name: str) -> Coordinate | None:
        """What measures the motion of a link or a sliding pin."""
        joint, turn = self.joint_of(name), self.loops.turns.get(name)
        if name in self.links and turn is not None:
            return turn
        return self.loops.coordinate(*joint) if joint and name != GROUND else None

    @cached_property
    def output_name(self) -> str | None:
        """By default the last that is on the ground and does not move as the driver does."""
        others = (n for n in self.grounded[::-1] if self.coordinate_of(n) != self.loops.input)
        return self.output or next(others, None)

    @property
    def output_coordinate(self) -> Coordinate | None:
        found = self.coordinate_of(self.output_name) if self.output_name else None
        if self.output and found is None:
            raise InputError(f"output: {quoted(self.output)} neither turns nor slides")
        return found

    def to_dict(self) -> Json:
        data = super().to_dict()
        if self.lengths:
            data |= self.lengths.to_dict()
        else:
            data["joints"] = {name: _written(point) for name, point in self.joints.items()}
            data["links"] = {name: list(held) for name, held in self.links.items()}
            data |= {"sliders": [s.to_dict() for s in self.sliders]} if self.sliders else {}
        optional = {
            "driver": self.driver,
            "output": self.output,
            "inputs": _written(self.inputs or ()),
            "loads": [load.to_dict() for load in self.loads],
        }
        return data | {key: value for key, value in optional.items() if value}


def _written(numbers: Collection[Real]) -> list[int | float | str]:
    return list(map(write_number, numbers))


def _require_in_range(numbers: Collection[Real]) -> None:
    if not all(x.ball().abs_upper() < _LARGEST for x in numbers):
        raise InputError(f"a number is larger than {_LARGEST:g}; use a larger unit")


def _point(value: object) -> Point:
    x, y = read_numbers(value, 2)
    _require_in_range((x, y))
    return x, y


def _named(table: object, reader: Callable[[object], T], most: int) -> dict[str, T]:
    fields = Fields(table)
    if len(fields.table) > most:
        raise InputError(f"there are more than {most}")
    for name in map(read_text, fields.table):
        if not (name.strip() and name.isprintable() and len(name) <= _LONGEST_NAME):
            raise InputError(
                f"{quoted(name)}: a name has 1 to {_LONGEST_NAME} printable characters"
            )
    return {name: fields.read(name, reader) for name in fields.table}


def _one_of(noun: str, names: Collection[str]) -> Callable[[object], str]:
    def read(value: object) -> str:
        if (name := read_text(value)) not in names:
            raise unknown(noun, name, names)
        return name

    return read


def _slider(
    row: object, joints: Collection[str], links: Mapping[str, Collection[str]]
) -> SlidingJoint:
    fields = Fields(row, ("joint", "link", "on", "direction"))
    if ("joint" in fields) == ("link" in fields):
        raise InputError("name either the joint or the link that slides")
    key = "joint" if "joint" in fields else "link"
    name = fields.read(key, _one_of(key, joints if key == "joint" else links))
    on = fields.read("on", _one_of("link", links)) if "on" in fields else GROUND
    if name in (links[on] if key == "joint" else (on,)):
        raise InputError(f"{quoted(name)} cannot slide on {quoted(on)}, of which it is a part")
    direction = fields.read("direction", _point)
    if not any(direction):
        raise InputError("direction: it is zero")
    return SlidingJoint(key, name, on, direction)
