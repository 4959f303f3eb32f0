"""One task, and the ways to save it."""

import io

import openpyxl

# Deng and Purwar 2024, Example 6.1.
ANKLE = [
    ("2.757", "-3.043", "-12.79"),
    ("1.339", "-3.118", "-15.12"),
    ("-0.814", "-2.364", "-27.75"),
    ("-0.037", "-1.574", "-52.98"),
    ("1.434", "-2.447", "-48.33"),
]
POSES = [{"x": float(x), "y": float(y), "angle": float(a)} for x, y, a in ANKLE]


def table(header, row="{x},{y},{a}", end="\n"):
    rows = [row.format(x=x, y=y, a=a, n=k + 1, k=k) for k, (x, y, a) in enumerate(ANKLE)]
    return end.join([header, *rows] if header else rows) + end


def workbook(*sheets, active=0):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"Sheet{number}")
        for row in rows:
            sheet.append(row)
    book.active = active
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()
