"""The verdict on a tolerance: the count holds, it changes, or neither could be shown."""

import math
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import combinations

from flint import arb

from algsynth.aliases import Scalar
from algsynth.data.angles import radians
from algsynth.data.fields import read_numbers, require_sizes
from algsynth.data.record import Record
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import precision
from algsynth.exact.numbers import write_number
from algsynth.exact.real import Real
from algsynth.exact.rounding import Rounded, outward
from algsynth.geometry.dyad import Dyad
from algsynth.kernels.design_equation import rr_dimensions
from algsynth.kinds.motion.generic import generic_dyads
from algsynth.kinds.motion.sliders import SLIDING_TYPES
from algsynth.kinds.motion.solution import solve_exactly
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.tolerance import witness
from algsynth.kinds.motion.tolerance.box import BITS, TaskBox
from algsynth.kinds.motion.tolerance.enclosure import RootEnclosure
from algsynth.kinds.motion.tolerance.proof import BoxProof, obstacle
from algsynth.progress import track

BOXES_PER_UNIT = 4
Ranges = list[arb | None]
"""Fixed x and y, then moving x and y; None where no bound is proved."""


@dataclass(frozen=True)
class PivotBounds(Record):
    """Bounds on x and y, and the farthest that the pivot moves. Absent if it may be unbounded."""

    fixed: list[list[float]] | None = None
    fixed_shift: float | None = None
    moving: list[list[float]] | None = None
    moving_shift: float | None = None


@dataclass(frozen=True)
class Witness(Record):
    task: MotionTask
    count: int
    families: list[str]


@dataclass(frozen=True)
class Tolerance(Record):
    """`verdict` is "holds" (with `dyads`), "changes" (with `witnesses`) or "undecided"."""

    length: int | float | str
    angle: int | float | str
    verdict: str
    dyads: list[PivotBounds] | None = None
    boxes: int | None = None
    witnesses: list[Witness] | None = None
    reason: str | None = None


def read_tolerance(value: object) -> tuple[Real, Real]:
    """From the text "LENGTH,ANGLE" or a pair of numbers."""
    try:
        length, angle = read_numbers(value.split(",") if isinstance(value, str) else value, 2)
    except InputError as error:
        raise InputError(f"tolerance: {error}; give LENGTH,ANGLE such as 1e-4,0.001") from None
    try:
        require_sizes((length, angle))
    except InputError as error:
        raise error.within("tolerance") from None
    return length, angle


def certify(task: MotionTask, dyads: Sequence[Dyad], tolerance: object, budget: int) -> Tolerance:
    """`dyads` are the certified dyads of the task itself."""
    length, typed_angle = read_tolerance(tolerance)
    angle = radians(typed_angle, task.angle_unit)
    asked = write_number(length), write_number(typed_angle)
    with precision(BITS):
        radii = tuple(size.ball(BITS).abs_upper() for size in (length, length, angle))
    box = TaskBox(task, (arb(0),) * (3 * len(task.poses)), radii * len(task.poses))

    reason = obstacle(task)
    proof = None if reason else _cover(box, dyads, 1)
    if proof is None:
        if witnesses := _two_counts(box, length, angle):
            return Tolerance(*asked, "changes", witnesses=witnesses)
        proof = None if reason else _cover(box, dyads, budget * BOXES_PER_UNIT)
    if proof is None:
        reason = reason or (
            f"no proof in {budget * BOXES_PER_UNIT} sub-boxes, and no task with another count was"
            " found; try a smaller tolerance or a larger --budget"
        )
        return Tolerance(*asked, "undecided", reason=reason)
    return Tolerance(*asked, "holds", *proof)


def _witness(task: MotionTask) -> Witness:
    if (dyads := generic_dyads(task)) is not None:
        return Witness(task, len(dyads), [])
    solution = solve_exactly(task)
    return Witness(task, len(solution.dyads), [family.type for family in solution.families])


def _two_counts(box: TaskBox, length: Real, angle: Real) -> list[Witness] | None:
    first = _witness(box.task)
    for task in witness.candidates(box, length, angle):
        with suppress(UndecidedError):
            other = _witness(task)
            if (other.count, bool(other.families)) != (first.count, bool(first.families)):
                return [first, other]
    return None


def _cover(box: TaskBox, dyads: Sequence[Dyad], limit: int) -> tuple[list[PivotBounds], int] | None:
    """Subdivides until every part is proved. Parts touch, so they all have one count."""
    pending = deque([box])
    parts: list[list[Ranges]] = []
    for tried in track(range(1, limit + 1), "Proving boxes", limit) if limit > 1 else [1]:
        with precision(BITS):
            part = pending.popleft()
            proof = BoxProof(part)
            roots = proof.dyads()
            if roots is None:
                pending.extend(part.halves(_widest(part, proof.system.blame, tried)))
            else:
                parts.append([_ranges(root, proof.sliding) for root in roots])
            if not pending:
                return _bounds(dyads, parts), len(parts)
        if tried + len(pending) > limit:
            break
    return None


def _widest(box: TaskBox, blame: list[float], turn: int) -> int:
    if max(blame) > 0:
        return blame.index(max(blame))
    axes = [axis for axis, radius in enumerate(box.radii) if radius > 0] or [0]
    return axes[turn % len(axes)]


def _ranges(root: RootEnclosure, sliding: str | None) -> Ranges:
    """A pivot has two formulas; the sliding type's still holds as the crank grows without end."""
    ranges: Ranges = []
    for start, name in ((0, "RP"), (2, "PR")):
        for axis in (0, 1):
            formulas = [] if sliding else [partial(_entry, rr_dimensions, start + axis)]
            if sliding in (None, name):
                formulas.append(partial(_entry, SLIDING_TYPES[name].dimensions, axis))
            finite = filter(arb.is_finite, map(root.range_of, formulas))
            ranges.append(min(finite, key=arb.rad, default=None))
    return ranges


def _entry(
    kernel: Callable[[Sequence[Scalar]], Sequence[tuple[Scalar, Scalar]]],
    index: int,
    point: Sequence[Scalar],
) -> tuple[Scalar, Scalar]:
    return kernel(point)[index]


def _bounds(dyads: Sequence[Dyad], parts: list[list[Ranges]]) -> list[PivotBounds]:
    """Each enclosure goes to its nearest dyad. Continuity proves that right if the hulls are
    disjoint; dyads whose hulls are not share one."""
    centres = [(*(dyad.fixed or (None, None)), *(dyad.moving or (None, None))) for dyad in dyads]
    groups: list[list[Ranges]] = [[] for _ in dyads]
    for ranges in (ranges for part in parts for ranges in part):
        distances = [_distance(centre, ranges) for centre in centres]
        groups[distances.index(min(distances))].append(ranges)
    hulls = [_hull(group) for group in groups]
    holds_own = all(
        bound is None or (value is not None and bound.contains(_ball(value)))
        for centre, hull in zip(centres, hulls, strict=True)
        for value, bound in zip(centre, hull, strict=True)
    )
    if not (holds_own and all(_apart(*pair) for pair in combinations(hulls, 2))):
        hulls = [_hull([ranges for part in parts for ranges in part])] * len(dyads)
    return [
        PivotBounds(*_pivot(centre[:2], hull[:2]), *_pivot(centre[2:], hull[2:]))
        for centre, hull in zip(centres, hulls, strict=True)
    ]


def _ball(value: Rounded) -> arb:
    return arb(float(value))


def _distance(centre: Sequence[Rounded], ranges: Ranges) -> float:
    """By the nearer pivot, since the other one may be swinging far out."""
    gaps = [math.inf]
    for pivot in (slice(0, 2), slice(2, 4)):
        values, bounds = centre[pivot], ranges[pivot]
        if None not in values and all(bound is not None for bound in bounds):
            gaps.append(math.dist(map(float, values), [float(b) for b in bounds if b is not None]))
    return min(gaps)


def _hull(group: list[Ranges]) -> Ranges:
    hull: Ranges = []
    for index in range(4):
        bounds = [bound for ranges in group if (bound := ranges[index]) is not None]
        whole = bounds[0] if bounds and len(bounds) == len(group) else None
        for bound in bounds:
            whole = None if whole is None else whole.union(bound)
        # Widened by the rounding of the floats that it is compared with.
        hull.append(None if whole is None else whole + whole * arb(0, 2.0**-50))
    return hull


def _apart(first: Ranges, second: Ranges) -> bool:
    pairs = zip(first, second, strict=True)
    return any(a is not None and b is not None and not a.overlaps(b) for a, b in pairs)


def _pivot(
    centre: Sequence[Rounded], hull: Ranges
) -> tuple[list[list[float]] | None, float | None]:
    bounds = [bound for bound in hull if bound is not None]
    if len(bounds) < 2 or None in centre:
        return None, None
    dx, dy = ((b - _ball(c)).abs_upper() for b, c in zip(bounds, centre, strict=True))
    shift = outward((dx * dx + dy * dy).sqrt().upper(), 1)
    if not math.isfinite(shift):
        return None, None
    return [[outward(b.lower(), -1), outward(b.upper(), 1)] for b in bounds], shift
