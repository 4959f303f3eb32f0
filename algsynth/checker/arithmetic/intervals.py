"""mpmath's intervals at a stated precision. Its global precision is neither read nor set."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache

from mpmath import libmp

Bound = tuple[int, int, int, int]
"""A binary float of any length, as mpmath keeps it: sign, mantissa, exponent, bits of mantissa."""
Interval = tuple[Bound, Bound]

add, subtract, multiply, divide = libmp.mpi_add, libmp.mpi_sub, libmp.mpi_mul, libmp.mpi_div
ONE: Interval = (libmp.fone, libmp.fone)
_GUARD_BITS = 20
# A task's angles recur, and at high precision the series are dear.
_remembered = lru_cache(maxsize=256)
_cos_sin = _remembered(libmp.libmpi.mpi_cos_sin)


def between(low: Fraction, high: Fraction, bits: int) -> Interval:
    return (
        libmp.from_rational(low.numerator, low.denominator, bits, libmp.round_floor),
        libmp.from_rational(high.numerator, high.denominator, bits, libmp.round_ceiling),
    )


def sign(x: Interval) -> int:
    """0 if the interval holds zero."""
    return 1 if libmp.mpf_sign(x[0]) > 0 else -1 if libmp.mpf_sign(x[1]) < 0 else 0


def magnitude(x: Interval) -> int | None:
    """A power of two above every number in the interval, or None if there is no bound."""
    if x[0] == libmp.fninf or x[1] == libmp.finf:
        return None
    return int(max(exponent + size for _, _, exponent, size in x))


def rough(x: Interval, digits: int) -> str:
    return str(libmp.to_str(libmp.mpi_mid(x, 4 * digits + 20), digits))


def floats(x: Interval) -> tuple[float, float]:
    """The floats next to its two ends."""
    return libmp.to_float(x[0]), libmp.to_float(x[1])


def _clamped(x: Interval) -> Interval:
    return libmp.fzero if libmp.mpf_sign(x[0]) < 0 else x[0], x[1]


def _padded(function: Callable[..., Interval]) -> Callable[..., Interval]:
    """Widened, so that no proof rests on the last bit of one of mpmath's series."""

    @_remembered
    def enclose(bits: int, *args: Interval) -> Interval:
        slack = between(1 - Fraction(1, 2**bits), 1 + Fraction(1, 2**bits), bits + 2)
        result: Interval = multiply(function(*args, bits + _GUARD_BITS), slack, bits)
        return result

    return enclose


OPERATIONS: dict[str, Callable[..., Interval]] = {
    "+": lambda bits, x, y: add(x, y, bits),
    "*": lambda bits, x, y: multiply(x, y, bits),
    "negative": lambda bits, x: libmp.mpi_neg(x, bits),
    "inverse": lambda bits, x: divide(ONE, x, bits),
    "sqrt": lambda bits, x: libmp.mpi_sqrt(_clamped(x), bits),
    "pi": _padded(lambda bits: (libmp.mpf_pi(bits),) * 2),
    "cos": _padded(lambda x, bits: _cos_sin(x, bits)[0]),
    "sin": _padded(lambda x, bits: _cos_sin(x, bits)[1]),
    "exp": _padded(libmp.mpi_exp),
    "log": _padded(lambda x, bits: libmp.mpi_log(_clamped(x), bits)),
    "atan": _padded(libmp.mpi_atan),
}
