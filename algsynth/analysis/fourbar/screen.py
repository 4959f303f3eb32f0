"""A quick look at many four-bars at once, in floats. It proves nothing: `four_bar` does."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from math import pi, tau

import numpy as np
from numpy.typing import ArrayLike, NDArray

from algsynth.aliases import Scalar
from algsynth.analysis import drive
from algsynth.analysis.fourbar.loop import MAXIMUM, MINIMUM, Loop, squared_lengths
from algsynth.analysis.fourbar.qualities import Qualities, pinned_links
from algsynth.geometry.dyad import Dyad, ExactDyad, ExactPR, ExactRP, ExactRR, joint, parts
from algsynth.geometry.plane import cross, dot, minus, square
from algsynth.geometry.pose import Pose
from algsynth.numeric.arrays import Array, stacked

DEFECTS = (*drive.DEFECTS[:-1], "no mechanism")
"""What the codes in `Screening.defect` mean. A higher one is worse."""
_ROUNDING = 1e-9
_AT_DEAD_CENTRE = 1e-7


@dataclass(frozen=True)
class Candidates:
    """Dyads of one type, as arrays whose last axis holds a point or a line.

    The other axes broadcast. A crank with no `length` has the one that it has at the first pose.
    """

    type: str
    fixed: ArrayLike | None = None
    moving: ArrayLike | None = None
    line: ArrayLike | None = None
    length: ArrayLike | None = None


@dataclass(frozen=True)
class Screening:
    """Arrays of the candidates' broadcast shape."""

    defect: NDArray[np.int_]
    """An index into DEFECTS; 0 for none."""
    transmission: Array
    """How near the transmission angle comes to 0 or pi over the travel; 0 with a defect."""
    full_turn: NDArray[np.bool_]
    link_ratio: Array
    """1 where no link joins two pins."""
    lengths: dict[str, Array]
    """Those of `qualities.LINKS` that join two pins. They broadcast to that shape."""
    clearances: list[Array]
    """The smooth parts of `transmission`, whose least it is. These three have one more axis."""
    margins: list[Array]
    """Both are positive where the driver turns fully."""
    inputs: Array
    """The driver's angle or place at each pose."""

    def qualities(self, driver: Candidates, follower: Candidates) -> Qualities:
        """Of the candidates that were screened, for `Limits.shortfall`."""
        fixed, moving = (
            [tuple(np.moveaxis(np.asarray(p, dtype=float), -1, 0)) for p in pair if p is not None]
            for pair in ((driver.fixed, follower.fixed), (driver.moving, follower.moving))
        )
        figures = self.lengths, self.link_ratio, self.transmission, self.full_turn
        return Qualities((driver.type, follower.type), *figures, fixed, moving)


def screen(
    driver: Candidates,
    follower: Candidates,
    poses: ArrayLike,
    velocities: Sequence[Sequence[float] | None] | None = None,
    *,
    whole_turn: bool = False,
) -> Screening:
    """Judge each `driver` with its `follower`. Give them shapes (n, 1, 2) and (m, 2) for all pairs.

    `poses` has rows (x, y, angle in radians), which the dyads may meet only roughly; any axes
    before those broadcast with the candidates. `velocities` has a row or None for each pose.
    A pose at a dead centre counts as a branch defect here, and a link ratio
    above 1e9 as no mechanism. With `whole_turn`, the transmission angle is judged over a full turn
    of the driver, and so is 0 for one that cannot make it.
    """
    rows = np.asarray(poses, dtype=float)
    # The poses run along the last axis from here on.
    x, y, heading = np.moveaxis(rows, -1, 0)
    rates = np.array([(0, 0, 0) if v is None else v for v in velocities or [None]], dtype=float)
    # Fourth powers of lengths must stay within a float's range.
    unit = float(np.abs(rows[..., :2]).max(initial=0, where=np.isfinite(rows[..., :2]))) or 1.0
    with np.errstate(all="ignore"):
        rates[:, :2] /= unit
        pose = Pose(x / unit, y / unit, np.cos(heading), np.sin(heading), tuple(rates.T))
        loop = Loop(_as_dyad(driver, pose, unit), _as_dyad(follower, pose, unit))
        forces = loop.forces(pose)
        crossed = cross(*forces)
        span = _span(loop, pose)
        margins = {end: _margin(loop, end, span) for end in (MAXIMUM, MINIMUM)}
        passes = {end: margin > _ROUNDING for end, margin in margins.items()}
        dead = (margins[MAXIMUM] < -_ROUNDING) | (margins[MINIMUM] < -_ROUNDING)
        change = (abs(margins[MAXIMUM]) <= _ROUNDING) | (abs(margins[MINIMUM]) <= _ROUNDING)
        full_turn = passes[MAXIMUM] & passes[MINIMUM]

        flips = _mixed(crossed)
        parted = ~(passes[MAXIMUM] | passes[MINIMUM]) & _mixed(loop.slope(pose) + 0 * x)
        inputs = loop.place(pose)
        inputs = np.arctan2(inputs[1], inputs[0]) if loop.turns else inputs
        ordered, passed = _order(loop, pose, inputs, passes, moving=bool(rates.any()))
        at_ends = np.arctan2(*(abs(part[..., [0, -1]]) for part in (crossed, dot(*forces))))
        clearances = [at_ends[..., :1], at_ends[..., 1:]]
        push = square(forces[0]) if driver.type == "RP" else span * span
        locked = abs(crossed) < _AT_DEAD_CENTRE * np.sqrt(push * square(forces[1]))
        for end in passed:
            squared, dotted = loop.transmission_at(
                loop.mean + end * np.sqrt(loop.amplitude_squared)
            )
            extreme = np.arctan2(np.sqrt(np.maximum(squared, 0)), abs(dotted))
            clearances.append(np.where(passed[end] | whole_turn, extreme, pi / 2))
        worst = reduce(np.minimum, clearances)

        links = squared_lengths(loop.driver, loop.follower)
        ratio = _link_ratio(list(links.values()))
        lengths = {name: unit * np.sqrt(squared[..., 0]) for name, (squared, _) in links.items()}
        sound = (ratio < 1 / _ROUNDING) & np.isfinite(worst)
        faults = [
            ~sound,
            ~change & (parted | flips & ~dead),
            flips | parted | locked.any(axis=-1, keepdims=True),
            ~ordered,
        ]
        defect = np.select(faults, [4, 3, 2, 1])
    results = np.broadcast_arrays(defect, np.where(defect, 0.0, worst), full_turn, ratio)
    defect, worst, full_turn, ratio = (array[..., 0] for array in results)
    lengths, inputs = pinned_links(loop.types, lengths), inputs * (1 if loop.turns else unit)
    return Screening(
        defect, worst, full_turn, ratio, lengths, clearances, [*margins.values()], inputs
    )


def _as_dyad(candidates: Candidates, pose: Pose, unit: float) -> ExactDyad:
    def scaled(values: ArrayLike | None) -> Scalar:
        x, y, *constant = np.moveaxis(np.asarray(values, dtype=float), -1, 0)[..., None]
        if not constant:
            return x / unit, y / unit
        norm = np.hypot(x, y)
        return x / norm, y / norm, constant[0] / norm / unit

    if candidates.type == "PR":
        return ExactPR(scaled(candidates.moving), scaled(candidates.line))
    if candidates.type == "RP":
        return ExactRP(scaled(candidates.fixed), scaled(candidates.line))
    fixed, moving = scaled(candidates.fixed), scaled(candidates.moving)
    if candidates.length is None:
        return ExactRR(fixed, moving, square(minus(pose.to_ground(moving), fixed))[..., :1])
    squared: Scalar = np.square(np.divide(candidates.length, unit))[..., None]
    return ExactRR(fixed, moving, squared)


def _span(loop: Loop, pose: Pose) -> Array:
    """A length beside which rounding errors are small, even where the joints coincide."""
    joints = (minus(joint(dyad, pose), (pose.x, pose.y)) for dyad in (loop.driver, loop.follower))
    return np.asarray(np.sqrt(np.add(*map(square, joints)).max(axis=-1, keepdims=True)))


def _margin(loop: Loop, end: int, span: Array) -> Array:
    """Positive where the driver passes this end, negative at a dead centre, NaN at infinity."""
    one = np.ones(1)
    if loop.types == ("RP", "RP"):
        return one
    if loop.types == ("PR", "PR"):
        slant = abs(loop.rise) * np.sqrt(loop.scale / square(parts(loop.follower)["line"]))
        return np.where(slant > _ROUNDING, -1, np.nan)
    if loop.types == ("RP", "PR"):
        own, rail = loop.offset / np.sqrt(loop.scale), loop.rail_offset / np.sqrt(square(loop.axis))
        return np.where(abs(own - end * rail) <= _ROUNDING * span, 0, np.nan)
    if end == MINIMUM and loop.one_sided:
        return one if loop.turns else np.nan * one
    if end == MINIMUM and not loop.turns:
        return -one
    bound, amplitude = np.sqrt(loop.bound_squared), np.sqrt(loop.amplitude_squared)
    scale = amplitude + abs(loop.mean) + (span * span if loop.one_sided else bound)
    return np.asarray(np.nan_to_num((bound - amplitude - end * loop.mean) / scale))


def _mixed(values: Array) -> Array:
    return np.asarray(
        (values > 0).any(axis=-1, keepdims=True) & (values < 0).any(axis=-1, keepdims=True)
    )


def _order(
    loop: Loop, pose: Pose, inputs: Array, passes: dict[int, Array], *, moving: bool
) -> tuple[Array, dict[int, Array]]:
    """Whether one direction meets the poses in order, and which ends it passes on the way."""
    if loop.turns:
        peak = np.arctan2(loop.axis[1], loop.axis[0])
        extrema = {MAXIMUM: peak, MINIMUM: peak + pi}
    else:
        extrema = {MAXIMUM: loop.stationary} if loop.has_extrema else {}
    rates = loop.input_rate(pose) if moving else np.zeros(1)
    # Where both directions serve, the one that is sooner at the second pose is chosen.
    sooner = np.where(np.sin(inputs[..., 1:2] - inputs[..., :1]) < 0, -1, 1)
    ordered = np.zeros(1, dtype=bool)
    passed = dict.fromkeys(extrema if loop.has_extrema else (), ordered)
    for direction in (sooner, -sooner) if inputs.shape[-1] > 1 else (1, -1):
        steps = direction * np.diff(inputs)
        steps = (steps + _ROUNDING) % tau - _ROUNDING if loop.turns else steps
        span = steps.sum(axis=-1, keepdims=True)
        in_turn = span <= tau + _ROUNDING if loop.turns else (steps >= 0).all(-1, keepdims=True)
        good = ~ordered & in_turn & (direction * rates >= 0).all(axis=-1, keepdims=True)
        crossings = {}
        for end in passed:
            distance = direction * (extrema[end] - inputs[..., :1])
            distance = distance % tau if loop.turns else distance
            crossings[end] = (distance > 0) & (distance < span)
            good = good & (passes[end] | ~crossings[end])
        passed = {end: passed[end] | good & crossings[end] for end in passed}
        ordered = ordered | good
    return ordered, passed


def _link_ratio(links: list[tuple[Array, bool]]) -> Array:
    pinned = [squared for squared, between_pins in links if between_pins]
    if not pinned:
        return np.ones(1)
    return np.asarray(
        np.sqrt(reduce(np.maximum, (s for s, _ in links)) / reduce(np.minimum, pinned))
    )


def as_candidates(dyad: Dyad) -> Candidates:
    """For `screen`, which adds the poses' axis itself."""

    def joined(values: Sequence[ArrayLike] | None) -> Array | None:
        if values is None:
            return None
        array = stacked(values)
        return array[..., 0, :] if array.ndim > 1 else array

    length = None if dyad.length is None else np.asarray(joined([dyad.length]))[..., 0]
    return Candidates(dyad.type, joined(dyad.fixed), joined(dyad.moving), joined(dyad.line), length)
