"""The crank's turn at every point of a path, for a linkage that was fitted to some of them."""

import math
from dataclasses import replace

import numpy as np

from algsynth.kinds.path.fit.designs import GAP, PathDesign
from algsynth.numeric.arrays import Array
from algsynth.numeric.slopes import DIFFERENCE

_SAMPLES = 2000
_NEWTON_STEPS = 4


def at_every_point(design: PathDesign) -> PathDesign:
    """Untimed inputs are strictly in order, and within the travel that the design had."""
    problem, joints, inputs = design.space.problem, design.joints, design.inputs
    count = len(problem.points)
    space = replace(design.space, indices=np.arange(count))
    if problem.inputs is not None:
        return PathDesign(space, design.row)
    way = np.sign(inputs[-1])
    if len(inputs) < count:
        inputs = _nearest_in_order(design)
    gaps = GAP * np.arange(count)
    onward = np.maximum.accumulate(way * inputs - gaps)
    onward = np.minimum(onward, math.tau - GAP * count) + gaps
    return PathDesign(space, space.rows(joints, way * onward))


def _nearest_in_order(design: PathDesign) -> Array:
    """By dynamic programming over samples of the travel, and then by Newton's method."""
    space, joints, last = design.space, design.joints, design.inputs[-1]
    points, samples = space.problem.points, np.linspace(0, last, _SAMPLES)
    curve, places = space.traced(joints, samples), np.arange(_SAMPLES, dtype=np.int16)
    costs, sources = np.zeros(_SAMPLES), []
    for point in points[1:-1]:
        # A high power stands in for the largest, and still cares for the others.
        costs = costs + abs(curve - point) ** 4
        least = np.minimum.accumulate(costs)
        sources.append(np.maximum.accumulate(np.where(costs == least, places, 0)))
        costs = least
    chosen = [_SAMPLES - 1]
    for source in reversed(sources):
        chosen.append(source[chosen[-1]])
    inputs = rough = samples[[0, *reversed(chosen)]]
    cell = abs(samples[1])
    for _ in range(_NEWTON_STEPS):
        here, ahead = space.traced(joints, inputs + np.array([[0], [DIFFERENCE]]))
        steps = np.nan_to_num(DIFFERENCE * ((points - here) / (ahead - here)).real)
        inputs = np.clip(inputs + steps, rough - cell, rough + cell)
    inputs[[0, -1]] = 0, last
    return np.clip(inputs, min(0, last), max(0, last))
