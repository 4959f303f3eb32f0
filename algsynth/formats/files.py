"""An input file of any format: its bytes, its text, and the document or table in it."""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING

from algsynth.errors import InputError
from algsynth.formats.documents import parse_json, parse_toml
from algsynth.formats.encodings import decode, decoding_note
from algsynth.formats.inputs import protect

if TYPE_CHECKING:
    from algsynth.formats.tables.table import InputTable

MAX_BYTES = 20_000_000

_SUFFIXES = {".json": "json", ".toml": "toml", ".csv": "table", ".tsv": "table"}
_CODE = (".m", ".py")
_FIRST_LINE = re.compile(r"^[ \t]*+[^#\s].*", re.MULTILINE)
_JSON_START = re.compile(r"\s*+(\{|\[[\s\[]*+([-{\"0-9\]]|\Z))")
_TOML_START = re.compile(r"""\s*+(?!sep=)(["']?[\w.-]++["']?\s*+=|\[\[)""")


@dataclass(frozen=True)
class InputFile:
    """The content decides the format; `suffix` only settles what the content leaves open."""

    data: bytes
    suffix: str = ""

    @cached_property
    def _decoded(self) -> tuple[str, str | None]:
        text, code_page = decode(self.data)
        # A code fence comes along when text is copied from a page of Markdown.
        return re.sub(r"(?m)^```\w*$", "", text) if "```" in text else text, code_page

    @property
    def text(self) -> str:
        """Decoded, with every line ending in a line feed."""
        return self._decoded[0]

    @property
    def notes(self) -> tuple[str, ...]:
        """What the user should know of how the bytes were decoded."""
        return () if self.format == "xlsx" else decoding_note(self._decoded[1])

    @cached_property
    def format(self) -> str:
        """One of "json", "toml", "table" (any other text) and "xlsx"."""
        if self.data.startswith(b"PK\x03\x04"):
            return "xlsx"
        first = _FIRST_LINE.search(self.text)
        if first is None and re.search(r"(?m)^[ \t]*+#[0-9]", self.text):
            return "table"  # Its rows are labelled #1, #2 and so on.
        if first is None:
            raise InputError("it holds only comments" if self.text.strip() else "it is empty")
        by_suffix = _SUFFIXES.get(self.suffix)
        if first[0].lstrip()[0] == "{" or (by_suffix != "toml" and _JSON_START.match(self.text)):
            found = "json"
        elif by_suffix != "table" and _TOML_START.match(first[0]):
            found = "toml"
        else:
            return by_suffix or "table"
        if by_suffix in ("json", "toml") or first[0].lstrip()[0] == "{":
            return found
        from algsynth.formats.grids.printouts import is_printout

        return "table" if self.suffix in _CODE or is_printout(self.text) else found

    @property
    def is_document(self) -> bool:
        return self.format in ("json", "toml")

    def document(self) -> object:
        """The JSON or TOML value, as `parse_json` gives it."""
        return parse_json(self.text) if self.format == "json" else parse_toml(self.text)

    def table(self, is_heading: Callable[[str], bool], decimal: str | None = None) -> "InputTable":
        """The table in a text file or workbook. `is_heading` knows the names of columns, by
        which the header is told from titles and comments. `decimal` is "point" or "comma"."""
        from algsynth.formats.tables.table import find_table

        if self.format == "xlsx":
            from algsynth.formats.grids.workbooks import read_sheet

            return find_table(read_sheet(self.data), is_heading, decimal)
        from algsynth.formats.grids.delimited import split_text

        return find_table(split_text(self.text), is_heading, decimal)


@contextmanager
def opened(path: str | PathLike[str]) -> Iterator[InputFile]:
    """A file, or standard input for "-". An InputError in the block gets the file's name."""
    name = fspath(path)
    try:
        yield InputFile(_read_bytes(name), Path(name).suffix.lower())
    except InputError as error:
        raise error.within("standard input" if name == "-" else name) from None


def _read_bytes(name: str) -> bytes:
    if name == "-" and sys.stdin is None:
        raise InputError("it is closed")
    try:
        if name == "-":
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
        else:
            with Path(name).open("rb") as stream:
                data = stream.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read: {getattr(error, 'strerror', None) or error}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"it is larger than the limit of {MAX_BYTES // 10**6} MB")
    protect(name, data)
    return data
