"""Spreadsheets: binary floats, formulas, dates, several sheets, and hostile archives."""

import datetime
import io
import zipfile

import pytest

from tests.formats.samples import POSES, workbook

HEADER = ["x", "y", "angle"]
ROWS = [list(pose.values()) for pose in POSES]
SHEET = "xl/worksheets/sheet1.xml"


def edited(data, old, new):
    """The workbook with a change to the XML of its first sheet."""
    result = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        assert old in source.read(SHEET)
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, content.replace(old, new, 1) if name == SHEET else content)
    return result.getvalue()


CLEAN = workbook([HEADER, *ROWS])
SAME = {
    "clean": CLEAN,
    "no header": workbook(ROWS),
    "title and margins": workbook([["Ankle"], [], *([None, *row] for row in (HEADER, *ROWS))]),
    "text with commas": workbook([HEADER, *([str(v).replace(".", ",") for v in r] for r in ROWS)]),
    "17 digits": edited(CLEAN, b"<v>2.757</v>", b"<v>2.7570000000000001</v>"),
    "rounding noise": edited(CLEAN, b"<v>2.757</v>", b"<v>2.7570000000000006</v>"),
    "wrong size": edited(CLEAN, b'ref="A1:C6"', b'ref="A1:B2"'),
    "notes first": workbook([["Read me"]], [HEADER, *ROWS]),
    "open sheet": workbook([HEADER, [9, 9, 9]], [HEADER, *ROWS], active=1),
    "formula": edited(CLEAN, b"<v>2.757</v>", b"<f>2+0.757</f><v>2.757</v>"),
}


@pytest.mark.parametrize("name", SAME)
def test_gives_the_clean_task(load, name):
    assert load(SAME[name]).to_dict()["poses"] == POSES


def test_a_long_number_keeps_its_digits(load):
    data = edited(CLEAN, b"<v>2.757</v>", b"<v>1.4142135623730951</v>")
    assert load(data).poses[0].x.text == "1.4142135623730951"


def test_the_sheet_and_formulas_are_stated(load):
    assert "Read sheet 'Sheet2', one of 2." in load(SAME["open sheet"]).reading
    assert "saved values" in load(SAME["formula"]).reading[1]


REFUSED = {
    "cell C2: its formula has no saved value": workbook([HEADER, [1, 2, "=A2*30"]]),
    "line 3: pose 1: x: '2024-01-03' is a date": workbook(
        [HEADER, [], [datetime.date(2024, 1, 3), 2, 30]]
    ),
    "line 2: pose 1: angle: cannot read '12:30:00'": workbook(
        [HEADER, [1, 2, datetime.time(12, 30)]]
    ),
    "line 2: pose 1: y: cannot read 'True'": workbook([HEADER, [1, True, 30]]),
    "line 3: pose 2: x: cannot read '#N/A'": workbook([HEADER, [1, 2, 30], ["#N/A", 2, 40]]),
    "unpacks to more than 20 MB": edited(CLEAN, b"<sheetData>", b" " * 21_000_000 + b"<sheetData>"),
    "XML entities": edited(CLEAN, b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'),
    "more than 250,000 lines": edited(CLEAN, b'<row r="6"', b'<row r="999999999"'),
    "not a readable .xlsx": CLEAN[:2000],
    "it is an .xls": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
}


@pytest.mark.parametrize("words", REFUSED)
def test_refusals(refusal, words):
    assert words in refusal(REFUSED[words])
