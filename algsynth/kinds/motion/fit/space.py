"""Dyads of all three types as points of one smooth space, and their distances from the poses.

A point is (fixed pivot, moving pivot, offset), both pivots homogeneous. A slider is a crank whose
fixed pivot is at infinity, and a swinging block one whose moving pivot is, so a descent passes
through either without noticing. A type and its placement constraints only confine each pivot to
a linear subspace.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from algsynth.errors import InputError
from algsynth.exact.linear import Vector, null_space, vector
from algsynth.geometry.dyad import Dyad, crank, sliding
from algsynth.geometry.plane import as_complex, as_pair
from algsynth.geometry.poses import Poses
from algsynth.kernels import design_equation, placement
from algsynth.kernels.design_equation import position_row
from algsynth.kinds.motion.fit.frame import OwnFrames, floats
from algsynth.kinds.motion.rows import CONSTANT, FIXED, MOVING, SCALE, WIDTH
from algsynth.kinds.motion.task import MotionTask
from algsynth.numeric.arrays import Array, stacked

_AT_INFINITY = {"RR": None, "PR": "fixed", "RP": "moving"}
_TINY = 1e-300


def _bilinear_coordinates() -> Array:
    """T such that P = T . fixed . moving, but for its constant entry."""
    corners = np.array([[1.0, 0, 1], [0, 1, 1], [0, 0, 1]])
    values = [
        [design_equation.rr_coordinates(a, b, x, y, 0) for x, y, _ in corners]
        for a, b, _ in corners
    ]
    inverse = np.linalg.inv(corners)
    tensor: Array = np.einsum("ia,jb,abp->pij", inverse, inverse, np.array(values))
    tensor[CONSTANT] = 0
    return tensor


def _norm_form() -> Array:
    """The quadratic form in P that is 1 where a row's value is, to first order, a distance."""

    def square(point: Array) -> float:
        return float(design_equation.rr_dimensions(point)[-1][0])

    axes = np.eye(WIDTH)
    return np.array([[(square(p + q) - square(p - q)) / 4 for q in axes] for p in axes])


_TENSOR, NORM = _bilinear_coordinates(), _norm_form()


class DyadPoint(NamedTuple):
    fixed: Array
    moving: Array
    offset: float

    def normalised(self) -> DyadPoint:
        a, x = np.linalg.norm(self.fixed), np.linalg.norm(self.moving)
        return DyadPoint(self.fixed / a, self.moving / x, float(self.offset / (a * x)))


@dataclass(frozen=True)
class Conditions:
    """The rows to be fitted, in the motion's own frames: first the poses, then any rates."""

    rows: Array
    poses: int
    tensor: Array
    zero: float
    """Errors below this are rounding."""

    @staticmethod
    def of(own: Poses, rates: Array, zero: float) -> Conditions:
        rows = stacked(position_row(*own.terms))
        # With the mean row taken out, the best offset is near zero wherever the pivots are.
        tensor = _TENSOR.copy()
        tensor[CONSTANT] = -np.tensordot(rows.mean(axis=0), _TENSOR, 1)
        return Conditions(np.vstack([rows, rates]), len(own), tensor, zero)

    def coordinates(self, point: DyadPoint) -> Array:
        p: Array = self.tensor @ point.moving @ point.fixed
        p[CONSTANT] += point.offset
        return p

    def error(self, point: DyadPoint) -> float:
        return float(abs(distances(self.rows, self.coordinates(point))).max())


def _parts(rows: Array, p: Array) -> tuple[float, Array, Array, Array]:
    norm = np.sqrt(max(p @ NORM @ p, _TINY))
    unit = p / norm
    values = rows @ unit
    # The pivots' distance over the crank's length: 1 for a line, and for a rate's row.
    stretch = np.sqrt(np.maximum(1 - 4 * unit[SCALE] * values * rows[:, CONSTANT], 1e-12))
    return norm, unit, values, stretch


def distances(rows: Array, p: Array) -> Array:
    """True signed distances, from a form of sqrt(r**2 - value) - r that holds for infinite r."""
    _, _, values, stretch = _parts(rows, p)
    signed: Array = 2 * values / (1 + stretch)
    return signed


def gradients(rows: Array, p: Array) -> Array:
    """Of `distances`, with respect to P."""
    norm, unit, values, stretch = _parts(rows, p)
    slopes = rows / stretch[:, None]
    slopes[:, SCALE] += (2 * values / (1 + stretch)) ** 2 / stretch * rows[:, CONSTANT]
    tangent: Array = (slopes - np.outer(slopes @ unit, NORM @ unit)) / norm
    return tangent


@dataclass(frozen=True)
class DyadSpace:
    """The dyads of one type that the task allows."""

    type: str
    conditions: Conditions
    fixed: Array
    moving: Array
    """Orthonormal columns that span each pivot's subspace."""
    held: Array
    """Rows that must vanish."""
    given: dict[str, tuple[float, float]]
    """Pivots that the constraints fix, in the user's frames."""

    def point(self, dyad: Dyad) -> DyadPoint | None:
        """The nearest allowed point to a dyad of this type, if there is one."""
        fixed, moving = (
            basis @ basis.T @ np.array([*pivot, 1.0] if pivot else [*(dyad.line or ())[:2], 0.0])
            for basis, pivot in ((self.fixed, dyad.fixed), (self.moving, dyad.moving))
        )
        if not fixed.any() or not moving.any():
            return None
        point = DyadPoint(fixed, moving, 0.0).normalised()
        p = self.conditions.coordinates(point)
        values = self.conditions.rows[: self.conditions.poses] @ p
        return point._replace(offset=-float(values.min() + values.max()) / 2)

    def carried(self, dyad: Dyad, frame: OwnFrames) -> Dyad:
        """In the user's frames, with the pivots that the constraints fix exactly as given."""
        own = frame.carry(dyad)
        fixed, moving = self.given.get("fixed", own.fixed), self.given.get("moving", own.moving)
        return replace(own, fixed=fixed, moving=moving)

    def dyads(self, points: Array, origin: complex) -> Dyad:
        """Many at once, from points laid out along the last axis, with the body's origin moved.

        Each number is an array whose last axis is left for the poses.
        """
        z = np.moveaxis(points, -1, 0)[..., None]
        p = np.einsum("pij,i...,j...->p...", self.conditions.tensor, z[:3], z[3:6])
        p[CONSTANT] += z[6]
        with np.errstate(all="ignore"):
            fixed = z[0] / z[2], z[1] / z[2]
            moving = z[3] / z[5] - origin.real, z[4] / z[5] - origin.imag
            if self.type == "RR":
                numerator, denominator = design_equation.rr_dimensions(p)[-1]
                return Dyad("RR", fixed, moving, length=np.sqrt(numerator / denominator))
            line = p[[*(FIXED if self.type == "PR" else MOVING), CONSTANT]]
            a, b, c = line / np.hypot(line[0], line[1])
        if self.type == "PR":
            return Dyad("PR", moving=moving, line=(a, b, c))
        return Dyad("RP", fixed=fixed, line=(a, b, c + a * origin.real + b * origin.imag))

    def dyad(self, point: DyadPoint) -> Dyad | None:
        """None if a pivot that should be finite is not, or a crank has no length."""
        p = self.conditions.coordinates(point)
        with np.errstate(all="ignore"):
            fixed, moving = (np.complex128(as_complex(v)) / v[2] for v in point[:2])
            if self.type == "RR":
                numerator, denominator = design_equation.rr_dimensions(p)[-1]
                dyad = crank(fixed, moving, np.sqrt(numerator / denominator))
            else:
                pivot, normal = (moving, FIXED) if self.type == "PR" else (fixed, MOVING)
                dyad = sliding(self.type, pivot, as_complex(p[[*normal]]), p[CONSTANT])
        has_length = dyad.length is None or dyad.length > 100 * self.conditions.zero
        return dyad if has_length and np.all(np.abs(dyad.sort_key()) < 1e12) else None


def spaces(
    task: MotionTask, frame: OwnFrames, conditions: Conditions, exact: list[int]
) -> list[DyadSpace]:
    inward = frame.inverse()
    held = [conditions.rows[index] for index in exact]
    for constraint in task.constraints:
        if constraint.type == "moving_line_through":
            point = inward.body(as_complex(floats(constraint.values)))
            held += placement.moving_line_through(*as_pair(point))
    found = []
    for name, infinite in _AT_INFINITY.items():
        spans = {side: _span(task, side, side == infinite) for side in ("fixed", "moving")}
        finite = {side: span for side, span in spans.items() if side != infinite}
        has_places = all(any(v[2] for v in span) for span in finite.values())
        if task.admits(name) and has_places and all(spans.values()):
            given = {side: _place(*span) for side, span in finite.items() if len(span) == 1}
            bases = _basis(spans["fixed"], inward.ground), _basis(spans["moving"], inward.body)
            found.append(DyadSpace(name, conditions, *bases, np.reshape(held, (-1, WIDTH)), given))
    if not found:
        raise InputError("constraints: they contradict each other, so no dyad can meet them all")
    return found


def _span(task: MotionTask, side: str, infinite: bool) -> list[Vector]:
    """Where one pivot may be. This is exact, so constraints that agree are seen to."""
    lines = [vector([0, 0, 1])] if infinite else []
    for constraint in task.constraints:
        x, y, *_ = constraint.values
        if constraint.type == f"{side}_pivot_on_line":
            lines.append(constraint.values)
        elif constraint.type == f"{side}_pivot_at":
            lines += [vector([1, 0, -x]), vector([0, 1, -y])]
        elif constraint.type == "slider_direction" and side == "fixed":
            lines.append(vector([x, y, 0]))
    return null_space(lines, 3)


def _place(point: Vector) -> tuple[float, float]:
    return as_pair(as_complex(floats(value / point[2] for value in point[:2])))


def _basis(span: list[Vector], frame: Poses) -> Array:
    if len(span) == 3:
        return np.eye(3)
    x, y, weight = np.array([floats(v) for v in span]).T
    z = frame.turn * (x + 1j * y) + frame.origin * weight
    columns = np.linalg.qr(np.array([z.real, z.imag, weight]))[0]
    if not any(v[2] for v in span):
        columns[2] = 0
    # Principal axes depend on the subspace alone, and not on the vectors that spanned it.
    basis: Array = columns @ np.linalg.eigh(columns.T @ np.diag([1, 2, 3]) @ columns)[1]
    return basis
