"""The volume of a lattice polytope, in integers, for Kushnirenko's bound.

Let n Laurent polynomials in n unknowns have their exponents in a polytope of normalised volume
V > 0. They have at most V isolated roots with no zero coordinate, counted with multiplicity. If
they have V, the equations of no face have such a root, so there is no curve of them either
(Bernstein, The number of roots of a system of equations, 1975, Theorems A and B).

>>> normalised_volume([(0, 0), (2, 0), (0, 2), (1, 1)])  # two conics
4
>>> normalised_volume([(0, 0), (1, 0), (0, 1), (1, 1)])  # two bilinear equations
2
"""

from collections.abc import Iterable, Sequence
from itertools import combinations

from flint import fmpz_mat

Exponents = tuple[int, ...]


def normalised_volume(points: Iterable[Exponents]) -> int:
    """The volume of their convex hull, times n factorial; 0 if it is flat.

    Points are added one at a time, each with a simplex on every boundary facet that it sees.
    """
    rows = sorted((1, *point) for point in set(points))
    first: list[Exponents] = []
    for row in rows:
        if fmpz_mat([*first, row]).rank() > len(first):
            first.append(row)
    if not rows or len(first) < len(rows[0]):
        return 0
    size, inside = len(first) - 1, tuple(map(sum, zip(*first, strict=True)))
    volume, boundary = abs(_determinant(first)), set(combinations(first, size))
    for row in rows:
        for facet in list(boundary):
            height = _determinant([*facet, row])
            if height * _determinant([*facet, inside]) < 0:
                volume += abs(height)
                # A facet that two simplices share is no longer on the boundary.
                boundary ^= set(combinations(sorted([*facet, row]), size))
    return volume


def _determinant(rows: Sequence[Exponents]) -> int:
    return int(fmpz_mat(list(rows)).det())
