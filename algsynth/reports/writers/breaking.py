"""Breaks a displayed equation into lines that fit the page."""

import sympy as sp

from algsynth.reports.writers.formulas import array, latex, ordered_terms, sign_of, width

LINE = 38.0
"""The width of a line in ems, which leaves room for the equation's number."""
_INDENT = 2.0
_SHRUNK_LINE = 1.4 * LINE
"""A matrix up to this wide reads better in smaller type than in two parts."""


def lines(expression: sp.Basic) -> list[tuple[str, str]]:
    """The LaTeX of each line, as the parts before and after the point at which lines align."""
    whole = latex(expression)
    if width(whole) <= LINE:
        return [("", whole)]
    head = ""
    if not isinstance(expression, sp.Rel):
        pieces = _pieces(expression, LINE - _INDENT)
    else:
        left, sign = latex(expression.lhs), sign_of(expression)
        head = left if width(left) < LINE / 4 else ""
        room = LINE - _INDENT - width(head)
        first, *others = _pieces(expression.rhs, room)
        pieces = [*([] if head else _pieces(expression.lhs, room)), f"{sign} {first}", *others]
        if not head and not others and width(first) < _INDENT:
            pieces[-2:] = [" ".join(pieces[-2:])]
    first, *others = _filled(pieces, LINE - _INDENT - width(head))
    # The empty group gives a sign that starts a line the spacing of one between two terms.
    return [
        (head, f"{{}} {first}" if head else first),
        *(("", rf"\quad {{}} {line}") for line in others),
    ]


def aligned(expression: sp.Basic) -> str:
    """The lines as one piece of LaTeX."""
    broken = lines(expression)
    if len(broken) == 1:
        return " ".join(broken[0]).strip()
    body = " \\\\\n".join(f"{left} & {right}".strip() for left, right in broken)
    return f"\\begin{{aligned}}\n{body}\n\\end{{aligned}}"


def _filled(pieces: list[str], room: float) -> list[str]:
    filled, used = [pieces[0]], _piece_width(pieces[0])
    for piece in pieces[1:]:
        size = _piece_width(piece)
        if used + size > room:
            filled.append(piece)
            used = size
        else:
            filled[-1] += f" {piece}"
            used += size
    return filled


def _piece_width(piece: str) -> float:
    return width(f"{{}} {piece}")


def _pieces(expression: sp.Basic, room: float) -> list[str]:
    """LaTeX that may be broken between any two pieces. What fits in `room` stays whole."""
    whole = latex(expression)
    if width(whole) <= room:
        return [whole]
    if isinstance(expression, sp.MatrixBase):
        return [whole] if width(whole) <= _SHRUNK_LINE else _column_blocks(expression)
    if isinstance(expression, sp.MatrixExpr):
        return [whole]
    if isinstance(expression, sp.Tuple):
        return _bracketed([f"{piece}," for piece in map(latex, expression)], trim=",")
    if expression.is_Add:
        return _sum(expression, room)
    if expression.is_Mul or expression.is_Pow:
        return _product(expression, room)
    return [whole]


def _sum(expression: sp.Basic, room: float) -> list[str]:
    pieces: list[str] = []
    for term in ordered_terms(expression):
        negative = term.could_extract_minus_sign()
        size = -term if negative else term
        first, *others = _factor(size, room) if size.is_Add else _pieces(size, room)
        pieces += [f"{'- ' if negative else '+ ' if pieces else ''}{first}", *others]
    return pieces


def _product(expression: sp.Basic, room: float) -> list[str]:
    top, bottom = sp.fraction(expression)
    if bottom != 1:
        first, *others = _bracketed(_pieces(bottom, room))
        return [*_bracketed(_pieces(top, room)), f"/ {first}", *others]
    pieces: list[str] = []
    for factor in expression.as_ordered_factors():
        first, *others = ["-"] if factor == -1 else _factor(factor, room)
        if pieces and width(pieces[-1]) < _INDENT * 3:
            first = f"{pieces.pop()} {first}"
        elif pieces:
            first = rf"\cdot {first}"
        pieces += [first, *others]
    return pieces


def _factor(factor: sp.Basic, room: float) -> list[str]:
    base, exponent = factor.as_base_exp()
    if not base.is_Add:
        return [latex(factor)]
    *others, last = _bracketed(_pieces(base, room - _INDENT * 3))
    return [*others, last if exponent == 1 else f"{last}^{{{latex(exponent)}}}"]


def _bracketed(pieces: list[str], trim: str = "") -> list[str]:
    opened = [f"({pieces[0]}", *pieces[1:]]
    return [*opened[:-1], f"{opened[-1].removesuffix(trim)})"]


def _column_blocks(matrix: sp.MatrixBase) -> list[str]:
    """A wide matrix in parts, with the opening bracket on the first and the closing on the last."""
    starts = [0]
    for column in range(1, matrix.cols):
        if width(array(matrix[:, starts[-1] : column + 1])) > LINE - 3 * _INDENT:
            starts.append(column)
    blocks = []
    for start, stop in zip(starts, [*starts[1:], matrix.cols], strict=True):
        left = r"\cdots \left." if start else r"\left["
        right = r"\right]" if stop == matrix.cols else r"\right. \cdots"
        blocks.append(f"{left} {array(matrix[:, start:stop])} {right}")
    return blocks
