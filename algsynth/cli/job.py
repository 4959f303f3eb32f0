"""The choice between `solve` and `fit` for the commands that present a result."""

import argparse
from typing import Any

from algsynth import api
from algsynth.cli.fit import add_fit_arguments, fit_options
from algsynth.cli.show import print_reading
from algsynth.cli.solve import add_solve_arguments, solve_options
from algsynth.cli.source import add_task_arguments, read_task
from algsynth.model.result import Result


def add_job_arguments(parser: argparse.ArgumentParser) -> None:
    add_task_arguments(parser)
    add_solve_arguments(parser)
    parser.add_argument(
        "--fit", action="store_true", help="present `fit`, not `solve`; its options imply this"
    )
    add_fit_arguments(parser)


def chosen_job(options: argparse.Namespace) -> tuple[str, dict[str, Any]]:
    """The name of a function in `api`, and its keyword options."""
    fitting = fit_options(options)
    return "fit" if options.fit or fitting else "solve", solve_options(options) | fitting


def run_job(options: argparse.Namespace) -> Result:
    name, keywords = chosen_job(options)
    task = read_task(options)
    print_reading(task)
    result: Result = getattr(api, name)(task, **keywords)
    return result
