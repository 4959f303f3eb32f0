"""Other exact forms of the dyads, in which a change point or a dead centre can be proved.

Krawczyk's test gives each coordinate as a constant of its own, about which no identity is known.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from algsynth.algebra.bilinear import units
from algsynth.exact.estimates import likely_sign, vanish
from algsynth.exact.linear import Vector, null_space
from algsynth.geometry.rotation import SpatialPose
from algsynth.geometry.space import cross, dot, minus, transposed, turned
from algsynth.geometry.spatial.dyad import ExactSpatialDyad
from algsynth.geometry.spatial.solver import DyadSolution, solve_dyads


def _may_be_one(first: ExactSpatialDyad, second: ExactSpatialDyad) -> bool:
    gaps = cross(first.fixed, second.fixed) + cross(first.moving, second.moving)
    return not any(map(likely_sign, gaps))


def _signed_like(dyad: ExactSpatialDyad, model: ExactSpatialDyad) -> ExactSpatialDyad:
    fixed, moving = (
        own if likely_sign(dot(own, other)) > 0 else tuple(-x for x in own)
        for own, other in ((dyad.fixed, model.fixed), (dyad.moving, model.moving))
    )
    return replace(model, fixed=fixed, moving=moving)


def _symmetry(poses: Sequence[SpatialPose]) -> Vector | None:
    """A matrix S for which each rotation R makes R S^T symmetric. Poses that are half turns from
    one orientation have it, as do those whose axes lie in one plane."""

    def skew(rotation: Vector, s: Vector) -> Vector:
        product = [dot(rotation[i : i + 3], s[j : j + 3]) for i in (0, 3, 6) for j in (0, 3, 6)]
        return tuple(minus(product, transposed(product))[index] for index in (1, 2, 5))

    columns = [[x for pose in poses for x in skew(pose.rotation, s)] for s in units(9)]
    found = null_space(zip(*columns, strict=True), 9)
    return found[0] if len(found) == 1 else None


class Respellings:
    """For the isolated dyads of a whole solution. Each form is made when it is first needed."""

    def __init__(self, solution: DyadSolution, dyads: list[ExactSpatialDyad]) -> None:
        self._solution, self._dyads = solution, dyads
        self._eliminated: list[ExactSpatialDyad] | None = None

    def _is(self, dyad: ExactSpatialDyad, index: int) -> bool:
        """A dyad of the task is the one listed dyad from which it cannot be told."""
        return [n for n, other in enumerate(self._dyads) if _may_be_one(dyad, other)] == [index]

    def mirrored(self, i: int, j: int) -> Iterator[tuple[ExactSpatialDyad, ExactSpatialDyad]]:
        """If the task's symmetry takes one dyad to the other, their opposite arcs are equal."""
        first, poses = self._dyads[i], self._solution.equations.poses
        if (s := _symmetry(poses)) is None:
            return
        image = ExactSpatialDyad("RR", turned(s, first.moving), turned(transposed(s), first.fixed))
        if not self._is(image, j):
            return
        # The image meets the poses if its form is one multiple of the first dyad's at each.
        scale = dot(s[:3], s[:3])
        for pose in poses:
            images = (
                turned(transposed(s), turned(pose.rotation, turned(transposed(s), e)))
                for e in units(3)
            )
            if not vanish(
                minus([x for row in images for x in row], [scale * x for x in pose.rotation])
            ):
                return
        yield first, _signed_like(image, self._dyads[j])

    def algebraic(self, i: int, j: int) -> Iterator[tuple[ExactSpatialDyad, ExactSpatialDyad]]:
        """By elimination, which is quick for rational poses."""
        if self._eliminated is None:
            self._eliminated = []
            self._eliminated = solve_dyads(self._solution.equations, algebraic=True).dyads
        found = [
            _signed_like(d, self._dyads[n])
            for n in (i, j)
            for d in self._eliminated
            if self._is(d, n)
        ]
        if len(found) == 2:
            yield found[0], found[1]
