"""A linkage as another program drew it: plain joints and links, of any topology.

It is not yet a `Mechanism`: it may be unsolved or open, and its numbers keep their printed digits.
"""

from dataclasses import dataclass
from typing import Literal

from algsynth.exact.linear import Vector
from algsynth.exact.real import Real

JointType = Literal["R", "P", "RP"]


@dataclass(frozen=True)
class ImportedJoint:
    """R is a pin, and P a slide. RP is a block that slides on its first link and turns on the rest.

    A slide has an `angle` in degrees and runs through `point`, or has an `axis` and runs
    `through` another point. All are in ground coordinates, as typed.
    """

    name: str
    type: JointType
    point: Vector
    """Empty if the file does not place the joint."""
    links: tuple[str, ...]
    """With fewer than two, it is only a traced point."""
    angle: Real | None = None
    axis: Vector = ()
    through: Vector = ()


@dataclass(frozen=True)
class ImportedLinkage:
    program: str
    joints: tuple[ImportedJoint, ...]
    source: object
    """The document or expression that it was read from."""
    driver: str | None = None
    """The driving link, if the file names one."""
