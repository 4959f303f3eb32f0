"""The equations of dyads on the sphere and in space, and the dimensions that a root has."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from algsynth.checker.arithmetic.krawczyk import Region, SquareSystem
from algsynth.checker.arithmetic.linear import combine, independent, null_space
from algsynth.checker.arithmetic.multivariate import Poly, constant, variables, weighted_sum
from algsynth.checker.arithmetic.number import HALF, ONE, ZERO, Number, dot, exact
from algsynth.checker.arithmetic.vectors import (
    Vector,
    arc,
    minus,
    standard_basis,
)
from algsynth.checker.budget import if_decided
from algsynth.checker.spatial.poses import SpatialPose, SpatialTask

Ends = tuple[Vector, Vector]
"""The fixed end and the moving one. In space the last of four coordinates is 0 at infinity."""
Chart = Sequence[Sequence[Vector]]
"""For each end its directions, and last its origin."""

SIZES = {
    "RR": {"fixed": 3, "moving": 3, "length": 1},
    "SS": {"fixed": 3, "moving": 3, "length": 1},
    "ES": {"moving": 3, "plane": 4},
    "SE": {"fixed": 3, "plane": 4},
    "EE": {"fixed": 3, "moving": 3},
}
_NEAR = Fraction(1, 2**90)


def _kept(pose: SpatialPose, fixed: Vector, moving: Vector) -> Number:
    """What a dyad keeps: a cosine, or the part of half a squared distance that the pose changes."""
    turned = pose.turned(moving[:3])
    if len(fixed) == 3:
        return dot(fixed, turned)
    d, (own, other) = pose.position, (fixed[3], moving[3])
    moved = own * (dot(d, turned) + other * HALF * dot(d, d))
    return moved - dot(fixed[:3], turned) - other * dot(fixed[:3], d)


def conditions(poses: Sequence[SpatialPose], pair: Ends) -> Vector:
    first, *rest = (_kept(pose, *pair) for pose in poses)
    return [value - first for value in rest]


def rows(poses: Sequence[SpatialPose], chart: Chart) -> list[Vector]:
    """For each pose after the first, the coefficient of each product of the chart's unknowns."""
    columns = [conditions(poses, (a, b)) for a in chart[0] for b in chart[1]]
    return [list(row) for row in zip(*columns, strict=True)]


def equations(found: list[Vector], chart: Chart) -> list[Poly]:
    split = len(chart[0]) - 1
    unknowns = variables(split + len(chart[1]) - 1)
    products = [
        a * b for a in (*unknowns[:split], constant(1)) for b in (*unknowns[split:], constant(1))
    ]
    return [weighted_sum(products, row) for row in found]


def placed(point: Sequence[Number], chart: Chart) -> Ends:
    split = len(chart[0]) - 1
    return combine([*point[:split], ONE], chart[0]), combine([*point[split:], ONE], chart[1])


def has_kernel(task: SpatialTask) -> bool:
    """Whether some moving end, and so some fixed one too, meets the poses with any other end."""
    basis = standard_basis(3 if task.on_sphere else 4)
    found = [row for fixed in basis for row in rows(task.poses, [[fixed], basis])]
    return bool(null_space(found, range(len(basis))))


def plain(x: Number) -> int:
    return x.plain_sign() or x.plain_sign(1024)


def plainly_differ(first: Ends, second: Ends) -> bool:
    """Whether intervals show them to be two."""
    ends = zip(first, second, strict=True)
    return any(
        plain(a[i] * b[j] - a[j] * b[i]) for a, b in ends for i in range(len(a)) for j in range(i)
    )


def in_own_chart(poses: Sequence[SpatialPose], pair: Ends) -> Ends | None:
    """A root next to this one, with each coordinate exact that can be proved zero or simple."""
    basis = standard_basis(len(pair[0]))
    small = [[i for i, x in enumerate(end) if plain(x)] for end in pair]
    whole = [[*(i for i in range(len(basis)) if i != own[-1]), own[-1]] for own in small]
    for orders in (small, whole):
        chart = [[basis[i] for i in order] for order in orders]
        near = [
            end[i] / end[order[-1]]
            for end, order in zip(pair, orders, strict=True)
            for i in order[:-1]
        ]
        with if_decided():
            found = independent(rows(poses, chart), len(near) + 1)
            if not found and not near:
                return placed([], chart)
            if len(found) == len(near):
                region = Region.around([Fraction(x.rough(60, 512)) for x in near], _NEAR)
                if root := SquareSystem(equations(found, chart)).root_in(region):
                    return placed(root.point, chart)
    return None


def _length(vector: Sequence[Number]) -> Number:
    """For intervals only: no identity needs to see through it."""
    square = dot(vector, vector)
    return square if square.rational in (0, 1) else Number("sqrt", square)


@dataclass
class SpatialDyad:
    task: SpatialTask
    pair: Ends
    is_regular: bool

    @cached_property
    def type(self) -> str:
        return "RR" if self.task.on_sphere else "".join("S" if end[3] else "E" for end in self.pair)

    def is_simple(self) -> bool:
        """Whether the equations' gradients span all but the scales of the two ends."""
        if self.is_regular:
            return True
        (fixed, moving), basis = self.pair, standard_basis(len(self.pair[0]))
        by_end = rows(self.task.poses, [basis, [moving]]), rows(self.task.poses, [[fixed], basis])
        size = 2 * len(basis) - 2
        return len(independent([a + b for a, b in zip(*by_end, strict=True)], size)) == size

    def ends(self, signs: Sequence[int]) -> list[Vector]:
        """Centres, or else unit directions with these signs."""
        scales = (
            end[3].inverse() if joint == "S" else exact(sign) / _length(end[:3])
            for end, joint, sign in zip(self.pair, self.type, signs, strict=True)
        )
        return [[x * scale for x in end[:3]] for end, scale in zip(self.pair, scales, strict=True)]

    def dimensions(self, signs: Sequence[int] = (1, 1)) -> dict[str, Vector]:
        (fixed, moving), first = self.ends(signs), self.task.poses[0]
        if self.type == "ES":
            return {"moving": moving, "plane": [*fixed, -dot(fixed, first.to_ground(moving))]}
        if self.type == "SE":
            return {"fixed": fixed, "plane": [*moving, -dot(moving, first.to_body(fixed))]}
        found, place = {"fixed": fixed, "moving": moving}, first.to_ground(moving)
        if self.type == "RR":
            found["length"] = [arc(fixed, place) / self.task.unit]
        elif self.type == "SS":
            found["length"] = [_length(minus(place, fixed))]
        return found

    def signs_of(self, boxes: dict[str, Vector]) -> list[int]:
        """Those with which its directions agree best with printed ones."""
        said = [boxes.get(key) or boxes["plane"] for key in ("fixed", "moving")]
        return [dot(a[:3], b[:3]).plain_sign() or 1 for a, b in zip(said, self.pair, strict=True)]

    def sketch(self) -> str:
        key, values = next(iter(self.dimensions().items()))
        numbers = ", ".join(x.rough() for x in values)
        return f"{self.type} dyad with {key} ({numbers})"


def as_pair(dyad_type: str, boxes: dict[str, Vector]) -> Ends:
    """The ends of a printed dyad."""
    fixed, moving = (
        [*(boxes.get(key) or boxes["plane"])[:3], *{"R": [], "S": [ONE], "E": [ZERO]}[joint]]
        for key, joint in zip(("fixed", "moving"), dyad_type, strict=True)
    )
    return fixed, moving
