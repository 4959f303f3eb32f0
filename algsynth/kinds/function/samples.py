"""The wanted inputs and outputs as arrays of floats, with angles in radians."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from algsynth.geometry.angle import Angle, InputOutputPair
from algsynth.kinds.function.target import WantedCurve
from algsynth.numeric.arrays import Array

Indices = NDArray[np.intp]
TURN = 2 * np.pi
_GAUSS_NODES = 8


class Samples(NamedTuple):
    """`weights` add up to 1. The input link sweeps from the least of `inputs` to the greatest."""

    inputs: Array
    outputs: Array
    weights: Array

    def take(self, indices: Indices) -> "Samples":
        weights = self.weights[indices]
        return Samples(self.inputs[indices], self.outputs[indices], weights / weights.sum())

    def spread(self, count: int) -> Indices:
        """Up to `count` indices, evenly through the inputs' order, with both ends."""
        ranks = np.linspace(0, len(self.inputs) - 1, count).round().astype(np.intp)
        return np.argsort(self.inputs)[np.unique(ranks)]

    def extreme_inputs(self, offset: Array) -> Array:
        """The two ends of the sweep, and its inputs nearest to each quarter turn of the link.

        Whatever is extreme over the sweep, such as the transmission angle, is so at one of them.
        """
        low, high = self.inputs.min(), self.inputs.max()
        middle = (low + high) / 2
        quarters = middle + wrapped(np.arange(4) * TURN / 4 - offset - middle)
        ends = np.broadcast_to([low, high], (*quarters.shape[:-1], 2))
        return np.concatenate([ends, np.clip(quarters, low, high)], axis=-1)


def wrapped(angles: Array) -> Array:
    within: Array = angles - TURN * np.round(angles / TURN)
    return within


def _equal_weights(inputs: Array, outputs: Array) -> Samples:
    return Samples(inputs, outputs, np.full(len(inputs), 1 / len(inputs)))


def as_given(pairs: Sequence[InputOutputPair]) -> Samples:
    return _equal_weights(*np.array([[p.input.value, p.output.value] for p in pairs], float).T)


def of_pairs(pairs: Sequence[InputOutputPair]) -> Samples:
    """With whole turns added to the angles, so that they run on without a jump."""
    inputs, outputs, _ = as_given(pairs)
    inputs = _swept(inputs)
    if isinstance(pairs[0].output, Angle):
        order = np.argsort(inputs)
        outputs[order] = np.unwrap(outputs[order])
    return _equal_weights(inputs, outputs)


def _swept(angles: Array) -> Array:
    """The angles as one driver meets them: in order within a turn, or else on the shortest arc."""
    walks = [way * np.cumsum([0, *(way * np.diff(angles) % TURN)]) for way in (1, -1)]
    walk = min(walks, key=lambda steps: abs(steps[-1]))
    if abs(walk[-1]) > TURN:
        around = np.sort(angles % TURN)
        start = around[np.argmax(np.diff(around, prepend=around[-1] - TURN))]
        walk = (angles % TURN - start) % TURN
    swept: Array = angles[0] + walk - walk[0]
    return swept


def at(curve: WantedCurve, shares: Array) -> Samples:
    inputs, outputs = np.array([curve.floats(t) for t in shares]).T
    return _equal_weights(inputs, outputs)


def evenly(curve: WantedCurve, count: int) -> Samples:
    return at(curve, np.linspace(-1, 1, count))


def crowded_at_ends(curve: WantedCurve, count: int) -> Samples:
    """At a Chebyshev polynomial's extrema, which follow a steep end such as that of sqrt(x)."""
    return at(curve, -np.cos(np.linspace(0, np.pi, count)))


def quadrature(curve: WantedCurve, count: int) -> Samples:
    """Composite Gauss-Legendre nodes, in a variable whose cosine smooths a steep end."""
    nodes, weights = np.polynomial.legendre.leggauss(_GAUSS_NODES)
    panels = -(-count // _GAUSS_NODES)
    angles = (np.arange(panels)[:, None] + (nodes + 1) / 2).ravel() * np.pi / panels
    weights = np.tile(weights, panels) * np.sin(angles)
    return at(curve, -np.cos(angles))._replace(weights=weights / weights.sum())
