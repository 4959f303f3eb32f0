"""The bilinear equations that poses put on a dyad's two ends, and charts in which to solve them.

On the sphere the ends are axes, with three coordinates each. In space they have four, the last
being 1 for a centre and 0 for the normal of a plane.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from random import Random
from typing import NamedTuple

from flint import fmpq

from algsynth.algebra.bilinear import BilinearRoot, Chart, Form, Side, independent, kernels, units
from algsynth.exact.estimates import nearby, rough
from algsynth.exact.linear import Vector, combine, rank, rationals, vector
from algsynth.exact.real import ONE, Real
from algsynth.exact.rounding import decimal
from algsynth.geometry.rotation import ORIGIN, SpatialPose
from algsynth.geometry.space import minus, scaled
from algsynth.geometry.spatial.dyad import ExactSpatialDyad
from algsynth.kernels.spatial import pose_form

# A chart misses only the points of one plane. These tilt it away from any that people type.
_TILTS = (
    (fmpq(131, 1024), fmpq(-197, 1024), fmpq(89, 1024)),
    (fmpq(-419, 1024), fmpq(283, 1024), fmpq(601, 1024)),
)
_SPREAD = 5


class _Frame(NamedTuple):
    """A unit of length, and a centre in the ground and in the body. They only steer the search."""

    size: Real
    fixed: Vector
    moving: Vector

    @staticmethod
    def near(reach: fmpq | float, *centres: Vector) -> "_Frame":
        """In few digits."""
        size = fmpq(*decimal(reach, 1).as_integer_ratio()) or fmpq(1)
        steps = ([round(nearby(x) / size) for x in centre] for centre in centres)
        return _Frame(Real(size), *(vector(scaled(own, size)) for own in steps))


class DyadEquations:
    """`forms` has one equation for each of the `distinct` poses after the first."""

    def __init__(self, poses: Sequence[SpatialPose], *, spherical: bool) -> None:
        self.poses, self.width = poses, 3 if spherical else 4
        self.types = ("RR",) if spherical else ("SS", "ES", "SE")
        self.size = 2 * self.width - 2
        self.copies = first_copies(poses)
        self.distinct = sorted(set(self.copies))
        exact = [poses[index].rotation + poses[index].position for index in self.distinct]
        plain = list(filter(None, map(rationals, exact)))
        rows = plain if len(plain) == len(exact) else exact
        first, *rest = (row[:9] if spherical else pose_form(row[:9], row[9:]) for row in rows)
        self.forms: list[Form] = [vector(minus(form, first)) for form in rest]

    @cached_property
    def _independent(self) -> list[int]:
        return independent(self.forms, self.size + 1)

    @property
    def used(self) -> list[int]:
        """Independent forms, and no more of them than there are unknowns."""
        return self._independent[: self.size]

    @property
    def is_overdetermined(self) -> bool:
        return len(self._independent) > self.size

    @property
    def essential(self) -> list[Form]:
        """Forms that imply all the others."""
        return self.forms if self.is_overdetermined else [self.forms[i] for i in self.used]

    @cached_property
    def kernels(self) -> tuple[list[Vector], list[Vector]]:
        """The fixed ends, and the moving ones, that make a dyad with any other end."""
        return kernels(self.forms, self.width)

    def dyad(self, root: BilinearRoot) -> ExactSpatialDyad:
        return ExactSpatialDyad.of(root, self.poses[0])

    @cached_property
    def _frame(self) -> _Frame:
        """At the body's origin, and as large as its travel."""
        origin = self.poses[0].position
        gaps = (gap for pose in self.poses for gap in minus(pose.position, origin))
        return _Frame.near(max(abs(nearby(gap)) for gap in gaps), origin, ORIGIN)

    @cached_property
    def _screw_frame(self) -> _Frame:
        """At the point that moves least, and as large as its distance from the screw axes. It
        differs much if the turns are slight, or the body's origin is far from the body."""
        import numpy as np

        first, *rest = self.poses
        turns = np.array([[rough(x) for x in minus(p.rotation, first.rotation)] for p in rest])
        shifts = np.array([rough(x) for p in rest for x in minus(p.position, first.position)])
        matrix = turns.reshape(-1, 3)
        with np.errstate(all="ignore"):
            point = np.linalg.lstsq(matrix, -shifts, rcond=None)[0]
            reach = float(abs(matrix @ point + shifts).max() / abs(turns).max())
        if not np.isfinite([reach, *point]).all():
            return self._frame
        centre = tuple(Real(fmpq(*x.as_integer_ratio())) for x in point)
        return _Frame.near(reach, first.to_ground(centre), centre)

    def _chart(self, left: Side, right: Side, *, by_screws: bool = False) -> Chart:
        """From a task of size 1 at the origin to this one."""
        if self.width == 3:
            return Chart(left, right)
        size, *centres = self._screw_frame if by_screws else self._frame
        directions = [scaled(v, size) for v in units(4)[:3]]
        return Chart(
            *(
                tuple(combine(v, [*directions, (*centre, ONE)]) for v in side)
                for side, centre in zip((left, right), centres, strict=True)
            )
        )

    def tilted_sides(self) -> Iterator[Side]:
        *directions, origin = units(self.width)
        for tilt in _TILTS:
            tilted = zip(directions, tilt, strict=False)
            yield (*(combine([1, Real(t)], [v, origin]) for v, t in tilted), origin)

    def charts(self) -> Iterator[Chart]:
        """Open ones, each of which holds every root of nearly any task."""
        for attempt, side in enumerate(self.tilted_sides()):
            yield self._chart(side, side, by_screws=attempt > 0)

    def freedoms(self, dyad_type: str) -> tuple[int, ...]:
        """Of the fixed end and of the moving one."""
        return tuple(3 if joint == "S" else 2 for joint in dyad_type)

    def slice(self, dyad_type: str, freedoms: Sequence[int], random: Random) -> Chart:
        """A random chart of dyads of one type, in which the ends have only so many freedoms."""

        def side(joint: str, count: int) -> Side:
            while True:
                rows = [
                    [random.randint(-_SPREAD, _SPREAD) for _ in range(3)] for _ in range(count + 1)
                ]
                lasts = [[]] * len(rows) if joint == "R" else [[0]] * count + [[int(joint == "S")]]
                found = tuple(vector([*row, *last]) for row, last in zip(rows, lasts, strict=True))
                if rank(found) == len(found):
                    return found

        return self._chart(*map(side, dyad_type, freedoms))


def first_copies(poses: Sequence[SpatialPose]) -> list[int]:
    """For each pose, the first that is equal to it."""
    copies: list[int] = []
    for index, pose in enumerate(poses):
        earlier = (i for i in dict.fromkeys(copies) if pose.coincides_with(poses[i]))
        copies.append(next(earlier, index))
    return copies
