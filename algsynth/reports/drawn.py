"""A four-bar as it stands at the first pose, for other programs to read."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from algsynth.exact.rounding import Rounded
from algsynth.geometry.dyad import Dyad
from algsynth.geometry.pose import Pose


@dataclass(frozen=True)
class Side:
    """One dyad in ground coordinates. A slide runs in the direction `along`."""

    dyad: Dyad
    fixed: complex
    moving: complex
    along: complex

    @property
    def type(self) -> str:
        return self.dyad.type


class RockerRange(NamedTuple):
    """A rocker's angles, in radians from the first pose."""

    dead_centres: tuple[float, float]
    needed: tuple[float, float]
    """The least and greatest that the poses call for."""


@dataclass(frozen=True)
class Drawn:
    """`sides[0]` drives. `tracer` is the body's origin."""

    sides: list[Side]
    tracer: complex
    title: str
    turn: int = 1
    """The sense in which a crank must turn to meet the poses in order."""
    rocker_range: RockerRange | None = None
    """None if the crank turns fully."""


def place(dyads: Sequence[Dyad], pose: Pose) -> tuple[list[Side], complex]:
    """The dyads at a pose, and the body's origin."""
    origin, turn = _complex((pose.x, pose.y)), _complex((pose.cos, pose.sin))

    def side(dyad: Dyad) -> Side:
        along = 1j * _complex(dyad.line) * (turn if dyad.type == "RP" else 1)
        return Side(dyad, _complex(dyad.fixed), origin + turn * _complex(dyad.moving), along)

    return list(map(side, dyads)), origin


def _complex(pair: Sequence[Rounded] | None) -> complex:
    return complex(float(pair[0]), float(pair[1])) if pair else 0j


class Choice(NamedTuple):
    """Which mechanism to export, and its driver. They count from 1, and None asks for the best."""

    number: int | None = None
    driver: int | None = None
    cranked: bool = False
    """Whether those that a crank can move come first, for a format that has no other driver."""


class Export(NamedTuple):
    drawn: Drawn
    name: str
    verdict: str
