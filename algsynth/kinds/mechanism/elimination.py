"""Computer algebra on the task's own linkage, by resultants in FLINT.

A turn enters by the tangent of its half. Each irrational dimension is a variable of its own until
the end, and so is each length that is to stay a symbol.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import reduce
from itertools import product
from math import prod
from operator import mul
from typing import NamedTuple

from flint import arb, fmpq_mpoly, fmpq_mpoly_ctx

from algsynth.analysis.multibar.vector_loops import Coordinate, Sum
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.geometry.dyad import ExactPR, ExactRP, ExactRR, coordinates
from algsynth.geometry.plane import Vector, dot, minus, ratio, square, turned
from algsynth.kernels.design_equation import position_row

Entry = Real | str
"""A number, or the name of a symbol, perhaps after a minus sign."""

_MOST_WORK, _MOST_TERMS = 2e6, 20_000


class TooLargeError(Exception):
    """The resultants would take too long."""


class SurdRing:
    """Polynomials in `unknowns` and in the symbols and irrational numbers among `entries`."""

    def __init__(self, unknowns: Sequence[str], entries: Iterable[Entry]) -> None:
        self.unknowns = tuple(unknowns)
        self.numbers: dict[str, Real] = {}
        symbols: dict[str, None] = {}
        for entry in entries:
            if isinstance(entry, str):
                symbols[entry.lstrip("-")] = None
            elif entry.rational is None and not any(entry is x for x in self.numbers.values()):
                self.numbers[f"k{len(self.numbers) + 1}"] = entry
        self.names = (*unknowns, *symbols, *self.numbers)
        self._context = fmpq_mpoly_ctx.get(self.names, "lex")

    def __call__(self, entry: Entry) -> fmpq_mpoly:
        if isinstance(entry, Real):
            if entry.rational is not None and not any(entry is x for x in self.numbers.values()):
                return self._context.constant(entry.rational)
            entry = next(name for name, number in self.numbers.items() if number is entry)
        sign = -1 if entry.startswith("-") else 1
        return sign * self._context.gen(self.names.index(entry.lstrip("-")))

    def holds(self, polynomial: fmpq_mpoly, name: str) -> int:
        """Its degree in a variable."""
        return int(polynomial.degrees()[self.names.index(name)])

    def terms(self, polynomial: fmpq_mpoly, names: Sequence[str]) -> dict[tuple[int, ...], Real]:
        """Its coefficients in the only unknowns that it holds. It must have no symbol."""
        found: dict[tuple[int, ...], list[Real]] = {}
        for powers, coefficient in polynomial.terms():
            of = dict(zip(self.names, map(int, powers), strict=True))
            factor = reduce(mul, (x ** of[name] for name, x in self.numbers.items()), ONE)
            found.setdefault(tuple(of[name] for name in names), []).append(
                factor * Real(coefficient)
            )
        return {powers: sum(parts, ZERO) for powers, parts in found.items()}

    def may_vanish(self, polynomial: fmpq_mpoly, point: Mapping[str, arb]) -> bool:
        values = [point[n] if n in point else self.numbers[n].ball() for n in self.names]
        terms = (
            prod((x for x, n in zip(values, powers, strict=True) for _ in range(n)), start=arb(c))
            for powers, c in polynomial.terms()
        )
        total = sum(terms, arb(0))
        return not (total > 0 or total < 0)


class Elimination(NamedTuple):
    """`equations` have the `result` as their resultant, less factors that are no part of it."""

    ring: SurdRing
    equations: list[fmpq_mpoly]
    eliminated: list[str]
    result: fmpq_mpoly


def _half_tangent(t: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly, fmpq_mpoly]:
    """The cosine and the sine, and their common denominator."""
    return 1 - t * t, 2 * t, 1 + t * t


def _loop_equations(ring: SurdRing, loop: Sum, names: Mapping[Coordinate, str]) -> list[fmpq_mpoly]:
    turns = {term.turn: _half_tangent(ring(names[term.turn])) for term in loop if term.turn}
    x = y = ring(ZERO)
    for (turn, travel), vector in loop.items():
        dx, dy = map(ring, vector)
        if turn:
            dx, dy = turned((dx, dy), *turns[turn][:2])
        scale = prod((own[2] for other, own in turns.items() if other != turn), start=ring(ONE))
        scale *= ring(names[travel]) if travel else 1
        x, y = x + scale * dx, y + scale * dy
    return [x, y]


def separated(loops: Sequence[Sum], kept: Collection[Coordinate | None]) -> list[Sum]:
    """Combinations of the loops, each with a turn that no other holds, where there is one.

    The loops are linear in the rotations, so this is Gauss's method. It spares large resultants.
    """
    loops, used = list(loops), {*kept, None}
    for row in range(len(loops)):
        slotted = {term.turn for loop in loops for term in loop if term.travel}
        own = [
            t for t, vector in loops[row].items() if t.turn not in used | slotted and any(vector)
        ]
        if not own:
            continue
        term = min(own, key=lambda term: sum(term in loop for loop in loops))
        used.add(term.turn)
        for other, loop in enumerate(loops):
            if other != row and term in loop:
                factor = ratio(loop[term], loops[row][term])
                taken = {t: turned(vector, *factor) for t, vector in loops[row].items()}
                left = {t: minus(loop.get(t, (ZERO, ZERO)), taken[t]) for t in taken}
                loops[other] = {t: v for t, v in (loop | left).items() if t != term and any(v)}
    return loops


def input_output(
    loops: Sequence[Sum], names: Mapping[Coordinate, str], points: Sequence[Mapping[str, arb]] = ()
) -> Elimination:
    """The relation between the coordinates named "u" and "v".

    With `points`, which enclose positions on one branch, the factors that are not zero at all of
    them are dropped as they arise. Raises TooLargeError.
    """
    entries = (entry for loop in loops for vector in loop.values() for entry in vector)
    ring = SurdRing(list(names.values()), entries)
    equations = [equation for loop in loops for equation in _loop_equations(ring, loop, names)]

    def essential(polynomial: fmpq_mpoly) -> fmpq_mpoly:
        if len(polynomial) > _MOST_TERMS or polynomial.is_zero():
            raise TooLargeError
        factors = (factor for factor, _ in polynomial.factor()[1])
        kept = (
            factor
            for factor in factors
            if any(ring.holds(factor, name) for name in ring.unknowns)
            and not any(factor == 1 + ring(name) ** 2 for name in ring.unknowns)
            and all(ring.may_vanish(factor, point) for point in points)
        )
        return prod(kept, start=ring(ONE))

    def holding(name: str) -> list[fmpq_mpoly]:
        return sorted((p for p in pending if ring.holds(p, name) > 0), key=len)

    pending, eliminated = list(equations), list[str]()
    while left := [name for name in ring.unknowns if name not in ("u", "v", *eliminated)]:
        name = min(left, key=lambda name: (len(holding(name)), sum(map(len, holding(name)))))
        eliminated.append(name)
        own, pending = holding(name), [p for p in pending if ring.holds(p, name) <= 0]
        for pivot, other in product(own[:1], own[1:]):
            if prod(len(p) * ring.holds(p, name) for p in (pivot, other)) > _MOST_WORK:
                raise TooLargeError
            pending.append(essential(pivot.resultant(other, name)))
    related = [p for p in pending if ring.holds(p, "v") > 0]
    if not related:
        raise TooLargeError
    return Elimination(
        ring, equations, eliminated, essential(reduce(lambda p, q: p.gcd(q), related))
    )


class DrawnDyad(NamedTuple):
    """A dyad, with its ground's point and the coupler's as they are drawn. The line of a slider
    passes through the first, and that of a swinging block through the second."""

    type: str
    fixed: tuple[Entry, Entry]
    moving: tuple[Entry, Entry]
    extra: tuple[Entry, ...]
    """A line's normal; or a crank, as a vector."""


def coupler_curve(sides: Sequence[DrawnDyad], tracer: tuple[Entry, Entry]) -> Elimination:
    """The curve of (x, y), where the tracer is when the coupler has turned by 2 atan t."""
    ring = SurdRing("xyt", [*tracer, *(e for side in sides for part in side[1:] for e in part)])
    x, y, (cos, sin, weight) = ring("x"), ring("y"), _half_tangent(ring("t"))
    # The design equation's row is affine in the cosine and sine, whose denominator is cleared.
    turning, still = position_row(x, y, cos, sin), position_row(x, y, 0, 0)
    row = [a + (weight - 1) * b for a, b in zip(turning, still, strict=True)]
    equations = [sum(map(mul, row, _coordinates(ring, side, tracer)), ring(ZERO)) for side in sides]
    # A tracer on a pin meets that pin's condition whatever the coupler does.
    on_pin = (divmod(equation, weight) for equation in equations)
    result = next((whole for whole, rest in on_pin if rest.is_zero()), None)
    if result is None:
        result = equations[0].resultant(equations[1], "t")
    return Elimination(ring, equations, ["t"], result)


def _coordinates(ring: SurdRing, side: DrawnDyad, tracer: tuple[Entry, Entry]) -> Vector:
    """Those of a dyad in the design equation, with the tracer as the body's origin."""
    parts: list[Vector] = [tuple(map(ring, part)) for part in (*side[1:], tracer)]
    fixed, moving, extra, origin = parts
    arm = minus(moving, origin)
    if side.type == "PR":
        return coordinates(ExactPR(arm, (*extra, -dot(extra, fixed))))
    dyad = (
        ExactRR(fixed, arm, square(extra))
        if side.type == "RR"
        else ExactRP(fixed, (*extra, -dot(extra, arm)))
    )
    # Reports show these two equations with the other sign.
    return tuple(-entry for entry in coordinates(dyad))
