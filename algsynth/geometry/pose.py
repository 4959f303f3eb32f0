"""A pose of the moving body, with its rates."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from algsynth.aliases import Json
from algsynth.data.angles import radians, read_angle
from algsynth.data.fields import Fields, as_list, require_sizes
from algsynth.errors import InputError
from algsynth.exact.estimates import Sign, sign, vanish
from algsynth.exact.functions import atan2, cos_sin, surd
from algsynth.exact.numbers import read_number, write_number
from algsynth.exact.real import ZERO, Real
from algsynth.geometry.plane import minus, turned
from algsynth.kernels.mobility import point_to_ground

Point = tuple[Real, Real]
_POINT_KEYS = ("x1", "y1", "x2", "y2")
_RATES = ("velocity", "acceleration")
_KEYS = ("x", "y", "angle", "tan_half", "cos", "sin", *_POINT_KEYS, *_RATES, "within")
# Points are rounded or measured, so their distance may stray from one length by this many percent.
_STRETCH = 5


@dataclass(frozen=True)
class Pose:
    """The map `X = R x + (x, y)` from the body to the ground. Rates are (x, y, angle in rad)."""

    x: Real
    y: Real
    cos: Real
    sin: Real
    velocity: tuple[Real, ...] | None = None
    acceleration: tuple[Real, ...] | None = None
    typed: dict[str, Real] = field(default_factory=dict, compare=False, repr=False)
    """The orientation as it was given; empty for a computed pose."""
    span: Real | None = field(default=None, compare=False, repr=False)
    """The squared distance between two body points, if they gave the pose."""
    within: tuple[Real, ...] | None = field(default=None, compare=False, repr=False)
    """How far x, y and the angle may move, as typed."""

    @property
    def angle(self) -> Real:
        """In radians, in (-pi, pi]."""
        return atan2(self.sin, self.cos)

    @property
    def terms(self) -> tuple[Real, Real, Real, Real]:
        """As the kernels take a pose."""
        return self.x, self.y, self.cos, self.sin

    def to_ground(self, point: Point) -> Point:
        placed: Point = point_to_ground(self.terms, point)
        return placed

    def to_body(self, point: Point) -> Point:
        return turned(minus(point, (self.x, self.y)), self.cos, -self.sin)

    def __matmul__(self, inner: Pose) -> Pose:
        """The product of the two displacement matrices, without rates."""
        heading = turned((inner.cos, inner.sin), self.cos, self.sin)
        return Pose(*self.to_ground((inner.x, inner.y)), *heading)

    def inverse(self) -> Pose:
        return Pose(*self.to_body((ZERO, ZERO)), self.cos, -self.sin)

    def is_parallel_to(self, other: Pose, sign: Sign = sign) -> bool:
        return vanish([_gap(self.cos, other.cos), _gap(self.sin, other.sin)], sign)

    def coincides_with(self, other: Pose, sign: Sign = sign) -> bool:
        return vanish(list(map(_gap, self.terms, other.terms)), sign)

    def to_dict(self) -> Json:
        numbers = {"x": self.x, "y": self.y, **(self.typed or {"cos": self.cos, "sin": self.sin})}
        rates = {
            "velocity": self.velocity,
            "acceleration": self.acceleration,
            "within": self.within,
        }
        return {key: write_number(value) for key, value in numbers.items()} | {
            key: [write_number(value) for value in rate] for key, rate in rates.items() if rate
        }


def _gap(a: Real, b: Real) -> Real:
    return ZERO if a.op == b.op == "turn" and a.data == b.data else a - b


def body_pole(first: Pose, second: Pose) -> Point:
    """The body point that has one place in two poses, which must not be parallel."""
    from algsynth.kernels.burmester import pole

    x, y = (numerator / denominator for numerator, denominator in pole(first.terms, second.terms))
    return x, y


def from_tan_half(t: Real) -> Point:
    """The cosine and sine of the angle whose half has this tangent."""
    return (1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)


def read_pose(table: object, angle_unit: str) -> Pose:
    """A pose from its table of keys, or from the list [x, y, angle]."""
    if not isinstance(table, dict | Mapping):
        entries = as_list(table)
        if len(entries) != 3:
            raise InputError(f"expected the 3 numbers x, y and angle, not {len(entries)}")
        table = {"x": entries[0], "y": entries[1], "angle": entries[2]}
    fields, span = Fields(table, _KEYS), None
    points = not table.keys().isdisjoint(_POINT_KEYS)
    given = points + ("angle" in table) + ("tan_half" in table) + ("cos" in table or "sin" in table)
    if given != 1:
        raise InputError(
            f"the orientation {'is given twice' if given else 'is missing'}:"
            " give one of angle, tan_half, cos and sin, or two body points x1, y1, x2, y2"
        )
    if points:
        x, y, typed, span = _from_points(fields)
    else:
        x, y = fields.number("x"), fields.number("y")
        if "angle" in table:
            typed = {"angle": fields.angle("angle", angle_unit)}
        else:
            keys = ("tan_half",) if "tan_half" in table else ("cos", "sin")
            typed = {key: fields.number(key) for key in keys}
    velocity = None if table.get("velocity") is None else fields.numbers("velocity", 3)
    acceleration = None if table.get("acceleration") is None else fields.numbers("acceleration", 3)
    if acceleration and not velocity:
        raise InputError("acceleration: it needs a velocity at the same pose")
    cos, sin = typed.values() if points else _orientation(typed, angle_unit)
    within = None
    if table.get("within") is not None:
        within = fields.read("within", lambda value: _read_zone(value, angle_unit))
    return Pose(x, y, cos, sin, velocity, acceleration, typed, span, within)


def _read_zone(value: object, angle_unit: str) -> tuple[Real, ...]:
    entries = as_list(value)
    if len(entries) != 3:
        raise InputError("give the 3 numbers by which x, y and the angle may move")
    zone = *map(read_number, entries[:2]), read_angle(entries[2], angle_unit)
    require_sizes(zone)
    return zone


def _from_points(fields: Fields) -> tuple[Real, Real, dict[str, Real], Real]:
    """The first point is the body's origin, and its x axis runs through the second."""
    if "x" in fields or "y" in fields:
        raise InputError("give either x and y, or two body points x1, y1, x2, y2")
    x1, y1, x2, y2 = map(fields.number, _POINT_KEYS)
    span = (x2 - x1) ** 2 + (y2 - y1) ** 2
    if not span:
        raise InputError("its two body points coincide")
    # Spelt out, so that the saved task reads back as exactly this pose.
    dx, dy = (
        f"({write_number(b)} - ({write_number(a)}))"
        if (b - a).rational is None
        else (b - a).rational
        for a, b in ((x1, x2), (y1, y2))
    )
    square = f"({dx})^2 + ({dy})^2" if span.rational is None else span.rational
    typed = {key: read_number(f"{d}/sqrt({square})") for key, d in (("cos", dx), ("sin", dy))}
    return x1, y1, typed, span


def require_rigid(poses: Sequence[Pose]) -> None:
    spans = [(pose.span, number) for number, pose in enumerate(poses, 1) if pose.span is not None]
    if len(spans) < 2:
        return
    # Floats choose the two to compare, since equal irrational spans are slow to tell apart.
    by_size = sorted(spans, key=lambda entry: entry[0].ball().mid())
    (least, one), (most, other) = by_size[0], by_size[-1]
    if (100 - _STRETCH) ** 2 * most > (100 + _STRETCH) ** 2 * least:
        usual = by_size[len(by_size) // 2][0].ball()
        if least.ball() * most.ball() < usual * usual and len(spans) > 2:
            one, other = other, one
        raise InputError(
            f"pose {other}: the distance between its two body points and that at pose {one} are"
            f" not within {_STRETCH}% of one length, so the body is not rigid"
        )


def _orientation(typed: dict[str, Real], angle_unit: str) -> Point:
    if "angle" in typed:
        return cos_sin(radians(typed["angle"], angle_unit))
    if "tan_half" in typed:
        return from_tan_half(typed["tan_half"])
    cos, sin = typed["cos"], typed["sin"]
    square = cos * cos + sin * sin
    if 10 * abs(square - 1) > 1:
        raise InputError("cos and sin: their squares do not add up to about 1")
    norm = Real(1) if square == 1 else surd(square)
    return cos / norm, sin / norm
