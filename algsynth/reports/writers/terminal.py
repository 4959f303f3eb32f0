"""Plain ASCII tables and numbers. Importing Rich would take longer than a solve may."""

import textwrap
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

WIDTH = 100


def table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> list[str]:
    cells = [[str(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]


def paragraph(text: str, indent: str = "") -> list[str]:
    return textwrap.wrap(
        text, WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )


def number(value: Any, digits: int = 6) -> str:
    """A float, or the text or mpmath number that stands for one out of a float's range."""
    if isinstance(value, float | int):
        return f"{value + 0.0:.{digits}g}"
    import mpmath

    if isinstance(value, str):
        # Python refuses to read an integer of over 4,300 digits.
        value = f"{Decimal(value):.{digits + 20}e}"
    return str(mpmath.nstr(mpmath.mpf(value), digits))


def point(values: Sequence[Any], digits: int = 6) -> str:
    return f"({', '.join(number(value, digits) for value in values)})"


def printable(line: str) -> str:
    """Users' text must not be able to steer the terminal."""
    return line if line.isprintable() else "".join(c if c.isprintable() else " " for c in line)
