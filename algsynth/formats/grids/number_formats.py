"""What a spreadsheet's number format shows beside the number, as the unit in 0.00" mm"."""

import re
from functools import lru_cache

from algsynth.errors import InputError
from algsynth.exact.limits import quoted

_TOKEN = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|(General|[Ee][-+]|[0#?@/.,])|(.)', re.I)
_MEANINGFUL = re.compile(r"[^\W\d]|[\xb0\u02da'\"\u2032\u2033%]")


def with_format(number: str, code: str) -> str:
    """The number with all its digits, and with the words and marks that its format adds."""
    before, after = _literals(code, negative=number.startswith("-"))
    if after == "%":
        return f"{100 * float(number):.12g}%"
    return f"{before}{number}{after}"


@lru_cache(maxsize=256)
def _literals(code: str, *, negative: bool) -> tuple[str, str]:
    sections = [""]
    for found in _TOKEN.finditer(code):
        if found[4] == ";":
            sections.append("")
        elif found[3]:
            sections[-1] += "\1" if found[3] == "," else "\0"
        else:
            sections[-1] += found[1] or found[2] or found[4] or ""
    section = sections[1] if negative and len(sections) > 1 and "\0" in sections[1] else sections[0]
    if "\0" not in section or not _MEANINGFUL.search(section):
        return "", ""
    before, *within, after = section.split("\0")
    if _MEANINGFUL.search("".join(within)) or after.startswith("\1"):
        raise InputError(
            f"the number format {quoted(code)} shows another number than the cell holds"
        )
    before, after = before.strip("-+( "), after.rstrip(") ")
    return before + " " * bool(before), after
