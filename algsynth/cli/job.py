"""The choice between `solve` and `fit` for the commands that present a result."""

import argparse

from algsynth import api
from algsynth.cli.source import add_task_arguments, read_task
from algsynth.model.result import Result


def add_job_arguments(parser: argparse.ArgumentParser) -> None:
    add_task_arguments(parser)
    parser.add_argument("--fit", action="store_true", help="present `fit` rather than `solve`")
    parser.add_argument("--method", metavar="M", help="the method of `fit`; implies --fit")


def run_job(options: argparse.Namespace) -> Result:
    task = read_task(options)
    fitted = options.fit or options.method
    result: Result = api.fit(task, method=options.method) if fitted else api.solve(task)
    return result
