"""A four-bar or a slider-crank that is given by its lengths, and its drawing."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from algsynth.aliases import Json
from algsynth.data.angles import radians
from algsynth.data.fields import Fields, as_list, read_numbers
from algsynth.errors import InputError
from algsynth.exact.functions import DEGREE, cos_sin, sqrt
from algsynth.exact.numbers import read_number, write_number
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.exact.rounding import printed
from algsynth.geometry.plane import minus, square, turned
from algsynth.geometry.pose import Point
from algsynth.kernels.mobility import law_of_cosines

FOUR_BAR, SLIDER_CRANK = ("ground", "crank", "coupler", "rocker"), ("crank", "coupler", "offset")
KEYS = ("lengths", "angle", "elbow", "tracer")
# Crank angles in degrees, of which the first that serves is drawn. Niven's come first: they
# keep the crank's pin simple.
_ANGLES = (0, 90, 180, 60, 120, 270, *range(15, 360, 15), *range(1, 360))
_CLEAR = Fraction(1, 10**12)


@dataclass(frozen=True)
class Lengths:
    """A0 is the origin. B0 is on the x axis, or B slides along the line y = `offset`."""

    values: dict[str, Real]
    angle: Real
    """The crank's direction as it is drawn, as typed."""
    elbow: str
    """The side of the line from A to B0 on which B is; or which way from A it is, on its slide."""
    tracer: Point | None
    """From A, along the coupler and to its left."""

    @property
    def slides(self) -> bool:
        return "offset" in self.values

    @classmethod
    def read(cls, fields: Fields, unit: str) -> Lengths:
        values = fields.read("lengths", _read_values)
        elbow = fields.choice("elbow", ("left", "right"), "right" if "offset" in values else "left")
        tracer = fields.optional("tracer", lambda entry: read_numbers(entry, 2))
        point = None if tracer is None else (tracer[0], tracer[1])
        if "angle" in fields:
            drawn = cls(values, fields.angle("angle", unit), elbow, point)
            if (room := drawn._room(unit)) is None or room < 0:
                raise InputError(
                    f"angle: the linkage does not close with its crank there; {drawn._why(unit)}"
                )
            return drawn
        for degrees in _ANGLES:
            angle = read_number(degrees if unit == "deg" or not degrees else f"{degrees}*pi/180")
            drawn = cls(values, angle, elbow, point)
            if (room := drawn._room(unit)) is not None and room > Real(_CLEAR):
                return drawn
        raise InputError("the linkage closes at no whole degree of its crank; give an `angle`")

    def _crank_pin(self, unit: str) -> Point:
        cos, sin = cos_sin(radians(self.angle, unit))
        return self.values["crank"] * cos, self.values["crank"] * sin

    def _triangle(self, unit: str) -> tuple[Point, Real] | None:
        """A vector from A, and the multiple of it to which B is abreast."""
        pin, coupler = self._crank_pin(unit), self.values["coupler"]
        if self.slides:
            return (ZERO, ONE), self.values["offset"] - pin[1]
        base = minus((self.values["ground"], ZERO), pin)
        if not square(base):
            return None
        along = law_of_cosines(square(base), coupler**2, self.values["rocker"] ** 2)
        return base, along / (2 * square(base))

    def _room(self, unit: str) -> Real | None:
        """The square of B's height on that triangle, which is negative if it does not close."""
        if (found := self._triangle(unit)) is None:
            return None
        room: Real = self.values["coupler"] ** 2 / square(found[0]) - found[1] ** 2
        return room

    def _why(self, unit: str) -> str:
        found, coupler = self._triangle(unit), float(self.values["coupler"])
        if found is None:
            return "A lies on B0"
        if self.slides:
            gap = printed(abs(float(found[1])))
            return f"A is {gap} from the slide, and the coupler is {printed(coupler)} long"
        rocker, gap = float(self.values["rocker"]), printed(float(square(found[0])) ** 0.5)
        reach = f"{printed(abs(coupler - rocker))} to {printed(coupler + rocker)}"
        return f"A is {gap} from B0, and the coupler and rocker span {reach}"

    def drawn(self, unit: str) -> tuple[dict[str, Point], dict[str, tuple[str, ...]]]:
        """Its joints, and those that each link holds."""
        found, room, pin = self._triangle(unit), self._room(unit), self._crank_pin(unit)
        assert found is not None and room is not None
        arm = turned(found[0], found[1], sqrt(room) * (1 if self.elbow == "left" else -1))
        end = pin[0] + arm[0], self.values["offset"] if self.slides else pin[1] + arm[1]
        joints = {"A0": (ZERO, ZERO), "A": pin, "B": end}
        links = {"ground": ("A0",), "crank": ("A0", "A"), "coupler": ("A", "B")}
        if not self.slides:
            joints["B0"] = self.values["ground"], ZERO
            links |= {"ground": ("A0", "B0"), "rocker": ("B0", "B")}
        if self.tracer:
            x, y = turned(arm, *(part / self.values["coupler"] for part in self.tracer))
            joints["P"] = pin[0] + x, pin[1] + y
            links["coupler"] += ("P",)
        return joints, links

    def note(self, unit: str) -> str:
        degrees = printed(float(radians(self.angle, unit) / DEGREE))
        return (
            f"At 0 the linkage does not close, or is singular, so it is drawn with its crank at"
            f" {degrees} degrees. Inputs count from there; `angle` chooses another place."
        )

    def to_dict(self) -> Json:
        lengths = {name: write_number(length) for name, length in self.values.items()}
        tracer = {"tracer": list(map(write_number, self.tracer))} if self.tracer else {}
        return {"lengths": lengths, "angle": write_number(self.angle), "elbow": self.elbow} | tracer


def _read_values(entry: object) -> dict[str, Real]:
    if not isinstance(entry, Mapping):
        numbers = as_list(entry)
        if not 2 <= len(numbers) <= 4:
            raise InputError(
                "expected ground, crank, coupler and rocker; or a slider-crank's crank, coupler"
                " and offset"
            )
        entry = dict(zip(FOUR_BAR if len(numbers) == 4 else SLIDER_CRANK, numbers, strict=False))
    names = FOUR_BAR if {"ground", "rocker"} & entry.keys() else SLIDER_CRANK
    fields = Fields({"offset": 0, **entry} if names == SLIDER_CRANK else entry, names)
    values = {name: fields.number(name) for name in names}
    for name, length in values.items():
        if name != "offset" and length <= 0:
            raise InputError(f"{name}: a length must be positive")
    for name in ("offset",) if names == SLIDER_CRANK else names:
        others = sum((length for other, length in values.items() if other != name), ZERO)
        if (excess := (abs(values[name]) - others).sign()) >= 0:
            fault = "does not close" if excess else "closes only in a line, and cannot move"
            raise InputError(
                f"the linkage {fault}: the {name} is {printed(abs(float(values[name])))}, and the"
                f" other lengths add up to {printed(float(others))}"
            )
    return values
