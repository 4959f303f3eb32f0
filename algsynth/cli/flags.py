"""Flags that stand for keyword options of the same name, and are passed only if given."""

import argparse
from collections.abc import Iterable
from typing import Any


def add_flags(parser: argparse.ArgumentParser, settings: dict[str, dict[str, Any]]) -> None:
    for name, keywords in settings.items():
        parser.add_argument(f"--{name.replace('_', '-')}", **keywords)


def given(options: argparse.Namespace, names: Iterable[str]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(options, name)) is not None}
