"""The text that a Python, NumPy, SymPy or mpmath number stands for."""

import re
import sys
from decimal import Decimal
from numbers import Rational, Real

from flint import fmpq, fmpz

from algsynth.aliases import Scalar
from algsynth.errors import InputError
from algsynth.exact.limits import MAX_BITS, MAX_DIGITS, MAX_LENGTH, quoted

_FLOAT_BITS = 53
_FORTRAN = re.compile(r"^([-+]?[0-9.]++)[dD]([-+][0-9]+)$")
_TYPESET = str.maketrans(
    dict.fromkeys("\u2212\u2013\u2010\u2011\u2012", "-")
    | dict.fromkeys("\xd7\xb7\u22c5", "*")
    | {chr(0xFEE0 + code): chr(code) for code in range(33, 127)}  # full-width forms
    | {"\u03c0": "pi", "\u2044": "/", "\ufeff": "", "\u200b": ""}
)


def in_ascii(text: str) -> str:
    """Typeset signs as the keyboard has them."""
    if text.isascii():
        return text
    # 3π/4 is a product; 1/2π could be two things, and is left for the parser to refuse.
    text = re.sub(r"(?<![/^0-9.])([0-9.]++)\u03c0", r"\1*pi", text)
    return (
        re.sub(r"\u221a([0-9.]+)", r"sqrt(\1)", text).replace("\u221a", "sqrt").translate(_TYPESET)
    )


def spelling(value: object) -> str:
    """A binary float of any width is the shortest decimal that rounds to it."""
    if isinstance(value, str):
        if len(value) > MAX_LENGTH:
            raise InputError(f"a number is longer than the limit of {MAX_LENGTH:,} characters")
        return _FORTRAN.sub(r"\1e\2", in_ascii(value).strip())
    if isinstance(value, float):
        return float.__repr__(value)
    if isinstance(value, Decimal):
        return spelling(str(value))
    if isinstance(value, bool) or type(value).__name__ == "bool":
        raise InputError(f"expected a number, not {str(value).lower()}")
    if isinstance(value, Rational | fmpq | fmpz) and type(value).__name__ != "timedelta64":
        exact = fmpq(int(value.numerator), int(value.denominator))
        if exact.height_bits() > MAX_BITS:
            raise InputError(f"a number has more than {MAX_DIGITS} digits")
        return str(exact)
    return _foreign(value)


def _foreign(value: Scalar) -> str:
    """A number of a library that may not be loaded, and so is known by name."""
    library = type(value).__module__.partition(".")[0]
    if library == "sympy" and getattr(value, "is_number", False):
        return _symbolic(value)
    if library == "mpmath" and hasattr(value, "_mpf_"):
        if getattr(value, "name", None) == "pi":
            return "pi"
        return _shortest(value._mpf_, max(_FLOAT_BITS, value._mpf_[3]))
    if type(value).__name__ == "ndarray" and value.ndim == 0:
        return spelling(value[()])
    if isinstance(value, Real):
        return str(value)
    raise InputError(f"expected a number, not {quoted(value)}")


def _symbolic(value: Scalar) -> str:
    # Loaded already, since the value is one of its numbers; solving never imports it.
    sympy = sys.modules["sympy"]
    if value.is_Float:
        return _shortest(value._mpf_, value._prec)
    if value.has(sympy.nan, sympy.oo, -sympy.oo, sympy.zoo):
        return "nan"
    if value.has(sympy.I):
        raise InputError(f"expected a real number, not {quoted(value)}")
    # Symbols stand in for the parts that SymPy would print rounded, or by another name.
    parts = {part: f"({_symbolic(part)})" for part in value.atoms(sympy.Float)}
    parts |= {sympy.E: "exp(1)", sympy.GoldenRatio: "((1 + sqrt(5))/2)"}
    try:
        return spelling(str(value.xreplace({k: sympy.Symbol(v) for k, v in parts.items()})))
    except ValueError:
        raise InputError("a SymPy number is too long") from None


def _shortest(parts: tuple[int, int, int, int], bits: int) -> str:
    from mpmath import libmp

    _, mantissa, exponent, size = parts
    if not mantissa:
        return "0" if parts == libmp.fzero else "nan"
    if abs(exponent + size) > MAX_BITS or size > MAX_BITS:
        raise InputError(f"a number has more than {MAX_DIGITS} digits")
    low, high = 1, libmp.repr_dps(bits) + 1
    while low < high:
        digits = (low + high) // 2
        if libmp.from_str(libmp.to_str(parts, digits), bits, libmp.round_nearest) == parts:
            high = digits
        else:
            low = digits + 1
    return str(libmp.to_str(parts, high))
