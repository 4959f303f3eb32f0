"""One side of a four-bar in floats: its free dimensions, and how far they miss its conditions."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from algsynth.analysis.fourbar.screen import Candidates
from algsynth.exact.numbers import read_number
from algsynth.exact.real import ZERO, Real
from algsynth.geometry.dyad import ExactDyad, parts
from algsynth.geometry.plane import as_complex
from algsynth.geometry.poses import Poses
from algsynth.geometry.space import dot
from algsynth.kernels.design_equation import pr_coordinates, rp_coordinates, rr_coordinates
from algsynth.kinds.motion.rows import pose_rows
from algsynth.kinds.motion.task import Constraint, MotionTask, pinned
from algsynth.model.limits import Limits
from algsynth.numeric.arrays import Array, xy
from algsynth.numeric.least_squares import damped_steps
from algsynth.numeric.zones import short_decimal

_STEP = 1e-7
_PIVOTS = {"RR": ("fixed", "moving"), "PR": ("moving",), "RP": ("fixed",)}


@dataclass(frozen=True)
class SideSpace:
    """A dyad is a row: its pivots in units of `size`, then the angle of any line's normal.

    Fixed pivots are measured from `centre`. The first pose sets a crank's length or a line's place.
    Poses have one of the task's for each entry of their last axis.
    """

    task: MotionTask
    type: str
    rows: list[int]
    """Poses with the same entry here repeat one another."""
    centre: complex
    size: float
    number: int | None
    """Which of the task's `sides` it is."""
    held: tuple[Constraint, ...] = ()
    """Those that stand for a region with no width."""

    def kept_to(self, limits: Limits) -> SideSpace:
        boxes = {"fixed": limits.fixed_region, "moving": limits.moving_region}
        held = tuple(
            constraint
            for name in _PIVOTS[self.type]
            if (box := boxes[name])
            for axis in (0, 1)
            if float(box[axis]) == float(box[axis + 2])
            for constraint in pinned(name, {axis: box[axis]})
        )
        return replace(self, held=held)

    def only(self, indices: list[int]) -> SideSpace:
        """For some of the poses, the first among them."""
        task = replace(self.task, poses=tuple(self.task.poses[i] for i in indices))
        if rotations := self.task.rotations:
            task = replace(task, rotations=tuple(rotations[i] for i in indices))
        return replace(self, task=task, rows=[self.rows[i] for i in indices])

    @property
    def width(self) -> int:
        return 4 if self.type == "RR" else 3

    @property
    def pivot_width(self) -> int:
        """How many entries of a row are coordinates of pivots."""
        return 2 * len(_PIVOTS[self.type])

    def freedom(self, poses: Poses) -> int:
        """How many dimensions its conditions leave free, if they are independent."""
        return self.width - int(self.misses(np.arange(1.0, 1 + self.width), poses).shape[-1])

    def scaled(self, corner: Array) -> Array:
        """A row from a crank's four coordinates. Any angle is 0."""
        row: Array = (corner - [self.centre.real, self.centre.imag, 0, 0]) / self.size
        if self.type == "RR":
            return row
        return np.append(row[2:] if self.type == "PR" else row[:2], 0)

    def _pivots(self, dyads: Array) -> dict[str, Array]:
        return {
            name: self.size * (dyads[..., 2 * k] + 1j * dyads[..., 2 * k + 1])
            + (self.centre if name == "fixed" else 0)
            for k, name in enumerate(_PIVOTS[self.type])
        }

    def _path(self, pivots: dict[str, Array], poses: Poses) -> Array:
        """A crank as a vector, or a slide's pivot in the frame of its line, at each pose."""
        path = poses.pivot_path(self.type, pivots[_PIVOTS[self.type][-1]][..., None])
        return path - pivots["fixed"][..., None] if self.type == "RR" else path

    def _line(self, dyads: Array, path: Array) -> tuple[Array, ...]:
        a, b = np.cos(dyads[..., 2]), np.sin(dyads[..., 2])
        return a, b, -a * path[..., 0].real - b * path[..., 0].imag

    def candidates(self, dyads: Array, poses: Poses) -> Candidates:
        pivots = self._pivots(dyads)
        found = {name: xy(z) for name, z in pivots.items()}
        if self.type != "RR":
            found["line"] = np.stack(self._line(dyads, self._path(pivots, poses[..., :1])), axis=-1)
        return Candidates(self.type, **found)

    def misses(self, dyads: Array, poses: Poses) -> Array:
        """Along the last axis, a signed distance for each condition, in units of `size`."""
        pivots = self._pivots(dyads)
        path = self._path(pivots, poses)
        line = () if self.type == "RR" else self._line(dyads, path)
        gaps = (path * np.exp(-1j * dyads[..., 2:3])).real if line else abs(path)
        later = [i for i, row in enumerate(self.rows) if i and self.rows.index(row) == i]
        others = [
            *self._placed(pivots, line, gaps[..., 0]),
            *self._rates(pivots, line, gaps[..., 0], poses),
        ]
        for index, turn in self.task.turns.items():
            if index in later:
                wanted = path[..., 0] * complex(float(turn.cos), float(turn.sin))
                others.append(self.size * np.angle(path[..., index] / wanted))
        shape = gaps.shape[:-1]
        columns = (np.broadcast_to(miss, shape)[..., None] for miss in others)
        misses: Array = np.concatenate([gaps[..., later] - gaps[..., :1], *columns], axis=-1)
        return misses / self.size

    def _placed(
        self, pivots: dict[str, Array], line: tuple[Array, ...], length: Array
    ) -> Iterator[Array]:
        for constraint in (*self.task.constraints, *self.held):
            if constraint.type == "crank_length":
                yield length - float(constraint.values[0])
                continue
            a, b, *c = map(float, constraint.values)
            name, _, place = constraint.type.partition("_pivot_")
            if place == "at":
                yield from (pivots[name].real - a, pivots[name].imag - b)
            elif place == "on_line":
                yield (a * pivots[name].real + b * pivots[name].imag + c[0]) / np.hypot(a, b)
            elif constraint.type == "slider_direction":
                yield self.size * (a * line[0] + b * line[1]) / np.hypot(a, b)
            else:
                yield a * line[0] + b * line[1] + line[2]

    def _rates(
        self, pivots: dict[str, Array], line: tuple[Array, ...], length: Array, poses: Poses
    ) -> Iterator[Array]:
        moving = [(i, pose) for i, pose in enumerate(self.task.poses) if pose.velocity]
        if not moving:
            return
        numbers = [part for z in pivots.values() for part in (z.real, z.imag)]
        if line:
            point = (pr_coordinates if self.type == "PR" else rp_coordinates)(*numbers, *line)
        else:
            a, b, x, y = numbers
            point = rr_coordinates(a, b, x, y, 0)  # The length has no part in a rate's equation.
        seen = []
        for index, pose in moving:
            if (own := (self.rows[index], pose.velocity, pose.acceleration)) in seen:
                continue
            seen.append(own)
            rates = [*(pose.velocity or ()), *(pose.acceleration or (ZERO,) * 3)]
            sizes = abs(np.array([float(x) for x in rates])) / ([self.size, self.size, 1] * 2)
            speed = max(sizes[:3].max(), sizes[3:].max() ** 0.5)
            for order, row in enumerate(pose_rows(pose, float, poses[..., index].terms)):
                if order and sizes[: 3 * order].any():
                    yield dot(row, point) / speed**order / (1 if line else length)

    def slopes(self, dyads: Array, poses: Poses) -> tuple[Array, Array]:
        """The misses, and their Jacobian with a row for each dimension."""
        steps = _STEP * np.eye(self.width + 1, self.width, -1)
        misses = self.misses(dyads[..., None, :] + steps, poses[..., None, :])
        return misses[..., 0, :], (misses[..., 1:, :] - misses[..., :1, :]) / _STEP

    def settled(self, dyads: Array, poses: Poses, steps: int) -> Array:
        """Gauss-Newton steps to a nearby dyad that meets the conditions, or misses them least."""
        for _ in range(steps):
            misses, slopes = map(np.nan_to_num, self.slopes(dyads, poses))
            damping = 1e-10 * np.square(slopes).sum(axis=(-2, -1)) + 1e-30
            step = damped_steps(slopes.swapaxes(-1, -2), misses, damping)
            longest = 1 + abs(dyads).max(axis=-1, keepdims=True) / 2
            dyads = dyads + step / np.maximum(1, abs(step).max(axis=-1, keepdims=True) / longest)
        return dyads

    def placement(self, dyad: Array, poses: Poses, share: float) -> tuple[Constraint, ...]:
        """Constraints that fix its free dimensions, at short decimals within `share` of `size`."""
        from scipy.linalg import qr

        if (freedom := self.freedom(poses)) <= 0:
            return self.held
        slopes = self.slopes(dyad, poses)[1]
        free = np.linalg.svd(slopes)[0][:, -freedom:] if slopes.size else np.eye(self.width)
        chosen = set(qr(free.T, mode="r", pivoting=True)[1][:freedom].tolist())

        def short(z: Array, step: float = share * self.size) -> tuple[Real, ...]:
            return tuple(read_number(short_decimal(float(v), step)) for v in (z.real, z.imag))

        pivots, added = self._pivots(dyad), list(self.held)
        for k, (name, pivot) in enumerate(pivots.items()):
            point = short(pivot)
            added += pinned(name, {axis: point[axis] for axis in (0, 1) if 2 * k + axis in chosen})
        if self.type != "RR" and 2 in chosen:
            along = 1j * np.exp(1j * dyad[2])
            if self.type == "PR":
                added.append(Constraint("slider_direction", short(along, share)))
            else:
                through = self._path(pivots, poses)[0] + 4 * self.size * along
                added.append(Constraint("moving_line_through", short(through)))
        return tuple(added)

    def distance(self, dyad: Array, exact: ExactDyad) -> float:
        own = {name: as_complex([*map(float, v[:2])]) for name, v in parts(exact).items()}
        return float(sum(abs(own[name] - z) for name, z in self._pivots(dyad).items()))
