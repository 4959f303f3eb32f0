"""`algsynth.export`."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

from algsynth.data.fields import Fields, unknown
from algsynth.errors import InputError, UndecidedError
from algsynth.formats.output import EXPORT_FORMATS, Name, write_file
from algsynth.model.options import Number
from algsynth.model.result import Result

if TYPE_CHECKING:
    from algsynth.analysis.mechanism import Mechanism

_SUFFIXES = {
    ".dxf": "dxf",
    ".json": "pylinkage",
    ".csv": "csv",
    ".txt": "pyslvs",
    ".pyslvs": "pyslvs",
}


def export(
    result: Result,
    path: Name,
    *,
    format: str | None = None,
    number: int | None = None,
    driver: int | None = None,
    link_width: Number | None = None,
    hole_diameter: Number | None = None,
) -> str:
    """Write one mechanism of a result, by default the best, and return what there is to say of it.

    `format` is "dxf", "pylinkage", "pyslvs" or "csv"; by default the suffix gives it. `number`
    and `driver` count from 1, as they do in a summary. `link_width` and `hole_diameter` size the
    parts of a DXF file.

    >>> import algsynth, tempfile
    >>> task = {"kind": "function", "ground": 100, "pairs": [[40, 70], [70, 85], [100, 105]]}
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     said = export(algsynth.solve(task), f"{folder}/parts.dxf", link_width=12)
    >>> "Links are 12 wide, with holes of 4." in said
    True
    """
    from algsynth.reports.drawn import Choice

    if not isinstance(result, Result):
        raise InputError("export takes a result, such as that of solve or fit")
    if any(n is not None and type(n) is not int for n in (number, driver)):
        raise InputError("number and driver must be whole numbers")
    format = format_of(path, format)
    sizes = read_sizes(format, link_width, hole_diameter)
    if result.status == "undecided":
        raise UndecidedError(result.reason)
    chosen = result.export(Choice(number, driver, cranked=format in ("pylinkage", "pyslvs")))
    if format == "dxf":
        from algsynth.formats.exchange.dxf import write_dxf

        text, remarks = write_dxf(chosen.mechanism, result.task.length_unit, **sizes)
    else:
        text, remarks = _four_bar_text(chosen.mechanism, result.task.title, format, path), []
    write_file(path, text)
    said = f"Wrote {chosen.name} to {os.fspath(path)}.", chosen.verdict, *remarks
    return " ".join(filter(None, said))


def format_of(path: Name, format: str | None) -> str:
    if format is not None and format not in EXPORT_FORMATS:
        raise unknown("format", format, EXPORT_FORMATS)
    if found := format or _SUFFIXES.get(Path(path).suffix.lower()):
        return found
    raise InputError(
        f"{os.fspath(path)}: the name must end in .json (pylinkage), .pyslvs or .txt (Pyslvs),"
        " .csv or .dxf; or give --export-format"
    )


def read_sizes(format: str, width: Number | None, hole: Number | None) -> dict[str, float]:
    given = {"link_width": width, "hole_diameter": hole}
    fields = Fields(given)
    sizes = {key: float(fields.number(key)) for key, value in given.items() if value is not None}
    for key, size in sizes.items():
        if format != "dxf":
            raise InputError(f"{key}: only a DXF file has one")
        if not 1e-100 < size < 1e100:
            raise InputError(f"{key}: it must be a positive length, from 1e-100 to 1e100")
    return sizes


def _four_bar_text(mechanism: Mechanism, title: str | None, format: str, path: Name) -> str:
    from algsynth.formats.exchange import pylinkage, pyslvs
    from algsynth.formats.exchange.dyad_table import write_csv
    from algsynth.reports.drawn import drawn_four_bar

    drawn = drawn_four_bar(mechanism, title)
    if drawn is None:
        raise InputError(f"--export: {format} is for four-bars; write this one as a .dxf file")
    is_project = Path(path).suffix.lower() == ".pyslvs"
    write = {
        "pylinkage": pylinkage.write_mechanism,
        "pyslvs": pyslvs.write_project if is_project else pyslvs.write_expression,
        "csv": write_csv,
    }
    return write[format](drawn)
