"""Tests of what is said of a spherical four-bar, from its printed axes. They can only refute.

The solver works with cosines. Here the arcs themselves are compared, by the triangle inequalities.
"""

import math
from collections.abc import Sequence
from functools import cached_property, cmp_to_key
from itertools import product
from typing import Any

from algsynth.checker.arithmetic import intervals
from algsynth.checker.arithmetic.number import PI, Number, any_nonzero, dot, exact
from algsynth.checker.estimates import middle, read_floats, span, within
from algsynth.checker.findings import Screen, entry, indices, require, require_said
from algsynth.checker.fourbar.order import most_along, most_round
from algsynth.checker.fourbar.plane import TURN, direction
from algsynth.checker.printed import read_float
from algsynth.checker.spatial.dyads import Pair
from algsynth.checker.spatial.poses import Task, Vector, cross
from algsynth.errors import UndecidedError

_SLACK = 1e-9

Crank = tuple[Vector, Sequence[Vector]]
"""A unit fixed axis, and the moving one at each pose."""


def _sign(x: Number) -> int:
    if found := intervals.sign(x.interval()):
        return found
    raise UndecidedError


def arc(a: Vector, b: Vector) -> Number:
    normal = cross(a, b)
    return direction(dot(a, b), Number("sqrt", dot(normal, normal)))


def _span_of(first: Number, second: Number) -> tuple[Number, Number]:
    """The least and the greatest third side of a spherical triangle."""
    gap, total = first - second, first + second - PI
    return Number("sqrt", gap * gap), PI - Number("sqrt", total * total)


class _Drive:
    def __init__(self, driver: Crank, follower: Crank, numbers: Sequence[Vector]) -> None:
        """`numbers` are exact, and are equal only for equal poses."""
        (self.a0, self.a), (self.b0, self.b), self.numbers = driver, follower, numbers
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

    @cached_property
    def assemblies(self) -> list[int]:
        return [_sign(dot(cross(a, b), self.b0)) for a, b in zip(self.a, self.b, strict=True)]

    @cached_property
    def inputs(self) -> list[Number]:
        ground = cross(self.a0, self.b0)
        normals = [cross(self.a0, a) for a in self.a]
        return [direction(dot(ground, n), dot(cross(ground, n), self.a0)) for n in normals]

    @cached_property
    def _signed(self) -> list[Number]:
        """The inputs, within a half turn of the ground's arc."""
        return [x if _sign(PI - x) > 0 else x - TURN for x in self.inputs]

    def _apart(self, assemblies: tuple[int, ...]) -> list[list[int]]:
        sides = [0 if any(self.passes) else _sign(x) for x in self._signed]
        signs = list(enumerate(zip(self.assemblies, sides, strict=True)))
        found = [
            [n for n, (a, s) in signs if a * way < 0 or s * side < 0]
            for way, side in product(assemblies, (1, -1))
        ]
        return [poses for poses in found if len(poses) == min(map(len, found))]

    def _ranks(self) -> list[int]:
        numbers = self.numbers
        places = [x if self.passes[0] or _sign(x) > 0 else x + TURN for x in self._signed]

        def compare(m: int, n: int) -> int:
            differ = any_nonzero([x - y for x, y in zip(numbers[m], numbers[n], strict=True)])
            return _sign(places[m] - places[n]) if differ else 0

        ranks, order = dict[int, int](), sorted(range(len(places)), key=cmp_to_key(compare))
        for place, n in enumerate(order):
            ranks[n] = place and ranks[order[place - 1]] + abs(compare(n, order[place - 1]))
        return [ranks[n] for n in range(len(places))]

    def _most_met(self, without: list[int]) -> int:
        ranks = self._ranks()
        ways = [[sense * r for n, r in enumerate(ranks) if n not in without] for sense in (1, -1)]
        if not all(self.passes):
            return max(map(most_along, ways))
        return max(
            (most_round(way[n:], max(ranks) + 1) for way in ways for n in range(len(way))),
            default=0,
        )

    @cached_property
    def apart(self) -> dict[str, list[list[int]]]:
        circuits = self._apart((1, -1) if all(self.passes) else (0,))
        return {"circuit": circuits, "branch": self._apart((1, -1))}

    @cached_property
    def defect(self) -> str | None:
        found = next((name for name, sets in self.apart.items() if sets[0]), None)
        return found or (None if self._most_met([]) == len(self.a) else "order")

    def screen_defect(self, saved: Any) -> None:
        count, apart = len(self.a), self.apart
        require_said(saved, "defect", self.defect)
        defect = self.defect if self.defect in apart else None
        most = 0 if defect else self._most_met([])
        said = indices(saved, "poses_at_fault", count)
        right = (
            said in apart[defect]
            if defect
            else len(said) == count - most and self._most_met(said) == most
        )
        require(right, "its poses_at_fault are not the fewest that would do")
        require(not entry(saved, "dead_centres", list), "no pose is at a dead centre")

    def screen_inputs(self, saved: Any, unit: Number) -> None:
        said = [x * middle(unit) for x in read_floats(saved, "inputs", len(self.a))]
        true = list(map(span, self.inputs))
        near = [
            x - math.tau * round((x - low) / math.tau)
            for x, (low, _) in zip(said, true, strict=True)
        ]
        require(within(near, true, _SLACK), "its inputs are not the driver's at the poses")


def _screen_class(saved: Any, drives: Sequence[_Drive]) -> None:
    cranks = sum(all(drive.passes) for drive in drives)
    rockers = "triple-rocker" if any(drives[0].passes) else "double-rocker"
    require_said(saved, "grashof", (rockers, "crank-rocker", "double-crank")[cranks])


def screen_generator(screen: Screen, saved: Any, driver: Crank, follower: Crank) -> None:
    """A function generator, at pairs that all differ."""
    numbers = [[exact(n)] for n in range(len(driver[1]))]
    drives = _Drive(driver, follower, numbers), _Drive(follower, driver, numbers)
    screen(_screen_class, saved, drives)
    screen(lambda: require_said(saved, "defect", drives[0].defect))


def screen_fourbar(screen: Screen, saved: Any, task: Task, dyads: list[Pair]) -> None:
    first, second = ((fixed, [p.turned(moving) for p in task.poses]) for fixed, moving in dyads)
    numbers = [[x for column in pose.columns for x in column] for pose in task.poses]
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
            screen(lambda o, d: require_said(o, "full_turn", all(d.passes)), own, drive)
            screen(drive.screen_defect, own)
            screen(drive.screen_inputs, own, task.unit)
