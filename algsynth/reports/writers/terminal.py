"""A summary as plain ASCII. Importing Rich would take longer than a solve may."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from algsynth.reports import document
from algsynth.reports.document import Block, Prose, Span
from algsynth.words import printable

WIDTH = 100
_UNBROKEN = "\0"
"""Stands for a space at which no line may break. Users' text has none, once it is printable."""


def lines(blocks: Iterable[Block]) -> list[str]:
    found: list[str] = []
    for block in blocks:
        if not isinstance(block, document.Heading | document.Gap):
            found += _lines(block)
        elif found and found[-1]:
            found.append("")
    return [line.replace(_UNBROKEN, " ") for line in (found if all(found[-1:]) else found[:-1])]


def _lines(block: Block) -> Iterator[str]:
    match block:
        case document.Line():
            yield _text(block.prose)
        case document.Paragraph():
            yield from paragraph(_text(block.prose), "  " * isinstance(block, document.Remark))
        case document.Items():
            for entry in block.entries:
                text = f"  {_text(entry)}"
                yield from paragraph(text, "    ") if block.wrapped else [text]
        case document.Table():
            header, *rows = (list(map(_text, row)) for row in (block.header, *block.rows))
            yield from table(header, rows)


def plain(prose: Prose) -> str:
    """The terminal's words and digits, on one line."""
    return _text(prose).replace(_UNBROKEN, " ")


def _text(prose: Prose) -> str:
    return "".join(map(_span, document.flattened(prose)))


def _span(span: Span) -> str:
    if not isinstance(span, document.Number | document.Point):
        text = span.text if isinstance(span, document.Text) else str(span)
        kept_together = map(printable, text.split("\N{NO-BREAK SPACE}"))
        return "-" if text == document.NONE else _UNBROKEN.join(kept_together)
    # `check` prints tables too, and must not load FLINT.
    from algsynth.exact.rounding import DIGITS, printed, printed_point

    if isinstance(span, document.Number):
        return printed(span.value, span.digits or DIGITS)
    return printed_point(span.values, span.digits or DIGITS, span.brackets).replace(" ", _UNBROKEN)


def table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> list[str]:
    cells = [[str(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]


def paragraph(text: str, indent: str = "") -> list[str]:
    return textwrap.wrap(
        text, WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
