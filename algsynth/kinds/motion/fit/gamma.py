"""Luu and Hayes's method: the body points whose circle-and-line matrix is nearest to singular."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import minimum_filter
from scipy.optimize import minimize

from algsynth.geometry.dyad import Dyad, crank
from algsynth.geometry.plane import as_complex
from algsynth.geometry.poses import Poses
from algsynth.kernels.circle_line import circle_dimensions, circle_line_factor
from algsynth.kernels.design_equation import position_row
from algsynth.kinds.motion.fit.frame import OwnFrames
from algsynth.kinds.motion.fit.pencil import fit_pencil
from algsynth.kinds.motion.fit.straight import best_line, straightened
from algsynth.numeric.arrays import EPSILON, Array, stacked
from algsynth.progress import track

_REACH = 30
_GRID = 81
_MOST_STARTS = 20
_MOST_LISTED = 8
_HINT_SPACING = 0.02
_SAME = 0.05


class Gamma:
    """The inverse condition number as a function of the moving pivot."""

    def __init__(self, motion: Poses) -> None:
        self._rows = np.vstack(
            [np.linalg.qr(stacked(position_row(*motion.terms)), "r"), np.zeros((3, 8))]
        )

    def matrix(self, points: complex | Array) -> Array:
        """A short matrix with the singular values and right vectors of the paper's."""
        zero = 0.0 * points.real
        factor = circle_line_factor(points.real, points.imag)
        entries = np.array([entry + zero for row in factor for entry in row])
        product: Array = self._rows @ entries.T.reshape(*np.shape(points), 8, 4)
        return product

    def __call__(self, points: complex | Array) -> Array:
        """At one point, or at each of a flat array of them."""
        values = np.linalg.svd(self.matrix(points), compute_uv=False)
        return np.asarray(values[..., -1] / values[..., 0])


@dataclass(frozen=True)
class GammaMinimum:
    dyad: Dyad
    gamma: float


def default_radius(frame: OwnFrames) -> float:
    return float(abs(frame.body.origin)) + _REACH * frame.unit


def fit_gamma(motion: Poses, radius: float | None = None) -> list[GammaMinimum]:
    """RR and PR dyads from the poses; RP dyads are the PR dyads of their inverses."""
    found = list(_minima(motion, radius))
    searched = np.inf if radius else default_radius(OwnFrames.of(motion))
    for minimum in _minima(motion.inverse(), None):
        seen = minimum.dyad
        dyad = replace(seen, type=seen.type[::-1], fixed=seen.moving, moving=seen.fixed)
        # A crank that is all but a swinging block has its moving pivot beyond the first search.
        if dyad.moving is None or abs(as_complex(dyad.moving)) > searched:
            found.append(replace(minimum, dyad=dyad))
    return sorted(found, key=lambda minimum: motion.error(minimum.dyad))[:_MOST_LISTED]


def grid_minima(gamma: Gamma, frame: OwnFrames, radius: float) -> list[tuple[complex, float]]:
    """Points below all their neighbours, with the spacing there. The grid is finest where the
    body travels least, since gamma changes fastest there."""
    centre, unit = frame.body.origin, min(frame.unit, radius)
    if abs(centre) > radius:
        centre, unit = 0j, radius
    limit = np.arcsinh((radius + abs(centre)) / unit)
    steps = np.linspace(-limit, limit, _GRID)
    even = steps[:, None] + 1j * steps
    distance = np.maximum(abs(even), EPSILON)
    points = centre + unit * even * np.sinh(distance) / distance
    values = gamma(points.ravel()).reshape(points.shape)
    lowest = (values == minimum_filter(values, 3, mode="constant")) & (abs(points) <= radius)
    spacing = unit * np.cosh(distance[lowest]) * (steps[1] - steps[0])
    # Gamma falls as the cube of the distance, so the far points would otherwise all come first.
    order = np.argsort(values[lowest] * spacing**3, kind="stable")[:_MOST_STARTS]
    return list(zip(points[lowest][order], spacing[order], strict=True))


def _minima(motion: Poses, radius: float | None) -> Iterator[GammaMinimum]:
    gamma, frame = Gamma(motion), OwnFrames.of(motion)
    radius = radius or default_radius(frame)
    found: list[complex] = []
    # A minimum can be narrower than the grid. The deeper it is, the nearer the pencil comes to it.
    hints = (frame.carry(dyad).moving for dyad in fit_pencil(frame.own_motion(motion))[1])
    starts = [(as_complex(hint), _HINT_SPACING * frame.unit) for hint in hints if hint]
    for start, spacing in track(starts + grid_minima(gamma, frame, radius), "Minimising gamma"):
        point = _nelder_mead(gamma, start, spacing, radius, found)
        if point is not None:
            found.append(point)
            yield GammaMinimum(dyad_at(point, gamma, motion), float(gamma(point)))


def _nelder_mead(
    gamma: Gamma, start: complex, spacing: float, radius: float, known: list[complex]
) -> complex | None:
    """None if the simplex leaves the region, or comes to a known minimum."""

    def point_at(step: Array) -> complex:
        return start + spacing * as_complex(step)

    def is_lost(step: Array) -> bool:
        point = point_at(step)
        return abs(point) > radius or any(abs(point - k) < _SAME * spacing for k in known)

    def stop_if_lost(step: Array) -> None:
        # Where a whole curve of points is exact, the simplex would wander along it.
        if is_lost(step) or gamma(point_at(step)) < EPSILON:
            raise StopIteration

    outcome = minimize(  # type: ignore[call-overload]
        lambda step: gamma(point_at(step)),
        np.zeros(2),
        method="Nelder-Mead",
        callback=stop_if_lost,
        options={"initial_simplex": np.eye(3, 2, -1) / 2, "xatol": 1e-9, "maxfev": 2000},
    )
    return None if is_lost(outcome.x) else point_at(outcome.x)


def dyad_at(point: complex, gamma: Gamma, motion: Poses) -> Dyad:
    coefficients = np.linalg.svd(gamma.matrix(point))[2][-1]
    with np.errstate(all="ignore"):
        x, y, square = (
            numerator / denominator for numerator, denominator in circle_dimensions(coefficients)
        )
    if not 0 < square < np.inf:
        return best_line("PR", point, motion)
    return straightened(crank(complex(x, y), point, np.sqrt(square)), motion, ("PR",))
