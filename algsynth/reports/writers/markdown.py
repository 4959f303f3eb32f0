"""Markdown. Its mathematics passes unchanged through a CommonMark parser, as git hosts need."""

import re
from base64 import b64encode
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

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
)
from algsynth.reports.writers import Attach
from algsynth.reports.writers.breaking import aligned
from algsynth.reports.writers.formulas import latex, spans
from algsynth.symbolic.steps import Reference
from algsynth.words import printable

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Drawing
# Markdown would take a backslash before punctuation as an escape, so each has a named twin.
_TWINS = {
    "\\\\": r"\cr ",
    r"\,": r"\thinspace ",
    r"\;": r"\ ",
    r"\!": "",
    r"\{": r"\lbrace ",
    r"\}": r"\rbrace ",
    r"\|": r"\Vert ",
    "|": r"\vert ",
    "<": r"\lt ",
    ">": r"\gt ",
    "*": r"\ast ",
    "}_": "} _ ",
    ")_": ") _ ",
}
_HAS_TWIN = re.compile("|".join(map(re.escape, _TWINS)))
# GitHub shows an error in place of a formula with a macro that could define a name or hide text.
_STAND_INS = {
    r"\\operatorname\*?\s*\{((?:[^{}]|\{[^{}]*\})*)\}": r"\\mathop{\\mathrm{\1}}",
    r"\\[hv]?phantom\s*\{(?:[^{}]|\{[^{}]*\})*\}": "{}",
    r"\\mbox\b": r"\\text",
}
_MARKUP = re.compile(r"[`*_\[\]<>&|~#]")
_LIST_MARKER = re.compile(r"^(\d*)([-+](?= |$)|(?<=\d)[.)](?= |$)|-(?=--))")


def write(document: Document, attach: Attach | None) -> str:
    def link(drawing: "Drawing") -> str:
        from algsynth.reports.figures.canvas import render

        svg = render(drawing, "svg")
        if attach is None:
            return f"data:image/svg+xml;base64,{b64encode(svg).decode()}"
        return attach(svg, "svg")

    parts = [part for block in document.blocks for part in paragraphs(block, document, link)]
    return "\n\n".join([title(document), *parts]) + "\n"


def title(document: Document) -> str:
    return f"# {_escaped(document.title)}"


def paragraphs(block: Block, document: Document, link: Callable[["Drawing"], str]) -> Iterator[str]:
    """`link` gives the address of a figure's drawing."""

    def inline(prose: Prose) -> str:
        return "".join(_span(span, document) for span in spans(prose))

    match block:
        case Heading():
            yield f"{'#' * (block.level + 1)} {_escaped(block.text)}"
        case Check():
            yield f"> **Checked:** {inline(block.prose)}"
        case Paragraph():
            yield _LIST_MARKER.sub(r"\1\\\2", inline(block.prose).strip())
        case Items() if block.entries:
            yield "\n".join(f"- {inline(entry)}" for entry in block.entries)
        case Equation():
            formula = _formula(aligned(block.expression))
            yield f"$$\n{formula} \\qquad ({document.number(block)})\n$$"
        case Table():
            if block.caption:
                yield f"**Table {document.number(block)}.** {inline(block.caption)}"
            # Within a table even a code span must have its bars escaped.
            rows = [
                [re.sub(r"(?<!\\)\|", r"\\|", inline(cell)) for cell in row]
                for row in (block.header, *block.rows)
            ]
            rows.insert(1, ["---"] * len(block.header))
            yield "\n".join(f"| {' | '.join(row)} |" for row in rows)
        case Figure():
            name = f"Figure {document.number(block)}"
            yield f"![{name}]({link(block.drawing)})"
            yield f"**{name}.** {inline(block.caption)}"


def _span(span: Span, document: Document) -> str:
    match span:
        case str():
            return _escaped(span)
        case Strong():
            return f"**{_escaped(span.text)}**"
        case Code():
            text = printable(span.text)
            ticks = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
            return f"{ticks} {text} {ticks}" if "`" in text else f"`{text}`"
        case Reference():
            return f"({document.cited(span)})"
    return f"${_formula(latex(span))}$"


def _escaped(text: str) -> str:
    escaped = _MARKUP.sub(lambda match: "\\" + match[0], printable(text).replace("\\", "\0"))
    # Hosts look for mathematics after they have parsed the Markdown, but not across elements.
    return escaped.replace("$", r"<span>\$</span>").replace("\0", "<span>&#92;</span>")


def _formula(source: str) -> str:
    for refused, allowed in _STAND_INS.items():
        source = re.sub(refused, allowed, source)
    twinned = _HAS_TWIN.sub(lambda match: _TWINS[match[0]], source)
    lines = (re.sub(" +", " ", line).strip() for line in twinned.splitlines())
    # A sign and a space at the start of a line would begin a list.
    return "\n".join(re.sub("^([-+]) ", r"\1", line) for line in lines)
