"""Claimed dyads on the sphere and in space, and how far one misses the poses."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from flint import arb, ctx, fmpq

from algsynth.data.angles import radians, read_angle
from algsynth.data.fields import Fields, read_numbers, read_text
from algsynth.errors import InputError
from algsynth.exact.functions import cos_sin
from algsynth.exact.numbers import read_number
from algsynth.exact.real import Real
from algsynth.geometry.rotation import SpatialPose
from algsynth.geometry.spatial import Vector, cross, dot, minus, plus, transposed, turned
from algsynth.model.printed import read_precision
from algsynth.model.spatial import RotationTask
from algsynth.verification.affine import Affine, direction, rounded_from
from algsynth.verification.claims import Numbers
from algsynth.verification.precision import angle_rounding, task_precision
from algsynth.verification.reader import ClaimsReader, read_name, shortened
from algsynth.verification.residuals import Residual
from algsynth.verification.table import Columns

_SIZES = {"fixed": 3, "moving": 3, "plane": 4}
_TYPES: dict[tuple[str, ...], str] = {
    ("fixed", "moving"): "SS",
    ("moving", "plane"): "ES",
    ("fixed", "plane"): "SE",
}
_ENDS = tuple(f"{end}_{axis}" for end in ("fixed", "moving") for axis in "xyz")
_VECTORS = {"fixed": "xyz", "moving": "xyz", "plane": "abcd"}


@dataclass(frozen=True)
class SpatialClaim:
    type: str
    fixed: Numbers = ()
    moving: Numbers = ()
    plane: Numbers = ()
    length: Numbers = ()
    name: str | None = None

    def printed(self) -> dict[str, Numbers]:
        return {key: getattr(self, key) for key in (*_SIZES, "length") if getattr(self, key)}

    def with_numbers(self, numbers: dict[str, Any]) -> "SpatialClaim":
        return replace(self, **numbers)

    def is_direction(self, key: str) -> bool:
        """Whether these numbers mean the same at any scale."""
        return key == "plane" or (self.type == "RR" and key != "length")


class SpatialReader(ClaimsReader[SpatialClaim]):
    noun = "dyad"
    lists: ClassVar[tuple[str, ...]] = ("dyads",)
    columns = Columns(
        known=("type", *_ENDS, *(f"plane_{part}" for part in "abcd"), "length"),
        bare=_ENDS,
        vectors=_VECTORS,
        unitless=("type", "plane_a", "plane_b", "plane_c"),
        types=("SS", "ES", "SE"),
        synonyms={"^(radius|distance)$": "length"},
    )

    def claim(self, entry: object) -> SpatialClaim:
        fields = self.fields(entry, ("type", "name", *_SIZES, "length"))
        given = tuple(key for key in _SIZES if fields.table.get(key) is not None)
        on_sphere = self.task.kind == "spherical"
        dyad_type = _TYPES.get(given)
        if dyad_type is None or (on_sphere and dyad_type != "SS"):
            raise InputError(
                "give fixed and moving" + ", or one of them and a plane" * (not on_sphere)
            )
        dyad_type = "RR" if on_sphere else dyad_type
        if fields.table.get("type") and fields.read("type", read_text).upper() != dyad_type:
            raise InputError(f"type: with {' and '.join(given)}, it is {dyad_type}")
        numbers = {key: self._numbers(fields, key) for key in given}
        if fields.table.get("length") is not None:
            if "plane" in given:
                raise InputError("length: a dyad with a plane has none")
            numbers["length"] = (fields.read("length", self._length),)
        together = iter(read_precision(x for part in numbers.values() for x in part))
        claim = SpatialClaim(dyad_type, name=fields.optional("name", read_name))
        claim = claim.with_numbers(
            {k: tuple(next(together) for _ in v) for k, v in numbers.items()}
        )
        for key in filter(claim.is_direction, given):
            if not any(numbers[key][:3]):
                raise InputError(f"{key}: it has no direction")
        return claim

    def _numbers(self, fields: Fields, key: str) -> tuple[Real, ...]:
        return fields.read(
            key, lambda v: read_numbers(v, _SIZES[key], lambda x: read_number(shortened(x)))
        )

    def _length(self, value: object) -> Real:
        if self.task.kind == "spherical":
            return read_angle(shortened(value), self.task.angle_unit)
        if (length := read_number(shortened(value))) < 0:
            raise InputError("it is negative")
        return length


def _norm(balls: Sequence[arb]) -> arb:
    total: arb = dot(balls, balls)
    return total.nonnegative_part().sqrt()


def _size(vector: Vector) -> arb:
    return _norm([x.centre for x in vector])


def _root(square: Affine) -> Affine:
    """By Taylor's theorem: sqrt(1 + t) is within t^2 / 2 of 1 + t / 2."""
    root = square.centre.sqrt()
    terms = {key: term / (2 * root) for key, term in square.terms.items()}
    rest = (square.rest + square.spread * square.spread / square.centre) / (2 * root)
    return Affine(root, terms, rest)


class LoosePose:
    """Whatever a pose's typed numbers may have been rounded from."""

    def __init__(self, pose: SpatialPose, position: Numbers, play: arb) -> None:
        self.rotation = [Affine.around(x) for x in pose.rotation]
        self.position = rounded_from(position)
        self._spin = [Affine(arb(0), {object(): play}) for _ in range(3)]
        self._bend = play * play

    def _tilted(self, vector: Vector, sense: int) -> Vector:
        rest = self._bend * (_size(vector) + sum((x.spread for x in vector), arb(0)))
        moved = plus(vector, [x * sense for x in cross(self._spin, vector)])
        return tuple(x + Affine(arb(0), None, rest) for x in moved)

    def to_ground(self, point: Vector) -> Vector:
        return plus(self._tilted(turned(self.rotation, point), 1), self.position)

    def to_body(self, point: Vector) -> Vector:
        return turned(transposed(self.rotation), self._tilted(minus(point, self.position), -1))


def loose_poses(task: RotationTask) -> list[LoosePose]:
    """Inside `with precision(bits)`. Numbers of one sort are taken to be printed alike."""

    def precision_of(key: str) -> list[Numbers]:
        typed: list[Any] = [
            pose.position if key == "position" else pose.typed.get(key, ()) for pose in task.poses
        ]
        flat: list[tuple[Real, ...]] = [
            (own,) if key == "angle" and own != () else sum(own, ()) if key == "matrix" else own
            for own in typed
        ]
        numbers = iter(task_precision(x for own in flat for x in own))
        return [tuple(next(numbers) for _ in own) for own in flat]

    found = {
        k: precision_of(k) for k in ("position", "quaternion", "axis", "angle", "euler", "matrix")
    }

    def play(index: int) -> arb:
        """A bound, in radians, on the turn from the typed rotation to the one meant."""
        angles = found["angle"][index] + found["euler"][index]
        total = sum((angle_rounding("angle", x, task.angle_unit) for x in angles), arb(0))
        for numbers in (found[key][index] for key in ("quaternion", "axis", "matrix")):
            if any(number.value for number in numbers):
                error = _norm([arb(x.rounding) for x in numbers])
                total += 3 * error / _norm([x.value.ball(ctx.prec) for x in numbers])
        return total

    return [LoosePose(pose, found["position"][n], play(n)) for n, pose in enumerate(task.poses)]


def residuals(
    claim: SpatialClaim, poses: Sequence[LoosePose], size: fmpq, angle_unit: str
) -> Iterator[Residual]:
    """Inside `with precision(bits)`. `size` is that of the task, in its unit of length."""
    fixed, moving, plane = map(rounded_from, (claim.fixed, claim.moving, claim.plane))
    if claim.type == "RR":
        yield from _arc_residuals(claim, fixed, [p.to_ground(moving) for p in poses], angle_unit)
        return
    path = [pose.to_body(fixed) if claim.type == "SE" else pose.to_ground(moving) for pose in poses]
    gauge = arb(size)
    if plane:
        end = "fixed" if claim.type == "SE" else "moving"
        for index, place in enumerate(path):
            message = f"at pose {index + 1} its {end} point is {{miss}} off its plane"
            yield Residual(
                "position",
                index,
                message,
                dot(plane[:3], place) + plane[3],
                _size(plane[:3]),
                gauge,
            )
        return
    legs = [minus(place, fixed) for place in path]
    wanted = rounded_from(claim.length) or legs[0]
    than = "it is said to be" if claim.length else "at pose 1"
    for index, leg in list(enumerate(legs))[not claim.length :]:
        message = f"at pose {index + 1} its length is {{miss}} other than {than}"
        yield Residual(
            "position",
            index,
            message,
            dot(leg, leg) - dot(wanted, wanted),
            _size(leg) + _size(wanted),
            gauge,
        )


def _arc_residuals(
    claim: SpatialClaim, fixed: Vector, path: Sequence[Vector], unit: str
) -> Iterator[Residual]:
    cosines = [dot(fixed, place) for place in path]
    norms = _root(dot(fixed, fixed) * dot(path[0], path[0]))
    wanted = cosines[0]
    if claim.length:
        play = angle_rounding("angle", claim.length[0], unit)
        wanted = direction(*cos_sin(radians(claim.length[0].value, unit)), play)[0] * norms
        # An axis and its opposite are one, and so are an arc and its supplement.
        wanted = -wanted if wanted.centre * cosines[0].centre < 0 else wanted
    per_unit = radians(Real(1), unit).ball(ctx.prec)

    def arc(cosine: Affine) -> arb:
        return (cosine.centre / norms.centre).mid().max(arb(-1)).min(arb(1)).mid().acos()

    than = "it is said to be" if claim.length else "at pose 1"
    for index, cosine in list(enumerate(cosines))[not claim.length :]:
        message = f"at pose {index + 1} its arc is {{miss}} {unit} other than {than}"
        # cos a - cos b is b - a times the sine of their mean, and times this sinc.
        half, mean = (arc(cosine) - arc(wanted)) / 2, (arc(cosine) + arc(wanted)) / 2
        scale = norms.centre * mean.sin() * half.sinc() * per_unit
        yield Residual("position", index, message, cosine - wanted, scale, 1 / per_unit)
