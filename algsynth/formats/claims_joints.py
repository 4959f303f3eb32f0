"""Claims from the joints of a mechanism drawn on the ground, as it stands at the first pose."""

from collections.abc import Sequence

from flint import fmpq

from algsynth.exact.real import ZERO
from algsynth.model.claims import Claims, DyadClaim, FourBarClaim, Numbers, read_line
from algsynth.model.printed import Printed


def crank(fixed: Numbers, moving: Numbers, name: str) -> DyadClaim:
    return DyadClaim("RR", fixed, moving, other_frame=frozenset({"moving"}), name=name)


def slide(kind: str, pivot: Numbers, through: Numbers, along: Numbers, name: str) -> DyadClaim:
    """A PR or RP dyad whose line passes `through` a point, in the direction `along`."""
    (x, y), (dx, dy) = through, along
    scale = fmpq(*(abs(float(dx.value)) + abs(float(dy.value))).as_integer_ratio())
    constant = Printed(ZERO, scale * max(x.unit, y.unit), scale * max(x.rounding, y.rounding))
    return DyadClaim(
        kind,
        fixed=pivot if kind == "RP" else (),
        moving=pivot if kind == "PR" else (),
        line=read_line(dy.times(-1), dx, constant),
        line_origin=(x.value, y.value),
        other_frame=frozenset({"moving" if kind == "PR" else "line"}),
        name=name,
    )


def fourbar_claims(dyads: Sequence[DyadClaim], source: str) -> Claims:
    reading = f"The claims are {source}, taken to stand at the first pose."
    return Claims(tuple(dyads), (FourBarClaim((0, 1)),), reading=(reading,))
