"""`algsynth fit`."""

import argparse

from algsynth.api import jobs
from algsynth.cli.flags import add_flags, given
from algsynth.cli.show import show
from algsynth.cli.source import add_task_arguments, read_task
from algsynth.errors import UndecidedError


def configure(parser: argparse.ArgumentParser) -> None:
    add_task_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON document")
    add_flags(parser, "fit")


def run(options: argparse.Namespace) -> int:
    try:
        return show(
            jobs.run("fit", read_task(options), given(options, "fit")), as_json=options.json
        )
    except UndecidedError as error:
        # The reason ends by suggesting a larger budget, and `fit` has none to set.
        raise UndecidedError(str(error).partition(";")[0]) from None
