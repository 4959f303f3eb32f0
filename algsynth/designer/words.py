"""A summary as JSON. It holds the terminal's text and no markup, so the page sets it as text."""

from collections.abc import Iterable

from algsynth.aliases import Json
from algsynth.reports import document
from algsynth.reports.document import Block, Prose
from algsynth.reports.writers.terminal import plain

_STYLES: dict[type, str] = {document.Strong: "strong", document.Code: "code"}


def blocks(summary: Iterable[Block]) -> list[Json]:
    return list(filter(None, map(_block, summary)))


def _block(block: Block) -> Json | None:
    match block:
        case document.Heading():
            return {"heading": block.text}
        case document.Paragraph():
            return {"paragraph": _spans(block.prose)}
        case document.Items() if block.entries:
            return {"items": list(map(_spans, block.entries))}
        case document.Table():
            rows = [list(map(plain, row)) for row in (block.header, *block.rows)]
            return {"table": rows, "caption": plain(block.caption)}
    return None


def _spans(prose: Prose) -> list[tuple[str, str]]:
    return [(_STYLES.get(type(span), ""), plain(span)) for span in document.flattened(prose)]
