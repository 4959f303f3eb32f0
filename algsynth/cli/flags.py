"""The flags of a job, which come from the options that the kinds of task declare."""

import argparse
from collections.abc import Callable, Collection

from algsynth.errors import InputError
from algsynth.model.kind import JobName, flags


def add_flags(parser: argparse.ArgumentParser, *jobs: JobName, but: Collection[str] = ()) -> None:
    groups: dict[str | None, argparse._ActionsContainer] = {None: parser}
    for name, flag in {k: f for job in jobs for k, f in flags(job).items() if k not in but}.items():
        if flag.group not in groups:
            groups[flag.group] = parser.add_argument_group(flag.group)
        add, spelt = groups[flag.group].add_argument, f"--{name.replace('_', '-')}"
        if flag.metavar is None:
            add(spelt, action="store_true", default=None, help=flag.help)
        else:
            count = len(flag.metavar) if isinstance(flag.metavar, tuple) else None
            add(spelt, nargs=count, type=_parser(flag.parse), metavar=flag.metavar, help=flag.help)


def given(options: argparse.Namespace, job: JobName) -> dict[str, object]:
    """The job's keyword options that were given as flags."""
    return {name: value for name in flags(job) if (value := getattr(options, name)) is not None}


def _parser(parse: Callable[[str], object]) -> Callable[[str], object]:
    def parsed(text: str) -> object:
        try:
            return parse(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    parsed.__name__ = parse.__name__  # for argparse's "invalid int value"
    return parsed
