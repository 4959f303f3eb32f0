"""Function generators with exact dimensions, analysed by their input-output polynomials."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, SupportsFloat

from algsynth.algebra.roots import real_roots
from algsynth.data.angles import radians, read_angle
from algsynth.data.fields import Fields
from algsynth.errors import InputError
from algsynth.exact.functions import DEGREE, sqrt
from algsynth.exact.linear import dot, vector
from algsynth.exact.polynomial import Polynomial
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.exact.rounding import Rounded, enclosure, rounded
from algsynth.geometry.angle import HALF_TURN, NO_TURN, Angle, InputOutputPair, Travel
from algsynth.geometry.dyad import ExactRR, coordinates
from algsynth.geometry.pose import Point, from_tan_half
from algsynth.kernels import input_output as kernels
from algsynth.kernels.design_equation import position_row
from algsynth.kernels.mobility import direction_to_ground, pin_twist, slide_twist
from algsynth.kernels.rates import velocity_row

SIDES = ("input", "output")
_UNMOVED = (0, 0, 1, 0)


class Output(NamedTuple):
    """`branch` is 1 or -1, or 0 at a dead centre. `enclosure` holds the exact value."""

    branch: int
    value: Rounded
    enclosure: list[float | str]


@dataclass(frozen=True, eq=False)
class Link:
    """A link on a fixed pivot. `pin` is its moving joint, from the pivot, at a given angle of 0.

    The pin is kept beside the length and offset because it holds no square root to slow a proof.
    """

    pin: Point
    length: Real
    offset: Angle

    @staticmethod
    def directed(length: Real, offset: Angle = NO_TURN) -> Link:
        pin = length * offset.cos, length * offset.sin
        way = length.sign()
        return Link(pin, way * length, Angle.along(way * offset.cos, way * offset.sin))

    @staticmethod
    def to(pin: Point) -> Link:
        x, y = pin
        if not y:
            return Link.directed(x)
        length = sqrt(x * x + y * y)
        return Link(pin, length, Angle.along(x / length, y / length))

    @property
    def length_squared(self) -> Real:
        if self.length.op == "sqrt":
            return self.length.args[0]
        return self.length * self.length

    def turned(self, angle: Angle) -> Link:
        """With this angle added to its offset."""
        if angle is NO_TURN:
            return self
        return Link(self.joint(angle), self.length, Angle.along(*self.offset.plus(angle).terms))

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
    _polynomial: ClassVar[Callable[..., Any]]
    _discriminants: ClassVar[dict[str, Callable[..., Any]]]

    input: Link
    coupler_squared: Real
    angle_unit: str = "deg"

    @cached_property
    def coupler(self) -> Real:
        return sqrt(self.coupler_squared)

    @property
    def unit(self) -> Real:
        return DEGREE if self.angle_unit == "deg" else ONE

    @property
    def links(self) -> dict[str, Link]:
        """Those on a fixed pivot, by side."""
        return {"input": self.input}

    @property
    @abstractmethod
    def lengths(self) -> tuple[Real, ...]:
        """In the order in which the kernels take them."""

    @abstractmethod
    def joints(self, pair: InputOutputPair) -> tuple[Point, Point]:
        """The two moving joints, in the ground frame."""

    @abstractmethod
    def _output_twist(self) -> tuple[Real | int, ...]:
        """The output link's angular velocity, and the velocity of its point at the origin."""

    @abstractmethod
    def exact_outputs(self, given: Angle) -> dict[int, Angle | Travel]:
        """The real outputs at an input, by branch."""

    def _on_coupler(self, row: Iterable[Real | int], pair: InputOutputPair) -> Real:
        """A row of the design equation, on the coupler as a crank between the other two links."""
        coupler = ExactRR(*self.joints(pair), self.coupler_squared)
        return dot(vector(row), vector(coordinates(coupler)))

    def meets(self, pair: InputOutputPair) -> bool:
        return not self._on_coupler(position_row(*_UNMOVED), pair)

    def branch(self, pair: InputOutputPair) -> int:
        """The sign of the closure's derivative in the output, at a pair that is met."""
        spin, vx, vy = self._output_twist()
        # The design equation is the closure's negative.
        return -self._on_coupler(velocity_row(*_UNMOVED, vx, vy, spin), pair).sign()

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
    _polynomial: ClassVar[Callable[..., Any]] = kernels.four_bar_polynomial
    _discriminants: ClassVar[dict[str, Callable[..., Any]]] = {
        "input": kernels.four_bar_input_limits,
        "output": kernels.four_bar_output_limits,
    }

    output: Link
    ground: Real

    @property
    def links(self) -> dict[str, Link]:
        return {"input": self.input, "output": self.output}

    @property
    def lengths(self) -> tuple[Real, ...]:
        return self.input.length, self.output.length, self.coupler, self.ground

    def joints(self, pair: InputOutputPair) -> tuple[Point, Point]:
        assert isinstance(pair.output, Angle)
        x, y = self.output.joint(pair.output)
        return self.input.joint(pair.input), (x + self.ground, y)

    def _output_twist(self) -> tuple[Real | int, ...]:
        return tuple(pin_twist((self.ground, 0)))

    def exact_outputs(self, given: Angle) -> dict[int, Angle | Travel]:
        angle = given.plus(self.input.offset)
        weights = kernels.four_bar_weights(self.lengths, *angle.terms)
        if not any(weights):
            raise InputError(
                "the output can be anything at this input: the input link ends on the output pivot"
            )
        outputs: dict[int, Angle | Travel] = {}
        square = kernels.four_bar_discriminant(self.lengths, angle.cos)
        for branch, root in _signed_roots(square).items():
            cos, sin, scale = kernels.four_bar_output(weights, root)
            outputs[branch] = self.output.given(Angle.along(cos / scale, sin / scale))
        return outputs


@dataclass(frozen=True, eq=False, kw_only=True)
class SliderCrankGenerator(Generator):
    type: ClassVar[str] = "RRRP"
    _polynomial: ClassVar[Callable[..., Any]] = kernels.slider_crank_polynomial
    _discriminants: ClassVar[dict[str, Callable[..., Any]]] = {
        "input": kernels.slider_crank_input_limits,
        "output": kernels.slider_crank_output_limits,
    }

    eccentricity: Real

    @property
    def lengths(self) -> tuple[Real, ...]:
        return self.input.length, self.coupler, self.eccentricity

    def joints(self, pair: InputOutputPair) -> tuple[Point, Point]:
        return self.input.joint(pair.input), (pair.output.value, self.eccentricity)

    def _output_twist(self) -> tuple[Real | int, ...]:
        return tuple(slide_twist((1, 0)))

    def exact_outputs(self, given: Angle) -> dict[int, Angle | Travel]:
        angle = given.plus(self.input.offset)
        middle, square = kernels.slider_crank_output(self.lengths, *angle.terms)
        return {branch: Travel(middle + root) for branch, root in _signed_roots(square).items()}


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
    fields = Fields(locals(), locals())
    generator = FourBarGenerator(
        output=_link(fields, "output"), ground=_length(fields, "ground"), **_common(fields)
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
    fields = Fields(locals(), locals())
    generator = SliderCrankGenerator(eccentricity=fields.number("eccentricity"), **_common(fields))
    if abs(generator.eccentricity) > generator.input.length + generator.coupler:
        raise InputError("it cannot be assembled: the links do not reach the slider's line")
    return generator


def _common(fields: Fields) -> dict[str, Any]:
    return {
        "angle_unit": fields.choice("angle_unit", ("deg", "rad")),
        "input": _link(fields, "input"),
        "coupler_squared": _length(fields, "coupler") ** 2,
    }


def _length(fields: Fields, key: str) -> Real:
    length = fields.number(key)
    if length <= 0:
        raise InputError(f"{key}: a length must be positive")
    return length


def _link(fields: Fields, key: str) -> Link:
    if not fields.number(key):
        raise InputError(f"{key}: a length cannot be zero")
    unit = str(fields.table["angle_unit"])
    offset = radians(fields.angle(f"{key}_offset", unit), unit)
    return Link.directed(fields.number(key), Angle.of(offset))
