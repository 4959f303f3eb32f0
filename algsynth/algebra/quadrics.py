"""The real zeros of one quadric on a linear space, and the shape in which zeros are reported."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

from algsynth.exact.functions import sqrt
from algsynth.exact.linear import Vector, combine
from algsynth.exact.real import ONE, ZERO, Real

Quadric = Callable[[Vector, Vector], Real]
"""A symmetric bilinear form; the quadric is the set where `form(p, p)` is zero."""

Wanted = Callable[[Vector], bool]
"""False on one linear subspace, such as the points at infinity, whose zeros are left out."""


class Isolated(NamedTuple):
    point: Vector
    multiplicity: int


class Component(NamedTuple):
    """An infinite real set. `samples` yields points on each of its branches, if it is a curve."""

    dimension: int
    samples: Callable[[], Iterable[Vector]]


@dataclass
class Zeros:
    points: list[Isolated] = field(default_factory=list)
    components: list[Component] = field(default_factory=list)

    def __add__(self, other: "Zeros") -> "Zeros":
        return Zeros(self.points + other.points, self.components + other.components)

    def samples(self) -> Iterator[Vector]:
        yield from (isolated.point for isolated in self.points)
        for component in self.components:
            yield from component.samples()


def flat_zeros(basis: Sequence[Vector], wanted: Wanted, multiplicity: int = 1) -> Zeros:
    """A projective linear space as a set of zeros."""
    anchor = next(filter(wanted, basis), None)
    if anchor is None:
        return Zeros()
    if len(basis) == 1:
        return Zeros([Isolated(anchor, multiplicity)])

    def samples() -> Iterator[Vector]:
        others = [v for v in basis if v is not anchor]
        steps = (combine([1, k], [anchor, v]) for v in others for k in (-4, -1, 1, 4))
        return filter(wanted, [anchor, *steps])

    return Zeros(components=[Component(len(basis) - 1, samples)])


def quadric_zeros(form: Quadric, basis: Sequence[Vector], wanted: Wanted) -> Zeros:
    """Classified by the signature, which Sylvester's law of inertia makes independent of basis."""
    axes, kernel = _diagonalise(form, basis)
    positive = [(v, size) for v, size in axes if size > 0]
    negative = [(v, size) for v, size in axes if size < 0]
    if not positive or not negative:
        return flat_zeros(kernel, wanted, 2 if axes else 1)
    if len(axes) == 2:
        (up, up_size), (down, down_size) = positive[0], negative[0]
        slope = sqrt(-down_size / up_size)
        first, second = (combine([s, 1], [up, down]) for s in (slope, -slope))
        return flat_zeros([first, *kernel], wanted) + flat_zeros([second, *kernel], wanted)
    if not any(map(wanted, basis)):
        return Zeros()
    few, many = sorted([positive, negative], key=len)
    return Zeros(
        components=[Component(len(basis) - 2, lambda: filter(wanted, _round(few[0], *many[:2])))]
    )


def _diagonalise(
    form: Quadric, basis: Sequence[Vector]
) -> tuple[list[tuple[Vector, Real]], list[Vector]]:
    """Orthogonal vectors with their non-zero squares, and a basis of the form's kernel."""
    axes, pending = [], list(basis)
    while True:
        squares = (form(v, v) for v in pending)
        index, size = next(((i, size) for i, size in enumerate(squares) if size), (None, ZERO))
        if index is not None:
            axis = pending.pop(index)
            axes.append((axis, size))
            pending = [combine([1, -form(axis, v) / size], [v, axis]) for v in pending]
            continue
        pairs = combinations(range(len(pending)), 2)
        pair = next(((i, j) for i, j in pairs if form(pending[i], pending[j])), None)
        if pair is None:
            return axes, pending
        pending[pair[0]] = combine([1, 1], [pending[k] for k in pair])


def _round(*axes: tuple[Vector, Real]) -> Iterator[Vector]:
    """Points round a conic whose first axis differs in sign from the other two."""
    vectors = [v for v, _ in axes]
    scales = [1 / sqrt(abs(size)) for _, size in axes]
    # Start where the first coordinate is extreme: a hyperbola's branches differ in its sign.
    cos, sin = (vectors[k][0] * scales[k] for k in (1, 2))
    norm = sqrt(cos * cos + sin * sin)
    cos, sin = (cos / norm, sin / norm) if norm else (ONE, ZERO)
    for c, s in ((5, 0), (3, 4), (0, 5), (-4, 3), (-5, 0), (-3, -4), (0, -5), (4, -3)):
        turned = (Real(5), c * cos - s * sin, s * cos + c * sin)
        yield combine([scale * t for scale, t in zip(scales, turned, strict=True)], vectors)
