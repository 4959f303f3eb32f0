"""Reads the tables of a task or claims file, naming the place of whatever is wrong."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, TypeVar

from algsynth.errors import InputError
from algsynth.exact.expression import quoted
from algsynth.exact.numbers import read_number
from algsynth.exact.real import Real

T = TypeVar("T")
MAX_ROWS = 100_000


def unknown(what: str, given: object, known: Collection[str]) -> InputError:
    """The error for a misspelt word, with the nearest right spelling."""
    from difflib import get_close_matches

    nearest = get_close_matches(str(given)[:80].lower(), list(known), 1, 0.5)
    hint = f"did you mean '{nearest[0]}'?" if nearest else f"expected one of: {', '.join(known)}"
    return InputError(f"unknown {what} {quoted(given)}; {hint}")


def as_list(value: Any) -> Sequence[Any]:
    if isinstance(value, list | tuple):
        return value
    if getattr(value, "ndim", 0) > 0:
        return list(value)
    raise InputError(f"expected a list, not {quoted(value)}")


def read_numbers(value: Any, size: int) -> tuple[Real, ...]:
    entries = as_list(value)
    if len(entries) != size:
        raise InputError(f"expected {size} numbers, not {len(entries)}")
    return tuple(map(read_number, entries))


def read_text(value: Any) -> str:
    if not isinstance(value, str):
        raise InputError(f"expected text, not {quoted(value)}")
    return value


class Fields:
    """One table of keys and values. A key outside `known` is an error."""

    def __init__(self, table: Any, known: Collection[str]) -> None:
        if not isinstance(table, Mapping):
            raise InputError(f"expected a table of keys and values, not {quoted(table)}")
        for key in table:
            if key not in known:
                raise unknown("key", key, known)
        self.table = table

    def __contains__(self, key: str) -> bool:
        return key in self.table

    def read(self, key: str, reader: Callable[[Any], T]) -> T:
        if key not in self.table:
            raise InputError(f"'{key}' is missing")
        try:
            return reader(self.table[key])
        except InputError as error:
            raise error.within(key) from None

    def optional(self, key: str, reader: Callable[[Any], T]) -> T | None:
        return self.read(key, reader) if key in self.table else None

    def number(self, key: str) -> Real:
        return self.read(key, read_number)

    def numbers(self, key: str, size: int) -> tuple[Real, ...]:
        return self.read(key, lambda value: read_numbers(value, size))

    def choice(self, key: str, options: Collection[str], default: str | None = None) -> str:
        if default is not None and key not in self.table:
            return default
        value = self.read(key, read_text)
        if value not in options:
            raise unknown(key, value, options)
        return value

    def rows(self, key: str, noun: str, reader: Callable[[Any], T]) -> tuple[T, ...]:
        """A list, empty if the key is absent. Errors count its entries from 1: "pose 3"."""
        entries = self.optional(key, as_list) or ()
        if len(entries) > MAX_ROWS:
            raise InputError(f"{key}: more than {MAX_ROWS:,} entries")
        rows = []
        for number, entry in enumerate(entries, 1):
            try:
                rows.append(reader(entry))
            except InputError as error:
                raise error.within(f"{noun} {number}") from None
        return tuple(rows)
