"""Generates docs/reference from the parsers, the schemas, the typed options and the docstrings."""

from collections.abc import Callable, Iterator
from pathlib import Path

from docs.tools.reference import api, commands, keys

COMMAND = "python -m docs.tools.reference"
FOLDER = Path(__file__).parents[2] / "reference"
PAGES: dict[str, Callable[[], Iterator[str]]] = {
    "commands.md": commands.page,
    "tasks.md": keys.tasks_page,
    "results.md": keys.results_page,
    "python.md": api.page,
}


def generated(name: str) -> str:
    return (
        "\n\n".join([f"<!-- Do not edit: `{COMMAND}` writes this page. -->", *PAGES[name]()]) + "\n"
    )
