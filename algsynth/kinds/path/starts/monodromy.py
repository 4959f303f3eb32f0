"""Finds all the roots of one random complex task, from a single one, by monodromy.

Putting the points in another order, and scaling each isotropic coordinate, gives the same task
again. So a line to that task is a loop, which permutes the roots. No count is used: the search ends
when its loops give nothing new.
"""

import numpy as np

from algsynth.kinds.path.curve import UNKNOWNS, sides
from algsynth.kinds.path.tracking import (
    StartSystem,
    cartesian,
    cognate_roots,
    evaluate,
    focal_sum,
    moved,
    polished,
)
from algsynth.numeric.arrays import Array

_LOOPS = {4: 6, 8: 3}
_TOLERANCE, _POWER = 1e-3, 2
_SAME, _SHORTEST, _WORST_CONDITION = 1e-6, 1e-9, 1e13


def generic_task(size: int, seed: int) -> StartSystem:
    """Its parameters are exact in single precision, to which a file rounds the roots."""
    random = np.random.default_rng(seed)
    pivots = len(UNKNOWNS) - size
    parameters = _spread(pivots // 2 + size, random)
    roots = moved(_planted(size, random), parameters, _TOLERANCE, _POWER)
    loops = []
    for _ in range(_LOOPS[size]):
        points = random.permutation(parameters[pivots:].reshape(-1, 2))
        loops.append((np.r_[parameters[:pivots], points.flat], *_phases(random, 2)))
    done = [0] * len(loops)
    while min(done) < len(roots):
        index = int(np.argmin(done))
        end, first, second = loops[index]
        source = StartSystem(parameters, roots[done[index] :]).turned(first, second)
        done[index] = len(roots)
        with np.errstate(all="ignore"):
            roots = _with_new(roots, moved(source, end, _TOLERANCE, _POWER), parameters)
    return StartSystem(parameters, roots)


def _phases(random: np.random.Generator, count: int) -> Array:
    return np.asarray(np.exp(2j * np.pi * random.random(count)))


def _spread(count: int, random: np.random.Generator) -> Array:
    """Points that are well apart in each coordinate, so that no root is nearly degenerate."""
    turns = np.array([random.permutation(count + 1) for _ in range(2)]).T
    turns = (turns + random.uniform(-0.2, 0.2, turns.shape)) / (count + 1)
    points = np.exp(2j * np.pi * turns) * random.uniform(0.5, 1, turns.shape)
    return np.asarray((points[1:] - points[0]).ravel().astype(np.complex64), complex)


def _planted(size: int, random: np.random.Generator) -> StartSystem:
    """A random linkage, and points on its curve."""
    linkage = _phases(random, len(UNKNOWNS)) * random.uniform(0.6, 1.4, len(UNKNOWNS))
    points = []
    for first in _phases(random, size) * random.uniform(0.6, 1.4, size):
        # The curve is a cubic in the second coordinate.
        nodes = 1j ** np.arange(4)
        trials = np.array([np.r_[linkage[size:], [first, node] * size] for node in nodes])
        values = evaluate(np.tile(linkage[:size], (4, 1)), trials, trials[0])[0][:, 0]
        seconds = np.roots(np.linalg.solve(np.vander(nodes), values))
        points += [first, min(seconds, key=lambda z: abs(np.log(abs(z))))]
    return StartSystem(np.r_[linkage[size:], points], linkage[None, :size])


def _conditions(roots: Array, parameters: Array) -> Array:
    jacobians = evaluate(roots, np.tile(parameters, (len(roots), 1)), parameters)[1]
    scaled = np.nan_to_num(jacobians / abs(jacobians).max(axis=2, keepdims=True))
    return np.asarray(np.linalg.cond(scaled))


def _with_new(known: Array, found: Array, parameters: Array) -> Array:
    """Adds the proper, regular roots that are new. Of a triple, the best conditioned stands."""
    found, size = found[np.isfinite(found).all(axis=1)], known.shape[1]
    if not len(found):
        return known
    if size == len(UNKNOWNS):
        choices = cognate_roots(found, parameters)
        best = np.argmin([_conditions(roots, parameters) for roots in choices], axis=0)
        found = np.array(choices)[best, np.arange(len(found))]
    whole = np.hstack([found, np.tile(parameters[: len(UNKNOWNS) - size], (len(found), 1))])
    drift = abs(polished(found, parameters) - found).max(axis=1) / abs(found).max(axis=1)
    proper = abs(np.array(sides(list(whole.T)))).min(axis=(0, 1)) > _SHORTEST
    found = found[
        proper & (drift < _SAME / 10) & (_conditions(found, parameters) < _WORST_CONDITION)
    ]
    roots = np.vstack([known, found])
    keys = np.array(focal_sum(cartesian(roots).T)).T if size == len(UNKNOWNS) else roots
    is_new = [
        abs(keys[:index] - key).max(axis=1).min() > _SAME * (1 + abs(key).max())
        for index, key in enumerate(keys[len(known) :], len(known))
    ]
    return np.vstack([known, found[np.array(is_new, bool)]])
