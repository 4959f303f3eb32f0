"""Roberts's cognates: the other linkages whose coupler point traces the same curve."""

from typing import NamedTuple

from algsynth.geometry.plane import Vector, minus, ratio, turned


class CouplerFourBar(NamedTuple):
    """A four-bar and its coupler point at one position, in numbers of any one type."""

    A0: Vector
    A: Vector
    B: Vector
    B0: Vector
    P: Vector


def coupler_ratio(first: Vector, second: Vector, point: Vector) -> Vector:
    """The complex number (P - A) / (B - A), which is the shape of the coupler's triangle."""
    return ratio(minus(point, first), minus(second, first))


def cognates(linkage: CouplerFourBar) -> tuple[CouplerFourBar, CouplerFourBar]:
    """The one on the pivot A0, and the one on B0. Each has the third focus as its `B0`.

    In the first the coupler turns as the link at A0 does, the link at its `A0` as the coupler, and
    that at its `B0` as the link at B0. A coupler point on a pin gives links of no length.

    >>> first, second = cognates(CouplerFourBar((0, 0), (0, 1), (2, 1), (4, 0), (1, 2)))
    >>> first.B0, second.B0
    ((2.0, 2.0), (2.0, 2.0))
    """
    a0, a, b, b0, p = linkage
    return _on_pivot(a0, a, b, b0, p), _on_pivot(b0, b, a, a0, p)


def _on_pivot(a0: Vector, a: Vector, b: Vector, b0: Vector, p: Vector) -> CouplerFourBar:
    shape = coupler_ratio(a, b, p)

    def similar(point: Vector) -> Vector:
        return minus(a0, turned(minus(a0, point), *shape))

    fourth_corner = minus(a0, minus(a, p))  # of the parallelogram on A0, A and P
    return CouplerFourBar(a0, fourth_corner, similar(b), similar(b0), p)
