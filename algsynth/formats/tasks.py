"""Task files: TOML, JSON and CSV."""

import csv
import json
import sys
import tomllib
from decimal import Decimal
from os import PathLike
from pathlib import Path
from typing import Any

from algsynth.errors import InputError
from algsynth.model.task import Task


def load_task(path: str | PathLike[str]) -> Task:
    """Read a task from a file, or from standard input if `path` is "-"."""
    name = "standard input" if path == "-" else str(path)
    try:
        data = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
        return parse_task(data.decode("utf-8-sig"))
    except OSError as error:
        raise InputError(f"{name}: {error.strerror}") from None
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None


def parse_task(text: str) -> Task:
    document: Any
    if text.lstrip().startswith("{"):
        document = json.loads(text, parse_float=Decimal)
    elif "=" in text:
        document = tomllib.loads(text, parse_float=Decimal)
    else:
        document = {"poses": list(csv.DictReader(text.splitlines(), skipinitialspace=True))}
    return Task.from_dict(document)
