"""Ge et al.'s method: the dyads in the pencil of G-manifolds that fits the poses best."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

import numpy as np

from algsynth.data.record import Record
from algsynth.exact.linear import null_space, vector
from algsynth.exact.real import Real
from algsynth.geometry.dyad import Dyad, round_dyad
from algsynth.geometry.poses import Poses
from algsynth.kernels.kinematic_mapping import coordinates_from_g_manifold, g_manifold_row
from algsynth.kinds.motion.cranks import crank_system
from algsynth.kinds.motion.fit.frame import LARGEST, OwnFrames
from algsynth.kinds.motion.fit.straight import straightened
from algsynth.kinds.motion.rows import WIDTH
from algsynth.kinds.motion.sliders import SLIDING_TYPES
from algsynth.numeric.arrays import stacked

_SPAN = 3
_MOST_SAMPLES = 4


@dataclass(frozen=True)
class Pencil(Record):
    characteristic_length: float
    singular_values: list[float]
    """All eight, largest first."""
    vectors: list[list[float]]
    """The right singular vectors of the last three, in Ge et al.'s coefficients q."""


def fit_pencil(motion: Poses, length: float = 1.0) -> tuple[Pencil, list[Dyad]]:
    rows = stacked(g_manifold_row(*Poses(motion.origin / length, motion.turn).terms))
    # The kernel clears denominators; in the paper's matrix the last column is 1.
    rows /= rows[0, -1]
    _, values, vectors = np.linalg.svd(
        np.vstack([np.linalg.qr(rows, "r"), np.zeros((WIDTH, WIDTH))])
    )
    pencil = Pencil(length, values.tolist(), vectors[-_SPAN:].tolist())
    scaling = OwnFrames(Poses(0, length), Poses(0, length))
    return pencil, [straightened(scaling.carry(dyad), motion) for dyad in _dyads_in(pencil)]


def _dyads_in(pencil: Pencil) -> list[Dyad]:
    """The real roots of the two conics. The vectors are read as exact, so none is lost."""
    span = [
        vector(coordinates_from_g_manifold([Real(Fraction(q)) for q in coefficients]))
        for coefficients in pencil.vectors
    ]
    rows = null_space(span, WIDTH)
    system = crank_system(rows)
    cranks = map(system.dyad, islice(system.zeros().samples(), _MOST_SAMPLES))
    dyads = [round_dyad(crank) for crank in cranks if crank.length_squared > 0]
    for kind in SLIDING_TYPES.values():
        points = islice(kind.roots(rows).samples(), _MOST_SAMPLES)
        dyads += [round_dyad(kind.dyad(point)) for point in points]
    return [dyad for dyad in dyads if max(map(abs, dyad.sort_key())) < LARGEST]
