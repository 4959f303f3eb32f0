"""SymPy expressions, equations and matrices as the text that a task file would hold."""

from collections.abc import Iterator

import sympy as sp
from sympy.printing.str import StrPrinter

from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.exact.spelling import spelling
from algsynth.kinds.system.equations import require_name

_KNOWN = (sp.Add, sp.Mul, sp.Pow, sp.sin, sp.cos, sp.tan, sp.exp, sp.log, sp.Symbol, sp.Rational)
_CONSTANTS = (sp.pi, sp.E, sp.GoldenRatio)
_TYPED_DIGITS = 12


def texts(given: sp.Basic) -> Iterator[str]:
    """A matrix, or an equation of two, gives an equation for each entry that says something new."""
    if isinstance(given, sp.Poly):
        given = given.as_expr()
    if isinstance(given, sp.Eq) and isinstance(given.lhs, sp.MatrixBase):
        given = given.lhs - given.rhs
    if isinstance(given, sp.MatrixBase):
        kept: list[sp.Expr] = []
        for entry in given:
            if entry != 0 and entry not in kept and not (entry.is_Add and -entry in kept):
                kept.append(entry)
        yield from (text for entry in kept or [sp.S.Zero] for text in texts(entry))
    elif given is sp.true:
        yield "0 = 0"
    elif given is sp.false:
        # Assumptions on the symbols, or matrices of two shapes, may have led SymPy to this.
        raise InputError("SymPy has already reduced it to False; give the difference of its sides")
    elif isinstance(given, sp.Eq):
        yield f"{_text(given.lhs)} = {_text(given.rhs)}"
    else:
        yield _text(given)


def has_rounded_floats(given: sp.Basic) -> bool:
    """Whether a float has more digits than anyone types, and so was computed."""
    floats = given.atoms(sp.Float) if hasattr(given, "atoms") else ()
    digits = (spelling(x).partition("e")[0].replace(".", "").strip("-0") for x in floats)
    return any(len(text) > _TYPED_DIGITS for text in digits)


def _text(expression: sp.Expr) -> str:
    for part in sp.preorder_traversal(expression):
        if not (isinstance(part, (*_KNOWN, sp.Float)) or part in _CONSTANTS):
            raise InputError(
                f"{quoted(part)} has no place in a polynomial equation with real terms"
            )
        if isinstance(part, sp.Symbol):
            require_name(str(part))
    return str(_Printer().doprint(expression)).replace("**", "^")


class _Printer(StrPrinter):  # type: ignore[misc]
    """SymPy calls these methods by the class of what it prints."""

    def _print_Float(self, value: sp.Float) -> str:  # noqa: N802
        return spelling(value)

    def _print_Exp1(self, _: sp.Expr) -> str:  # noqa: N802
        return "exp(1)"

    def _print_GoldenRatio(self, _: sp.Expr) -> str:  # noqa: N802
        return "((1 + sqrt(5))/2)"
