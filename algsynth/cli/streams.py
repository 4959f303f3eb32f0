"""The files and standard streams of a command, checked before it does any work."""

import argparse
import io
import os
import sys
from contextlib import suppress

from algsynth.errors import InputError
from algsynth.formats.inputs import input_at, protect, regular_file
from algsynth.formats.output import check_output
from algsynth.words import printable

# Every command calls the arguments that name its files by these names.
_INPUTS, _OUTPUTS = ("task", "tasks", "claims", "result"), ("output", "export", "csv", "plot")


def prepare_streams() -> None:
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if stream is None:
            # Otherwise the next file to be opened would get the closed stream's descriptor.
            os.open(os.devnull, os.O_RDONLY)
    if sys.stderr is None:
        sys.stderr = io.StringIO()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def guard_files(options: argparse.Namespace) -> None:
    """Refuse a command that would write into one of its inputs, or has nowhere to write."""

    def named(keys: tuple[str, ...]) -> list[str]:
        return [name for key in keys if (name := getattr(options, key, None)) is not None]

    for name in named(_INPUTS):
        protect(name)
    for example in named(("example",)):
        from algsynth import examples

        protect(str(examples.path(example)))
    for descriptor, stream in ((2, "standard error"), (1, "standard output")):
        if victim := input_at(descriptor):
            status = regular_file(descriptor)
            emptied = "" if status and status.st_size else ", which the shell has emptied"
            raise InputError(f"{stream} goes to {victim}{emptied}; redirect it to another file")
    outputs = named(_OUTPUTS)
    for name in outputs:
        check_output(name)
    if sys.stdout is None and set(outputs) <= {"-"}:
        raise InputError("standard output is closed")


def tell(message: str) -> None:
    """Print a message on standard error. If that leads into an input, on standard output."""
    for descriptor, stream in ((2, sys.stderr), (1, sys.stdout)):
        if not input_at(descriptor):
            with suppress(OSError):
                lines = "\n".join(map(printable, message.split("\n")))
                print("algsynth:", lines, file=stream, flush=True)
            return


def drop_output() -> None:
    """Leave Python nothing to complain of when it flushes standard output at exit."""
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
