"""Multihomogeneous Bezout bounds.

Split the unknowns into groups. The bound is the coefficient of the product of a_g ** size_g in the
product, over the equations, of the sums of degree_g * a_g. If it is positive, it bounds the number
of connected components of the solution set in the product of projective spaces. So that many
regular roots leave room for no other root, and for no curve. A bound of zero says nothing of
curves: x = 0 written twice, in x and y, has the bound zero.

>>> from algsynth.algebra.multivariate import variables
>>> x, y = variables(2)
>>> best_bound(System([x * y - 1, x * y + x - y], 2))
Bezout(count=2, groups=((0,), (1,)), degrees=((1, 1), (1, 1)))
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import combinations

from algsynth.algebra.multivariate import shifted
from algsynth.algebra.system import System
from algsynth.aliases import Json

Groups = tuple[tuple[int, ...], ...]

# Six unknowns have 203 partitions, and seven have 877.
_EXHAUSTIVE_SIZE = 6
_SEARCH_STEPS = 300_000


@dataclass(frozen=True)
class Bezout:
    count: int
    groups: Groups
    degrees: tuple[tuple[int, ...], ...]
    """Of each equation, in each group."""

    def proof(self) -> Json:
        """The certificate's keys, once as many regular roots are proved."""
        groups, degrees = ([*map(list, rows)] for rows in (self.groups, self.degrees))
        return {"method": "bezout", "groups": groups, "degrees": degrees, "bound": self.count}


class _Bounds:
    def __init__(self, system: System) -> None:
        if not system.is_square:
            raise ValueError("a Bezout bound needs as many equations as unknowns")
        self._columns = [list(zip(*terms, strict=True)) for terms in system.terms]
        self._degrees = cache(self._degrees_in)
        self.steps = 0

    def _degrees_in(self, group: tuple[int, ...]) -> list[int]:
        return [max(map(sum, zip(*(c[i] for i in group), strict=True))) for c in self._columns]

    def of(self, groups: Groups) -> Bezout:
        degrees = tuple(zip(*map(self._degrees, groups), strict=True))
        # Each equation is spent on one group, until no group has an unknown left.
        ways = {tuple(map(len, groups)): 1}
        for row in degrees:
            previous, ways = ways, {}
            self.steps += len(previous) * len(row)
            for left, count in previous.items():
                for group, degree in enumerate(row):
                    if degree and left[group]:
                        rest = shifted(left, group, -1)
                        ways[rest] = ways.get(rest, 0) + count * degree
        return Bezout(sum(ways.values()), groups, degrees)


def best_bound(system: System) -> Bezout:
    """The least bound that is found: over all partitions if they are few, else by descent."""
    bounds, everything = _Bounds(system), tuple(range(system.size))
    best = bounds.of((everything,))
    if system.size <= _EXHAUSTIVE_SIZE:
        return min(best, *map(bounds.of, _partitions(everything)), key=_merit)
    for start in (best, bounds.of(_unmixed_groups(system))):
        while True:
            affordable = (g for g in _neighbours(start.groups) if bounds.steps < _SEARCH_STEPS)
            better = min([start, *map(bounds.of, affordable)], key=_merit)
            if better is start:
                break
            start = better
        best = min(best, start, key=_merit)
    return best


def _merit(bound: Bezout) -> tuple[int, int]:
    return bound.count, len(bound.groups)


def _partitions(items: tuple[int, ...]) -> Iterator[Groups]:
    if not items:
        yield ()
        return
    for groups in _partitions(items[:-1]):
        yield (*groups, items[-1:])
        for place, group in enumerate(groups):
            yield (*groups[:place], group + items[-1:], *groups[place + 1 :])


def _unmixed_groups(system: System) -> Groups:
    """Groups within which no two unknowns multiply each other, as in a multilinear system."""
    supports = {tuple(i for i, power in enumerate(m) if power) for t in system.terms for m in t}
    mixed = {pair for support in supports for pair in combinations(support, 2)}
    groups: list[list[int]] = []
    for index in range(system.size):
        home = next((g for g in groups if not any((i, index) in mixed for i in g)), None)
        if home is None:
            groups.append([index])
        else:
            home.append(index)
    return tuple(map(tuple, groups))


def _neighbours(groups: Groups) -> Iterator[Groups]:
    """Two groups merged, or one or two unknowns moved to another group or a new one."""
    moves = [m for g in groups for m in (g, *combinations(g, 1), *combinations(g, 2))]
    for moved in dict.fromkeys(moves):
        rest = [tuple(i for i in group if i not in moved) for group in (*groups, ())]
        for place, group in enumerate(rest):
            changed = [*rest[:place], tuple(sorted(group + moved)), *rest[place + 1 :]]
            yield tuple(sorted(filter(None, changed)))
