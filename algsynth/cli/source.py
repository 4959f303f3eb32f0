"""The TASK argument that most commands share."""

import argparse

from algsynth import api, examples
from algsynth.errors import InputError
from algsynth.model.task import Task


def add_task_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("task", nargs="?", metavar="TASK", help="a task file, or - for stdin")
    parser.add_argument("--example", metavar="NAME", help="a bundled task; see `algsynth examples`")


def read_task(options: argparse.Namespace) -> Task:
    if (options.task is None) == (options.example is None):
        raise InputError("give one task: a file, - for standard input, or --example NAME")
    return examples.load(options.example) if options.task is None else api.load(options.task)
