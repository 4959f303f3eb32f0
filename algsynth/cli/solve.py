"""`algsynth solve`."""

import argparse

from algsynth import api
from algsynth.cli.show import show
from algsynth.cli.source import add_task_arguments, read_task
from algsynth.exact.context import DEFAULT_BUDGET


def configure(parser: argparse.ArgumentParser) -> None:
    add_task_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON document")
    parser.add_argument("--digits", type=int, metavar="N", help="N correct digits, up to 10,000")
    parser.add_argument(
        "--exact", action="store_true", help="the exact and minimal polynomials of a rational task"
    )
    parser.add_argument(
        "--budget",
        type=int,
        metavar="N",
        help=f"work allowed for each hard decision (default {DEFAULT_BUDGET})",
    )


def run(options: argparse.Namespace) -> int:
    result = api.solve(
        read_task(options),
        digits=options.digits,
        budget=options.budget,
        exact=options.exact or None,
    )
    return show(result, as_json=options.json)
