"""Bytes to text, in whatever encoding they were saved."""

import codecs
import re
from itertools import chain, islice

from algsynth.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_CODE_PAGES = ("Windows-1252", "cp437", "Windows-1253", "cp932", "GBK", "cp949", "Mac-Roman")
_SAMPLE = 4096
_FOREIGN_LINE = re.compile(rb"^[^\n\x80-\xff]*+[\x80-\xff].*", re.MULTILINE)
# The signs that tables of poses hold, and Greek letters that stand for angles and their rates.
_SYMBOLS = (
    r"[\xa0\xb0\xb2\xb5\xb7\xba\u2013\u2014\u2212]"
    r"|(?<![A-Za-z])[\u03b1\u03b2\u03b8\u03c0\u03c6\u03c8\u03c9](?![A-Za-z])"
)
# What gives a script away: kana, the words for angles and their sense, or a word in Cyrillic.
_SCRIPTS = {
    "cp932": r"[\u3041-\u30fc]{2}|[\u89d2\u5f27]\u5ea6|\u6642\u8a08",
    "GBK": r"[\u89d2\u5f27]\u5ea6|\u65f6\u9488|\u5355\u4f4d",
    "Big5": r"[\u89d2\u5f27]\u5ea6|\u6642\u91dd|\u55ae\u4f4d",
    "cp949": r"\uac01\ub3c4|\ub77c\ub514\uc548|\uc2dc\uacc4|\ub2e8\uc704",
    "Windows-1251": r"\b[\u0410-\u044f][\u0430-\u044f]{2,}\b",
}


def decode(data: bytes) -> tuple[str, str | None]:
    """The text with line feeds for line ends, and the code page if one had to be guessed."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("it is an .xls or a password-protected workbook; save it as .xlsx or CSV")
    encoding, code_page = declared_encoding(data), None
    try:
        text = data.decode(encoding or "UTF-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"byte {error.start + 1} is not valid {encoding}") from None
        code_page = _code_page(data)
        text = data.decode(code_page, "replace")
    # DOS programs end a file with Ctrl-Z, and some loggers pad it with zeros.
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError("it is not text; expected TOML, JSON, a table in text, or .xlsx")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), code_page


def decoding_note(code_page: str | None) -> tuple[str, ...]:
    """What to tell the user of the code page that `decode` gave."""
    if code_page == "UTF-8":
        return ("The file has bytes that are not UTF-8; they were replaced.",)
    return (f"The file is not UTF-8, and was read as {code_page}.",) if code_page else ()


def declared_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:_SAMPLE:2], data[1:_SAMPLE:2]
    for high, low, encoding in ((odd, even, "UTF-16-LE"), (even, odd, "UTF-16-BE")):
        if 2 * high.count(0) > len(high) and 10 * low.count(0) < len(low):
            return encoding
    return None


def _code_page(data: bytes) -> str:
    """Digits are the same in every code page, so the choice can change only words and signs."""
    sample = b"\n".join(found[0] for found in islice(_FOREIGN_LINE.finditer(data), 20))[:_SAMPLE]
    texts = {page: sample.decode(page, "replace") for page in ("UTF-8", *_CODE_PAGES)}
    lost = texts["UTF-8"].count("\ufffd")
    if len(re.findall(r"[^\0-\x7f]", texts["UTF-8"])) >= 2 * lost and lost < 3:
        return "UTF-8"
    only_signs = (page for page, text in texts.items() if re.sub(_SYMBOLS, "", text).isascii())
    with_degrees = (page for page, text in texts.items() if re.search(r"[0-9(\[]\xb0", text))
    with_words = (page for page, sign in _SCRIPTS.items() if _is_written_in(sample, page, sign))
    return next(chain(only_signs, with_words, with_degrees), _CODE_PAGES[0])


def _is_written_in(sample: bytes, page: str, sign: str) -> bool:
    text = sample.decode(page, "replace")
    # The sample may end within a character.
    return "\ufffd" not in text[:-1] and re.search(sign, text) is not None
