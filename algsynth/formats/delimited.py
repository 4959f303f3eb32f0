"""Cuts text into cells: at commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Mapping
from itertools import pairwise

from algsynth.errors import InputError
from algsynth.formats.cells import (
    ERROR_VALUE,
    MAX_COLUMNS,
    Grid,
    Row,
    check_size,
    is_comment,
    is_numeric,
)
from algsynth.formats.units import RATE, UNIT

DELIMITERS = ("\t", ";", "|", " ", ",")
MAX_LINE = 20_000

_SAMPLE = 30
_POSE = r"(?:pose|position|pos|point|pair)"
# A word, with the unit or the bracket that follows it; "Pose 1" and quoted text are one word.
_WORD = re.compile(
    rf'"[^"]*"|(?:{_POSE} (?:#?[0-9]+|#|no\.?)(?!\S)|\S+)'
    rf"(?: ?(?<= )(?:[(\[][^\s0-9()\[\]][^()\[\]]*[)\]]|{UNIT}{RATE}?)(?!\S))?",
    re.IGNORECASE,
)
# A line up to the # that starts a comment; that of "Pose #" does not.
_BEFORE_COMMENT = re.compile(rf'(?:"[^"]*+"|{_POSE} ?#|[^#]|(?<!\s)#|(?={ERROR_VALUE})#)*+', re.I)
_CELL = r'(?:"(?:[^"]|""){0,200}+"(?=[,;\t]|$)|[^",;\t\n]*+)'
_WRAPPED = re.compile(
    rf'^(?=[^#"\n]*+"){_CELL}(?:[,;\t]{_CELL}){{0,{MAX_COLUMNS}}}+$', re.MULTILINE
)
_RULE = re.compile(r"[-=_+|:,;\s]*+")
_INVISIBLE = str.maketrans("\u201c\u201d", '""', "\ufeff\u200b\u200e\u200f")


def split_text(text: str) -> Grid:
    check_size(lines=text.count("\n"), cells=max(map(text.count, "\t;|,")))
    lines, comments = [], []
    text = _unwrapped(text if text.isascii() else text.translate(_INVISIBLE))
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > MAX_LINE:
            raise InputError(f"line {number} is longer than {MAX_LINE:,} characters")
        if is_comment(line.lstrip().lstrip('"')):
            comments.append((number, line.strip()))
        elif not _RULE.fullmatch(line) and not line.startswith(("sep=", '"sep=')):
            end = (
                found.end() if "#" in line and (found := _BEFORE_COMMENT.match(line)) else len(line)
            )
            lines.append((number, line[:end]))
            if line[end:]:
                comments.append((number, line[end:]))
    check_size(rows=len(lines))
    sample = [line for _, line in lines[:_SAMPLE] + lines[_SAMPLE:][-_SAMPLE:]]
    delimiter = max(DELIMITERS, key=lambda d: sum(_holds_numbers(line, d) for line in sample))
    if len(lines) == 1 and not _holds_numbers(sample[0], delimiter):  # a header alone
        delimiter = next((d for d in "\t;|," if d in sample[0]), " ")
    if delimiter == " ":
        check_size(cells=sum(len(line.split()) for _, line in lines))
    rows = [Row(number, split_line(line, delimiter)) for number, line in lines]
    check_size(columns=max((len(row.cells) for row in rows), default=0))
    spaced = dict(lines) if delimiter == " " else {}
    if spaced:
        rows[:_SAMPLE] = _with_phrases(rows[:_SAMPLE], spaced)
    return Grid([row for row in rows if any(row.cells)], comments, delimiter, lines=spaced)


def _with_phrases(rows: list[Row], lines: Mapping[int, str]) -> list[Row]:
    """Headings of several words, such as "Input angle", stand two spaces or more apart."""
    widths = [len(row.cells) for row in rows if _holds_numbers(lines[row.line], " ")]
    joined = []
    for row in rows:
        phrases = tuple(re.split(r"\s{2,}", lines[row.line].strip()))
        is_header = len(row.cells) > len(phrases) >= max(widths, default=2) > 1
        joined.append(
            Row(row.line, phrases) if is_header and not any(map(is_numeric, phrases)) else row
        )
    return joined


def _unwrapped(text: str) -> str:
    """Quoted cells that hold line breaks on one line, with every other line where it was."""

    def joined(found: re.Match[str]) -> str:
        # Two ditto marks must not swallow the row between them.
        if any(re.search(r"\n.*[0-9][,;\t] *[-+.0-9]", part) for part in found[0].split('"')[1::2]):
            return found[0]
        return found[0].replace("\n", " ") + "\n" * found[0].count("\n")

    return _WRAPPED.sub(joined, text) if '"' in text else text


def split_line(line: str, delimiter: str) -> tuple[str, ...]:
    if delimiter == " ":
        cells = _WORD.findall(line.rstrip("; "))
    elif '"' in line:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    if len(cells) > MAX_COLUMNS and not any(cells[MAX_COLUMNS:]):
        del cells[MAX_COLUMNS:]
    if '"' in line or "'" in line:
        cells = [re.sub(r"""^\s*(["'])(.*)\1\s*$""", r"\2", cell) for cell in cells]
    return tuple(map(str.strip, cells))


def _holds_numbers(line: str, delimiter: str) -> bool:
    cells = split_line(line, delimiter)[:MAX_COLUMNS]
    if delimiter == " " and any(c[:1] in ",;" or c[-1:] in ",;" or ";" in c for c in cells if c):
        return False
    numbers = sum(map(is_numeric, cells))
    return numbers >= 2 and (delimiter != " " or 2 * numbers >= len(cells))


def aligned(header: Row | None, rows: list[Row], lines: Mapping[int, str]) -> list[Row]:
    """Where the text stands in columns, a gap in a short row is an empty cell."""

    def spans(row: Row) -> list[tuple[int, int]]:
        return [word.span() for word in _WORD.finditer(lines[row.line].rstrip("; ").expandtabs())]

    every = [header, *rows] if header and header.line in lines else rows
    width = max(len(row.cells) for row in every)
    if all(len(row.cells) == width for row in rows):
        return rows
    full = [spans(row) for row in every if len(row.cells) == width][:_SAMPLE]
    columns = [(min(a for a, _ in c), max(b for _, b in c)) for c in zip(*full, strict=False)]
    if any(left[1] >= right[0] for left, right in pairwise(columns)):
        return rows

    def placed(row: Row) -> Row:
        if len(row.cells) == width or "   " not in lines[row.line].rstrip().expandtabs():
            return row
        under = [[k for k, c in enumerate(columns) if a < c[1] and c[0] < b] for a, b in spans(row)]
        places = [found[0] for found in under if len(found) == 1]
        if len(set(places)) != len(row.cells):
            return row
        cells = dict(zip(places, row.cells, strict=False))
        return Row(row.line, tuple(cells.get(k, "") for k in range(width)))

    return list(map(placed, rows))
