"""The real points of a system whose complex solutions form curves or surfaces.

Where k equations in more than k unknowns have a Jacobian of rank k at a real solution, the real
solutions are infinite, by the implicit function theorem. If there is no such point, every real
solution is singular, and the search moves to the singular points, which have a lower dimension.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice

from algsynth.algebra.groebner import STEP_WORK
from algsynth.algebra.ideals import Ideal, eliminate
from algsynth.algebra.multivariate import Poly, constant, variables
from algsynth.errors import UndecidedError
from algsynth.exact.context import Meter
from algsynth.exact.real import Real

Point = tuple[Real, ...]

_SLICES = 6


def isolated_points(pieces: Sequence[Ideal]) -> list[Point]:
    """The real points of the finite pieces that lie on no other piece, each once."""
    passed, points = [piece for piece in pieces if piece.dimension > 0], list[Point]()
    for piece in pieces:
        if piece.dimension == 0:
            points += [p for p in _points(piece) if not any(_holds(o, p) for o in passed)]
            passed.append(piece)
    return points


def real_points(pieces: Sequence[Ideal], meter: Meter) -> list[Point] | None:
    """All the real points, or None if they are proved to be infinitely many."""
    waiting, finite, doubt = list(pieces), [], None
    while waiting:
        piece = waiting.pop()
        if piece.dimension == 0:
            finite.append(piece)
            continue
        try:
            equations, size = piece.generators(), piece.size
            if len(equations) > size - piece.dimension:
                if _has_smooth_patch(equations, size, piece.dimension, meter):
                    return None
                if len(equations) >= size:
                    raise _undecided()
            minors = _minors([f.gradient(size) for f in equations], meter)
            if _has_regular_point(equations, minors, size, meter):
                return None
            singular = eliminate([*equations, *minors], size, meter)
            if singular.dimension >= piece.dimension:
                raise _undecided()
            waiting += singular.pieces()
        except UndecidedError as error:
            doubt = error  # another piece may yet prove the set infinite
    if doubt:
        raise doubt
    return isolated_points(finite)


def _undecided() -> UndecidedError:
    return UndecidedError("they could not be split into smooth pieces")


def _points(piece: Ideal) -> list[Point]:
    return [root.point for root in piece.solve()[0]]


def _holds(piece: Ideal, point: Point) -> bool:
    return not any(equation(point) for equation in piece.equations)


def _has_regular_point(equations: list[Poly], minors: list[Poly], size: int, meter: Meter) -> bool:
    """Whether some minor is not zero at some real solution."""

    def points_on(cut: list[Poly]) -> list[Point] | None:
        ideal = eliminate([*equations, *cut], size, meter)
        return _points(ideal) if ideal.dimension <= 0 else None

    def any_regular(points: list[Point] | None) -> bool:
        return any(minor(point) for point in points or [] for minor in minors)

    cuts = islice(_slices(size, size - len(equations)), _SLICES)
    if any(any_regular(points_on(cut)) for cut in cuts):
        return True
    nearest = points_on(_nearest(equations, size, meter))
    if nearest == [] or any_regular(nearest):
        return bool(nearest)
    # The regular points are the shadow of a closed set, with one more unknown.
    inverse = variables(size + 1)[-1]
    lifted = [*equations, inverse * sum((_product(m, m, meter) for m in minors), constant(0)) - 1]
    ideal = eliminate([*lifted, *_nearest(lifted, size + 1, meter)], size + 1, meter)
    if ideal.dimension > 0:
        raise _undecided()
    return bool(_points(ideal))


def _has_smooth_patch(equations: list[Poly], size: int, dimension: int, meter: Meter) -> bool:
    """For more equations than the dimension needs: whether, at some real solution, just enough of
    them have a minor that is not zero, and imply the others wherever it is not zero."""
    inverse = variables(size + 1)[-1]
    for cut in islice(_slices(size, dimension), _SLICES):
        ideal = eliminate([*equations, *cut], size, meter)
        for point in _points(ideal) if ideal.dimension == 0 else []:
            for few in combinations(equations, size - dimension):
                for minor in _minors([f.gradient(size) for f in few], meter):
                    others = (
                        inverse * _product(minor, f, meter) for f in equations if f not in few
                    )
                    if minor(point) and all(
                        eliminate([*few, f - 1], size + 1, meter).dimension < 0 for f in others
                    ):
                        return True
    return False


def _slices(size: int, count: int) -> Iterator[list[Poly]]:
    """Cheap first tries, which fix `count` unknowns."""
    for chosen in combinations(reversed(variables(size)), count):
        yield [(7 + 4 * place) * x - 3 for place, x in enumerate(chosen)]


def _nearest(equations: list[Poly], size: int, meter: Meter) -> list[Poly]:
    """Conditions that hold at the real solution nearest a fixed point, if there is any solution:
    the gradients of the equations and of the distance are dependent."""
    radial = [(3 + 2 * i) * x - (-1) ** i * (5 + 3 * i * i) for i, x in enumerate(variables(size))]
    return _minors([*(f.gradient(size) for f in equations), radial], meter)


def _minors(rows: list[list[Poly]], meter: Meter) -> list[Poly]:
    """The determinants of every choice of as many columns as there are rows."""
    minors: dict[tuple[int, ...], Poly] = {(): constant(1)}
    for count, row in enumerate(rows, 1):
        previous, minors = minors, {}
        for columns in combinations(range(len(row)), count):
            total = constant(0)
            for i, column in enumerate(columns):
                total = (
                    _product(row[column], previous[columns[:i] + columns[i + 1 :]], meter) - total
                )
            minors[columns] = total
    return list(minors.values())


def _product(a: Poly, b: Poly, meter: Meter) -> Poly:
    meter.spend(3 * STEP_WORK * (5 + len(a) * len(b)))
    return a * b
