"""`algsynth solve`."""

import argparse

from algsynth.api import jobs
from algsynth.cli import export
from algsynth.cli.flags import add_flags, given
from algsynth.cli.show import print_reading, show
from algsynth.cli.source import add_task_arguments, read_task
from algsynth.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    add_task_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON document")
    add_flags(parser, "solve")
    export.add_arguments(parser)


def run(options: argparse.Namespace) -> int:
    export.chosen_format(options)
    task = read_task(options)
    try:
        result = jobs.run("solve", task, given(options, "solve"))
        export.export(result, options)
    except InputError:
        # No answer will show how the file was read, and that may be the cause.
        if options.export is not None:
            print_reading(task)
        raise
    return show(result, as_json=options.json)
