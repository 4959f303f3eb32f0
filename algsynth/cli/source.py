"""The TASK argument that most commands share."""

import argparse

from algsynth import examples
from algsynth.api import jobs
from algsynth.data.angles import ANGLE_UNITS
from algsynth.errors import InputError
from algsynth.model.task import Task

_READING_OPTIONS = ("columns", "angle_unit", "length_unit", "decimal")


def add_task_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "task",
        nargs="?",
        metavar="TASK",
        help="a task in TOML, JSON, CSV, text or .xlsx, a saved result, or - for standard input",
    )
    parser.add_argument("--example", metavar="NAME", help="a bundled task; see `algsynth examples`")
    group = parser.add_argument_group("how the task is read")
    group.add_argument(
        "--columns",
        metavar="NAMES",
        help="what a table's columns hold, in order, as in skip,angle,x,y",
    )
    group.add_argument(
        "--angle-unit", choices=ANGLE_UNITS, help="the unit of angles, whatever the file says"
    )
    group.add_argument(
        "--length-unit", metavar="UNIT", help="convert a table's lengths to mm, cm, m, in, ft, ..."
    )
    group.add_argument("--decimal", choices=("point", "comma"), help="a table's decimal mark")


def read_task(options: argparse.Namespace) -> Task:
    if (options.task is None) == (options.example is None):
        raise InputError("give one task: a file, - for standard input, or --example NAME")
    path = examples.path(options.example) if options.task is None else options.task
    return jobs.load(path, Task, **{name: getattr(options, name) for name in _READING_OPTIONS})
