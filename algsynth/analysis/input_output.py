"""Function generators with exact dimensions, analysed by their input-output polynomials."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple, SupportsFloat

from algsynth.algebra.roots import real_roots
from algsynth.analysis.fourbar import proved
from algsynth.analysis.fourbar.output import OutputEquation
from algsynth.data.angles import ANGLE_UNITS, radians, read_angle
from algsynth.data.fields import Fields
from algsynth.errors import InputError
from algsynth.exact import linear
from algsynth.exact.context import DEFAULT_BUDGET
from algsynth.exact.functions import DEGREE, sqrt
from algsynth.exact.polynomial import Polynomial
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.exact.rounding import Rounded, enclosure, rounded
from algsynth.geometry.angle import HALF_TURN, NO_TURN, Angle, InputOutputPair, Travel
from algsynth.geometry.dyad import ExactDyad, ExactPR, ExactRR, coordinates, reaction
from algsynth.geometry.plane import Vector, cross, dot, minus
from algsynth.geometry.pose import Point, Pose, from_tan_half
from algsynth.kernels import input_output as kernels
from algsynth.kernels.design_equation import position_row
from algsynth.kernels.mobility import direction_to_ground

SIDES = ("input", "output")
_UNMOVED = Pose(ZERO, ZERO, ONE, ZERO)
_ORIGIN = ZERO, ZERO

_Coefficients = Sequence[Real | int]
_PolynomialKernel = Callable[[Sequence[Real]], Sequence[_Coefficients]]
_LimitsKernel = Callable[[Sequence[Real]], tuple[int, _Coefficients, _Coefficients]]


class Output(NamedTuple):
    """`branch` is 1 or -1, or 0 at a dead centre. `enclosure` holds the exact value."""

    branch: int
    value: Rounded
    enclosure: list[float | str]


@dataclass(frozen=True, eq=False)
class SideLink:
    """A link on a fixed pivot. `pin` is its moving joint, from the pivot, at a given angle of 0.

    The pin is kept beside the length and offset because it holds no square root to slow a proof.
    """

    pin: Point
    length: Real
    offset: Angle

    @staticmethod
    def directed(length: Real, offset: Angle = NO_TURN) -> SideLink:
        pin = length * offset.cos, length * offset.sin
        way = length.sign()
        return SideLink(pin, way * length, Angle.along(way * offset.cos, way * offset.sin))

    @staticmethod
    def to(pin: Point) -> SideLink:
        x, y = pin
        if not y:
            return SideLink.directed(x)
        length = sqrt(x * x + y * y)
        return SideLink(pin, length, Angle.along(x / length, y / length))

    @property
    def length_squared(self) -> Real:
        if self.length.op == "sqrt":
            return self.length.args[0]
        return self.length * self.length

    def turned(self, angle: Angle) -> SideLink:
        """With this angle added to its offset."""
        if angle is NO_TURN:
            return self
        return SideLink(self.joint(angle), self.length, Angle.along(*self.offset.plus(angle).terms))

    def joint(self, given: Angle) -> Point:
        x, y = direction_to_ground((ZERO, ZERO, *given.terms), self.pin)
        return x, y

    def given(self, link_angle: Angle) -> Angle:
        """The angle less the offset, within a half turn of zero."""
        return Angle.along(*link_angle.plus(self.offset.negated()).terms)


@dataclass(frozen=True, eq=False, kw_only=True)
class Generator(ABC):
    """Inputs and outputs are the given ones: a link's angle is the given angle plus its offset."""

    type: ClassVar[str]
    _polynomial: ClassVar[_PolynomialKernel]
    _discriminants: ClassVar[dict[str, _LimitsKernel]]

    input: SideLink
    coupler_squared: Real
    angle_unit: str = "deg"

    @cached_property
    def coupler(self) -> Real:
        return sqrt(self.coupler_squared)

    @property
    def unit(self) -> Real:
        return DEGREE if self.angle_unit == "deg" else ONE

    @property
    def links(self) -> dict[str, SideLink]:
        """Those on a fixed pivot, by side."""
        return {"input": self.input}

    @property
    @abstractmethod
    def lengths(self) -> tuple[Real, ...]:
        """In the kernels' order: input, output, coupler and ground; or else input, coupler and
        eccentricity."""

    @property
    def dimensions(self) -> dict[str, Real]:
        """By their keys in a result, with the offsets in `angle_unit`."""
        values = {"coupler": self.coupler}
        for side, link in self.links.items():
            values |= {side: link.length, f"{side}_offset": link.offset.value / self.unit}
        return values

    @abstractmethod
    def joints(self, pair: InputOutputPair) -> tuple[Point, Point]:
        """The two moving joints, in the ground frame."""

    @abstractmethod
    def _follower(self, moving: Vector) -> ExactDyad:
        """The output link as a dyad, which holds the coupler at this point of its frame."""

    def four_bar(
        self, pairs: Sequence[InputOutputPair], budget: int = DEFAULT_BUDGET
    ) -> proved.FourBar:
        """As any four-bar, with its verdicts and its `mechanism`, at pairs that it meets.

        The coupler's frame is at the input link's joint, and starts unturned.
        """
        joints = [self.joints(pair) for pair in pairs]
        first, *later = (minus(end, start) for start, end in joints)
        square = self.coupler_squared
        turns = [(dot(first, span) / square, cross(first, span) / square) for span in later]
        poses = tuple(
            Pose(*at, *turn) for (at, _), turn in zip(joints, [(ONE, ZERO), *turns], strict=True)
        )
        driver = ExactRR(_ORIGIN, _ORIGIN, self.input.length_squared)
        fourbar = proved.four_bar(
            driver, self._follower(first), poses, angle_unit=self.angle_unit, budget=budget
        )
        assert fourbar is not None
        return fourbar

    def meets(self, pair: InputOutputPair) -> bool:
        """By the design equation, with the coupler as a crank between the other two links."""
        coupler = ExactRR(*self.joints(pair), self.coupler_squared)
        row, weights = map(linear.vector, (position_row(*_UNMOVED.terms), coordinates(coupler)))
        return not linear.dot(row, weights)

    def branch(self, pair: InputOutputPair) -> int:
        """The sign of the transmission angle's sine, at a pair that is met."""
        start, end = self.joints(pair)
        sine: Real = cross(reaction(self._follower(end), _UNMOVED), minus(end, start))
        return sine.sign()

    def exact_outputs(self, given: Angle) -> dict[int, Angle | Travel]:
        """The real outputs at an input, by branch."""
        equation = OutputEquation.of(self.lengths, *given.plus(self.input.offset).terms)
        if not equation.slides and not any(equation.weights):
            raise InputError(
                "the output can be anything at this input: the input link ends on the output pivot"
            )

        def output(root: Real) -> Angle | Travel:
            if equation.slides:
                return Travel(equation.place(root))
            x, y, length = equation.direction(root)
            return self.links["output"].given(Angle.along(x / length, y / length))

        roots = _signed_roots(equation.discriminant)
        return {branch: output(root) for branch, root in roots.items()}

    def outputs(self, angle: SupportsFloat | str, digits: int | None = None) -> list[Output]:
        """Every real output at an input: two, one at a dead centre, or none."""
        given = Angle.of(radians(read_angle(angle, self.angle_unit), self.angle_unit))
        values = {b: self._rounded(y, digits) for b, y in self.exact_outputs(given).items()}
        return [Output(b, value, enclosure(value, digits)) for b, value in values.items()]

    def limit_positions(self, side: str = "input", digits: int | None = None) -> list[Rounded]:
        """The inputs, or outputs, at which two branches meet, in increasing order."""
        return sorted(self._rounded(limit, digits) for limit in self.exact_limits(side))

    def exact_limits(self, side: str) -> list[Angle | Travel]:
        first, second = self._factors(side)[1]
        roots = [root.value for root in real_roots(first)]
        roots += [root.value for root in real_roots(second) if first(root.value)]
        link = self.links.get(side)
        if link is None:
            return list(map(Travel, roots))
        angles = [Angle.along(*from_tan_half(root)) for root in roots]
        return list(map(link.given, angles if first[2] and second[2] else [*angles, HALF_TURN]))

    def link_class(self, side: str = "input") -> str:
        """ "crank" if the link turns fully, else "rocker"; or "slider"."""
        constant, (first, second) = self._factors(side)
        if side not in self.links:
            return "slider"
        # A four-bar is most stretched at 0 or a half turn, and a slider-crank at a quarter turn.
        factors = [(first[2], second[2]), *((first(u), second(u)) for u in (0, 1, -1))]
        turns = all(constant * p.sign() * q.sign() >= 0 for p, q in factors)
        return "crank" if turns else "rocker"

    def polynomial(self) -> list[list[Real]]:
        """Entry [i][j] multiplies u**i * v**j, for the links' own angles or a slider's place."""
        return [[ONE * c for c in row] for row in type(self)._polynomial(self.lengths)]

    def _factors(self, side: str) -> tuple[int, list[Polynomial]]:
        Fields({"side": side}, ("side",)).choice("side", SIDES)
        constant, *factors = self._discriminants[side](self.lengths)
        return constant, list(map(Polynomial, factors))

    def _rounded(self, value: Angle | Travel, digits: int | None) -> Rounded:
        return rounded(value.value / self.unit if isinstance(value, Angle) else value.value, digits)


def _signed_roots(square: Real) -> dict[int, Real]:
    if square <= 0:
        return {} if square else {0: ZERO}
    root = sqrt(square)
    return {1: root, -1: -root}


@dataclass(frozen=True, eq=False, kw_only=True)
class FourBarGenerator(Generator):
    type: ClassVar[str] = "RRRR"
    _polynomial: ClassVar[_PolynomialKernel] = kernels.four_bar_polynomial
    _discriminants: ClassVar[dict[str, _LimitsKernel]] = {
        "input": kernels.four_bar_input_limits,
        "output": kernels.four_bar_output_limits,
    }

    output: SideLink
    ground: Real

    @property
    def links(self) -> dict[str, SideLink]:
        return {"input": self.input, "output": self.output}

    @property
    def lengths(self) -> tuple[Real, ...]:
        return self.input.length, self.output.length, self.coupler, self.ground

    @property
    def dimensions(self) -> dict[str, Real]:
        return super().dimensions | {"ground": self.ground}

    def joints(self, pair: InputOutputPair) -> tuple[Point, Point]:
        assert isinstance(pair.output, Angle)
        x, y = self.output.joint(pair.output)
        return self.input.joint(pair.input), (x + self.ground, y)

    def _follower(self, moving: Vector) -> ExactDyad:
        return ExactRR((self.ground, ZERO), moving, self.output.length_squared)


@dataclass(frozen=True, eq=False, kw_only=True)
class SliderCrankGenerator(Generator):
    type: ClassVar[str] = "RRRP"
    _polynomial: ClassVar[_PolynomialKernel] = kernels.slider_crank_polynomial
    _discriminants: ClassVar[dict[str, _LimitsKernel]] = {
        "input": kernels.slider_crank_input_limits,
        "output": kernels.slider_crank_output_limits,
    }

    eccentricity: Real

    @property
    def lengths(self) -> tuple[Real, ...]:
        return self.input.length, self.coupler, self.eccentricity

    @property
    def dimensions(self) -> dict[str, Real]:
        return super().dimensions | {"eccentricity": self.eccentricity}

    def joints(self, pair: InputOutputPair) -> tuple[Point, Point]:
        return self.input.joint(pair.input), (pair.output.value, self.eccentricity)

    def _follower(self, moving: Vector) -> ExactDyad:
        # With the normal pointing down, the branch 1 is to the right of the crank pin.
        return ExactPR(moving, (ZERO, -ONE, self.eccentricity))


def four_bar(
    input: SupportsFloat | str,
    coupler: SupportsFloat | str,
    output: SupportsFloat | str,
    ground: SupportsFloat | str = 1,
    *,
    input_offset: SupportsFloat | str = 0,
    output_offset: SupportsFloat | str = 0,
    angle_unit: str = "deg",
) -> FourBarGenerator:
    """The four-bar whose input turns about the origin, and its output about (`ground`, 0).

    `input` and `output` may be directed lengths. A link's angle is the given one plus its
    `input_offset` or `output_offset`, in `angle_unit`. docs/functions.md lists the methods.

    >>> linkage = four_bar(3, 2.5, 2.5, 4)
    >>> linkage.limit_positions("input"), linkage.link_class("output")
    ([-90.0, 90.0], 'rocker')
    """
    fields = Fields(locals())
    generator = FourBarGenerator(
        angle_unit=fields.choice("angle_unit", ANGLE_UNITS),
        input=_link(fields, "input", angle_unit),
        coupler_squared=_length(fields, "coupler") ** 2,
        output=_link(fields, "output", angle_unit),
        ground=_length(fields, "ground"),
    )
    if 2 * max(generator.lengths) > sum(generator.lengths, ZERO):
        raise InputError("it cannot be assembled: one link is longer than the other three together")
    return generator


def slider_crank(
    input: SupportsFloat | str,
    coupler: SupportsFloat | str,
    eccentricity: SupportsFloat | str = 0,
    *,
    input_offset: SupportsFloat | str = 0,
    angle_unit: str = "deg",
) -> SliderCrankGenerator:
    """The slider-crank whose slider runs on the line y = `eccentricity`.

    The crank's angle is the given one plus `input_offset`, in `angle_unit`.

    >>> sorted(output.value for output in slider_crank(3, 5).outputs(90))
    [-4.0, 4.0]
    """
    fields = Fields(locals())
    generator = SliderCrankGenerator(
        angle_unit=fields.choice("angle_unit", ANGLE_UNITS),
        input=_link(fields, "input", angle_unit),
        coupler_squared=_length(fields, "coupler") ** 2,
        eccentricity=fields.number("eccentricity"),
    )
    if abs(generator.eccentricity) > generator.input.length + generator.coupler:
        raise InputError("it cannot be assembled: the links do not reach the slider's line")
    return generator


def _length(fields: Fields, key: str) -> Real:
    length = fields.number(key)
    if length <= 0:
        raise InputError(f"{key}: a length must be positive")
    return length


def _link(fields: Fields, key: str, unit: str) -> SideLink:
    if not fields.number(key):
        raise InputError(f"{key}: a length cannot be zero")
    offset = radians(fields.angle(f"{key}_offset", unit), unit)
    return SideLink.directed(fields.number(key), Angle.of(offset))
