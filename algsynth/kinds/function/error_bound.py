"""A proved bound on a linkage's output error, over the whole range of a function.

The range is bisected, worst piece first. On a piece the error is enclosed by its Taylor
polynomial with Lagrange's remainder, or by plain ball arithmetic where it is not smooth.
"""

import heapq
from collections.abc import Callable, Sequence
from typing import NamedTuple

from flint import arb, arb_series, fmpq

from algsynth.aliases import Scalar
from algsynth.analysis.fourbar.output import OutputEquation
from algsynth.analysis.input_output import FourBarGenerator, Generator
from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.rounding import dyadic
from algsynth.geometry.angle import InputOutputPair
from algsynth.kinds.function.target import WantedCurve

_BITS = 384
_ORDER = 7
_FIRST_PIECES = 8
_MOST_PIECES = 4000
_NARROWEST = fmpq(1, 2 ** (_BITS - 40))
_SLACK = 1.002
# An error below this part of the output's span is not worth telling from zero.
_NEGLIGIBLE = 1e-14
_INFINITY = arb("inf")


class Bound(NamedTuple):
    """No error exceeds `upper`. If `tight`, that at `t` nearly reaches it, or it is negligible."""

    upper: fmpq
    t: fmpq
    tight: bool


def blocking_limit(generator: Generator, curve: WantedCurve) -> float | None:
    """An input within the range, in radians, that cannot be told from a limit position."""
    with precision(_BITS):
        middle, half = (value.ball(_BITS) for value in curve.input)
        for limit in generator.exact_limits("input"):
            angle, turn = limit.value.ball(_BITS), 2 * arb.pi()
            angle += turn * round(float((middle - angle) / turn))
            if not abs(angle - middle) > abs(half):
                return float(angle)
    return None


def error_bound(generator: Generator, branch: int, curve: WantedCurve) -> Bound | None:
    """None unless the branch is proved to exist, free of dead centres, over the whole range."""
    if blocking_limit(generator, curve) is not None:
        return None
    with precision(_BITS):
        error = _error_function(generator, branch)

        def at(t: Scalar, function: Callable[[Scalar], Scalar] = curve.formula.enclosure) -> Scalar:
            return error(*curve.balls(t, function, _BITS))

        if not at(arb(0)).is_finite():
            return None
        cap = arb.pi().upper() if isinstance(generator, FourBarGenerator) else _INFINITY

        def upper(middle: fmpq, radius: fmpq) -> arb:
            piece = arb(middle, radius)
            smooth = _taylor_bound(lambda t: at(t, curve.formula.smooth), piece, middle, radius)
            return min(
                b.abs_upper() if b.is_finite() else _INFINITY for b in (smooth, at(piece), cap)
            )

        floor = abs(curve.output[1].ball()).mid() * _NEGLIGIBLE
        return _bisect(upper, lambda t: at(arb(t)), floor)


def _error_function(generator: Generator, branch: int) -> Callable[[Scalar, Scalar], Scalar]:
    """The generated output less the wanted one, for balls or series of a wanted pair."""
    lengths = [length.ball(_BITS) for length in generator.lengths]
    offsets = {side: link.offset.value.ball(_BITS) for side, link in generator.links.items()}

    def error(angle: Scalar, wanted: Scalar) -> Scalar:
        if isinstance(wanted, arb) and not wanted.is_finite():
            return wanted
        sin, cos = (angle + offsets["input"]).sin_cos()
        equation = OutputEquation.of(lengths, cos, sin)
        root = branch * equation.discriminant.sqrt()
        if equation.slides:
            return equation.place(root) - wanted
        x, y, length = equation.direction(root)
        sin, cos = (wanted + offsets["output"]).sin_cos()
        tangent = (y * cos - x * sin) / (length + x * cos + y * sin)
        # Arb takes the arctangent of NaN to be any angle, which would hide a gap in the branch.
        if isinstance(tangent, arb) and not tangent.is_finite():
            return tangent
        return 2 * tangent.atan()

    return error


def _taylor_bound(error: Callable[[Scalar], Scalar], piece: arb, middle: fmpq, radius: fmpq) -> arb:
    try:
        whole, centre = (error(arb_series([t, 1], prec=_ORDER + 1)) for t in (piece, arb(middle)))
    except (ZeroDivisionError, ValueError):
        return _INFINITY
    if not all(isinstance(s, arb_series) and s.prec > _ORDER for s in (whole, centre)):
        return _INFINITY
    if not all(whole[k].is_finite() for k in range(_ORDER)):
        return _INFINITY
    terms = [*(centre[k] for k in range(_ORDER)), whole[_ORDER]]
    return sum((abs(term) * radius**k for k, term in enumerate(terms)), arb(0))


def _bisect(
    upper: Callable[[fmpq, fmpq], arb], value: Callable[[fmpq], arb], floor: arb
) -> Bound | None:
    """The largest absolute value on [-1, 1]. Each piece's `upper` is exact, so it sorts truly."""
    best = (arb(0), fmpq(0))
    pieces: list[tuple[arb, fmpq, fmpq]] = []

    def probe(t: fmpq) -> None:
        nonlocal best
        if (reached := value(t)).is_finite() and reached.abs_lower() > best[0]:
            best = reached.abs_lower(), t

    def add(middle: fmpq, radius: fmpq) -> None:
        probe(middle)
        heapq.heappush(pieces, (-upper(middle, radius), middle, radius))

    for end in (-1, 1):
        probe(fmpq(end))
    for index in range(_FIRST_PIECES):
        add(fmpq(2 * index + 1, _FIRST_PIECES) - 1, fmpq(1, _FIRST_PIECES))
    while True:
        worst, middle, radius = pieces[0]
        tight = -worst <= best[0] * _SLACK or -worst <= floor
        if tight or len(pieces) > _MOST_PIECES or radius < _NARROWEST:
            return Bound(dyadic(-worst), best[1], tight) if worst > -1e300 else None
        heapq.heappop(pieces)
        for side in (-1, 1):
            add(middle + side * radius / 2, radius / 2)


def error_at_pairs(
    generator: Generator, branch: int, pairs: Sequence[InputOutputPair]
) -> Bound | None:
    """The same over some pairs, with `t` the index of the worst. None if one is out of reach."""
    with precision(BASE_BITS):
        error = _error_function(generator, branch)
        errors = [error(pair.input.value.ball(), pair.output.value.ball()) for pair in pairs]
        if not all(value.is_finite() for value in errors):
            return None
        upper, worst = max((dyadic(value.abs_upper()), i) for i, value in enumerate(errors))
        return Bound(upper, fmpq(worst), tight=True)
