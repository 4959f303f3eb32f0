"""Tests of what is said of a spherical four-bar, from its printed axes. They can only refute.

The solver works with cosines. Here the arcs themselves are compared, by the triangle inequalities.
"""

import math
from collections.abc import Sequence
from functools import cached_property

from algsynth.aliases import Json
from algsynth.checker.arithmetic.number import PI, Number, dot, exact
from algsynth.checker.arithmetic.vectors import TURN, Vector, arc, direction, vector_product
from algsynth.checker.estimates import middle, read_angles, span, within
from algsynth.checker.findings import Screen, entry, require, require_said
from algsynth.checker.fourbar.claims import (
    class_by_cranks,
    screen_dead_centres,
    screen_poses_at_fault,
)
from algsynth.checker.fourbar.order import Traversal
from algsynth.checker.printed import read_float
from algsynth.checker.spatial.dyads import Ends
from algsynth.checker.spatial.poses import SpatialTask
from algsynth.errors import UndecidedError

_SLACK = 1e-9

Crank = tuple[Vector, Sequence[Vector]]
"""A unit fixed axis, and the moving one at each pose."""


def _sign(x: Number) -> int:
    if found := x.plain_sign():
        return found
    raise UndecidedError


def _span_of(first: Number, second: Number) -> tuple[Number, Number]:
    """The least and the greatest third side of a spherical triangle."""
    gap, total = first - second, first + second - PI
    return Number("sqrt", gap * gap), PI - Number("sqrt", total * total)


class _Drive(Traversal):
    def __init__(self, driver: Crank, follower: Crank, numbers: Sequence[Vector]) -> None:
        super().__init__(numbers)
        (self.a0, self.a), (self.b0, self.b) = driver, follower
        self.arcs = {
            "first": arc(self.a0, self.a[0]),
            "second": arc(self.b0, self.b[0]),
            "ground": arc(self.a0, self.b0),
            "coupler": arc(self.a[0], self.b[0]),
        }

    @cached_property
    def passes(self) -> list[bool]:
        """Whether the driver passes the input of no turn, and that of a half turn."""
        own = _span_of(self.arcs["first"], self.arcs["ground"])
        other = _span_of(self.arcs["second"], self.arcs["coupler"])
        return [_sign(own[0] - other[0]) > 0, _sign(own[1] - other[1]) < 0]

    @property
    def full_turn(self) -> bool:
        return all(self.passes)

    @property
    def has_dead_centre(self) -> bool:
        return not self.full_turn

    @cached_property
    def assemblies(self) -> list[int]:
        return [
            _sign(dot(vector_product(a, b), self.b0)) for a, b in zip(self.a, self.b, strict=True)
        ]

    @cached_property
    def inputs(self) -> list[Number]:
        ground = vector_product(self.a0, self.b0)
        normals = [vector_product(self.a0, a) for a in self.a]
        return [direction(dot(ground, n), dot(vector_product(ground, n), self.a0)) for n in normals]

    @cached_property
    def _signed(self) -> list[Number]:
        """The inputs, within a half turn of the ground's arc."""
        return [x if _sign(PI - x) > 0 else x - TURN for x in self.inputs]

    @cached_property
    def sides(self) -> list[int]:
        return [0 if any(self.passes) else _sign(x) for x in self._signed]

    @cached_property
    def places(self) -> dict[int, Number]:
        signed = {n: self._signed[n] for n in self.copies}
        return {n: x if self.passes[0] or _sign(x) > 0 else x + TURN for n, x in signed.items()}

    def screen_defect(self, saved: Json) -> None:
        require_said(saved, "defect", self.defect)
        screen_poses_at_fault(saved, self)
        screen_dead_centres(saved, self)

    def screen_inputs(self, saved: Json, unit: Number) -> None:
        said = read_angles(saved, "inputs", len(self.a), unit)
        true = list(map(span, self.inputs))
        near = [
            x - math.tau * round((x - low) / math.tau)
            for x, (low, _) in zip(said, true, strict=True)
        ]
        require(within(near, true, _SLACK), "its inputs are not the driver's at the poses")


def _screen_class(saved: Json, drives: Sequence[_Drive]) -> None:
    cranks = sum(drive.full_turn for drive in drives)
    require_said(saved, "grashof", class_by_cranks(cranks, is_triple=any(drives[0].passes)))


def screen_generator(screen: Screen, saved: Json, driver: Crank, follower: Crank) -> None:
    """A function generator, at pairs that all differ."""
    numbers = [[exact(n)] for n in range(len(driver[1]))]
    drives = _Drive(driver, follower, numbers), _Drive(follower, driver, numbers)
    screen(_screen_class, saved, drives)
    screen(lambda: require_said(saved, "defect", drives[0].defect))


def screen_fourbar(screen: Screen, saved: Json, task: SpatialTask, dyads: list[Ends]) -> None:
    first, second = ((fixed, [p.turned(moving) for p in task.poses]) for fixed, moving in dyads)
    numbers = [pose.numbers for pose in task.poses]
    drives = _Drive(first, second, numbers), _Drive(second, first, numbers)
    require(entry(saved, "type", str) == "RRRR", "its type is RRRR")

    def lengths() -> None:
        said = entry(saved, "lengths", dict)
        for name, size in drives[0].arcs.items():
            value = read_float(entry(said, name, object)) * middle(task.unit)
            require(within([value], [span(size)], _SLACK), f"its {name} arc is not right")

    screen(lengths)
    screen(_screen_class, saved, drives)
    listed = entry(saved, "drives", list)
    require(len(listed) == 2, "it has two drives")
    for own, index, drive in zip(listed, saved["dyads"], drives, strict=True):
        require(entry(own, "dyad", int) == index, "its drives are not those of its dyads")
        if "reason" not in own:
            screen(lambda o, d: require_said(o, "full_turn", d.full_turn), own, drive)
            screen(drive.screen_defect, own)
            screen(drive.screen_inputs, own, task.unit)
