"""The shape of a value in a saved file, and how a message shows it."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import TypeGuard


def is_list(value: object) -> TypeGuard[Sequence[object]]:
    return isinstance(value, Sequence) and not isinstance(value, str | bytes)


def shown(value: object) -> str:
    """Part of a file, cut short and escaped, fit for a message."""
    if isinstance(value, Mapping) or is_list(value):
        return "a table" if isinstance(value, Mapping) else "a list"
    text = str(Decimal(value) if type(value) is int else value)
    text = text if len(text) <= 40 else text[:37] + "..."
    return ascii(text) if isinstance(value, str) else text
