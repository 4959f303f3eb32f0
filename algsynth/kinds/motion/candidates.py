"""Cranks of a task's family in floats, each with the placement that makes it an exact dyad."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from algsynth.exact.estimates import rough
from algsynth.exact.linear import Vector
from algsynth.exact.numbers import read_number
from algsynth.exact.real import Real
from algsynth.geometry.dyad import ExactRR
from algsynth.geometry.plane import height
from algsynth.geometry.pose import Pose
from algsynth.kernels.design_equation import row_powers, rr_coordinates
from algsynth.kinds.motion.cranks import isolated_cranks
from algsynth.kinds.motion.rows import CONSTANT, constraint_rows, placement_rows
from algsynth.kinds.motion.task import Constraint, MotionTask, pinned
from algsynth.model.limits import Limits
from algsynth.numeric.arrays import Array, stacked

_PIVOTS = ("fixed", "moving")
_ROUNDING = 1e-9


def task_size(poses: Array) -> float:
    """How far the body's origin travels, as a rule."""
    return float(np.hypot(*np.ptp(poses[:, :2], axis=0))) or 1.0


def velocities(poses: Sequence[Pose]) -> list[list[float] | None]:
    """As `screen` takes them."""
    return [[*map(float, pose.velocity)] if pose.velocity else None for pose in poses]


class PivotWindow(NamedTuple):
    """Bounds on a crank's four coordinates: the fixed pivot's, then the moving pivot's."""

    low: Array
    high: Array

    @staticmethod
    def about(poses: Array, limits: Limits, reach: float) -> "PivotWindow":
        """`reach` times the task's size, or the least link's if that is more, in any regions."""
        half = reach * max([task_size(poses), *(least for _, least, _ in limits.link_lengths)])
        centre = np.array([*poses[:, :2].mean(axis=0), 0, 0])
        low, high = centre - half, centre + half
        for start, region in ((0, limits.fixed_region), (2, limits.moving_region)):
            if region:
                axes = slice(start, start + 2)
                least, most = np.array([float(bound) for bound in region]).reshape(2, 2)
                # A vast region is searched from its point nearest the poses outwards.
                nearest = np.clip(centre[axes], least, most)
                low[axes] = np.maximum(least, nearest - 2 * half)
                high[axes] = np.minimum(most, nearest + 2 * half)
        return PivotWindow(low, high)

    def zoomed(self, centre: Array, share: float) -> "PivotWindow":
        """The part that is within this share of its widths from `centre`."""
        half = share * (self.high - self.low)
        return PivotWindow(
            np.maximum(self.low, centre - half), np.minimum(self.high, centre + half)
        )

    def steps(self, axis: int, count: int) -> Array:
        """About `count` short decimals across the window."""
        low, high = self.low[axis], self.high[axis]
        step = (high - low) / count
        if not step > 0:
            return np.array([low])
        places = 1 - math.floor(math.log10(3 * step))
        values = [round(value, places) for value in (low + step * np.arange(0.5, count)).tolist()]
        return np.array(sorted({min(max(value, low), high) for value in values}))


class Cranks(NamedTuple):
    """One row of four coordinates for each crank."""

    pivots: Array
    chosen: NDArray[np.bool_]
    """Which of them were chosen. The task fixes the others."""

    def placement(self, index: int) -> tuple[Constraint, ...]:
        """The constraints that single this crank out."""
        chosen = np.flatnonzero(self.chosen[index]).tolist()
        values = {axis: read_number(float(self.pivots[index, axis])) for axis in chosen}
        fixed = {axis: value for axis, value in values.items() if axis < 2}
        moving = {axis - 2: value for axis, value in values.items() if axis >= 2}
        return pinned("fixed", fixed) + pinned("moving", moving)

    def exact(self, index: int, rows: Sequence[Vector]) -> ExactRR | None:
        """The nearest crank that meets the family's `rows` and this crank's placement."""

        def distance(crank: ExactRR) -> float:
            return math.dist(map(rough, (*crank.fixed, *crank.moving)), self.pivots[index])

        placed = constraint_rows(MotionTask((), self.placement(index)))
        return min(isolated_cranks([*rows, *placed]), key=distance, default=None)


class CrankFamily:
    """The task's rows, in a frame near its poses and in units of `size`, where floats serve."""

    def __init__(self, task: MotionTask, rank: int, size: float) -> None:
        x, y = origin = task.poses[0].x, task.poses[0].y
        poses = tuple(replace(pose, x=pose.x - x, y=pose.y - y) for pose in task.poses)
        constraints = tuple(_shifted(constraint, origin) for constraint in task.constraints)
        exact = constraint_rows(replace(task, poses=poses, constraints=constraints))
        rows = np.array([[float(entry.ball()) for entry in row] for row in exact])
        rows *= size ** (1.0 - np.array(row_powers()))
        norms = np.abs(rows).max(axis=1, keepdims=True)
        rows = np.nan_to_num(rows / np.where(norms > 0, norms, 1))
        self._rows = np.linalg.svd(rows, full_matrices=False)[2][:rank]
        self._origin, self._size = np.array([float(x), float(y), 0, 0]), size

    def within(self, window: PivotWindow, count: int) -> Cranks:
        """Roughly `count` cranks or fewer, spread over the part of the family in the window."""
        parts = list(self._parts(window, count))
        pivots = np.concatenate([part.pivots for part in parts] or [np.empty((0, 4))])
        chosen = np.concatenate([part.chosen for part in parts] or [np.empty((0, 4), bool)])
        slack = _ROUNDING * self._size
        inside = ((pivots >= window.low - slack) & (pivots <= window.high + slack)).all(axis=1)
        kept = np.flatnonzero(inside)
        kept = kept[np.linspace(0, len(kept) - 1, min(count, len(kept))).round().astype(int)]
        return Cranks(pivots[kept], chosen[kept])

    def _parts(self, window: PivotWindow, count: int) -> Iterator[Cranks]:
        rank = len(self._rows)
        for own in ((2, 3), (0, 1)):
            if rank == 4:
                for axis in own:
                    yield self._on_lines(own, axis, window.steps(axis, count // 2))
            elif rank == 3:
                yield self._on_grid(own, window, round((2 * count) ** 0.5), self._rows)
            elif rank == 2:
                for axis in {0, 1, 2, 3}.difference(own):
                    for value in window.steps(axis, 5):
                        line = (1 - axis % 2, axis % 2, -self._local(value, axis))
                        row = placement_rows(f"{_PIVOTS[axis // 2]}_pivot_on_line", line)
                        rows = np.vstack([self._rows, row])
                        found = self._on_grid(own, window, round((count / 8) ** 0.5) + 1, rows)
                        found.pivots[:, axis], found.chosen[:, axis] = value, True
                        yield found

    def _local(self, values: Array, axes: int | list[int]) -> Array:
        local: Array = (values - self._origin[axes]) / self._size
        return local

    def _on_grid(self, own: Sequence[int], window: PivotWindow, count: int, rows: Array) -> Cranks:
        grid = np.meshgrid(*(window.steps(axis, count) for axis in own))
        return self._completed(own, np.stack(grid, axis=-1).reshape(-1, 2), own, rows)

    def _on_lines(self, own: Sequence[int], axis: int, values: Array) -> Cranks:
        """Along a line the determinant is a cubic, whose real roots are on the Burmester curve."""
        held, free = axis % 2, own[1 - axis % 2]
        nodes = np.array([-3.0, -1.0, 1.0, 3.0])
        points = np.empty((len(values), 4, 2))
        points[..., held], points[..., 1 - held] = self._local(values, axis)[:, None], nodes
        cubics = np.polyfit(nodes, np.linalg.det(_equations(own, points, self._rows)).T, 3).T
        # A leading coefficient that is next to nothing only sends one root out of every window.
        floor = 1e-13 * abs(cubics).max(axis=1) + 1e-300
        companions = np.tile(np.eye(3, k=-1), (len(values), 1, 1))
        companions[:, 0] = (
            -cubics[:, 1:] / np.where(abs(cubics[:, 0]) > floor, cubics[:, 0], floor)[:, None]
        )
        roots = np.linalg.eigvals(np.nan_to_num(companions))
        line, which = np.nonzero((roots.imag == 0) & (abs(roots) < 1 / _ROUNDING))
        places = np.empty((len(line), 2))
        places[:, held] = values[line]
        places[:, 1 - held] = roots[line, which].real * self._size + self._origin[free]
        return self._completed(own, places, [axis], self._rows)

    def _completed(
        self, own: Sequence[int], places: Array, chosen: Sequence[int], rows: Array
    ) -> Cranks:
        """Given one pivot, the other is a null vector of the rows."""
        other = [axis for axis in range(4) if axis not in own]
        _, singular, vectors = np.linalg.svd(_equations(own, self._local(places, [*own]), rows))
        null = vectors[:, -1]
        pivots = np.empty((len(places), 4))
        pivots[:, own] = places
        pivots[:, other] = null[:, :2] / null[:, 3:] * self._size + self._origin[other]
        pivots = pivots[singular[:, 2] > _ROUNDING * singular[:, 0]]
        return Cranks(pivots, np.tile(np.isin(range(4), chosen), (len(pivots), 1)))


def _equations(own: Sequence[int], points: Array, rows: Array) -> Array:
    """With one pivot at `points`, the rows' weights on the other's x and y, the constant, and 1."""

    def coordinates(*other: float) -> Array:
        given = tuple(np.moveaxis(points, -1, 0))
        a1, a2, x1, x2 = given + other if own[0] == 0 else other + given
        *varying, _ = rr_coordinates(a1, a2, x1, x2, 0)
        return stacked([*varying, 0])

    base = coordinates(0, 0)
    constant = np.broadcast_to(np.arange(base.shape[-1]) == CONSTANT, base.shape)
    columns = [coordinates(1, 0) - base, coordinates(0, 1) - base, constant, base]
    equations: Array = rows @ np.stack(columns, axis=-1)
    return equations


def _shifted(constraint: Constraint, origin: tuple[Real, Real]) -> Constraint:
    values = constraint.values
    if constraint.type == "fixed_pivot_at":
        values = values[0] - origin[0], values[1] - origin[1]
    elif constraint.type == "fixed_pivot_on_line":
        values = values[0], values[1], height(values, origin)
    return Constraint(constraint.type, values)
