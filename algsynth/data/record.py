"""Records whose fields are JSON keys."""

import dataclasses
from collections.abc import Mapping
from typing import Any

_SCALARS = frozenset((float, int, str, bool, type(None)))


def plain(value: Any) -> Any:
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

    def to_dict(self) -> dict[str, Any]:
        fields = dataclasses.fields(self)  # type: ignore[arg-type]
        values = ((f, getattr(self, f.name)) for f in fields if f.repr)
        return {f.name: plain(v) for f, v in values if v is not None or f.default is not None}
