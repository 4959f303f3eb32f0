"""A claimed dyad."""

from dataclasses import dataclass, replace

from flint import fmpq

from algsynth.errors import InputError
from algsynth.exact.real import ZERO, Real
from algsynth.geometry.pose import Point
from algsynth.model.printed import Printed
from algsynth.verification.claims import Claim, Numbers
from algsynth.verification.precision import exactly


@dataclass(frozen=True, kw_only=True)
class DyadClaim(Claim):
    """Its parts are two of "fixed", "moving" and "line", and perhaps a crank's "length".

    The line is in coordinates measured from `line_origin`. The parts named in `other_frame` are
    given in the frame that they are not fixed in, as they lie at pose number `pose`.
    """

    other_frame: frozenset[str] = frozenset()
    pose: int = 0
    line_origin: Point = (ZERO, ZERO)
    moving_world: Numbers = ()
    """Set only if it is given as well as `moving`."""
    side: int | None = None
    W: Numbers = ()
    Z: Numbers = ()
    """With `W`: the crank in standard form, if it was given so. The pivots are set as well."""

    def part(self, name: str) -> Numbers:
        """Empty if it has none."""
        return self.parts.get(name, ())

    def on_body(self, part: str) -> bool:
        """Whether this part moves with the body."""
        return part == "moving" or (part == "line" and self.type == "RP")

    def printed(self) -> dict[str, Numbers]:
        parts = {n + "_world" * (n in self.other_frame): part for n, part in self.parts.items()}
        if any(self.line_origin):
            parts["line measured from"] = tuple(map(exactly, self.line_origin))
        return parts


def _whole_normal(a: Printed, b: Printed) -> tuple[Printed, Printed]:
    """Were the 1 of [0, 1, -0.5] held only to one digit, the line could be anywhere."""
    if a.unit == b.unit == 1:
        a, b = (replace(n, rounding=min(n.rounding, fmpq(1, 10))) for n in (a, b))
    if b.unit == 1 and abs(b.value) == 1:
        return a, replace(b, rounding=fmpq(0))
    if a.unit == 1 and abs(a.value) == 1:
        return replace(a, rounding=fmpq(0)), b
    return a, b


def read_line(a: Printed, b: Printed, c: Printed, *, rounded: bool = False) -> Numbers:
    """A line may have any scale. The whole numbers that set it are not rounded values."""
    if not a.value and not b.value:
        raise InputError("line: its first two numbers cannot both be zero")
    if not rounded:
        a, b = _whole_normal(a, b)
    rounded_normal = a.unit == a.rounding or b.unit == b.rounding
    if not rounded_normal or abs(c.value) == 1:
        c = c.tightened()
    line = (a.tightened(), b.tightened(), c)
    if all(abs(n.value) <= Real(n.unit) for n in line[:2]) and max(abs(a.value), abs(b.value)) != 1:
        # A whole unit either way would let the line point anywhere. [0, 0.001, -0.003] is exact,
        # but [0.01, 0.01, 1] is a far line, scaled to its constant and rounded.
        share = fmpq(1, 2) if abs(c.value) == 1 else fmpq(0)
        return tuple(Printed(n.value, n.unit * share, n.rounding * share) for n in line)
    return line
