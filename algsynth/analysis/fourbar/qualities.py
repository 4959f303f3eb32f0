"""What limits judge in a four-bar: of one proved linkage, or of arrays of them in a search."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from algsynth.aliases import Scalar
from algsynth.analysis.transmission import clearance, per_radian
from algsynth.geometry.dyad import parts
from algsynth.geometry.plane import Vector

if TYPE_CHECKING:
    from algsynth.analysis.fourbar.proved import DyadDrive, FourBar

LINKS = ("input", "coupler", "output", "ground")


class Qualities(NamedTuple):
    """With one side as the driver. The numbers are floats, or arrays that broadcast."""

    dyads: tuple[str, str]
    """The types of the driving dyad and of the other."""
    lengths: Mapping[str, Scalar]
    """Those of `LINKS` that join two pins."""
    link_ratio: Scalar
    transmission: Scalar
    """How near the linkage comes to a dead centre, in radians."""
    full_turn: Scalar
    fixed: Sequence[Vector] = ()
    """The x and y of each fixed pivot. Exact numbers are compared exactly."""
    moving: Sequence[Vector] = ()
    """The same for the moving pivots, in the body's frame."""

    @staticmethod
    def of(fourbar: FourBar, drive: DyadDrive, *, whole_turn: bool = False) -> Qualities:
        """`drive` is one of the four-bar's that is free of defects. With `whole_turn`, the
        transmission angle of a driver that turns fully is judged over all of that turn."""
        angles = fourbar.judged_angles(drive, whole_turn=whole_turn)
        way = -1 if fourbar.dyads.index(drive.dyad) else 1
        driver, follower = fourbar.exact_dyads[::way]
        types = driver.type, follower.type
        lengths = {name: float(length) for name, length in fourbar.lengths.items()}
        pivots = [parts(driver), parts(follower)]
        return Qualities(
            types,
            pinned_links(types, lengths, *("first", "second")[::way]),
            fourbar.link_ratio or (math.inf if "RR" in types else 1),
            clearance(angles, fourbar.angle_unit) / per_radian(fourbar.angle_unit),
            bool(drive.full_turn),
            *([own[name] for own in pivots if name in own] for name in ("fixed", "moving")),
        )


def score(transmission: Scalar, link_ratio: Scalar) -> Scalar:
    """1 for a right angle throughout and equal links; halved by 30 degrees, or a ratio of 16."""
    import numpy as np

    return np.sin(transmission) / link_ratio**0.25


def pinned_links(
    types: Sequence[str],
    lengths: Mapping[str, Scalar],
    driver: str = "first",
    other: str = "second",
) -> dict[str, Scalar]:
    """A four-bar's `lengths` by the names of `LINKS`, without the offsets of slides."""
    names = {driver: "input", other: "output"}
    offsets = {"ground": "PR" in types, "coupler": "RP" in types}
    return {names.get(k, k): length for k, length in lengths.items() if not offsets.get(k)}
