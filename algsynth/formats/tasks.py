"""Task files: TOML, JSON, a saved result, or a table."""

import re
from collections.abc import Sequence
from dataclasses import replace
from os import PathLike

from algsynth.data.angles import ANGLE_UNITS, override_warning
from algsynth.data.fields import Fields, as_table
from algsynth.errors import InputError
from algsynth.formats.files import InputFile, opened
from algsynth.model.task import Task, is_result, saved_task

_TELLING = r"(?i)\b(?:rad|deg|clockwise|cw\b)"
# Each starts with a literal, so that a search of a long file skips from one to the next.
_IMPORTED = (r"M(?<!\wM)\s*+\[", r'"joints"\s*+:\s*+\[')


def load_task(
    path: str | PathLike[str],
    *,
    columns: str | Sequence[str] | None = None,
    angle_unit: str | None = None,
    length_unit: str | None = None,
    decimal: str | None = None,
) -> Task:
    """Read a task from a file, or from standard input if `path` is "-".

    The options are the command line's flags of the same names; docs/files.md describes them.
    """
    if angle_unit is not None:
        Fields({"angle_unit": angle_unit}).choice("angle_unit", ANGLE_UNITS)
    with opened(path) as file:
        return task_in(file, columns, angle_unit, length_unit, decimal)


def task_in(
    file: InputFile,
    columns: str | Sequence[str] | None = None,
    angle_unit: str | None = None,
    length_unit: str | None = None,
    decimal: str | None = None,
) -> Task:
    """The task in a file's bytes, with the options of `load_task`."""
    if imported := _imported_task(file, angle_unit):
        task = imported
    elif file.is_document:
        if columns is not None or length_unit is not None:
            flag = "--length-unit" if columns is None else "--columns"
            raise InputError(f"{flag} is for tables, and this is {file.format.upper()}")
        task = _from_document(file, angle_unit)
        if file.format == "toml":
            task = _with_comment_warnings(task, file.text)
    else:
        from algsynth.formats.task_tables.layouts import is_heading
        from algsynth.formats.task_tables.reader import task_from_table

        task = task_from_table(file.table(is_heading, decimal), columns, angle_unit, length_unit)
    return replace(task, reading=(*task.reading, *file.notes)) if file.notes else task


def _imported_task(file: InputFile, angle_unit: str | None) -> Task | None:
    """The mechanism of a Pyslvs or pylinkage file."""
    if file.format == "xlsx" or not any(re.search(mark, file.text) for mark in _IMPORTED):
        return None
    from algsynth.formats.exchange import importing

    linkage = importing.linkage_in_file(file)
    if linkage is None and file.is_document:
        linkage = importing.linkage_in_document(file.document())
    if linkage is None:
        return None
    document, said = importing.task_document(linkage)
    task = Task.from_dict(document | {"angle_unit": angle_unit or "deg"})
    return replace(task, reading=(*said, *task.reading))


def _with_comment_warnings(task: Task, text: str) -> Task:
    lines = enumerate(text.split("\n"), 1)
    found = ((n, re.fullmatch(r"""(?:[^#"']|"[^"]*+"|'[^']*+')*+(#.*)""", s)) for n, s in lines)
    comments = [(n, match[1]) for n, match in found if match and re.search(_TELLING, match[1])]
    if not comments or task.has_formula:
        return task
    from algsynth.formats.tables.remarks import unheeded

    return replace(task, reading=(*task.reading, *unheeded(comments[:20], task.angle_unit)))


def _from_document(file: InputFile, angle_unit: str | None) -> Task:
    document = file.document()
    if isinstance(document, list):
        document = {"poses": document}
    elif is_result(document):
        document = saved_task(as_table(document))
    if angle_unit is None:
        return Task.from_dict(as_table(document))
    task = Task.from_dict({**as_table(document), "angle_unit": angle_unit})
    own = Fields(document).choice("angle_unit", ANGLE_UNITS, angle_unit)
    if own == angle_unit:
        return task
    return replace(task, reading=(*task.reading, override_warning(own, angle_unit)))
