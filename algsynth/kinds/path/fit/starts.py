"""Starts for the search: many shapes of linkage, each placed as well as it can be.

For a shape and its inputs, the best place, size and coupler point are linear least squares.
"""

import math

import numpy as np

from algsynth.kinds.path.fit.designs import DesignSpace
from algsynth.kinds.path.fit.problem import along
from algsynth.numeric.arrays import Array

_DRAWS, _SHAPES, _RETIMED = 30_000, 5000, 1500
_RETIMINGS = 2
_PIVOT_WEIGHT = 0.5
_CHARGE = 0.1


def starts(space: DesignSpace, transmission: float, count: int, seed: int) -> Array:
    """The most promising rows, whose transmission angles keep this far from a dead centre."""
    random = np.random.default_rng(seed)
    shapes, travel = _shapes(space, transmission, random)
    if not len(shapes):
        return np.empty((0, 0))
    problem = space.problem
    points = problem.points[space.indices]
    # A loop's timing includes the way back to its first point.
    wanted = along(np.append(points, points[: int(problem.is_loop)]))
    if problem.inputs is None:
        even = np.append(space.indices, len(problem.points))[: len(wanted)]
        blend = random.uniform(0, 1, (len(shapes), 1))
        inputs = travel[:, None] * (blend * wanted + (1 - blend) * even / even[-1])
    else:
        inputs = space.inputs(shapes.real)
    joints, path = _placed(space, shapes, inputs)
    errors = _rms(path[:, : len(points)] - points)
    if problem.inputs is None:
        kept = np.argsort(errors, kind="stable")[:_RETIMED]
        shapes, inputs, joints, path, errors = (
            a[kept] for a in (shapes, inputs, joints, path, errors)
        )
        for _ in range(_RETIMINGS):
            retimed = _interpolated(wanted, along(np.nan_to_num(path)), inputs)
            placed, traced = _placed(space, shapes, retimed)
            found = _rms(traced[:, : len(points)] - points)
            better = found < errors
            for old, new in ((inputs, retimed), (joints, placed), (path, traced), (errors, found)):
                old[better] = new[better]
    rows = space.rows(joints, inputs[:, : len(points)])
    if problem.task.pivots:
        errors = errors + _PIVOT_WEIGHT * _rms(joints[:, [0, 3]] - problem.pivots)
    beyond = np.minimum(space.slack(rows, transmission), 0).sum(axis=-1)
    costs = np.nan_to_num(errors - _CHARGE * beyond, nan=np.inf)
    return rows[np.argsort(costs, kind="stable")[:count]]


def _shapes(
    space: DesignSpace, transmission: float, random: np.random.Generator
) -> tuple[Array, Array]:
    """Joints with A0 at 0 and B0 at 1, and travels over which they are free of defects."""

    def links(least: float, most: float) -> Array:
        sizes = random.uniform(math.log(least), math.log(most), _DRAWS)
        return np.exp(sizes + 1j * random.uniform(0, math.tau, _DRAWS))

    problem = space.problem
    joints = np.zeros((_DRAWS, 5), complex)
    joints[:, 3] = 1
    if space.follower == "RR":
        joints[:, 1], joints[:, 2] = links(0.08, 4), 1 + links(0.25, 4)
    else:
        joints[:, 1] = links(1, 1)
        joints[:, 2] = joints[:, 1] + links(1 if problem.full_turn else 0.4, 8)
    if problem.inputs is not None:
        travel = np.full(_DRAWS, space.travel(problem.inputs))
    else:
        spans = math.tau if problem.is_loop else random.uniform(0.6, math.tau, _DRAWS)
        travel = random.choice([-1, 1], _DRAWS) * spans
    cosines = space.linkages(joints).cosines(math.tau if problem.full_turn else travel).max(axis=-1)
    # A strict limit leaves too few, so the best of the others make up the number.
    bound = max(math.cos(transmission), min(1, np.quantile(cosines, 0.03)))
    kept = np.flatnonzero(cosines < bound)[:_SHAPES]
    return joints[kept], travel[kept]


def _placed(space: DesignSpace, shapes: Array, inputs: Array) -> tuple[Array, Array]:
    """The joints, and the path of P at the inputs."""
    problem, count = space.problem, len(space.indices)
    motion = space.linkages(shapes).displacements(inputs)
    terms = np.nan_to_num(np.stack([np.ones_like(motion.turn), motion.origin, motion.turn], -1))
    matrix, targets = terms[:, :count], problem.points[space.indices]
    if problem.task.pivots:
        weight = _PIVOT_WEIGHT * math.sqrt(count / 2)
        pins = np.broadcast_to(weight * np.array([[1, 0, 0], [1, 1, 0]]), (len(shapes), 2, 3))
        matrix, targets = np.hstack([matrix, pins]), np.append(targets, weight * problem.pivots)
    across = matrix.conj().swapaxes(1, 2)
    found = np.linalg.solve(across @ matrix + 1e-8 * np.eye(3), across @ targets[:, None])
    shift, scale, arm = found.swapaxes(0, 1)
    joints = shift + scale * shapes
    joints[:, 4:] = shift + arm
    if space.follower == "PR":
        joints[:, 3:4] = scale / abs(scale)
    return joints, (terms @ found)[..., 0]


def _interpolated(wanted: Array, shares: Array, inputs: Array) -> Array:
    """`np.interp` for each row. Shares are from 0 to 1, so the rows can be laid end to end."""
    offsets = 2 * np.arange(len(shares))[:, None]
    found: Array = np.interp(wanted + offsets, (shares + offsets).ravel(), inputs.ravel())
    return found


def _rms(misses: Array) -> Array:
    found: Array = np.nan_to_num(np.sqrt(np.mean(abs(misses) ** 2, axis=-1)), nan=np.inf)
    return found
