"""Numbers as tables write them and formulas do not: 1 1/2, 20 degrees 30', 5' 6", powers of ten.

A cell with two ordinary readings is refused, where a formula would be worked out.
"""

import re
import unicodedata

from algsynth.errors import InputError
from algsynth.exact.limits import MAX_LENGTH, quoted
from algsynth.exact.numbers import read_number
from algsynth.exact.spelling import in_ascii
from algsynth.formats.notation.units import split_unit

_DEGREE = r"(?:[\xb0\xba\u02da]|deg|d)"
_MINUTE = r"(?:['\u2019\u2032\xb4]|min|m)"
_INCH = r"""(?:["\u201d\u2033]|''|\u2019\u2019|\u2032\u2032)"""
_PART = r"[0-9]{1,9}(?:[.,][0-9]{1,30})?"
SIGN = r"[-+\u2212\u2013]?"
_VULGAR = r"[\xbc-\xbe\u2150-\u215e]"
_RAISED = "\u2070\xb9\xb2\xb3\u2074\u2075\u2076\u2077\u2078\u2079\u207a\u207b"
_LOWERED = str.maketrans(_RAISED, "0123456789+-")

SEXAGESIMAL = (
    rf"({SIGN})([0-9]{{1,9}}) ?{_DEGREE} ?({_PART}) ?{_MINUTE}"
    rf"(?: ?({_PART}) ?(?:{_INCH}|sec|s))?"
)
_FEET = rf"({SIGN})({_PART}) ?(?:['\u2019\u2032]|ft)(?:[- ]{{0,3}}([0-9][-0-9./ ]*)(?:{_INCH}|in))?"
_POWER = rf"({SIGN}[0-9.]+) ?[x\xd7*\xb7\u22c5] ?10(?:\^\(?({SIGN}[0-9]+)\)?|([{_RAISED}]+))"
NOTATION = (
    rf"{SEXAGESIMAL}|{_FEET}|{SIGN}[0-9.,][-0-9.,/ ]*+(?:{_VULGAR} ?)?{_INCH}"
    rf"|(?:{SIGN}[0-9]*+[- ]?{_VULGAR}|{SIGN}[0-9.,]++ ?[x\xd7*\xb7\u22c5] ?10[-^0-9{_RAISED}]++)"
    rf"(?: ?[a-z\xb0]++|{_INCH})?"
)
"""Matches the numbers that are written in these ways."""

_DECIMAL = re.compile(r"[-+]?[0-9]*+\.?[0-9]*+(?:[eE][-+]?[0-9]++)?").fullmatch
_AMBIGUOUS = {
    r"[-+]?[0-9]+-[0-9]+/[0-9]+": (
        "a mixed number or a difference; write it with a space, as in 1 1/2, or mark it as inches"
    ),
    r"[-+]?[0-9.]+ ?[*x] ?10 ?[-+] ?[0-9]+|[-+]?[0-9.]+(?:\+0[0-9]+|-0[0-9]{1,2})": (
        "a power of ten or a sum; write it as in 1.2e-3"
    ),
    r"[-+]?[0-9./ ]+\+(?:/?|[0-9. ]+/ ?)-.*": "a number with its tolerance; write the number alone",
    r"--[0-9.]+": "a dash for a minus sign, or two minus signs; write one",
    r"\(?[-+]?[0-9./ ]+--?[0-9./ ]+\)?": (
        "a range, a difference, or degrees and minutes; write one number, as in 20.5 or 20\xb030'"
    ),
    r"[0-9]+/[0-9]+/[0-9]": "a date or a quotient; write one number",
}


def read_cell(cell: str, column_unit: str | None = None) -> tuple[str, str | None]:
    """A cell's number, as a task file would spell it, and its unit."""
    if _DECIMAL(cell) or len(cell) > MAX_LENGTH:
        return str(cell), None  # A subclass, as a workbook gives, would be read the slow way.
    if found := re.fullmatch(SEXAGESIMAL, cell, re.IGNORECASE):
        sign, degrees, minutes, seconds = (part.replace(",", ".") for part in found.groups(""))
        if max(float(minutes), float(seconds or 0)) >= 60 or (seconds and "." in minutes):
            raise InputError(f"{quoted(cell)}: minutes and seconds run from 0 to under 60")
        return _sum(sign, degrees, f"{minutes}/60", seconds and f"{seconds}/3600"), "deg"
    if found := re.fullmatch(_FEET, cell):
        sign, feet, inches = found.groups("")
        if not inches:
            return sign + feet, "ft"
        return _sum(sign, f"12*{feet}", _number(inches.strip(), "in")), "in"
    inch = re.search(rf"{_INCH}\Z", cell)
    text, unit = (cell[: inch.start()].strip(), "in") if inch else split_unit(cell)
    return _number(text, unit or column_unit), unit


def _sum(sign: str, *terms: str) -> str:
    total = "+".join(filter(None, terms))
    return f"-({total})" if sign.strip("+") else total


def _number(typed: str, unit: str | None) -> str:
    if found := re.fullmatch(_POWER, typed):
        return in_ascii(f"{found[1]}e{found[2] or found[3].translate(_LOWERED)}")
    if re.fullmatch(rf"{SIGN}(?:[0-9]+\xb7[0-9]+|[0-9.]+ ?[x\xd7\xb7\u22c5] ?10[0-9]+)", typed):
        raise InputError(
            f"{quoted(typed)} may be a product, a decimal or a power of ten;"
            " write it as in 2.5 or 1.2e3"
        )
    vulgar = rf"(?:(?<=[0-9])-)?({_VULGAR})"
    spelt = re.sub(vulgar, lambda found: " " + unicodedata.normalize("NFKD", found[1]), typed)
    text = re.sub(r"^([-+]?) ", r"\1", in_ascii(spelt))
    joint = "[- ]" if unit == "in" else " "
    found = re.fullmatch(rf"([-+]?)([0-9]+) *{joint} *([0-9]{{1,9}})/([0-9]{{1,9}})", text)
    if found and int(found[3]) < int(found[4]):
        return _sum(found[1], found[2], f"{found[3]}/{found[4]}")
    for pattern, readings in _AMBIGUOUS.items():
        if re.fullmatch(pattern, text):
            raise InputError(f"{quoted(typed)} may be {readings}")
    return text


def negated(number: str) -> str:
    """A decimal keeps its digits."""
    if not _DECIMAL(number):
        return f"-({number})"
    return number[1:] if number.startswith("-") else "-" + number.lstrip("+")


def estimate(number: str) -> float:
    """For guesses and warnings only."""
    return float(read_number(number).ball())
