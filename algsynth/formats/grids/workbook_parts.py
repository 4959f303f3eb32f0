"""What a workbook's XML holds, and openpyxl does not give when it reads a sheet row by row."""

import html
import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from algsynth.formats.grids.cells import Line

_TRUE = r'="(?:1|true)"'
_ROW = r"<(?:\w+:)?row\b[^<>]*>"


class Parts:
    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        book = self._text("xl/workbook.xml")
        self.awaits_calculation = bool(re.search(f"fullCalcOnLoad{_TRUE}", book))
        self.is_calculated_by_hand = 'calcMode="manual"' in book
        self.has_struck_text = "strike" in self._text("xl/styles.xml")

    def _text(self, name: str) -> str:
        found = name in self._archive.namelist()
        return self._archive.read(name).decode(errors="replace") if found else ""

    def last_row(self, sheet: Any) -> int | None:
        """The last row that holds something. Empty ones may follow, down to the sheet's end."""
        xml = self._text(sheet._worksheet_path)
        end = max((found.end() for found in re.finditer(r"</(?:\w+:)?(?:v|is|f)>", xml)), default=0)
        rows = re.findall(_ROW, xml[:end])
        found = re.search(r'\br="([0-9]{1,12})"', rows[-1]) if rows else None
        return int(found[1]) if found else None

    def hidden_rows(self, sheet: Any) -> set[int]:
        rows = re.findall(_ROW, self._text(sheet._worksheet_path))
        hidden = (row for row in rows if re.search(f"hidden{_TRUE}", row))
        return {int(found[1]) for row in hidden if (found := re.search(r'\br="([0-9]+)"', row))}

    def has_hidden_columns(self, sheet: Any) -> bool:
        return bool(
            re.search(rf"\bcol\b[^<>]{{0,300}}hidden{_TRUE}", self._text(sheet._worksheet_path))
        )

    def annotations(self, sheet: Any) -> Iterator[Line]:
        """The notes on cells, each with its row, and the text boxes."""
        folder, name = posixpath.split(sheet._worksheet_path)
        links = self._text(f"{folder}/_rels/{name}.rels")
        for target in set(re.findall(r'Target="([^"]*(?:comment|drawing)[^"]*\.xml)"', links)):
            xml = self._text(posixpath.normpath(posixpath.join(folder, target)).lstrip("/"))
            for part in re.split(r"<(?:comment|xdr:sp)\b", xml)[1:]:
                row = re.match(r'[^<>]*\bref="[A-Z]+([0-9]{1,9})"', part)
                text = " ".join(re.findall(r"<(?:a:)?t\b[^<>]*>([^<]*)", part))
                yield int(row[1]) if row else 0, " ".join(html.unescape(text).split())[:5000]
