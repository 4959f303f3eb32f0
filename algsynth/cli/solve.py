"""`algsynth solve`."""

import argparse
from typing import Any

from algsynth import api
from algsynth.cli import export, limits
from algsynth.cli.flags import add_flags, given
from algsynth.cli.main import UNDECIDED
from algsynth.cli.show import print_reading, show
from algsynth.cli.source import add_task_arguments, read_task
from algsynth.exact.context import DEFAULT_BUDGET

_OPTIONS: dict[str, dict[str, Any]] = {
    "digits": {"type": int, "metavar": "N", "help": "give N correct digits, up to 10,000"},
    "exact": {
        "action": "store_true",
        "default": None,
        "help": "give the exact and minimal polynomials of a rational task",
    },
    "budget": {
        "type": int,
        "metavar": "N",
        "help": f"the work allowed for each hard decision (default {DEFAULT_BUDGET})",
    },
    "tolerance": {
        "metavar": "LENGTH,ANGLE",
        "help": "prove the count for all poses this near the given ones",
    },
}


def add_solve_arguments(parser: argparse.ArgumentParser) -> None:
    add_flags(parser, _OPTIONS)
    limits.add_arguments(parser)


def solve_options(options: argparse.Namespace) -> dict[str, Any]:
    return given(options, _OPTIONS) | limits.options(options)


def configure(parser: argparse.ArgumentParser) -> None:
    add_task_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON document")
    add_solve_arguments(parser)
    export.add_arguments(parser)


def run(options: argparse.Namespace) -> int:
    export.chosen_format(options)
    task = read_task(options)
    if options.export is not None:
        # The answer, with these remarks at its head, comes only after the file is written.
        print_reading(task)
    result = api.solve(task, **solve_options(options))
    export.export(result, options)
    status = show(result, as_json=options.json)
    tolerance = getattr(result, "tolerance", None)
    return UNDECIDED if tolerance and tolerance.verdict == "undecided" else status
