"""One module for each format. Its `write(document, attach)` returns the text of the file."""

from collections.abc import Callable

Attach = Callable[[bytes, str], str]
"""Keeps a figure, given with its suffix, beside the document, and returns the file's name."""


def asset(name: str) -> str:
    from importlib.resources import files  # it loads tempfile, which the terminal does not need

    return files(__name__).joinpath(name).read_text(encoding="utf-8")
