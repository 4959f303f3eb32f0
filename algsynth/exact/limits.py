"""The limits on one typed number or formula. This module loads without FLINT."""

import reprlib

MAX_LENGTH = 5000
MAX_DIGITS = 1000
MAX_EXPONENT = 1000
MAX_TOKENS = 400
MAX_NESTING = 40
MAX_BITS = 4 * (MAX_DIGITS + MAX_EXPONENT)
"""The size of any value on the way through an expression."""


def quoted(text: object) -> str:
    """A user's text, cut short and escaped, fit to stand in a message."""
    if text is None:
        return "nothing"
    try:
        shown = reprlib.repr(text) if isinstance(text, list | tuple | dict) else str(text)
    except ValueError:
        return "a huge integer"
    return repr(shown if len(shown) <= 40 else shown[:37] + "...")
