"""Bilinear equations `left @ form @ right = 0` on two projective spaces.

A chart turns them into a `System`. As many regular roots in any one chart as Bezout's bound allows
are all the roots in both spaces, so no solution is lost at the chart's infinity.

>>> forms = [vector([1, 0, 0, -4]), vector([0, 1, -1, 0])]  # x y = 4 and x = y
>>> chart = next(cells(2))
>>> [[float(side[0]) for side in root.pair] for root in solve_in(forms, chart).roots]
[[-2.0, -2.0], [2.0, 2.0]]
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import chain, product
from math import comb
from typing import NamedTuple

from flint import fmpq

from algsynth.algebra.bezout import Bezout
from algsynth.algebra.multivariate import Poly
from algsynth.algebra.pinning import Pins
from algsynth.algebra.regular import RegularRoots, prove_root
from algsynth.algebra.result import RealRoot, SolutionSet
from algsynth.algebra.solver import solve
from algsynth.algebra.system import System
from algsynth.aliases import Json
from algsynth.errors import UndecidedError
from algsynth.exact.context import BASE_BITS, Meter
from algsynth.exact.estimates import estimate, likely_sign, vanish
from algsynth.exact.linear import Vector, combine, dot, null_space, rank, rational_matrix, vector
from algsynth.exact.real import Real, balls

Form = Vector
"""A matrix, row by row."""
Side = tuple[Vector, ...]
"""An affine piece of one space: its directions, and last its origin."""
Pair = tuple[Vector, Vector]

_PINS_SHARE = 10
_GUESS_BITS = 256


class BilinearRoot(NamedTuple):
    pair: Pair
    multiplicity: int | None = 1
    is_algebraic: bool = False
    """Whether any expression in its coordinates can be proved zero."""


class Chart(NamedTuple):
    left: Side
    right: Side

    @property
    def size(self) -> int:
        return len(self.left) + len(self.right) - 2

    def pair(self, point: Sequence[Real]) -> Pair:
        split = len(self.left) - 1
        return combine([*point[:split], 1], self.left), combine([*point[split:], 1], self.right)

    def restricted(self, form: Form) -> Form:
        return self.all_restricted([form])[0]

    def all_restricted(self, forms: Sequence[Form]) -> list[Form]:
        width = len(self.left[0])
        left, right = map(rational_matrix, self)
        found = []
        for form in forms:
            middle = rational_matrix(_rows(form, width))
            if left is None or right is None or middle is None:
                images = [_times(form, v) for v in self.right]
                found.append(tuple(dot(v, image) for v in self.left for image in images))
            else:
                found.append(tuple(map(Real, (left * middle * right.transpose()).entries())))
        return found

    def system(self, forms: Sequence[Form]) -> System:
        powers = [(*a, *b) for a, b in product(_powers(self.left), _powers(self.right))]
        tables = (dict(zip(powers, form, strict=True)) for form in self.all_restricted(forms))
        return System(map(Poly.from_terms, tables), self.size)

    def to_list(self) -> list[list[list[str]]]:
        """Only a rational chart is written."""
        return [[[str(x.rational) for x in v] for v in side] for side in self]


class Solved(NamedTuple):
    """The engine's answer in one chart, for the forms at `used`."""

    chart: Chart
    used: list[int]
    solution: SolutionSet
    roots: list[BilinearRoot]

    @property
    def is_whole(self) -> bool:
        """Whether it has as many regular roots as any bilinear forms can have in the two spaces."""
        return self.solution.proof.get("method") == "bezout"

    def certificate(self) -> Json:
        return self.solution.certificate() | {"chart": self.chart.to_list()}


def _powers(side: Side) -> list[tuple[int, ...]]:
    return [tuple(int(i == j) for j in range(len(side) - 1)) for i in range(len(side))]


def _rows(form: Form, width: int) -> list[Vector]:
    return [form[i : i + width] for i in range(0, len(form), width)]


def _times(form: Form, right: Vector) -> Vector:
    return tuple(dot(row, right) for row in _rows(form, len(right)))


def value(form: Form, pair: Pair) -> Real:
    return dot(pair[0], _times(form, pair[1]))


def independent(forms: Sequence[Form], most: int) -> list[int]:
    """The first forms that are independent, up to `most` of them."""
    kept: list[int] = []
    if rank(forms[:most]) == len(forms[:most]):
        return list(range(len(forms[:most])))
    for index, form in enumerate(forms):
        rows = [*(forms[i] for i in kept), form]
        if len(kept) < most and rank(rows) == len(rows):
            kept.append(index)
    return kept


def kernels(forms: Sequence[Form], width: int) -> tuple[list[Vector], list[Vector]]:
    """The left and the right vectors that solve every equation, whatever the other one is."""
    columns = [form[i::width] for form in forms for i in range(width)]
    rows = [row for form in forms for row in _rows(form, width)]
    return _kernel(columns, width), _kernel(rows, width)


def _kernel(rows: list[Vector], width: int) -> list[Vector]:
    leading = rational_matrix(rows[:width])
    return [] if leading is not None and leading.det() else null_space(rows, width)


@cache
def units(width: int) -> Side:
    return tuple(vector(int(i == j) for j in range(width)) for i in range(width))


def cells(width: int, basis: Side | None = None) -> Iterator[Chart]:
    """Charts that hold each point of the two spaces once. The first is the only open one."""
    sides = [(basis or units(width))[:length] for length in range(width, 0, -1)]
    return (Chart(left, right) for left, right in product(sides, sides))


def solve_in(forms: Sequence[Form], chart: Chart) -> Solved:
    """All the real roots in a chart, by elimination, as algebraic numbers."""
    used = independent(chart.all_restricted(forms), chart.size + 1)
    if len(used) > chart.size:
        used = list(range(len(forms)))
    if chart.size:
        solution = solve(chart.system([forms[i] for i in used]), method="exact")
        points = [(root.point, root.multiplicity) for root in solution.roots]
    else:
        solution, points = SolutionSet("certified", ()), [] if used else [((), None)]
    return Solved(chart, used, solution, [BilinearRoot(chart.pair(p), m, True) for p, m in points])


def _proved(system: System, chart: Chart, attempts: int) -> tuple[RegularRoots, Bezout]:
    """The bound is known, which spares the engine its search for the best one."""
    from algsynth.algebra.search import find_roots

    split, size = len(chart.left) - 1, chart.size
    groups = tuple(range(split)), tuple(range(split, size))
    proved, bound = RegularRoots(system), Bezout(comb(size, split), groups, ((1, 1),) * size)
    for attempt in range(attempts):
        if len(proved) < bound.count:
            proved.add(find_roots(system, bound, attempt))
    return proved, bound


def solve_regular(forms: Sequence[Form], used: list[int], chart: Chart) -> Solved:
    """The regular real roots of as many independent forms as the chart has unknowns."""
    proved, bound = _proved(chart.system([forms[i] for i in used]), chart, 2)
    roots, regular = tuple(RealRoot(r.point(), 1) for r in proved.real), tuple(proved.roots)
    solution = SolutionSet("partial", roots, regular=regular)
    if len(proved) == bound.count:
        solution = SolutionSet("certified", roots, regular=regular, proof=bound.proof())
    return Solved(chart, used, solution, [BilinearRoot(chart.pair(root.point)) for root in roots])


def sampled(forms: Sequence[Form], chart: Chart) -> list[BilinearRoot]:
    """Some regular real roots, if the forms give as many equations as the chart has unknowns."""
    restricted = chart.all_restricted(forms)
    used = independent(restricted, chart.size + 1)
    if len(used) != chart.size:
        return []
    if min(map(len, chart)) == 1:
        solutions = null_space([restricted[i] for i in used], chart.size + 1)
        points = [[x / v[-1] for x in v[:-1]] for v in solutions if v[-1]]
        return [BilinearRoot(chart.pair(point), 1, True) for point in points]
    system = chart.system([forms[i] for i in used])
    pins, roots = Pins(system, Meter(_PINS_SHARE)), []
    for root in _proved(system, chart, 1)[0].real:
        pair = chart.pair(root.point())
        # To be printed in many digits, a zero must be proved.
        if any(x.rational is None and x.ball(BASE_BITS).contains(0) for x in chain(*pair)):
            pair = chart.pair(pins.point(root))
        roots.append(BilinearRoot(pair))
    return roots


def roots_in(forms: Sequence[Form], chart: Chart) -> list[BilinearRoot]:
    """Every real root in a chart that holds finitely many, or else UndecidedError."""
    used = independent(chart.all_restricted(forms), chart.size)
    if len(used) == chart.size:
        # Tilted, the chart also holds the roots at its infinity, so that the bound is met.
        tilt = (Real(fmpq(n, 128)) for n in (17, -29, 41, 11, -23, 37))
        tilted = Chart(
            *((*(combine([1, next(tilt)], [v, s[-1]]) for v in s[:-1]), s[-1]) for s in chart)
        )
        solved = solve_regular(forms, used, tilted)
        others = [form for index, form in enumerate(forms) if index not in used]
        if solved.is_whole and not any(may_solve(others, r) for r in solved.roots):
            return []
    solved = solve_in(forms, chart)
    if solved.solution.count is None:
        raise UndecidedError(solved.solution.reason)
    return solved.roots


def may_solve(forms: Sequence[Form], root: BilinearRoot) -> bool:
    return not any(likely_sign(value(form, root.pair)) for form in forms)


def solves(forms: Sequence[Form], root: BilinearRoot) -> bool:
    return vanish([value(form, root.pair) for form in forms])


def pinned(forms: Sequence[Form], root: BilinearRoot) -> BilinearRoot:
    """A regular root of these forms, with each coordinate exact that can be proved zero or a
    simple fraction. The last coordinate that is not zero is 1."""
    if root.is_algebraic:
        return root
    kept = [[i for i, x in enumerate(side) if not estimate(x).is_zero()] for side in root.pair]
    point = [
        side[i] / side[own[-1]] for side, own in zip(root.pair, kept, strict=True) for i in own[:-1]
    ]
    width = len(root.pair[0])
    # Any root of the smaller system is one of the whole, and so is this one if it is in its box.
    small = Chart(*(tuple(units(width)[i] for i in own) for own in kept))
    orders = [[*(i for i in range(width) if i != own[-1]), own[-1]] for own in kept]
    whole = Chart(*(tuple(units(width)[i] for i in order) for order in orders))

    def placed(pair: Pair) -> list[Real]:
        return [s[i] / s[o[-1]] for s, o in zip(pair, orders, strict=True) for i in o[:-1]]

    with suppress(UndecidedError):
        own = prove_root(whole.system(forms), balls(placed(root.pair), _GUESS_BITS))
        if own is None or not own.is_real or not own.is_at(placed(root.pair)):
            return root
        used = independent(small.all_restricted(forms), small.size + 1)
        if small.size and len(used) == small.size:
            system = small.system([forms[i] for i in used])
            found = prove_root(system, balls(point, _GUESS_BITS))
            if found and found.is_real:
                pair = small.pair(Pins(system, Meter(_PINS_SHARE)).point(found))
                if own.is_at(placed(pair)):
                    return BilinearRoot(pair)
        return BilinearRoot(whole.pair(Pins(own.system, Meter(_PINS_SHARE)).point(own)))
    return root
