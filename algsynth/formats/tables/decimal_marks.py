"""Tells a table's decimal mark from its thousands separator, or refuses to guess."""

import re
from collections.abc import Sequence

from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.grids.cells import Row, StoredNumber, is_numeric
from algsynth.formats.notation.numbers import SIGN

_EXPONENT = r"(?:[eE][-+\u2212]?[0-9]+)?(?:\s*[^\s0-9.,][^.,]*)?"
_NUMERAL = re.compile(rf"({SIGN})([.,]?[0-9](?:[0-9.,]|[\s'\u2019](?=[0-9]{{3}}))*+)({_EXPONENT})")
_MARKS = {"point": ".", "comma": ","}


def with_decimal_points(
    rows: Sequence[Row], delimiter: str | None, decimal: str | None
) -> tuple[list[Row], tuple[str, ...]]:
    """The rows with a point for the decimal mark and no thousands separators, and a note."""
    if decimal is not None and decimal not in _MARKS:
        raise InputError(f"the decimal mark is 'point' or 'comma', not {quoted(decimal)}")
    marked = re.compile(r",|[0-9][\s'\u2019][0-9]{3}")
    if decimal != "comma" and not any(marked.search("|".join(row.cells)) for row in rows):
        return list(rows), ()
    numerals = {
        cell: (row.line_of(column), found)
        for row in reversed(rows)
        for column, cell in enumerate(row.cells)
        if not isinstance(cell, StoredNumber)
        and is_numeric(cell)
        and (found := _NUMERAL.fullmatch(cell))
    }
    # Digits that fit neither convention, as in a date, are left for the number reader to refuse.
    readings = {cell: {m: _plain(n[2], m) for m in ".,"} for cell, (_, n) in numerals.items()}
    readings = {cell: both for cell, both in readings.items() if any(both.values())}
    lines = {cell: numerals[cell][0] for cell in readings}
    mark, notes = (_MARKS[decimal], ()) if decimal else _decimal_mark(readings, lines, delimiter)
    plain = {}
    for cell, both in readings.items():
        if both[mark] is None:
            name = "point" if mark == "." else "comma"
            raise InputError(f"line {lines[cell]}: {quoted(cell)} does not fit a decimal {name}")
        plain[cell] = f"{numerals[cell][1][1]}{both[mark]}{numerals[cell][1][3]}"

    def respelt(cell: str) -> str:
        return cell if isinstance(cell, StoredNumber) else plain.get(cell, cell)

    return [row._replace(cells=tuple(map(respelt, row.cells))) for row in rows], notes


def _plain(digits: str, mark: str) -> str | None:
    """A numeral with a decimal point, if `mark` can be its decimal mark."""
    whole, found, fraction = digits.partition(mark)
    if whole and not whole.isdigit():
        if not re.fullmatch(r"[1-9][0-9]{0,2}([^0-9])[0-9]{3}(?:\1[0-9]{3})*", whole):
            return None
        whole = re.sub(r"[^0-9]", "", whole)
    return whole + ("." if found else "") + fraction if fraction.isdigit() or not fraction else None


def _decimal_mark(
    readings: dict[str, dict[str, str | None]], lines: dict[str, int], delimiter: str | None
) -> tuple[str, tuple[str, ...]]:
    commas, points = (sorted((c for c in readings if m in c), key=lines.__getitem__) for m in ",.")
    if not commas:
        return ".", ()
    sure = {m: [c for c in readings if not readings[c][other]] for m, other in (".,", ",.")}
    # Only 1,234.5 or 1,234,567 shows that a table groups its thousands.
    for mark, grouped, name in ((".", commas, "Commas"), (",", points, "Points")):
        if set(grouped) & set(sure[mark]):
            return mark, (f"{name} in numbers were read as thousands separators.",)
    if points:
        comma, point = commas[0], points[0]
        raise InputError(
            f"line {lines[comma]} has {quoted(comma)} and line {lines[point]} has {quoted(point)};"
            " use one decimal mark or, if the other separates thousands,"
            " give --decimal point or --decimal comma"
        )
    if sure[","]:
        return ",", ("Commas in numbers were read as decimal marks.",)
    cell = commas[0]
    if delimiter == ";":
        return ",", (
            f"Warning: {cell} was read as {cell.replace(',', '.')};"
            " if commas separate thousands, give --decimal point.",
        )
    raise InputError(
        f"line {lines[cell]}: the comma in {quoted(cell)} may mark decimals or thousands;"
        " give --decimal comma or --decimal point"
    )
