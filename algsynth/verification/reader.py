"""Opens claims of any kind: a document, a saved result, a table or another program's drawing."""

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from dataclasses import replace
from os import PathLike
from typing import ClassVar, Generic, TypeVar

from algsynth.data.fields import Fields, as_list, read_numbers, read_text
from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.exact.numbers import read_number
from algsynth.exact.real import Real
from algsynth.formats.exchange.importing import (
    linkage_in_document,
    linkage_in_file,
    linkage_in_text,
)
from algsynth.formats.exchange.linkage import ImportedLinkage
from algsynth.formats.files import InputFile, opened
from algsynth.formats.tables.table import EmptyTableError
from algsynth.model.task import Task, is_result
from algsynth.verification.claims import Claim, Claims
from algsynth.verification.table import Columns, Entry, read_entries

C = TypeVar("C", bound=Claim)

_EXCESS_DIGITS = re.compile(r"(\.[0-9]{500})[0-9]+")
_HEADINGS = ("title", "source", "name", "note", "kind", "count", "families")
# What results say besides, so that their entries can be pasted into a claims file.
_REMARKS = ("multiplicity", "note", "nearest", "enclosures", "minimal_polynomials", "error", "rms")
# Of a result's many remarks, those that a reader would most likely take to be confirmed.
_CHIEF_REMARKS = (
    *("multiplicity", "transmission_angle", "lengths", "link_ratio", "error", "rms"),
    *("swing", "stroke", "time_ratio", "within_limits"),
)


class ClaimsReader(ABC, Generic[C]):
    """Reads one set of claims. A kind gives `noun`, `lists`, `columns` and `claim`."""

    noun: ClassVar[str]
    lists: ClassVar[tuple[str, ...]]
    """The keys of a document that hold claims. The first is that of the entries."""
    remarks: ClassVar[tuple[str, ...]] = ()
    """Keys that the kind's results add to an entry, and that are let pass."""
    columns: Columns

    def __init__(self, task: Task) -> None:
        self.task = task
        self.saved: Mapping[str, object] = {}
        """The result that holds the claims, if one does."""
        self._unjudged: set[str] = set()

    @abstractmethod
    def claim(self, entry: object) -> C:
        """One entry of a document, or one row of a table. Open it with `fields`."""

    def claims(self, document: Fields) -> Claims[C]:
        return Claims(document.rows(self.lists[0], self.noun, self.claim))

    def table_document(self, entries: list[Entry]) -> Mapping[str, object]:
        return {self.lists[0]: entries}

    def drawn(self, drawing: ImportedLinkage) -> Claims[C]:
        raise InputError(
            f"a saved mechanism cannot be checked against a {self.task.kind} task; give its"
            f' dimensions as {{"{self.lists[0]}": [...]}} or as a table'
        )

    def fields(self, entry: object, keys: Collection[str]) -> Fields:
        """An entry that may hold these keys, and remarks."""
        entry = _plain(entry)
        known = (*keys, *_REMARKS, *self.remarks)
        fields = Fields(entry, entry if self.saved and isinstance(entry, Mapping) else known)
        named = set(_CHIEF_REMARKS if self.saved else known) - {*keys, "note"}
        self._unjudged.update(key for key in named if fields.table.get(key) is not None)
        return fields

    def read(self, claims: object, decimal: str | None = None) -> Claims[C]:
        """From a path, a Pyslvs expression, a result, a table of keys or a list."""
        if isinstance(claims, str) and (drawing := linkage_in_text(claims)):
            return self._from_drawing(drawing)
        if isinstance(claims, str | PathLike):
            with opened(claims) as file:
                found = self._from_file(file, decimal)
                return replace(found, reading=file.notes + found.reading)
        return self._from_document(_plain(claims))

    def _from_file(self, file: InputFile, decimal: str | None) -> Claims[C]:
        if drawing := linkage_in_file(file):
            return self._from_drawing(drawing)
        if file.is_document:
            return self._from_document(file.document())
        try:
            entries, lines, notes = read_entries(file, self.columns, self.task, decimal)
        except EmptyTableError:
            return Claims(reading=("The table of claims has a header and no rows.",), source=[])
        try:
            return replace(self._from_document(self.table_document(entries)), reading=notes)
        except InputError as error:
            entry = re.match(rf"{self.noun} ([0-9]+): ", str(error))
            raise (error.within(f"line {lines[int(entry[1]) - 1]}") if entry else error) from None

    def _from_drawing(self, drawing: ImportedLinkage) -> Claims[C]:
        return replace(self.drawn(drawing), source=drawing.source)

    def _from_document(self, source: object) -> Claims[C]:
        if drawing := linkage_in_document(source):
            return self._from_drawing(drawing)
        document = source if isinstance(source, Mapping) else {self.lists[0]: as_list(source)}
        self.saved = saved = document if is_result(document) else {}
        if saved.get("status") == "undecided":
            raise InputError("it is an undecided result, which claims nothing")
        if (kind := saved.get("kind", self.task.kind)) != self.task.kind:
            raise InputError(
                f"it is the result of a {quoted(kind)} task, not a {self.task.kind} one"
            )
        fields = Fields(document, saved or (*self.lists, *_HEADINGS))
        if not saved and not any(key in fields for key in self.lists):
            raise InputError(f"it holds no claims: expected {' or '.join(self.lists)}")
        self._unjudged = {key for key in ("families", "proposals") if document.get(key)}
        if document.get("count") is not None:
            self._unjudged.add("count")
        claims, keys = self.claims(fields), ", ".join(sorted(self._unjudged))
        reading = (f"Given with the claims, and not judged: {keys}.",) if keys else ()
        return replace(claims, reading=reading, source=source)


def _plain(value: object) -> object:
    return value.to_dict() if hasattr(value, "to_dict") else value


def read_name(fields: Fields) -> str | None:
    return fields.optional("name", _label)


def _label(value: object) -> str:
    return str(value) if isinstance(value, int) else read_text(value)


def read_part(value: object, size: int | None = None) -> tuple[Real, ...]:
    """A list of so many numbers; or, with no `size`, one bare number."""
    entries = [value] if size is None else value
    return read_numbers(entries, size or 1, lambda number: read_number(shortened(number)))


def shortened(value: object) -> object:
    """A numeral cut to a readable length: `solve --digits` can print more than can be read."""
    return _EXCESS_DIGITS.sub(r"\1", value) if isinstance(value, str) else value
