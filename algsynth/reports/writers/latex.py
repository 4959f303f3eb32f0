"""LaTeX that one run of pdflatex compiles, with no line wider than the page."""

import re
from collections.abc import Iterator, Sequence

from algsynth.reports.document import (
    Block,
    Check,
    Code,
    Document,
    Equation,
    Figure,
    Heading,
    Items,
    Paragraph,
    Prose,
    Span,
    Strong,
    Table,
    Text,
)
from algsynth.reports.writers import Attach, asset
from algsynth.reports.writers.breaking import aligned
from algsynth.reports.writers.formulas import latex, spans, width
from algsynth.reports.writers.tex_text import character_definitions, escaped
from algsynth.symbolic.steps import Reference

_TABLE_EMS, _COLUMN_GAP, _NARROWEST_WRAPPED = 50.0, 1.3, 9.0
_LETTER_EMS = 0.5
_LINES_ON_A_PAGE = 36


def write(document: Document, attach: Attach | None) -> str:
    """Without `attach` there is nowhere to keep a figure, and figures are left out."""
    body = ""
    for block in document.blocks:
        for part in _parts(block, document, attach):
            # A blank line before a display would leave a gap, and end the sentence.
            body += ("\n" if isinstance(block, Equation | Check) else "\n\n") + part
    title = rf"\begin{{center}}\LARGE {escaped(document.title)}\end{{center}}"
    preamble = asset("preamble.tex") + character_definitions(title + body)
    return f"{preamble}\n\\begin{{document}}\n\n{title}{body}\n\n\\end{{document}}\n"


def _parts(block: Block, document: Document, attach: Attach | None) -> Iterator[str]:
    match block:
        case Heading():
            yield rf"\{'sub' * min(block.level - 1, 2)}section{{{escaped(block.text)}}}"
        case Check():
            yield rf"\checked{{{_inline(block.prose, document)}}}"
        case Paragraph():
            yield _inline(block.prose, document)
        case Items() if block.entries:
            items = (rf"\item {_inline(entry, document)}" for entry in block.entries)
            yield _environment("itemize", *items)
        case Equation():
            label = rf"\label{{eq:{document.number(block)}}}"
            yield _environment("equation", label, rf"\fitmath{{{aligned(block.expression)}}}")
        case Table():
            yield from _table(block, document)
        case Figure() if attach is not None:
            from algsynth.reports.figures.canvas import render

            name = attach(render(block.drawing, "pdf"), "pdf")
            size = r"width=\linewidth,height=0.5\textheight,keepaspectratio"
            caption = rf"\captionof{{figure}}{{{_inline(block.caption, document)}}}"
            yield _environment("exhibit", rf"\includegraphics[{size}]{{{name}}}", caption)


def _environment(name: str, *lines: str) -> str:
    return "\n".join([rf"\begin{{{name}}}", *lines, rf"\end{{{name}}}"])


def _inline(prose: Prose, document: Document) -> str:
    return "".join(_span(span, document) for span in spans(prose))


def _span(span: Span, document: Document) -> str:
    match span:
        case str():
            return escaped(span)
        case Strong():
            return rf"\textbf{{{escaped(span.text)}}}"
        case Code():
            return rf"\texttt{{{escaped(span.text)}}}"
        case Reference():
            return rf"\eqn{{{document.cited(span)}}}"
    source = latex(span)
    if not re.search(r"\\(frac|begin|left\.|right\.)", source):
        # TeX cannot break a line between \left and \right.
        source = re.sub(r"\\(left|right)(?![a-z])", "", source).replace(", ", r", \allowbreak ")
    return f"${source}$"


def _table(table: Table, document: Document) -> Iterator[str]:
    """A long table comes in parts, each of which fits on a page."""
    sizes = [[_cell_width(cell) for cell in row] for row in (table.header, *table.rows)]
    natural = [max(column) for column in zip(*sizes, strict=True)]
    limits = _column_limits(table, natural)
    columns = "".join(
        "l" if limit >= size else f"L{{{limit:.1f}em}}"
        for limit, size in zip(limits, natural, strict=True)
    )
    parts: list[list[Sequence[Prose]]] = [[]]
    used = 0.0
    for row, row_sizes in zip(table.rows, sizes[1:], strict=True):
        height = max(
            size // (limit + 0.01) + 1 for size, limit in zip(row_sizes, limits, strict=True)
        )
        if parts[-1] and used + height > _LINES_ON_A_PAGE:
            parts.append([])
            used = 0
        parts[-1].append(row)
        used += height

    def line(row: Sequence[Prose]) -> str:
        return " & ".join(_inline(cell, document) for cell in row) + r" \\"

    for part in parts:
        caption = rf"\captionof{{table}}{{{_inline(table.caption, document)}}}"
        yield _environment(
            "exhibit",
            *([caption] if table.caption and part is parts[0] else []),
            rf"\fit{{\linewidth}}{{\begin{{tabular}}{{{columns}}}",
            *(r"\toprule", line(table.header), r"\midrule", *map(line, part), r"\bottomrule"),
            r"\end{tabular}}",
        )


def _column_limits(table: Table, natural: list[float]) -> list[float]:
    """The widest columns are wrapped until the table fits, but never within a formula."""
    least = [
        max([_NARROWEST_WRAPPED, *(width(latex(s)) for s in spans(column) if _is_formula(s))])
        for column in zip(table.header, *table.rows, strict=True)
    ]
    cap = _TABLE_EMS
    while True:
        limits = [min(size, max(cap, floor)) for size, floor in zip(natural, least, strict=True)]
        if sum(limits) + _COLUMN_GAP * len(limits) <= _TABLE_EMS or cap < _NARROWEST_WRAPPED:
            return limits
        cap -= 1


def _is_formula(span: Span) -> bool:
    return not isinstance(span, str | Code | Strong | Reference)


def _cell_width(cell: Prose) -> float:
    def size(span: Span) -> float:
        if _is_formula(span):
            return width(latex(span))
        text = span.text if isinstance(span, Text) else span
        return _LETTER_EMS * len(text if isinstance(text, str) else "(00)")

    return sum(map(size, spans(cell)))
