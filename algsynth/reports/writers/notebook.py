"""A Jupyter notebook: the Markdown of the document, and the cells that reproduce it."""

import json
from base64 import b64encode
from typing import TYPE_CHECKING

from algsynth.aliases import Json
from algsynth.reports.document import Cell, Document, Heading
from algsynth.reports.writers import Attach, markdown

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Drawing
_METADATA = {
    "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"},
    "language_info": {"name": "python"},
}


def write(document: Document, attach: Attach | None) -> str:
    cells: list[Json] = []

    def start(cell_type: str, source: str, **more: object) -> None:
        identity = {"cell_type": cell_type, "id": f"cell-{len(cells) + 1}", "metadata": {}}
        cells.append(identity | {"source": source} | more)

    def link(drawing: "Drawing") -> str:
        from algsynth.reports.figures.canvas import render

        attachments = cells[-1].setdefault("attachments", {})
        name = f"figure-{len(attachments) + 1}.png"
        attachments[name] = {"image/png": b64encode(render(drawing, "png")).decode()}
        return f"attachment:{name}"

    start("markdown", markdown.title(document))
    for block in document.blocks:
        if isinstance(block, Cell):
            start("code", block.source, execution_count=None, outputs=[])
            continue
        if isinstance(block, Heading) or cells[-1]["cell_type"] == "code":
            start("markdown", "")
        parts = [cells[-1]["source"], *markdown.paragraphs(block, document, link)]
        cells[-1]["source"] = "\n\n".join(filter(None, parts))
    listed = [c | {"source": c["source"].splitlines(keepends=True)} for c in cells if c["source"]]
    notebook = {"cells": listed, "metadata": _METADATA, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"
