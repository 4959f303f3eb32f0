"""The choice between `solve` and `fit` for the commands that present a result."""

import argparse

from algsynth.api import jobs
from algsynth.cli.flags import add_flags, given
from algsynth.cli.show import print_reading
from algsynth.cli.source import add_task_arguments, read_task
from algsynth.model.kind import JobName
from algsynth.model.result import Result


def add_job_arguments(parser: argparse.ArgumentParser) -> None:
    add_task_arguments(parser)
    parser.add_argument(
        "--fit", action="store_true", help="present `fit`, not `solve`; its options imply this"
    )
    add_flags(parser, "solve", "fit")


def chosen_job(options: argparse.Namespace) -> tuple[JobName, dict[str, object]]:
    solving, fitting = given(options, "solve"), given(options, "fit")
    return "fit" if options.fit or fitting.keys() - solving.keys() else "solve", solving | fitting


def run_job(options: argparse.Namespace) -> Result:
    name, keywords = chosen_job(options)
    task = read_task(options)
    print_reading(task)
    return jobs.run(name, task, keywords)
