"""`algsynth solve`."""

import argparse

from algsynth.api import jobs
from algsynth.cli import export
from algsynth.cli.flags import add_flags, given
from algsynth.cli.show import print_reading, show
from algsynth.cli.source import add_task_arguments, read_task
from algsynth.model.kind import JobName


def configure(parser: argparse.ArgumentParser, job: JobName = "solve") -> None:
    add_task_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON document")
    add_flags(parser, job)
    export.add_arguments(parser)


def run(options: argparse.Namespace, job: JobName = "solve") -> int:
    export.chosen_format(options)
    task = read_task(options)
    exporting = options.export is not None
    if exporting:
        # The answer comes only after the file is written, or has failed to be.
        print_reading(task)
    result = jobs.run(job, task, given(options, job))
    export.export(result, options)
    return show(result, as_json=options.json, with_reading=not exporting)
