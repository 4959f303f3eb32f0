"""Cuts text into cells: at commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Sequence
from itertools import pairwise

from algsynth.errors import InputError
from algsynth.formats.cells import (
    MAX_COLUMNS,
    RATE,
    UNIT,
    Grid,
    Row,
    check_size,
    is_comment,
    is_numeric,
)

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
_REMARK = re.compile(rf'(?:"[^"]*+"|{_POSE} ?#|[^#]|(?<!\s)#|#(?=[0-9A-Z/]+[!?]|N/A))*+', re.I)
_RULE = re.compile(r"[-=_+|:,;\s]*+")
_INVISIBLE = str.maketrans("\u201c\u201d", '""', "\ufeff\u200b\u200e\u200f")


def split_text(text: str) -> Grid:
    check_size(text.count("\n"), 0, max(map(text.count, "\t;|,")))
    lines, comments = [], []
    for number, line in enumerate(text.translate(_INVISIBLE).split("\n"), 1):
        if len(line) > MAX_LINE:
            raise InputError(f"line {number} is longer than {MAX_LINE:,} characters")
        if is_comment(line.lstrip().lstrip('"')):
            comments.append((number, line.strip()))
        elif not _RULE.fullmatch(line) and not re.match(r'"?sep=.', line):
            end = found.end() if "#" in line and (found := _REMARK.match(line)) else len(line)
            lines.append((number, line[:end]))
            if line[end:]:
                comments.append((number, line[end:]))
    sample = [line for _, line in lines[:_SAMPLE] + lines[_SAMPLE:][-_SAMPLE:]]
    delimiter = max(DELIMITERS, key=lambda d: sum(_holds_numbers(line, d) for line in sample))
    rows, size = [], 0
    for number, line in lines:
        cells = split_line(line, delimiter)
        size += len(cells)
        check_size(0, len(cells), size)
        rows.append(Row(number, cells))
    if delimiter == " ":
        rows = _aligned(rows, [line for _, line in lines])
    return Grid([row for row in rows if any(row.cells)], comments, delimiter)


def split_line(line: str, delimiter: str) -> tuple[str, ...]:
    if delimiter == " ":
        cells = _WORD.findall(line)
    elif '"' in line:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    if len(cells) > MAX_COLUMNS and not any(cells[MAX_COLUMNS:]):
        del cells[MAX_COLUMNS:]
    return tuple(cell.strip().strip("\"'").strip() for cell in cells)


def _holds_numbers(line: str, delimiter: str) -> bool:
    cells = split_line(line, delimiter)[:MAX_COLUMNS]
    if delimiter == " " and any(c[:1] in ",;" or c[-1:] in ",;" or ";" in c for c in cells if c):
        return False
    numbers = sum(map(is_numeric, cells))
    return numbers >= 2 and (delimiter != " " or 2 * numbers >= len(cells))


def _aligned(rows: list[Row], lines: Sequence[str]) -> list[Row]:
    """Where the text stands in columns, a gap in a short row is an empty cell."""
    width = max((len(row.cells) for row in rows if any(map(is_numeric, row.cells))), default=0)
    if all(len(row.cells) == width for row in rows[1:]):
        return rows
    spans = [[word.span() for word in _WORD.finditer(line.expandtabs())] for line in lines]
    full = [words for words in spans if len(words) == width]
    columns = [(min(a for a, _ in c), max(b for _, b in c)) for c in zip(*full, strict=True)]
    if any(left[1] >= right[0] for left, right in pairwise(columns)):
        return rows
    placed = []
    for row, words in zip(rows, spans, strict=True):
        under = [[k for k, c in enumerate(columns) if a < c[1] and c[0] < b] for a, b in words]
        places = [found[0] for found in under if len(found) == 1]
        if len(set(places)) == len(row.cells) < width:
            cells = dict(zip(places, row.cells, strict=True))
            row = Row(row.line, tuple(cells.get(k, "") for k in range(width)))
        placed.append(row)
    return placed
