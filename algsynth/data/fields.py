"""Reads the tables of a task or claims file, naming the place of whatever is wrong."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import TypeVar

from algsynth.data.angles import read_angle
from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.exact.numbers import read_number
from algsynth.exact.real import Real

T = TypeVar("T")
Entry = TypeVar("Entry")
MAX_ROWS = 100_000
MAX_TEXT = 5000

# Words that are right in meaning, where the nearest spelling would mislead.
_MEANT = dict.fromkeys(("theta", "phi", "alpha", "rotation", "orientation"), "angle") | {
    "degrees": "deg",
    "radians": "rad",
    "name": "title",
    "positions": "poses",
    **dict.fromkeys(("pivots", "fixed_pivots", "ground_pivots", "moving_pivots"), "constraints"),
}
_ORDERS = (
    ("x", "y", "angle"),
    ("w", "x", "y", "z"),
    ("x", "y", "z"),
    ("x", "y"),
    ("input", "output"),
)


def unknown(what: str, given: object, known: Collection[str]) -> InputError:
    """The error for a misspelt word, with the nearest right spelling."""
    from difflib import get_close_matches

    word = given[:80].lower() if isinstance(given, str) else ""
    nearest = get_close_matches(_MEANT[word] if _MEANT.get(word) in known else word, known, 1, 0.5)
    hint = f"did you mean '{nearest[0]}'?" if nearest else f"expected one of: {', '.join(known)}"
    return InputError(f"unknown {what} {quoted(given)}; {hint}")


def as_list(value: object) -> Sequence[object]:
    """The entries of a list, an array, a matrix or a data frame."""
    if isinstance(value, list | tuple):
        if hasattr(value, "_fields"):
            _require_usual_order(value._fields)
        return value
    # Other libraries' objects are known by their attributes, so that none need be imported.
    if shape := getattr(value, "shape", ()):
        if shape[0] > MAX_ROWS:
            raise InputError(f"more than {MAX_ROWS:,} entries")
        if hasattr(value, "to_records"):
            value = value.to_records(index=False)
        elif hasattr(value, "keys"):  # a row of a data frame
            _require_usual_order(value.keys())
        if hasattr(value, "ndim") and isinstance(value, Iterable):
            if names := getattr(getattr(value, "dtype", None), "names", None):
                return [dict(zip(names, row, strict=True)) for row in value]
            # Not tolist(), which would widen a float32 and so change its digits.
            return list(getattr(value, "A", value) if type(value).__name__ == "matrix" else value)
    if hasattr(value, "rows") and hasattr(value, "cols") and hasattr(value, "tolist"):
        return [row[0] if value.cols == 1 else row for row in value.tolist()]
    raise InputError(f"expected a list, not {quoted(value)}")


def _require_usual_order(fields: Iterable[object]) -> None:
    """A list is read by position, so the names of its entries must not say otherwise."""
    names = [str(field).lower().removeprefix("q") for field in fields]
    names = ["angle" if _MEANT.get(name) == "angle" else name for name in names]
    for order in _ORDERS:
        if set(order) <= set(names) and tuple(n for n in names if n in order) != order:
            raise InputError(
                f"its entries are read by position, as {', '.join(order)}, but their names are in"
                " another order; reorder them"
            )


def as_table(value: object) -> Mapping[str, object]:
    if not isinstance(value, dict | Mapping):
        raise InputError(f"expected a table of keys and values, not {quoted(value)}")
    return value


def read_numbers(
    value: object, size: int, reader: Callable[[object], Real] = read_number
) -> tuple[Real, ...]:
    entries = as_list(value)
    if len(entries) != size:
        raise InputError(f"expected {size} numbers, not {len(entries)}")
    return tuple(map(reader, entries))


def read_each(entries: Iterable[Entry], noun: str, reader: Callable[[Entry], T]) -> tuple[T, ...]:
    """Errors count the entries from 1: "pose 3"."""
    read = []
    for number, entry in enumerate(entries, 1):
        try:
            read.append(reader(entry))
        except InputError as error:
            raise error.within(f"{noun} {number}") from None
    return tuple(read)


def require_sizes(sizes: Sequence[Real]) -> None:
    if any(size and not 1e-100 < float(size) < 1e100 for size in sizes):
        raise InputError("each number must be 0, or positive from 1e-100 to 1e100")


def read_text(value: object) -> str:
    if not isinstance(value, str):
        raise InputError(f"expected text, not {quoted(value)}")
    if len(value) > MAX_TEXT:
        raise InputError(f"the text is longer than {MAX_TEXT:,} characters")
    if not value.isascii() and any("\ud800" <= character <= "\udfff" for character in value):
        raise InputError("the text holds half of a surrogate pair, which is no character")
    return value


class Fields:
    """One table of keys and values. A key outside `known`, if that is given, is an error."""

    def __init__(self, table: object, known: Collection[str] | None = None) -> None:
        self.table = as_table(table)
        if known is not None:
            for key in self.table:
                if key not in known:
                    raise unknown("key", key, known)

    def __contains__(self, key: str) -> bool:
        return key in self.table

    def read(self, key: str, reader: Callable[[object], T]) -> T:
        if key not in self.table:
            raise InputError(f"'{key}' is missing")
        try:
            return reader(self.table[key])
        except InputError as error:
            raise error.within(key) from None

    def optional(self, key: str, reader: Callable[[object], T]) -> T | None:
        return self.read(key, reader) if key in self.table else None

    def number(self, key: str) -> Real:
        return self.read(key, read_number)

    def numbers(self, key: str, size: int) -> tuple[Real, ...]:
        return self.read(key, lambda value: read_numbers(value, size))

    def angle(self, key: str, unit: str) -> Real:
        return self.read(key, lambda value: read_angle(value, unit))

    def angles(self, key: str, size: int, unit: str) -> tuple[Real, ...]:
        return self.read(key, lambda row: read_numbers(row, size, lambda v: read_angle(v, unit)))

    def choice(self, key: str, options: Collection[str], default: str | None = None) -> str:
        if default is not None and key not in self.table:
            return default
        value = self.read(key, read_text)
        if value not in options:
            raise unknown(key, value, options)
        return value

    def rows(self, key: str, noun: str, reader: Callable[[object], T]) -> tuple[T, ...]:
        """A list, empty if the key is absent. Errors name an entry as `read_each` does."""
        entries = self.optional(key, as_list) or ()
        if len(entries) > MAX_ROWS:
            raise InputError(f"{key}: more than {MAX_ROWS:,} entries")
        return read_each(entries, noun, reader)
