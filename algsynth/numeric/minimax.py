"""Minimises the largest of several smooth functions, under constraints, by SciPy's SLSQP."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from algsynth.numeric.arrays import Array

_FEASIBLE = 1e-6


class Terms(NamedTuple):
    """The values of a problem's functions at a point, along the last axis."""

    errors: Array
    """The largest is minimised, and is of the order of 1. For magnitudes, give both signs."""
    slack: Array | None = None
    """None of these may be negative."""
    held: Array | None = None
    """These must vanish, and be independent."""


class MinimaxRun(NamedTuple):
    last: Array
    """Where the search ended, which may break the constraints."""
    best: Array | None
    """The point of least error among those met that keep them, if there was one."""
    converged: bool


Problem = Callable[[Array], Terms]


def minimax(
    problem: Problem,
    start: Array,
    *,
    slopes: Problem | float | Array,
    iterations: int,
    tolerance: float,
    reach: float = np.inf,
    central: bool = False,
    bounds: tuple[Array, Array] | None = None,
) -> MinimaxRun:
    """A local minimum, with each variable within `reach` of its start, or else within `bounds`.

    `slopes` gives the Jacobians, with a row for each term. Or it is the step, or each variable's
    step, for forward or `central` differences: `problem` must then take rows of points, and is
    called once for a point and all its neighbours. A term that is not finite counts against its
    point.
    """
    from scipy.optimize import minimize

    at = _Evaluations(problem, slopes, central)
    objective = np.eye(len(start) + 1)[-1]

    def margins(z: Array) -> Array:
        errors, slack, _ = at.values(z[:-1])
        return np.concatenate([z[-1] - errors, slack])

    def margin_slopes(z: Array) -> Array:
        errors, slack, _ = at.slopes(z[:-1])
        return np.vstack([_with_column(-errors, 1), _with_column(slack, 0)])

    errors, _, held = at.values(start)
    constraints: list[dict[str, object]] = [{"type": "ineq", "fun": margins, "jac": margin_slopes}]
    if len(held):
        constraints.append(
            {
                "type": "eq",
                "fun": lambda z: at.values(z[:-1])[2],
                "jac": lambda z: _with_column(at.slopes(z[:-1])[2], 0),
            }
        )
    found = minimize(  # type: ignore[call-overload]
        lambda z: z[-1],
        np.append(start, errors.max()),
        jac=lambda _: objective,
        method="SLSQP",
        bounds=[*zip(*(bounds or (start - reach, start + reach)), strict=True), (-np.inf, np.inf)],
        constraints=constraints,
        options={"maxiter": iterations, "ftol": tolerance},
    )
    return MinimaxRun(found.x[:-1], at.best, bool(found.success))


def _with_column(rows: Array, value: float) -> Array:
    return np.column_stack([rows, np.full(len(rows), value)])


class _Evaluations:
    """SLSQP asks for each part of a point separately. This computes it once, and notes the best."""

    def __init__(self, problem: Problem, slopes: Problem | float | Array, central: bool) -> None:
        self._problem, self._given, self._central = problem, slopes, central
        self._point = b""
        self._values: list[Array] = []
        self._slopes: list[Array] = []
        self._least = np.inf
        self.best: Array | None = None

    def values(self, point: Array) -> list[Array]:
        if point.tobytes() != self._point:
            self._point = point.tobytes()
            self._evaluate(point)
        return self._values

    def slopes(self, point: Array) -> list[Array]:
        self.values(point)
        if not self._slopes and callable(self._given):
            self._slopes = _parts(self._given(point), (0, len(point)))
        return self._slopes

    def _evaluate(self, point: Array) -> None:
        if callable(self._given):
            values, self._slopes = _parts(self._problem(point), (0,)), []
        else:
            steps = np.broadcast_to(self._given, point.shape)
            behind = point - np.diag(steps) if self._central else point[None]
            points = np.vstack([point, point + np.diag(steps), behind])
            parts = _parts(self._problem(points), (len(points), 0))
            values, cut = [part[0] for part in parts], 1 + len(point)
            widths = steps * (1 + self._central)
            with np.errstate(invalid="ignore"):
                self._slopes = [_finite((p[1:cut] - p[cut:]).T / widths, 0) for p in parts]
        errors, slack, held = values
        keeps = (slack > -_FEASIBLE).all() and (abs(held) < _FEASIBLE).all()
        if keeps and errors.max() < self._least:
            self._least, self.best = errors.max(), point.copy()
        self._values = [_finite(errors, 1e3), _finite(slack, -1), _finite(held, 1)]


def _parts(terms: Terms, empty: tuple[int, ...]) -> list[Array]:
    return [np.empty(empty) if part is None else part for part in terms]


def _finite(values: Array, otherwise: float) -> Array:
    return np.where(np.isfinite(values), values, otherwise)
