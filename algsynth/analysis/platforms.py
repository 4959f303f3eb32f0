"""Which sets of five legs hold a body with exactly one freedom at every pose.

Five legs are singular where their lines are dependent. Twenty dyads make 15,504 sets, so all the
minors are taken at once, in arrays of balls, and only those that stay in doubt meet exact numbers.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations, islice

import numpy as np

from algsynth.data.record import Record
from algsynth.errors import UndecidedError
from algsynth.exact.context import precision
from algsynth.exact.estimates import estimate, rough_sqrt
from algsynth.exact.linear import Echelon, Vector
from algsynth.exact.real import ONE, Real, balls
from algsynth.exact.rounding import dyadic, outward
from algsynth.geometry.rotation import SpatialPose
from algsynth.geometry.space import dot, minus, scaled, turned
from algsynth.geometry.spatial.dyad import ExactSpatialDyad
from algsynth.kernels.spatial import leg_line
from algsynth.numeric.arrays import Array
from algsynth.numeric.balls import Balls

LEGS = 5
_BEST = 10
_BITS = 256
# An exact test that fails takes its whole budget, and the next is no likelier to succeed.
_MOST_FAILURES, _MOST_EXACT_TESTS = 3, 300


@dataclass(frozen=True)
class Platform(Record):
    """`margin` is an estimate: the least volume, over the poses, that the five unit lines span."""

    dyads: tuple[int, ...]
    margin: float


@dataclass(frozen=True)
class SingularSet(Record):
    """Five dyads, and the poses at which they are singular, or may be."""

    dyads: tuple[int, ...]
    poses: list[int]


@dataclass(frozen=True)
class Platforms(Record):
    """Of all the `sets` of five dyads, `regular` are proved not to be singular at any pose. They
    are all but those in `singular` and `undecided`. `best` are the furthest from singular."""

    sets: int
    regular: int
    singular: list[SingularSet]
    undecided: list[SingularSet]
    best: list[Platform]

    def is_regular(self, dyads: Sequence[int]) -> bool:
        """Whether these five different dyads, in any order, are proved regular."""
        return all(tuple(sorted(dyads)) != e.dyads for e in (*self.singular, *self.undecided))


def platforms(dyads: Sequence[ExactSpatialDyad], poses: Sequence[SpatialPose]) -> Platforms:
    sets = list(combinations(range(len(dyads)), LEGS))
    if not sets:
        return Platforms(0, 0, [], [], [])
    margins = np.full(len(sets), np.inf)
    singular: dict[int, list[int]] = {}
    undecided: dict[int, list[int]] = {}
    failures = tests = 0
    for index, pose in enumerate(poses):
        legs = [_leg(dyad, pose) for dyad in dyads]
        with np.errstate(all="ignore"):
            minors = _minors(_unit_lines(legs))
        margins = np.minimum(margins, np.sqrt((minors.mid**2).sum(axis=1)))
        for doubtful in np.flatnonzero(~minors.nonzero().any(axis=1)).tolist():
            tests += 1
            try:
                if failures >= _MOST_FAILURES or tests > _MOST_EXACT_TESTS:
                    raise UndecidedError
                if Echelon([leg_line(*legs[i]) for i in sets[doubtful]], range(6)).rank < LEGS:
                    singular.setdefault(doubtful, []).append(index)
            except UndecidedError:
                failures += 1
                undecided.setdefault(doubtful, []).append(index)
    undecided = {n: at for n, at in undecided.items() if n not in singular}
    ranked = (n for n in np.argsort(-margins).tolist() if n not in singular and n not in undecided)
    return Platforms(
        len(sets),
        len(sets) - len(singular) - len(undecided),
        [SingularSet(sets[n], at) for n, at in sorted(singular.items())],
        [SingularSet(sets[n], at) for n, at in sorted(undecided.items())],
        [Platform(sets[n], float(margins[n])) for n in islice(ranked, _BEST)],
    )


def _leg(dyad: ExactSpatialDyad, pose: SpatialPose) -> tuple[Vector, Vector]:
    """A point of the line along which the dyad can push, and its direction."""
    if dyad.type == "SE":
        return dyad.fixed, turned(pose.rotation, dyad.moving)
    place = pose.to_ground(dyad.moving)
    return place, dyad.fixed if dyad.type == "ES" else minus(place, dyad.fixed)


def _unit_lines(legs: Sequence[tuple[Vector, Vector]]) -> Balls:
    """About the median of the legs' points, in units of their median distance from it. Neither
    that choice nor the scaling of a line changes which sets are singular."""

    def median(values: Sequence[Real]) -> Real:
        return Real(sorted(dyadic(estimate(x)) for x in values)[len(values) // 2])

    centre = [median(axis) for axis in zip(*(place for place, _ in legs), strict=True)]
    offsets = [minus(place, centre) for place, _ in legs]
    size = median([rough_sqrt(dot(offset, offset)) for offset in offsets]) or ONE
    entries: list[Real] = []
    for offset, (_, direction) in zip(offsets, legs, strict=True):
        line = leg_line(scaled(offset, 1 / size), direction)
        entries += scaled(line, 1 / (Real(dyadic(estimate(rough_sqrt(dot(line, line))))) or ONE))
    with precision(_BITS):
        enclosed = balls(entries, _BITS)
        middles = [float(ball) for ball in enclosed]
        radii = [outward((b - m).abs_upper(), 1) for b, m in zip(enclosed, middles, strict=True)]
    return Balls(np.reshape(middles, (-1, 6)), np.reshape(radii, (-1, 6)))


@cache
def _expansion(count: int, size: int) -> tuple[Array, Array]:
    """For each choice of `size` among `count`: its members, and the place of each choice of one
    fewer that is left without a member."""
    places = {chosen: n for n, chosen in enumerate(combinations(range(count), size - 1))}
    choices = list(combinations(range(count), size))
    rests = [[places[c[:i] + c[i + 1 :]] for i in range(size)] for c in choices]
    return np.array(choices), np.array(rests)


def _minors(lines: Balls) -> Balls:
    """A row for each set of five lines, with its six largest minors, by Laplace's expansion."""
    minors = lines
    for size in range(2, LEGS + 1):
        (rows, others), (columns, rests) = _expansion(len(lines.mid), size), _expansion(6, size)
        last, earlier = lines[rows[:, -1]], minors[others[:, -1]]
        minors = last[:, columns[:, 0]] * earlier[:, rests[:, 0]]
        for place in range(1, size):
            minors = last[:, columns[:, place]] * earlier[:, rests[:, place]] - minors
    return minors
