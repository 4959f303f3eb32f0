"""SymPy expressions as LaTeX and MathML, and their widths on the page."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import lru_cache
from html import unescape
from xml.etree.ElementTree import Element, tostring

import sympy as sp
from latex2mathml.converter import convert_to_element
from mpmath.libmp import prec_to_dps, to_str
from sympy.printing.latex import LatexPrinter

from algsynth.exact.rounding import DIGITS
from algsynth.reports import numbers
from algsynth.reports.document import Code, Message, Number, Point, Prose, Span, Text, flattened
from algsynth.symbolic.steps import Reference

_CODE = re.compile(r"(`[^`]+`|\b[a-z]+(?:_[a-z]+)+\b|--[a-z-]+)")
_RELATIONS = {"==": "=", "!=": r"\neq", "<=": r"\leq", ">=": r"\geq", "<": "<", ">": ">"}
_SPACED = "+=<>\N{MINUS SIGN}\N{MULTIPLICATION SIGN}\N{ALMOST EQUAL TO}\N{NOT EQUAL TO}"
_NARROW = ".,;()[]|"
_SCRIPT = 0.75


def spans(prose: Prose) -> Iterator[Span]:
    """Prose for a page: a run of `str`, `Code`, `Strong`, `Reference` and SymPy expressions."""
    for span in flattened(prose):
        match span:
            case Message():
                parts = enumerate(_CODE.split(span.text))
                yield from (Code(part.strip("`")) if index % 2 else part for index, part in parts)
            case str() | Text() | Reference():
                yield span
            case int():
                yield str(span)
            case Number():
                yield numbers.number(span.value, span.digits or DIGITS)
            case Point():
                point = numbers.point(span.values, span.digits or DIGITS)
                yield point if span.brackets == "()" else sp.Array(point)
            case _:
                yield numbers.number(span)


class _Printer(LatexPrinter):  # type: ignore[misc]
    """SymPy calls these methods by the class of what it prints."""

    def _as_ordered_terms(self, expression: sp.Expr, order: str | None = None) -> list[sp.Expr]:
        return ordered_terms(expression)

    def _print_Float(self, value: sp.Expr) -> str:  # noqa: N802
        digits = prec_to_dps(value._prec)
        return _decimal(Decimal(to_str(value._mpf_, digits, strip_zeros=False))) if value else "0.0"

    def _print_Rational(self, value: sp.Expr) -> str:  # noqa: N802
        if not _reads_as_decimal(value):
            return str(super()._print_Rational(value))
        places = max(sp.multiplicity(prime, value.q) for prime in (2, 5))
        return _decimal(Decimal(f"{value.p * 10**places // value.q}e-{places}"))

    def _print_Mul(self, product: sp.Expr) -> str:  # noqa: N802
        factor, rest = product.as_coeff_Mul()
        if factor.is_Float or (factor.is_Rational and _reads_as_decimal(factor)):
            return rf"{self._print(factor)} \, {self.parenthesize(rest, 50, strict=True)}"
        return str(super()._print_Mul(product))

    def _print_Symbol(self, symbol: sp.Expr, style: str = "plain") -> str:  # noqa: N802
        return r"\ldots" if symbol.name == "..." else str(super()._print_Symbol(symbol, style))

    def _print_Relational(self, relation: sp.Rel) -> str:  # noqa: N802
        return f"{self._print(relation.lhs)} {sign_of(relation)} {self._print(relation.rhs)}"

    def _print_Tuple(self, entries: Iterable[sp.Expr]) -> str:  # noqa: N802
        return rf"\left({', '.join(map(self._print, entries))}\right)"

    def _print_NDimArray(self, entries: Iterable[sp.Expr]) -> str:  # noqa: N802
        return rf"\left[{', '.join(map(self._print, entries))}\right]"

    def _print_MatrixBase(self, matrix: sp.MatrixBase) -> str:  # noqa: N802
        return rf"\left[{array(matrix)}\right]"


def ordered_terms(expression: sp.Expr) -> list[sp.Expr]:
    """In SymPy's order, except that a difference starts with its positive term.

    A complex number starts with its real part all the same.
    """
    terms: list[sp.Expr] = expression.as_ordered_terms()
    is_backwards = [term.could_extract_minus_sign() for term in terms[:3]] == [True, False]
    is_complex = is_backwards and terms[1].as_coeff_Mul()[1] == sp.I
    return terms[::-1] if is_backwards and not is_complex else terms


def _reads_as_decimal(value: sp.Expr) -> bool:
    """2.757 rather than 2757/1000; but small halves and quarters stay fractions."""
    terminates = value.q > 1 and pow(10, value.q.bit_length(), value.q) == 0
    return bool(terminates and (value.q > 4 or abs(value.p) > value.q))


def _decimal(value: Decimal) -> str:
    last_place = int(value.as_tuple().exponent)
    if value.adjusted() >= -4 and last_place <= 0:
        return f"{value:f}"
    mantissa, exponent = f"{value:e}".split("e")
    return rf"{mantissa} \times 10^{{{int(exponent)}}}"


def latex(expression: sp.Basic) -> str:
    """Subscripts that are words are set upright."""
    return re.sub(r"_\{([a-z]{4,})\}", r"_{\\mathrm{\1}}", _Printer().doprint(expression))


def sign_of(relation: sp.Rel) -> str:
    # In a chain, each sign is judged by the two members beside it.
    right = relation.rhs.lhs if isinstance(relation.rhs, sp.Rel) else relation.rhs
    is_rounded = relation.rel_op == "==" and (relation.lhs.has(sp.Float) or right.has(sp.Float))
    return r"\approx" if is_rounded else _RELATIONS[relation.rel_op]


def array(matrix: sp.MatrixBase) -> str:
    align = "r" if all(entry.is_number for entry in matrix) else "c"
    rows = r" \\ ".join(" & ".join(map(latex, row)) for row in matrix.tolist())
    return rf"\begin{{array}}{{{align * matrix.cols}}} {rows} \end{{array}}"


def mathml(source: str, *, display: bool = False) -> str:
    """A `math` element. Its LaTeX is kept in `alttext`, for screen readers and for copying."""
    root = _parsed(source)
    for row in root.iter("mrow"):
        if [part.text or part.tag for part in row] == ["[", "mtable", "]"]:
            # The style sheet draws these, since brackets stretch only with a math font.
            row[:] = [row[1]]
            row.set("class", "bracketed")
    root.attrib = {"alttext": source} | ({"displaystyle": "true"} if display else {})
    return tostring(root, encoding="unicode")


def _parsed(source: str) -> Element:
    root: Element = convert_to_element(source)
    for parent in root.iter():
        previous = None
        for child in parent:
            child.text = child.text and unescape(child.text)
            follows_operator = previous is not None and previous.tag == "mo"
            if child.text == "\N{MINUS SIGN}" and previous is not None and _opens(previous):
                child.set("form", "prefix")
            if child.tag == "mo" and child.text in ("(", ")") and "stretchy" not in child.attrib:
                child.set("stretchy", "false")
            is_function = child.tag == "mi" and len(child.text or "") > 1
            if is_function and previous is not None and not follows_operator:
                child.set("style", "margin-left:0.17em")
            previous = child
        if parent.tag == "mrow" and not any(e.tag in ("mfrac", "mtable") for e in parent.iter()):
            # Browsers stretch brackets round a mere subscript, which TeX does not.
            for fence in parent.iterfind("mo[@fence]"):
                fence.set("stretchy", "false")
    return root


def _opens(operator: Element) -> bool:
    closes = operator.text in (")", "]") or operator.get("form") == "postfix"
    return operator.tag == "mo" and not closes


@lru_cache(maxsize=4096)
def width(source: str) -> float:
    """About how many ems this LaTeX takes in Computer Modern."""
    return _width(_parsed(source)) if source.strip() else 0.0


def _width(element: Element) -> float:
    if element.tag == "mtable":
        rows = [[_width(cell) for cell in row] for row in element]
        return sum(max(column) + 1 for column in zip(*rows, strict=False))
    parts = [_width(child) for child in element]
    if element.tag == "mfrac":
        return max(parts) + 0.25
    if element.tag in ("msub", "msup", "msubsup"):
        return parts[0] + _SCRIPT * max(parts[1:]) + 0.05
    if element.tag in ("mspace", "msqrt"):
        return sum(parts) + (0.9 if parts else 0.2)
    text = element.text or ""
    if text and text in _SPACED:
        return 0.8 if element.get("form") == "prefix" else 1.25
    capitals = len(re.findall("[A-Z]", text))
    return sum(parts) + sum(0.35 if c in _NARROW else 0.51 for c in text) + 0.2 * capitals
