"""Measures a claimed dyad against each condition of a motion task.

This is plain geometry, and shares no equation with the solver. Every condition is a polynomial
that should vanish. It is violated only if it cannot vanish for any numbers from which those of
the task and the claim may have been rounded, or if it is missed by more than the ceiling.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from math import comb
from typing import NamedTuple

from flint import arb, fmpq

from algsynth.exact.context import precision
from algsynth.exact.estimates import finite
from algsynth.geometry.plane import Vector, dot, minus, turned
from algsynth.geometry.pose import Pose
from algsynth.geometry.space import plus
from algsynth.kinds.motion.task import Constraint, MotionTask
from algsynth.kinds.motion.verify.claims import DyadClaim
from algsynth.kinds.motion.verify.placing import reach, task_size, travel
from algsynth.model.printed import values
from algsynth.verification.affine import Affine, direction, norm, rounded_from
from algsynth.verification.claims import Numbers
from algsynth.verification.precision import angle_rounding, grouped, task_precision, working_bits
from algsynth.verification.residuals import Allowance, Measured, Residual, largest, violations
from algsynth.verification.result import Violation

_RATES = ("velocity", "acceleration")
_OFF = {
    "RR": "the moving pivot is {miss} off its circle",
    "PR": "the moving pivot is {miss} off its line",
    "RP": "the line is {miss} off its fixed pivot",
}
_ACROSS = {
    "RR": "the moving pivot's {rate} is {miss} out along the crank",
    "PR": "the moving pivot's {rate} is {miss} out across its line",
    "RP": "the line's {rate} is {miss} out across the fixed pivot",
}


class LooseFrame(NamedTuple):
    """A pose as the position and unit x axis of the body, each with its time derivatives."""

    origin: list[Vector]
    axis: list[Vector]

    def vector(self, on_body: Vector) -> list[Vector]:
        return [turned(on_body, *axis) for axis in self.axis]

    def point(self, on_body: Vector) -> list[Vector]:
        return list(map(plus, self.origin, self.vector(on_body)))

    def to_body(self, point: Vector) -> Vector:
        return self.vector_to_body(minus(point, self.origin[0]))

    def vector_to_body(self, vector: Vector) -> Vector:
        cos, sin = self.axis[0]
        return turned(vector, cos, -sin)

    def gauges(self, size: arb) -> list[arb]:
        """The size, and the speed and acceleration that are typical of a body so large."""
        rates = [norm(o) + size * norm(a) for o, a in zip(self.origin, self.axis, strict=True)][1:]
        return [size, *rates[:1], *(rate + rates[0] * rates[0] / size for rate in rates[1:])]


@dataclass(frozen=True)
class RoundedTask:
    """A task whose numbers range over all that they may have been rounded from."""

    task: MotionTask
    bits: int
    frames: list[LooseFrame]
    placements: list[tuple[Affine, ...]]
    travel: fmpq
    turns: dict[int, Vector]
    """The crank's given turn to each of these poses, as a unit vector."""

    @staticmethod
    def of(task: MotionTask) -> "RoundedTask":
        poses = task.poses
        bits = working_bits(x for pose in poses for x in (pose.x, pose.y))
        places = grouped(((pose.x, pose.y) for pose in poses), task_precision)
        angles = grouped((pose.typed.values() for pose in poses), task_precision)
        rates = grouped(
            ((p.velocity or ()) + (p.acceleration or ()) for p in poses), task_precision
        )
        with precision(bits):
            frames = list(map(partial(_frame, task.angle_unit), poses, places, angles, rates))
            placements = [rounded_from(task_precision(c.values)) for c in task.constraints]
            typed = task_precision(turn.typed for turn in task.turns.values())
            turns = {
                index: direction(
                    turn.cos, turn.sin, angle_rounding("angle", number, task.angle_unit)
                )
                for (index, turn), number in zip(task.turns.items(), typed, strict=True)
            }
        return RoundedTask(task, bits, frames, placements, travel(task), turns)

    def gauge(self, claim: DyadClaim) -> fmpq:
        """The size that a miss is compared with. A body that only turns has none of its own."""
        return self.travel or reach(claim, self.task) or task_size(self.task)


def _frame(unit: str, pose: Pose, place: Numbers, angle: Numbers, rates: Numbers) -> LooseFrame:
    x, y = rounded_from(place)
    play = sum(map(partial(angle_rounding, unit=unit), pose.typed, angle), arb(0))
    if pose.span is not None:  # two rounded points gave the direction
        play = 5 * arb(max(n.rounding for n in place)) / pose.span.ball().sqrt()
    frame = LooseFrame([(x, y)], [direction(pose.cos, pose.sin, play)])
    spins: list[Vector] = []
    for order in range(len(rates) // 3):
        x, y, spin = rounded_from(rates[3 * order :][:3])
        frame.origin.append((x, y))
        spins.append((Affine(arb(0)), spin))
        # The axis e obeys e' = i w e, and so e'' = i w' e + i w e'.
        parts = [turned(frame.axis[k], *spins[order - k]) for k in range(order + 1)]
        frame.axis.append(plus(*parts) if order else parts[0])
    return frame


def _dot_rates(u: list[Vector], v: list[Vector]) -> list[Affine]:
    """A dot product and its derivatives, by Leibniz's rule. A short list ends in zeros."""
    return [
        sum(
            (
                dot(u[k], v[order - k]) * comb(order, k)
                for k in range(order + 1)
                if k < len(u) and order - k < len(v)
            ),
            Affine(arb(0)),
        )
        for order in range(max(len(u), len(v)))
    ]


class Dimensions(NamedTuple):
    """A claim's numbers, each in the frame that it is fixed in. What it lacks is zero."""

    fixed: Vector
    moving: Vector
    normal: Vector
    constant: Affine


def _dimensions(claim: DyadClaim, frame: LooseFrame) -> Dimensions:
    zero = Affine(arb(0))
    fixed, moving = (rounded_from(claim.part(name)) or (zero, zero) for name in ("fixed", "moving"))
    line = rounded_from(claim.part("line")) or (zero, zero, zero)
    normal, anchor = line[:2], tuple(map(Affine.around, claim.line_origin))
    if "fixed" in claim.other_frame:
        fixed = frame.point(fixed)[0]
    if "moving" in claim.other_frame:
        moving = frame.to_body(moving)
    if "line" in claim.other_frame and claim.on_body("line"):
        normal, anchor = frame.vector_to_body(normal), frame.to_body(anchor)
    elif "line" in claim.other_frame:
        normal, anchor = frame.vector(normal)[0], frame.point(anchor)[0]
    return Dimensions(fixed, moving, normal, line[2] - dot(normal, anchor))


def measure(claim: DyadClaim, rounded: RoundedTask, allowance: Allowance) -> Measured:
    with precision(rounded.bits + working_bits(values(claim.numbers))):
        if claim.type == "PP":
            found = violations(_turns(rounded.frames), allowance)
            return Measured(None, _misfits(claim, rounded.task) + found)
        dimensions = _dimensions(claim, rounded.frames[claim.pose])
        on_poses = _crank if claim.type == "RR" else _slide
        size = arb(rounded.gauge(claim))
        error, found, rates = on_poses(claim, dimensions, rounded.frames, size, allowance)
        placed = (
            residual
            for index, constraint in enumerate(rounded.task.constraints)
            if constraint.admits(claim.type) and constraint.type != "crank_length"
            for residual in _placement(
                index,
                constraint,
                rounded.placements[index],
                dimensions,
                _widened(size, arb(reach(claim, rounded.task))),
            )
        )
        first = _misfits(claim, rounded.task) + violations(placed, allowance)
        if claim.type == "RR":
            first += violations(_prescribed(dimensions, rounded, size), allowance)
        return Measured(finite(error), first + found + violations(rates, allowance))


def _widened(size: arb, length: arb) -> arb:
    """The gauge of a length that may dwarf the task: three digits of it must still do."""
    return size.max(length / 2)


def _prescribed(at: Dimensions, rounded: RoundedTask, size: arb) -> Iterator[Residual]:
    """A crank against its given length and rotations."""

    def arm(index: int) -> Vector:
        return minus(rounded.frames[index].point(at.moving)[0], at.fixed)

    for index, constraint in enumerate(rounded.task.constraints):
        if constraint.type == "crank_length":
            crank, (length,) = arm(0), rounded.placements[index]
            text = f"its length is {{miss}} off that of constraint {index + 1}, crank_length"
            value, scale = dot(crank, crank) - length * length, norm(crank) + length.centre
            yield Residual("crank_length", index, text, value, scale, _widened(size, length.centre))
    for index, given in rounded.turns.items():
        if index < len(rounded.frames):
            text = (
                f"at pose {index + 1} the moving pivot is {{miss}} from where its rotation puts it"
            )
            miss = minus(arm(index), turned(arm(0), *given))
            yield _of_vector("rotation", index, text, miss, _widened(size, norm(arm(0))))


def _misfits(claim: DyadClaim, task: MotionTask) -> list[Violation]:
    wanted = "RR" if task.rotations else task.dyad_type
    if wanted not in (None, claim.type):
        return [Violation("type", f"it is of type {claim.type}, and must be {wanted}")]
    return [
        Violation(c.type, f"no {claim.type} dyad can meet constraint {i + 1}, {c.type}", i)
        for i, c in enumerate(task.constraints)
        if not c.admits(claim.type)
    ]


def _turns(frames: list[LooseFrame]) -> Iterator[Residual]:
    for index, frame in enumerate(frames):
        chord = minus(frame.axis[0], frames[0].axis[0])
        text = "the body has turned: a point one unit from its origin is {miss} out"
        yield _of_vector("pose", index, f"at pose {index + 1} {text}", chord, arb(1))
        for rate, axis in zip(_RATES, frame.axis[1:], strict=False):
            text = f"at pose {index + 1} the body turns: its x axis has a {rate} of {{miss}}"
            yield _of_vector(rate, index, text, axis, norm(axis))


def _of_vector(name: str, index: int, message: str, vector: Vector, gauge: arb) -> Residual:
    """A vector that should be zero, measured along itself."""
    x, y = (Affine(part.centre.mid()) for part in vector)
    return Residual(name, index, message, dot(vector, (x, y)), norm((x, y)), gauge)


def _rate_residuals(
    kind: str, index: int, rates: list[Affine], scale: arb, gauges: list[arb]
) -> Iterator[Residual]:
    for rate, value, gauge in zip(_RATES, rates[1:], gauges[1:], strict=False):
        text = _ACROSS[kind].replace("{rate}", rate)
        yield Residual(rate, index, f"at pose {index + 1} {text}", value, scale, gauge)


def _pose_residual(
    kind: str, index: int, value: Affine, scale: arb, size: arb, base: int | None
) -> Residual:
    where = "" if base is None else f", measured from pose {base + 1}"
    return Residual("pose", index, f"at pose {index + 1} {_OFF[kind]}{where}", value, scale, size)


def _compared(heights: list[arb]) -> tuple[arb, list[list[tuple[int, int]]]]:
    """Half the spread of some heights, and the (pose, base) pairs to compare, in rounds.

    The median is the first base, so that one stray pose is named by itself.
    """
    order = sorted(range(len(heights)), key=lambda index: heights[index].mid())
    middle = order[(len(order) - 1) // 2]
    ends = order if len(order) <= 12 else order[:6] + order[-6:]
    rounds = [
        [(index, middle) for index in order if index != middle],
        [(j, i) for k, i in enumerate(ends) for j in ends[k + 1 :] if middle not in (i, j)],
    ]
    return (largest(heights) + largest(-height for height in heights)) / 2, rounds


Outcome = tuple[arb, list[Violation], list[Residual]]


def _crank(
    claim: DyadClaim, at: Dimensions, frames: list[LooseFrame], size: arb, allowance: Allowance
) -> Outcome:
    paths = [frame.point(at.moving) for frame in frames]
    arms = [[minus(path[0], at.fixed), *path[1:]] for path in paths]
    squares = [_dot_rates(arm, arm) for arm in arms]
    radii = [norm(arm[0]) for arm in arms]
    rates = [
        r
        for i, s in enumerate(squares)
        for r in _rate_residuals("RR", i, s, 2 * radii[i], frames[i].gauges(size))
    ]

    def change(i: int, base: int) -> Residual:
        # The best circle lies between two poses, and misses each by half of this.
        value = dot(minus(arms[i][0], arms[base][0]), plus(arms[i][0], arms[base][0]))
        return _pose_residual("RR", i, value, radii[i] + radii[base], 2 * size, base)

    error, rounds = _compared(radii)
    found: list[Violation] = []
    for pairs in () if error < allowance.tolerance else rounds:
        found = found or violations((change(*pair) for pair in pairs), allowance.times(0))
    for length in rounded_from(claim.part("length")):
        if not length.centre > 0:
            return error, [Violation("length", "its length is not positive"), *found], rates
        error = largest(abs(radius - length.centre) for radius in radii)
        text = "its length is {miss} off the distance between its pivots"
        gauge = _widened(size, length.centre)
        gaps = (
            Residual(
                "length", None, text, square[0] - length * length, radius + length.centre, gauge
            )
            for square, radius in zip(squares, radii, strict=True)
        )
        found = found or violations(gaps, allowance)[:1]
    return error, found, rates


def _slide(
    claim: DyadClaim, at: Dimensions, frames: list[LooseFrame], size: arb, allowance: Allowance
) -> Outcome:
    def height(frame: LooseFrame) -> list[Affine]:
        if claim.type == "PR":
            return _dot_rates([at.normal], frame.point(at.moving))
        arm = [minus(at.fixed, frame.origin[0]), *((-x, -y) for x, y in frame.origin[1:])]
        return _dot_rates(frame.vector(at.normal), arm)

    kind, scale, heights = claim.type, norm(at.normal), list(map(height, frames))
    rates = [
        r
        for i, h in enumerate(heights)
        for r in _rate_residuals(kind, i, h, scale, frames[i].gauges(size))
    ]
    offs = [
        _pose_residual(kind, i, h[0] + at.constant, scale, size, None)
        for i, h in enumerate(heights)
    ]
    distances = [off.value.centre / scale for off in offs]
    error, found = largest(map(abs, distances)), violations(offs, allowance)
    # A coarse constant shifts every pose alike, and must not hide that they disagree.
    for pairs in () if error < allowance.tolerance else _compared(distances)[1]:
        changes = (
            _pose_residual(kind, i, heights[i][0] - heights[base][0], scale, 2 * size, base)
            for i, base in pairs
        )
        found = found or violations(changes, allowance.times(2))
    return error, found, rates


def _placement(
    index: int, constraint: Constraint, numbers: tuple[Affine, ...], at: Dimensions, size: arb
) -> Iterator[Residual]:
    kind, given = constraint.type, (numbers[0], numbers[1])
    name = kind.partition("_")[0]
    pivot = at.fixed if name == "fixed" else at.moving
    of = f"constraint {index + 1}, {kind}"
    if kind.endswith("_pivot_on_line"):
        text = f"the {name} pivot is {{miss}} off the line of {of}"
        yield Residual(kind, index, text, dot(given, pivot) + numbers[2], norm(given), size)
    elif kind.endswith("_pivot_at"):
        text = f"the {name} pivot is {{miss}} from the point of {of}"
        yield _of_vector(kind, index, text, minus(pivot, given), size)
    elif kind == "slider_direction":
        text = f"the line strays from the direction of {of} by {{miss}} per unit of length"
        yield Residual(
            kind, index, text, dot(given, at.normal), norm(given) * norm(at.normal), arb(1)
        )
    else:
        text = f"the line is {{miss}} off the point of {of}"
        yield Residual(
            kind, index, text, dot(given, at.normal) + at.constant, norm(at.normal), size
        )
