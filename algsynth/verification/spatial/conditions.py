"""Measures a claimed dyad against each pose on the sphere or in space, by plain geometry."""

from collections.abc import Iterator, Sequence

from flint import arb, ctx, fmpq

from algsynth.data.angles import radians
from algsynth.data.fields import as_list
from algsynth.exact.context import precision
from algsynth.exact.functions import cos_sin
from algsynth.exact.real import Real
from algsynth.geometry.rotation import SpatialPose
from algsynth.geometry.space import Vector, cross, dot, minus, plus, transposed, turned
from algsynth.model.printed import values
from algsynth.model.spatial.task import RotationTask
from algsynth.verification.affine import Affine, direction, norm, rounded_from
from algsynth.verification.claims import Numbers
from algsynth.verification.precision import angle_rounding, grouped, task_precision, working_bits
from algsynth.verification.residuals import Residual, arc_scale
from algsynth.verification.spatial.claims import SpatialClaim


class LoosePose:
    """Whatever a pose's typed numbers may have been rounded from."""

    def __init__(self, pose: SpatialPose, position: Numbers, play: arb) -> None:
        self.rotation = [Affine.around(x) for x in pose.rotation]
        self.position = rounded_from(position)
        self._spin = [Affine(arb(0), {object(): play}) for _ in range(3)]
        self._bend = play * play

    def _tilted(self, vector: Vector, sense: int) -> Vector:
        rest = self._bend * (norm(vector) + sum((x.spread for x in vector), arb(0)))
        moved = plus(vector, [x * sense for x in cross(self._spin, vector)])
        return tuple(x + Affine(arb(0), None, rest) for x in moved)

    def to_ground(self, point: Vector) -> Vector:
        return plus(self._tilted(turned(self.rotation, point), 1), self.position)

    def to_body(self, point: Vector) -> Vector:
        return turned(transposed(self.rotation), self._tilted(minus(point, self.position), -1))


def _flat(typed: object) -> list[Real]:
    return [typed] if isinstance(typed, Real) else [x for row in as_list(typed) for x in _flat(row)]


def loose_poses(task: RotationTask) -> list[LoosePose]:
    """Inside `with precision(bits)`. Numbers of one sort are taken to be printed alike."""

    found = {
        key: grouped((_flat(pose.typed.get(key, ())) for pose in task.poses), task_precision)
        for key in ("quaternion", "axis", "angle", "euler", "matrix")
    }
    positions = grouped((pose.position for pose in task.poses), task_precision)

    def play(index: int) -> arb:
        """A bound, in radians, on the turn from the typed rotation to the one meant."""
        angles = found["angle"][index] + found["euler"][index]
        total = sum((angle_rounding("angle", x, task.angle_unit) for x in angles), arb(0))
        for numbers in (found[key][index] for key in ("quaternion", "axis", "matrix")):
            if any(number.value for number in numbers):
                error = norm(Affine(arb(x.rounding)) for x in numbers)
                total += 3 * error / norm(rounded_from(numbers))
        return total

    return [LoosePose(pose, positions[n], play(n)) for n, pose in enumerate(task.poses)]


def coincide(first: Numbers, second: Numbers, *, pose: SpatialPose | None, axes: bool) -> bool:
    """Whether two points, or two axes, are no further apart than rounding may have put them.

    `pose` carries the second into the first's frame, if it is not there.
    """
    p, q = values(first), values(second)
    q = pose.to_ground(q) if pose else q
    with precision(working_bits([*p, *q])):
        here, there = ([Affine.around(x) for x in end] for end in (p, q))
        plays = [norm(Affine(arb(x.rounding)) for x in end) / 2 for end in (first, second)]
        if axes:
            return norm(cross(here, there)) < plays[0] * norm(there) + plays[1] * norm(here)
        return norm(minus(here, there)) < plays[0] + plays[1]


def residuals(
    claim: SpatialClaim, poses: Sequence[LoosePose], size: fmpq, angle_unit: str
) -> Iterator[Residual]:
    """Inside `with precision(bits)`. `size` is that of the task, in its unit of length."""
    fixed, moving, plane, length = (
        rounded_from(claim.parts.get(key, ())) for key in ("fixed", "moving", "plane", "length")
    )
    if claim.type == "RR":
        yield from _arc_residuals(claim, fixed, [p.to_ground(moving) for p in poses], angle_unit)
        return
    path = [pose.to_body(fixed) if claim.type == "SE" else pose.to_ground(moving) for pose in poses]
    gauge = arb(size)
    if plane:
        end = "fixed" if claim.type == "SE" else "moving"
        for index, place in enumerate(path):
            message = f"at pose {index + 1} its {end} point is {{miss}} off its plane"
            height = dot(plane[:3], place) + plane[3]
            yield Residual("position", index, message, height, norm(plane[:3]), gauge)
        return
    legs = [minus(place, fixed) for place in path]
    wanted = length or legs[0]
    than = "it is said to be" if length else "at pose 1"
    for index, leg in list(enumerate(legs))[not length :]:
        message = f"at pose {index + 1} its length is {{miss}} other than {than}"
        change = dot(leg, leg) - dot(wanted, wanted)
        yield Residual("position", index, message, change, norm(leg) + norm(wanted), gauge)


def _arc_residuals(
    claim: SpatialClaim, fixed: Vector, path: Sequence[Vector], unit: str
) -> Iterator[Residual]:
    cosines = [dot(fixed, place) for place in path]
    norms = (dot(fixed, fixed) * dot(path[0], path[0])).sqrt()
    wanted, length = cosines[0], claim.parts.get("length")
    if length:
        play = angle_rounding("angle", length[0], unit)
        wanted = direction(*cos_sin(radians(length[0].value, unit)), play)[0] * norms
        # An axis and its opposite are one, and so are an arc and its supplement.
        wanted = -wanted if wanted.centre * cosines[0].centre < 0 else wanted
    per_unit = radians(Real(1), unit).ball(ctx.prec)
    than = "it is said to be" if length else "at pose 1"
    for index, cosine in list(enumerate(cosines))[not length :]:
        message = f"at pose {index + 1} its arc is {{miss}} {unit} other than {than}"
        slope = arc_scale(cosine.centre / norms.centre, wanted.centre / norms.centre)
        scale = norms.centre * slope * per_unit
        yield Residual("position", index, message, cosine - wanted, scale, 1 / per_unit)
