"""Every way in which a mechanism closes at one input, group by group, with a proved count.

A dyad is solved in closed form. A larger group's loops are linear in the cosines and sines of its
turns, so half of those are eliminated, and the engine solves what is left.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from algsynth.algebra.multivariate import Poly, constant, variables
from algsynth.analysis.multibar.vector_loops import (
    Coordinate,
    LinkGroup,
    Values,
    VectorLoops,
    value,
)
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.functions import sqrt
from algsynth.exact.linear import Echelon
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.geometry.plane import Vector, cross, dot, minus, ratio, square, turned
from algsynth.kernels.mobility import law_of_cosines

_MOST_MODES = 1024
_NOUGHT, _UNIT = (ZERO, ZERO), (ONE, ZERO)


class Closings(NamedTuple):
    """The ways in which one group closes, on one way of the groups before it."""

    found: list[Values]
    method: str = "closed form"
    is_infinite: bool = False
    doubt: str | None = None


@dataclass
class Modes:
    found: list[Values] = field(default_factory=list)
    """The isolated ones."""
    families: int = 0
    """How many ways of the earlier groups leave the last group free to move."""
    doubt: str | None = None
    """Why there may be more."""
    steps: list[list[Closings]] = field(default_factory=list)
    """For each group, on each way of those before it."""


def modes(loops: VectorLoops, given: Real | Vector) -> Modes:
    """`given` is the value of the input coordinate."""
    result = Modes([{loops.input: given}])
    for group in loops.groups:
        if len(result.found) > _MOST_MODES:
            raise InputError(f"the linkage closes in more than {_MOST_MODES:,} ways")
        closings = [_closings(group, known) for known in result.found]
        pairs = zip(result.found, closings, strict=True)
        result.found = [{**known, **more} for known, own in pairs for more in own.found]
        result.steps.append(closings)
        names = ", ".join(group.links)
        for own in closings:
            if own.is_infinite and group is loops.groups[-1] and not own.doubt:
                result.families += 1
            elif own.is_infinite or own.doubt:
                doubt = own.doubt or "they can move while the driver is held"
                result.doubt = f"the ways to close {names} are not all counted, since {doubt}"
    return result


def _closings(group: LinkGroup, known: Values) -> Closings:
    try:
        return (_dyad if len(group.loops) == 1 else _by_engine)(group, known)
    except UndecidedError as error:
        return Closings([], doubt=str(error))


def _dyad(group: LinkGroup, known: Values) -> Closings:
    """Its loop is `rest + first + second`, each part linear in one unknown, or with a turn that
    acts on a travel too."""
    first, second = sorted(group.unknowns, key=lambda unknown: unknown.sliding)

    def gap(one: Real | Vector, other: Real | Vector) -> Vector:
        return value(group.loops[0], {**known, first: one, second: other})

    if first.sliding:
        rest = gap(ZERO, ZERO)
        pairs = _two_travels(rest, minus(gap(ONE, ZERO), rest), minus(gap(ZERO, ONE), rest))
        return _named(pairs, first, second)
    rest = gap(_NOUGHT, ZERO if second.sliding else _NOUGHT)
    if second.sliding:
        rail, arm = minus(gap(_NOUGHT, ONE), rest), minus(gap(_UNIT, ZERO), rest)
        slot = minus(minus(gap(_UNIT, ONE), gap(_NOUGHT, ONE)), arm)
        return _named(_turn_and_travel(rest, rail, arm, slot), first, second)
    arms = minus(gap(_UNIT, _NOUGHT), rest), minus(gap(_NOUGHT, _UNIT), rest)
    return _named(_two_turns(rest, *arms), first, second)


Pairs = Sequence[tuple[Real | Vector, Real | Vector]] | None
"""None stands for infinitely many."""


def _named(pairs: Pairs, first: Coordinate, second: Coordinate) -> Closings:
    return Closings([{first: a, second: b} for a, b in pairs or ()], is_infinite=pairs is None)


def _both_signs(squared: Real) -> list[Real]:
    if (sign := squared.sign()) <= 0:
        return [] if sign else [ZERO]
    return [root := sqrt(squared), -root]


def _two_turns(rest: Vector, first: Vector, second: Vector) -> Pairs:
    """The arms and `rest` make a triangle."""
    base = minus(_NOUGHT, rest)
    if not square(base):
        return [] if square(first) - square(second) else None
    along = law_of_cosines(square(base), square(first), square(second)) / (2 * square(base))
    heights = _both_signs(square(first) / square(base) - along * along)
    tips = [turned(base, along, across) for across in heights]
    if tips and not (square(first) and square(second)):
        return None
    return [(ratio(tip, first), ratio(minus(base, tip), second)) for tip in tips]


def _turn_and_travel(rest: Vector, rail: Vector, arm: Vector, slot: Vector) -> Pairs:
    """`arm + travel * slot` must be as long as `rest + travel * rail`. One direction is zero."""
    leading, half = square(slot) - square(rail), dot(arm, slot) - dot(rest, rail)
    last = square(arm) - square(rest)
    pairs = []
    for root in _both_signs(half * half - leading * last):
        travel = (root - half) / leading
        reach = arm[0] + travel * slot[0], arm[1] + travel * slot[1]
        if not square(reach):
            return None
        target = -rest[0] - travel * rail[0], -rest[1] - travel * rail[1]
        pairs.append((ratio(target, reach), travel))
    return pairs


def _two_travels(rest: Vector, first: Vector, second: Vector) -> Pairs:
    if determinant := cross(first, second):
        return [(cross(second, rest) / determinant, cross(rest, first) / determinant)]
    return [] if cross(first, rest) else None


def _by_engine(group: LinkGroup, known: Values) -> Closings:
    from algsynth.algebra.solver import solve
    from algsynth.algebra.system import System

    size = sum(1 if unknown.sliding else 2 for unknown in group.unknowns)
    entries = variables(size)
    linear = [e.terms(size) for e in _equations(group, known, entries) if e.degree <= 1]
    units = [tuple(int(i == j) for j in range(size)) for i in range(size + 1)]
    reduced = _eliminated([[terms.get(unit, ZERO) for unit in units] for terms in linear], size)
    if reduced is None:
        return Closings([], "inconsistent")
    entries, free = reduced
    try:
        solution = solve(System(_equations(group, known, entries), free))
    except InputError as error:
        raise UndecidedError(str(error)) from None
    found = [_values(group, [entry(root.point) for entry in entries]) for root in solution.roots]
    doubt = None if solution.count is not None else solution.reason
    return Closings(found, solution.proof.get("method", "none"), solution.is_infinite, doubt)


def _values(group: LinkGroup, entries: Sequence[Real | Poly]) -> Values:
    taken = iter(entries)
    return {c: next(taken) if c.sliding else (next(taken), next(taken)) for c in group.unknowns}


def _equations(group: LinkGroup, known: Values, entries: list[Poly]) -> Iterator[Poly]:
    own = _values(group, entries)
    for loop in group.loops:
        yield from map(constant, value(loop, {**known, **own}))
    yield from (square(own[c]) - 1 for c in group.unknowns if not c.sliding)


def _eliminated(rows: list[list[Real]], size: int) -> tuple[list[Poly], int] | None:
    """Each entry as a function of the free ones, and their number; None if the rows conflict."""
    basis = Echelon(rows, range(size + 1)).null_space()
    if size not in basis:
        return None
    weights = [*variables(len(basis) - 1), constant(1)]
    parts = [
        [w * (x / v[free]) for x in v] for w, (free, v) in zip(weights, basis.items(), strict=True)
    ]
    return [sum(column, constant(0)) for column in zip(*parts, strict=True)][:size], len(basis) - 1
