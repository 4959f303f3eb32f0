"""The lines that are no rows of a table: which comments are rows after all, and what to say."""

import re
from collections.abc import Sequence

from algsynth.exact.limits import quoted
from algsynth.formats.grids.cells import Line, Row, is_numeric, line_ranges

_QUOTED = 3
_NUMBER = re.compile(r"(?<![\w.])[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?(?![\w.])")


def labelled_rows(rows: Sequence[Row], commented: Sequence[Row]) -> list[Row]:
    """The comments that are rows with a label such as #2.

    Among rows that start with a number, #2 is a row that was put out of use.
    """
    candidates = [row for row in commented if row.numbers >= 2]
    if not candidates:
        return []
    data = [row for row in rows if row.numbers >= 2]
    if data and is_numeric(data[-1].first):
        return []
    label = r"# ?[0-9]+[.:)]?|#[0-9]+\W* [^0-9]+" if data else r"#\S.*|# [0-9]+"
    return [row for row in candidates if re.fullmatch(label, row.first)]


def left_out(lines: Sequence[Line], width: int) -> tuple[str, ...]:
    """Sentences that name every line of text, and warn of those that look like a row."""
    lines = [(number, text) for number, text in lines if number and re.search(r"\w", text)]
    rows = [line for line in lines if _looks_like_a_row(line[1], width)]
    known = set(rows)
    texts = [line for line in lines if line not in known]
    sentences = [f"Left out as text: {_listed(texts)}."] if texts else []
    if rows:
        sentences.append(f"Warning: numbers were left out as a comment: {_listed(rows)}.")
    return tuple(sentences)


def _looks_like_a_row(text: str, width: int) -> bool:
    numbers = len(_NUMBER.findall(text))
    return numbers >= max(2, min(3, width)) and numbers >= len(re.findall(r"[^\W\d]{2,}", text))


def _listed(lines: Sequence[Line]) -> str:
    named = [f"{quoted(' '.join(text.split()))} on line {n}" for n, text in lines[:_QUOTED]]
    if rest := sorted({number for number, _ in lines[_QUOTED:]}):
        named.append(f"more on {line_ranges(rest)}")
    return ", ".join(named)
