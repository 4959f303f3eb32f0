"""A workbook's archive: its limits, and what openpyxl does not give when it reads row by row."""

import html
import io
import posixpath
import re
import zipfile
from collections.abc import Iterator

from algsynth.errors import InputError
from algsynth.formats.grids.cells import Line, check_size

MAX_UNPACKED = 20_000_000
MAX_PARTS = 1000

_TRUE = r'="(?:1|true)"'
_ROW = r"<(?:\w+:)?row\b[^<>]*>"


class WorkbookParts:
    """Refuses an archive that is past a limit. A `sheet` is the name of that sheet's part."""

    def __init__(self, data: bytes) -> None:
        if data.count(b"PK\x01\x02") > MAX_PARTS:
            raise InputError(f"the workbook has more than {MAX_PARTS:,} parts")
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED:
                raise InputError(f"the workbook unpacks to more than {MAX_UNPACKED // 10**6} MB")
            self._parts = {part.filename: _unpacked(archive, part) for part in archive.infolist()}
        book = self._text("xl/workbook.xml")
        self.awaits_calculation = bool(re.search(f"fullCalcOnLoad{_TRUE}", book))
        self.is_calculated_by_hand = 'calcMode="manual"' in book
        self.has_struck_text = "strike" in self._text("xl/styles.xml")

    def _text(self, name: str) -> str:
        return self._parts.get(name, b"").decode(errors="replace")

    def last_row(self, sheet: str) -> int | None:
        """The last row that holds something. Empty ones may follow, down to the sheet's end."""
        xml = self._text(sheet)
        end = max((found.end() for found in re.finditer(r"</(?:\w+:)?(?:v|is|f)>", xml)), default=0)
        rows = re.findall(_ROW, xml[:end])
        found = re.search(r'\br="([0-9]{1,12})"', rows[-1]) if rows else None
        return int(found[1]) if found else None

    def hidden_rows(self, sheet: str) -> set[int]:
        rows = re.findall(_ROW, self._text(sheet))
        hidden = (row for row in rows if re.search(f"hidden{_TRUE}", row))
        return {int(found[1]) for row in hidden if (found := re.search(r'\br="([0-9]+)"', row))}

    def has_hidden_columns(self, sheet: str) -> bool:
        return bool(re.search(rf"\bcol\b[^<>]{{0,300}}hidden{_TRUE}", self._text(sheet)))

    def annotations(self, sheet: str) -> Iterator[Line]:
        """The notes on cells, each with its row, and the text boxes."""
        folder, name = posixpath.split(sheet)
        links = self._text(f"{folder}/_rels/{name}.rels")
        for target in set(re.findall(r'Target="([^"]*(?:comment|drawing)[^"]*\.xml)"', links)):
            xml = self._text(posixpath.normpath(posixpath.join(folder, target)).lstrip("/"))
            for part in re.split(r"<(?:comment|xdr:sp)\b", xml)[1:]:
                row = re.match(r'[^<>]*\bref="[A-Z]+([0-9]{1,9})"', part)
                text = " ".join(re.findall(r"<(?:a:)?t\b[^<>]*>([^<]*)", part))
                yield int(row[1]) if row else 0, " ".join(html.unescape(text).split())[:5000]


def _unpacked(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> bytes:
    if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile
    with archive.open(part) as stream:
        # One byte more than the declared size, so that a false size fails its checksum.
        content = stream.read(part.file_size + 1)
    check_size(rows=content.count(b"</c></row>"))
    if b"<!ENTITY" in content.replace(b"\0", b""):
        raise InputError("the workbook declares XML entities, which no spreadsheet does")
    return content
