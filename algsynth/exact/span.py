"""A few rows that span a long table, proved without a zero test for each of the others.

A row is a polynomial in constants of its own, such as its angle's cosine and sine, and in constants
that many rows share. So it is a combination of its *parts*, the coefficients of its own monomials.
In a table with a structure all parts are rational combinations of a few, and only those few need
an exact test.
"""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from itertools import permutations
from math import prod
from typing import NamedTuple, TypeVar

from flint import arb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from algsynth.exact.context import precision
from algsynth.exact.expansion import RING_OPERATIONS, leaves, structure
from algsynth.exact.functions import PiAngle, Turn
from algsynth.exact.linear import SHORT, Echelon, Vector
from algsynth.exact.real import ONE, ZERO, Real, balls

_SAMPLE = 24
# Few rows meet balls, and one that is wrongly taken for dependent sends all to the exact test.
_BITS = 1024
_MOST_SHARED, _MOST_OWN = 8, 4
# Past these a constant is taken whole, so that no expansion grows large.
_DEEPEST, _MOST_TERMS = 12, 200

Part = dict[tuple[int, ...], fmpq]
"""Coefficients, by the column and the powers of the shared constants."""
_Key = TypeVar("_Key", bound=Hashable)
_SinCos = tuple[fmpq_mpoly, fmpq_mpoly]


class Span(NamedTuple):
    """The rows at `indices` span the table, and so do `rows`, which may be simpler numbers."""

    indices: list[int]
    rows: list[Vector]


def span(rows: Sequence[Vector]) -> Span:
    if len(rows) <= SHORT:
        return Span(list(range(len(rows))), list(rows))
    order, columns = list(_far_apart(len(rows))), range(len(rows[0]))
    independent = _Independent()
    kept = [index for index in order[:_SAMPLE] if independent.add(rows[index])]
    if len(kept) == len(columns):
        return _of(rows, kept)
    parts = _Parts([rows[index] for index in order[:_SAMPLE]], independent)
    covered: set[int] = set()
    doubtful: list[int] = []
    for index in order:
        if len(kept) == len(columns):
            return _of(rows, kept)
        if parts.cover(rows[index]):
            covered.add(index)
        elif index not in kept:
            (kept if independent.add(rows[index]) else doubtful).append(index)
    # Balls have proved the kept rows independent, and only suggested that they span the parts.
    simple = Echelon(parts.vectors, columns).rows
    basis = [rows[index] for index in kept]
    if len(simple) == len(covered.intersection(kept)):
        basis = [*map(tuple, simple), *(rows[index] for index in kept if index not in covered)]
    elif Echelon([*basis, *simple], columns).rank > len(kept):
        doubtful = [index for index in order if index not in kept]
    if 2 * len(doubtful) <= len(rows):  # they may share constants that the sample did not show
        doubtful = [doubtful[index] for index in span([rows[i] for i in doubtful]).indices]
    found = {id(row) for row in Echelon([*basis, *(rows[i] for i in doubtful)], columns).rows}
    more = [index for index in doubtful if id(rows[index]) in found]
    return Span(sorted(kept + more), basis + [rows[index] for index in more])


def _of(rows: Sequence[Vector], indices: list[int]) -> Span:
    return Span(sorted(indices), [rows[index] for index in sorted(indices)])


def _far_apart(count: int) -> Iterator[int]:
    """Every index, ever closer together: neighbouring rows of a table are nearly dependent."""
    yield from (0, count - 1)
    for bit in reversed(range(count.bit_length())):
        yield from range(1 << bit, count - 1, 2 << bit)


class _Independent:
    """Gaussian elimination in balls."""

    def __init__(self) -> None:
        self._rows: list[tuple[int, list[arb]]] = []

    def rest(self, row: Vector) -> tuple[int, list[arb]] | None:
        """The reduced row and its pivot, if it is proved independent of those added."""
        with precision(_BITS):
            rest = balls(row, _BITS)
            for pivot, other in self._rows:
                factor = rest[pivot]
                rest = [a - factor * b for a, b in zip(rest, other, strict=True)]
                rest[pivot] = arb(0)
            pivots = [column for column, entry in enumerate(rest) if not entry.contains(0)]
            if not pivots:
                return None
            pivot = max(pivots, key=lambda column: abs(float(rest[column])))
            return pivot, [entry / rest[pivot] for entry in rest]

    def add(self, row: Vector) -> bool:
        if rest := self.rest(row):
            self._rows.append(rest)
        return bool(rest)


def _key(constant: Real) -> Hashable:
    return constant.data.angle if isinstance(constant.data, Turn) else structure(constant)


class _TooLargeError(Exception):
    pass


class _Parts:
    """The rational span of those parts that seem to lie in the span of the independent rows.

    Each constant has two variables: an angle's sine and cosine, or any other number and a spare.
    """

    def __init__(self, sample: Sequence[Vector], independent: _Independent) -> None:
        self.vectors: list[Vector] = []
        self._independent, self._width = independent, len(sample[0])
        self._echelon: list[tuple[tuple[int, ...], Part]] = []
        found = [
            {_key(c): c for entry in row for c in leaves(entry, RING_OPERATIONS)} for row in sample
        ]
        shared = _common([key for keys in found for key in keys], len(sample))
        # In a table of two angles, one is often a multiple of the other plus a fixed shift.
        angles = ([k for k in keys if isinstance(k, PiAngle) and k not in shared] for keys in found)
        pairs = (pair for own in angles for pair in permutations(own[:_MOST_OWN], 2))
        ties = [(k, b.plus(-k, a)) for a, b in pairs for k in (1, -1, 2, -2)]
        self._ties = _common(ties, len(sample))
        shared = list(dict.fromkeys(shared + [shift for _, shift in self._ties]))
        nodes = {key: node for keys in found for key, node in keys.items()}
        self._values = [value for key in shared for value in _values(key, nodes)]
        self._context = fmpq_mpoly_ctx.get(("v", 2 * (_MOST_OWN + len(shared)) + 1), "lex")
        self._last = self._context.constant(0)
        *variables, column = self._context.gens()
        self._columns = [column**power for power in range(self._width)]
        slots = list(zip(variables[::2], variables[1::2], strict=True))
        self._own = [(sin, cos, sin * sin + cos * cos - 1) for sin, cos in slots[:_MOST_OWN]]
        # A rational value stands for itself, so that a shift of zero adds no variable.
        terms = [
            variable if value.rational is None else self._context.constant(value.rational)
            for variable, value in zip(variables[2 * _MOST_OWN :], self._values, strict=True)
        ]
        self._shared = dict(zip(shared, zip(terms[::2], terms[1::2], strict=True), strict=True))

    def cover(self, row: Vector) -> bool:
        """Whether the row is a combination of `vectors`, which grow if need be."""
        try:
            total = self._expanded(row)
        except _TooLargeError:
            return False
        if total == self._last:
            return True
        parts: dict[tuple[int, ...], Part] = {}
        for powers, coefficient in total.terms():
            parts.setdefault(powers[: 2 * _MOST_OWN], {})[powers[2 * _MOST_OWN :]] = coefficient
        covered = all(map(self._admit, parts.values()))
        if covered:
            self._last = total
        return covered

    def _expanded(self, row: Vector) -> fmpq_mpoly:
        """The row as one polynomial, whose last variable's power is the column."""
        own: list[tuple[Hashable, _SinCos]] = []
        circles: list[fmpq_mpoly] = []
        values: dict[int, fmpq_mpoly] = {}

        def variables(key: Hashable) -> _SinCos:
            for known, pair in (*own, *self._shared.items()):
                if known == key:
                    return pair
            if len(own) == _MOST_OWN:
                raise _TooLargeError
            sin, cos, circle = self._own[len(own)]
            tied = self._tied(key, own)
            if isinstance(key, PiAngle) and not tied:
                circles.append(circle)
            own.append((key, tied or (sin, cos)))
            return own[-1][1]

        def expand(node: Real, depth: int) -> fmpq_mpoly | fmpq:
            if node.rational is not None:
                return node.rational
            value = values.get(id(node))
            if value is None:
                if node.op in RING_OPERATIONS and depth < _DEEPEST:
                    left, right = node.args
                    value = RING_OPERATIONS[node.op](
                        expand(left, depth + 1), expand(right, depth + 1)
                    )
                    if isinstance(value, fmpq_mpoly) and len(value) > _MOST_TERMS:
                        raise _TooLargeError
                else:
                    value = variables(_key(node))[
                        isinstance(node.data, Turn) and not node.data.sine
                    ]
                values[id(node)] = value
            return value

        total = self._context.constant(0)
        for entry, column in zip(row, self._columns, strict=True):
            total += column * expand(entry, 0)
        for circle in circles:
            total %= circle
        return total

    def _tied(self, key: Hashable, own: list[tuple[Hashable, _SinCos]]) -> _SinCos | None:
        """The sine and cosine of an angle, by those of an earlier one of its row."""
        for other, (s, c) in own:
            for multiple, shift in self._ties:
                if isinstance(other, PiAngle) and key == shift.plus(multiple, other):
                    sin, cos = self._shared[shift]
                    turn = s if multiple > 0 else -s
                    for _ in range(abs(multiple)):
                        sin, cos = sin * c + cos * turn, cos * c - sin * turn
                    return sin, cos
        return None

    def _admit(self, part: Part) -> bool:
        for pivot, other in self._echelon:
            if factor := part.get(pivot):
                for place, coefficient in other.items():
                    part[place] = part.get(place, 0) - factor * coefficient
        rest = {place: coefficient for place, coefficient in part.items() if coefficient}
        if not rest:
            return True
        pivot = max(rest)
        rest = {place: coefficient / rest[pivot] for place, coefficient in rest.items()}
        entries = [ZERO] * self._width
        for (*powers, column), coefficient in rest.items():
            factors = (value ** int(p) for value, p in zip(self._values, powers, strict=True))
            entries[column] += prod(factors, start=Real(coefficient))
        if self._independent.rest(tuple(entries)):
            return False
        self._echelon.append((pivot, rest))
        self.vectors.append(tuple(entries))
        return True


def _common(keys: list[_Key], rows: int) -> list[_Key]:
    counts = Counter(keys).most_common(_MOST_SHARED)
    return [key for key, count in counts if count > max(2, rows // 6)]


def _values(key: Hashable, nodes: dict[Hashable, Real]) -> tuple[Real, Real]:
    if isinstance(key, PiAngle):
        return key.cos_sin()[::-1]
    return nodes[key], ONE
