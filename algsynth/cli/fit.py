"""`algsynth fit`."""

import argparse
from typing import Any

from algsynth import api
from algsynth.cli.flags import add_flags, given
from algsynth.cli.show import show
from algsynth.cli.source import add_task_arguments, read_task
from algsynth.errors import UndecidedError


def _pose_indices(text: str) -> list[int]:
    """People count poses from 1, and the Python API from 0."""
    words = text.replace(",", " ").split()
    if not words or not all(w.isdecimal() and len(w) < 10 and int(w) > 0 for w in words):
        raise argparse.ArgumentTypeError("expected pose numbers from 1, such as 1,4,6")
    return [int(word) - 1 for word in words]


_OPTIONS: dict[str, dict[str, Any]] = {
    "method": {
        "metavar": "M",
        "help": "minimax (default); pencil or gamma for a motion;"
        " least-squares or continuous for a function",
    },
    "exact_poses": {
        "type": _pose_indices,
        "metavar": "I,J",
        "help": "meet these poses exactly; the first pose is 1",
    },
    "characteristic_length": {
        "type": float,
        "metavar": "L",
        "help": "pencil: the length that divides translations (default 1)",
    },
    "search_radius": {
        "type": float,
        "metavar": "R",
        "help": "gamma: how far from the body's origin to look for moving pivots",
    },
    "samples": {
        "type": int,
        "metavar": "N",
        "help": "function tasks: how many points of the function to fit",
    },
}


def add_fit_arguments(parser: argparse.ArgumentParser) -> None:
    add_flags(parser, _OPTIONS)


def fit_options(options: argparse.Namespace) -> dict[str, Any]:
    return given(options, _OPTIONS)


def configure(parser: argparse.ArgumentParser) -> None:
    add_task_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON document")
    add_fit_arguments(parser)


def run(options: argparse.Namespace) -> int:
    try:
        return show(api.fit(read_task(options), **fit_options(options)), as_json=options.json)
    except UndecidedError as error:
        # The reason ends by suggesting a larger budget, and `fit` has none to set.
        raise UndecidedError(str(error).partition(";")[0]) from None
