"""Records whose fields are JSON keys."""

import dataclasses
from collections.abc import Mapping
from typing import ClassVar

from algsynth.aliases import Json

_SCALARS = frozenset((float, int, str, bool, type(None)))


def plain(value: object) -> object:
    """Records, tuples and mappings as JSON values."""
    if type(value) in _SCALARS:
        return value
    if hasattr(value, "to_dict"):
        return value.to_dict()
    if isinstance(value, list | tuple):
        return [plain(entry) for entry in value]
    if isinstance(value, Mapping):
        return {key: plain(entry) for key, entry in value.items()}
    return value


class Record:
    """A dataclass whose fields are JSON keys.

    A field whose default is None is left out while it is None; one with `repr=False` always is.
    """

    __dataclass_fields__: ClassVar[dict[str, dataclasses.Field[object]]]

    def to_dict(self) -> Json:
        values = ((f, getattr(self, f.name)) for f in dataclasses.fields(self) if f.repr)
        return {f.name: plain(v) for f, v in values if v is not None or f.default is not None}
