"""The exact solutions. Each length is a linear form in the squares of the crank and the coupler."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from algsynth.analysis.input_output import (
    FourBarGenerator,
    Generator,
    SideLink,
    SliderCrankGenerator,
)
from algsynth.data.angles import radians
from algsynth.exact.functions import PI, cos_sin, sqrt
from algsynth.exact.linear import Vector, dot, null_space, vector
from algsynth.exact.real import ONE, Real
from algsynth.geometry.angle import Angle
from algsynth.kernels import quick_return as kernels
from algsynth.kinds.function.quick_return.request import QuickReturn
from algsynth.kinds.function.task import FunctionTask

Squares = tuple[Real, Real]
"""Of the crank and the coupler."""


def layouts(task: FunctionTask) -> "list[Layout]":
    """Those signs of the advance with which some linkage has the swing and time ratio."""
    request = task.quick_return
    assert request is not None
    ratio = request.slow_over_quick
    advance = PI * ((ratio - 1) / (ratio + 1))
    # A slider-crank with the other sign is only the mirror image.
    signs = (1, -1) if ratio != 1 and not task.slider else (1,)
    found = (Layout(request, Angle.of(sign * advance), task.angle_unit) for sign in signs)
    return [layout for layout in found if all(m > 0 for m, _ in layout.sides)]


@dataclass(frozen=True)
class Layout:
    """The crank turns by a half turn and `advance` from the extended position to the folded."""

    request: QuickReturn
    advance: Angle
    angle_unit: str

    @cached_property
    def _terms(self) -> tuple[Real, ...]:
        if self.request.slider:
            return self.advance.terms
        return *self.advance.terms, *cos_sin(radians(self.request.travel, self.angle_unit) / 2)

    @cached_property
    def sides(self) -> list[Vector]:
        kernel = kernels.slider_sides if self.request.slider else kernels.rocker_sides
        return list(map(vector, kernel(*self._terms)))

    @cached_property
    def forms(self) -> dict[str, Vector]:
        """The weights that give each length's square, but the eccentricity itself."""
        forms = {"input": vector([1, 0]), "coupler": vector([0, 1])}
        if self.request.slider:
            stroke, area = map(vector, kernels.slider_squares(*self._terms))
            height = tuple(weight / self.request.travel for weight in area)
            return forms | {"stroke": stroke, "eccentricity": height}
        *weights, divisor = kernels.rocker_squares(*self._terms)
        output, ground = (tuple(weight / divisor for weight in each) for each in weights)
        return forms | {"output": output, "ground": ground}

    @cached_property
    def given(self) -> dict[str, Real]:
        """The values that the task sets for those forms."""
        request = self.request
        lengths = request.lengths | ({"stroke": request.travel} if request.slider else {})
        return {k: abs(x) if k == "eccentricity" else x * x for k, x in lengths.items()}

    @cached_property
    def rows(self) -> list[Vector]:
        return [(*self.forms[key], -value) for key, value in self.given.items()]

    @cached_property
    def _space(self) -> list[Vector]:
        return null_space(self.rows, 3)

    @property
    def is_family(self) -> bool:
        return len(self._space) == 2

    def isolated(self) -> Iterator[Generator]:
        for *squares, scale in self._space if len(self._space) == 1 else ():
            if scale and (found := self._generator((squares[0] / scale, squares[1] / scale))):
                yield found

    @property
    def scaling(self) -> tuple[Vector, Real]:
        """A given form that is positive for every linkage, and its value."""
        key = next(key for key in self.given if key != "eccentricity")
        return self.forms[key], self.given[key]

    def member(self, proportion: Real) -> Generator | None:
        """The one of a family whose coupler is so many times its crank."""
        form, value = self.scaling
        crank = value / dot(form, (ONE, proportion * proportion))
        return self._generator((crank, crank * proportion * proportion))

    @property
    def most_folded(self) -> float:
        """The bound on (b - a) / (b + a), which is at most 1."""
        return min(1.0, *(float(m / n) for m, n in self.sides))

    def _generator(self, squares: Squares) -> Generator | None:
        first, second = squares
        if not 0 < first < second:
            return None
        # Squared, m (b + a) > n (b - a) holds no root: both m and n are positive.
        for m, n in self.sides:
            if n > m and (m + n) ** 2 * first <= (n - m) ** 2 * second:
                return None
        given = self.request.lengths

        def length(key: str) -> Real:
            return given[key] if key in given else sqrt(dot(self.forms[key], squares))

        crank = SideLink.directed(length("input"))
        coupler = self.given.get("coupler", second)
        if self.request.slider:
            height = given.get("eccentricity", dot(self.forms["eccentricity"], squares))
            return SliderCrankGenerator(
                input=crank,
                coupler_squared=coupler,
                eccentricity=height,
                angle_unit=self.angle_unit,
            )
        return FourBarGenerator(
            input=crank,
            output=SideLink.directed(length("output")),
            coupler_squared=coupler,
            ground=length("ground"),
            angle_unit=self.angle_unit,
        )
