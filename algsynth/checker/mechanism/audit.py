"""Proves a given mechanism's mobility and assemblies, and screens its motion.

The solver works group by group. Here all the loops are one system, in the cosines and sines of the
turns: Krawczyk's test proves each listed assembly, and a Groebner basis counts them.
"""

import math
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from algsynth.aliases import Json
from algsynth.checker.arithmetic import intervals
from algsynth.checker.arithmetic.elimination import Count, count_roots
from algsynth.checker.arithmetic.krawczyk import Coordinates, Region, SquareSystem
from algsynth.checker.arithmetic.linear import null_space
from algsynth.checker.arithmetic.multivariate import Poly, constant, variables, weighted_sum
from algsynth.checker.arithmetic.number import Number
from algsynth.checker.arithmetic.vectors import length
from algsynth.checker.findings import Audit, DisprovedError, entry, naming, require, sized
from algsynth.checker.ledger import unrecorded
from algsynth.checker.mechanism.linkage import GROUND, Linkage, Place
from algsynth.checker.printed import read_enclosed, read_float, read_printed
from algsynth.checker.shown import shown
from algsynth.errors import InputError, UndecidedError

_CURVE_DIGITS = 9
_REACH = Fraction(1, 10**11)
_UNPROVED_RADIUS, _CURVE_SLACK = 1e-6, 1e-7


def prove_mechanism(audit: Audit, digits: int | None) -> None:
    try:
        linkage = Linkage(audit.saved["task"])
        closing = _Closing(linkage, audit.saved.get("at", 0))
    except InputError as error:
        raise error.within("task") from None
    audit.judge("mobility", closing.mobility, audit.saved)
    listed = audit.listed("configurations")
    for index, claim in enumerate(listed):
        audit.conclude("configurations", index, audit.attempt(closing.prove, claim, digits))
    key = "assemblies" if "assemblies" in audit.saved else "at_least"
    audit.judge(key, closing.count, audit.saved, key, len(listed))
    audit.screen("joints", _keeps_its_shape, linkage, audit.saved)
    if audit.saved.get("curves") and not (digits and digits < _CURVE_DIGITS):
        audit.screen("curves", _on_curves, audit.saved, digits)


def _rough(x: Number) -> float:
    return intervals.floats(x.interval())[0]


class _Reduced(NamedTuple):
    """A system less the unknowns that its linear equations give. The others are `free`."""

    system: SquareSystem
    free: list[int]
    places: dict[str, Place]


class _Closing:
    """The system at one input."""

    def __init__(self, linkage: Linkage, given: object) -> None:
        self.linkage, driver = linkage, linkage.driver
        self.regions: list[Region] = []
        self._turns: dict[str, Place] = {GROUND: (constant(1), constant(0))}
        self._travels: dict[str, Poly] = {}
        if driver in linkage.slides:
            travel = linkage.reader.number(given) / length(linkage.slides[driver].direction)
            self._travels[driver] = constant(travel)
        else:
            cos, sin = linkage.reader.rotation(given)
            self._turns[linkage.turns[driver]] = constant(cos), constant(sin)
        self.turning = [n for n in dict.fromkeys(linkage.turns.values()) if n not in self._turns]
        self.sliding = [name for name in linkage.slides if name != driver]
        size = 2 * len(self.turning) + len(self.sliding)
        self._gaps = self._closure(variables(size))[1][: -len(self.turning) or None]
        self._size = size

    def _closure(self, entries: Sequence[Poly]) -> tuple[dict[str, Place], list[Poly]]:
        taken = iter(entries)
        turns = {name: (next(taken), next(taken)) for name in self.turning}
        travels = {name: next(taken) for name in self.sliding}
        places, gaps = self.linkage.closure(self._turns | turns, self._travels | travels)
        return places, gaps + [cos * cos + sin * sin - 1 for cos, sin in turns.values()]

    @cached_property
    def _reduced(self) -> _Reduced:
        size = self._size
        units = [[int(i == j) for j in range(size)] for i in range(size + 1)]
        linear = (f for f in self._gaps if f.degree(range(size)) <= 1)
        basis = null_space((list(map(f.coefficient, units)) for f in linear), range(size + 1))
        free = [column for column in basis if column < size]
        weights = [*variables(len(free)), constant(1)][: len(basis)]
        entries = [weighted_sum(weights, [v[k] for v in basis.values()]) for k in range(size)]
        places, equations = self._closure(entries)
        kept = [f.pruned for f in equations if f.pruned.terms]
        return _Reduced(SquareSystem(kept if size in basis else [constant(1)]), free, places)

    def mobility(self, saved: Json) -> str:
        found = 1 + len(self.turning) + len(self.sliding) - len(self._gaps)
        require(entry(saved, "mobility", int) == found, f"by count it is {found}")
        return f"{found}, by Gruebler's count"

    def _guess(self, claim: Json) -> Iterator[float]:
        turns, travels = (entry(unrecorded(claim), key, dict) for key in ("turns", "travels"))
        for name in self.turning:
            turn = read_float(turns.get(name)) * _rough(self.linkage.reader.unit)
            yield from (math.cos(turn), math.sin(turn))
        for name in self.sliding:
            yield read_float(travels.get(name)) / _rough(
                length(self.linkage.slides[name].direction)
            )

    def _root(self, claim: Json) -> Coordinates:
        (system, free, _), guess = self._reduced, list(map(Fraction, self._guess(claim)))
        if system.size != len(free):
            raise UndecidedError("its equations are dependent")
        region = Region.around([guess[n] for n in free], _REACH)
        root = system.root_in(region) if free else None
        require(root is not None or not free, "the linkage does not close there")
        require(region not in self.regions, "it repeats another")
        if any(map(region.meets, self.regions)):
            raise UndecidedError("it is too near another to be told from it")
        self.regions.append(region)
        return root.point if root else ()

    def prove(self, claim: Json, digits: int | None) -> str:
        point = self._root(claim)
        joints, bounds = (entry(claim, key, dict) for key in ("joints", "enclosures"))
        require(set(joints) == set(self._reduced.places), "its joints are not the task's")
        for name, place in self._reduced.places.items():
            with naming(shown(name)):
                values, ends = entry(joints, name, list), entry(bounds, name, list)
                require(len(values) == len(ends) == 2, "expected two coordinates")
                for axis, coordinate in enumerate(place):
                    for printed in read_enclosed(values[axis], ends[axis], digits):
                        require(
                            printed.holds_for(coordinate(point)), f"{printed.text} is not right"
                        )
        return "the linkage closes there, and in no other way close by"

    def count(self, saved: Json, key: str, listed: int) -> str:
        claimed = entry(saved, key, int)
        require(claimed == listed, f"it is {shown(claimed)}, but {listed} are listed")
        same = "at_least" if saved["status"] == "partial" else "count"
        require(entry(saved, same, int) == claimed, f"{same} differs from it")
        if key == "at_least":
            require(saved["status"] == "partial", "a certified result needs assemblies")
            if len(self.regions) < listed:
                raise UndecidedError("not all that are listed were proved")
            return f"{listed} are proved"
        if entry(saved, "infinite_sets", int):
            raise UndecidedError("the checker does not count beside an infinite set")
        (system, free, _), proved = self._reduced, len(self.regions)
        found = count_roots(system.equations, len(free), Count(proved, proved)).real
        require(found == claimed, f"it is {claimed}, but the true count is {found}")
        return f"{found}, and there is no other"


def _path(saved: Json, name: str) -> list[complex | None]:
    def place(value: object) -> complex | None:
        if value is None:
            return None
        return complex(*map(read_float, sized(value, 2, f"{shown(value)} is no point")))

    path = entry(entry(saved, "joints", dict), name, list)
    require(len(path) == len(entry(saved, "inputs", list)), "it needs a place for each input")
    return list(map(place, path))


def _keeps_its_shape(linkage: Linkage, saved: Json) -> str:
    """Which branch each position is on, and which inputs have none, is not tested."""
    drawn = {name: complex(*map(_rough, point)) for name, point in linkage.joints.items()}
    paths = {name: _path(saved, name) for name in drawn}
    size, radii = max(map(abs, drawn.values()), default=1), entry(saved, "radius", list)
    require(len(radii) == len(saved["inputs"]), "radius: it needs one for each input")
    for row, given in enumerate(map(read_float, saved["inputs"])):
        at = {name: place for name, path in paths.items() if (place := path[row]) is not None}
        if not at:
            continue
        with naming(f"input {given:g}"):
            require(len(at) == len(drawn), "only some joints have a place")
            radius = _UNPROVED_RADIUS * size if radii[row] is None else read_float(radii[row])
            slack = 2 * radius + 1e-14 * max(size, *map(abs, at.values())) * (1 + abs(given) / 50)
            for link, held in linkage.links.items():
                turn = _known_turn(linkage, link, given)
                for fault in _faults(link, [(drawn[n], at[n]) for n in held], turn, slack):
                    require(not fault, f"{shown(link)} {fault}")
    return "at every input the links keep their shapes, and the driver has turned as far"


def _known_turn(linkage: Linkage, link: str, given: float) -> complex | None:
    if linkage.turns[link] == linkage.turns.get(linkage.driver):
        angle = given * _rough(linkage.reader.unit)
        return complex(math.cos(angle), math.sin(angle))
    return 1 if linkage.turns[link] == GROUND else None


def _faults(
    link: str, moves: list[tuple[complex, complex]], turn: complex | None, slack: float
) -> Iterator[str]:
    if link == GROUND and any(abs(now - then) > slack for then, now in moves):
        yield "has moved"
    arms = [(p - q, r - s) for (p, r), (q, s) in combinations(moves, 2)]
    if any(abs(abs(now) - abs(then)) > slack for then, now in arms):
        yield "changes its length"
    longest, turned = max(arms, key=lambda arm: abs(arm[0]), default=(0j, 0j))
    own = turn or (turned / longest if longest else 1)
    if any(abs(now - own * then) > 2 * slack for then, now in arms):
        yield "is not turned as it should be"


def _on_curves(saved: Json, digits: int | None) -> str:
    for name, curve in entry(saved, "curves", dict).items():
        with naming(shown(name)):
            monomials, values = (entry(curve, key, list) for key in ("monomials", "coefficients"))
            require(len(monomials) == len(values), "each monomial needs a coefficient")
            terms = [
                (_powers(m), _coefficient(c, digits))
                for m, c in zip(monomials, values, strict=True)
            ]
            require(any(c for _, c in terms), "it is zero")
            points = [place for place in _path(saved, name) if place is not None]
            size = Fraction(max(map(abs, points), default=0) or 1)
            scale = Fraction(sum(abs(c) * size ** (i + j) for (i, j), c in terms))
            for z in points:
                total = sum(
                    c * Fraction(z.real) ** i * Fraction(z.imag) ** j for (i, j), c in terms
                )
                require(abs(Fraction(total) / scale) <= _CURVE_SLACK, "the tracer leaves it")
    return "each tracer's places lie on its curve"


def _coefficient(value: object, digits: int | None) -> Fraction:
    claim = read_printed(value, digits)
    return (claim.low + claim.high) / 2


def _powers(monomial: object) -> tuple[int, int]:
    found = re.fullmatch(r"1|(x(?:\^([2-6]))?)?\*?(y(?:\^([2-6]))?)?", str(monomial))
    if not found:
        raise DisprovedError(f"{shown(monomial)} is no monomial")
    return int(found[2] or bool(found[1])), int(found[4] or bool(found[3]))
