"""The headings of a table's columns, in one spelling."""

import re
import unicodedata
from functools import lru_cache

from algsynth.formats.notation.units import UNIT, standard_unit

ARROWS = str.maketrans({"\u21bb": " cw", "\u27f3": " cw", "\u21ba": " ccw", "\u27f2": " ccw"})
_SIGNS = ARROWS | str.maketrans(
    {
        "\u03b1": " alpha ",
        "\u03b2": " beta ",
        "\u03b3": " gamma ",
        "\u03b4": " delta ",
        "\u2206": " delta ",
        "\u03b8": " theta ",
        "\u03c6": " phi ",
        "\u03c8": " psi ",
        "\u03c9": " omega ",
        "\u0307": " dot ",
        "\u0308": " ddot ",
        "'": " dot ",
        "\u2032": " dot ",
    }
)
_MAX_LENGTH = 200
_FUNCTION = re.compile(r"\b(cos|sin)\s*\([^()/0-9]*\)")
_TAN_HALF = re.compile(r"tan\s*\(\w+\s*/\s*2\)")
_BRACKETED = re.compile(r"(.*\S)\s*[(\[]([^()\[\]]*)[)\]]")
_TIME = r"(?:(?:\s*/\s*|_|[ _]per[ _])(?:sec|s|min|ms)(?:\^?2)?)?"
_TRAILING = re.compile(rf"(.+?)(?:\s+in\s+|[\s_/,-]+|(?=\xb0|deg|rad|mm))((?:{UNIT}|rpm){_TIME})")


@lru_cache(maxsize=256)  # Each kind of task reads the same headings in turn.
def split_heading(heading: str) -> tuple[str, str | None]:
    """A heading's name and unit: "Fixed X (mm)" gives ("fixed_x", "mm")."""
    text = re.sub("[\xba\u02da]", "\xb0", heading[:_MAX_LENGTH])
    text = re.sub(r"\(([A-HP-R])\)", r"_\1", text)  # x(A) is the x of the point A.
    text = unicodedata.normalize("NFKD", text).lower()
    text = _FUNCTION.sub(r"\1", re.sub(r"[$\\{}]", " ", text)).strip(" :")
    text = _TAN_HALF.sub("tan half", re.sub(r"\([tijk]\)", "", text)).strip()
    text, unit = re.sub("^[-\u2212](?=.)", "minus ", text), ""
    found = _BRACKETED.fullmatch(text) or _TRAILING.fullmatch(text)
    # In theta_in, "in" is the input and not inches.
    if found and not re.fullmatch(r"(theta|phi|psi|angle|[\u03b1-\u03c9]).*in", text):
        text, unit = found[1], standard_unit(found[2])
    if unit == "grad" and "winkel" in text:
        unit = "deg"
    name = "_".join(re.findall(r"[^\W_]+|#", text.translate(_SIGNS)))
    return name, unit if unit.strip("-") else None
