"""Four-bars and slider-cranks whose joints are the variables of a search. Nothing is proved."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from algsynth.aliases import Scalar
from algsynth.analysis.fourbar.closure import FourBars, JointAxis
from algsynth.analysis.fourbar.loop import Loop, squared_lengths
from algsynth.analysis.fourbar.qualities import Qualities, pinned_links
from algsynth.geometry.dyad import ExactDyad, ExactPR, ExactRR
from algsynth.geometry.poses import Poses
from algsynth.numeric.arrays import Array


class CrankDriven:
    """The joints at the first position are complex arrays of one shape. The crank is at `a0`.

    If the follower `slides`, `b0` is the unit direction of its slide.
    """

    def __init__(self, a0: Array, a: Array, b: Array, b0: Array, *, slides: bool = False) -> None:
        self._joints, self._slides = (a0, a, b, b0), slides

    @cached_property
    def _dyads(self) -> tuple[ExactDyad, ExactDyad]:
        """In arrays of floats, which `Loop` takes as well."""
        a0, a, b, b0 = self._joints
        crank = _crank(a0, a)
        if not self._slides:
            return crank, _crank(b0, b)
        normal = 1j * b0
        offset: Scalar = -(normal.conj() * b).real
        return crank, ExactPR(_pair(b), (*_pair(normal), offset))

    @property
    def squared_lengths(self) -> dict[str, tuple[Array, bool]]:
        return squared_lengths(*self._dyads)

    def displacements(self, turns: Array) -> Poses:
        """The coupler's, with the crank's turns along one more axis."""
        a0, a, b, b0 = self._joints
        axes = JointAxis(a0), JointAxis(a), JointAxis(b0, not self._slides), JointAxis(b)
        fourbars = FourBars.of(*axes)
        # With the turns first, NumPy's inner loops run over all the linkages, and are long.
        moved, _ = fourbars.at(np.moveaxis(turns, -1, 0).copy(), fourbars.assembly)
        return Poses(np.moveaxis(moved.origin, 0, -1), np.moveaxis(moved.turn, 0, -1))

    def cosines(self, travel: float | Array) -> Array:
        """The greatest cosine of the transmission angle over the travel, and minus the least."""
        loop, (a0, a, *_) = Loop(*self._dyads), self._joints
        # The cosine oscillates as the real part of this, which turns with the crank.
        phasor = (a - a0) * (loop.axis[0] - 1j * loop.axis[1])
        ends = np.array([1, -1])
        midway = (phasor * np.exp(0.5j * travel))[..., None]
        short = abs(np.angle(ends * midway)) - np.abs(travel)[..., None] / 2
        peaks = ends * loop.mean[..., None] + abs(midway) * np.cos(np.maximum(short, 0))
        return np.asarray(peaks / np.sqrt(loop.bound_squared)[..., None])

    def placement(self, unit: float, fixed: Iterable[Array], moving: Iterable[Array]) -> Qualities:
        """For the limits on lengths, type and regions alone, given the pivots in the user's frames.

        The link ratio and the transmission angle have smoother forms for a search.
        """
        types = "RR", "PR" if self._slides else "RR"
        squares = self.squared_lengths.items()
        lengths = {name: unit * np.sqrt(squared) for name, (squared, _) in squares}
        return Qualities(
            types,
            pinned_links(types, lengths),
            link_ratio=1,
            transmission=0,
            full_turn=True,
            fixed=list(map(_pair, fixed)),
            moving=list(map(_pair, moving)),
        )


def _pair(points: Array) -> tuple[Scalar, Scalar]:
    return points.real, points.imag


def _crank(fixed: Array, moving: Array) -> ExactRR:
    squared: Scalar = abs(moving - fixed) ** 2
    return ExactRR(_pair(fixed), _pair(moving), squared)
