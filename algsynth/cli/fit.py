"""`algsynth fit`."""

import argparse

from algsynth.api import jobs
from algsynth.cli import export
from algsynth.cli.flags import add_flags, given
from algsynth.cli.show import print_reading, show
from algsynth.cli.source import add_task_arguments, read_task
from algsynth.errors import UndecidedError


def configure(parser: argparse.ArgumentParser) -> None:
    add_task_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON document")
    add_flags(parser, "fit")
    export.add_arguments(parser)


def run(options: argparse.Namespace) -> int:
    export.chosen_format(options)
    try:
        task, exporting = read_task(options), options.export is not None
        if exporting:
            print_reading(task)
        result = jobs.run("fit", task, given(options, "fit"))
        export.export(result, options)
        return show(result, as_json=options.json, with_reading=not exporting)
    except UndecidedError as error:
        # The reason ends by suggesting a larger budget, and `fit` has none to set.
        raise UndecidedError(str(error).partition(";")[0]) from None
