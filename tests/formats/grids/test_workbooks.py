"""Spreadsheets: binary floats, formulas, dates, several sheets, and hostile archives."""

import datetime
import io
import zipfile

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font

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
    assert "Read sheet 'Sheet2', one of 2; not 'Sheet1'." in load(SAME["open sheet"]).reading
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


def styled(change, rows=(HEADER, *ROWS)):
    """A workbook whose one sheet `change` has worked on."""
    book = openpyxl.load_workbook(io.BytesIO(workbook(rows)))
    change(book.active)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def formatted(*codes):
    def change(sheet):
        for row in sheet.iter_rows(min_row=2):
            for cell, code in zip(row, codes, strict=True):
                cell.number_format = code

    return styled(change)


def test_a_unit_in_the_number_format_counts(load, refusal):
    assert load(formatted("General", "0.0", '[$-409]0.0000" rad"')).angle_unit == "rad"
    mixed = formatted('0.000\\"', '0.000" mm"', "0.0\xb0;[Red]-0.0\xb0")
    assert "mixed length units" in refusal(mixed)
    pose = load(mixed, length_unit="mm").to_dict()["poses"][0]
    assert pose == {"x": 70.0278, "y": -3.043, "angle": -12.79}


@pytest.mark.parametrize("code", ["0%", '0.0" gon"', '0" CCW";0" CW"', '00"\xb0"00"\'"'])
def test_a_format_that_changes_the_meaning_is_refused(refusal, code):
    message = refusal(formatted("0", "0", code))
    assert "line 2" in message or "cell C2" in message


@pytest.mark.parametrize(
    "code", ["0.00E+00", "#,##0.00_);(#,##0.00)", "# ?/?", "@", '0.0;-0.0;"-"']
)
def test_a_format_without_words_changes_nothing(load, code):
    assert load(formatted(code, code, code)).to_dict()["poses"] == POSES


def test_formulas_that_were_never_calculated_are_refused(refusal):
    data = edited(CLEAN, b"<v>-12.79</v>", b"<f>DEGREES(-0.2232)</f><v>0</v>")
    assert "cell C2: its formula has no saved value" in refusal(data)


def test_an_empty_last_row_of_the_sheet_is_no_line(load):
    data = edited(CLEAN, b"</sheetData>", b'<row r="1048576" ht="12.8"></row></sheetData>')
    assert load(data).to_dict()["poses"] == POSES


def test_rows_labelled_with_a_hash(load):
    labels = ("home", "#2", "#3", "mid", "end")
    rows = [[label, *row] for label, row in zip(labels, ROWS, strict=True)]
    assert load(workbook([["label", *HEADER], *rows])).to_dict()["poses"] == POSES


def test_hidden_and_struck_rows_are_read_with_a_warning(load):
    def change(sheet):
        sheet.row_dimensions[3].hidden = True
        sheet["A5"].font = Font(strike=True)

    task = load(styled(change))
    assert task.to_dict()["poses"] == POSES
    assert "hidden on line 3" in task.reading[1] and "struck out on line 5" in task.reading[2]


def test_notes_on_cells_and_on_other_sheets_are_remarks(load):
    noted = styled(lambda sheet: setattr(sheet["C1"], "comment", Comment("in radians", "")))
    assert load(noted).angle_unit == "rad"
    assert load(workbook([["All angles are in radians"]], [HEADER, *ROWS])).angle_unit == "rad"


@pytest.mark.parametrize(
    ("typed", "decimal", "value"),
    [
        ("12,5", "comma", 12.5),
        ("12,5", None, 12.5),
        ("1.234,5", None, 1234.5),
        ("2.757", "comma", 2757),
    ],
)
def test_the_point_of_a_stored_number_never_separates_thousands(load, typed, decimal, value):
    task = load(workbook([["x", "y", "angle"], [2.757, typed, 10], [1, 2, 30]]), decimal=decimal)
    assert task.to_dict()["poses"][0] == {"x": 2.757, "y": value, "angle": 10}
