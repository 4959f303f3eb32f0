"""The little Markdown that the pages need."""

import re
from collections.abc import Iterable, Sequence


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(cells: Sequence[str]) -> str:
        return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"

    return "\n".join([line(headings), "|" + "---|" * len(headings), *map(line, rows)])


def codes(names: Iterable[object]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def link(heading: str, text: str | None = None) -> str:
    """To a heading on the same page."""
    anchor = re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
    return f"[{text or heading}](#{anchor})"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
