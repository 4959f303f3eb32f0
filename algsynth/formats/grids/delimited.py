"""Cuts text into cells: at commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Mapping
from itertools import pairwise

from algsynth.errors import InputError
from algsynth.formats.grids.cells import (
    ERROR_VALUE,
    MAX_COLUMNS,
    Grid,
    Line,
    Row,
    check_size,
    is_comment,
    is_numeric,
)
from algsynth.formats.grids.markup import is_latex, latex_rows, plain_cell
from algsynth.formats.grids.printouts import plain_lines, refuse_elisions
from algsynth.formats.notation.numbers import SEXAGESIMAL
from algsynth.formats.notation.units import RATE, UNIT

DELIMITERS = ("\t", ";", "|", " ", ",")
MAX_LINE = 20_000

_SAMPLE = 30
_POSE = r"(?:pose|position|pos|point|pair)"
_DEGREES_MINUTES = re.sub(r"\((?!\?)", "(?:", SEXAGESIMAL)
# A word, with the unit or the bracket that follows it; "Pose 1" and quoted text are one word.
_WORD = re.compile(
    rf'"[^"]*"|(?:{_POSE} (?:#?[0-9]+|#|no\.?)(?!\S)|{_DEGREES_MINUTES}(?!\S)|\S+)'
    rf"(?: ?(?<= )(?:[(\[][^\s0-9()\[\]][^()\[\]]*[)\]]|{UNIT}{RATE}?)(?!\S))?",
    re.IGNORECASE,
)
# A line up to its comment. The # of "Pose #" starts none, nor does that of a label like "run #2".
_BEFORE_COMMENT = re.compile(
    rf'(?:[^0-9#%]*+#(?=[0-9]))?(?:"[^"]*+"|{_POSE} ?#|[^#%/]|(?<!\s)#|(?={ERROR_VALUE})#'
    r"|(?<![\s;])%|%(?!\s*[^\W\d])|(?<!\s)/|/(?!/))*+",
    re.IGNORECASE,
)
_CELL = r'(?:"(?:[^"]|""){0,200}+"(?=[,;\t]|$)|[^",;\t\n]*+)'
_WRAPPED = re.compile(
    rf'^(?=[^#"\n]*+"){_CELL}(?:[,;\t]{_CELL}){{0,{MAX_COLUMNS}}}+$', re.MULTILINE
)
_MARKUP = re.compile(r"[$*_`\\]")
_RULE = re.compile(r"[-=_+|:,;\s\u2500-\u257f]*+")
_CURLY = re.compile("\u201c([^\u201c\u201d\n]*+)\u201d")
# Quotes show that "#2" is a cell. A spreadsheet quotes a comment too, but puts no numbers after it.
_QUOTED_LABEL = re.compile(r'\s*"[#%][^"]*"(?:[,;|\s]+"?[-+]?[0-9.]+"?){2}')
_INVISIBLE = str.maketrans("\u2502\u2503\u2506", "|||", "\ufeff\u200b\u200e\u200f")


def split_text(text: str) -> Grid:
    check_size(lines=text.count("\n"), cells=max(map(text.count, "\t;|,&")))
    notes: list[str] = []
    lines, comments, whole = [], [], []
    for number, line in _plain_lines(text, notes):
        if is_comment(line.lstrip().lstrip('"')) and not _QUOTED_LABEL.match(line):
            comments.append((number, line.strip()))
            whole.append((number, line))
        elif not _RULE.fullmatch(line) and not line.startswith(("sep=", '"sep=')):
            found = (
                _BEFORE_COMMENT.match(line) if "#" in line or "%" in line or "//" in line else None
            )
            end = found.end() if found else len(line)
            lines.append((number, line[:end]))
            if line[end:]:
                comments.append((number, line[end:]))
    check_size(rows=len(lines))
    refuse_elisions(lines)
    hashed = [(number, line) for number, line in whole if line.lstrip().startswith("#")]
    sample = [line for _, line in lines[:_SAMPLE] + lines[_SAMPLE:][-_SAMPLE:]]
    if not any(_holds_numbers(line, d) for line in sample for d in DELIMITERS):
        sample += [line for _, line in hashed[-_SAMPLE:]]
    delimiter = max(DELIMITERS, key=lambda d: sum(_holds_numbers(line, d) for line in sample))
    if len(sample) == 1 and not _holds_numbers(sample[0], delimiter):  # a header alone
        delimiter = next((d for d in "\t;|," if d in sample[0]), " ")
    if delimiter == " ":
        check_size(cells=sum(len(line.split()) for _, line in lines))
    rows = [Row(number, split_line(line, delimiter)) for number, line in lines]
    check_size(columns=max((len(row.cells) for row in rows), default=0))
    spaced = dict(hashed + lines) if delimiter == " " else {}
    if spaced:
        rows[:_SAMPLE] = _with_phrases(rows[:_SAMPLE], spaced)
    commented = [Row(number, split_line(line, delimiter)) for number, line in hashed]
    rows = [row for row in rows if any(row.cells)]
    return Grid(rows, comments, delimiter, tuple(notes), spaced, commented)


def _plain_lines(text: str, notes: list[str]) -> list[Line]:
    """The lines that are not empty, less the marks of whatever program wrote them."""
    if not text.isascii():
        text = _CURLY.sub(r'"\1"', text.translate(_INVISIBLE))
    lines = [line for line in enumerate(_unwrapped(text).split("\n"), 1) if line[1]]
    for number, line in lines:
        if len(line) > MAX_LINE:
            raise InputError(f"line {number} is longer than {MAX_LINE:,} characters")
    return list(latex_rows(lines)) if is_latex(text) else plain_lines(text, lines, notes)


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
    elif '"' in line and not re.search(
        rf'(?:^|[{delimiter}]) *"[^"]*$', re.sub('"[^"]*"', "_", line)
    ):
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    if len(cells) > MAX_COLUMNS and not any(cells[MAX_COLUMNS:]):
        del cells[MAX_COLUMNS:]
    if '"' in line or "'" in line:
        cells = [re.sub(r"""^\s*(["'])(.*)\1\s*$""", r"\2", cell) for cell in cells]
    if _MARKUP.search(line):
        return tuple(plain_cell(cell.strip()) for cell in cells)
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
