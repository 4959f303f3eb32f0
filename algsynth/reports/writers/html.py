"""One HTML file that needs no network: MathML, inline SVG and a little script."""

import re
from collections.abc import Iterator, Sequence
from html import escape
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
    Slider,
    Span,
    Strong,
    Table,
)
from algsynth.reports.writers import Attach, asset
from algsynth.reports.writers.breaking import LINE, lines
from algsynth.reports.writers.formulas import latex, mathml, spans, width
from algsynth.symbolic.steps import Reference
from algsynth.words import printable

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Drawing

    from algsynth.reports.document import Formula
_PAGE = """\
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>
{style}</style>
</head>
<body>
{body}
</body>
</html>
"""
_SMALLEST_TYPE = 0.7


def write(document: Document, attach: Attach | None) -> str:
    body = fragment(document)
    if any(isinstance(block, Slider) for block in document.blocks):
        body += f"\n<script>\n{asset('scene.js')}\n{asset('slider.js')}</script>"
    return _PAGE.format(title=_text(document.title), style=asset("page.css"), body=body)


def fragment(document: Document, top: int = 1) -> str:
    """The document as one element, for a page or a notebook. Its title is of level `top`."""
    parts = [part for block in document.blocks for part in _parts(block, document, top)]
    # The last two classes keep a notebook from reading a user's dollar signs as mathematics.
    return "\n".join(
        [
            '<article class="algsynth tex2jax_ignore mathjax_ignore">',
            f"<style>\n{asset('document.css')}</style>",
            f"<h{top}>{_text(document.title)}</h{top}>",
            *parts,
            "</article>",
        ]
    )


def _parts(block: Block, document: Document, top: int) -> Iterator[str]:
    def inline(prose: Prose) -> str:
        return "".join(_span(span, document) for span in spans(prose))

    def row(tag: str, cells: Sequence[Prose]) -> str:
        return f"<tr>{''.join(f'<{tag}>{inline(cell)}</{tag}>' for cell in cells)}</tr>"

    match block:
        case Heading():
            yield f"<h{top + block.level}>{_text(block.text)}</h{top + block.level}>"
        case Check():
            yield f'<p class="check"><em>Checked:</em> {inline(block.prose)}</p>'
        case Paragraph():
            yield f"<p>{inline(block.prose)}</p>"
        case Items() if block.entries:
            yield f"<ul>{''.join(f'<li>{inline(entry)}</li>' for entry in block.entries)}</ul>"
        case Equation():
            yield _equation(block.expression, document.number(block))
        case Table():
            if block.caption:
                name = f"Table {document.number(block)}."
                yield f'<p class="caption"><b>{name}</b> {inline(block.caption)}</p>'
            yield f'<div class="wide"><table><thead>{row("th", block.header)}</thead><tbody>'
            yield from (row("td", cells) for cells in block.rows)
            yield "</tbody></table></div>"
        case Figure():
            caption = f"<b>Figure {document.number(block)}.</b> {inline(block.caption)}"
            yield f"<figure>{_svg(block.drawing)}<figcaption>{caption}</figcaption></figure>"
        case Slider():
            from algsynth.reports.writers.slider import sliders

            yield sliders(block.scenes)


def _text(text: str) -> str:
    return escape(printable(text), quote=False)


def _span(span: Span, document: Document) -> str:
    match span:
        case str():
            return _text(span)
        case Strong():
            return f"<strong>{_text(span.text)}</strong>"
        case Code():
            return f"<code>{_text(span.text)}</code>"
        case Reference():
            number = document.cited(span)
            return f'<a href="#eq-{number}">({number})</a>'
    return mathml(latex(span))


def _equation(expression: "Formula", number: int) -> str:
    broken = lines(expression)
    widest = max(width(left) + width(right) for left, right in broken)
    size = max(_SMALLEST_TYPE, min(1, 1.1 * LINE / widest))
    cells = "".join(
        f"<span>{mathml(part, display=True) if part else ''}</span>"
        for line in broken
        for part in line
    )
    return (
        f'<div class="equation" id="eq-{number}"><div class="wide">'
        f'<div class="lines" style="font-size:{size:.2f}em">{cells}</div></div>({number})</div>'
    )


def _svg(drawing: "Drawing") -> str:
    from algsynth.reports.figures.canvas import render

    svg = render(drawing, "svg").decode()
    svg = re.sub("<metadata>.*?</metadata>", "", svg[svg.index("<svg") :], count=1, flags=re.DOTALL)
    # Matplotlib's style rule is for every element, which would here be the whole page.
    return svg.replace(">*{", ">.algsynth figure svg *{", 1)
