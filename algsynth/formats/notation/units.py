"""Units as tables write them, in a heading or after a number."""

import re
from fractions import Fraction

from algsynth.data.angles import DEGREES, RADIANS
from algsynth.formats.notation import words

MILLIMETRES = {
    "um": Fraction(1, 1000),
    "mm": Fraction(1),
    "cm": Fraction(10),
    "dm": Fraction(100),
    "m": Fraction(1000),
    "in": Fraction(254, 10),
    "ft": Fraction(3048, 10),
}
_SPELLINGS = {
    "deg": DEGREES,
    "rad": RADIANS,
    "um": r"[u\xb5\u03bc]m|microns?",
    "mm": r"millimet(?:re|er)s?|mm",
    "cm": r"centimet(?:re|er)s?|cm",
    "dm": r"dm",
    "m": r"met(?:re|er)s?|m",
    "in": r"in(?:ch(?:es)?|\.)?",
    "ft": r"ft|feet|foot",
}
UNIT = f"(?:{'|'.join(_SPELLINGS.values())})"
LENGTH_UNIT = f"(?:{'|'.join(_SPELLINGS[unit] for unit in MILLIMETRES)})"
RATE = r"(?:/(?:sec|s|min|ms)(?:\^?2|\xb2)?)"

# A grad is a degree in German, and 0.9 of one in English.
_FOREIGN = {"deg": f"(?!grad$){words.DEGREES}", "rad": words.RADIANS, "in": '["\u2033]|zoll'}
_AFTER_NUMBER = re.compile(rf"(?<=[0-9.)\s\u03c0]){UNIT}{RATE}?\Z", re.IGNORECASE)


def standard_unit(text: str) -> str:
    """One spelling: "Degrees per sec" is "deg/s", "m/s^2" is "m/s2". Unknown words stay."""
    text = re.sub(r"^in\s+(?=\S)", "", text.strip().lower().removesuffix("."))
    text = re.sub(r"[\s*\xb7.]s\^?[-\u2212]([12])$", r"/s\1", text)
    base, _, time = re.sub(r"[\s_]per[\s_]|_", "/", text).partition("/")
    base = next((u for u, word in _SPELLINGS.items() if re.fullmatch(word, base.strip())), base)
    base = next((u for u, word in _FOREIGN.items() if re.fullmatch(word, words.folded(base))), base)
    time = re.sub(r"sec(?:ond)?s?", "s", re.sub(r"[\s^*1]", "", time.replace("\xb2", "2")))
    return f"{base}/{time.replace('s/s', 's2')}" if time else base


def is_scale(unit: str) -> bool:
    """Whether what stands for a unit may be a factor, as "x1000" or "%". A "1" is none."""
    return unit != "1" and re.search(r"[0-9%]", unit) is not None


def split_unit(cell: str) -> tuple[str, str | None]:
    """A cell's number and unit: "52.6 Degrees" gives ("52.6", "deg")."""
    found = _AFTER_NUMBER.search(cell) if not cell[-1:].isdigit() or "/" in cell else None
    return (cell[: found.start()].strip(), standard_unit(found[0])) if found else (cell, None)
