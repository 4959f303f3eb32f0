"""Writes a file whole or not at all."""

import os
from os import PathLike
from pathlib import Path

from algsynth.errors import InputError


def write_file(path: str | PathLike[str], content: str | bytes) -> None:
    target = Path(path)
    draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
    try:
        try:
            draft.write_bytes(content.encode() if isinstance(content, str) else content)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror}") from None
